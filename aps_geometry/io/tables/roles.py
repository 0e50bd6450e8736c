"""Whether a table is long, with a row for each bid, and which columns hold what."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from aps_geometry.io.numbers import all_words, any_number, is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.asides import find_line, no_such_column
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import (
    heads_bidders,
    heads_items,
    heads_names,
    heads_values,
    limit_clue,
)
from aps_geometry.io.tables.possible_log import WIDEST_LOG, PossibleLog
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["Roles", "long_roles"]


class Roles(NamedTuple):
    """The position of each column of a long table, and whether it has a header."""

    bidder: int
    item: int
    value: int
    header: bool


def long_roles(grid: Grid, options: ReadOptions) -> Roles | None:
    """The roles of the columns if the table is long, and None if it is wide."""
    if options.table == "wide" or _are_types_in_rows(grid, options):
        return None
    if options.columns is not None:
        return _roles_given(grid, options.columns, options)
    return _roles_by_heading(grid, options) or _roles_by_order(grid, options)


def _are_types_in_rows(grid: Grid, options: ReadOptions) -> bool:
    """With types a bidder's name repeats in a wide table too, so only headings make it long."""
    if options.probability_column is None or options.columns or options.table == "long":
        return False
    return not any(map(heads_items, grid.row(0).cells[:WIDEST_LOG]))


def _roles_given(grid: Grid, columns: Sequence[str | int], options: ReadOptions) -> Roles:
    top = grid.row(0).cells
    found = []
    for wanted in columns:
        j = find_line(wanted, top, grid.columns, "--columns")
        if j is None:
            raise no_such_column("--columns", wanted, grid)
        found.append(j)
    if len(set(found)) < 3:
        raise InputError("--columns: the bidder, the item and the value need a column each")
    bidder, item, value = found
    header = options.header
    if header is None:
        by_heading = not all(str(wanted).strip().isdecimal() for wanted in columns)
        header = by_heading or is_word(top[value])
    return Roles(bidder, item, value, header)


def _roles_by_heading(grid: Grid, options: ReadOptions) -> Roles | None:
    if options.header is False or grid.width > WIDEST_LOG:
        return None
    top = grid.row(0).cells

    def headed(test: Callable[[str], bool]) -> list[int]:
        return [j for j, cell in enumerate(top) if test(cell)]

    items = headed(heads_items)
    if not items:
        return None
    bidders = headed(heads_bidders) or [j for j in headed(heads_names) if j not in items]
    values = headed(heads_values)
    claimed = {*bidders, *items, *values}
    spare = [j for j, cell in enumerate(top) if j not in claimed and limit_clue(cell) < 2]
    # A column without a heading is pandas' index, unless its entries repeat.
    others = [j for j in spare if top[j] or len(set(grid.column(j, 1))) < len(grid) - 1]
    if not bidders and values and len(others) == 1:
        bidders = others
    elif not values and len(others) == 1:
        says_item = top[items[0]].casefold().startswith("item")
        if says_item or options.table == "long" or all_words(grid.column(items[0])):
            values = others
    if not bidders or not values:
        return None
    _require_one_each({"bidders": bidders, "items": items, "values": values}, grid, options)
    return Roles(bidders[0], items[0], values[0], True)


def _require_one_each(columns_of: dict[str, list[int]], grid: Grid, options: ReadOptions) -> None:
    for role, found in columns_of.items():
        if len(found) > 1:
            first, second = (f"{grid.columns[j]} ({quoted(grid.cells[j])})" for j in found[:2])
            flags = PossibleLog(grid, options).advice()
            raise InputError(
                f"columns {first} and {second} may each hold the {role} of a long table: {flags}"
            )


def _roles_by_order(grid: Grid, options: ReadOptions) -> Roles | None:
    """Three columns without telling headings may be bidder, item and value."""
    asked = options.table == "long" or options.repeats is not None
    if grid.width != 3:
        if asked:
            raise InputError(
                "a long table has columns headed bidder, item and value, or just those three; this "
                f"has {grid.width}: {PossibleLog(grid, options).advice()}"
            )
        return None
    header = is_word(grid.cells[2]) if options.header is None else options.header
    if asked or (options.names is None and _looks_long(grid, header)):
        return Roles(0, 1, 2, header)
    return None


def _looks_long(grid: Grid, header: bool) -> bool:
    """Whether words stand in the middle, and either a bidder repeats or there is no header."""
    top = 1 if header else 0
    items = grid.column(1, top)
    named = list(filter(None, items))
    if not named or not all_words(named) or not any_number(grid.column(2, top)):
        return False
    bidders = {bidder for bidder, item in zip(grid.column(0, top), items, strict=True) if item}
    return len(bidders) < len(named) or (not header and len(items) == len(named) > 1)
