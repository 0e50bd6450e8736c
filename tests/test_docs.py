"""All code in the README, the docs, the docstrings and the notebook runs as it is shown."""

import doctest
import importlib
import re
import runpy
import shutil

import pytest

from tests.docs_runner import run_doctest, run_page
from tests.support import ROOT

PAGES = [
    page for place in ("*.md", "docs/*.md", "examples/*.md") for page in sorted(ROOT.glob(place))
]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("arrangement", "aps_geometry")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
NOTEBOOK = ROOT / "docs" / "tutorial.ipynb"
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


@pytest.fixture(autouse=True)
def _folder_with_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")


@every_page
def test_code_runs_as_shown(page):
    text = page.read_text(encoding="utf-8")
    blocks = re.findall(r"^ *```(pycon|python|console|sh|bash|shell)$", text, re.MULTILINE)
    assert run_page(text, page.name) == len(blocks)


@every_page
def test_links_and_images_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r'(?:\]\(|src=")(?![a-z]+:)([^)"#\s]+)', prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("name", MODULES)
def test_docstrings_run_as_shown(name):
    tests = doctest.DocTestFinder().find(importlib.import_module(name))
    assert any(test.examples for test in tests)
    for test in tests:
        run_doctest(test)


def test_notebook_is_the_tutorial():
    convert = runpy.run_path(str(ROOT / "scripts" / "tutorial_notebook.py"))["notebook_text"]
    expected = convert(NOTEBOOK.with_suffix(".md").read_text(encoding="utf-8"))
    assert NOTEBOOK.read_text(encoding="utf-8") == expected, "run scripts/tutorial_notebook.py"


def test_notebook_runs_with_tables_pictures_and_the_explorer(monkeypatch):
    nbformat, nbclient = pytest.importorskip("nbformat"), pytest.importorskip("nbclient")
    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    nbclient.execute(notebook, timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    pages = [data["text/html"] for data in shown if "text/html" in data]
    drawn = sum(cell.source.count("picture = draw") for cell in notebook.cells)
    assert sum("image/png" in data for data in shown) == drawn > 0
    assert any("<table>" in page for page in pages)
    assert any("<iframe" in page for page in pages)
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("pycon", ">>> 1 + 1\n3"),
        ("python", "assert 1 + 1 == 3"),
        ("console", "$ aps least-epsilon examples/gadget.csv\n...7/73..."),
        ("console", "$ aps check examples/gadget.csv --alpha 1,1"),
        ("console", "$ echo one | cat\ntwo"),
        ("sh", "aps solve examples/missing.csv"),
        ("sh", "python benchmarks/missing.py"),
        ("text", ">>> 1 + 1"),
        ("py", "print(2)"),
    ],
)
def test_a_wrong_block_is_caught(language, code):
    with pytest.raises(AssertionError):
        run_page(f"```{language}\n{code}\n```\n", "page.md")
