"""What each release documented is still accepted, and still in the reference. Add to these lists; never take away."""

import inspect
from functools import cache
from operator import attrgetter

import pytest
from reference import described, documented_classes

import exactquiver as eq

SIGNATURES = """
BranchingProgram(layers)
BranchingProgram.variable(name)
BranchingProgram.constant(value)
BranchingProgram.from_sympy(expression)
BranchingProgram.coefficient(self, word)
BranchingProgram.evaluate(self, matrices)
BranchingProgram.identity_test(self, *, time_limit=None)
BranchingProgram.equals(self, other, *, time_limit=None)
CompletelyPositiveMap(V, sigma)
CompletelyPositiveMap.__call__(self, X)
CompletelyPositiveMap.dual(self, Y)
FlowInstance(V, sigma)
FlowInstance.outgoing_matroid(self, vertex)
FlowInstance.incoming_matroid(self, vertex)
FlowInstance.submodular_function(self, nodes)
GaussianRational(real=0, imag=0)
GaussianRational.conjugate(self)
Matrix(rows)
Matrix.rank(self)
Matrix.inverse(self)
Matrix.tolist(self)
Matrix.to_sympy(self)
Problem(representation, sigma=None, tau=None, meta=None)
Problem.save(self, path)
Quiver(arrows=(), vertices=None)
Quiver.from_adjacency(matrix, vertices=None)
Quiver.kronecker(arrows=2)
Quiver.star(leaves)
Quiver.linear(vertices)
Quiver.cyclic(vertices)
Quiver.loops(loops=1)
Quiver.opposite(self)
Representation(quiver, maps, dimensions=None)
Representation.random(quiver, dimensions, *, seed=0, bound=9, gaussian=False)
Representation.dual(self)
Representation.direct_sum(self, *others)
Representation.change_basis(self, g)
Representation.generated_by(self, vectors)
Representation.subrepresentation(self, vectors)
Representation.quotient(self, sub)
Representation.semistability(self, sigma, **options)
Representation.king_maximizers(self, sigma, **options)
Representation.harder_narasimhan(self, sigma, tau=None, **options)
Representation.stability(self, sigma, **options)
Representation.null_cone(self, **options)
Representation.king_cone(self, **options)
Representation.is_semistable(self, sigma, **options)
Representation.is_stable(self, sigma, **options)
Representation.is_nilpotent(self, **options)
Result.save(self, path)
Subrepresentation.basis(self, vertex)
Subrepresentation.as_representation(self)
Subrepresentation.quotient(self)
Weight(quiver, values)
Weight.__call__(self, dimensions)
brascamp_lieb(maps, exponents, *, algorithm='auto', seed=0, time_limit=None)
brascamp_lieb_polytope(maps, *, algorithm='auto', seed=0, time_limit=None)
canonical_weight(V)
coarse_dm(A, *, algorithm='auto', seed=0, time_limit=None)
cross_check(V, sigma, *, semistable=None, g=None, h=None, subspace=None, tolerance=1e-06, seed=0, time_limit=None)
endomorphism_algebra(V, *, seed=0, time_limit=None)
euler_form(quiver, d, e)
from_sage(representation)
harder_narasimhan(V, sigma, tau=None, *, algorithm='auto', seed=0, time_limit=None)
hom(V, W, *, seed=0, time_limit=None)
isomorphism(V, W, *, seed=0, time_limit=None)
king_cone(V, *, algorithm='auto', seed=0, time_limit=None)
king_maximizers(V, sigma, *, algorithm='auto', seed=0, time_limit=None)
load(path)
nc_rank(A, *, algorithm='auto', seed=0, time_limit=None)
null_cone(V, *, algorithm='auto', seed=0, time_limit=None)
plot(item, kind=None, *, ax=None)
rationalize(data, *, binary=False, decimals=None, max_denominator=None)
s_equivalence(V, W, sigma, *, seed=0, time_limit=None)
scale(V, sigma, epsilon, *, seed=0, time_limit=None)
scale_operator(kraus, source_marginal, target_marginal, epsilon, *, seed=0, time_limit=None)
semistability(V, sigma, *, algorithm='auto', seed=0, time_limit=None)
sinkhorn(V, sigma, *, stop_early=True, seed=0, time_limit=None)
sinkhorn_bound(V, sigma)
skyscraper(V, *, algorithm='auto', seed=0, time_limit=None)
slope_semistability(V, sigma, tau=None, *, algorithm='auto', seed=0, time_limit=None)
slope_stability(V, sigma, tau=None, *, algorithm='auto', seed=0, time_limit=None)
socle_filtration(V, sigma, *, seed=0, time_limit=None)
stability(V, sigma, *, algorithm='auto', seed=0, time_limit=None)
subdimension_polytope(V, *, algorithm='auto', seed=0, time_limit=None)
to_gap(V)
to_sage(item)
trace_program(V, degree=None)
verify(certificate, problem=None)
write_supplement(certificate, folder)
BranchingProgram(layers, *, field=None)
BranchingProgram.constant(value, *, field=None)
BranchingProgram.from_sympy(expression, *, field=None)
BranchingProgram.variable(name, *, field=None)
Field(name)
Matrix(rows, field=None)
Matrix.change_field(self, field, generator=None)
PersistenceModule(generators, relations=(), *, boundaries=None, field='GF(2)')
PersistenceModule.load(path, *, field='GF(2)', degree=None)
PersistenceModule.skyscraper(self, shape, corner=None, *, seed=0, time_limit=None)
PersistenceModule.skyscraper_at(self, point, corner=None, *, seed=0, time_limit=None)
Representation(quiver, maps, dimensions=None, *, field=None)
Representation.change_field(self, field, generator=None)
Representation.random(quiver, dimensions, *, seed=0, bound=9, gaussian=False, field=None)
Weight.as_tuple(self)
brascamp_lieb(maps, exponents, *, field=None, algorithm='auto', seed=0, time_limit=None)
brascamp_lieb_polytope(maps, *, field=None, algorithm='auto', seed=0, time_limit=None)
coarse_dm(A, *, field=None, algorithm='auto', seed=0, time_limit=None)
decomposition(V, *, seed=0, time_limit=None)
dulmage_mendelsohn(pattern, *, keep_zeros=False, time_limit=None)
fine_dm(A, *, field=None, seed=0, time_limit=None)
jordan_holder(V, sigma, *, seed=0, time_limit=None)
kronecker_form(A, B=None, *, field=None, seed=0, time_limit=None)
load(path, *, field=None)
load_matrices(path, *, field=None)
nc_rank(A, *, field=None, algorithm='auto', seed=0, time_limit=None)
to_sage(item, *, field=None)
verify(certificate, problem=None, *, flint=True, time_limit=None)
write_supplement(certificate, folder, *, coq=False, time_limit=None)
Algebra(quiver, relations=(), field=None)
Algebra.basis(self, *, time_limit=None)
Algebra.change_field(self, field, generator=None)
Algebra.injective(self, vertex)
Algebra.opposite(self)
Algebra.preprojective(quiver, weight=None, field=None)
Algebra.projective(self, vertex)
Algebra.representation(self, matrices, dimensions=None)
Algebra.simple(self, vertex)
Family(quiver, matrices, dimensions=None, parameter='t', *, field=None, values=None)
Family.at(self, place, *, field=None)
Family.harder_narasimhan(self, sigma, tau=None, *, seed=0, time_limit=None)
Family.hom(self, other, *, seed=0, time_limit=None)
Family.nc_rank(self, *, seed=0, time_limit=None)
Family.semistability(self, sigma, *, seed=0, time_limit=None)
Family.stability(self, sigma=None, *, seed=0, time_limit=None)
Morphism(source, target, matrices)
Morphism.cokernel(self)
Morphism.dual(self)
Morphism.identity(V)
Morphism.image(self)
Morphism.is_injective(self)
Morphism.is_surjective(self)
Morphism.is_zero(self)
Morphism.kernel(self)
PersistenceModule.hilbert_function(self, grid, *, time_limit=None)
PersistenceModule.restriction(self, grid, *, time_limit=None)
Quiver.doubled(self)
Quiver.dynkin(name)
Quiver.euclidean(name)
Quiver.framed(self, framing, vertex='infinity')
Representation.decomposition(self, **options)
Representation.injective_envelope(self)
Representation.is_indecomposable(self, **options)
Representation.is_tau_rigid(self, **options)
Representation.projective_cover(self)
Representation.projective_presentation(self)
Representation.radical(self)
Representation.reductions(self)
Representation.reflect(self, vertex)
Representation.socle(self)
Representation.syzygy(self, power=1)
Representation.tensor(self, other)
Representation.top(self)
Representation.translate(self, power=1)
Subrepresentation.inclusion(self)
Subrepresentation.projection(self)
Subrepresentation.radical(self)
Subrepresentation.socle(self)
brascamp_lieb_constant(maps, exponents, epsilon='1e-12', *, seed=0, time_limit=None)
capacity(V, sigma=None, epsilon='1e-12', *, seed=0, time_limit=None)
cross_check(V, sigma=None, *, semistable=None, g=None, h=None, subspace=None, capacity=None, brascamp_lieb_constant=None, tolerance=1e-06, seed=0, time_limit=None)
ext(V, W, degree=1, *, seed=0, time_limit=None)
jordan_holder(V, sigma=None, *, seed=0, time_limit=None)
load_meataxe(*paths, field=None)
local_quiver(V, sigma=None, *, seed=0, time_limit=None)
radical_filtration(V, sigma=None, *, seed=0, time_limit=None)
scale(V, sigma=None, epsilon='1e-12', *, seed=0, time_limit=None)
scale_operator(kraus, source_marginal=None, target_marginal=None, epsilon='1e-12', *, seed=0, time_limit=None)
socle_filtration(V, sigma=None, *, seed=0, time_limit=None)
verify(certificate, problem=None, *, other=None, flint=True, time_limit=None)
""".strip().splitlines()  # noqa: E501

