"""One HTML document that holds the explorer's scripts and styles, and what it opens with."""

import base64
import gzip
import html
import json
import posixpath
import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from string import Template

from aps_geometry.text import printable

__all__ = ["bundle", "document"]

_STATIC = files("aps_geometry.explorer") / "static"
_STYLES = ("base.css", "layout.css", "marks.css", "panels.css", "tour.css")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([\w./-]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?\w+ (\w+))", re.MULTILINE)


def document(opening: Mapping[str, object], title: str | None, fallback: str) -> str:
    """The page. ``opening`` has a "scene", a "link" over which to ask Python for one, or both.

    Without a ``title``, the heading is the ``fallback`` until the page has a scene to name.
    """
    template, style, script = _parts()
    title = None if title is None else printable(str(title))
    return template.substitute(
        title=html.escape(fallback if title is None else title),
        style=style,
        script=script,
        data=_packed({**opening, "title": title}),
    )


def bundle(entry: str) -> str:
    """A module and all that it imports as one script, which leaves their exports in ``modules``."""
    sources: dict[str, str] = {}

    def include(name: str) -> None:
        def link(match: re.Match[str]) -> str:
            path = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
            if path not in sources:
                include(path)
            return f'const {match[1]} = modules["{path}"];'

        text = _IMPORT.sub(link, _read(name))
        exports = ", ".join(match[2] for match in _EXPORT.finditer(text))
        body = _EXPORT.sub(r"\1", text)
        sources[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exports} }};\n}})();\n'

    include(entry)
    return "const modules = {};\n" + "".join(sources.values())


@cache
def _parts() -> tuple[Template, str, str]:
    return Template(_read("page.html")), "".join(map(_read, _STYLES)), bundle("main.js")


def _read(name: str) -> str:
    return _STATIC.joinpath(*name.split("/")).read_text(encoding="utf-8")


def _packed(data: Mapping[str, object]) -> str:
    """Gzipped JSON in base 64, which is small, and in which no name can pass for markup."""
    text = json.dumps(data, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
