"""Families whose exceptions are known from theory, or planted."""

import random

import sympy

import exactquiver as eq

t = sympy.Symbol("t")
K1, K3, L1, L2 = eq.Quiver.kronecker(1), eq.Quiver.kronecker(3), eq.Quiver.loops(1), eq.Quiver.loops(2)


def burau(strands, **options):
    n = strands - 1

    def generator(k):
        row = [{k - 1: "t", k: "-t", k + 1: 1}.get(j, 0) for j in range(n)]
        return [row if i == k else [int(i == j) for j in range(n)] for i in range(n)]

    return eq.Family(eq.Quiver.loops(n), [generator(k) for k in range(n)], **options)


def points(*vectors, **options):
    """Lines in a space, which is vertex 0."""
    quiver = eq.Quiver([(k + 1, 0) for k in range(len(vectors))], vertices=range(len(vectors) + 1))
    return eq.Family(quiver, [[[x] for x in vector] for vector in vectors], **options)


def unimodular(n, rng, steps):
    """A matrix of determinant 1, with t in it."""
    m = sympy.eye(n)
    for k in range(steps if n > 1 else 0):
        i, j = rng.sample(range(n), 2)
        m[i, :] += (rng.choice([1, -1, 2]) + t * int(k == 0)) * m[j, :]
    return m


def degenerating(lower, upper, polynomial, seed=0):
    """Three matrices that keep a subspace of the lower dimensions where the polynomial is 0, in a moving basis."""
    rng, (a, b), (c, d) = random.Random(seed), lower, upper
    left, right = unimodular(b + d, rng, 2 * (b + d)), unimodular(a + c, rng, 2 * (a + c))

    def entry(i, j):
        return rng.randint(-9, 9) * (polynomial if i >= b and j < a else 1)

    return eq.Family(K3, [(left * sympy.Matrix(b + d, a + c, entry) * right).expand() for _ in range(3)])
