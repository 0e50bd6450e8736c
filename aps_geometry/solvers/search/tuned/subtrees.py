"""One task of the compiled search: a pure function of plain data, so any executor can run it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from aps_geometry.solvers.search.component import Component
from aps_geometry.solvers.search.kernel import tree
from aps_geometry.solvers.search.kernel.deviations import BundlePool
from aps_geometry.solvers.search.kernel.tables import TINY, Floats, Tables
from aps_geometry.solvers.search.tuned.cursor import FINE, Cursor, regret_bound
from aps_geometry.solvers.search.tuned.subgames import Path, Subgame, whole_game
from aps_geometry.solvers.search.tuned.tabulation import rounded
from aps_geometry.solvers.search.tuned.workspace import new_pool
from arrangement.watch import UNWATCHED, Watch

__all__ = ["PendingNode", "Report", "RoundTask", "explore", "good_start", "rehearse"]

_LEAF_STEPS = 18  # Of the bisection for the least epsilon of a leaf,
_BOUND_STEPS = 4  # and for a lower bound on that of a subtree.
_CLEARLY_BETTER = 1 - 1e-6
_WORTH_TRYING = 0.99
_MAX_DOUBTFUL = 4  # Then a task ends, since settling those leaves may prune much of its work.
_START_STEPS = 16

_MANY_ITEMS = 900  # A game with fewer items is searched as it is.
_SMALLEST_SUBGAME = 3.0  # Its open items, as a multiple of m^(2/3).
_SHRINKAGE = 5  # Each subgame has so many times fewer open items than the one above it.


class PendingNode(NamedTuple):
    """An unexplored subtree, or a leaf. No regret in it is below ``bound``."""

    bound: float
    path: Path
    game: Subgame | None = None  # For a subtree, its subgame. The whole game does not travel along.
    allocation: bytes | None = None  # For a leaf, which bids win, as bits,
    guess: tuple[float, ...] = ()  # and a profile near its equilibria.

    @property
    def is_leaf(self) -> bool:
        """Whether every item has its winner."""
        return self.allocation is not None


class RoundTask(NamedTuple):
    """What the subtrees of one round share. Regrets are in the unit of the tables."""

    whole: Subgame
    epsilon: float
    minimizing: bool
    tries_profiles: bool  # Whether the regret of a profile in the tables bounds its true regret.
    nogoods: tuple[Path, ...]
    failures: Floats  # For each item, how often nodes failed over it of late; or empty.
    effort: int  # For each task, in rough operations.


@dataclass
class Report:
    """What a task leaves to do, and the best profile that it met.

    ``doubtful`` are the leaves that doubles can neither prune nor put off.
    """

    failures: Floats
    pending: list[PendingNode] = field(default_factory=list)
    doubtful: list[PendingNode] = field(default_factory=list)
    regret: float = inf
    profile: tuple[float, ...] = ()
    nodes: int = 0


def explore(task: RoundTask, nodes: Sequence[PendingNode], watch: Watch) -> Report:
    """Search the subtrees in turn, until about the task's effort is spent."""
    exploration = _Exploration(task, watch)
    for node in nodes:
        if exploration.is_spent():
            exploration.report.pending.append(node)
        else:
            exploration.search(node)
    return exploration.report


def good_start(whole: Tables, watch: Watch) -> tuple[tuple[float, ...], float]:
    """The best profile of a few rounds of damped best responses, and a bound on its regret.

    With many items this comes near the least epsilon, which saves nodes and keeps subgames small.
    """
    pool = new_pool(whole)
    alpha = np.full(len(whole.total), 0.5)
    tried = []
    for step in range(_START_STEPS):
        watch.tick()
        tried.append((regret_bound(whole, pool, alpha), tuple(alpha.tolist())))
        damping = min(1, 6 / (1 + step))  # Full steps come near, and short ones stop the swings.
        alpha = (alpha + damping * (pool.response - alpha)).clip(TINY, 1)
    regret, profile = min(tried)
    return profile, regret


def rehearse(component: Component) -> None:
    """Call every entry point of the kernel."""
    whole = whole_game(rounded(component).tables)
    task = RoundTask(whole, 1.0, True, True, (), np.zeros(0), 10**9)
    explore(task, [PendingNode(0.0, ())], UNWATCHED)


