"""The statements of a program, which is read and never run.

``programs.py`` looks among them for lists of numbers, and ``arrangements/scripts.py`` for the call
that builds an arrangement. Both refuse a statement that could change what they found.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from aps_geometry.io.limits import check_limit
from aps_geometry.io.notes import Assumption, lines_named
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = [
    "ASSIGNMENT",
    "Statement",
    "code_statements",
    "note_not_run",
    "refuse_changes",
    "require_ordered",
    "split_outside_brackets",
    "written_out",
]

ASSIGNMENT = re.compile(r"(?:const +)?([^\W\d]\w*+) *+:?=(?!=)\s*+(.*)", re.DOTALL)
"""Its groups are the name and the value."""

_LONGEST_EXPANSION = 10_000_000
_PROMPT = re.compile(r"^[ \t]*+(?:sage:|\.{4}:|>>>?|\.{3}(?= )|julia>|i\d+ :|In \[\d+\]:)")
_QUOTATION = r""""[^"\n]*+"|(?<![\w\])])'[^'\n]*+'"""
_COMMENT = re.compile(rf"({_QUOTATION})|(?:#|(?<![\w)])%|(?<!\S)--\s).*")
# A quotation matches as a whole, so that no word in it is taken for a name.
_NAME = re.compile(rf"{_QUOTATION}|(?<![\w.])[^\W\d]\w*+(?! *:?=(?!=))")
_CONTINUED = re.compile(r"(?:\.\.\.|\\)[ \t]*+\n")
_ORDERED = ("QQ", "ZZ", "AA", "RR", "RDF", "RationalField", "Rationals", "RealField")
_FINITE = re.compile(r"\b(?:GF|FiniteField|finite_field|Integers|IntegerModRing|Zmod)\b|^ZZ */")


class Statement(NamedTuple):
    """A piece of a text, and the line on which it begins."""

    line: int
    text: str

    def error(self, cause: str) -> InputError:
        """The refusal of this statement."""
        return InputError(f"line {self.line}, {quoted(self.text)}: {cause}")


def split_outside_brackets(text: str, separator: str) -> Iterator[Statement]:
    """The pieces between line ends and matches of ``separator``, outside brackets and quotes."""
    depth = 0
    start = 0
    line = 1
    marks = rf"""(?P<end>\n|{separator}|\Z)|"[^"\n]*+"|[\[({{]|[\])}}]"""
    for mark in re.finditer(marks, text):
        if mark["end"] is None:
            if mark[0] in "[({":
                depth += 1
            elif mark[0] in "])}":
                depth = max(depth - 1, 0)  # A list's number, as in "1)", closes nothing.
        elif depth == 0 or not mark[0]:
            if text[start : mark.start()].strip():
                yield Statement(line, text[start : mark.start()].strip())
            line += text.count("\n", start, mark.end())
            start = mark.end()


def code_statements(text: str) -> Iterator[Statement]:
    """The statements without comments. In a copied session, only those after a prompt count."""
    lines = text.split("\n")
    if any(map(_PROMPT.match, lines[:200])):
        typed = []
        depth = 0
        for line in lines:
            is_typed = depth > 0 or _PROMPT.match(line)
            typed.append(_PROMPT.sub("", line) if is_typed else "")
            depth += sum(map(typed[-1].count, "[({")) - sum(map(typed[-1].count, "])}"))
        text = "\n".join(typed)
    text = _COMMENT.sub(lambda match: match[1] or "", text)
    return split_outside_brackets(_CONTINUED.sub(" ", text), ";")


def written_out(text: str, values: dict[str, str]) -> str:
    """The text with each of these names replaced by its value, unless it is being assigned."""
    size = len(text)

    def value(match: re.Match[str]) -> str:
        nonlocal size
        if match[0] not in values:
            return match[0]
        size += len(values[match[0]])
        check_limit(size, _LONGEST_EXPANSION, "characters, with every name written out")
        return f"({values[match[0]]})"

    return _NAME.sub(value, text) if values else text


def refuse_changes(statements: list[Statement], names: list[str]) -> None:
    """Refuse a statement that may change one of these names, as ``U(1, 2) = 5`` does."""
    if not names:
        return
    name = rf"(?<![\w.])(?:{'|'.join(map(re.escape, names))})\b"
    changes = rf"{name}(?:\s*+[\[(][^=]{{0,200}}[\])])?\s*+[-+*/|.]?=(?!=)"
    grows = rf"{name}\.(?:append|extend|insert|pop|remove|set_\w+|rescale_\w+)\(|\w!\(\s*{name}"
    for statement in statements:
        is_a_heading = statement.text.startswith(("function ", "def "))
        if not is_a_heading and re.search(f"{changes}|{grows}", statement.text):
            raise statement.error("programs are not run, so write out the result of this line")


def note_not_run(statements: list[Statement], notes: list[str]) -> None:
    """Say which lines of a program were left out."""
    if statements:
        lines = lines_named("line", sorted({statement.line for statement in statements}))
        notes.append(Assumption(f"skipped {lines} (code, which is not run)"))


def require_ordered(ring: str, statement: Statement) -> None:
    """Refuse numbers that are not the real ones, or a part of them."""
    if _FINITE.search(ring):
        raise statement.error(
            f"the field is {ring}, which has no order, so its hyperplanes have no sides"
        )
    if ring.partition("(")[0].strip() not in _ORDERED:
        raise statement.error(
            f"the field {ring} is not known to be real: use QQ or AA, and write numbers such as "
            "sqrt(5) out"
        )
