"""The entry point."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Sequence

import exactquiver as eq

from . import arguments

INTERRUPTED, BROKEN_PIPE = 130, 141


def _examples(name: str | None) -> None:
    from ..io.problem_file import example_names, resolved

    if name is None:
        for known in example_names():
            print(f"example:{known:<14} {eq.load('example:' + known).meta['about']}")
    else:
        with open(resolved("example:" + name.removeprefix("example:")), encoding="utf-8") as stream:
            print(stream.read(), end="")


def _execute(options: Namespace) -> int:
    from . import batch

    if options.command == "examples":
        _examples(options.name)
    elif options.command == "gap":
        print(eq.to_gap(eq.load(options.file).representation), end="")
    elif options.command == "supplement":
        eq.write_supplement(options.file, options.folder)
        print(f"Wrote the certificate, the checker and proposition.tex to {options.folder}")
    else:
        status = 0
        for report in batch.reports(batch.tasks(options), options.jobs):
            for text, stream in ((report.output, sys.stdout), (report.error, sys.stderr)):
                if text:
                    print(text, file=stream, flush=True)
            status = max(status, report.status)
        return status
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    options = arguments.parse(sys.argv[1:] if argv is None else argv)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show is no failure
    try:
        return _execute(options)
    except KeyboardInterrupt:
        print("exactquiver: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except Exception as error:
        from .questions import failure

        status, message = failure(error)
        print(f"exactquiver: {message}", file=sys.stderr)
        return status
