"""The faces of an arrangement, read off its fan on demand."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.face_limit import FaceLimit
from arrangement.enumeration.lattice.engine import engine
from arrangement.enumeration.lattice.fan import Fan
from arrangement.enumeration.lattice.kernel import (
    APEX,
    DOWN,
    END,
    FINITE,
    HIGH,
    LOW,
    NEXT_DOWN,
    NEXT_UP,
    RANK,
    ROW,
    UP,
)
from arrangement.enumeration.lattice.plane_rays import PlaneRays
from arrangement.enumeration.lattice.points import Points
from arrangement.enumeration.problem import Problem
from arrangement.enumeration.subdivision import Closure, FaceWall, Subdivision
from arrangement.exact.linalg import Vector, affine_point, dot
from arrangement.exact.vectors import ExactArray
from arrangement.watch import Watch

_CACHED_SIGNS = 50_000_000
"""Signs come from one table if it has at most this many entries, and otherwise face by face."""
_AT_INFINITY = -1


class LatticeSubdivision(Subdivision):
    """The finite cones of a fan. A query costs about as much as the face has subfaces."""

    def __init__(self, problem: Problem, fan: Fan) -> None:
        self.problem = problem
        self._fan = fan
        finite = fan.faces[: fan.face_count, FINITE].nonzero()[0]
        ranks = fan.faces[finite, RANK]
        order = np.argsort(ranks.astype(np.uint8), kind="stable")  # Bytes sort in linear time.
        # The coordinate x0 adds one dimension to a cone, and the lines were taken out of it.
        self.dimensions = ranks[order] + (len(fan.lines) - (1 if fan.affine else 0))
        self._cones = finite[order].astype(np.int32)
        """The cone of each face."""
        self._faces = np.full(fan.face_count, _AT_INFINITY, np.int32)
        """The face of each cone."""
        self._faces[self._cones] = np.arange(len(finite))
        self._points = Points(fan, self._cones)

    def refined(self, problem: Problem, max_faces: int) -> "LatticeSubdivision | None":
        """The faces after one more row, the last of ``problem``.

        None if that row needs another fan: it raises the rank, or is the first to miss the origin.
        """
        row = problem.rows[-1]
        leaves_origin = row[0] != 0 and not self._fan.affine
        raises_rank = any(dot(row, line) for line in self._fan.lines)
        if leaves_origin or raises_rank:
            return None
        fan = self._fan.copy()
        if isinstance(fan.rays, PlaneRays):
            fan.rays.use_rows(problem.vectors)
        engine.expect(fan.size)
        limit = FaceLimit(max_faces, problem, problem.hyperplane_count, 0)
        fan.insert(len(problem.rows) - 1, row, limit.admit)
        return LatticeSubdivision(problem, fan)

    def signs(self, face: int) -> NDArray[np.int8]:
        if self._fan.face_count * len(self.problem.rows) <= _CACHED_SIGNS:
            signs: NDArray[np.int8] = self._signs[face]
            return signs
        return self.problem.vectors.signs(self._points.vector(face))

    def sign_table(self) -> NDArray[np.int8]:
        table = self.signs_of(range(len(self.problem.rows)))
        table[:, 0] = 1  # A linear fan leaves out x0, which is positive at every point.
        return table

    def signs_of(self, rows: Sequence[int]) -> NDArray[np.int8]:
        """Some columns of ``sign_table``, other than the first."""
        at_rays = np.empty((self._fan.rays.count, len(rows)), np.int8)
        for column, k in enumerate(rows):
            at_rays[:, column] = self._fan.rays.signs(self.problem.rows[k])
        table: NDArray[np.int8] = self._fan.spread(at_rays)[self._cones]
        return table

    def point(self, face: int) -> Vector:
        return self._points.point(face)

    def inner_vectors(self, faces: range) -> ExactArray:
        return self._points.vectors(faces)

    def is_bounded(self, face: int) -> bool:
        return not self._fan.lines and not self._unbounded[self._cones[face]]

    def shape(self, face: int) -> Closure:
        rays = self._points.rays(face)
        vertices = sorted(affine_point(ray) for ray in rays if ray[0])
        directions = sorted(ray[1:] for ray in rays if not ray[0])
        origin = (Fraction(0),) * self.problem.dimension
        lines = [line[1:] for line in self._fan.lines]
        return Closure(tuple(vertices or [origin]), tuple(directions), tuple(lines))

    def walls(self, face: int) -> Sequence[FaceWall]:
        entry = self._fan.arcs.item
        walls = []
        for arc in self._arcs(self._cones.item(face), DOWN, NEXT_DOWN):
            facet = self._faces.item(entry(arc, LOW))
            if facet != _AT_INFINITY:
                walls.append(FaceWall(facet, entry(arc, ROW)))
        walls.sort()
        return walls

    def cofacets(self, face: int) -> Sequence[int]:
        arcs = self._arcs(self._cones.item(face), UP, NEXT_UP)
        return sorted(self._faces.item(self._fan.arcs.item(arc, HIGH)) for arc in arcs)

    def equations(self, face: int) -> Sequence[int]:
        return self._fan.equations_of(self._cones.item(face))

    def incidences(self, watch: Watch) -> NDArray[np.int32]:
        arcs = self._fan.arcs[: self._fan.arc_count, [LOW, HIGH, ROW]]
        arcs[:, :2] = self._faces[arcs[:, :2]]
        finite: NDArray[np.int32] = arcs[arcs[:, 0] != _AT_INFINITY]
        return finite

    @cached_property
    def _signs(self) -> NDArray[np.int8]:
        return self.sign_table()

    @cached_property
    def _unbounded(self) -> NDArray[np.bool_]:
        """For each cone, whether it has a ray with x0 = 0."""
        fan = self._fan
        if not fan.affine:
            return np.arange(fan.face_count) > APEX
        arcs = fan.arcs[: fan.arc_count]
        unbounded: NDArray[np.bool_] = fan.faces[: fan.face_count, FINITE] == 0
        unbounded[APEX] = False
        for _ in range(fan.top - 1):  # Each pass carries the mark one rank higher.
            unbounded[arcs[unbounded[arcs[:, LOW]], HIGH]] = True
        return unbounded

    def _arcs(self, cone: int, head: int, following: int) -> Iterator[int]:
        """Walk one linked list of a cone: DOWN and NEXT_DOWN, or UP and NEXT_UP."""
        entry = self._fan.arcs.item
        arc = self._fan.faces.item(cone, head)
        while arc != END:
            yield arc
            arc = entry(arc, following)
