import ast
import json
import random
import re
import sys
from pathlib import Path

import pytest
import sympy
from forgeries_form import malformed
from forging import ISO, PRECONDITIONS, SIGNS, all_forgeries, blowup, rep, semistable
from helpers import rules
from samples import results

import exactquiver as eq
from exactquiver import checker
from exactquiver.checker import certificate as claims
from exactquiver.checker import rejection
from exactquiver.checker.arithmetic import base as arithmetic
from exactquiver.checker.arithmetic import fast, modular, plain
from exactquiver.checker.rules import bounds

FORGERIES = all_forgeries()
SOURCES = sorted(Path(checker.__file__).parent.rglob("*.py"))
FILE_CONDITIONS = {"json": b'{"format": ', "unique-keys": b'{"claim": 1, "claim": 2}'}
each_forgery = pytest.mark.parametrize(
    "step, build", FORGERIES, ids=[f"{step}-{build.__name__}" for step, build in FORGERIES]
)


@pytest.fixture(params=["flint", "plain"])
def backend(request, monkeypatch):
    if request.param == "plain":
        monkeypatch.setattr(fast, "flint", None)


def nodes():
    return [node for path in SOURCES for node in ast.walk(ast.parse(path.read_text()))]


def conditions():
    return {
        node.args[1].value
        for node in nodes()
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "require"
    }


def test_every_condition_has_a_forgery_and_a_line_in_the_specification():
    assert conditions() == {step for step, _ in FORGERIES} | FILE_CONDITIONS.keys()
    docs = Path(__file__).parent.parent.parent / "docs"
    specification = "".join(page.read_text() for page in [docs / "certificates.md", *docs.glob("certificates/*.md")])
    assert conditions() <= set(re.findall(r"\*\*([a-z-]+)\*\*", specification))


@each_forgery
def test_the_forgery_is_rejected_at_its_step(step, build, backend):
    with pytest.raises(eq.CertificateError) as caught:
        eq.verify(build())
    assert caught.value.step == step and f"[{step}]" in str(caught.value)


@pytest.mark.parametrize(
    "step, build", [pair for pair in FORGERIES if pair[1] not in PRECONDITIONS], ids=lambda x: getattr(x, "__name__", x)
)
def test_no_other_condition_rejects_it(step, build, monkeypatch):
    certificate, require = build(), rejection.require
    monkeypatch.setattr(fast, "flint", None)  # FLINT would abort on the composite modulus
    for module in [module for name, module in sys.modules.items() if name.startswith("exactquiver.checker.")]:
        waived = lambda condition, name, reason: require(condition or name == step, name, reason)  # noqa: E731
        monkeypatch.setattr(module, "require", waived, raising=False)
    assert checker.check(certificate).kind == certificate["claim"]["kind"]


@pytest.mark.parametrize("step", FILE_CONDITIONS)
def test_files_that_are_no_json(step, tmp_path):
    (tmp_path / "c.json").write_bytes(FILE_CONDITIONS[step])
    with pytest.raises(eq.CertificateError) as caught:
        eq.verify(tmp_path / "c.json")
    assert caught.value.step == step


def test_the_checker_imports_only_itself_and_the_standard_library():
    imported = {alias.name for node in nodes() if isinstance(node, ast.Import) for alias in node.names}
    imported |= {node.module for node in nodes() if isinstance(node, ast.ImportFrom) and node.level == 0}
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names == {"flint"}
    for path in SOURCES:
        levels = [node.level for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)]
        assert max(levels, default=0) <= len(path.relative_to(Path(checker.__file__).parent).parts)


def test_every_kind_of_claim_verifies_with_and_without_flint(backend):
    for result in results().values():
        assert eq.verify(result.certificate) == result.statement
    assert {result.statement.kind for result in results().values()} == claims.KINDS.keys()


