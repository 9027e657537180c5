"""Size limits, tested before memory is taken. docs/limits.md lists them."""

from .errors import LimitError, brief

VERTICES = 100_000
ARROWS = 1_000_000
DIMENSION = 5_000  # at one vertex
ENTRIES = 50_000_000  # in all arrows and one square matrix a vertex
BASIS_ENTRIES = 5_000_000  # in one square matrix a vertex, to split V into more than
SUMMANDS = 1_000
DIGITS = 100_000  # of a number in the input
EXPONENT = 10_000  # in 1e10000 or 2^10000
NESTING = 64  # of JSON containers, and of parentheses in an entry
PLOTTED = 2_000  # vertices and arrows in a picture
BLOWUP = 5_000  # rows or columns
FILE_BYTES = 2**30
NUMBER_BYTES = 2**28  # of all entries together, each matrix over its common denominator
COMPRESSION = 50  # the ratio of a gzip file, past its first 16 MiB
FIELD_DEGREE = 128  # over Q or GF(p)
ORDER_BITS = 4096  # of the number of elements of a finite field
MODULUS_BITS = 4096  # of a coefficient of a field's polynomial
FIELD_NAME = 200_000  # characters
NORM_DEGREE = 1024  # the product of the degrees of two number fields, to find a map between them


def enforce(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise LimitError(f"{what} is {brief(amount)}, past the limit of {limit}")
