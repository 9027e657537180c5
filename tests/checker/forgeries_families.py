"""Forged claims about families. A polynomial is a list of coefficients, and so is a matrix of polynomials."""

from forging import JORDAN, SIGNS, blowup, field, flag, forged, forgery, matrix, row

Q, T = field(0), [0, 1]
ONE, ONE2 = [[1]], [[1, 0], [0, 1]]
UNSTABLE = {"claim": {"kind": "unstable", "flag": flag([1, 0], [0, 1])}, "proof": {}}
ARROW = [["1", "1 -1", [[["1 0"]]]]]  # the chart whose matrix is that of arrow 0


def over_t(*terms):
    return [[str(k), matrix(m)] for k, m in enumerate(terms)]


def element(*coefficients):
    return over_t(*([[c]] for c in coefficients))


def over_z(m):
    return [["", matrix(m)]]


def family(arrows, dims, *numerators, base=("t",), denominator=None, field=Q):
    one = denominator or (over_z(ONE) if base == "Z" else element(1))
    return {
        "base": base if base == "Z" else list(base),
        "vertices": [str(v) for v in range(len(dims))],
        "arrows": [[t, h, f"a{k}"] for k, (t, h) in enumerate(arrows)],
        "dimensions": dims,
        "matrices": [[m, one] for m in numerators],
        "field": field,
    }


def line(*coefficients, **options):
    """One arrow between two lines. It is semistable for (1, -1) where this polynomial is not 0."""
    return family([(0, 1)], [1, 1], element(*coefficients), **options)


def claimed(F, kind, generic, charts=(), candidates=(), exceptions=(), undecided=(), fibres=(), more=None, **rest):
    prime, polynomials = (
        "101 0" if F["field"] == Q else "101 10",
        [[row(q), rest.pop("cofactor", element(1))] for q in candidates],
    )
    listed = {"field": prime, "polynomials": polynomials} if charts and F["base"] != "Z" else {}
    claim = {"kind": f"family-{kind}", "generic": generic, "exceptions": list(exceptions), "undecided": list(undecided)}
    return forged(
        F, claim | (more or {}), {"charts": list(charts), "candidates": listed, "fibres": list(fibres)}, **rest
    )


def semistable(F, charts=(ARROW,), sigma=(1, -1), **rest):
    return claimed(F, "semistability", True, charts, sigma=sigma, **rest)


def fibre(place, root, L=Q, generator=0, answer=UNSTABLE):
    return {"place": element(*place), "field": L, "generator": matrix([[generator]]), "root": matrix([[root]])} | answer


def units(layers, bases=None, duals=None):
    """A flag, by default of the unit vectors."""
    ones = [over_t([[int(i == j) for j in range(n)] for i in range(n)]) for n in map(sum, zip(*layers))]
    return {"layers": layers, "bases": bases or ones, "duals": duals or ones}


def never_semistable(F, sigma, witness):
    return claimed(F, "semistability", False, more={"flag": witness}, sigma=sigma)


@forgery("base")
def primes_of_the_gaussian_integers():
    return semistable(family([(0, 1)], [1, 1], over_z(ONE), base="Z", field=field(0, 1, 0, 1)))


@forgery("integral", alone=False)
def one_half_as_a_coefficient():
    """Twice the arrow is 0 modulo 2, whatever a dual basis with the entry 1/2 says."""
    F, halved = family([(0, 1)], [1, 1], over_z([[2]]), base="Z"), [over_z(ONE), over_z([["1/2"]])]
    generic = {"layers": [[1, 1]], "bases": [over_z(ONE), over_z([[2]])], "duals": halved}
    return claimed(F, "harder-narasimhan", generic, [[[["1/2", "1 -1", [[["1 0"]]]]]]], sigma=[1, 0], tau=[1, 1])


@forgery("element-nonzero", alone=False)
def everything_divides_zero():
    return semistable(line(*T), candidates=[T], undecided=[[]])


@forgery("family-layers", alone=False)
def layer_beyond_the_space():
    return never_semistable(line(1), [1, -1], units([[1, 0], [0, 1]]) | {"layers": [[2, 0], [0, 1]]})


@forgery("family-basis")
def basis_that_vanishes():
    return never_semistable(line(1), [1, -1], units([[1, 0], [0, 1]], bases=[[], element(1)]))


@forgery("family-invariant")
def subspace_that_is_invariant_at_one_value():
    return never_semistable(line(*T), [1, -1], units([[1, 0], [0, 1]]))


@forgery("family-unstable")
def witness_of_negative_weight():
    return never_semistable(line(1), [1, -1], units([[0, 1], [1, 0]]))


@forgery("family-unstable")
def no_witness():
    return claimed(line(1), "semistability", False, sigma=[1, -1])


