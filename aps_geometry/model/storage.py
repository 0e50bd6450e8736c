"""How a game keeps its values: as integers over one denominator, without the zeros if most are.

A ``Fraction`` takes about 100 bytes and a microsecond to make, which is too much for a campaign of
a million bids. Here a bid takes 8 bytes, or 16 with its column. This module needs no numpy, so that
small games start at once; ``arrays.py`` converts from and to numpy without a copy.

>>> table = from_fractions([[Fraction(1, 2), Fraction(3, 10), 1], [0, 0, 2]])
>>> table.denominator
10
>>> [list(row.bids()) for row in table.rows]
[[(0, 5), (1, 3), (2, 10)], [(2, 20)]]
"""

import math
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import NamedTuple, cast

from aps_geometry.model.exact import ZERO, Exact

__all__ = [
    "LARGEST_DENOMINATOR",
    "BidderRow",
    "Entry",
    "ValueTable",
    "common_denominator",
    "from_entries",
    "from_fractions",
    "from_sparse_fractions",
    "is_mostly_zero",
    "packed",
]

LARGEST_DENOMINATOR = 2**512
"""Beyond this, as for the values 1/1, 1/2, 1/3 and so on, every entry would be a huge integer."""

Entry = int | Fraction


class BidderRow(NamedTuple):
    """One bidder's entries, and their columns in rising order.

    If most of her values are zero, the row lists only the others. Otherwise it lists every value,
    and ``columns`` is a range. Integers are in an ``array`` if all fit in 64 bits, else in a tuple.
    """

    columns: Sequence[int]
    entries: Sequence[Entry]

    def bids(self) -> Iterator[tuple[int, Entry]]:
        """The column and the entry of each value that is not zero."""
        return compress(zip(self.columns, self.entries, strict=True), self.entries)

    def entry(self, column: int) -> Entry:
        """The entry in one column."""
        position = bisect_left(self.columns, column)
        if position < len(self.columns) and self.columns[position] == column:
            return self.entries[position]
        return 0


@dataclass(frozen=True, repr=False)
class ValueTable:
    """The values of a game. Each is an entry divided by the denominator.

    The denominator is the least that makes every entry an integer. If that would exceed
    ``LARGEST_DENOMINATOR``, it is 1 and the entries are fractions. So equal values make equal
    tables, however they were given.
    """

    m: int
    rows: tuple[BidderRow, ...]
    denominator: int
    is_integral: bool = True

    @property
    def n(self) -> int:
        """The number of bidders."""
        return len(self.rows)

    @cached_property
    def count(self) -> int:
        """The number of bids, which are the values that are not zero."""
        return sum(len(row.entries) - row.entries.count(0) for row in self.rows)

    @property
    def is_sparse(self) -> bool:
        """Whether most values are zero."""
        return is_mostly_zero(self.count, self.n * self.m)

    def value(self, bidder: int, item: int) -> Fraction:
        """One value."""
        return Fraction(self.rows[bidder].entry(item), self.denominator)

    def total(self, bidder: int) -> Fraction:
        """The bidder's value for all items together."""
        return Fraction(sum(self.rows[bidder].entries), self.denominator)

    def sum_of_highest(self) -> Fraction:
        """The sum over the items of the highest value."""
        highest: list[Entry] = [0] * self.m
        for row in self.rows:
            for item, entry in zip(row.columns, row.entries, strict=True):
                if entry > highest[item]:
                    highest[item] = entry
        return Fraction(sum(highest), self.denominator)

    def fractions(self, bidder: int) -> tuple[Fraction, ...]:
        """All m values of one bidder."""
        values = [Fraction(0)] * self.m
        for item, entry in self.rows[bidder].bids():
            values[item] = Fraction(entry, self.denominator)
        return tuple(values)

    def exact_bids(self, bidder: int) -> dict[int, Exact]:
        """Her values that are not zero, by column, in the fast type."""
        row = self.rows[bidder]
        denominator = Exact(self.denominator)
        value_of = {entry: entry / denominator for entry in set(row.entries)}  # Values repeat.
        return {item: value_of[entry] for item, entry in row.bids()}

    def exact_values(self, bidder: int) -> tuple[Exact, ...]:
        """All m values of one bidder, in the fast type."""
        values = [ZERO] * self.m
        for item, value in self.exact_bids(bidder).items():
            values[item] = value
        return tuple(values)

    def __hash__(self) -> int:
        corner = tuple(tuple(row.entries[:100]) for row in self.rows[:100])
        return hash((self.n, self.m, self.denominator, corner))


