"""Games in JSON: our own format, bare rows, nested objects, records, and pandas' "split"."""

import shlex
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from aps_geometry.io.documents import (
    as_cell,
    as_rows,
    as_sequence,
    choose_case,
    fields_of,
    note_unused,
)
from aps_geometry.io.formats import GAME, RESULT
from aps_geometry.io.kinds import NOT_A_GAME
from aps_geometry.io.limits import MAX_CELLS, check_limit
from aps_geometry.io.numbers import (
    check_rectangular,
    is_number,
    is_word,
    parse_matrix,
    parse_numbers,
)
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.saved_games import saved_game
from aps_geometry.io.tables.extras import Side, without_extras
from aps_geometry.io.tables.grid import build_grid
from aps_geometry.io.tables.labels import heads_bidders, heads_items, heads_values
from aps_geometry.io.tables.long_table import table_game
from aps_geometry.io.tables.wide_table import oriented
from aps_geometry.model import Game
from aps_geometry.text import listed, quoted
from arrangement.errors import InputError

__all__ = ["json_game"]

_FOR_VALUES = ("transpose", "decimal", "encoding", "case")
_FOR_LINES = ("ignore_rows", "ignore_columns", "keep_rows", "keep_columns")
_FOR_TABLES = ("header", "names", "table", "columns", "repeats")


def json_game(document: Any, options: ReadOptions, notes: list[str]) -> Game:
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
    if keys[0] not in fields:
        return _unmarked_game(document, options, notes)
    note_unused(fields, keys, notes)
    bidders, items = (_names(fields.get(key), key) for key in keys[1:])
    return _table_game(fields[keys[0]], bidders, items, options, notes)


def _unmarked_game(document: Any, options: ReadOptions, notes: list[str]) -> Game:
    """The document is the table, or has one under some key, perhaps beside lists of names."""
    found = {path: (parent, key) for path, parent, key in _tables(document, "")}
    if not found and options.case is None:
        if any(not isinstance(row, list | dict) for row in fields_of(document).values()):
            raise InputError('expected the field "values", with a row for each bidder')
        return _table_game(document, None, None, options, notes)
    paths = [path for path in found if heads_values(found[path][1])] or list(found)
    if options.case is not None and options.case not in found:
        raise InputError(f"--case: no table {quoted(options.case)}, only {listed(list(found))}")
    if options.case is None and len(paths) > 1:
        raise InputError(
            f"several keys hold tables ({listed(paths)}): pass --case {shlex.quote(paths[0])}, or "
            "another of them"
        )
    parent, key = found[path := options.case or paths[0]]
    notes.append(f"the table under {quoted(path)}")
    lists = [k for k, v in parent.items() if isinstance(v, list) and v and isinstance(v[0], str)]
    named = [next(filter(heads, lists), "") for heads in (heads_bidders, heads_items)]
    note_unused(parent, (key, *named), notes)
    bidders, items = (_names(parent[k], k) if k else None for k in named)
    return _table_game(parent[key], bidders, items, options, notes)


def _tables(node: Any, above: str) -> Iterator[tuple[str, dict[str, Any], str]]:
    """The path, the parent and the key of each collection of rows that hold numbers."""
    for key, value in node.items() if isinstance(node, dict) else ():
        rows, deeper = _entries(value), list(_tables(value, f"{above}{key}."))
        is_record = isinstance(value, dict) and any(map(heads_values, value))
        if deeper or is_record:
            yield from deeper
        elif all(isinstance(row, list | dict) for row in rows) and _has_number(rows):
            yield above + key, node, key


def _entries(node: Any) -> list[Any]:
    return list(node.values()) if isinstance(node, dict) else node if isinstance(node, list) else []


def _has_number(node: Any) -> bool:
    return is_number(node) if isinstance(node, str) else any(map(_has_number, _entries(node)))


def _lists_names(node: Any, among: Callable[[Iterable[bool]], bool] = all) -> bool:
    """Whether this is a data frame's column of names, or with ``any`` a row that has a name."""
    cells = node if isinstance(node, list) else []
    return bool(cells) and among(isinstance(cell, str) and is_word(cell) for cell in cells)


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """A bidder's record, with the values that it keeps under one key spread among its fields."""
    inner = [key for key, v in record.items() if isinstance(v, list | dict) and heads_values(key)]
    if len(inner) != 1:
        return record
    values = record[inner[0]]
    if isinstance(values, list):
        values = {f"item {k}": value for k, value in enumerate(values, 1)}
    rest = {key: value for key, value in record.items() if key != inner[0]}
    return record if rest.keys() & values.keys() else rest | values


