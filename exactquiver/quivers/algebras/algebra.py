"""Path algebras modulo relations."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import Any

from ... import limits, typeset
from ...entries.aliases import DimensionsLike, FieldLike, MatricesLike, ScalarLike
from ...entries.containers import as_list
from ...entries.fields import Field, as_field, entry_text, over
from ...entries.matrix import Matrix, as_matrix, changed_field
from ...entries.scalars import as_entry
from ...errors import ExactQuiverError, InputError, LimitError, brief
from ...frozen import Frozen
from ...linalg.fields import QQ
from ...progress import watched
from ..arguments import reads_representations
from ..assembly import ends_of
from ..module import Exact, Module
from ..quiver import Quiver
from ..radicals import is_nilpotent
from ..representation import Representation, module_of
from .covers import Cover, Idempotents, primitive_idempotents
from .groebner import GroebnerBasis, WorkSpentError
from .parsing import RelationReader
from .projectives import Projectives
from .relations import Equation, Relation, equation, path_text, spelt

WORK = 1_500_000  # steps of Buchberger's algorithm, about a microsecond each, unless a time limit is given
PATHS = 200_000  # the dimension up to which the normal paths are listed


class Algebra(Frozen, typeset.Described):
    """The path algebra of a quiver, modulo the ideal that some relations generate.

    Paths run from left to right, as in QPA and Sage: `a*b` is a followed by b, and acts as V(b) V(a). The relations
    may be any: the ideal need not be admissible, and the dimension need not be finite.

    Args:
        quiver: The quiver.
        relations: Texts such as `"a*b-c*d"` or `"(x*y)^5 = 1"`. The trivial path at the vertex v is `e_v`.
        field: The field, by default Q(i).

    Attributes:
        quiver: The quiver.
        field: The field.

    >>> A = Algebra(Quiver([(1, 2, "a"), (2, 3, "b")]), ["a*b"])
    >>> A.dimension, A.projective(1).dimension_vector
    (5, {1: 1, 2: 1, 3: 0})
    """

    quiver: Quiver
    field: Field
    _relations: tuple[Relation, ...]

    def __init__(self, quiver: Quiver, relations: Iterable[str] = (), field: FieldLike | None = None) -> None:
        if not isinstance(quiver, Quiver):
            raise InputError(f"expected a Quiver, got {brief(quiver)}")
        texts = [relations] if isinstance(relations, str) else as_list(relations, "relations", "a list of texts")
        self._set(quiver=quiver, field=as_field(field), _relations=())
        if texts:
            read = map(RelationReader(quiver, self.field).read, texts)
            self._set(_relations=tuple(relation for relation in read if relation.equations))

    @classmethod
    def _of(cls, quiver: Quiver, field: Field, relations: Iterable[Relation]) -> Algebra:
        """Each text is kept if it still means its equations, and otherwise written anew."""
        algebra, reader = cls(quiver, (), field), RelationReader(quiver, field)

        def named(relation: Relation) -> Relation:
            with suppress(ExactQuiverError):
                if reader.read(relation.text) == relation:
                    return relation
            return relation._replace(text=spelt(relation.equations, quiver, field._exact))

        algebra._set(_relations=tuple(named(relation) for relation in relations if relation.equations))
        return algebra

    @classmethod
    def preprojective(cls, quiver: Quiver, weight: Any = None, field: FieldLike | None = None) -> Algebra:
        """On the doubled quiver, the sum of `a*a_star - a_star*a` over all arrows is 0; or `weight[v]` at each v.

        >>> Algebra.preprojective(Quiver.dynkin("A3")).dimension
        10
        """
        own = cls(quiver, (), field).field
        K, count = own._exact, len(quiver.arrows)
        terms: list[list[Any]] = [[] for _ in quiver.vertices]
        for a, (t, h) in enumerate(ends_of(quiver)):
            terms[t].append(((a, a + count), as_entry(1, own)))
            terms[h].append(((a + count, a), as_entry(-1, own)))
        for v, x in quiver._by_vertex({} if weight is None else weight, "weight").items():
            terms[v].append(((), (K.sparse(1, 1) - as_matrix([[x]], "weight", own)).entry(0, 0)))
        double = quiver.doubled()
        equations = (equation(v, v, own_terms) for v, own_terms in enumerate(terms))
        return cls(double, [spelt([e], double, K) for e in equations if e.terms], own)

    @property
    def relations(self) -> tuple[str, ...]:
        """The relations as text. Those that are 0 in the path algebra are left out."""
        return tuple(relation.text for relation in self._relations)

    @property
    def _equations(self) -> list[Equation]:
        return [e for relation in self._relations for e in relation.equations]

    def opposite(self) -> Algebra:
        """All arrows and paths reversed. The dual of a representation is one of this algebra."""
        return self._opposite

    @cached_property
    def _opposite(self) -> Algebra:
        turned = (Relation(text, tuple(sorted(e.opposite() for e in own))) for text, own in self._relations)
        other = self._of(self.quiver.opposite(), self.field, turned)
        other._set(_opposite=self)
        return other

    def change_field(self, field: FieldLike, generator: ScalarLike | None = None) -> Algebra:
        """The same relations over an extension of the field, or reduced at a prime, as for a representation."""
        K, relations = self.field._exact, []
        for text, equations in self._relations:
            entries = [c for e in equations for _, c in e.terms]
            given = {f"relation {brief(text)}": K.from_entries(1, len(entries), entries)}
            images = iter(changed_field(given, K, field, generator)[1][0].entries())
            moved = [equation(t, h, [(path, next(images)) for path, _ in terms]) for t, h, terms in equations]
            relations.append((text, [e for e in moved if e.terms]))
        target = as_field(field)
        reader = RelationReader(self.quiver, target)  # reading brings the coefficients to lowest terms
        read = ((text, reader.read(spelt(own, self.quiver, target._exact))) for text, own in relations if own)
        return self._of(self.quiver, target, (relation._replace(text=text) for text, relation in read))

    @reads_representations
    def representation(
        self, matrices: MatricesLike | Representation, dimensions: DimensionsLike | None = None
    ) -> Representation:
        """A module, given as for `Representation`, or as a representation of the same quiver.

        Raises:
            InputError: The matrices violate a relation, which the message names.
        """
        if not isinstance(matrices, Representation):
            matrices = Representation(self.quiver, matrices, dimensions, field=self.field)
        elif matrices.quiver != self.quiver:
            raise InputError("the representation is of another quiver than the algebra")
        elif dimensions is not None or matrices.field != self.field:
            return self.representation(matrices.maps, matrices.dimension_vector if dimensions is None else dimensions)
        if (violation := self._violation(module_of(matrices))) is not None:
            raise InputError(f"the matrices violate {violation}")
        return self._module(module_of(matrices))

    def _violation(self, V: Exact) -> str | None:
        for text, equations in self._relations:
            for e in equations:
                if value := e.value(V):
                    i, j = divmod(value.nonzero().index(True), value.cols)
                    tail, head = (brief(self.quiver.vertices[v]) for v in e[:2])
                    entry = typeset.shortened(entry_text(value.entry(i, j), V.field))
                    place = f"from vertex {tail} to {head} it has {entry} in row {i + 1}, column {j + 1}"
                    return f"the relation {brief(text)}: {place}"
        return None

    def _module(self, module: Exact) -> Representation:
        V = Representation._of(self.quiver, module)
        V._set(algebra=self, field=self.field)
        return V

    def _groebner(self, patient: bool = False) -> GroebnerBasis:
        """A search that failed is not repeated, unless it may now go on until the running call's time is up."""
        if "_basis" not in self.__dict__:
            if "_failure" in self.__dict__ and not patient:
                raise LimitError(self.__dict__["_failure"])
            data = self.field._exact, len(self.quiver.vertices), ends_of(self.quiver), self._equations
            try:
                self._set(_basis=GroebnerBasis(*data, inf if patient else WORK))
            except WorkSpentError as error:
                self._set(_failure=str(error))
                raise LimitError(str(error)) from None
        basis: GroebnerBasis = self.__dict__["_basis"]
        return basis

    @cached_property
    def dimension(self) -> int | float:
        """The dimension over the field, or `math.inf`. If a short search cannot tell, `LimitError` is raised."""
        return self._groebner().dimension()

    @cached_property
    def _projectives(self) -> Projectives:
        if self.dimension == inf:
            raise InputError("the algebra has infinite dimension, and this needs a basis of it")
        limits.enforce(int(self.dimension), PATHS, "the dimension of the algebra")
        return Projectives(self.field._exact, self._groebner())

    def basis(self, *, time_limit: float | None = None) -> tuple[str, ...]:
        """Paths that form a basis, if the dimension is finite. With `time_limit`, the search may take that long."""
        with watched(time_limit):
            self._groebner(patient=time_limit is not None)
            found = self._projectives.basis
        starts = range(len(self.quiver.vertices))
        return tuple(path_text(self.quiver, v, found.arrows(word)) for v in starts for word in found.normal_paths(v))

    @cached_property
    def _is_elementary(self) -> bool:
        """Whether the arrows generate the radical, as they do if the ideal is admissible."""
        projectives = self._projectives
        if all(len(e.terms[0][0]) == len(e.terms[-1][0]) for e in self._equations):  # graded, and of finite dimension
            return True
        return all(is_nilpotent(projectives[v].module) for v in range(len(self.quiver.vertices)))

    def _require_elementary(self, what: str) -> None:
        if not self._is_elementary:
            raise InputError(
                f"{what} needs one simple module for each vertex, but the ideal is not admissible: some long paths "
                "are not 0. Take the decomposition of A.projective(v) for the indecomposable projectives"
            )

    @cached_property
    def _idempotents(self) -> Idempotents:
        if self._is_elementary:
            return None
        projectives = enumerate(map(self.projective, self.quiver.vertices))
        return [(v, e) for v, P in projectives if module_of(P).size for e in primitive_idempotents(P, v)]

    def _cover(self, V: Representation, mirrored: bool = False) -> Cover:
        """Of a module over this algebra or, if `mirrored`, over its opposite."""
        return Cover(V, self._projectives.mirror if mirrored else self._projectives, self._idempotents)

    @property
    def cartan_matrix(self) -> Matrix:
        """Row k is the dimension vector of the projective at vertex k, as in QPA. The ideal must be admissible."""
        self._require_elementary("the Cartan matrix")
        rows = [self._projectives[v].module.dims for v in range(len(self.quiver.vertices))]
        return Matrix._of(QQ.matrix(len(rows), len(rows), [n for row in rows for n in row]), QQ)

    def simple(self, vertex: Hashable) -> Representation:
        """The field at this vertex, with all arrows 0. It is refused if a relation has a constant term there."""
        v, K = self.quiver._index(vertex, "simple"), self.field._exact
        dims = [int(u == v) for u in range(len(self.quiver.vertices))]
        module = Module(K, dims, [(t, h, K.sparse(dims[h], dims[t])) for t, h in ends_of(self.quiver)])
        if (violation := self._violation(module)) is not None:
            raise InputError(
                f"vertex {brief(vertex)} has no simple module of its own, since zero arrows violate {violation}. "
                "The simple modules are the factors of jordan_holder, with the weight 0, of any modules"
            )
        return self._module(module)

    def projective(self, vertex: Hashable) -> Representation:
        """The span of the paths that start at the vertex. It is indecomposable if the ideal is admissible."""
        return self._module(self._projectives[self.quiver._index(vertex, "projective")].module)

    def injective(self, vertex: Hashable) -> Representation:
        """The dual of the span of the paths that end at the vertex."""
        return self._module(self._projectives.mirror[self.quiver._index(vertex, "injective")].module.dual)

    @cached_property
    def _key(self) -> tuple[object, ...]:
        return self.quiver, self.field, frozenset(e.monic(self.field._exact) for e in self._equations)

    def __eq__(self, other: object) -> bool:
        """The relations must be the same up to order and scalars. Other generators of the ideal count as different."""
        return self is other or isinstance(other, Algebra) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __getstate__(self) -> dict[str, Any]:
        return {name: self.__dict__[name] for name in ("quiver", "field", "_relations")}

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        headline, arrows = self.quiver._describe()
        relations: list[tuple[str, object]] = [("relation", relation.shown) for relation in self._relations]
        kind = "Algebra" if relations else "Path algebra"
        return f"{kind}{over(self.field._exact)} of the q{headline[1:]}", arrows + relations
