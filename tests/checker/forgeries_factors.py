"""Forged composition series, radical series and orders of blocks."""

from forgeries_summands import fine_dm, form, simple
from forging import JORDAN, blowup, flag, forged, forgery, loops, rep


@forgery("order-acyclic")
def two_blocks_each_below_the_other():
    V = rep([(0, 1)] * 2, [[1, 0], [0, 1]], JORDAN)
    return fine_dm(V, form(V, [[1, 1]], [0, 0]), [[0, 0], [0, 1], [1, 0], [1, 1]], simple(blowup()))


@forgery("order-transitive")
def chain_of_three_blocks_without_its_ends():
    V = rep([(0, 1)] * 2, [[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 1], [0, 0, 0]])
    return fine_dm(V, form(V, [[1, 1]], [0, 0, 0]), [[0, 1], [1, 2]], simple(blowup()))


@forgery("layer-attached")
def radical_that_is_too_large():
    V = loops([[0, 0, 0], [1, 0, 0], [0, 0, 0]])
    return forged(V, {"kind": "radical", "dual": flag((1,), (2,))}, {"rule": "nilpotent"}, sigma=[0])
