"""The market equilibria of a game with budgets, marked beside its strategic ones."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import product
from typing import NamedTuple

from aps_geometry.model import Game
from aps_geometry.pacing import PacingEquilibria, pacing_equilibria
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.words import equation, number
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polytopes import facets
from arrangement.watch import Watch

_LOOKS: dict[str, Look] = {
    "first": {"marker": "D", "color": style.MARKET, "mec": style.WHITE, "mew": 1},
    "second": {"marker": "s", "mfc": "none", "mec": style.MARKET, "mew": 2.2},
}
_SIZES = {"first": 10, "second": 15}  # The diamond fits inside the square.
_AREA = (*style.MARKET, 0.3)
_LAYER = 15


class MarketMark(NamedTuple):
    """A place that deserves the name of a price beside it."""

    price: str
    spot: Spot


def find_markets(game: Game, off: Collection[str], watch: Watch) -> list[PacingEquilibria]:
    """Those at first and at second price, if the picture shows them."""
    if "markets" in off or "equilibria" in off:
        return []
    if game.n > 3 or not game.has_budgets or 0 in game.budgets:  # They need positive budgets.
        return []
    found = []
    for price in ("first", "second"):
        share = max(watch.seconds_left, 0) / 3  # The strategic equilibria get the rest.
        found.append(pacing_equilibria(game, price, time_limit=share))
    return found


def paint_markets(
    labels: Labels, chart: Chart, markets: Sequence[PacingEquilibria]
) -> list[MarketMark]:
    """Draw those that the chart shows, and keep labels off them."""
    marks = []
    for market in markets:
        shapes = [chart.shape(piece.constraints) for piece in market.pieces]
        parts = [chart.spots(shape.corners) for shape in shapes if shape is not None]
        _paint_parts(labels.canvas, market.price, parts)
        _tell(labels.canvas, market)
        if market.complete and not parts:
            labels.canvas.remark(f"No {market.price}-price market equilibrium is in sight.")
        for part in parts:
            labels.avoid_dots(part, _SIZES[market.price])
            labels.avoid_lines([[*part, part[0]]], 4)
            marks.append(MarketMark(market.price, part[0]))
    return marks


def label_markets(labels: Labels, marks: Sequence[MarketMark]) -> None:
    """Name each price once, at its first mark that has room. The legend names them too."""
    for price in dict.fromkeys(mark.price for mark in marks):
        spots = [mark.spot for mark in marks if mark.price == price]
        for gap, spot in product((12, 17), spots):
            if labels.beside(f"{price} price", spot, gap, color=style.MARKET, role="markets"):
                break


def paint_markets_in_space(canvas: Canvas, markets: Sequence[PacingEquilibria]) -> None:
    """Draw them in the cube, a solid piece by its sides."""
    for market in markets:
        thin = [piece.vertices for piece in market.pieces if piece.dimension < 2]
        parts = [*thin, *facets(market.pieces)]
        spots = [[tuple(map(float, alpha)) for alpha in part] for part in parts]
        _paint_parts(canvas, market.price, spots)
        # A point in a flat picture of space has no depth without a line to the floor.
        plumbs = [[part[0], (*part[0][:2], 0)] for part in spots if len(part) == 1]
        canvas.lines("plumb", plumbs, 1.2, colors=[style.MARKET], linestyles=[style.DOTS], zorder=9)
        _tell(canvas, market)


def _paint_parts(canvas: Canvas, price: str, parts: Sequence[Sequence[Spot]]) -> None:
    """Points, segments and polygons. Each has the price's marker at its corners."""
    if not parts:
        return
    if "overspending" in canvas.artists:
        canvas.note("Markets have other rules, so their marks can lie in the hatching.")
    areas = [part for part in parts if len(part) > 2]
    canvas.fill("markets", areas, facecolors=[_AREA], zorder=9)
    rims = [[*part, part[0]] for part in parts if len(part) > 1]
    canvas.lines("markets", rims, 3, color=style.MARKET, zorder=9, clip_on=False)
    corners = dict.fromkeys(tuple(spot) for part in parts for spot in part)
    canvas.dots("markets", corners, _SIZES[price], zorder=_LAYER, **_LOOKS[price])
    noun = "equilibrium" if len(corners) == 1 else "equilibria"
    label = f"market {noun}, {price} price"
    if rims:
        look: Look = {**_LOOKS[price], "color": style.MARKET, "markersize": 10 * canvas.scale}
        canvas.key_line(label, 3, **look)
    else:
        canvas.key_dot(label, 9, **_LOOKS[price])


def _tell(canvas: Canvas, market: PacingEquilibria) -> None:
    lowest, highest = market.lowest, market.highest
    heading = f"At {market.price} price"
    if lowest is None or highest is None:
        canvas.complete = False
        canvas.note(f"{heading}, the search was cut short, so market equilibria may be missing.")
        return
    assert lowest.revenue is not None
    assert highest.revenue is not None
    revenue = f"revenue {number(lowest.revenue)}"
    if highest.revenue != lowest.revenue:
        revenue = f"revenues from {number(lowest.revenue)} to {number(highest.revenue)}"
    profiles = {alpha for piece in market.pieces for alpha in piece.vertices}
    if len(profiles) == 1:
        canvas.remark(f"{heading}, {equation('α', *profiles.pop())} has {revenue}.")
    else:
        canvas.remark(f"{heading}, the market equilibria have {revenue}.")
