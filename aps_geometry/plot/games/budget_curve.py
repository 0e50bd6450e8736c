"""The least epsilon of a game against a budget."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from aps_geometry.model import Game
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.words import epsilon_equation, epsilon_text, unit_of
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.shapes.budget_curve import BudgetCurve, CurvePoint, straight_steps
from aps_geometry.text import short
from arrangement.errors import InputError
from arrangement.exact.rationals import to_fraction
from arrangement.exact.rows import to_list
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NARROW = Fraction(1, 500)  # A step this narrow, as a share of the range, looks upright.
_VISIBLE = Fraction(1, 50)  # Dots this far apart, as a share of an axis, can be told apart.
_LOOKS: dict[bool, Look] = {
    True: {"color": style.EQUILIBRIUM},
    False: {"color": style.WHITE, "mec": style.EQUILIBRIUM, "mew": 1.2},
}


class _Variation(NamedTuple):
    """Each varied budget is its weight times the amount. The game itself has ``own_amount``."""

    weights: dict[int, Fraction]
    own_amount: Fraction | None


def draw_budget_curve(
    game: Game,
    bidder: int | str | None = None,
    *,
    window: object = None,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the least epsilon of a game as one bidder's budget varies, or as all do.

    Each dot is an exact answer, and is hollow if that least epsilon is not attained. A line
    joins answers that lie exactly in a row. A bend or a jump is narrowed down to a thousandth of
    the range, and the ``remarks`` say where each jump is.

    Parameters
    ----------
    game : Game
        Any game. It is solved about a hundred times.
    bidder : int or str, optional
        Whose budget varies, while the others keep theirs. By default all the game's budgets are
        multiplied by one factor, or if it has no positive one, every bidder gets the same budget.
    window : pair of numbers, optional
        The least and the greatest budget, or factor. By default it starts at 0, and ends where
        the curve has become flat.
    hide : collection of str
        Any of "legend", "notes" and "title".
    time_limit : float or None
        After this many seconds, the dots found so far are drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If there is no such bidder, or the window is no range of budgets.

    Examples
    --------
    >>> draw_budget_curve(Game([["1/2", 1], ["1/2", "3/10"]]), 1).ax.get_xlabel()
    'budget of bidder 2'
    """
    require(game)
    off = hidden(hide)
    row = None if bidder is None else game.bidder_index(bidder)
    low, high = (Fraction(0), None) if window is None else _amounts(window)
    variation = _variation(game, row)
    watch = Watch(time_limit)
    curve = BudgetCurve(game, variation.weights, watch)
    loose = own = None
    with watch.stoppable():
        loose = curve.solve(curve.loose_amount)
        if variation.own_amount is not None:
            own = curve.solve(variation.own_amount)
        if high is None:
            high = max(curve.flat_from(), (variation.own_amount or 0) * Fraction(21, 20))
        curve.trace(low, high or Fraction(1))
    high = high or curve.loose_amount or Fraction(1)  # Without values, any range will do.

    theme = GameTheme(Canvas(ax, off), game)
    canvas = theme.canvas
    points = curve.points(low, high)
    graph = _CurvePainter(canvas, low, high, points if loose is None else [*points, loose])
    graph.frame(_axis_name(theme, row))
    graph.paint_points(points)
    if loose is not None and all(variation.weights.values()):  # No factor loosens a budget of 0.
        graph.paint_level(loose, "without budgets" if row is None else "without her budget")
    if own is not None and low <= own.amount <= high:
        graph.paint_own(own)
    canvas.note(
        "Each dot is exact, and lines join those that lie in a row. "
        "Between two dots, nothing is proved."
    )
    if watch.reason is not None:
        canvas.complete = False
        canvas.note(f"Dots are missing, because {watch.reason}.")
    return canvas.finish(
        f"The least ε, as {'the budgets vary' if row is None else 'a budget varies'}"
    )


def _amounts(window: object) -> tuple[Fraction, Fraction]:
    """The two ends of the user's range. Each may be a number, or a corner with one coordinate."""
    ends = []
    for end in to_list(window, "window"):
        ends += list(end) if isinstance(end, list | tuple) else [end]
    amounts = [to_fraction(end, "window") for end in ends]
    if len(amounts) != 2 or not 0 <= amounts[0] < amounts[1]:
        raise InputError("window: expected a least budget of 0 or more, and then a greater one")
    return amounts[0], amounts[1]


def _variation(game: Game, row: int | None) -> _Variation:
    """A type's budget counts in the game times her probability, so that is her weight."""
    chances = [Fraction(1)] * game.n
    if game.bayesian is not None:
        chances = [kind.probability for kind in game.bayesian.types]
    if row is not None:
        budget = game.budgets[row]
        return _Variation({row: chances[row]}, None if budget is None else budget / chances[row])
    if any(game.budgets):
        budgets = {i: budget for i, budget in enumerate(game.budgets) if budget is not None}
        return _Variation(budgets, Fraction(1))
    return _Variation(dict(enumerate(chances)), None)


