"""Choosing the plain or the compiled search, without letting the compiler hold up a run."""

from collections.abc import Iterator

from aps_geometry.model import Game
from aps_geometry.solvers.search import plain
from aps_geometry.solvers.search.component import Component, has_few_allocations
from aps_geometry.solvers.search.goal import Goal
from aps_geometry.solvers.search.relaxation import SettledLeaf
from aps_geometry.solvers.search.splitting import split
from arrangement.compiler.loading import Kernel
from arrangement.errors import TooLargeError
from arrangement.watch import UNWATCHED, Watch

__all__ = ["KERNEL", "PLAIN_EFFORT", "leaves", "warm_up"]

# Up to this many allocations times values, the plain search ends before numba has loaded.
PLAIN_EFFORT = 40_000
# The kernel's error bounds need the values within this factor of one another.
_KERNEL_RANGE = 10**100
# Both searches keep a bound for each pair of bidders.
_MAX_BIDDERS = 2_000


def _rehearse() -> None:
    from aps_geometry.solvers.search.tuned.subtrees import rehearse

    rehearse(split(Game([[1, 2], [2, 1]]))[0])


KERNEL = Kernel(_rehearse)


def leaves(goal: Goal) -> Iterator[SettledLeaf]:
    """Yield, once each, the allocations that meet the goal, which may tighten meanwhile."""
    component = goal.component
    if component.n > _MAX_BIDDERS:
        raise TooLargeError(
            f"{component.n:,} bidders compete with one another, "
            f"and the search takes {_MAX_BIDDERS:,}"
        )
    goal.estimate(0.0)
    goal.count_nodes(0)
    seen = set()
    for leaf in plain.leaves(goal) if _is_plain(component) else _compiled_leaves(goal):
        if leaf.winners not in seen:
            seen.add(leaf.winners)
            yield leaf
    goal.estimate(1.0)


def warm_up(game: Game | None = None, watch: Watch = UNWATCHED) -> None:
    """Compile the kernel now, or load it from the disk, so that no later run waits for it.

    Given a game, do so only if that game needs it.
    """
    if game is None or not all(map(_is_plain, split(game))):
        KERNEL.wait(watch)


def _is_plain(component: Component) -> bool:
    return _is_small(component) or component.largest >= component.smallest * _KERNEL_RANGE


def _is_small(component: Component) -> bool:
    size = component.n * component.m
    return has_few_allocations(component.table, PLAIN_EFFORT // size)


def _compiled_leaves(goal: Goal) -> Iterator[SettledLeaf]:
    """On first use another process compiles. A run with a time limit searches in the meantime."""
    is_huge = goal.component.table.count > PLAIN_EFFORT  # One plain node would take seconds.
    if goal.run.time_limit is not None and not is_huge and not KERNEL.is_ready():
        is_complete = yield from plain.leaves(goal, give_up=KERNEL.is_ready)
        if is_complete:
            return
    if not KERNEL.is_ready():
        goal.run.tick("compiling the search, on first use only")
    if KERNEL.wait(goal.run):
        from aps_geometry.solvers.search.tuned import frontier

        goal.count_nodes(0)
        yield from frontier.leaves(goal)
    else:
        yield from plain.leaves(goal)
