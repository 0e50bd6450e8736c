"""The box in which an arrangement is shown, and the part of each face that lies in it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, cast

from aps_geometry.shapes.polygons import hull, planar
from aps_geometry.shapes.vectors import dot, normal_through
from arrangement import Algebraic, Arrangement, Face, Faces, InputError, Polyhedron
from arrangement.exact.algebraic import Number, Scalar
from arrangement.exact.cdd_adapter import Row, generators
from arrangement.exact.linalg import Vector
from arrangement.exact.rows import to_list, to_vector

_Row = tuple[Sequence[Scalar], Scalar]

_MANY_VERTICES = 80
_HUB_LINES = 6
_HUB_CORNERS = 5


class Box(NamedTuple):
    """The points between two corners, in one to three dimensions."""

    low: tuple[Fraction, ...]
    high: tuple[Fraction, ...]

    @staticmethod
    def given(window: object, dimension: int) -> Box:
        """The user's two corners, checked."""
        size = window_size(window)
        if size not in (None, dimension):
            raise InputError(f"window: this picture has {dimension} coordinates, got {size}")
        corners = [to_vector(corner, "window", dimension) for corner in to_list(window, "window")]
        if len(corners) != 2 or any(a >= b for a, b in zip(*corners, strict=True)):
            raise InputError("window: expected two corners, the first lower in every coordinate")
        return Box._between(*corners)

    @staticmethod
    def around(faces: Faces) -> Box:
        """A box around the vertices, without the few that lie far out. A cube, where that suits."""
        lowest = faces.of_dimension(faces[0].dimension)
        hubs = find_hubs(lowest)
        points = [face.point for face in hubs or lowest]
        spans = [_span(sorted(axis)) for axis in zip(*points, strict=True)]
        widest = max(high - low for low, high in spans) or Fraction(2)
        margin = Fraction(1, 2) if len(lowest) <= 4 else Fraction(3, 10)
        if hubs:
            margin = Fraction(1, 12)
        elif len(spans) == 3:  # In space, the rims of the planes would dwarf the bounded cells.
            margin /= 2
        corners = []
        for low, high in spans:
            size = high - low if 0 < 4 * (high - low) < widest else widest
            reach = size * (Fraction(1, 2) + margin)
            corners.append(((low + high) / 2 - reach, (low + high) / 2 + reach))
        return Box._between(*zip(*corners, strict=True))

    @staticmethod
    def _between(low: Vector, high: Vector) -> Box:
        """An irrational corner moves outwards to a rational one, by far less than a pixel."""
        slacks = [(b - a) / 10**6 for a, b in zip(low, high, strict=True)]
        return Box(
            tuple(-_rational_above(-x, slack) for x, slack in zip(low, slacks, strict=True)),
            tuple(_rational_above(x, slack) for x, slack in zip(high, slacks, strict=True)),
        )

    def holds(self, point: Sequence[Number]) -> bool:
        """Whether the point is in the box."""
        return all(a <= x <= b for a, x, b in zip(self.low, point, self.high, strict=True))

    def section(self, normal: Sequence[Scalar], offset: Scalar) -> list[Vector]:
        """The corners, in order, of the part of a hyperplane in the box."""
        return _in_order(self._vertices([], [(normal, offset)]))

    def corners(self, face: Face) -> list[Vector]:
        """The corners of the face's closure in the box; in order, unless the face is a solid."""
        if face.bounded and all(map(self.holds, face.vertices)):
            corners = list(face.vertices)
        else:
            corners = self._vertices(face.inequalities, face.equalities)
            if any(len(_on(row, corners)) == len(corners) for row in face.inequalities):
                return []  # Only its boundary touches the box.
        return corners if face.dimension == 3 else _in_order(corners)

    def sides(self, region: Face) -> list[list[Vector]]:
        """The polygons that bound a region of space in the box, anticlockwise from outside."""
        corners = self.corners(region)
        found = {}
        for row in (*region.inequalities, *self._walls()):
            side = _in_order(_on(row, corners))
            if len(side) > 2:
                inward = dot(normal_through(side[:3]), row[0]) > 0
                found[frozenset(side)] = side[::-1] if inward else side
        return list(found.values())

    def _walls(self) -> list[_Row]:
        size = len(self.low)
        walls: list[_Row] = []
        for sign, corner in ((1, self.low), (-1, self.high)):
            for axis in range(size):
                normal = [sign if i == axis else 0 for i in range(size)]
                walls.append((normal, sign * corner[axis]))
        return walls

    def _vertices(self, inequalities: Sequence[_Row], equalities: Sequence[_Row]) -> list[Vector]:
        dimension = len(self.low)
        rows = [*inequalities, *self._walls()]
        entries = [x for normal, offset in (*rows, *equalities) for x in (*normal, offset)]
        if not any(isinstance(x, Algebraic) for x in entries):
            found = generators(dimension, cast(list[Row], rows), cast(list[Row], equalities))
            return list(found.vertices)
        # cdd is quicker, but takes only rationals.
        opposites = [([-x for x in normal], -offset) for normal, offset in equalities]
        normals, offsets = zip(*rows, *equalities, *opposites, strict=True)
        faces = Arrangement([], dimension=dimension).faces(within=Polyhedron(normals, offsets))
        return [vertex.point for vertex in faces.of_dimension(0)]


def window_size(window: object) -> int | None:
    """The number of coordinates in a user's window, if one is given."""
    corners = [] if window is None else to_list(window, "window")
    return len(to_list(corners[0], "window")) if corners else None


def find_hubs(vertices: Sequence[Face]) -> list[Face]:
    """Among very many vertices in the plane, those on the most lines, if they frame a figure.

    The diagonals of a polygon cross far outside it too, but its corners are what one wants to see.
    """
    if len(vertices) <= _MANY_VERTICES or len(vertices[0].point) != 2:
        return []
    most = max(len(vertex.hyperplanes) for vertex in vertices)
    hubs = [vertex for vertex in vertices if len(vertex.hyperplanes) == most]
    corners = hull((planar(x), planar(y)) for x, y in (hub.point for hub in hubs))
    return hubs if most >= _HUB_LINES and len(corners) >= _HUB_CORNERS else []


def _in_order(corners: Sequence[Vector]) -> list[Vector]:
    """The corners of a flat convex set in order, which its shadow along a crossing axis tells."""
    if len(corners) < 3:
        return sorted(corners)
    axes = list(range(len(corners[0])))
    if len(axes) == 3:
        axes.remove(next(k for k, x in enumerate(normal_through(corners[:3])) if x))
    by_shadow = {(planar(v[axes[0]]), planar(v[axes[1]])): v for v in corners}
    return [by_shadow[corner] for corner in hull(by_shadow)]


def _on(row: _Row, points: Sequence[Vector]) -> list[Vector]:
    return [point for point in points if dot(row[0], point) == row[1]]


def _rational_above(value: Number, slack: Number) -> Fraction:
    """The value if it is rational, and otherwise a decimal less than the slack above it."""
    if isinstance(value, Fraction):
        return value
    unit = Fraction(1)
    while unit > slack:
        unit /= 10
    return math.ceil(value / unit) * unit


def _span(values: Sequence[Number]) -> tuple[Number, Number]:
    """The range of sorted values, or of their middle where the tails would dwarf it."""
    tail = len(values) // 8 if len(values) > 12 else 0
    low, high = values[tail], values[-1 - tail]
    return (low, high) if 0 < 4 * (high - low) < values[-1] - values[0] else (values[0], values[-1])
