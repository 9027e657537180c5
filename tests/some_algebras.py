"""Algebras and modules for the tests about relations."""

import random

import exactquiver as eq

XY = eq.Quiver([(0, 0, "x"), (0, 0, "y")])
SQUARE = eq.Quiver([(1, 2, "a"), (2, 4, "b"), (1, 3, "c"), (3, 4, "d")])
TWO_CYCLE = eq.Quiver([(1, 2, "a"), (2, 1, "b")])
S3, A4 = ["x^2-1", "y^2-1", "(x*y)^3-1"], ["x^2-1", "y^3-1", "(x*y)^3-1"]


def admissible():
    """With different fields, and relations that are monomial, commutative, not homogeneous and not rational."""
    return {
        "square": eq.Algebra(SQUARE, ["a*b-i*c*d"]),
        "nakayama": eq.Algebra(TWO_CYCLE, ["a*b*a", "(b*a)^2"], "GF(3)"),
        "preprojective": eq.Algebra.preprojective(eq.Quiver("A3"), field="Q(sqrt(2))"),
        "quaternion": eq.Algebra(XY, ["x^2-y*x*y", "y^2-x*y*x", "(x*y)^2-(y*x)^2", "(x*y)^2*x"], "GF(2)"),
        "quantum": eq.Algebra(XY, ["x*y-a*y*x", "x^2", "y^2"], "GF(4)"),
        "hereditary": eq.Algebra(eq.Quiver("1--2,3-2"), field="Q"),
    }


def size(V):
    return sum(V.dimension_vector.as_tuple())


def modules(A, count, seed=0):
    """Sums of two projectives modulo a random cyclic submodule of the radical, and the duals of such."""
    rng, vertices = random.Random(seed), A.quiver.vertices
    for k in range(count):
        B = A.opposite() if k % 2 else A
        P = B.projective(rng.choice(vertices)) + B.projective(rng.choice(vertices))
        radical = P.radical()
        v = rng.choice([v for v in vertices if radical.dimension_vector[v]] or vertices)
        mix = eq.Matrix([[rng.randint(-1, 1) for _ in radical.basis(v)]], A.field)
        V = P.generated_by({v: mix @ radical.basis(v)} if len(radical.basis(v)) else {}).quotient()
        yield V.dual() if k % 2 else V
