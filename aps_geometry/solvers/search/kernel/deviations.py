"""Best responses in doubles, without sorting all the thresholds.

A *bundle* is a set of items that a bidder could take by a deviation. Any bundle bounds her
best-response payoff from below at any profile, so the best ones are pooled and never undone.
"""

from typing import NamedTuple

import numpy as np

from aps_geometry.solvers.search.kernel.tables import (
    DOWN,
    TINY,
    UP,
    Floats,
    Indices,
    Integers,
    Tables,
)
from arrangement.compiler.jit import compiled, inlined, internal

__all__ = ["BundlePool", "learn_bundles", "pooled_payoff", "sort_window"]

_MAX_BUCKETS = 2**14  # More would be slower, since they outgrow the processor's cache.
_SHORT = 12  # So few thresholds are sorted at once.


class BundlePool(NamedTuple):
    """Each bidder i has a few slots p for bundles, and each bundle has a term q for each rival."""

    best: Floats  # [i]: at the node in hand, her best-response payoff is at least this.
    bundle_value: Floats  # [i, p]
    term_count: Indices  # [i, p]
    term_rival: Indices  # [i, p, q]: to take the bundle she needs, against this rival k,
    term_ratio: Floats  # [i, p, q]: alpha_i >= ratio * alpha_k.
    oldest: Indices  # [i]: the slot that her next bundle takes.

    # What the last call of ``learn_bundles`` found.
    payoff: Floats  # [i]: the payoff of her best response,
    response: Floats  # [i]: and its multiplier.
    threshold: Floats  # [e]: the multiplier at which the bid matches the highest other one.
    within_reach: Indices  # Her row's bids with thresholds below 1, from where her row starts
    reach_end: Indices  # [i]: up to here.

    # Scratch space, also for others who sort bids by ``threshold``.
    window: Indices
    hardest: Floats  # [k]
    list_end: Integers  # [k]
    bucket_value: Floats
    bucket_low: Floats
    bucket_high: Floats


@inlined
def pooled_payoff(pool: BundlePool, bidder: int, alpha: Floats) -> float:
    """The most that one of her pooled bundles pays her at alpha."""
    best = 0.0
    for slot in range(pool.bundle_value.shape[1]):
        value = pool.bundle_value[bidder, slot]
        if value > best:
            multiplier = 0.0
            for term in range(pool.term_count[bidder, slot]):
                rival = pool.term_rival[bidder, slot, term]
                multiplier = max(multiplier, alpha[rival] * pool.term_ratio[bidder, slot, term])
            best = max(best, value * (1 - multiplier * UP))
    return best


@compiled
def learn_bundles(tables: Tables, pool: BundlePool, alpha: Floats) -> bool:
    """Pool each bidder's best deviation from alpha, if it beats ``pool.best``. True if any does."""
    is_subgame = tables.list_start.size > 0
    if is_subgame:
        _find_row_thresholds(tables, pool, alpha)
    else:
        _find_all_thresholds(tables, pool, alpha)
    has_learned = False
    for bidder in range(len(alpha)):
        # The best response takes a prefix of her items in the order of thresholds (Lemma 2.1).
        if is_subgame:
            _sweep_lists(tables, pool, alpha, bidder)
        else:
            _scan_row(tables, pool, bidder)
        # A pooled bundle is valued on the safe side, and must not seem new for that reason.
        rounding = 4 * (tables.sum_error * pool.best[bidder] + (UP - 1) * tables.total[bidder])
        if pool.payoff[bidder] > pool.best[bidder] + rounding:
            _pool_response(tables, pool, alpha, bidder)
            has_learned = True
    return has_learned


@inlined
def _find_all_thresholds(tables: Tables, pool: BundlePool, alpha: Floats) -> None:
    """The highest bid on an item has to match the second, and every other has to match it."""
    for bidder in range(len(alpha)):
        pool.reach_end[bidder] = tables.row_start[bidder]
    for item in range(len(tables.first_bid) - 1):
        first = tables.first_bid[item]
        end = tables.first_bid[item + 1]
        highest = 0.0
        second = 0.0
        for bid in range(first, end):
            amount = alpha[tables.bidder[bid]] * tables.value[bid]
            second = max(second, min(highest, amount))
            highest = max(highest, amount)
        for bid in range(first, end):
            owner = tables.bidder[bid]
            rival_bid = second if alpha[owner] * tables.value[bid] == highest else highest
            threshold = rival_bid * tables.inverse[bid]
            place = pool.reach_end[owner]
            pool.threshold[bid] = threshold
            # Writing first and counting afterwards leaves the processor no branch to mispredict.
            pool.within_reach[place] = bid
            pool.reach_end[owner] = place + (1 if threshold < 1 else 0)


