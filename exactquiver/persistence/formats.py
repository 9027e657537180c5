"""The files of multipers, mpfree, AIDA and RIVET. docs/persistence-files.md describes them."""

from __future__ import annotations

import re
import warnings
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from .. import limits
from ..errors import ExactQuiverError, InputError, InputWarning, brief, located
from ..quivers.weight import Rational
from .presentation import Free, Point, Presentation, direct_sum

_NUMBER = re.compile(r"[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]{1,9}))?|[0-9]+/0*[1-9][0-9]*)")
_COUNT = re.compile(r"[0-9]{1,15}")
_LONGEST_NUMBER = 4000  # characters; Python converts no more
_CHOOSE = "choose one with degree= or --degree"
_HEADERS = ("scc2020", "firep")
_RIVET_SETTINGS = (  # they say how RIVET runs, and nothing about the module
    "--xlabel --ylabel --homology -H --xbins -x --ybins -y --verbosity -V --format -f --numthreads --binary --minpres "
    "--betti -b --bounds --koszul -k"
)


class Contents(NamedTuple):
    presentation: Presentation
    grades: list[Point]  # all that the file holds


class Block(NamedTuple):
    """A free module of a chain complex, with the line of each basis element. The last one may be left out."""

    size: int
    elements: list[Free]
    lines: list[int]


class Lines:
    """The lines that hold something besides a comment, read one by one."""

    def __init__(self, text: str) -> None:
        stripped = (line.partition("#")[0].strip() for line in re.split(r"\r\n|\r|\n", text))
        self._waiting = [(number, line) for number, line in enumerate(stripped, 1) if line][::-1]
        self.number = 0

    def peek(self) -> str:
        """The next line in lower case, or "" at the end."""
        return self._waiting[-1][1].lower() if self._waiting else ""

    def take(self, what: str) -> str:
        if not self._waiting:
            raise InputError(f"the file ends where {what} should come")
        self.number, line = self._waiting.pop()
        return line

    def error(self, message: str) -> InputError:
        return InputError(f"line {self.number}: {message}")

    def counts(self, what: str, length: int | None = None) -> list[int]:
        line = self.take(what)
        words = line.split()
        if not all(map(_COUNT.fullmatch, words)) or length not in (None, len(words)):
            raise self.error(f"expected {what}, got {brief(line)}")
        return list(map(int, words))

    def rational(self, word: str) -> Rational:
        try:
            return _rational(word)
        except ExactQuiverError as error:
            raise located(error, f"line {self.number}") from None


@lru_cache(maxsize=4096)
def _rational(word: str) -> Rational:
    if not (match := _NUMBER.fullmatch(word)):
        if word.lower().lstrip("+-") in ("inf", "infinity"):
            raise InputError("infinite grades are not covered; leave the element out, or give it a finite grade")
        hint = "; write a decimal point, and spaces between numbers" if "," in word else ""
        raise InputError(f"{brief(word)} is not a number{hint}")
    limits.enforce(len(word), _LONGEST_NUMBER, "the length of a grade")
    limits.enforce(abs(int(match[1] or 0)), limits.EXPONENT, "the exponent of a grade")
    value = Fraction(word)
    return value.numerator if value.denominator == 1 else value


def read(text: str, characteristic: int, degree: int | None) -> Contents:
    lines = Lines(text)
    if lines.peek() == "x-grades":
        complexes = [_minimal_presentation(lines)]
    elif lines.peek() == "scc2020sum":
        complexes = _sum(lines)
    else:
        complexes = [_complex(lines)]
        while lines.peek() in _HEADERS:  # AIDA's sequences
            complexes.append(_complex(lines))
    if lines.peek():
        raise lines.error(f"{brief(lines.take(''))} comes after the last line that the sizes announce")
    parts = [_homology(blocks, characteristic, degree) for blocks in complexes]
    grades = [element.grade for blocks in complexes for block in blocks for element in block.elements]
    return Contents(direct_sum(parts), grades)


def _sum(lines: Lines) -> list[list[Block]]:
    lines.take("the header")
    (count,) = lines.counts("the number of summands", 1)
    complexes = []
    for k in range(1, count + 1):
        if lines.peek() not in _HEADERS:
            label = lines.take(f"summand {k} of {count}")
            if ";" in label:
                raise lines.error(f"summand {k - 1} has more lines than its sizes announce")
        complexes.append(_complex(lines))
    return complexes


