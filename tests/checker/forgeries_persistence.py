"""Forged skyscraper invariants of persistence modules. Unless said otherwise, at (0, 0) with the corner (4, 4)."""

from forging import SIGNS, forgery

AT_ZERO = ["0", "0", ""]
NO_MOVES = {"rule": "uncrossing", "subspaces": [], "moves": []}
E0, E1, BOTH = "0 1", "1 1", "0 1 1 1"
LINES = [["1 0"], ["0 1"], ["1 1"]]
JOINED = ["4", "4", BOTH]  # a relation at the corner changes nothing, but makes one visible summand of two generators
UNSTABLE = [["2", "0", E0], JOINED]  # e0 has area 8, e1 has area 16


def piece(basis, layers=None, proofs=(), box=(0, 0, 0, 0)):
    return {"basis": basis, "layers": layers or [1] * len(basis), "boxes": [list(box)], "proofs": list(proofs)}


def invariant(generators, relations, factors, *pieces, xs=("0",), ys=("0",), corner=("4", "4")):
    """`factors` has a list for each point, column after column."""
    problem = {"characteristic": "2", "generators": generators, "relations": relations}
    columns = [factors[k : k + len(ys)] for k in range(0, len(factors), len(ys))]
    return {
        "format": "exactquiver-certificate/3",
        "problem": problem | {"corner": list(corner), "x": list(xs), "y": list(ys)},
        "claim": {"kind": "persistence", "factors": columns},
        "proof": {"pieces": list(pieces)},
    }


def unstable_plane_as_one_factor(proof):
    return invariant([AT_ZERO] * 2, UNSTABLE, [[[2, "1/12"]]], piece([E0, E1], [2], [[proof]]))


@forgery("terms")
def an_index_without_a_coefficient():
    return invariant([AT_ZERO], [["0", "0", "0"]], [[[1, "1/16"]]], piece([E0]))


@forgery("grid-sorted")
def a_point_past_the_corner_takes_the_place_of_another():
    return invariant([AT_ZERO], [], [[[1, "1/16"]], []], piece([E0]), xs=["5", "0"])


@forgery("relation-graded")
def a_relation_before_its_generator():
    return invariant([AT_ZERO, ["1", "1", ""]], [["0", "0", BOTH]], [[]])


@forgery("relation-cycle")
def a_relation_with_a_boundary_hides_a_free_summand():
    return invariant([["0", "0", E0], AT_ZERO], [["0", "0", E0]], [[]])


@forgery("piece-summand", alone=False)
def a_piece_in_two_summands():
    return invariant([AT_ZERO] * 2, [["2", "0", E0]], [[[2, "1/8"]]], piece([E0]), piece([BOTH]))


@forgery("piece-summand", alone=False)
def a_piece_without_a_box():
    return invariant([AT_ZERO], [], [[]], piece([E0]) | {"boxes": []})


@forgery("basis-born")
def a_generator_before_its_birth():
    return invariant([AT_ZERO, ["1", "1", ""]], [["2", "0", E0]], [[[1, "1/16"]]], piece([E1]))


@forgery("basis-cycle")
def a_chain_in_place_of_a_cycle():
    return invariant([AT_ZERO, ["0", "0", E0]], [["2", "0", E0]], [[[1, "1/16"]]], piece([E1]))


@forgery("basis-independent", alone=False)
def a_dead_vector():
    return invariant([AT_ZERO] * 2, [["0", "0", E0]], [[[1, "1/16"]]], piece([E0]))


@forgery("layer-order")
def a_flag_in_the_wrong_order():
    """The stable plane of three lines, as two lines."""
    relations = [["0", "3", E0], ["3", "0", E1], ["1", "1", BOTH]]
    factors = [[1, "1/8"], [1, "1/12"]]
    return invariant([AT_ZERO] * 2, relations, [factors], piece([E0, E1]), corner=["6", "6"])


@forgery("piece-overlap")
def one_line_twice():
    return invariant([AT_ZERO] * 2, UNSTABLE, [[[2, "1/8"]]], piece([E0]), piece([E0]))


@forgery("fibre-spanned")
def a_summand_left_out():
    return invariant([AT_ZERO] * 2, [], [[[1, "1/16"]]], piece([E0]))


@forgery("skyscraper-factors")
def another_slope():
    return invariant([AT_ZERO], [], [[[1, "1/15"]]], piece([E0]))


@forgery("skyscraper-factors")
def equal_slopes_kept_apart():
    return invariant([AT_ZERO] * 2, [], [[[1, "1/16"], [1, "1/16"]]], piece([E0]), piece([E1]))


def crossed_box(order):
    """The heights of e0 and e1 over x = 0, 1, 2 are 4, 1, 1 and 3, 2, 1. Their areas agree from 0 and from 2 on, but
    not from 1 on. With `order` = -1 the axes are exchanged."""
    steps = [("0", "4", E0), ("1", "1", E0), ("0", "3", E1), ("1", "2", E1), ("2", "1", E1), ("5", "5", BOTH)]
    relations = [[*(x, y)[::order], terms] for x, y, terms in steps]
    proofs = [{"rule": "uncrossing", "subspaces": LINES, "moves": [[0, 1, "1"]]}, NO_MOVES]
    whole = piece([E0, E1], [2], [proofs], sum([(0, 2), (0, 0)][::order], ()))
    xs, ys = [["0", "1", "2"], ["0"]][::order]
    factors = [[[2, "1/6"]], [[2, "2/5"]], [[2, "1"]]]
    return invariant([AT_ZERO] * 2, relations, factors, whole, xs=xs, ys=ys, corner=["3", "5"][::order])


@forgery("box-uncrossed")
def semistable_at_both_ends_only():
    return crossed_box(1)


@forgery("box-uncrossed")
def semistable_at_the_top_and_bottom_only():
    return crossed_box(-1)


@forgery("uncrossing-balance")
def no_moves():
    return unstable_plane_as_one_factor(NO_MOVES)


@forgery("uncrossing-sign")
def a_move_backwards():
    moves = [[0, 1, "4"], [0, 2, "4"], [1, 2, "-4"]]
    return unstable_plane_as_one_factor({"rule": "uncrossing", "subspaces": LINES, "moves": moves})


@forgery("star-arms")
def a_star_without_its_arm():
    return unstable_plane_as_one_factor({"rule": "star", "subspaces": [], "proof": SIGNS})


@forgery("semistable")
def a_star_that_is_not_semistable():
    return unstable_plane_as_one_factor({"rule": "star", "subspaces": LINES[:1], "proof": SIGNS})


def cancelling(certificate, relations="", faces=""):
    certificate["proof"]["cancelled"] = {"relations": relations, "faces": faces}
    return certificate | {"format": "exactquiver-certificate/3"}


@forgery("pair-local")
def a_later_relation_cancels_a_generator():
    return cancelling(invariant([AT_ZERO], [["2", "0", E0]], [[]]), relations="0 0")


@forgery("pair-unit")
def a_repeated_relation_kills_what_is_left():
    """Over Q, 2 is not its own inverse."""
    certificate = invariant([AT_ZERO] * 2, [[x, "0", "0 2 1 1"] for x in "02"], [[[1, "1/8"]]], piece([E0]))
    certificate["problem"]["characteristic"] = "0"
    return cancelling(certificate, relations="0 0")


@forgery("pair-earliest")
def a_cycle_is_born_with_its_first_edge():
    """The edges at (0, 0) and (2, 0) have the same boundary, so the fibre at the origin is 0."""
    return cancelling(invariant([["0", "0", E0], ["2", "0", E0]], [], [[[1, "1/16"]]], piece([E0])), faces="1 0")
