"""Thresholds, and the best response as a maximum over their prefixes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from aps_geometry.model.auction import Standing, standings
from aps_geometry.model.exact import ZERO, Exact, exact, fraction
from aps_geometry.model.game import Game

__all__ = ["BestResponse", "best_response", "respond", "thresholds"]


@dataclass(frozen=True)
class BestResponse:
    """The most that a bidder can get while the others' multipliers stay fixed.

    If ``attained``, she gets ``payoff`` and wins ``items`` at ``multiplier``. Otherwise she loses
    a tie there, and nears the payoff as her multiplier falls to ``multiplier`` from above.
    """

    bidder: int
    payoff: Fraction
    attained: bool
    multiplier: Fraction
    items: tuple[int, ...]


def thresholds(
    game: Game, alpha: Iterable[object], bidder: int | str
) -> tuple[Fraction | None, ...]:
    """For each item, the multiplier at which the bidder matches the highest other bid.

    None stands for infinity, on an item that she does not value.

    >>> thresholds(Game([[2, 0], [1, 1]]), [0, 1], 0)
    (Fraction(1, 2), None)
    """
    i = game.bidder_index(bidder)
    ranked = standings(game._exact, [exact(a) for a in game.profile(alpha)])
    return tuple(
        fraction(standing.rival(i)[1] / value) if value else None
        for standing, value in zip(ranked, game._exact[i], strict=True)
    )


def best_response(game: Game, alpha: Iterable[object], bidder: int | str) -> BestResponse:
    """The supremum of a bidder's utility over her own multiplier, in O(nm + m log m).

    Among equally good multipliers it names an attained one if there is any, and the lowest.

    >>> reply = best_response(Game([[1], [1]]), ["1/2", 0], 1)
    >>> reply.payoff, reply.attained
    (Fraction(1, 2), False)
    """
    i = game.bidder_index(bidder)
    ranked = standings(game._exact, [exact(a) for a in game.profile(alpha)])
    return respond(game._exact[i], i, ranked)


def respond(values: Sequence[Exact], bidder: int, ranked: Sequence[Standing]) -> BestResponse:
    """The best response of the bidder with these values, given the standings."""
    bids = (s.second_bid if s.winner == bidder else s.price for s in ranked)
    pairs = enumerate(zip(bids, values, strict=True))
    within_reach = ((bid / value, j) for j, (bid, value) in pairs if bid < value)
    # Rounding keeps the order, so only thresholds with equal doubles are compared exactly.
    order = sorted((float(t), t, j) for t, j in within_reach)
    payoff, attained, multiplier, size, total = ZERO, True, ZERO, 0, ZERO
    wins_ties, last = True, len(order) - 1
    for place, (_, t, j) in enumerate(order):
        total += values[j]
        rival = ranked[j].rival(bidder)[0]
        wins_ties &= rival is None or bidder < rival
        if place == last or order[place + 1][1] != t:  # A prefix ends here.
            utility = (1 - t) * total
            if (utility, wins_ties) > (payoff, attained):
                payoff, attained, multiplier, size = utility, wins_ties, t, place + 1
            wins_ties = True
    items = tuple(sorted(j for _, _, j in order[:size]))
    return BestResponse(bidder, fraction(payoff), attained, fraction(multiplier), items)
