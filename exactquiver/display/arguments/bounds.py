"""Why each rule bounds the weights of all subrepresentations."""

from __future__ import annotations

from typing import Any

from ...checker.rules.bounds import RULES as BOUNDS
from ...io.certificates import decoded_field
from ...linalg.fields import QI
from ..case import Case
from ..printing import finite_field, in_words, number


def introduction(case: Case) -> str:
    """What all rules share."""
    used = [part for part in case.objects if part.get("rule") in BOUNDS]
    if not used:
        return ""
    if len(used) == 1 and case.claim["kind"] in ("semistable", "maximizers", "nc-rank"):
        start = r"Multiply $\sigma$ by a positive number so that its entries are coprime integers"
    else:
        start = (
            r"The bounds on weights come from the following arguments. In each, $V$ and $\sigma$ stand for the "
            r"representation and the weight to which the certificate applies it, the latter scaled to coprime integers"
        )
    signs = any(part["rule"] in ("signs", "blow-up", "scaling", "paths") for part in used)
    sides = r" Call the vertices of positive weight \emph{sources} and those of negative weight \emph{sinks}."
    return start + r"; a bound on $\sigma(\W)$ may then be rounded down." + sides * signs


def _characteristic_and_degree(field: Any) -> tuple[str, int]:
    """Of a working field, in either of its two forms."""
    if isinstance(field, str):
        return field.split()[0], 1
    return field["characteristic"], len(field["polynomial"].split()) - 1


def reduction(case: Case) -> str:
    """Why a proof may compute in a finite field."""
    given = [part["field"] for part in case.objects if "field" in part]
    orders = map(_characteristic_and_degree, given)
    fields = [f"${finite_field(p, degree)}$" for p, degree in dict.fromkeys(orders)]
    if not fields:
        return ""
    K, names = decoded_field(case.problem), in_words(fields)
    if K.characteristic:
        return (
            rf"Ranks are computed over {names}, with $\K$ embedded as the certificate says. "
            r"They are the same over $\Kbar$."
        )
    ring = r"\mathbb{Z}[i]" if K == QI else r"\mathbb{Z}[\alpha]" if K.modulus else r"\mathbb{Z}"
    if case.claim["kind"] in ("hom", "ext", "isomorphism", "decomposition", "kronecker-form"):
        return (
            rf"\emph{{Reduction.}} Ranks are computed over {names}, along a homomorphism from ${ring}$ under which no "
            r"denominator vanishes. A minor that is not $0$ there is not $0$ in $\K$, so a rank can only drop."
        )
    return (
        rf"\emph{{Reduction.}} Ranks are computed over {names}, along a homomorphism from ${ring}$ under which no "
        r"denominator vanishes. By Chevalley's theorem it extends to a valuation ring $R$ of $\mathbb{C}$. A subspace "
        r"of $\mathbb{C}^n$ meets $R^n$ in a direct summand of the same rank. So each subrepresentation over "
        r"$\mathbb{C}$ reduces to one of the same dimension vector over the residue field of $R$, and a bound that "
        r"holds there holds over $\mathbb{C}$."
    )


def _blow_up(case: Case) -> str:
    parts = case.uses("blow-up")
    orders = sorted({part["point"]["d"] for part in parts})
    order = f"For $d = {number(orders[0])}$" if len(orders) == 1 else r"For an integer $d \ge 1$"
    text = (
        rf"\emph{{Blow-up.}} {order}, the certificate gives a linear map $A$ from the sum of $d\sigma(s)$ copies of "
        r"each source space $V(s)$ to the sum of $-d\sigma(t)$ copies of each sink space $V(t)$. Each of its blocks is "
        r"a linear combination of the maps of paths. So $A$ sends the corresponding sum $\W^+$ of copies of the "
        r"$\W(s)$ into the sum $\W^-$ of copies of the $\W(t)$, and "
        r"\[d\sigma(\W) = \dim \W^+ - \dim \W^- \le \dim \ker A.\]"
    )
    if any(part["extremes"] for part in parts):
        text += (
            r" In the case of equality, $\ker A \subseteq \W^+$ and $A\W^+ = \W^-$. If $G$ inverts $A$ on its image, "
            r"then $G\W^- \subseteq \W^+$. So $\W$ contains the smallest family of subspaces that holds the components "
            r"of $\ker A$ and is preserved by the arrows and by the blocks of $G$. This bounds $\dim \W$ from below. "
            r"The same argument for the transposes and the annihilator of $\W$ bounds it from above."
        )
    return text


