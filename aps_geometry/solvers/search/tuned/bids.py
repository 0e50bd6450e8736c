"""The values of a game that are not zero, as arrays that list them item by item."""

from typing import NamedTuple

import numpy as np

from aps_geometry.model.arrays import Integers, row_arrays
from aps_geometry.model.storage import ValueTable

__all__ = ["BidList", "list_bids", "ranges", "summable"]


class BidList(NamedTuple):
    """For one item, the bids come in the order of the bidders. The arrays have a place per bid."""

    bidder: Integers
    item: Integers
    entry: Integers  # The value, times the table's denominator.
    first: Integers  # For each item that has bids, the place of its first; then the number of bids.

    @property
    def counts(self) -> Integers:
        """For each item that has bids, how many."""
        return np.diff(self.first)

    def shapes(self) -> Integers:
        """The entries in lowest terms for each item, so that proportional items look the same."""
        divisors = np.gcd.reduceat(self.entry, self.first[:-1])
        shapes: Integers = self.entry // np.repeat(divisors, self.counts)
        return shapes


def list_bids(table: ValueTable) -> BidList:
    """The bids of a table."""
    items, entries = zip(*map(row_arrays, table.rows), strict=True)
    bidder = np.repeat(np.arange(table.n), [len(row) for row in items])
    item = np.concatenate(items)
    entry = np.concatenate(entries)
    order = np.flatnonzero(entry)
    order = order[np.argsort(item[order], kind="stable")]
    item = item[order]
    first = np.flatnonzero(np.diff(item, prepend=-1, append=table.m))
    return BidList(bidder[order], item, entry[order], first)


def ranges(starts: Integers, counts: Integers) -> Integers:
    """The ranges with these starts and lengths, one after the other.

    >>> ranges(np.array([5, 0]), np.array([2, 3]))
    array([5, 6, 0, 1, 2])
    """
    lengths = counts.astype(np.int64)
    offsets = starts - (np.cumsum(lengths) - lengths)
    places: Integers = np.repeat(offsets, lengths) + np.arange(lengths.sum())
    return places


def summable(entries: Integers) -> Integers:
    """The entries in a type in which their sum cannot overflow."""
    if entries.dtype != object and int(entries.max(initial=0)) * len(entries) >= 2**63:
        return entries.astype(object)
    return entries
