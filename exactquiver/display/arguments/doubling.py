"""The argument for a bound by doubling."""

from __future__ import annotations

from ..case import Case

_STATES = (
    r"\emph{Doubling.} Over the finite field, call a space $C$ with some linear maps $V(t) \to C$ a \emph{state} for "
    r"an integer weight $\lambda$ if, for every subrepresentation $\W$, the images of the $\W(t)$ span a subspace of "
    r"dimension at most $-\lambda(\W)$. Then $\lambda(\W) \le 0$. The space $V(t)$ is a state for the weight $-1$ at "
    r"$t$, and weights add under direct sums. If an injective map from $\bigoplus_v V(v)^{e(v)}$ to $C$ is composed of "
    r"path maps and the given maps, its cokernel is a state for $\lambda + e$. By these steps, one binary digit at a "
    r"time, the checker builds a state "
)
_DIRECT = r"for a positive multiple of $\sigma$. So $\sigma(\W) \le 0$."
_DUAL = (
    r"of the dual of $V$ for a negative multiple of $\sigma$. For the annihilator $\W^\perp$ this gives "
    r"$\sigma(\W^\perp) \ge 0$, so $\sigma(\W) = \sigma(V) - \sigma(\W^\perp) \le \sigma(V)$."
)


def _doubling(case: Case) -> str:
    sides = sorted({part["plan"]["dual"] for part in case.uses("doubling")})
    return _STATES + " In other places it builds one ".join(_DUAL if dual else _DIRECT for dual in sides)


RULES = {"doubling": _doubling}
