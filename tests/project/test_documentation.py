"""The examples of the README, the manual and the docstrings run, and say the truth."""

import doctest
import importlib
import inspect
import os
import pkgutil
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import reference

import exactquiver as eq

ROOT = Path(__file__).parent.parent.parent
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
MODULES = [m.name for m in pkgutil.walk_packages(eq.__path__, "exactquiver.") if not m.name.endswith("__main__")]


@pytest.fixture(autouse=True)
def outside_sage(monkeypatch, tmp_path):
    """Other tests load Sage, which changes how fractions print."""
    monkeypatch.delitem(sys.modules, "sage.rings.rational", raising=False)
    monkeypatch.chdir(tmp_path)


def text(path):
    return path.read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(DOCS if DOCS in page.parents else ROOT).as_posix()


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text(page), re.S)


def examples_of(page):
    return doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)


def passes(tests):
    runner = doctest.DocTestRunner()
    return [runner.run(test).attempted for test in tests] and runner.failures == 0


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=name_of)
def test_pages(page):
    assert passes([examples_of(page)])


def test_docstrings():
    scope = {name: getattr(eq, name) for name in eq.__all__} | {"Fraction": Fraction}
    finder = doctest.DocTestFinder()
    tests = [
        test for name in MODULES for test in finder.find(importlib.import_module(name), globs=scope) if test.examples
    ]
    assert len(tests) > 30 and passes(tests)


def shell(script):
    """Run the commands with this Python and this checkout, in place of installing it."""
    commands = "\n".join(line for line in script.splitlines() if "pip install" not in line)
    functions = 'python3() { "$PYTHON" "$@"; }; exactquiver() { python3 -m exactquiver "$@"; }\n'
    environment = os.environ | {"PYTHON": sys.executable, "PYTHONPATH": str(ROOT)}
    return subprocess.run(
        ["bash", "-e", "-c", functions + commands], capture_output=True, text=True, check=True, env=environment
    ).stdout


def test_the_commands_of_the_readme():
    assert "Verified." in shell(blocks(ROOT / "README.md", "sh")[0])
    install, _, run = blocks(ROOT / "README.md", "sh")[1].strip().partition(" && ")
    assert install.replace("install", "install -q") in text(ROOT / ".ci/run") and run in text(ROOT / ".ci/run")


def test_the_tutorial_ends_in_a_proof_that_a_referee_can_check():
    page = DOCS / "tutorial.md"
    assert passes([examples_of(page)])
    bare, installed = map(shell, blocks(page, "sh"))
    assert bare == blocks(page, "text")[0]
    assert "Verified." in installed and "Stable for sigma = (1, 1, 1, 1, -2)" in installed


def test_other_shell_examples_and_the_problem_file():
    assert "Not semistable" in shell(blocks(DOCS / "installation.md", "sh")[0])
    assert "verified\nFor sigma" in shell(blocks(DOCS / "citing.md", "sh")[0])
    Path("problem.json").write_text(blocks(DOCS / "files.md", "json")[0])
    assert eq.load("problem.json").representation.maps["a"][1, 1] == Fraction(1, 10)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`|\$[^$]+\$", "", text(page), flags=re.S)
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\((?!https://)([^)]+)\)", prose)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(path), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_contents_and_the_site_list_every_page():
    contents, navigation = text(DOCS / "index.md"), text(ROOT / "mkdocs.yml")
    pages = [name_of(page) for page in [*DOCS.glob("*.md"), *DOCS.glob("methods/*.md")]]
    assert [page for page in pages if f"({page}" not in contents] == ["index.md"]
    assert sorted(re.findall(r"\S+\.md$", navigation, re.M)) == sorted(map(name_of, PAGES[1:]))
    assert all(f"/{path.name})" in text(DOCS / "notebooks.md") for path in NOTEBOOKS)


def test_the_overview_lists_each_public_name_under_its_page():
    assert sorted(eq.__all__) == sorted(name for names in eq._HOMES.values() for name in names.split())
    rows = re.findall(r"^\| \[.*\]\((.*)\) \| (`.*) \|$", text(DOCS / "api.md"), re.M)
    listed = [(name, page) for page, names in rows for name in re.findall(r"`(\w+)`", names)]
    assert sorted(name for name, _ in listed) == sorted(eq.__all__)
    assert [name for name, page in listed if f"exactquiver.{name}" not in reference.paths_on(DOCS / page)] == []


def test_the_reference_describes_every_member():
    assert [item for item in reference.documented() if not item.__doc__] == []
    members = [(cls, name) for cls in reference.documented_classes() for name in reference.public_members(cls)]
    assert [f"{cls.__name__}.{name}" for cls, name in members if not reference.described(cls, name)] == []


def test_the_reference_has_the_result_of_every_question():
    returned = {f.__annotations__["return"] for f in reference.documented() if inspect.isfunction(f)}
    results = {cls.__name__ for cls in descendants(eq.Result)}
    assert len(returned & results) > 20
    assert returned & results <= {cls.__name__ for cls in reference.documented_classes()}


def descendants(cls):
    return [item for child in cls.__subclasses__() for item in (child, *descendants(child))]


def test_the_citations_have_this_version():
    assert f"version: {eq.__version__}\n" in text(ROOT / "CITATION.cff")
    assert f"Version {eq.__version__}" in text(DOCS / "bibliography.md")


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebooks_run_and_give_the_stored_text(path):
    nbclient = pytest.importorskip("nbclient", reason="Jupyter is not installed; add the 'dev' extra")
    if "sage" in path.name:
        pytest.importorskip("sage", reason="Sage is not installed; add the 'sage' extra")
    import nbformat

    def texts(notebook):
        outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
        return [output["data"]["text/plain"] for output in outputs if output["output_type"] == "execute_result"]

    notebook = nbformat.read(path, 4)
    stored = texts(notebook)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    assert stored and texts(notebook) == stored