@inlined
def _find_row_thresholds(tables: Tables, pool: BundlePool, alpha: Floats) -> None:
    """The same for the rows of a subgame, which hold few of its bids.

    Here all of a row counts as within reach. It stays in the order of the last sort, which is
    nearly right at the next node.
    """
    for place in range(len(tables.row_bids)):
        bid = tables.row_bids[place]
        item = tables.item[bid]
        rival_bid = 0.0
        for other in range(tables.first_bid[item], tables.first_bid[item + 1]):
            amount = alpha[tables.bidder[other]] * tables.value[other]
            rival_bid = max(rival_bid, 0.0 if other == bid else amount)
        pool.threshold[bid] = rival_bid * tables.inverse[bid]


@inlined
def _scan_row(tables: Tables, pool: BundlePool, bidder: int) -> None:
    """Set her ``payoff`` and ``response``, in a whole game.

    Many thresholds are first dealt into buckets of equal width. Whole buckets give payoffs that
    she can get, and only the buckets that might hold a better one are sorted.
    """
    threshold = pool.threshold
    window = pool.within_reach[tables.row_start[bidder] : pool.reach_end[bidder]]
    size = len(window)
    payoff = 0.0
    response = 0.0
    buckets = 0  # Then every threshold has the index 0, and all that follows is the plain scan.
    pool.bucket_value[0] = 0.0
    if size > _SHORT:
        buckets = min(size, _MAX_BUCKETS)
        _fill_buckets(tables, pool, window, buckets)
        taken = 0.0
        highest = 0.0
        for index in range(buckets + 1):
            value_before = taken
            taken += pool.bucket_value[index]
            highest = max(highest, pool.bucket_high[index])
            if (1 - highest) * taken > payoff:
                response = highest
                payoff = (1 - response) * taken
            # From here on these two hold the value before the bucket, and the most that it can pay.
            pool.bucket_value[index] = value_before
            pool.bucket_low[index] = (1 - pool.bucket_low[index]) * taken
        promising = 0
        for place in range(size):
            bid = window[place]
            pool.window[np.uint32(promising)] = bid
            promising += 1 if pool.bucket_low[np.uint32(threshold[bid] * buckets)] > payoff else 0
        window = pool.window
        size = promising

    sort_window(window, threshold, size)
    taken = 0.0
    current = -1
    for place in range(size):
        bid = window[place]
        bucket = int(threshold[bid] * buckets)
        if bucket != current:
            current = bucket
            taken = pool.bucket_value[bucket]
        taken += tables.value[bid]
        if (1 - threshold[bid]) * taken > payoff:
            response = threshold[bid]
            payoff = (1 - response) * taken
    pool.payoff[bidder] = payoff
    pool.response[bidder] = response


@inlined
def _fill_buckets(tables: Tables, pool: BundlePool, window: Indices, buckets: int) -> None:
    """Each bucket gets the value of its bids in the window, and the range of their thresholds."""
    for bucket in range(buckets + 1):
        pool.bucket_value[bucket] = 0.0
        pool.bucket_low[bucket] = 1.0
        pool.bucket_high[bucket] = 0.0
    for place in range(len(window)):
        bid = window[place]
        threshold = pool.threshold[bid]
        index = np.uint32(threshold * buckets)
        pool.bucket_value[index] += tables.value[bid]
        pool.bucket_low[index] = min(pool.bucket_low[index], threshold)
        pool.bucket_high[index] = max(pool.bucket_high[index], threshold)


