"""What to tell the user about a table that cannot be read: flags that read it, or why none can."""

import shlex
from collections import defaultdict
from fractions import Fraction

from aps_geometry.io.budgets import budget_flag, is_no_budget
from aps_geometry.io.notes import leave_out
from aps_geometry.io.numbers import any_number, is_number, is_whole
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.foreign import BUNDLES_ARE_NO_VALUES, WORDS_ARE_NO_VALUES, first_bundle
from aps_geometry.io.tables.grid import Grid, TableDoubt
from aps_geometry.io.tables.labels import (
    announces_total,
    heads_budgets,
    heads_probabilities,
    heads_types,
)
from aps_geometry.io.tables.possible_log import WIDEST_LOG, LogColumn, PossibleLog
from aps_geometry.io.values import CellError, parse_cells
from arrangement.errors import InputError

__all__ = ["advice", "row_hint", "types_hint", "with_hint"]


def advice(doubt: TableDoubt, grid: Grid, options: ReadOptions) -> str:
    """The refusal of a table that is no wide one, with advice on what it may be instead."""
    if options.table is not None or grid.width > WIDEST_LOG:
        return str(doubt)
    log = PossibleLog(grid, options)
    types = types_hint(log, options)
    if types:
        return f"{doubt.cause}: {types}"
    if any(map(_lists_bundles, log.columns)):
        return f"{doubt.cause}: {BUNDLES_ARE_NO_VALUES}"

    # The hint for a wide table stands if the first column can name its rows. Otherwise, leaving
    # out columns would only lead to another game.
    first = log.columns[0]
    has_repeated_words = any(column.is_text and column.repeats for column in log.columns)
    may_name_rows = first.is_unique or options.probability_column is not None
    if may_name_rows and (first.is_text or not has_repeated_words):
        may_be_a_log = log.guess and log.guess.both_repeat and log.proposal
        return f"{doubt}; for a log of bids, {log.proposal}" if may_be_a_log else str(doubt)
    instead = log.proposal or log.refusal
    return f"{doubt.cause}: {instead}" if instead else str(doubt)


def types_hint(log: PossibleLog, options: ReadOptions) -> str | None:
    """The advice on a column that is headed as probabilities, or adds up as they do."""
    if options.probability_column is not None:
        return None
    owners, *rest = log.columns
    rest = [column for column in rest if not heads_types(column.heading)]
    found = [column for column in log.columns if heads_probabilities(column.heading)]
    # Beside a name and a whole number, the third of three columns is a log's values.
    if len(rest) == 2 and rest[0].is_whole:
        rest = []
    if len(rest) > 1 and owners.repeats and all(column.is_numeric for column in rest):
        found += [column for column in rest if _adds_up_to_one(column, owners, options)]
    if not found:
        return None
    name = shlex.quote(found[0].heading or str(found[0].number))
    return f"pass --probability-column {name} if a bidder's rows are her types"


def with_hint(error: CellError, grid: Grid, top: int, left: int) -> InputError:
    """The refusal of a cell of ``grid.block(top, left)``, with any flag that would settle it."""
    i, j = divmod(error.position, grid.width - left)
    i, j = top + i, left + j
    cell = grid.row(i).cells[j]
    if is_number(cell):
        return InputError(str(error))
    if top and is_no_budget(cell) and heads_budgets(grid.cells[j]):
        flag = budget_flag(grid.cells[j])
        return InputError(f"{error} (if the column holds budgets, pass {flag})")

    # No flag is proposed that would leave no values.
    below = {grid.columns[k]: grid.column(k, top) for k in range(j, grid.width)}
    texts = [number for number, cells in below.items() if any(cells) and not any_number(cells)]
    is_text = grid.columns[j] in texts and len(grid) > top + 1
    are_the_bids_text = is_text and j > 0 and grid.width - len(texts) < 2
    if are_the_bids_text or not any_number(grid.cells[top * grid.width :]):
        return TableDoubt(str(error), f": {WORDS_ARE_NO_VALUES}" if cell[0].isalpha() else "")
    hint = _names_hint(grid, top, i, j)
    if not hint and is_text:
        hint = f" (if it holds no values, {leave_out('column', texts)})"
    return TableDoubt(str(error), hint or row_hint(grid, i))


def row_hint(grid: Grid, i: int) -> str:
    """The advice on a row that has text where a value should be, if the row may be at fault."""
    row = grid.row(i)
    if i == 0 and len(grid) > 1:
        return f" (if row {row.number} is a header, pass --header)"
    if not any_number(row.cells) or announces_total(row.cells[0]):
        return f" (to leave the row out, {leave_out('row', [row.number])})"
    return ""


def _names_hint(grid: Grid, top: int, i: int, j: int) -> str:
    """The advice on text in one of the first two columns, if that column may hold the names."""
    row, column = grid.row(i).cells, grid.column(j, top)
    are_distinct = len(set(column)) == len(column)
    are_words = not any_number(column)
    if j == 0 and grid.width > 1 and (i == 0 or any_number(row)) and not announces_total(row[0]):
        if are_words or (are_distinct and all(map(is_whole, filter(is_number, column)))):
            return f" (if column {grid.columns[0]} holds names, pass --names)"
    elif j == 1 and len(column) > 1 and are_words and are_distinct and is_number(row[0]):
        return f" (if it holds the names, {leave_out('column', grid.columns[:1])})"
    return ""


def _lists_bundles(column: LogColumn) -> bool:
    """Here 0,5 is a number, and no bundle of the items 0 and 5."""
    names = [cell for cell in dict.fromkeys(column.sample) if is_whole(cell) or not is_number(cell)]
    return first_bundle(names) is not None


def _adds_up_to_one(column: LogColumn, owners: LogColumn, options: ReadOptions) -> bool:
    """Whether the column's numbers are positive, and add up to 1 for each owner."""
    try:
        shares = parse_cells(column.cells, str, [], decimal=options.decimal).fractions()
    except InputError:
        return False
    sums: dict[str, Fraction] = defaultdict(Fraction)
    for owner, share in zip(owners.cells, shares, strict=True):
        sums[owner] += share
    return set(sums.values()) == {1} and all(shares)
