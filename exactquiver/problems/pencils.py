"""The Kronecker canonical form of a matrix pencil."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .. import proofs, typeset
from ..algorithms.arithmetic.polynomials import Row, with_norm
from ..algorithms.modules.parts import field_of_bases
from ..algorithms.modules.pencils.blocks import Block, kronecker_blocks
from ..algorithms.unlucky_primes import persistently
from ..entries.aliases import FieldLike, MatrixLike
from ..entries.fields import entry_text, over
from ..entries.matrix import Matrix
from ..entries.scalars import as_scalar
from ..errors import InputError
from ..frozen import FrozenMap
from ..quivers.maps import Morphism
from ..quivers.module import Exact
from ..quivers.representation import Representation, module_of
from ..quivers.shapes import as_kronecker
from ..stopping import stoppable
from .result import Description, Proved, Result, encoded_problem, searching

if TYPE_CHECKING:
    from ..entries.scalars import Scalar


class Polynomial(str):
    """A monic polynomial in t, as text such as "t^2 - 2".

    Attributes:
        coefficients: Its coefficients, beginning with the constant.
    """

    coefficients: tuple[Scalar, ...]

    @property
    def degree(self) -> int:
        """Its degree."""
        return len(self.coefficients) - 1


def _polynomial(K: Any, f: Row) -> Polynomial:
    text = ""
    for k, entry in reversed(list(enumerate(f.entries()))):
        if any(entry[:-1]):
            value, power = entry_text(entry, K), "" if k == 0 else "t" if k == 1 else f"t^{k}"
            value = f"({value})" if any(sign in value[1:] for sign in "+-") else value
            sign, size = (" - ", value[1:]) if value[0] == "-" else (" + ", value)
            text += sign + (size if not power else power if size == "1" else f"{size}*{power}")
    polynomial = Polynomial(text[3:])
    polynomial.coefficients = tuple(as_scalar(entry, K) for entry in f.entries())
    return polynomial


class KroneckerForm(Result):
    """The invariants of a pencil A - tB, and the matrices that make `left @ (A - tB) @ right` block diagonal.

    Each list of indices or exponents is in increasing order.

    Attributes:
        representation: The pencil, as a representation of the Kronecker quiver.
        right_indices: The number n for each block of size n x (n + 1).
        left_indices: The number n for each block of size (n + 1) x n.
        finite: For each irreducible polynomial, the exponents of the elementary divisors that are powers of it.
        infinite: The exponents of the elementary divisors at infinity.
    """

    _plots = {"blocks": "block_plot.pencil"}
    representation: Representation
    right_indices: tuple[int, ...]
    left_indices: tuple[int, ...]
    finite: Mapping[Polynomial, tuple[int, ...]]
    infinite: tuple[int, ...]
    _basis: Morphism
    _shapes: tuple[tuple[int, int], ...]  # of the blocks, as dimension vectors

    @property
    def rank(self) -> int:
        """The rank of A - tB for an indeterminate t."""
        return module_of(self.representation).dims[0] - len(self.right_indices)

    @cached_property
    def left(self) -> Matrix:
        """The invertible matrix that acts on the rows."""
        P = self._basis[1]
        return self.representation._matrix(P.solve(P.field.identity(P.rows)))

    @property
    def right(self) -> Matrix:
        """The invertible matrix that acts on the columns."""
        return self.representation._matrix(self._basis[0])

    @cached_property
    def canonical(self) -> tuple[Matrix, ...]:
        """The normal form: `left @ A @ right` and `left @ B @ right`."""
        return tuple(self.left @ m @ self.right for m in self.representation.maps.values())

    def _describe(self) -> Description:
        cols, rows = module_of(self.representation).dims
        lists = [
            ("right minimal indices", self.right_indices),
            ("left minimal indices", self.left_indices),
            *((f"block sizes at {typeset.shortened(f)}", sizes) for f, sizes in self.finite.items()),
            ("block sizes at infinity", self.infinite),
        ]
        items: list[tuple[str, object]] = [(name, typeset.listed(list(map(str, x)))) for name, x in lists if x]
        field = over(module_of(self.representation).field)
        return f"Kronecker form of a {rows} x {cols} pencil of rank {self.rank}{field}", items

    def _summary(self) -> dict[str, Any]:
        return self._attributes("rank right_indices left_indices finite infinite left right")


def _pencil(A: Any, B: Any, field: Any) -> Representation:
    if isinstance(A, Representation) != (B is None):
        raise InputError("a pencil is given as two matrices A and B, or as one Kronecker representation")
    V = as_kronecker(A if B is None else [A, B], field)
    if len(module_of(V).maps) != 2:
        raise InputError(f"a pencil has two matrices, not {len(module_of(V).maps)}")
    return V


def _basis(V: Exact, blocks: list[Block]) -> Morphism:
    sources, targets = [block.source for block in blocks], [block.target for block in blocks]
    return [V.field.stack(rows, n).T for rows, n in zip((sources, targets), V.dims)]


@stoppable
def kronecker_form(
    A: MatrixLike | Representation,
    B: MatrixLike | None = None,
    *,
    field: FieldLike | None = None,
    seed: int = 0,
    time_limit: float | None = None,
) -> KroneckerForm:
    """The minimal indices and elementary divisors of A - tB. A representation with two arrows will do for both.

    >>> result = kronecker_form([[2, 1, 0], [0, 2, 0]], [[1, 0, 0], [0, 1, 0]])
    >>> result.right_indices, result.finite
    ((0,), {'t - 2': (2,)})
    """
    V = _pencil(A, B, field)
    module, K = module_of(V), module_of(V).field
    with searching(V, "auto", seed, time_limit) as search:
        blocks = persistently(search, lambda own: kronecker_blocks(module, own))
        basis = _basis(module, blocks)
        sizes = {kind: [b.size for b in blocks if b.kind == kind] for kind in ("right", "left", "infinite")}
        finite: dict[Row, list[int]] = {}
        for block in (block for block in blocks if block.kind == "finite"):
            finite.setdefault(block.polynomial, []).append(block.size)
        claim = {
            "kind": "kronecker-form",
            **sizes,
            "finite": [[proofs.matrix(f.T), own] for f, own in finite.items()],
            "basis": proofs.matrices(basis),
        }
        proof = {
            "field": proofs.field(persistently(search, lambda own: field_of_bases(K, basis, own))),
            "irreducible": [with_norm(K, f).json() if f.cols > 2 else None for f in finite],
        }
        return KroneckerForm(
            Proved(encoded_problem(V), claim, proof),
            representation=V,
            right_indices=tuple(sizes["right"]),
            left_indices=tuple(sizes["left"]),
            finite=FrozenMap((_polynomial(K, f), tuple(own)) for f, own in finite.items()),
            infinite=tuple(sizes["infinite"]),
            _basis=basis,
            _shapes=tuple((block.source.rows, block.target.rows) for block in blocks),
        )
