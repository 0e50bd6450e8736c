"""The axes around a chart: the square of two multipliers, or the triangle of directions."""

from __future__ import annotations

import math
import textwrap
from fractions import Fraction

from aps_geometry.model import Game
from aps_geometry.model.exact import fraction
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.words import subscript
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.shapes.boxes import Box, window_size
from aps_geometry.shapes.charts import Chart, Triangle
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text

HEIGHT = math.sqrt(3) / 2

_CORNER_LETTERS = 30

NARROWEST = Fraction(1, 10**9)
"""In a narrower window, doubles could not place the ink."""


def whole_chart(game: Game, window: object = None) -> Chart:
    """The square of a game with two bidders, or the triangle of one with three."""
    return zoom(Chart.slice((Fraction(0),) * 2, (0, 1)) if game.n == 2 else Triangle(), window)


def zoom(chart: Chart, window: object) -> Chart:
    """The chart in the user's window, if there is one, as far as that holds profiles."""
    if window is None:
        return chart
    is_triangle = isinstance(chart, Triangle)
    low, high = Box.given(window, 3 if is_triangle and window_size(window) == 3 else 2)
    box = Box(tuple(max(x, Fraction(0)) for x in low), tuple(min(x, Fraction(1)) for x in high))
    if any(b - a < NARROWEST for a, b in zip(*box, strict=True)):
        raise InputError("window: each range must cover at least 1e-9 of the range from 0 to 1")
    if is_triangle and len(low) == 2 and 1 - sum(box.low) < NARROWEST:
        raise InputError("window: in the triangle these are shares, whose sum is at most 1")
    return chart.zoomed(box)


def frame(theme: GameTheme, chart: Chart) -> None:
    """Set the limits of the axes to the chart's window, and name the bidders."""
    (_frame_triangle if isinstance(chart, Triangle) else _frame_square)(theme, chart)


def _frame_square(theme: GameTheme, chart: Chart) -> None:
    ax = theme.canvas.ax
    x, y = ([fraction(chart.window[k][axis]) for k in (0, 2)] for axis in (0, 1))
    ax.set(xlim=tuple(map(float, x)), ylim=tuple(map(float, y)), box_aspect=1, anchor="W")
    for axis, (low, high) in ((ax.xaxis, x), (ax.yaxis, y)):
        ticks = [low + (high - low) * k / 4 for k in range(5)]
        if not low and ticks[1].denominator <= 20:
            axis.set_ticks(list(map(float, ticks)), list(map(str, ticks)))
        elif all(100 % tick.denominator == 0 or 40 % tick.denominator == 0 for tick in ticks):
            axis.set_ticks(list(map(float, ticks)), list(map(decimal_text, ticks)))
        else:
            axis.get_major_locator().set_params(nbins=5 if high - low > 0.001 else 3)
            axis.set_major_formatter("{x:.11g}")
    theme.canvas.frame(*map(theme.axis, chart.axes))
    for spine in ax.spines.values():
        spine.set_position(("outward", 7 * theme.canvas.scale))


def _frame_triangle(theme: GameTheme, chart: Chart) -> None:
    """Each bidder's name stands at the corner where her share is greatest."""
    canvas = theme.canvas
    corners = chart.spots(chart.window)
    x, y = corners[0]
    side = math.dist(*corners[:2])
    canvas.ax.set(
        xlim=(x - 0.05 * side, x + 1.05 * side),
        ylim=(y - 0.09 * side, y + (HEIGHT + 0.06) * side),
        aspect="equal",
        anchor="W",
    )
    canvas.ax.set_axis_off()
    canvas.lines("frame", [[*corners, corners[0]]], 1.2, colors=[style.MUTED], zorder=3)
    labels = Labels(canvas)
    is_zoomed = chart.window != chart.whole.window
    room = 0.43 * math.dist(*labels.page(corners[:2]))  # Bold type is wider than this measure.
    places = (((-14, -28), "left"), ((14, -28), "right"), ((0, 16), "center"))
    for i, (corner, (shift, align)) in enumerate(zip(corners, places, strict=True)):
        canvas.dots("frame", [corner], 9, color=theme.colour(i), zorder=5)
        name = f"{theme.names[i]} ({subscript('α', i)})"
        if is_zoomed:
            share = chart.profile(chart.window[i])[i]
            name += f" {decimal_text(100 * share, 2 - math.floor(math.log10(side)))}%"
        width = room
        if i < 2:  # The two names below share a line, so a long one is wrapped downwards.
            name = textwrap.fill(name, _CORNER_LETTERS)
            shift = shift[0], shift[1] - 5 * name.count("\n")
        else:
            width = 2 * room
        size = style.TEXT * min(1, width / labels.measure(name, style.TEXT)[0])
        canvas.text(name, corner, shift, size=size, role="frame", ha=align, fontweight="bold")
    canvas.note("A point is a profile up to scale.")
    if is_zoomed:
        canvas.note("Zoomed: each corner says its bidder's share of the multipliers' sum there.")
