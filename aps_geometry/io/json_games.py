"""Games in JSON: our own format, bare rows, nested objects, records, and pandas' "split".

An array and the lists of a program are read in the same way.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from aps_geometry.io.budgets import budgets_in
from aps_geometry.io.documents import (
    as_cell,
    as_rows,
    as_sequence,
    as_vector,
    choose,
    choose_case,
    entries_of,
    fields_of,
    has_number,
    note_unused,
)
from aps_geometry.io.formats import GAME, RESULT, Fields, Json
from aps_geometry.io.kinds import NOT_A_GAME
from aps_geometry.io.limits import MAX_CELLS, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.saved_games import saved_game
from aps_geometry.io.tables.grid import Grid, build_grid, leave_out_as_asked, records_of
from aps_geometry.io.tables.labels import heads_bidders, heads_items, heads_values
from aps_geometry.io.tables.possible_log import doubt_numbered_log
from aps_geometry.io.tables.table_games import table_game
from aps_geometry.io.values import check_rectangular, dense_table, parse_matrix
from aps_geometry.model import Game
from aps_geometry.text import listed, quoted
from arrangement.errors import InputError

__all__ = ["json_game"]

_SAMPLE = 1_000
_FOR_VALUES = ("transpose", "decimal", "encoding", "case")
_FOR_LINES = ("ignore_rows", "ignore_columns", "keep_rows", "keep_columns", "budget_column")
_FOR_TABLES = ("header", "names", "table", "columns", "repeats", "probability_column")


class _Field(NamedTuple):
    """A field of some object in the document."""

    parent: Fields
    key: str


def json_game(document: Json, options: ReadOptions, notes: list[str]) -> Game:
    """The game in a parsed document, which may also be a saved result or a list of cases."""
    if not isinstance(document, dict) or "values" in fields_of(document):
        document = choose_case(document, "values", options.case, notes)
    fields = fields_of(document)
    if fields.get("format") == RESULT.name:
        RESULT.version_of(fields)
        notes.append("the game of a saved result")
        document = fields.get("game")
        fields = fields_of(document)
    if "hyperplanes" in fields or "normals" in fields:
        raise InputError(NOT_A_GAME)
    is_marked = isinstance(fields.get("format"), str)
    keys = ("data", "index", "columns") if "columns" in fields else ("values", "bidders", "items")
    if (is_marked or keys[0] in fields) and GAME.version_of(fields) > 1:
        options.refuse_for("a saved game of version 2", "encoding", "case")
        return saved_game(fields)
    if keys[0] in fields:
        return _game_among(fields, keys, options, notes)
    return _unmarked_game(document, options, notes)


def _unmarked_game(document: Json, options: ReadOptions, notes: list[str]) -> Game:
    """The document is the table, or has one under some key, perhaps beside lists of names."""
    found = dict(_tables(document, ""))
    if not found and options.case is None:
        if any(not isinstance(row, list | dict) for row in fields_of(document).values()):
            raise InputError('expected the field "values", with a row for each bidder')
        return _table_game(document, None, None, options, notes)
    paths = [path for path in found if heads_values(found[path].key)] or list(found)
    # A column beside a matrix is a vector, such as one of budgets.
    paths = [path for path in paths if not _is_column(found[path])] or paths
    path = choose("table", list(found), options.case, paths)
    parent, key = found[path]
    notes.append(f"the table under {quoted(path)}")
    if isinstance(document, dict) and parent is not document:
        above = tuple(name for name in document if path.startswith(f"{name}."))
        note_unused(document, above, notes)
    lists = [name for name, value in parent.items() if _is_flat_list(value)]
    named = [next(filter(heads, lists), None) for heads in (heads_bidders, heads_items)]
    return _game_among(parent, (key, *named), options, notes)


def _tables(node: Json, above: str) -> Iterator[tuple[str, _Field]]:
    """The path and the field of each collection of rows that hold numbers."""
    if not isinstance(node, dict):
        return
    for key, value in node.items():
        rows = entries_of(value)
        deeper = list(_tables(value, f"{above}{key}."))
        is_record = isinstance(value, dict) and any(map(heads_values, value))
        if deeper or is_record:
            yield from deeper
        elif all(isinstance(row, list | dict) for row in rows) and has_number(rows):
            yield above + key, _Field(node, key)


def _is_column(field: _Field) -> bool:
    rows = entries_of(field.parent[field.key])
    return all(isinstance(row, list) and len(row) == 1 for row in rows)


def _is_flat_list(value: Json) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], str)


def _game_among(
    fields: Fields, keys: tuple[str | None, ...], options: ReadOptions, notes: list[str]
) -> Game:
    """The game under the keys of a table, its bidders and its items.

    ``--budget-column`` may name one more field beside them.
    """
    used = tuple(key for key in keys if key is not None)
    table = fields[used[0]]
    bidders, items = (_names(fields.get(key), key) if key else None for key in keys[1:])
    wanted = str(options.budget_column).casefold()
    key = next((key for key in fields if key.casefold() == wanted and key not in used), None)
    if key is None or options.budget_column is None:
        note_unused(fields, used, notes, of_a_game=True)
        return _table_game(table, bidders, items, options, notes)
    note_unused(fields, (*used, key), notes)
    game = _table_game(table, bidders, items, replace(options, budget_column=None), notes)
    notes.append(f"the field {quoted(key)} holds the budgets")
    given = fields[key]
    budgets = budgets_in(as_vector(given), lambda k: f"{key}, entry {k + 1}", notes)
    if isinstance(given, dict):
        return game.with_budgets(dict(zip(given, budgets, strict=True)))
    if len(budgets) != game.n:
        raise InputError(f"{key}: expected one per bidder ({game.n}), got {len(budgets)}")
    return game.with_budgets(budgets)


def _names(value: Json, key: str) -> list[str] | None:
    if value is None:
        return None
    names = []
    for k, name in enumerate(as_sequence(value, key), 1):
        if not isinstance(name, str):
            raise InputError(f"{key}, entry {k}: expected a name, got {quoted(as_cell(name))}")
        names.append(name)
    return names


def _table_game(
    table: Json,
    bidders: list[str] | None,
    items: list[str] | None,
    options: ReadOptions,
    notes: list[str],
) -> Game:
    """The game in any of JSON's layouts. ``bidders`` and ``items`` are lists beside the table."""
    declared = bidders is not None or items is not None

    # 1. A data frame with names among its cells is a table with a header, by columns or by rows.
    if isinstance(table, dict) and not declared and any(map(_are_words, table.values())):
        columns = as_rows(list(table.values()))
        check_rectangular(columns)
        cells = [list(row) for row in zip(*columns, strict=True)]
        return _records_game(list(table), cells, options, notes)
    if items and isinstance(table, list) and table and all(map(_has_a_word, table)):
        return _records_game(items, as_rows(table), options, notes)

    # 2. The keys of an object name its rows.
    if isinstance(table, dict):
        bidders = _keys([table], bidders, "bidders")
        table = [table.get(name, {}) for name in bidders]
        notes.append(_outer_keys_note(bidders, declared, options))

    # 3. Each row is a record or a list.
    rows = as_sequence(table, "values")
    if rows and all(isinstance(row, dict) for row in rows):
        records = [_flat(row) for row in rows if isinstance(row, dict)]
        items = _keys(records, items, "items")
        check_limit(len(records) * len(items), MAX_CELLS, "values, bidders times items")
        cells = [[as_cell(record.get(item, "")) for item in items] for record in records]
        if bidders is None and items:
            return _records_game(items, cells, options, notes)
    else:
        cells = as_rows(rows)

    # 4. Declared names are never doubted. Other rows are read as a table if they have any names.
    if not declared and bidders and cells[0]:
        return _keyed_game(cells, bidders, items, options, notes)
    if not declared and bidders is None:
        if _has_names(cells, options):
            return _headed_game(cells, 1, options, notes)
        _note_numbered_log(cells, options, notes)
    return _matrix_game(cells, bidders, items, options, notes)


