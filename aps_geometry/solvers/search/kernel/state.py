"""The stack of nodes, and the changes to a node that a decision implies.

An item is *open* at a node until it is known who wins it. The bids that may still win it are its
*candidates*. The comments give each array's index: d is a depth, i, a and b are bidders, j is an
item and e is a bid.
"""

from typing import NamedTuple

import numpy as np

from aps_geometry.solvers.search.kernel.tables import (
    DOWN,
    TINY,
    UP,
    Flags,
    Floats,
    Indices,
    Integers,
    Ranks,
    Tables,
)
from arrangement.compiler.jit import inlined, internal

__all__ = [
    "DEEPEST",
    "EFFORT",
    "NODES",
    "State",
    "award",
    "descend",
    "is_open",
    "rank_of",
    "strike",
]

# The places in ``State.counters``.
EFFORT = 0  # The work so far, in rough operations. It is a clock that is the same on any machine.
NODES = 1
DEEPEST = 2  # The depth of the node that was made last.


class State(NamedTuple):
    """The nodes from a root, at depth 0, down to the node in hand."""

    # What is known of every equilibrium in the node at each depth.
    upper: Floats  # [d, i]: alpha_i is at most this,
    lower: Floats  # [d, i]: and at least this.
    ratio: Floats  # [d, a, b]: alpha_b <= ratio * alpha_a. The bounds are closed under products.
    cut: Ranks  # [d, a, b]: a beats b wherever her value over b's has at least this rank.
    least_price: Floats  # [d, j]: an open item's price is at least this, if ``uses_prices``.
    sure: Floats  # [d, i]: the value of the items that she is sure to win.
    open_count: Integers  # [d]: the open items are the first so many of ``order``.
    trail_length: Integers  # [d]

    # These describe the deepest node, and are restored on the way up.
    order: Indices  # The items.
    place: Indices  # [j]: where the item stands in ``order``.
    is_candidate: Flags  # [e]
    winning_bid: Indices  # [j]: the one candidate of an item that is not open.
    trail: Indices  # The candidates that were struck out, in that order.

    # These are worked out afresh at each node.
    winnable: Floats  # [i]: the value of all that she may still win.
    keenest: Indices  # [j]: unless this bid wins the item,
    loss_price: Floats  # [j]: its price is at least this.

    # A *nogood* is a set of bids that cannot all win.
    nogood_start: Indices  # Each nogood is nogood_bids[start : next start].
    nogood_bids: Indices

    failures: Floats  # [j]: how often a node was refuted over this item. It guides the branching.
    scratch: Floats  # [i]
    counters: Integers


@internal
def descend(tables: Tables, state: State, parent: int, decisions: Integers) -> bool:
    """Replace all below ``parent`` by the child in which these bids win. False if they cannot."""
    n = state.upper.shape[1]
    depth = parent + 1
    for place in range(state.trail_length[parent], state.trail_length[state.counters[DEEPEST]]):
        state.is_candidate[state.trail[place]] = True
    state.counters[DEEPEST] = depth
    state.trail_length[depth] = state.trail_length[parent]
    state.open_count[depth] = state.open_count[parent]
    for a in range(n):
        state.upper[depth, a] = state.upper[parent, a]
        state.lower[depth, a] = state.lower[parent, a]
        state.sure[depth, a] = state.sure[parent, a]
        for b in range(n):
            state.ratio[depth, a, b] = state.ratio[parent, a, b]
        if tables.rank.size:
            for b in range(n):
                state.cut[depth, a, b] = state.cut[parent, a, b]
    if tables.uses_prices:
        for place in range(state.open_count[parent]):
            item = state.order[place]
            state.least_price[depth, item] = state.least_price[parent, item]
            state.loss_price[item] = 0.0

    for step in range(len(decisions)):
        bid = decisions[step]
        if not state.is_candidate[bid]:
            return False
        if is_open(state, depth, tables.item[bid]) and not award(tables, state, depth, bid):
            return False
    return True


@inlined
def is_open(state: State, depth: int, item: int) -> bool:
    """Whether the item's winner is yet to be decided."""
    return bool(state.place[item] < state.open_count[depth])


@inlined
def strike(state: State, depth: int, bid: int) -> None:
    """This bid does not win."""
    state.is_candidate[bid] = False
    state.trail[state.trail_length[depth]] = bid
    state.trail_length[depth] += 1


@internal
def award(tables: Tables, state: State, depth: int, bid: int) -> bool:
    """This bid wins its open item, which bounds each rival. False if no profile is left."""
    item = tables.item[bid]
    winner = tables.bidder[bid]
    own = tables.value[bid]
    first = tables.first_bid[item]
    end = tables.first_bid[item + 1]
    ratio = state.ratio[depth]

    is_tighter = False
    for other in range(first, end):
        if other == bid:
            continue
        rival = tables.bidder[other]
        if ratio[rival, winner] * own < tables.value[other] * tables.margin:
            return False  # Fact 1: the new bound would close a cycle that cannot hold.
        if state.is_candidate[other]:
            strike(state, depth, other)
        if tables.rank.size:
            rank = rank_of(tables, item, bid, other)
            state.cut[depth, winner, rival] = min(state.cut[depth, winner, rival], rank)
        if own * tables.inverse[other] * UP < ratio[winner, rival]:
            is_tighter = True
    if is_tighter:
        _close_ratios(tables, state, depth, bid)

    state.winning_bid[item] = bid
    state.sure[depth, winner] += own
    if tables.uses_prices and state.least_price[depth, item] > TINY:  # She pays the price.
        paying = state.least_price[depth, item] / own * DOWN
        state.lower[depth, winner] = max(state.lower[depth, winner], paying)

    # The item changes places with the last open one, and so leaves the open part of the order.
    state.open_count[depth] -= 1
    last = state.order[state.open_count[depth]]
    state.order[state.place[item]] = last
    state.place[last] = state.place[item]
    state.order[state.open_count[depth]] = item
    state.place[item] = state.open_count[depth]
    return True


@inlined
def rank_of(tables: Tables, item: int, bid: int, other: int) -> int:
    """The exact rank of one bid's value over another's, on the same item."""
    first = np.int64(tables.first_bid[item])
    count = np.int64(tables.first_bid[item + 1]) - first
    offset = (np.int64(bid) - first) * count + np.int64(other) - first
    return int(tables.rank[tables.first_rank[item] + offset])


@inlined
def _close_ratios(tables: Tables, state: State, depth: int, bid: int) -> None:
    """Add the bounds of a winning bid, and their products with the known bounds.

    Every new bound starts at the winner, so a tightest chain of bounds holds at most one of them.
    """
    n = state.upper.shape[1]
    item = tables.item[bid]
    winner = tables.bidder[bid]
    ratio = state.ratio[depth]

    from_winner = state.scratch
    for b in range(n):
        from_winner[b] = ratio[winner, b]
    for other in range(tables.first_bid[item], tables.first_bid[item + 1]):
        rival = tables.bidder[other]
        step = tables.value[bid] * tables.inverse[other] * UP
        for b in range(n):
            from_winner[b] = min(from_winner[b], max(step * ratio[rival, b], TINY))

    for a in range(n):
        to_winner = ratio[a, winner] * UP
        if to_winner < np.inf:
            state.counters[EFFORT] += n
            for b in range(n):
                ratio[a, b] = min(ratio[a, b], max(to_winner * from_winner[b], TINY))
    for b in range(n):  # Her own row needs no product, and so no rounding.
        ratio[winner, b] = from_winner[b]
