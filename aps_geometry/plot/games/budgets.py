"""The ink for budgets: hatching where a bidder overspends, and the bounds of her deviations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.looks import Look, Property
from aps_geometry.plot.canvas.words import number
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.shapes.budgets import DropOut, drop_outs, overspending
from aps_geometry.shapes.charts import Chart, Triangle
from aps_geometry.shapes.polygons import Polygon, Shape, centre, outline

BOUND_WIDTH = 1.3

_MOST_OUTLINED = 200
_MOST_ITEMS = 8  # With more contested items, the bounds would hide the cells.
_SLANTS = ("//", "\\\\", "--", "||")


class BudgetLayer:
    """The budgets of a game in a chart. For the triangle, ``scale`` is the largest multiplier."""

    def __init__(self, theme: GameTheme, chart: Chart, scale: Fraction = Fraction(1)) -> None:
        self.theme = theme
        self.chart = chart
        self.scale = scale
        self._over: list[list[Polygon]] = []  # For each bidder, where she overspends.
        self._bounds: list[DropOut] = []

    def paint(self, *, bounds: bool = True) -> None:
        """Hatch for each bidder, and with ``bounds`` draw those of the deviations."""
        theme, chart = self.theme, self.chart
        if not theme.game.budgets_can_bind:
            return
        self._over = [overspending(theme.game, chart, i, self.scale) for i in range(theme.game.n)]
        self.paint_hatching(chart.spots)
        for bidder, polygons in enumerate(self._over):
            rim = [chart.spots(edge) for edge in inner_rim(chart, polygons)]
            theme.canvas.lines("budget rim", rim, 1.1, color=theme.pen(bidder), zorder=3)
        if bounds:
            for bidder in bounded_bidders(theme, chart.movers):
                own = drop_outs(theme.game, chart, bidder, self.scale)
                paint_bounds(theme, bidder, [chart.spots(bound.ends) for bound in own])
                self._bounds += own
        if isinstance(chart, Triangle):
            theme.canvas.note(
                "Budgets depend on the scale: they are drawn for profiles whose largest "
                f"multiplier is {number(self.scale)}."
            )

    def paint_hatching(self, place: Callable[[Polygon], Sequence[Spot]], **look: Property) -> None:
        """``place`` says where the ink for a polygon goes, which a magnifier does differently."""
        over = [[part for part in map(place, own) if len(part) > 2] for own in self._over]
        # The cells fade where anyone overspends, so that the feasible profiles stand out.
        faded = [part for parts in over for part in parts]
        veil: Look = {"facecolor": (*style.WHITE, 0.6), "zorder": 1.4, **look}
        self.theme.canvas.fill_union("infeasible", faded, **veil)
        for bidder, parts in enumerate(over):
            hatch(self.theme, bidder, parts, **look)

    def reserve(self, labels: Labels) -> None:
        """Keep labels off the bounds."""
        if not isinstance(self.chart, Triangle):  # There they are so many that tiles cross them.
            labels.avoid_lines([self.chart.spots(bound.ends) for bound in self._bounds])

    def label(self, labels: Labels) -> None:
        """Along each bound of a square, on its far side, say what she cannot afford there."""
        if isinstance(self.chart, Triangle):
            return
        theme = self.theme
        for bound in self._bounds:
            start, end = self.chart.spots(bound.ends)
            is_upright = bound.rival == self.chart.axes[0]
            side = -1 if is_upright else 1
            write = partial(
                labels.along, start=end, end=start, sides=[side], color=theme.ink(bound.bidder)
            )
            prefixes = [f"{theme.names[bound.bidder]} cannot afford ", "cannot afford "]
            theme.label_items(bound.items, write, prefixes)


def hatch(
    theme: GameTheme, bidder: int, polygons: Sequence[Sequence[Spot]], **look: Property
) -> None:
    """Hatch where she is over her budget. Each bidder has her own slant, so that they can cross."""
    if not polygons:
        return
    pen = theme.pen(bidder)
    slant = _SLANTS[theme.place(bidder) % len(_SLANTS)]
    theme.canvas.hatch("overspending", polygons, slant, (*pen, 0.4), **look)
    label = f"{theme.who(bidder)} is over her budget"
    theme.canvas.key_patch(label, facecolor="none", edgecolor=pen, linewidth=0.9, hatch=2 * slant)


def bounded_bidders(theme: GameTheme, movers: Sequence[int]) -> list[int]:
    """The bidders whose bounds a picture shows: all of up to three, or else those who move."""
    game = theme.game
    if "bounds" in theme.canvas.hidden:
        return []
    if len(theme.contested(movers)) > _MOST_ITEMS:
        theme.canvas.note("Thinned: the bounds at which deviations drop out are too many to draw.")
        return []
    return list(range(game.n) if game.n <= 3 else movers)


def paint_bounds(theme: GameTheme, bidder: int, paths: Sequence[Sequence[Spot]]) -> None:
    """Draw the lines beyond which she cannot afford some deviation."""
    if not paths:
        return
    canvas = theme.canvas
    look: Look = {"color": theme.ink(bidder), "linestyle": style.BOUND}
    canvas.lines("bounds", paths, BOUND_WIDTH, zorder=4.5, **look)
    label = "a deviation drops out of its bidder's reach"
    canvas.key_line(label, BOUND_WIDTH, color=style.MUTED, linestyle=style.BOUND)


def inner_rim(chart: Chart, polygons: Sequence[Polygon]) -> list[Polygon]:
    """The edges of the union that do not lie on the window's own. Too many polygons get none."""
    if len(polygons) > _MOST_OUTLINED:
        return []
    walls = Shape(chart.window).walls
    strokes = outline([Shape(polygon) for polygon in polygons])
    sides = [stroke.corners for stroke in strokes if len(stroke.corners) == 2]
    return [side for side in sides if all(wall.at(centre(side)) > 0 for wall in walls)]
