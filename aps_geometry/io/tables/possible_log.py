"""A table seen as a log of bids: which of its columns could hold bidders, items and values.

This is guesswork, so it never decides how a table is read. It only shapes questions and advice.
"""

import math
import re
from enum import Enum, auto
from functools import cached_property
from itertools import combinations
from operator import itemgetter

from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import DASHES, all_words, any_number, is_number, is_whole
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.foreign import why_no_values
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import (
    code_clue,
    heads_bidders,
    heads_items,
    heads_values,
    limit_clue,
    mentions_values,
    oddness,
    rank_clue,
)
from aps_geometry.io.tables.sizes import declares_triples
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["WIDEST_LOG", "LogColumn", "PossibleLog", "doubt_numbered_log"]

WIDEST_LOG = 1_000
"""A table with more columns is wide, unless ``--columns`` says otherwise."""

_FRONT = 30  # The bidder and the item are looked for among so many columns,
_MOST_KEYS = 8  # and so many of the likeliest are tried in pairs.
_SAMPLE = 1_000
_NO_ACCIDENT = 2_500  # To one: the odds against a pattern that chance does not explain.
_ENOUGH_CLUES = 5  # So many earn a question, and one fewer a remark.
_STAMP = re.compile(r"(?!10000)(?:[89]|1\d)\d{8}(?:\d{3})?")  # Unix time, in s or ms.


class _Says(Enum):
    """What a heading says that its column holds."""

    BIDDERS = auto()
    ITEMS = auto()
    IDS = auto()
    VALUES = auto()
    RANKS = auto()
    LIMITS = auto()
    NOTHING = auto()


_KEYS = (_Says.BIDDERS, _Says.ITEMS, _Says.IDS)


class LogColumn:
    """What one column of a possible log looks like."""

    def __init__(self, grid: Grid, j: int, header: bool) -> None:
        self.position = j
        self.number = grid.columns[j]
        self.heading = grid.cells[j] if header else ""
        self._grid = grid
        self._top = 1 if header else 0

    @cached_property
    def says(self) -> _Says:
        heading = self.heading
        for heads, role in ((heads_bidders, _Says.BIDDERS), (heads_items, _Says.ITEMS)):
            if heads(heading) or heads(heading.removesuffix("id")):
                return role
        if heads_values(heading):
            return _Says.VALUES
        if rank_clue(heading) > 1:
            return _Says.RANKS
        if limit_clue(heading):
            return _Says.LIMITS
        is_id = code_clue(heading) > 0 or heading.casefold().endswith("id")
        return _Says.IDS if heading and is_id and not mentions_values(heading) else _Says.NOTHING

    @cached_property
    def cells(self) -> list[str]:
        cells = self._grid.column(self.position, self._top)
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
    def repeats_often(self) -> bool:
        return len(self.cells) > 3 and 3 * len(self.distinct) <= 2 * len(self.cells)

    @property
    def is_unique(self) -> bool:
        """Whether no entry occurs twice, as in the names of a wide table."""
        return len(self.distinct) == len(self.cells)

    @cached_property
    def holds_times(self) -> bool:
        return bool(self.sample) and all(map(_STAMP.fullmatch, self.sample))

    @property
    def counts_up(self) -> bool:
        """Whether it holds 0, 1, 2 and so on, or 1, 2, 3, in any order."""
        first = 0 if "0" in self.distinct else 1
        return self.is_whole and max(map(int, self.distinct)) == first + len(self.distinct) - 1

    @cached_property
    def has_decimals(self) -> bool:
        decimals = [cell for cell in self.sample if not is_whole(cell) and "/" not in cell]
        return self.is_numeric and 2 * len(decimals) > len(self.sample)

    @cached_property
    def id_length(self) -> int:
        """The fewest digits that its numbers have. It is 0 if all are round, as prices may be."""
        are_round = all(cell.endswith("0") for cell in self.distinct)
        return 0 if are_round else min(map(len, self.distinct))

    @property
    def may_be_a_key(self) -> bool:
        """Whether it may name the bidders or the items."""
        if self.says in (_Says.BIDDERS, _Says.ITEMS):
            return True
        has_names = self.is_whole or (self.is_text and "" not in self.distinct)
        return self.says in (_Says.IDS, _Says.NOTHING) and has_names and len(self.distinct) > 1


