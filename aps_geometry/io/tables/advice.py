"""What to tell the user about a table that is no wide one: flags that read it, or why none can."""

import shlex
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from aps_geometry.io.numbers import any_number
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.foreign import (
    BUNDLES_ARE_NO_VALUES,
    RANKINGS_ARE_NO_VALUES,
    first_bundle,
)
from aps_geometry.io.tables.grid import Grid, TableDoubt
from aps_geometry.io.tables.labels import (
    heads_probabilities,
    heads_ranks,
    heads_values,
)
from aps_geometry.io.tables.log_columns import (
    WIDEST_LOG,
    LogColumn,
    are_distinct_pairs,
    likely_keys,
    likely_values,
    no_values_beside,
)
from aps_geometry.io.values import parse_cells
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["advice", "proposal", "types_hint"]

_SAMPLE_COLUMNS = 30
_SAMPLE_ROWS = 1_000


def advice(doubt: TableDoubt, grid: Grid, options: ReadOptions) -> str:
    """The refusal of a table that is no wide one, with advice on what it may be instead."""
    if options.table is not None or grid.width > WIDEST_LOG:
        return str(doubt)
    header = _has_header(grid, options)
    columns = [LogColumn(grid, j, header) for j in range(grid.width)]
    types = types_hint(grid, options) or _types_by_sums(columns, options)
    if types:
        return f"{doubt.cause}: {types}"
    refusal = _foreign(columns)
    if refusal:
        return f"{doubt.cause}: {refusal}"

    flags = proposal(grid, options)
    first = columns[0]
    names_each_row = len(first.distinct) == len(first.cells)
    if flags and names_each_row and (first.is_text or "ids" in doubt.cause):
        return f"{doubt}; for a log of bids, {flags}"
    if flags:  # Leaving out columns would only lead to another game.
        return f"{doubt.cause}: {flags}"
    if "is repeated from" in doubt.cause and grid.width == 3 and columns[2].is_numeric:
        return f"{doubt} (for rows of bidder, item and value, pass --table long)"
    return str(doubt)


def types_hint(grid: Grid, options: ReadOptions) -> str | None:
    """The advice on a column that is headed as probabilities, if there is one."""
    heading = next(filter(heads_probabilities, grid.row(0).cells), None)
    if heading is None or options.probability_column is not None:
        return None
    return _types_flag(shlex.quote(heading))


def proposal(grid: Grid, options: ReadOptions, keys: Sequence[int] = ()) -> str | None:
    """The flags that would read the table as a log of bids, if it may be one.

    ``keys`` are the columns of the bidders and the items, if those are known.
    """
    if grid.width > WIDEST_LOG:
        return None
    columns = [LogColumn(grid, j, _has_header(grid, options)) for j in range(grid.width)]
    keys = keys or likely_keys(columns)
    value = likely_values(columns, keys) if len(keys) == 2 else None
    if value is None:
        return None
    chosen = [columns[j] for j in (*keys, value)]
    flags = f"--columns {','.join(str(column.number) for column in chosen)}"
    if options.repeats is None and not are_distinct_pairs(chosen[0], chosen[1]):
        flags += " --repeats max"
    bidder, item, worth = (quoted(column.heading or column.cells[0]) for column in chosen)
    return f"pass {flags} if {bidder}, {item} and {worth} are a bidder, an item and a value"


def _has_header(grid: Grid, options: ReadOptions) -> bool:
    if options.header is not None:
        return options.header and len(grid) > 1
    return len(grid) > 1 and not any_number(grid.row(0).cells)


def _foreign(columns: list[LogColumn]) -> str | None:
    """Why the table holds no values at all, if it looks like bundles, rankings or words."""
    texts = [column for column in columns[1:] if column.is_text]
    if any(
        first_bundle(list(dict.fromkeys(column.sample))) for column in columns[:_SAMPLE_COLUMNS]
    ):
        return BUNDLES_ARE_NO_VALUES
    if len(texts) > 1 and not any(column.is_numeric for column in columns[1:]):
        rows = list(zip(*(column.cells[:_SAMPLE_ROWS] for column in texts), strict=True))
        share_names = len(texts[0].distinct & texts[1].distinct) > 0
        name_each_once = all(len(set(row) - {""}) == len(row) - row.count("") for row in rows)
        is_order = share_names and name_each_once and len(texts) > 2
        if is_order or all(heads_ranks(column.heading) for column in texts):
            return RANKINGS_ARE_NO_VALUES
    for j, k in combinations(range(min(len(columns), 3)), 2):
        one, other = columns[j], columns[k]
        are_names = (one.is_text or one.is_whole) and (other.is_text or other.is_whole)
        if are_names and one.repeats and not other.says(heads_values):
            is_key = other.repeats or other.is_headed_as_id or other.is_text
            refusal = no_values_beside(columns, (j, k))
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
