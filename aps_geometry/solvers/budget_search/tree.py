"""Branch and bound on boxes of profiles, until each box has one allocation to finish exactly.

What a round holds depends on the game alone, and results are read in order. So the answer is the
same for any number and kind of workers.
"""

import heapq
import math
from collections import Counter
from concurrent.futures import Executor, ThreadPoolExecutor
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from aps_geometry.model import Winners
from aps_geometry.model.exact import Exact, exact
from aps_geometry.solvers.budget_search.bounds import Survivor, examine
from aps_geometry.solvers.budget_search.boxes import TINY, ProfileBox, rounded
from aps_geometry.solvers.budget_search.finish import Finisher
from aps_geometry.solvers.budget_search.goal import BudgetGoal
from aps_geometry.solvers.budget_search.rows import box_rows
from arrangement.cores import core_count

__all__ = ["search"]

_TASKS_PER_ROUND = 4
_HALVINGS_PER_ALLOCATION = 100
"""An exact finish costs as much as many boxes, so doubles first get this many tries to avoid it."""
_EXACT_STEPS_PER_ROUND = 8
_MOST_IN_ORDER = 200_000
"""With more boxes waiting, the search goes depth first, so that its memory stops growing."""


class _Waiting(NamedTuple):
    """A box in the queue. With ``winners``, it is to be finished exactly and not examined again."""

    bound: float
    guessed_regret: float
    age: int
    box: ProfileBox
    winners: Winners | None


def search(goal: BudgetGoal) -> None:
    """Leave the best finding in the goal."""
    workers = min(goal.run.workers(core_count()), _TASKS_PER_ROUND)
    with goal.run.pool(lambda: ThreadPoolExecutor(workers) if workers > 1 else None) as pool:
        _BoxSearch(goal, pool).run()


class _Queue:
    """The boxes that wait, lowest bound first. Those beyond ``_MOST_IN_ORDER`` go on a stack."""

    def __init__(self) -> None:
        self._heap: list[_Waiting] = []
        self._stack: list[_Waiting] = []
        self._lowest_stacked = math.inf
        self._ages = count(0, -1)

    def __bool__(self) -> bool:
        return bool(self._heap or self._stack)

    @property
    def lowest(self) -> float:
        """No waiting box has a lower bound."""
        lowest_in_order = self._heap[0].bound if self._heap else math.inf
        return min(lowest_in_order, self._lowest_stacked)

    def push(
        self, bound: float, guessed_regret: float, box: ProfileBox, winners: Winners | None = None
    ) -> None:
        waiting = _Waiting(bound, guessed_regret, next(self._ages), box, winners)
        if len(self._heap) < _MOST_IN_ORDER:
            heapq.heappush(self._heap, waiting)
        else:
            self._stack.append(waiting)
            self._lowest_stacked = min(self._lowest_stacked, bound)

    def pop(self) -> _Waiting:
        if self._stack:
            return self._stack.pop()
        self._lowest_stacked = math.inf
        return heapq.heappop(self._heap)


