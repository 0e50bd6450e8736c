"""Noticing a log whose bidders and items are numbers, which would pass for a wide table."""

from itertools import combinations

from aps_geometry.io.numbers import is_whole, is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.advice import proposal
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import (
    heads_bidders,
    heads_items,
    oddness,
)
from aps_geometry.io.tables.log_columns import (
    WIDEST_LOG,
    LogColumn,
    are_distinct_pairs,
    no_values_beside,
)
from aps_geometry.io.tables.sizes import declares_triples
from arrangement.errors import InputError

__all__ = ["refuse_numbered_log"]

_MOST_KEYS = 30  # The bidder and the item are looked for among so many columns.
_UNLIKELY_MISSES = 8  # Chance gives none of so many expected repeats once in 3,000 times.


def refuse_numbered_log(grid: Grid, options: ReadOptions) -> None:
    """Ask about a table in which two columns of whole numbers may be bidders and items."""
    if not 2 < grid.width <= WIDEST_LOG or len(grid) < 2:
        return
    header = is_word(grid.cells[2]) if options.header is None else options.header
    columns = [LogColumn(grid, j, header) for j in range(min(grid.width, _MOST_KEYS))]
    is_sized = grid.width == 3 and declares_triples(grid)
    keys = (0, 1) if is_sized else _numbered_keys(columns)
    if keys is None:
        return
    first, second = (columns[j].number for j in keys)
    cause = f"columns {first} and {second} may number the bidders and items of a long table"
    refusal = no_values_beside(columns, keys)
    if refusal:
        raise InputError(f"{cause}, and {refusal}")
    if grid.width == 3 and keys == (0, 1) and not columns[0].says(heads_items):
        flags = "pass --table long"
        if not is_sized and not are_distinct_pairs(columns[0], columns[1]):
            flags += " --repeats max"
    else:
        flags = proposal(grid, options, keys) or "name a log's columns with --columns"
    raise InputError(f"{cause}, or be values: {flags}, or --table wide")


def _numbered_keys(columns: list[LogColumn]) -> tuple[int, int] | None:
    """Two columns of whole numbers that look like a log's bidders and items, in that order."""
    first = columns[0]
    if heads_bidders(first.heading) and len(first.distinct) == len(first.cells):
        return None
    whole = [j for j, column in enumerate(columns) if column.is_whole and len(column.distinct) > 1]
    pairs = [
        (j, k)
        for j, k in combinations(whole, 2)
        if (columns[j].repeats or columns[k].repeats) and _may_be_keys(columns, j, k)
    ]

    def fitness(pair: tuple[int, int]) -> tuple[int, bool, bool]:
        one, other = (columns[j] for j in pair)
        said = [c.says(heads) for c in (one, other) for heads in (heads_bidders, heads_items)]
        return said.count(True), one.repeats and other.repeats, are_distinct_pairs(one, other)

    if not pairs:
        return None
    j, k = max(pairs, key=fitness)
    is_item_first = columns[j].says(heads_items) or columns[k].says(heads_bidders)
    return (k, j) if is_item_first else (j, k)


def _may_be_keys(columns: list[LogColumn], j: int, k: int) -> bool:
    """Small whole values often repeat too, so more is needed: headings, or a telling pattern."""
    one, other = columns[j], columns[k]
    if one.is_headed_as_id and other.is_headed_as_id:
        return True
    rows = len(one.cells)
    if rows < 4 or columns[0].is_text or not (one.repeats and other.repeats):
        return False
    headings = [column.heading for column in columns]
    is_in_series = oddness(one.heading, headings[:j] + headings[j + 1 :]) < 0
    if is_in_series and len(columns) > 3:
        return False
    rest = [column for column in columns if column not in (one, other) and column.is_numeric]
    if any(_stands_out_as_values(column, one, other) for column in rest):
        repeat_often = 3 * max(len(one.distinct), len(other.distinct)) <= 2 * rows
        if repeat_often and (rows >= 8 or are_distinct_pairs(one, other)):
            return True
    if not are_distinct_pairs(one, other):
        return False

    is_complete = rows == len(one.distinct) * len(other.distinct)
    is_headed = bool(one.heading) and not is_in_series
    # Among so many pairs of values, chance would have repeated several.
    expected_repeats = rows * (rows - 1) / (2 * len(one.distinct) * len(other.distinct))
    if expected_repeats > _UNLIKELY_MISSES:
        return True
    if (j, k) != (0, 1):
        return is_complete and is_headed
    if len(columns) == 4 and columns[3].holds_times:
        return True
    is_counted = one.counts_up and other.counts_up
    if is_complete:
        return is_headed or (is_counted and len(columns) == 3)
    numbered = [(int(a), int(b)) for a, b in zip(one.cells, other.cells, strict=True)]
    return is_counted and numbered == sorted(numbered) and (len(columns) == 3 or is_headed)


def _stands_out_as_values(column: LogColumn, one: LogColumn, other: LogColumn) -> bool:
    """Whether a column holds mostly decimals, or far shorter numbers than the two others."""
    decimals = [cell for cell in column.sample if not is_whole(cell) and "/" not in cell]
    if 2 * len(decimals) > len(column.sample):
        return True
    shortest_key = min(map(len, one.sample + other.sample))
    keys_are_round = all(cell.endswith("0") for cell in one.sample + other.sample)
    return max(map(len, column.sample)) < shortest_key and not keys_are_round
