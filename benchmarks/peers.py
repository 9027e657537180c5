"""Other tools on the same problems, where they are installed. None of them gives a proof."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from shutil import which
from typing import Any

import numpy as np

import exactquiver as eq

from . import families, gap, mathieu, modules_and_fields
from .measuring import isolated, measure, print_header, print_row, timed

Peer = Callable[[Any], Callable[[], Any]]
PATIENCE = 180
ERROR = 1e-4


def _tensor(V: eq.Representation) -> Any:
    tensor = np.array([np.array(m, dtype=float) for m in V.maps.values()])
    return tensor / np.linalg.norm(tensor)


def numpy_sinkhorn(V: eq.Representation) -> Callable[[], bool]:
    def run(K: Any = _tensor(V)) -> bool:  # noqa: B008
        _, m, n = K.shape
        for _ in range(2000):
            K = np.linalg.inv(np.linalg.cholesky(m * sum(k @ k.T for k in K))) @ K
            marginal = n * sum(k.T @ k for k in K)
            if np.linalg.norm(marginal - np.eye(n)) < ERROR * n:
                return True
            K = K @ np.linalg.inv(np.linalg.cholesky(marginal)).T
        return False

    return run


def tensorscaling(V: eq.Representation) -> Callable[[], bool]:
    from tensorscaling import scale

    tensor = _tensor(V).astype(complex)
    return lambda: bool(scale(tensor, [np.full(n, 1 / n) for n in tensor.shape[1:]], ERROR))


def sky_inv_quiv(V: eq.Representation) -> Callable[[], Any]:
    from sky_inv_quiv import Field, computeHN
    from sky_inv_quiv.Quiver import Quiver

    field = Field("Q")
    ends = {a.name: [a.tail, a.head] for a in V.quiver.arrows}
    theirs = Quiver(
        list(V.quiver.vertices), ends, {name: field.to_Field(np.array(m)) for name, m in V.maps.items()}, field
    )
    return lambda: tuple(map(int, computeHN(theirs)[0][1]))


def quiverlab(V: eq.Representation) -> Callable[[], bool]:
    import quiverlab
    from quiverlab.tautilting.stability import is_theta_semistable

    algebra = quiverlab.Quiver([1, 2], dict.fromkeys(V.maps, (1, 2))).algebra(relations=[], field=quiverlab.CC)
    n = V.dimension_vector[1]
    actions = {name: [[0] * 2 * n] * n + [[*row, *[0] * n] for row in m] for name, m in V.maps.items()}
    module = algebra.module(dict(V.dimension_vector), actions)
    return lambda: is_theta_semistable(module, [1, -1])


def scipy_csgraph(pattern: Any) -> Callable[[], int]:
    """The number of fine blocks."""
    from scipy.sparse import csgraph

    def run(matrix: Any = pattern.tocsr()) -> int:  # noqa: B008
        matching = csgraph.maximum_bipartite_matching(matrix, perm_type="column")
        return csgraph.connected_components(matrix[:, matching], connection="strong")[0]

    return run


SQUARE, SKEW = families.WORKLOADS["semistable (300, 300)"], partial(families.skew, count=50)
HIDDEN = partial(families.semistable, layers=[(21, 20), (20, 21)], expected=False)
Match = tuple[str, Peer, str, Any, Any]  # the module, the adapter, the problem, its family and the right answer
MATCHES: list[Match] = [
    (
        "sky_inv_quiv",
        sky_inv_quiv,
        "skyscraper, star (20; 11, 11, 11)",
        partial(families.skyscraper, n=20, m=11),
        (14, 7, 7, 7),
    ),
    ("tensorscaling", tensorscaling, "semistable (300, 300)", SQUARE, True),
    ("tensorscaling", tensorscaling, "skew-symmetric 150 x 150", SKEW, True),
    (
        "quiverlab",
        quiverlab,
        "unstable (3, 3)",
        partial(families.semistable, layers=[(2, 1), (1, 2)], expected=False),
        False,
    ),
    ("numpy", numpy_sinkhorn, "semistable (300, 300)", SQUARE, True),
    ("numpy", numpy_sinkhorn, "semistable (200, 201)", families.WORKLOADS["semistable (200, 201)"], True),
    ("numpy", numpy_sinkhorn, "unstable (41, 41)", HIDDEN, False),
    (
        "scipy",
        scipy_csgraph,
        "pattern of 100,000 rows",
        partial(modules_and_fields.pattern, n=100_000, block=5),
        20_000,
    ),
]


def _time_peer(peer: Peer, family: Any, seed: int) -> tuple[float, Any]:
    call = peer(family(seed)[0].args[0])
    try:
        return timed(call)
    except Exception as error:
        return float("nan"), type(error).__name__


def _compare(name: str, peer: str, family: Any, seed: int, expected: Any, theirs: tuple[float, Any]) -> None:
    ours, (seconds, answer) = measure(family, seed), theirs
    verdict = answer if isinstance(answer, str) else "right" if answer == expected else "wrong"
    print_row([name, peer, seconds, verdict, *([ours.seconds, seconds / ours.seconds] if ours else ["limit", ""])])


def run(seed: int, pattern: str = "") -> None:
    print_header("Peers", "problem", "peer", "its seconds", "its answer", "our seconds", "ratio")
    for module, peer, name, family, expected in (match for match in MATCHES if pattern in match[2]):
        if find_spec(module) is None:
            print_row([name, peer.__name__, "not installed", "", "", ""])
        else:
            theirs = isolated(_time_peer, peer, family, seed, patience=PATIENCE) or (float("inf"), "none in time")
            _compare(name, peer.__name__, family, seed, expected, theirs)
    for name, family in (item for item in mathieu.WORKLOADS.items() if pattern in item[0]):
        if which("gap") is None:
            print_row([name, "GAP", "not installed", "", "", ""])
        else:
            _compare(name, "GAP", family, seed, family.keywords["expected"], gap.timed(family(seed)[0], PATIENCE))
