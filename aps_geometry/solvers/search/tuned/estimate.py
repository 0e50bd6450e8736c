"""How much of the tree is left, by random dives below the unexplored nodes (Knuth, 1975)."""

import random
from collections import deque
from collections.abc import Sequence
from statistics import fmean

from aps_geometry.solvers.search.kernel import tree
from aps_geometry.solvers.search.tuned.cursor import Cursor
from aps_geometry.solvers.search.tuned.subgames import Path, Subgame
from aps_geometry.solvers.search.tuned.subtrees import PendingNode
from arrangement.watch import Watch

__all__ = ["Estimator", "dive"]

_TIME_SHARE = 0.03
_QUIET_SECONDS = 0.2
_MEMORY = 400


class Estimator:
    """Recent samples of a subtree's size. They take little time, and steer nothing."""

    def __init__(self, whole: Subgame, watch: Watch) -> None:
        self._whole = whole
        self._watch = watch
        self._random = random.Random(0)
        self._sizes: deque[float] = deque(maxlen=_MEMORY)
        self._due = watch.seconds + _QUIET_SECONDS

    def share(self, done: int, pending: Sequence[PendingNode], epsilon: float) -> float:
        """The share of the tree that ``done`` nodes are, if these subtrees are all that is left."""
        while pending and self._due <= self._watch.seconds:
            began = self._watch.seconds
            node = self._random.choice(pending)
            cursor = Cursor(node.game or self._whole, watch=self._watch)
            self._sizes.append(dive(cursor, node.path, epsilon, self._random))
            self._due += (self._watch.seconds - began) / _TIME_SHARE
        if not self._sizes:
            return 0.0
        return done / (1 + done + len(pending) * fmean(self._sizes))


def dive(cursor: Cursor, path: Path, epsilon: float, rng: random.Random) -> float:
    """The size of a subtree, if each node on one random path is typical of its depth."""
    size = 1.0
    width = 1.0
    is_alive = cursor.enter(path, epsilon)
    # With no effort to spend, the walk only chooses an item.
    while is_alive and cursor.advance(epsilon, effort=-1) == tree.PAUSED:
        depth = cursor.depth
        branches = cursor.untried(depth)
        alive = [bid for bid in branches if cursor.propagate(depth, (bid,), epsilon)]
        size += width * len(branches)
        width *= len(alive)
        is_alive = bool(alive) and cursor.step(rng.choice(alive), epsilon)
    return size
