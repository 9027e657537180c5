"""The arguments for the radical filtration and for the MeatAxe."""

from __future__ import annotations

from ..case import Case
from . import stability


def _radical(case: Case) -> str:
    return (
        r"Annihilators reverse the lattice of subrepresentations of weight $0$, and so turn the socle filtration of "
        r"the dual, for the weight $-\sigma$, into the radical filtration of $V$. The certificate gives that socle "
        r"filtration, and $V$ stands for the dual from here on. "
    ) + stability.ARGUMENTS["socle"](case)  # type: ignore[operator]


DEFINITIONS = {
    "radical": (
        rf"{stability.DEFINITIONS['stable']} The \emph{{radical}} of a semistable representation is its least "
        r"subrepresentation of weight $0$ with a polystable quotient. The \emph{radical filtration} consists of $V$, "
        r"its radical, the radical of that, and so on."
    ),
}
ARGUMENTS = {"radical": _radical}
