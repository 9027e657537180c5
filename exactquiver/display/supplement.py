"""A folder fit for a paper's supplementary files."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import checker
from ..errors import InputError
from ..files import PathLike
from ..io import certificates
from ..io.certificates import CertificateLike
from ..problems.harder_narasimhan import harder_narasimhan
from ..problems.king import semistability
from ..quivers.quiver import Quiver
from ..quivers.representation import Representation
from ..stopping import stoppable
from ..version import __version__
from .cutting import FOLDER
from .proposition import Document
from .script import assembled, script_for

_README = """This folder proves the following.

{statements}
{files:<17} the problem, the claim and the proof, in the format {format}
check.py          the parts of the checker that are needed here, in one file of {lines} lines
checker/          the whole checker of exactquiver {version}, which is faster if python-flint is installed
proposition.tex   the statement and its proof, for pdflatex
{coq}
Both checkers need Python 3.10 or later and nothing else. Run either in this folder:

    python3 -I -S check.py {names}
    python3 -m checker {names}
"""
_COQ = "{:<17} a theorem for Coq 8.16 with MathComp 1.15; make proves it there and prints it\n"

READABLE = 800  # lines of check.py
REPROVED = 400  # the total dimension up to which a mixed proof is replaced


def _by_doubling_alone(data: Any) -> Any:
    """The same problem and claim over Q(i) with a proof by one method, if that is in reach; otherwise the same data."""
    problem, kind = data["problem"], data["claim"]["kind"]
    questions: dict[str, Any] = {"semistable": semistability, "harder-narasimhan": harder_narasimhan}
    if kind not in questions or "field" in problem or sum(problem["dimensions"]) > REPROVED:
        return data
    names = problem["vertices"]
    quiver = Quiver([(names[t], names[h], name) for t, h, name in problem["arrows"]], names)
    claim = data["claim"]
    if "isomorphism" in claim.get("flag", ()) and len(data["proof"]["factors"]) > 1:  # they are those of the copy
        problem, claim = problem | {"matrices": claim["flag"]["matrices"]}, claim | {"flag": claim["flag"]["flag"]}
    V = Representation._of(quiver, certificates.decoded_module(problem))
    weights = [problem[key] for key in ("sigma", "tau") if key in problem]
    again = questions[kind](V, *weights, algorithm="doubling").certificate
    same = (again["problem"], again["claim"]) == (problem, claim)
    return data | {"format": again["format"], "proof": again["proof"]} if same else data


def _readable(data: Any) -> tuple[Any, checker.Statement]:
    """A certificate of the same claim whose check.py is short, if one is in reach; and its statement."""
    statement, script = assembled(data)
    if script.count("\n") > READABLE and (simpler := _by_doubling_alone(data)) is not data:
        return simpler, checker.check(simpler)
    return data, statement


@stoppable
def _contents(given: list[Any], coq: bool, *, time_limit: float | None) -> dict[str, str]:
    """The text of each file, by its path in the folder. Several results are numbered as their propositions are."""
    several, document = len(given) > 1, Document()
    texts = {f"checker/{path.relative_to(FOLDER).as_posix()}": path.read_text("utf-8") for path in FOLDER.rglob("*.py")}
    written: dict[str, Any] = {}
    statements = []
    for number, (data, statement) in enumerate(map(_readable, given), 1):
        suffix = f"-{number}" * several
        name = f"certificate{suffix}.json"
        written[name], texts[name] = data, json.dumps(data) + "\n"
        statements.append(f"{name}: " * several + f"{statement}\n\nProblem digest: {statement.digest}\n")
        document.add(data, statement, name)
        if coq:
            from ..coq import development

            texts |= {f"coq{suffix}/{path}": text for path, text in development(data).items()}
    script = script_for(list(written.values()))
    readme = _README.format(
        statements="\n".join(statements),
        files="certificate-*" if several else "certificate.json",
        names=" ".join(written),
        format=" or ".join(sorted({data["format"] for data in written.values()})),
        version=__version__,
        lines=script.count("\n"),
        coq=_COQ.format("coq-*/" if several else "coq/") * coq,
    )
    return texts | {"check.py": script, "proposition.tex": document.text(), "README.txt": readme}


def _move_into(scratch: Path, target: Path) -> None:
    """An existing folder stays the same folder, since it may be someone's current one."""
    moved: list[Path] = []
    try:
        for entry in list(scratch.iterdir()):
            moved.append(entry.rename(target / entry.name))
    except BaseException:
        for entry in moved:
            entry.rename(scratch / entry.name)
        raise


def write_supplement(
    certificate: CertificateLike | Sequence[CertificateLike],
    folder: PathLike,
    *,
    coq: bool = False,
    time_limit: float | None = None,
) -> None:
    """Write a folder for a paper: the certificate, its checker for bare Python, and a proposition in LaTeX.

    Args:
        certificate: A result, the path of a certificate, or its JSON data; or a list of these. Each is checked first.
        folder: A new or empty folder. It is filled wholly or not at all.
        coq: Whether to add the statement as a theorem that Coq checks.
        time_limit: Seconds, after which any search for a proof stops with `LimitError`.
    """
    given = [certificates.read(x) for x in (certificate if isinstance(certificate, list | tuple) else [certificate])]
    if not given:
        raise InputError("a supplement needs at least one result")
    target = Path(folder).resolve()
    existed = os.path.exists(target)
    scratch = (target if existed else target.parent) / f".exactquiver-{os.urandom(6).hex()}.tmp"
    try:
        if existed and (not target.is_dir() or any(target.iterdir())):
            raise InputError(f"{os.fspath(folder)} exists and is not an empty folder; nothing was written")
        for name, text in _contents(given, coq, time_limit=time_limit).items():
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / name).write_text(text, "utf-8")
        if existed:
            _move_into(scratch, target)
        else:
            scratch.rename(target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(folder)}: {error.strerror}") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
