"""Forged claims about Ext."""

from forgeries_summands import claim, form, simple
from forging import FIELD, JORDAN, forged, forgery, loops, matrix, rep

ZERO, ONE = matrix([[0]]), matrix([[1]])
SIMPLE, NOTHING = loops([[0]]), {"dimensions": [0], "matrices": [matrix([])]}
REGULAR = {"dimensions": [2], "matrices": [matrix([[0, 0], [1, 0]])]}  # of K[x]/(x^2)


def relation(word, ends=(0, 0)):
    return {"ends": list(ends), "words": [word], "coefficients": ONE}


def first(V, W, relations, basis, maps=()):
    stated = {"kind": "ext", "degree": 1, "basis": basis}
    return forged(
        V | {"relations": relations},
        stated,
        {"field": FIELD, "maps": list(maps), "tested": list(range(len(relations)))},
        W,
    )


@forgery("relations-hold")
def no_module():
    return first(loops([[1]]), loops([[1]]), [relation("0 0")], [])


@forgery("path-joined")
def arrow_as_a_closed_path():
    V = rep([(0, 1)], [[0]])
    return first(V, V, [relation("0")], [])


@forgery("cocycle")
def extension_of_the_path_algebra_only():
    return first(SIMPLE, SIMPLE, [relation("0")], [[ONE]], [[ONE]])


@forgery("ext-complete")
def missing_extension():
    return first(SIMPLE, SIMPLE, [relation("0 0")], [])


@forgery("coboundary-rank")
def extension_modulo_the_prime_only():
    return first(SIMPLE, loops([[13]]), [], [[ONE]])


@forgery("classes-independent")
def split_extension():
    return first(SIMPLE, loops([[1]]), [], [[ONE]])


def by_euler_form(relations, degree, dimension, euler):
    stated = {"kind": "ext", "degree": degree, "dimension": dimension}
    return forged(SIMPLE | {"relations": relations}, stated, {"euler": euler}, SIMPLE)


@forgery("hereditary")
def dual_numbers_as_a_path_algebra():
    return by_euler_form([relation("0 0")], 2, 0, [])


@forgery("euler-form")
def loop_without_an_extension():
    return by_euler_form([], 1, 0, [[[ONE]], {"field": FIELD}])


def consequence(*numbers):
    return {"multiples": [["", k, ""] for k in numbers], "coefficients": matrix([[1] * len(numbers)])}


def second_is_zero(V, projectives, onto, into):
    """That V has no second extension by the simple module of K[x]/(x^2), since its syzygy is 0."""
    step = {"generators": [0], "onto": [matrix(onto)], "kernel": NOTHING, "into": [matrix(into)]}
    resolution = {"consequences": [consequence(0)], "projectives": projectives, "syzygies": [step]}
    proof = {"resolution": resolution, "first": {"field": FIELD, "maps": [], "tested": []}}
    return forged(V | {"relations": [relation("0 0")]}, {"kind": "ext", "degree": 2, "basis": []}, proof, SIMPLE)


@forgery("projective-large")
def simple_as_a_projective():
    return second_is_zero(SIMPLE, [[0, {"dimensions": [1], "matrices": [ZERO]}]], [[1]], [[]])


@forgery("projective-generated")
def semisimple_as_a_projective():
    zero = [[0, 0], [0, 0]]
    return second_is_zero(
        loops(zero), [[0, {"dimensions": [2], "matrices": [matrix(zero)]}]], [[1, 0], [0, 1]], [[], []]
    )


@forgery("projective-given", alone=False)
def no_projective():
    return second_is_zero(loops(JORDAN), [], [[0, 1], [1, 0]], [[], []])


@forgery("short-exact")
def kernel_left_out():
    return second_is_zero(SIMPLE, [[0, REGULAR]], [[1, 0]], [[], []])


@forgery("same-ends")
def consequence_at_two_vertices():
    """All three loops are 0. The last consequence adds loops at different vertices."""
    V = rep([(0, 0), (0, 0), (1, 1)], [[0]], [[0]], [], dims=[1, 0])
    P = {"dimensions": [1, 0], "matrices": V["matrices"]}
    empty = {"dimensions": [0, 0], "matrices": [matrix([])] * 3}
    step = {"generators": [0], "onto": [ONE, matrix([])], "kernel": empty, "into": [matrix([[]]), matrix([])]}
    consequences = [consequence(0), consequence(1), consequence(1, 2)]
    resolution = {"consequences": consequences, "projectives": [[0, P]], "syzygies": [step]}
    proof = {"resolution": resolution, "first": {"field": FIELD, "maps": [], "tested": []}}
    relations = [relation("0"), relation("1"), relation("2", (1, 1))]
    return forged(V | {"relations": relations}, {"kind": "ext", "degree": 2, "basis": []}, proof, V)


@forgery("factors-stable")
def one_factor_as_two_vertices():
    V = loops([[0, 0], [0, 0]]) | {"relations": []}
    factors, loop = claim("jordan-holder", form(V, [[1], [1]])), {"field": FIELD, "maps": [[ONE]], "tested": []}
    proof = {"factors": {"blocks": [simple(), simple()]}, "extensions": [[loop] * 2] * 2}
    return forged(V, {"kind": "local-quiver", "factors": factors, "cocycles": [[[[ONE]]] * 2] * 2}, proof, sigma=[0])
