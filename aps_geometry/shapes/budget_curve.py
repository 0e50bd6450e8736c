"""The least epsilon of a game as a budget varies, from exact answers at many budgets.

A budget is only a right-hand side in the LPs of the faces. So the curve is made of straight pieces,
but it can jump where a deviation comes within reach. We solve the game on a grid, and then halve
each step that does not continue a straight line. Nothing is proved about the budgets in between.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from aps_geometry.equilibrium_set.piece import simplest_between
from aps_geometry.model import Game
from aps_geometry.model.exact import exact, fraction
from aps_geometry.solvers.solving import least_epsilon
from arrangement.watch import Stopped, Watch

__all__ = ["BudgetCurve", "CurvePoint", "straight_steps"]

_COARSE_STEPS = 16
_GRID_STEPS = 32
_FINEST = Fraction(1, 1000)  # A step narrower than this share of the range is not halved.
_MOST_POINTS = 400


class CurvePoint(NamedTuple):
    """The exact least epsilon at one amount, and whether it has an equilibrium itself."""

    amount: Fraction
    epsilon: Fraction
    attained: bool


class BudgetCurve:
    """The games in which each bidder in ``weights`` has her weight times an amount as her budget.

    The other bidders keep their budgets.
    """

    def __init__(self, game: Game, weights: dict[int, Fraction], watch: Watch) -> None:
        self._game = game
        self._weights = weights
        self._watch = watch
        self._solved: dict[Fraction, CurvePoint] = {}

    @property
    def loose_amount(self) -> Fraction:
        """The amount from which none of the varied budgets can bind."""
        totals = self._game.table.total
        amounts = [totals(i) / weight for i, weight in self._weights.items() if weight]
        return max(amounts, default=Fraction(0))

    def points(self, low: Fraction, high: Fraction) -> list[CurvePoint]:
        """Those solved so far in a range, from left to right."""
        return sorted(point for point in self._solved.values() if low <= point.amount <= high)

    def solve(self, amount: Fraction) -> CurvePoint:
        """The point at one amount. When the time is up, this raises ``Stopped``."""
        if amount not in self._solved:
            self._watch.tick("budgets", len(self._solved))
            budgets = list(self._game.budgets)
            for i, weight in self._weights.items():
                budgets[i] = weight * amount
            game = Game(self._game.table, budgets=budgets)
            least = least_epsilon(game, time_limit=max(self._watch.seconds_left, 0))
            if least.reason is not None:
                self._watch.tick()  # If the time is up, this names the whole limit.
                raise Stopped(least.reason)
            self._solved[amount] = CurvePoint(amount, least.epsilon, bool(least.attained))
        return self._solved[amount]

    def flat_from(self) -> Fraction:
        """An amount a little past the last change that a coarse grid shows."""
        top = self.loose_amount
        loose = self.solve(top)
        for step in reversed(range(_COARSE_STEPS)):
            point = self.solve(top * step / _COARSE_STEPS)
            if (point.epsilon, point.attained) != (loose.epsilon, loose.attained):
                return min(top, top * (step + 2) / _COARSE_STEPS)
        return top

    def trace(self, low: Fraction, high: Fraction) -> None:
        """Solve on a grid, and then ever closer to each bend and each jump."""
        # Coarse steps come first, so that a run that is cut short still covers the range.
        shares = [Fraction(step, _GRID_STEPS) for step in range(_GRID_STEPS + 1)]
        for share in sorted(shares, key=lambda share: share.denominator):
            self.solve(low + share * (high - low))
        while len(self._solved) < _MOST_POINTS:
            points = self.points(low, high)
            amounts = [
                _near_middle(left.amount, right.amount)
                for (left, right), is_straight in zip(
                    pairwise(points), straight_steps(points), strict=True
                )
                if not is_straight and right.amount - left.amount > _FINEST * (high - low)
            ]
            if not amounts:
                return
            for amount in amounts:
                self.solve(amount)


def straight_steps(points: Sequence[CurvePoint]) -> list[bool]:
    """For each step from a point to the next, whether a step beside it lies on the same line."""
    slopes = [(q.epsilon - p.epsilon) / (q.amount - p.amount) for p, q in pairwise(points)]
    padded = [None, *slopes, None]
    return [slope in (padded[k], padded[k + 2]) for k, slope in enumerate(slopes)]


def _near_middle(low: Fraction, high: Fraction) -> Fraction:
    """A simple fraction, since that is where a jump is most likely to be."""
    margin = (high - low) / 4
    return fraction(simplest_between(exact(low + margin), exact(high - margin)))
