"""The compiled search: subtrees go out to workers in rounds, and leaves are settled exactly.

What a round holds, and how much work each task gets, depend on the component alone. Results are
read in the order of submission. So the answer is the same for any number and kind of workers.
"""

import heapq
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from fractions import Fraction
from itertools import count
from math import inf
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from aps_geometry.model.exact import ONE, Exact, exact, fraction
from aps_geometry.solvers.search.goal import STAGE, Goal
from aps_geometry.solvers.search.kernel import tree
from aps_geometry.solvers.search.kernel.tables import Flags, Floats
from aps_geometry.solvers.search.relaxation import Relaxation, SettledLeaf
from aps_geometry.solvers.search.tuned import subtrees
from aps_geometry.solvers.search.tuned.bundles import ArrayBundles
from aps_geometry.solvers.search.tuned.cursor import FINE, Cursor
from aps_geometry.solvers.search.tuned.estimate import Estimator
from aps_geometry.solvers.search.tuned.near_ties import Scale, searched_tables
from aps_geometry.solvers.search.tuned.nogoods import minimal_part
from aps_geometry.solvers.search.tuned.subgames import Path, Subgame, whole_game
from aps_geometry.solvers.search.tuned.subtrees import PendingNode, Report, RoundTask
from aps_geometry.solvers.search.tuned.tabulation import rounded
from arrangement.cores import core_count

__all__ = ["leaves"]

_MAX_TASKS = 64
_BIDS_PER_ROUND = 24_000_000  # Each task leaves subgames behind, so a huge game gets fewer tasks.
_NODES_PER_TASK = 32
_FIRST_EFFORT = 3_000_000
_MAX_EFFORT = 100_000_000  # About a tenth of a second.
_EFFORT_PER_BID = 1_500
_FAILURES_BEFORE_NOGOODS = 3
_JUST_BELOW = 1 - exact(Fraction(1, 10**5))
_DECAY = 0.7  # Each round, old failures count for so much less.
_RESTART_BELOW = exact(Fraction(9, 10))  # As a share of the epsilon at the last start.
_FIRST_RESTART = 1_500  # In nodes.
_RESTART_GROWTH = 2

# A *probe* searches the whole tree again, at a share of the best regret so far.
_FAILURES_BEFORE_CLOSE_PROBE = 3
_CLOSE_PROBE = exact(Fraction(999, 1000))
_BLURRED_PROBE = exact(Fraction(97, 100))  # In a magnified game, doubles see regrets less sharply.
_LOW_PROBE = exact(Fraction(1, 4))
_LOW_PROBE_ROUNDS = (3, 12, 48)


class _Prepared(NamedTuple):
    """A component in the forms that its searches need."""

    whole: Subgame
    scale: Scale
    bundles: ArrayBundles
    failures: Floats  # For the branching. All searches of the component add to it.


_prepared: WeakKeyDictionary[Goal, _Prepared] = WeakKeyDictionary()  # A goal may be searched twice.


def leaves(goal: Goal) -> Iterator[SettledLeaf]:
    """Yield each allocation that meets the goal, which may tighten meanwhile."""
    if goal not in _prepared:
        _prepared[goal] = _prepare(goal)
    frontier = _Frontier(goal, _prepared[goal])
    with goal.run.pool(lambda: ThreadPoolExecutor(goal.run.workers(core_count()))) as executor:
        assert executor is not None
        yield from frontier.leaves(executor)


def _prepare(goal: Goal) -> _Prepared:
    game = rounded(goal.component, goal.run)
    tables, scale = searched_tables(game, goal)
    if not tables.uses_prices and not scale.is_magnified:
        profile, regret = subtrees.good_start(tables, goal.run)
        goal.record(scale.profile(profile), scale.epsilon(regret))
    failures = np.zeros(goal.component.m if tables.uses_failures else 0)
    return _Prepared(whole_game(tables), scale, ArrayBundles(game, goal.run), failures)


class _Queued(NamedTuple):
    """A node in the heap: lowest bound first, and then leaves, deep nodes and old nodes first."""

    bound: float
    is_subtree: bool
    shallowness: int
    arrival: int
    node: PendingNode


