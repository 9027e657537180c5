"""The commands that ask no question."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import exactquiver as eq

from ...errors import InputError
from ..command import FIELD, Answer, Batch, Tool, option, read_matrices, read_problem


def _subject(certificate: Any, options: Namespace) -> Any:
    """The file of --problem, read as by the command that writes this kind of certificate."""
    path = options.problem
    match certificate:
        case {"problem": {"pattern": _}}:
            if options.field is not None:
                raise InputError("--field does not go with a pattern")
            return path
        case {"claim": {"kind": "persistence"}}:
            return eq.PersistenceModule.load(path, degree=options.degree, field=options.field or "GF(2)")
        case {"claim": {"kind": "brascamp-lieb" | "brascamp-lieb-constant" | "brascamp-lieb-polytope"}}:
            return read_matrices(path, options, "star")
        case {"problem": {"vertices": [_]}}:  # no file of matrices gives this, but files of the MeatAxe do
            return read_problem(path, options)
    return read_matrices(path, options)


def verify(path: str, options: Namespace) -> Answer:
    from ...checker import check
    from ...io.certificates import read, require_about
    from ...typeset import name as printable

    for flag in ("field", "other", "degree"):
        if getattr(options, flag) is not None and options.problem is None:
            raise InputError(f"--{flag} goes with --problem; a certificate holds its own problem")
    certificate = read(path)
    statement = check(certificate, flint=not options.no_flint)
    about = ""
    if options.problem is not None:
        other = None if options.other is None else read_problem(options.other, options)
        require_about(certificate, _subject(certificate, options), other)
        about = f"\nIt is about the problem in {printable(options.problem)}"
        if other is not None:
            about += f", with the second representation in {printable(options.other)}"
        elif "other" in certificate["problem"]:
            about = f"\nIts first representation is that in {printable(options.problem)}. The second was not compared"
            about += ": give its file with --other"
        about += "."
    text = f"Verified. {statement}\nProblem digest: {statement.digest}{about}"
    return Answer({"verified": True, "statement": statement, "digest": statement.digest}, text)


def supplement(options: Namespace) -> None:
    eq.write_supplement(options.files, options.folder, coq=options.coq, time_limit=options.time_limit)
    theorem = " and coq/" if options.coq else ""
    plural = "s" * (len(options.files) > 1)
    print(f"Wrote the certificate{plural}, check.py, proposition.tex{theorem} to {options.folder}")


def gap(options: Namespace) -> None:
    print(eq.to_gap(read_problem(options.file, options).representation), end="")


def examples(options: Namespace) -> None:
    from ...io.problem_file import example_names, resolved

    if options.name is None:
        for known in example_names():
            print(f"example:{known:<14} {eq.load('example:' + known).meta['about']}")
    else:
        with open(resolved("example:" + options.name.removeprefix("example:")), encoding="utf-8") as stream:
            print(stream.read(), end="")


COMMANDS = {
    "verify": Batch(
        "check certificates and print what they prove",
        verify,
        [
            option("--problem", metavar="FILE", help="also confirm that the certificate is about this problem"),
            option("--other", metavar="FILE", help="with --problem: the second representation, as for hom"),
            option("--degree", type=int, metavar="K", help="with --problem: the degree of homology to take"),
            FIELD,
            option("--no-flint", action="store_true", help="check with the standard library alone, which is slower"),
        ],
        files="CERTIFICATE",
    ),
    "supplement": Tool(
        "write a paper's supplementary folder: certificate, checker and LaTeX proposition",
        supplement,
        [
            option("files", nargs="+", metavar="CERTIFICATE"),
            option("folder", metavar="FOLDER"),
            option("--coq", action="store_true", help="also write coq/, where make has Coq prove the statement"),
            option("--time-limit", type=float, metavar="SECONDS", help="for the search that --coq makes"),
        ],
    ),
    "gap": Tool("print the representation as GAP source for QPA", gap, [option("file", metavar="FILE"), FIELD]),
    "examples": Tool("list the bundled examples, or print one", examples, [option("name", nargs="?", metavar="NAME")]),
}
