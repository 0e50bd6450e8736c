"""Noticing a log whose bidders and items are numbers, which would pass for a wide table.

Strong evidence asks the user which it is. A few small numbers in the right pattern get a remark.
"""

from collections.abc import Callable
from itertools import combinations

from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_whole
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.grid import Grid, build_grid, records_of
from aps_geometry.io.tables.labels import (
    heads_bidders,
    heads_items,
    oddness,
    stem,
)
from aps_geometry.io.tables.possible_log import (
    WIDEST_LOG,
    LogColumn,
    PossibleLog,
    are_distinct_pairs,
)
from aps_geometry.io.tables.sizes import declares_triples
from arrangement.errors import InputError

__all__ = ["doubt_numbered_log", "note_numbered_log"]

_MOST_KEYS = 30  # The bidder and the item are looked for among so many columns.
_SAMPLE = 1_000
_UNLIKELY_MISSES = 8  # Chance gives none of so many expected repeats once in 3,000 times.


def doubt_numbered_log(grid: Grid, options: ReadOptions, *, may_ask: bool = True) -> None:
    """Ask about, or remark on, two columns of whole numbers that may be bidders and items."""
    if not 2 < grid.width <= WIDEST_LOG or len(grid) < 2:
        return
    log = PossibleLog(grid, options)
    columns = log.columns[:_MOST_KEYS]
    is_sized = grid.width == 3 and declares_triples(grid)
    likely = (0, 1) if is_sized else _numbered_keys(columns, _may_be_keys)
    keys = likely or _numbered_keys(columns, _are_listed_pairs)
    if keys is None:
        return
    bidders, items = (columns[j] for j in keys)
    if grid.width == 3 and keys == (0, 1) and not bidders.says(heads_items):
        flags = "pass --table long"
        if not is_sized and not are_distinct_pairs(bidders, items):
            flags += " --repeats max"
    else:
        flags = log.proposal(keys) or "name a log's columns with --columns"
    both = f"columns {bidders.number} and {items.number}"
    if likely is None or not may_ask:
        grid.notes.append(Assumption(f"{both} are read as values (for a log of bids, {flags})"))
        return
    cause = f"{both} may number the bidders and items of a long table"
    refusal = log.no_values_beside(keys)
    if refusal:
        raise InputError(f"{cause}, and {refusal}")
    raise InputError(f"{cause}, or be values: {flags}, or --table wide")


def note_numbered_log(rows: list[list[str]], options: ReadOptions, notes: list[str]) -> None:
    """A bare matrix is what JSON and programs hold values in, so it gets a remark at most."""
    top = rows[:_SAMPLE]
    if top and all(len(row) == 3 and all(row) for row in top):
        grid = build_grid(records_of(enumerate(top, 1)), ReadOptions(), notes)
        doubt_numbered_log(grid, options, may_ask=False)


def _numbered_keys(
    columns: list[LogColumn], may_be_keys: Callable[[list[LogColumn], int, int], bool]
) -> tuple[int, int] | None:
    """Two columns of whole numbers that look like a log's bidders and items, in that order."""
    first = columns[0]
    if heads_bidders(first.heading) and len(first.distinct) == len(first.cells):
        return None
    whole = [j for j, column in enumerate(columns) if column.is_whole and len(column.distinct) > 1]
    pairs = [
        (j, k)
        for j, k in combinations(whole, 2)
        if (columns[j].repeats or columns[k].repeats) and may_be_keys(columns, j, k)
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

    # 1. A table with names in front, or with a series of headings, is plainly wide.
    rows = len(one.cells)
    if rows < 4 or columns[0].is_text or not (one.repeats and other.repeats):
        return False
    headings = [column.heading for column in columns]
    is_in_series = oddness(one.heading, headings[:j] + headings[j + 1 :]) < 0
    if is_in_series and len(columns) > 3:
        return False

    # 2. Another column may look like values, beside which these two look like ids.
    rest = [column for column in columns if column not in (one, other) and column.is_numeric]
    if any(_stands_out_as_values(column, one, other) for column in rest):
        repeat_often = 3 * max(len(one.distinct), len(other.distinct)) <= 2 * rows
        if repeat_often and (rows >= 8 or are_distinct_pairs(one, other)):
            return True
    if not are_distinct_pairs(one, other):
        return False

    # 3. No pair occurs twice. That tells if chance would have repeated several.
    possible_pairs = len(one.distinct) * len(other.distinct)
    if rows * (rows - 1) / 2 > _UNLIKELY_MISSES * possible_pairs:
        return True

    # 4. In a short table, the pairs must also look like a list that someone drew up.
    has_own_headings = bool(one.heading) and not is_in_series
    if rows == possible_pairs and has_own_headings:
        have_long_ids = all(len(cell) > 1 for cell in one.distinct | other.distinct)
        if rows > 8 or have_long_ids or _in_order(one, other) or _in_order(other, one):
            return True
    if (j, k) != (0, 1):
        return False
    if len(columns) == 4 and columns[3].holds_times:
        return True
    if len(columns) == 3:
        return _are_listed_pairs(columns, j, k)
    return has_own_headings and one.counts_up and other.counts_up and _in_order(one, other)


def _are_listed_pairs(columns: list[LogColumn], j: int, k: int) -> bool:
    """Whether two neighbours count from 0 or 1, and list all pairs, or some of them in order."""
    one, other = columns[j], columns[k]
    stems = {stem(column.heading) for column in columns}
    if columns[0].is_text or k != j + 1 or (len(stems) == 1 and j > 0):
        return False
    if not (one.repeats and other.repeats and one.counts_up and other.counts_up):
        return False
    if not are_distinct_pairs(one, other):
        return False
    return len(one.cells) == len(one.distinct) * len(other.distinct) or _in_order(one, other)


def _in_order(first: LogColumn, second: LogColumn) -> bool:
    pairs = [(int(a), int(b)) for a, b in zip(first.cells, second.cells, strict=True)]
    return pairs == sorted(pairs)


def _stands_out_as_values(column: LogColumn, one: LogColumn, other: LogColumn) -> bool:
    """Whether a column holds mostly decimals, or far shorter numbers than the two others."""
    decimals = [cell for cell in column.sample if not is_whole(cell) and "/" not in cell]
    if 2 * len(decimals) > len(column.sample):
        return True
    shortest_key = min(map(len, one.sample + other.sample))
    keys_are_round = all(cell.endswith("0") for cell in one.sample + other.sample)
    return max(map(len, column.sample)) < shortest_key and not keys_are_round
