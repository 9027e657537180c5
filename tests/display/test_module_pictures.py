"""Walls and Loewy layers."""

import numpy as np
import pytest
from some_algebras import S3, XY

import exactquiver as eq

plt = pytest.importorskip("matplotlib.pyplot", reason="matplotlib is not installed; add the 'plot' extra")


@pytest.fixture(autouse=True)
def closing():
    yield
    plt.close("all")


def test_each_point_of_a_wall_is_a_semistable_weight():
    pytest.importorskip("ppl", reason="PPL is not installed; add the 'polyhedra' extra")
    A = eq.Algebra(eq.Quiver("A3"))
    modules = {"$S$": A.simple(2), "P": A.projective(1), "I": A.injective(2), "sum": A.simple(1) + A.simple(3)}
    ax = eq.plot(modules | {"none": sum(map(A.simple, (1, 2, 3)))})
    frame = np.array([[-1, 1, 0], [-1, -1, 2], [1, 1, 1]]) / np.sqrt([[2], [6], [3]])
    walls = [line for line in ax.lines if line.get_label() in modules]
    assert {line.get_label() for line in walls} == modules.keys() <= {text.get_text() for text in ax.texts}
    for line in walls:
        x, y = line.get_xydata().T
        weights, V = np.stack([2 * x, 2 * y, 1 - x * x - y * y], axis=1) @ frame, modules[line.get_label()]
        assert np.allclose(weights @ np.array(V.dimension_vector), 0)
        assert (weights @ np.array(eq.subdimension_polytope(V).vertices, dtype=float).T).max() < 1e-9
    assert any(text.get_text().endswith("σ = 0: none") for text in ax.texts)


def test_walls_in_the_plane():
    pytest.importorskip("ppl", reason="PPL is not installed; add the 'polyhedra' extra")
    A = eq.Algebra(eq.Quiver.kronecker(2))
    (ray,) = eq.plot([A.projective(1)]).lines
    assert ray.get_label() == "(1, 2)" and np.allclose(ray.get_xydata()[-1] * 5**0.5, [2, -1])
    for modules in (
        [eq.Algebra(eq.Quiver("A4")).simple(1)],
        [A.simple(1), eq.Algebra(XY).simple(0)],
        [A.simple(2).syzygy()],
    ):
        with pytest.raises(eq.InputError, match="wall"):
            eq.plot(modules)


def rows(V):
    ax = eq.plot(V, "loewy")
    found = [(-text.get_position()[1], text.get_text()) for text in ax.texts if text.get_fontsize() > 10]
    return [sorted(text for y, text in found if y == depth) for depth in sorted({y for y, _ in found})], len(ax.lines)


def test_loewy_layers():
    P = eq.Algebra.preprojective(eq.Quiver("A3")).projective(2)
    assert rows(P) == ([["2"], ["1", "3"], ["2"]], 4) and rows(P.socle()) == ([["2"]], 0)
    assert rows(sum([P] * 9)) == ([["9 × 2"], ["9 × 1", "9 × 3"], ["9 × 2"]], 0) and rows(P.syzygy()) == ([], 0)
    assert rows(eq.Algebra(XY, S3, "GF(3)").projective(0)) == ([["1a", "1b"]] * 3, 0)
