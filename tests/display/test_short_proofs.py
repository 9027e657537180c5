"""The short proofs are read back from their LaTeX, and repeated in SymPy."""

import json
import os
import random
import re
import subprocess
import sys

import pytest
import sympy
from helpers import K2, K3, SKEW, planted

import exactquiver as eq
from exactquiver.algorithms.king.by_hand import determinant
from exactquiver.display.printing import number
from exactquiver.display.proposition import document

LINES = eq.Representation(
    eq.Quiver([(k, 0, name) for k, name in enumerate("pqrs", 1)], [1, 2, 3, 4, 0]),
    [[[1], [0]], [[0], [1]], [[1], [1]], [[1], [3]]],
    field="Q",
)
TRIANGLE = eq.Quiver([(1, 2, "a"), (2, 3, "b"), (1, 3, "c"), (3, 1, "d")])
STABLE = {
    "four lines": (LINES, [1, 1, 1, 1, -2]),
    "a long weight": (LINES, [1001, 1003, 1005, 1007, -2008]),
    "skew": (eq.load("example:skew").representation, [1, -1]),
    "a cycle": (eq.Representation.random(TRIANGLE, [2, 2, 2], seed=1), [1, 0, -1]),
    "no weight": (eq.Representation.random(eq.Quiver([(0, 0, "x"), (0, 0, "y")]), [3], bound=2), [0]),
}


def text(result, **options):
    return document(result.certificate, result.statement, **options)


class Reader:
    """Of the letters of a proof. A map is held as an endomorphism of the total space."""

    def __init__(self, V, proof):
        self.dims, self.proof = {str(v): n for v, n in V.dimension_vector.items()}, proof
        owners = [v for v, n in self.dims.items() for _ in range(n)]
        self.into = {v: sympy.eye(len(owners))[:, [k for k, u in enumerate(owners) if u == v]] for v in self.dims}
        self.letters = {"1": sympy.eye(len(owners)), "0": sympy.zeros(len(owners))}
        arrows = {a.name: self.spread(V.maps[a.name].to_sympy(), str(a.tail), str(a.head)) for a in V.quiver.arrows}
        for letter, word in re.findall(r"\$(M_\{\d+\}) = ([^$]+)\$", proof):
            self.letters[letter] = sympy.prod(arrows[a] for a in re.findall(r"V\((\w)\)", word))

    def spread(self, m, tail, head):
        return self.into[head] * m * self.into[tail].T

    def block(self, written, tail, head):
        total = self.letters["0"]
        for c, word in (re.fullmatch(r"(\d(?=M)|)(.+)", term).groups() for term in written.split("+")):
            total += int(c or 1) * sympy.prod(self.letters[letter] for letter in word.split())
        return self.into[head].T * total * self.into[tail]

    def semi_invariants(self):
        pattern = r"\\\[(A\S*) = .*?matrix\} (.*?) \\end.*?from \$(.*?)\$ to \$(.*?)\$ has the determinant \$(\S+)"
        for letter, body, *sums, value in re.findall(pattern, self.proof):
            columns, rows = (
                [v for v, k in re.findall(r"V\((\w)\)(?:\^\{(\d+))?", x) for _ in range(int(k or 1))] for x in sums
            )
            cells = [line.split(" & ") for line in body.split(r" \\ ")]
            blocks = [[self.block(x, s, t) for x, s in zip(line, columns, strict=True)] for line, t in zip(cells, rows)]
            yield letter, sympy.Matrix(sympy.BlockMatrix(blocks)), rows, columns, int(value)

    def name_blocks(self, letter, A, rows, columns):
        def span(vertices, k):
            start = sum(self.dims[v] for v in vertices[: k - 1])
            return slice(start, start + self.dims[vertices[k - 1]])

        for block, i, j, owner in re.findall(r"\$(B_\{\d+\})\$ at \$\((\d+), (\d+)\)\$(?: in \$(\S+)\^)?", self.proof):
            if (owner or "A") == letter:
                m = A.inv()[span(columns, int(i)), span(rows, int(j))]
                self.letters[block] = self.spread(m, rows[int(j) - 1], columns[int(i) - 1])

    def words(self, written, tail, head):
        return [self.block(word, tail, head) for word in re.findall(r"\$([^$]+)\$", written)]


@pytest.mark.parametrize("name", STABLE)
def test_a_reader_can_repeat_the_proof_of_stability(name):
    V, sigma = STABLE[name]
    proof = text(eq.stability(V, sigma)).split(r"\begin{proof}")[1].split(r"\end{proof}")[0]
    assert not re.search("Chevalley|certificate|[0-9]{12}", proof)
    reader, weights = Reader(V, proof), []
    for letter, A, rows, columns, value in reader.semi_invariants():
        assert A.det() == value != 0
        weights.append([columns.count(v) - rows.count(v) for v in reader.dims])
        reader.name_blocks(letter, A, rows, columns)
    assert min(sympy.Matrix(weights).T.solve(sympy.Matrix(sigma))) > 0 if any(sigma) else not weights
    (v,) = re.findall(r"\$W\((\w)\)\$ is \$0\$ or", proof)
    loops = re.search(r"The \$\d+\$ maps (.*) are linearly independent", proof)
    spanning = reader.words(loops[1] if loops else "$1$", v, v)
    assert sympy.Matrix([list(m) for m in spanning]).rank() == reader.dims[v] ** 2
    table = re.findall(r"(?m)^\$V\((\w)\)\$ & (.*) & (.*)$", proof)
    table += re.findall(r"The space \$V\((\w)\)\$ is spanned .* under (.*), and only .* killed by (.*?)\. ", proof)
    assert {u for u, _, _ in table} == reader.dims.keys() - {v}
    for u, outward, inward in table:
        assert sympy.Matrix.hstack(*reader.words(outward, v, u)).rank() == reader.dims[u]
        assert sympy.Matrix.vstack(*reader.words(inward, u, v)).rank() == reader.dims[u]


