"""The bounded regions of an arrangement in space, as solids that stand slightly apart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from aps_geometry.plot.arrangements.viewport import Viewport
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.camera import eye
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.labels import Array
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.shapes.boxes import Box
from aps_geometry.text import counted
from arrangement import Arrangement, Face, Faces

_SHRUNK = 0.84
_LAYERS = 4.0, 14.0  # The range of zorder that the solids share.


def paint_solids(
    canvas: Canvas, faces: Faces, bounded: Sequence[Face], viewport: Viewport, view: Spot
) -> None:
    """Draw the regions from the back to the front, each shrunk towards its middle."""
    box = viewport.box
    alone = len(bounded) == 1
    segments = [box.corners(face) for face in faces.of_dimension(1)]
    edges = [viewport.spots(ends) for ends in segments if len(ends) == 2]
    canvas.lines("edges", edges, 0.6 if len(edges) < 40 else 0.3, colors=[style.OTHERS], zorder=3)
    low, high = np.array(viewport.spots(box))
    towards = np.multiply(eye(view), high - low)
    order = back_to_front(faces.arrangement, bounded, box, view)
    for region, layer in zip(order, np.linspace(*_LAYERS, len(order)), strict=True):
        sides = [np.array(viewport.spots(side)) for side in box.sides(region)]
        if not sides:
            continue
        middle = np.concatenate(sides).mean(axis=0)
        share = 1 if alone else _SHRUNK
        colour = style.tint(style.BOUNDED, (1, 0.8)[region.distance(bounded[0]) % 2])
        front = list[list[Spot]]()
        back = list[list[Spot]]()
        for side in sides:
            outwards = np.cross(side[1] - side[0], side[2] - side[0])
            shrunk = (middle + share * (side - middle)).tolist()
            (front if outwards @ towards > 0 else back).append(shrunk)
        for half, alpha in ((back, 0.35 if alone else 1), (front, 0.75 if alone else 0.92)):
            fills = [
                (*_shaded(colour, (np.array(p) - low) / (high - low), view), alpha) for p in half
            ]
            width = (1.4 if len(order) < 5 else 0.8 if len(order) < 30 else 0.4) * canvas.scale
            look: Look = {"edgecolors": [style.INK], "linewidths": width, "zorder": layer}
            canvas.fill("cells", half, facecolors=fills, **look)
        if alone:
            rims = [[*side, side[0]] for side in back]
            canvas.lines("edges", rims, 1, colors=[style.INK], linestyles=[style.DOTS], zorder=15)
    canvas.key_patch(counted(len(bounded), "bounded region"), facecolor=style.BOUNDED)
    if not alone:
        canvas.note("The bounded regions are shrunk a little, to stand apart.")
    points = [vertex.point for vertex in faces.of_dimension(0)]
    if len(points) <= 40:  # They lie behind the solids, unless one solid has them all.
        spots = viewport.spots(point for point in points if box.holds(point))
        canvas.dots("vertices", spots, 7 if alone else 5, zorder=15 if alone else 3.5, **style.DOT)
        canvas.key_dot(counted(len(points), "vertex", "vertices"), 7, **style.DOT)


def _shaded(colour: style.Colour, side: Array, view: Spot) -> style.Colour:
    """Pale towards a light above the viewer's left shoulder, and dark away from it."""
    normal = np.cross(side[1] - side[0], side[2] - side[0])
    light = float(normal @ eye((view[0] + 15, view[1] - 50))) / (math.hypot(*normal) or 1)
    deep = style.mix([colour] * 8 + [style.INK])
    return style.tint(colour, min(1, 1.1 - 0.7 * light)) if light > 0 else deep


def back_to_front(
    arrangement: Arrangement, regions: Sequence[Face], box: Box, view: Spot
) -> list[Face]:
    """A region can hide another only if fewer planes part it from the eye, which is far away."""
    towards = [Fraction(x) * (b - a) for x, a, b in zip(eye(view), *box, strict=True)]
    sides = [sum(a * b for a, b in zip(n, towards, strict=True)) for n in arrangement.normals]
    return sorted(
        regions, key=lambda r: -sum(s * e < 0 for s, e in zip(r.signs, sides, strict=True))
    )
