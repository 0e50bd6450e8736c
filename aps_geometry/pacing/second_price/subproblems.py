"""A node of the search: a box of multipliers, and what it settles about each item."""

from typing import NamedTuple

from aps_geometry.model.exact import ZERO, Exact
from aps_geometry.pacing.payments import Leaders
from aps_geometry.pacing.second_price.rankings import Podium
from aps_geometry.pacing.second_price.ratio_box import RatioBox
from arrangement.watch import Watch

__all__ = ["OpenItem", "Subproblem", "settle_items"]


class OpenItem(NamedTuple):
    """An item whose podium varies over the box: the values that still matter, and who may lead."""

    values: dict[int, Exact]
    leaders: Leaders


class Subproblem(NamedTuple):
    """A box, its open items, and the other items as the ``sales`` of a ranking."""

    box: RatioBox
    items: list[OpenItem]
    sales: dict[Podium, Exact]


def settle_items(node: Subproblem, watch: Watch) -> Subproblem:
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
            still_open.append(OpenItem(values, leaders))
            continue
        else:
            setters = _highest(box, values, [i for i in values if i != leaders[0]])
        if len(setters) == 1:
            podium = Podium(leaders, setters[0])
            sales[podium] = sales.get(podium, ZERO) + values[setters[0]]
        else:
            still_open.append(OpenItem({i: values[i] for i in (*leaders, *setters)}, leaders))
    return Subproblem(box, still_open, sales)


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
