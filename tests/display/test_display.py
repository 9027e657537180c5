import pickle
import re
import shutil
import subprocess
import sys

import matplotlib.pyplot as plt
import pytest
from helpers import K3, planted
from samples import results

import exactquiver as eq

HOSTILE = ["$\\input{x}$", "<script>&", "a_b%#{~^}\n", '\u03b1\u00e9\u9876"']
ODD = eq.Representation(
    eq.Quiver([(HOSTILE[0], HOSTILE[1], HOSTILE[2]), (HOSTILE[1], HOSTILE[1], HOSTILE[3])]), [[[1, 1]], [[2]]]
)
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def compiles(folder, name):
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name],
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout[-1500:]
    return done.stdout


@pytest.mark.parametrize("name", results())
def test_results_print_typeset_and_pickle(name):
    result = results()[name]
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy) == repr(result) and copy.certificate == result.certificate and bool(copy) == bool(result)
    assert copy.statement.digest == result.statement.digest and "object at" not in repr(result)
    assert re.fullmatch(r"\$[^$]+\$", result._repr_latex_())


def test_large_objects_are_abridged():
    V = eq.Representation.random(eq.Quiver.kronecker(40), [60, 60], bound=10**50)
    assert len(repr(V).splitlines()) < 250 and "(60 x 60)" in repr(V) and r"60 \times 60" in V._repr_latex_()
    assert max(map(len, repr(V).splitlines())) < 170


def test_names_stay_text():
    for item in (ODD, ODD.quiver, eq.semistability(ODD, [1, -2]), eq.null_cone(ODD)):
        assert not re.search(r"\\input|<\S|\$|\n", item._repr_latex_()[1:-1])
    source = eq.to_gap(ODD)
    assert (
        all(line.startswith("#") for line in source.splitlines() if "script" in line or "a_b" in line)
        and source.isascii()
    )


@needs_latex
def test_the_typeset_forms_compile(tmp_path):
    items = [
        *results().values(),
        ODD,
        ODD.quiver,
        eq.sinkhorn_bound(ODD, [1, -2]),
        eq.GaussianRational(1, 2),
        eq.canonical_weight(ODD),
    ]
    body = "\n\n".join(f"${item._latex_()}$" for item in items)
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    assert "all.pdf" in compiles(tmp_path, "all.tex")


def odd_results():
    large = eq.king_maximizers(planted(K3, [(14, 11), (11, 14)], gaussian=True), [1, -1])
    return {"odd names": eq.semistability(ODD, [1, -2]), "odd path": eq.null_cone(ODD), "large": large}


@pytest.mark.parametrize("name", [*results(), *odd_results()])
def test_the_supplement_checks_on_bare_python_and_compiles(name, tmp_path):
    result, folder = (results().get(name, None) if name in results() else odd_results()[name]), tmp_path / "supplement"
    eq.write_supplement(result, folder)
    bare = subprocess.run(
        [sys.executable, "-S", "-E", "-m", "checker", "certificate.json"], cwd=folder, capture_output=True, text=True
    )
    assert bare.returncode == 0 and result.statement in bare.stdout and result.statement.digest in bare.stdout
    assert r"\input" not in (folder / "proposition.tex").read_text()
    if shutil.which("pdflatex"):
        log = compiles(folder, "proposition.tex")
        assert "Overfull" not in log or name.startswith("odd")


def test_a_supplement_overwrites_nothing_and_needs_a_valid_certificate(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    with pytest.raises(eq.InputError, match="not an empty folder"):
        eq.write_supplement(results()["stable"], tmp_path)
    with pytest.raises(eq.CertificateError):
        eq.write_supplement({"format": 1}, tmp_path / "new")
    assert [path.name for path in tmp_path.iterdir()] == ["mine.txt"]


def drawn(item, kind=None):
    ax = eq.plot(item, kind)
    ax.figure.canvas.draw()
    plt.close(ax.figure)
    return ax


def test_plots_show_the_data():
    found = results()
    witness = drawn(found["unstable"])
    assert {"1 of 2", "0 of 2", "a", "b", "σ(2) = -1"} <= {text.get_text() for text in witness.texts}
    assert witness.get_title().startswith("Not semistable: σ(W) = 1")
    assert HOSTILE[0] in {text.get_text() for text in drawn(ODD).texts}
    assert drawn(found["harder-narasimhan"]).lines[-1].get_xydata().tolist() == [[0, 0], [4, 2], [9, 3]]
    assert not drawn(found["coarse-dm"]).images[0].get_array()[1:, :2].any()
    assert len(drawn(found["sinkhorn"]).lines[0].get_xdata()) == found["sinkhorn"].iteration.steps
    assert len(drawn(found["king-cone"]).texts) == len(drawn(found["brascamp-lieb-polytope"]).texts) == 3
    assert drawn(found["polytope"]).get_xlabel() == "dim W(1)"
    assert "empty" in drawn(eq.brascamp_lieb_polytope([[[1, 0]], [[1, 0]]])).get_title()
    for item, kind in (
        (found["unstable"], "polygon"),
        (5, None),
        (eq.king_cone(eq.Representation.random(eq.Quiver.linear(6), [1] * 6)), None),
    ):
        with pytest.raises(eq.InputError):
            eq.plot(item, kind)


def test_what_cannot_be_drawn_says_what_can():
    with pytest.raises(eq.InputError, match=r"no plot for a Problem; plot its \.representation"):
        eq.plot(eq.load("example:skew"))


@pytest.mark.parametrize("sigma", [[1, 0], [1, -1], [0, -1]])
def test_no_edge_of_the_polygon_strikes_through_a_label(sigma):
    ax = drawn(eq.harder_narasimhan(eq.load("example:filtered").representation, sigma))
    edges = [line.get_path().transformed(line.get_transform()) for line in ax.lines]
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 4 and not any(edge.intersects_bbox(box, filled=False) for edge in edges for box in boxes)
