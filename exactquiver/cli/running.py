"""Run a command on one file."""

from __future__ import annotations

import json
import warnings
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..checker import CertificateError, CertificateLimitError
from ..errors import ExactQuiverError, InputWarning, LimitError
from ..files import write_atomically
from ..progress import seconds, watched
from ..stopping import within
from ..typeset import name as printable
from .command import Answer, Batch, all_commands
from .pictures import drawn, format_of

ANSWERED, REJECTED, BAD_INPUT, LIMIT, INTERNAL = range(5)


class Task(NamedTuple):
    options: Namespace
    path: str
    certificate: str | None  # where to write it


class Report(NamedTuple):
    status: int
    output: str
    error: str


def failure(error: BaseException) -> tuple[int, str]:
    if isinstance(error, LimitError | CertificateLimitError):
        return LIMIT, str(error)
    if isinstance(error, MemoryError):
        return LIMIT, "out of memory; the question is undecided"
    if isinstance(error, CertificateError):
        return REJECTED, f"certificate rejected: {error}"
    if isinstance(error, ExactQuiverError):
        return BAD_INPUT, str(error)
    return INTERNAL, f"internal error, please report it: {error!r}"


def failed(task: Task, status: int, message: str, data: dict[str, Any] | None = None) -> Report:
    message = message.removeprefix(f"{task.path}: ")
    line = json.dumps({"file": task.path, **(data or {}), "error": message, "status": status})
    return Report(
        status, line if task.options.json else "", f"exactquiver: {printable(task.path)}: {printable(message)}"
    )


def _limited_answer(path: str, options: Namespace) -> tuple[Answer, list[str]]:
    """The time limit covers reading and printing too."""
    if (limit := seconds(options.time_limit)) < float("inf"):
        return within(limit, _answer, (path, options), {}, last=path == options.files[-1])
    with watched(None):
        return _answer(path, options)


def _answer(path: str, options: Namespace) -> tuple[Answer, list[str]]:
    """With the warnings about the input."""
    command = all_commands()[options.command]
    assert isinstance(command, Batch)
    with input_warnings() as messages:
        answer = command.run(path, options)
    wanted = getattr(options, "certificate", None) or getattr(options, "plot", None)
    return answer if wanted else answer._replace(result=None), messages


@contextmanager
def input_warnings() -> Iterator[list[str]]:
    """Collects them for the command to print in its own manner. Other warnings pass."""
    messages: list[str] = []
    show = warnings.showwarning

    def collect(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, InputWarning):
            messages.append(str(message))
        else:
            show(message, category, *place, **more)

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = collect
        yield messages


def run(task: Task) -> Report:
    """Whatever goes wrong stays with this file."""
    try:
        (data, text, result), messages = _limited_answer(task.path, task.options)
    except Exception as error:
        return failed(task, *failure(error))
    if messages:
        data["warnings"] = messages
    notes = "\n".join(f"exactquiver: {printable(task.path)}: warning: {printable(message)}" for message in messages)
    if len(task.options.files) > 1:
        text = f"{printable(task.path)}: {text}"
    try:
        if task.certificate is not None:
            result.save(task.certificate)
            data["certificate"] = task.certificate
            text += f"\nCertificate checked and written to {printable(task.certificate)}"
        if (picture := getattr(task.options, "plot", None)) is not None:
            write_atomically(picture, drawn(result, task.options.plot_kind, format_of(picture)))
            data["plot"] = picture
            text += f"\nPicture written to {printable(picture)}"
    except Exception as error:  # the answer is still printed
        report = failed(task, *failure(error), data)
        return report if task.options.json else report._replace(output=text)
    return Report(ANSWERED, json.dumps({"file": task.path, **data}) if task.options.json else text, notes)
