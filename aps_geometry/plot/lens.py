"""A magnifying glass for a part of a board that is too small to make out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from aps_geometry.model.exact import exact, fraction
from aps_geometry.plot import style
from aps_geometry.plot.board import Board
from aps_geometry.plot.charts import Triangle
from aps_geometry.plot.planar import Point, Polygon, Shape, centre, clip
from aps_geometry.plot.sheet import Spot
from arrangement.rationals import decimal_text

_RADIUS = 0.125
_SIDES = 96


class Lens:
    """A disc that shows the cells around some points, enlarged in exact arithmetic."""

    def __init__(self, board: Board, points: Sequence[Point]) -> None:
        self.board = board
        left, low, right, high = Shape(tuple(points)).box
        self.middle = centre(((left, low), (right, high)))
        size = max(right - left, high - low)
        x, y = board.chart.spot(self.middle)
        units = [((p[0] - self.middle[0]) / size, (p[1] - self.middle[1]) / size) for p in points]
        self.zoom = (
            exact(Fraction(0.68 * _RADIUS / max(math.hypot(*s) for s in board.chart.spots(units))))
            / size
        )
        corners = [(0.88, 0.74), (0.12, 0.74)]
        if not isinstance(board.chart, Triangle):
            corners = sorted([(0.85, 0.15), (0.15, 0.85)], key=lambda c: -math.dist(c, (x, y)))
        self.source, self.target = (x, y), corners[0]

    def spots(self, polygon: Polygon) -> list[Spot]:
        """Where the ink goes inside the disc."""
        (x, y), zoom = self.middle, self.zoom
        moved = self.board.chart.spots(((p - x) * zoom, (q - y) * zoom) for p, q in polygon)
        return [(self.target[0] + dx, self.target[1] + dy) for dx, dy in moved]

    def paint(self) -> None:
        """Draw the disc with its cells and ties."""
        from matplotlib.patches import Circle

        board, sheet = self.board, self.board.sheet
        disc = Circle(self.target, _RADIUS, transform=sheet.ax.transData)
        (x, y), r = self.middle, 2 * exact(Fraction(_RADIUS)) / self.zoom
        walls = Shape(((x - r, y - r), (x + r, y - r), (x + r, y + r), (x - r, y + r))).walls
        cells = [(part, cell) for cell in board.cells if (part := clip(cell.corners, walls))]
        turns = np.linspace(0, 2 * math.pi, _SIDES)
        rim = (self.target + _RADIUS * np.stack([np.cos(turns), np.sin(turns)], axis=1)).tolist()
        sheet.fill("lens", [rim], facecolors=[style.WHITE], zorder=9)
        polygons = [self.spots(part) for part, _ in cells]
        colours = [board.fill(cell) for _, cell in cells]
        sheet.fill("lens", polygons, facecolors=colours, zorder=9, clip_path=disc)
        ties = [self.spots(part) for tie in board.ties if (part := clip(tie.ends, walls))]
        sheet.lines("lens", ties, 1.4, color=style.INK, zorder=9, clip_path=disc)
        sheet.lines("lens", [rim], 1.8, color=style.EQUILIBRIUM, zorder=9, clip_on=False)
        board.labels.avoid_dots([self.target], float(np.ptp(board.labels.page(rim)[:, 0])))
        times = decimal_text(Fraction(decimal_text(fraction(self.zoom), 2)))
        sheet.note(f"The large ring shows the middle of the small one, {times} times enlarged.")
