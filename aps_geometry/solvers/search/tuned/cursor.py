"""Moving about the tree from Python. Only what runs once per node is worth compiling."""

from collections.abc import Sequence
from math import inf

import numpy as np

from aps_geometry.solvers.search.kernel import tree
from aps_geometry.solvers.search.kernel.deviations import BundlePool, learn_bundles
from aps_geometry.solvers.search.kernel.propagation import propagate
from aps_geometry.solvers.search.kernel.state import EFFORT, NODES
from aps_geometry.solvers.search.kernel.tables import DOWN, TINY, Flags, Floats, Tables
from aps_geometry.solvers.search.tuned.subgames import NodeBounds, Path, Subgame, shrink
from aps_geometry.solvers.search.tuned.workspace import new_pool, new_state, new_walk
from arrangement.watch import UNWATCHED, Watch

__all__ = ["FINE", "Cursor", "regret_bound", "respond_to"]

FINE = 1e-11
"""The tolerance at which the bounds of a node have all but converged."""
_COARSE = 2e-4  # The tolerance at an inner node, unless epsilon is so small that it needs less.
_SHARE_OF_EPSILON = 0.08

_SLICE = 100_000_000
_BISECTION_EFFORT = 400_000_000
_INTERIOR = 1 - 1e-10
_NO_DECISIONS = np.zeros(0, np.int64)


