"""The Dulmage-Mendelsohn decomposition of a sparsity pattern, checked in linear time."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from ..certificate import kind
from ..rejection import require
from ..syntax import array, index, record, row


class Pattern:
    """For each row, the columns of its nonzero entries."""

    def __init__(self, data: Any, needs: str) -> None:
        columns, rows = record(data, "the problem", "columns pattern")
        self.width = index(columns, "the number of columns")
        self.rows = [_within(row(text, "a row"), 0, self.width, "a column") for text in array(rows, "the pattern")]
        increasing = all(j < k for line in self.rows for j, k in pairwise(line))
        require(increasing, "pattern-sorted", "the columns of a row do not increase")


def _within(values: list[int], start: int, stop: int, what: str) -> list[int]:
    if values:
        index(min(values), what, stop, start)
        index(max(values), what, stop, start)
    return values


def _reached(starts: list[int], neighbours: list[list[int]]) -> list[bool]:
    reached, stack = [False] * len(neighbours), list(starts)
    while stack:
        if not reached[j := stack.pop()]:
            reached[j] = True
            stack += neighbours[j]
    return reached


def _require_matching(pattern: Pattern, matching: list[int]) -> None:
    entries = all(j < 0 or j in line for j, line in zip(matching, pattern.rows))
    require(entries, "matching-entry", "a row is matched to a column in which it is 0")
    columns = [j for j in matching if j >= 0]
    require(len(set(columns)) == len(columns), "matching-distinct", "a column is matched twice")


def _require_finest(pattern: Pattern, matching: list[int], levels: list[int], free: list[int], last: int) -> None:
    """Follow the arcs, inside a level, from the column matched to a row to the other columns of that row."""
    forward: list[list[int]] = [[] for _ in levels]
    backward: list[list[int]] = [[] for _ in levels]
    from_free_rows = []
    for j, line in zip(matching, pattern.rows):
        for k in line:
            if j < 0:
                from_free_rows.append(k)
            elif levels[j] == levels[k]:
                forward[j].append(k)
                backward[k].append(j)
    roots = list({level: j for j, level in enumerate(levels) if 0 < level < last}.values())
    require(len(roots) == last - 1, "block-nonempty", "a fine block has no column")
    ends = list(zip(levels, _reached(roots + from_free_rows, forward), _reached(roots + free, backward)))
    require(
        all(leads_on for level, _, leads_on in ends if level == 0),
        "underdetermined",
        "an underdetermined column has no path to an unmatched column",
    )
    require(
        all(led_to for level, led_to, _ in ends if level == last),
        "overdetermined",
        "an overdetermined column has no path from an unmatched row",
    )
    require(
        all(led_to and leads_on for level, led_to, leads_on in ends if 0 < level < last),
        "block-irreducible",
        "a fine block is not strongly connected",
    )


@kind("dulmage-mendelsohn", reader=Pattern)
def dulmage_mendelsohn(pattern: Pattern, claim: Any, proof: Any) -> str:
    """Level 0 is underdetermined, the last level is overdetermined, and each level between them is a fine block."""
    _, blocks, matching, levels = record(claim, "the claim", "kind blocks matching levels")
    record(proof, "the proof", "")
    height, width = len(pattern.rows), pattern.width
    last = index(blocks, "the number of blocks") + 1
    matching = _within(row(matching, "the matching", height), -1, width, "a matched column")
    levels = _within(row(levels, "the levels", width), 0, last + 1, "a level")
    _require_matching(pattern, matching)

    matched = set(matching)
    free = [j for j in range(width) if j not in matched]
    require(all(levels[j] == 0 for j in free), "unmatched-column", "an unmatched column is not underdetermined")
    row_levels = [levels[j] if j >= 0 else last for j in matching]
    triangular = all(level <= levels[j] for level, line in zip(row_levels, pattern.rows) for j in line)
    require(triangular, "block-triangular", "a nonzero entry lies below the diagonal blocks")
    _require_finest(pattern, matching, levels, free, last)

    under, over = (f"{row_levels.count(level)} x {levels.count(level)}" for level in (0, last))
    size = width - levels.count(0) - levels.count(last)
    return (
        f"The {height} x {width} pattern with {sum(map(len, pattern.rows))} nonzero entries has structural rank "
        f"{width - len(free)}. The given levels are its Dulmage-Mendelsohn decomposition: an underdetermined part "
        f"of size {under}, a square part of size {size} x {size} in {blocks} irreducible "
        f"block{'' if blocks == 1 else 's'}, and an overdetermined part of size {over}."
    )
