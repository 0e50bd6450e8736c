"""Exact linear algebra in homogeneous coordinates.

The hyperplane ``normal . x = offset`` is the *row* ``(-offset, *normal)``. A point x is
``(1, *x)``, and a direction is ``(0, *x)``. So the side of a hyperplane on which a point lies is
the sign of one dot product, and a positive factor on either vector does not matter.

``primitive`` picks one of those multiples. It is the only step that tells rational vectors from
irrational ones: all others just add and multiply.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import mul
from typing import Generic, NamedTuple, TypeVar

from arrangement.exact.algebraic import Algebraic, Number, Scalar
from arrangement.exact.reals import quotient

Integers = tuple[int, ...]
Homogeneous = tuple[Scalar, ...]
"""A row, a point or a direction. If it is rational and primitive, its entries are integers."""
Vector = tuple[Number, ...]
"""A point or a normal, as users get it."""

S = TypeVar("S", int, Scalar)
"""Integers give integers, and any exact numbers give such numbers."""


class DualBasis(NamedTuple, Generic[S]):
    """Independent rows, a ray for each, and a basis of the vectors on which every row is zero.

    Row ``chosen[i]`` is positive on ``rays[i]`` and zero on the other rays.
    """

    chosen: list[int]
    rays: list[tuple[S, ...]]
    lines: list[tuple[S, ...]]


def dot(a: Iterable[S], b: Iterable[S]) -> S:
    total: S = sum(map(mul, a, b))
    return total


def sign(value: Scalar) -> int:
    if value > 0:
        return 1
    return -1 if value else 0


def is_whole(vector: Iterable[Scalar]) -> bool:
    """Whether every entry is an ``int``, as in a primitive vector that is rational."""
    return set(map(type, vector)) <= {int}


def primitive(vector: Sequence[S]) -> tuple[S, ...]:
    """The standard positive multiple of a vector.

    It has coprime integer entries if there is such a multiple. If not, its first entry other than
    zero is 1 or -1.

    >>> from arrangement import to_number
    >>> root = to_number("sqrt(2)")
    >>> primitive([4, -6]), primitive([2 * root, -3 * root]), primitive([0, -root, 2])
    ((2, -3), (2, -3), (0, -1, sqrt(2)))
    """
    try:
        divisor = gcd(*vector)  # type: ignore[arg-type]
    except TypeError:  # Asking first would slow down the integers, which are the common case.
        return _primitive_of_numbers(vector)  # type: ignore[return-value]
    if divisor > 1:
        return tuple([x // divisor for x in vector])
    return tuple(vector)


def unoriented(vector: Sequence[S]) -> tuple[S, ...]:
    """The primitive multiple that starts positive: one name for all rows of one hyperplane."""
    try:
        divisor = gcd(*vector)  # type: ignore[arg-type]
    except TypeError:
        vector = primitive(vector)
        divisor = 1
    if next(filter(None, vector), 0) < 0:
        if divisor == 1:
            return tuple([-x for x in vector])
        divisor = -divisor
    if divisor in (0, 1):
        return tuple(vector)
    return tuple([x // divisor for x in vector])


def to_integers(vector: Sequence[Fraction | int]) -> Integers:
    """``primitive`` for a vector that is known to be rational."""
    scale = lcm(*[x.denominator for x in vector])
    return primitive([x.numerator * (scale // x.denominator) for x in vector])


def times(factor: S, vector: Sequence[S]) -> tuple[S, ...]:
    return tuple([factor * x for x in vector])


def combine(a: S, p: Sequence[S], b: S, q: Sequence[S]) -> tuple[S, ...]:
    """The primitive vector along ``a p + b q``."""
    return primitive([a * x + b * y for x, y in zip(p, q, strict=True)])


def identity(size: int) -> list[Integers]:
    return [(0,) * i + (1,) + (0,) * (size - i - 1) for i in range(size)]


def dual_basis(rows: Iterable[tuple[S, ...]], space: Sequence[tuple[S, ...]]) -> DualBasis[S]:
    """Choose the first rows that are independent on the span of ``space``, by elimination."""
    chosen: list[int] = []
    rays: list[tuple[S, ...]] = []
    lines = list(space)
    for index, row in enumerate(rows):
        if not lines:
            break
        # 1. Find a line on which the row is not zero. Without one, it depends on the chosen rows.
        heights = _heights(row, lines)
        place = next((k for k, height in enumerate(heights) if height), None)
        if place is None:
            continue

        # 2. The half of that line on which the row is positive becomes its ray.
        ray = lines.pop(place)
        rise = heights.pop(place)
        if rise < 0:
            ray = tuple(-x for x in ray)
            rise = -rise

        # 3. Make the row zero on all other vectors. The earlier rows are zero on the new ray.
        lines = _slide(lines, heights, ray, rise)
        rays = _slide(rays, _heights(row, rays), ray, rise)
        rays.append(ray)
        chosen.append(index)
    return DualBasis(chosen, rays, lines)


def essential_columns(rows: Sequence[Homogeneous]) -> list[int]:
    """The first columns of the normals that are independent. Their number is the rank."""
    echelon: dict[int, Homogeneous] = {}
    for row in rows:
        if len(echelon) == len(row) - 1:
            break
        for j, earlier in echelon.items():
            if row[j]:
                row = combine(earlier[j], row, -row[j], earlier)
        if any(row[1:]):
            echelon[pivot(row)] = row
    return sorted(echelon)


def pivot(row: Homogeneous) -> int:
    """The first column in which the normal is not zero."""
    return next(j for j in range(1, len(row)) if row[j])


def eliminate(row: Sequence[S], by: Sequence[S], column: int) -> list[S]:
    """``by[column]`` times the row, with that coordinate substituted from the equation ``by``."""
    scale = by[column]
    share = row[column]
    if share:
        result = [scale * x - share * y for x, y in zip(row, by, strict=True)]
    else:
        result = [scale * x for x in row]
    del result[column]
    return result


def affine_point(vector: Sequence[Scalar]) -> Vector:
    """The point that a vector with a positive first entry stands for."""
    weight, *entries = vector
    try:
        return tuple([Fraction(x, weight) for x in entries])  # type: ignore[arg-type]
    except TypeError:  # An entry is irrational.
        return tuple([quotient(x, weight) for x in entries])


def inner_vector(rays: Sequence[Homogeneous], width: int) -> Homogeneous:
    """The mean of the points among primitive rays (or the origin) plus the sum of the directions.

    The first entry of a primitive point is a whole number, even if the others are irrational.
    """
    weights = [int(ray[0]) for ray in rays]
    points = len(weights) - weights.count(0)
    if not points:
        origin = (1,) + (0,) * (width - 1)
        return tuple([sum(column) for column in zip(origin, *rays, strict=True)])
    common = lcm(*filter(None, weights))
    scales = [common // weight if weight else common * points for weight in weights]
    return tuple([dot(scales, column) for column in zip(*rays, strict=True)])


def _primitive_of_numbers(vector: Sequence[Scalar]) -> Homogeneous:
    rational = [x for x in vector if not isinstance(x, Algebraic)]
    if len(rational) == len(vector):
        return to_integers(rational)
    size = abs(next(filter(None, vector)))
    if size != 1:
        scale = quotient(1, size)
        return _primitive_of_numbers([x * scale if x else 0 for x in vector])
    return tuple([x.numerator if type(x) is Fraction and x.denominator == 1 else x for x in vector])


def _heights(row: Sequence[S], vectors: list[tuple[S, ...]]) -> list[S]:
    """The row times each vector."""
    used = [j for j, x in enumerate(row) if x]
    if 4 * len(used) > len(row):
        return [dot(row, vector) for vector in vectors]
    # The row is sparse, as a bound on one coordinate is. So go through its entries instead.
    heights: list[S] = [0] * len(vectors)
    for j in used:
        pairs = zip(heights, vectors, strict=True)
        heights = [height + row[j] * vector[j] for height, vector in pairs]
    return heights


def _slide(
    vectors: list[tuple[S, ...]], heights: list[S], ray: tuple[S, ...], rise: S
) -> list[tuple[S, ...]]:
    """Move each vector along the ray, whose own height is ``rise``, until its height is zero."""
    return [
        combine(rise, vector, -height, ray) if height else vector
        for vector, height in zip(vectors, heights, strict=True)
    ]
