"""The compiled search: subtrees go out to workers in rounds, and leaves are settled exactly.

What a round holds, and how much work each task gets, depend on the market alone. Results are
read in the order of submission. So the answer is the same for any number and kind of workers.
"""

import heapq
from bisect import bisect_left
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import count
from math import inf, nextafter
from weakref import WeakKeyDictionary

from aps_geometry.model.exact import ONE, Exact, exact, fraction
from aps_geometry.solvers.search.estimate import Estimator
from aps_geometry.solvers.search.goal import Goal
from aps_geometry.solvers.search.hints import likely_bundles
from aps_geometry.solvers.search.kernel.cursor import Path
from aps_geometry.solvers.search.kernel.subtrees import Node, Report, candidates, explore
from aps_geometry.solvers.search.kernel.tables import Tables, tabulate
from aps_geometry.solvers.search.relaxation import Candidates, Leaf, Relaxation
from arrangement.cores import core_count

__all__ = ["leaves"]

_MAX_TASKS = 64
_NODES_PER_TASK = 32
_FIRST_BUDGET = 2_000_000
_MAX_BUDGET = 100_000_000  # About a tenth of a second.
_FAILURES_BEFORE_NOGOODS = 4
_FAILURES_BEFORE_LEAP = 6
_LEAP = 1 - exact(Fraction(1, 10**5))
_SOUNDING = exact(Fraction(1, 4))
_SOUNDING_AGES = (3, 12, 48)
_MANY_ITEMS = 30  # From here on, guessing deviations in doubles pays.

_tables: WeakKeyDictionary[Goal, Tables] = WeakKeyDictionary()  # A goal may be searched twice.


def leaves(goal: Goal) -> Iterator[Leaf]:
    """Yield each allocation that meets the goal, which may tighten meanwhile."""
    if goal not in _tables:
        _tables[goal] = tabulate(goal.market, goal.tick)
    frontier = _Frontier(goal, _tables[goal])
    with goal.run.pool(lambda: ThreadPoolExecutor(goal.run.workers(core_count()))) as executor:
        assert executor is not None
        yield from frontier.leaves(executor)


