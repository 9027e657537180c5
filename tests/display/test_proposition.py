"""The LaTeX of a supplement: what it says, in which order, and that it fits the page."""

import random
import re
import shutil
import subprocess

import pytest
from helpers import K2, K3, planted
from samples import results

import exactquiver as eq
from exactquiver.checker import certificate as claims
from exactquiver.checker.rules import bounds
from exactquiver.display import printing
from exactquiver.display.arguments import collected
from exactquiver.display.proposition import document


def text(result):
    return document(result.certificate, result.statement, short=False)


def kronecker(n, entry, field=None):
    rng = random.Random(n)
    matrices = [[[entry(rng) for _ in range(n)] for _ in range(n)] for _ in range(2)]
    return eq.semistability(eq.Representation(K2, matrices, field=field), [1, 1])


def test_each_claim_and_each_bound_has_its_argument():
    assert claims.KINDS.keys() <= collected("ARGUMENTS").keys() and bounds.RULES.keys() <= collected("RULES").keys()
    for result in results().values():
        assert not re.search(r"\\(K|Kbar|W)\b|or else|the given flag", text(result))


def test_terms_and_data_come_before_the_proposition():
    before, _, after = text(eq.harder_narasimhan(planted(K3, [(2, 1), (1, 2)]), [1, 0])).partition(
        r"\begin{proposition}"
    )
    assert all(
        part in before for part in (r"\sigma(U) \le 0", r"\mu(F) = \sigma(F)/\tau(F)", "W(1) =", r"\mathbb{Q}(i)")
    )
    assert "dimensions $(2, 1)$ and $(1, 2)$, and the slopes $2/3$ and $1/3$" in after


def test_only_the_rules_used_are_argued():
    V = eq.load("example:skew").representation
    by_rank, by_scaling = (text(eq.semistability(V, [1, -1], algorithm=name)) for name in ("wong", "sinkhorn"))
    assert "Blow-up." in by_rank and "Chevalley" in by_rank and "Scaling." not in by_rank
    assert "Scaling." in by_scaling and "Chevalley" not in by_scaling and "Blow-up." not in by_scaling


@pytest.mark.parametrize(
    "field, words",
    [
        ("GF(4)", [r"over $\mathbb{F}_{4}$", r"\overline{\mathbb{F}}_{2}", "root of $x^{2}+x+1$"]),
        ("Q[a]/(a^3-2)", [r"over $\mathbb{Q}(\alpha)$", "polynomial $x^{3}-2$"]),
    ],
)
def test_the_field_is_named(field, words):
    written = text(eq.semistability(eq.Representation(K2, [[["a"]], [["a+1"]]], field=field), [1, -1]))
    assert all(word in written for word in [*words, r"\alpha +1"])


def test_names():
    assert [printing.name(x) for x in ("a_1", "12", "x'", "β_in")] == ["a_{1}", "12", "x'", r"{\beta}_{in}"]
    assert printing.name("R&D") == r"\texttt{\upshape R\symbol{38}D}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_matrices_fit_the_page(tmp_path):
    def gaussian(rng):
        return f"{rng.randint(-99, 99)}+{rng.randint(1, 99)}i"

    printed = [
        kronecker(12, gaussian),
        kronecker(7, gaussian),
        kronecker(20, lambda rng: rng.randint(-9, 9)),
        kronecker(6, lambda rng: f"{rng.randint(-99, 99)}/{rng.randint(1, 6)}*i"),
        kronecker(4, lambda rng: f"{rng.randint(1, 9)}*a^2-{rng.randint(1, 9)}*a+1", "Q[a]/(a^3-2)"),
    ]
    texts = [text(result) for result in [*printed, kronecker(12, lambda rng: rng.randint(0, 10**20))]]
    assert ["listed in the certificate" in x for x in texts] == [False] * len(printed) + [True]
    bodies = [x.split(r"\begin{document}")[1].replace(r"\end{document}", "") for x in texts[1:]]
    (tmp_path / "all.tex").write_text(texts[0].replace(r"\end{document}", "".join(bodies) + r"\end{document}"))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-1500:]


def test_a_wide_determinant_of_a_family_is_broken_into_two_lines(tmp_path):
    family = eq.Family(K3, [[[1, 0], [0, 1]], [[1, 0], [0, -1]], [[0, "t^2-2"], ["(t-1)/(t+3)", 0]]])
    eq.write_supplement(family.stability([1, -1]), tmp_path / "paper")
    written = (tmp_path / "paper" / "proposition.tex").read_text()
    assert r"\det T" in written and "\\doteq  \\\\\n" in written
    if shutil.which("pdflatex"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "proposition.tex"]
        done = subprocess.run(command, cwd=tmp_path / "paper", capture_output=True, text=True, errors="replace")
        assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-1500:]
