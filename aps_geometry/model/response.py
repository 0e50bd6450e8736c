"""Thresholds, and the best response as a maximum over their prefixes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from aps_geometry.display import record_repr
from aps_geometry.model.auction import OwnValues, Standing
from aps_geometry.model.deviations import ChosenDeviation, choose, ordered_thresholds
from aps_geometry.model.exact import Exact, fraction
from aps_geometry.model.game import Game
from aps_geometry.model.rules import Rule, require_rules
from aps_geometry.model.sale import PlainAuctions, hold_auctions

__all__ = ["BestResponse", "as_response", "best_response", "respond", "thresholds"]


@dataclass(frozen=True)
class BestResponse:
    """The most that a bidder can get while the others' multipliers stay fixed.

    Attributes
    ----------
    bidder : int
        Her row.
    payoff : Fraction
        The supremum of her utility, over the multipliers that her budget allows.
    attained : bool
        Whether she gets it at ``multiplier``. If not, she loses a tie there, and nears the payoff
        as her multiplier falls to it from above.
    multiplier : Fraction
        Where she gets or nears the payoff.
    items : tuple of int
        What she wins there.
    unaffordable : BestResponse or None
        Her best response without a budget, if that would pay her more.
    """

    bidder: int
    payoff: Fraction
    attained: bool
    multiplier: Fraction
    items: tuple[int, ...]
    unaffordable: "BestResponse | None" = field(default=None, repr=False)

    __repr__ = record_repr

    @property
    def value(self) -> Fraction:
        """The value to her of what she wins there."""
        return self.payoff / (1 - self.multiplier)

    @property
    def spending(self) -> Fraction:
        """What she pays there, or nears from above."""
        return self.multiplier * self.value


def thresholds(
    game: Game, alpha: Iterable[object], bidder: int | str
) -> tuple[Fraction | None, ...]:
    """For each item, the multiplier at which the bidder matches the highest other bid.

    Parameters
    ----------
    game : Game
        The game.
    alpha : sequence or dict of numbers
        One multiplier in [0, 1] per bidder, in row order or by name.
    bidder : int or str
        Her row, counted from 0, or her name.

    Returns
    -------
    tuple of Fraction or None
        None stands for infinity, on an item that she does not value.

    Raises
    ------
    InputError
        If ``alpha`` is no profile of the game.

    Examples
    --------
    >>> thresholds(Game([[2, 0], [1, 1]]), [0, 1], 0)
    (Fraction(1, 2), None)
    """
    require_rules(game, "thresholds", Rule.BUDGETS)
    i = game.bidder_index(bidder)
    ranked = PlainAuctions(game, game.profile(alpha)).ranked
    by_item: list[Fraction | None] = [None] * game.m
    for threshold in ordered_thresholds(game.exact_bids[i], i, ranked, beyond_one=True):
        by_item[threshold.item] = fraction(threshold.multiplier)
    return tuple(by_item)


def best_response(game: Game, alpha: Iterable[object], bidder: int | str) -> BestResponse:
    """The supremum of a bidder's utility over her own multiplier, in O(nm + m log m).

    Only the multipliers at which she keeps to her budget count.
    Among equally good multipliers it names an attained one if there is any, and the lowest.

    Parameters
    ----------
    game : Game
        The game.
    alpha : sequence or dict of numbers
        One multiplier in [0, 1] per bidder, in row order or by name.
    bidder : int or str
        Her row, counted from 0, or her name.

    Returns
    -------
    BestResponse
        The payoff, and where she gets or nears it.

    Raises
    ------
    InputError
        If ``alpha`` is no profile of the game.

    Notes
    -----
    By Lemma 2.1, it is the best of the prefixes of her items in threshold order.

    Examples
    --------
    >>> reply = best_response(Game([[1], [1]]), ["1/2", 0], 1)
    >>> reply.payoff, reply.attained
    (Fraction(1, 2), False)
    """
    require_rules(game, "best_response", Rule.BUDGETS)
    i = game.bidder_index(bidder)
    auctions = hold_auctions(game, game.profile(alpha))
    return as_response(i, *auctions.choose(i))


def respond(
    own: OwnValues, bidder: int, ranked: Sequence[Standing], budget: Exact | None = None
) -> BestResponse:
    """The best response of the bidder with the values ``own``, given the standings."""
    return as_response(bidder, *choose(own, bidder, ranked, budget))


def as_response(
    bidder: int, best: ChosenDeviation, unaffordable: ChosenDeviation | None = None
) -> BestResponse:
    """A bidder's choice in the public types."""
    return BestResponse(
        bidder=bidder,
        payoff=fraction(best.deviation.payoff),
        attained=best.deviation.attained,
        multiplier=fraction(best.deviation.threshold),
        items=best.items,
        unaffordable=None if unaffordable is None else as_response(bidder, unaffordable),
    )
