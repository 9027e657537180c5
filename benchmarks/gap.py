"""GAP's MeatAxe as a peer. Its time is its own clock's, without start-up and without reading the matrices."""

from __future__ import annotations

import json
import subprocess
from collections import Counter
from typing import Any

import exactquiver as eq

COMMANDS = {
    "jordan_holder": "List(MTX.CompositionFactors(m[1]), x -> x.dimension)",
    "decomposition": "List(MTX.Indecomposition(m[1]), x -> x[2].dimension)",
    "hom": "Length(MTX.BasisModuleHomomorphisms(m[1], m[2]))",
}


def _module(V: eq.Representation) -> str:
    """With one vertex, and entries in the prime field. GAP acts on rows."""
    F = f"GF({V.field.characteristic**V.field.degree})"
    matrices = ", ".join(f"ImmutableMatrix({F}, One({F}) * {_table(m.T)})" for m in V.maps.values())
    return f"GModuleByMats([{matrices}], {F})"


def _table(m: eq.Matrix) -> str:
    return "[" + ",\n".join(f"[{','.join(map(str, row))}]" for row in m.tolist()) + "]"


def timed(call: Any, patience: float) -> tuple[float, Any]:
    """The seconds and the answer for one of our calls, given as a `partial`. Dimensions come counted."""
    modules = ", ".join(_module(x) for x in call.args if isinstance(x, eq.Representation))
    program = f"""SetPrintFormattingStatus("*stdout*", false);; m := [{modules}];; start := Runtime();;
        answer := {COMMANDS[call.func.__name__]};; Print([Runtime() - start, answer], "\\n"); QUIT;"""
    try:
        run = subprocess.run(["gap", "-q", "-A", "-T"], input=program, capture_output=True, text=True, timeout=patience)
        milliseconds, answer = json.loads(run.stdout)
    except subprocess.TimeoutExpired:
        return float("inf"), "none in time"
    except ValueError:
        return float("nan"), "an error"
    return milliseconds / 1000, Counter(answer) if isinstance(answer, list) else answer
