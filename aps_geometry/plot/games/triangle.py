"""The triangle of directions of a game with three bidders."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from aps_geometry.model import Game
from aps_geometry.plot.canvas.canvas import Canvas
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.plot.games.frames import whole_chart
from aps_geometry.plot.games.markets import find_markets
from aps_geometry.plot.games.overlays import paint_overlays
from aps_geometry.plot.games.solved import find_all
from aps_geometry.plot.games.theme import GameTheme, require
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_triangle(
    game: Game,
    epsilon: object = None,
    *,
    window: object = None,
    numbers: bool = False,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw every cell of three bidders' profiles up to scale, and the directions of equilibria.

    Bid hyperplanes are solid and threshold hyperplanes dashed. Where they are too many to see,
    a note says which are left out.

    Spending depends on the scale, which the triangle leaves out. So budgets are drawn for the
    profiles whose largest multiplier is that of one equilibrium, or else 1, and a note gives it.

    Parameters
    ----------
    game : Game
        A game of three bidders.
    epsilon : number, optional
        By default the least that has an equilibrium, or just above if that is not attained.
    window : pair of points, optional
        The lower and the upper corner of a box of profiles, or with two coordinates, of the first
        two bidders' shares of the multipliers' sum. The least triangle around it is drawn.
    numbers : bool
        Write each face's index on it, as ``decompose`` numbers them.
    hide : collection of str
        Any of "legend", "notes", "title", "labels", "thresholds", "bounds", "equilibria" and
        "markets".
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
        If the game has another number of bidders, or an option does not fit.

    Examples
    --------
    >>> draw_triangle(Game([[4, 5], [9, 2], [4, 3]]), hide=["equilibria"]).notes[0]
    'A point is a profile up to scale.'
    """
    require(game, "triangle", [3])
    off = hidden(hide)
    chart = whole_chart(game, window)
    watch = Watch(time_limit)
    markets = find_markets(game, off, watch)
    found = None if "equilibria" in off else find_all(game, epsilon, watch)
    cell_map = AllocationMap(GameTheme(Canvas(ax, off), game), chart)
    cell_map.paint_cells()
    cell_map.paint_ties()
    cell_map.paint_budgets(None if found is None else found.alpha)
    paint_overlays(cell_map, found, markets, numbers=numbers)
    if found is not None and any((0, 0, 0) in piece for piece in found.pieces):
        cell_map.canvas.note(f"One of the {found.name} is (0, 0, 0), which has no direction.")
    return cell_map.canvas.finish("Who wins what, by direction")
