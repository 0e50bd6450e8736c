"""The values in a wide table, which has a row for each bidder."""

import re

from aps_geometry.io.notes import leave_out, leave_out_or_keep
from aps_geometry.io.numbers import all_words
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.advice import with_hint
from aps_geometry.io.tables.asides import Asides, numbers_beside
from aps_geometry.io.tables.extras import without_extras
from aps_geometry.io.tables.foreign import doubt_bundles, doubt_ranks
from aps_geometry.io.tables.grid import Grid, TableDoubt
from aps_geometry.io.tables.headings import counts, has_header, has_names
from aps_geometry.io.tables.labels import heads_items, heads_names, heads_types, names_in
from aps_geometry.io.tables.lines import Lines, TableSide
from aps_geometry.io.tables.possible_log import doubt_numbered_log
from aps_geometry.io.values import CellError, dense_table
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["wide_lines"]


def wide_lines(grid: Grid, asides: Asides, options: ReadOptions) -> Lines:
    """The bidders of a table that has a row for each, or with ``transpose`` a column."""
    # 1. The table may be something else that has a number in every cell. But ``write_game`` begins
    # with the word "bidder", and what it saves must open whatever the names are.
    is_a_game = options.table == "wide" or grid.cells[0] == "bidder"
    has_types = asides.probabilities is not None
    doubt_ranks(grid, options.transpose, is_a_game=is_a_game)
    if options.table is None and options.names is None and not has_types:
        doubt_numbered_log(grid, options)

    # 2. The first row and the first column may hold names.
    header, names = _find_names(grid, has_types, options)
    top = 1 if header else 0
    left = 1 if names else 0
    rows, columns = grid.numbers[top:], grid.columns[left:]
    down = TableSide("row", grid.names(grid.column(0, top)) if names else None, lambda k: [rows[k]])
    headings = grid.names(grid.row(0).cells[left:]) if header else None
    across = TableSide("column", headings, lambda k: [columns[k]])
    bidders, items = (across, down) if options.transpose else (down, across)
    items.are_items = True
    if has_types and bidders.names:
        bidders.names = _filled_down(bidders.names)
    doubt_bundles(items, "", grid.notes, are_items=is_a_game)
    if not grid.has_exact_names:
        _describe(grid, header, names, options)

    # 3. The rest are numbers.
    if any(aside and aside.kind == bidders.kind for aside in asides):
        raise InputError("each column is a bidder, so budgets and probabilities stand in a row")
    cells, place = grid.block(top, left)
    bidder_lines = columns if options.transpose else rows
    try:
        numbers = numbers_beside(cells, place, asides, bidder_lines, grid, options)
    except CellError as error:
        raise with_hint(error, grid, top, left) from None
    table = dense_table(numbers, len(rows), options.transpose)

    # 4. Some lines may be totals, ids or limits. Each of the others needs a name of its own.
    lines = without_extras(Lines(table, bidders, items), options, grid.notes)
    if not grid.has_exact_names:
        lines.other_side.names = _checked_names(lines.other_side, grid, may_repeat=False)
        lines.side.names = _checked_names(lines.side, grid, may_repeat=has_types)
    return lines


def _find_names(grid: Grid, has_types: bool, options: ReadOptions) -> tuple[bool, bool]:
    """Whether the first row holds names, and whether the first column does, once it is in place."""
    header = has_header(grid, options)
    if options.names is None:
        if header:
            _bring_names_first(grid)
        if _is_index_of_names(grid, 1 if header else 0):
            grid.skip_columns([0], "an index")
    if has_types and header and not options.transpose:
        _remove_labels_of_types(grid, options)
    names = has_names(grid, header, options)
    corner = grid.cells[0]
    if header and names and options.transpose is None and heads_items(corner):
        raise TableDoubt(
            f"column {grid.columns[0]} is headed {quoted(corner)}, so each row may be an item "
            "rather than a bidder",
            ": pass --transpose or --no-transpose",
        )
    return header, names


