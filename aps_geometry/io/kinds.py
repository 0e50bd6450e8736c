"""Whether an input holds a game or an arrangement, at a glance."""

import re

from aps_geometry.io.notation import plain_text
from aps_geometry.io.numbers import is_number
from aps_geometry.io.source import Source

__all__ = ["NOT_A_GAME", "are_equations", "holds_arrangement", "is_ine", "is_script"]

NOT_A_GAME = "this is an arrangement, not a game: use 'aps faces', 'aps plot' or 'aps explore'"

_GLANCE = 100_000
_RELATION = re.compile("[=＝<>≤≥]")
_SCRIPT = re.compile(
    r"(?m)\bHyperplaneArrangements *\("
    r"|= *(?:[A-Z]{2}[A-Z/\d()]*+|[FK]|kk?) *\[ *[^\W\d][\w, .]*+\];? *$"
    r"|^ *arrangement *[({]|= *arrangement\b *[({\w]|^ *(?:sage: *)?(?:\w+ *= *)?H *\( *\["
)


def holds_arrangement(source: Source) -> bool:
    """Whether the input shows itself to be an arrangement. A bare table is taken for a game."""
    kind = source.kind()
    if kind == "json":
        keys = r'"(?:hyperplanes|normals?|equations)"\s*:|\A\s*\[\s*"[^"]*='
        keys += r'|"(?:lines|planes|bias|biases|intercept)"\s*:'
        return re.search(keys, source.text(), re.IGNORECASE) is not None
    if kind != "text":
        return False
    text = source.text()
    last_heading = re.split(r"[,;\t ]", text.lstrip().partition("\n")[0].strip())[-1]
    if last_heading.casefold() in ("offset", "rhs", "bias", "intercept"):
        return True
    return is_ine(text) or is_script(text[:_GLANCE]) or are_equations(text)


def is_ine(text: str) -> bool:
    """Whether the text has the word "begin" of cdd's format, in its place."""
    begin = r"^[ \t]*+begin[ \t]*+$|(?<!\S)begin\s++[\d*]++\s++\d++\s++(?:integer|rational|real)"
    return re.search(begin, text, re.IGNORECASE | re.MULTILINE) is not None


def is_script(text: str) -> bool:
    """Whether the text declares variables or builds an arrangement, as in Sage or Macaulay2."""
    return _SCRIPT.search(text) is not None


def are_equations(text: str) -> bool:
    """Whether a relation stands in the first or last line, and the other is no row of a table.

    So neither a title such as "n=3" nor a name with an equals sign makes equations of a table.
    """
    glance = text if len(text) < _GLANCE else f"{text[:_GLANCE]}\n{text[-_GLANCE:]}"
    uncommented = (line.partition("#")[0] for line in plain_text(glance).split("\n"))
    lines = [line.strip(" \t,;") for line in uncommented if line.strip(" \t,;[]{}()")]
    if not any(map(_RELATION.search, lines)):
        return _are_expressions(lines[:200])
    first, last = lines[0], lines[-1]
    if _RELATION.search(first) and _RELATION.search(last):
        return True
    if _RELATION.search(first):
        is_open_list = re.search(r"= *(?:[\[({][^\])}\d]*+$|[\[({]\D)", first) is not None
        return is_open_list or re.search(r"[,;\t]|\d +-?\d", last) is None
    return _RELATION.search(last) is not None and re.search("[,;\t]", first) is None


def _are_expressions(lines: list[str]) -> bool:
    """Whether no cell is a number, and the cells are sums and products, or short variables."""
    cells = [cell.strip(" \"'[]{}") for line in lines for cell in re.split("[,;\t|]", line)]
    if not cells or any(is_number(cell) or re.search(r"\w +-?[\d.$]", cell) for cell in cells):
        return False
    short = all(re.fullmatch(r"(?:\S+[.):] +|\w*\()?\d*[^\W\d]_?\d*\)?|", cell) for cell in cells)
    return short or any(re.search(r"[+*^\\]|\b[^\W\d]_?\d* *[-−]| - ", cell) for cell in cells)
