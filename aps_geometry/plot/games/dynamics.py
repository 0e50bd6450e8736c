"""A run of best-response dynamics, as a still picture or move by move."""

from __future__ import annotations

import math
from collections.abc import Collection
from fractions import Fraction
from typing import TYPE_CHECKING

from aps_geometry.dynamics import Dynamics
from aps_geometry.model import outcome
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.animation import Film
from aps_geometry.plot.canvas.canvas import Canvas, axes_for
from aps_geometry.plot.canvas.drawing import Drawing
from aps_geometry.plot.canvas.layers import hidden, is_bare
from aps_geometry.plot.canvas.words import number
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.plot.games.frames import whole_chart
from aps_geometry.plot.games.moves import paint_path, paint_trace
from aps_geometry.plot.games.solved import equilibrium_name
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.plot.games.tiles import Tiles
from aps_geometry.shapes.charts import Chart
from aps_geometry.text import counted
from arrangement.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ZOOMS = (Fraction(1, 5), Fraction(1, 3), Fraction(1, 2), Fraction(2, 3))
_TITLE = "Best-response dynamics"
_MOST_FRAMES = 60


def draw_dynamics(
    run: Dynamics,
    *,
    trace: bool = False,
    window: object = None,
    hide: Collection[str] = (),
    ax: Axes | None = None,
) -> Drawing:
    """Draw a run of best-response dynamics.

    With two or three bidders it is a path over the cells, each move in the mover's colour. With
    any other number it is each multiplier against the number of moves.

    Parameters
    ----------
    run : Dynamics
        The result of ``best_response_dynamics``.
    trace : bool
        Draw each multiplier against the number of moves, whatever the number of bidders.
    window : pair of points, optional
        The part of the square or the triangle to show, as for ``draw_triangle``.
    hide : collection of str
        Any of "legend", "notes", "title" and "labels".
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If ``run`` is something else, or a trace is given a window.

    Examples
    --------
    >>> from aps_geometry import best_response_dynamics, examples
    >>> run = best_response_dynamics(examples.gadget(), max_steps=5)
    >>> draw_dynamics(run).notes[0].split(",")[0]
    'Stopped at the limit of 5 moves'
    """
    chart = _chart(run, trace, window)
    return _draw(run, chart, len(run.movers), Canvas(ax, hide))


def animate_dynamics(
    run: Dynamics,
    *,
    trace: bool = False,
    window: object = None,
    hide: Collection[str] = (),
    ax: Axes | None = None,
) -> Film:
    """Play a run of best-response dynamics, a move in each frame, or several beyond 60 moves.

    Parameters
    ----------
    run : Dynamics
        The result of ``best_response_dynamics``.
    trace : bool
        Draw each multiplier against the number of moves, whatever the number of bidders.
    window : pair of points, optional
        The part of the square or the triangle to show, as for ``draw_triangle``.
    hide : collection of str
        Any of "legend", "notes", "title" and "labels".
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Film
        From the first profile to the picture of ``draw_dynamics``.

    Raises
    ------
    InputError
        If ``run`` is something else, or a trace is given a window.

    Examples
    --------
    >>> from aps_geometry import best_response_dynamics, examples
    >>> run = best_response_dynamics(examples.gadget(), max_steps=5)
    >>> len(animate_dynamics(run))
    6
    """
    chart = _chart(run, trace, window)
    off = hidden(hide)
    total = len(run.movers)
    stops = [*range(0, total, math.ceil(total / _MOST_FRAMES) or 1), total]
    return Film(
        lambda frame, ax: _draw(run, chart, stops[frame], Canvas(ax, off)),
        len(stops),
        axes_for(ax, solid=False, bare=is_bare(off)),
        milliseconds=700 if len(stops) <= 20 else 300,
    )


def _chart(run: Dynamics, trace: bool, window: object) -> Chart | None:
    """Where the path is drawn, or None for a trace."""
    if not isinstance(run, Dynamics):
        raise InputError(f"expected the result of best_response_dynamics, got {type(run).__name__}")
    if trace or run.game.n not in (2, 3) or not any(map(any, run.path)):
        if window is not None:
            raise InputError("window: this run is drawn against time, and has no window")
        return None
    if window is None and run.game.n == 2:
        reach = max(map(max, run.path)) * Fraction(21, 20)
        window = (0, 0), (next((zoom for zoom in _ZOOMS if reach < zoom), 1),) * 2
    return whole_chart(run.game, window)


def _draw(run: Dynamics, chart: Chart | None, done: int, canvas: Canvas) -> Drawing:
    """The picture after that many moves."""
    busiest = sorted(range(run.game.n), key=lambda i: -run.movers.count(i))
    theme = GameTheme(canvas, run.game, sorted(busiest[: len(style.BIDDERS)]))
    is_over = done == len(run.movers)
    canvas.note(_ending(run, theme) if is_over else _last_move(run, theme, done))
    if chart is None:
        paint_trace(theme, run, done)
    else:
        cell_map = AllocationMap(theme, chart)
        cell_map.paint_cells()
        cell_map.paint_ties(quiet=True)
        cell_map.paint_budgets(run.path[done], bounds=run.game.n == 2)
        paint_path(cell_map, run, done)
        if "labels" not in canvas.hidden:
            if run.game.n == 2:
                cell_map.label_ties()
            Tiles(cell_map).show_cells()
            theme.key_items()
    return canvas.finish(_TITLE if is_over else f"Move {done:,} of {len(run.movers):,}")


def _last_move(run: Dynamics, theme: GameTheme, done: int) -> str:
    if not done:
        return "Each bidder in turn moves to a best response."
    i = run.movers[done - 1]
    before, after = (number(run.path[k][i]) for k in (done - 1, done))
    return f"{theme.names[i]} moves from {before} to {after}."


def _ending(run: Dynamics, theme: GameTheme) -> str:
    moves = counted(len(run.movers), "move")
    if run.cycle_start is not None:
        cycle = counted(len(run.cycle), "move")
        text = f"From move {run.cycle_start:,}, a cycle of {cycle} repeats."
    elif run.status == "converged":
        won = theme.allocation_text(outcome(run.game, run.alpha).winners)
        text = f"They reach an {equilibrium_name(run.epsilon)} after {moves}: {won}."
    else:
        text = f"Stopped at the limit of {moves}, with regret {number(run.regret)}."
        if not run.verdict.feasible:
            text = f"Stopped at the limit of {moves}, with a bidder over her budget."
    return f"{text} To beat a tie, a bidder steps up by at most {number(run.step)}."
