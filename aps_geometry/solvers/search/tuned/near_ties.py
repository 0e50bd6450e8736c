"""Near ties: a game whose values doubles cannot tell apart is searched under a magnifying glass.

Let the top two values of every item differ only in, say, the twentieth digit. Then the multipliers
that matter are as near 1, and doubles see nothing. But raising all multipliers, and each value over
its item's top value, to one large power K changes no comparison of two bids. It only stretches
small differences, and so payoffs, by about K. The kernel searches that magnified game.
docs/search.md proves the bounds.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import inf, nextafter
from typing import NamedTuple

import numpy as np

from aps_geometry.model.exact import ONE, ZERO, Exact, exact
from aps_geometry.solvers.search.goal import Goal
from aps_geometry.solvers.search.kernel.tables import DOWN, Tables
from aps_geometry.solvers.search.tuned.tabulation import Rounded, with_values

__all__ = ["Scale", "searched_tables"]

_WIDTH = Fraction(1, 2**20)
"""The magnified prices lie this near the top values. What the magnification distorts, which is
about the square of this, is then as small as the rounding of a long sum of doubles."""
_LEAST_POWER = 4


class Scale(NamedTuple):
    """How regrets and profiles of the kernel's game relate to those of the component.

    An epsilon-equilibrium of the component gives one of the kernel's game at the *level*
    ``(power * epsilon + distortion) / unit``.
    """

    unit: Exact
    largest_regret: Exact
    power: int = 1
    distortion: Exact = ZERO

    @property
    def is_magnified(self) -> bool:
        """If so, a low regret in the kernel's game proves nothing about the component."""
        return self.power > 1

    def level(self, epsilon: Exact) -> float:
        """The kernel's epsilon, rounded up."""
        stretched = self.power * min(epsilon, self.largest_regret) + self.distortion
        return nextafter(float(stretched / self.unit), inf)

    def epsilon(self, level: float) -> Exact:
        """The epsilon that has this level."""
        return max(ZERO, (exact(Fraction(level)) * self.unit - self.distortion) / self.power)

    def profile(self, doubles: Sequence[float]) -> list[Exact]:
        """The component's profile for one of the kernel's: exactly, or near it if magnified."""
        return [1 - (1 - exact(Fraction(multiplier))) / self.power for multiplier in doubles]


def searched_tables(game: Rounded, goal: Goal) -> tuple[Tables, Scale]:
    """The game that the kernel searches, for the goal's epsilon and any lower one."""
    total = game.component.largest_total
    as_it_is = (game.tables, Scale(game.unit, total))
    if not _has_close_rivals(game.tables):
        return as_it_is

    bids = game.bids
    entries = [exact(entry) for entry in bids.entry.tolist()]
    shortfalls: list[Exact] = []  # For each bid, the share by which it is below its top value.
    gap = ZERO  # The largest shortfall of a second highest value.
    least_second = game.component.largest
    for start, end in zip(bids.first[:-1], bids.first[1:], strict=True):
        second, top = sorted(entries[start:end])[-2:]
        shortfalls.extend(1 - entry / top for entry in entries[start:end])
        gap = max(gap, 1 - second / top)
        least_second = min(least_second, second / game.component.table.denominator)

    # If all bid their values, no threshold is below 1 - gap.
    goal.record([ONE] * game.component.n, gap * total)
    # By fact 4, no price of an equilibrium is further below the top value than this share.
    discount = gap + (goal.epsilon + gap * total) / least_second
    if len(entries) == game.component.n * game.component.m:
        # Everybody values every item. If the prices were low, whoever has least would take all the
        # items. That holds the prices about m times closer to the top values.
        discount = min(discount, 7 * max(shortfalls) + 3 * goal.epsilon / total)
    if not 0 < discount * _LEAST_POWER <= exact(_WIDTH):
        return as_it_is
    power = int(exact(_WIDTH) / discount)

    # A bid that is far below every price stays so, without leaving the range of doubles.
    stretched = np.array([float(power * min(share, 2 * discount)) for share in shortfalls])
    # Three terms of the binomial series give (1 - shortfall)^power to 17 digits.
    loss = stretched - stretched**2 / 2 * (1 - 1 / power)
    tops = np.repeat(np.maximum.reduceat(game.tables.value, bids.first[:-1]), bids.counts)
    tables = with_values(game.tables, tops - tops * loss)._replace(margin=DOWN)
    return tables, Scale(game.unit, total, power, distortion=2 * exact(_WIDTH) ** 2 * total)


def _has_close_rivals(tables: Tables) -> bool:
    """A quick test, in doubles, of whether every item has two bids near its top value."""
    starts = tables.first_bid[:-1]
    tops = np.maximum.reduceat(tables.value, starts)
    is_close = tables.value >= tops[tables.item] * (1 - float(_WIDTH))
    return bool((np.add.reduceat(is_close, starts) >= 2).all())
