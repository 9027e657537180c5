"""Forged claims about homomorphisms."""

from forging import FIELD, JORDAN, forged, forgery, loops, matrix, rep

NO_POINTS = {"field": FIELD, "points": []}
ONE, N = [matrix([[1, 0], [0, 1]])], [matrix(JORDAN)]


def endomorphisms(basis):
    return forged(loops(JORDAN), {"kind": "hom", "basis": basis}, NO_POINTS, loops(JORDAN))


@forgery("hom-complete")
def missing_homomorphism():
    return endomorphisms([ONE])


@forgery("independent")
def repeated_homomorphism():
    return endomorphisms([ONE, N, N])


@forgery("commutes")
def no_homomorphism():
    return endomorphisms([ONE, N, [matrix([[1, 0], [0, 0]])]])


def comparison(W, verdict, proof):
    return forged(loops(JORDAN), {"kind": "isomorphism", "isomorphic": verdict}, proof, W)


@forgery("bijective")
def singular_isomorphism():
    return comparison(loops([[0, 0], [0, 0]]), True, {"rule": "map", "map": N})


@forgery("dimensions-differ")
def same_dimensions():
    return comparison(loops(JORDAN), False, {"rule": "dimensions"})


@forgery("trace-rank")
def equal_ranks():
    both = [[ONE, N], NO_POINTS]
    return comparison(
        loops(JORDAN), False, {"rule": "traces", "there": both, "back": both, "side": 0, "endomorphisms": [ONE, N]}
    )


@forgery("verdict")
def isomorphism_for_a_no():
    return comparison(loops(JORDAN), False, {"rule": "map", "map": ONE})


NO_PLANS = {"field": FIELD, "plans": []}


@forgery("hom-complete")
def maps_said_to_be_absent():
    return comparison(loops(JORDAN), False, {"rule": "no-maps", "bound": NO_PLANS})


@forgery("source-nonzero")
def zero_against_itself():
    zero = rep([(0, 0)], [], dims=[0])
    return forged(zero, {"kind": "isomorphism", "isomorphic": False}, {"rule": "no-maps", "bound": NO_PLANS}, zero)


def probe(maps):
    """By the simple module, which has one homomorphism to the Jordan block."""
    proof = {"rule": "probe", "dimensions": [1], "matrices": [matrix([[0]])], "side": 0, "bound": NO_PLANS}
    return comparison(loops(JORDAN), False, proof | {"maps": [[matrix(f)] for f in maps]})


@forgery("hom-complete")
def probe_with_equally_many_maps():
    return probe([[[1], [0]]])


@forgery("independent")
def probe_with_one_map_twice():
    return probe([[[1], [0]], [[2], [0]]])


def shrunk(basis, subspace):
    proof = {"rule": "shrunk", "basis": basis, "bound": NO_PLANS, "vertex": 0, "subspace": matrix(subspace)}
    return comparison(loops(JORDAN), False, proof)


@forgery("shrinks")
def subspace_with_a_repeated_vector():
    return shrunk([ONE, N], [[1, 0], [2, 0]])


@forgery("hom-complete")
def shrunk_by_some_of_the_maps():
    return shrunk([N], [[1, 0]])


@forgery("hom-complete")
def arrows_of_one_plan_against_those_of_another():
    """V is 0 at the sink of the first plan, which must not shift the further arrows of the second."""
    ends = [(0, 1), (2, 3)]
    V, W = rep(ends, [], [[1]], dims=[0, 0, 1, 1]), rep(ends, [[1]], [[1]])
    plans = [
        {"weight": weight, "dual": False, "order": [0, 1], "ports": 3, "spare": 1, "seed": 1}
        for weight in ("1 -1 0 0", "0 0 1 -1")
    ]
    return forged(V, {"kind": "hom", "basis": []}, {"field": "65537 256", "plans": plans}, W)


def presented(basis, *generators, element=()):
    """The endomorphisms of the Jordan block, whose second unit vector generates it."""
    bound = NO_PLANS | {"presentation": {"generators": list(generators), "element": list(element)}}
    return forged(loops(JORDAN), {"kind": "hom", "basis": basis}, bound, loops(JORDAN))


@forgery("standard-basis", alone=False)
def generator_that_spans_a_line():
    return presented([ONE], [0, "1 0", None, "0 0", "0 0"])


@forgery("word-owner")
def relation_under_another_generator():
    return presented([ONE, N], [0, "1 0", None, "", ""], [0, "0 1", None, "", "0 0 0 1"])


@forgery("relation-order")
def relation_that_looks_ahead():
    return presented([ONE, N], [0, "0 1", None, "", "0 0"], [0, "1 0", None, "", "0 1"])


@forgery("generator-killed")
def generator_said_to_lie_in_the_kernel():
    return presented([ONE], [0, "0 1", "0 1", "0 0", ""], element=["0 1"])
