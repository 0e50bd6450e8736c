"""All faces of an arrangement."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any, Generic, overload

import numpy as np
from numpy.typing import NDArray

from arrangement import graphs, operations
from arrangement.enumeration.face_limit import DEFAULT_MAX_FACES
from arrangement.enumeration.methods import refine
from arrangement.enumeration.problem import Problem
from arrangement.enumeration.streams import face_with
from arrangement.enumeration.subdivision import Subdivision
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.rationals import nearest_double
from arrangement.exact.rows import Numbers, Rows, to_count
from arrangement.face import Face
from arrangement.locate import batch_signs, locate_all, point_signs, walk_to
from arrangement.polyhedron import Polyhedron
from arrangement.signs import to_signs
from arrangement.watch import UNWATCHED, CountCallback, Watch, watch_counts

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import csr_array
    from typing_extensions import TypeVar

    # The class of the arrangement is a parameter, since ``core`` imports this module.
    A = TypeVar("A", bound=Rows, default=Any)
else:
    from typing import TypeVar

    A = TypeVar("A", bound=Rows)

_BLOCK = 16_384

_divide_objects: np.ufunc = np.frompyfunc(nearest_double, 2, 1)


class Faces(Sequence[Face], Generic[A]):
    """The faces of ``arrangement``, by rising dimension. Made by ``Arrangement.faces``.

    Attributes
    ----------
    arrangement : Arrangement
        The hyperplanes.
    method : str
        The enumerator that listed the faces: ``"lattice"`` or ``"cdd"``.

    Examples
    --------
    >>> from arrangement import families
    >>> faces = families.braid(3).faces()
    >>> len(faces), faces[0]
    (13, <Face 0 of dimension 1: 000>)
    """

    def __init__(self, arrangement: A, source: Subdivision, method: str) -> None:
        self.arrangement = arrangement
        self.method = method
        self._source = source

    @property
    def within(self) -> Polyhedron | None:
        """The polyhedron that the faces subdivide, or None for the whole space."""
        return self._source.problem.within

    @cached_property
    def f_vector(self) -> list[int]:
        """The number of faces of each dimension, from 0 to that of the space."""
        counts = np.bincount(self._source.dimensions, minlength=self.arrangement.dimension + 1)
        return [int(count) for count in counts]

    def of_dimension(self, dimension: int) -> tuple[Face, ...]:
        """The faces of one dimension.

        Parameters
        ----------
        dimension : int
            0 for the vertices, 1 for the edges, and so on.

        Returns
        -------
        tuple of Face
        """
        return self[self._span(to_count(dimension, "the dimension"))]

    def regions(self) -> tuple[Face, ...]:
        """The faces of the highest dimension."""
        return self[self._span(self._top)]

    def locate(self, point: Numbers) -> Face:
        """The face that holds a point, found by a walk across at most all hyperplanes.

        Parameters
        ----------
        point : iterable of numbers
            Its coordinates. Floats are read as the arrangement's were.

        Returns
        -------
        Face

        Raises
        ------
        InputError
            If the point has the wrong length, or lies outside ``within``.

        Examples
        --------
        >>> from arrangement import families
        >>> families.coordinate(2).faces().locate([0, "1/3"]).signs
        (0, 1)
        """
        signs = point_signs(self._source.problem, point).tolist()
        if min(signs[: self._source.problem.first]) < 0:
            raise InputError("the point is outside the polyhedron")
        return Face(self._source, walk_to(self._source, signs))

    def locate_many(self, points: Iterable[Numbers]) -> NDArray[np.int64]:
        """The index of the face that holds each point, exactly.

        Parameters
        ----------
        points : iterable of points
            A numpy array of numbers is fastest.

        Returns
        -------
        numpy.ndarray
            An index for each point, or -1 outside ``within``.
        """
        return locate_all(self._source, batch_signs(self._source.problem, points))

    def with_signs(self, signs: Numbers) -> Face | None:
        """The face with a sign vector, if there is one.

        Faces on the boundary of ``within`` may share their signs. This is the largest of them.

        Parameters
        ----------
        signs : str or iterable of int
            For each row -1, 0 or 1, or the text of these as ``-``, ``0`` and ``+``.

        Returns
        -------
        Face or None

        Raises
        ------
        InputError
            If an entry is no sign, or there is not one for each row.

        Examples
        --------
        >>> from arrangement import families
        >>> faces = families.braid(3).faces()
        >>> faces.with_signs([0, 1, 1]).dimension, faces.with_signs("+-+")
        (2, None)
        """
        wanted = to_signs(signs, len(self.arrangement))
        if not len(self):
            return None
        problem = self._source.problem
        face = Face(self._source, walk_to(self._source, (1,) * problem.first + wanted))
        if self.within is None:
            return face if face.signs == wanted else None
        if face.dimension == self._top and face.signs == wanted:
            return face
        # The face may lie on the boundary, and the walk was not told where. So find a point of it.
        found = face_with(problem, wanted)
        return None if found is None else self.locate(found.point(0))

    def add(
        self, normal: Numbers, offset: object = 0, *, max_faces: int = DEFAULT_MAX_FACES
    ) -> "Faces[A]":
        """The faces after one more hyperplane, by splitting a copy of these.

        Parameters
        ----------
        normal : iterable of numbers
            The new row is ``normal . x = offset``.
        offset : number
            Its right-hand side.
        max_faces : int
            The limit.

        Returns
        -------
        Faces

        Raises
        ------
        TooLargeError
            If there would be more than ``max_faces``.

        Examples
        --------
        >>> from arrangement import families
        >>> families.coordinate(2).faces().add([1, 1], 1).f_vector
        [3, 9, 7]
        """
        larger = operations.add(self.arrangement, normal, offset)
        source = refine(self._source, Problem(larger, self.within), max_faces)
        return Faces(larger, source, self.method)

    def graph(self, *, progress: CountCallback | Watch | None = None) -> "nx.DiGraph":
        """An edge from each face to each face of which it is a facet.

        Parameters
        ----------
        progress : callable, optional
            Called often with the nodes and edges made, their total, and the first again. It may
            raise.

        Returns
        -------
        networkx.DiGraph
            An edge's ``hyperplanes`` are the rows that contain its first face but not its second.

        Examples
        --------
        >>> from arrangement import families
        >>> families.coordinate(2).faces().graph().size()
        12
        """
        return graphs.incidence_graph(self._source, watch_counts(progress))

    def region_graph(self, *, progress: CountCallback | Watch | None = None) -> "nx.Graph":
        """An edge between each two regions that share a wall.

        Parameters
        ----------
        progress : callable, optional
            As for ``graph``.

        Returns
        -------
        networkx.Graph
            An edge has the wall's ``hyperplanes``, and its index as ``wall``.

        Examples
        --------
        >>> from arrangement import families
        >>> families.braid(3).faces().region_graph().size()
        6
        """
        regions = range(len(self))[self._span(self._top)]
        return graphs.region_graph(self._source, regions, watch_counts(progress))

    def region_poset(
        self, base: Face | None = None, *, progress: CountCallback | Watch | None = None
    ) -> "nx.DiGraph":
        """The Hasse diagram of the regions, ordered by the hyperplanes between them and ``base``.

        Parameters
        ----------
        base : Face, optional
            The least region. By default it is the first.
        progress : callable, optional
            As for ``graph``.

        Returns
        -------
        networkx.DiGraph
            A node's ``rank`` is its distance from the base.

        Raises
        ------
        InputError
            If the base is not one of these regions.
        """
        watch = watch_counts(progress)
        return graphs.region_poset(self.region_graph(progress=watch), base, watch)

    def point_matrix(self) -> NDArray[np.float64]:
        """The ``point`` of each face in the nearest doubles, a row for each.

        A rounded point may leave its face. A coordinate beyond the range of doubles is infinite.

        Returns
        -------
        numpy.ndarray

        Examples
        --------
        >>> from arrangement import Arrangement
        >>> Arrangement([[4]], [1]).faces().point_matrix()[0]
        array([0.25])
        """
        points = np.empty((len(self), self.arrangement.dimension))
        for start in range(0, len(self), _BLOCK):
            vectors = self._source.inner_vectors(range(len(self))[start : start + _BLOCK])
            divide = _divide_objects if vectors.dtype == object else np.divide
            points[start : start + _BLOCK] = divide(vectors[:, 1:], vectors[:, :1])
        return points

    def sign_matrix(self, *, max_entries: int = 1_000_000_000) -> NDArray[np.int8]:
        """The sign vectors, a row for each face and a column for each input row.

        Parameters
        ----------
        max_entries : int
            The limit. An entry takes one byte.

        Returns
        -------
        numpy.ndarray

        Raises
        ------
        TooLargeError
            If the matrix would be larger.
        """
        entries = len(self) * len(self.arrangement)
        if entries > to_count(max_entries, "max_entries"):
            raise TooLargeError(
                f"the sign matrix has {entries:,} entries, over the limit of {max_entries:,}; "
                "raise max_entries, or read face.signs face by face"
            )
        return self._source.sign_table()[:, self._source.problem.first :]

    def incidence_matrix(self, dimension: int | None = None) -> "csr_array":
        """Entry (i, j) is 1 if face i is a facet of face j.

        Parameters
        ----------
        dimension : int, optional
            Given k, the rows are only the faces of dimension k - 1, and the columns those of k.

        Returns
        -------
        scipy.sparse.csr_array
        """
        from scipy.sparse import csr_array

        facets, faces, _ = self._source.incidences(UNWATCHED).T
        ones = np.ones(len(facets), np.int32)
        matrix = csr_array((ones, (facets, faces)), shape=(len(self), len(self)))
        if dimension is None:
            return matrix
        dimension = to_count(dimension, "the dimension")
        return matrix[self._span(dimension - 1), self._span(dimension)]

    def __len__(self) -> int:
        return len(self._source.dimensions)

    def __iter__(self) -> Iterator[Face]:
        return map(Face, repeat(self._source), range(len(self)))

    def __contains__(self, face: object) -> bool:
        return isinstance(face, Face) and face._source is self._source

    @overload
    def __getitem__(self, index: int | Face) -> Face: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Face, ...]: ...
    def __getitem__(self, index: int | Face | slice) -> Face | tuple[Face, ...]:
        if isinstance(index, slice):
            return tuple(map(Face, repeat(self._source), range(len(self))[index]))
        return Face(self._source, range(len(self))[index])

    def __repr__(self) -> str:
        return f"<Faces with f-vector {self.f_vector}>"

    @property
    def _top(self) -> int:
        """The highest dimension of a face, which is that of the polyhedron."""
        return int(self._source.dimensions[-1]) if len(self) else 0

    def _span(self, dimension: int) -> slice:
        """The indices of the faces of one dimension."""
        start, end = np.searchsorted(self._source.dimensions, [dimension, dimension + 1])
        return slice(int(start), int(end))
