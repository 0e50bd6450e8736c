"""Sphinx's settings. The pages are written to be read in the repository, and adapted here."""

import os
import re
from pathlib import Path

from aps_geometry import Game, __version__, explore
from aps_geometry.examples import gadget
from arrangement import Arrangement

ROOT = Path(__file__).parent.parent
_STAND_INS = {
    "index": "README.md",
    "site/search": "docs/search.md",
    "site/contributing": "CONTRIBUTING.md",
    "site/changelog": "CHANGELOG.md",
}
_CHAPTERS = {
    "rules": "rules",
    "deviations": "deviations",
    "hyperplanes": "hyperplanes",
    "cell-graph": "graph",
    "lps": "programs",
    "verdict": "verdict",
}

project = html_title = "aps-geometry"
release = __version__
extensions = [
    "myst_nb",
    "numpydoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
]
html_theme = "furo"
html_static_path, html_css_files = ["_static"], ["manual.css"]
html_show_copyright = html_show_sourcelink = html_copy_source = False
templates_path = ["_templates"]

myst_enable_extensions = ["dollarmath", "html_image"]
myst_dmath_allow_space = myst_dmath_allow_digits = False  # $5 and $6 are money.
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4
suppress_warnings = ["misc.highlighting_failure"]  # Samples of output are cut short with "...".

# The lesson is shown as its notebook, which is run for its tables and pictures.
exclude_patterns = ["tutorial.md", "search.md", "_templates", ".ipynb_checkpoints"]
nb_execution_in_temp = nb_execution_raise_on_error = True
nb_execution_timeout = 300
os.environ.pop("MPLBACKEND", None)  # Any but the notebook's own would hide the pictures.

autodoc_member_order = "bysource"
toc_object_entries_show_parents = "hide"
autodoc_typehints = "none"
add_module_names = numpydoc_show_class_members = False


def _adapt(app, name, source):
    """Fill in the pages that stand for another file, and point links at what the site has."""
    if name in _STAND_INS:
        text = (ROOT / _STAND_INS[name]).read_text(encoding="utf-8")
        text = re.sub(r'(\]\(|src=")(?![a-z]+:|#)', r"\1../", text)
        to_docs = "](../" if name.startswith("site/") else "]("
        source[0] = text.replace("](../docs/", to_docs) + source[0]
    for old, new in (
        ("](tutorial.ipynb)", "](path:tutorial.ipynb)"),
        ("](tutorial.md", "](tutorial.ipynb"),
        ("](search.md", "](site/search.md"),
        ("](../README.md", "](index.md"),
        ("](../CONTRIBUTING.md", "](/site/contributing.md"),
        ("](../CHANGELOG.md", "](/site/changelog.md"),
        ("\n\n```\n", "\n```\n"),  # The blank line that ends a doctest would be shown.
    ):
        source[0] = source[0].replace(old, new)
    source[0] = _link_chapters(name, source[0])


def _link_chapters(name, text):
    """A link to the description of a chapter of the guided run opens that chapter itself."""
    to_root = "../" * name.count("/")
    for heading, chapter in _CHAPTERS.items():
        link = rf"\[([^][]*)\]\((?:\.\./)?explorer\.md#{heading}\)"
        # Single quotes, since the lesson's source is JSON.
        text = re.sub(link, rf"<a href='{to_root}explore/index.html#tour={chapter}'>\1</a>", text)
    return text


def _save_pages(app):
    """The explorer's pages that site/saved-pages.md shows."""
    folder = Path(app.outdir) / "pages"
    folder.mkdir(parents=True, exist_ok=True)
    game = Game([[6, 2], [2, 5], [4, 3]], ["Ann", "Bo", "Cy"], ["news", "sport"])
    explore(game, "3/5", title="Three advertisers").save(folder / "game.html")
    planes = Arrangement([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], [0, 0, 0, 1])
    explore(planes, title="Four planes").save(folder / "planes.html")
    # "make site" puts the page that edits in place of this one.
    folder.with_name("explore").mkdir(exist_ok=True)
    explore(gadget()).save(folder.with_name("explore") / "index.html")


def setup(app):
    app.connect("builder-inited", _save_pages)
    app.connect("source-read", _adapt)