def _axis_name(theme: GameTheme, row: int | None) -> str:
    if row is not None:
        return f"budget of {theme.names[row]}"
    return "factor on every budget" if any(theme.game.budgets) else "budget of every bidder"


def _value_text(point: CurvePoint) -> str:
    text = epsilon_equation(point.epsilon)
    return text if point.attained else f"{text}, not attained"


class _CurvePainter:
    def __init__(
        self, canvas: Canvas, low: Fraction, high: Fraction, points: Sequence[CurvePoint]
    ) -> None:
        self.canvas = canvas
        self.low = low
        self.high = high
        self.top = max((point.epsilon for point in points), default=Fraction(0)) or Fraction(1)
        self.x_unit = unit_of(high)
        self.y_unit = unit_of(self.top)

    def spot(self, amount: Fraction, epsilon: Fraction) -> Spot:
        return float(amount / self.x_unit.size), float(epsilon / self.y_unit.size)

    def frame(self, axis_name: str) -> None:
        margin = (self.high - self.low) / 40
        left, bottom = self.spot(self.low - margin, -self.top / 25)
        right, top = self.spot(self.high + margin, self.top * Fraction(11, 10))
        self.canvas.ax.set(xlim=(left, right), ylim=(bottom, top))
        self.canvas.frame(axis_name + self.x_unit.suffix, "least ε" + self.y_unit.suffix)

    def paint_points(self, points: Sequence[CurvePoint]) -> None:
        canvas = self.canvas
        straight = []
        jumps = []
        jump_ends = set()
        for (p, q), is_straight in zip(pairwise(points), straight_steps(points), strict=True):
            step = [self.spot(p.amount, p.epsilon), self.spot(q.amount, q.epsilon)]
            is_narrow = q.amount - p.amount <= _NARROW * (self.high - self.low)
            if is_straight:
                straight.append(step)
            elif is_narrow and abs(q.epsilon - p.epsilon) >= _VISIBLE * self.top:
                jumps.append(step)
                jump_ends.update([p, q])
                canvas.remark(
                    f"From {short(p.amount)} to {short(q.amount)}, the least ε goes from "
                    f"{epsilon_text(p.epsilon)} to {epsilon_text(q.epsilon)}."
                )
        canvas.lines("curve", straight, 1.4, color=style.EQUILIBRIUM, zorder=3)
        dotted_points = self._spaced(points, jump_ends)
        for attained, label in ((True, "least ε, attained"), (False, "least ε, not attained")):
            spots = [
                self.spot(p.amount, p.epsilon) for p in dotted_points if p.attained == attained
            ]
            canvas.dots("closed" if attained else "open", spots, 5.5, zorder=4, **_LOOKS[attained])
            if spots:
                canvas.key_dot(label, 7, **_LOOKS[attained])
        if jumps:
            dotted: Look = {"color": style.MUTED, "linestyle": style.DOTS}
            canvas.lines("jumps", jumps, 1.3, zorder=2, **dotted)
            canvas.key_line("a jump, or too steep to tell", 1.3, **dotted)
        if any(point.attained and not point.epsilon for point in points):
            canvas.note("A filled dot at ε = 0 is a game with an exact equilibrium.")

    def _spaced(self, points: Sequence[CurvePoint], first: set[CurvePoint]) -> list[CurvePoint]:
        """Points whose dots do not overlap: the ``first`` ones, then those with simple amounts."""
        kept: list[CurvePoint] = []
        for point in sorted(points, key=lambda p: (p not in first, p.amount.denominator)):
            is_covered = any(
                abs(point.amount - other.amount) < _VISIBLE * (self.high - self.low)
                and abs(point.epsilon - other.epsilon) < _VISIBLE * self.top
                for other in kept
            )
            if not is_covered:
                kept.append(point)
        return sorted(kept)

    def paint_level(self, point: CurvePoint, name: str) -> None:
        line = [self.spot(self.low, point.epsilon), self.spot(self.high, point.epsilon)]
        dashed: Look = {"color": style.OTHERS, "linestyle": (0, (6, 3))}
        self.canvas.lines("level", [line], 1.1, zorder=1, **dashed)
        self.canvas.key_line(f"{name}: {_value_text(point)}", 1.1, **dashed)

    def paint_own(self, point: CurvePoint) -> None:
        ring: Look = {"mfc": "none", "mec": style.INK, "mew": 1.8}
        self.canvas.dots("game", [self.spot(point.amount, point.epsilon)], 15, zorder=5, **ring)
        self.canvas.key_dot(f"this game: {_value_text(point)}", 12, **ring)