RESULT = "certificate statement save "
FILTRATION = RESULT + "filtration factors type adapted_basis block_triangular "
SEMISTABILITY = RESULT + "semistable witness reason sigma iteration flow"
STABILITY = RESULT + "stable polystable semistable classification witness endomorphism"
HOM = RESULT + "basis dimension ext_dimension "
ATTRIBUTES = {
    "V.quiver": "vertices arrows opposite kronecker star linear cyclic loops from_adjacency",
    "V.quiver.arrows[0]": "tail head name",
    "V": "quiver maps dimension_vector dual direct_sum change_basis generated_by subrepresentation quotient random "
    "semistability king_maximizers harder_narasimhan stability null_cone king_cone "
    "is_semistable is_stable is_nilpotent",
    "V.generated_by({1: [[1]]})": "ambient dimension_vector basis as_representation quotient",
    "Matrix([[1]])": "shape T H rank inverse tolist to_sympy",
    "GaussianRational(1, 2)": "real imag conjugate",
    "Problem(V)": "representation sigma tau meta save",
    "trace_program(V)": "variable constant from_sympy variables coefficient evaluate identity_test equals",
    "trace_program(V).identity_test()": RESULT + "zero word coefficient bases",
    "CompletelyPositiveMap(V, sigma)": "dual",
    "FlowInstance(V, sigma)": "sigma nodes arcs submodular_function outgoing_matroid incoming_matroid",
    "FlowInstance(V, sigma).nodes[0]": "kind arrow",
    "FlowInstance(V, sigma).outgoing_matroid(1)": "ground_set vectors rank",
    "semistability(V, sigma)": SEMISTABILITY,
    "slope_semistability(V, sigma)": SEMISTABILITY,
    "sinkhorn(V, sigma)": SEMISTABILITY,
    "sinkhorn(V, sigma).iteration": "steps bits distances stop bound",
    "semistability(V, sigma, algorithm='submodular-flow').flow": "amounts bases lower_set steps instance",
    "king_maximizers(V, sigma)": RESULT + "value smallest largest",
    "harder_narasimhan(V, sigma)": FILTRATION + "slopes critical_values minimizers",
    "skyscraper(V)": RESULT + "types filtrations",
    "nc_rank(V)": RESULT + "rank shrunk_subspace largest_shrunk_subspace",
    "coarse_dm(V)": FILTRATION + "blocks left right",
    "coarse_dm(V).blocks[0]": "rows columns",
    "brascamp_lieb(V, [1])": RESULT + "feasible scaling_defect violating_subspace violation",
    "null_cone(V)": RESULT + "nilpotent flag one_parameter_subgroup closed_path trace",
    "null_cone(V).one_parameter_subgroup": "basis exponents",
    "stability(V, sigma)": STABILITY,
    "slope_stability(V, sigma)": STABILITY,
    "socle_filtration(V, sigma)": FILTRATION + "associated_polystable",
    "s_equivalence(V, V, sigma)": RESULT + "equivalent associated_polystable",
    "hom(V, V)": HOM,
    "endomorphism_algebra(V)": HOM + "structure_constants",
    "isomorphism(V, V)": RESULT + "isomorphic map",
    "subdimension_polytope(V)": RESULT + "vertices subrepresentations inequalities contains",
    "subdimension_polytope(V).inequalities[0]": "coefficients bound",
    "king_cone(V)": RESULT + "contains rays lines inequalities subrepresentations",
    "brascamp_lieb_polytope(V)": RESULT + "contains vertices inequalities",
    "scale(V, sigma, '1/10')": RESULT + "g h error",
    "scale_operator(V, [1], [1], '1/10')": RESULT + "g h error",
    "cross_check(V, sigma, semistable=True)": RESULT + "status reason truth",
    "sinkhorn_bound(V, sigma)": "iterations bits epsilon delta capacity_bits",
    "verify(semistability(V, sigma))": "kind digest",
    "NotScalableError('')": "result",
}


