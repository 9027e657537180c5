"""The statements and arguments for capacities and Brascamp-Lieb constants."""

from __future__ import annotations

from ..case import Case
from ..printing import listed, number, vector
from .stability import ARGUMENTS as ABOUT_STABILITY


def _decimal(text: str) -> str:
    """With places where a line may break."""
    mantissa, _, exponent = text.partition("e")
    groups = r"\allowbreak ".join(mantissa[k : k + 20] for k in range(0, len(mantissa), 20))
    return groups + (rf" \cdot 10^{{{exponent}}}" if exponent else "")


def _interval(case: Case, symbol: str) -> str:
    """With the full stop. It is displayed if it fits a line."""
    text = rf"{_decimal(case.claim['lower'])} \le {symbol} \le {_decimal(case.claim['upper'])}"
    return f"${text}$." if "allowbreak" in text else rf"\[{text}.\]"


def _capacity(case: Case) -> str:
    interval = _interval(case, r"\operatorname{cap}(V, \sigma)")
    attained = "attained" if case.claim["attained"] else "not attained"
    return rf"For $\sigma = {vector(case.weight())}$ we have {interval} The infimum is {attained}."


def _constant(case: Case) -> str:
    exponents = listed([number(-w) for w in case.weight()[1:]])
    attained = "Some" if case.claim["attained"] else "No"
    return f"For the exponents $p = ({exponents})$ we have {_interval(case, 'C')} {attained} Gaussians attain $C$."


def _argument(case: Case) -> str:
    verdict = ABOUT_STABILITY[case.proof["claim"]["kind"]]
    core = (
        r"Replace $V$ by the subquotient given in the certificate, which has the same spaces and path maps at the "
        r"vertices of nonzero weight. "
    )
    flag = r"The certificate gives subrepresentations $W_1$ and $W_2$. " if not case.claim["attained"] else ""
    return (
        f"{_INTERVAL}\n\n{core if 'core' in case.proof else ''}{_ATTAINMENT} "
        + flag
        + (verdict if isinstance(verdict, str) else "The argument below shows that $V$ is polystable.")
    )


_CAPACITY = (
    r"Write $a_s = \sigma(s)$ at the \emph{sources}, where $\sigma$ is positive, and $b_t = -\sigma(t)$ at the "
    r"\emph{sinks}, where it is negative. Let $\Phi(X)_t = \sum V(P) X_s V(P)^*$, over all paths $P$ from a source $s$ "
    r"to $t$. The \emph{capacity} $\operatorname{cap}(V, \sigma)$ is the infimum of "
    r"$F(X) = \prod_t \det \Phi(X)_t^{b_t} / \prod_s \det X_s^{a_s}$ over positive definite matrices $X_s$."
)
_CONSTANT = (
    r" For the matrices $B_j$ of $V$ and $\sigma = (1, -p)$, put $C = \operatorname{cap}(V, \sigma)^{-1/2}$. If they "
    r"are real, then by Lieb's theorem $C$ is the least constant with "
    r"$\int \prod_j (f_j \circ B_j)^{p_j} \le C \prod_j (\int f_j)^{p_j}$ for all integrable $f_j \ge 0$. Gaussians "
    r"attain it exactly if the infimum is attained."
)
_INTERVAL = (
    r"The certificate gives triangular matrices $g_t$ and $h_s$, and a number $e$. For $K_P = g_t V(P) h_s$, the "
    r"marginals $A = \sum K_P^* K_P$ and $B = \sum K_P K_P^*$ are within $e$ of $a$ and $b$ in the trace norm. All "
    r"weights are multiples of a number $u$ with $\theta = 2e/u < 1$. Put $N = \operatorname{tr} a$ and "
    r"\[c = \prod_t b_t^{b_t \dim V(t)} |\det g_t|^{-2b_t} \prod_s |\det h_s|^{-2a_s}.\] "
    r"As $\log y \le y - 1$, we have $F(hh^*) = c \prod_t \det(B_t/b_t)^{b_t} \le c \exp e$. For any $X$, choose "
    r"orthonormal bases in which $X$ and $\sum K_P X K_P^*$ are diagonal, with entries $x_j$ and $y_i$. Then $y = Mx$ "
    r"for $M_{ij} = \sum |(K_P)_{ij}|^2$. The entries of $M$ in a set $J$ of columns and outside a set $I$ of rows add "
    r"up to at least $a(J) - b(I) - 2e$, and so to at least $(1 - \theta)(a(J) - b(I))$. By the theorem on maximum "
    r"flows, $M \ge (1 - \theta) T$ for some $T \ge 0$ with the column sums $a$ and the row sums $b$. The inequality "
    r"of the means gives $\prod (y_i/b_i)^{b_i} \ge (1 - \theta)^N \prod x_j^{a_j}$, that is, "
    r"$F(hXh^*) \ge c (1 - \theta)^N$. The stated bounds follow, by logarithms with bounded rounding errors."
)
_ATTAINMENT = (
    r"No subrepresentation or quotient of $V$ but $0$ lives at the vertices of weight $0$. So, by the theorem of Kempf "
    r"and Ness, the infimum is attained exactly if $V$ is \emph{polystable}: a direct sum of semistable "
    r"representations that have no proper nonzero subrepresentation of weight $0$, and are called \emph{stable}."
)

DEFINITIONS = {"capacity": _CAPACITY, "brascamp-lieb-constant": _CAPACITY + _CONSTANT}
STATEMENTS = {"capacity": _capacity, "brascamp-lieb-constant": _constant}
ARGUMENTS = {"capacity": _argument, "brascamp-lieb-constant": _argument}
