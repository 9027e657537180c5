"""Forged intervals for capacities, and forged answers on attainment."""

from forgeries_homomorphisms import NO_POINTS
from forging import ISO, blowup, flag, forged, forgery, matrix, rep

STABLE = {"claim": {"kind": "stable"}, "proof": {"rule": "dimensions", "semistable": blowup()}}
ONE = [[1]]


def enclosed(V, sigma, lower, upper, g=(ONE,), h=(ONE,), kind="capacity", attained=True, **changes):
    order = changes.pop("order", list(range(len(V["arrows"]))))
    scaling = {"order": order, "scalars": ["1"] * len(order), "g": list(map(matrix, g)), "h": list(map(matrix, h))}
    proof = {"scaling": scaling, "error": "0", "digits": 30} | STABLE | changes
    return forged(V, {"kind": kind, "lower": lower, "upper": upper, "attained": attained}, proof, sigma=sigma)


@forgery("decimal")
def bound_with_a_sign():
    return enclosed(ISO, [1, -1], "+0.9", "1.1")


@forgery("decimal", alone=False)
def bound_without_a_logarithm():
    return enclosed(ISO, [1, -1], "0.0", "1.1")


@forgery("capacity-above")
def lower_bound_just_too_great():
    return enclosed(ISO, [1, -1], "1.00000000000000000001", "1.1")


@forgery("capacity-below")
def upper_bound_just_too_small():
    return enclosed(ISO, [1, -1], "0.9", "0.99999999999999999999")


@forgery("capacity-above")
def value_of_a_rough_scaling_as_a_lower_bound():
    """The capacity is 1, and c is 100/81."""
    return enclosed(ISO, [1, -1], "1.2", "2", g=[[["9/10"]]], error="1/5")


@forgery("capacity-below")
def value_of_a_rough_scaling_as_an_upper_bound():
    return enclosed(ISO, [1, -1], "0.1", "0.9", g=[[["11/10"]]], error="1/4")


@forgery("capacity-above")
def bound_that_rounds_to_the_capacity():
    """The capacity is 4. To three digits, log 4.001 is 1.39 and so is log 4."""
    return enclosed(rep([(0, 1)], [[2]]), [1, -1], "4.001", "9", g=[[["1/2"]]], digits=3)


@forgery("capacity-below")
def capacity_passed_off_as_the_constant():
    """The constant is 1/2."""
    return enclosed(rep([(0, 1)], [[2]]), [1, -1], "3.9", "4.1", g=[[["1/2"]]], kind="brascamp-lieb-constant")


@forgery("exponents")
def constant_for_a_doubled_weight():
    V = rep([(0, 1), (0, 2)], ONE, ONE)
    return enclosed(
        V, [2, -1, -1], "0.9", "1.1", g=[ONE, ONE], kind="brascamp-lieb-constant", proof=_stable([ONE, ONE])
    )


def _stable(g):
    """For two arrows that are balanced as they stand."""
    scaling = {"order": [0, 1], "scalars": ["1", "1"], "g": list(map(matrix, g)), "h": [matrix(ONE)]}
    return {"rule": "dimensions", "semistable": {"rule": "scaling", "scaling": scaling}}


@forgery("capacity-error")
def error_so_great_that_the_loss_changes_its_sign():
    return enclosed(ISO, [1, -1], "2", "3", error="1")


@forgery("capacity-error")
def error_measured_against_the_wrong_unit():
    """The weights are quarters, so an error of 1/4 is too great. The capacity is 1."""
    return enclosed(ISO, ["1/4", "-1/4"], "1.1", "2", g=[[["1/2"]]], error="1/4")


@forgery("triangular")
def rotation_whose_diagonal_passes_for_its_determinant():
    """The capacity is 1, and the diagonal gives c = (25/9)^2."""
    V = rep([(0, 1), (0, 1)], [[1], [0]], [[0], [1]])
    return enclosed(V, [2, -1], "7", "8", g=[[["3/5", "4/5"], ["-4/5", "3/5"]]], proof=_stable([[[1, 0], [0, 1]]]))


@forgery("attainment")
def stable_and_yet_not_attained():
    return enclosed(ISO, [1, -1], "0.9", "1.1", attained=False)


@forgery("all-paths")
def capacity_of_one_arrow_of_two():
    return enclosed(rep([(0, 1), (0, 1)], ONE, ONE), [1, -1], "0.9", "1.1", order=[0])


@forgery("core-weighted")
def stable_factor_passed_off_as_the_core():
    """Two triangular matrices, whose capacity is not attained."""
    V = rep([(0, 1), (0, 1)], [[1, 0], [0, 1]], [[0, "1/1000"], [0, 0]])
    unit = [[[1, 0], [0, 1]]]
    return enclosed(V, [1, -1], "0.9", "1.1", unit, unit, error="1/1000", core=flag([1, 1], [1, 1], [0, 0]))


def _unseen_extension(V, sub, quotient):
    """The capacity is 1 and attained, though a part at the vertex of weight 0 does not split off."""
    claim = {"kind": "not-polystable", "flag": flag(sub, quotient, [0, 0, 0])}
    proof = {"semistable": blowup(), "attached": NO_POINTS | {"maps": []}}
    return enclosed(V, [1, -1, 0], "0.9", "1.1", attained=False, claim=claim, proof=proof)


@forgery("core-minimal")
def subrepresentation_at_a_vertex_of_weight_zero():
    return _unseen_extension(rep([(0, 1), (1, 2)], ONE, ONE), [0, 0, 1], [1, 1, 0])


@forgery("core-minimal")
def quotient_at_a_vertex_of_weight_zero():
    return _unseen_extension(rep([(0, 1), (2, 1)], ONE, ONE), [1, 1, 0], [0, 0, 1])
