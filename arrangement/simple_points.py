"""A point of a face that a person can read, and that lies well inside.

The middle of a face can have numbers of any length. So we round it to ever finer grids, and take
the first result that keeps a third of the middle's distance from every wall. On a lower face, only
the free coordinates are rounded, and the equations give the others.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from arrangement.enumeration.subdivision import Subdivision
from arrangement.exact.algebraic import Algebraic, Scalar
from arrangement.exact.linalg import (
    Homogeneous,
    Vector,
    affine_point,
    combine,
    dot,
    is_whole,
    primitive,
    sign,
    times,
)

_CLEARANCE = 3


class _SolvedRow(NamedTuple):
    """A row that is zero on the face, and the coordinate that it is solved for."""

    row: Homogeneous
    column: int


def simple_point(source: Subdivision, face: int) -> Vector:
    """The point of the coarsest grid that is well inside the face."""
    if source.dimension(face) == 0:
        return source.point(face)
    rows = source.problem.rows
    walls = [times(sign(wall.row), rows[abs(wall.row)]) for wall in source.walls(face)]
    equations = _triangular([rows[k] for k in source.equations(face)])

    # A cone has no scale of its own. So its middle may shrink until its longest coordinate is 1.
    is_cone = not any(row[0] for row in (*walls, *(equation.row for equation in equations)))
    if is_cone:
        _, *direction = primitive((1, *source.point(face)))
        middle = (max(map(abs, direction)) or 1, *direction)
    else:
        middle = primitive((1, *_middle(source, face)))
    heights = [dot(wall, middle) for wall in walls]

    def is_well_inside(point: Homogeneous) -> bool:
        return all(
            _CLEARANCE * dot(wall, point) * middle[0] >= height * point[0]
            for wall, height in zip(walls, heights, strict=True)
        )

    candidates = (_solved(_rounded(middle, grid), equations) for grid in _grids())
    point = next(filter(is_well_inside, candidates))
    if is_cone:  # Any positive multiple will do, so drop the denominator.
        direction = list(point[1:])
        point = (1, *(primitive(direction) if is_whole(direction) else direction))
    return affine_point(point)


def _middle(source: Subdivision, face: int) -> Vector:
    """The mean of the vertices, plus a step of length 1 along each ray."""
    if source.is_bounded(face):
        return source.point(face)
    vertices, rays, _ = source.shape(face)
    mean = [sum(column, Fraction(0)) / len(vertices) for column in zip(*vertices, strict=True)]
    steps = [affine_point((max(map(abs, ray)), *ray)) for ray in rays]
    return tuple([sum(column, Fraction(0)) for column in zip(mean, *steps, strict=True)])


def _grids() -> Iterator[int]:
    """The denominators to try: all small ones, and then those of short decimals."""
    yield from range(1, 13)
    for digits in count(1):
        yield from (2 * 10**digits, 5 * 10**digits, 10 * 10**digits)


def _rounded(vector: Homogeneous, grid: int) -> Homogeneous:
    """The nearest point whose coordinates have this denominator."""
    weight = vector[0]
    return (grid, *[(2 * grid * x + weight) // (2 * weight) for x in vector[1:]])


def _triangular(rows: Sequence[Homogeneous]) -> list[_SolvedRow]:
    """Equivalent equations, each without the coordinates that the earlier ones are solved for."""
    equations: list[_SolvedRow] = []
    for row in rows:
        for earlier, j in equations:
            row = combine(earlier[j], row, -row[j], earlier)
        # Dividing by the simplest coefficient keeps the solution short.
        sizes = [(isinstance(x, Algebraic), abs(x), j) for j, x in enumerate(row) if j > 0 and x]
        *_, column = min(sizes)
        equations.append(_SolvedRow(times(sign(row[column]), row), column))
    return equations


def _solved(vector: Homogeneous, equations: Sequence[_SolvedRow]) -> Homogeneous:
    """Keep the free coordinates of a point, and set the others so that the equations hold."""
    for row, column in reversed(equations):
        scaled: list[Scalar] = list(times(row[column], vector))
        scaled[column] -= dot(row, vector)
        vector = tuple(scaled)
    return vector
