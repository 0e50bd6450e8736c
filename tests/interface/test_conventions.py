"""Docstrings follow numpydoc, no two classes share a name, and the diagram is true."""

import inspect
import re
import tomllib
from collections import defaultdict
from dataclasses import is_dataclass

import grimp
import networkx as nx
import pytest
from numpydoc.docscrape import get_doc_object
from numpydoc.validate import validate

from tests.interface.public import HANDED_OUT, exported
from tests.support import ROOT

# numpydoc's codes: a docstring with known sections in order, its arguments, its result, an example.
WRITTEN = {"GL06", "GL07", "GL08"}
ARGUMENTS = WRITTEN | {"PR01", "PR02", "PR03", "PR07", "RT01", "YD01"}
EXAMPLE = ARGUMENTS | {"EX01"}

ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
PUBLIC = {
    f"{thing.__module__}.{thing.__qualname__}": thing
    for thing in exported().values()
    if inspect.isclass(thing) or inspect.isfunction(thing)
}


def required(thing):
    if inspect.isclass(thing):
        record = is_dataclass(thing) or issubclass(thing, tuple | BaseException)
        return WRITTEN if record or thing.__name__ in HANDED_OUT else EXAMPLE
    if "." not in thing.__qualname__:
        return EXAMPLE
    return ARGUMENTS if set(inspect.signature(thing).parameters) - {"self"} else WRITTEN


@pytest.mark.parametrize("name", PUBLIC)
def test_docstring(name):
    thing = PUBLIC[name]
    assert [text for code, text in validate(name)["errors"] if code in required(thing)] == []
    fields = getattr(thing, "__dataclass_fields__", None) or getattr(thing, "_fields", ())
    doc = get_doc_object(thing, config={"show_class_members": False})
    described = {
        n.strip() for p in doc["Attributes"] + doc["Parameters"] for n in p.name.split(",")
    }
    assert [f for f in fields if f not in described and f[0] != "_"] == [], "under Attributes"


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path in (*ROOT.glob("arrangement/**/*.py"), *ROOT.glob("aps_geometry/**/*.py")):
        for name in re.findall(r"^class _?(\w+)", path.read_text(encoding="utf-8"), re.MULTILINE):
            homes[name].append(str(path.relative_to(ROOT)))
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


def test_no_circle_of_imports_runs_through_a_package():
    """The linter sees circles between neighbours, but not those through an ``__init__.py``."""
    modules = grimp.build_graph("arrangement", "aps_geometry", cache_dir=None)
    imports = nx.DiGraph({m: modules.find_modules_directly_imported_by(m) for m in modules.modules})
    assert [part for part in nx.strongly_connected_components(imports) if len(part) > 1] == []


def test_the_diagram_shows_the_folders_in_the_order_that_the_linter_holds():
    diagram = ARCHITECTURE.split("```")[1].split("\naps_geometry/\n")
    geometry, games = (re.findall(r"^  (\w+)", part, re.MULTILINE) for part in diagram)
    folders = {path.parent.name for path in ROOT.glob("arrangement/*/__init__.py")}
    assert set(geometry) == folders
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = settings["tool"]["importlinter"]["contracts"]
    (layers,) = (c["layers"] for c in contracts if c.get("exhaustive"))  # It names every folder.
    assert [*games, "__main__"] == re.findall(r"\w+", " ".join(reversed(layers)))


def test_the_architecture_names_files_and_functions_that_exist():
    for name, path in re.findall(r"(?:`(\w+)` in )?`([\w/]+\.py)`", ARCHITECTURE):
        (file,) = (*ROOT.glob(path), *ROOT.glob(f"a*/{path}"))
        assert re.search(rf"^(def )?{name}\b", file.read_text(encoding="utf-8"), re.MULTILINE)
