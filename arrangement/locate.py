"""Point location: exact signs of many points, and the walk to the face with given signs."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.problem import Problem
from arrangement.enumeration.subdivision import Subdivision
from arrangement.errors import InputError
from arrangement.exact.linalg import Homogeneous, dot, primitive, sign
from arrangement.exact.rows import Numbers, to_list, to_vector
from arrangement.exact.vectors import UNDERFLOW

_BLOCK = 1_000_000
"""Points are handled in blocks of about this many signs."""


def point_signs(problem: Problem, point: Numbers, where: str = "the point") -> NDArray[np.int8]:
    """The sign of each of the problem's rows at a point."""
    return problem.vectors.signs(_homogeneous(point, where, problem))


def batch_signs(problem: Problem, points: Iterable[Numbers]) -> NDArray[np.int8]:
    """A row of signs for each point. A numeric array is filtered in doubles, a block at a time."""
    if not isinstance(points, np.ndarray) or points.dtype.kind not in "iuf":
        signs = [
            point_signs(problem, point, f"point {k}")
            for k, point in enumerate(to_list(points, "points"))
        ]
        return np.array(signs, np.int8).reshape(len(signs), len(problem.rows))
    if points.ndim != 2 or points.shape[1] != problem.dimension:
        raise InputError(f"points must have shape (n, {problem.dimension}), not {points.shape}")

    points = np.asarray(points)  # A row of a numpy matrix would be a matrix again.
    table = np.empty((len(points), len(problem.rows)), np.int8)
    step = 1 + _BLOCK // len(problem.rows)
    for start in range(0, len(points), step):
        block = table[start : start + step]
        unsure = _signs_in_doubles(problem, points[start : start + step], block)
        for k in np.flatnonzero(unsure.any(axis=1)).tolist():
            vector = _homogeneous(points[start + k], f"point {start + k}", problem)
            for row in np.flatnonzero(unsure[k]).tolist():
                block[k, row] = sign(dot(problem.rows[row], vector))
    return table


def walk_to(source: Subdivision, signs: Sequence[int], region: int | None = None) -> int:
    """The face with the signs of a point of the polyhedron, from a region (by default the last).

    Crossing a wall that has the point behind it brings us one hyperplane nearer. When there is no
    such wall, the point is in the closure, and we descend through the walls that it lies on. For
    signs that no point has, the walk ends at some other face.
    """
    face = len(source.dimensions) - 1 if region is None else region
    while True:
        # For each wall: is the point on the face's side of it (1), on it (0), or behind it (-1)?
        walls = source.walls(face)
        sides = [(signs[row] if row > 0 else -signs[-row], facet) for facet, row in walls]
        side, facet = min(sides, default=(1, face))
        if side > 0:
            return face
        if side == 0:
            face = facet
            continue
        neighbours = source.cofacets(facet)
        if len(neighbours) != 2:
            return face
        face = neighbours[1] if neighbours[0] == face else neighbours[0]


def locate_all(source: Subdivision, table: NDArray[np.int8]) -> NDArray[np.int64]:
    """The face for each row of signs, or -1 outside the polyhedron. Equal rows share one walk."""
    rows_as_bytes = np.ascontiguousarray(table).view(f"V{table.shape[1]}").ravel()
    _, firsts, inverse = np.unique(rows_as_bytes, return_index=True, return_inverse=True)
    found = np.full(len(firsts), -1, np.int64)
    region = None
    for k, first in enumerate(firsts):
        signs = table[first].tolist()
        if min(signs[: source.problem.first]) < 0:
            continue
        face = walk_to(source, signs, region)
        found[k] = face
        # The rows are sorted, so the next one tends to be near, and its walk starts here.
        if source.dimensions[face] == source.dimensions[-1]:
            region = face
    return found[inverse]


def _homogeneous(point: Numbers, where: str, problem: Problem) -> Homogeneous:
    return primitive((1, *to_vector(point, where, problem.dimension, problem.floats)))


def _signs_in_doubles(
    problem: Problem, points: NDArray[np.generic], out: NDArray[np.int8]
) -> NDArray[np.bool_]:
    """Write the signs in ``out``, and return where the error bound does not prove them.

    A float may stand for its shortest decimal, which is within its own precision of it. The rest
    of the bound is as in ``Shadowed``. Overflow and NaN fail the comparison, so they are unproved.
    """
    kind = np.finfo(points.dtype.name if points.dtype.kind == "f" else "float64")
    error = 2 * float(kind.eps) + (problem.dimension + 8) * 2.0**-52
    shadows = problem.vectors.shadows
    with np.errstate(all="ignore"):
        doubles = np.column_stack([np.ones(len(points)), points.astype(np.float64)])
        values = doubles @ shadows
        sizes = np.abs(doubles)
        underflow = UNDERFLOW * sizes.sum(axis=1, keepdims=True) + len(shadows) * float(kind.tiny)
        bounds = error * (sizes @ np.abs(shadows)) + underflow
        out[:] = np.where(values > 0, 1, -1)
        proved: NDArray[np.bool_] = (np.abs(values) > bounds) & np.isfinite(values)
    return ~proved
