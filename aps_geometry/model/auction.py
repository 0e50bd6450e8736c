"""Running the m first-price auctions at one profile."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from aps_geometry.display import Displayed
from aps_geometry.model.budgets import can_afford
from aps_geometry.model.exact import ZERO, Exact, exact, fraction, fractions
from aps_geometry.model.game import Game, Profile
from aps_geometry.model.rules import Rule, require_rules

__all__ = ["Outcome", "Standing", "Winners", "outcome", "settle", "standings", "wins_tie"]

Winners = tuple[int | None, ...]
"""An allocation: each item's winner, or None for an item that nobody values."""


def wins_tie(bidder: int, rival: int | None) -> bool:
    """The tie rule: of two equal bids, that of the earlier bidder wins."""
    return rival is None or bidder < rival


class Standing(NamedTuple):
    """The top two bids on one item, among the bidders who value it."""

    winner: int | None
    price: Exact
    runner_up: int | None
    second_bid: Exact

    def rival(self, bidder: int) -> tuple[int | None, Exact]:
        """The strongest other bidder, and her bid."""
        if bidder == self.winner:
            return self.runner_up, self.second_bid
        return self.winner, self.price


@dataclass(frozen=True)
class Outcome(Displayed):
    """Who wins what at a profile.

    Attributes
    ----------
    game : Game
        The game.
    alpha : tuple of Fraction
        The profile.
    winners, runners_up : tuple of int or None
        For each item, the bidders with the top two bids; None where too few value it.
    utilities : tuple of Fraction
        For each bidder, the value that she wins less what she pays.
    welfare, revenue : Fraction
        The value of all items to their winners, and the sum of the prices.
    values_won : tuple of Fraction
        For each bidder, the value of the items that she wins.
    """

    game: Game = field(repr=False)
    alpha: Profile
    winners: Winners
    runners_up: Winners
    utilities: tuple[Fraction, ...]
    welfare: Fraction
    revenue: Fraction
    values_won: tuple[Fraction, ...] = field(default=(), repr=False, compare=False)

    @cached_property
    def spending(self) -> tuple[Fraction, ...]:
        """What each bidder pays: her multiplier times the value that she wins."""
        return tuple(x * won for x, won in zip(self.alpha, self.values_won, strict=True))

    @cached_property
    def overspenders(self) -> tuple[int, ...]:
        """The bidders who pay more than their budgets."""
        if not self.game.budgets_can_bind:
            return ()
        pairs = enumerate(zip(self.spending, self.game.budgets, strict=True))
        return tuple(i for i, (paid, budget) in pairs if not can_afford(paid, budget))

    @property
    def feasible(self) -> bool:
        """Whether everybody keeps to her budget."""
        return not self.overspenders

    @property
    def liquid_welfare(self) -> Fraction:
        """The welfare, where no bidder counts for more than her budget."""
        total = Fraction(0)
        for won, budget in zip(self.values_won, self.game.budgets, strict=True):
            total += won if budget is None else min(won, budget)
        return total

    @cached_property
    def prices(self) -> tuple[Fraction, ...]:
        """The winning bid on each item; 0 if nobody values it."""
        return tuple(
            Fraction(0) if i is None else self.alpha[i] * self.game.values[i][j]
            for j, i in enumerate(self.winners)
        )


def outcome(game: Game, alpha: Iterable[object]) -> Outcome:
    """Sell each item to the highest bid, in O(nm).

    A tie goes to the first bidder who values the item, also when every bid is zero.

    Parameters
    ----------
    game : Game
        The game.
    alpha : sequence or dict of numbers
        One multiplier in [0, 1] per bidder, in row order or by name.

    Returns
    -------
    Outcome
        The winners, prices and utilities.

    Raises
    ------
    InputError
        If ``alpha`` is no profile of the game.

    Examples
    --------
    >>> outcome(Game([[0, 1], [1, 1]]), [0, 0]).winners
    (1, 0)
    """
    require_rules(game, "outcome", Rule.BUDGETS)
    profile = game.profile(alpha)
    return settle(game, profile, standings(game.exact_values, [exact(a) for a in profile]))


def standings(values: Sequence[Sequence[Exact]], alpha: Sequence[Exact]) -> list[Standing]:
    """Rank the bids on each item under the tie rule."""
    result = []
    for column in zip(*values, strict=True):
        winner = runner_up = None
        price = second_bid = ZERO
        for bidder, value in enumerate(column):
            if not value:
                continue
            bid = alpha[bidder] * value
            if winner is None or bid > price:
                winner, price, runner_up, second_bid = bidder, bid, winner, price
            elif runner_up is None or bid > second_bid:
                runner_up, second_bid = bidder, bid
        result.append(Standing(winner, price, runner_up, second_bid))
    return result


def settle(game: Game, alpha: Profile, ranked: Sequence[Standing]) -> Outcome:
    """Total the prices and utilities that the standings imply."""
    won = [ZERO] * game.n
    for item, standing in enumerate(ranked):
        if standing.winner is not None:
            won[standing.winner] += game.exact_values[standing.winner][item]
    utilities = tuple((1 - a) * fraction(w) for a, w in zip(alpha, won, strict=True))
    welfare = fraction(sum(won, ZERO))
    return Outcome(
        game=game,
        alpha=alpha,
        winners=tuple(s.winner for s in ranked),
        runners_up=tuple(s.runner_up for s in ranked),
        utilities=utilities,
        welfare=welfare,
        revenue=welfare - sum(utilities),
        values_won=fractions(won),
    )
