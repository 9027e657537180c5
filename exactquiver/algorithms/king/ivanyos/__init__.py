"""King maximizers in deterministic polynomial time, after Ivanyos, Qiao and Subrahmanyam.

docs/methods/deterministic.md has the proofs. `ascent` is the algorithm over one finite field, made of `increment`,
`rounding` and `reduction`. `extremes` lifts its answer, and first tries the short list of `fixed`.
"""

from .extremes import decide, maximizers

__all__ = ["decide", "maximizers"]
