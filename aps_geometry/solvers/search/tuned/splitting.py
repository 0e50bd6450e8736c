"""``splitting.split`` on whole arrays, for large games. A test holds the two together."""

from array import array

import numpy as np

from aps_geometry.model.arrays import Integers, from_bids
from aps_geometry.model.storage import ValueTable
from aps_geometry.solvers.search.component import Component
from aps_geometry.solvers.search.tuned.bids import BidList, list_bids, ranges, summable
from arrangement.watch import Watch

__all__ = ["split_on_arrays"]

_PRIME = 2**61 - 1
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  # Any odd number with well-mixed bits would do.


def split_on_arrays(table: ValueTable, watch: Watch) -> list[Component]:
    """The components of a table of integers."""
    bids = list_bids(table)
    watch.tick()
    # From here on, items are counted among those that have bids.
    leader = _first_proportional(bids)
    watch.tick()
    starts = bids.first[:-1]
    counts = bids.counts

    # Each bid is added to its bidder's bid on the leader of its item.
    entries = summable(bids.entry)
    sums = np.zeros_like(entries)
    np.add.at(sums, ranges(starts[leader], counts), entries)

    first_share = (entries[starts] / np.add.reduceat(entries, starts)).astype(np.float64)
    place = np.zeros_like(leader)  # Of each leader in its component.

    label = _labels(bids, table.n, watch)
    item_label = label[bids.bidder[starts]]
    by_label = np.argsort(item_label, kind="stable")
    components = []
    for items in np.split(by_label, 1 + np.flatnonzero(np.diff(item_label[by_label]))):
        watch.tick()
        bidders = np.flatnonzero(label == item_label[items[0]])
        leaders = items[leader[items] == items]
        is_hers = bids.bidder[starts[leaders]] == bidders[0]
        leaders = leaders[np.argsort(np.where(is_hers, first_share[leaders], 0), kind="stable")]
        place[leaders] = np.arange(len(leaders))
        kept = ranges(starts[leaders], counts[leaders])
        rows = np.searchsorted(bidders, bids.bidder[kept])
        columns = np.repeat(np.arange(len(leaders)), counts[leaders])
        merged = from_bids(len(bidders), len(leaders), rows, columns, sums[kept], table.denominator)
        originals = _packed(bids.item[starts[items]])
        merged_into = _packed(place[leader[items]])
        components.append(Component(merged, tuple(bidders.tolist()), originals, merged_into))
    return components


def _first_proportional(bids: BidList) -> Integers:
    """For each item, the first item that is proportional to it, which may be itself.

    A hash proposes that item, and a comparison of their bids decides. So a collision can only
    leave two items unmerged, which changes no answer.
    """
    starts = bids.first[:-1]
    counts = bids.counts
    shapes = bids.shapes()
    hashes = (shapes % _PRIME).astype(np.uint64)
    for _ in range(2):
        hashes = hashes * _SCRAMBLE + bids.bidder.astype(np.uint64)
        hashes ^= hashes >> np.uint64(29)
    keys = np.add.reduceat(hashes, starts)
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)

    own = np.arange(len(starts))
    proposed = firsts[groups]
    proposed = np.where(counts[proposed] == counts, proposed, own)
    twins = ranges(starts[proposed], counts)
    agrees = (shapes[twins] == shapes) & (bids.bidder[twins] == bids.bidder)
    return np.where(np.logical_and.reduceat(agrees, starts), proposed, own)


def _labels(bids: BidList, n: int, watch: Watch) -> Integers:
    """For each bidder, the first bidder of her component."""
    label = np.arange(n)
    while True:
        watch.tick()
        of_bid = label[bids.bidder]
        lowest = np.repeat(np.minimum.reduceat(of_bid, bids.first[:-1]), bids.counts)
        if (of_bid == lowest).all():
            return label
        # Each group takes the lowest label on any of its items. Labels point to labels, so they
        # are followed to the end.
        np.minimum.at(label, of_bid, lowest)
        while (label[label] != label).any():
            label = label[label]


def _packed(numbers: Integers) -> "array[int]":
    return array("q", numbers.astype(np.int64).tobytes())
