"""A folder fit for a paper's supplementary files."""

from __future__ import annotations

import json
import os
import shutil
from pathlib import Path
from typing import Any

from .. import checker
from ..errors import InputError
from ..files import PathLike
from ..io import certificates
from ..version import __version__
from .proposition import document

_README = """This folder proves the following.

{statement}

Problem digest: {digest}

certificate.json  the problem, the claim and the proof, in the format {format}
checker/          the checker of exactquiver {version}; it needs Python 3.10 or later and nothing else
proposition.tex   the statement and its proof, for pdflatex

To check it, run in this folder:

    python3 -m checker certificate.json
"""


def write_supplement(certificate: Any, folder: PathLike) -> None:
    """Write a new folder with the certificate, a copy of the checker for bare Python, and a LaTeX proposition.

    `certificate` is a result, a path or JSON data, and is checked first. The folder appears whole or not at all.
    """
    data = certificates.read(certificate)
    statement = checker.check(data)
    target = Path(folder).resolve()
    scratch = target.with_name(f".exactquiver-{os.urandom(6).hex()}.tmp")
    texts = {
        "certificate.json": json.dumps(data) + "\n",
        "proposition.tex": document(data, statement),
        "README.txt": _README.format(
            statement=statement, digest=statement.digest, format=checker.FORMAT, version=__version__
        ),
        **{f"checker/{path.name}": path.read_text("utf-8") for path in Path(checker.__file__).parent.glob("*.py")},
    }
    try:
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise InputError(f"{os.fspath(folder)} exists and is not an empty folder; nothing was written")
        (scratch / "checker").mkdir(parents=True)
        for name, text in texts.items():
            (scratch / name).write_text(text, "utf-8")
        if target.exists():
            target.rmdir()
        scratch.rename(target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(folder)}: {error.strerror}") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
