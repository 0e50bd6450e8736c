"""The LP of one face: its rows close in as epsilon falls, until a few of them conflict."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, SupportsIndex

from aps_geometry.cells import Cell, decompose
from aps_geometry.model import Game, to_epsilon
from aps_geometry.model.exact import fraction
from aps_geometry.plot.canvas.animation import Film
from aps_geometry.plot.canvas.canvas import Canvas, axes_for
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.layers import hidden, is_bare
from aps_geometry.plot.canvas.numbering import face_index
from aps_geometry.plot.canvas.words import epsilon_equation
from aps_geometry.plot.games.frames import NARROWEST, zoom
from aps_geometry.plot.games.program import ProgramPainter
from aps_geometry.plot.games.solved import find_least
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.face_program import FaceProgram
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.rationals import decimal_text
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_EARLIER = Fraction(1, 4), Fraction(1, 7), Fraction(1, 16)
"""Larger epsilons to show, as shares of the way to where no row cuts the face."""

_STEPS = 10


def draw_face(
    subject: Game | Cell,
    face: SupportsIndex | None = None,
    epsilon: object = None,
    *,
    window: object = None,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw a face's LP: a line for each deviation, and the equilibria that the lines leave.

    Paler sets show how the rows close in from larger epsilons. Bold are the few rows that conflict
    below the face's least epsilon. A face of more than two dimensions is cut by a plane through
    the LP's optimum, so the cut is empty just when the face holds no equilibrium.

    The rows have the letters that ``aps cells --face`` gives them. With budgets a face has several
    LPs, and the one with the least epsilon is drawn.

    Parameters
    ----------
    subject : Game or Cell
        A game of two or more bidders, or one cell of ``decompose(game)``.
    face : int, optional
        The index of a game's face. By default it is one with the game's least epsilon.
    epsilon : number, optional
        By default the face's least.
    window : pair of points, optional
        The lower and the upper corner of the part to show.
    hide : collection of str
        Any of "legend", "notes", "title", "labels" and "equilibria".
    time_limit : float or None
        The seconds for finding the default face.
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Drawing
        The picture. Its ``remarks`` spell out the rows that conflict.

    Raises
    ------
    InputError
        If there is no such face, or only one bidder, or someone overspends all over the face.
    TooLargeError
        If the game has too many faces to list.

    Examples
    --------
    >>> draw_face(Game([["1/2", 1], ["1/2", "3/10"]]), 7).notes[0]
    'Below ε = 7/72, no profile meets the 3 bold rows.'
    """
    off = hidden(hide)
    given = None if epsilon is None else to_epsilon(epsilon)
    program, complete = _program(subject, face, time_limit)
    now = program.least.epsilon if given is None else given
    earlier = _levels(program, max(now, program.least.epsilon), _EARLIER)
    chart = _chart(program, window, [now, *earlier])
    return _draw(program, chart, Canvas(ax, off), now, earlier, marked=True, complete=complete)


