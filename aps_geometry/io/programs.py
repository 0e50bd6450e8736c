"""The data in a program: matrices and lists as MATLAB, Python, R, Julia and Macaulay2 write them.

Nothing is run. A program becomes a document like one of JSON, with a field for each list that it
assigns, so that the readers of JSON read it.

>>> read_program("U = [8 1; 3 1/2];  % values", []).document
{'U': [['8', '1'], ['3', '1/2']]}
"""

import re
from typing import NamedTuple

from aps_geometry.io.arrays import read_array
from aps_geometry.io.documents import entries_of, has_number, parse_json
from aps_geometry.io.formats import Json
from aps_geometry.io.kinds import is_script
from aps_geometry.io.source import Source
from aps_geometry.io.statements import ProgramAccount, Statement, code_statements
from arrangement.errors import InputError

__all__ = ["ProgramData", "document_in", "read_program"]

_GLANCE = 50_000
_TABLE_ROW = re.compile(r"[-+$€£]?[\d.].*|[^=<(\[{]*+(?<=\d)\W?", re.DOTALL)
_BEGINS_A_LIST = re.compile(r"[-\w.*/ ]*+[\[({]")
_NUMBERS = r"(?:\[|\bc\()\s*+-?[\d./]++(?: *+[,;]| ++-?[\d./]++[\s;\]])"
"""How a list of numbers begins."""
_COMPUTED_LIST = re.compile(
    rf"(?:[-\d./*\s(\[]|(?:[a-z]++\.)?(?:array|tensor|matrix|[rc]bind)\()*?{_NUMBERS}"
)
"""A list of numbers that is a part of the value, and not an argument, as in plot([1, 2])."""


class ProgramData(NamedTuple):
    """A program's one list, or its lists by name. Each number is a text, as in a table."""

    document: Json
    system: str | None
    """If a matrix is one of computer algebra: "Macaulay2", or else "Sage or Oscar"."""


def read_program(text: str, notes: list[str]) -> ProgramData | None:
    """The lists of numbers in a text, or None if it is no program that states a matrix."""
    if not _may_be_program(text) or is_script(text):
        return None
    program = ProgramAccount()
    named, bare = _lists_in(text, program)
    document = _document(named, bare, is_alone=not program.unread())
    for statement in program.skipped:
        name, _, value = statement.assignment()
        # Beside a matrix, a list that is computed may still hold the offsets or the budgets.
        is_needed = _COMPUTED_LIST.match(value) if document else re.search(_NUMBERS, value)
        if name and is_needed:
            raise statement.error("programs are not run, so write out a matrix of numbers")
    if document is None:
        return None
    program.close(notes)
    return ProgramData(document, _system_of(program.read))


def document_in(source: Source) -> Json:
    """The document in an array or in JSON. numpy prints a matrix like JSON, but without commas."""
    if source.kind() == "npy":
        return [list(row) for row in read_array(source.data())]
    try:
        return parse_json(source.text())
    except InputError:
        program = None if '"' in source.text() else read_program(source.text(), source.notes)
        if program is None:
            raise
        return program.document


def _may_be_program(text: str) -> bool:
    """Whether its beginning has a list and no row of a table. So a large table costs little."""
    glance = text if len(text) < _GLANCE else text[:_GLANCE].rpartition("\n")[0] or text
    if not any(bracket in glance for bracket in "[({|"):
        return False
    has_list = False
    for statement in code_statements(glance):
        if _TABLE_ROW.fullmatch(statement.text):
            return False
        has_list = has_list or _BEGINS_A_LIST.match(statement.assignment().value) is not None
    return has_list


def _lists_in(text: str, program: ProgramAccount) -> tuple[dict[str, Json], list[Json]]:
    """The lists that have a name, and the bare ones. Each statement goes into the account."""
    from aps_geometry.io.literals import literals_in  # Tables start without the grammar.

    named: dict[str, Json] = {}
    bare: list[Json] = []
    for statement in code_statements(text):
        name, _, value = statement.assignment()
        match literals_in(statement.with_text(program.written_out(value))):
            case [str(number)] if name and name not in program.values and value[0] not in "\"'":
                program.define(name, number, statement)
            case list(lists) if not any(isinstance(entry, str) for entry in lists):
                program.read.append(statement)
                if name is None:
                    bare += lists
                elif name in named:
                    raise statement.error(f"{name} is assigned twice: keep one of the two")
                else:
                    named[name] = lists[0] if len(lists) == 1 else lists
            case _:
                program.skipped.append(statement)
    return named, bare


def _document(named: dict[str, Json], bare: list[Json], is_alone: bool) -> Json:
    """A matrix must be among the lists, unless there is nothing else: then they are its rows."""
    lists = [*named.values(), *bare]
    if any(map(_is_matrix, lists)):
        if len(lists) == len(bare) == 1:
            return bare[0]
        return named | {f"matrix {k}": entry for k, entry in enumerate(bare, 1)}
    if not is_alone or not lists or not all(map(has_number, lists)):
        return None
    if not named:
        return bare
    return {name: [row] for name, row in named.items()} if len(lists) == 1 else None


def _is_matrix(value: Json) -> bool:
    """Whether a list or an object holds rows. An object may hold other things beside them."""
    rows = [row for row in entries_of(value) if isinstance(row, list | dict)]
    is_whole = isinstance(value, dict) or len(rows) == len(entries_of(value))
    return is_whole and has_number(list(rows))


def _system_of(lists: list[Statement]) -> str | None:
    values = "\n".join(statement.assignment().value for statement in lists)
    if re.search(r"\bmatrix[\s(]*+\{", values):
        return "Macaulay2"
    is_algebra = re.search(r"\b(?:QQ|ZZ|AA|matrix(?!\(\s*c\())\b", values)
    return "Sage or Oscar" if is_algebra else None
