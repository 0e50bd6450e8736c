"""A table seen as a log of bids: which of its columns could hold bidders, items and values.

This is guesswork, so it never decides how a table is read. It only shapes questions and advice.
"""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from aps_geometry.io.numbers import DASHES, all_words, any_number, is_number, is_whole
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.foreign import (
    RANKINGS_ARE_NO_VALUES,
    WORDS_ARE_NO_VALUES,
)
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import (
    code_clue,
    heads_bidders,
    heads_items,
    heads_ranks,
    heads_values,
    limit_clue,
    mentions_values,
)
from aps_geometry.text import quoted

__all__ = ["WIDEST_LOG", "LogColumn", "PossibleLog", "are_distinct_pairs"]

WIDEST_LOG = 1_000
"""A table with more columns is wide, unless ``--columns`` says otherwise."""

_SAMPLE = 1_000
_STAMP = re.compile(r"(?!10000)(?:[89]|1\d)\d{8}(?:\d{3})?")  # Unix time, in s or ms.
_ROLES = (heads_bidders, heads_items, heads_values)


class LogColumn:
    """What one column of a possible log looks like."""

    def __init__(self, grid: Grid, j: int, header: bool) -> None:
        self.number = grid.columns[j]
        self.heading = grid.cells[j] if header else ""
        self._grid = grid
        self._position = j
        self._top = 1 if header else 0

    @cached_property
    def cells(self) -> list[str]:
        cells = self._grid.column(self._position, self._top)
        if all(cell.endswith(".0") for cell in cells):  # As pandas writes ids beside floats.
            return [cell.removesuffix(".0") for cell in cells]
        return cells

    @cached_property
    def sample(self) -> list[str]:
        return [cell for cell in self.cells[:_SAMPLE] if cell and cell not in DASHES]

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


def are_distinct_pairs(first: LogColumn, second: LogColumn) -> bool:
    """Whether no two rows agree in both columns."""
    rows = len(first.cells)
    if len(first.distinct) * len(second.distinct) < rows:
        return False
    return len(set(zip(first.cells, second.cells, strict=True))) == rows


class PossibleLog:
    """A table of at most ``WIDEST_LOG`` columns. Its ``keys`` would hold bidders and items."""

    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        header = not any_number(grid.row(0).cells) if options.header is None else options.header
        self.options = options
        self.columns = [LogColumn(grid, j, header and len(grid) > 1) for j in range(grid.width)]

    def proposal(self, keys: Sequence[int] = ()) -> str | None:
        """The flags that would read the table as a log, if it may be one."""
        keys = keys or self.likely_keys()
        value = self.likely_values(keys) if len(keys) == 2 else None
        if value is None:
            return None
        chosen = [self.columns[j] for j in (*keys, value)]
        flags = f"--columns {','.join(str(column.number) for column in chosen)}"
        if self.options.repeats is None and not are_distinct_pairs(chosen[0], chosen[1]):
            flags += " --repeats max"
        bidder, item, worth = (quoted(column.heading or column.cells[0]) for column in chosen)
        return f"pass {flags} if {bidder}, {item} and {worth} are a bidder, an item and a value"

    def likely_keys(self) -> list[int]:
        """The columns that are headed as bidders and items, or else words or ids that repeat."""
        columns = self.columns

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
        if len(keys) == 2 and keys[0] == keys[1] + 1:  # Side by side, the bidder comes first.
            bidder, item = (columns[j] for j in keys)
            if not bidder.says(heads_bidders) and not item.says(heads_items):
                keys.reverse()
        return keys

    def likely_values(self, keys: Sequence[int]) -> int | None:
        """The column of numbers that is most like values, if one can be."""
        columns = self.columns

        def fitness(j: int) -> tuple[bool, ...]:
            column = columns[j]
            heading = column.heading
            return (
                column.says(heads_values),
                mentions_values(heading),
                j > min(keys),
                bool(heading) and not column.is_whole,
            )

        def may_be_values(column: LogColumn) -> bool:
            if column.says(heads_values):
                return True
            is_other = column.is_headed_as_id or limit_clue(column.heading) or column.holds_times
            return not is_other and not any(map(column.says, _ROLES))

        free = [j for j, column in enumerate(columns) if j not in keys and column.is_numeric]
        return max((j for j in free if may_be_values(columns[j])), key=fitness, default=None)

    def no_values_beside(self, keys: Sequence[int]) -> str | None:
        """Why a log with these keys has no values, if ranks or words stand for them."""
        columns = self.columns
        rest = [column for j, column in enumerate(columns) if j not in keys]
        headed = [column for column in rest if column.says(heads_values)]
        if not any(column.is_numeric for column in headed):
            if headed and headed[0].is_text:
                return WORDS_ARE_NO_VALUES
            if self.likely_values(keys) is None:
                if any(heads_ranks(column.heading) for column in rest):
                    return RANKINGS_ARE_NO_VALUES
                if any(column.is_text for column in columns[max(keys) + 1 :]):
                    return WORDS_ARE_NO_VALUES
        return None