def _names(value: Any, key: str) -> list[str] | None:
    if value is None:
        return None
    for k, name in enumerate(as_sequence(value, key), 1):
        if not isinstance(name, str):
            raise InputError(f"{key}, entry {k}: expected a name, got {quoted(as_cell(name))}")
    return list(value)


def _table_game(
    table: Any,
    bidders: list[str] | None,
    items: list[str] | None,
    options: ReadOptions,
    notes: list[str],
) -> Game:
    declared = bidders is not None or items is not None
    if isinstance(table, dict) and not declared and any(map(_lists_names, table.values())):
        check_rectangular(columns := as_rows(list(table.values())))
        table = [dict(zip(table, row, strict=True)) for row in zip(*columns, strict=True)]
    elif items and _entries(table) and all(_lists_names(row, any) for row in table):
        check_rectangular([items, *as_rows(table)])
        table, bidders, items = [dict(zip(items, row, strict=True)) for row in table], None, None
    if isinstance(table, dict):
        bidders = _keys([table], bidders, "bidders")
        table = [table.get(name, {}) for name in bidders]
        role, other = ("items", "bidders") if options.transpose else ("bidders", "items")
        hint = "" if options.transpose else f"; if they are the {other}, pass --transpose"
        notes.append(
            f"the outer keys name the {role} ({listed(list(map(quoted, bidders)), 3)}{hint})"
        )
    rows = as_sequence(table, "values")
    if rows and all(isinstance(row, dict) for row in rows):
        rows = list(map(_flat, rows))
        items = _keys(rows, items, "items")
        check_limit(len(rows) * len(items), MAX_CELLS, "values, bidders times items")
        cells = [[as_cell(row.get(item, "")) for item in items] for row in rows]
        if bidders is None and items:
            notes.append("each record is a row, and their keys are row 0")
            return _headed_game([items, *cells], 0, replace(options, header=True), notes)
    else:
        cells = as_rows(rows)
        if not declared and bidders is None and _has_names(cells, options):
            return _headed_game(cells, 1, options, notes)
    if declared or not bidders or not cells[0]:
        options.refuse_for("JSON", *_FOR_VALUES)
        values = parse_matrix(cells, notes, decimal=options.decimal)
        return oriented(values, bidders, items, options, notes)
    return _keyed_game(cells, bidders, items, options, notes)


def _keyed_game(
    cells: list[list[str]],
    bidders: list[str],
    items: list[str] | None,
    options: ReadOptions,
    notes: list[str],
) -> Game:
    """Keys are surely names, but may name totals or budgets as a table's headings do."""
    options.refuse_for("JSON", *_FOR_VALUES, *_FOR_LINES)
    check_rectangular(cells)
    numbers = ([k + 1 for k in range(len(line))] for line in (cells, cells[0]))
    rows, columns = (
        [k for k in side if k not in ignored]
        for side, ignored in zip(
            numbers, (options.ignore_rows, options.ignore_columns), strict=True
        )
    )
    if not rows or not columns:
        raise InputError("--ignore-rows and --ignore-columns leave no values")
    values = parse_numbers(
        [[cells[i - 1][j - 1] for j in columns] for i in rows],
        lambda i, j: f"row {rows[i]}, column {columns[j]}",
        notes,
        decimal=options.decimal,
    )
    down = Side("row", [[i] for i in rows], [bidders[i - 1] for i in rows])
    across = Side("column", [[j] for j in columns], items and [items[j - 1] for j in columns])
    kept = without_extras(values, down, across, options, notes)
    return oriented(kept, down.names, across.names, options, notes)


def _keys(objects: list[dict[str, Any]], declared: list[str] | None, kind: str) -> list[str]:
    """The names in the declared order, or else in the order in which they first appear."""
    keys = dict.fromkeys(key for entries in objects for key in entries)
    if declared is None:
        return list(keys)
    if strangers := keys.keys() - set(declared):
        raise InputError(f"{quoted(min(strangers))} has values, but is not among the {kind}")
    return declared


def _has_names(cells: list[list[str]], options: ReadOptions) -> bool:
    asked = options.header or options.names or options.table == "long" or options.columns
    return bool(cells) and bool(asked or any(map(is_word, cells[0][:2])))


def _headed_game(
    cells: list[list[str]], first: int, options: ReadOptions, notes: list[str]
) -> Game:
    """Rows that hold names as well as values are read as a table is."""
    check_rectangular(cells)
    options.refuse_for("JSON", *_FOR_VALUES, *_FOR_LINES, *_FOR_TABLES)
    return table_game(build_grid(enumerate(cells, first), options, notes), options)