def animate_face(
    subject: Game | Cell,
    face: SupportsIndex | None = None,
    epsilon: object = None,
    *,
    window: object = None,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Film:
    """Let epsilon fall in a face's LP, until the rows that conflict are marked.

    Parameters
    ----------
    subject : Game or Cell
        A game of two or more bidders, or one cell of ``decompose(game)``.
    face : int, optional
        The index of a game's face. By default it is one with the game's least epsilon.
    epsilon : number, optional
        Where to stop. By default it is a little below the face's least, unless that is 0.
    window, hide, time_limit, ax : optional
        As for ``draw_face``.

    Returns
    -------
    Film
        One of its frames is at the face's least epsilon, if it falls that far.

    Raises
    ------
    InputError, TooLargeError
        As for ``draw_face``.

    Examples
    --------
    >>> film = animate_face(Game([["1/2", 1], ["1/2", "3/10"]]), 7, 0)
    >>> film.draw(len(film) - 1).notes[1]
    'This face holds no exact equilibrium.'
    """
    off = hidden(hide)
    given = None if epsilon is None else to_epsilon(epsilon)
    program, complete = _program(subject, face, time_limit)
    least = program.least.epsilon
    lowest = max(least, given or least)
    levels = _levels(program, lowest, [_EARLIER[0] * k / _STEPS for k in range(_STEPS, 0, -1)])
    below = _rounded(max(Fraction(0), least - (levels[0] - least) / 3), least)
    levels = sorted({*levels, lowest, below if given is None else given}, reverse=True)
    chart = _chart(program, window, levels)

    def draw(frame: int, ax: Axes) -> Drawing:
        now = levels[frame]
        canvas = Canvas(ax, off)
        marked = now <= least or frame == len(levels) - 1
        return _draw(program, chart, canvas, now, [], marked=marked, complete=complete)

    return Film(draw, len(levels), axes_for(ax, solid=False, bare=is_bare(off)), milliseconds=600)


def _program(
    subject: Game | Cell, face: SupportsIndex | None, time_limit: float | None
) -> tuple[FaceProgram, bool]:
    """The LP, and whether the search for a default face came to its end."""
    if isinstance(subject, Cell):
        if face is not None:
            raise InputError("face: a cell is one face already")
        return FaceProgram(subject), True
    require(subject)
    try:
        cells = decompose(subject)
    except TooLargeError:
        raise TooLargeError(
            "this game has too many faces to number: use a smaller game, or the default picture"
        ) from None
    if face is not None:
        return FaceProgram(cells[face_index(face, len(cells))]), True
    best = find_least(subject, Watch(time_limit))
    return FaceProgram(cells.locate(best.alpha or ())), best.complete


def _draw(
    program: FaceProgram,
    chart: Chart,
    canvas: Canvas,
    now: Fraction,
    earlier: Sequence[Fraction],
    *,
    marked: bool,
    complete: bool,
) -> Drawing:
    painter = ProgramPainter(GameTheme(canvas, program.cell.game, chart.axes), program, chart)
    painter.paint(now, earlier, marked=marked)
    if not complete:
        canvas.complete = False
        canvas.note("The game's least ε is unknown. This is the best face so far.")
    which = "best LP" if program.cell.game.budgets_can_bind else "LP"
    return canvas.finish(f"The {which} of face {program.cell.index}, at {epsilon_equation(now)}")


def _levels(program: FaceProgram, lowest: Fraction, shares: Sequence[Fraction]) -> list[Fraction]:
    """Round epsilons above the lowest, falling."""
    gap = program.loose_epsilon - lowest
    if gap <= 0:
        gap = lowest or program.cell.game.optimal_welfare or Fraction(1)
    return sorted({_rounded(lowest + gap * share, lowest) for share in shares}, reverse=True)


def _rounded(value: Fraction, other: Fraction) -> Fraction:
    """A short decimal that is far nearer to the value than another number is."""
    decimals = (Fraction(decimal_text(value, digits)) for digits in range(1, 12))
    return next((x for x in decimals if abs(x - value) <= abs(other - value) / 8), value)


def _chart(program: FaceProgram, window: object, levels: Sequence[Fraction]) -> Chart:
    """The user's window, or one around the largest set that is drawn."""
    if window is not None:
        return zoom(program.chart, window)
    left, low, right, high = map(fraction, (program.feasible(max(levels)) or program.face).box)
    widest = max(right - left, high - low) or Fraction(1, 2)
    ranges = []
    for a, b in ((left, right), (low, high)):
        is_sliver = 0 < 3 * (b - a) <= widest  # It is stretched, and any other set keeps its shape.
        size = max(b - a if is_sliver else widest, 10 * NARROWEST)
        step = Fraction(10) ** math.floor(math.log10(size)) / 4
        middle = (a + b) / 2
        reach = size * Fraction(4, 5)
        start = math.floor((middle - reach) / step) * step
        end = math.ceil((middle + reach) / step) * step
        ranges.append((start, end))
    return zoom(program.chart, list(zip(*ranges, strict=True)))