def test_every_rule_is_tried_by_a_result_or_a_forgery():
    tried = set(re.findall(r'"rule": "([a-z-]+)"', json.dumps([build() for _, build in FORGERIES])))
    assert tried.union(*map(rules, results().values())) >= bounds.RULES.keys()


def test_primality_and_digits():
    assert [n for n in range(-3, 3000) if modular.is_prime(n)] == list(sympy.primerange(3000))
    assert modular.is_prime(2**61 - 1) and not modular.is_prime(149491 * 747451 * 34233211)  # passes nine bases
    for field in (f"{2**89 - 1} 1", "0 0", "1 0", "-13 5"):
        with pytest.raises(eq.CertificateError, match="prime"):
            eq.verify(semistable(ISO, [1, -1], blowup(field)))
    assert (
        arithmetic.show(-(10**5000) - 7) == "-1" + "0" * 4999 + "7"
        and plain.from_digits("-" + "9" * 5000) == 1 - 10**5000
    )


def places(data, path=()):
    if path:
        yield path
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from places(data[key], (*path, key))


def mutated(certificate, rng):
    *path, last = rng.choice(list(places(certificate)))
    part = certificate
    for key in path:
        part = part[key]
    old, choice = part[last], rng.random()
    if choice < 0.1:
        del part[last]
    elif choice < 0.45:
        part[last] = rng.choice(
            [None, True, -1, 0, 1, 2, 10**30, 0.5, "", "0", "-1", "1/2", "x", [], [[]], {}, [0], ["1"]]
        )
    elif isinstance(old, str) and old:
        words = old.split(" ")
        words[rng.randrange(len(words))] = str(rng.choice([0, 1, -1, 2, 13, 10**25]))
        part[last] = " ".join(words)
    elif isinstance(old, list):
        part[last] = rng.choice([old[::-1], old + old[:1], old[1:]])
    elif isinstance(old, int):
        part[last] = old + rng.choice([-1, 1])
    return certificate


@pytest.mark.parametrize("name", results())
def test_damaged_certificates_are_rejected_cleanly_by_both_backends(name, monkeypatch):
    rng = random.Random(name)

    def outcome(certificate):
        try:
            return checker.check(certificate)
        except eq.CertificateError as error:
            return error.step

    damaged = [mutated(results()[name].certificate, rng) for _ in range(120)]
    outcomes = list(map(outcome, damaged))
    monkeypatch.setattr(fast, "flint", None)
    assert list(map(outcome, damaged[:40])) == outcomes[:40]
    assert sum(not isinstance(x, eq.Statement) for x in outcomes) > 30


@pytest.mark.parametrize("algorithm", ["wong", "sinkhorn", "submodular-flow"])
def test_a_proof_moved_to_a_neighbouring_problem_proves_nothing_false(algorithm):
    """Thin Kronecker-like data whose truth is plain: semistable unless some leaf's arrow is 0."""
    V = eq.Representation(eq.Quiver.star(3), [[[1]], [[2]], [[3]]])
    for k in range(3):
        certificate = eq.semistability(V, [6, -1, -2, -3], algorithm=algorithm).certificate
        certificate["problem"]["matrices"][k] = {"re": ["0"]}
        with pytest.raises(eq.CertificateError):
            eq.verify(certificate)


def nested(depth):
    proof = blowup()
    for _ in range(depth):
        proof = {"rule": "combination", "terms": [["1", ["1", "-1"], proof]]}
    return proof


@pytest.mark.parametrize(
    "certificate",
    [
        malformed(["problem", "dimensions"], [10**9, 10**9]),
        malformed(["proof", "point", "d"], 10**9),
        malformed(["problem", "sigma", 0], "1" * 10_000_001),
        semistable(ISO, [1, -1], nested(5000)),
        semistable(
            rep([(0, 1)], [[1, 0], [0, 1], [1, 1]]),
            [3 * 10**9, -2 * 10**9],
            blowup() | {"point": {**blowup()["point"], "d": 1000}},
        ),
    ],
    ids=range(5),
)
def test_limits(certificate):
    with pytest.raises(eq.CertificateLimitError, match="past the limit"):
        eq.verify(certificate)


