"""What to tell the user about a table that is no wide one: flags that read it, or why none can."""

import shlex
from collections import defaultdict
from fractions import Fraction
from itertools import combinations

from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.foreign import (
    BUNDLES_ARE_NO_VALUES,
    RANKINGS_ARE_NO_VALUES,
    are_orders,
    first_bundle,
)
from aps_geometry.io.tables.grid import Grid, TableDoubt
from aps_geometry.io.tables.labels import (
    heads_probabilities,
    heads_values,
)
from aps_geometry.io.tables.possible_log import (
    WIDEST_LOG,
    LogColumn,
    PossibleLog,
    are_distinct_pairs,
)
from aps_geometry.io.values import parse_cells
from arrangement.errors import InputError

__all__ = ["advice", "types_hint"]

_SAMPLE_COLUMNS = 30


def advice(doubt: TableDoubt, grid: Grid, options: ReadOptions) -> str:
    """The refusal of a table that is no wide one, with advice on what it may be instead."""
    if options.table is not None or grid.width > WIDEST_LOG:
        return str(doubt)
    log = PossibleLog(grid, options)
    instead = types_hint(grid, options) or _types_by_sums(log.columns, options) or _foreign(log)
    if instead:
        return f"{doubt.cause}: {instead}"
    flags = log.proposal()
    if flags is None:
        return str(doubt)
    first = log.columns[0]
    names_each_row = len(first.distinct) == len(first.cells)
    if names_each_row and (first.is_text or doubt.about_ids):
        return f"{doubt}; for a log of bids, {flags}"
    return f"{doubt.cause}: {flags}"  # Leaving out columns would only lead to another game.


def types_hint(grid: Grid, options: ReadOptions) -> str | None:
    """The advice on a column that is headed as probabilities, if there is one."""
    heading = next(filter(heads_probabilities, grid.row(0).cells), None)
    if heading is None or options.probability_column is not None:
        return None
    return _types_flag(shlex.quote(heading))


def _foreign(log: PossibleLog) -> str | None:
    """Why the table holds no values at all, if it looks like bundles, rankings or words."""
    columns = log.columns
    texts = [column for column in columns[1:] if column.is_text]
    if any(
        first_bundle(list(dict.fromkeys(column.sample))) for column in columns[:_SAMPLE_COLUMNS]
    ):
        return BUNDLES_ARE_NO_VALUES
    if len(texts) > 2 and not any(column.is_numeric for column in columns[1:]):
        share_names = not texts[0].distinct.isdisjoint(texts[1].distinct)
        if share_names and are_orders([column.cells for column in texts]):
            return RANKINGS_ARE_NO_VALUES
    # Bids such as "yes" repeat as names do, so ``likely_keys`` would take them for the items.
    # Here the keys are looked for in front instead.
    for j, k in combinations(range(min(len(columns), 3)), 2):
        one, other = columns[j], columns[k]
        are_names = (one.is_text or one.is_whole) and (other.is_text or other.is_whole)
        if are_names and one.repeats and not other.says(heads_values):
            is_key = other.repeats or other.is_headed_as_id or other.is_text
            refusal = log.no_values_beside((j, k))
            if is_key and refusal and are_distinct_pairs(one, other):
                return refusal
    return None


def _types_by_sums(columns: list[LogColumn], options: ReadOptions) -> str | None:
    """The advice on a column whose numbers add up to 1 for each name in the first column."""
    owners, *rest = columns
    if options.probability_column is not None or not owners.is_text or not owners.repeats:
        return None
    if len(rest) < 2 or not all(column.is_numeric for column in rest):
        return None
    for column in rest:
        try:
            shares = parse_cells(column.cells, str, [], decimal=options.decimal).fractions()
        except InputError:
            continue
        sums: dict[str, Fraction] = defaultdict(Fraction)
        for owner, share in zip(owners.cells, shares, strict=True):
            sums[owner] += share
        is_last_of_three = len(columns) == 3 and column is rest[-1] and rest[0].is_whole
        if set(sums.values()) == {1} and all(shares) and not is_last_of_three:
            return _types_flag(str(column.number))
    return None


def _types_flag(column: str) -> str:
    return f"pass --probability-column {column} if a bidder's rows are her types"