def _is_word(cell: Json) -> bool:
    return isinstance(cell, str) and is_word(cell)


def _are_words(column: Json) -> bool:
    return isinstance(column, list) and bool(column) and all(map(_is_word, column))


def _has_a_word(row: Json) -> bool:
    return isinstance(row, list) and any(map(_is_word, row))


def _flat(record: Fields) -> Fields:
    """A bidder's record, with the values that it keeps under one key spread among its fields."""
    inner = [key for key, v in record.items() if isinstance(v, list | dict) and heads_values(key)]
    if len(inner) != 1:
        return record
    values = record[inner[0]]
    if not isinstance(values, dict):
        values = {f"item {k}": value for k, value in enumerate(entries_of(values), 1)}
    rest = {key: value for key, value in record.items() if key != inner[0]}
    return record if rest.keys() & values.keys() else rest | values


def _matrix_game(
    cells: list[list[str]],
    down: list[str] | None,
    across: list[str] | None,
    options: ReadOptions,
    notes: list[str],
) -> Game:
    """The game in cells that are all values. With ``transpose`` its bidders are the columns."""
    options.refuse_for("JSON or a matrix", *_FOR_VALUES)
    numbers = parse_matrix(cells, notes, decimal=options.decimal)
    table = dense_table(numbers, len(cells), options.transpose)
    if not options.transpose:
        return Game(table, down, across)
    notes.append("transposed")
    return Game(table, across, down)


