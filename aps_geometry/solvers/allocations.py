"""The least epsilon among the profiles that give one allocation."""

from collections.abc import Iterable, Iterator

from aps_geometry.cells.program import LeastProfile
from aps_geometry.model import Game, Winners, require_rules
from aps_geometry.model.exact import exact
from aps_geometry.solvers.search.market import Market
from aps_geometry.solvers.search.relaxation import Relaxation

__all__ = ["least_epsilons"]


def least_epsilons(game: Game, allocations: Iterable[Winners]) -> Iterator[LeastProfile]:
    """For each allocation, which must occur, the exact finish of the pruned search."""
    require_rules(game, "the least epsilon of each allocation", instead="the faces (aps cells)")
    sold = [j for j in range(game.m) if any(row[j] for row in game.values)]
    values = tuple(tuple(row[j] for j in sold) for row in game.exact_values)
    market = Market(tuple(range(game.n)), tuple((j,) for j in sold), values, shapes=())
    ceiling = exact(game.optimal_welfare)  # No regret is larger.
    for winners in allocations:
        region = Relaxation(market, [[i] for i in winners if i is not None], tick=lambda: None)
        least = region.infimum(ceiling)
        attaining = region.point(least)
        alpha = attaining or region.point(least + (least or ceiling) / 10**9)
        assert alpha is not None
        yield LeastProfile(least, attaining is not None, alpha)
