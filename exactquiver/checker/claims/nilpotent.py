"""Claims about the null cone and about algebraic branching programs."""

from __future__ import annotations

import json
from typing import Any

from ..arithmetic.base import Matrix
from ..certificate import kind
from ..objects.flags import read_flag
from ..objects.matrices import matrix
from ..objects.representation import Problem, field_of, over
from ..rejection import require, within
from ..syntax import array, indices, names, record


@kind("nilpotent")
def nilpotent(problem: Problem, claim: Any, proof: Any) -> str:
    flag = read_flag(problem.V, record(claim, "the claim", "kind flag")[1])
    record(proof, "the proof", "")
    lowered = not any(m for blocks in flag.diagonal for m in blocks.values())
    require(lowered, "flag-lowered", "an arrow does not lower the flag")
    return f"{problem.subject()} is nilpotent, so in the null cone: every path of length {len(flag.layers)} acts as 0."


@kind("not-nilpotent")
def not_nilpotent(problem: Problem, claim: Any, proof: Any) -> str:
    """A closed path does not act nilpotently. A nonzero trace shows that, but in characteristic p none need exist."""
    _, path, trace = record(claim, "the claim", "kind path", "trace")
    record(proof, "the proof", "")
    arrows = [problem.V.arrows[a] for a in indices(path, "the path", len(problem.V.arrows))]
    closed = arrows and all(a[1] == b[0] for a, b in zip(arrows, arrows[1:] + arrows[:1]))
    require(closed, "closed-path", "the arrows do not form a closed path")
    product = arrows[0][2]
    for _, _, m in arrows[1:]:
        product = m * product
    if trace is None:
        require(not _is_nilpotent(product), "path-not-nilpotent", "the closed path acts nilpotently")
    reason = "does not act nilpotently" if trace is None else f"has trace {_nonzero_value(product, trace)}"
    route = json.dumps([problem.arrow_names[a] for a in path])
    return f"{problem.subject()} is not nilpotent, so not in the null cone: the closed path {route} {reason}."


def _is_nilpotent(m: Matrix) -> bool:
    """A nilpotent matrix of size n has trace 0, and so have its powers; from the n-th on they are 0."""
    for _ in range(m.rows.bit_length()):
        if m.trace():
            return False
        m = m * m
    return not m


def _nonzero_value(product: Matrix, stated: Any) -> str:
    value = matrix(product.field, stated, "the stated value", 1, 1)
    require(not product.trace() - value, "value", "the product along the path does not have the stated value")
    require(value, "value-nonzero", "the stated value is 0")
    return product.field.show_entry(value)


class Program:
    """The word x_1 ... x_k has the coefficient layers[0][x_1] ... layers[k - 1][x_k] outputs[k]."""

    def __init__(self, data: Any, needs: str) -> None:
        variables, widths, layers, outputs, _ = record(data, "the program", "variables widths layers outputs", "field")
        self.field = K = field_of(data)
        self.variables = names(variables, "the variables")
        self.widths = w = [1, *indices(widths, "the widths")]
        within(max(w), "dimension")
        self.layers = [
            [matrix(K, m, f"a matrix of layer {k}", w[k], w[k + 1]) for m in array(layer, "a layer", len(variables))]
            for k, layer in enumerate(array(layers, "the layers", len(w) - 1))
        ]
        self.outputs = [matrix(K, m, "an output", n, 1) for m, n in zip(array(outputs, "the outputs", len(w)), w)]

    def subject(self) -> str:
        return f"The branching program of depth {len(self.layers)} and width {max(self.widths)}{over(self.field)}"


@kind("program-zero", reader=Program)
def program_zero(program: Program, claim: Any, proof: Any) -> str:
    """By induction the rows of basis k span a space that holds the product of every word of length k."""
    record(claim, "the claim", "kind")
    given = array(record(proof, "the proof", "bases")[0], "the bases", len(program.layers))
    bases = [program.field.identity(1)]
    for layer, pair, n in zip(program.layers, given, program.widths[1:]):
        rows, pivots = array(pair, "a basis with its pivots", 2)
        pivots = indices(pivots, "the pivots", n)
        within(len(pivots), "dimension")
        basis = matrix(program.field, rows, "a basis", len(pivots), n)
        for image in (bases[-1] * m for m in layer):
            inside = not image.select(range(image.rows), pivots) * basis - image
            require(inside, "layer-span", "a layer leaves the span of the next basis")
        bases.append(basis)
    require(
        not any(b * out for b, out in zip(bases, program.outputs)), "output-zero", "an output is not 0 on its basis"
    )
    return f"{program.subject()} computes the zero polynomial."


@kind("program-nonzero", reader=Program)
def program_nonzero(program: Program, claim: Any, proof: Any) -> str:
    _, word, coefficient = record(claim, "the claim", "kind word coefficient")
    record(proof, "the proof", "")
    word = indices(word, "the word", len(program.variables))
    require(len(word) <= len(program.layers), "word-length", "the word is longer than the program")
    product = program.field.identity(1)
    for layer, x in zip(program.layers, word):
        product = product * layer[x]
    value = _nonzero_value(product * program.outputs[len(word)], coefficient)
    spelt = json.dumps([program.variables[x] for x in word])
    return f"{program.subject()} is not zero: the word {spelt} has coefficient {value}."
