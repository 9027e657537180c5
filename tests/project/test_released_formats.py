"""Never regenerate the files of tests/format_1 and tests/format_2: they stand for what users have saved."""

import json
import re
from pathlib import Path

import pytest
from samples import results

import exactquiver as eq

TESTS = Path(__file__).parent.parent


@pytest.mark.parametrize("folder", ["format_1", "format_2"])
@pytest.mark.parametrize("flint", [True, False])
def test_saved_certificates_still_verify(folder, flint):
    for line in (TESTS / folder / "certificates.jsonl").read_text().splitlines():
        saved = json.loads(line)
        assert eq.verify(saved["certificate"], flint=flint).digest == saved["digest"]


def test_the_first_problem_file_still_opens():
    problem = eq.load(TESTS / "format_1/problem.json")
    assert problem.representation.maps["a"] == [[1, "2-3i"], ["1/10", "1/2+3/4*i"]]
    assert problem.meta == {"kept": [1, 0.5]}


@pytest.mark.parametrize(
    "name, field, entry",
    [
        ("rational", "Q", "1/3"),
        ("gaussian", "Q(i)", "2-3i"),
        ("prime-field", "GF(7)", 5),
        ("finite-field", "GF(9)", "a+1"),
        ("number-field", "Q[a]/(a^3-2)", "a^2/2-1"),
    ],
)
def test_problem_files_with_a_field_still_open_and_are_saved_alike(name, field, entry, tmp_path):
    path = TESTS / f"format_2/{name}.json"
    quiver = eq.Quiver([("s", "t", "x"), ("s", "t", "y"), ("t", "u", "z")])
    V = eq.Representation(quiver, [[[1, entry], [0, 1]], [[0, 2], [entry, 0]], []], {"u": 0}, field=field)
    assert eq.load(path) == eq.Problem(V, [1, -1, 0], [1, 2, 1], meta={"kept": [1, 0.5]})
    eq.load(path).save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == path.read_text()


def test_a_later_object_is_refused_under_the_name_of_version_2():
    """What the saved certificates use is taken for the whole of that version."""
    saved = (TESTS / "format_2/certificates.jsonl").read_text()
    refused = set()
    for result in results().values():
        renamed = result.certificate | {"format": "exactquiver-certificate/2"}
        try:
            eq.verify(renamed)
        except eq.CertificateError as error:
            assert error.step == "version"
            refused.add(result.statement.kind)
        else:
            words = re.findall(r'"(?:kind|rule)": "[a-z-]+"|"[a-z]+":', json.dumps(renamed))
            assert [word for word in words if word not in saved] == []
    assert {"ext", "capacity", "family-stability"} <= refused
