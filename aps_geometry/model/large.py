"""The auctions and the scan of deviations for games with many items, on whole arrays.

This is ``auction.standings`` and ``deviations.scan_deviations`` made fast, and a test holds it to
them. It keeps its own copy of the rules, so it names the ones that it supports.

Nothing is rounded. With the multipliers as ``a_i / scale`` and the values as integers v, a bid is
the integer ``a_i * v``, and the threshold against a rival's bid b is ``b / (scale * v)``. The
arrays hold Python's integers wherever a product could pass 63 bits.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.model.arrays import Integers, row_arrays
from aps_geometry.model.deviations import Choice, Deviation
from aps_geometry.model.exact import ZERO, Exact, exact
from aps_geometry.model.game import Game
from aps_geometry.model.rules import Rule, require_rules

__all__ = ["ArrayAuctions"]

_NOBODY = -1
_WORD_BITS = 62


class _Bids(NamedTuple):
    """The items that one bidder values, and her values for them."""

    items: Integers
    values: Integers


class _Order(NamedTuple):
    """A bidder's items with thresholds below 1, as she wins them, and what she faces on each."""

    items: Integers
    values: Integers
    rivals: Integers
    rival_bids: Integers
    loses_tie: NDArray[np.bool_]
    ends_bundle: NDArray[np.bool_]


class ArrayAuctions:
    """The m auctions at one profile, whose multipliers are all multiples of ``1 / scale``."""

    def __init__(self, game: Game, alpha: Sequence[Fraction], scale: int) -> None:
        require_rules(game, "the verifier for large games", Rule.BUDGETS)
        self._game = game
        self._scale = scale
        self._bids = [_bids_of(game, bidder) for bidder in range(game.n)]
        self._largest = max(int(bids.values.max(initial=1)) for bids in self._bids)
        # The type for the bids, and for sums of values.
        self._type = _type_for(self._largest * max(scale, game.m))
        self._winner = np.full(game.m, _NOBODY)
        self._runner_up = np.full(game.m, _NOBODY)
        self._price: Integers = np.zeros(game.m, self._type)
        self._second_bid: Integers = np.zeros(game.m, self._type)
        for bidder, (items, values) in enumerate(self._bids):
            self._enter(bidder, items, values.astype(self._type) * int(alpha[bidder] * scale))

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
            total = values[self._winner[items] == bidder].astype(self._type).sum()
            won.append(Exact(int(total), self._game.table.denominator))
        return won

    def choose(self, bidder: int) -> tuple[Choice, Choice | None]:
        """Her best allowed deviation, and a better one that she cannot afford, if there is any."""
        order = self._order(bidder)
        lasts = np.flatnonzero(order.ends_bundle)  # The last item of each deviation.
        bundles = np.cumsum(order.values)[lasts].astype(object)
        values = order.values[lasts].astype(object)
        rival_bids = order.rival_bids[lasts].astype(object)
        attained = ~order.loses_tie[lasts]
        # Up to a common factor, a payoff (1 - t) V is this quotient.
        payoffs = self._ranks((self._scale * values - rival_bids) * bundles, values)

        allowed = np.ones(len(lasts), dtype=bool)
        budget = self._game.exact_budgets[bidder]
        if budget is not None:
            # Compare the spending t V with the budget, with all denominators multiplied out.
            spending = rival_bids * bundles * int(budget.denominator)
            limit = values * (int(budget.numerator) * self._scale * self._game.table.denominator)
            allowed = np.where(attained, spending <= limit, spending < limit)

        def best_of_first(count: int) -> Choice:
            if count == 0:
                return Choice(Deviation(ZERO, True, None, None, 0, ZERO, True), ())
            # The first of the highest payoffs, and an attained one if there is any.
            highest = np.flatnonzero(payoffs[:count] == payoffs[:count].max())
            k = highest[np.argmax(attained[highest])]
            return self._choice(order, int(lasts[k]), bundles[k], bool(allowed[k]))

        best = best_of_first(int(allowed.sum()))  # The allowed deviations come first.
        if allowed.all():
            return best, None
        dream = best_of_first(len(lasts))
        return best, dream if dream.deviation.payoff > best.deviation.payoff else None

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

    def _order(self, bidder: int) -> _Order:
        items, values = self._bids[bidder]
        values = values.astype(self._type)
        is_hers = self._winner[items] == bidder
        rivals = np.where(is_hers, self._runner_up[items], self._winner[items])
        rival_bids = np.where(is_hers, self._second_bid[items], self._price[items])
        loses_tie = (rivals != _NOBODY) & (rivals < bidder)

        within_reach = np.flatnonzero(rival_bids < self._scale * values)
        # The key's last bit puts the ties that she wins before those that she loses.
        keys = 2 * self._ranks(rival_bids[within_reach], values[within_reach])
        keys[loses_tie[within_reach]] += 1
        rising = _argsort(keys)
        keys = keys[rising]
        ends_bundle = np.ones(len(keys), dtype=bool)
        ends_bundle[:-1] = keys[:-1] != keys[1:]
        at = within_reach[rising]
        return _Order(items[at], values[at], rivals[at], rival_bids[at], loses_tie[at], ends_bundle)

    def _ranks(self, numerators: Integers, values: Integers) -> Integers:
        """Integers that compare exactly as the quotients ``numerators / values`` do.

        Two such quotients are equal, or differ by at least one over the square of the largest
        value. So, once multiplied by that square, unequal ones have unequal integer parts.
        """
        square = self._largest**2
        wide_enough = _type_for(int(numerators.max(initial=1)) * square)
        return numerators.astype(wide_enough) * square // values.astype(wide_enough)

    def _choice(self, order: _Order, last: int, bundle: int, allowed: bool) -> Choice:
        threshold = Fraction(int(order.rival_bids[last]), self._scale * int(order.values[last]))
        rival = int(order.rivals[last])
        deviation = Deviation(
            threshold=exact(threshold),
            attained=not order.loses_tie[last],
            item=int(order.items[last]),
            rival=None if rival == _NOBODY else rival,
            size=last + 1,
            value=Exact(bundle, self._game.table.denominator),
            allowed=allowed,
        )
        return Choice(deviation, tuple(np.sort(order.items[: last + 1]).tolist()))


def _bids_of(game: Game, bidder: int) -> _Bids:
    items, values = row_arrays(game.table.rows[bidder])
    is_bid = values != 0
    return _Bids(items[is_bid], values[is_bid])


def _type_for(largest: int) -> type:
    return np.int64 if largest.bit_length() <= _WORD_BITS else object


def _argsort(keys: Integers) -> Integers:
    """Sorting long integers by their top bits first leaves the exact sort almost nothing to do."""
    if keys.dtype != object:
        return np.argsort(keys, kind="stable")
    surplus = max(0, int(keys.max(initial=0)).bit_length() - _WORD_BITS)
    rough = np.argsort((keys >> surplus).astype(np.int64), kind="stable")
    return rough[np.argsort(keys[rough], kind="stable")]


def _bidders(rows: Integers) -> tuple[int | None, ...]:
    listed = rows.astype(object)
    listed[rows == _NOBODY] = None
    return tuple(listed.tolist())