def from_fractions(rows: Sequence[Sequence[Entry]]) -> ValueTable:
    """The table of rows of equal length, whose values are not negative."""
    m = len(rows[0])
    return _scaled(m, [BidderRow(range(m), row) for row in rows])


def from_sparse_fractions(m: int, rows: Iterable[Mapping[int, Entry]]) -> ValueTable:
    """The table of m columns, from each bidder's values by column. None may be negative."""
    listed = []
    for row in rows:
        columns = sorted(row)
        listed.append(BidderRow(columns, [row[column] for column in columns]))
    return _scaled(m, listed)


def from_entries(m: int, rows: Sequence[BidderRow], denominator: int) -> ValueTable:
    """The table of m columns, from integers over a common denominator, or fractions over 1."""
    if denominator == 1 and any(Fraction in map(type, row.entries) for row in rows):
        return _scaled(m, list(rows))
    divisor = denominator
    for row in rows:
        divisor = math.gcd(divisor, *cast("Sequence[int]", row.entries))
    if divisor > 1:
        rows = [
            BidderRow(columns, [entry // divisor for entry in entries]) for columns, entries in rows
        ]
    stored = tuple(_stored(m, columns, entries) for columns, entries in rows)
    return ValueTable(m, stored, denominator // divisor)


def is_mostly_zero(bids: int, values: int) -> bool:
    """Whether so few of the values are bids that listing their columns saves room."""
    return 2 * bids < values


def common_denominator(denominators: Iterable[int]) -> int | None:
    """The least common multiple, or None if that exceeds ``LARGEST_DENOMINATOR``."""
    common = 1
    for denominator in set(denominators):
        common = math.lcm(common, denominator)
        if common > LARGEST_DENOMINATOR:
            return None
    return common


def packed(entries: Sequence[Entry]) -> Sequence[Entry]:
    """The entries in 8 bytes each, if all are integers that fit."""
    try:
        return array("q", entries)  # type: ignore[type-var]
    except (OverflowError, TypeError):
        return tuple(entries)


def _scaled(m: int, rows: list[BidderRow]) -> ValueTable:
    """Put rows of values over their common denominator."""
    denominator = common_denominator({value.denominator for row in rows for value in row.entries})
    if denominator is None:
        kept = (_stored(m, row.columns, list(map(Fraction, row.entries))) for row in rows)
        return ValueTable(m, tuple(kept), 1, is_integral=False)
    stored = []
    for columns, values in rows:
        entries = [value.numerator * (denominator // value.denominator) for value in values]
        stored.append(_stored(m, columns, entries))
    return ValueTable(m, tuple(stored), denominator)


def _stored(m: int, columns: Sequence[int], entries: Sequence[Entry]) -> BidderRow:
    """The row in the form that suits its number of zeros."""
    if is_mostly_zero(len(entries) - entries.count(0), m):
        return BidderRow(
            array("q", compress(columns, entries)), packed(list(filter(None, entries)))
        )
    if len(entries) == m:
        return BidderRow(range(m), packed(entries))
    spread: list[Entry] = [0] * m
    for column, entry in zip(columns, entries, strict=True):
        spread[column] = entry
    return BidderRow(range(m), packed(spread))
