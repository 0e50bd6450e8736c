"""The auctions and the scan of deviations for games with many items, on whole arrays.

This is ``auction.standings`` and ``deviations.scan_deviations`` made fast, and a test holds it to
them. It keeps its own copy of the rules, so it names the ones that it supports.

With the multipliers as ``a_i / scale`` and the values as integers v, a bid is the integer
``a_i * v``, and the threshold against a rival's bid b is ``b / (scale * v)``. The arrays hold
Python's integers wherever a product could pass 63 bits, so the winners and the order of thresholds
are exact. Doubles only rule out the deviations that are clearly not the best.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.model.arrays import Integers, row_arrays
from aps_geometry.model.budgets import can_afford
from aps_geometry.model.deviations import WIN_NOTHING, ChosenDeviation, Deviation, best_of
from aps_geometry.model.exact import Exact
from aps_geometry.model.game import Game
from aps_geometry.model.rules import Rule, require_rules

__all__ = ["ArrayAuctions"]

_NOBODY = -1
_WORD_BITS = 62
_ROUNDING = 1e-14
"""A payoff in doubles is a product of two numbers in [0, 1], after at most eight roundings of
2**-53 each. So one that is this far below the highest is truly lower."""


class _ValuedItems(NamedTuple):
    """The items that one bidder values, and her values for them."""

    items: Integers
    values: Integers


class _Facing(NamedTuple):
    """Some items of one bidder, with her full bid and the highest other bid on each."""

    items: Integers
    values: Integers
    full_bids: Integers
    rivals: Integers
    rival_bids: Integers
    loses_tie: NDArray[np.bool_]

    def at(self, positions: Integers) -> "_Facing":
        """The items at these positions."""
        return _Facing(*(column[positions] for column in self))


class ArrayAuctions:
    """The m auctions at one profile, whose multipliers are all multiples of ``1 / scale``."""

    def __init__(self, game: Game, alpha: Sequence[Fraction], scale: int) -> None:
        require_rules(game, "the verifier for large games", Rule.BUDGETS)
        self._game = game
        self._scale = scale
        self._bids = [_bids_of(game, bidder) for bidder in range(game.n)]
        largest = max(int(bids.values.max(initial=1)) for bids in self._bids)
        self._bid_type = _type_for(largest * scale)
        self._winner = np.full(game.m, _NOBODY)
        self._runner_up = np.full(game.m, _NOBODY)
        self._price: Integers = np.zeros(game.m, self._bid_type)
        self._second_bid: Integers = np.zeros(game.m, self._bid_type)
        for bidder, (items, values) in enumerate(self._bids):
            self._enter(bidder, items, values.astype(self._bid_type) * int(alpha[bidder] * scale))

    def winners(self) -> tuple[int | None, ...]:
        """Each item's highest bidder."""
        return _bidders(self._winner)

    def runners_up(self) -> tuple[int | None, ...]:
        """Each item's second highest bidder."""
        return _bidders(self._runner_up)

    def values_won(self) -> list[Exact]:
        """Each bidder's value for the items that she wins."""
        won = []
        for bidder, (items, values) in enumerate(self._bids):
            total = values[self._winner[items] == bidder].sum()
            won.append(Exact(int(total), self._game.table.denominator))
        return won

    def choose(self, bidder: int) -> tuple[ChosenDeviation, ChosenDeviation | None]:
        """Her best allowed deviation, and a better one that she cannot afford, if there is any."""
        budget = self._game.exact_budgets[bidder]
        scan = _ArrayScan(self._facing(bidder), self._game.table.denominator, budget)
        # The allowed deviations come first, so halving finds where they end.
        allowed = bisect_left(range(scan.count), True, key=lambda k: not scan.deviation(k).allowed)
        best = scan.best_of_first(allowed)
        if allowed < scan.count:
            dream = scan.best_of_first(scan.count)
            if dream.deviation.payoff > best.deviation.payoff:
                return best, dream
        return best, None

    def _enter(self, bidder: int, items: Integers, bids: Integers) -> None:
        """Add one bidder's bids. Those before her keep their ties, so she has to bid more."""
        is_first = (self._winner[items] == _NOBODY) | (bids > self._price[items])
        is_second = (self._runner_up[items] == _NOBODY) | (bids > self._second_bid[items])
        is_second &= ~is_first
        taken = items[is_first]
        self._runner_up[taken] = self._winner[taken]
        self._second_bid[taken] = self._price[taken]
        self._winner[taken] = bidder
        self._price[taken] = bids[is_first]
        self._runner_up[items[is_second]] = bidder
        self._second_bid[items[is_second]] = bids[is_second]

    def _facing(self, bidder: int) -> _Facing:
        """Her items whose thresholds are below 1."""
        items, values = self._bids[bidder]
        full_bids: Integers = values.astype(self._bid_type) * self._scale
        is_hers = self._winner[items] == bidder
        rivals = np.where(is_hers, self._runner_up[items], self._winner[items])
        rival_bids = np.where(is_hers, self._second_bid[items], self._price[items])
        loses_tie = (rivals != _NOBODY) & (rivals < bidder)
        every = _Facing(items, values, full_bids, rivals, rival_bids, loses_tie)
        return every.at(np.flatnonzero(rival_bids < full_bids))


