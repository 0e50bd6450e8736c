"""From a pointer to an exact hyperplane, which takes any incidence that is within reach.

A pointer is only as exact as a pixel. So among the hyperplanes within ``reach`` of it, these
functions take one through a vertex or parallel to an edge, or else one with short numbers. Points
are in the coordinates of the picture, and rows in those of the source.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from aps_geometry.model import Game
from aps_geometry.shapes.reduction import Reduction, Vector
from aps_geometry.shapes.vectors import dot, minus, normal_through, plus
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
    normal = shown.arrangement.normals[row]
    others = _others(shown, row)
    level = dot(normal, pointer)
    slack = reach * _length(normal)
    stops = []
    for face in others:
        if face.dimension < len(normal) and not any(dot(normal, v) for v in _spans(face)):
            offset = dot(normal, face.point)
            where = ("a vertex", "a line", "a plane")[face.dimension]
            stops.append((abs(offset - level), face.dimension, offset, where))
    gap, _, offset, where = min(stops, default=(slack, 0, level, ""))
    if gap >= slack:
        offset = _roundest(level, slack / 2)
        where = ""
    return Placed(
        shown.source.normals[row], offset, where and f"It passes exactly through {where}."
    )


def turned(
    shown: Reduction, row: int, anchors: Sequence[Vector], pointer: Vector, reach: Fraction
) -> Placed:
    """The row's hyperplane, turned to the pointer about one anchor fewer than would fix it.

    The row after the last is a new one.
    """
    others = _others(shown, row)
    start = anchors[0]
    edges = {v for face in others.of_dimension(1) for v in (*face.rays, *face.lines)}
    meets = "contains" if shown.is_spherical else "is exactly parallel to"
    targets = [(f.point, "It passes exactly through a vertex.") for f in others.of_dimension(0)]
    targets += [(plus(start, edge), f"It {meets} another line.") for edge in sorted(edges)]

    def gap(target: Vector) -> Number | float:
        normal = normal_through([*anchors, target])
        if not any(normal):
            return math.inf
        return abs(dot(normal, pointer) - dot(normal, start)) / _length(normal)

    target, snap = min(targets, key=lambda pair: gap(pair[0]), default=(start, ""))
    if gap(target) >= reach:
        slopes = (plus(start, step) for step in _short_steps(shown, start, pointer))
        target = next((p for p in slopes if gap(p) < reach / 2), pointer)
        snap = ""
    normal, offset, _ = through(shown, [*anchors, target])
    if any(dot(normal, old) < 0 for old in shown.source.normals[row : row + 1]):
        normal = tuple(-x for x in normal)
        offset = -offset
    return Placed(normal, offset, snap)


def through(shown: Reduction, points: Sequence[Vector]) -> Placed:
    """The hyperplane through as many points as the picture has dimensions."""
    normal = normal_through(points)
    if not any(normal):
        raise InputError("these points fix no hyperplane: choose points that lie apart")
    lifted = shown.lift_normal(normal)
    lead = next(k for k, x in enumerate(lifted) if x)
    whole = primitive([x / lifted[lead] for x in lifted])
    offset = dot(normal, points[0]) * whole[lead] / lifted[lead]
    return Placed(tuple(quotient(x, 1) for x in whole), offset)


def _others(shown: Reduction, row: int) -> Faces:
    whole = shown.arrangement
    return (whole[:row] | whole[row + 1 :]).faces()


def _spans(face: Face) -> Iterator[Sequence[Scalar]]:
    """Directions that span a face."""
    first, *rest = face.vertices
    yield from (*face.rays, *face.lines)
    yield from (minus(vertex, first) for vertex in rest)


def _short_steps(shown: Reduction, start: Vector, end: Vector) -> Iterator[Vector]:
    """Directions with ever larger whole coordinates in the source, ever nearer to end - start."""
    step = shown.lift(minus(end, start))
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


def _projected(shown: Reduction, point: Sequence[Number]) -> Vector:
    return tuple(dot(point, b) / dot(b, b) for b in shown.basis)


def _length(vector: Sequence[Number]) -> Number:
    top = max(map(abs, vector))
    return top * Fraction(math.hypot(*(x / top for x in vector)))
