"""The equilibria in one slice, for games in which the whole set has too many pieces to list."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from aps_geometry.equilibrium_set import Piece
from aps_geometry.equilibrium_set.polytope import at_least, at_most
from aps_geometry.equilibrium_set.splitting import split
from aps_geometry.model import Game, Profile, Winners, outcome
from aps_geometry.model.exact import exact
from aps_geometry.shapes.allocations import allocation_cells
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polygons import centre, edges
from arrangement.watch import Watch

_MOST_ITEMS = 40


def suits(game: Game) -> bool:
    """Whether a slice has few allocations, O(m^2), and the whole game far more."""
    return game.n > 3 and game.m <= _MOST_ITEMS


def slice_pieces(
    game: Game, epsilon: Fraction, through: Profile, free: tuple[int, int], watch: Watch
) -> Iterator[Piece]:
    """Split each allocation of the slice, with the other bidders held at ``through``."""
    held = []
    for i, multiplier in enumerate(through):
        if i not in free:
            held += [at_least(i, exact(multiplier)), at_most(i, exact(multiplier))]
    for winners in _allocations(game, Chart.slice(through, free)):
        for part in split(game, winners, exact(epsilon), watch, held):
            yield Piece(game, epsilon, winners, part)


def _allocations(game: Game, chart: Chart) -> list[Winners]:
    """Those of the cells, and of their edges and corners, where ties can make others."""
    valued = [j for j in range(game.m) if any(row[j] for row in game.values)]
    points = set()
    for corners, _ in allocation_cells(game, chart, valued):
        points.update([centre(corners), *map(centre, edges(corners)), *corners])
    return list(dict.fromkeys(outcome(game, chart.profile(p)).winners for p in sorted(points)))
