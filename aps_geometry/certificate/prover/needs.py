"""Working backwards: the weakest facts, among those known, from which a bound follows.

Each ``need_`` function gets the facts ``before`` a step, and adds to ``needs`` what the step uses.
Weak needs let the proof drop earlier steps, and state the others with short numbers.
"""

from decimal import Decimal
from math import floor, inf, log10
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.prover.branch import Facts, RowName
from aps_geometry.certificate.prover.setting import Floats, Setting

__all__ = [
    "RoughDeviation",
    "StatedBound",
    "decimal_of",
    "lower_bounds_due",
    "need_levels",
    "need_losses",
    "need_row",
    "short_decimal",
    "upper_bounds_due",
]

_NEAR_ZERO = 1e-200  # In place of a divisor of 0.


class StatedBound(NamedTuple):
    """A bound that a step must state, on the bidder or item at ``place``."""

    place: int
    bound: float


def upper_bounds_due(needed: Floats, before: Floats, after: Floats) -> list[StatedBound]:
    """The needed upper bounds that first hold ``after`` an inference. They are needed no longer."""
    places = np.flatnonzero(needed < before).tolist()
    due = [StatedBound(k, short_decimal(needed[k], after[k])) for k in places]
    needed[places] = 1
    return due


def lower_bounds_due(needed: Floats, before: Floats, after: Floats) -> list[StatedBound]:
    """The same for lower bounds."""
    places = np.flatnonzero(needed > before).tolist()
    due = [StatedBound(k, short_decimal(needed[k], after[k])) for k in places]
    needed[places] = 0
    return due


def short_decimal(weakest: float, proved: float) -> float:
    """A number between the two, near the first, that has few decimal digits."""
    gap = proved - weakest
    if abs(gap) <= 1e-13 * proved:
        return float(proved)
    digits = 1 - floor(log10(abs(gap)))
    return round(float(weakest + gap / 10), digits)


def decimal_of(bound: float, exponent: int = 0) -> str:
    """The text of a bound times 10 ** exponent."""
    return f"{Decimal(repr(bound)).scaleb(exponent).normalize():f}"


def need_row(name: RowName, before: Facts, needs: Facts) -> None:
    """Need a row just as it is: all its bidder's losses, or all the losers of its item."""
    i, target = name
    if isinstance(target, list):
        needs.may_win[i] &= before.may_win[i]
    else:
        needs.may_win[:, target] &= before.may_win[:, target]


def need_losses(
    setting: Setting, i: int, room: float, before: Facts, needs: Facts, without: int | None = None
) -> float:
    """Need the items that i has lost, but for the latest that fit in ``room``. Their value."""
    is_optional = needs.may_win[i] & ~before.may_win[i]  # Lost, and no later step needs that.
    if without is not None:
        is_optional[without] = False
    items = np.flatnonzero(is_optional)
    if items.size == 0:
        return 0.0
    latest_first = items[(-setting.struck_at[i][items]).argsort(kind="stable")]
    totals = setting.values[i][latest_first].cumsum()
    spared = int(totals.searchsorted(room, "right"))
    needs.may_win[i][latest_first[spared:]] = False
    return float(totals[spared - 1]) if spared else 0.0


class RoughDeviation:
    """A bidder's best response to the upper bounds, in doubles.

    Attributes
    ----------
    name : list
        The name of its row.
    value : float
        The value of its bundle.
    ratio : array
        For each rival k, the greatest v_kj / v_ij in the bundle.
    demand : float
        The utility that she must have, to forgo it.
    """

    def __init__(self, setting: Setting, i: int, before: Facts) -> None:
        self._allowance = setting.allowance[i]
        self._upper = before.upper
        bids = before.upper[:, None] * setting.values
        bids[i] = 0
        thresholds = np.where(setting.valued[i], bids.max(axis=0) * setting.inverse[i], 1)
        order = thresholds.argsort()
        totals = setting.values[i][order].cumsum()
        payoffs = (1 - thresholds[order]) * totals
        last = payoffs.argmax()
        self.value = float(totals[last])
        self.demand = float(payoffs[last] - self._allowance)

        bundle = order[: last + 1]
        ratios = setting.values[:, bundle] * setting.inverse[i][bundle]
        ratios[i] = 0
        self.ratio = ratios.max(axis=1)
        # A step names only the items that may set the threshold. The checker finds the others.
        may_be_hardest = (ratios * setting.up > self.ratio[:, None]).any(axis=0)
        self.name: RowName = [i, sorted(bundle[may_be_hardest].tolist())]

    def need(self, demand: float, needs: Facts) -> None:
        """Need the rivals' upper bounds that keep the demand at least this high."""
        threshold = 1 - (demand + self._allowance) / self.value
        allowed = threshold / np.maximum(self.ratio, _NEAR_ZERO)
        allowed[self.ratio == 0] = 1
        np.minimum(needs.upper, np.maximum(allowed, self._upper), out=needs.upper)


def need_levels(
    setting: Setting, i: int, limit: float, lost: int | None, before: Facts, needs: Facts
) -> RowName:
    """Need what rules out a multiplier below ``limit`` for bidder i. Return the row that it takes.

    If she has ``lost`` an item, that is ruled out only while the item's threshold is the limit.
    """
    items = np.flatnonzero(before.may_win[i])
    prize = -1.0  # What the lost item would bring her at the limit, beyond epsilon.
    if lost is not None:
        items = items[items != lost]
        prize = (1 - limit) * setting.values[i, lost] - setting.allowance[i]

    # From the multiplier entry[k] on, she may win the first k items, which are worth total[k].
    entry = before.least_price[items] * setting.inverse[i][items] / setting.up
    order = entry.argsort()
    items = items[order]
    entry = np.maximum(np.concatenate(([0], entry[order])), before.lower[i])
    total = np.concatenate(([0], setting.values[i][items].cumsum()))
    below_limit = entry.searchsorted(min(limit, 1))
    level = entry[:below_limit]
    winnings = total[:below_limit]

    # A level falls if she gains by raising her bid from it to the limit. The others must fall
    # because they give her less than a deviation demands.
    name: RowName = [i, []]
    demand = 0.0
    is_standing = (limit - level) * winnings > prize
    if is_standing.any() or limit >= 1:
        deviation = RoughDeviation(setting, i, before)
        utility = ((1 - level) * winnings)[is_standing].max(initial=0)
        name = deviation.name
        demand = min((utility + deviation.demand) / 2, deviation.demand)  # Keep half the slack.
        deviation.need(demand, needs)

    # Each level would still fall if she won somewhat more, so some of her losses are not needed.
    room = np.maximum(prize / (limit - level), demand / (1 - level)) - winnings
    spared = need_losses(setting, i, room.min(initial=inf), before, needs, lost)
    total = np.maximum(total + spared, _NEAR_ZERO)

    # Each total must be out of her reach below some multiplier. Either her lower bound says so,
    # or the price of the last item in that total does.
    least = np.minimum(limit - max(prize, 0) / total, 1 - demand / total)
    by_lower_bound = np.minimum(least, entry) <= before.lower[i]
    lower = min(before.lower[i], least[by_lower_bound].max())
    needs.lower[i] = max(needs.lower[i], lower)
    items = items[~by_lower_bound[1:]]
    prices = least[~by_lower_bound] * setting.values[i][items] * setting.up
    prices = np.minimum(prices, before.least_price[items])
    needs.least_price[items] = np.maximum(needs.least_price[items], prices)
    return name