def _describe(grid: Grid, header: bool, names: bool, options: ReadOptions) -> None:
    across, down = ("bidders", "items") if options.transpose else ("items", "bidders")
    said = []
    if header:
        said.append(f"row {grid.numbers[0]} names the {across}")
    if names:
        said.append(f"column {grid.columns[0]} names the {down}")
    grid.notes[:0] = said or ["no row or column holds names"]


def _bring_names_first(grid: Grid) -> None:
    """Find a column headed "bidder" elsewhere, such as behind the index that pandas adds."""
    if all_words(grid.column(0, 1)):  # This holds, too, if there is only a header.
        return
    headings = grid.row(0).cells
    for j, (heading, cell) in enumerate(zip(headings, grid.row(1).cells, strict=True)):
        says_bidder = heading.casefold().startswith("bidder")
        if not says_bidder and cell.replace(".", "").isdigit():
            continue
        if heads_names(heading) and (says_bidder or all_words(grid.column(j, 1))):
            if j > 0:
                grid.bring_column_first(j)
                if not headings[0] or heads_names(headings[0]):
                    grid.skip_columns([1], "an index")
            return


def _is_index_of_names(grid: Grid, top: int) -> bool:
    """Whether the first column counts the names in the second."""
    if len(grid) - top < 2 or grid.width < 3:
        return False
    numbers = grid.column(0, top)
    if not re.fullmatch("[0-9]{1,9}", numbers[0]):
        return False
    return counts(numbers, [int(numbers[0])]) and all_words(grid.column(1, top))


def _remove_labels_of_types(grid: Grid, options: ReadOptions) -> None:
    """Labels such as "high" and "low", or numbers that count each bidder's rows, are no item."""
    headings = grid.row(0).cells
    labels = [j for j in range(1, grid.width) if heads_types(headings[j])]
    grid.skip_columns([j for j in labels if grid.columns[j] not in options.keep_columns], "labels")
    owners = grid.column(0, 1)
    if grid.width < 3 or grid.columns[1] in options.keep_columns or len(set(owners)) == len(owners):
        return
    numbers_of: dict[str, list[str]] = {}
    for owner, cell in zip(owners, grid.column(1, 1), strict=True):
        numbers_of.setdefault(owner, []).append(cell)
    if all(map(counts, numbers_of.values())):
        number = grid.columns[1]
        hint = leave_out_or_keep("column", [number])
        raise InputError(f"column {number} may number each bidder's types: {hint}")


def _filled_down(names: list[str]) -> list[str]:
    """A spreadsheet may name a bidder only once, in the row of her first type."""
    filled = names[:1]
    for name in names[1:]:
        filled.append(name or filled[-1])
    return filled


def _checked_names(side: TableSide, grid: Grid, may_repeat: bool) -> list[str] | None:
    """The names of one side, of which none is missing."""
    if side.names is None:
        return None

    def place(k: int) -> str:
        (number,) = side.places(k)
        if side.kind == "row":
            return f"row {number}, column {grid.columns[0]}"
        return f"row {grid.numbers[0]}, column {number}"

    names = names_in(side.names)
    if all(side.names) and (may_repeat or len(set(names)) == len(names)):
        return names
    first: dict[str, int] = {}
    for k, name in enumerate(names):
        if not side.names[k]:
            hint = f" (fill it in, or {leave_out(side.kind, side.places(k))})"
            raise InputError(f"{place(k)}: the name is missing{hint if any(side.names) else ''}")
        if first.setdefault(name, k) != k and not may_repeat:
            cause = f"{place(k)}: the name {quoted(name)} is repeated from {place(first[name])}"
            hint = " (for rows of bidder, item and value, pass --table long)"
            raise TableDoubt(cause, hint if grid.width == 3 and side.kind == "row" else "")
    return names
