"""Method "search": the second-price equilibria by branching on ties, and pruning by budgets.

A node is a box of multipliers. It is split on a comparison that it leaves open: whether a bidder
is paced, or how two bids on an item compare. Once none is open, the whole box has one ranking, and
``pieces.py`` gives its equilibria. So the leaves are the faces of ``faces.py``, or unions of them.

Most boxes are cut long before. Over a box each item has possible leaders, a least price and a
greatest price. If some bidders overspend even at the least prices, or paced ones underspend even
at the greatest, the box holds no equilibrium.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from aps_geometry.model.exact import ONE, ZERO, Exact, exact
from aps_geometry.pacing.payments import Imbalance, Leaders, Payments, Pools, pooled
from aps_geometry.pacing.second_price.pieces import equilibria_with
from aps_geometry.pacing.second_price.rankings import Podium, Ranking
from aps_geometry.pacing.second_price.ratio_box import RatioBox, rounded_up
from aps_geometry.pacing.valuations import Valuations
from arrangement.watch import Watch

__all__ = ["witnesses"]


class _OpenItem(NamedTuple):
    """An item whose podium varies over the box: the values that still matter, and who may lead."""

    values: dict[int, Exact]
    leaders: Leaders


class _Subproblem(NamedTuple):
    """A box, its open items, and the other items as the ``sales`` of a ranking."""

    box: RatioBox
    items: list[_OpenItem]
    sales: dict[Podium, Exact]


def witnesses(valuations: Valuations, watch: Watch) -> Iterator[list[Exact]]:
    """The multipliers of some equilibria, whose pieces together hold every equilibrium."""
    items = [_OpenItem(values, tuple(values)) for values in valuations.by_item if len(values) > 1]
    stack = [_Subproblem(RatioBox.above(valuations.least_multipliers, watch), items, {})]
    boxes = 0
    while stack:
        boxes += 1
        watch.tick("boxes", boxes)
        node = _settle_items(stack.pop(), watch)
        box = _narrowed(valuations, node, watch)
        if box is None:
            continue
        node = _settle_items(node._replace(box=box), watch)
        parts = _branches(valuations.n, node, watch)
        if parts:
            stack += [node._replace(box=part) for part in reversed(parts)]
            continue
        polytope = equilibria_with(valuations, _ranking(valuations.n, node), watch)
        if polytope.vertices():
            yield [exact(x) for x in polytope.centre()]


def _settle_items(node: _Subproblem, watch: Watch) -> _Subproblem:
    """Drop the bids that cannot matter in the box, and the items whose podium is now known."""
    box = node.box
    still_open = []
    sales = node.sales.copy()
    for values, leaders in node.items:
        watch.tick()
        leaders = _unbeaten(box, values, leaders)
        if len(leaders) > 1 and all(_tie(box, values, leaders[0], i) for i in leaders[1:]):
            setters = [leaders[1]]
        elif len(leaders) > 1:
            still_open.append(_OpenItem(values, leaders))
            continue
        else:
            setters = _highest(box, values, [i for i in values if i != leaders[0]])
        if len(setters) == 1:
            podium = Podium(leaders, setters[0])
            sales[podium] = sales.get(podium, ZERO) + values[setters[0]]
        else:
            still_open.append(_OpenItem({i: values[i] for i in (*leaders, *setters)}, leaders))
    return _Subproblem(box, still_open, sales)


def _unbeaten(box: RatioBox, values: dict[int, Exact], bidders: Leaders) -> Leaders:
    """Those of the bidders whom no other one outbids all over the box."""
    unbeaten = []
    for i in bidders:
        for k in bidders:
            if k != i and box.is_below(i, k, values[k] / values[i]):
                break
        else:
            unbeaten.append(i)
    return tuple(unbeaten)


def _tie(box: RatioBox, values: dict[int, Exact], a: int, b: int) -> bool:
    return box.most[a][b] * values[a] == values[b] and box.is_fixed(a, b)


def _highest(box: RatioBox, values: dict[int, Exact], bidders: list[int]) -> list[int]:
    """As few of the bidders as are needed to have their highest bid everywhere in the box."""
    needed = list(bidders)
    for i in bidders:
        if any(k != i and box.most[i][k] * values[i] <= values[k] for k in needed):
            needed.remove(i)
    return needed


def _narrowed(valuations: Valuations, node: _Subproblem, watch: Watch) -> RatioBox | None:
    """The box without multipliers that the budgets rule out, or None if they rule out all.

    Prices are bounded as multiples of one multiplier, the unit. Too large a unit then makes
    somebody overspend, and too small a one underspend. Each multiplier is the unit in turn.
    """
    one = valuations.n
    box: RatioBox | None = node.box
    units: list[int] = []
    for unit in range(one, -1, -1):
        watch.tick()
        if not any(node.box.is_fixed(unit, other) for other in units):
            units.append(unit)
    for unit in units:
        assert box is not None
        cheapest = _pools(node, [1 / ratio for ratio in box.most[unit]])
        highest = _greatest_unit(valuations, cheapest, box.most[unit][one], watch)
        if highest < box.most[unit][one]:
            if box.is_below(one, unit, 1 / highest):
                return None
            box = box.capped(unit, one, rounded_up(highest), watch)
            if box is None:
                return None
        dearest = _pools(node, [row[unit] for row in box.most])
        lowest = _least_unit(valuations, dearest, _paced(box), 1 / box.most[one][unit], watch)
        if lowest is None or box.is_below(unit, one, lowest):
            return None
        box = box.capped(one, unit, rounded_up(1 / lowest), watch)
        if box is None:
            return None
    return box


def _pools(node: _Subproblem, alpha: Sequence[Exact]) -> Pools:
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


def _paced(box: RatioBox) -> list[int]:
    """The bidders whose multipliers are below 1 all over the box."""
    one = len(box.most) - 1
    return [i for i in range(one) if box.is_below(i, one, ONE)]


def _branches(n: int, node: _Subproblem, watch: Watch) -> list[RatioBox]:
    """The parts of the box on one open comparison, or none if the box has one ranking."""
    box = node.box
    for i in range(n):
        if not box.is_below(i, n, ONE) and not box.is_fixed(i, n):
            return box.split(i, n, ONE, watch)

    # Who leads matters more than who is second. Among the comparisons of the kind at hand, halve
    # those of the pair of bidders that has the most.
    contests = [(item.values, item.leaders) for item in node.items if len(item.leaders) > 1]
    if not contests:
        for values, leaders in node.items:
            contests.append((values, tuple(i for i in values if i not in leaders)))
    ratios: dict[tuple[int, int], list[Exact]] = defaultdict(list)
    for values, rivals in contests:
        watch.tick()
        for a, b in combinations(sorted(rivals), 2):
            if not box.is_fixed(a, b):
                ratios[a, b].append(values[b] / values[a])
    if not ratios:
        return []
    a, b = max(ratios, key=lambda pair: len(ratios[pair]))
    median = sorted(ratios[a, b])[len(ratios[a, b]) // 2]
    return box.split(a, b, median, watch)


def _ranking(n: int, leaf: _Subproblem) -> Ranking:
    ratios = {(a, b): leaf.box.most[a][b] for a, b in permutations(range(n), 2)}
    return Ranking(n, leaf.sales, frozenset(_paced(leaf.box)), ratios)
