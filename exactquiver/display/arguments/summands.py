"""The arguments for decompositions, Jordan-Hoelder filtrations and the Kronecker form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..case import Case
from .stability import DEFINITIONS as STABILITY

_BOUND = (
    r" Homomorphisms are the solutions of a linear system, so a computation over a finite field bounds the dimension "
    r"of $\operatorname{End}(U)$ from above."
)
_LOCAL = {  # by a key of the proof
    "linked": (
        r" The block $U$ has dimension at most $1$ at each vertex, and its nonzero arrows connect these vertices. So "
        r"its endomorphisms are scalars."
    ),
    "graded": (
        r" The certificate gives a flag at each vertex of $U$, whose members arise from $0$ and the whole spaces by "
        r"sums, intersections, and images and preimages under the arrows, with a scalar subtracted from each loop. So "
        r"every endomorphism preserves the flags, and is nilpotent if it vanishes on their layers. The arrows induce "
        r"bijections between layers, which commute with it. Thus $U$ is indecomposable over $\Kbar$ if the "
        r"representation $U'$ on the layers is."
    ),
    "quaternions": (
        _BOUND + r" Three given endomorphisms of $U$ generate a quaternion algebra $(a, b)$ over a number field $Z$, "
        r"which attains the bound. The Hilbert symbol of $a$ and $b$ is $-1$ at a given place of $Z$. So "
        r"$\operatorname{End}(U)$ is a division algebra, and over $\Kbar$ the block falls into $2\,[Z : \K]$ "
        r"indecomposable summands of one dimension vector."
    ),
}


def _by_endomorphisms(proof: Any) -> str:
    if proof.keys() == {"bound"}:
        return _BOUND + r" The bound is $1$, so $U$ is indecomposable over $\Kbar$."
    phi = r"an endomorphism $\varphi$ whose eigenvalues are the roots of one irreducible polynomial $f$"
    radical = r"endomorphisms that lower a flag" + r" which $\varphi$ preserves" * ("endomorphism" in proof)
    given = ", and ".join(text for key, text in (("endomorphism", phi), ("radical", radical)) if key in proof)
    text = _BOUND + rf" The certificate gives {given}. The algebra so generated attains the bound."
    if "endomorphism" not in proof:
        return text + r" So $\operatorname{End}(U)$ is $\K$ plus a nilpotent ideal, and $U$ is indecomposable."
    return text + (
        r" So $\operatorname{End}(U)$ is $\K[\varphi]$" + " plus a nilpotent ideal" * ("radical" in proof) + r". It is "
        r"therefore local, and over $\Kbar$ its primitive idempotents are the projections to the $\deg f$ generalized "
        r"eigenspaces of $\varphi$. These are the indecomposable summands of $U$ over $\Kbar$, and being conjugate "
        r"they have equal dimension vectors."
    )


def _argument(proof: Any) -> str:
    text = next((text for key, text in _LOCAL.items() if key in proof), None) or _by_endomorphisms(proof)
    if "graded" not in proof:
        return text
    thin = r" Its layers are lines, which the bijections connect."
    return text + (thin if "linked" in proof["graded"] else r" Now take $U'$ for $U$." + _argument(proof["graded"]))


def _local(proofs: Sequence[Any], complete: Sequence[bool]) -> str:
    """The arguments for the blocks that have a local proof."""
    cases = list(dict.fromkeys(map(_argument, proofs)))
    if len(cases) > 1:
        text = " For each block $U$, one of the following holds." + "".join(
            f" ({k}){x}" for k, x in enumerate(cases, 1)
        )
    else:
        text = "".join(" Let $U$ be a block." + x for x in cases)
    if not all(complete):
        text += (
            r" For a block that the proposition excepts, $f(\varphi) = 0$ and this is shown of the endomorphisms that "
            r"commute with $\varphi$. That still makes the eigenspaces indecomposable."
        )
    return text


def _decomposition(case: Case) -> str:
    return (
        r"The certificate gives bases in which the matrices are block diagonal, with equal blocks for the copies of a "
        r"summand."
        + _local(case.proof["blocks"], case.claim["complete"])
        + r" Any two different blocks differ in their dimension vectors or in the trace of a loop"
        + (r", or are compared as below." if case.proof["distinct"] else ".")
        + r" By the theorem of Krull and Schmidt, the indecomposable summands are unique up to isomorphism."
    )


def _stable_blocks(case: Case) -> str:
    local = [block["summands"] for block in case.proof["blocks"] if "summands" in block]
    if not local:
        return r" Each diagonal block is stable, as shown below."
    return (
        r" Each diagonal block is polystable, as shown below, and some are shown to be stable. Consider the others."
        + _local(local, case.claim["complete"])
        + r" The indecomposable summands of a polystable representation over $\Kbar$ are stable. A subrepresentation "
        r"of weight $0$ over $\K$ has a retraction over $\Kbar$, hence over $\K$, so it is trivial in an "
        r"indecomposable block."
    )


def _jordan_holder(case: Case) -> str:
    start = r"The certificate gives bases in which the matrices are block upper triangular, with blocks of weight $0$."
    return start + _stable_blocks(case) + r" An extension of semistable representations is semistable."


def _fine_dm(case: Case) -> str:
    return (
        r"The certificate gives bases in which the matrices are block upper triangular. Give a diagonal block with $m$ "
        r"rows and $n$ columns the weight $(m, -n)$."
        + _stable_blocks(case)
        + r" The ratio $n/m$ does not increase along the diagonal. A run of blocks of one ratio is an extension of "
        r"semistable representations of one slope, so the runs are the factors of the Harder--Narasimhan filtration."
    )


DEFINITIONS = {
    "decomposition": (
        r"A representation is \emph{indecomposable} if it is not $0$ and not a direct sum of two nonzero ones."
    ),
    "jordan-holder": STABILITY["stable"],
    "fine-dm": (
        r"The \emph{coarse Dulmage--Mendelsohn decomposition} of a space of matrices is its Harder--Narasimhan "
        r"filtration as a representation of a Kronecker quiver, for the slope $n/(m + n)$ of an $m \times n$ block. "
        + STABILITY["stable"]
    ),
    "kronecker-form": (
        r"By Kronecker's theorem, a pencil $A - tB$ is equivalent to a direct sum of blocks, unique up to order: of "
        r"size $n \times (n + 1)$ for each \emph{right minimal index} $n$, of size $(n + 1) \times n$ for each "
        r"\emph{left} one, and square ones for the finite and the infinite \emph{elementary divisors}."
    ),
}
ARGUMENTS = {
    "decomposition": _decomposition,
    "jordan-holder": _jordan_holder,
    "fine-dm": _fine_dm,
    "kronecker-form": (
        r"The certificate gives matrices $P$ and $Q$, invertible over a finite field and hence over $\K$, with "
        r"$(A - tB)\,Q = P\,(A_0 - tB_0)$ for the direct sum $A_0 - tB_0$ of Kronecker's blocks with these invariants. "
        r"Each polynomial $f$ of a degree above $1$ divides a translate of a polynomial of degree $[\K : k] \deg f$ "
        r"that is irreducible over the prime field $k$. So $f$ is irreducible over $\K$."
    ),
}
