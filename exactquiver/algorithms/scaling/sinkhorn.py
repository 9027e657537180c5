"""Sinkhorn's iteration in rational arithmetic, and the paper's decision procedure. The bounds are proved in
docs/methods/sinkhorn.md."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import count
from math import ceil, prod

from ... import proofs, typeset
from ...entries.sage_fractions import fraction
from ...errors import LimitError
from ...linalg.fields import QI
from ...progress import checkpoint
from ...quivers.module import Exact, ExactSub, annihilator, dims_of
from ...quivers.weight import Integers, dot, sides
from ..flows.rank_one import higher_rank_arrow
from ..king import deciding, ivanyos
from ..king.ivanyos.fixed import FixedSearch
from ..king.paths import path_counts
from ..search import Destabilized, Outcome, Semistable
from .cholesky import normalizer
from .cp_map import Blocks, CPMap, Targets, norm_squared, root_above, spread_squared

WITNESS_STEP = 16  # when the decision procedure asks whether a witness is known


def iterate(phi: CPMap, targets: Targets, delta: Fraction) -> Iterator[tuple[Blocks, Blocks, Fraction]]:
    """Normalize the two sides in turn, V staying fixed. The iteration ends only at a singular marginal.

    Each step gives g, h and the squared spread of the side not just normalized; the other is within `delta`.
    """
    h = {s: QI.identity(phi.V.dims[s]) for s in phi.sources}
    M = phi(h)
    for step in count():
        checkpoint(f"Sinkhorn step {step}")
        new = {v: G for v, m in M.items() if (G := normalizer(m, targets[v], delta)) is not None}
        if len(new) < len(M):
            return
        if step % 2 == 0:
            g = new
            M = phi.dual({t: m.H @ m for t, m in g.items()})
            marginals = {s: m.H @ M[s] @ m for s, m in h.items()}
        else:
            h = {s: m.H for s, m in new.items()}
            M = phi({s: m @ m.H for s, m in h.items()})
            marginals = {t: m @ M[t] @ m.H for t, m in g.items()}
        yield g, h, spread_squared(marginals, targets)


def _log2_above(x: int) -> int:
    return max(x - 1, 0).bit_length()


@dataclass(frozen=True, repr=False)
class SinkhornBound(typeset.Described):
    """What the decision procedure can cost at most.

    Attributes:
        epsilon: The distance from the targets at which the answer is yes.
        delta: The relative error to which each step is rounded.
        iterations: A semistable input comes within `epsilon` in at most this many steps.
        capacity_bits: On a semistable input, the estimate of the capacity stays above 2 to the minus this.
    """

    epsilon: Fraction
    delta: Fraction
    iterations: int
    capacity_bits: int
    _first_bits: int
    _bits_per_step: int

    def bits(self, step: int) -> int:
        """A bound for both `bits` and `exponents` of a run, at this step."""
        return self._first_bits + step * self._bits_per_step

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        return f"Sinkhorn bound: {typeset.digits(self.iterations)} steps", [
            ("epsilon", typeset.number(self.epsilon)),
            ("rounding error", typeset.number(self.delta)),
            ("bits at step j", f"{self._first_bits} + {self._bits_per_step} j"),
            ("capacity floor", f"2^-{self.capacity_bits}"),
        ]


@dataclass(frozen=True, repr=False)
class SinkhornRun(typeset.Described):
    """The record of the decision procedure.

    A block of g or h is 2^e times a matrix of Gaussian integers that are not all even.

    Attributes:
        bound: What the run could have cost at most.
        bits: For each step, the length of the longest of these integers.
        exponents: For each step, the greatest |e|.
        distances: For each step, an upper bound on the distance in trace norm from the marginal that was not normalized
            to its target. The targets are taken with trace 1.
        stop: Why the run ended: "scaled", "singular marginal", "capacity floor", "iteration bound" or "witness".
    """

    bound: SinkhornBound
    bits: tuple[int, ...]
    distances: tuple[Fraction, ...]
    stop: str
    exponents: tuple[int, ...] = ()

    @property
    def steps(self) -> int:
        """The number of steps made."""
        return len(self.bits)

    @property
    def decided_by(self) -> str:
        """Where the verdict came from: "iteration", or "witness" if one ended the iteration before it could tell."""
        return "witness" if self.stop == "witness" else "iteration"

    def _describe(self) -> tuple[str, list[tuple[str, object]]]:
        verdict = "a witness" if self.decided_by == "witness" else f"the iteration ({self.stop})"
        return f"{self.steps} Sinkhorn steps on up to {max(self.bits, default=0)} bits, decided by {verdict}", []


def integral_map(V: Exact, sigma: Integers) -> CPMap:
    """The bounds need Gaussian integers, and scaling an arrow changes no subrepresentation."""
    return CPMap(V, sigma, [m.den for _, _, m in V.maps])


def bound(phi: CPMap, sigma: Integers) -> SinkhornBound:
    V = phi.V
    N = max(*sides(sigma, V.dims), 1)
    n = max(1, *(sum(V.dims[v] for v in side) for side in (phi.sources, phi.sinks)))
    S = max([1, *map(abs, sigma)])
    paths = max((c for s in phi.sources for t, c in path_counts(V, phi.order, s).items() if sigma[t] < 0), default=1)
    mass = [V.dims[v] * (w > 0) for v, w in enumerate(sigma)]  # bounds the trace of Phi(1) at each vertex
    norms = [int(norm_squared(m.numerator)) for _, _, m in V.maps]
    for a in phi.order:
        mass[V.maps[a][1]] += norms[a] * mass[V.maps[a][0]]
    R = _log2_above(max(sum(mass[t] for t in phi.sinks), 1))
    capacity = _log2_above(2 * N * S * S * n * n * paths)
    inverse_delta = 1152 * N * N * n
    return SinkhornBound(
        epsilon=fraction(1, 6 * N),
        delta=fraction(1, inverse_delta),
        iterations=1 + 108 * N * N * n * (1 + R + capacity),
        capacity_bits=capacity,
        _first_bits=_log2_above(32 * n * n * inverse_delta),
        _bits_per_step=ceil(Fraction(_log2_above(2 * S) + n * R, 2)),
    )


def _log2_potential_below(sigma: Integers, blocks: Blocks) -> int:
    """A lower bound on the sum of |sigma(v)| log2 |det|^2 over triangular blocks."""
    total = 0
    for v, m in blocks.items():
        numerator = prod(m.entry(i, i)[0] for i in range(m.rows))
        total += abs(sigma[v]) * ((numerator**2).bit_length() - 1 - _log2_above(m.den ** (2 * m.rows)))
    return total


def _sizes(blocks: Blocks) -> tuple[int, int]:
    """Each block is 2^e times Gaussian integers, not all even. The longest of these, and the greatest |e|."""
    bits = exponent = 0
    for m in blocks.values():
        joined = 0
        for x, y, _ in m.entries():
            joined |= abs(x) | abs(y)
        shared = (joined & -joined).bit_length() - 1
        bits = max(bits, joined.bit_length() - shared)
        exponent = max(exponent, abs(shared - (m.den.bit_length() - 1)))
    return bits, exponent


def decide(V: Exact, sigma: Integers, witness_known: Callable[[], bool]) -> tuple[proofs.Proof | None, SinkhornRun]:
    """A scaling proof, or None if V is not semistable. The weight is primitive and balanced."""
    phi = integral_map(V, sigma)
    limit, N = bound(phi, sigma), max(sides(sigma, V.dims)[0], 1)
    targets = {v: [abs(w)] * V.dims[v] for v, w in enumerate(sigma)}
    bits, exponents, distances, proof, stop = [], [], [], None, "singular marginal"
    for step, (g, h, spread) in enumerate(iterate(phi, targets, limit.delta), 1):
        length, exponent = _sizes(g | h)
        bits.append(length)
        exponents.append(exponent)
        distances.append(root_above(spread / N**2))
        if spread <= (limit.epsilon * N) ** 2:
            proof, stop = phi.proof(g, h), "scaled"
        elif _log2_potential_below(sigma, g | h) > N * limit.capacity_bits:
            stop = "capacity floor"
        elif step >= limit.iterations:
            stop = "iteration bound"
        elif step == WITNESS_STEP and witness_known():
            stop = "witness"
        else:
            continue
        break
    return proof, SinkhornRun(limit, tuple(bits), tuple(distances), stop, tuple(exponents))


def _at_singular_marginal(V: Exact, sigma: Integers) -> Destabilized:
    """Either the sources do not generate the sinks, or some vectors at the sources reach no sink."""

    def generated(module: Exact, sign: int) -> ExactSub:
        return module.generated((v, V.field.identity(V.dims[v])) for v, w in enumerate(sigma) if sign * w > 0)

    reached = generated(V, 1)
    return Destabilized(reached if dot(sigma, dims_of(reached)) else annihilator(generated(V.dual, -1)))


def _second_opinion(V: Exact, sigma: Integers) -> Outcome:
    """By a deterministic algorithm. Flows, where they apply, take any weight and any number of vertices."""
    if higher_rank_arrow(V) is None:
        return deciding.decide(V, sigma, FixedSearch("submodular-flow"))
    return ivanyos.decide(V, sigma)


def outcome(V: Exact, sigma: Integers, stop_early: bool) -> tuple[Outcome, SinkhornRun]:
    """The rational iteration decides. Its "no" gets a witness from the second opinion."""
    second_opinion = cache(lambda: _second_opinion(V, sigma))

    def witness_known() -> bool:
        try:
            return stop_early and isinstance(second_opinion(), Destabilized)
        except LimitError:  # the iteration may still say yes; a time limit ends it at its next step
            return False

    proof, run = decide(V, sigma, witness_known)
    if proof is not None:
        return Semistable(proof), run
    witness = _at_singular_marginal(V, sigma) if run.stop == "singular marginal" else second_opinion()
    if isinstance(witness, Semistable):
        raise AssertionError(f"Sinkhorn's iteration stopped ({run.stop}) on a representation proved semistable")
    return witness, run
