"""Write docs/tutorial.ipynb from docs/tutorial.md, which is the lesson's only source."""

import doctest
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

DOCS = Path(__file__).parent.parent / "docs"

_CODE = re.compile(r"^```pycon\n(.*?)^```\n", re.MULTILINE | re.DOTALL)
_IMAGE = re.compile(r"^!\[.*\]\(.*\)\n+", re.MULTILINE)  # The notebook draws its own.


def notebook_text(markdown: str) -> str:
    """The notebook, without outputs, so that students run it and it never goes stale."""
    cells = [{"id": f"cell-{k}", "metadata": {}, **c} for k, c in enumerate(_cells(markdown))]
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


def _cells(markdown: str) -> Iterator[dict[str, Any]]:
    for k, part in enumerate(_CODE.split(markdown)):
        if k % 2:
            yield from map(_code_cell, _sources(part))
            continue
        # An empty cell follows each exercise, for the student's own attempt.
        for text in re.split(r"(?=^\*\*Exercise |^## )", _IMAGE.sub("", part), flags=re.MULTILINE):
            if text.strip():
                yield {"cell_type": "markdown", "source": _lines(text)}
            if text.startswith("**Exercise "):
                yield _code_cell("")


def _sources(block: str) -> Iterator[str]:
    """A cell ends after each output, since Jupyter shows only the value of a cell's last line."""
    source = ""
    for example in doctest.DocTestParser().get_examples(block):
        source += example.source
        if example.want:
            yield source
            source = ""
    if source:
        yield source


def _code_cell(source: str) -> dict[str, Any]:
    return {"cell_type": "code", "execution_count": None, "outputs": [], "source": _lines(source)}


def _lines(text: str) -> list[str]:
    return text.strip().splitlines(keepends=True)


if __name__ == "__main__":
    lesson = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    (DOCS / "tutorial.ipynb").write_text(notebook_text(lesson), encoding="utf-8")
