"""A bidder's best-response payoff against one rival, as the upper envelope of her prefixes.

This follows the scan of her deviations along all multipliers of the rival at once, so it keeps its
own copy of the rules. A budget only removes the longest prefixes, one after another.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.model.auction import wins_tie
from aps_geometry.model.exact import ONE, ZERO, Exact, fraction
from aps_geometry.model.game import Game
from aps_geometry.model.rules import Rule, require_rules
from arrangement.watch import UNWATCHED, Watch

__all__ = ["Envelope", "PrefixLine", "ResponseBranch", "response_branches"]


class PrefixLine(NamedTuple):
    """Against the multiplier x, a prefix of this value pays ``(1 - slope * x) * bundle``."""

    slope: Exact
    bundle: Exact


class Envelope:
    """One bidder's best-response payoff, as a function of her rival's multiplier x.

    ``own`` and ``rival`` are their values, in the order of her thresholds.

    Attributes
    ----------
    lines : list of PrefixLine
        Those that are the highest somewhere. The longest prefix comes first: it is best at x = 0.
    ends : list of Exact
        Where each line gives way to the next.
    """

    def __init__(
        self, own: Sequence[Exact], rival: Sequence[Exact], watch: Watch = UNWATCHED
    ) -> None:
        # Of the prefixes that end at one threshold, only the longest counts.
        bundle_at: dict[Exact, Exact] = {}
        bundle = ZERO
        for value, rival_value in zip(own, rival, strict=True):
            if value:
                bundle += value
                bundle_at[rival_value / value] = bundle
        longest_first = [PrefixLine(*line) for line in reversed(bundle_at.items())]

        self.lines = longest_first[:1] or [PrefixLine(ZERO, ZERO)]
        self.ends: list[Exact] = []
        for line in longest_first[1:]:
            watch.tick()
            # A line that the new one overtakes before it begins is nowhere the highest.
            while self.ends and _crossing(self.lines[-1], line) <= self.ends[-1]:
                self.lines.pop()
                self.ends.pop()
            self.ends.append(_crossing(self.lines[-1], line))
            self.lines.append(line)

    def highest(self, x: Exact) -> PrefixLine:
        """The best deviation against x."""
        return self.lines[bisect_left(self.ends, x)]


class ResponseBranch(NamedTuple):
    """While the rival's multiplier x runs from low to high, the best response is ``slope * x``.

    If ``exhausts_budget``, it ends because it takes all her budget at ``high``.
    """

    low: Fraction
    high: Fraction
    slope: Fraction
    attained: bool
    exhausts_budget: bool


def response_branches(game: Game, bidder: int) -> list[ResponseBranch]:
    """In a game of two bidders, the branches from x = 0 up. Past the last, she can gain nothing."""
    require_rules(game, "the curve of best responses", Rule.BUDGETS)
    rival = 1 - bidder
    own = game.exact_values[bidder]
    other = game.exact_values[rival]
    budget = game.exact_budgets[bidder]
    items = sorted(game.exact_bids[bidder], key=lambda item: other[item] / own[item])
    branches = []
    low = ZERO
    while items and low < ONE:
        envelope = Envelope([own[item] for item in items], [other[item] for item in items])
        for (slope, bundle), end in zip(envelope.lines, [*envelope.ends, ONE], strict=True):
            high = min(end, 1 / max(slope, ONE))  # Beyond this, one of the multipliers exceeds 1.
            exhausts = False
            if budget is not None and slope * high * bundle > budget:
                exhausts = True
                high = budget / (slope * bundle)
            if low < high:
                attained = slope == 0 or wins_tie(bidder, rival)
                ends = fraction(low), fraction(high)
                branches.append(ResponseBranch(*ends, fraction(slope), attained, exhausts))
                low = high
            if exhausts:
                # From here on she chooses among the shorter prefixes, which have a new envelope.
                items = [item for item in items if other[item] < slope * own[item]]
                break
        else:
            break
    return branches


def _crossing(longer: PrefixLine, shorter: PrefixLine) -> Exact:
    """The rival's multiplier above which the shorter prefix pays more."""
    extra_value = longer.bundle - shorter.bundle
    extra_cost = longer.slope * longer.bundle - shorter.slope * shorter.bundle
    return extra_value / extra_cost