RULES = {
    "signs": (
        r"\emph{Signs.} The weight $\sigma(\W)$ is at most the sum of $\sigma(s) \dim V(s)$ over the sources, with "
        r"equality only if $\W$ is everything at the sources and $0$ at the sinks."
    ),
    "blow-up": _blow_up,
    "scaling": (
        r"\emph{Scaling.} The certificate gives a square matrix $h_s$ for each source, one $g_t$ for each sink, and "
        r"some paths $P$ from sources to sinks, with rational numbers $c_P$. Put $K_P = c_P g_t V(P) h_s$, and let "
        r"$A = \sum K_P^* K_P$ and $B = \sum K_P K_P^*$. These act on the sums of the source spaces and of the sink "
        r"spaces, of dimensions $n_+$ and $n_-$, on which $|\sigma|$ acts as diagonal matrices $\Sigma_+$ and "
        r"$\Sigma_-$. Let $\Pi_+$ be the orthogonal projection onto the sum of the preimages $h_s^{-1}\W(s)$, and "
        r"$\Pi_-$ that onto the sum of the spaces $(g_t \W(t))^\perp$. Then $\Pi_- K_P \Pi_+ = 0$, so that "
        r"$\operatorname{tr} \Pi_+ A + \operatorname{tr} \Pi_- B \le \operatorname{tr} A$. Counting dimensions gives "
        r"$\sigma(\W) \le \operatorname{tr} \Pi_+ \Sigma_+ + \operatorname{tr} \Pi_- \Sigma_- - \operatorname{tr} "
        r"\Sigma_-$. By the Cauchy--Schwarz inequality for the Frobenius norm, "
        r"\[\sigma(\W) \le \operatorname{tr} A - \operatorname{tr} \Sigma_- + \sqrt{n_+}\, \|A - \Sigma_+\| "
        r"+ \sqrt{n_-}\, \|B - \Sigma_-\|.\]"
    ),
    "flag": (
        r"\emph{Factors.} The certificate gives a flag of subrepresentations of $V$. Then $\W$ induces a "
        r"subrepresentation of each factor, and their dimension vectors add up to that of $\W$. So bounds for the "
        r"factors add up to a bound for $V$, which $\W$ attains only by attaining each."
    ),
    "combination": (
        r"\emph{Combination.} The certificate writes $\sigma = \sum c_j \sigma_j$ with all $c_j > 0$. Bounds $b_j$ on "
        r"the $\sigma_j(\W)$ give the bound $\sum c_j b_j$ on $\sigma(\W)$, which $\W$ attains only by attaining each."
    ),
    "perturbation": (
        r"\emph{Perturbation.} Let $M = \dim V + 1$. The certificate bounds $M\sigma(\W) - \dim \W$ by $b_-$ and "
        r"$M\sigma(\W) + \dim \W$ by $b_+$. Then $\sigma(\W) \le k = \lfloor b_+/M \rfloor$, and equality implies "
        r"$Mk - b_- \le \dim \W \le b_+ - Mk$."
    ),
    "paths": (
        r"\emph{Paths.} The certificate replaces the arrows by linear combinations of the maps of paths from sources "
        r"to sinks. Each $\W$ is preserved by these too, so a bound for the new representation holds for $V$."
    ),
    "dual": (
        r"\emph{Duality.} The annihilator $\W^\perp$ is a subrepresentation of the dual of $V$, and "
        r"$\sigma(\W) = \sigma(V) - \sigma(\W^\perp)$. So a bound for the dual and the weight $-\sigma$ gives one for "
        r"$V$."
    ),
    "support": (
        r"\emph{Support.} Zero spaces and zero maps put no condition on a subrepresentation, so they are left out."
    ),
}
