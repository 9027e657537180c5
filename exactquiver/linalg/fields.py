"""The fields that a problem can live over. The arguments are trusted: `entries` reads and tests them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from .base import Field
from .binary import BinaryField
from .exact import QI, QQ, QMatrix
from .finite import FiniteField
from .modular import PrimeField

__all__ = ["QI", "QQ", "finite_field", "from_parts", "number_field"]

BLAS_PRIMES = 2**23  # below this, a sum of hundreds of products of residues is exact in a double


@lru_cache(maxsize=256)
def finite_field(p: int, modulus: tuple[int, ...] = ()) -> FiniteField:
    """GF(p), or its extension by a root of a monic irreducible polynomial, constant term first."""
    modulus = tuple(c % p for c in modulus) if len(modulus) > 2 else ()
    if p >= BLAS_PRIMES or len(modulus) > 65:
        from .extension import GaloisField

        return GaloisField(p, modulus) if modulus else PrimeField(p)
    if p == 2:
        return BinaryField(p, modulus)
    from .arrays import ArrayField

    return ArrayField(p, modulus)


def number_field(modulus: tuple[int, ...]) -> Field[Any]:
    """Q with a root of a primitive irreducible polynomial, constant term first and leading coefficient positive."""
    from .extension import NumberField

    return QQ if len(modulus) <= 2 else QI if modulus == QI.modulus else NumberField(modulus)


def from_parts(K: Any, parts: Sequence[Any], den: int) -> Any:
    """(parts[0] + parts[1] a + ...)/den over a field of characteristic 0, from FLINT's integer matrices."""
    if K in (QQ, QI):
        return QMatrix(parts[0], parts[1] if len(parts) > 1 else None, den)
    return K.of_powers([QMatrix(part, None, den) for part in parts])
