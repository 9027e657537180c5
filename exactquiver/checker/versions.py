"""The earlier versions of the format. Each is the latest one, restricted to some of its objects."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .rejection import require

_PROBLEM = "vertices arrows dimensions matrices"
# The keys of each object of version 1. A kind or rule is written with its name, and its key is left out.
_OBJECTS = f"""
    {_PROBLEM}; {_PROBLEM} sigma; {_PROBLEM} sigma tau; {_PROBLEM} other; {_PROBLEM} sigma other; dimensions matrices;
    variables widths layers outputs; re; re im; re den; re im den; layers bases duals; order scalars; d sweeps blocks;
    order scalars g h; weight point left right; maps polynomial vectors; ; factors; vertices; bases; bounds; weights;
    field points; maps field points; semistable attached; factors attached; first second comparison;

    :semistable; :unbalanced; :unstable flag; :maximizers value flag; :harder-narasimhan flag; :skyscraper flags;
    :nc-rank rank flag; :coarse-dm flag; :brascamp-lieb star; :scaled sides targets scaling error; :nilpotent flag;
    :not-nilpotent path trace; :program-zero; :program-nonzero word coefficient; :polytope vertices inequalities;
    :king-cone inequalities rays lines; :brascamp-lieb-polytope star; :stable; :polystable; :polystable flag;
    :not-polystable flag; :socle flag; :s-equivalence equivalent; :hom basis; :isomorphism isomorphic;

    :signs; :blow-up field point extremes; :scaling scaling; :flow field flow bases; :flag flag factors;
    :combination terms; :perturbation minus plus; :paths sweeps proof; :map map; :dimensions; :dimensions semistable;
    :traces there back side endomorphisms; :interior terms;
    :norton field points coefficients endomorphism elements tests vectors
"""
_KEYS = {frozenset(keys.split()) for keys in _OBJECTS.split(";")}


# Each object that version 2 lacks has one of these keys, or lies inside one that has.
_NEW_IN_VERSION_3 = """
    base; cancelled; presentation; support; linked; graded; quaternions; :jordan-holder distinct; :hom ext;
    :radical; :ext; :local-quiver; :capacity; :brascamp-lieb-constant; :meataxe
"""
_NEW_KEYS = [frozenset(keys.split()) for keys in _NEW_IN_VERSION_3.split(";")]


def _keys(certificate: Any) -> Iterator[frozenset[str]]:
    """Of each object."""
    waiting = [certificate["problem"], certificate["claim"], certificate["proof"]]
    while waiting:
        data = waiting.pop()
        if isinstance(data, dict):
            yield frozenset(f":{value}" if key in ("kind", "rule") else key for key, value in data.items())
        waiting += [x for x in (data.values() if isinstance(data, dict) else data) if isinstance(x, dict | list)]


def require_version(certificate: Any, version: int) -> None:
    """For version 1 or 2."""
    for keys in _keys(certificate):
        known = keys in _KEYS if version == 1 else not any(new <= keys for new in _NEW_KEYS)
        require(known, "version", f"version {version} of the format has no object with {sorted(keys)}")
