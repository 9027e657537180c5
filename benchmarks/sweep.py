"""Hunt for the slowest small problem: python -m benchmarks.sweep FIRST LAST

Each number is the seed of one problem, `case(seed)`: a classical module or a planted one, over some field, in its
natural basis or a dense one. It is asked every question that applies. The checker vouches for the answers. Times are
processor seconds, check included.
"""

from __future__ import annotations

import argparse
import importlib
import multiprocessing
import pkgutil
import resource
import signal
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from random import Random
from time import process_time
from typing import Any, NamedTuple

import exactquiver as eq

from . import classical, structured
from .planting import disguised

GOAL = 10  # seconds
MEMORY = 4 * 2**30  # bytes for one call
FIELDS = [
    *["Q", "Q", "Q", "Q(i)", "Q(sqrt(2))", "Q(zeta_3)", "Q(zeta_7)", "Q[a]/(a^3-2)"],
    *["GF(2)", "GF(2)", "GF(3)", "GF(4)", "GF(5)", "GF(9)", "GF(101)", f"GF({2**61 - 1})"],
]
WITH_A_WEIGHT = ["semistability", "king_maximizers", "harder_narasimhan", "stability"]
OF_A_SEMISTABLE = ["jordan_holder", "socle_filtration", "radical_filtration", "s_equivalence"]
OF_A_MODULE = ["decomposition", "endomorphism_algebra", "hom", "isomorphism", "ext", "null_cone"]
OF_A_MATRIX_SPACE = ["nc_rank", "coarse_dm", "fine_dm", "kronecker_form"]
QUESTIONS = WITH_A_WEIGHT + OF_A_SEMISTABLE + OF_A_MODULE + OF_A_MATRIX_SPACE


class Case(NamedTuple):
    name: str
    V: eq.Representation
    sigma: list[int]
    W: eq.Representation  # the same in another basis


def _classical(rng: Random, largest: int, field: str) -> structured.Planted:
    family = rng.choice(classical.FAMILIES)
    while True:
        name, V = family(rng, rng.choice([largest, rng.randint(6, largest)]), eq.Field(field))
        if 0 < sum(dims := V.dimension_vector.as_tuple()) <= largest:
            break
    sub = [rng.randint(0, n) for n in dims]
    if rng.random() < 0.5:
        return structured.Planted(f"{name}, natural basis", V, sub)
    return structured.Planted(f"{name}, dense basis", disguised(V, rng.getrandbits(30)), sub)


def case(seed: int, largest: int = 100, field: str | None = None, planted: bool | None = None) -> Case:
    """Unless they are given, the seed picks the field, and makes every fourth problem a planted one."""
    rng, digits = Random(seed), 1 + seed % 30
    field = field or Random(f"field {seed}").choice(FIELDS)
    planted = seed % 4 == 0 if planted is None else planted
    found = (structured.representation if planted else _classical)(rng, largest, field)
    if planted or len(found.sub) > 1 and rng.random() < 0.5:
        place, sigma = structured.weight(rng, found, digits)
        place = f"{digits} digits, {place}"
    else:
        place, sigma = "canonical weight", list(eq.canonical_weight(found.V).as_tuple())
    name = f"{found.name}; {field}; dimension {sum(found.V.dimension_vector.values())}; {place}"
    return Case(name, found.V, sigma, disguised(found.V, seed))


def call_for(question: str, problem: Case, algorithm: str = "auto") -> Callable[[], Any] | None:
    """None if the question does not apply. One about a semistable V has the weight 0 where V is not."""
    _, V, sigma, W = problem
    ask, arrows = getattr(eq, question), [(a.tail, a.head) for a in V.quiver.arrows]
    if question in WITH_A_WEIGHT:
        return partial(ask, V, sigma, algorithm=algorithm) if any(sigma) or question == "stability" else None
    if question in OF_A_SEMISTABLE:
        weight = sigma if eq.semistability(V, sigma) else [0] * len(sigma)
        return partial(ask, V, W, weight) if question == "s_equivalence" else partial(ask, V, weight)
    if question in OF_A_MODULE:
        return partial(ask, V, W) if question in ("hom", "isomorphism", "ext") else partial(ask, V)
    if len(set(arrows)) > 1 or len(sigma) != 2:
        return None
    if question == "kronecker_form":
        return partial(ask, *V.maps.values()) if len(arrows) == 2 else None
    return partial(ask, V)


