"""A central arrangement of rank 3, as great circles on a sphere around its one vertex."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np

from aps_geometry.plot.arrangements.lines import line_width, tell_signs
from aps_geometry.plot.arrangements.listing import Listing
from aps_geometry.plot.arrangements.planes import key_planes
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.camera import to_view
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.drawing import Drawing
from aps_geometry.plot.canvas.globe import Globe
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.canvas.numbering import number_faces
from aps_geometry.plot.canvas.words import sign_text
from aps_geometry.text import counted
from arrangement import Arrangement, Face, Faces, InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CIRCLES = 60


def draw_sphere(
    arrangement: Arrangement | Faces,
    *,
    variables: Sequence[str] | None = None,
    view: Sequence[float] | None = None,
    numbers: bool = False,
    face: SupportsIndex | None = None,
    hide: Collection[str] = (),
    ax: Axes | None = None,
) -> Drawing:
    """Draw planes through one point as great circles, on a sphere around that point.

    A region is a polygon, a wall an arc, and a ray a dot. The far side has the opposite signs.

    Parameters
    ----------
    arrangement : Arrangement or Faces
        A central arrangement of rank 3, in any dimension.
    variables : sequence of str, optional
        The names of the coordinates.
    view : pair of float, optional
        The elevation and the azimuth in degrees. By default ``face`` is turned to the front.
    numbers : bool
        Write each face's index, in place of the regions' signs.
    face : int or Face, optional
        A face to mark.
    hide : collection of str
        Any of "legend", "notes", "title" and "labels".
    ax : matplotlib.axes.Axes, optional
        Flat axes to draw on.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If the arrangement is not central, or its rank is not 3.

    Examples
    --------
    >>> from arrangement import families
    >>> draw_sphere(families.braid(4)).notes[1]
    '75 faces: 1 of dimension 0, 14 of dimension 1, 36 of dimension 2, 24 of dimension 3.'
    """
    off = hidden(hide)
    angles = to_view(view)
    listing = Listing(arrangement, variables, planes=_MOST_CIRCLES)
    if not listing.reduction.is_spherical or listing.faces.within is not None:
        raise InputError(
            "the sphere is for hyperplanes of rank 3 with a common point: "
            'try the picture "arrangement"'
        )
    picked = listing.pick(face)
    indices = listing.indices if numbers else {}
    normals = listing.arrangement.normals
    globe = Globe(angles) if angles else Globe.facing(normals, picked.rays if picked else ())
    canvas = Canvas(ax, off)
    listing.tell(canvas)
    labels = _paint_circles(canvas, listing, globe)
    if listing.is_whole:
        outlines = {face: globe.outline(face.rays) for face in listing.faces}
        shown = {face: outline for face, outline in outlines.items() if outline}
        dots = _paint_faces(canvas, listing.faces, shown)
        if picked is not None:
            listing.highlight(canvas, picked, [outlines[picked]], filled=picked.dimension == 3)
        if numbers:
            number_faces(labels, {indices[f]: _core(f, outline) for f, outline in shown.items()})
        elif "labels" not in off and len(normals) <= len(style.BIDDERS):
            labels.avoid_dots(dots, 7)
            _write_signs(labels, {f: outline for f, outline in shown.items() if f.dimension == 3})
    canvas.note(
        "On the sphere a face looks one dimension lower. The far side has the opposite signs."
    )
    return canvas.finish(f"On the sphere: {counted(len(normals), 'plane')}")


def _paint_circles(canvas: Canvas, listing: Listing, globe: Globe) -> Labels:
    canvas.ax.set(xlim=(-1.04, 1.04), ylim=(-1.04, 1.04), aspect="equal", anchor="W")
    canvas.ax.set_axis_off()
    turns = np.linspace(0, 2 * math.pi, 181)
    rim = np.stack([np.cos(turns), np.sin(turns)], axis=1).tolist()
    canvas.lines("frame", [rim], 1.2, colors=[style.MUTED], zorder=3)
    normals = listing.arrangement.normals
    few = len(normals) <= len(style.BIDDERS)
    colours = key_planes(canvas, listing.reduction) if few else [style.INK] * len(normals)
    pens = [colour for colour, normal in zip(colours, normals, strict=True) if any(normal)]
    near = [globe.half_circle(normal) for normal in normals if any(normal)]
    width = 2.4 if few else line_width(len(normals))
    canvas.lines("hyperplanes", near, width, colors=pens, zorder=4)
    if few:
        far = [np.negative(half).tolist() for half in near]
        canvas.lines("far side", far, 0.9, colors=pens, linestyles=[style.DOTS], zorder=2)
        canvas.key_line("on the far side", 0.9, color=style.MUTED, linestyle=style.DOTS)
    labels = Labels(canvas)
    if listing.is_whole:
        labels.avoid_lines([[*path[::6], path[-1]] for path in (rim, *near)])
    return labels


def _paint_faces(canvas: Canvas, faces: Faces, shown: dict[Face, list[Spot]]) -> list[Spot]:
    """Fill the regions in two shades, so that neighbours differ. Return the rays' dots."""
    regions = [face for face in shown if face.dimension == 3]
    shades = [style.tint(style.UNBOUNDED, (0.24, 0.08)[r.distance(faces[-1]) % 2]) for r in regions]
    canvas.fill("cells", [shown[region] for region in regions], facecolors=shades)
    canvas.key_patch(
        counted(faces.f_vector[3], "region"), facecolor=style.tint(style.UNBOUNDED, 0.24)
    )
    dots = [outline[0] for face, outline in shown.items() if face.dimension == 1]
    if len(dots) <= 200:
        canvas.dots("vertices", dots, 7 if len(dots) < 40 else 4.5, zorder=5, **style.DOT)
        canvas.key_dot(counted(faces.f_vector[1], "ray"), 7, **style.DOT)
    return dots


def _write_signs(labels: Labels, regions: dict[Face, list[Spot]]) -> None:
    written = []
    for region, outline in regions.items():
        text = sign_text(region.signs)
        spots = _inner(outline)[0][:25]
        sizes = (style.TEXT, 9) if len(region.signs) <= 4 else (9, 7)
        written.append(any(labels.among(text, spots, size) for size in sizes))
    tell_signs(labels.canvas, written)


def _core(face: Face, outline: list[Spot]) -> list[Spot]:
    """A point, a segment or a convex polygon in the middle of a face, for its number."""
    if face.dimension == 1:
        return outline
    if face.dimension == 2:
        return [outline[len(outline) // 4], outline[-1 - len(outline) // 4]]
    spots, depth = _inner(outline)
    x, y = spots[0] if spots else outline[0]
    turns = np.linspace(0, 2 * math.pi, 8, endpoint=False)
    return [(x + depth * math.cos(turn), y + depth * math.sin(turn)) for turn in turns]


def _inner(outline: list[Spot]) -> tuple[list[Spot], float]:
    """Some points inside a curved polygon, from the deepest on, and the depth of that one."""
    from matplotlib.path import Path

    rim = np.array(outline)
    axes = (np.linspace(a, b, 15) for a, b in zip(rim.min(axis=0), rim.max(axis=0), strict=True))
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    depths = np.linalg.norm(grid[:, None] - rim, axis=2).min(axis=1)
    depths *= Path(rim).contains_points(grid)
    return [tuple(grid[k]) for k in np.argsort(-depths) if depths[k]], float(depths.max())
