"""Noticing a log of bids whose headings are not understood, and proposing flags that read it."""

import re
import shlex
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from aps_geometry.io.numbers import DASHES, all_words, any_number, is_number, is_whole, is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.foreign import (
    BUNDLES_ARE_NO_VALUES,
    RANKINGS_ARE_NO_VALUES,
    WORDS_ARE_NO_VALUES,
    first_bundle,
)
from aps_geometry.io.tables.grid import Grid, TableDoubt
from aps_geometry.io.tables.labels import (
    code_clue,
    heads_bidders,
    heads_items,
    heads_probabilities,
    heads_ranks,
    heads_values,
    limit_clue,
    mentions_values,
    oddness,
)
from aps_geometry.io.tables.sizes import declares_triples
from aps_geometry.io.values import parse_cells
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["WIDEST_LOG", "advice", "proposal", "refuse_numbered_log", "types_hint"]

WIDEST_LOG = 1_000
"""A table with more columns is wide, unless ``--columns`` says otherwise."""

_MOST_KEYS = 30  # The bidder and the item are looked for among so many columns.
_SAMPLE = 1_000
_UNLIKELY_MISSES = 8  # Chance gives none of so many expected repeats once in 3,000 times.
_STAMP = re.compile(r"(?!10000)(?:[89]|1\d)\d{8}(?:\d{3})?")  # Unix time, in s or ms.
_ROLES = (heads_bidders, heads_items, heads_values)


class _LogColumn:
    """What one column of a possible log looks like."""

    def __init__(self, grid: Grid, j: int, header: bool) -> None:
        self.number = grid.columns[j]
        self.heading = grid.cells[j] if header else ""
        self.cells = grid.column(j, 1 if header else 0)
        if all(cell.endswith(".0") for cell in self.cells):  # As pandas writes ids beside floats.
            self.cells = [cell.removesuffix(".0") for cell in self.cells]
        self.sample = [cell for cell in self.cells[:_SAMPLE] if cell and cell not in DASHES]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells)

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.sample) and all(map(is_number, self.sample))

    @cached_property
    def is_whole(self) -> bool:
        return all(map(is_whole, self.cells[:_SAMPLE])) and all(map(is_whole, self.distinct))

    @cached_property
    def is_text(self) -> bool:
        return bool(self.sample) and all_words(self.sample)

    @property
    def repeats(self) -> bool:
        """Whether it has several entries, and some more than once, as a log's bidders do."""
        return 1 < len(self.distinct) < len(self.cells)

    @property
    def holds_times(self) -> bool:
        return all(map(_STAMP.fullmatch, self.sample))

    @property
    def counts_up(self) -> bool:
        """Whether its whole numbers are 0, 1, 2 and so on, or 1, 2, 3, in any order."""
        first = 0 if "0" in self.distinct else 1
        return max(map(int, self.distinct)) == first + len(self.distinct) - 1

    @property
    def is_headed_as_id(self) -> bool:
        heading = self.heading
        if not heading or mentions_values(heading):
            return False
        return code_clue(heading) > 0 or heads_items(heading) or heading.casefold().endswith("id")

    def says(self, heads: Callable[[str], bool]) -> bool:
        """Whether the heading gives the column this role, also as "userid" does."""
        return heads(self.heading) or heads(self.heading.removesuffix("id"))


def refuse_numbered_log(grid: Grid, options: ReadOptions) -> None:
    """Ask about a table in which two columns of whole numbers may be bidders and items."""
    if not 2 < grid.width <= WIDEST_LOG or len(grid) < 2:
        return
    header = is_word(grid.cells[2]) if options.header is None else options.header
    columns = [_LogColumn(grid, j, header) for j in range(min(grid.width, _MOST_KEYS))]
    is_sized = grid.width == 3 and declares_triples(grid)
    keys = (0, 1) if is_sized else _numbered_keys(columns)
    if keys is None:
        return
    first, second = (columns[j].number for j in keys)
    cause = f"columns {first} and {second} may number the bidders and items of a long table"
    refusal = _no_values_beside(columns, keys)
    if refusal:
        raise InputError(f"{cause}, and {refusal}")
    if grid.width == 3 and keys == (0, 1) and not columns[0].says(heads_items):
        flags = "pass --table long"
        if not is_sized and not _are_distinct_pairs(columns[0], columns[1]):
            flags += " --repeats max"
    else:
        flags = proposal(grid, options, keys) or "name a log's columns with --columns"
    raise InputError(f"{cause}, or be values: {flags}, or --table wide")


def advice(doubt: TableDoubt, grid: Grid, options: ReadOptions) -> str:
    """The refusal of a table that is no wide one, with advice on what it may be instead."""
    if options.table is not None or grid.width > WIDEST_LOG:
        return str(doubt)
    header = _has_header(grid, options)
    columns = [_LogColumn(grid, j, header) for j in range(grid.width)]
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
    columns = [_LogColumn(grid, j, _has_header(grid, options)) for j in range(grid.width)]
    keys = keys or _likely_keys(columns)
    value = _likely_values(columns, keys) if len(keys) == 2 else None
    if value is None:
        return None
    chosen = [columns[j] for j in (*keys, value)]
    flags = f"--columns {','.join(str(column.number) for column in chosen)}"
    if options.repeats is None and not _are_distinct_pairs(chosen[0], chosen[1]):
        flags += " --repeats max"
    bidder, item, worth = (quoted(column.heading or column.cells[0]) for column in chosen)
    return f"pass {flags} if {bidder}, {item} and {worth} are a bidder, an item and a value"


