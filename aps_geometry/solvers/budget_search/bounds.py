"""Bounds on the regret in a box, for many boxes at once. They follow the invariants of boxes.py.

A profile is *wanted* if it is feasible and its regret is at most ``level``. Each step keeps all the
wanted profiles of a box, and rules out others. The steps have the names that they have in
docs/budget-search.md. An array is indexed by box, then bidder, then item, as far as it has those.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.model import Winners
from aps_geometry.solvers.budget_search.boxes import TINY, Flags, Floats, ProfileBox, RoundedGame

__all__ = ["Survivor", "examine"]

_GUESS_MARGIN = 1 + 1e-5


class Survivor(NamedTuple):
    """What is left of a box that may hold a wanted profile, and how it can be cut further."""

    position: int  # Where the box stood among those examined.
    box: ProfileBox
    bound: float  # No wanted profile in it has a lower regret.
    candidates: Flags  # [i, j]: whether she may win the item.
    open_item: int | None  # The most valuable item with several candidates, if there is one.
    loosest: int  # The bidder whose range of multipliers matters most,
    looseness: float  # and about how much money that range is worth.
    guess: Floats  # A profile that seems feasible,
    guessed_regret: float  # and about its regret.

    @property
    def winners(self) -> Winners:
        """The only allocation that is left, if no item is open."""
        return tuple(self.candidates.argmax(axis=0).tolist())

    def parts(self, game: RoundedGame) -> list[ProfileBox]:
        """Halve a wide box, and cut a narrow one by the winner of an item."""
        item = self.open_item
        if item is None or self.looseness > game.typical_value:
            return self.box.halves(self.loosest)
        candidates = np.flatnonzero(self.candidates[:, item]).tolist()
        return [self.box.with_winner(game, item, winner) for winner in candidates]


class _Thresholds(NamedTuple):
    """Each bidder's thresholds against given multipliers, and her items in their order."""

    by_item: Floats
    order: NDArray[np.intp]  # Places in a flattened array, by rising threshold.
    rising: Floats
    values: Floats  # Her value for each item, in that order.
    prefixes: Floats  # The sums of those values.


def examine(game: RoundedGame, boxes: Sequence[ProfileBox], level: float) -> list[Survivor]:
    """Shrink each box, and drop those that hold no wanted profile."""
    batch = _BoxBatch(game, boxes, level)
    # A quotient by zero is infinite, which is only ever an upper bound. What is not a number
    # belongs to a case that a mask leaves out.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        batch.narrow()
        return batch.survivors()


