"""Every allocation that some profile gives, by a walk from each to its neighbours.

The tie rule acts like a tiny advantage for earlier bidders, so the profiles of each allocation fill
a cone of full dimension. These cones tile the orthant. Across a wall between two of them, the items
on which two bidders tie change hands.
"""

from collections import deque
from collections.abc import Iterator

from aps_geometry.equilibrium_set.polytope import Polytope
from aps_geometry.equilibrium_set.splitting import allocation_rows
from aps_geometry.model import Game, Winners, outcome
from aps_geometry.model.allocation import ratio_bounds
from aps_geometry.model.exact import ONE, ZERO
from arrangement.watch import Watch

__all__ = ["every_allocation", "occurs"]


def every_allocation(game: Game, watch: Watch) -> Iterator[Winners]:
    """The O(m^(n-1)) allocations, outwards from the one in which everybody bids her values."""
    first = outcome(game, [1] * game.n).winners
    seen = {first}
    waiting = deque([first])
    while waiting:
        winners = waiting.popleft()
        yield winners
        for bound in ratio_bounds(game.exact_values, winners):
            watch.tick()
            across = tuple(bound.rival if j in bound.items else i for j, i in enumerate(winners))
            if across not in seen:
                seen.add(across)
                # A bound that the others imply is no wall, and nothing lies across it.
                if occurs(game, across):
                    waiting.append(across)


def occurs(game: Game, winners: Winners) -> bool:
    """Whether some profile has these winners."""
    cube = Polytope.box(game.n, ZERO, ONE)
    return cube.cut_all(allocation_rows(game, winners)) is not None
