"""An arrangement in space: its bounded regions as solids, or else its planes in their pieces."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from aps_geometry.plot.arrangements.listing import Listing
from aps_geometry.plot.arrangements.solids import paint_solids
from aps_geometry.plot.arrangements.viewport import Viewport, row_text
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.camera import direction, eye, frame_box, lit
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.numbering import badge
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.reduction import Reduction
from aps_geometry.text import counted
from arrangement import Arrangement, Face, Faces

_VIEWS = [
    (up, quarter + turn)
    for up in (20, 15, 28)
    for quarter in (-90, 0, 90, -180)
    for turn in (30, 20, 60, 70)
]


def paint_space(
    canvas: Canvas,
    listing: Listing,
    viewport: Viewport,
    view: Spot,
    picked: Face | None,
    *,
    numbers: bool,
) -> None:
    """Draw the planes in the box: faint if they bound regions, or if they are many."""
    faces = listing.faces
    size = len(listing.arrangement)
    bounded = [region for region in faces.regions() if region.bounded] if listing.is_whole else []
    is_busy = bounded and size > len(style.BIDDERS)
    colours = [style.FAINT] * size if is_busy else key_planes(canvas, listing.reduction)
    if listing.is_whole and not bounded:
        paint_pieces(canvas, faces, viewport, view, colours)
    else:
        rims, pens = _paint_rims(canvas, viewport, view, colours, 1 if size <= 6 else 0.4)
        faint = 0.3 / len(colours) if bounded else max(0.005, 1 / len(colours))
        canvas.fill("hyperplanes", rims, facecolors=pens, alpha=faint)
    if bounded:
        paint_solids(canvas, faces, bounded, viewport, view)
    if picked is not None:
        box = viewport.box
        parts = box.sides(picked) if picked.dimension == 3 else [box.corners(picked)]
        polygons = [viewport.spots(part) for part in parts]
        listing.highlight(canvas, picked, polygons, filled=picked.dimension > 1)
    if numbers:
        _number(canvas, listing, viewport, [*bounded, *faces.of_dimension(0)])


def paint_pieces(
    canvas: Canvas, faces: Faces, viewport: Viewport, view: Spot, colours: Sequence[style.Colour]
) -> None:
    """Draw each plane in its colour, cut into its faces so that they can be sorted by depth."""
    _paint_rims(canvas, viewport, view, colours, 1.2)
    pieces = []
    for face in faces.of_dimension(2):
        rows = [k for k in face.hyperplanes if any(faces.arrangement.normals[k])]
        corners = viewport.box.corners(face) if rows else []
        if len(corners) > 2:
            pieces.append((viewport.spots(corners), colours[rows[0]]))
    fills = [(*lit(colour, polygon), 0.62) for polygon, colour in pieces]
    look: Look = {"edgecolors": [(*style.INK, 0.5)], "linewidths": 0.6 * canvas.scale, "zorder": 3}
    canvas.fill("cells", [polygon for polygon, _ in pieces], facecolors=fills, **look)
    points = [vertex.point for vertex in faces.of_dimension(0)]
    if 0 < len(points) <= 40:
        spots = viewport.spots(point for point in points if viewport.box.holds(point))
        canvas.dots("vertices", spots, 7, zorder=5, **style.DOT)
        canvas.key_dot(counted(len(points), "vertex", "vertices"), 7, **style.DOT)


def best_view(arrangement: Arrangement, box: Box) -> Spot:
    """Of some views from above, the one from which the thinnest plane looks widest."""
    sizes = [high - low for low, high in zip(*box, strict=True)]
    scaled = (
        [x * size for x, size in zip(n, sizes, strict=True)] for n in arrangement.normals[:50]
    )
    normals = np.reshape([direction(normal) for normal in scaled if any(normal)], (-1, 3))
    return max(_VIEWS, key=lambda view: np.abs(normals @ eye(view)).min(initial=1).round(2))


def key_planes(canvas: Canvas, reduction: Reduction) -> list[style.Colour]:
    """A colour for each plane, with its equation in the legend unless the colours repeat."""
    size = len(reduction.source)
    palette = style.BIDDERS
    if size > len(palette):
        canvas.note("The colours repeat, and only tell neighbouring planes apart.")
    else:
        for k in range(size):
            canvas.key_line(row_text(canvas, reduction, k), 3, color=palette[k])
    return [palette[k % len(palette)] for k in range(size)]


def _paint_rims(
    canvas: Canvas, viewport: Viewport, view: Spot, colours: Sequence[style.Colour], width: float
) -> tuple[list[list[Spot]], list[style.Colour]]:
    """Frame the box, and outline in it a plane for each colour. Return those that are in sight."""
    low, high = viewport.spots(viewport.box)
    frame_box(canvas, low, high, viewport.titles(canvas), view)
    canvas.ax.locator_params(nbins=4)
    arrangement = viewport.reduction.arrangement
    rims = []
    pens = []
    for colour, normal, offset in zip(
        colours, arrangement.normals, arrangement.offsets, strict=False
    ):
        section = viewport.box.section(normal, offset) if any(normal) else []
        if section:
            rims.append(viewport.spots([*section, section[0]]))
            pens.append(colour)
    if len(rims) < len(colours):
        canvas.note(f"Outside the window: {counted(len(colours) - len(rims), 'hyperplane')}.")
    canvas.lines("hyperplanes", rims, width, colors=pens, zorder=2)
    return rims, pens


def _number(canvas: Canvas, listing: Listing, viewport: Viewport, faces: Sequence[Face]) -> None:
    for face in faces:
        corners = viewport.spots(viewport.box.corners(face))
        if corners:
            look = badge(canvas, 1 if face.dimension == 0 else 3, size=9)
            middle = tuple(np.mean(corners, axis=0))
            canvas.text(str(listing.indices[face]), middle, **look)
    canvas.note("Face numbers are plain in a bounded region, and dark at a vertex.")