class _ArrayScan:
    """One bidder's deviations, but for winning nothing. Each is made only when it is asked for."""

    def __init__(self, facing: _Facing, denominator: int, budget: Exact | None) -> None:
        self._denominator = denominator
        self._budget = budget
        keys = _order_keys(facing)
        rising = _argsort(keys)
        self._order = facing.at(rising)
        keys = keys[rising]
        ends_bundle = np.ones(len(keys), dtype=bool)
        ends_bundle[:-1] = keys[:-1] != keys[1:]
        self._lasts = np.flatnonzero(ends_bundle)  # Where the last item of each deviation stands.
        self._bundles = np.cumsum(self._order.values)[self._lasts]
        self.count = len(self._lasts)

    def deviation(self, k: int) -> Deviation:
        """The k-th deviation, exactly."""
        order = self._order
        last = int(self._lasts[k])
        threshold = Exact(int(order.rival_bids[last]), int(order.full_bids[last]))
        value = Exact(int(self._bundles[k]), self._denominator)
        attained = not order.loses_tie[last]
        rival = int(order.rivals[last])
        return Deviation(
            threshold=threshold,
            attained=attained,
            item=int(order.items[last]),
            rival=None if rival == _NOBODY else rival,
            size=last + 1,
            value=value,
            allowed=can_afford(threshold * value, self._budget, attained),
        )

    def best_of_first(self, count: int) -> ChosenDeviation:
        """The best of the first few deviations."""
        if count == 0:
            return ChosenDeviation(WIN_NOTHING, ())
        lasts = self._lasts[:count]
        thresholds = (self._order.rival_bids[lasts] / self._order.full_bids[lasts]).astype(float)
        shares = (self._bundles[:count] / self._bundles[count - 1]).astype(float)
        payoffs = (1 - thresholds) * shares
        contenders = np.flatnonzero(payoffs >= payoffs.max() - _ROUNDING)
        best = best_of([self.deviation(k) for k in contenders.tolist()])
        return ChosenDeviation(best, tuple(np.sort(self._order.items[: best.size]).tolist()))


def _bids_of(game: Game, bidder: int) -> _ValuedItems:
    items, values = row_arrays(game.table.rows[bidder])
    is_bid = values != 0
    summable = _type_for(int(values.max(initial=0)) * len(values))
    return _ValuedItems(items[is_bid], values[is_bid].astype(summable))


def _type_for(largest: int) -> type:
    return np.int64 if largest.bit_length() <= _WORD_BITS else object


def _order_keys(facing: _Facing) -> Integers:
    """Integers that sort the items as she wins them, and are equal for those won together.

    The thresholds compare as the quotients of a rival's bid by her value. Two such quotients are
    equal, or differ by at least one over the square of her largest value. So, once multiplied by
    twice that square, unequal ones have integer parts at least 2 apart. That leaves room to add 1
    where she loses the tie.
    """
    spread = 2 * int(facing.values.max(initial=1)) ** 2
    wide_enough = _type_for(max(1, int(facing.rival_bids.max(initial=0))) * spread)
    keys: Integers = facing.rival_bids.astype(wide_enough) * spread
    keys //= facing.values.astype(wide_enough)
    keys[facing.loses_tie] += 1
    return keys


def _argsort(keys: Integers) -> Integers:
    """Sorting long integers by their top bits first leaves the exact sort almost nothing to do."""
    surplus = int(keys.max(initial=0)).bit_length() - _WORD_BITS
    if surplus <= 0:
        return np.argsort(keys.astype(np.int64), kind="stable")
    rough = np.argsort((keys >> surplus).astype(np.int64), kind="stable")
    return rough[np.argsort(keys[rough], kind="stable")]


def _bidders(rows: Integers) -> tuple[int | None, ...]:
    listed = rows.astype(object)
    listed[rows == _NOBODY] = None
    return tuple(listed.tolist())
