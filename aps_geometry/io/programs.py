"""The data in a program: matrices and lists as MATLAB, Python, Julia and Macaulay2 write them.

Nothing is run. A program becomes a document like one of JSON, with a field for each list that it
assigns, so that the readers of JSON read it.

>>> read_program("U = [8 1; 3 1/2];  % values", []).document
{'U': [['8', '1'], ['3', '1/2']]}
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from aps_geometry.io.arrays import read_array
from aps_geometry.io.documents import has_number, parse_json
from aps_geometry.io.notes import Assumption, lines_named
from aps_geometry.io.source import Source
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = [
    "ASSIGNMENT",
    "ProgramData",
    "Statement",
    "code_statements",
    "document_in",
    "note_not_run",
    "read_program",
    "refuse_changes",
    "refuse_unread_matrix",
    "require_ordered",
    "split_outside_brackets",
]

ASSIGNMENT = re.compile(r"(?:const +)?([^\W\d]\w*+) *+:?=(?!=)\s*+(.*)", re.DOTALL)
"""Its groups are the name and the value."""

_GLANCE = 50_000
_HAS_LIST = re.compile(r"[\[({]\s*+(?:[-+]?[\d.√]|-?[a-z.]++\()")
_LITERAL = re.compile(r"(?:[\w.]++\s*+)?[\[({].*[\])}],?", re.DOTALL)
_BEGINS_A_MATRIX = re.compile(r"\w+ *(?:=|<-) *(?:[\w.]*[\[({]\s*)+-?[\d.]++(?:,| +-?\d)")
_TABLE_ROW = re.compile(r"[-+$€£]?[\d.].*|[^=(\[{]*+(?<=\d)\W?", re.DOTALL)
_PROMPT = re.compile(r"^[ \t]*+(?:sage:|\.{4}:|>>>?|\.{3}(?= )|julia>|i\d+ :|In \[\d+\]:)")
_COMMENT = re.compile(r"""("[^"\n]*+"|(?<![\w\])])'[^'\n]*+')|(?:#|(?<![\w)])%|(?<!\S)--\s).*""")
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


class ProgramData(NamedTuple):
    """A program's one list, or its lists by name. Each number is the text that was written."""

    document: Any
    system: str | None
    """If a matrix is one of computer algebra: "Macaulay2", or else "Sage or Oscar"."""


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


def read_program(text: str, notes: list[str]) -> ProgramData | None:
    """The lists of numbers in a text, or None if it is no program that states a matrix."""
    glance = text[:_GLANCE]
    if not _HAS_LIST.search(glance):
        return None
    whole_lines = code_statements(glance.rpartition("\n")[0])
    if any(_TABLE_ROW.fullmatch(statement.text) for statement in whole_lines):
        return None  # A large table need not be split into statements.
    named: dict[str, Any] = {}
    bare: list[Any] = []
    others: list[Statement] = []
    system = None
    for statement in code_statements(text):
        if _TABLE_ROW.fullmatch(statement.text):
            return None
        assignment = ASSIGNMENT.fullmatch(statement.text)
        value = assignment[2] if assignment else statement.text
        lists = _literals(value, statement) if _LITERAL.fullmatch(value) else None
        if lists is None:
            others.append(statement)
            continue
        system = system or _system_of(value)
        if assignment is None:
            bare += lists
        elif assignment[1] in named:
            raise statement.error(f"{assignment[1]} is assigned twice: keep one of the two")
        else:
            named[assignment[1]] = lists[0] if len(lists) == 1 else lists

    document = _document(named, bare, is_alone=not others)
    if document is None:
        return None
    refuse_changes(others, list(named))
    note_not_run(others, notes)
    return ProgramData(document, system)


def document_in(source: Source) -> Any:
    """The document in an array or in JSON. numpy prints a matrix like JSON, but without commas."""
    if source.kind() == "npy":
        return read_array(source.data())
    try:
        return parse_json(source.text())
    except InputError:
        is_a_list = source.text().lstrip().startswith("[") and '"' not in source.text()
        program = read_program(source.text(), source.notes) if is_a_list else None
        if program is None:
            raise
        return program.document


def refuse_unread_matrix(text: str) -> None:
    """Name the statement that begins like a matrix, in a text that could not be read."""
    for statement in code_statements(text[:_GLANCE]):
        if _BEGINS_A_MATRIX.match(statement.text):
            raise statement.error("programs are not run, so write out a matrix of numbers")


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


def _document(named: dict[str, Any], bare: list[Any], is_alone: bool) -> Any:
    """A matrix must be among the lists, unless there is nothing else: then they are its rows."""
    if bare and not named:
        if len(bare) == 1 and _is_matrix(bare[0]):
            return bare[0]
        are_rows = is_alone and not any(map(_is_matrix, bare)) and all(map(has_number, bare))
        if are_rows:
            return bare
    if bare and any(map(_is_matrix, [*bare, *named.values()])):
        return named | {f"matrix {k}": entry for k, entry in enumerate(bare, 1)}
    if any(map(_is_matrix, named.values())):
        return named
    if is_alone and len(named) == 1 and not bare and has_number(*named.values()):
        return {name: [row] for name, row in named.items()}
    return None


def _is_matrix(value: Any) -> bool:
    return bool(value) and all(isinstance(row, list) for row in value) and has_number(value)


def _system_of(value: str) -> str | None:
    if re.match(r"matrix\s*+\(?\s*+\{", value):
        return "Macaulay2"
    has_ring = re.match(r"(?:[mM]atrix *\( *)?(?:QQ|ZZ|AA)\b", value)
    return "Sage or Oscar" if has_ring or value.startswith("matrix") else None


def _literals(text: str, statement: Statement) -> list[Any] | None:
    """The lists in a text, or None if it holds anything else, such as a variable."""
    from aps_geometry.io.literals import literals_in  # Plain tables start without the grammar.

    return literals_in(text, lambda ring: require_ordered(ring, statement))
