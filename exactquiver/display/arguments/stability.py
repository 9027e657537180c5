"""The arguments for stability and homomorphisms."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..case import Case

_STABLE = (
    r"A semistable representation is \emph{stable} if it is not $0$ and, over $\Kbar$, has no subrepresentation of "
    r"weight $0$ but $0$ and itself. It is \emph{polystable} if over $\Kbar$ it is a direct sum of stable ones."
)
_SOCLE = (
    _STABLE + r" The \emph{socle} of a semistable representation is the sum of its stable subrepresentations of "
    r"weight $0$. Each member of the \emph{socle filtration} is, modulo the one before, the socle of the quotient."
)
_HOM_BOUND = (
    r"Homomorphisms are the solutions of a linear system, whose rank can only drop over a residue field; so a "
    r"computation over a finite field bounds $\dim \operatorname{Hom}$ from above."
)


def _polystable(case: Case) -> str:
    if not any(case.problem["dimensions"]):
        return r"The zero representation is the empty direct sum."
    if case.proof["rule"] == "sum":
        reason = r"it is a direct sum of at least two nonzero representations of weight $0$"
    else:
        reason = r"it has an endomorphism with two distinct eigenvalues, whose eigenspaces have weight $0$"
    return rf"The argument below shows that $V$ is polystable. It is not stable, since {reason}."


def _socle(case: Case) -> str:
    if case.proof.get("rule") == "nilpotent":
        return r"The weight is $0$, so the stable representations are the simple ones."
    if not case.proof["attached"]:
        return r"$V$ is polystable as shown below, and so it is its own socle."
    return (
        r"Each layer has weight $0$, and is polystable as shown below. For two consecutive layers $L$ and $U$, with "
        r"the subquotient $E$ that they form, the certificate lists as many independent homomorphisms $U' \to L$ as "
        r"there are homomorphisms $U' \to E$, for representations $U'$ whose copies add up to $U$. "
        + _HOM_BOUND
        + r" Hence every homomorphism $U \to E$ lands in $L$. A stable subrepresentation of $V/W_j$ outside the next "
        r"layer would give one that does not, for the highest layer that it reaches. So each layer is the whole socle."
    )


def _radical(case: Case) -> str:
    return (
        r"Annihilators reverse the lattice of subrepresentations of weight $0$, and so turn the socle filtration of "
        r"the dual, for the weight $-\sigma$, into the radical filtration of $V$. The certificate gives that socle "
        r"filtration, and $V$ stands for the dual from here on. " + _socle(case)
    )


DEFINITIONS = {
    "radical": (
        _STABLE + r" The \emph{radical} of a semistable representation is its least subrepresentation of weight $0$ "
        r"with a polystable quotient. The \emph{radical filtration} consists of $V$, its radical, the radical of that, "
        r"and so on."
    ),
    "stable": _STABLE,
    "polystable": _STABLE,
    "not-polystable": _STABLE,
    "socle": _SOCLE,
    "s-equivalence": (
        _STABLE + r" Two semistable representations are \emph{S-equivalent} if over $\Kbar$ they have the same stable "
        r"factors, with multiplicities."
    ),
}
ARGUMENTS = {
    "stable": (
        r"The argument below shows that $V$ is semistable, and that over $\Kbar$ it has no subrepresentation of weight "
        r"$0$ but $0$ and $V$."
    ),
    "polystable": _polystable,
    "not-polystable": (
        r"$V$ is semistable as shown below, and $W_1 \subsetneq W_2$ have weight $0$. The certificate lists $k$ "
        r"independent homomorphisms $W_2/W_1 \to W_1$, and $\dim \operatorname{Hom}(W_2/W_1, W_2) \le k$. "
        + _HOM_BOUND
        + r" So every homomorphism $W_2/W_1 \to W_2$ lands in $W_1$, and none is a section. In a polystable "
        r"representation, every subrepresentation of weight $0$ is a direct summand."
    ),
    "socle": _socle,
    "radical": _radical,
    "s-equivalence": (
        r"The certificate gives for each of the two a filtration whose factors have weight $0$ and are polystable, as "
        r"shown below. The direct sum of these factors is the direct sum of the stable factors. So the two are "
        r"S-equivalent exactly if the two direct sums are isomorphic, and these are compared below."
    ),
    "hom": lambda case: (
        r"The given maps commute with the arrows, and are independent over a finite field, hence over $\K$. "
        + _HOM_BOUND
        + r" That bound is the number of the given maps."
        + case.claim.get("ext", True)
        * (
            r" Finally, over the path algebra $\dim \operatorname{Hom} - \dim \operatorname{Ext}^1$ is the Euler form "
            r"of the two dimension vectors."
        )
    ),
    "isomorphism": (
        r"By the theorem of Noether and Deuring, representations that are isomorphic over $\Kbar$ are so over $\K$."
    ),
}


def _dimensions(case: Case) -> str:
    """Two rules have this name: a comparison, and a proof of stability."""
    texts = []
    comparison = case.proof if case.claim["kind"] == "isomorphism" else case.proof.get("comparison")
    uses = case.uses("dimensions")
    if any(part is not comparison for part in uses):
        texts.append(
            r"\emph{Few dimension vectors.} A semistable representation is stable if no dimension vector strictly "
            r"between $0$ and its own has weight $0$, which is a finite count. A subquotient of weight $0$ of a "
            r"semistable representation is itself semistable."
        )
    if any(part is comparison for part in uses):
        texts.append(r"\emph{Comparison.} The two dimension vectors differ.")
    return "\n\n".join(texts)


_PLANS = {  # by a key that only this kind of plan has
    "flow": (
        r"The weight is the net outflow of a flow along invertible arrows. This proves semistability, and each of "
        r"these arrows is bijective on a subrepresentation of weight $0$. "
    ),
    "point": (
        r"A point of the blow-up is invertible over a finite field. This proves semistability, and the point is "
        r"bijective on the copies of a subrepresentation of weight $0$. "
    ),
    "ports": (
        r"The certificate describes a run of doubling over a finite field: a chain of cokernels of injective maps that "
        r"are made of path maps, of which the last is bijective. This proves semistability, and the last map is "
        r"bijective on the copies of a subrepresentation of weight $0$. "
    ),
}


_EXACT_EIGENSPACES = (
    r"It is killed by a polynomial whose roots stay simple over the finite field, so its eigenspaces reduce to those "
    r"of its reduction."
)
_RESIDUES = (
    r"Its reduction is diagonalizable. The generalized eigenspaces of $\varphi$ whose eigenvalues have one residue add "
    r"up to a summand, which reduces to an eigenspace."
)


def _norton(parts: list[Any], eigenspaces: str) -> str:
    """The test itself, for the proofs without an endomorphism and for those with one."""
    split = [part.get("endomorphism") is not None for part in parts]
    text = (
        r"A submodule is $0$ or everything if, for some element $\theta$ of the algebra of these maps, the kernel of "
        r"$\theta$ is a line that generates the module, and the same holds for the transposes. For a proper submodule "
        r"misses the line, so $\theta$ is singular on the quotient; then its annihilator holds the dual line, and the "
        r"submodule is $0$."
    )
    if not all(split):
        text += r" The certificate gives such a $\theta$, which proves stability."
    if any(split):
        start = "For what is only polystable, it gives" if not all(split) else "The certificate gives"
        text += (
            rf" {start} an endomorphism $\varphi$. {eigenspaces} It also gives such a $\theta$ for each eigenspace. So "
            r"the representation is a direct sum of stable ones."
        )
    return text


def _with_plans(rule: str, eigenspaces: str, case: Case) -> str:
    plans = [plan for part in case.uses(rule) for plan in part["plans"]]
    used = "".join(text for key, text in _PLANS.items() if any(key in plan for plan in plans))
    further = r" and for further maps made of the inverses" if plans else ""
    return (
        rf"\emph{{Norton's test.}} {used}Over the finite field, the reduction of a subrepresentation of weight $0$ is "
        rf"a submodule for the arrows{further}. {_norton(case.uses(rule), eigenspaces)}"
    )


def _with_points(case: Case) -> str:
    return (
        r"\emph{Norton's test.} The weight is a positive combination of weights that each have an invertible point $A$ "
        r"of the blow-up over a finite field. This proves semistability. Each $A$ is bijective on the copies of a "
        r"subrepresentation of weight $0$, whose reduction is therefore a submodule for the arrows and for the blocks "
        r"of $A^{-1}$. " + _norton(case.uses("norton"), _EXACT_EIGENSPACES)
    )


def _characters(case: Case) -> str:
    inverses = " and in the inverse maps of a proof of semistability" * bool(case.uses("characters")[0]["plans"])
    return (
        rf"\emph{{Characters.}} An isomorphism keeps the trace of each polynomial in the arrows{inverses}. Any two "
        r"different blocks of one dimension vector have different traces over a finite field, for one of the "
        r"polynomials that the certificate lists. So they are not isomorphic."
    )


RULES = {
    "dimensions": _dimensions,
    "sum": (
        r"\emph{Direct sum.} In the basis that the certificate gives, the matrices are block diagonal, and each of the "
        r"different blocks has weight $0$ and is polystable."
    ),
    "connected": (
        r"\emph{A connected residual graph.} All spaces have a dimension of at most $1$, and the weight is the net "
        r"outflow of a flow along nonzero arrows. A subrepresentation is a set of vertices that no such arrow leaves, "
        r"so its weight is minus the flow that enters it. If that is $0$, the set is closed under the reverses of the "
        r"arrows with flow too. With these the quiver is strongly connected, so the set is empty or everything."
    ),
    "meataxe": partial(_with_plans, "meataxe", _RESIDUES),
    "eigenspaces": partial(_with_plans, "eigenspaces", _EXACT_EIGENSPACES),
    "norton": _with_points,
    "characters": _characters,
    "interior": (
        r"\emph{Surrounding weights.} The weight is a positive combination of weights for which the representation is "
        r"semistable, and which span all weights that vanish on it. A subrepresentation of weight $0$ has weight $0$ "
        r"for each, so its dimension vector is a multiple of the whole one. As the dimensions are coprime, it is "
        r"trivial."
    ),
    "nilpotent": (
        r"\emph{Kernels of paths.} Each arrow maps each member of the flag into the one before, so each layer is a sum "
        r"of simple representations at vertices. The maps that the arrows induce from a layer to the one before have "
        r"no common kernel. So each layer is all that the arrows kill modulo the earlier ones, which is the socle."
    ),
    "map": r"\emph{An isomorphism.} The certificate gives invertible matrices that commute with the arrows.",
    "no-maps": r"\emph{No homomorphisms.} " + _HOM_BOUND + r" Between the two that are compared, the bound is $0$.",
    "probe": (
        r"\emph{A count of homomorphisms.} The certificate gives a representation $X$ and $k$ independent "
        r"homomorphisms from $X$ to one of the two that are compared. "
        + _HOM_BOUND
        + r" From $X$ to the other one, the bound is less than $k$. So the two are not isomorphic."
    ),
    "shrunk": (
        r"\emph{A shrunk subspace.} The certificate gives a basis of the homomorphisms between the two that are "
        r"compared. " + _HOM_BOUND + r" At one vertex, all of them together map a given subspace into one of smaller "
        r"dimension. So no homomorphism is injective."
    ),
    "traces": (
        r"\emph{Trace forms.} The certificate gives bases of the homomorphisms in both directions between the two that "
        r"are compared. "
        + _HOM_BOUND
        + r" The pairing $\operatorname{tr}(gf)$ between them has a smaller rank than the "
        r"trace form on the endomorphisms of one of the two. An isomorphism would turn the one into the other."
    ),
}
