"""Method "two-bidder": the paper's algorithm for two bidders (Theorem 3.11).

Sort the items by the ratio v2 / v1. At any profile bidder 1 wins a prefix of them and bidder 2 the
rest, so there are m + 1 splits, and one LP decides each. Two kinds of row are left out as implied:

- Of the rows that say who wins what, those of the two items beside the split imply the others.
- Each bidder's best-response payoff is the upper envelope of one line per prefix, the same for all
  splits. The simplex method asks only for a row that its vertex breaks, and bisection finds the
  highest line there.

So the method takes O(m log m) to set up, and O(log m) for each pivot.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from aps_geometry.cells.prefixes import Values, deviation_row
from aps_geometry.cells.program import in_cube, least_profile
from aps_geometry.cells.simplex import Program, Row, compare
from aps_geometry.cells.walk import scattered
from aps_geometry.model import Game, Profile, require_rules
from aps_geometry.model.envelope import Envelope
from aps_geometry.model.exact import ZERO, Exact
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.scan import CaseScan, Tally
from arrangement.errors import InputError
from arrangement.watch import Watch

__all__ = ["find", "require_two_bidders"]

_SMALLEST_BATCH = 500
_MOST_BATCHES = 20  # Each batch takes the whole game along to its worker.


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium from the first split that holds one, or None if no split does."""
    require_two_bidders(game)
    run.tick("ratios")
    examine = SplitTest(game.exact_values, epsilon, run)
    splits = examine.splits
    batch_size = max(_SMALLEST_BATCH, game.m // _MOST_BATCHES)
    scan = CaseScan(run, examine, "splits", len(splits), batch_size)
    return scan.first_equilibrium(splits[k] for k in scattered(len(splits)))


def require_two_bidders(game: Game) -> None:
    """Refuse a game that the method does not fit. Its envelopes know nothing of budgets."""
    require_rules(game, "method two-bidder", instead="method search or faces")
    if game.n != 2:
        raise InputError(
            f"method two-bidder needs exactly 2 bidders, and this game has {game.n}: "
            "use method search, which takes any game"
        )


class _Column(NamedTuple):
    """The two bidders' values for one item."""

    first: Exact
    second: Exact


class SplitTest:
    """The LP of split k, in which bidder 1 wins the first k items of the ratio order."""

    def __init__(self, values: Values, epsilon: Fraction, watch: Watch) -> None:
        columns = list(map(_Column, *values))
        shared = [item for item in columns if item.first and item.second]
        shared.sort(key=lambda item: item.second / item.first)
        only_first = [item for item in columns if item.first and not item.second]
        only_second = [item for item in columns if item.second and not item.first]
        self.items = only_first + shared + only_second
        # An item that one bidder alone values is always hers.
        self.splits = range(len(only_first), len(only_first) + len(shared) + 1)

        # A rising bid of bidder 1 wins the items from the front, and one of bidder 2 from the back.
        first = [item.first for item in self.items]
        second = [item.second for item in self.items]
        self.envelopes = (
            Envelope(first, second, watch),
            Envelope(second[::-1], first[::-1], watch),
        )
        self.prefix_values = list(accumulate(first, initial=ZERO))
        self.suffix_values = list(accumulate(reversed(second), initial=ZERO))[::-1]
        self.box = Program.start(2, epsilon)

    def __call__(self, k: int, tally: Tally, watch: Watch) -> Profile | None:
        tally.lps += 1
        target = self.box.epsilon
        split = self.box.add(list(self._allocation_rows(k)))
        if split is None or not split.attained:  # It falls between two items of equal ratio.
            return None
        ceiling = None if tally.ceiling is None else max(tally.ceiling, target)
        solved: Program | None = split
        while solved is not None:
            broken = list(self._broken_rows(k, solved))
            if not broken:
                return tally.judge(least_profile(solved, in_cube(split.alpha)), target)
            solved = solved.add(broken, ceiling)
        return None

    def _allocation_rows(self, k: int) -> Iterator[Row]:
        """Bidder 1 wins ties, so only bidder 2 must bid strictly more."""
        if k > self.splits[0]:
            hers = self.items[k - 1]
            yield compare(0, hers.first, 1, hers.second, strict=False)
        if k < self.splits[-1]:
            lost = self.items[k]
            yield compare(1, lost.second, 0, lost.first, strict=True)

    def _broken_rows(self, k: int, solved: Program) -> Iterator[Row]:
        """The row of each bidder's best deviation, if it gains more than epsilon."""
        alpha = solved.alpha
        for bidder, won in enumerate((self.prefix_values[k], self.suffix_values[k])):
            rival = 1 - bidder
            slope, bundle = self.envelopes[bidder].highest(alpha[rival])
            payoff = (1 - slope * alpha[rival]) * bundle
            utility = (1 - alpha[bidder]) * won
            if payoff - utility > solved.epsilon:
                yield deviation_row(bidder, won, rival, slope, bundle)
