"""Noncommutative algebraic branching programs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import TYPE_CHECKING, Any

from .. import limits, typeset
from ..algorithms.programs import branching
from ..algorithms.programs.branching import Graph
from ..algorithms.programs.trace_program import TraceProgram
from ..entries.aliases import Array, Expression, FieldLike, MatrixLike, ScalarLike
from ..entries.containers import as_list
from ..entries.fields import Field, as_field, exact_field
from ..entries.forms import read_forms
from ..entries.matrix import Matrix, as_matrix, size
from ..entries.reading import read_matrices
from ..entries.scalars import as_count, as_entry, as_scalar
from ..errors import InputError, brief
from ..frozen import Frozen
from ..linalg.base import Mat
from ..linalg.exact import QI
from ..quivers.arguments import reads_representations
from ..quivers.representation import Representation, module_of
from ..stopping import stoppable
from .identity_test import IdentityTest, coefficient, identity_test
from .result import Description

if TYPE_CHECKING:
    from ..entries.scalars import Scalar


class BranchingProgram(Frozen, typeset.Described):
    """A polynomial in noncommuting variables, kept as a branching program and never expanded.

    It has `+`, `-`, `*` and `**`, with other programs and with scalars. Variables are known by their names.
    Each constructor takes a `field`; without one, it is that of the entries, or Q(i).

    >>> x, y = BranchingProgram.variable("x"), BranchingProgram.variable("y")
    >>> (x * y - y * x).identity_test().word
    ('x', 'y')
    >>> ((x + y) ** 100).equals((x + y) * (y + x) ** 99).zero
    True
    """

    _graph: Graph

    def __init__(self, layers: Sequence[Mapping[Any, MatrixLike] | Array], *, field: FieldLike | None = None) -> None:
        """The product of matrices of linear forms, the first with one row and the last with one column.

        A layer is a mapping from variables to coefficient matrices, or a matrix of linear forms in SymPy symbols.
        """
        matrices, widths = [], [1]
        given = as_list(layers, "layers", "a list of layers")
        if field is None:
            carried = (_layer(layer, f"layer {k}", None)[0] for k, layer in enumerate(given, 1))
            field = next((own for own in carried if exact_field(own) != QI), as_field("Q(i)"))
        for k, layer in enumerate(given, 1):
            _, (rows, cols), forms = _layer(layer, f"layer {k}", field)
            if rows != widths[-1]:
                raise InputError(f"layer {k} has {rows} rows but must have {widths[-1]}")
            matrices.append(forms)
            widths.append(cols)
        if widths[-1] != 1:
            raise InputError(f"the last layer has {widths[-1]} columns but must have 1")
        self._set(_graph=branching.chain(exact_field(as_field(field)), matrices, widths))

    @classmethod
    def _of(cls, graph: Graph) -> BranchingProgram:
        limits.enforce(len(graph.widths), limits.ARROWS, "the number of nodes of the program")
        program = cls.__new__(cls)
        program._set(_graph=graph)
        return program

    @classmethod
    def variable(cls, name: str | Expression, *, field: FieldLike | None = None) -> BranchingProgram:
        """The variable with this name."""
        return cls([{name: [[1]]}], field=field)

    @classmethod
    def constant(cls, value: ScalarLike, *, field: FieldLike | None = None) -> BranchingProgram:
        """The constant polynomial with this value."""
        K = exact_field(read_matrices([("the constant", [[value]])], field)[0])
        return cls._of(branching.constant(K, as_entry(value, K)))

    @classmethod
    def from_sympy(cls, expression: Any, *, field: FieldLike | None = None) -> BranchingProgram:
        """Read a SymPy expression: sums, products and powers of symbols made with `commutative=False`."""
        if not getattr(expression, "free_symbols", None):
            return cls.constant(expression, field=field)
        if expression.is_Symbol:
            if expression.is_commutative:
                raise InputError(
                    f"the symbol {expression} commutes, so SymPy may have reordered it; use commutative=False"
                )
            return cls.variable(expression, field=field)
        if expression.is_Add or expression.is_Mul:
            parts = (cls.from_sympy(part, field=field) for part in expression.args)
            return reduce(cls.__add__ if expression.is_Add else cls.__mul__, parts)
        if expression.is_Pow and expression.exp.is_Integer and expression.exp >= 0:
            return cls.from_sympy(expression.base, field=field) ** int(expression.exp)
        raise InputError(f"{brief(expression)} is not a polynomial")

    @property
    def field(self) -> Field:
        """The field of the coefficients."""
        return as_field(self._graph.field)

    def _operand(self, x: Any) -> BranchingProgram:
        program = x if isinstance(x, BranchingProgram) else self.from_sympy(x, field=self.field)
        if program.field != self.field:
            raise InputError(f"one program is over {self.field.name} and the other over {program.field.name}")
        return program

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, sorted."""
        return tuple(sorted({edge.variable for edges in self._graph.edges for edge in edges}))

    def __add__(self, other: Any) -> BranchingProgram:
        return self._of(branching.linear(branching.plus(self._graph, self._operand(other)._graph)))

    def __mul__(self, other: Any) -> BranchingProgram:
        return self._of(branching.times(self._graph, self._operand(other)._graph))

    __radd__ = __add__

    def __rmul__(self, other: Any) -> BranchingProgram:
        return self._operand(other) * self

    def __neg__(self) -> BranchingProgram:
        return self * -1

    def __sub__(self, other: Any) -> BranchingProgram:
        return self + -self._operand(other)

    def __rsub__(self, other: Any) -> BranchingProgram:
        return -self + other

    def __pow__(self, exponent: Any) -> BranchingProgram:
        count = as_count(exponent, "exponent")
        limits.enforce(count, limits.EXPONENT, "the exponent")
        return reduce(BranchingProgram.__mul__, [self] * count, self._operand(1))

    def coefficient(self, word: str | Sequence[str | Expression] | Expression) -> Scalar:
        """The coefficient of a word: a sequence of variables, a SymPy monomial, or text such as "x y" or "xy"."""
        return as_scalar(coefficient(self._graph, _letters(word, self.variables)).entry(0, 0), self.field)

    def evaluate(self, matrices: Mapping[Any, MatrixLike]) -> Matrix:
        """The value at square matrices of one size, given for each variable."""
        if not isinstance(matrices, Mapping):
            raise InputError(f"expected a mapping from variables to matrices, got {brief(matrices)}")
        given = {str(x): as_matrix(m, f"the matrix for {x}", self.field) for x, m in matrices.items()}
        n = next((m.rows for m in given.values()), 1)
        for x in (*self.variables, *given):
            if x not in given or (given[x].rows, given[x].cols) != (n, n):
                raise InputError(f"variable {x!r} needs a {n} x {n} matrix")
        # Row k of `state` is the matrix at the k-th place of the layer, flattened.
        state = self._graph.field.identity(n).reshaped(1, n * n)
        total = self._graph.constant @ state
        for layer in self._graph.layers():
            terms = [
                m.T @ (state.reshaped(m.rows * n, n) @ given[x]).reshaped(m.rows, n * n)
                for x, m in layer.matrices.items()
            ]
            state = sum(terms[1:], terms[0])
            total += layer.output.T @ state
        return Matrix._of(total.reshaped(n, n), self.field)

    @stoppable
    def identity_test(self, *, time_limit: float | None = None) -> IdentityTest:
        """Whether the polynomial is zero, by the exact and deterministic test of Raz and Shpilka."""
        return identity_test(self._graph, self.variables)

    @stoppable
    def equals(self, other: BranchingProgram | ScalarLike, *, time_limit: float | None = None) -> IdentityTest:
        """Whether the two polynomials are equal: the identity test of `self - other`."""
        return (self - other).identity_test(time_limit=time_limit)

    def __eq__(self, other: object) -> bool:
        """Equality as polynomials."""
        try:
            difference = self - other
        except InputError:
            return NotImplemented
        return difference.identity_test().zero

    def _describe(self) -> Description:
        names = typeset.listed([typeset.name(x) for x in self.variables]) or "no variables"
        return f"Branching program of size {sum(self._graph.widths)} in {names}", []