def _complex(lines: Lines) -> list[Block]:
    """The blocks, from the highest degree down."""
    if lines.peek() == "scc2020":
        lines.take("the header")
        (parameters,) = lines.counts("the number of parameters", 1)
        if parameters != 2:
            raise lines.error(f"the number of parameters is {parameters}, and only modules with 2 are covered")
        signs, sizes = [1, 1], lines.counts("the sizes of the blocks")
    else:
        signs, sizes = _firep_header(lines), lines.counts("three sizes", 3)
    blocks = []
    for size, next_size in zip(sizes, [*sizes[1:], None]):
        block = Block(size, [], [])
        left_out = next_size is None and not re.match(r"[-+.0-9]", lines.peek())
        for k in range(0 if left_out else size):
            block.elements.append(_element(lines, f"element {k + 1} of a block of {size}", signs, next_size or 0))
            block.lines.append(lines.number)
        blocks.append(block)
    return blocks


def _firep_header(lines: Lines) -> list[int]:
    """The sign of each axis. RIVET negates an axis that is reversed."""
    if lines.peek() == "firep":
        lines.take("the header")
        return [-1 if re.match(r"\[\s*-\s*\]", lines.take("the label of an axis")) else 1 for _ in "xy"]
    if not lines.peek().startswith("-"):
        first = lines.take("scc2020, scc2020sum or firep")
        raise lines.error(f"expected scc2020, scc2020sum or a firep of RIVET, got {brief(first)}")
    flags = {}
    while lines.peek().startswith("-"):
        flag, *values = lines.take("a flag").split()
        if flag == "--datatype" and values != ["firep"]:
            raise lines.error("of RIVET's inputs only firep is covered; load what rivet_console --minpres prints")
        if flag not in ("--datatype", "--xreverse", "--yreverse", *_RIVET_SETTINGS.split()):
            raise lines.error(f"the flag {brief(flag)} is not covered")
        flags[flag] = values
    if "--datatype" not in flags:
        raise lines.error("the flags lack --datatype firep")
    return [-1 if f"--{axis}reverse" in flags else 1 for axis in "xy"]


def _element(lines: Lines, what: str, signs: list[int], stop: int) -> Free:
    line = lines.take(what)
    before, semicolon, after = line.partition(";")
    words = before.split()
    if len(words) > 2 and len(words) % 2 == 0 and semicolon:
        raise lines.error("an element with several grades is not covered; make the filtration 1-critical first")
    if len(words) != 2 or stop and not semicolon:
        raise lines.error(f"expected {what} as 'x y ; indices', got {brief(line)}")
    x, y = map(lines.rational, words)
    return Free((x if signs[0] > 0 else -x, y if signs[1] > 0 else -y), _terms(lines, after, stop))


def _terms(lines: Lines, text: str, stop: int) -> tuple[tuple[int, int], ...]:
    indices: set[int] = set()
    for word in text.split():
        if not _COUNT.fullmatch(word):
            raise lines.error(f"{brief(word)} is not an index")
        if int(word) >= stop:
            raise lines.error(f"the index {word} is out of range: the next block has {stop} elements, counted from 0")
        if int(word) in indices:
            raise lines.error(f"the index {word} occurs twice")
        indices.add(int(word))
    return tuple((j, 1) for j in sorted(indices))


