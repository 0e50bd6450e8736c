"""From a pointer to an exact hyperplane, which takes any incidence that is within reach.

A pointer is only as exact as a pixel. So among the hyperplanes within ``reach`` of it, these
functions take one through a vertex or parallel to an edge, or else one with short numbers. Points
are in the coordinates of the picture, and rows in those of the source.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from aps_geometry.model import Game
from aps_geometry.shapes.reduction import Reduction, Vector
from arrangement import Face, Faces, InputError
from arrangement.exact.algebraic import Number, Scalar
from arrangement.exact.linalg import primitive
from arrangement.exact.reals import quotient

__all__ = ["Placed", "dragged_value", "rounded_point", "slid", "through", "turned"]

_SLOPES = (*range(1, 21), *(10**k for k in range(2, 13)))


class Placed(NamedTuple):
    """The row ``normal . x = offset``, and the incidence that it snapped to, if any."""

    normal: Vector
    offset: Number
    snap: str = ""


def dragged_value(
    game: Game, bidder: int, rival: int, item: int, ratio: Fraction, reach: Fraction
) -> tuple[Fraction, int | None]:
    """The bidder's value that ties the item where alpha_rival / alpha_bidder is near ``ratio``.

    If another item ties within reach, this one joins it exactly, and that item is returned too.
    """
    own, other = game.values[bidder], game.values[rival]
    gaps = [(abs(own[j] / other[j] - ratio), j) for j in range(game.m) if own[j] and other[j]]
    gap, j = min((pair for pair in gaps if pair[1] != item), default=(reach, item))
    if gap < reach:
        return other[item] * own[j] / other[j], j
    return _roundest(ratio * other[item], min(reach, ratio) * other[item] / 2), None


def rounded_point(shown: Reduction, point: Vector, reach: Fraction) -> Vector:
    """A point nearby that has short coordinates in the source."""
    units = (max(map(abs, column)) or Fraction(1) for column in zip(*shown.basis, strict=True))
    pairs = zip(shown.lift(point), units, strict=True)
    return _projected(shown, [_roundest(x, unit * reach / 2) for x, unit in pairs])


def slid(shown: Reduction, row: int, pointer: Vector, reach: Fraction) -> Placed:
    """The row's hyperplane, moved to the pointer without turning."""
    normal, others = shown.arrangement.normals[row], _others(shown, row)
    level, slack = _dot(normal, pointer), reach * _length(normal)
    stops = []
    for face in others:
        if face.dimension < len(normal) and not any(_dot(normal, v) for v in _spans(face)):
            offset = _dot(normal, face.point)
            where = ("a vertex", "a line", "a plane")[face.dimension]
            stops.append((abs(offset - level), face.dimension, offset, where))
    gap, _, offset, where = min(stops, default=(slack, 0, level, ""))
    if gap >= slack:
        offset, where = _roundest(level, slack / 2), ""
    return Placed(
        shown.source.normals[row], offset, where and f"It passes exactly through {where}."
    )


def turned(
    shown: Reduction, row: int, anchors: Sequence[Vector], pointer: Vector, reach: Fraction
) -> Placed:
    """The row's hyperplane, turned to the pointer about one anchor fewer than would fix it.

    The row after the last is a new one.
    """
    others, start = _others(shown, row), anchors[0]
    edges = {v for face in others.of_dimension(1) for v in (*face.rays, *face.lines)}
    meets = "contains" if shown.is_spherical else "is exactly parallel to"
    targets = [(f.point, "It passes exactly through a vertex.") for f in others.of_dimension(0)]
    targets += [(_plus(start, edge), f"It {meets} another line.") for edge in sorted(edges)]

    def gap(target: Vector) -> Number | float:
        normal = _perpendicular([*anchors, target])
        if not any(normal):
            return math.inf
        return abs(_dot(normal, pointer) - _dot(normal, start)) / _length(normal)

    target, snap = min(targets, key=lambda pair: gap(pair[0]), default=(start, ""))
    if gap(target) >= reach:
        slopes = (_plus(start, step) for step in _short_steps(shown, start, pointer))
        target, snap = next((p for p in slopes if gap(p) < reach / 2), pointer), ""
    normal, offset, _ = through(shown, [*anchors, target])
    if any(_dot(normal, old) < 0 for old in shown.source.normals[row : row + 1]):
        normal, offset = tuple(-x for x in normal), -offset
    return Placed(normal, offset, snap)


def through(shown: Reduction, points: Sequence[Vector]) -> Placed:
    """The hyperplane through as many points as the picture has dimensions."""
    normal = _perpendicular(points)
    if not any(normal):
        raise InputError("these points fix no hyperplane: choose points that lie apart")
    lifted = shown.lift_normal(normal)
    lead = next(k for k, x in enumerate(lifted) if x)
    whole = primitive([x / lifted[lead] for x in lifted])
    offset = _dot(normal, points[0]) * whole[lead] / lifted[lead]
    return Placed(tuple(quotient(x, 1) for x in whole), offset)


def _others(shown: Reduction, row: int) -> Faces:
    whole = shown.arrangement
    return (whole[:row] | whole[row + 1 :]).faces()


def _spans(face: Face) -> Iterator[Sequence[Scalar]]:
    """Directions that span a face."""
    first, *rest = face.vertices
    yield from (*face.rays, *face.lines)
    yield from (_plus(vertex, first, -1) for vertex in rest)


def _short_steps(shown: Reduction, start: Vector, end: Vector) -> Iterator[Vector]:
    """Directions with ever larger whole coordinates in the source, ever nearer to end - start."""
    step = shown.lift(_plus(end, start, -1))
    top = max(map(abs, step)) or Fraction(1)
    for size in _SLOPES:
        yield _projected(shown, [Fraction(round(size * x / top)) for x in step])


def _roundest(value: Number, slack: Number) -> Fraction:
    """The decimal with the fewest digits that is within a positive slack of the value."""
    bits = int(slack).bit_length() - int(1 / slack).bit_length()
    coarsest = bits * 3 // 10 + 2
    units = (Fraction(10) ** power / parts for power in count(coarsest, -1) for parts in (1, 2))
    decimals = (round(value / unit) * unit for unit in units)
    return next(decimal for decimal in decimals if abs(decimal - value) <= slack)


def _perpendicular(points: Sequence[Vector]) -> Vector:
    steps = [_plus(point, points[0], -1) for point in points[1:]]
    if len(steps) < 2:
        return (steps[0][1], -steps[0][0]) if steps else (Fraction(1),)
    u, v = steps
    return tuple(u[k - 2] * v[k - 1] - u[k - 1] * v[k - 2] for k in range(3))


def _projected(shown: Reduction, point: Sequence[Number]) -> Vector:
    return tuple(_dot(point, b) / _dot(b, b) for b in shown.basis)


def _length(vector: Sequence[Number]) -> Number:
    top = max(map(abs, vector))
    return top * Fraction(math.hypot(*(x / top for x in vector)))


def _plus(point: Vector, step: Sequence[Scalar], times: int = 1) -> Vector:
    return tuple(x + times * y for x, y in zip(point, step, strict=True))


def _dot(a: Iterable[Number], b: Iterable[Scalar]) -> Number:
    return sum((x * y for x, y in zip(a, b, strict=True)), Fraction(0))
