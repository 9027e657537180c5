"""The certificate checker.

It imports nothing from the rest of exactquiver and runs on the standard library; FLINT, where present, only makes it
faster. docs/certificates.md states each check, under the name that its `require` gives it, and why it is a proof.

Each room builds on those before it: `arithmetic`, `objects`, `rules`, `claims`. A supplement's check.py is made of
whole definitions from these files, with those of plain.py in place of their namesakes in fast.py.
"""

import importlib
import pkgutil
from functools import cached_property
from typing import Any

from .arithmetic.fast import using_flint
from .budget import budgeted
from .certificate import FORMATS, digest_of, statement_of
from .rejection import CertificateError, CertificateLimitError
from .syntax import read_file
from .versions import require_version

__all__ = ["FORMAT", "CertificateError", "CertificateLimitError", "Statement", "check", "read_file"]

FORMAT = FORMATS[-1]

for _module in pkgutil.walk_packages(__path__, f"{__name__}."):  # each registers its claims, rules and forms
    if not _module.name.endswith("__main__"):
        importlib.import_module(_module.name)


class Statement(str):
    """What a certificate proves, in words. It is a string.

    Attributes:
        kind: The kind of the claim, such as "semistable".
    """

    kind: str
    _problem: Any

    @cached_property
    def digest(self) -> str:
        """The SHA-256 hash that identifies the problem."""
        return digest_of(self._problem)


def check(certificate: Any, flint: bool = True) -> Statement:
    """The statement that the certificate proves. Raises `CertificateError` if it proves nothing."""
    try:
        with budgeted(certificate), using_flint(flint):
            statement = Statement(statement_of(certificate))
    except RecursionError:
        raise CertificateLimitError("limit", "past the limit on nesting") from None
    except MemoryError:
        raise CertificateLimitError("limit", "out of memory") from None
    if certificate["format"] in FORMATS[:-1]:
        require_version(certificate, FORMATS.index(certificate["format"]) + 1)
    statement.kind, statement._problem = certificate["claim"]["kind"], certificate["problem"]
    return statement
