"""The certificate as a whole."""

from __future__ import annotations

import json
from collections.abc import Callable
from hashlib import sha256
from typing import Any

from .objects.representation import Problem
from .rejection import require
from .syntax import Registered, choice, record

FORMATS = ["exactquiver-certificate/1", "exactquiver-certificate/2", "exactquiver-certificate/3"]
KINDS: dict[str, Any] = {}


def kind(name: str, needs: str = "", reader: Any = Problem) -> Callable[[Registered], Registered]:
    """Declare the check of a kind of claim: a function of the problem, the claim and the proof that returns the
    statement. `needs` lists the keys that the problem holds beside the representation."""
    return lambda function: KINDS.setdefault(name, (function, reader, needs))[0]


def statement_of(certificate: Any) -> str:
    """What the certificate proves, in words. Raises `CertificateError` if it proves nothing."""
    version, problem, claim, proof = record(certificate, "a certificate", "format problem claim proof")
    require(version in FORMATS, "format", f"the format is none of {FORMATS}")
    function, reader, needs = choice(claim, "kind", KINDS, "the claim")
    return function(reader(problem, needs), claim, proof)


def digest_of(problem: Any) -> str:
    text = json.dumps(problem, sort_keys=True, separators=(",", ":"), default=lambda m: m.json())
    return "sha256:" + sha256(text.encode()).hexdigest()