class _BoxBatch:
    """The boxes that are still alive, stacked."""

    def __init__(self, game: RoundedGame, boxes: Sequence[ProfileBox], level: float) -> None:
        self.game = game
        self.boxes = boxes
        self.level = level
        self.positions = np.arange(len(boxes))
        self.low = np.array([box.low for box in boxes])
        self.high = np.array([box.high for box in boxes])
        self.ratios = np.array([box.ratios for box in boxes])
        self.bound = np.zeros(len(boxes))
        self.candidates = self._not_outbid(np.array([box.beats for box in boxes]))

    def narrow(self) -> None:
        """Each step once. A second pass costs more than it saves."""
        game = self.game
        self._follow_ratios()
        easiest = _thresholds(game, self.low, game.down)
        hardest = _thresholds(game, self.high, game.up)
        self._settle_items(easiest)
        payoffs = _sure_payoffs(game, easiest, hardest)
        self._bound_each_regret(payoffs, easiest)
        self._bound_total_regret(payoffs)
        self._drop_empty_boxes()

    def _not_outbid(self, beats: NDArray[np.int32]) -> Flags:
        """The bidders who value each item, less those whom the chosen winners show to lose it."""
        game = self.game
        candidates = np.tile(game.values > 0, (len(self.boxes), 1, 1))
        for rival, her_values in enumerate(game.values):
            if (beats[:, rival] >= 0).any():
                candidates &= game.ranks[rival] > beats[:, rival, :, None]
                candidates &= self.ratios[:, rival, :, None] * game.down * her_values <= game.values
        return candidates

    def _follow_ratios(self) -> None:
        """Where alpha_i >= ratio * alpha_k, k lifts the range of i, and i caps that of k."""
        lifted = (self.ratios * self.low[:, None, :]).max(axis=2) * self.game.down
        capped = (self.high.clip(TINY)[:, :, None] / self.ratios).min(axis=1) * self.game.up
        self.low = np.maximum(self.low, lifted)
        self.low[self.low < TINY] = 0
        self.high = np.minimum(self.high, capped).clip(TINY)

    def _settle_items(self, easiest: _Thresholds) -> None:
        """Who may win each item, and what that says about the multipliers."""
        game = self.game
        # A candidate can reach the item's lowest price.
        self.candidates &= easiest.by_item <= self.high[:, :, None]
        is_sure = self.candidates & (self.candidates.sum(axis=1) == 1)[:, None, :]
        sure_value = (game.values * is_sure).sum(axis=2)

        # A sole candidate does reach that price, and pays for all her sure items.
        self.low = np.maximum(self.low, (easiest.by_item * is_sure).max(axis=2))
        self.high = np.minimum(self.high, game.budget_above / sure_value * game.up)

        # Any other candidate could pay for the item on top of her sure ones.
        multiplier = np.maximum(easiest.by_item, self.low[:, :, None])
        spending = multiplier * (sure_value[:, :, None] + game.values) * game.down
        self.candidates &= is_sure | (spending <= game.budget_above[:, None])

        # Nobody bids more on an item than its candidates can.
        highest_price = (self.high[:, :, None] * game.values * self.candidates).max(axis=1)
        matching = highest_price[:, None, :] * game.inverses + game.unvalued
        self.high = np.minimum(self.high, matching.min(axis=2) * game.up)

    def _bound_each_regret(self, payoffs: Floats, easiest: _Thresholds) -> None:
        """A bidder's utility must come within the level of her sure payoff."""
        game = self.game
        # Her range is cut into stretches, each from one threshold to the next. On a stretch she
        # wins at most the items within reach, and at most what her budget buys.
        start = np.maximum(easiest.rising, self.low[:, :, None])
        end = np.ones_like(start)
        end[:, :, :-1] = easiest.rising[:, :, 1:]
        reach = (easiest.values * self.candidates.take(easiest.order)).cumsum(axis=2) * game.up
        most_won = np.minimum(reach, game.budget_above[:, None] / start)
        utilities = np.where(start <= self.high[:, :, None], (1 - start) * most_won * game.up, 0)
        regrets = (payoffs - utilities.max(axis=2)) * game.down
        self.bound = np.maximum(self.bound, regrets.max(axis=1))

        # If she needs a positive utility, her multiplier lies on a stretch that can give it.
        need = (payoffs - self.level) * game.down
        contents = utilities >= need[:, :, None]
        too_dear = (1 - need[:, :, None] / reach * game.down) * game.up
        lowest = np.where(contents, start, np.inf).min(axis=2)
        highest = np.where(contents, np.minimum(end, too_dear), 0).max(axis=2)
        highest = np.minimum(highest, game.budget_above / (game.budget_above + need) * game.up)
        self.low = np.where(need > 0, np.minimum(lowest, 2), self.low)
        self.high = np.where(need > 0, np.minimum(self.high, highest), self.high)

    def _bound_total_regret(self, payoffs: Floats) -> None:
        """An item adds to one utility only, and the largest regret is at least the mean."""
        game = self.game
        surplus = (1 - self.low)[:, :, None] * game.values * self.candidates
        utilities = surplus.max(axis=1).sum(axis=1) * game.up
        mean = (payoffs.sum(axis=1) * game.down - utilities) / len(game.values) * game.down
        self.bound = np.maximum(self.bound, mean)

    def _drop_empty_boxes(self) -> None:
        alive = self.bound <= self.level
        alive &= (self.low <= self.high).all(axis=1)
        alive &= (self.candidates.sum(axis=1) > 0).all(axis=1)
        self.positions = self.positions[alive]
        self.low = self.low[alive]
        self.high = self.high[alive]
        self.ratios = self.ratios[alive]
        self.bound = self.bound[alive]
        self.candidates = self.candidates[alive]

    def survivors(self) -> list[Survivor]:
        """The boxes one by one, with advice. The advice affects the speed and never the answer."""
        values = self.game.values
        in_reach = values * self.candidates
        stakes = in_reach.max(axis=1) * (self.candidates.sum(axis=1) > 1)
        open_items = stakes.argmax(axis=1).tolist()
        is_settled = (stakes.max(axis=1) == 0).tolist()
        # A bidder who can win nothing still sets prices, so she counts with a share of her values.
        fair_share = values.sum(axis=1) / len(values)
        weights = np.maximum(in_reach.sum(axis=2), fair_share)
        looseness = (self.high - self.low) * weights
        loosest = looseness.argmax(axis=1).tolist()
        guesses, regrets = _guess(self.game, (self.low + self.high) / 2)
        return [
            Survivor(
                position=position,
                box=self.boxes[position]._replace(low=self.low[k], high=self.high[k]),
                bound=float(self.bound[k]),
                candidates=self.candidates[k],
                open_item=None if is_settled[k] else open_items[k],
                loosest=loosest[k],
                looseness=float(looseness[k, loosest[k]]),
                guess=guesses[k],
                guessed_regret=float(regrets[k]),
            )
            for k, position in enumerate(self.positions.tolist())
        ]