def _records_game(
    keys: list[str], cells: list[list[str]], options: ReadOptions, notes: list[str]
) -> Game:
    notes.append("each record is a row, and their keys are row 0")
    return _headed_game([keys, *cells], 0, replace(options, header=True), notes)


def _note_numbered_log(rows: list[list[str]], options: ReadOptions, notes: list[str]) -> None:
    """A bare matrix is what JSON and programs hold values in, so it gets a remark at most."""
    top = rows[:_SAMPLE]
    if top and all(len(row) == 3 and all(row) for row in top):
        grid = build_grid(records_of(enumerate(top, 1)), ReadOptions(), notes)
        doubt_numbered_log(grid, options, may_ask=False)


def _outer_keys_note(keys: list[str], declared: bool, options: ReadOptions) -> str:
    shown = listed(list(map(quoted, keys)), 3)
    if options.transpose:
        return f"the outer keys name the items ({shown})"
    if declared or options.transpose is False:
        return f"the outer keys name the bidders ({shown})"
    hint = "if they are the items, pass --transpose"
    return Assumption(f"the outer keys name the bidders ({shown}; {hint})")


def _keyed_game(
    cells: list[list[str]],
    bidders: list[str],
    items: list[str] | None,
    options: ReadOptions,
    notes: list[str],
) -> Game:
    """Keys are surely names, but may name totals or budgets as a table's headings do."""
    options.refuse_for("JSON or a matrix", *_FOR_VALUES, *_FOR_LINES)
    check_rectangular(cells)
    rows = [[name, *row] for name, row in zip(bidders, cells, strict=True)]
    if items is not None:
        rows.insert(0, ["", *items])
    # The keys are row 0 and column 0, so that the values count from 1.
    width = len(rows[0])
    numbers = list(range(1 if items is None else 0, len(bidders) + 1))
    lengths = [width] * len(rows)
    grid = Grid(list(chain.from_iterable(rows)), lengths, numbers, list(range(width)), notes)
    grid.has_exact_names = True
    leave_out_as_asked(grid, options)
    shape = replace(options, header=items is not None, names=True, table="wide")
    return table_game(grid, shape)


def _keys(objects: list[Fields], declared: list[str] | None, kind: str) -> list[str]:
    """The names in the declared order, or else in the order in which they first appear."""
    keys = dict.fromkeys(key for entries in objects for key in entries)
    if declared is None:
        return list(keys)
    strangers = keys.keys() - set(declared)
    if strangers:
        raise InputError(f"{quoted(min(strangers))} has values, but is not among the {kind}")
    return declared


def _has_names(cells: list[list[str]], options: ReadOptions) -> bool:
    by_heading = (options.columns, options.budget_column, options.probability_column)
    asked = options.header or options.names or options.table == "long" or any(by_heading)
    return bool(cells) and bool(asked or any(map(is_word, cells[0][:2])))


def _headed_game(
    cells: list[list[str]], first: int, options: ReadOptions, notes: list[str]
) -> Game:
    """Rows that hold names as well as values are read as a table is."""
    check_rectangular(cells)
    options.refuse_for("JSON or a matrix", *_FOR_VALUES, *_FOR_LINES, *_FOR_TABLES)
    grid = build_grid(records_of(enumerate(cells, first)), options, notes)
    return table_game(grid, options)
