"""Results about families."""

import exactquiver as eq


def samples():
    arrow, loops = eq.Quiver.kronecker(1), eq.Quiver.loops(2)
    lines = eq.Family(eq.Quiver([(k, 0) for k in (1, 2, 3, 4)]), [[[1], [0]], [[0], [1]], [[1], [1]], [[1], ["t"]]])
    moving = eq.Family(arrow, [[["t", "t^2"], [1, "t"]]])
    return {
        "family, semistable": eq.Family(arrow, [[["t", "1/(t-1)"], ["2t-2", "t"]]]).semistability([1, -1]),
        "family, never semistable": moving.semistability([1, -1]),
        "family, stable": lines.stability([-2, 1, 1, 1, 1]),
        "family, never stable": eq.Family(eq.Quiver.loops(1), [[[0, "t"], [1, 0]]]).stability(),
        "family, simple": eq.Representation(loops, [[[0, 2], [1, 0]], [[0, 5], [1, 0]]]).reductions().stability(),
        "family, type": moving.harder_narasimhan([1, 0]),
        "family, rank": eq.Family(arrow, [[["t-i", 0], [0, 0]]]).nc_rank(),
        "family, hom": (jordan := eq.Family(eq.Quiver.loops(1), [[[0, "t"], [0, 0]]])).hom(jordan),
    }
