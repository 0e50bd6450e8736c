"""The moves of best-response dynamics, as a path over the cells or as a trace against time."""

from __future__ import annotations

import math
from collections.abc import Sequence

from aps_geometry.dynamics import Dynamics
from aps_geometry.model import Profile
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.looks import Look, Property
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.plot.games.solved import equilibrium_name
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.text import counted

_ARROW_LENGTH = 22  # Points: a shorter move has no room for a head.
_RECENT = 4  # The moves that stay bold while the run is played.


def paint_path(cell_map: AllocationMap, run: Dynamics, done: int) -> None:
    """Draw that many moves. Labels keep off the whole path, so they stand still in a film."""
    canvas, theme = cell_map.canvas, cell_map.theme
    is_over = done == len(run.movers)
    # In the triangle, the profile of zeros has no point, so neither has a move from it.
    steps = [k for k, alpha in enumerate(run.path) if cell_map.chart.shows(alpha)]
    ends = {k: cell_map.visible(*run.path[k : k + 2]) for k in steps[:-1] if k + 1 in steps}
    cell_map.labels.avoid_lines({tuple(move) for move in ends.values()}, 6)
    moves = {k: (move[0], move[1]) for k, move in ends.items() if k < done and len(move) == 2}
    # The moves before this one are thin: those that lead into the cycle, or that are long past.
    lead_in = (run.cycle_start or 0) if is_over else done - _RECENT
    bold = [move for k, move in moves.items() if k >= lead_in]
    canvas.lines("path", bold, 4.6, color=style.WHITE, zorder=7, clip_on=False, capstyle="round")
    for i in sorted(set(run.movers)):
        for width, is_bold in ((0.9, False), (2.8, True)):
            own = [m for k, m in moves.items() if run.movers[k] == i and (k >= lead_in) == is_bold]
            look: Look = {"color": theme.pen(i), "zorder": 8, "clip_on": False, "capstyle": "round"}
            canvas.lines("path", own, width, **look)
            _paint_heads(cell_map, own, theme.pen(i), 7 + 2 * width)
        canvas.key_line(f"{theme.names[i]} moves", 2.8, color=theme.pen(i))
    if is_over and lead_in:
        canvas.note("The cycle is drawn bold.")
    first = steps[0]
    last = max(k for k in steps if k <= max(done, steps[0]))
    start = f"after {counted(first, 'move')} from zero" if first else "start"
    _mark(cell_map, start, run.path[first], marker="o", color=style.INK)
    for k in (first, steps[-1]):
        cell_map.labels.avoid_dots(cell_map.visible(run.path[k]), 11)
    if not is_over:
        _mark(cell_map, "now", run.path[last], marker="X", color=style.INK)
    elif run.status == "converged" and last == done:
        name = equilibrium_name(run.epsilon)
        _mark(cell_map, name, run.alpha, marker="D", color=style.EQUILIBRIUM)
    elif run.status != "cycle":
        _mark(
            cell_map, f"after {counted(last, 'move')}", run.path[last], marker="X", color=style.INK
        )


def _paint_heads(
    cell_map: AllocationMap, moves: Sequence[tuple[Spot, Spot]], colour: style.Colour, size: float
) -> None:
    for p, q in dict.fromkeys(moves):
        start, end = cell_map.labels.page([p, q])
        if math.dist(start, end) >= _ARROW_LENGTH:
            heading = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
            middle = (p[0] + q[0]) / 2, (p[1] + q[1]) / 2
            marker = (3, 0, heading - 90)  # A triangle, turned from pointing up.
            cell_map.canvas.dots("path", [middle], size, marker=marker, color=colour, zorder=9)


def _mark(cell_map: AllocationMap, label: str, alpha: Profile, **look: Property) -> None:
    spots = cell_map.visible(alpha)
    cell_map.canvas.dots("path", spots, 10, mec=style.WHITE, mew=1, zorder=10, **look)
    if spots:
        cell_map.canvas.key_dot(label, 9, **look)


def paint_trace(theme: GameTheme, run: Dynamics, done: int) -> None:
    """Draw each multiplier against the number of moves, up to that many."""
    canvas = theme.canvas
    last = len(run.path)
    top = float(max(map(max, run.path))) or 1
    canvas.ax.set(xlim=(0, last), ylim=(-0.03 * top, 1.05 * top))
    canvas.ax.locator_params(axis="x", integer=True)
    canvas.frame("moves", "multiplier")
    for i in sorted(range(run.game.n), key=lambda i: theme.colour(i) == style.OTHERS):
        levels = [float(alpha[i]) for alpha in run.path[: done + 1]]
        stairs = [(k + side, level) for k, level in enumerate(levels) for side in (0, 1)]
        grey = theme.colour(i) == style.OTHERS
        width = 2.2 if last <= 200 else 1.2
        if grey:
            width = 0.6
        look: Look = {"color": theme.colour(i), "zorder": 2 if grey else 3}
        canvas.lines("path", [stairs], width, **look)
        canvas.key_line(theme.who(i), max(width, 1 if grey else 2.2), **look)
    if run.cycle_start is not None and done == len(run.movers):
        start = run.cycle_start
        shade = style.tint(style.FAINT, 0.35)
        band = [(start, -top), (last - 1, -top), (last - 1, 2 * top), (start, 2 * top)]
        canvas.fill("cycle", [band], facecolors=[shade])
        canvas.key_patch("one turn of the cycle", facecolor=shade)
