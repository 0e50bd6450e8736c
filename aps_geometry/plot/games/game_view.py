"""A game's faces laid out flat."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, cast

from aps_geometry.model import outcome
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.flat_view import FlatView, Numbers
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polygons import HalfPlane, Polygon
from arrangement.exact.algebraic import Scalar

if TYPE_CHECKING:
    from arrangement import Face


class GameView(FlatView):
    """A game's faces in a chart."""

    def __init__(self, theme: GameTheme, chart: Chart) -> None:
        self.theme = theme
        self.canvas = theme.canvas
        self.chart = chart
        self.window = chart.window

    def half(self, normal: Numbers, offset: Scalar) -> HalfPlane:
        """A game's hyperplanes are rational, and pass through the origin."""
        return self.chart.form(cast(Sequence[Fraction], normal))

    def spots(self, polygon: Polygon) -> list[Spot]:
        return list(self.chart.spots(polygon))

    def paint(self, regions: Sequence[Face]) -> None:
        """Fill the regions by allocation."""
        game = self.theme.game
        colours = []
        winners: set[int | None] = set()
        contested = self.theme.contested(range(game.n)) or range(game.m)
        shown = self.in_sight(regions)
        for region in shown:
            won = outcome(game, [x / max(region.point) for x in region.point]).winners
            colours.append(self.theme.fill(won[j] for j in contested))
            winners.update(won)
        self.canvas.fill("cells", list(shown.values()), facecolors=colours)
        self.theme.key_winners(i for i in winners if i is not None)
