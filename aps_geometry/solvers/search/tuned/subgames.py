"""The smaller game on which a subtree of a large game is searched.

Deep in the tree the ratios of the multipliers are nearly known. So most items have their winner,
and a bidder knows her strongest rival on most items. Against one rival, the order of her thresholds
is the same at every profile, so those items go into a *prefix list*, which is sorted and summed
once. Only the open items, and those with no clear strongest rival, remain items of the *subgame*.

Far from her own multiplier, a deviation need not be precise. There a list keeps few entries, and
an item with no clear rival joins one, at the worst threshold that the node allows. None of this can
change an answer: all that the subgame offers are true deviations, so what it refutes is refuted.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.model.arrays import Integers
from aps_geometry.solvers.search.kernel.tables import TINY, Flags, Floats, Ranks, Tables
from aps_geometry.solvers.search.tuned.bids import ranges
from aps_geometry.solvers.search.tuned.tabulation import row_starts

__all__ = ["NodeBounds", "Path", "Subgame", "shrink", "whole_game"]

Path = tuple[int, ...]
"""The decisions that lead to a node: the winning bids, by their places in the whole game."""

_LIFT = 3.0  # The precise range covers the deviations that matter at so many times epsilon.
_WIDEN = 1.0  # It is then widened by so many times the range of her own thresholds.
_COARSENESS = 4.0  # Outside it, the entries of a list lie so many epsilons apart in value.


class NodeBounds(NamedTuple):
    """What is known at one node. ``kernel.state.State`` describes the fields."""

    upper: Floats
    lower: Floats
    ratio: Floats
    cut: Ranks
    sure: Floats
    is_open: Flags
    is_candidate: Flags


class Subgame(NamedTuple):
    """A node of the whole game, with tables for the subtree below it."""

    tables: Tables
    root: NodeBounds
    path: Path
    bids: NDArray[np.uint32]  # For each bid, its place in the whole game. These rise.
    packed_candidates: NDArray[np.uint8]  # Which bids of the whole game are candidates, as bits.

    def whole_candidates(self, is_candidate: Flags) -> Flags:
        """The candidates in the whole game, from those here. Up to 7 bits of padding follow."""
        flags = np.unpackbits(self.packed_candidates).view(np.bool_)
        flags[self.bids] = is_candidate
        return flags

    def places(self, path: Path) -> Integers:
        """The places here of some bids of the whole game, which must be among ``bids``."""
        return np.searchsorted(self.bids, np.array(path, np.uint32))


def whole_game(tables: Tables) -> Subgame:
    """The root of the tree, at which nothing is known."""
    n = len(tables.total)
    ratio = np.full((n, n), np.inf)
    np.fill_diagonal(ratio, 1.0)
    every_bid = np.ones(len(tables.value), np.bool_)
    root = NodeBounds(
        upper=np.ones(n),
        lower=np.zeros(n),
        ratio=ratio,
        cut=np.full((n, n), np.iinfo(np.int32).max, np.int32),
        sure=np.zeros(n),
        is_open=np.ones(len(tables.first_bid) - 1, np.bool_),
        is_candidate=every_bid,
    )
    places = np.arange(len(every_bid), dtype=np.uint32)
    return Subgame(tables, root, (), places, np.packbits(every_bid))


class _Entries(NamedTuple):
    """Sets of items, each of which a bidder takes with ``ratio`` times one rival's multiplier."""

    rival: Integers
    ratio: Floats
    value: Floats

    def thresholds(self, alpha: Floats) -> Floats:
        return self.ratio * alpha[self.rival]

    def where(self, chosen: Flags | Integers) -> "_Entries":
        return _Entries(self.rival[chosen], self.ratio[chosen], self.value[chosen])

    def joined(self, other: "_Entries") -> "_Entries":
        return _Entries(*(np.concatenate(pair) for pair in zip(self, other, strict=True)))


class _Range(NamedTuple):
    """The thresholds at which a bidder's deviations are kept precise."""

    low: float
    high: float


def shrink(parent: Subgame, path: Path, node: NodeBounds, epsilon: float) -> Subgame:
    """The subgame of a node."""
    old = parent.tables
    n = len(old.total)
    contested = np.flatnonzero(node.is_candidate & node.is_open[old.item])
    rows = []
    lists = []
    for bidder, unsorted in enumerate(np.split(old.row_bids, old.row_start[1:-1])):
        listed = _listed(old, bidder)
        at_upper, at_worst = _strongest_rivals(old, node, unsorted)
        # After this one sort, the later ones and the kernel's have little to do.
        order = np.argsort(at_upper.thresholds(node.upper))
        row = unsorted[order]
        at_upper = at_upper.where(order)
        at_worst = at_worst.where(order)
        own, _ = _strongest_rivals(old, node, contested[old.bidder[contested] == bidder])
        own_thresholds = np.append(own.thresholds(node.upper), node.upper[bidder])
        precise = _precise_range(listed.joined(at_upper), node.upper, own_thresholds, epsilon)

        is_unclear = at_worst.ratio > at_upper.ratio
        is_near = at_worst.thresholds(node.upper) >= precise.low
        is_near &= at_upper.thresholds(node.upper) <= precise.high
        stays = (is_unclear & is_near) | np.isinf(at_worst.ratio)
        rows.append(row[stays])
        listed = listed.joined(at_worst.where(~stays))
        for rival in range(n):
            entries = listed.where(listed.rival == rival)
            lists.append(_prefix_list(entries, node.upper, precise, epsilon))

    # An item stays with all its bids, since they set the thresholds.
    in_rows = np.concatenate(rows)
    is_kept = node.is_open.copy()
    is_kept[old.item[in_rows]] = True
    items = np.flatnonzero(is_kept)
    counts = np.diff(old.first_bid)[items].astype(np.int64)
    kept = ranges(old.first_bid[items], counts)
    ratios, values = zip(*lists, strict=True)
    tables = old._replace(
        first_bid=np.concatenate([[0], np.cumsum(counts)]).astype(np.uint32),
        bidder=old.bidder[kept],
        item=np.repeat(np.arange(len(items), dtype=np.uint32), counts),
        value=old.value[kept],
        inverse=old.inverse[kept],
        row_start=row_starts(old.bidder[in_rows], n),
        row_bids=np.searchsorted(kept, in_rows).astype(np.uint32),
        list_start=np.cumsum([0, *map(len, ratios)], dtype=np.int64),
        list_ratio=np.concatenate(ratios),
        list_value=np.concatenate(values),
    )
    if old.rank.size:
        rank = old.rank[ranges(old.first_rank[items], counts**2)]
        tables = tables._replace(first_rank=np.cumsum(counts**2) - counts**2, rank=rank)
    root = node._replace(is_open=node.is_open[items], is_candidate=node.is_candidate[kept])
    packed = np.packbits(parent.whole_candidates(node.is_candidate))
    return Subgame(tables, root, path, parent.bids[kept], packed)