class _Guess:
    """Two columns, in the file's order, taken for the *keys* of a log: its bidders and items."""

    def __init__(self, one: LogColumn, other: LogColumn, columns: list[LogColumn]) -> None:
        self.one = one
        self.other = other
        self.columns = columns
        self.rest = [column for column in columns if column not in (one, other)]
        self.rows = len(one.cells)
        self.possible_pairs = len(one.distinct) * len(other.distinct)
        self.both_repeat = one.repeats and other.repeats
        self.are_neighbours = other.position == one.position + 1
        self.roles_said = len({one.says, other.says} & {_Says.BIDDERS, _Says.ITEMS})

    @cached_property
    def are_distinct_pairs(self) -> bool:
        """Whether no two rows have the same keys."""
        pairs = zip(self.one.cells, self.other.cells, strict=True)
        return self.rows <= self.possible_pairs and len(set(pairs)) == self.rows

    @property
    def bidders_and_items(self) -> tuple[LogColumn, LogColumn]:
        """The headings tell which is which. Or else the bidders come first, or are the words."""
        one, other = self.one, self.other
        if one.says is _Says.BIDDERS or other.says is _Says.ITEMS:
            return one, other
        is_item_first = one.says is _Says.ITEMS or other.says is _Says.BIDDERS
        are_words_far = other.is_text and not one.is_text and not self.are_neighbours
        return (other, one) if is_item_first or are_words_far else (one, other)

    @cached_property
    def values(self) -> LogColumn | None:
        """The column that is most like the bids, even if it holds ranks or words."""

        def may_be_bids(column: LogColumn) -> bool:
            if column.says is not _Says.NOTHING:
                return column.says in (_Says.VALUES, _Says.RANKS)
            if column.is_text:
                return column.position > self.other.position
            is_index = column.position == 0 and column.is_unique and column.counts_up
            return column.is_numeric and not is_index and not column.holds_times

        def fitness(column: LogColumn) -> tuple[bool, ...]:
            return (
                column.says is _Says.VALUES,
                column.is_numeric,
                column.says is not _Says.RANKS,
                mentions_values(column.heading),
                column.position > self.one.position,
                bool(column.heading) and not column.is_whole,
            )

        return max(filter(may_be_bids, self.rest), key=fitness, default=None)

    @cached_property
    def clues(self) -> int:
        """How strongly two columns of whole numbers suggest a log.

        Small values show any one of these patterns by chance, so it takes several.
        """
        one, other = keys = self.one, self.other
        if not (one.is_whole and other.is_whole):
            return 0
        if one.says in _KEYS and other.says in _KEYS:
            return _ENOUGH_CLUES
        if not self.both_repeat or any(column.is_text for column in self.columns[: one.position]):
            return 0

        headings = [column.heading for column in (other, *self.rest[:_FRONT])]
        pairs = [(int(a), int(b)) for a, b in zip(one.sample, other.sample, strict=True)]
        weak = [
            len(self.columns) == 3 and other.position == 1,
            bool(one.heading) and oddness(one.heading, headings) >= 0,  # Unlike "lot 1", "lot 2".
            one.counts_up and other.counts_up,
            pairs in (sorted(pairs), sorted(pairs, key=itemgetter(1, 0))),
            self.are_distinct_pairs,
            self.are_distinct_pairs and self.rows == self.possible_pairs,
        ]
        has_times = any(column.holds_times for column in self.rest[:_FRONT])
        id_length = max((key.id_length for key in keys if self._keeps_apart(key)), default=0)
        repeat_often = one.repeats_often and other.repeats_often
        strong = [
            self.are_distinct_pairs and (has_times or self._would_pairs_repeat_by_chance()),
            repeat_often and any(map(self._is_unlike_the_keys, self.rest)),
            id_length > 1,
            id_length > 3,  # Long ids count twice.
        ]
        clues = weak.count(True) + 2 * strong.count(True)
        # Three rows show these patterns too easily for a question.
        return clues if self.rows > 3 else min(clues, _ENOUGH_CLUES - 1)

    def _would_pairs_repeat_by_chance(self) -> bool:
        """The birthday problem: whether so many random pairs would almost surely hold one twice."""
        log_chance = sum(math.log1p(-row / self.possible_pairs) for row in range(self.rows))
        return log_chance < -math.log(_NO_ACCIDENT)

    def _is_unlike_the_keys(self, column: LogColumn) -> bool:
        """Whether a column has decimals, or shorter numbers than the keys."""
        shortest_key = min(self.one.id_length, self.other.id_length)
        is_shorter = column.is_numeric and max(map(len, column.sample)) < shortest_key
        return is_shorter or column.has_decimals

    def _keeps_apart(self, key: LogColumn) -> bool:
        """Whether a key repeats numbers that the other columns do not have."""
        return key.repeats_often and all(key.distinct.isdisjoint(c.sample) for c in self.rest)


