"""The least epsilon among the profiles that give one allocation."""

from collections.abc import Iterable, Iterator

from aps_geometry.cells.program import LeastProfile
from aps_geometry.model import Game, Winners, require_rules
from aps_geometry.model.exact import exact
from aps_geometry.solvers.search.plain import PlainBundles

__all__ = ["least_epsilons"]


def least_epsilons(game: Game, allocations: Iterable[Winners]) -> Iterator[LeastProfile]:
    """For each allocation, which must occur, the exact finish of the pruned search."""
    require_rules(game, "the least epsilon of each allocation", instead="the faces (aps cells)")
    bundles = PlainBundles(game.exact_bids, game.m)
    ceiling = exact(game.optimal_welfare)  # No regret is larger.
    for winners in allocations:
        region = bundles.region([[] if winner is None else [winner] for winner in winners])
        least = region.infimum(ceiling)
        attaining = region.point(least)
        alpha = attaining or region.point(least + (least or ceiling) / 10**9)
        assert alpha is not None
        yield LeastProfile(least, attaining is not None, alpha)
