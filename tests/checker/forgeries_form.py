"""Certificates of the wrong form."""

from copy import deepcopy

from forging import (
    FIELD,
    ISO,
    ZERO,
    blowup,
    field,
    flag,
    forged,
    forgery,
    loops,
    rep,
    semistable,
)


def malformed(path, value):
    certificate = part = deepcopy(semistable(ISO, [1, -1], blowup()))
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    return certificate


for _step, _path, _value in [
    ("format", ["format"], "exactquiver-certificate/4"),
    ("keys", ["claim", "remark"], "and stable"),
    ("keys", ["problem", "tau"], ["1", "1"]),
    ("known-name", ["proof", "rule"], "trust me"),
    ("length", ["problem", "matrices", 0, "re"], ["1", "1"]),
    ("range", ["proof", "point", "d"], 0),
    ("range", ["proof", "point", "d"], True),
    ("range", ["problem", "dimensions", 0], -1),
    ("boolean", ["proof", "extremes"], 0),
    ("keys", ["problem", "matrices", 0, "im"], None),
    ("names", ["problem", "vertices"], ["a", "a"]),
    ("number", ["problem", "sigma", 0], "1/0"),
    ("number", ["problem", "sigma", 0], 1),
    ("row", ["problem", "matrices", 0, "re", 0], "1 1"),
    ("row", ["problem", "matrices", 0, "re", 0], "1_0"),
    ("row", ["problem", "matrices", 0, "re", 0], "1-"),
    ("denominator", ["problem", "matrices", 0, "den"], "-1"),
]:
    forgery(_step, alone=_step not in ("known-name", "length", "range", "number", "row"))(
        lambda path=_path, value=_value: malformed(path, value)
    )


def with_matrix(data, **options):
    return semistable(rep([(0, 1)], data, dims=[1, 1], **options), [1, -1], blowup("13 0" if options else FIELD))


@forgery("cells")
def one_place_twice():
    return with_matrix({"cells": ["0 0 0", "0 0 1"]})


@forgery("cells")
def cell_without_a_value():
    return with_matrix({"cells": ["0 0 1", "0 0"]})


@forgery("range", alone=False)
def cell_outside_the_matrix():
    return with_matrix({"cells": ["0 0 1", "-1 0 1"]})


@forgery("powers")
def imaginary_part_over_q():
    return with_matrix({"re": ["1"], "im": ["1"]}, field=field(0))


for _later in [
    with_matrix({"cells": ["0 0 1"]}),
    with_matrix({"powers": [["1"]]}),
    with_matrix([[1]], field=field(0)),
    semistable(ISO, [1, -1], blowup(field(3, 1, 0, 1) | {"root": "3"})),
    semistable(ISO, [1, -1], {"rule": "support", "proof": blowup()}),
    forged(ZERO, {"kind": "unstable", "flag": flag((1, 0), (0, 1))}, {}, sigma=[1, -1]),
    forged(loops([[1]]), {"kind": "not-nilpotent", "path": [0]}, {}),
]:
    forgery("version")(lambda later=_later: later | {"format": "exactquiver-certificate/1"})