def _answer(question: str, problem: Case, options: Any, pipe: Any) -> None:
    """In a process of its own, which the alarm ends even inside FLINT."""
    with suppress(ValueError):  # not every system can limit memory
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    start = process_time()
    try:
        signal.setitimer(signal.ITIMER_PROF, options.patience)
        if (call := call_for(question, problem, options.algorithm)) is None:
            return pipe.send(None)
        signal.setitimer(signal.ITIMER_PROF, options.patience)
        start, result = process_time(), call()
        wrong = question in ("isomorphism", "s_equivalence") and not result
        fault = "WRONG" if wrong else "" if getattr(result, "complete", True) else "incomplete"
    except Exception as error:
        fault = f"{type(error).__name__}: {error}"[:160]
    pipe.send((process_time() - start, fault))


def timed(question: str, problem: Case, options: Any) -> tuple[float, str] | None:
    """The seconds and what went wrong, if the question applies."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(question, problem, options, theirs))
    process.start()
    theirs.close()
    try:
        return ours.recv()
    except EOFError:
        process.join()
        return options.patience, "no answer" if process.exitcode == -signal.SIGPROF else f"crash {process.exitcode}"
    finally:
        process.join()


def _options() -> Any:
    parser = argparse.ArgumentParser("python -m benchmarks.sweep", description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("last", type=int)
    parser.add_argument("--questions", nargs="+", default=QUESTIONS, choices=QUESTIONS, metavar="QUESTION")
    parser.add_argument("--sample", type=int, metavar="K", help="ask each problem only K of those that apply")
    parser.add_argument("--source", choices=["classical", "planted"], help="by default three to one")
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--field", help="by default each seed picks its own")
    parser.add_argument("--dimension", type=int, default=100, help="the greatest total dimension")
    parser.add_argument("--show", type=float, default=3, help="print each call that takes more seconds than this")
    parser.add_argument("--patience", type=float, default=GOAL, help="seconds after which a call is given up")
    return parser.parse_args()


def main() -> None:
    options = _options()
    for module in pkgutil.walk_packages(eq.__path__, "exactquiver."):  # so that no call pays for an import
        if module.name.split(".")[1] in ("algorithms", "linalg", "problems"):
            with suppress(ImportError):
                importlib.import_module(module.name)
    times: list[float] = []
    asked: Counter[str] = Counter()
    missed: Counter[str] = Counter()
    for seed in range(options.first, options.last + 1):
        problem = case(seed, options.dimension, options.field, options.source and options.source == "planted")
        left = options.sample or len(options.questions)
        for question in Random(seed).sample(options.questions, len(options.questions)):
            if left and (outcome := timed(question, problem, options)):
                (seconds, fault), left = outcome, left - 1
                times.append(seconds)
                asked[question] += 1
                missed[question] += seconds >= GOAL or fault not in ("", "incomplete")
                if fault or seconds > options.show:
                    print(f"{seconds:4.1f} s  seed {seed}, {question}: {problem.name}  {fault}", flush=True)
    median, limit = sorted(times)[len(times) // 2] if times else 0, min(GOAL, options.patience)
    print(f"{len(times)} calls, {missed.total()} with no answer in {limit:g} s, median {median:.2f} s")
    print(", ".join(f"{question} {missed[question]}/{asked[question]}" for question in QUESTIONS if asked[question]))


if __name__ == "__main__":
    main()
