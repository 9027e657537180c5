"""Claims about the null cone and about algebraic branching programs."""

from __future__ import annotations

import json
from typing import Any

from .arithmetic import Exact, show_complex
from .flags import Flag
from .rejection import require, within
from .representation import Problem
from .syntax import array, indices, matrix, names, record


def nilpotent(problem: Problem, claim: Any, proof: Any) -> str:
    flag = Flag(problem.V, record(claim, "the claim", "kind flag")[1])
    record(proof, "the proof", "")
    require(flag.lowers_by(1), "flag-lowered", "an arrow does not lower the flag")
    return f"{problem.subject()} is nilpotent, so in the null cone: every path of length {len(flag.layers)} acts as 0."


def not_nilpotent(problem: Problem, claim: Any, proof: Any) -> str:
    _, path, trace = record(claim, "the claim", "kind path trace")
    record(proof, "the proof", "")
    arrows = [problem.V.arrows[a] for a in indices(path, "the path", len(problem.V.arrows))]
    closed = arrows and all(a[1] == b[0] for a, b in zip(arrows, arrows[1:] + arrows[:1]))
    require(closed, "closed-path", "the arrows do not form a closed path")
    product = arrows[0][2]
    for _, _, m in arrows[1:]:
        product = m * product
    value = _nonzero_value(product, trace)
    route = json.dumps([problem.arrow_names[a] for a in path])
    return f"{problem.subject()} is not nilpotent, so not in the null cone: the closed path {route} has trace {value}."


def _nonzero_value(product: Exact, stated: Any) -> str:
    value = matrix(stated, "the stated value", 1, 1).trace()
    require(product.trace() == value, "value", "the product along the path does not have the stated value")
    require(any(value), "value-nonzero", "the stated value is 0")
    return show_complex(*value)


class Program:
    """The word x_1 ... x_k has the coefficient layers[0][x_1] ... layers[k - 1][x_k] outputs[k]."""

    def __init__(self, data: Any, needs: str) -> None:
        variables, widths, layers, outputs = record(data, "the program", "variables widths layers outputs")
        self.variables = names(variables, "the variables")
        self.widths = w = [1, *indices(widths, "the widths")]
        within(max(w), "dimension")
        self.layers = [
            [matrix(m, f"a matrix of layer {k}", w[k], w[k + 1]) for m in array(layer, "a layer", len(variables))]
            for k, layer in enumerate(array(layers, "the layers", len(w) - 1))
        ]
        self.outputs = [matrix(m, "an output", n, 1) for m, n in zip(array(outputs, "the outputs", len(w)), w)]

    def subject(self) -> str:
        return f"The branching program of depth {len(self.layers)} and width {max(self.widths)}"


def program_zero(program: Program, claim: Any, proof: Any) -> str:
    """By induction the rows of basis k span a space that holds the product of every word of length k."""
    record(claim, "the claim", "kind")
    given = array(record(proof, "the proof", "bases")[0], "the bases", len(program.layers))
    bases = [Exact.identity(1)]
    for layer, pair, n in zip(program.layers, given, program.widths[1:]):
        rows, pivots = array(pair, "a basis with its pivots", 2)
        pivots = indices(pivots, "the pivots", n)
        within(len(pivots), "dimension")
        basis = matrix(rows, "a basis", len(pivots), n)
        for image in (bases[-1] * m for m in layer):
            inside = not image.select(range(image.rows), pivots) * basis - image
            require(inside, "layer-span", "a layer leaves the span of the next basis")
        bases.append(basis)
    require(
        not any(b * out for b, out in zip(bases, program.outputs)), "output-zero", "an output is not 0 on its basis"
    )
    return f"{program.subject()} computes the zero polynomial."


def program_nonzero(program: Program, claim: Any, proof: Any) -> str:
    _, word, coefficient = record(claim, "the claim", "kind word coefficient")
    record(proof, "the proof", "")
    word = indices(word, "the word", len(program.variables))
    require(len(word) <= len(program.layers), "word-length", "the word is longer than the program")
    product = Exact.identity(1)
    for layer, x in zip(program.layers, word):
        product = product * layer[x]
    value = _nonzero_value(product * program.outputs[len(word)], coefficient)
    spelt = json.dumps([program.variables[x] for x in word])
    return f"{program.subject()} is not zero: the word {spelt} has coefficient {value}."
