"""The profiles that give one allocation: a bound on the ratio of each winner to each rival."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from aps_geometry.model.auction import wins_tie
from aps_geometry.model.exact import Exact

__all__ = ["RatioBound", "bundles", "ratio_bounds"]


class RatioBound(NamedTuple):
    """The winner keeps her bundle from the rival while alpha_winner >= ratio * alpha_rival.

    ``items`` are those on which their bids meet at equality.
    """

    winner: int
    rival: int
    ratio: Exact
    items: list[int]

    @property
    def strict(self) -> bool:
        """Whether the rival would win that tie."""
        return not wins_tie(self.winner, self.rival)


def bundles(winners: Iterable[int | None]) -> dict[int, list[int]]:
    """The items of each bidder who wins any."""
    won: dict[int, list[int]] = {}
    for item, winner in enumerate(winners):
        if winner is not None:
            won.setdefault(winner, []).append(item)
    return won


def ratio_bounds(
    values: Sequence[Sequence[Exact]], winners: Iterable[int | None]
) -> Iterator[RatioBound]:
    """The bounds that hold just when these winners win. An item whose winner is None is free."""
    for winner, won in bundles(winners).items():
        own = values[winner]
        for rival, other in enumerate(values):
            if rival == winner:
                continue
            ratios = {j: other[j] / own[j] for j in won if other[j]}
            if ratios:
                top = max(ratios.values())  # The item on which the rival comes closest.
                yield RatioBound(winner, rival, top, [j for j in ratios if ratios[j] == top])
