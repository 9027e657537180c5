"""One genuine result of each kind."""

from functools import cache

from helpers import K2, K3, hidden, pencil, planted

import exactquiver as eq


@cache
def results():
    young, skew, split, joined, unstable = (
        eq.load(f"example:{name}").representation for name in ("young", "skew", "pencil", "loops", "unstable")
    )
    extension, glued = planted(K3, [(1, 2), (1, 2)]), planted(K2, [(2, 1), (1, 2)], gaussian=True)
    jordan, diagonal = pencil((1, 2)), pencil((1, 1), (1, 1))
    x, y = map(eq.BranchingProgram.variable, "xy")
    path = eq.Representation.random(eq.Quiver([(1, 2), (1, 2), (2, 3), (2, 3)]), [2, 2, 2])
    huge = [10**15 + 2, 3, -(10**15) - 1]
    costs = [1_501_000, 1_604_000, 1_009_000, 1_016_000, 1_080_000]  # the first two cost as much as the other three
    inside = [sum(costs), *(-2 * c for c in costs)]
    cones = eq.king_cone(young), eq.brascamp_lieb_polytope(young)
    return {
        "blow-up": eq.semistability(skew, [1, -1]),
        "sinkhorn": eq.semistability(path, [2, -1, -1], algorithm="sinkhorn"),
        "flow": eq.semistability(young, [3, -2, -2, -2], algorithm="submodular-flow"),
        "unstable": eq.semistability(unstable, [1, -1]),
        "unbalanced": eq.semistability(skew, [1, "1/2"]),
        "maximizers": eq.king_maximizers(glued, [1, -1]),
        "perturbation": eq.king_maximizers(young, [3, -4, -1, -1], algorithm="submodular-flow"),
        "combination": eq.king_maximizers(path, huge),
        "paths": eq.semistability(eq.Representation.random(path.quiver, [5, 5, 5]), [71, -30, -41]),
        "flag": eq.king_maximizers(glued, [10**15, -(10**15) - 1]),
        "harder-narasimhan": eq.harder_narasimhan(glued, [1, 0], [1, 2]),
        "skyscraper": eq.skyscraper(glued),
        "nc-rank": eq.nc_rank(glued),
        "coarse-dm": eq.coarse_dm(glued),
        "feasible": eq.brascamp_lieb(young, ["2/3"] * 3),
        "infeasible": eq.brascamp_lieb(young, [2, 0, 0]),
        "scaled": eq.scale(skew, [1, -1], "1/100"),
        "cross-check": eq.cross_check(unstable, [1, -1], semistable=True),
        "nilpotent": eq.null_cone(glued),
        "not-nilpotent": eq.null_cone(joined),
        "program-zero": ((x + y) * (x + 1)).equals(x * x + y * x + x + y),
        "program-nonzero": (x * y).equals(y * x),
        "polytope": eq.subdimension_polytope(glued),
        "king-cone": cones[0].statement and cones[0],
        "brascamp-lieb-polytope": cones[1].statement and cones[1],
        "stable": eq.stability(skew, [1, -1]),
        "stable by dimensions": eq.stability(young, [3, -2, -2, -2]),
        "stable inside": eq.stability(eq.Representation.random(eq.Quiver.star(5), [2, 1, 1, 1, 1, 1]), inside),
        "polystable": eq.stability(split, [1, -1]),
        "polystable with a summand": eq.stability(hidden(diagonal), [1, -1]),
        "not-polystable": eq.stability(extension, [2, -1]),
        "socle": eq.socle_filtration(jordan, [1, -1]),
        "s-equivalence": eq.s_equivalence(jordan, diagonal, [1, -1]),
        "hom": eq.hom(jordan, diagonal),
        "isomorphic": eq.isomorphism(jordan, hidden(jordan)),
        "not isomorphic": eq.isomorphism(jordan, diagonal),
    }
