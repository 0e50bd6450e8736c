"""A bidder's deviations all over one face, as rows of its LP.

The model's scan lists her deviations at one profile. Each wins a *prefix* of her threshold order,
by matching one rival. Within a face, that prefix and that rival stay the same, and the threshold is
``slope * alpha_rival``. So what she gets and what she spends are linear in the multipliers.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from aps_geometry.cells.simplex import REGRET, STRICT, WEAK, Row
from aps_geometry.model import Game
from aps_geometry.model.auction import Standing
from aps_geometry.model.deviations import Threshold, ordered_thresholds, scan_deviations
from aps_geometry.model.exact import ZERO, Exact

__all__ = [
    "LinearThreshold",
    "Prefix",
    "Values",
    "bidder_prefixes",
    "deviation_row",
    "linear_threshold",
    "prefix_rows",
    "spending_rows",
    "threshold_order",
    "value_won",
]

Values = Sequence[Sequence[Exact]]


class LinearThreshold(NamedTuple):
    """A bidder matches the best other bid on ``item`` at the multiplier ``slope * alpha_rival``.

    Where nobody else values the item, the slope is 0, and she stands in as her own rival.
    """

    item: int
    rival: int
    slope: Exact


class Prefix(NamedTuple):
    """A deviation: ``bidder`` bids ``slope * alpha_rival``, for items worth ``bundle``.

    These are the first ``size`` items of her threshold ``order``. Without it she wins items worth
    ``won``. If she has a budget, ``unaffordable`` is the row that holds just where this deviation
    would exceed it.
    """

    bidder: int
    won: Exact
    rival: int
    slope: Exact
    bundle: Exact
    order: tuple[int, ...]
    size: int
    unaffordable: Row | None = None

    @property
    def items(self) -> tuple[int, ...]:
        """What she would win, in the order of her thresholds."""
        return self.order[: self.size]

    @property
    def row(self) -> Row:
        """That she gains at most epsilon by it."""
        return deviation_row(self.bidder, self.won, self.rival, self.slope, self.bundle)


def deviation_row(bidder: int, won: Exact, rival: int, slope: Exact, bundle: Exact) -> Row:
    """``(1 - alpha_bidder) won >= (1 - slope alpha_rival) bundle - epsilon``.

    The left side is her utility, and the right what she gets by bidding just enough for a bundle.
    """
    return Row(bidder, -won, rival, slope * bundle, bundle - won, REGRET)


def prefix_rows(
    own: Sequence[Exact], bidder: int, won: Exact, order: Iterable[LinearThreshold]
) -> Iterator[Row]:
    """One row per non-empty prefix. The empty one asks only that her utility is not negative."""
    bundle = ZERO
    for item, rival, slope in order:
        bundle += own[item]
        yield deviation_row(bidder, won, rival, slope, bundle)


def spending_rows(game: Game, won: Sequence[Exact]) -> list[Row]:
    """``alpha_i won_i <= budget_i``, for each bidder i who wins more than her budget."""
    return [
        Row(i, -won[i], i, ZERO, -budget, WEAK)
        for i, budget in enumerate(game.exact_budgets)
        if budget is not None and won[i] > budget
    ]


def value_won(values: Values, winners: Iterable[int | None]) -> list[Exact]:
    """Each bidder's total value for the items that she wins."""
    won = [ZERO] * len(values)
    for item, winner in enumerate(winners):
        if winner is not None:
            won[winner] += values[winner][item]
    return won


def linear_threshold(values: Values, bidder: int, item: int, rival: int | None) -> LinearThreshold:
    """Her threshold on the item, wherever this rival has the best other bid."""
    if rival is None:
        return LinearThreshold(item, bidder, ZERO)
    return LinearThreshold(item, rival, values[rival][item] / values[bidder][item])


def threshold_order(values: Values, bidder: int, ranked: Sequence[Standing]) -> list[Threshold]:
    """Her thresholds on all the items that she values, lowest first, and equal ones by column."""
    order = ordered_thresholds(values[bidder], bidder, ranked, beyond_one=True)
    order.sort(key=lambda threshold: (threshold.multiplier, threshold.item))
    return order


def bidder_prefixes(
    game: Game, bidder: int, won: Exact, ranked: Sequence[Standing]
) -> list[Prefix]:
    """Her deviations on the face that has these standings, by rising multiplier."""
    budget = game.exact_budgets[bidder]
    if budget is None:
        return _every_prefix(game.exact_values, bidder, won, ranked)
    return _winnable_prefixes(game.exact_values, bidder, won, ranked, budget)


def _every_prefix(
    values: Values, bidder: int, won: Exact, ranked: Sequence[Standing]
) -> list[Prefix]:
    """As in the paper, also those that end among equal thresholds. Their rows do no harm."""
    order = threshold_order(values, bidder, ranked)
    items = tuple([threshold.item for threshold in order])
    prefixes = []
    bundle = ZERO
    for size, threshold in enumerate(order, 1):
        item, rival, slope = linear_threshold(values, bidder, threshold.item, threshold.rival)
        bundle += values[bidder][item]
        prefixes.append(Prefix(bidder, won, rival, slope, bundle, items, size))
    return prefixes


def _winnable_prefixes(
    values: Values, bidder: int, won: Exact, ranked: Sequence[Standing], budget: Exact
) -> list[Prefix]:
    """Only those that some multiplier wins, since she might afford a part of a tie, but not all."""
    scan = scan_deviations(values[bidder], bidder, ranked, beyond_one=True)
    items = tuple([threshold.item for threshold in scan.order])
    prefixes = []
    for deviation in scan.deviations:
        if deviation.item is None:
            continue  # She wins nothing.
        _, rival, slope = linear_threshold(values, bidder, deviation.item, deviation.rival)
        bundle = deviation.value
        # At the threshold she may spend all her budget. Just above it, that is already too much.
        kind = STRICT if deviation.attained else WEAK
        unaffordable = Row(rival, slope * bundle, rival, ZERO, budget, kind)
        prefixes.append(
            Prefix(bidder, won, rival, slope, bundle, items, deviation.size, unaffordable)
        )
    return prefixes
