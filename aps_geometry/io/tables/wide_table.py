"""The game in a wide table, which has a row for each bidder."""

import re

from aps_geometry.io.budgets import budget_flag, is_no_budget
from aps_geometry.io.notes import leave_out, leave_out_or_keep
from aps_geometry.io.numbers import all_words, any_number, is_number, is_whole
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.asides import Asides, numbers_beside
from aps_geometry.io.tables.assembly import assembled
from aps_geometry.io.tables.extras import TableSide, without_extras
from aps_geometry.io.tables.foreign import (
    WORDS_ARE_NO_VALUES,
    doubt_bundles,
    note_ranks,
    refuse_ranked_columns,
)
from aps_geometry.io.tables.grid import Grid, TableDoubt
from aps_geometry.io.tables.headings import counts, has_header, has_names
from aps_geometry.io.tables.labels import (
    announces_total,
    heads_budgets,
    heads_items,
    heads_names,
    heads_types,
    names_in,
)
from aps_geometry.io.values import CellError, dense_table
from aps_geometry.model import Game
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["wide_game", "with_hint"]


def wide_game(grid: Grid, asides: Asides, options: ReadOptions) -> Game:
    """The game in a table with a row per bidder, or with ``transpose`` a column per bidder."""
    # ``write_game`` begins with this word, and what it saves must open whatever the names are.
    is_a_game = options.table == "wide" or grid.cells[0] == "bidder"
    if not is_a_game:
        refuse_ranked_columns(grid)

    # 1. Which row and which column hold names?
    header = has_header(grid, options)
    top = 1 if header else 0
    if header and options.names is None:
        _bring_names_first(grid)
    if options.names is None and _is_index_of_names(grid, top):
        grid.skip_columns([0], "an index")
    if asides.probabilities and header and not options.transpose:
        _remove_labels_of_types(grid, options)
    names = has_names(grid, header, options)
    left = 1 if names else 0
    corner = grid.cells[0]
    if header and names and options.transpose is None and heads_items(corner):
        raise TableDoubt(
            f"column {grid.columns[0]} is headed {quoted(corner)}, so each row may be an item "
            "rather than a bidder",
            ": pass --transpose or --no-transpose",
        )

    # 2. The rest are numbers.
    rows, columns = grid.numbers[top:], grid.columns[left:]
    cells, place = grid.block(top, left)
    bidder_lines = columns if options.transpose else rows
    if any(aside and (aside.kind == "row") != bool(options.transpose) for aside in asides):
        raise InputError("each column is a bidder, so budgets and probabilities stand in a row")
    try:
        numbers = numbers_beside(cells, place, asides, bidder_lines, grid, options)
    except CellError as error:
        raise with_hint(error, grid, top, left) from None
    table = dense_table(numbers, len(rows), options.transpose)

    # 3. Some lines may be totals, ids or limits.
    row_names = grid.names(grid.column(0, top)) if names else None
    if row_names and asides.probabilities and not options.transpose:
        row_names = _filled_down(row_names)
    column_names = grid.names(grid.row(0).cells[left:]) if header else None
    down = TableSide("row", row_names, range(len(rows)), lambda k: [rows[k]])
    across = TableSide("column", column_names, range(len(columns)), lambda k: [columns[k]])
    bidders, items = (across, down) if options.transpose else (down, across)
    items.are_items = True
    table = without_extras(table, down, across, options, grid.notes)

    said = []
    if header:
        said.append(f"row {grid.numbers[0]} names the {'items' if across is items else 'bidders'}")
    if names:
        said.append(f"column {grid.columns[0]} names the {'items' if down is items else 'bidders'}")
    if not grid.has_exact_names:
        grid.notes[:0] = said or ["no row or column holds names"]
    if options.transpose:
        grid.notes.append("transposed")
    item_names = _checked_names(items, grid, may_repeat=False)
    bidder_names = _checked_names(bidders, grid, may_repeat=asides.probabilities is not None)
    heading = f"column {grid.columns[0]}" if options.transpose else f"row {grid.numbers[0]}"
    doubt_bundles(item_names or [], lambda _: heading, grid.notes, are_items=is_a_game)
    note_ranks(table, item_names or [], grid.notes)
    return assembled(table, bidders, bidder_names, item_names, asides, grid.notes)


def with_hint(error: CellError, grid: Grid, top: int, left: int) -> InputError:
    """The refusal of a cell of ``grid.block(top, left)``, with any flag that would settle it."""
    i, j = divmod(error.position, grid.width - left)
    cell = grid.row(top + i).cells[left + j]
    if is_number(cell):
        return InputError(str(error))
    if top and is_no_budget(cell) and heads_budgets(grid.cells[left + j]):
        flag = budget_flag(grid.cells[left + j])
        return InputError(f"{error} (if the column holds budgets, pass {flag})")
    return TableDoubt(str(error), _hint(grid, top, top + i, left + j))


def _hint(grid: Grid, top: int, i: int, j: int) -> str:
    """The advice on the text at row i and column j. There is none if no values would be left."""
    row = grid.row(i)
    no_values = f": {WORDS_ARE_NO_VALUES}" if row.cells[j][0].isalpha() else ""
    if not any_number(grid.cells[top * grid.width :]):
        return no_values
    column = grid.column(j, top)
    if j == 0 and grid.width > 1 and (i == 0 or any_number(row.cells)):
        if announces_total(row.cells[0]):
            return f" (if the row holds totals, {leave_out('row', [row.number])})"
        are_ids = all(map(is_whole, filter(is_number, column))) and len(set(column)) == len(column)
        if are_ids or not any_number(column):
            return f" (if column {grid.columns[0]} holds names, pass --names)"
    if len(column) > 1 and not any_number(column):
        are_names = len(set(column)) == len(column) and grid.width > 2
        if j == 1 and is_number(row.cells[0]) and are_names:
            return f" (if it holds the names, {leave_out('column', grid.columns[:1])})"
        others = {grid.columns[k]: grid.column(k, top) for k in range(j, grid.width)}
        texts = [number for number, cells in others.items() if any(cells) and not any_number(cells)]
        if grid.width - len(texts) < 2 and j > 0:
            return no_values
        return f" (if it holds no values, {leave_out('column', texts)})"
    if i == 0 and len(grid) > 1:
        return f" (if row {row.number} is a header, pass --header)"
    if not any_number(row.cells):
        return f" (to leave the row out, {leave_out('row', [row.number])})"
    return ""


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
    return counts(numbers, int(numbers[0])) and all_words(grid.column(1, top))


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
    if all(counts(cells, 1) or counts(cells, 0) for cells in numbers_of.values()):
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
    if side.names is None or grid.has_exact_names:
        return side.names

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
            hint = leave_out(side.kind, side.places(k))
            raise InputError(f"{place(k)}: the name is missing (fill it in, or {hint})")
        if first.setdefault(name, k) != k and not may_repeat:
            cause = f"{place(k)}: the name {quoted(name)} is repeated from {place(first[name])}"
            hint = " (for rows of bidder, item and value, pass --table long)"
            raise TableDoubt(cause, hint if grid.width == 3 and side.kind == "row" else "")
    return names
