"""Results about Ext."""

import exactquiver as eq


def samples():
    plane = eq.Algebra(eq.Quiver([(0, 0, "x"), (0, 0, "y")]), ["x*y-y*x"], field="Q")
    point = plane.representation([[[0, 0], [1, 0]], [[0, 0], [2, 0]]])
    group = eq.Algebra(eq.Quiver([(0, 0, "s"), (0, 0, "t")]), ["s^2-1", "t^2-1", "(s*t)^3-1"], field="GF(2)")
    trivial = group.representation([[[1]], [[1]]])
    kronecker = eq.Algebra(eq.Quiver.kronecker(2))
    return {
        "ext": eq.ext(point, point),
        "second ext": eq.ext(trivial, trivial, degree=2),
        "local-quiver": eq.local_quiver(point + plane.representation([[[1]], [[0]]])),
        "ext by the Euler form": eq.ext(kronecker.simple(1), kronecker.simple(2)),
        "hereditary ext": eq.ext(kronecker.simple(1), kronecker.simple(2), degree=2),
    }
