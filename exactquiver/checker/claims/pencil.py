"""The Kronecker canonical form of a pencil A - tB."""

from __future__ import annotations

from typing import Any

from ..arithmetic.base import Field, Matrix
from ..certificate import kind
from ..objects.blocks import require_bases
from ..objects.eigenvalues import coefficients_of, companion, require_irreducible
from ..objects.matrices import matrix
from ..objects.morphisms import morphism
from ..objects.representation import Problem, Representation
from ..rejection import require
from ..syntax import array, index, indices, record

Block = tuple[Matrix, Matrix]


def _right_block(K: Field, n: int) -> Block:
    """n x (n + 1): A forgets the last coordinate, and B the first."""
    return K.placed(n, n + 1, [(0, 0, K.identity(n))]), K.placed(n, n + 1, [(0, 1, K.identity(n))])


def _regular_block(f: Matrix, size: int) -> Matrix:
    """Companion matrices on the diagonal, and ones just below it: multiplication by x on K[x]/(f^size)."""
    K, r = f.field, f.rows - 1
    blocks = [(k * r, k * r, companion(f)) for k in range(size)]
    return K.placed(r * size, r * size, blocks + [(k * r, k * r - 1, K.identity(1)) for k in range(1, size)])


def _sizes(data: Any) -> list[int]:
    return [index(n, "the size of a block", start=1) for n in array(data, "the sizes of the blocks")]


def _show_monic(f: Matrix) -> str:
    """In the variable t, from the highest power down."""
    text = ""
    for k, c in reversed(list(enumerate(coefficients_of(f)))):
        value, power = f.field.show_entry(c), "" if k == 0 else "t" if k == 1 else f"t^{k}"
        value = f"({value})" if any(sign in value[1:] for sign in "+-") else value
        if c:
            sign, size = (" - ", value[1:]) if value[0] == "-" else (" + ", value)
            text += sign + (size if not power else power if size == "1" else f"{size}*{power}")
    return text[3:]


@kind("kronecker-form")
def kronecker_form(problem: Problem, claim: Any, proof: Any) -> str:
    """The blocks are indecomposable, so by the theorem of Krull and Schmidt their list is unique."""
    _, right, left, finite, infinite, basis = record(claim, "the claim", "kind right left finite infinite basis")
    field, irreducible = record(proof, "the proof", "field irreducible")
    V, K = problem.V, problem.field
    require(problem.count == 2 and problem.ends == [(0, 1)] * 2, "pencil", "the quiver is not that of a pencil")
    right, left, infinite = indices(right, "the right indices"), indices(left, "the left indices"), _sizes(infinite)
    pairs = (array(pair, "a polynomial with its sizes", 2) for pair in array(finite, "the finite part"))
    finite = [(matrix(K, f, "a polynomial", None, 1), _sizes(sizes)) for f, sizes in pairs]
    square = sum(right + left + infinite) + sum((f.rows - 1) * sum(sizes) for f, sizes in finite)
    require(V.dims == [square + len(right), square + len(left)], "pencil-size", "the blocks do not fill the pencil")
    for (f, _), inner in zip(finite, array(irreducible, "the proofs of irreducibility", len(finite))):
        require_irreducible(f, inner)

    blocks = [_right_block(K, n) for n in right]
    blocks += [(K.identity(n), _regular_block(K.matrix([[0], [1]], 1), n)) for n in infinite]
    blocks += [(m := _regular_block(f, n), K.identity(m.rows)) for f, sizes in finite for n in sizes]
    blocks += [(B.transpose(), A.transpose()) for A, B in (_right_block(K, n) for n in left)]
    canonical = Representation(K, V.dims, [(0, 1, K.diagonal([block[k] for block in blocks])) for k in (0, 1)])
    require_bases(V, morphism(canonical, V, basis), field)
    divisors = ", ".join(f"({_show_monic(f)})^{n}".removesuffix("^1") for f, sizes in finite for n in sizes)
    return (
        f"The {V.dims[1]} x {V.dims[0]} pencil A - tB over {K.name or 'Q(i)'} has the right minimal indices {right}, "
        f"the left minimal indices {left}, the finite elementary divisors [{divisors}] and infinite ones of the "
        f"degrees {infinite}. The given bases bring it to its Kronecker canonical form."
    )
