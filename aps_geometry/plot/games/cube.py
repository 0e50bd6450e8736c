"""The cube of three bidders' profiles, with the allocation cones and the equilibrium polytopes."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import numpy as np

from aps_geometry.model import Game, Profile
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.camera import eye, frame_box, lit, to_view
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.words import subscript
from aps_geometry.plot.games.budgets import bounded_bidders, hatch, inner_rim, paint_bounds
from aps_geometry.plot.games.equilibria import key_equilibria, paint_boundary, paint_ring
from aps_geometry.plot.games.markets import find_markets, paint_markets_in_space
from aps_geometry.plot.games.solved import ShownEquilibria, find_all
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.shapes.allocations import allocation_cells, ties
from aps_geometry.shapes.budgets import drop_outs, far_sides, overspending
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polygons import Polygon
from aps_geometry.shapes.polytopes import facets, skeleton
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ITEMS = 10
_MOST_PIECES = 16
_VIEW = (16.0, -108.0)  # With the origin in front, the cones open away from the viewer.
_SMALL = 0.06
_ORIGIN = (0.0, 0.0, 0.0)


def draw_cube(
    game: Game,
    epsilon: object = None,
    *,
    view: Sequence[float] | None = None,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw three bidders' profiles in 3D, on axes made with ``projection="3d"``.

    Each allocation is a cone from the origin, coloured where it leaves the cube. Budgets are drawn
    on those three sides too, where a multiplier is 1.

    Parameters
    ----------
    game : Game
        A game of three bidders.
    epsilon : number, optional
        By default the least that has an equilibrium, or just above if that is not attained.
    view : pair of float, optional
        The elevation and the azimuth in degrees.
    hide : collection of str
        Any of "legend", "notes", "title", "bounds", "equilibria" and "markets".
    time_limit : float or None
        After this many seconds, the equilibria found so far are drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If the game has another number of bidders, or ``ax`` is flat.

    Examples
    --------
    >>> draw_cube(Game([[4, 5], [9, 2], [4, 3]]), 2).ax.name
    '3d'
    """
    require(game, "cube", [3])
    off = hidden(hide)
    angles = to_view(view) or _VIEW
    watch = Watch(time_limit)
    markets = find_markets(game, off, watch)
    found = None if "equilibria" in off else find_all(game, epsilon, watch)
    theme = GameTheme(Canvas(ax, off, solid=True), game)
    titles = [f"{subscript('α', i)}, {name}" for i, name in enumerate(theme.names)]
    frame_box(theme.canvas, (0, 0, 0), (1, 1, 1), titles, angles)
    for axis in (theme.canvas.ax.xaxis, theme.canvas.ax.yaxis, theme.canvas.ax.zaxis):
        axis.set_ticks([0, 0.5, 1], ["0", "1/2", "1"])
    _paint_cones(theme, angles)
    if game.budgets_can_bind:
        _paint_budgets(theme)
    paint_markets_in_space(theme.canvas, markets)
    if found is not None:
        found.tell(theme.canvas)
        theme.canvas.note(found.allocation_text(theme))
        _paint_polytopes(theme.canvas, found)
    return theme.canvas.finish("Who wins what, in the cube")