def _listed(tables: Tables, bidder: int) -> _Entries:
    """The entries of her prefix lists, each with its own value in place of the running sum."""
    n = len(tables.total)
    if not tables.list_start.size:
        return _Entries(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))
    starts = tables.list_start[bidder * n : (bidder + 1) * n + 1]
    values = [np.diff(tables.list_value[a:b], prepend=0.0) for a, b in pairwise(starts)]
    rivals = np.repeat(np.arange(n), np.diff(starts))
    return _Entries(rivals, tables.list_ratio[starts[0] : starts[-1]], np.concatenate(values))


def _strongest_rivals(
    tables: Tables, node: NodeBounds, bids: Integers
) -> tuple[_Entries, _Entries]:
    """For each bid, the rival who bids most at the upper bounds, with two ratios against her.

    The first beats that rival, and the second beats every rival anywhere in the node. A bid with
    no rival is listed against its own bidder, at the ratio 0.
    """
    first = tables.first_bid[tables.item[bids]]
    counts = tables.first_bid[tables.item[bids] + 1] - first
    starts = np.cumsum(counts, dtype=np.int64) - counts
    others = ranges(first, counts)
    own = np.repeat(bids, counts)
    rivals = tables.bidder[others].astype(np.int64)
    ratios = np.where(others == own, 0.0, tables.value[others] * tables.inverse[own])

    thresholds = ratios * node.upper[rivals]
    is_highest = thresholds == np.repeat(np.maximum.reduceat(thresholds, starts), counts)
    strongest = np.maximum.reduceat(np.where(is_highest, np.arange(len(others)), 0), starts)
    bounds = node.ratio[np.repeat(rivals[strongest], counts), rivals]
    with np.errstate(over="ignore"):
        worst = np.maximum.reduceat(ratios * np.where(others == own, 0.0, bounds), starts)
    at_upper = _Entries(rivals[strongest], ratios[strongest], tables.value[bids])
    return at_upper, at_upper._replace(ratio=np.maximum(worst, at_upper.ratio))


def _precise_range(entries: _Entries, alpha: Floats, own: Floats, epsilon: float) -> _Range:
    """The thresholds at which a bidder's deviations are likely to matter.

    Plot the value of each prefix against its cost. As all multipliers fall together, the lines of
    equal payoff turn. So the deviations that first gain epsilon are where the two tangents touch
    this curve, from a point epsilon above her own. The range covers those, generously, for any of
    her ``own`` places, which are the thresholds of the items that she contests.
    """
    thresholds = entries.thresholds(alpha)
    order = np.argsort(thresholds, kind="stable")
    rising = np.concatenate([[0.0], thresholds[order]])
    worth = np.concatenate([[0.0], np.cumsum(entries.value[order])])
    cost = rising * worth
    lift = _LIFT * epsilon
    low = own.min()
    high = own.max()
    spread = _WIDEN * (high - low)  # As the rivals' ratios change, so do the thresholds.

    here = np.searchsorted(rising, low, "right") - 1
    if here > 0:
        slopes = (worth[here] + lift - worth[:here]) / (cost[here] - cost[:here] + TINY)
        low = rising[slopes.argmin()]
    here = np.searchsorted(rising, high, "right") - 1
    if here + 1 < len(rising):
        slopes = (worth[here + 1 :] - worth[here] - lift) / (cost[here + 1 :] - cost[here] + TINY)
        high = rising[here + 1 + slopes.argmax()]
    return _Range(low - spread, high + spread)


def _prefix_list(
    entries: _Entries, alpha: Floats, precise: _Range, epsilon: float
) -> tuple[Floats, Floats]:
    """The ratios of the entries against one rival, in rising order, and the running sums."""
    order = np.argsort(entries.ratio, kind="stable")
    sums = np.cumsum(entries.value[order])
    thresholds = entries.thresholds(alpha)[order]
    # An entry may go unless the gap from it to the next one reaches into the precise range.
    following = np.append(thresholds, np.inf)[1:]
    is_precise = (precise.low <= following) & (thresholds <= precise.high)
    steps = np.floor(sums / (_COARSENESS * epsilon + TINY))
    is_kept = is_precise | (np.diff(steps, append=np.inf) > 0)
    return entries.ratio[order[is_kept]], sums[is_kept]