def _thresholds(game: RoundedGame, alpha: Floats, rounding: float) -> _Thresholds:
    """The thresholds against one profile for each box, multiplied by ``rounding``."""
    n, m = game.values.shape
    bids = alpha[:, :, None] * game.values
    top = bids[:, 0]
    second = np.zeros_like(top)
    for bidder in range(1, n):
        second = np.maximum(second, np.minimum(top, bids[:, bidder]))
        top = np.maximum(top, bids[:, bidder])
    to_beat = np.where(bids == top[:, None, :], second[:, None, :], top[:, None, :])
    by_item = to_beat * (game.inverses * rounding) + game.unvalued

    # Gathering from flattened arrays is several times as fast as ``take_along_axis``.
    in_one_box = by_item.argsort(axis=2) + np.arange(n)[:, None] * m
    order = in_one_box + np.arange(len(alpha))[:, None, None] * (n * m)
    values = game.values.take(in_one_box)
    return _Thresholds(by_item, order, by_item.take(order), values, values.cumsum(axis=2))


def _sure_payoffs(game: RoundedGame, easiest: _Thresholds, hardest: _Thresholds) -> Floats:
    """What each bidder can get by deviating, wherever in the box her rivals are.

    Her bid must be allowed against their lowest bids, where she wins the most. It is valued against
    their highest, where she wins the least.
    """
    # She overspends just where she both wins some prefix and cannot pay for it.
    cannot_pay = game.budget_below[:, None] / (easiest.prefixes + TINY) * game.down
    allowed_below = np.maximum(easiest.rising, cannot_pay).min(axis=2)
    payoffs = (1 - hardest.rising) * hardest.prefixes * game.down
    is_allowed = hardest.rising < allowed_below[:, :, None]
    best: Floats = np.where(is_allowed, payoffs, 0).max(axis=2).clip(0)
    return best


def _guess(game: RoundedGame, centres: Floats) -> tuple[Floats, Floats]:
    """Each centre, scaled down until everybody can pay, and about its regret.

    Scaling all multipliers alike scales all thresholds, and changes no winner.
    """
    at_centre = _thresholds(game, centres, 1.0)
    won = (game.values * (at_centre.by_item < centres[:, :, None])).sum(axis=2)
    # She must be able to pay however the near ties fall, once the guess is rounded to a decimal.
    may_win = (game.values * (at_centre.by_item <= centres[:, :, None] * _GUESS_MARGIN)).sum(axis=2)
    room = (game.budget_above / (centres * may_win)).min(axis=1, keepdims=True)
    factor = np.minimum(1, room / _GUESS_MARGIN)
    guesses = centres * factor
    rising = at_centre.rising * factor[:, :, None]
    is_allowed = rising * at_centre.prefixes < game.budget_below[:, None]
    payoffs = np.where(is_allowed, (1 - rising) * at_centre.prefixes, 0).max(axis=2).clip(0)
    return guesses, (payoffs - (1 - guesses) * won).max(axis=1)