@pytest.mark.parametrize("field, modulus", [("Q", None), ("GF(7)", 7)])
def test_determinants(field, modulus):
    rng = random.Random(0)
    for n in [1, 2, 3, 4, 5, 6] * 3:
        rows = [[rng.choice([0, 0, 1, -2, 3]) for _ in range(n)] for _ in range(n)]
        truth = sympy.Matrix(rows).det()
        if truth := truth % modulus if modulus else truth:
            assert determinant(eq.Matrix(rows, field=field)._exact) == eq.Matrix([[truth]], field=field)._exact


@pytest.mark.parametrize("field", ["GF(2)", "GF(4)", "Q(i)", "Q[a]/(a^3-2)"])
def test_every_kind_of_field_and_claim(field):
    skew = eq.Representation(K3, SKEW, field=field)
    wide = eq.Representation(K3, [[[1, 0]], [[0, 1]], [[1, 1]]], field=field)
    for result in (
        eq.semistability(skew, [1, -1]),
        eq.stability(skew, [1, -1]),
        eq.harder_narasimhan(skew.direct_sum(wide), [1, 0]),
    ):
        assert "has the determinant" in text(result) and "holds a second proof" in text(result)


def test_maximizers_and_ranks_are_proved_by_the_factors_of_a_filtration():
    V = planted(K3, [(2, 1), (1, 1), (1, 2)], bound=3)
    for result in (eq.king_maximizers(V, [1, -1]), eq.nc_rank(V)):
        written = text(result)
        assert (
            r"$\mu_{1} = 1/3$, $\mu_{2} = 0$ and $\mu_{3} = -1/3$" in written and "Both have the weight $1$" in written
        )
        assert written.count("has the determinant") == 3 and "Chevalley" not in written
    assert text(eq.coarse_dm(V)).count("has the determinant") == 3


def test_a_large_problem_keeps_the_general_proof():
    assert "Chevalley" in text(eq.semistability(planted(K3, [(20, 20)]), [1, -1]))


def test_numbers_and_fields_read_rightly():
    assert [number(x) for x in ("1/2*a", "1/3-1/2*i")] == [r"\tfrac{1}{2}\alpha ", r"1/3-\tfrac{1}{2}i"]
    V = eq.Representation(K2, [[[1, 0], [0, 1]], [[0, -1], [1, 0]]])
    assert r"\mathbb{Q}(i)$\textup{(}" not in text(eq.decomposition(V)) and "(i)(i)" not in text(eq.decomposition(V))


def test_a_dual_run_of_doubling_bounds_by_the_weight_of_the_whole():
    V = eq.Representation(eq.Quiver([(k, 0) for k in range(1, 9)]), [[[1], [k]] for k in range(8)])
    result = eq.semistability(V, [-4] + [1] * 8, algorithm="doubling")
    assert result.certificate["proof"]["plan"]["dual"]
    written = text(result, short=False)
    assert r"\le \sigma(V)$" in written and "none has positive weight" not in written


def test_several_results_share_their_setting_and_their_checker(tmp_path):
    results = [eq.stability(LINES, [1, 1, 1, 1, -2]), eq.semistability(LINES, [3, 1, 1, -1, -2]), eq.nc_rank([[[1]]])]
    eq.write_supplement(results, tmp_path / "s")
    written = (tmp_path / "s/proposition.tex").read_text()
    assert written.count(r"\begin{proposition}") == 3 and written.count("Let $V$ be") == 2
    names = [f"certificate-{k}.json" for k in (1, 2, 3)]
    assert [json.loads((tmp_path / "s" / x).read_text())["claim"] for x in names] == [
        r.certificate["claim"] for r in results
    ]
    done = subprocess.run([sys.executable, "-I", "-S", "check.py", *names], cwd=tmp_path / "s", capture_output=True)
    assert done.returncode == 0 and done.stdout.count(b"verified") == 3
    with pytest.raises(eq.InputError, match="at least one"):
        eq.write_supplement([], tmp_path / "none")


def test_the_current_folder_is_filled_and_not_replaced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = os.stat(".")
    with pytest.raises(eq.CertificateError):
        eq.write_supplement({"format": "none"}, ".")
    assert os.listdir(".") == []
    eq.write_supplement(eq.semistability(LINES, [1, 1, 1, 1, -2]), ".")
    assert os.path.samestat(before, os.stat(tmp_path)) and "check.py" in os.listdir(".") and len(os.listdir(".")) == 5
