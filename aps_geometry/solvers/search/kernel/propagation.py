"""Propagation: the bounds on the multipliers and the candidates of the items tighten each other."""

import numpy as np

from aps_geometry.solvers.search.kernel.deviations import BundlePool, learn_bundles, pooled_payoff
from aps_geometry.solvers.search.kernel.prices import REFUTED, raise_lower_bounds
from aps_geometry.solvers.search.kernel.state import (
    EFFORT,
    State,
    award,
    descend,
    is_open,
    rank_of,
    strike,
)
from aps_geometry.solvers.search.kernel.tables import DOWN, TINY, UP, Floats, Integers, Tables
from arrangement.compiler.jit import compiled, inlined, internal

__all__ = ["propagate"]

_LEAST_EFFORT = 1_000_000
_SMALL_FALL = 0.02
_CLOSE = 1 + 1e-9  # Only ratios within this factor are worth comparing by their ranks.


@compiled
def propagate(
    tables: Tables,
    state: State,
    pool: BundlePool,
    parent: int,
    decisions: Integers,
    epsilon: float,
    tolerance: float,
) -> bool:
    """Make the child of ``parent`` in which these bids win. False if it holds no equilibrium.

    The rules are applied until the bounds move by little more than the relative ``tolerance``, or
    until a fixed effort is spent. Giving up keeps the node, so neither can change an answer.
    """
    n = state.upper.shape[1]
    bids = len(tables.value)
    depth = parent + 1
    if not descend(tables, state, parent, decisions):
        return False
    limit = state.counters[EFFORT] + _LEAST_EFFORT + 20 * n * n + 420 * bids

    has_learned = False
    raised = 0
    height = 0.0  # The sum of the upper bounds before they last fell.
    while True:
        struck = _filter_candidates(tables, state, depth, epsilon)
        if struck == REFUTED:
            return False

        # New best responses cost the most, so they wait until the other rules have settled down.
        if tables.uses_prices and raised + struck > 0:
            has_learned = False
        elif height > 0 and 10 * struck <= state.open_count[depth]:
            # At an inner node, branching does more than a second look at nearly the same profile.
            small_fall = _SMALL_FALL if state.open_count[depth] else 100 * tolerance
            if has_learned and _sum(state.upper[depth]) > height * (1 - small_fall):
                return True
            state.counters[EFFORT] += 8 * len(tables.row_bids) + len(tables.list_ratio) // 4
            has_learned = learn_bundles(tables, pool, state.upper[depth])
            if not has_learned:
                return True
        if state.counters[EFFORT] >= limit:
            return True

        height = _sum(state.upper[depth])
        if not _lower_upper_bounds(state, pool, depth, epsilon, tolerance, limit):
            return False
        raised = 0
        if tables.uses_prices:
            raised = raise_lower_bounds(tables, state, pool, depth, epsilon, tolerance)
            if raised == REFUTED:
                return False


@inlined
def _sum(numbers: Floats) -> float:
    total = 0.0
    for place in range(len(numbers)):
        total += numbers[place]
    return total


@internal
def _lower_upper_bounds(
    state: State, pool: BundlePool, depth: int, epsilon: float, tolerance: float, limit: int
) -> bool:
    """Fact 3, over the pooled bundles: alpha_i <= 1 - (best_i - epsilon) / winnable_i."""
    n, slots = pool.bundle_value.shape
    upper = state.upper[depth]
    ratio = state.ratio[depth]
    has_moved = True
    while has_moved and state.counters[EFFORT] < limit:
        has_moved = False
        for bidder in range(n):
            pool.best[bidder] = pooled_payoff(pool, bidder, upper)
            state.counters[EFFORT] += slots * (1 + pool.term_count[bidder, 0])
            need = pool.best[bidder] * DOWN - epsilon
            if need <= 0:
                continue
            bound = max((1 - need / state.winnable[bidder] * DOWN) * UP, TINY)
            if need > state.winnable[bidder] or bound < state.lower[depth, bidder]:
                return False
            if bound < upper[bidder]:
                if bound < upper[bidder] * (1 - tolerance):
                    has_moved = True
                for other in range(n):  # Those whom she must outbid fall with her.
                    upper[other] = min(upper[other], max(ratio[bidder, other] * bound * UP, TINY))
    return True


