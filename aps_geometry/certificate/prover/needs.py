"""Working backwards: the weakest facts, among those known, from which a bound follows."""

from collections.abc import Iterator
from decimal import Decimal
from math import floor, inf, log10

import numpy as np

from aps_geometry.certificate.prover.branch import Facts, Floats, Setting, Step

__all__ = ["RoughDeviation", "claims", "need_levels", "need_losses", "need_row", "short_decimal"]


def claims(
    needed: Floats, before: Floats, after: Floats, blank: int, exponent: int = 0
) -> Iterator[tuple[int, float, str]]:
    """The needed bounds that first hold ``after`` an inference, as short decimals.

    They are needed no longer, and so return to ``blank``: 1 for upper bounds, and 0 for lower
    ones. The text is the bound times 10 to the ``exponent``.
    """
    keys = (needed < before if blank else needed > before).nonzero()[0]
    if not keys.size:
        return
    triples = zip(keys.tolist(), needed[keys].tolist(), after[keys].tolist(), strict=True)
    needed[keys] = blank
    for key, weakest, proved in triples:
        yield key, *short_decimal(weakest, proved, exponent)


def short_decimal(weakest: float, proved: float, exponent: int = 0) -> tuple[float, str]:
    """A number between the two, near the first, and its text."""
    bound, gap = proved, proved - weakest
    if abs(gap) > 1e-13 * proved:
        bound = round(weakest + gap / 10, 1 - floor(log10(abs(gap))))
    return bound, f"{Decimal(repr(bound)).scaleb(exponent).normalize():f}"


def need_row(name: Step, before: Facts, needs: Facts) -> None:
    """Need a row just as it is: all its bidder's losses, or all the losers of its lot."""
    i, lots = name
    place = np.s_[i, :] if isinstance(lots, list) else np.s_[:, lots]
    needs.can[place] &= before.can[place]


def need_losses(
    setting: Setting, i: int, room: float, before: Facts, needs: Facts, without: int | None = None
) -> float:
    """Need the lots that i has lost, but for the latest that fit in ``room``. Their value."""
    lost = needs.can[i] > before.can[i]
    if without is not None:
        lost[without] = False
    lots = lost.nonzero()[0]
    if not lots.size:
        return 0.0
    lots = lots[(-setting.struck_at[i][lots]).argsort(kind="stable")]
    totals = setting.values[i][lots].cumsum()
    spared = int(totals.searchsorted(room, "right"))
    needs.can[i][lots[spared:]] = False
    return float(totals[spared - 1]) if spared else 0.0


class RoughDeviation:
    """A bidder's best response to the upper bounds. Her utility must reach its ``demand``."""

    def __init__(self, setting: Setting, i: int, before: Facts) -> None:
        bids = before.high[:, None] * setting.values
        bids[i] = 0
        thresholds = bids.max(axis=0) * setting.inverse[i] + ~setting.valued[i]
        order = thresholds.argsort()
        totals = setting.values[i][order].cumsum()
        payoffs = (1 - thresholds[order]) * totals
        last = payoffs.argmax()
        lots = order[: last + 1]
        ratios = setting.values[:, lots] * setting.inverse[i][lots]
        ratios[i] = 0
        self.ratio, self.worth = ratios.max(axis=1), float(totals[last])
        self._allowance, self._high = setting.allowance[i], before.high
        self.demand = float(payoffs[last] - self._allowance)
        # A step names only the lots that may set the threshold. The checker finds the others.
        named = (ratios * setting.up > self.ratio[:, None]).any(axis=0)
        self.name: Step = [i, sorted(lots[named].tolist())]

    def need(self, demand: float, needs: Facts) -> None:
        """Need the rivals' upper bounds that keep the demand at least this high."""
        threshold = 1 - (demand + self._allowance) / self.worth
        allowed = threshold / np.maximum(self.ratio, 1e-200)
        allowed[self.ratio == 0] = 1
        np.minimum(needs.high, np.maximum(allowed, self._high), out=needs.high)


def need_levels(
    setting: Setting, i: int, limit: float, lost: int | None, before: Facts, needs: Facts
) -> Step:
    """Need what rules out a multiplier below ``limit`` for bidder i. Returns the row it takes.

    If she has ``lost`` a lot, that is ruled out only while the lot's threshold is the limit.
    """
    lots, gain = before.can[i].nonzero()[0], -1.0
    if lost is not None:
        lots, gain = (
            lots[lots != lost],
            (1 - limit) * setting.values[i, lost] - setting.allowance[i],
        )
    entry = before.floor[lots] * setting.inverse[i][lots] / setting.up
    order = entry.argsort()
    lots = lots[order]
    # From the multiplier entry[k] on, she may win the first k lots, which are worth total[k].
    entry = np.maximum(np.concatenate(([0], entry[order])), before.low[i])
    total = np.concatenate(([0], setting.values[i][lots].cumsum()))
    reached = entry.searchsorted(min(limit, 1))
    level, worth = entry[:reached], total[:reached]

    # A level falls if she gains by raising her bid from it to the limit, or else by deviating.
    name, demand = [i, []], 0.0
    if (standing := (limit - level) * worth > gain).any() or limit >= 1:
        deviation = RoughDeviation(setting, i, before)
        utility = ((1 - level) * worth)[standing].max(initial=0)
        name, demand = deviation.name, min((utility + deviation.demand) / 2, deviation.demand)
        deviation.need(demand, needs)
    room = np.maximum(gain / (limit - level), demand / (1 - level)) - worth
    total = np.maximum(
        total + need_losses(setting, i, room.min(initial=inf), before, needs, lost), 1e-200
    )
    least = np.minimum(limit - max(gain, 0) / total, 1 - demand / total)
    by_low = np.minimum(least, entry) <= before.low[i]
    needs.low[i] = max(needs.low[i], min(before.low[i], least[by_low].max()))
    lots = lots[~by_low[1:]]
    prices = np.minimum(least[~by_low] * setting.values[i][lots] * setting.up, before.floor[lots])
    needs.floor[lots] = np.maximum(needs.floor[lots], prices)
    return name
