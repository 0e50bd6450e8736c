"""Who wins an item: the highest bid among the bidders who value it, and of those the first."""

from collections.abc import Iterable, Sequence
from itertools import compress
from typing import NamedTuple

from aps_geometry.model.exact import ZERO, Exact

__all__ = ["OwnValues", "Standing", "Winners", "bids_in", "standings", "wins_tie"]

Winners = tuple[int | None, ...]
"""An allocation: each item's winner, or None for an item that nobody values."""

OwnValues = Sequence[Exact] | dict[int, Exact]
"""One bidder's values: all of them in a row, or those that are not zero by column."""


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


def bids_in(own: OwnValues) -> Iterable[tuple[int, Exact]]:
    """The items on which a bidder takes part, which are those that she values, with her values."""
    if isinstance(own, dict):
        return own.items()
    return compress(enumerate(own), own)


def standings(
    values: Sequence[OwnValues], alpha: Sequence[Exact], m: int | None = None
) -> list[Standing]:
    """Rank the bids on each item. Rows that are dicts need the number of items, ``m``."""
    m = len(values[0]) if m is None else m
    winner: list[int | None] = [None] * m
    runner_up: list[int | None] = [None] * m
    price = [ZERO] * m
    second_bid = [ZERO] * m
    # The bidders come in order, and an earlier one keeps a tie. So a newcomer has to bid more.
    for bidder, own in enumerate(values):
        multiplier = alpha[bidder]
        for item, value in bids_in(own):
            bid = multiplier * value
            if winner[item] is None or bid > price[item]:
                runner_up[item] = winner[item]
                second_bid[item] = price[item]
                winner[item] = bidder
                price[item] = bid
            elif runner_up[item] is None or bid > second_bid[item]:
                runner_up[item] = bidder
                second_bid[item] = bid
    return list(map(Standing, winner, price, runner_up, second_bid))
