"""The volume of a bounded face, by Lasserre's recursion over its facets.

A face of dimension k is a signed sum of pyramids from the origin over its facets, and a pyramid's
volume is its base times its height over k. Each face is measured in its *projection*: the k
coordinates that remain when its equations eliminate the first coordinates that they can. A facet's
projection has one coordinate less, and the height of its pyramid is taken along that one. So no
square root is ever taken.
"""

from fractions import Fraction

from arrangement.enumeration.subdivision import Subdivision
from arrangement.errors import InputError
from arrangement.exact.algebraic import Number, Scalar
from arrangement.exact.linalg import Homogeneous, combine, dot, pivot, sign
from arrangement.exact.reals import quotient


def volume(source: Subdivision, face: int) -> Number:
    """The volume in the dimension of the space."""
    if _equations(source, face):
        return Fraction(0)
    return _projected_volume(source, face, [], {})


def squared_volume(source: Subdivision, face: int) -> Number:
    """The square of the Euclidean volume in the face's own dimension."""
    equations = _equations(source, face)
    projected = _projected_volume(source, face, equations, {})
    squared = projected * projected

    # The face is larger than its projection by the root of the Gram determinant of the normals,
    # each with the pivot 1. That determinant is the product of their squared lengths, once Gram
    # and Schmidt's steps have made them orthogonal.
    orthogonal: list[list[Scalar]] = []
    for row in equations:
        normal: list[Scalar] = [quotient(x, row[pivot(row)]) for x in row[1:]]
        for earlier in orthogonal:
            share = quotient(dot(normal, earlier), dot(earlier, earlier))
            normal = [x - share * y for x, y in zip(normal, earlier, strict=True)]
        orthogonal.append(normal)
        squared *= dot(normal, normal)
    return squared


def _equations(source: Subdivision, face: int) -> list[Homogeneous]:
    """The equations of a bounded face, each reduced by those before it."""
    if not source.is_bounded(face):
        raise InputError(
            f"face {face} is unbounded, so it has no volume; faces(within=...) can bound it"
        )
    equations: list[Homogeneous] = []
    for k in source.equations(face):
        equations.append(_reduced(source.problem.rows[k], equations))
    return equations


def _projected_volume(
    source: Subdivision, face: int, equations: list[Homogeneous], known: dict[int, Number]
) -> Number:
    """Many chains of facets lead to one face, so each result is ``known`` after the first."""
    if source.dimension(face) == 0:
        return Fraction(1)
    if face not in known:
        total: Number = Fraction(0)
        for facet, signed_row in source.walls(face):
            wall = _reduced(source.problem.rows[abs(signed_row)], equations)
            # The height is negative if the origin lies beyond the wall.
            height = quotient(sign(signed_row) * wall[0], abs(wall[pivot(wall)]))
            if height:
                total += height * _projected_volume(source, facet, [*equations, wall], known)
        known[face] = total / source.dimension(face)
    return known[face]


def _reduced(row: Homogeneous, equations: list[Homogeneous]) -> Homogeneous:
    """A row with the same signs where the equations hold, and without their first coordinates."""
    for equation in equations:
        j = pivot(equation)
        row = combine(abs(equation[j]), row, -sign(equation[j]) * row[j], equation)
    return row
