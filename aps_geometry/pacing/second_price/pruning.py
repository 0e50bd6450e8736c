"""How the budgets narrow a box of multipliers.

Over a box each item has possible leaders, a least price and a greatest price. If some bidders
overspend even at the least prices, or paced ones underspend even at the greatest, then the box
holds no equilibrium.

A box often bounds the ratios of the multipliers far better than their sizes. So prices are bounded
as multiples of one multiplier, the *unit*. Too large a unit makes somebody overspend, and too small
a one makes somebody underspend, which bounds the unit from both sides.
"""

from collections.abc import Sequence

from aps_geometry.model.exact import ZERO, Exact
from aps_geometry.pacing.payments import Imbalance, Payments, Pools, pooled
from aps_geometry.pacing.second_price.ratio_box import RatioBox, rounded_up
from aps_geometry.pacing.second_price.subproblems import Subproblem
from aps_geometry.pacing.valuations import Valuations
from arrangement.watch import Watch

__all__ = ["narrowed"]


def narrowed(valuations: Valuations, node: Subproblem, watch: Watch) -> RatioBox | None:
    """The box without multipliers that the budgets rule out, or None if they rule out all."""
    units: list[int] = []
    for unit in range(valuations.n, -1, -1):  # The constant 1 comes first.
        watch.tick()
        if any(node.box.is_fixed(unit, earlier) for earlier in units):
            continue  # A multiple of an earlier unit gives nothing new.
        units.append(unit)
        box = _with_unit_bounded(valuations, node, unit, watch)
        if box is None:
            return None
        node = node._replace(box=box)
    return node.box


def _with_unit_bounded(
    valuations: Valuations, node: Subproblem, unit: int, watch: Watch
) -> RatioBox | None:
    one = valuations.n
    cheapest = _pools(node, [1 / ratio for ratio in node.box.most[unit]])
    highest = _greatest_unit(valuations, cheapest, node.box.most[unit][one], watch)
    if node.box.is_below(one, unit, 1 / highest):
        return None
    box = node.box.capped(unit, one, rounded_up(highest), watch)
    if box is None:
        return None

    dearest = _pools(node, [row[unit] for row in box.most])
    lowest = _least_unit(valuations, dearest, box.paced(), 1 / box.most[one][unit], watch)
    if lowest is None or box.is_below(unit, one, lowest):
        return None
    return box.capped(one, unit, rounded_up(1 / lowest), watch)


def _pools(node: Subproblem, alpha: Sequence[Exact]) -> Pools:
    """The second prices at these multipliers, pooled by the possible leaders."""
    priced = [
        (alpha[podium.price_setter] * value, podium.leaders) for podium, value in node.sales.items()
    ]
    for values, leaders in node.items:
        bids = sorted([alpha[i] * value for i, value in values.items()])
        priced.append((bids[-2], leaders))
    return pooled(priced)


def _greatest_unit(valuations: Valuations, pools: Pools, unit: Exact, watch: Watch) -> Exact:
    """Lower the unit until nobody overspends."""
    while True:
        imbalance = _payments(valuations, pools, unit, watch).pay_for_pools()
        if imbalance is None:
            return unit
        unit = valuations.budget_of(imbalance.bidders) / _cost(pools, imbalance)


def _least_unit(
    valuations: Valuations, pools: Pools, paced: list[int], unit: Exact, watch: Watch
) -> Exact | None:
    """Raise the unit until nobody underspends. None means that no unit is enough."""
    while True:
        imbalance = _payments(valuations, pools, unit, watch).spend_budgets(paced)
        if imbalance is None:
            return unit
        cost = _cost(pools, imbalance)
        if not cost:
            return None
        unit = valuations.budget_of(imbalance.bidders) / cost


def _payments(valuations: Valuations, pools: Pools, unit: Exact, watch: Watch) -> Payments:
    return Payments(pools, [budget / unit for budget in valuations.budgets], watch)


def _cost(pools: Pools, imbalance: Imbalance) -> Exact:
    return sum((price for leaders, price in pools.items() if imbalance.must_cover(leaders)), ZERO)