@inlined
def _sweep_lists(tables: Tables, pool: BundlePool, alpha: Floats, bidder: int) -> None:
    """The same in a subgame, from her row and her lists, if it pays more than ``pool.best``.

    The sweep goes down from the multiplier 1. Where she wins the value V, no lower multiplier wins
    more. So one that pays more than P must be below 1 - P / V, and all in between is skipped.
    """
    n = len(alpha)
    window = pool.within_reach[tables.row_start[bidder] : pool.reach_end[bidder]]
    size = len(window)
    sort_window(window, pool.threshold, size)
    window_value = pool.bucket_value  # Of the first so many bids.
    window_value[0] = 0.0
    for place in range(size):
        window_value[place + 1] = window_value[place] + tables.value[window[place]]
    for rival in range(n):
        pool.list_end[rival] = tables.list_start[bidder * n + rival + 1]

    payoff = pool.best[bidder]
    response = 0.0
    limit = 1.0
    while limit >= 0:
        while size > 0 and pool.threshold[window[size - 1]] > limit:
            size -= 1
        value = window_value[size]
        multiplier = pool.threshold[window[size - 1]] if size > 0 else 0.0
        for rival in range(n):
            start = tables.list_start[bidder * n + rival]
            end = _prefix_end(tables.list_ratio, start, pool.list_end[rival], alpha[rival], limit)
            pool.list_end[rival] = end
            if end > start:
                value += tables.list_value[end - 1]
                multiplier = max(multiplier, tables.list_ratio[end - 1] * alpha[rival])
        if value == 0:
            break
        if (1 - multiplier) * value > payoff:
            response = multiplier
            payoff = (1 - multiplier) * value
        limit = min(multiplier * DOWN - TINY, 1 - payoff / value)
    pool.payoff[bidder] = payoff
    pool.response[bidder] = response


@inlined
def _prefix_end(ratios: Floats, start: int, end: int, rival_alpha: float, limit: float) -> int:
    """Shorten a prefix list to the entries whose thresholds are at most ``limit``."""
    stride = 256
    while stride:
        while end - stride >= start and ratios[np.uint32(end - stride)] * rival_alpha > limit:
            end -= stride
        stride //= 16
    return end


@inlined
def _pool_response(tables: Tables, pool: BundlePool, alpha: Floats, bidder: int) -> None:
    """Put what she wins by her best response in place of her oldest bundle."""
    n = len(alpha)
    response = pool.response[bidder]
    value = 0.0
    for rival in range(n):
        pool.hardest[rival] = 0.0
        if tables.list_start.size:
            start = tables.list_start[bidder * n + rival]
            full = tables.list_start[bidder * n + rival + 1]
            end = _prefix_end(tables.list_ratio, start, full, alpha[rival], response)
            if end > start:
                value += tables.list_value[end - 1]
                pool.hardest[rival] = tables.list_ratio[end - 1]

    size = 0
    for place in range(tables.row_start[bidder], pool.reach_end[bidder]):
        bid = pool.within_reach[place]
        pool.window[np.uint32(size)] = bid
        size += 1 if pool.threshold[bid] <= response else 0
    for place in range(size):
        bid = pool.window[place]
        value += tables.value[bid]
        inverse = tables.inverse[bid]
        item = tables.item[bid]
        for other in range(tables.first_bid[item], tables.first_bid[item + 1]):
            opponent = tables.bidder[other]
            pool.hardest[opponent] = max(pool.hardest[opponent], tables.value[other] * inverse)

    slot = pool.oldest[bidder]
    pool.oldest[bidder] = (slot + 1) % pool.bundle_value.shape[1]
    pool.bundle_value[bidder, slot] = value * (1 - tables.sum_error)
    count = 0
    for rival in range(n):
        if rival != bidder and pool.hardest[rival] > 0:
            pool.term_rival[bidder, slot, count] = rival
            pool.term_ratio[bidder, slot, count] = pool.hardest[rival] * UP
            count += 1
    pool.term_count[bidder, slot] = count


@internal
def sort_window(window: Indices, key: Floats, size: int) -> None:
    """Shell sort by ``key``: in place, quick on short lists, and quick to compile."""
    gap = 1
    while gap < size // 9:
        gap = 3 * gap + 1
    while gap:
        for place in range(gap, size):
            moved = window[place]
            hole = place
            while hole >= gap and key[window[hole - gap]] > key[moved]:
                window[hole] = window[hole - gap]
                hole -= gap
            window[hole] = moved
        gap //= 3
