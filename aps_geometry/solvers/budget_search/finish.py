"""The exact finish: the least epsilon of given allocations, by LPs that grow one case at a time.

Once the allocation is fixed, each bidder's utility and spending are linear in her multiplier. So:

1. Solve the LP for the least epsilon, at first with no row about any deviation.
2. At its optimum, scan each bidder's deviations. If no allowed one gains more than that epsilon,
   the LP's optimum is the true one.
3. Otherwise split the LP into the cases that escape this objection, and go back to 1 with each.

Each case adds a row that the last optimum broke, and there are finitely many rows, so this ends.
"""

import heapq
from collections.abc import Sequence
from itertools import count
from math import lcm
from typing import NamedTuple

from aps_geometry.cells.prefixes import value_won
from aps_geometry.cells.simplex import REGRET, Program, Row
from aps_geometry.model import Game, Winners
from aps_geometry.model.auction import Standing, standings
from aps_geometry.model.deviations import scan_deviations
from aps_geometry.model.exact import ONE, ZERO, Exact, fraction
from aps_geometry.solvers.budget_search.goal import BudgetGoal, Finding
from aps_geometry.solvers.budget_search.rows import Objection, allocation_rows, cases

__all__ = ["Finisher"]

_JUST_ABOVE = 10**9
"""The profile for an unattained epsilon exceeds it by at most one part in so many."""


class _OpenCase(NamedTuple):
    """A solved LP. Cases sort by their least epsilon, then the attained ones, then the newest."""

    epsilon: Exact
    is_unattained: bool
    age: int
    program: Program
    probe: Finding  # What the case holds, unless a bidder objects at this profile.
    won: Sequence[Exact]


class Finisher:
    """The open cases of all allocations that were added. The one with the least epsilon is next."""

    def __init__(self, goal: BudgetGoal) -> None:
        self._goal = goal
        self._game = goal.game
        self._cube = Program.start(goal.game.n, fraction(goal.enough))
        self._open: list[_OpenCase] = []
        self._ages = count(0, -1)
        self._unit, self._units_in_all = _integer_scale(goal.game)

    @property
    def lowest(self) -> Exact:
        """No profile in an open case has a lower regret, if that is above ``goal.enough``."""
        return self._open[0].epsilon if self._open else self._goal.ceiling

    def add(self, winners: Winners, rows: Sequence[Row] = ()) -> None:
        """Open a case for the profiles that give this allocation and satisfy these rows."""
        won = value_won(self._game.exact_values, winners)
        case = self._solve(self._cube, [*allocation_rows(self._game, winners), *rows], won)
        if case is not None:
            heapq.heappush(self._open, case)

    def has_work(self) -> bool:
        """Whether an open case may still improve on the goal's answer."""
        if not self._open or self._goal.is_met:
            return False
        return self._goal.wants(self._open[0].epsilon, not self._open[0].is_unattained)

    def step(self) -> None:
        """Settle the next case, or split it."""
        self._goal.tick()
        case = heapq.heappop(self._open)
        ranked = standings(self._game.exact_values, case.probe.alpha)
        objections = self._objections(case, ranked)
        if not objections:
            self._goal.record(case.probe)
            return
        for child in self._smallest_split(case, objections, ranked):
            heapq.heappush(self._open, child)

    def finish(self) -> None:
        """Settle all open cases. No further allocation may come."""
        while self.has_work():
            self._goal.prove(self.lowest)
            self.step()

    def _objections(self, case: _OpenCase, ranked: Sequence[Standing]) -> list[Objection]:
        """The best deviation of each bidder who gains too much by it, the largest gain first."""
        objections = []
        for bidder, own in enumerate(self._game.exact_values):
            scan = scan_deviations(own, bidder, ranked, self._game.exact_budgets[bidder])
            best = scan.best()
            won = case.won[bidder]
            gain = best.payoff - (ONE - case.probe.alpha[bidder]) * won
            if gain > case.probe.regret:
                objections.append(Objection(gain, bidder, best, scan.items(best), won))
        return sorted(objections, key=lambda objection: -objection.gain)

    def _smallest_split(
        self, case: _OpenCase, objections: Sequence[Objection], ranked: Sequence[Standing]
    ) -> list[_OpenCase]:
        """Any one objection would do. The one that leaves the fewest cases keeps the tree small."""
        splits = []
        for objection in objections:
            children = []
            for rows in cases(self._game, objection, ranked):
                child = self._solve(case.program, rows, case.won)
                if child is not None:
                    children.append(child)
            splits.append(children)
            if len(children) <= 1:
                break
        return min(splits, key=len)

    def _solve(
        self, parent: Program, rows: Sequence[Row], won: Sequence[Exact]
    ) -> _OpenCase | None:
        """The case with these further rows, or None if it cannot hold what the goal wants."""
        goal = self._goal
        goal.run.lps += 1
        program = parent.add(rows, goal.ceiling, goal.run)
        if program is None or not goal.wants(program.epsilon, program.attained):
            return None
        if program.attained:
            probe: Finding | None = Finding(program.epsilon, program.alpha, program.epsilon)
        else:
            probe = self._just_inside(program)
        if probe is None:
            return None
        age = next(self._ages)
        return _OpenCase(program.epsilon, not program.attained, age, program, probe, won)

    def _just_inside(self, program: Program) -> Finding | None:
        """Step off an optimum that breaks a strict row, or say None if all points break one.

        The step leads towards a point that satisfies the strict rows, and is so short that no
        comparison which is strict at the optimum can turn. Written in integers, a comparison has
        three coefficients of at most T^2, where T is ``_units_in_all``. At the optimum it is
        a multiple of one over the common denominator.
        """
        higher_epsilon = Row(0, ZERO, 0, ZERO, program.epsilon + self._unit, REGRET)
        inner = program.add([higher_epsilon], watch=self._goal.run)
        if inner is None or not inner.attained:
            return None
        denominator = lcm(*(int(x.denominator) for x in (program.epsilon, *program.alpha)))
        step = ONE / (denominator * max(4 * self._units_in_all**2, _JUST_ABOVE))
        ends = zip(program.alpha, inner.alpha, strict=True)
        alpha = [start + step * (end - start) for start, end in ends]
        return Finding(program.epsilon, alpha, program.epsilon + step * self._unit)


def _integer_scale(game: Game) -> tuple[Exact, int]:
    """A unit of which all values and budgets are multiples, and their sum in that unit."""
    numbers = [value for bids in game.exact_bids for value in bids.values()]
    numbers += [budget for budget in game.exact_budgets if budget is not None]
    denominator = lcm(*{int(number.denominator) for number in numbers})
    return ONE / denominator, int(sum(numbers, ZERO) * denominator)
