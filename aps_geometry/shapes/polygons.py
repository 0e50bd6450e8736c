"""Exact convex sets in the plane, with open or closed edges, and the outline of their union."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, cast

from aps_geometry.model.exact import ONE, ZERO, Exact, exact
from arrangement.exact.algebraic import Algebraic, Scalar

Point = tuple[Exact, Exact]
Polygon = tuple[Point, ...]
"""The corners of a convex set, anticlockwise: two for a segment, and one for a point."""


class HalfPlane(NamedTuple):
    """``a x + b y + c >= 0``, or ``> 0`` if strict."""

    a: Exact
    b: Exact
    c: Exact
    strict: bool = False

    def at(self, point: Point) -> Exact:
        """The left-hand side."""
        return self.a * point[0] + self.b * point[1] + self.c

    def holds(self, point: Point) -> bool:
        """Whether the point lies in the half-plane."""
        return self.at(point) > 0 if self.strict else self.at(point) >= 0

    def opposite(self) -> "HalfPlane":
        """The closed half-plane on the other side."""
        return HalfPlane(-self.a, -self.b, -self.c)

    def minus(self, other: "HalfPlane") -> "HalfPlane":
        """Where this left-hand side is at least the other's."""
        return HalfPlane(self.a - other.a, self.b - other.b, self.c - other.c)


class Stroke(NamedTuple):
    """An edge or a corner of a set. It is closed if it belongs to the set."""

    corners: Polygon
    closed: bool


def planar(value: Scalar) -> Exact:
    """A number for this module. It only computes and compares, so irrational ones do as well."""
    return cast(Exact, value) if isinstance(value, Algebraic) else exact(value)


def between(p: Point, q: Point, t: Exact) -> Point:
    """The point a share t of the way from p to q."""
    return p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])


def centre(polygon: Polygon) -> Point:
    """The mean of the corners, which lies in the relative interior."""
    xs, ys = zip(*polygon, strict=True)
    return sum(xs, ZERO) / len(polygon), sum(ys, ZERO) / len(polygon)


def edges(polygon: Polygon) -> list[tuple[Point, Point]]:
    """The edges in order. A segment has one and a point none."""
    return list(pairwise(polygon + polygon[:1] if len(polygon) > 2 else polygon))


def clip(polygon: Polygon, halves: Iterable[HalfPlane]) -> Polygon:
    """The part of the polygon in the closure of every half-plane."""
    for half in halves:
        values = [half.at(corner) for corner in polygon]
        if all(value >= 0 for value in values):
            continue
        kept = []
        for k, (corner, value) in enumerate(zip(polygon, values, strict=True)):
            if value * values[k - 1] < 0:
                kept.append(between(corner, polygon[k - 1], value / (value - values[k - 1])))
            if value >= 0:
                kept.append(corner)
        polygon = tuple(dict.fromkeys(kept))
    return polygon


def chord(polygon: Polygon, line: HalfPlane) -> Polygon:
    """The part of the polygon on the boundary line of the half-plane."""
    return clip(polygon, (line, line.opposite()))


def hull(points: Iterable[Point]) -> Polygon:
    """The convex hull, by Andrew's monotone chain."""
    ordered = sorted(set(points))
    corners: list[Point] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[Point] = []
        for point in sweep:
            while len(chain) > 1 and _left_of(chain[-2], chain[-1]).at(point) <= 0:
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    return tuple(corners or ordered)


