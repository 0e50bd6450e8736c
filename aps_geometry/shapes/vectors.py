"""Arithmetic on exact vectors, which may be irrational."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from arrangement.exact.algebraic import Number, Scalar
from arrangement.exact.linalg import Vector

__all__ = ["dot", "minus", "normal_through", "plus"]


def plus(point: Vector, step: Sequence[Scalar]) -> Vector:
    """The sum."""
    return tuple(x + y for x, y in zip(point, step, strict=True))


def minus(end: Vector, start: Vector) -> Vector:
    """The step from start to end."""
    return tuple(x - y for x, y in zip(end, start, strict=True))


def dot(a: Iterable[Scalar], b: Iterable[Scalar]) -> Number:
    """The inner product. It is never an ``int``, so a quotient of two stays exact."""
    products = (x * y for x, y in zip(a, b, strict=True) if x and y)
    return Fraction(0) + sum(products)


def normal_through(points: Sequence[Vector]) -> Vector:
    """A normal of the hyperplane through d points in d dimensions, for d up to 3.

    It is zero if they span less. In space, they run anticlockwise as seen from its tip.
    """
    steps = [minus(point, points[0]) for point in points[1:]]
    if not steps:
        return (Fraction(1),)
    if len(steps) == 1:
        x, y = steps[0]
        return y, -x
    u, v = steps
    return (u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0])
