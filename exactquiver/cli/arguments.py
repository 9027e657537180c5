"""From the words of the command line to a command and its options."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import NoReturn

from ..version import __version__
from .command import Batch, Option, Tool, all_commands, option

_EPILOG = (
    "FILE is a problem file, - for standard input, or example:NAME. A module may also be files of the MeatAxe, "
    "as in g.m1,g.m2. Exit status: 0 answered (yes or no), 1 certificate rejected, "
    "2 bad input or usage, 3 a limit was reached."
)


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < len(text) < 6 and int(text)):
        raise argparse.ArgumentTypeError("expected a positive integer")
    return int(text)


def _options(command: Batch | Tool) -> Sequence[Option]:
    if isinstance(command, Tool):
        return command.options
    return [
        option("files", nargs="+", metavar=command.files),
        *command.options,
        option("--json", action="store_true", help="print one line of JSON for each file"),
        option("--time-limit", type=float, metavar="SECONDS", help="for each file"),
        option("--jobs", type=_positive, default=1, metavar="N", help="work on N files at once"),
    ]


def _joined(words: Sequence[str], options: Sequence[Option]) -> list[str]:
    """argparse would take the value in "--sigma -1,1" for an option, so it becomes "--sigma=-1,1"."""
    metavars = {flag: settings.get("metavar", "") for flag, settings in options}
    lists = {flag for flag, metavar in metavars.items() if metavar == "LIST" or "," in metavar}
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in lists:
            joined[-1] += "=" + word
        else:
            joined.append(word)
    return joined


def _overview(words: Sequence[str]) -> NoReturn:
    """Print the help, the version or an error."""
    parser = argparse.ArgumentParser(
        "exactquiver", description="Certified answers about quiver representations.", epilog=_EPILOG
    )
    parser.add_argument("--version", action="version", version=f"exactquiver {__version__}")
    listing = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, command in all_commands().items():
        listing.add_parser(name, help=command.help)
    parser.parse_args(words)
    parser.error("the command comes first")


def parse(words: Sequence[str]) -> argparse.Namespace:
    if not words or words[0] not in all_commands():
        _overview(words)
    command = all_commands()[words[0]]
    parser = argparse.ArgumentParser(
        f"exactquiver {words[0]}", description=command.help, epilog=_EPILOG, allow_abbrev=False
    )
    options = _options(command)
    for flag, settings in options:
        parser.add_argument(flag, **settings)
    return parser.parse_intermixed_args(_joined(words[1:], options), argparse.Namespace(command=words[0]))