class _Frontier:
    """The unexplored nodes, lowest bound first, and then leaves and deep nodes first.

    It covers the regrets up to this ``share`` of the goal's epsilon.
    """

    def __init__(self, goal: Goal, tables: Tables, share: Exact = ONE) -> None:
        self.goal, self.tables, self._share = goal, tables, share
        self._may_leap = goal.minimizing and share == 1
        self._heap: list[tuple[float, bool, int, int, Node]] = []
        self._arrivals = count()
        self._refuted: list[Path] = []  # Nogoods: sets of decisions that fail together.
        self._failures = 0
        self._heap_bounds_all = True  # Until a leaf is let go without lowering epsilon to it.
        self._estimator = Estimator(tables, goal.tick)
        self._nodes = 0
        self._push(Node(0.0, ()))

    def leaves(self, executor: Executor, rounds: float = inf) -> Iterator[Leaf]:
        for age in count():
            if not self._heap or age >= rounds:
                return
            if self._heap_bounds_all:
                self.goal.prove(min(self._to_exact(self._heap[0][0]), self._ceiling()))
            if self._heap[0][-1].winners is not None:
                doubtful = [heapq.heappop(self._heap)[-1]]
            else:
                doubtful = self._round(executor, age)
            for node in doubtful:
                if leaf := self._settle(node):
                    yield leaf
            if self._may_leap and self._failures >= _FAILURES_BEFORE_LEAP:
                self._may_leap = False
                yield from self._search_below(executor, _LEAP)
            elif self._may_leap and age in _SOUNDING_AGES and self._should_sound():
                yield from self._search_below(executor, _SOUNDING, 3 * age)

    def _should_sound(self) -> bool:
        is_known = 2 * self.goal.run.lower_bound >= fraction(_SOUNDING * self.goal.epsilon)
        return self.tables.outbidding and bool(self._heap) and not is_known

    def _search_below(
        self, executor: Executor, share: Exact, rounds: float = inf
    ) -> Iterator[Leaf]:
        """Search the whole tree at a share of epsilon, which proves that as a lower bound.

        Well below epsilon, that is quick. Just below it, doubles prune all that ties with the best
        so far, which skips every plateau of equal regrets but the last.
        """
        below = _Frontier(self.goal, self.tables, share)
        yield from below.leaves(executor, rounds)
        if not below._heap:
            self.goal.prove(below._ceiling())

    def _round(self, executor: Executor, age: int) -> list[Node]:
        """Run one round of tasks, and return the leaves to settle now."""
        goal, (n, m) = self.goal, self.tables.values.shape
        width = min(_MAX_TASKS, 2 + 2 * age)
        nodes = self._pop_subtrees(width * _NODES_PER_TASK)
        budget = min(max(_FIRST_BUDGET * (1 + age), 400 * n * (n + m)), _MAX_BUDGET)
        watch = goal.run.for_tasks()
        settings = (self._level(), goal.minimizing, tuple(self._refuted), budget, watch.tick)
        futures = [
            goal.run.submit(executor, explore, self.tables, nodes[k::width], *settings)
            for k in range(min(width, len(nodes)))
        ]
        doubtful = []
        try:
            for future in futures:
                report = goal.run.wait(future, "search", goal.run.nodes)
                self._absorb(report)
                doubtful += report.doubtful
        finally:
            watch.cancel()
            for future in futures:
                if not future.done():
                    future.cancel()
        if self._share != _SOUNDING:
            level = self._level()
            pending = [node.path for *_, node in self._heap if node.bound <= level]
            goal.estimate(self._estimator.share(self._nodes, pending, level))
        return sorted(doubtful)

    def _pop_subtrees(self, limit: int) -> list[Node]:
        nodes: list[Node] = []
        put_off: list[Node] = []
        while self._heap and len(nodes) < limit:
            node = heapq.heappop(self._heap)[-1]
            if self._is_alive(node):
                (nodes if node.winners is None else put_off).append(node)
        for node in put_off:
            self._push(node)
        return nodes

    def _absorb(self, report: Report) -> None:
        self.goal.run.nodes += report.nodes
        self._nodes += report.nodes
        if report.regret < inf:
            profile = [exact(Fraction(x)) for x in report.profile]
            self.goal.record(profile, self._to_exact(report.regret))
        for node in report.pending:
            self._push(node)

    def _settle(self, node: Node) -> Leaf | None:
        """The exact finish."""
        assert node.winners is not None
        if not self._is_alive(node):
            return None
        goal = self.goal
        region = self._region([(winner,) for winner in node.winners])
        region.add_bundles(likely_bundles(self.tables, node.guess).bundles)
        alpha = region.point(goal.epsilon, goal.below)
        if alpha is not None:
            self._heap_bounds_all = goal.minimizing
            return region, alpha
        self._failures += 1
        goal.rejected_at = goal.epsilon
        if self._failures > _FAILURES_BEFORE_NOGOODS:
            self._learn(node.path)
        return None

    def _learn(self, path: Path) -> None:
        """Find a few of a failed leaf's decisions that fail by themselves, in exact arithmetic.

        Many allocations can miss the goal by exactly nothing, for one reason that involves few
        bidders. Doubles prune none of them.
        """
        needed: Path = ()

        def suffices(length: int) -> bool:
            return self._is_empty(path[:length] + needed)

        while path and (length := bisect_left(range(len(path)), True, key=suffices)):
            path, needed = path[: length - 1], (path[length - 1], *needed)
        self._refuted.append(needed)

    def _is_empty(self, path: Path) -> bool:
        goal = self.goal
        if (node := candidates(self.tables, path, self._level())) is None:
            return True
        region = self._region(node[0])
        region.add_bundles(likely_bundles(self.tables, node[1]).bundles)
        return region.point(goal.epsilon, goal.below) is None

    def _region(self, left: Candidates) -> Relaxation:
        market, tick = self.goal.market, self.goal.tick
        if market.m <= _MANY_ITEMS:
            return Relaxation(market, left, tick)
        return Relaxation(market, left, tick, partial(likely_bundles, self.tables))

    def _is_alive(self, node: Node) -> bool:
        if node.bound > self._level() or not self._refuted:
            return node.bound <= self._level()
        decided = dict(node.path if node.winners is None else enumerate(node.winners))
        return not any(all(decided.get(j) == i for j, i in path) for path in self._refuted)

    def _push(self, node: Node) -> None:
        key = (node.bound, node.winners is None, -len(node.path), next(self._arrivals))
        heapq.heappush(self._heap, (*key, node))

    def _ceiling(self) -> Exact:
        return self.goal.epsilon * self._share

    def _level(self) -> float:
        """The ceiling in the kernel's unit, rounded up. No regret exceeds m units."""
        market = self.goal.market
        return nextafter(float(min(self._ceiling() / market.largest, exact(market.m))), inf)

    def _to_exact(self, level: float) -> Exact:
        return exact(Fraction(level)) * self.goal.market.largest
