"""Names, numbers and matrices for a printed page. Users' text stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from .. import typeset
from ..entries.fields import entry_text

LISTED = 24  # items of a list, or rows of a matrix; the rest is left to the certificate
WIDTH = 335  # points, which fit the text of the standard classes

_LETTERS = "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿßæÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝÆ"  # those outside ASCII that pdflatex has
_SYMBOL = re.compile(r"([A-Za-zα-ξπρσ-ω])(?:_([A-Za-z0-9]{1,6}))?('{0,3})")


def name(label: str) -> str:
    """In math mode. A name such as 3, x, a_1 or 1->2 is mathematics, and any other is set in typewriter type."""
    if re.fullmatch(r"[0-9]{1,12}", label):
        return label
    if match := _SYMBOL.fullmatch(label):
        letter = match[1] if match[1].isascii() else typeset.latex_text(match[1])
        return letter + match[3] + (f"_{{{match[2]}}}" if match[2] else "")
    if match := re.fullmatch(r"([0-9A-Za-z]{1,12})->([0-9A-Za-z]{1,12})", label):
        return rf"({name(match[1])}{{\to}}{name(match[2])})"
    text = "".join(map(_typewritten, label[:20])) + r"\dots" * (len(label) > 20)
    return rf"\texttt{{\upshape {text or '[empty]'}}}"


def _typewritten(c: str) -> str:
    if c.isascii() and c.isalnum() or c in _LETTERS:
        return c
    if c.isascii() and c.isprintable():
        return "\\ " if c == " " else rf"\symbol{{{ord(c)}}}"
    return f"${typeset.latex_text(c)}$" if _SYMBOL.fullmatch(c) else f"[U+{ord(c):04X}]"


def number(x: Any) -> str:
    """In math mode, from a rational or its text. The generator of the field is called alpha."""
    text = typeset.shortened(x if isinstance(x, str) else typeset.number(x))
    text = re.sub(r"\^([0-9]+)", r"^{\1}", text).replace("*", "").replace("a", r"\alpha ")
    text = re.sub(r"([0-9.]+)/([0-9.]+)(?=i|\\alpha)", r"\\tfrac{\1}{\2}", text)  # 1/2i would be misread
    return text.replace("...", r"\ldots ")


def listed(items: Sequence[str]) -> str:
    """In math mode, free to break after each comma."""
    comma = r",\allowbreak " if len(", ".join(items)) > 16 else ", "
    return comma.join(r"\dots" if k is None else items[k] for k in typeset.kept(len(items), LISTED))


def vector(values: Iterable[Any]) -> str:
    return f"({listed([number(x) for x in values])})"


def in_words(items: Sequence[str]) -> str:
    """A list in running text, such as "x, y and z"."""
    if len(items) > LISTED:
        return ", ".join(r"\dots" if k is None else items[k] for k in typeset.kept(len(items), LISTED))
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def finite_field(p: str, degree: int = 1) -> str:
    if len(p) * degree <= 4:
        p, degree = str(int(p) ** degree), 1
    return rf"\mathbb{{F}}_{{{number(p)}{f'^{{{degree}}}' * (degree > 1)}}}"


class Box(NamedTuple):
    """A formula with an estimate of its width in points."""

    text: str
    width: float

    def __add__(self, other: Any) -> Box:
        return Box(self.text + other.text, self.width + other.width)


def box(text: str) -> Box:
    """Of a short formula without matrices."""
    plain = re.sub(r"\\(texttt|upshape|operatorname)|[{}_^ ]", "", text)
    plain = re.sub(r"\\symbol[0-9]+|\\[a-z]+", "x", plain)
    return Box(text, 5.6 * len(plain) + 8 * sum(map(plain.count, "=+")))


def _grid(cells: list[list[str]], small: bool) -> Box:
    def width(cell: str) -> float:
        signs = len(re.findall("[-+]", cell))
        return 4 * len(cell) + 2.5 * signs if small else 5 * len(cell) + 7.5 * signs - 4.5 * cell.startswith("-")

    columns = sum(max(map(width, column)) + (3 if small else 10) for column in zip(*cells))
    body = r" \\ ".join(" & ".join(map(number, row)) for row in cells)
    if small:
        return Box(rf"\left(\begin{{smallmatrix}} {body} \end{{smallmatrix}}\right)", columns + 20)
    return Box(rf"\left(\begin{{array}}{{@{{}}{'r' * len(cells[0])}@{{}}}} {body} \end{{array}}\right)", columns + 8)


def _whole(m: Any, field: Any, room: float) -> Box | None:
    """The matrix in the largest type that fits, with every digit."""
    texts = [entry_text(entry, field).replace("*", "") for entry in m.entries()]
    if any(typeset.shortened(text) != text or re.search(r"/[0-9]+[ia]", text) for text in texts):
        return None  # 1/2i would be misread
    cells = [texts[i * m.cols : (i + 1) * m.cols] for i in range(m.rows)]
    for small in (m.rows > 10, True):
        if (found := _grid(cells, small)).width <= room:
            return found
    return None


def equation(left: str, m: Any, field: Any, right: str = "") -> list[Box] | None:
    """The lines of left = m, or None if the matrix does not fit a page. `right` stands before the matrix."""
    start = box(f"{left} = {right}")
    if not m:
        return [box(f"{left} = 0")]
    if max(m.rows, m.cols) > LISTED or m.den >= 10**typeset.SHOWN_DIGITS:
        return None
    if whole := _whole(m, field, WIDTH - start.width):
        return [start + whole]
    factor = Box(rf"\tfrac{{1}}{{{m.den}}}", 4 * len(str(m.den)) + 4) if m.den > 1 and not right else box("")
    if whole := _whole(m * m.den, field, WIDTH - start.width - factor.width):  # a span does not see the denominator
        return [start + factor + whole]
    if right or field.degree != 2:
        return None
    entries = [(*entry[:-1], 0) for entry in (m * m.den).entries()]
    parts = [field.matrix(m.rows, m.cols, [entry[k] for entry in entries]) for k in (0, 1)]
    first, second = (_whole(part, field, WIDTH - start.width - factor.width) for part in parts)
    generator = number(entry_text((0, 1, 1), field))
    if first is None or second is None:
        return None
    return [Box((start + factor + first).text, WIDTH), Box(f"{{}} + {generator}{(factor + second).text}", WIDTH)]


def displayed(equations: Sequence[list[Box]]) -> str:
    """Equations, as many to a line as fit, separated by commas and ended by a full stop."""
    lines: list[Box] = []
    for k, boxes in enumerate(equations):
        *before, last = boxes
        for item in [*before, last + box("," if k + 1 < len(equations) else ".")]:
            if lines and lines[-1].width + item.width + 20 <= WIDTH:
                lines[-1] += Box(r" \qquad ", 20) + item
            else:
                lines.append(item)
    return "\\begin{gather*}\n" + " \\\\\n".join(line.text for line in lines) + "\n\\end{gather*}\n"
