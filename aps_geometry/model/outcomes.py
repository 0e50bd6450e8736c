"""The outcome of a profile: who wins what, and what she pays."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from aps_geometry.display import Displayed
from aps_geometry.model.auction import Winners
from aps_geometry.model.budgets import can_afford
from aps_geometry.model.exact import fractions
from aps_geometry.model.game import Game, Profile
from aps_geometry.model.rules import Rule, require_rules
from aps_geometry.model.sale import Auctions, hold_auctions

__all__ = ["Outcome", "outcome", "settle"]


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
            Fraction(0) if i is None else self.alpha[i] * self.game.table.value(i, j)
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
    return settle(game, profile, hold_auctions(game, profile))


def settle(game: Game, alpha: Profile, auctions: Auctions) -> Outcome:
    """Total the auctions. A winner pays her own bid, so she keeps 1 - alpha of what she wins."""
    won = fractions(auctions.values_won())
    utilities = tuple((1 - x) * value for x, value in zip(alpha, won, strict=True))
    welfare = sum(won, Fraction(0))
    return Outcome(
        game=game,
        alpha=alpha,
        winners=auctions.winners(),
        runners_up=auctions.runners_up(),
        utilities=utilities,
        welfare=welfare,
        revenue=welfare - sum(utilities),
        values_won=won,
    )
