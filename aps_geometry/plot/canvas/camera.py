"""What the pictures in three dimensions share: the box, the camera and the light."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from itertools import combinations, product

import numpy as np

from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.labels import Array
from arrangement.errors import InputError
from arrangement.exact.algebraic import Scalar
from arrangement.exact.vectors import shadow_of

_LIGHT = np.array([0.3, -0.5, 0.81])


def to_view(view: Sequence[float] | None) -> Spot | None:
    """The elevation and the azimuth, checked."""
    if view is None:
        return None
    try:
        elevation, azimuth = map(float, view)
    except (TypeError, ValueError):
        elevation = azimuth = math.nan
    if not math.isfinite(elevation + azimuth):
        raise InputError("view: expected the elevation and the azimuth in degrees, such as 20,-60")
    return elevation, azimuth


def frame_box(canvas: Canvas, low: Spot, high: Spot, titles: Sequence[str], view: Spot) -> None:
    """Show a box by its twelve edges, in parallel projection."""
    ax = canvas.ax
    x, y, z = limits = list(zip(low, high, strict=True))
    ax.set(xlim=x, ylim=y, zlim=z, proj_type="ortho", facecolor="none")
    ax.set_box_aspect((1, 1, 1), zoom=1.0)
    ax.view_init(*view)
    ax.grid(False)
    for axis, title in zip((ax.xaxis, ax.yaxis, ax.zaxis), titles, strict=True):
        lines = textwrap.fill(title, 30)
        axis.set_label_text(lines, **canvas.font())
        axis.labelpad = 4 + 12 * lines.count(
            "\n"
        )  # A label is centred, so it grows into the ticks.
        axis.pane.set_visible(False)
        axis.line.set_color(style.MUTED)
    ax.tick_params(labelsize=style.SMALL * canvas.scale, colors=style.MUTED)
    pairs = combinations(product(*limits), 2)
    frame = [pair for pair in pairs if np.count_nonzero(np.subtract(*pair)) == 1]
    canvas.lines("frame", frame, 0.7, colors=[style.OTHERS], zorder=2)


def direction(vector: Sequence[Scalar]) -> Array:
    """The unit vector along an exact one, however large or small that is."""
    scaled = shadow_of(vector)
    return np.asarray(scaled / math.hypot(*scaled))


def eye(view: Spot) -> Spot:
    """The direction towards a viewer at this elevation and azimuth."""
    up, around = map(math.radians, view)
    return math.cos(up) * math.cos(around), math.cos(up) * math.sin(around), math.sin(up)


def lit(colour: style.Colour, polygon: Sequence[Spot]) -> style.Colour:
    """The colour, paler the more that the polygon faces the light."""
    normal = np.cross(*np.subtract(polygon[1:3], polygon[0]))
    return style.tint(colour, 1 - 0.55 * abs(normal @ _LIGHT) / (np.linalg.norm(normal) or 1))