def _layer(layer: Any, place: str, field: Any) -> tuple[Field, tuple[int, int], dict[str, Mat]]:
    """The field, the shape, and the matrix of each variable."""
    if isinstance(layer, Mapping):
        field, matrices = read_matrices([(f"{place}, variable {x}", m) for x, m in layer.items()], field)
        shapes = set(map(size, matrices))
        if len(shapes) != 1:
            raise InputError(f"{place} needs matrices of one shape, and has {', '.join(sorted(shapes)) or 'none'}")
        return field, (matrices[0].rows, matrices[0].cols), dict(zip(map(str, layer), matrices))
    field, shape, forms = read_forms(layer, place, field)
    if None in forms:
        raise InputError(f"{place} has a constant term; build constants with + and *")
    return field, shape, {str(x): m for x, m in forms.items()}


def _letters(word: Any, variables: Sequence[str]) -> list[str]:
    if isinstance(word, str):
        parts = [word] if word in variables else word.replace("*", " ").split()
        if set(parts) <= set(variables):
            return parts
        if all(len(x) == 1 for x in variables) and "".join(parts).isalpha():
            return list("".join(parts))
        raise InputError(f"cannot split {brief(word)} into the variables {brief(variables)}; give a list of names")
    if hasattr(word, "as_ordered_factors"):
        powers = [factor.as_base_exp() for factor in word.as_ordered_factors() if factor != 1]
        if not all(x.is_Symbol and not x.is_commutative and n.is_Integer and 0 < n <= limits.ARROWS for x, n in powers):
            raise InputError(f"{brief(word)} is not a product of noncommutative symbols")
        return [str(x) for x, n in powers for _ in range(n)]
    return [str(x) for x in as_list(word, "word", "a sequence of variables")]


@reads_representations
def trace_program(V: Representation, degree: int | None = None) -> BranchingProgram:
    """The polynomial in which each closed path of V, read in the order of travel, has its trace as coefficient.

    This is the program of Iwamasa, Oki and Soma. Its variables are the names of a basis among each set of parallel
    arrows. It holds the paths of length at most `degree`, by default (dim V)^2.

    >>> trace_program(Representation(Quiver.loops(2), [[[0, 1], [0, 0]], [[0, 0], [3, 0]]])).coefficient(["a0", "a1"])
    3
    """
    module = module_of(V)
    count = module.size**2 if degree is None else as_count(degree, "degree")
    return BranchingProgram._of(TraceProgram(module, [a.name for a in V.quiver.arrows]).unrolled(count))