def _minimal_presentation(lines: Lines) -> list[Block]:
    """What `rivet_console --minpres` prints: the coordinates, the grades as indices into them, and the relations."""

    def expect(heading: str) -> str:
        line = lines.take(repr(heading))
        if not line.lower().startswith(heading.lower()):
            raise lines.error(f"expected {heading!r}, got {brief(line)}")
        return line[len(heading) :].strip()

    def axis(name: str) -> list[Rational]:
        expect(f"{name}-grades")
        values = []
        while re.match(r"[-+.0-9]", lines.peek()):
            values.append(lines.rational(lines.take("a coordinate")))
        return values

    def grades(name: str) -> list[Point]:
        count = expect(f"Number of {name.lower()}s:")
        expect(f"{name} bigrades:")
        pairs = re.findall(r"\(\s*([0-9]{1,15})\s*,\s*([0-9]{1,15})\s*\)", expect("|"))
        if str(len(pairs)) != count or any(int(i) >= len(xs) or int(j) >= len(ys) for i, j in pairs):
            raise lines.error(f"expected {count} pairs of indices into the x-grades and the y-grades")
        return [(xs[int(i)], ys[int(j)]) for i, j in pairs]

    xs, ys = axis("x"), axis("y")
    expect("MINIMAL PRESENTATION:")
    generators = [Free(grade, ()) for grade in grades("Row")]
    relations, numbers = [], []
    for k, grade in enumerate(grades("Column"), 1):
        relations.append(Free(grade, _terms(lines, lines.take(f"column {k}"), len(generators))))
        numbers.append(lines.number)
    return [Block(len(relations), relations, numbers), Block(len(generators), generators, [])]


def _homology(blocks: list[Block], characteristic: int, degree: int | None) -> Presentation:
    last = len(blocks) - (2 if len(blocks) > 1 and not blocks[-1].size else 1)  # the block of degree 0
    if degree is not None:
        if (presented := _presented_in_degree(blocks, characteristic, degree)) is not None:
            return presented
        if degree > last:
            raise InputError(f"there is no degree {degree}: the complex has the degrees 0 to {last}")
        return _at_block(blocks, last - degree, characteristic)
    if len(blocks) == 3:
        middle = _at_block(blocks, 1, characteristic)
        if blocks[2].elements and middle.is_zero(characteristic):  # it may be meant as a resolution
            raise InputError(f"the homology in degree 1 is 0, and degree 0 is the cokernel; {_CHOOSE}")
        return middle
    occupied = [k for k, block in enumerate(blocks) if block.size] or [0]
    if occupied[-1] - occupied[0] < 2:  # a presentation, perhaps among empty blocks
        return _at_block(blocks, occupied[-1], characteristic)
    known = [k for k in range(last + 1) if len(blocks[last - k].elements) == blocks[last - k].size]
    modules = {k: _at_block(blocks, last - k, characteristic) for k in known}
    nonzero = [k for k in range(last + 1) if k not in modules or not modules[k].is_zero(characteristic)]
    if len(nonzero) > 1:
        listed = ", ".join(map(str, nonzero))
        raise InputError(f"the complex may have homology in the degrees {listed}; {_CHOOSE}")
    return _at_block(blocks, last - min(nonzero, default=0), characteristic)


def _presented_in_degree(blocks: list[Block], characteristic: int, degree: int) -> Presentation | None:
    """multipers writes a resolution of H_k with k empty blocks after it, and also one after a complex of cells."""
    k = len(blocks) - 1 - degree  # the generators, if this is such a resolution
    if degree == 0 or k < 0 or not blocks[k].elements or any(block.size for block in blocks[k + 1 :]):
        return None
    could_be_cells = degree == 1 and k > 0 and blocks[k - 1].size > 0 and _are_edges(blocks[k - 1])
    is_presentation = not any(block.size for block in blocks[: max(k - 1, 0)])
    exact = (_at_block(blocks, j, characteristic).is_zero(characteristic) for j in range(k - 1, -1, -1))
    if not (is_presentation and not could_be_cells or all(exact)):
        return None
    if could_be_cells:
        message = "the homology in degree 1 is 0. If the file is a resolution of H1 itself, give no degree"
    else:
        message = f"the file presents one module, which is taken to be the homology in degree {degree}; give no degree"
    warnings.warn(message, InputWarning, stacklevel=2)
    return None if could_be_cells else _at_block(blocks, k, characteristic)


def _are_edges(block: Block) -> bool:
    return all(len(element.terms) == 2 for element in block.elements)


def _at_block(blocks: list[Block], k: int, characteristic: int) -> Presentation:
    if len(blocks[k].elements) < blocks[k].size:
        raise InputError(f"the grades of the {blocks[k].size} generators, the last block, are missing")
    above = blocks[k - 1] if k else Block(0, [], [])
    presentation = Presentation(tuple(blocks[k].elements), tuple(above.elements))
    presentation.validate(characteristic, lambda r: f"line {above.lines[r]}")
    return presentation