class _Frontier:
    """The unexplored nodes of one search, for regrets up to ``share`` of the goal's epsilon."""

    def __init__(self, goal: Goal, prepared: _Prepared, share: Exact = ONE) -> None:
        self._goal = goal
        self._prepared = prepared
        self._tables = prepared.whole.tables
        self._scale = prepared.scale
        self._share = share
        self._may_probe = goal.minimizing and share == 1
        self._heap: list[_Queued] = []
        self._arrivals = count()
        self._nogoods: list[Path] = []
        self._failed_leaves = 0.0
        # With many items for each bidder, ties are rarer, and the remedies for them cost more.
        self._weight_of_failure = 1.0 if self._tables.uses_failures else 0.25
        self._heap_bounds_all = True  # Until a leaf is let go without lowering epsilon to it.
        self._estimator = Estimator(prepared.whole, goal.run)
        self._nodes = 0
        self._started_at = goal.epsilon
        self._restart_after = _FIRST_RESTART
        self._push(PendingNode(0.0, ()))

    def leaves(self, executor: Executor, rounds: float = inf) -> Iterator[SettledLeaf]:
        """Yield the leaves that meet the goal, until no node is left or after so many rounds."""
        for age in count():
            if not self._heap or age >= rounds:
                return
            if self._tables.uses_failures and self._is_stale():
                self._restart()
            best = self._heap[0].node
            if self._heap_bounds_all:
                self._goal.prove(min(self._scale.epsilon(best.bound), self._epsilon()))
            if best.is_leaf:
                doubtful = [heapq.heappop(self._heap).node]
            else:
                doubtful = self._round(executor, age)
            for node in doubtful:
                if self._may_probe and self._failed_leaves >= _FAILURES_BEFORE_CLOSE_PROBE:
                    self._may_probe = False
                    is_blurred = self._scale.is_magnified
                    yield from self._probe(executor, _BLURRED_PROBE if is_blurred else _CLOSE_PROBE)
                leaf = self._settle(node)
                if leaf is not None:
                    yield leaf
            if self._may_probe and age in _LOW_PROBE_ROUNDS and self._wants_low_probe():
                yield from self._probe(executor, _LOW_PROBE, rounds=3 * age)

    def _is_stale(self) -> bool:
        """Whether the first decisions were chosen for a much higher epsilon, or long ago."""
        has_fallen = self._goal.epsilon < _RESTART_BELOW * self._started_at
        return has_fallen or self._nodes > self._restart_after

    def _restart(self) -> None:
        """Begin again at the root, with what the failures have taught. Each try may last longer."""
        self._restart_after = max(self._restart_after, _RESTART_GROWTH * self._nodes)
        self._started_at = self._goal.epsilon
        subtree_bounds = [entry.bound for entry in self._heap if entry.is_subtree]
        if subtree_bounds:
            self._heap = sorted(entry for entry in self._heap if not entry.is_subtree)
            self._push(PendingNode(min(subtree_bounds), ()))
            self._nodes = 0

    def _wants_low_probe(self) -> bool:
        is_known = 2 * self._goal.run.lower_bound >= fraction(_LOW_PROBE * self._goal.epsilon)
        return self._tables.uses_prices and bool(self._heap) and not is_known

    def _probe(
        self, executor: Executor, share: Exact, rounds: float = inf
    ) -> Iterator[SettledLeaf]:
        """Search the whole tree at a share of epsilon, which proves that as a lower bound.

        Well below epsilon, that is quick. Just below it, doubles prune all that ties with the best
        so far, which skips every plateau of equal regrets but the last.
        """
        probe = _Frontier(self._goal, self._prepared, share)
        yield from probe.leaves(executor, rounds)
        if not probe._heap:
            self._goal.prove(probe._epsilon())

    def _round(self, executor: Executor, age: int) -> list[PendingNode]:
        """Run one round of tasks, and return the leaves to settle now."""
        run = self._goal.run
        fitting = max(2, _BIDS_PER_ROUND // len(self._tables.value))
        width = min(_MAX_TASKS, fitting, 2 + 2 * age)
        nodes = self._pop_subtrees(width * _NODES_PER_TASK)
        task = self._task(age)
        watch = run.for_tasks()
        futures = [
            run.submit(executor, subtrees.explore, task, nodes[first::width], watch)
            for first in range(min(width, len(nodes)))
        ]
        doubtful = []
        self._prepared.failures[:] *= _DECAY
        try:
            for future in futures:
                report = run.wait(future, STAGE, run.nodes)
                self._absorb(report)
                doubtful += report.doubtful
        finally:
            watch.cancel()
            for future in futures:
                if not future.done():
                    future.cancel()
        if self._share != _LOW_PROBE:
            level = self._level()
            pending = [entry.node for entry in self._heap if entry.bound <= level]
            self._goal.estimate(self._estimator.share(self._nodes, pending, level))
        return sorted(doubtful, key=lambda node: (node.bound, node.path))

    def _task(self, age: int) -> RoundTask:
        """Tasks grow with the rounds, and are always large enough for a few nodes."""
        effort = max(_FIRST_EFFORT * (1 + age), 400 * self._goal.component.n**2)
        # With many items, it takes several passes over all bids just to enter a subtree.
        effort = max(min(effort, _MAX_EFFORT), _EFFORT_PER_BID * len(self._tables.value))
        return RoundTask(
            whole=self._prepared.whole,
            epsilon=self._level(),
            minimizing=self._goal.minimizing,
            tries_profiles=not self._scale.is_magnified,
            nogoods=tuple(self._nogoods),
            failures=self._prepared.failures.copy(),
            effort=effort,
        )

    def _pop_subtrees(self, limit: int) -> list[PendingNode]:
        level = self._level()
        nodes: list[PendingNode] = []
        put_off: list[PendingNode] = []
        while self._heap and len(nodes) < limit:
            node = heapq.heappop(self._heap).node
            if node.bound > level:
                continue
            if node.is_leaf:
                put_off.append(node)
            else:
                nodes.append(node)
        for node in put_off:
            self._push(node)
        return nodes

    def _absorb(self, report: Report) -> None:
        self._nodes += report.nodes
        if report.regret < inf:
            profile = self._scale.profile(report.profile)
            self._goal.record(profile, self._scale.epsilon(report.regret))
        for node in report.pending:
            self._push(node)
        self._prepared.failures[:] += report.failures
        self._goal.count_nodes(report.nodes)

    def _settle(self, node: PendingNode) -> SettledLeaf | None:
        """The exact finish."""
        assert node.allocation is not None
        if node.bound > self._level():
            return None
        bits = np.frombuffer(node.allocation, np.uint8)
        is_won = np.unpackbits(bits, count=len(self._tables.value)).view(np.bool_)
        if any(is_won[list(nogood)].all() for nogood in self._nogoods):
            return None

        goal = self._goal
        region = self._region(is_won, node.guess)
        alpha = region.point(goal.epsilon, goal.below)
        if alpha is not None:
            self._heap_bounds_all = goal.minimizing
            return SettledLeaf(tuple(self._tables.bidder[is_won].tolist()), region, alpha)
        goal.rejected_at = goal.epsilon
        self._failed_leaves += self._weight_of_failure
        if self._failed_leaves > _FAILURES_BEFORE_NOGOODS:
            self._nogoods.append(self._nogood(node.path))
        return None

    def _nogood(self, path: Path) -> Path:
        """A few of a failed leaf's decisions that fail by themselves.

        What fails just below epsilon, which doubles tell quickly, mostly fails at epsilon too.
        """
        cursor = Cursor(self._prepared.whole, self._nogoods, self._goal.run)
        just_below = self._scale.level(self._epsilon() * _JUST_BELOW)
        likely = minimal_part(path, lambda part: not cursor.propagate(0, part, just_below, FINE))
        if len(likely) < len(path) and self._is_refuted(cursor, likely):
            return likely
        reordered = (*likely, *(bid for bid in path if bid not in likely))
        return minimal_part(reordered, lambda part: self._is_refuted(cursor, part))

    def _is_refuted(self, cursor: Cursor, path: Path) -> bool:
        """Whether the kernel, or else exact arithmetic, refutes the node of these decisions."""
        if not cursor.enter(path, self._level()):
            return True
        region = self._region(cursor.state.is_candidate, cursor.state.upper[tree.TOP].tolist())
        return region.point(self._goal.epsilon, self._goal.below) is None

    def _region(self, is_candidate: Flags, guess: tuple[float, ...]) -> Relaxation:
        region = self._prepared.bundles.region(is_candidate)
        region.prime(self._scale.profile(guess))
        return region

    def _push(self, node: PendingNode) -> None:
        entry = _Queued(node.bound, not node.is_leaf, -len(node.path), next(self._arrivals), node)
        heapq.heappush(self._heap, entry)

    def _epsilon(self) -> Exact:
        return self._goal.epsilon * self._share

    def _level(self) -> float:
        return self._scale.level(self._epsilon())
