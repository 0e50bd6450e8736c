"""Depth-first search below one node, for a bounded amount of work."""

from typing import NamedTuple

import numpy as np

from aps_geometry.solvers.search.kernel.deviations import BundlePool, sort_window
from aps_geometry.solvers.search.kernel.propagation import propagate
from aps_geometry.solvers.search.kernel.state import EFFORT, NODES, State
from aps_geometry.solvers.search.kernel.tables import Floats, Integers, Tables
from arrangement.compiler.jit import compiled, inlined

__all__ = ["ARRIVED", "EXHAUSTED", "PAUSED", "SPARE_DEPTHS", "TOP", "UNBRANCHED", "Walk", "advance"]

# Why ``advance`` returned.
EXHAUSTED = 0  # No branch is left.
PAUSED = 1  # The effort is spent, or the stack is full.
ARRIVED = 2  # The walk stands on a node with few enough open items.

TOP = 1
"""The depth of the node that a walk starts from."""

SPARE_DEPTHS = 3
"""The walk leaves so many places on the stack to its caller."""

UNBRANCHED = -1

_SAMPLE = 64  # So many open items tell their median well enough.


class Walk(NamedTuple):
    """Where a depth-first search stands."""

    depth: Integers  # One number.
    branches: Integers  # [d]: the candidates of the item that the node branches on, best first.
    branch_count: Integers  # [d]: how many they are, or ``UNBRANCHED``.
    tried: Integers  # [d]: how many have been tried.
    contest: Floats  # [a, b]: scratch space for ``_median_item``.


@compiled
def advance(
    tables: Tables,
    state: State,
    pool: BundlePool,
    walk: Walk,
    epsilon: float,
    tolerance: float,
    effort: int,
    few: int,
) -> int:
    """Search on, to the next node with at most ``few`` open items. The next call skips it."""
    depth = walk.depth[0]
    while True:
        walk.depth[0] = depth
        if walk.branch_count[depth] == UNBRANCHED:
            walk.branch_count[depth] = 0
            walk.tried[depth] = 0
            if state.open_count[depth] <= few:
                return ARRIVED
            _branch(tables, state, pool, walk, depth)

        tried = walk.tried[depth]
        if tried == walk.branch_count[depth]:
            if depth == TOP:
                return EXHAUSTED
            depth -= 1
        elif state.counters[EFFORT] > effort or depth + SPARE_DEPTHS >= len(state.open_count):
            return PAUSED
        else:
            walk.tried[depth] += 1
            state.counters[NODES] += 1
            decision = walk.branches[depth, tried : tried + 1]
            if propagate(tables, state, pool, depth, decision, epsilon, tolerance):
                depth += 1
                walk.branch_count[depth] = UNBRANCHED
            else:
                state.failures[tables.item[decision[0]]] += 1


@inlined
def _branch(tables: Tables, state: State, pool: BundlePool, walk: Walk, depth: int) -> None:
    """Choose an item, and list its candidates by the most that they can bid."""
    n = state.upper.shape[1]
    if state.open_count[depth] > 2 * n and not tables.uses_prices:
        item = _median_item(tables, state, pool, walk.contest, depth)
    else:
        item = _decisive_item(tables, state, pool, depth)

    count = 0
    for bid in range(tables.first_bid[item], tables.first_bid[item + 1]):
        if state.is_candidate[bid]:
            pool.window[count] = bid
            pool.threshold[bid] = -state.upper[depth, tables.bidder[bid]] * tables.value[bid]
            count += 1
    sort_window(pool.window, pool.threshold, count)
    for place in range(count):
        walk.branches[depth, place] = pool.window[place]
    walk.branch_count[depth] = count


@inlined
def _decisive_item(tables: Tables, state: State, pool: BundlePool, depth: int) -> int:
    """The item that matters most to its candidates, favouring those who cannot spare much.

    Losing it takes a large share of what they can win, so the branches fail early. Items over which
    many nodes have failed count for more, which keeps the search on the part of a sparse game that
    stands in the way.
    """
    chosen = state.order[0]
    top_score = -np.inf
    for place in range(state.open_count[depth]):
        item = state.order[place]
        count = 0
        share = 0.0
        pressure = 0.0
        for bid in range(tables.first_bid[item], tables.first_bid[item + 1]):
            if state.is_candidate[bid]:
                bidder = tables.bidder[bid]
                count += 1
                share += tables.value[bid] / state.winnable[bidder]
                pressure += pool.best[bidder] / state.winnable[bidder] + 1e-3
        score = share * pressure / (count * count)
        if tables.uses_failures:
            score *= 1 + state.failures[item]
        if score > top_score:
            chosen = item
            top_score = score
    return int(chosen)


@inlined
def _median_item(
    tables: Tables, state: State, pool: BundlePool, contest: Floats, depth: int
) -> int:
    """For the two bidders who contest the most value, the item with the median ratio of values.

    Whoever wins it also beats the other on half of their items. A sample of the items is enough.
    """
    n = state.upper.shape[1]
    stride = 1 + state.open_count[depth] // _SAMPLE
    for a in range(n):
        for b in range(n):
            contest[a, b] = 0.0
    first_bidder = 0
    second_bidder = 0
    for place in range(0, state.open_count[depth], stride):
        item = state.order[place]
        for bid in range(tables.first_bid[item], tables.first_bid[item + 1]):
            for other in range(tables.first_bid[item], bid):
                if state.is_candidate[bid] and state.is_candidate[other]:
                    a = min(tables.bidder[bid], tables.bidder[other])
                    b = max(tables.bidder[bid], tables.bidder[other])
                    contest[a, b] += tables.value[bid] + tables.value[other]
                    if contest[a, b] > contest[first_bidder, second_bidder]:
                        first_bidder = a
                        second_bidder = b

    size = 0
    for place in range(0, state.open_count[depth], stride):
        item = state.order[place]
        first = _candidate_of(tables, state, item, first_bidder)
        second = _candidate_of(tables, state, item, second_bidder)
        if first >= 0 and second >= 0:
            pool.window[size] = first
            pool.threshold[first] = tables.value[first] * tables.inverse[second]
            size += 1
    sort_window(pool.window, pool.threshold, size)
    return int(tables.item[pool.window[size // 2]])


@inlined
def _candidate_of(tables: Tables, state: State, item: int, bidder: int) -> int:
    """Her bid on the item, or -1 if she is no candidate for it."""
    found = -1
    for bid in range(tables.first_bid[item], tables.first_bid[item + 1]):
        if tables.bidder[bid] == bidder and state.is_candidate[bid]:
            found = int(np.int64(bid))
    return found
