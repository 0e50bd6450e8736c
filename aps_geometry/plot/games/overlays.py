"""What lies on an allocation map: hyperplanes, equilibria with their tiles, numbers and labels."""

from __future__ import annotations

import math
from collections.abc import Sequence

from aps_geometry.cells import Decomposition
from aps_geometry.pacing import PacingEquilibria
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.plot.games.equilibria import paint_equilibria
from aps_geometry.plot.games.frames import HEIGHT
from aps_geometry.plot.games.game_view import GameView
from aps_geometry.plot.games.markets import label_markets, paint_markets
from aps_geometry.plot.games.solved import ShownEquilibria
from aps_geometry.plot.games.thinning import BIDS_ALONE, decompose_within
from aps_geometry.plot.games.tiles import Tiles
from aps_geometry.shapes.charts import Triangle
from aps_geometry.shapes.polygons import Point, chord
from aps_geometry.text import counted, listed

_MOST_FACES = 16_000
_OUTWARDS = ((HEIGHT, 0.5), (-HEIGHT, 0.5), (0, -1))  # From the side opposite each bidder.


def paint_overlays(
    cell_map: AllocationMap,
    found: ShownEquilibria | None,
    markets: Sequence[PacingEquilibria],
    *,
    numbers: bool,
    tiles: bool = True,
) -> None:
    """Draw in the order of importance, which is that of the claims to room."""
    canvas, labels = cell_map.canvas, cell_map.labels
    is_triangle = isinstance(cell_map.chart, Triangle)
    is_labelled = "labels" not in canvas.hidden
    blocks = Tiles(cell_map)
    cells = None
    if is_triangle or numbers:
        thresholds = "thresholds" not in canvas.hidden
        if thresholds and "bounds" in canvas.artists and not numbers:
            thresholds = False  # Both kinds of dashed line at once could not be told apart.
            canvas.remark("Hide the bounds to see the threshold hyperplanes in their place.")
        cells = _paint_hyperplanes(cell_map, thresholds or numbers)
    if is_triangle:
        labels.avoid_texts("frame")
    marks = paint_markets(labels, cell_map.chart, markets)
    places = {} if found is None else paint_equilibria(cell_map, found)
    if is_labelled:
        label_markets(labels, marks)
    if found is not None:
        allocation = found.allocation_text(cell_map.theme, places)
        if is_labelled and blocks.show_equilibria(places):
            canvas.remark(allocation)
        else:
            canvas.note(allocation)
    if numbers:
        _number(cell_map, cells, found)
    if not is_labelled:
        return
    if is_triangle:
        _number_ties(cell_map)
    else:
        cell_map.label_ties()
    blocks.show_cells(others=tiles and not (numbers and cell_map.theme.game.n > 2))
    cell_map.budgets.label(labels)
    cell_map.theme.key_items()


def _paint_hyperplanes(cell_map: AllocationMap, thresholds: bool) -> Decomposition | None:
    canvas = cell_map.canvas
    chart = cell_map.chart
    game = cell_map.theme.game
    cells = decompose_within(game, thresholds, _MOST_FACES, _MOST_FACES // 4)
    if cells is None:
        canvas.note("Thinned: of the hyperplanes, only the ties for the top bid are drawn.")
        return None
    chords = {h: chord(chart.window, chart.form(h.normal)) for h in cells.hyperplanes}
    shown = {h: chart.spots(ends) for h, ends in chords.items() if len(ends) == 2}
    width = min(0.8, 3.8 / math.sqrt(len(shown) or 1))
    looks: dict[str, Look] = {
        "bid": {"color": style.MUTED},
        "threshold": {"color": style.THRESHOLD, "linestyle": (0, (3.4 / width, 2.4 / width))},
    }
    for kind, look in looks.items():
        paths = [path for h, path in shown.items() if h.kind == kind]
        if paths and game.n > 2:  # With two bidders, all are ties.
            canvas.lines(kind, paths, width, zorder=2, **look)
            canvas.key_line(counted(len(paths), f"{kind} hyperplane"), width, **look)
    if thresholds and not cells.fixes_orders:
        canvas.note("Thinned: the threshold hyperplanes are too many to draw.")
    whose = "" if cells.fixes_orders else BIDS_ALONE
    canvas.note(
        f"{whose}{counted(len(cells), 'face')}, with {counted(cells.f_vector[-1], 'region')}."
    )
    return cells


def _number(
    cell_map: AllocationMap, cells: Decomposition | None, found: ShownEquilibria | None
) -> None:
    if cells is None or not cells.fixes_orders:
        cell_map.canvas.remark(f"The game has over {_MOST_FACES:,} faces, too many to number.")
        return
    view = GameView(cell_map.theme, cell_map.chart)
    view.number(cell_map.labels, {face: face.index for face in cells.faces})
    if found is not None and found.alpha is not None:
        cell_map.canvas.note(f"Face {cells.locate(found.alpha).index} holds such an equilibrium.")


def _number_ties(cell_map: AllocationMap) -> None:
    """Write each tie's items where it reaches a side of the triangle."""
    chart, labels = cell_map.chart, cell_map.labels
    if cell_map.is_crowded:
        return
    least = [min(shares) for shares in zip(*map(chart.profile, chart.window), strict=True)]
    ends: dict[tuple[Point, int], list[int]] = {}
    for tie in cell_map.ties:
        for end in tie.ends:
            sides = [i for i, share in enumerate(chart.profile(end)) if share == least[i]]
            if len(sides) == 1:
                ends.setdefault((end, sides[0]), []).extend(tie.items)
    missed = 0
    named = set()
    labels.avoid_dots(chart.spots(chart.window), 12)
    for (end, side), items in ends.items():
        text = listed([str(j + 1) for j in sorted(items)], 3)
        if any(labels.beside(text, chart.spot(end), gap, _OUTWARDS[side]) for gap in (4, 17)):
            named.update(items)
        else:
            missed += 1
    if named:
        cell_map.canvas.note("Side numbers are the tied items.")
        cell_map.theme.numbered.update(named)
    if missed:
        cell_map.canvas.remark(f"No room to name {counted(missed, 'tie')} on the sides.")
