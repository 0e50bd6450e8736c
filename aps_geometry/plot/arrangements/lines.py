"""An arrangement of lines in the plane, or of points on a line."""

from __future__ import annotations

from collections.abc import Sequence

from aps_geometry.model.exact import ONE, ZERO, exact
from aps_geometry.plot.arrangements.listing import Listing
from aps_geometry.plot.arrangements.viewport import Viewport, row_text
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.flat_view import FlatView, Numbers
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.words import hyperplane_name, sign_text
from aps_geometry.shapes.boxes import find_hubs
from aps_geometry.shapes.polygons import HalfPlane, Polygon, planar
from aps_geometry.text import counted
from arrangement import Face, Faces
from arrangement.exact.algebraic import Scalar

_MOST_SIGNS = 9
_MOST_NAMED = 12


class PlaneView(FlatView):
    """A box of the plane. An arrangement on a line is stretched into a strip."""

    def __init__(self, canvas: Canvas, viewport: Viewport) -> None:
        self.canvas = canvas
        self.viewport = viewport
        self.is_strip = len(viewport.box.low) == 1
        left, right = exact(viewport.box.low[0]), exact(viewport.box.high[0])
        low, high = ZERO, ONE
        if not self.is_strip:
            low, high = exact(viewport.box.low[1]), exact(viewport.box.high[1])
        self.window = ((left, low), (right, low), (right, high), (left, high))
        (x0, y0), _, (x1, y1), _ = self.spots(self.window)
        canvas.ax.set(xlim=(x0, x1), ylim=(y0, y1), box_aspect=0.3 if self.is_strip else 1)
        canvas.ax.set_anchor("NW")
        titles = viewport.titles(canvas)
        canvas.frame(titles[0], "" if self.is_strip else titles[1])
        if self.is_strip:
            canvas.ax.set_yticks([])
            canvas.ax.spines["left"].set_visible(False)

    def half(self, normal: Numbers, offset: Scalar) -> HalfPlane:
        up = ZERO if self.is_strip else planar(normal[1])
        return HalfPlane(planar(normal[0]), up, -planar(offset))

    def spots(self, polygon: Polygon) -> list[Spot]:
        if self.is_strip:
            return [(*self.viewport.spot([x]), float(y)) for x, y in polygon]
        return [self.viewport.spot(corner) for corner in polygon]

    def paint(self, regions: Sequence[Face]) -> None:
        """Fill the regions in two shades, so that neighbours differ, and by being bounded."""
        shown = self.in_sight(regions)
        hues = {True: style.BOUNDED, False: style.UNBOUNDED}
        strengths = {True: (0.45, 0.22), False: (0.24, 0.11)}
        colours = [
            style.tint(hues[r.bounded], strengths[r.bounded][r.distance(regions[0]) % 2])
            for r in shown
        ]
        self.canvas.fill("cells", list(shown.values()), facecolors=colours)
        for bounded, kind in ((True, "bounded region"), (False, "unbounded region")):
            count = sum(region.bounded == bounded for region in regions)
            if count:
                colour = style.tint(hues[bounded], strengths[bounded][0])
                self.canvas.key_patch(counted(count, kind), facecolor=colour)


def line_width(count: int) -> float:
    """The width in points at which that many lines stay apart."""
    return max(0.12, min(1.6, 5 / (count + 1) ** 0.55))


def paint_lines(
    canvas: Canvas, listing: Listing, viewport: Viewport, picked: Face | None, *, numbers: bool
) -> None:
    """Draw the lines and, if they are few enough, their faces and their labels."""
    flat = PlaneView(canvas, viewport)
    faces = listing.faces
    size = len(listing.arrangement)
    lines = flat.lines(listing.arrangement)
    paths = [line for line in lines if line]
    canvas.lines("hyperplanes", paths, line_width(size), colors=[style.INK], zorder=3)
    if len(paths) < size:
        canvas.note(f"Outside the window: {counted(size - len(paths), 'hyperplane')}.")
    if not listing.is_whole:
        return
    flat.paint(faces.regions())
    points = [flat.corners(vertex) for vertex in faces.of_dimension(0)]
    vertices = [flat.spots(point)[0] for point in points if len(point) == 1]
    if 0 < len(vertices) <= 200:
        canvas.dots("vertices", vertices, 7 if size <= _MOST_NAMED else 4.5, zorder=4, **style.DOT)
        canvas.key_dot(counted(faces.f_vector[0], "vertex", "vertices"), 7, **style.DOT)
    elif vertices:
        _paint_hubs(flat, find_hubs(faces.of_dimension(0)))
    if picked is not None:
        part = flat.spots(flat.corners(picked))
        listing.highlight(canvas, picked, [part], filled=len(part) > 2)
    labels = Labels(canvas)
    labels.avoid_lines(paths)
    if numbers:
        flat.number(labels, listing.indices)
    if "labels" in canvas.hidden or not size:
        return
    if size > _MOST_NAMED:
        canvas.remark("The hyperplanes are too many to name.")
        return
    labels.avoid_dots(vertices, 7)
    _name_lines(labels, viewport, lines)
    if size <= _MOST_SIGNS and not numbers:
        _write_signs(labels, flat, faces)


def _paint_hubs(flat: PlaneView, hubs: Sequence[Face]) -> None:
    """Where the vertices are too many to mark, those on the most lines still get a dot."""
    if hubs:
        spots = [spot for hub in hubs for spot in flat.spots(flat.corners(hub))]
        flat.canvas.dots("vertices", spots, 9, zorder=4, **style.DOT)
        label = f"{len(hubs):,} vertices, each on {len(hubs[0].hyperplanes)} lines"
        flat.canvas.key_dot(label, 9, **style.DOT)


def _name_lines(labels: Labels, viewport: Viewport, lines: Sequence[Sequence[Spot]]) -> None:
    """Along each line its equation, or if that has no room its name, with the equation aside."""
    for k, line in enumerate(lines):
        text = row_text(labels.canvas, viewport.reduction, k)
        if not (line and labels.along(text, *line)):
            labels.canvas.note(text)
            if line:
                labels.along(hyperplane_name(k), *line)


def _write_signs(labels: Labels, flat: PlaneView, faces: Faces) -> None:
    size = style.TEXT if len(faces.arrangement) <= 5 else 9
    written = [
        labels.inside(sign_text(region.signs), spots, size=size)
        for region, spots in flat.in_sight(faces.regions()).items()
    ]
    tell_signs(labels.canvas, written)


def tell_signs(canvas: Canvas, written: Sequence[bool]) -> None:
    """Explain the sign vectors, given for each region in sight whether it shows its own."""
    if any(written):
        canvas.note("A region shows the sign of left side minus right side, for each equation.")
    if not all(written):
        canvas.remark(f"No room for the signs of {counted(written.count(False), 'region')}.")
