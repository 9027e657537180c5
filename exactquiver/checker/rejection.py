"""How a certificate fails."""

from __future__ import annotations

LIMITS = {
    "vertices": 100_000,
    "arrows": 1_000_000,
    "dimension": 5_000,
    "entries": 50_000_000,
    "digits": 10_000_000,
    "blow-up size": 5_000,
    "sweep steps": 10_000_000,
    "degree of a field": 256,
    "bits of a modulus": 8_192,
    "file size": 2**30,
}


class CertificateError(ValueError):
    """The certificate does not prove its claim. Its `step` names the check that fails."""

    def __init__(self, step: str, reason: str) -> None:
        super().__init__(step, reason)
        self.step = step

    def __str__(self) -> str:
        return f"{self.args[1]} [{self.args[0]}]"


class CertificateLimitError(CertificateError):
    """The certificate is too large to check. This says nothing about its claim."""


def require(condition: object, step: str, reason: str) -> None:
    if not condition:
        raise CertificateError(step, reason)


def within(amount: int, limit: str) -> None:
    if amount > LIMITS[limit]:
        raise CertificateLimitError("limit", f"past the limit on {limit}, which is {LIMITS[limit]}")