@dataclass(frozen=True)
class Shape:
    """A convex set that is not empty: the corners of its closure, and its strict rows."""

    corners: Polygon
    strict: tuple[HalfPlane, ...] = ()

    @staticmethod
    def cut(window: Polygon, rows: Sequence[HalfPlane]) -> "Shape | None":
        """The part of the window that satisfies the rows, or None if there is none."""
        corners = clip(window, rows)
        strict = tuple(row for row in rows if row.strict)
        if not corners or not all(row.holds(centre(corners)) for row in strict):
            return None
        return Shape(corners, strict)

    @cached_property
    def walls(self) -> list[HalfPlane]:
        """Closed half-planes whose intersection is the closure."""
        if len(self.corners) > 2:
            return [_left_of(p, q) for p, q in edges(self.corners)]
        p, q = self.corners[0], self.corners[-1]
        left, low, right, high = self.box
        sides = [(ONE, ZERO, -left), (ZERO, ONE, -low), (-ONE, ZERO, right), (ZERO, -ONE, high)]
        return [_left_of(p, q), _left_of(q, p), *(HalfPlane(*side) for side in sides)]

    def within(self, window: Polygon) -> "Shape | None":
        """The part in a window, if there is one."""
        return Shape.cut(window, [*self.walls, *self.strict])

    @cached_property
    def box(self) -> tuple[Exact, Exact, Exact, Exact]:
        """The least x and y, then the greatest."""
        xs, ys = zip(*self.corners, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def near(self, other: "Shape") -> bool:
        """Whether the bounding boxes meet."""
        a, b = self.box, other.box
        return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]

    def __contains__(self, point: Point) -> bool:
        return all(row.holds(point) for row in (*self.walls, *self.strict))


def outline(shapes: Sequence[Shape]) -> list[Stroke]:
    """The boundary of the union, as its longest edges of one kind and their ends.

    A seam between two shapes is left out, unless it belongs to neither. The cost is quadratic in
    the number of shapes that overlap.
    """
    lines: dict[tuple[Exact | None, Exact, bool], list[Polygon]] = {}
    for shape in shapes:
        for p, q in edges(shape.corners):
            edge = Shape((p, q))
            for stroke in _exposed(p, q, [other for other in shapes if edge.near(other)]):
                slope = (q[1] - p[1]) / (q[0] - p[0]) if p[0] != q[0] else None
                intercept = p[0] if slope is None else p[1] - slope * p[0]
                lines.setdefault((slope, intercept, stroke.closed), []).append(stroke.corners)
    strokes = [Stroke(run, key[2]) for key, parts in lines.items() for run in _joined(parts)]
    ends = dict.fromkeys(end for stroke in strokes for end in stroke.corners)
    for shape in shapes:
        (point, *rest) = shape.corners
        if not rest and not any(len(s.corners) > 1 and point in s for s in shapes):
            ends[point] = None
    return strokes + [Stroke((end,), any(end in shape for shape in shapes)) for end in ends]


def _left_of(p: Point, q: Point) -> HalfPlane:
    a, b = p[1] - q[1], q[0] - p[0]
    return HalfPlane(a, b, -a * p[0] - b * p[1])


def _exposed(p: Point, q: Point, shapes: Sequence[Shape]) -> Iterator[Stroke]:
    """The parts of the segment that are not in the interior of the union."""
    line = _left_of(p, q)
    parts = [(shape, sorted(clip((p, q), shape.walls))) for shape in shapes]
    spans = [(shape, part) for shape, part in parts if part]
    for start, end in pairwise(sorted({stop for _, part in spans for stop in part})):
        over = [shape for shape, part in spans if part[0] <= start and end <= part[-1]]
        middle = centre((start, end))
        closed = any(middle in shape for shape in over)
        left = any(line.at(corner) > 0 for shape in over for corner in shape.corners)
        right = any(line.at(corner) < 0 for shape in over for corner in shape.corners)
        if not (closed and left and right):
            yield Stroke((start, end), closed)


def _joined(segments: Iterable[Polygon]) -> list[Polygon]:
    """Merge the segments of one line that touch."""
    runs: list[Polygon] = []
    for start, end in sorted(segments):
        if runs and start <= runs[-1][1]:
            runs[-1] = (runs[-1][0], max(end, runs[-1][1]))
        else:
            runs.append((start, end))
    return runs
