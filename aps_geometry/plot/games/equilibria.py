"""The equilibrium set in a chart: filled, with its open boundary dashed and hollow."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from aps_geometry.model import Winners, outcome
from aps_geometry.model.exact import Exact
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.plot.games.magnifier import Magnifier
from aps_geometry.plot.games.solved import ShownEquilibria
from aps_geometry.shapes.polygons import Point, Polygon, Shape, Stroke, centre

_MOST_OUTLINED = 400
_RING = 24.0
_SMALL = 40.0  # Points: what is narrower gets a ring.
_SOLID: Look = {"color": style.EQUILIBRIUM, "mec": style.WHITE, "mew": 0.9}
_HOLLOW: Look = {"color": style.WHITE, "mec": style.EQUILIBRIUM, "mew": 1.6}
_AREA = (*style.tint(style.EQUILIBRIUM, 0.6), 0.75)


def paint_equilibria(cell_map: AllocationMap, found: ShownEquilibria) -> dict[Winners, Spot]:
    """Draw the part of the set in the window, and return a place for each of its allocations.

    A part that is small on the page gets a ring, and if it is the whole set, also a magnifier.
    """
    canvas, chart = cell_map.canvas, cell_map.chart
    found.tell(canvas)
    whole: list[Shape] = []
    parts: list[tuple[Winners, Shape]] = []
    for piece in found.pieces:
        shape = chart.whole.shape(piece.constraints)
        if shape is None:
            continue
        whole.append(shape)
        part = shape.within(chart.window)
        if part is not None:
            parts.append((piece.winners, part))
    if not parts:
        if whole:
            canvas.note(f"The {found.name} are outside the window.")
        return _paint_witness(cell_map, found)
    shapes = [part for _, part in parts]
    if len(whole) > _MOST_OUTLINED:
        canvas.note("Thinned: with so many pieces, open and closed edges are not told apart.")
        strokes = [Stroke(shape.corners, True) for shape in shapes if len(shape.corners) < 3]
    else:
        strokes = chart.outline(whole)
    key_equilibria(canvas, found.name, max(len(shape.corners) for shape in shapes) - 1)
    corners = list({corner for shape in shapes for corner in shape.corners})
    width = math.hypot(*np.ptp(cell_map.labels.page(chart.spots(corners)), axis=0))
    if len(corners) == 1 or width > _SMALL:
        paint_set(canvas, shapes, strokes, chart.spots)
    else:
        magnifier = Magnifier(cell_map, corners)
        magnifier.paint()
        paint_set(canvas, shapes, strokes, magnifier.spots)
        paths = [chart.spots(s.corners + s.corners[:1]) for s in shapes]
        look: Look = {"color": style.EQUILIBRIUM, "zorder": 12, "clip_on": False}
        canvas.lines("equilibria", paths, 2.5, capstyle="round", **look)
        canvas.dots("equilibria", [magnifier.source] if width < 8 else [], 7, **look)
    cell_map.labels.avoid_lines([chart.spots(stroke.corners) for stroke in strokes], 6)
    for middle, extent in _clusters(cell_map, shapes):
        if extent <= _SMALL:
            paint_ring(canvas, middle, extent)
            cell_map.labels.avoid_dots([middle], _RING + extent / 2)
    places: dict[Winners, Spot] = {}
    for won, shape in sorted(parts, key=lambda part: _largest_first(part[1])):
        places.setdefault(won, chart.spot(centre(shape.corners)))
    return places


def _largest_first(shape: Shape) -> tuple[int, Exact]:
    left, low, right, high = shape.box
    return -min(len(shape.corners), 3), left + low - right - high


def _paint_witness(cell_map: AllocationMap, found: ShownEquilibria) -> dict[Winners, Spot]:
    """Mark the one known profile of a search that was cut short."""
    alpha = found.alpha
    if found.pieces or alpha is None or not cell_map.chart.shows(alpha):
        return {}
    for spot in cell_map.visible(alpha):
        key_equilibria(cell_map.canvas, f"one of the {found.name}", 0)
        paint_boundary(cell_map.canvas, [([spot], True)])
        paint_ring(cell_map.canvas, spot)
        cell_map.labels.avoid_dots([spot], _RING)
        return {outcome(cell_map.theme.game, alpha).winners: spot}
    return {}


def key_equilibria(canvas: Canvas, name: str, dimension: int) -> None:
    """Put the set in the legend, as the point, line or area that it is."""
    if dimension == 0:
        canvas.key_dot(name, 9, **_SOLID)
    elif dimension == 1:
        canvas.key_line(name, 3.2, color=style.EQUILIBRIUM)
    else:
        canvas.key_patch(name, facecolor=_AREA, edgecolor=style.EQUILIBRIUM, linewidth=1.5)


def paint_boundary(
    canvas: Canvas, marks: Sequence[tuple[Sequence[Spot], bool]], width: float = 3.2
) -> None:
    """Draw edges and corners: solid where they are closed, dashed or hollow where open."""

    def pick(size: int, closed: bool) -> list[Sequence[Spot]]:
        return [spots for spots, kind in marks if (len(spots), kind) == (size, closed)]

    size = 3 + 2 * width
    line: Look = {"colors": [style.EQUILIBRIUM], "zorder": 12, "clip_on": False}
    halo: Look = {**line, "colors": [style.WHITE], "zorder": 11}
    canvas.lines("equilibria", pick(2, False), width + 0.8, **halo)
    canvas.lines("equilibria", pick(2, True), width, capstyle="round", **line)
    canvas.lines("open", pick(2, False), width, linestyles=[style.OPEN], **line)
    canvas.dots("equilibria", [p for (p,) in pick(1, True)], size, zorder=13, **_SOLID)
    canvas.dots("open", [p for (p,) in pick(1, False)], size - 1.5, zorder=13, **_HOLLOW)
    if pick(2, False):
        canvas.key_line("open edge, left out", 2.2, color=style.EQUILIBRIUM, linestyle=style.OPEN)
    if pick(1, False):
        canvas.key_dot("open end, left out", 7.5, **_HOLLOW)


def paint_ring(canvas: Canvas, spot: Spot, extent: float = 0) -> None:
    """Ring a part of the set, that many points across, which could be overlooked."""
    size = max(_RING, extent + 14)
    canvas.dots("rings", [spot], size, zorder=8, mfc=(1, 1, 1, 0.45), mec=style.WHITE, mew=3.6)
    canvas.dots("rings", [spot], size, zorder=14, mfc="none", mec=style.EQUILIBRIUM, mew=1.8)


def paint_set(
    canvas: Canvas,
    shapes: Sequence[Shape],
    strokes: Sequence[Stroke],
    place: Callable[[Polygon], Sequence[Spot]],
) -> None:
    """Fill the shapes, and draw the strokes of their outline."""
    areas = [place(shape.corners) for shape in shapes if len(shape.corners) > 2]
    canvas.fill_union("equilibria", areas, facecolor=_AREA, zorder=10)
    kinds: dict[Point, list[bool]] = {}
    for stroke in strokes:
        for corner in stroke.corners:
            kinds.setdefault(corner, []).append(stroke.closed)
    # A corner needs no dot where it is of the same kind as the two or more edges that meet it.
    plain = {(corner,) for corner, met in kinds.items() if len(met) > 2 and len(set(met)) == 1}
    marks = [(place(s.corners), s.closed) for s in strokes if s.corners not in plain]
    paint_boundary(canvas, marks, 2.0 if areas else 3.2)


def _clusters(cell_map: AllocationMap, shapes: Sequence[Shape]) -> Iterator[tuple[Spot, float]]:
    """The middle of each group of nearby shapes, and its extent in points."""
    from scipy.sparse.csgraph import connected_components

    spots = [cell_map.chart.spots(shape.corners) for shape in shapes[:_MOST_OUTLINED]]
    pages = [cell_map.labels.page(corners) for corners in spots]
    low, high = (np.array([end(page, axis=0) for page in pages]) for end in (np.min, np.max))
    reach = (low[:, None] <= high[None] + _RING).all(axis=2)
    count, groups = connected_components(reach & reach.T)
    for group in (np.flatnonzero(groups == k) for k in range(count)):
        corners = np.concatenate([spots[k] for k in group])
        middle = tuple((corners.min(axis=0) + corners.max(axis=0)) / 2)
        yield middle, math.dist(high[group].max(axis=0), low[group].min(axis=0))
