"""Method ``cdd``: add the hyperplanes one at a time, and ask an exact LP which faces each cuts.

A face is the set of points with given signs on all rows. Adding a row h leaves a face whole,
unless h takes both signs on it; then it falls into three faces, with h negative, zero and positive.
This costs one LP for each face and row. It is the method to read, and a check on ``lattice``.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, cast

from arrangement.enumeration.problem import Problem
from arrangement.enumeration.stages import INSERTING
from arrangement.errors import InputError
from arrangement.exact.cdd_adapter import Row, Vector, maximize
from arrangement.exact.linalg import Integers, sign
from arrangement.watch import Watch


class SignedFace(NamedTuple):
    """A face: its dimension, its signs on the rows so far, and one of its points."""

    dimension: int
    signs: Integers
    point: Vector


def integer_rows(problem: Problem) -> Sequence[Integers]:
    """The rows of a problem that cdd can take."""
    if not problem.is_rational:
        raise InputError(
            "the method cdd takes only rational numbers; the method lattice takes these too"
        )
    return cast(Sequence[Integers], problem.rows)


def enumerate_faces(problem: Problem, watch: Watch) -> list[SignedFace]:
    """Start from the whole space. Of the polyhedron's rows, drop the negative side."""
    rows = integer_rows(problem)
    total = problem.hyperplane_count
    origin = (Fraction(0),) * problem.dimension
    faces = [SignedFace(problem.dimension, (1,), origin)]
    for k in range(1, len(rows)):
        parts = []
        for face in faces:
            watch.tick(INSERTING, max(0, k - problem.first), total, len(faces))
            parts += split(face, rows[: k + 1])
        is_hyperplane = k >= problem.first
        faces = [part for part in parts if is_hyperplane or part.signs[k] >= 0]
    watch.tick(INSERTING, total, total, len(faces))
    return faces


def split(face: SignedFace, rows: Sequence[Integers]) -> list[SignedFace]:
    """The parts into which the last row divides a face of the earlier rows."""
    # 1. The face's own point shows one sign. Look for a point with another.
    here = _height(rows[-1], face.point)
    side = sign(here)
    other_side = 1 if side == 0 else -side
    other = find_point(rows, (*face.signs, other_side))
    if other is None:
        # A face is relatively open, so a row that is zero at one point, and positive at none,
        # is zero throughout.
        return [SignedFace(face.dimension, (*face.signs, side), face.point)]

    # 2. The row cuts the face. Find a point for the third sign.
    if side == 0:
        opposite = find_point(rows, (*face.signs, -1))
        assert opposite is not None
        points = {-1: opposite, 0: face.point, 1: other}
    else:
        share = here / (here - _height(rows[-1], other))
        between = tuple(x + share * (y - x) for x, y in zip(face.point, other, strict=True))
        points = {side: face.point, 0: between, other_side: other}
    return [
        SignedFace(face.dimension, (*face.signs, -1), points[-1]),
        SignedFace(face.dimension - 1, (*face.signs, 0), points[0]),
        SignedFace(face.dimension, (*face.signs, 1), points[1]),
    ]


def find_point(rows: Sequence[Integers], signs: Integers) -> Vector | None:
    """A point with these signs, if any: maximise a slack t <= 1 that all strict rows must clear.

    The variables of the LP are the coordinates, and then t.
    """
    zeros = (0,) * (len(rows[0]) - 1)
    inequalities: list[Row] = [((*zeros, -1), -1)]
    equalities: list[Row] = []
    for (constant, *normal), side in zip(rows, signs, strict=True):
        if side == 0:
            equalities.append(((*normal, 0), -constant))
        else:
            oriented = [side * x for x in normal]
            inequalities.append(((*oriented, -1), -side * constant))
    best = maximize((*zeros, 1), inequalities, equalities)
    if best is None or best.value <= 0:
        return None
    return best.point[:-1]


def _height(row: Integers, point: Vector) -> Fraction:
    return sum((a * x for a, x in zip(row[1:], point, strict=True)), Fraction(row[0]))
