"""A plain arrangement on a line, in the plane or in space."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, SupportsIndex

from aps_geometry.plot.arrangements.lines import paint_lines
from aps_geometry.plot.arrangements.listing import Listing
from aps_geometry.plot.arrangements.planes import best_view, paint_space
from aps_geometry.plot.canvas.camera import to_view
from aps_geometry.plot.canvas.canvas import Canvas, is_solid
from aps_geometry.plot.canvas.drawing import Drawing
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.shapes.boxes import window_size
from aps_geometry.text import counted
from arrangement import Arrangement, Faces

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NOUNS = {1: "point", 2: "line", 3: "plane"}


def draw_arrangement(
    arrangement: Arrangement | Faces,
    *,
    variables: Sequence[str] | None = None,
    window: object = None,
    view: Sequence[float] | None = None,
    numbers: bool = False,
    face: SupportsIndex | None = None,
    hide: Collection[str] = (),
    ax: Axes | None = None,
) -> Drawing:
    """Draw an arrangement of rank up to 3, with its faces.

    Beyond two dimensions its essential part is drawn, in as many dimensions as its rank. Planes of
    a lower rank stay in space if ``view``, ``window`` or ``ax`` is for three dimensions.

    Parameters
    ----------
    arrangement : Arrangement or Faces
        The hyperplanes, or their faces.
    variables : sequence of str, optional
        The names of the coordinates.
    window : pair of points, optional
        The lower and the upper corner of the box to show.
    view : pair of float, optional
        In space, the elevation and the azimuth in degrees.
    numbers : bool
        Write each face's index, in place of the regions' signs. In space, only bounded regions
        and vertices get theirs.
    face : int or Face, optional
        A face to mark.
    hide : collection of str
        Any of "legend", "notes", "title" and "labels".
    ax : matplotlib.axes.Axes, optional
        Where to draw. In space they must be made with ``projection="3d"``.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If the rank is above 3, or an option does not fit.
    TooLargeError
        If ``numbers`` or ``face`` is given for more than 80 lines or 20 planes.

    Examples
    --------
    >>> from arrangement import families
    >>> draw_arrangement(families.shi(3)).notes[0]
    'This is the essential part, of rank 2, from 3 dimensions.'
    """
    off = hidden(hide)
    angles = to_view(view)
    in_space = is_solid(ax) or angles is not None or window_size(window) == 3
    listing = Listing(arrangement, variables, keep=3 if in_space else 2)
    viewport = listing.viewport(window)
    picked = listing.pick(face)
    if numbers:
        listing.require_whole()
    d = listing.arrangement.dimension
    canvas = Canvas(ax, off, solid=d == 3)
    listing.tell(canvas, viewport.box)
    if d == 3:
        angles = angles or best_view(listing.arrangement, viewport.box)
        paint_space(canvas, listing, viewport, angles, picked, numbers=numbers)
    else:
        paint_lines(canvas, listing, viewport, picked, numbers=numbers)
    return canvas.finish(f"An arrangement of {counted(len(listing.arrangement), _NOUNS[d])}")
