"""Arrangements in JSON, and in the lists of a program, which are read as JSON is."""

import re
from dataclasses import replace

from aps_geometry.io.arrangements.columns import (
    CHOICES,
    Found,
    coefficients,
    from_rows,
    heads_offsets,
    is_settled,
    slope_column,
    turned,
)
from aps_geometry.io.arrangements.equations import parse_equations
from aps_geometry.io.arrangements.lists import entries_in
from aps_geometry.io.documents import (
    as_cell,
    as_rows,
    as_sequence,
    as_vector,
    choose,
    choose_case,
    entries_of,
    fields_of,
    note_unused,
)
from aps_geometry.io.formats import ARRANGEMENT, GAME, RESULT, Fields, Json
from aps_geometry.io.numbers import is_number, is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.statements import Statement
from aps_geometry.io.tables.labels import heads_bidders, heads_values
from aps_geometry.io.values import flattened
from aps_geometry.text import listed, quoted
from arrangement import Arrangement
from arrangement.errors import InputError
from arrangement.exact.algebraic import Number

__all__ = ["FOR_GAMES_HINT", "from_document", "from_equations"]

FOR_GAMES_HINT = "'aps cells' counts the faces of a game"

_KEYS = ("hyperplanes", "normals", "equations", "lines", "planes")


def from_equations(
    entries: list[Statement], notes: list[str], declared: list[str] | None = None
) -> Found:
    """The arrangement of equations or expressions."""
    texts = [(entry.place, entry.text) for entry in entries]
    variables, normals, offsets = parse_equations(texts, declared or (), notes)
    notes.append(f"the coordinates are {listed(variables, 12)}")
    return Found(Arrangement(normals, offsets), variables)


def from_document(
    document: Json, options: ReadOptions, notes: list[str], *, is_program: bool = False
) -> Found:
    """The arrangement in a document. The names in a program, such as A, need not be understood."""
    if not isinstance(document, dict):
        document = choose_case(document, "hyperplanes", options.case, notes)
        options = replace(options, case=None)
    fields = fields_of(document if isinstance(document, dict) else {"hyperplanes": document})
    if isinstance(document, dict) and len(fields) < len(document):
        raise InputError("two of its names differ only in case: rename one")
    _refuse_game(fields, is_program)
    if "HyperplaneArrangement" in as_cell(fields.get("_type")) and not is_settled(options):
        options = replace(options, offsets=False)  # polymake saves normals alone.
    inner = [k for k, value in fields.items() if not fields_of(value).keys().isdisjoint(_KEYS)]
    if len(inner) == 1 and fields.keys().isdisjoint(_KEYS):
        note_unused(fields, tuple(inner), notes)
        return from_document(fields[inner[0]], options, notes)
    if slope_column(list(fields)) is not None and all(map(_vector_length, fields.values())):
        columns = _numbers(list(map(as_vector, fields.values())), options, notes)
        lines = [list(line) for line in zip(*columns, strict=True)]
        return from_rows(lines, list(fields), options, notes)
    fields = ARRANGEMENT.upgraded(fields)
    key = _key_of_hyperplanes(fields, options.case, notes)
    rows = as_sequence(fields[key], key)
    dimension = _dimension(fields.get("dimension"))
    is_matrix = all(isinstance(row, list) for row in rows)
    if options.transpose and not is_matrix:
        raise InputError("--transpose applies to a matrix of numbers")
    constants = _key_of_constants(fields, key, options) if is_matrix else None
    note_unused(fields, (key, "dimension", constants or ""), notes)

    if not rows:
        return Found(Arrangement([], [], dimension))
    if all(isinstance(row, dict) for row in rows):
        found = _from_records(list(map(fields_of, rows)), options, notes)
    elif all(isinstance(row, str) for row in rows):
        entries = [Statement(k, as_cell(row), "entry") for k, row in enumerate(rows, 1)]
        found = from_equations(entries_in(entries, notes), notes)
    elif constants is not None or key == "normals":
        normals = turned(_numbers(as_rows(rows), options, notes), options, notes)
        found = _from_normals(normals, key, fields.get(constants or ""), constants, options, notes)
    else:
        matrix = turned(_numbers(as_rows(rows), options, notes), options, notes)
        found = from_rows(matrix, [], options, notes)
        if not is_settled(options):
            _refuse_unknown_rows(key, found.arrangement, is_program)
    if dimension not in (None, found.arrangement.dimension):
        raise InputError(
            f"it declares dimension {dimension}, but has {found.arrangement.dimension}"
        )
    return found


def _refuse_unknown_rows(key: str, arrangement: Arrangement, is_program: bool) -> None:
    """Ask before taking the last number of a row for its offset, unless the key says so."""
    if is_program:
        # Lists of normals mostly have 0, ..., 0, 1, which with an offset would be 0 = 1.
        if any(offset and not any(normal) for normal, offset in arrangement):
            raise InputError(
                "a row is zero but for its last number, so the rows may be normals: pass "
                "--no-offsets if they are, or --offsets if each ends in its offset"
            )
    elif key != "hyperplanes" and (key not in _KEYS or arrangement.dimension < 2):
        raise InputError(f"the key {quoted(key)} does not say what a row is: {CHOICES}")


def _refuse_game(fields: Fields, is_program: bool) -> None:
    is_saved = fields.get("format") in (GAME.name, RESULT.name)
    looks_like_one = any(heads_values(key) or heads_bidders(key) for key in fields)
    if is_saved or (looks_like_one and not is_program and fields.keys().isdisjoint(_KEYS)):
        raise InputError(f"this is a game, not an arrangement ({FOR_GAMES_HINT})")


