"""The rows of the exact LPs: those of an allocation, and the cases that answer a deviation."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from aps_geometry.cells.prefixes import spending_rows, value_won
from aps_geometry.cells.simplex import REGRET, STRICT, WEAK, Row, compare
from aps_geometry.model import Game, Winners
from aps_geometry.model.allocation import ratio_bounds
from aps_geometry.model.auction import Standing, wins_tie
from aps_geometry.model.deviations import Deviation
from aps_geometry.model.exact import ONE, ZERO, Exact

__all__ = ["Objection", "allocation_rows", "box_rows", "cases"]


class Objection(NamedTuple):
    """An allowed deviation that gains more than epsilon at some profile.

    It wins ``items``. The bidder wins the value ``won`` without it.
    """

    gain: Exact
    bidder: int
    deviation: Deviation
    items: tuple[int, ...]
    won: Exact


def allocation_rows(game: Game, winners: Winners) -> list[Row]:
    """The winners of the first items outbid their rivals, and can pay."""
    rows = []
    for bound in ratio_bounds(game.exact_values, winners):
        rows.append(compare(bound.winner, ONE, bound.rival, bound.ratio, bound.strict))
    return rows + spending_rows(game, value_won(game.exact_values, winners))


def box_rows(ranges: Sequence[tuple[Exact, Exact]]) -> list[Row]:
    """Each multiplier lies between the two ends of its range."""
    rows = []
    for bidder, (lowest, highest) in enumerate(ranges):
        rows.append(_at_most(bidder, -ONE, -lowest))
        rows.append(_at_most(bidder, ONE, highest))
    return rows


def cases(game: Game, objection: Objection, ranked: Sequence[Standing]) -> Iterator[list[Row]]:
    """The ways in which a profile with the same allocation can escape an objection.

    Her deviation is a bid of ``slope * alpha_pivot``, or just above. Under a few linear premises it
    wins the same items and is allowed. So either one premise fails, or all hold and the deviation
    gains at most epsilon. No two cases overlap, and none holds where the objection was raised.
    """
    bidder = objection.bidder
    deviation = objection.deviation
    pivot = bidder if deviation.rival is None else deviation.rival  # Without a rival she bids 0.
    slope = deviation.slope(game.exact_values, bidder)
    spending = slope * deviation.value

    def outbids(rival: int, ratio: Exact) -> Row:
        loses_ties = deviation.attained and not wins_tie(bidder, rival)
        return compare(pivot, slope, rival, ratio, strict=loses_ties)

    beaten, unbeaten = _nearest_ratios(game, objection, ranked)
    premises = [outbids(rival, ratio) for rival, ratio in beaten.items()]
    budget = game.exact_budgets[bidder]
    if budget is not None:  # Without one, winning further items could only add to her gain.
        premises.append(_at_most(pivot, spending, budget, strict=not deviation.attained))
        premises += [outbids(rival, ratio).opposite() for rival, ratio in unbeaten.items()]

    for position, premise in enumerate(premises):
        yield [*premises[:position], premise.opposite()]
    # (1 - alpha_bidder) won + epsilon >= value - spending alpha_pivot
    won = objection.won
    yield [*premises, Row(bidder, -won, pivot, spending, deviation.value - won, REGRET)]


def _nearest_ratios(
    game: Game, objection: Objection, ranked: Sequence[Standing]
) -> tuple[dict[int, Exact], dict[int, Exact]]:
    """By rival, the highest ratio of values that the deviation beats, and the lowest that stops it.

    The allocation makes an item's winner the one to beat. On the bidder's own items, any rival may
    be the strongest.
    """
    values = game.exact_values
    bidder = objection.bidder
    taken = set(objection.items)
    beaten: dict[int, Exact] = {}
    unbeaten: dict[int, Exact] = {}
    for item, value in game.exact_bids[bidder].items():
        strongest, _ = ranked[item].rival(bidder)
        if strongest is None:
            continue
        if item not in taken:
            ratio = values[strongest][item] / value
            unbeaten[strongest] = min(ratio, unbeaten.get(strongest, ratio))
            continue
        rivals = range(game.n) if ranked[item].winner == bidder else [strongest]
        for rival in rivals:
            if rival != bidder and values[rival][item]:
                ratio = values[rival][item] / value
                beaten[rival] = max(ratio, beaten.get(rival, ratio))
    return beaten, unbeaten


def _at_most(bidder: int, factor: Exact, bound: Exact, strict: bool = False) -> Row:
    """The row ``factor * alpha_bidder <= bound``, or ``<`` if strict."""
    return Row(bidder, -factor, bidder, ZERO, -bound, STRICT if strict else WEAK)