def _has_header(grid: Grid, options: ReadOptions) -> bool:
    if options.header is not None:
        return options.header and len(grid) > 1
    return len(grid) > 1 and not any_number(grid.row(0).cells)


def _are_distinct_pairs(first: _LogColumn, second: _LogColumn) -> bool:
    rows = len(first.cells)
    if len(first.distinct) * len(second.distinct) < rows:
        return False
    return len(set(zip(first.cells, second.cells, strict=True))) == rows


def _numbered_keys(columns: list[_LogColumn]) -> tuple[int, int] | None:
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
        return said.count(True), one.repeats and other.repeats, _are_distinct_pairs(one, other)

    if not pairs:
        return None
    j, k = max(pairs, key=fitness)
    is_item_first = columns[j].says(heads_items) or columns[k].says(heads_bidders)
    return (k, j) if is_item_first else (j, k)


def _may_be_keys(columns: list[_LogColumn], j: int, k: int) -> bool:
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
        if repeat_often and (rows >= 8 or _are_distinct_pairs(one, other)):
            return True
    if not _are_distinct_pairs(one, other):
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


def _stands_out_as_values(column: _LogColumn, one: _LogColumn, other: _LogColumn) -> bool:
    """Whether a column holds mostly decimals, or far shorter numbers than the two others."""
    decimals = [cell for cell in column.sample if not is_whole(cell) and "/" not in cell]
    if 2 * len(decimals) > len(column.sample):
        return True
    shortest_key = min(map(len, one.sample + other.sample))
    keys_are_round = all(cell.endswith("0") for cell in one.sample + other.sample)
    return max(map(len, column.sample)) < shortest_key and not keys_are_round


def _likely_keys(columns: list[_LogColumn]) -> list[int]:
    """The columns that are headed as bidders and items, or else words or ids that repeat."""

    def fitness(j: int) -> int:
        column = columns[j]
        if any(map(column.says, _ROLES)) or not column.repeats or "" in column.distinct:
            return 0
        if column.is_text:
            return 2
        return 1 if column.is_whole else 0

    keys: list[int] = []
    for heads in (heads_bidders, heads_items):
        free = [j for j in range(len(columns)) if j not in keys]
        found = [j for j in free if columns[j].says(heads)] or list(filter(fitness, free))
        if found:
            keys.append(max(found, key=fitness))
    if len(keys) == 2 and keys[0] == keys[1] + 1:  # TableSide by side, the bidder comes first.
        bidder, item = (columns[j] for j in keys)
        if not bidder.says(heads_bidders) and not item.says(heads_items):
            keys.reverse()
    return keys


def _likely_values(columns: list[_LogColumn], keys: Sequence[int]) -> int | None:
    """The column of numbers that is most like values, if one can be."""

    def fitness(j: int) -> tuple[bool, ...]:
        column = columns[j]
        heading = column.heading
        return (
            column.says(heads_values),
            mentions_values(heading),
            j > min(keys),
            bool(heading) and not column.is_whole,
        )

    def may_be_values(column: _LogColumn) -> bool:
        if column.says(heads_values):
            return True
        is_other = column.is_headed_as_id or limit_clue(column.heading) or column.holds_times
        return not is_other and not any(map(column.says, _ROLES))

    free = [j for j, column in enumerate(columns) if j not in keys and column.is_numeric]
    return max((j for j in free if may_be_values(columns[j])), key=fitness, default=None)


def _foreign(columns: list[_LogColumn]) -> str | None:
    """Why the table holds no values at all, if it looks like bundles, rankings or words."""
    texts = [column for column in columns[1:] if column.is_text]
    if any(first_bundle(list(dict.fromkeys(column.sample))) for column in columns[:_MOST_KEYS]):
        return BUNDLES_ARE_NO_VALUES
    if len(texts) > 1 and not any(column.is_numeric for column in columns[1:]):
        rows = list(zip(*(column.cells[:_SAMPLE] for column in texts), strict=True))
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
            refusal = _no_values_beside(columns, (j, k))
            if is_key and refusal and _are_distinct_pairs(one, other):
                return refusal
    return None


def _no_values_beside(columns: list[_LogColumn], keys: Sequence[int]) -> str | None:
    """Why a log with these bidders and items has no values, if ranks or words stand for them."""
    rest = [column for j, column in enumerate(columns) if j not in keys]
    headed = [column for column in rest if column.says(heads_values)]
    if not any(column.is_numeric for column in headed):
        if headed and headed[0].is_text:
            return WORDS_ARE_NO_VALUES
        if _likely_values(columns, keys) is None:
            if any(heads_ranks(column.heading) for column in rest):
                return RANKINGS_ARE_NO_VALUES
            if any(column.is_text for column in columns[max(keys) + 1 :]):
                return WORDS_ARE_NO_VALUES
    return None


def _types_by_sums(columns: list[_LogColumn], options: ReadOptions) -> str | None:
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
