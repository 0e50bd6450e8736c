"""A magnifying glass for a part of a map that is too small to make out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import product

import numpy as np

from aps_geometry.model.exact import exact, fraction
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.labels import Array
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.shapes.charts import Triangle
from aps_geometry.shapes.polygons import Point, Polygon, Shape, centre, clip
from arrangement.exact.rationals import decimal_text

_RADIUS = 0.125  # As a share of the window's side.
_SIDES = 96


class Magnifier:
    """A disc that shows the cells around some points, enlarged in exact arithmetic."""

    def __init__(self, cell_map: AllocationMap, points: Sequence[Point]) -> None:
        self.cell_map = cell_map
        left, low, right, high = Shape(tuple(points)).box
        self.middle = centre(((left, low), (right, high)))
        size = max(right - left, high - low)
        chart = cell_map.chart
        units = [((p[0] - self.middle[0]) / size, (p[1] - self.middle[1]) / size) for p in points]
        corner, across, *_, up = np.array(chart.spots(chart.window))
        is_triangle = isinstance(chart, Triangle)
        sides = np.array(
            [across[0] - corner[0], across[0] - corner[0] if is_triangle else up[1] - corner[1]]
        )
        self.radii = _RADIUS * sides
        self.source = chart.spot(self.middle)
        reach = max(math.hypot(*spot / self.radii) for spot in np.array(chart.spots(units)))
        self.zoom = exact(Fraction(0.68 / reach)) / size
        shares = [(0.88, 0.74)] if is_triangle else list(product((0.85, 0.15, 0.5), repeat=2))
        self.target = self._emptiest(corner + sides * shares)

    def _emptiest(self, places: Array) -> Spot:
        """The place where the disc hides the fewest lines, and not its source."""
        labels = self.cell_map.labels
        size = np.ptp(labels.page([self.source, self.source + 2 * self.radii]), axis=0)
        clear = [tuple(p) for p in places if math.hypot(*(p - self.source) / self.radii) > 2]
        return min(clear or [tuple(places[0])], key=lambda place: labels.crowding(place, size))

    def spots(self, polygon: Polygon) -> list[Spot]:
        """Where the ink goes inside the disc."""
        x, y = self.middle
        zoom = self.zoom
        moved = self.cell_map.chart.spots(((p - x) * zoom, (q - y) * zoom) for p, q in polygon)
        return [(self.target[0] + dx, self.target[1] + dy) for dx, dy in moved]

    def paint(self) -> None:
        """Draw the disc with its cells and ties."""
        from matplotlib.patches import Ellipse

        cell_map, canvas = self.cell_map, self.cell_map.canvas
        disc = Ellipse(
            (self.target[0], self.target[1]), *2 * self.radii, transform=canvas.ax.transData
        )
        x, y = self.middle
        r = 2 * exact(Fraction(self.radii.max())) / self.zoom
        walls = Shape(((x - r, y - r), (x + r, y - r), (x + r, y + r), (x - r, y + r))).walls
        parts = [clip(cell.corners, walls) for cell in cell_map.cells]
        cells = [(part, k) for k, part in enumerate(parts) if part]
        turns = np.linspace(0, 2 * math.pi, _SIDES)
        rim = (self.target + self.radii * np.stack([np.cos(turns), np.sin(turns)], axis=1)).tolist()
        canvas.fill("lens", [rim], facecolors=[style.WHITE], zorder=9)
        polygons = [self.spots(part) for part, _ in cells]
        colours = [cell_map.fills[k] for _, k in cells]
        if "cells" in canvas.artists:
            canvas.fill("lens", polygons, facecolors=colours, zorder=9, clip_path=disc)
        cell_map.budgets.paint_hatching(
            lambda polygon: self.spots(clip(polygon, walls)), zorder=9, clip_path=disc
        )
        ties = [self.spots(clip(tie.ends, walls)) for tie in cell_map.ties]
        canvas.lines("lens", ties, 1.4, color=style.INK, zorder=9, clip_path=disc)
        canvas.lines("lens", [rim], 1.8, color=style.EQUILIBRIUM, zorder=9, clip_on=False)
        cell_map.labels.avoid_dots([self.target], float(np.ptp(cell_map.labels.page(rim)[:, 0])))
        times = decimal_text(Fraction(decimal_text(fraction(self.zoom), 2)))
        canvas.note(f"The large ring shows the middle of the small one, {times} times enlarged.")
