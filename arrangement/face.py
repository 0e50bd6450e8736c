"""One face of an arrangement."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.subdivision import Subdivision
from arrangement.errors import InputError
from arrangement.exact.algebraic import Number
from arrangement.exact.linalg import Homogeneous, Integers, Vector
from arrangement.exact.rows import LinearRow
from arrangement.ine import ine_text
from arrangement.locate import walk_to
from arrangement.signs import signs_text
from arrangement.simple_points import simple_point
from arrangement.volume import squared_volume, volume


class Face:
    """A largest set of points that lie on the same side of every hyperplane, or on it.

    A face is convex and relatively open. Its closure is conv(vertices) + cone(rays) + span(lines).
    This object is a light handle: each property is worked out when it is read. It can stand for
    its ``index`` in a list or an array.

    Attributes
    ----------
    index : int
        Its place in the sequence of all faces.

    Examples
    --------
    >>> from arrangement import Arrangement
    >>> faces = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]).faces()
    >>> triangle = faces.with_signs("++-")
    >>> triangle.dimension, len(triangle.facets), triangle.volume
    (2, 3, Fraction(1, 2))
    """

    __slots__ = ("_source", "index")

    def __init__(self, source: Subdivision, index: int) -> None:
        self._source = source
        self.index = index

    @property
    def dimension(self) -> int:
        """The dimension of the face itself."""
        return self._source.dimension(self.index)

    @property
    def signs(self) -> Integers:
        """The sign of ``normal . x - offset`` for each input row."""
        return self._source.sign_vector(self.index)

    @property
    def hyperplanes(self) -> Integers:
        """The input rows that contain the face."""
        return tuple((self._signs() == 0).nonzero()[0].tolist())

    @property
    def point(self) -> Vector:
        """An exact point of the relative interior."""
        return self._source.point(self.index)

    @property
    def simple_point(self) -> Vector:
        """A point well inside the face, with short numbers. It takes longer than ``point``.

        Examples
        --------
        >>> from arrangement import Arrangement
        >>> between = Arrangement([[1], [1]], ["3/11", "9/13"]).faces().with_signs("+-")
        >>> between.point, between.simple_point
        ((Fraction(69, 143),), (Fraction(1, 2),))
        """
        return simple_point(self._source, self.index)

    @property
    def bounded(self) -> bool:
        """Whether the face has neither rays nor lines."""
        return self._source.is_bounded(self.index)

    @property
    def volume(self) -> Number:
        """The exact volume in the dimension of the space, so zero for a lower face.

        An unbounded face raises ``InputError``.
        """
        return volume(self._source, self.index)

    @property
    def squared_volume(self) -> Number:
        """The square of the length, area or volume in the face's own dimension; 1 for a point.

        Unlike that measure, its square is rational if the arrangement is. An unbounded face raises
        ``InputError``.
        """
        return squared_volume(self._source, self.index)

    @property
    def vertices(self) -> tuple[Vector, ...]:
        """The vertices of the closure; with ``lines``, one point of each lowest face."""
        return self._source.shape(self.index).vertices

    @property
    def rays(self) -> tuple[Homogeneous, ...]:
        """The extreme directions in which the face is unbounded.

        Each has coprime integers, or if it is irrational, 1 or -1 as its first entry that is not 0.
        """
        return self._source.shape(self.index).rays

    @property
    def lines(self) -> tuple[Homogeneous, ...]:
        """A basis of the directions in which the face is unbounded both ways."""
        return self._source.shape(self.index).lines

    @property
    def facets(self) -> tuple["Face", ...]:
        """The faces of one dimension less in the closure of this one."""
        return self._faces(wall.facet for wall in self._source.walls(self.index))

    @property
    def cofacets(self) -> tuple["Face", ...]:
        """The faces of which this one is a facet."""
        return self._faces(self._source.cofacets(self.index))

    @property
    def inequalities(self) -> tuple[LinearRow, ...]:
        """A row with ``normal . x > offset`` on the face for each of ``facets``, in that order.

        With ``equalities`` they describe the face, and none is redundant.
        """
        given = self._source.problem.as_given
        return tuple([given(wall.row) for wall in self._source.walls(self.index)])

    @property
    def equalities(self) -> tuple[LinearRow, ...]:
        """Independent rows with ``normal . x = offset`` that describe the affine hull."""
        return tuple(map(self._source.problem.as_given, self._source.equations(self.index)))

    def product(self, other: "Face") -> "Face":
        """The face reached by a small step from this one towards the other; also ``f * g``.

        It has this face's signs, with the zeros filled in from the other's.

        Parameters
        ----------
        other : Face
            A face of the same ``Faces``.

        Returns
        -------
        Face

        Raises
        ------
        InputError
            If the faces were not listed together.

        Examples
        --------
        >>> from arrangement import families
        >>> faces = families.coordinate(2).faces()
        >>> (faces.with_signs("+0") * faces.with_signs("--")).signs
        (1, -1)
        """
        mine = self._source.signs(self.index)
        theirs = self._source.signs(self._sibling(other).index)
        signs = np.where(mine != 0, mine, theirs)
        return Face(self._source, walk_to(self._source, signs.tolist()))

    __mul__ = product

    def separating_hyperplanes(self, other: "Face") -> Integers:
        """The input rows that have the two faces strictly on opposite sides.

        Parameters
        ----------
        other : Face
            A face of the same ``Faces``.

        Returns
        -------
        tuple of int
        """
        opposite = self._signs() * self._sibling(other)._signs() < 0
        return tuple(opposite.nonzero()[0].tolist())

    def distance(self, other: "Face") -> int:
        """The number of distinct separating hyperplanes: for regions, the walls to cross.

        Parameters
        ----------
        other : Face
            A face of the same ``Faces``.

        Returns
        -------
        int
        """
        problem = self._source.problem
        rows = {problem.first + k for k in self.separating_hyperplanes(other)}
        return len(rows.intersection(problem.distinct_hyperplanes))

    def to_ine(self) -> str:
        """The closure, as the text of an ``.ine`` file for cdd or lrs. It must be rational."""
        return ine_text(self._source.problem.dimension, self.inequalities, self.equalities)

    def __index__(self) -> int:
        return self.index

    def __eq__(self, other: object) -> bool:
        return type(other) is Face and self._source is other._source and self.index == other.index

    def __hash__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        return f"<Face {self.index} of dimension {self.dimension}: {signs_text(self.signs)}>"

    def _signs(self) -> NDArray[np.int8]:
        return self._source.signs(self.index)[self._source.problem.first :]

    def _faces(self, indices: Iterable[int]) -> tuple["Face", ...]:
        return tuple([Face(self._source, index) for index in indices])

    def _sibling(self, other: "Face") -> "Face":
        if not isinstance(other, Face) or other._source is not self._source:
            raise InputError("both faces must come from the same call of faces() or regions()")
        return other
