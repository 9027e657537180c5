"""The text of a proof by a semi-invariant, and by Burnside's words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ..algorithms.king import by_hand
from ..algorithms.king.by_hand import SemiInvariant, Words
from ..algorithms.king.ivanyos.partitioned import Path
from ..algorithms.search import Search
from ..entries.fields import entry_text
from ..errors import MissingExtraError
from ..quivers.module import Exact
from ..quivers.weight import Integers, Rational, dot, on_support, primitive
from .case import Case
from .printing import LISTED, WIDTH, box, displayed, equation, in_words, name, number, vector
from .setting import applied

MOST_VERTICES = 8  # for which a long weight is split along the rays of the King cone
MOST_WORDS = 25
_W = r"\W"


class TooLong(Exception):
    """No proof was found that fits a page."""


def _along_rays(V: Exact, sigma: Sequence[Rational]) -> list[Integers]:
    """Short weights for which V is semistable, and of which sigma is a positive combination."""
    from sympy.solvers.simplex import linprog

    from ..algorithms.polyhedra.cones import king_cone

    if len(V.dims) > MOST_VERTICES:
        raise TooLong
    try:
        cone = king_cone(V, Search())
    except MissingExtraError:
        raise TooLong from None
    lines = [tuple(sign * w for w in line) for line in cone.lines for sign in (1, -1)]
    rays = [primitive(own) for ray in [*cone.rays, *lines] if any(own := on_support(ray, V.dims))]
    sides = [[sign * ray[v] for ray in rays] for v in range(len(V.dims)) for sign in (1, -1)]
    _, amounts = linprog([1] * len(rays), sides, [sign * w for w in primitive(sigma) for sign in (1, -1)])
    return [ray for ray, amount in zip(rays, amounts) if amount]


def _semi_invariants(V: Exact, sigma: Sequence[Rational]) -> list[SemiInvariant]:
    if not any(sigma):
        return []
    if single := by_hand.semi_invariant(V, primitive(sigma), Search()):
        return [single]
    found = [by_hand.semi_invariant(V, ray, Search()) for ray in _along_rays(V, sigma)]
    if None in found:
        raise TooLong
    return [A for A in found if A]


def _amounts(sigma: Sequence[Rational], weights: Sequence[Integers]) -> list[Fraction]:
    """The positive coefficients of sigma in independent weights."""
    from sympy import Matrix

    amounts = [Fraction(int(x.p), int(x.q)) for x in Matrix(weights).T.solve(Matrix(sigma))]
    assert min(amounts) > 0 and all(dot(amounts, column) == w for column, w in zip(zip(*weights), sigma))
    return amounts


class Writer:
    """About one representation, which is called `letter`. Each map of a path gets a name M_k when it is first used."""

    def __init__(self, case: Case, V: Exact, weight: Sequence[Rational], letter: str = "V") -> None:
        self.V, self.letter, self.weight = V, letter, weight
        self.vertices = [name(v) for v in case.problem["vertices"]]
        self.arrows = [name(label) for _, _, label in case.problem["arrows"]]
        self.invariants = _semi_invariants(V, on_support(weight, V.dims))
        several = len(self.invariants) > 1
        self.matrices = [f"A_{{{k}}}" if several else "A" for k in range(1, len(self.invariants) + 1)]
        self.names: dict[tuple[int, ...], str] = {}
        self.blocks: dict[int, str] = {}  # the names of the further arrows

    def _named(self, paths: Sequence[tuple[int, ...]]) -> str:
        """The sentence that names those of the paths that are new."""
        definitions = []
        for path in sorted(set(paths) - self.names.keys(), key=lambda path: (len(path), path)):
            self.names[path] = f"M_{{{len(self.names) + 1}}}"
            factors = (applied(self.letter, self.arrows[a]) for a in reversed(path))
            definitions.append(f"${self.names[path]} = {' '.join(factors)}$")
        if len(definitions) > LISTED:
            raise TooLong
        return f"Put {in_words(definitions)}. " if definitions else ""

    def _sum(self, vertices: Sequence[int], letter: str) -> str:
        powers = [(applied(letter, self.vertices[v]), k) for v, k in Counter(vertices).items()]
        return r" \oplus ".join(space if k == 1 else f"{space}^{{{k}}}" for space, k in powers)

    def _scalar(self, m: Any) -> str:
        return number(entry_text(m.entry(0, 0), self.V.field))

    def _block(self, A: SemiInvariant, i: int, j: int) -> str:
        terms = []
        for path, c in ((key[2], c) for key, c in A.terms.items() if key[:2] == (i, j)):
            scalar = self._scalar(self.V.field.matrix(1, 1, [c]))
            terms.append(("" if c == 1 else f"({scalar})" if "+" in scalar else scalar) + self.names[path.arrows])
        return "+".join(terms) or "0"

    def _display(self, A: SemiInvariant, letter: str) -> str:
        cells = [[self._block(A, i, j) for j in range(len(A.columns))] for i in range(len(A.rows))]
        width = sum(max(box(cell).width + 5 * cell.count("M") for cell in column) + 10 for column in zip(*cells))
        if width > 1.3 * WIDTH:
            raise TooLong
        shape = "matrix" if width + 40 < WIDTH else "smallmatrix"
        body = r" \\ ".join(" & ".join(row) for row in cells)
        return (
            rf"\[{letter} = \left(\begin{{{shape}}} {body} \end{{{shape}}}\right)\] "
            f"from ${self._sum(A.columns, self.letter)}$ to ${self._sum(A.rows, self.letter)}$ has the determinant "
            rf"${self._scalar(A.determinant)} \ne 0$. "
        )

    def semistable(self, symbol: str) -> str:
        """That no subrepresentation has positive weight."""
        if not self.invariants:
            return rf"The weight ${symbol}$ is $0$ wherever ${self.letter}$ is not, so it vanishes on every $\W$."
        text = self._named([path.arrows for A in self.invariants for _, _, path in A.terms])
        text += "".join(f"The block matrix {self._display(*pair)}" for pair in zip(self.invariants, self.matrices))
        own = on_support(self.weight, self.V.dims)
        amounts = _amounts(own, [A.weight for A in self.invariants])
        if len(self.invariants) == 1:
            (A,) = self.invariants
            return text + (
                rf"For a subrepresentation $\W$, it maps ${self._sum(A.columns, _W)}$ injectively into "
                rf"${self._sum(A.rows, _W)}$. Comparing dimensions gives ${symbol}(\W) \le 0$."
            )
        weights = [rf"$\rho_{{{k}}} = {vector(A.weight)}$" for k, A in enumerate(self.invariants, 1)]
        terms = [rf"{_coefficient(c)}\rho_{{{k}}}(\W)" for k, c in enumerate(amounts, 1)]
        return text + (
            r"For a subrepresentation $\W$, each $A_k$ maps the corresponding sums of the spaces of $\W$ injectively "
            rf"into each other. Comparing dimensions gives $\rho_k(\W) \le 0$ for {in_words(weights)}. So "
            rf"${symbol}(\W) = {' + '.join(terms)} \le 0$."
        )

    def stable(self) -> str:
        """That a subrepresentation of weight 0 is trivial."""
        V = self.V
        blocks = [
            (letter, place, arrow)
            for A, letter in zip(self.invariants, self.matrices)
            for place, arrow in by_hand.inverse_blocks(V, A).items()
        ]
        n, vertex = min((n, v) for v, n in enumerate(V.dims) if n)
        if n * n > MOST_WORDS or not (words := by_hand.burnside_words(V, [x[2] for x in blocks], vertex, Search())):
            raise TooLong
        paths = [*words.loops, *(path for side in (words.outward, words.inward) for x in side.values() for path in x)]
        letters = sorted({a for path in paths for a in path.arrows})
        text = r"Now let $\sigma(\W) = 0$. "
        if blocks:
            A = "$A$" if len(self.matrices) == 1 else "each $A_k$"
            text += rf"Then {A} maps the first sum onto the second, so each block of its inverse preserves $\W$. "
        places, equations = [], []
        for k, a in enumerate((a for a in letters if a >= len(V.maps)), 1):
            letter, (i, j), (_, _, m) = blocks[a - len(V.maps)]
            self.blocks[a] = f"B_{{{k}}}"
            places.append(f"$B_{{{k}}}$ at $({i + 1}, {j + 1})$" + f" in ${letter}^{{-1}}$" * (letter != "A"))
            equations.append(equation(f"B_{{{k}}}", m, V.field))
        if places:
            text += f"Take the block{'s' * (len(places) > 1)} {in_words(places)}"
            text += ":\n" + displayed(list(filter(None, equations))) if all(equations) else ". "
        return text + self._named([(a,) for a in letters if a < len(V.maps)]) + self._burnside(words)

    def _words(self, paths: Sequence[Path]) -> str:
        words = [" ".join(self.blocks.get(a) or self.names[a,] for a in reversed(path.arrows)) or "1" for path in paths]
        return ", ".join(f"${word}$" for word in words)

    def _burnside(self, words: Words) -> str:
        space, sub = (applied(letter, self.vertices[words.vertex]) for letter in ("V", _W))
        if len(words.loops) == 1:
            text = f"As ${space}$ is a line, ${sub}$ is $0$ or ${space}$."
        else:
            text = (
                rf"The ${len(words.loops)}$ maps {self._words(words.loops)} are linearly independent, so they span "
                rf"$\operatorname{{End}} {space}$. Hence ${sub}$ is $0$ or ${space}$."
            )
        if not words.outward:
            return text
        conclusion = rf"So $\W = V$ if ${sub} = {space}$, and $\W = 0$ if ${sub} = 0$."
        if len(words.outward) == 1:
            (u,) = words.outward
            other = applied("V", self.vertices[u])
            return (
                f"{text} The space ${other}$ is spanned by the images of ${space}$ under "
                f"{self._words(words.outward[u])}, and only its zero vector is killed by "
                f"{self._words(words.inward[u])}. {conclusion}"
            )
        rows = [
            f"${applied('V', self.vertices[u])}$ & {self._words(words.outward[u])} & {self._words(words.inward[u])}"
            for u in words.outward
        ]
        return text + (
            "\n\\begin{center}\\begin{tabular}{lp{.35\\linewidth}p{.35\\linewidth}}\n"
            f"space & maps from ${space}$ & maps to ${space}$ \\\\ \\hline\n"
            + " \\\\\n".join(rows)
            + "\n\\end{tabular}\\end{center}\n"
            f"In each row of this table, the images of the maps from ${space}$ span the space, and the maps to "
            f"${space}$ have no common kernel. {conclusion}"
        )


def _coefficient(c: Fraction) -> str:
    return "" if c == 1 else number(c) if c.denominator == 1 else rf"\tfrac{{{c.numerator}}}{{{c.denominator}}}"