class _BoxSearch:
    def __init__(self, goal: BudgetGoal, pool: Executor | None) -> None:
        self._goal = goal
        self._pool = pool
        self._game = rounded(goal.game, goal.run)
        self._finisher = Finisher(goal)
        self._queue = _Queue()
        self._halvings: Counter[Winners] = Counter()
        self._unfinished: dict[Winners, list[Survivor]] = {}
        self._best_guess = math.inf

    def run(self) -> None:
        goal = self._goal
        self._queue.push(0.0, 0.0, ProfileBox.cube(goal.game.n))
        while self._queue and not goal.is_met:
            goal.tick()
            self._work_exactly()
            batch = self._next_batch()
            goal.run.nodes += len(batch)
            survivors = self._examine(batch)
            self._try_best_guess(survivors)
            for survivor in survivors:
                self._branch(survivor)
        self._finisher.finish()

    def _work_exactly(self) -> None:
        """Give the finisher its turn: one step, and more while its cases are the lowest."""
        finisher = self._finisher
        lowest_box = exact(Fraction(self._queue.lowest)) * self._game.scale
        self._goal.prove(min(lowest_box, finisher.lowest))
        for _ in range(_EXACT_STEPS_PER_ROUND):
            if not finisher.has_work():
                return
            finisher.step()
            if finisher.lowest > max(lowest_box, self._goal.enough):
                return

    def _next_batch(self) -> list[_Waiting]:
        """The next boxes to examine. Those that have one allocation go to the finisher instead."""
        batch: list[_Waiting] = []
        level = self._game.level(self._goal.ceiling)
        while self._queue and len(batch) < _TASKS_PER_ROUND * self._game.batch_size:
            waiting = self._queue.pop()
            if waiting.bound > level:
                continue
            if waiting.winners is None:
                batch.append(waiting)
            elif waiting.winners in self._unfinished:
                self._hand_over(waiting.winners, level)
        return batch

    def _hand_over(self, winners: Winners, level: float) -> None:
        """One exact case covers all the waiting boxes of an allocation, which are neighbours."""
        self._goal.tick()
        boxes = [each.box for each in self._unfinished.pop(winners) if each.bound <= level]
        if not boxes:
            return
        lows = np.min([box.low for box in boxes], axis=0).tolist()
        highs = np.max([box.high for box in boxes], axis=0).tolist()
        ranges = [_short_range(low, high) for low, high in zip(lows, highs, strict=True)]
        self._finisher.add(winners, box_rows(ranges))

    def _examine(self, batch: list[_Waiting]) -> list[Survivor]:
        """Examine the boxes on the workers. A box keeps its parent's bound if that is higher."""
        run = self._goal.run
        size = self._game.batch_size
        tasks = [batch[start : start + size] for start in range(0, len(batch), size)]
        level = self._game.level(self._goal.ceiling)
        arguments = [(self._game, [each.box for each in task], level) for task in tasks]
        if self._pool is None or len(tasks) == 1:
            results = [examine(*each) for each in arguments]
        else:
            futures = [run.submit(self._pool, examine, *each) for each in arguments]
            results = [run.wait(future, "search", run.nodes) for future in futures]
        return [
            survivor._replace(bound=max(survivor.bound, task[survivor.position].bound))
            for task, survivors in zip(tasks, results, strict=True)
            for survivor in survivors
        ]

    def _try_best_guess(self, survivors: list[Survivor]) -> None:
        """A good profile lowers the ceiling. Verifying is slow, so it must promise a real gain."""
        best = min(survivors, key=lambda survivor: survivor.guessed_regret, default=None)
        if best is not None and best.guessed_regret < 0.9 * self._best_guess:
            self._best_guess = max(best.guessed_regret, 0.0)
            self._goal.consider([exact(Fraction(f"{x:.7g}")) for x in best.guess.tolist()])

    def _branch(self, survivor: Survivor) -> None:
        """Queue its parts, or the box itself for an exact finish once halving has had its tries."""
        if survivor.open_item is None:
            winners = survivor.winners
            self._halvings[winners] += 1
            if self._halvings[winners] > _HALVINGS_PER_ALLOCATION:
                self._unfinished.setdefault(winners, []).append(survivor)
                self._queue.push(survivor.bound, survivor.guessed_regret, survivor.box, winners)
                return
        for part in survivor.parts(self._game):
            self._queue.push(survivor.bound, survivor.guessed_regret, part)


def _short_range(low: float, high: float) -> tuple[Exact, Exact]:
    """A slightly wider range between short decimals. Its ends can turn up in the answer."""
    width = max(high - low, high * 1e-6, TINY)
    step = Fraction(10) ** (math.floor(math.log10(width)) - 1)
    below = math.floor(Fraction(low) / step) * step
    above = math.ceil(Fraction(high) / step) * step
    return exact(below), exact(above)
