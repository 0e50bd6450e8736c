"""Coordinates in which a polyhedron is a box less some half-spaces, and has an interior.

The coordinates are the values of independent rows: x0, then rows of the polyhedron, then
hyperplanes. If they bound the polyhedron on both sides, as in a box, then x0 is 1 and the others
run from 0 to 1. Otherwise the homogenised polyhedron is a cone, of which any small piece has all
the regions: each coordinate then runs up to 1, from 0 or, for a hyperplane, from -1.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import ceil

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.problem import Problem
from arrangement.enumeration.sign_tree.scaling import balancing_scales, spread_out
from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import (
    DualBasis,
    Homogeneous,
    Vector,
    affine_point,
    dual_basis,
    primitive,
    unoriented,
)
from arrangement.exact.reals import quotient
from arrangement.exact.vectors import ExactArray

_MISSES_BOX = -1


class BoxChart:
    """A problem's rows in the coordinates y, for ``low[j] <= y[j] <= 1``.

    Attributes
    ----------
    rows : list of rows
        The distinct rows that cut the box. Any other row has one sign inside the box. We call the
        index of a row in this list its *place*, to tell it from its number in the problem.
    walls : int
        So many of the first rows are the polyhedron's, and must be positive.
    width : int
        The number of coordinates.
    dimension : int
        That of the polyhedron.
    """

    def __init__(self, problem: Problem, space: list[Homogeneous], dimension: int) -> None:
        """``space`` is a basis of the vectors that satisfy the polyhedron's known equations."""
        self.problem = problem
        self.dimension = dimension

        # 1. Choose the coordinates. Each has a ray, and is zero on the row that defines it.
        basis = _coordinates(problem, space)
        self.width = len(basis.rays)
        self.low = [0 if k < problem.first else -1 for k in basis.chosen]
        self._lower_rows = basis.chosen
        rays = np.array(basis.rays, object).reshape(self.width, problem.dimension + 1)
        table = _products(problem.rows, rays)

        # 2. Scale them: so that the upper bounds are 1 if there are any, or else to suit doubles.
        self._upper_rows = self._upper_bounds(table)
        scales: Sequence[Scalar]
        if self._upper_rows:
            self.low[0] = 1
            ends = [quotient(table[k, 0], -table[k, j]) for j, k in self._upper_rows.items()]
            scales = primitive((1, *ends))
        else:
            scales = balancing_scales(table)
        self._rays = rays * np.array(scales, object)[:, None]
        self._table = table * np.array(scales, object)
        """Each of the problem's rows, in the coordinates y."""

        # 3. Keep the rows that cut the box.
        self.rows: list[Homogeneous] = []
        self.walls = 0
        self._places = np.full(len(table), _MISSES_BOX)
        self._sides = np.zeros(len(table), np.int8)
        """Row k is this multiple of the row at its place. If it misses the box, it is its sign."""
        self._sort_rows()

    @property
    def is_box(self) -> bool:
        """Whether the polyhedron is all of a bounded box."""
        return bool(self._upper_rows) and not self.walls

    @cached_property
    def zeros(self) -> frozenset[int]:
        """The problem's rows, after row 0, that are zero throughout."""
        return frozenset(np.flatnonzero(self._sides == 0).tolist()) - {0}

    def evident_equations(self) -> list[int]:
        """Rows that are zero on the polyhedron, as one is nowhere positive or two are opposite."""
        backwards = np.flatnonzero(self._sides[: self.problem.first] < 0)
        nowhere_positive = backwards[self._places[backwards] == _MISSES_BOX]
        pinned = self._pinned(self._table[nowhere_positive[0]]) if len(nowhere_positive) else []
        return [*backwards.tolist(), *pinned]

    def refuted_by(self, walls: list[int], combination: list[int]) -> list[int]:
        """The rows that are zero on the polyhedron, if these walls combine to nothing positive."""
        rows = np.flatnonzero(np.isin(self._places[: self.problem.first], walls))
        return [*rows.tolist(), *self._pinned(combination)]

    def signs(self, leaves: NDArray[np.int8]) -> NDArray[np.int8]:
        """The signs of the problem's hyperplanes, from those of ``rows``, a line for each leaf."""
        first = self.problem.first
        # A row that misses the box has the place -1, and so reads this last column of ones.
        padded = np.column_stack([leaves, np.ones(len(leaves), np.int8)])
        signs: NDArray[np.int8] = padded[:, self._places[first:]] * self._sides[first:]
        return signs

    def point(self, y: Iterable[Scalar | float], margin: Scalar | float) -> Vector:
        """A point with short numbers, inside the box and nearer to y than its margin."""
        # Round y to a grid finer than the margin. A power of two multiplies doubles exactly.
        grid = 1 << max(1, int(1 / margin).bit_length())
        vector: list[Scalar] = [0] * (self.problem.dimension + 1)
        for value, low, entries in zip(y, self.low, self._sparse_rays, strict=True):
            nearest = round(value * grid)  # From the exact simplex, this is an mpz.
            steps = int(nearest)
            if low == 1:
                steps = grid
            elif steps >= grid:  # The point must not lie on the boundary of the box.
                steps = grid - 1
            elif steps <= low * grid:
                steps = low * grid + 1
            for j, x in entries:
                vector[j] += steps * x
        if self.problem.is_linear:  # Any positive x0 will do. This one keeps the point small.
            vector[0] = ceil(max(map(abs, vector))) or 1
        return affine_point(vector)

    @cached_property
    def _sparse_rays(self) -> list[list[tuple[int, Scalar]]]:
        return [[(j, x) for j, x in enumerate(ray) if x] for ray in self._rays.tolist()]

    def _upper_bounds(self, table: ExactArray) -> dict[int, int]:
        """For each coordinate but x0, the row that bounds it from above; none if one is missing."""
        if self.problem.is_linear:
            return {}
        walls = table[: self.problem.first]
        upper: dict[int, int] = {}
        for k in np.flatnonzero(np.count_nonzero(walls[:, 1:], axis=1) == 1).tolist():
            j = 1 + int(np.flatnonzero(walls[k, 1:])[0])
            if self.low[j] == 0 and walls[k, j] < 0 < walls[k, 0]:
                old = upper.setdefault(j, k)
                is_tighter = walls[k, 0] * walls[old, j] > walls[old, 0] * walls[k, j]
                if is_tighter:
                    upper[j] = k
        return dict(sorted(upper.items())) if len(upper) == self.width - 1 else {}

    def _sort_rows(self) -> None:
        at_low = self._table * np.array(self.low, object)
        most = np.maximum(self._table, at_low).sum(axis=1)
        least = np.minimum(self._table, at_low).sum(axis=1)
        self._sides[:] = np.sign(most + least)
        places: dict[Homogeneous, int] = {}
        for k in np.flatnonzero((least < 0) & (most > 0)).tolist():
            row = primitive(self._table[k].tolist())
            place = places.setdefault(unoriented(row), len(self.rows))
            if place == len(self.rows):
                self.rows.append(row)
                if k < self.problem.first:
                    self.walls += 1
            self._places[k] = place
            self._sides[k] = 1 if row == self.rows[place] else -1

    def _pinned(self, row: Iterable[Scalar]) -> list[int]:
        """The bounds that hold with equality where a row is greatest."""
        return [
            self._lower_rows[j] if x < 0 else self._upper_rows[j]
            for j, x in enumerate(row)
            if x and self.low[j] == 0
        ]


