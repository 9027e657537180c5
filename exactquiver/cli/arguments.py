"""The commands and their options."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from ..version import __version__

QUESTIONS = {  # the help line, and the options beyond the common ones
    "semistable": ("decide semistability, with a destabilizing subrepresentation", "sigma tau slope"),
    "maximize": ("the King value with its smallest and largest maximizer", "sigma"),
    "hn": ("the Harder-Narasimhan filtration", "sigma tau"),
    "skyscraper": ("the Harder-Narasimhan type for each vertex's indicator weight", ""),
    "ncrank": ("the noncommutative rank of a Kronecker representation", ""),
    "dm": ("the coarse Dulmage-Mendelsohn decomposition of a Kronecker representation", ""),
    "bl": ("Brascamp-Lieb feasibility for a representation of a star", "exponents polytope"),
    "nullcone": ("decide nilpotence, that is, membership in the null cone", ""),
    "stable": ("stable, polystable, semistable or unstable, over C", "sigma tau slope"),
    "cone": ("the King cone: all weights for which the representation is semistable", "polytope"),
}
_LISTS = {
    "sigma": "the weight, in vertex order (1,-1) or by name (x=1,y=-1); replaces the file's",
    "tau": "the denominator of the slope, written like --sigma; all ones unless given here or in the file",
    "exponents": "one for each arrow, such as 2/3,2/3,2/3; by default -sigma(leaf)/sigma(centre)",
}
_POLYTOPES = {"bl": "the polytope of all feasible exponents instead", "cone": "the subdimension polytope instead"}
_EPILOG = (
    "FILE is a problem file, - for standard input, or example:NAME. Exit status: 0 answered (yes or no), "
    "1 certificate rejected, 2 bad input or usage, 3 a limit was reached."
)


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < len(text) < 6 and int(text)):
        raise argparse.ArgumentTypeError("expected a positive integer")
    return int(text)


def _add_batch_options(parser: argparse.ArgumentParser, name: str) -> None:
    parser.add_argument("files", nargs="+", metavar=name)
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")
    parser.add_argument("--jobs", type=_positive, default=1, metavar="N", help="work on N files at once")


def _add_question_options(parser: argparse.ArgumentParser, command: str) -> None:
    _add_batch_options(parser, "FILE")
    for option in QUESTIONS[command][1].split():
        if option in _LISTS:
            parser.add_argument(f"--{option}", metavar="LIST", help=_LISTS[option])
        else:
            text = (
                _POLYTOPES[command] if option == "polytope" else "use the slope sigma/tau instead of King's criterion"
            )
            parser.add_argument(f"--{option}", action="store_true", help=text)
    parser.add_argument(
        "--certificate", metavar="OUT", help="write the certificate; with several files, into this folder"
    )
    names = "auto, raz-shpilka" if command == "nullcone" else "auto, wong, wong-exact, sinkhorn, submodular-flow"
    parser.add_argument("--algorithm", default="auto", choices=names.split(", "), metavar="NAME", help=names)
    parser.add_argument("--seed", type=int, default=0, help="changes the certificate, never the answer")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each file")


def _add_options(parser: argparse.ArgumentParser, command: str) -> None:
    if command in QUESTIONS:
        _add_question_options(parser, command)
    elif command == "verify":
        _add_batch_options(parser, "CERTIFICATE")
        parser.add_argument("--problem", metavar="FILE", help="also confirm that the certificate is about this problem")
    elif command == "supplement":
        parser.add_argument("file", metavar="CERTIFICATE")
        parser.add_argument("folder", metavar="FOLDER")
    elif command == "gap":
        parser.add_argument("file", metavar="FILE")
    else:
        parser.add_argument("name", nargs="?", metavar="NAME")


_TOOLS = {
    "verify": "check certificates and print what they prove",
    "supplement": "write a paper's supplementary folder: certificate, checker and LaTeX proposition",
    "gap": "print the representation as GAP source for QPA",
    "examples": "list the bundled examples, or print one",
}


def parse(argv: Sequence[str]) -> argparse.Namespace:
    words: list[str] = []
    for word in argv:  # argparse would take the value in "--sigma -1,1" for an option
        if words and words[-1].startswith("--") and words[-1][2:] in _LISTS:
            words[-1] += "=" + word
        else:
            words.append(word)
    commands = {name: text for name, (text, _) in QUESTIONS.items()} | _TOOLS
    if words and words[0] in commands:
        parser = argparse.ArgumentParser(
            f"exactquiver {words[0]}", description=commands[words[0]], epilog=_EPILOG, allow_abbrev=False
        )
        _add_options(parser, words[0])
        return parser.parse_intermixed_args(words[1:], argparse.Namespace(command=words[0]))
    parser = argparse.ArgumentParser(
        "exactquiver", description="Certified answers about quiver representations over Q(i).", epilog=_EPILOG
    )
    parser.add_argument("--version", action="version", version=f"exactquiver {__version__}")
    listing = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, text in commands.items():
        listing.add_parser(name, help=text)
    parser.parse_args(words)
    return parser.error("the command comes first")
