"""Many developments in one Coq file, so that Coq starts and loads MathComp only once."""

import re
import subprocess

HEADER = """From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum rat algC.
From ExactQuiver Require King Filtrations Rank Stability Fields.
From ExactQuiver Require Import Definitions.
"""


def _body(text):
    return re.sub(r"(?m)^(From|Require|Set|Print|Check) .*\n", "", text)


def _module(number, files, false):
    main = _body(files["Main.v"])
    if false:
        main = main[: main.index("\nQed.")] + "\nFail Qed.\nAbort.\n"
    return (
        f"Module Case{number}.\n"
        f"Module Problem.\n{_body(files['Problem.v'])}End Problem.\n"
        "Module Witness.\nImport Doubling Burnside Reduction Factors Bounds King.\n"
        f"{_body(files['Witness.v'])}End Witness.\n"
        f"Import Problem.\n{main}End Case{number}.\n"
    )


def compile_text(text, library, folder):
    (folder / "Batch.v").write_text(text)
    command = ["coqc", "-q", "-noglob", "-w", "none", "-Q", str(library), "ExactQuiver", "Batch.v"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def require_all(developments, library, folder, false=False):
    """Coq accepts each of the named developments; or, if they are `false`, its kernel refuses each at Qed."""
    modules = [_module(k, files, false) for k, files in enumerate(developments.values())]
    text = HEADER + "".join(modules)
    run = compile_text(text, library, folder)
    if run.returncode:
        line = re.search(r"line (\d+)", run.stderr)
        number = "\n".join(text.split("\n")[: int(line[1]) if line else 0]).count("Module Case") - 1
        raise AssertionError(f"{list(developments)[number]}: {run.stderr[-2000:]}")