def _paint_cones(theme: GameTheme, view: Spot) -> None:
    """A cone is the hull of the origin and its cells on the faces where a multiplier is 1."""
    canvas = theme.canvas
    game = theme.game
    items = theme.items(range(3), _MOST_ITEMS)
    contested = set(theme.contested(range(3))).intersection(items) or items
    winners: set[int] = set()
    for chart in far_sides():
        cells = allocation_cells(game, chart, items)
        winners.update(i for cell in cells for i in cell.winners.values())
        at_one = 3 - sum(chart.axes)  # The bidder who does not move.
        in_front = eye(view)[at_one] > 0
        colours = [theme.fill(cell.winners[j] for j in contested) for cell in cells]
        look: Look = {"alpha": 0.6, "zorder": 4} if in_front else {"zorder": 1}
        canvas.fill(
            "cells", [_lift(chart, cell.corners) for cell in cells], facecolors=colours, **look
        )
        rims = [_lift(chart, tie.ends) for tie in ties(game, chart, items)]
        canvas.lines("ties", rims, 1.3, colors=[style.INK], zorder=5 if in_front else 2)
        walls = [[_ORIGIN, *rim] for rim in rims]
        canvas.fill(
            "walls", walls, facecolors=[style.MUTED], alpha=0.2 / (1 + len(items)), zorder=3
        )
        rays = [[_ORIGIN, end] for end in sorted({end for rim in rims for end in rim})]
        canvas.lines(
            "walls", rays, 0.5 if len(contested) <= 6 else 0.25, colors=[style.MUTED], zorder=3
        )
    theme.key_winners(winners)
    canvas.key_line("tie for the top bid", 1.3, color=style.INK)
    canvas.note(
        "Each allocation is a cone from the origin, "
        "painted in its winners' colours where it leaves the cube."
    )


def _paint_budgets(theme: GameTheme) -> None:
    """On the same three sides as the cones."""
    game, canvas = theme.game, theme.canvas
    bounded = bounded_bidders(theme, range(3))
    for chart in far_sides():
        for bidder in range(3):
            polygons = overspending(game, chart, bidder)
            hatch(theme, bidder, [_lift(chart, polygon) for polygon in polygons])
            rim = [_lift(chart, edge) for edge in inner_rim(chart, polygons)]
            canvas.lines("budget rim", rim, 0.9, color=theme.pen(bidder), zorder=4.3)
        for bidder in bounded:
            bounds = drop_outs(game, chart, bidder)
            paint_bounds(theme, bidder, [_lift(chart, bound.ends) for bound in bounds])
    canvas.note("Budgets are drawn on those sides too. Nearer to the origin, all spend less.")


def _lift(chart: Chart, polygon: Polygon) -> list[tuple[float, ...]]:
    return _spots([chart.profile(corner) for corner in polygon])


def _spots(profiles: Sequence[Profile]) -> list[tuple[float, ...]]:
    return [tuple(map(float, alpha)) for alpha in profiles]


def _paint_polytopes(canvas: Canvas, found: ShownEquilibria) -> None:
    if found.alpha is None:
        return
    pieces = found.pieces
    crowded = len(found.pieces) > _MOST_PIECES
    if crowded:
        canvas.note("Thinned: with so many pieces, open and closed faces are not told apart.")
    marks = skeleton(pieces, thin_only=crowded) if pieces else [((found.alpha,), True)]
    polygons = [_spots(facet) for facet in facets(pieces)]
    colours = [lit(style.tint(style.EQUILIBRIUM, 0.8), polygon) for polygon in polygons]
    look: Look = {"edgecolors": colours, "linewidths": 0.3} if crowded else {"alpha": 0.55}
    canvas.fill("equilibria", polygons, facecolors=colours, zorder=10, **look)
    key_equilibria(canvas, found.name, max((piece.dimension for piece in pieces), default=0))
    strokes = [(_spots(corners), closed) for corners, closed in marks]
    paint_boundary(canvas, strokes, 1.1 if polygons else 3.2)
    corners = np.concatenate([*polygons, *(spots for spots, _ in strokes)])
    if np.ptp(corners, axis=0).max() < _SMALL:
        paint_ring(canvas, corners.mean(axis=0))
    _paint_plumb_line(canvas, _spots([found.alpha])[0])


def _paint_plumb_line(canvas: Canvas, spot: Spot) -> None:
    """A point in a flat picture of space has no depth without one."""
    x, y, _ = spot
    paths: list[list[Spot]] = [[spot, (x, y, 0)], [(x, 0, 0), (x, y, 0), (1, y, 0)]]
    canvas.lines("plumb", paths, 1.2, colors=[style.EQUILIBRIUM], linestyles=[style.DOTS], zorder=9)
    canvas.key_line(
        "from an equilibrium to the floor", 1.2, color=style.EQUILIBRIUM, linestyle=style.DOTS
    )