def test_large_integers_survive_a_reader_with_doubles():
    for result in results().values():
        assert json.loads(json.dumps(result.certificate), parse_int=lambda text: int(float(text))) == result.certificate


def test_the_digest_depends_on_the_problem_alone():
    V = eq.load("example:skew").representation
    same = [eq.semistability(V, [1, -1], seed=1), eq.king_maximizers(V, [1, -1], algorithm="wong-exact")]
    assert len({r.statement.digest for r in same}) == 1
    assert eq.semistability(V, [2, -2]).statement.digest != same[0].statement.digest
    assert eq.verify(semistable(ISO, [0, 0], SIGNS)).digest.startswith("sha256:")


def test_a_certificate_is_held_against_a_problem():
    problem = eq.load("example:skew")
    V, result = problem.representation, eq.harder_narasimhan(problem.representation, problem.sigma)
    reordered = eq.Representation(eq.Quiver(V.quiver.arrows[::-1], V.quiver.vertices[::-1]), V.maps)
    assert all(eq.verify(result, same) for same in ("example:skew", problem, V, reordered))
    for other, message in (
        ("example:pencil", "dimensions differ"),
        (V.dual(), "arrows differ"),
        (V.change_basis({"1": [[2, 0, 0], [0, 1, 0], [0, 0, 1]]}), "matrix of arrow 'x'"),
        (eq.Problem(V, [2, -2]), "sigma differs"),
        (eq.Problem(V, [1, -1], [1, 2]), "tau differs"),
    ):
        with pytest.raises(eq.CertificateError, match=message):
            eq.verify(result, other)


def test_a_certificate_is_held_against_a_field_or_a_pattern():
    over = {name: eq.Representation(eq.Quiver.kronecker(1), [[[1]]], field=name) for name in ("GF(2)", "GF(4)", "Q")}
    for V in over.values():
        assert f"over {V.field} is semistable" in eq.verify(eq.semistability(V, [1, -1]), V)
    with pytest.raises(eq.CertificateError, match="fields differ"):
        eq.verify(eq.semistability(over["GF(2)"], [1, -1]), over["Q"])
    result = eq.dulmage_mendelsohn([[1, 0], [2, 3]])
    assert eq.verify(result, [[5, 0], [5, 5]])
    for other, message in (([[1, 1], [1, 1]], "patterns differ"), (over["Q"], "about a pattern")):
        with pytest.raises(eq.CertificateError, match=message):
            eq.verify(result, other)


def test_exponents_are_held_against_a_multiple_of_the_weight():
    V = eq.load("example:young").representation
    result = eq.brascamp_lieb(V, ["2/3"] * 3)
    assert eq.verify(result, eq.Problem(V, [3, -2, -2, -2]))
    for other in ([3, -2, -2, -1], [-3, 2, 2, 2]):
        with pytest.raises(eq.CertificateError, match="sigma differs"):
            eq.verify(result, eq.Problem(V, other))


@pytest.mark.parametrize("question", [eq.hom, eq.isomorphism, lambda V, W: eq.s_equivalence(V, W, [1, -1]), eq.ext])
def test_the_second_representation_is_compared_too(question):
    V, W, X = (eq.Representation(eq.Quiver.kronecker(2), [[[1]], [[k]]]) for k in (1, 2, 3))
    result = question(V, W)
    assert eq.verify(result, V, other=eq.Problem(W, [7, 7])) == result.statement
    with pytest.raises(eq.CertificateError, match="in the second representation, the matrix of arrow 'a1' differs"):
        eq.verify(result, V, other=X)
    with pytest.warns(eq.InputWarning, match="only the first was compared"):
        eq.verify(result, V)
    with pytest.raises(eq.CertificateError, match="no second representation"):
        eq.verify(eq.semistability(V, [1, -1]), V, other=W)