class Cursor:
    """A stack of nodes of one subgame, and a walk over it. Epsilons are in the tables' unit."""

    def __init__(
        self, game: Subgame, nogoods: Sequence[Path] = (), watch: Watch = UNWATCHED
    ) -> None:
        self.game = game
        self.tables = game.tables
        self.state = new_state(game, nogoods)
        self.pool = new_pool(game.tables)
        self.walk = new_walk(self.state)
        self._watch = watch
        self._top_path = game.path
        self._largest_total = float(game.tables.total.max())

    @property
    def effort(self) -> int:
        """The work so far, in rough operations."""
        return int(self.state.counters[EFFORT])

    @property
    def nodes(self) -> int:
        """The nodes that the walk has made."""
        return int(self.state.counters[NODES])

    @property
    def depth(self) -> int:
        """Where the walk stands."""
        return int(self.walk.depth[0])

    @property
    def open_count(self) -> int:
        """How many items are open there."""
        return int(self.state.open_count[self.depth])

    def propagate(
        self, depth: int, path: Path, epsilon: float, tolerance: float | None = None
    ) -> bool:
        """Put the node that these decisions reach from ``depth`` below it. False if refuted."""
        self._watch.tick()
        if tolerance is None:
            tolerance = self._tolerance(epsilon)
        decisions = self.game.places(path) if path else _NO_DECISIONS
        return propagate(self.tables, self.state, self.pool, depth, decisions, epsilon, tolerance)

    def enter(self, path: Path, epsilon: float) -> bool:
        """Start the walk at the end of a path through the subgame's root. False if refuted."""
        self._stand_at(tree.TOP)
        self._top_path = path
        return self.propagate(tree.TOP - 1, path[len(self.game.path) :], epsilon)

    def step(self, decision: int, epsilon: float) -> bool:
        """Move the walk to one child. False if that is refuted, or the stack is full."""
        depth = self.depth
        self._stand_at(depth + 1)
        has_room = depth + tree.SPARE_DEPTHS < len(self.state.open_count)
        return has_room and self.propagate(depth, (decision,), epsilon)

    def advance(self, epsilon: float, effort: int, few: int = 0) -> int:
        """Walk on to a node with at most ``few`` open items, unless the tree or the effort ends."""
        tolerance = self._tolerance(epsilon)
        while True:
            # The compiled code cannot be interrupted, so it gets its effort in slices.
            until = min(effort, self.effort + _SLICE)
            status = tree.advance(
                self.tables, self.state, self.pool, self.walk, epsilon, tolerance, until, few
            )
            if status != tree.PAUSED or not until < self.effort <= effort:
                return status
            self._watch.tick()

    def untried(self, depth: int) -> list[int]:
        """The decisions that the walk has yet to try at this depth."""
        walk = self.walk
        bids = walk.branches[depth, walk.tried[depth] : walk.branch_count[depth]]
        return list(self.game.bids[bids].tolist())

    def path(self, depth: int) -> Path:
        """The decisions from the root of the whole game down to this depth of the walk."""
        above = np.arange(tree.TOP, depth)
        bids = self.walk.branches[above, self.walk.tried[above] - 1]
        return (*self._top_path, *self.game.bids[bids].tolist())

    def candidates(self) -> Flags:
        """Which bids of the whole game are candidates at the node that was made last."""
        return self.game.whole_candidates(self.state.is_candidate)

    def subgame(self, epsilon: float) -> Subgame:
        """The smaller game of the node at which the walk has just arrived."""
        state = self.state
        depth = self.depth
        node = NodeBounds(
            upper=state.upper[depth].copy(),
            lower=state.lower[depth].copy(),
            ratio=state.ratio[depth].copy(),
            cut=state.cut[depth].copy(),
            sure=state.sure[depth].copy(),
            is_open=state.place < state.open_count[depth],
            is_candidate=state.is_candidate,
        )
        state.counters[EFFORT] += 60 * len(self.tables.value) + 20 * len(self.tables.list_ratio)
        return shrink(self.game, self.path(depth), node, epsilon)

    def bisect(
        self, depth: int, low: float, high: float, steps: int, tolerance: float | None = None
    ) -> tuple[float, float]:
        """A proved lower bound on the regret at a node, and an epsilon that is not refuted."""
        limit = self.effort + _BISECTION_EFFORT
        for _ in range(steps):
            if self.effort > limit:
                break
            middle = (low + high) / 2
            if self.propagate(depth, (), middle, tolerance):
                high = middle
            else:
                low = middle
        return low, high

    def profile(self, depth: int, epsilon: float, tolerance: float | None = None) -> Floats:
        """A profile near the greatest equilibrium of a node, at an epsilon that it survives."""
        self.propagate(depth, (), epsilon, tolerance)
        alpha: Floats = self.state.upper[depth + 1].copy()
        # The upper bounds sit on ties. Each winner pushes her rivals a little lower, and they push
        # theirs in turn.
        winners = np.flatnonzero(self.state.sure[depth])
        ratio = self.state.ratio[depth, winners] * _INTERIOR
        ratio[np.arange(len(winners)), winners] = inf
        for _ in range(len(winners) + 1):
            caps = (ratio * alpha[winners, None]).min(axis=0, initial=inf).clip(TINY)
            if (alpha <= caps).all():
                break
            alpha = np.minimum(alpha, caps)
        return alpha

    def take_counts(self) -> tuple[int, int]:
        """The effort and the nodes so far. Both then start again from 0."""
        counts = (self.effort, self.nodes)
        self.state.counters[[EFFORT, NODES]] = 0
        return counts

    def _stand_at(self, depth: int) -> None:
        self.walk.depth[0] = depth
        self.walk.branch_count[depth] = tree.UNBRANCHED

    def _tolerance(self, epsilon: float) -> float:
        """A move of a multiplier is worth following while it shifts a payoff by part of epsilon."""
        if epsilon < TINY:
            return _COARSE
        # The rules about prices cost far more per step, so they are followed less far.
        share = 1.0 if self.tables.uses_prices else _SHARE_OF_EPSILON
        return min(_COARSE, max(FINE, share * epsilon / self._largest_total))


def respond_to(tables: Tables, pool: BundlePool, alpha: Floats) -> None:
    """Set the pool's thresholds, payoffs and responses, and leave its bundles as they are."""
    pool.best[:] = inf
    learn_bundles(tables, pool, alpha)
    pool.best[:] = 0.0


def regret_bound(whole: Tables, pool: BundlePool, alpha: Floats) -> float:
    """An upper bound on the regret of alpha. Only items won by a clear margin count as won."""
    respond_to(whole, pool, alpha)
    is_won = pool.threshold < (alpha * DOWN)[whole.bidder]
    won = np.bincount(whole.bidder[is_won], whole.value[is_won], len(alpha))
    # Thresholds and sums are each off by the relative error of a sum at most, and so a payoff is
    # off by a few such shares of the bidder's total value.
    rounding = 8 * whole.sum_error * whole.total
    return float((pool.payoff + rounding - (1 - alpha) * won).max())
