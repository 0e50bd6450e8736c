"""The faces that a picture of an arrangement shows, with their counts and their indices."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import SupportsIndex

from aps_geometry.plot.arrangements.viewport import Viewport
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.numbering import face_index
from aps_geometry.plot.canvas.words import sign_text, unbroken
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.reduction import reduced
from aps_geometry.text import counted
from arrangement import Arrangement, Face, Faces, InputError, TooLargeError

_MOST_ROWS = {1: 1000, 2: 80}  # By dimension, how many are drawn with their faces.
_MOST_SIGNS = 12


class Listing:
    """The ``faces`` of a reduced ``arrangement``, or if not ``is_whole`` those of its first rows.

    ``keep`` and ``most`` are as for ``reduced``, and ``planes`` is how many rows are listed in
    space. Faces within a polyhedron keep their coordinates.
    """

    def __init__(
        self,
        subject: Arrangement | Faces,
        variables: Sequence[str] | None,
        *,
        keep: int = 2,
        most: int = 3,
        planes: int = 20,
    ) -> None:
        self._given = subject if isinstance(subject, Faces) else None
        source = subject.arrangement if isinstance(subject, Faces) else subject
        is_part = self._given is not None and self._given.within is not None
        self.reduction = reduced(source, variables, keep=most if is_part else keep, most=most)
        self.arrangement = self.reduction.arrangement
        if is_part and (self.arrangement is not source or not self._given):
            raise InputError(
                f"faces within a polyhedron are drawn in a box of up to {most} dimensions, if "
                "there are any: draw faces.arrangement instead"
            )
        self.limit = _MOST_ROWS.get(self.arrangement.dimension, planes)
        self.is_whole = len(source) <= self.limit
        if self._given is not None and self.arrangement is source and self.is_whole:
            self.faces = self._given
        else:
            self.faces = first(self.arrangement, self.limit).faces()

    def viewport(self, window: object = None) -> Viewport:
        """The user's window, or one around the vertices."""
        size = self.arrangement.dimension
        box = Box.around(self.faces) if window is None else Box.given(window, size)
        return Viewport(self.reduction, box)

    def require_whole(self) -> None:
        """Refuse where the faces are needed one by one, and are too many."""
        if not self.is_whole:
            raise TooLargeError(
                f"{len(self.arrangement):,} hyperplanes make too many faces to draw one by one: "
                f"use at most {self.limit}, or the default picture"
            )

    @cached_property
    def indices(self) -> dict[Face, int]:
        """Each face's index among those of the source, whose order a reduction may change."""
        self.require_whole()
        if self.arrangement is self.reduction.source:
            return {face: face.index for face in self.faces}
        own = {face.signs: face.index for face in self._given or self.reduction.source.faces()}
        return {face: own[face.signs] for face in self.faces}

    def pick(self, index: SupportsIndex | None) -> Face | None:
        """The face with this index in the source."""
        if index is None:
            return None
        by_index = {k: face for face, k in self.indices.items()}
        return by_index[face_index(index, len(by_index))]

    def tell(self, canvas: Canvas, box: Box | None = None) -> None:
        """Note what was left out, and how many faces there are."""
        canvas.note(self.reduction.remark)
        if not self.is_whole:
            canvas.note("Thinned: the faces are too many to draw, so only the hyperplanes are.")
            return
        tell_counts(canvas, self.faces)
        if box is None:
            return
        lost = sum(not box.holds(vertex.point) for vertex in self.faces.of_dimension(0))
        if lost:
            canvas.note(f"Outside the window: {counted(lost, 'vertex', 'vertices')}.")

    def highlight(
        self, canvas: Canvas, face: Face, parts: Sequence[Sequence[Spot]], *, filled: bool
    ) -> None:
        """Mark a face by its parts: polygons if ``filled``, and else polylines or a point."""
        name = f"face {self.indices[face]}"
        look: Look = {"color": style.PICKED, "clip_on": False}
        if len(face.signs) <= _MOST_SIGNS:
            name += f": {sign_text(face.signs)}"
        if not any(parts):
            canvas.note(f"Out of sight is {name}.")
        elif filled:
            shade = (*style.PICKED, 0.3 if canvas.solid else 0.45)
            canvas.fill("picked", parts, facecolors=[shade], zorder=15 if canvas.solid else 2)
            canvas.lines("picked", [[*p, p[0]] for p in parts], 2.6, zorder=16, **look)
            canvas.key_patch(name, facecolor=shade, edgecolor=style.PICKED, linewidth=2)
        elif len(parts[0]) > 1:
            canvas.lines("picked", parts, 5, zorder=16, **look)
            canvas.key_line(name, 5, color=style.PICKED)
        else:
            canvas.dots("picked", parts[0], 14, zorder=16, **look)
            canvas.key_dot(name, 12, color=style.PICKED)


def first(arrangement: Arrangement, count: int) -> Arrangement:
    """The arrangement of the first rows."""
    normals, offsets = arrangement.normals[:count], arrangement.offsets[:count]
    return Arrangement(normals, offsets, arrangement.dimension)


def tell_counts(canvas: Canvas, faces: Faces, whose: str = "") -> None:
    """Note the number of faces of each dimension, after some words on whose they are."""
    counts = [
        unbroken(f"{count:,} of dimension {k}") for k, count in enumerate(faces.f_vector) if count
    ]
    canvas.note(f"{whose}{counted(len(faces), 'face')}: {', '.join(counts)}.")