@forgery("fibre-field", alone=False)
def root_modulo_a_prime():
    return semistable(line(5, 1), candidates=[[5, 1]], exceptions=[fibre([5, 1], 0, field(5))])


@forgery("fibre-roots")
def fibre_of_another_value():
    return semistable(line(*T), candidates=[T], exceptions=[fibre(T, 0), fibre([-1, 1], 0)])


@forgery("fibre-roots", alone=False)
def generator_sent_to_zero():
    F = family([(0, 1)], [1, 1], element("i"), field=field(0, 1, 0, 1))
    return semistable(F, exceptions=[fibre(T, 0, field(0, 1, 0, 1), 0)])


@forgery("place-irreducible")
def two_roots_as_one_place():
    """The fibre at 1 does not speak for the one at 0."""
    good = {"claim": {"kind": "semistable"}, "proof": blowup("13 0")}
    return semistable(line(*T), candidates=[T], fibres=[fibre([0, -1, 1], 1, answer=good)])


@forgery("pole")
def pole_as_an_exception():
    return semistable(line(1, denominator=element(*T)), exceptions=[fibre(T, 0)])


@forgery("field-prime")
def composite_place():
    F = family([(0, 1)], [1, 1], over_z([[15]]), base="Z")
    return semistable(F, exceptions=[{"place": over_z([[15]])} | UNSTABLE])


@forgery("exception")
def exception_kept_out_of_the_claim():
    return semistable(line(*T), candidates=[T], fibres=[fibre(T, 0)])


@forgery("exception")
def ordinary_value_called_an_exception():
    return semistable(
        line(1), exceptions=[fibre(T, 0, answer={"claim": {"kind": "semistable"}, "proof": blowup("13 0")})]
    )


@forgery("known-name", alone=False)
def fibre_that_answers_another_question():
    weaker = {"claim": {"kind": "semistable"}, "proof": SIGNS}
    chart = {"rule": "counting", "terms": []}
    return claimed(family([], [1]), "stability", True, [chart], fibres=[fibre(T, 0, answer=weaker)], sigma=[0])


@forgery("covered")
def root_left_out():
    return semistable(line(0, -1, 1), candidates=[T], exceptions=[fibre(T, 0)])


@forgery("covered")
def root_that_is_infinite_modulo_the_prime():
    return semistable(line(-1, 101))


@forgery("covered")
def chart_that_is_singular_everywhere():
    return semistable(line(0))


@forgery("covered")
def prime_left_out():
    F = family([(0, 1)], [1, 1], over_z([[6]]), base="Z")
    return semistable(F, exceptions=[{"place": over_z([[2]])} | UNSTABLE])


@forgery("covered")
def no_chart():
    return semistable(family([(0, 1)], [1, 1], over_z([[0]]), base="Z"), charts=[])


@forgery("candidate-listed")
def candidate_without_a_fibre():
    return semistable(line(*T), candidates=[T])


@forgery("candidate-listed")
def pole_at_the_conjugate():
    """The arrow (t - i)/(t + i) vanishes at i. Only -i is a pole."""
    F = line((0, -1), 1, denominator=element((0, 1), 1), field=field(0, 1, 0, 1))
    return semistable(F, candidates=[[1, 0, 1]], cofactor=element((0, 1), 1))


@forgery("covered")
def candidate_for_the_conjugate():
    F = line((0, -1), 1, denominator=element((0, 1), 1), field=field(0, 1, 0, 1))
    return semistable(F, candidates=[[1, 0, 1]], cofactor=element((0, -1), 1))


@forgery("candidate-degree", alone=False)
def constant_candidate():
    return semistable(line(1), candidates=[[1]])


@forgery("chart-path")
def identity_between_two_vertices():
    return semistable(line(0), charts=[[["1", "1 -1", [[["1"]]]]]])


@forgery("chart-square", alone=False)
def injective_arrow():
    return semistable(family([(0, 1)], [1, 2], over_t([[1], [0]])))


@forgery("combination-sum")
def chart_for_the_opposite_weight():
    return semistable(line(1), sigma=[-1, 1])


def stable(F, chart, sigma):
    return claimed(F, "stability", True, [{"terms": [], "inverses": [], "vertex": 0} | chart], sigma=sigma)


def by_rank_one(**chart):
    return {"rule": "rank-one", "factors": [], "entry": [0, 0]} | chart


@forgery("family-nonzero")
def zero_called_stable():
    return claimed(family([], [0]), "stability", True, [{"rule": "counting", "terms": []}], sigma=[0])


@forgery("no-solution")
def plane_called_simple_by_counting():
    return claimed(family([], [2]), "stability", True, [{"rule": "counting", "terms": []}], sigma=[0])