class _Exploration:
    """One task at work. When minimising, each better profile lowers its own epsilon at once."""

    def __init__(self, task: RoundTask, watch: Watch) -> None:
        self.report = Report(np.zeros_like(task.failures))
        self._task = task
        self._watch = watch
        self._epsilon = task.epsilon
        self._cursor: Cursor | None = None  # The last one, which the next node may well use too.
        self._effort = 0

    def is_spent(self) -> bool:
        return self._effort > self._task.effort or len(self.report.doubtful) >= _MAX_DOUBTFUL

    def search(self, root: PendingNode) -> None:
        if root.bound > self._epsilon:
            return
        game = root.game or self._task.whole
        # A subgame is known by its path, since another process would get copies of it.
        if self._cursor is None or self._cursor.game.path != game.path:
            self._cursor = Cursor(game, self._task.nogoods, self._watch)
            if self._task.failures.size:  # Then there are no subgames, and this cursor stays.
                self._cursor.state.failures[:] = self._task.failures
        self._walk(self._cursor, root)
        if self._task.failures.size:
            self.report.failures = self._cursor.state.failures - self._task.failures

    def _collect(self, cursor: Cursor) -> None:
        """Move the cursor's counts to this task's."""
        effort, nodes = cursor.take_counts()
        self._effort += effort
        self.report.nodes += nodes

    def _walk(self, cursor: Cursor, root: PendingNode) -> None:
        """Search one subtree, and hand back what is left of it if the task is spent."""
        few = _next_subgame_at(cursor.game, self._task.whole)
        is_alive = cursor.enter(root.path, self._epsilon)
        self._collect(cursor)
        while is_alive:
            # Even a spent task takes one step, so that it never hands back what it was given.
            status = cursor.advance(self._epsilon, max(0, self._task.effort - self._effort), few)
            self._collect(cursor)
            if status == tree.EXHAUSTED:
                break
            if status == tree.ARRIVED and cursor.open_count == 0:
                self._visit_leaf(cursor, root)
            elif status == tree.ARRIVED:
                game = cursor.subgame(self._epsilon)
                inner = Cursor(game, self._task.nogoods, self._watch)
                self._walk(inner, PendingNode(root.bound, game.path, game))
            self._collect(cursor)
            if status == tree.PAUSED or self.is_spent():
                self._hand_back(cursor, root)
                break

    def _visit_leaf(self, cursor: Cursor, root: PendingNode) -> None:
        """A leaf that lowers epsilon can wait, since a later one will probably beat it."""
        depth = cursor.depth
        if not cursor.propagate(depth, (), self._epsilon, FINE):
            return
        allocation = np.packbits(cursor.candidates()).tobytes()
        bound = root.bound
        guess = cursor.state.upper[depth + 1].copy()
        is_better = False
        if self._task.minimizing:
            before = self._epsilon
            bound, survived = cursor.bisect(depth, bound, before, _LEAF_STEPS, FINE)
            guess = cursor.profile(depth, survived, FINE)
            # A profile is tried on the whole game, which in a subgame needs a gain to be worth it.
            if root.game is None or survived < before * _WORTH_TRYING:
                self._try(guess)
                is_better = self._epsilon < before * _CLEARLY_BETTER
            else:
                is_better = survived < before * _CLEARLY_BETTER
        leaf = PendingNode(bound, cursor.path(depth), None, allocation, tuple(guess.tolist()))
        if is_better:
            self.report.pending.append(leaf)
        else:
            self.report.doubtful.append(leaf)

    def _try(self, alpha: Floats) -> None:
        """Keep a profile if it is the best so far."""
        if not self._task.tries_profiles:
            return
        whole = self._task.whole.tables
        self._effort += 16 * len(whole.value)
        regret = regret_bound(whole, self._whole_pool, alpha)
        if regret < self.report.regret:
            self.report.regret = regret
            self.report.profile = tuple(alpha.tolist())
        if self._task.minimizing:
            self._epsilon = min(self._epsilon, regret)

    @cached_property
    def _whole_pool(self) -> BundlePool:
        return new_pool(self._task.whole.tables)

    def _hand_back(self, cursor: Cursor, root: PendingNode) -> None:
        """Turn the untried branches on the stack into nodes of their own."""
        # A run that is cut short should have a profile to show.
        if self._task.tries_profiles and self.report.regret == inf:
            _, survived = cursor.bisect(cursor.depth, 0.0, self._epsilon, _BOUND_STEPS)
            self._try(cursor.profile(cursor.depth, survived))
        for depth in range(cursor.depth, tree.TOP - 1, -1):
            for decision in cursor.untried(depth):
                bound = root.bound
                if self._effort + cursor.effort < 2 * self._task.effort:
                    self.report.nodes += 1
                    if not cursor.propagate(depth, (decision,), self._epsilon):
                        continue
                    bound, _ = cursor.bisect(depth + 1, bound, self._epsilon, _BOUND_STEPS)
                if bound <= self._epsilon:
                    path = (*cursor.path(depth), decision)
                    self.report.pending.append(PendingNode(bound, path, root.game))
        self._collect(cursor)


def _next_subgame_at(game: Subgame, whole: Subgame) -> int:
    """The number of open items at which a node gets a subgame of its own, or 0 if none does.

    In a random game, the profiles with a low regret leave about m^(2/3) items open. A few dozen
    subgames of that size cover them, and smaller ones would cost more to build than they save.
    """
    m = len(whole.root.is_open)
    if game.tables.uses_prices or m < _MANY_ITEMS:
        return 0
    if not game.tables.row_bids.size:
        return 0  # Every item is in a prefix list already, as always with two bidders.
    open_count = int(game.root.is_open.sum())
    size = max(_SMALLEST_SUBGAME * m ** (2 / 3), _MANY_ITEMS / 2)
    chosen = 0
    while 2 * size <= open_count:
        chosen = int(size)
        size *= _SHRINKAGE
    return chosen
