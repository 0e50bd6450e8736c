"""Rounding a component to the kernel's tables, and recording exactly what that loses about ties."""

from math import prod
from typing import NamedTuple

import numpy as np

from aps_geometry.model.arrays import Integers
from aps_geometry.model.exact import Exact, exact
from aps_geometry.solvers.search.component import Component
from aps_geometry.solvers.search.kernel.tables import DOWN, UP, Floats, Ranks, Tables
from aps_geometry.solvers.search.tuned.bids import BidList, list_bids, ranges
from arrangement.watch import UNWATCHED, Watch

__all__ = ["Rounded", "rounded", "row_starts", "with_values"]

_VISIBLE_GAP = 10**11  # Doubles can tell 1 from 1 + 1 / this, even after many products.
_MAX_RANKS = 5_000_000
_SHORT_ENTRY = 2**24  # Quotients of such integers are equal just when their doubles are.


class Rounded(NamedTuple):
    """A component exactly, and in doubles. The bids have the same places in both."""

    component: Component
    bids: BidList
    tables: Tables
    unit: Exact  # The value that is 1 in the tables.


def rounded(component: Component, watch: Watch = UNWATCHED) -> Rounded:
    """Tabulate a component."""
    n = component.n
    m = component.m
    bids = list_bids(component.table)
    watch.tick()
    if bids.entry.dtype == object:
        top = bids.entry.max()
        value = (bids.entry / top).astype(np.float64)  # Python rounds each quotient correctly.
    else:
        top = 2 ** int(bids.entry.max()).bit_length()  # A power of two adds no second rounding.
        value = bids.entry / float(top)

    denominator = _cycle_denominator(component, bids)
    watch.tick()
    first_rank = np.zeros(0, np.int64)
    rank = np.zeros(0, np.int32)
    if denominator > _VISIBLE_GAP and (bids.counts**2).sum() <= _MAX_RANKS:
        first_rank, rank = _ranks(bids, value, watch)
    watch.tick()
    tables = Tables(
        first_bid=bids.first.astype(np.uint32),
        bidder=bids.bidder.astype(np.uint32),
        item=bids.item.astype(np.uint32),
        value=value,
        inverse=value,  # This, ``by_value`` and ``total`` are set by ``with_values``.
        by_value=np.zeros(0, np.uint32),
        row_start=row_starts(bids.bidder, n),
        row_bids=np.argsort(bids.bidder.astype(np.uint16), kind="stable").astype(np.uint32),
        list_start=np.zeros(0, np.int64),
        list_ratio=np.zeros(0),
        list_value=np.zeros(0),
        total=np.zeros(n),
        first_rank=first_rank,
        rank=rank,
        margin=(1 + 1 / denominator) * DOWN,
        sum_error=(m + 64) * 2.0**-50,
        uses_prices=m <= n**2,
        uses_failures=m <= n**2 and (m <= 2 * n or component.table.is_sparse),
    )
    unit = exact(top) / component.table.denominator
    return Rounded(component, bids, with_values(tables, value), unit)


def with_values(tables: Tables, value: Floats) -> Tables:
    """The tables of a whole game with these values for its bids."""
    by_value = tables.by_value
    if tables.uses_prices:
        by_value = np.lexsort((-value, tables.item)).astype(np.uint32)
    total = np.bincount(tables.bidder, value, len(tables.total)).astype(np.float64)
    return tables._replace(value=value, inverse=1 / value, by_value=by_value, total=total)


def row_starts(bidders: Integers, n: int) -> Integers:
    """Where each bidder's row starts, if the rows hold the bids of these bidders."""
    lengths = np.bincount(bidders, minlength=n)
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.uint32)


def _cycle_denominator(component: Component, bids: BidList) -> int:
    """A bound on the denominator of the product round any cycle of ratio bounds.

    Such a product must exceed 1, and so exceeds it by at least one over this bound. With each item
    in lowest terms, the denominator has one entry from each bidder on the cycle.
    """
    too_large = 2**60
    if not component.table.is_integral:
        return too_large
    highest = np.zeros(component.n, bids.entry.dtype)
    np.maximum.at(highest, bids.bidder, bids.shapes())
    longest_cycle = sorted(highest.tolist(), reverse=True)[: component.m]
    return min(prod(longest_cycle), too_large)


def _ranks(bids: BidList, value: Floats, watch: Watch) -> tuple[Integers, Ranks]:
    """The ``first_rank`` and ``rank`` of the tables."""
    counts = bids.counts
    first_rank = np.cumsum(counts**2) - counts**2
    # Pair each bid with each earlier one on its item. The reverse pair has the opposite rank.
    offset = np.arange(len(value)) - bids.first[bids.item]
    later = np.repeat(np.arange(len(value)), offset)
    earlier = ranges(bids.first[bids.item], offset)
    places = _exact_order(bids, value, later, earlier, watch)

    item = bids.item[later]
    rank = np.zeros((counts**2).sum(), np.int32)
    rank[first_rank[item] + offset[later] * counts[item] + offset[earlier]] = places
    rank[first_rank[item] + offset[earlier] * counts[item] + offset[later]] = -places
    return first_rank, rank


def _exact_order(
    bids: BidList, value: Floats, above: Integers, below: Integers, watch: Watch
) -> Integers:
    """Integers that compare as the ratios of these bids do, wherever their bidders are the same."""
    ratio = value[above] / value[below]
    if bids.entry.dtype != object and bids.entry.max() < _SHORT_ENTRY:
        return np.unique(ratio, return_inverse=True)[1]

    # Doubles sort the ratios into groups, and only a group of close ones is sorted exactly.
    pair = bids.bidder[above] * len(value) + bids.bidder[below]
    order = np.lexsort((ratio, pair))
    is_apart = (ratio[order[1:]] > ratio[order[:-1]] * UP) | (pair[order[1:]] != pair[order[:-1]])
    edges = np.flatnonzero(np.concatenate([[True], is_apart, [True]]))
    places = np.empty(len(order), np.int64)
    places[order] = np.arange(len(order))
    for group in np.flatnonzero(np.diff(edges) > 1):
        watch.tick()
        members = order[edges[group] : edges[group + 1]]
        tops = bids.entry[above[members]].tolist()
        bottoms = bids.entry[below[members]].tolist()
        ratios = [exact(top) / exact(bottom) for top, bottom in zip(tops, bottoms, strict=True)]
        place_of = {number: place for place, number in enumerate(sorted(set(ratios)))}
        places[members] = [edges[group] + place_of[number] for number in ratios]
    return places
