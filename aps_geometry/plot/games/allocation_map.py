"""The allocation cells of a chart, painted, with their ties. Most pictures of a game lie on one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial

from aps_geometry.model import Profile
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.games.budgets import BudgetLayer
from aps_geometry.plot.games.frames import frame
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.shapes.allocations import allocation_cells, ties
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polygons import Point, centre, edges
from aps_geometry.text import counted

MOST_TILES = 12

_MOST_ITEMS = 60
_MOST_TIES = 20
_THINNEST = 0.4  # Points.


class AllocationMap:
    """The cells and ties of a game in a chart, which it frames."""

    def __init__(self, theme: GameTheme, chart: Chart, most_items: int = _MOST_ITEMS) -> None:
        self.theme = theme
        self.chart = chart
        self.canvas = theme.canvas
        frame(theme, chart)
        self.items = theme.items(chart.movers, most_items)
        self.cells = allocation_cells(theme.game, chart, self.items)
        self.ties = ties(theme.game, chart, self.items)
        self.labels = Labels(self.canvas)
        self.budgets = BudgetLayer(theme, chart)
        is_whole = chart.window == chart.whole.window  # A zoom must not change the colours.
        every = self.ties if is_whole else ties(theme.game, chart.whole, self.items)
        self.changing = sorted({j for tie in every for j in tie.items})
        self.is_crowded = len(self.changing) > MOST_TILES and len(self.ties) > _MOST_TIES

    @cached_property
    def walls(self) -> dict[Point, tuple[int, int]]:
        """The middle of each edge between two cells, and their indices."""
        sides: dict[Point, list[int]] = {}
        for k, cell in enumerate(self.cells):
            for edge in edges(cell.corners):
                sides.setdefault(centre(edge), []).append(k)
        return {wall: (two[0], two[1]) for wall, two in sides.items() if len(two) == 2}

    @cached_property
    def fills(self) -> list[style.Colour]:
        """Each cell's mix of the winners of the items that change hands, unlike its neighbours'."""
        items = self.changing or self.items
        near: list[list[int]] = [[] for _ in self.cells]
        for first, second in self.walls.values():
            near[first].append(second)
            near[second].append(first)
        winners = [[cell.winners[j] for j in items] for cell in self.cells]
        colours: dict[int, style.Colour] = {}
        for k in sorted(range(len(winners)), key=lambda k: len(set(winners[k]))):  # Purest first.
            taken = (colours[other] for other in near[k] if other in colours)
            colours[k] = style.apart(self.theme.fill(winners[k]), taken)
        return [colours[k] for k in range(len(winners))]

    def visible(self, *profiles: Profile) -> list[Spot]:
        """Where the ink goes for the part of a point, a segment or a polygon in the window."""
        return list(self.chart.spots(self.chart.crop(tuple(map(self.chart.point, profiles)))))

    def heading(self, start: Profile, end: Profile) -> float:
        """The angle on the page, in radians, of the way from one profile to another."""
        p, q = self.labels.page(self.chart.spots(map(self.chart.point, (start, end))))
        return math.atan2(q[1] - p[1], q[0] - p[0])

    def paint_cells(self) -> None:
        """Fill each cell with the mix of its winners' colours."""
        polygons = [self.chart.spots(cell.corners) for cell in self.cells]
        look: Look = {"facecolors": self.fills, "edgecolors": self.fills, "linewidths": 0.3}
        self.canvas.fill("cells", polygons, **look)
        self.theme.key_winners(i for cell in self.cells for i in cell.winners.values())
        if not self.items:
            self.canvas.note("Nobody values any item.")
        thin = sum(_thickness(self.labels.page(p).tolist()) < _THINNEST for p in polygons)
        if thin:
            self.canvas.remark(f"Too thin to see: {thin:,} of {counted(len(polygons), 'cell')}.")

    def paint_ties(self, *, quiet: bool = False) -> None:
        """Draw the lines across which an item changes hands; thin, if ``quiet`` or crowded."""
        paths = [self.chart.spots(tie.ends) for tie in self.ties]
        width, colour = (0.5, style.MUTED) if quiet or self.is_crowded else (1.4, style.INK)
        self.canvas.lines("ties", paths, width, color=colour, zorder=4)
        self.labels.avoid_lines(paths)
        owners = {tie.owner for tie in self.ties}
        if owners:
            owner = "the earlier bidder" if len(owners) > 1 else self.theme.names[owners.pop()]
            self.canvas.key_line(f"tie, won by {owner}", width, color=colour)

    def paint_budgets(self, profile: Profile | None = None, *, bounds: bool = True) -> None:
        """Draw the budgets. The triangle takes its scale from the profile, if one is given."""
        scale = max(profile) if profile and any(profile) else Fraction(1)
        self.budgets = BudgetLayer(self.theme, self.chart, scale)
        self.budgets.paint(bounds=bounds)
        self.budgets.reserve(self.labels)

    def label_ties(self) -> None:
        """Name each tie's items along it."""
        if self.is_crowded:
            self.canvas.remark("The ties are too many to name.")
            return
        missed = 0
        for tie in self.ties:
            start, end = self.chart.spots(tie.ends)
            write = partial(self.labels.along, start=start, end=end)
            if not self.theme.label_items(tie.items, write, ["tie on ", ""]):
                missed += 1
        if missed:
            self.canvas.remark(f"No room to name {missed:,} of {counted(len(self.ties), 'tie')}.")


def _thickness(polygon: Sequence[Spot]) -> float:
    """Twice the area over the perimeter, which is near the width of a sliver."""
    sides = list(zip(polygon, [*polygon[1:], polygon[0]], strict=True))
    area = sum(p[0] * q[1] - p[1] * q[0] for p, q in sides)
    return abs(area) / (sum(math.dist(p, q) for p, q in sides) or 1)