@forgery("chart-link")
def two_points_called_simple():
    return stable(
        family([], [1, 1]), {"rule": "commutators", "elements": [[], [], []], "links": [["1"], ["1"]]}, [0, 0]
    )


@forgery("covered")
def triangular_matrices_called_simple():
    F = family([(0, 0)] * 2, [2], over_t([[1, 0], [0, 2]]), over_t(JORDAN))
    return stable(F, {"rule": "commutators", "elements": [["1 0"], ["1 1"], ["1 0", "1 1"]], "links": [["1"]]}, [0])


@forgery("chart-step")
def foreign_matrix_as_a_power():
    F = family([(0, 0)] * 2, [2], over_t([[1, 0], [0, 2]]), over_t(JORDAN))
    steps = [[element(1), [], over_t([[0, 0], [1, 0]])]]
    return stable(
        F, {"rule": "commutators", "elements": [["1 0"], ["1 1"], ["1 1"]], "links": [["1"]], "steps": steps}, [0]
    )


@forgery("covered")
def step_with_the_divisor_zero():
    F = family([(0, 0)] * 2, [2], over_t([[1, 0], [0, 2]]), over_t(JORDAN))
    steps = [[[], [], over_t([[0, 0], [1, 0]])]]
    return stable(F, {"rule": "commutators", "elements": [[], ["1 1"], ["1 1"]], "links": [["1"]], "steps": steps}, [0])


@forgery("chart-rank-one")
def identity_called_rank_one():
    """Each unit vector generates under the swap, which has an invariant line."""
    spanning = [[["1"], ["1 0"]]]
    return stable(family([(0, 0)], [2], over_t([[0, 1], [1, 0]])), by_rank_one(columns=spanning, rows=spanning), [0])


@forgery("chart-inverse")
def invented_arrow():
    """Two diagonal matrices are not stable. A false inverse brings in the swap of the coordinates, as arrow 2."""
    F = family([(0, 1)] * 2, [2, 2], over_t(ONE2), over_t([[1, 0], [0, 0]]))
    chart = {"terms": ARROW, "inverses": [[element(1), over_t([[0, 1], [1, 0]])]], "factors": [["1 1 2"]]}
    columns, rows = [[["1"], ["1 0 2"]], [["1 0"], ["1 0 2 0"]]], [[["1"], ["1 2 0"]], [["1 2"], ["1 2 0 2"]]]
    return stable(F, by_rank_one(**chart, entry=[1, 0], columns=columns, rows=rows), [1, -1])


@forgery("family-not-stable")
def whole_space_as_the_witness():
    return claimed(line(1), "stability", False, more={"flag": units([[1, 1], [0, 0]])}, sigma=[1, -1])


def maps(*given, at=0):
    return {"at": at, "maps": list(given)}


@forgery("family-not-stable")
def scalars_as_the_witness():
    return claimed(family([], [1]), "stability", False, more={"endomorphisms": maps([element(1)])}, sigma=[0])


@forgery("family-independent")
def one_and_t_as_two_endomorphisms():
    given = maps([element(1)], [element(*T)], at=2)
    return claimed(family([], [1]), "stability", False, more={"endomorphisms": given}, sigma=[0])


@forgery("family-commutes")
def projection_onto_a_vertex():
    given = maps([element(1), []], [[], element(1)])
    return claimed(line(1), "stability", False, more={"endomorphisms": given}, sigma=[1, -1])


@forgery("family-slopes")
def negative_tau():
    return claimed(family([], [1]), "harder-narasimhan", units([[1]]), [[[]]], sigma=[1], tau=[-1])


@forgery("family-decreasing")
def slopes_in_the_wrong_order():
    return claimed(line(1), "harder-narasimhan", units([[0, 1], [1, 0]]), [[[], []]], sigma=[1, 0], tau=[1, 1])


@forgery("family-kronecker")
def rank_with_a_loop():
    F = family([(0, 1), (1, 1)], [1, 1], element(1), element(1))
    return claimed(
        F, "nc-rank", units([[0, 0], [1, 1]]), [{"d": 1, "blocks": [[["1 0"]]], "left": ["1"], "right": ["1"]}]
    )


@forgery("chart-relation")
def generator_called_zero():
    """Hom between two lines is said to be 0."""
    chart = {"generators": [[0, "1"]], "words": [["0"]], "relations": [[element(1)]], "left": ["1"], "right": ["1"]}
    return claimed(family([], [1]), "hom", maps(), [chart], other=family([], [1]))


@forgery("range", alone=False)
def generators_that_do_not_span():
    chart = {"generators": [], "words": [[]], "relations": [[]], "left": [], "right": []}
    return claimed(family([], [1]), "hom", maps(), [chart], other=family([], [1]))
