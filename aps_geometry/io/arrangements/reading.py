"""Reading an arrangement: JSON, a table, cdd's ``.ine`` format, or typed equations."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from aps_geometry.io.arrangements.equations import parse_equations
from aps_geometry.io.arrangements.ine import read_ine
from aps_geometry.io.arrangements.lists import entries_in, without_labels
from aps_geometry.io.arrangements.notation import matrix_rows, plain_text
from aps_geometry.io.arrays import read_array
from aps_geometry.io.documents import (
    as_cell,
    as_rows,
    as_sequence,
    choose_case,
    fields_of,
    note_unused,
    parse_json,
)
from aps_geometry.io.formats import ARRANGEMENT, GAME, RESULT
from aps_geometry.io.games import table_in
from aps_geometry.io.kinds import are_equations, is_ine
from aps_geometry.io.numbers import check_rectangular, parse_matrix, parse_numbers
from aps_geometry.io.options import ReadOptions, takes_options
from aps_geometry.io.reading import ArrangementReading
from aps_geometry.io.source import Location, Source, opened
from aps_geometry.io.tables.headings import has_header, has_names
from aps_geometry.io.tables.labels import heads_bidders, heads_values
from aps_geometry.io.tables.wide_table import numbers_in
from aps_geometry.text import listed, quoted
from arrangement import Arrangement
from arrangement.errors import InputError

__all__ = ["arrangement_in", "read_arrangement"]

_KEYS = ("hyperplanes", "normals", "equations")
_FOR_GAMES = "'aps cells' counts the faces of a game"
_OFFSET = re.compile(r"offsets?|rhs|const(ant)?|=", re.IGNORECASE)
_COORDINATE = re.compile(r"[xyzw]|[^\W\d]++\d++", re.IGNORECASE)

_Found = tuple[Arrangement, Sequence[str] | None]


@takes_options("table", "columns", "repeats", "budgets")
def read_arrangement(path: Location, **options: Any) -> Arrangement:
    """Read hyperplanes ``normal . x = offset`` from equations, a table, JSON or ``.ine``.

    Parameters
    ----------
    path : str, path or open file
        The file, or "-" for standard input. Equations may be in LaTeX, or Sage's expressions.
    transpose : bool, optional
        Whether a table has a column, not a row, per hyperplane.
    header, names : bool, optional
        Whether the file's first row, or its first column, holds names.
    offsets : bool, optional
        Whether the last number of a hyperplane is its offset, which is the default.
    ignore_rows, ignore_columns, keep_rows, keep_columns : container of int, optional
        What to leave out and what to keep, as for `read_game`.
    delimiter, decimal, encoding, sheet, merged, case : str, optional
        The format, as for `read_game`.

    Returns
    -------
    Arrangement
        With the hyperplanes in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read, or could be read in two ways.

    Examples
    --------
    >>> from io import StringIO
    >>> read_arrangement(StringIO("x + 2y = 3; x = y")).region_count()
    4
    """
    settings = ReadOptions.from_keywords(options)
    with opened(path, settings.encoding) as source:
        return arrangement_in(source, settings).arrangement


def arrangement_in(source: Source, options: ReadOptions) -> ArrangementReading:
    """The arrangement in an opened input."""
    kind, notes = source.kind(), source.notes
    if options.table or options.columns or options.repeats:
        raise InputError("--table, --columns and --repeats apply to games, not to arrangements")
    if options.budgets is not None:
        raise InputError("--budgets applies to games, not to arrangements")
    if kind == "text" and (rows := matrix_rows(source.text())):
        options.refuse_for("a matrix", "transpose", "offsets", "encoding")
        found = _from_matrix(rows, options, notes)
    elif kind == "json":
        options.refuse_for("JSON", "transpose", "offsets", "decimal", "encoding", "case")
        found = _from_json(parse_json(source.text()), options, notes)
    elif kind == "npy":
        options.refuse_for("an array", "transpose", "offsets")
        found = _from_matrix(read_array(source.data()), options, notes)
    elif kind == "text" and (source.suffix == ".ine" or is_ine(source.text())):
        options.refuse_for("an .ine file", "encoding")
        normals, offsets, dimension = read_ine(source.text(), notes)
        found = Arrangement(normals, offsets, dimension), None
    elif kind == "text" and are_equations(source.text()):
        options.refuse_for("equations", "encoding")
        text, declared = plain_text(source.text())
        found = _from_equations(entries_in(text), notes, declared)
    else:
        found = _from_table(source, options)
    if zeros := [str(k) for k, normal in enumerate(found[0].normals, 1) if not any(normal)]:
        notes.append(f"a zero normal cuts nothing (hyperplane {listed(zeros)})")
    variables = None if found[1] is None else tuple(found[1])
    return ArrangementReading(found[0], variables, source.name, tuple(notes))


def _from_equations(
    entries: list[tuple[str, str]], notes: list[str], declared: Sequence[str] = ()
) -> _Found:
    variables, normals, offsets = parse_equations(without_labels(entries, notes), declared)
    notes.append(f"the coordinates are {listed(variables, 12)}")
    return Arrangement(normals, offsets), variables


def _from_matrix(rows: list[list[str]], options: ReadOptions, notes: list[str]) -> _Found:
    values = parse_matrix(rows, notes, decimal=options.decimal, signed=True)
    values = _turned(values, options, notes)
    return _split_offsets(values, None if options.offsets is False else -1, notes), None


def _from_table(source: Source, options: ReadOptions) -> _Found:
    grid = table_in(source, options)
    header = has_header(grid, options)
    numbers_first = options.names is None and header and _OFFSET.fullmatch(grid.rows[0].cells[0])
    names = not numbers_first and has_names(grid, header, options)
    body, columns = grid.rows[header:], range(names, len(grid.columns))
    values = numbers_in(grid, body, columns, options, signed=True)
    headings = [grid.rows[0].cells[j] for j in columns] if header else []
    if header:
        grid.notes.append(f"row {grid.rows[0].number} is a header")
    if names:
        grid.notes.append(f"column {grid.columns[0]} holds names")
    if header and names and heads_bidders(grid.rows[0].cells[0]):
        grid.notes.append(f"it looks like a game, not like hyperplanes ({_FOR_GAMES})")
    if options.transpose:
        headings = [row.cells[0] for row in body] if names else []
    offset = _offset_column(headings, options)
    arrangement = _split_offsets(_turned(values, options, grid.notes), offset, grid.notes)
    if headings and offset is not None:
        del headings[offset]
    if not headings or not all(map(str.isidentifier, headings)) or headings[:2] == ["a", "b"]:
        return arrangement, None  # As in a x + b y = c, such headings name no coordinates.
    grid.notes.append(f"the coordinates are {listed(headings, 12)}")
    return arrangement, headings


def _turned(values: list[list[Any]], options: ReadOptions, notes: list[str]) -> list[list[Any]]:
    if not options.transpose:
        return values
    notes.append("transposed, so that each column of the file is a row")
    return [list(column) for column in zip(*values, strict=True)]


def _offset_column(headings: list[str], options: ReadOptions) -> int | None:
    if options.offsets is False:
        return None
    for j, heading in enumerate(headings):
        if _OFFSET.fullmatch(heading):
            return j
    coordinates = len(headings) > 1 and all(map(_COORDINATE.fullmatch, headings[1:]))
    if options.offsets or not coordinates:
        return -1
    if not _COORDINATE.fullmatch(headings[0]):
        raise InputError(
            f"the column {quoted(headings[0])} may hold offsets or constant terms: head it "
            "'offset' if normal . x equals it, or pass --offsets or --no-offsets"
        )
    return None


def _split_offsets(
    values: list[list[Fraction]], column: int | None, notes: list[str]
) -> Arrangement:
    if column is None:
        notes.append("each row is a normal, and the offsets are zero")
        return Arrangement(values)
    if not values or len(values[0]) < 2:
        raise InputError("expected a normal and an offset in each row (see --no-offsets)")
    which = "the last number" if column in (-1, len(values[0]) - 1) else f"number {column + 1}"
    notes.append(f"{which} of a row is its offset in normal . x = offset (see --no-offsets)")
    offsets = [row.pop(column) for row in values]
    return Arrangement(values, offsets)


def _from_json(document: Any, options: ReadOptions, notes: list[str]) -> _Found:
    document = choose_case(document, "hyperplanes", options.case, notes)
    fields = fields_of(document) if isinstance(document, dict) else {"hyperplanes": document}
    saved = fields.get("format") in (GAME.name, RESULT.name)
    gamelike = any(heads_values(key) or heads_bidders(key) for key in fields)
    if saved or (gamelike and fields.keys().isdisjoint(_KEYS)):
        raise InputError(f"this is a game, not an arrangement ({_FOR_GAMES})")
    fields = ARRANGEMENT.upgraded(fields)
    key = next((key for key in _KEYS if key in fields), None)
    if key is None:
        raise InputError('expected the field "hyperplanes", each with a "normal" and an "offset"')
    used = (key, "dimension", *["offsets"] * (key == "normals"))
    note_unused(fields, used, notes)
    rows, dimension = as_sequence(fields[key], key), _dimension(fields.get("dimension"))
    if options.transpose and not all(isinstance(row, list) for row in rows):
        raise InputError("--transpose applies to a matrix of numbers")
    if key == "normals":
        check_rectangular(rows := as_rows(rows))
        rows = _turned(rows, options, notes)
        given = fields.get("offsets")
        offsets = ["0"] * len(rows) if given is None else as_sequence(given, "offsets")
        return _from_fields(rows, offsets, dimension, options, notes), None
    if all(isinstance(row, dict) for row in rows):
        planes = [_plane(row, k) for k, row in enumerate(rows, 1)]
        normals, offsets = [p["normal"] for p in planes], [p.get("offset", "0") for p in planes]
        return _from_fields(normals, offsets, dimension, options, notes), None
    if all(isinstance(row, str) for row in rows):
        found = _from_equations([(f"entry {k}", row) for k, row in enumerate(rows, 1)], notes)
    else:
        found = _from_matrix(as_rows(rows), options, notes)
    if dimension not in (None, found[0].dimension):
        raise InputError(f"it declares dimension {dimension}, but has {found[0].dimension}")
    return found


def _plane(row: dict[str, Any], number: int) -> dict[str, Any]:
    fields = fields_of(row)
    strangers = fields.keys() - {"normal", "offset", "name", "label"}
    if "normal" not in fields or (strangers and "offset" not in fields):
        raise InputError(f'row {number}: expected "normal" and "offset", got {listed(list(row))}')
    return fields


def _from_fields(
    normals: list[Any],
    offsets: list[Any],
    dimension: int | None,
    options: ReadOptions,
    notes: list[str],
) -> Arrangement:
    if options.offsets is not None:
        raise InputError("--offsets does not apply to a file that names its normals")
    if len(normals) != len(offsets):
        raise InputError(f"there are {len(normals):,} normals but {len(offsets):,} offsets")
    vectors = parse_matrix(as_rows(normals), notes, decimal=options.decimal, signed=True)
    constants = parse_numbers(
        [[as_cell(offset)] for offset in offsets],
        lambda i, _: f"row {i + 1}, offset",
        notes,
        decimal=options.decimal,
        signed=True,
    )
    return Arrangement(vectors, [value for (value,) in constants], dimension)


def _dimension(value: Any) -> int | None:
    if value is None:
        return None
    if not re.fullmatch(r"[0-9]{1,9}(\.0)?", as_cell(value)):
        raise InputError(f"dimension: expected a whole number, got {quoted(as_cell(value))}")
    return int(float(value))
