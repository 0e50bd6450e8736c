"""The one scan of a bidder's deviations, which all the plain code shares.

Fix the others' multipliers. A bidder's *threshold* on an item is the multiplier at which she
matches the highest other bid. Between two thresholds she wins the same items and pays ever more,
so only two multipliers near each threshold t are worth trying:

- *at t*, she wins the items with lower thresholds, and those at t whose ties she wins;
- *just above t*, she wins all the items with thresholds up to t.

Without a budget the second is at least as good (Lemma 2.1). With one it may be out of her reach
while the first is not. The scan lists each bundle once, with the lowest multiplier that wins it.
Her spending rises along the list, so the deviations that her budget allows come first.

Here the second bidder values the items at 2 and 1, and faces bids of 1/2 on both:

>>> from aps_geometry.model.auction import standings
>>> from aps_geometry.model.exact import exact
>>> values = [[exact(1), exact(1)], [exact(2), exact(1)]]
>>> ranked = standings(values, [exact(1) / 2, exact(0)])
>>> scan = scan_deviations(values[1], 1, ranked, budget=exact(1))
>>> for deviation in scan.deviations:
...     print(deviation.threshold, deviation.attained, scan.items(deviation), deviation.allowed)
0 True () True
1/4 False (0,) True
1/2 False (0, 1) False
"""

from collections.abc import Sequence
from typing import NamedTuple

from aps_geometry.model.auction import OwnValues, Standing, bids_in, wins_tie
from aps_geometry.model.budgets import can_afford
from aps_geometry.model.exact import ONE, ZERO, Exact

__all__ = [
    "WIN_NOTHING",
    "ChosenDeviation",
    "Deviation",
    "Scan",
    "Threshold",
    "best_of",
    "choose",
    "ordered_thresholds",
    "scan_deviations",
]


class Threshold(NamedTuple):
    """Where a bidder matches the highest other bid on an item. They sort as she wins the items.

    The rival is None if nobody else values the item.
    """

    multiplier: Exact
    loses_tie: bool
    item: int
    rival: int | None


class Deviation(NamedTuple):
    """A bid at a threshold, or just above it.

    Attributes
    ----------
    threshold : Exact
        Her new multiplier, or the one that it nears from above.
    attained : bool
        True for "at the threshold", and False for "just above it".
    item, rival : int or None
        The last item that she wins, and whose bid she matches there. The rival is None if nobody
        else values the item, and both are None if she wins nothing.
    size : int
        She wins so many items, the first of the scan's order.
    value : Exact
        Their value to her.
    allowed : bool
        Whether her budget covers it.
    """

    threshold: Exact
    attained: bool
    item: int | None
    rival: int | None
    size: int
    value: Exact
    allowed: bool

    @property
    def spending(self) -> Exact:
        """What she pays, or nears from above."""
        return self.threshold * self.value

    @property
    def payoff(self) -> Exact:
        """The utility that she gets, or nears from below."""
        return (ONE - self.threshold) * self.value

    def slope(self, values: Sequence[Sequence[Exact]], bidder: int) -> Exact:
        """The threshold is this number times the rival's multiplier. It is 0 without a rival."""
        if self.item is None or self.rival is None:
            return ZERO
        return values[self.rival][self.item] / values[bidder][self.item]


WIN_NOTHING = Deviation(ZERO, True, None, None, 0, ZERO, True)
"""The multiplier 0, for a bidder who wins nothing with it."""


def best_of(deviations: Sequence[Deviation]) -> Deviation:
    """The one that pays most. Of equally good ones, an attained one if any is, and the first."""
    return max(deviations, key=lambda deviation: (deviation.payoff, deviation.attained))


class Scan(NamedTuple):
    """A bidder's thresholds and her deviations, both by rising multiplier.

    The first deviation is the multiplier 0, which costs nothing and so is always allowed.
    """

    order: list[Threshold]
    deviations: list[Deviation]

    def items(self, deviation: Deviation) -> tuple[int, ...]:
        """What a deviation wins, by column."""
        return tuple(sorted([threshold.item for threshold in self.order[: deviation.size]]))

    def best(self, *, allowed: bool = True) -> Deviation:
        """The best allowed deviation, or with ``allowed=False`` the best one at any cost."""
        if allowed and not self.deviations[-1].allowed:
            return best_of([deviation for deviation in self.deviations if deviation.allowed])
        return best_of(self.deviations)


class ChosenDeviation(NamedTuple):
    """A deviation, and the items that it wins."""

    deviation: Deviation
    items: tuple[int, ...]


def choose(
    own: OwnValues, bidder: int, ranked: Sequence[Standing], budget: Exact | None = None
) -> tuple[ChosenDeviation, ChosenDeviation | None]:
    """Her best allowed deviation, and a better one that she cannot afford, if there is any."""
    scan = scan_deviations(own, bidder, ranked, budget)
    best = scan.best()
    choice = ChosenDeviation(best, scan.items(best))
    if not scan.deviations[-1].allowed:
        dream = scan.best(allowed=False)
        if dream.payoff > best.payoff:
            return choice, ChosenDeviation(dream, scan.items(dream))
    return choice, None


def scan_deviations(
    own: OwnValues,
    bidder: int,
    ranked: Sequence[Standing],
    budget: Exact | None = None,
    *,
    beyond_one: bool = False,
) -> Scan:
    """List the deviations of the bidder with the values ``own``, in O(m log m).

    A multiplier of 1 or more gains nothing, so those thresholds are left out. The LP of a face
    asks for them with ``beyond_one``, because elsewhere on the face they may lie below 1.
    """
    order = ordered_thresholds(own, bidder, ranked, beyond_one=beyond_one)
    deviations = []
    if not order or order[0].multiplier > 0 or order[0].loses_tie:
        deviations.append(WIN_NOTHING)
    value = ZERO
    for size, (threshold, loses_tie, item, rival) in enumerate(order, 1):
        value += own[item]
        if size < len(order):
            following = order[size]
            if following.multiplier == threshold and following.loses_tie == loses_tie:
                continue  # Whatever wins this item wins the next one too.
        attained = not loses_tie
        allowed = budget is None or can_afford(threshold * value, budget, attained)
        deviations.append(Deviation(threshold, attained, item, rival, size, value, allowed))
    return Scan(order, deviations)


def ordered_thresholds(
    own: OwnValues, bidder: int, ranked: Sequence[Standing], *, beyond_one: bool = False
) -> list[Threshold]:
    """Her thresholds on the items that she values: those below 1, or with ``beyond_one`` all."""
    order = []
    for item, value in bids_in(own):
        rival, bid = ranked[item].rival(bidder)
        if beyond_one or bid < value:
            order.append(Threshold(bid / value, not wins_tie(bidder, rival), item, rival))
    if not beyond_one:  # Sorting by doubles first leaves the exact sort almost nothing to do.
        order.sort(key=lambda threshold: float(threshold.multiplier))
    order.sort()
    return order
