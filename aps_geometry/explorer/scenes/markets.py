"""The market equilibria of a game with budgets, for the page to mark beside its Nash equilibria."""

from aps_geometry.explorer.scenes import schema
from aps_geometry.model import Game
from aps_geometry.pacing import PacingEquilibrium, pacing_equilibria, pacing_equilibrium
from arrangement.exact.rationals import fraction_text
from arrangement.watch import Watch

__all__ = ["market_data"]


def market_data(game: Game, watch: Watch) -> schema.MarketJson:
    """The one at first price, and all those at second price."""
    market: schema.MarketJson = {"first": None, "second": [], "pieces": [], "remark": ""}
    if 0 in game.budgets:
        market["remark"] = "They are defined only where every budget is positive."
        return market
    market["first"] = _point(pacing_equilibrium(game, "first"))
    every = pacing_equilibria(game, "second", time_limit=max(watch.seconds_left, 0))
    if not every.complete:
        market["remark"] = "Those at second price took too long; aps pacing finds them."
        return market
    lowest = _point(every.lowest)
    highest = _point(every.highest)
    market["second"] = [lowest] if lowest["revenue"] == highest["revenue"] else [lowest, highest]
    market["pieces"] = [
        [list(map(fraction_text, vertex)) for vertex in piece.vertices] for piece in every.pieces
    ]
    return market


def _point(found: PacingEquilibrium | None) -> schema.MarketPoint:
    """Only a run that was cut short has no profile."""
    assert found is not None
    assert found.alpha is not None
    assert found.revenue is not None
    return {"alpha": list(map(fraction_text, found.alpha)), "revenue": fraction_text(found.revenue)}
