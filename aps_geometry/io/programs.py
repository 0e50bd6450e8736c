"""The data in a program: matrices and lists as MATLAB, Python, Julia and Macaulay2 write them.

Nothing is run. A program becomes a document like one of JSON, with a field for each list that it
assigns, so that the readers of JSON read it.

>>> read_program("U = [8 1; 3 1/2];  % values", []).document
{'U': [['8', '1'], ['3', '1/2']]}
"""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from aps_geometry.io.arrays import read_array
from aps_geometry.io.documents import has_number, parse_json
from aps_geometry.io.notation import unprinted, without_packages
from aps_geometry.io.numbers import is_number
from aps_geometry.io.source import Source
from aps_geometry.io.statements import (
    ASSIGNMENT,
    Statement,
    code_statements,
    note_not_run,
    refuse_changes,
    require_ordered,
    written_out,
)
from arrangement.errors import InputError

__all__ = ["ProgramData", "document_in", "read_program", "refuse_unread_matrix"]


_GLANCE = 50_000
_WRITE_IT_OUT = "programs are not run, so write out a matrix of numbers"
_HAS_LIST = re.compile(r"[\[({]\s*+(?:[-+]?[\d.√]|-?[a-z.]++\(|-?\w++[ ,]++-?\d)")
_LITERAL = re.compile(r"(?:[\w.]++\s*+)?[\[({].*[\])}],?", re.DOTALL)
_COMPUTED_LIST = re.compile(r"\w+ *= *-?(?:[\w.]*array\()?\[[-\d.,;\s\[\]]++(?:\) *)?[-+*/.']")
_TURNED_VECTOR = re.compile(r"(\[[^\[\];\n]*+\])\.?'")
_BEGINS_A_MATRIX = re.compile(
    r"\w+ *(?:=|<-) *(?:[\w.]*[\[({]\s*)+(?:-?[\d.]++(?:[,;]| +-?\d)|'[^']*+' *:)"
)
_TABLE_ROW = re.compile(r"[-+$€£]?[\d.].*|[^=(\[{]*+(?<=\d)\W?", re.DOTALL)


class ProgramData(NamedTuple):
    """A program's one list, or its lists by name. Each number is the text that was written."""

    document: Any
    system: str | None
    """If a matrix is one of computer algebra: "Macaulay2", or else "Sage or Oscar"."""


def read_program(text: str, notes: list[str]) -> ProgramData | None:
    """The lists of numbers in a text, or None if it is no program that states a matrix."""
    text = unprinted(text)
    glance = text[:_GLANCE]
    if not _HAS_LIST.search(glance):
        return None
    whole_lines = code_statements(glance.rpartition("\n")[0])
    if any(_TABLE_ROW.fullmatch(statement.text) for statement in whole_lines):
        return None  # A large table need not be split into statements.
    found = _Findings()
    for statement in code_statements(without_packages(text)):
        if _TABLE_ROW.fullmatch(statement.text):
            return None
        found.add(statement)

    document = _document(found.named, found.bare, is_alone=not found.not_run)
    if document is None:
        return None
    refuse_changes(found.others, [*found.named, *found.used_constants])
    for statement in found.others:
        if _COMPUTED_LIST.match(statement.text):  # It may hold the offsets, or the budgets.
            raise statement.error(_WRITE_IT_OUT)
    note_not_run(found.not_run, notes)
    return ProgramData(document, found.system)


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
            raise statement.error(_WRITE_IT_OUT)


@dataclass
class _Findings:
    """A program's statements, sorted into lists of numbers, constants and all else."""

    named: dict[str, Any] = field(default_factory=dict)
    bare: list[Any] = field(default_factory=list)
    constants: dict[str, str] = field(default_factory=dict)
    """Numbers that have a name, as in ``t = sqrt(2)``. The lists may use them."""
    definitions: dict[str, Statement] = field(default_factory=dict)
    used_constants: set[str] = field(default_factory=set)
    others: list[Statement] = field(default_factory=list)
    system: str | None = None

    @property
    def not_run(self) -> list[Statement]:
        unused = [self.definitions[name] for name in self.constants.keys() - self.used_constants]
        return self.others + unused

    def add(self, statement: Statement) -> None:
        assignment = ASSIGNMENT.fullmatch(statement.text)
        name, value = assignment.groups() if assignment else (None, statement.text)
        if name and name not in self.constants and is_number(value):
            self.constants[name] = value
            self.definitions[name] = statement
            return
        lists = _literals(written_out(value, self.constants), statement)
        if lists is None:
            self.others.append(statement)
            return
        if self.constants:
            self.used_constants |= self.constants.keys() & re.findall(r"\w+", value)
        self.system = self.system or _system_of(value)
        if name is None:
            self.bare += lists
        elif name in self.named:
            raise statement.error(f"{name} is assigned twice: keep one of the two")
        else:
            self.named[name] = lists[0] if len(lists) == 1 else lists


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
    vector = _TURNED_VECTOR.fullmatch(text)  # MATLAB's [1 2 3]' is as good as [1 2 3].
    if vector:
        text = vector[1]
    if not _LITERAL.fullmatch(text):
        return None
    from aps_geometry.io.literals import literals_in  # Plain tables start without the grammar.

    return literals_in(text, lambda ring: require_ordered(ring, statement))
