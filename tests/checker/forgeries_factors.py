"""Forged composition series, radical series and orders of blocks."""

from forgeries_summands import claim, fine_dm, form, simple
from forging import FIELD, JORDAN, SIGNS, blowup, flag, forged, forgery, loops, matrix, rep


def meataxe(V, polynomial, endomorphism=None, sigma=(0,)):
    """The one word is the first loop of the total space."""
    zeros = "0 " * (len(V["arrows"]) - 1)
    words = [[zeros + "0 0", zeros + "0 0", ("0 1 " + zeros).strip()]]
    proof = {"rule": "meataxe", "field": FIELD, "plans": [], "words": words, "tests": [[0, polynomial]]}
    if endomorphism is None:
        return forged(V, {"kind": "stable"}, proof, sigma=sigma)
    phi, own, vector = endomorphism
    proof["endomorphism"] = {"maps": [matrix(phi)], "polynomial": own, "vector": vector}
    return forged(V, {"kind": "polystable"}, proof, sigma=sigma)


@forgery("kernel-lines")
def whole_space_as_the_kernel():
    return meataxe(loops(JORDAN), "0 0 1")


@forgery("kernel-lines")
def scalar_with_a_root_to_spare():
    """The polynomial has two roots, of which only one is an eigenvalue."""
    V = loops([[0, 1, 0], [0, 0, 0], [0, 0, 1]])
    return meataxe(V, "0 0 -1 1", ([[0, 0, 0], [0, 0, 0], [0, 0, 1]], "0 -1 0 1", "1 1 1"))


@forgery("kernel-spins")
def kernel_in_a_submodule():
    return meataxe(loops([[0, 0], [0, 1]], JORDAN), "0 1")


@forgery("kernel-spins")
def kernel_in_a_submodule_of_the_dual():
    return meataxe(loops([[1, 0], [0, 0]], JORDAN), "0 1")


@forgery("diagonalizable")
def nilpotent_endomorphism_with_a_double_root():
    return meataxe(loops(JORDAN), "0 0 1", (JORDAN, "0 0 1", "0 1"))


@forgery("diagonalizable")
def nilpotent_endomorphism_that_is_not_killed():
    return meataxe(loops(JORDAN), "0 0 1", (JORDAN, "0 1", "0 1"))


@forgery("commutes")
def eigenspaces_that_are_no_submodules():
    return meataxe(loops(JORDAN), "0 0 1", ([[0, 0], [0, 1]], "0 -1 1", "1 1"))


@forgery("non-scalar")
def one_eigenvalue():
    return meataxe(loops([[0]]), "0 1", ([[2]], "-2 1", "1"))


@forgery("plan-weight")
def simple_module_at_a_weight_without_a_plan():
    return meataxe(rep([(0, 1), (1, 0)], [[1]], [[1]]), "0 1", sigma=[2, -1])


def told_apart(**distinct):
    V = loops([[5, 1], [0, 5]])
    proof = {"blocks": [simple(SIGNS)] * 2, **distinct}
    return forged(V, claim("jordan-holder", form(V, [[1], [1]])) | {"distinct": True}, proof, sigma=[0])


@forgery("traces-differ")
def equal_factors_with_no_traces():
    return told_apart()


@forgery("traces-differ")
def equal_factors_with_equal_traces():
    return told_apart(distinct={"rule": "characters", "field": FIELD, "plans": [], "words": [["0 1", "0 1", "1 1"]]})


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
