"""The m auctions at one profile, held by the plain code or, in a large game, on arrays."""

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol

from aps_geometry.model.auction import Winners, standings
from aps_geometry.model.deviations import ChosenDeviation, choose
from aps_geometry.model.exact import ZERO, Exact, exact
from aps_geometry.model.game import Game
from aps_geometry.model.storage import common_denominator

__all__ = ["Auctions", "PlainAuctions", "hold_auctions"]

_MANY_BIDS = 10_000
"""The plain code takes as long for so many bids as importing numpy does."""
_LONG_ROW = 100
"""With fewer bids for each bidder, the calls to numpy cost more than they save."""


class Auctions(Protocol):
    """What the outcome, the best responses and the verifier ask of the auctions."""

    def winners(self) -> Winners:
        """Each item's highest bidder."""

    def runners_up(self) -> Winners:
        """Each item's second highest bidder."""

    def values_won(self) -> list[Exact]:
        """Each bidder's value for the items that she wins."""

    def choose(self, bidder: int) -> tuple[ChosenDeviation, ChosenDeviation | None]:
        """Her best allowed deviation, and a better one that she cannot afford, if there is any."""


class PlainAuctions:
    """The auctions one by one. Time and memory grow with the items and the bids, not with n m."""

    def __init__(self, game: Game, alpha: Sequence[Fraction]) -> None:
        self._game = game
        self.ranked = standings(game.exact_bids, [exact(x) for x in alpha], game.m)

    def winners(self) -> Winners:
        """Each item's highest bidder."""
        return tuple([standing.winner for standing in self.ranked])

    def runners_up(self) -> Winners:
        """Each item's second highest bidder."""
        return tuple([standing.runner_up for standing in self.ranked])

    def values_won(self) -> list[Exact]:
        """Each bidder's value for the items that she wins."""
        won = [ZERO] * self._game.n
        for item, winner in enumerate(self.winners()):
            if winner is not None:
                won[winner] += self._game.exact_bids[winner][item]
        return won

    def choose(self, bidder: int) -> tuple[ChosenDeviation, ChosenDeviation | None]:
        """Her best allowed deviation, and a better one that she cannot afford, if there is any."""
        own = self._game.exact_bids[bidder]
        return choose(own, bidder, self.ranked, self._game.exact_budgets[bidder])


def hold_auctions(game: Game, alpha: Sequence[Fraction]) -> Auctions:
    """Run the auctions in whichever way is faster. Both give the same answers."""
    table = game.table
    has_long_rows = table.count >= _LONG_ROW * game.n
    repays_import = table.count >= _MANY_BIDS or sys.modules.get("numpy") is not None
    if table.is_integral and has_long_rows and repays_import:
        scale = common_denominator(x.denominator for x in alpha)
        if scale is not None:
            from aps_geometry.model.large import ArrayAuctions

            return ArrayAuctions(game, alpha, scale)
    return PlainAuctions(game, alpha)
