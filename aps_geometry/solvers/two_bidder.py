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

from aps_geometry.cells.simplex import Program, Row, compare
from aps_geometry.cells.thresholds import Values, deviation_row
from aps_geometry.cells.walk import scattered
from aps_geometry.model import Game, Profile
from aps_geometry.model.envelope import Envelope
from aps_geometry.model.exact import ZERO
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.scan import Scan, Tally
from arrangement.errors import InputError
from arrangement.interrupts import Tick
from arrangement.watch import Watch

__all__ = ["find", "require_two_bidders"]


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium from the first split that holds one, or None if no split does."""
    require_two_bidders(game)
    examine = SplitTest(game.exact_values, epsilon, lambda: run.tick("ratios"))
    splits = examine.splits
    scan = Scan(run, examine, "splits", len(splits), max(500, game.m // 20))
    return scan.first_equilibrium(splits[k] for k in scattered(len(splits)))


def require_two_bidders(game: Game) -> None:
    """Refuse a game that the method does not fit."""
    if game.n != 2:
        raise InputError(
            f"method two-bidder needs exactly 2 bidders, and this game has {game.n}: "
            "use method search, which takes any game"
        )


class SplitTest:
    """The LP of split k, in which bidder 1 wins the first k items of the ratio order."""

    def __init__(self, values: Values, epsilon: Fraction, tick: Tick) -> None:
        tick()
        columns = list(zip(*values, strict=True))
        shared = sorted((c for c in columns if c[0] and c[1]), key=lambda c: c[1] / c[0])
        only_first = [c for c in columns if c[0] and not c[1]]
        only_second = [c for c in columns if c[1] and not c[0]]
        self.items = only_first + shared + only_second
        # An item that one bidder alone values is always hers.
        self.splits = range(len(only_first), len(only_first) + len(shared) + 1)
        first, second = [c[0] for c in self.items], [c[1] for c in self.items]
        watch = Watch(listener=lambda _: tick())
        self.envelopes = Envelope(first, second, watch), Envelope(second[::-1], first[::-1], watch)
        self.prefix_values = list(accumulate(first, initial=ZERO))
        self.suffix_values = list(accumulate(reversed(second), initial=ZERO))[::-1]
        self.box = Program.start(2, epsilon)

    def __call__(self, k: int, tally: Tally, tick: Tick) -> Profile | None:
        tally.lps += 1
        split = self.box.add(list(self._allocation_rows(k)))
        if split is None or not split.attained:  # It falls between two items of equal ratio.
            return None
        ceiling = None if tally.ceiling is None else max(tally.ceiling, self.box.epsilon)
        solved: Program | None = split
        while solved is not None and (rows := list(self._broken_rows(k, solved))):
            solved = solved.add(rows, ceiling)
        return tally.judge(solved, self.box.epsilon, split.alpha)

    def _allocation_rows(self, k: int) -> Iterator[Row]:
        """Bidder 1 wins ties, so only bidder 2 must bid strictly more."""
        if k > self.splits[0]:
            first, second = self.items[k - 1]
            yield compare(0, first, 1, second, strict=False)
        if k < self.splits[-1]:
            first, second = self.items[k]
            yield compare(1, second, 0, first, strict=True)

    def _broken_rows(self, k: int, solved: Program) -> Iterator[Row]:
        """The row of each bidder's best deviation, if it gains more than epsilon."""
        alpha = solved.alpha
        for i, won in enumerate((self.prefix_values[k], self.suffix_values[k])):
            slope, bundle = self.envelopes[i].highest(alpha[1 - i])
            if (1 - slope * alpha[1 - i]) * bundle - (1 - alpha[i]) * won > solved.epsilon:
                yield deviation_row(i, won, 1 - i, slope, bundle)