@cache
def scope():
    V = eq.Representation(eq.Quiver.kronecker(1), [[[1]]])
    return {name: getattr(eq, name) for name in eq.__all__} | {"V": V, "sigma": [1, -1]}


@pytest.mark.parametrize("line", SIGNATURES, ids=lambda line: line.partition("(")[0])
def test_each_released_call_means_the_same(line):
    name, _, rest = line.partition("(")
    released = inspect.signature(eval(f"lambda {rest[:-1]}: None")).parameters
    current = inspect.signature(attrgetter(name)(eq)).parameters
    for position, old in enumerate(released.values()):
        new = current[old.name]
        assert old.default is old.empty or new.default == old.default
        if old.kind is not old.KEYWORD_ONLY:
            assert new.kind is old.kind and list(current).index(old.name) == position
    assert all(new.default is not new.empty for new in current.values() if new.name not in released)


@pytest.mark.parametrize("expression", ATTRIBUTES)
def test_each_released_attribute_is_there_and_documented(expression):
    item, names = eval(expression, scope()), ATTRIBUTES[expression].split()
    assert [name for name in names if not hasattr(item, name)] == []
    assert type(item) in documented_classes()
    assert [name for name in names if not described(type(item), name)] == []


def test_the_released_errors_keep_their_bases():
    assert issubclass(eq.NotScalableError, eq.InputError) and issubclass(eq.InputError, ValueError)
    assert issubclass(eq.MissingExtraError, ImportError)
    assert all(issubclass(error, eq.ExactQuiverError) for error in (eq.InputError, eq.LimitError, eq.MissingExtraError))
    assert issubclass(eq.CertificateLimitError, eq.CertificateError)
