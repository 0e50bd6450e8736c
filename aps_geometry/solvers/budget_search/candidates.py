"""The allocations that may hold an equilibrium, for those who want all of them and not one.

The boxes and their bounds are those of ``tree.py``. Here the level stays fixed, so the order of the
boxes does not matter, and a box is done as soon as it has one allocation.
"""

from collections.abc import Iterator

from aps_geometry.model import Game, Winners
from aps_geometry.model.exact import Exact
from aps_geometry.solvers.budget_search.bounds import examine
from aps_geometry.solvers.budget_search.boxes import ProfileBox, rounded
from arrangement.watch import Watch

__all__ = ["candidate_allocations"]


def candidate_allocations(game: Game, epsilon: Exact, watch: Watch) -> Iterator[Winners]:
    """Once each, all allocations of epsilon-equilibria, and some others that may not even occur."""
    in_doubles = rounded(game, watch)
    level = in_doubles.level(epsilon)
    seen: set[Winners] = set()
    waiting = [ProfileBox.cube(game.n)]
    while waiting:
        watch.tick()
        batch = waiting[-in_doubles.batch_size :]
        del waiting[-in_doubles.batch_size :]
        for survivor in examine(in_doubles, batch, level):
            if survivor.open_item is not None:
                waiting += survivor.parts(in_doubles)
            elif survivor.winners not in seen:
                seen.add(survivor.winners)
                yield survivor.winners
