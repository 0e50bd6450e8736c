"""The faces that method ``cdd`` found: incidences come from signs, and shapes from cdd."""

from collections.abc import Sequence
from typing import cast

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.incremental import SignedFace, integer_rows
from arrangement.enumeration.problem import Problem
from arrangement.enumeration.subdivision import Closure, FaceWall, Subdivision
from arrangement.exact.cdd_adapter import Row, generators
from arrangement.exact.linalg import Vector, dual_basis, identity, primitive, to_integers
from arrangement.exact.vectors import ExactArray
from arrangement.watch import Watch


class PlainSubdivision(Subdivision):
    """A table of signs. Finding the neighbours of a face scans the table.

    One face is in the closure of another if it has the same signs, apart from more zeros.
    """

    def __init__(self, problem: Problem, pieces: Sequence[SignedFace]) -> None:
        self.problem = problem
        self.pieces = sorted(pieces)
        self.dimensions = np.array([piece.dimension for piece in self.pieces], np.int32)
        signs = [piece.signs for piece in self.pieces]
        self._signs = np.array(signs, np.int8).reshape(len(pieces), len(problem.rows))

    def signs(self, face: int) -> NDArray[np.int8]:
        signs: NDArray[np.int8] = self._signs[face]
        return signs

    def sign_table(self) -> NDArray[np.int8]:
        return self._signs.copy()

    def point(self, face: int) -> Vector:
        return self.pieces[face].point

    def inner_vectors(self, faces: range) -> ExactArray:
        return np.array([primitive((1, *self.point(face))) for face in faces], object)

    def is_bounded(self, face: int) -> bool:
        shape = self.shape(face)
        return not shape.rays and not shape.lines

    def shape(self, face: int) -> Closure:
        signs = self.pieces[face].signs
        inequalities = [self._cdd_row(side * k) for k, side in enumerate(signs) if k > 0 and side]
        equalities = [self._cdd_row(k) for k in self.equations(face)]
        vertices, rays, lines = generators(self.problem.dimension, inequalities, equalities)
        return Closure(
            tuple(sorted(vertices)),
            tuple(sorted(map(to_integers, rays))),
            tuple(map(to_integers, lines)),
        )

    def walls(self, face: int) -> Sequence[FaceWall]:
        signs = self._signs[face]
        candidates = self._of_dimension(self.dimension(face) - 1)
        theirs = self._signs[candidates]
        is_facet = ((theirs == 0) | (theirs == signs)).all(axis=1)
        walls = []
        for facet in candidates[is_facet].tolist():
            first_difference = int((self._signs[facet] != signs).argmax())
            walls.append(FaceWall(facet, int(signs[first_difference]) * first_difference))
        return walls

    def cofacets(self, face: int) -> Sequence[int]:
        signs = self._signs[face]
        candidates = self._of_dimension(self.dimension(face) + 1)
        is_cofacet = ((signs == 0) | (self._signs[candidates] == signs)).all(axis=1)
        cofacets: list[int] = candidates[is_cofacet].tolist()
        return cofacets

    def equations(self, face: int) -> Sequence[int]:
        rows = integer_rows(self.problem)
        zeros = [k for k, side in enumerate(self.pieces[face].signs) if side == 0]
        basis = dual_basis([rows[k] for k in zeros], identity(self.problem.dimension + 1))
        return [zeros[k] for k in basis.chosen]

    def incidences(self, watch: Watch) -> NDArray[np.int32]:
        found = []
        for face in range(len(self.pieces)):
            watch.tick()
            found += [(wall.facet, face, wall.row) for wall in self.walls(face)]
        return np.array(found, np.int32).reshape(-1, 3)

    def _of_dimension(self, dimension: int) -> NDArray[np.intp]:
        return np.flatnonzero(self.dimensions == dimension)

    def _cdd_row(self, signed_row: int) -> Row:
        return cast(Row, self.problem.as_given(signed_row))  # This method has only rational rows.