class PossibleLog:
    """The likeliest reading of a table as a log."""

    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        header = not any_number(grid.row(0).cells) if options.header is None else options.header
        positions = range(min(grid.width, WIDEST_LOG))
        self.columns = [LogColumn(grid, j, header and len(grid) > 1) for j in positions]
        self._options = options

    @cached_property
    def guess(self) -> _Guess | None:
        """The two columns that are most like bidders and items, if any repeats."""
        keys = [column for column in self.columns[:_FRONT] if column.may_be_a_key]
        likeliest = sorted(keys, key=lambda key: (key.says not in _KEYS, not key.repeats))
        tried = [key for key in keys if key in likeliest[:_MOST_KEYS]]
        repeating = [key for key in tried if key.repeats]

        def fitness(guess: _Guess) -> tuple[int, ...]:
            one, other = guess.one, guess.other
            # Bids such as "yes" repeat as names do, but they stand behind the keys.
            is_leading = [one, other] == repeating[:2] and guess.are_distinct_pairs
            return (
                guess.roles_said,
                one.says in _KEYS and other.says in _KEYS,
                guess.clues >= _ENOUGH_CLUES,
                guess.both_repeat,
                is_leading and guess.values is not None and guess.values.is_text,
                [one.is_text, other.is_text].count(True),
                guess.clues,
                guess.are_neighbours,
                guess.are_distinct_pairs,
            )

        guesses = [_Guess(one, other, self.columns) for one, other in combinations(tried, 2)]
        guesses = [g for g in guesses if g.one.repeats or g.other.repeats or g.roles_said == 2]
        return max(guesses, key=fitness, default=None)

    @property
    def refusal(self) -> str | None:
        """Why no flag would give a game, if the log's bids are ranks or words."""
        values = self.guess.values if self.guess else None
        return why_no_values(values.heading, values.cells) if values else None

    @property
    def proposal(self) -> str | None:
        """The flags that would read the table as a log, if it may be one."""
        guess = self.guess
        if guess is None or guess.values is None or not guess.values.is_numeric or self.refusal:
            return None
        chosen = [*guess.bidders_and_items, guess.values]
        flags = f"--columns {','.join(str(column.number) for column in chosen)}"
        if chosen == self.columns and self._options.table is None:
            flags = "--table long"
        if self._options.repeats is None and not guess.are_distinct_pairs:
            flags += " --repeats max"
        bidder, item, worth = (quoted(column.heading or column.cells[0]) for column in chosen)
        return f"pass {flags} if {bidder}, {item} and {worth} are a bidder, an item and a value"

    def advice(self) -> str:
        """What to tell a user who takes the table for a log."""
        return self.proposal or self.refusal or "name the log's columns with --columns"


def doubt_numbered_log(grid: Grid, options: ReadOptions, *, may_ask: bool = True) -> None:
    """Ask about a log whose bidders and items are numbers, which would pass for a wide table."""
    if not 2 < grid.width <= WIDEST_LOG or len(grid) < 2:
        return
    if may_ask and grid.width == 3 and declares_triples(grid):
        raise InputError(
            f"row {grid.numbers[0]} may give the sizes of a long table, or be values: pass --table "
            "long, or --table wide"
        )
    log = PossibleLog(grid, options)
    # Names in front make a table wide, unless two other columns are headed as keys.
    first, *rest = log.columns[:_FRONT]
    if first.says is _Says.BIDDERS and first.is_unique:
        return
    if first.is_text and [column.says in _KEYS for column in rest].count(True) < 2:
        return
    if log.guess is None or log.guess.clues < _ENOUGH_CLUES - 1:
        return
    both = f"columns {log.guess.one.number} and {log.guess.other.number}"
    cause = f"{both} may number the bidders and items of a long table"
    if log.guess.clues >= _ENOUGH_CLUES and may_ask:
        if log.refusal:
            raise InputError(f"{cause}, and {log.refusal}")
        raise InputError(f"{cause}, or be values: {log.advice()}, or --table wide")
    grid.notes.append(Assumption(f"{both} are read as values (for a log of bids, {log.advice()})"))