@internal
def _filter_candidates(tables: Tables, state: State, depth: int, epsilon: float) -> int:
    """Strike out the bids that cannot win, and award the items left with one. Count the changes."""
    n = state.upper.shape[1]
    upper = state.upper[depth]
    struck_before = state.trail_length[depth]
    open_before = state.open_count[depth]
    if not (_apply_ratios(tables, state, depth) and _apply_nogoods(tables, state, depth)):
        return REFUTED
    for bidder in range(n):
        state.winnable[bidder] = 0.0

    # Backwards, since an item that is awarded changes places with the last open one.
    for place in range(open_before - 1, -1, -1):
        item = state.order[place]
        first = tables.first_bid[item]
        end = tables.first_bid[item + 1]
        state.counters[EFFORT] += 4 * np.int64(end - first)
        if tables.uses_prices:
            state.least_price[depth, item] = _least_price(tables, state, depth, item, epsilon)

        count = 0
        survivor = 0
        highest_price = 0.0
        for bid in range(first, end):
            if not state.is_candidate[bid]:
                continue
            if _is_beaten(tables, state, depth, item, bid):
                strike(state, depth, bid)
            else:
                count += 1
                survivor = int(np.int64(bid))
                highest_price = max(highest_price, upper[tables.bidder[bid]] * tables.value[bid])
        if count == 0:
            state.failures[item] += 1
            return REFUTED

        for bid in range(first, end):
            bidder = tables.bidder[bid]
            if upper[bidder] * tables.value[bid] > highest_price:  # Nobody bids above the price.
                bound = max(highest_price * tables.inverse[bid] * UP, TINY)
                upper[bidder] = min(upper[bidder], bound)
            if count > 1 and state.is_candidate[bid]:
                state.winnable[bidder] += tables.value[bid]
        if count == 1 and not award(tables, state, depth, survivor):
            return REFUTED

    for bidder in range(n):
        winnable = state.winnable[bidder] + state.sure[depth, bidder]
        state.winnable[bidder] = winnable * (1 + tables.sum_error)
    awarded = open_before - state.open_count[depth]
    return int(state.trail_length[depth] - struck_before + awarded)


@inlined
def _apply_ratios(tables: Tables, state: State, depth: int) -> bool:
    """From alpha_b <= ratio * alpha_a, bound b from above and a from below."""
    n = state.upper.shape[1]
    upper = state.upper[depth]
    lower = state.lower[depth]
    ratio = state.ratio[depth]
    for a in range(n):
        if state.sure[depth, a] == 0:
            continue  # Only a winner bounds others.
        state.counters[EFFORT] += n
        highest = upper[a] * UP
        for b in range(n):
            upper[b] = min(upper[b], max(ratio[a, b] * highest, TINY))
        if not tables.uses_prices:
            continue  # Then no lower bound is ever above 0.
        lowest = max(lower[a], TINY)
        for b in range(n):
            if lower[b] * DOWN > lowest * ratio[a, b]:
                lowest = lower[b] / ratio[a, b] * DOWN
                lower[a] = lowest
    is_consistent = True
    for a in range(n):
        if upper[a] < lower[a]:
            is_consistent = False
    return is_consistent


@inlined
def _apply_nogoods(tables: Tables, state: State, depth: int) -> bool:
    """If all bids of a nogood but one have won, that one loses. False if all have won."""
    for nogood in range(len(state.nogood_start) - 1):
        undecided = 0
        last = 0
        for place in range(state.nogood_start[nogood], state.nogood_start[nogood + 1]):
            bid = state.nogood_bids[place]
            if not state.is_candidate[bid]:
                undecided = 2  # This nogood can never apply here.
                break
            if is_open(state, depth, tables.item[bid]):
                undecided += 1
                last = bid
        if undecided == 0:
            return False
        if undecided == 1:
            strike(state, depth, last)
    return True


@inlined
def _least_price(tables: Tables, state: State, depth: int, item: int, epsilon: float) -> float:
    """The price is at least each bid, and nearly the value of a bidder who wins nothing.

    With L open items, one of any L + 1 bidders who have no sure item wins nothing.
    """
    price: float = state.least_price[depth, item]
    first = tables.first_bid[item]
    end = tables.first_bid[item + 1]
    for bid in range(first, end):
        price = max(price, state.lower[depth, tables.bidder[bid]] * tables.value[bid] * DOWN)
    if end > first + state.open_count[depth]:
        empty_handed = 0
        for place in range(first, end):
            ranked = tables.by_value[place]
            if state.sure[depth, tables.bidder[ranked]] == 0:
                empty_handed += 1
            if empty_handed > state.open_count[depth]:
                price = max(price, (tables.value[ranked] * DOWN - epsilon) * DOWN)
                break
    return price


@inlined
def _is_beaten(tables: Tables, state: State, depth: int, item: int, bid: int) -> bool:
    """Whether this bid cannot reach the item's price, or is sure to lose to some other bid."""
    bidder = tables.bidder[bid]
    own = tables.value[bid]
    if tables.uses_prices:
        price = state.least_price[depth, item]
        if bid != state.keenest[item]:
            price = max(price, state.loss_price[item])
        if state.upper[depth, bidder] * own * UP < price:
            return True
    for other in range(tables.first_bid[item], tables.first_bid[item + 1]):
        if other == bid:
            continue
        rival = tables.bidder[other]
        most = state.ratio[depth, rival, bidder] * own  # Her bid is at most this times alpha_rival.
        if most < tables.value[other] * tables.margin:
            return True
        is_close = most < tables.value[other] * _CLOSE and tables.rank.size > 0
        if is_close and rank_of(tables, item, other, bid) >= state.cut[depth, rival, bidder]:
            return True
    return False
