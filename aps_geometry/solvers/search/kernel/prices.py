"""Fact 4 of docs/search.md: a bidder who loses a cheap item would outbid for it.

A bidder can win an open item only from its *entry level* on: the multiplier at which she bids its
least price. So the higher her multiplier, the more she may win, in steps.
"""

import numpy as np

from aps_geometry.solvers.search.kernel.deviations import BundlePool, sort_window
from aps_geometry.solvers.search.kernel.state import EFFORT, State, is_open
from aps_geometry.solvers.search.kernel.tables import DOWN, TINY, UP, Tables
from arrangement.compiler.jit import inlined, internal

__all__ = ["MAX_LEVELS", "REFUTED", "raise_lower_bounds"]

REFUTED = -1
"""A rule returns this in place of its count of changes, if the node holds no equilibrium."""

MAX_LEVELS = 64  # Further items count as always within her reach, which is safe.


@internal
def raise_lower_bounds(
    tables: Tables, state: State, pool: BundlePool, depth: int, epsilon: float, tolerance: float
) -> int:
    """Raise the lower bounds on multipliers and prices. Count those that rise by ``tolerance``."""
    lower = state.lower[depth]
    raised = 0
    for bidder in range(len(lower)):
        need = pool.best[bidder] * DOWN - epsilon  # Her utility must be at least this.
        levels = _list_levels(tables, state, pool, depth, bidder, need)
        if levels == 0:
            return REFUTED
        if pool.bucket_low[0] > lower[bidder] + tolerance:
            raised += 1
        lower[bidder] = pool.bucket_low[0]

        for place in range(tables.row_start[bidder], tables.row_start[bidder + 1]):
            bid = tables.row_bids[place]
            item = tables.item[bid]
            state.counters[EFFORT] += 2
            if is_open(state, depth, item):
                known = state.least_price[depth, item]
            elif state.is_candidate[bid]:
                continue  # She wins it.
            else:
                winning = state.winning_bid[item]
                known = lower[tables.bidder[winning]] * tables.value[winning]
            if tables.value[bid] - epsilon <= known:
                continue
            state.counters[EFFORT] += levels
            price = _loss_price(tables, state, pool, bid, levels, need, epsilon, known)
            if price > max(known, TINY):
                price = _note_price(tables, state, depth, bid, price)
                if price > known + tolerance * tables.value[bid]:
                    raised += 1
    return raised


@inlined
def _list_levels(
    tables: Tables, state: State, pool: BundlePool, depth: int, bidder: int, need: float
) -> int:
    """Her lower bound and her entry levels, if she could get what she needs there.

    They go to ``bucket_low`` in rising order, with the most that she wins there in
    ``bucket_value``, and their count is returned. Each bid's entry level goes to ``threshold``.
    """
    entry = pool.threshold
    level = state.lower[depth, bidder]
    within_reach = state.sure[depth, bidder]
    size = 0
    for place in range(tables.row_start[bidder], tables.row_start[bidder + 1]):
        bid = tables.row_bids[place]
        if not (state.is_candidate[bid] and is_open(state, depth, tables.item[bid])):
            continue
        entry[bid] = state.least_price[depth, tables.item[bid]] * tables.inverse[bid] * DOWN
        if entry[bid] > max(level, TINY) and size < MAX_LEVELS:
            pool.window[size] = bid
            size += 1
        else:
            entry[bid] = level
            within_reach += tables.value[bid]
    sort_window(pool.window, entry, size)
    state.counters[EFFORT] += 16 + 8 * size

    count = 0
    for place in range(size + 1):
        following = entry[pool.window[place]] if place < size else np.inf
        worth = within_reach * (1 + tables.sum_error)
        is_possible = level < following and level <= state.upper[depth, bidder]
        if is_possible and (1 - level) * worth * UP >= need:
            pool.bucket_low[count] = level
            pool.bucket_value[count] = worth
            count += 1
        if place < size:
            level = following
            within_reach += tables.value[pool.window[place]]
    return count


@inlined
def _loss_price(
    tables: Tables,
    state: State,
    pool: BundlePool,
    bid: int,
    levels: int,
    need: float,
    epsilon: float,
    known: float,
) -> float:
    """The least price at which this bid can lose: the least that fact 4 gives at any level.

    It is infinite if she cannot do without the item. Any price up to ``known`` ends the work.
    """
    value = tables.value[bid]
    price = np.inf
    for place in range(levels):
        level = pool.bucket_low[place]
        if price <= max(known, level * value):
            break
        rest = pool.bucket_value[place]
        if state.is_candidate[bid] and pool.threshold[bid] <= level:
            rest = (rest - value * DOWN) * UP
        if (1 - level) * rest * UP >= need:
            threshold = ((value * DOWN + level * rest) * DOWN - epsilon) / (value + rest)
            price = min(price, max(level, threshold) * value * DOWN)
    return price


@inlined
def _note_price(tables: Tables, state: State, depth: int, bid: int, price: float) -> float:
    """If this bid loses, its item costs at least ``price``. Returns what it costs in any case."""
    item = tables.item[bid]
    if not is_open(state, depth, item):
        winning = state.winning_bid[item]
        winner = tables.bidder[winning]
        paying = price * tables.inverse[winning] * DOWN
        state.lower[depth, winner] = max(state.lower[depth, winner], paying)
        return price

    certain = price
    if state.is_candidate[bid]:
        # One of any two candidates loses, so the second highest of their prices is certain.
        certain = 0.0 if bid == state.keenest[item] else min(price, state.loss_price[item])
        if price > state.loss_price[item]:
            state.keenest[item] = bid
            state.loss_price[item] = price
    state.least_price[depth, item] = max(state.least_price[depth, item], certain)
    return certain