def _key_of_hyperplanes(fields: Fields, case: str | None, notes: list[str]) -> str:
    """A key that we know, or else the only one that holds rows or equations."""
    known = [key for key in _KEYS if key in fields]
    if known and case in (None, fields.get("name")):
        return known[0]
    keys = [key for key, value in fields.items() if _holds_rows(value)]
    if not keys:
        raise InputError('expected the field "hyperplanes", each with a "normal" and an "offset"')
    matrices = [key for key in keys if not _vector_length(fields[key])]
    key = choose("list", keys, case and case.casefold(), matrices)
    notes.append(f"the rows under {quoted(key)}")
    return key


def _holds_rows(value: Json) -> bool:
    if not isinstance(value, list) or not value:
        return False
    texts = [row for row in value if isinstance(row, str) and not is_number(row)]
    are_equations = len(texts) == len(value) and any("=" in text or "+" in text for text in texts)
    return are_equations or all(isinstance(row, list | dict) for row in value)


def _vector_length(value: Json) -> int:
    """How many numbers a vector has. Anything else has 0."""
    cells = as_vector(value) if isinstance(value, list) else []
    return len(cells) if all(map(is_number, cells)) else 0


def _key_of_constants(fields: Fields, key: str, options: ReadOptions) -> str | None:
    """The key of a vector beside the matrix, as b is beside A."""
    if key == "normals" and fields.get("offsets") is not None:
        return "offsets"
    rows = entries_of(fields[key])
    if options.offsets is False or key == "hyperplanes" or not rows:
        return None
    count = len(entries_of(rows[0])) if options.transpose else len(rows)
    vectors = [k for k in fields if k != key and _vector_length(fields[k]) == count > 0]
    headed = [k for k in vectors if heads_offsets(k)]
    if key in _KEYS and key != "normals":  # Such rows have their offsets, unless a key says not.
        vectors = headed
    same_number = [k for k in vectors if re.sub(r"\D", "", k) == re.sub(r"\D", "", key)]
    vectors = headed or same_number or vectors
    if len(vectors) > 1:
        raise InputError(f"{listed(vectors)} may each hold the offsets: name one of them 'offsets'")
    return vectors[0] if vectors else None


def _from_normals(
    normals: list[list[Number]],
    key: str,
    constants: Json,
    constants_key: str | None,
    options: ReadOptions,
    notes: list[str],
) -> Found:
    """The arrangement of a matrix of normals, and of a vector beside it if there is one."""
    if constants_key in (None, "offsets") and (options.offsets or options.form):
        raise InputError("--offsets and --form do not apply to a file that names its normals")
    if constants_key is None:
        return Found(Arrangement(normals))
    if options.offsets is False:
        raise InputError("--no-offsets does not apply to a file that names its offsets")
    offsets = as_vector(as_sequence(constants, constants_key))
    if len(normals) != len(offsets):
        raise InputError(f"there are {len(normals):,} normals but {len(offsets):,} offsets")
    numbers = coefficients(offsets, lambda k: f"row {k + 1}, offset", notes, options.decimal, None)
    if constants_key == "offsets":
        return Found(Arrangement(normals, numbers))
    rows = [[*normal, number] for normal, number in zip(normals, numbers, strict=True)]
    headings = [f"{key[0]}[{j}]" for j in range(len(normals[0]))]
    return from_rows(rows, [*headings, constants_key], options, notes)


def _from_records(planes: list[Fields], options: ReadOptions, notes: list[str]) -> Found:
    """The arrangement of objects that have a "normal", or whose keys are headings."""
    if any("normal" in plane for plane in planes) and not all("bias" in p for p in planes):
        for number, plane in enumerate(planes, 1):
            strangers = plane.keys() - {"normal", "offset", "name", "label"}
            if "normal" not in plane or (strangers and "offset" not in plane):
                keys = listed(list(plane))
                raise InputError(f'row {number}: expected "normal" and "offset", got {keys}')
        normals = _numbers(as_rows([plane["normal"] for plane in planes]), options, notes)
        offsets = [plane.get("offset", "0") for plane in planes]
        return _from_normals(normals, "normals", offsets, "offsets", options, notes)

    keys_used = [key for key, value in planes[0].items() if not _is_label(value)]
    note_unused(planes[0], tuple(keys_used), notes)
    rows = [_spread(plane, keys_used, number) for number, plane in enumerate(planes, 1)]
    cells = [list(row.values()) for row in rows]
    return from_rows(_numbers(cells, options, notes), list(rows[0]), options, notes)


def _is_label(value: Json) -> bool:
    return isinstance(value, str) and is_word(value) and "=" not in value


def _spread(record: Fields, keys: list[str], number: int) -> dict[str, str]:
    """The cells of a record by heading. A list gives a cell for each of its entries."""
    cells: dict[str, str] = {}
    for key in keys:
        if key not in record:
            raise InputError(f"row {number}: {quoted(key)} is missing")
        value = record[key]
        if isinstance(value, list):
            cells |= {f"{key}[{j}]": as_cell(entry) for j, entry in enumerate(value)}
        else:
            cells[key] = as_cell(value)
    return cells


def _numbers(cells: list[list[str]], options: ReadOptions, notes: list[str]) -> list[list[Number]]:
    numbers = coefficients(*flattened(cells), notes, options.decimal, None)
    width = len(cells[0]) if cells else 0
    return [numbers[i * width : (i + 1) * width] for i in range(len(cells))]


def _dimension(value: Json) -> int | None:
    if value is None:
        return None
    if not re.fullmatch(r"[0-9]{1,9}(\.0)?", as_cell(value)):
        raise InputError(f"dimension: expected a whole number, got {quoted(as_cell(value))}")
    return int(float(as_cell(value)))
