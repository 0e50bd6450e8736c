"""Which deviations a bidder can surely afford, at every equilibrium of one face.

The LP may use the rows of those, and of no others. A deviation costs less the less her rival bids,
so we need proved upper bounds on the multipliers, the ``tops``. A winner's budget gives a first
one. Then each wall, and each deviation that is affordable at the tops, may lower a top further, and
make more deviations affordable.

Invariant: no equilibrium of the face has a multiplier above its top. Every step keeps a margin that
is larger than its rounding error.
"""

import math

from aps_geometry.cells.kernel.auctions import is_dearer
from aps_geometry.cells.kernel.tables import FaceTables, Workspace
from aps_geometry.cells.kernel.walk import wall_above
from arrangement.compiler.jit import internal

__all__ = ["lower_tops"]

_ROUNDS = 12
_WORTH_A_ROUND = 0.99  # Another round follows if some top has fallen below this share of itself.
_LOWEST_TOP = 2.0**-200  # A top is never rounded to 0, and its products do not underflow.


@internal
def lower_tops(tables: FaceTables, work: Workspace, epsilon: float) -> bool:
    """Set ``work.tops`` and ``work.affordable``. False is a proof that there is no equilibrium."""
    n, m = tables.values.shape
    tops = work.tops
    margin = (m + 10) * 2.0**-51
    for i in range(n):
        if tops[i] == 0:
            continue  # She is outside the support.
        tops[i] = 1.0
        if tables.budgets[i] < work.won[i]:
            most = tables.budgets[i] / work.won[i] * (1 + margin)
            tops[i] = min(1.0, max(most, _LOWEST_TOP))
    for _ in range(_ROUNDS):
        has_fallen = False
        for i in range(n):
            work.affordable[i] = _count_affordable(tables, work, i, margin)
            # She needs this much utility, and so can pay no more than the rest of what she wins.
            won = work.won[i]
            needed = _sure_payoff(tables, work, i, margin) - epsilon * (1 + margin)
            most_spending = won * (1 + margin) - needed
            if most_spending < 0:
                return False
            if tops[i] == 0:
                continue
            top = _top_by_walls(tables, work, i)
            if won > 0:
                top = min(top, most_spending / won)
            top = max(top * (1 + margin), _LOWEST_TOP)
            if top < _WORTH_A_ROUND * tops[i]:
                has_fallen = True
            tops[i] = min(tops[i], top)
        if not has_fallen:
            break
    return True


@internal
def _count_affordable(tables: FaceTables, work: Workspace, i: int, margin: float) -> int:
    """How many prefixes of her order cost less than her budget, even at the tops."""
    total: int = tables.item_counts[i]
    if tables.budgets[i] == math.inf:
        return total
    count = 0
    while count < total:
        rival = work.rivals[i, work.orders[i, count]]
        if work.costs[i, count] * work.tops[rival] * (1 + margin) >= tables.budgets[i]:
            break
        count += 1
    # A prefix that ends among equal thresholds may come only with the rest of them.
    while 0 < count < total:
        if is_dearer(tables, work, i, work.orders[i, count], work.orders[i, count - 1]):
            break
        count -= 1
    return count


@internal
def _sure_payoff(tables: FaceTables, work: Workspace, i: int, margin: float) -> float:
    """A lower bound on her best-response payoff. What only she values, she gets for nothing."""
    payoff: float = tables.alone[i] * (1 - margin)
    for k in range(work.affordable[i]):
        rival = work.rivals[i, work.orders[i, k]]
        price = work.costs[i, k] * work.tops[rival]
        payoff = max(payoff, work.bundles[i, k] * (1 - margin) - price * (1 + margin))
    return payoff


@internal
def _top_by_walls(tables: FaceTables, work: Workspace, i: int) -> float:
    """The highest multiplier that the face allows her, if the others are at their tops."""
    top = 1.0
    for other in range(len(work.tops)):
        p, q = wall_above(tables, work, i, other)
        if p > 0:
            top = min(top, q * work.tops[other] / p)
    return top
