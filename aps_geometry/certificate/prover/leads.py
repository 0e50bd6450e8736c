"""What the known winners say about the ratios of the multipliers, exactly.

If bidder a wins item j against b, then alpha_a >= (v_bj / v_aj) alpha_b. That factor is a *lead* of
a over b. Leads multiply along a chain of bidders, which is what the rule "outbid" follows.
"""

from typing import NamedTuple

from aps_geometry.model.exact import ONE, Exact
from aps_geometry.solvers.search.component import Column

__all__ = ["Lead", "Leads"]


class Lead(NamedTuple):
    """alpha_leader >= factor * alpha_follower, by a chain of items from the follower upwards."""

    factor: Exact
    chain: tuple[int, ...]


_OVER_HERSELF = Lead(ONE, ())


class Leads:
    """The greatest known lead of each bidder over each other, closed under products."""

    def __init__(self, parent: "Leads | None" = None) -> None:
        self.of: dict[int, dict[int, Lead]] = {}
        """``of[leader][follower]``, for the leaders who have won an item."""
        if parent is not None:
            self.of = {leader: own.copy() for leader, own in parent.of.items()}

    def links(self, winner: int) -> list[tuple[int, int]]:
        """The pairs (rival, item) whose bids imply all of the winner's leads, with the others'."""
        own = self.of.get(winner, {})
        return [(rival, lead.chain[0]) for rival, lead in own.items() if len(lead.chain) == 1]

    def award(self, item: int, column: Column, winner: int) -> list[tuple[int, int]]:
        """Give an item with these values to a bidder. Return the (leader, follower) that grew."""
        gained = self._gained(item, column, winner)
        grown = []
        for leader, own in self.of.items():
            over_winner = _OVER_HERSELF if leader == winner else own.get(winner)
            if over_winner is None:
                continue
            for follower, lead in gained.items():
                factor = over_winner.factor * lead.factor
                if follower != leader and _improves(factor, own.get(follower)):
                    own[follower] = Lead(factor, lead.chain + over_winner.chain)
                    grown.append((leader, follower))
        return grown

    def _gained(self, item: int, column: Column, winner: int) -> dict[int, Lead]:
        """The winner's own new leads: over the item's losers, and over all whom they lead."""
        own = self.of.setdefault(winner, {})
        gained: dict[int, Lead] = {}
        for loser, value in column.items():
            ratio = value / column[winner]
            if loser == winner or not _improves(ratio, own.get(loser)):
                continue
            for follower, lead in [(loser, _OVER_HERSELF), *self.of.get(loser, {}).items()]:
                factor = ratio * lead.factor
                best_so_far = gained.get(follower) or own.get(follower)
                if follower != winner and _improves(factor, best_so_far):
                    gained[follower] = Lead(factor, (*lead.chain, item))
        return gained


def _improves(factor: Exact, known: Lead | None) -> bool:
    return known is None or factor > known.factor
