"""What an enumerator must tell about the faces that it found."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.problem import Problem
from arrangement.exact.linalg import Homogeneous, Integers, Vector
from arrangement.exact.vectors import ExactArray
from arrangement.watch import Watch


class Closure(NamedTuple):
    """A closed face as conv(vertices) + cone(rays) + span(lines)."""

    vertices: tuple[Vector, ...]
    rays: tuple[Homogeneous, ...]
    lines: tuple[Homogeneous, ...]


class FaceWall(NamedTuple):
    """A facet of a face, and the signed row that is zero on the facet and positive on the face."""

    facet: int
    row: int


class Subdivision(ABC):
    """The faces of a problem, numbered from 0 by rising dimension."""

    problem: Problem
    dimensions: NDArray[np.int32]

    def dimension(self, face: int) -> int:
        dimension: int = self.dimensions.item(face)
        return dimension

    def sign_vector(self, face: int) -> Integers:
        """The signs of the hyperplanes alone."""
        return tuple(self.signs(face)[self.problem.first :].tolist())

    @abstractmethod
    def signs(self, face: int) -> NDArray[np.int8]:
        """The sign of each of the problem's rows on the face."""

    @abstractmethod
    def sign_table(self) -> NDArray[np.int8]:
        """The signs of all faces, a row for each."""

    @abstractmethod
    def point(self, face: int) -> Vector:
        """A point of the relative interior."""

    @abstractmethod
    def inner_vectors(self, faces: range) -> ExactArray:
        """Those points as homogeneous vectors, a row for each. Doubles hold an int64 exactly."""

    @abstractmethod
    def is_bounded(self, face: int) -> bool:
        """Whether the face has neither rays nor lines."""

    @abstractmethod
    def shape(self, face: int) -> Closure:
        """The vertices, rays and lines of the face."""

    @abstractmethod
    def walls(self, face: int) -> Sequence[FaceWall]:
        """The facets of the face in order, each with a row that bounds the face there."""

    @abstractmethod
    def cofacets(self, face: int) -> Sequence[int]:
        """The faces of which this one is a facet, in order."""

    @abstractmethod
    def equations(self, face: int) -> Sequence[int]:
        """Independent rows that cut out the affine hull."""

    @abstractmethod
    def incidences(self, watch: Watch) -> NDArray[np.int32]:
        """A line (facet, face, signed row) for each wall of each face."""
