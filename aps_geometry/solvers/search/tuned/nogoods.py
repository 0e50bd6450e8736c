"""Learning from a leaf that doubles kept and exact arithmetic refuted.

With round values, many allocations miss the goal by exactly nothing, for one reason that involves
few bidders. Doubles prune none of them. A *nogood* is a set of decisions that fail by themselves,
and the kernel drops every node that holds one.
"""

from bisect import bisect_left
from collections.abc import Callable

from aps_geometry.solvers.search.tuned.subgames import Path

__all__ = ["minimal_part"]


def minimal_part(path: Path, fails: Callable[[Path], bool]) -> Path:
    """A few of a failing path's decisions that fail by themselves.

    The last decision of the shortest failing prefix is needed. It is set aside, and the same is
    asked of the decisions before it.

    >>> minimal_part((1, 2, 3, 4, 5, 6), lambda part: {2, 5} <= set(part))
    (2, 5)
    """
    needed: Path = ()
    while path:
        length = bisect_left(range(len(path)), True, key=lambda k: fails(path[:k] + needed))
        if length == 0:
            break
        needed = (path[length - 1], *needed)
        path = path[: length - 1]
    return needed