def _coordinates(problem: Problem, space: list[Homogeneous]) -> DualBasis[Scalar]:
    """Independent rows of the problem, by their numbers, and the ray of each."""
    rows = problem.rows
    # The polyhedron's rows come first, and among them the bounds on single coordinates.
    numbers = sorted(range(1, problem.first), key=lambda k: -rows[k][1:].count(0))
    if not problem.is_linear:
        numbers.insert(0, 0)
    basis = dual_basis((rows[k] for k in numbers), space)
    if basis.lines:  # They do not suffice, so add hyperplanes.
        hyperplanes = problem.distinct_hyperplanes
        table = _products([rows[k] for k in hyperplanes], np.array(basis.lines, object))
        numbers = [numbers[k] for k in basis.chosen] + [hyperplanes[k] for k in spread_out(table)]
        basis = dual_basis((rows[k] for k in numbers), space)
    return basis._replace(chosen=[numbers[k] for k in basis.chosen])


def _products(rows: Sequence[Homogeneous], vectors: ExactArray) -> ExactArray:
    """Each row times each vector. The rows of a box are sparse, so zeros are skipped."""
    table = np.zeros((len(rows), len(vectors)), object)
    for k, row in enumerate(rows):
        used = [j for j, x in enumerate(row) if x]
        if used:
            table[k] = vectors[:, used] @ np.array([row[j] for j in used], object)
    return table
