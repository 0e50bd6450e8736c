"""Writing each face's index on it."""

import operator
from collections.abc import Mapping, Sequence
from typing import SupportsIndex

import numpy as np

from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.labels import Array, Labels
from aps_geometry.plot.canvas.looks import Look, TextLook
from aps_geometry.text import counted
from arrangement.errors import InputError

_SMALLEST = 7.0
_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)


def face_index(index: SupportsIndex, count: int) -> int:
    """Check the index of one of that many faces."""
    if not (isinstance(index, SupportsIndex) and 0 <= operator.index(index) < count):
        raise InputError(f"no face {index!r}: the faces are numbered 0 to {count - 1}")
    return operator.index(index)


def number_faces(labels: Labels, faces: Mapping[int, Sequence[Spot]]) -> None:
    """Number polygons inside, and segments and points in a badge on top, as far as room allows."""
    canvas = labels.canvas
    size = _type_size(len(faces))
    digit_width, line_height = np.divide(labels.measure("0", 100), 100)  # For a type of 1 point.
    written = 0
    areas_first = sorted(faces, key=lambda index: -min(len(faces[index]), 3))
    for index in areas_first:
        spots = faces[index]
        text = str(index)
        is_area = len(spots) > 2
        sizes = [size, _SMALLEST] if is_area else [max(_SMALLEST, 0.8 * size)]
        for points in sizes:
            extent = (len(text) * digit_width * points, 0.8 * line_height * points)
            if is_area:
                spot = labels.room(spots, extent, across_lines=True)
            else:
                spot = _on(labels, spots, np.add(extent, 0.4 * points))
            if spot is not None:
                canvas.text(text, spot, **badge(canvas, len(spots), points))
                written += 1
                break
    if written:
        canvas.note("Face numbers are plain in an area, boxed on a line, dark at a point.")
    if written < len(faces):
        canvas.remark(
            f"No room to number {len(faces) - written:,} of the {counted(len(faces), 'face')} "
            "in sight: a window shows more."
        )


def _type_size(count: int) -> float:
    if count <= 40:
        return style.TEXT
    return 9 if count <= 150 else _SMALLEST


def _on(labels: Labels, ends: Sequence[Spot], size: Array) -> Spot | None:
    """A free place on a point, or on a segment that is long enough to show on both sides."""
    pages = labels.page(ends)
    if len(ends) == 2 and (np.ptp(pages, axis=0) < 2 * size).all():
        return None
    for share in _SHARES if len(ends) == 2 else (0,):
        spot = tuple(np.add(ends[0], share * np.subtract(ends[-1], ends[0])))
        if labels.claim(labels.page([spot])[0], size, outside=True, across_lines=True):
            return spot
    return None


def badge(canvas: Canvas, corners: int, size: float) -> TextLook:
    """The look of the number on a face with that many corners."""
    if corners > 2:
        return {"size": size, "role": "numbers", "fontweight": "bold"}
    paper, ink = (style.WHITE, style.INK) if corners == 2 else (style.INK, style.WHITE)
    box: Look = {
        "boxstyle": "round,pad=0.2",
        "fc": paper,
        "ec": style.INK,
        "lw": 0.5 * canvas.scale,
    }
    return {"size": size, "role": "numbers", "color": ink, "bbox": box}
