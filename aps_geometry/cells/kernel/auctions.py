"""A face's winners and threshold orders, from its ranks alone, and so exact on ties too."""

from aps_geometry.cells.kernel.tables import NOBODY, FaceTables, Workspace
from arrangement.compiler.jit import inlined, internal

__all__ = ["is_dearer", "order_thresholds", "run_auctions"]

_ITEMS_PER_GAP = 200  # Fewer items are sorted by plain insertion.


@internal
def run_auctions(tables: FaceTables, work: Workspace) -> None:
    """Set the top two bidders of each contested item, and the value that each bidder wins."""
    n, m = tables.values.shape
    ranks, bid_ranks = work.ranks, tables.bid_ranks
    for i in range(n):
        work.won[i] = tables.alone[i]
    for j in range(m):
        first = NOBODY
        second = NOBODY
        for b in range(n):
            if tables.values[b, j] > 0:
                # She outbids an earlier bidder just when their rank is below that of the tie.
                if first < 0 or ranks[first, b] < bid_ranks[first, b, j]:
                    second = first
                    first = b
                elif second < 0 or ranks[second, b] < bid_ranks[second, b, j]:
                    second = b
        work.winners[j] = first
        work.runners_up[j] = second
        if first >= 0:
            work.won[first] += tables.values[first, j]


@internal
def order_thresholds(tables: FaceTables, work: Workspace, i: int) -> None:
    """Sort a bidder's contested items by threshold, and total their prefixes."""
    count, orders = tables.item_counts[i], work.orders
    for k in range(count):
        j = orders[i, k]
        work.rivals[i, j] = work.runners_up[j] if work.winners[j] == i else work.winners[j]

    # Shell's sort starts from the last face's order, which is nearly right.
    gap = 1
    while _ITEMS_PER_GAP * gap < count:
        gap = 3 * gap + 1
    while gap > 0:
        for k in range(gap, count):
            j = orders[i, k]
            place = k
            while place >= gap and is_dearer(tables, work, i, orders[i, place - gap], j):
                orders[i, place] = orders[i, place - gap]
                place -= gap
            orders[i, place] = j
        gap //= 3

    bundle = tables.alone[i]
    for k in range(count):
        j = orders[i, k]
        bundle += tables.values[i, j]
        work.bundles[i, k] = bundle
        work.costs[i, k] = bundle * tables.slopes[i, work.rivals[i, j], j]


@inlined
def is_dearer(tables: FaceTables, work: Workspace, i: int, j: int, k: int) -> bool:
    """Whether bidder i's threshold on item j is above that on item k."""
    a, b = work.rivals[i, j], work.rivals[i, k]
    group_a, group_b = tables.groups[i, a, j], tables.groups[i, b, k]
    side = 1
    if a > b:  # The tables know only the pairs a < b, so ask the question the other way round.
        a, b = b, a
        group_a, group_b = group_b, group_a
        side = -1
    excess: int = group_a - group_b  # Against one rival, the slopes decide.
    if a < b:
        place = tables.crossing_starts[i, a, b] + group_a * tables.group_counts[i, b] + group_b
        excess = side * (work.ranks[a, b] - tables.crossings[place])
    return excess > 0
