"""A table of values on its way to a game, seen as a line for each bidder or for each item.

Wide and long tables both become ``Lines``, and from there on they are treated alike.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from aps_geometry.io.tables.labels import oddness, with_clues
from aps_geometry.model.storage import BidderRow, Entry, ValueTable, from_entries

__all__ = ["ASK", "REMARK", "SAMPLE", "SKIP", "Lines", "Suspicion", "TableSide"]

REMARK, ASK, SKIP = 1, 2, 3
SAMPLE = 200
"""So many names or lines tell as much as all of them."""


class Suspicion(NamedTuple):
    """The line at ``position`` may hold ``what`` rather than values.

    Each clue, in the name or in the numbers, counts a point or two. One point earns a remark, two a
    question to the user, and three, of which the name must give some, leave the line out.
    """

    position: int
    points: int
    what: str


@dataclass
class TableSide:
    """The bidders of a table, or its items: their names, if any, and their places in the file."""

    kind: str
    """What a line is in the file: a "row" or a "column". In a long table it is several rows."""
    names: list[str] | None
    places: Callable[[int], list[int]]
    """The file's numbers of the rows or columns that make up the line at a position."""
    are_items: bool = False

    @cached_property
    def bare_names(self) -> list[str]:
        """The names without the apostrophes that guard them."""
        names = self.names or []
        return [name.lstrip("'") for name in names] if "'" in "".join(names) else names

    @cached_property
    def telling(self) -> list[int]:
        """The positions of the names that may have a clue."""
        return with_clues(self.bare_names)

    def oddness(self, k: int) -> int:
        """Whether a name breaks a series (1), is one of a series (-1), or neither (0)."""
        names = self.bare_names
        return oddness(names[k], [*names[max(0, k - SAMPLE) : k], *names[k + 1 : k + SAMPLE]])


@dataclass(frozen=True)
class Lines:
    """The lines of one ``side`` of a table. Nothing is copied."""

    table: ValueTable
    side: TableSide
    other_side: TableSide

    @property
    def are_items(self) -> bool:
        """Whether the lines are items, and not bidders."""
        return self.side.are_items

    def __len__(self) -> int:
        return self.table.m if self.are_items else self.table.n

    @property
    def crossing(self) -> "Lines":
        """The lines in the other direction."""
        return Lines(self.table, self.other_side, self.side)

    def entry(self, line: int, position: int) -> Entry:
        """One value, times the table's denominator."""
        bidder, item = (position, line) if self.are_items else (line, position)
        return self.table.rows[bidder].entry(item)

    def entries_at(self, position: int, lines: Iterable[int]) -> Iterator[Entry]:
        """The entries that these lines have at one position."""
        return (self.entry(line, position) for line in lines)

    def sample(self, line: int) -> list[Fraction]:
        """The first values of a line."""
        positions = range(min(len(self.crossing), SAMPLE))
        return [Fraction(self.entry(line, p), self.table.denominator) for p in positions]

    @cached_property
    def samples(self) -> list[list[Fraction]]:
        """The first values of the first lines."""
        return [self.sample(line) for line in range(min(len(self), SAMPLE))]

    def without(self, gone: Collection[int]) -> "Lines":
        """The lines but those at these positions."""
        if not gone:
            return self
        kept = [k for k in range(len(self)) if k not in gone]
        if self.are_items:
            moved_to = {j: column for column, j in enumerate(kept)}
            rows = []
            for row in self.table.rows:
                bids = {moved_to[j]: entry for j, entry in row.bids() if j in moved_to}
                rows.append(BidderRow(list(bids), list(bids.values())))
            table = from_entries(len(kept), rows, self.table.denominator)
        else:
            rows = [self.table.rows[i] for i in kept]
            table = from_entries(self.table.m, rows, self.table.denominator)
        old = self.side
        names = None if old.names is None else [old.names[k] for k in kept]
        side = TableSide(old.kind, names, lambda k: old.places(kept[k]), old.are_items)
        return Lines(table, side, self.other_side)
