"""Faces laid out flat, whether they come from a game or from a plain arrangement."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.numbering import number_faces
from aps_geometry.shapes.polygons import HalfPlane, Polygon, Shape, chord
from arrangement.exact.algebraic import Scalar

if TYPE_CHECKING:
    from arrangement import Arrangement, Face

Numbers = Sequence[Scalar]


class FlatView(ABC):
    """A framed window on the plane, in which a face is a polygon, a segment or a point."""

    canvas: Canvas
    window: Polygon

    @abstractmethod
    def half(self, normal: Numbers, offset: Scalar) -> HalfPlane:
        """The row ``normal . x >= offset`` in the window's coordinates."""

    @abstractmethod
    def spots(self, polygon: Polygon) -> list[Spot]:
        """Where the ink goes."""

    @abstractmethod
    def paint(self, regions: Sequence[Face]) -> None:
        """Fill the regions, and explain the colours."""

    def corners(self, face: Face) -> Polygon:
        """The part of the face's closure in the window; nothing if the face is out of sight."""
        planes = [self.half(*row) for row in face.equalities]
        sides = [self.half(*row)._replace(strict=True) for row in face.inequalities]
        shape = Shape.cut(self.window, [*planes, *(plane.opposite() for plane in planes), *sides])
        return () if shape is None else shape.corners

    def in_sight(self, faces: Iterable[Face]) -> dict[Face, list[Spot]]:
        """Where the ink goes for each of the faces that shows in the window."""
        parts = {face: self.corners(face) for face in faces}
        return {face: self.spots(part) for face, part in parts.items() if part}

    def lines(self, arrangement: Arrangement) -> list[list[Spot]]:
        """The ends of each hyperplane in the window, or nothing for one that misses it."""
        rows = zip(arrangement.normals, arrangement.offsets, strict=True)
        chords = (tuple(sorted(chord(self.window, self.half(*row)))) for row in rows)
        return [self.spots(ends) if len(ends) == 2 else [] for ends in chords]

    def number(self, labels: Labels, indices: Mapping[Face, int]) -> None:
        """Write each face's index on it."""
        shown = {indices[face]: spots for face, spots in self.in_sight(indices).items()}
        number_faces(labels, shown)
