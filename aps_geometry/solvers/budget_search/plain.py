"""The search without doubles: every allocation that a feasible profile gives is finished."""

from collections.abc import Iterator
from fractions import Fraction

from aps_geometry.cells.simplex import Program
from aps_geometry.model import Winners
from aps_geometry.solvers.budget_search.finish import Finisher
from aps_geometry.solvers.budget_search.goal import BudgetGoal
from aps_geometry.solvers.budget_search.rows import allocation_rows

__all__ = ["search"]


def search(goal: BudgetGoal) -> None:
    """Leave the best finding in the goal."""
    finisher = Finisher(goal)
    for winners in _allocations(goal):
        finisher.add(winners)
        # A case at ``enough`` may end the whole search, so it need not wait for the others.
        while finisher.has_work() and finisher.lowest == goal.enough:
            finisher.step()
    finisher.finish()


def _allocations(goal: BudgetGoal) -> Iterator[Winners]:
    """Choose the winner of each item in turn, while some feasible profile agrees."""
    game = goal.game
    cube = Program.start(game.n, Fraction(0))
    pending: list[Winners] = [()]
    while pending and not goal.is_met:
        goal.tick()
        goal.run.nodes += 1
        winners = pending.pop()
        program = cube.add(allocation_rows(game, winners), watch=goal.run)
        if program is None or not program.attained:
            continue
        item = len(winners)
        if item == game.m:
            yield winners
            continue
        for bidder, own in enumerate(game.exact_values):
            if own[item]:
                pending.append((*winners, bidder))
