"""The arrangement: a thin front for the modules that do the work."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from arrangement import operations, tallies
from arrangement.enumeration.face_limit import DEFAULT_MAX_FACES
from arrangement.enumeration.methods import subdivide
from arrangement.enumeration.problem import Problem
from arrangement.enumeration.streams import face_batches, face_with, region_batches
from arrangement.errors import InputError
from arrangement.exact.linalg import Integers
from arrangement.exact.rows import Numbers
from arrangement.face import Face
from arrangement.faces import Faces
from arrangement.invariants.flat_counts import FlatCounts
from arrangement.invariants.structure import Structure
from arrangement.locate import batch_signs, point_signs
from arrangement.polyhedron import Polyhedron
from arrangement.signs import to_signs
from arrangement.streamed import Region, StreamedFace
from arrangement.watch import CountCallback, Watch, watch_counts


class Arrangement(FlatCounts, Structure):
    """The hyperplanes ``normal . x = offset``; without offsets they pass through the origin.

    Rows keep their order, scale and orientation, and may repeat a hyperplane. A row whose
    normal is zero keeps its place in the sign vectors, has one sign everywhere and changes no
    count. ``A[k]`` is row k as ``(normal, offset)``, and a slice is an arrangement.

    Parameters
    ----------
    normals : iterable of rows of numbers
        Integers, fractions, decimals, floats, SymPy numbers, or strings such as ``"7/72"``,
        ``"(1+sqrt(5))/2"`` and ``"2*cos(pi/7)"``.
    offsets : iterable of numbers, optional
        The right-hand sides, zero by default.
    dimension : int, optional
        Needed only when there is no row.
    floats : {"decimal", "binary"}
        Whether a float means its shortest decimal, as one that was typed does, or the number that
        it stores, as one that was computed does. Later rows and points are read the same way.

    Attributes
    ----------
    normals : tuple of tuple of numbers
        A rational number is a ``Fraction``, and any other an ``Algebraic``.
    offsets : tuple of numbers
    dimension : int

    Raises
    ------
    InputError
        If an entry is not a finite number, or the lengths differ.

    Examples
    --------
    >>> Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]).faces().f_vector
    [3, 9, 7]
    """

    def faces(
        self,
        method: str = "auto",
        within: Polyhedron | None = None,
        *,
        max_faces: int = DEFAULT_MAX_FACES,
        progress: CountCallback | Watch | None = None,
    ) -> "Faces[Arrangement]":
        """List the faces of every dimension, with their incidences.

        Parameters
        ----------
        method : {"auto", "lattice", "cdd"}
            ``"cdd"`` solves an exact LP for each face and hyperplane, and takes only rational
            numbers. ``"lattice"`` takes time about linear in the number of incidences. ``"auto"``
            is ``"lattice"``, but slower to start the compiler.
        within : Polyhedron, optional
            Subdivide this closed polyhedron, its boundary included, and not the whole space.
        max_faces : int
            The limit on the faces.
        progress : callable, optional
            Called often with the hyperplanes inserted, their total, and the faces so far. It may
            raise.

        Returns
        -------
        Faces

        Raises
        ------
        TooLargeError
            If there are more than ``max_faces``, usually long before that many are listed.

        Examples
        --------
        >>> A = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])
        >>> A.faces(within=Polyhedron.box([0, 0], [1, 1])).f_vector
        [4, 5, 2]
        """
        source = subdivide(Problem(self, within), method, max_faces, watch_counts(progress))
        return Faces(self, source, "lattice" if method == "auto" else method)

    def steps(
        self,
        method: str = "auto",
        within: Polyhedron | None = None,
        *,
        max_faces: int = DEFAULT_MAX_FACES,
    ) -> Iterator["Faces[Arrangement]"]:
        """The faces after each insertion, in input order: those of the first row, of two, ...

        Parameters
        ----------
        method : {"auto", "lattice", "cdd"}
            As for ``faces``.
        within : Polyhedron, optional
            Subdivide this closed polyhedron, its boundary included, and not the whole space.
        max_faces : int
            The limit on the faces.

        Returns
        -------
        iterator of Faces

        Examples
        --------
        >>> [len(step) for step in Arrangement([[1, 0], [0, 1]]).steps()]
        [3, 9]
        """
        # The faces of no rows are listed at once, so that bad arguments are refused at the call.
        start = self[:0].faces(method, within, max_faces=max_faces)

        def after_each_row(faces: Faces[Arrangement]) -> Iterator[Faces[Arrangement]]:
            for normal, offset in self:
                faces = faces.add(normal, offset, max_faces=max_faces)
                yield faces

        return after_each_row(start)

    def regions(self, *, max_faces: int = DEFAULT_MAX_FACES) -> tuple[Face, ...]:
        """The connected parts of the space outside the hyperplanes. This builds all faces.

        Parameters
        ----------
        max_faces : int
            The limit on the faces.

        Returns
        -------
        tuple of Face

        Raises
        ------
        TooLargeError
            If there are more faces than ``max_faces``. ``iter_regions`` has no limit.
        """
        return self.faces(max_faces=max_faces).regions()

    def iter_faces(
        self, within: Polyhedron | None = None, *, progress: CountCallback | Watch | None = None
    ) -> Iterator[StreamedFace]:
        """The faces of ``faces(within=within)``, each once, in bounded memory and in no set order.

        Parameters
        ----------
        within : Polyhedron, optional
            Subdivide this closed polyhedron, its boundary included, and not the whole space.
        progress : callable, optional
            Called often with a rough share of the search that is done, the whole, and the number
            found so far. It may raise.

        Returns
        -------
        iterator of StreamedFace
            Each has ``signs``, ``dimension`` and ``point``.

        Examples
        --------
        >>> sorted((face.signs, face.dimension) for face in Arrangement([[1, 1]]).iter_faces())
        [((-1,), 2), ((0,), 1), ((1,), 2)]
        """
        return StreamedFace._of(face_batches(Problem(self, within), watch_counts(progress)))

    def iter_regions(
        self, within: Polyhedron | None = None, *, progress: CountCallback | Watch | None = None
    ) -> Iterator[Region]:
        """The regions, each once, in bounded memory and in no set order.

        Parameters
        ----------
        within : Polyhedron, optional
            Only the regions into which this is cut, which have its dimension. It may have any
            number of faces, as a box in hundreds of dimensions has.
        progress : callable, optional
            As for ``iter_faces``.

        Returns
        -------
        iterator of Region
            Each has ``signs``, ``dimension`` and ``point``.

        Examples
        --------
        >>> cube = Polyhedron.box([0] * 20, [1] * 20)
        >>> sorted(r.signs for r in Arrangement([[1] * 20] * 2, [3, 20]).iter_regions(cube))
        [(-1, -1), (1, -1)]
        """
        return Region._of(region_batches(Problem(self, within), watch_counts(progress)))

    def region_count(
        self, within: Polyhedron | None = None, *, progress: CountCallback | Watch | None = None
    ) -> int:
        """The number of regions.

        In the whole space it comes from the characteristic polynomial, by Zaslavsky's theorem.
        Within a polyhedron the regions are visited one by one, as by ``iter_regions``.

        Parameters
        ----------
        within : Polyhedron, optional
            Count only the regions into which this is cut.
        progress : callable, optional
            Called often with the steps done, their total, and the regions so far. It may raise.

        Returns
        -------
        int

        Examples
        --------
        >>> A = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])
        >>> A.region_count(), A.region_count(within=Polyhedron.orthant(2))
        (7, 2)
        """
        if within is None:
            return super().region_count(progress=progress)
        batches = region_batches(Problem(self, within), watch_counts(progress))
        return sum(len(batch.faces) for batch in batches)

    def regions_by_walls(
        self,
        within: Polyhedron | None = None,
        *,
        bounded: bool = False,
        max_faces: int = DEFAULT_MAX_FACES,
        progress: CountCallback | Watch | None = None,
    ) -> dict[int, int]:
        """How many regions have exactly k walls, for each k that occurs. This builds all faces.

        Parameters
        ----------
        within : Polyhedron, optional
            Count the regions into which this is cut. Its boundary gives them walls too.
        bounded : bool
            Whether to count only the bounded regions. In the plane, those with 3 walls are the
            triangles.
        max_faces : int
            The limit on the faces.
        progress : callable, optional
            As for ``faces``, and then with the regions done and their total.

        Returns
        -------
        dict
            The number of regions for each number of walls, by rising number.

        Examples
        --------
        >>> A = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])
        >>> A.regions_by_walls(), A.regions_by_walls(bounded=True)
        ({2: 3, 3: 4}, {3: 1})
        """
        watch = watch_counts(progress)
        regions = self.faces(within=within, max_faces=max_faces, progress=watch).regions()
        if bounded:
            regions = tuple(region for region in regions if region.bounded)
        return tallies.by_walls(regions, watch)

    def distance_enumerator(
        self,
        base: Face | StreamedFace | Numbers,
        *,
        progress: CountCallback | Watch | None = None,
    ) -> list[int]:
        """The sum of ``x^k`` over the regions, where k hyperplanes separate one from ``base``.

        The regions are streamed, so this takes time in proportion to their number.

        Parameters
        ----------
        base : Region, Face or point
            A region of this arrangement, or a point inside one.
        progress : callable, optional
            As for ``iter_regions``.

        Returns
        -------
        list of int
            The coefficients, highest degree first. A repeated hyperplane counts once.

        Raises
        ------
        InputError
            If ``base`` lies on a hyperplane, or is a region of another arrangement.

        Examples
        --------
        >>> from arrangement import families
        >>> families.braid(3).distance_enumerator([3, 2, 1])
        [1, 2, 2, 1]
        """
        if isinstance(base, Face | StreamedFace):
            signs = self.signs(base.point)
            if signs != base.signs:
                raise InputError("the base is a region of another arrangement")
        else:
            signs = self.signs(base)
        return tallies.by_distance(self, signs, self.iter_regions(progress=progress))

    def face(self, signs: Numbers, within: Polyhedron | None = None) -> StreamedFace | None:
        """The face with a sign vector, if there is one, by exact linear programs. This lists none.

        Parameters
        ----------
        signs : str or iterable of int
            For each row -1, 0 or 1, or the text of these as ``-``, ``0`` and ``+``.
        within : Polyhedron, optional
            Look only here. Of the faces that share the signs, this gives the largest.

        Returns
        -------
        StreamedFace or None
            For its facets, vertices or volume, use ``Faces.with_signs``.

        Raises
        ------
        InputError
            If an entry is no sign, or there is not one for each row.

        Examples
        --------
        >>> A = Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1])
        >>> A.face("0+0").point, A.face("--+")
        ((Fraction(0, 1), Fraction(1, 1)), None)
        """
        source = face_with(Problem(self, within), to_signs(signs, len(self)))
        return None if source is None else StreamedFace(source, 0)

    def signs(self, point: Numbers) -> Integers:
        """The sign of ``normal . x - offset`` for each row. This needs no faces.

        Parameters
        ----------
        point : iterable of numbers
            Its coordinates.

        Returns
        -------
        tuple of int

        Examples
        --------
        >>> Arrangement([[1, 1], [1, -1]], [0.3, 0]).signs([0.1, 0.2])
        (0, -1)
        """
        return tuple(point_signs(self._whole_space, point)[1:].tolist())

    def sign_matrix(self, points: Iterable[Numbers]) -> NDArray[np.int8]:
        """The exact ``signs`` of many points.

        Parameters
        ----------
        points : iterable of points
            A numpy array of numbers is fastest.

        Returns
        -------
        numpy.ndarray
            A row for each point.
        """
        return batch_signs(self._whole_space, points)[:, 1:]

    def add(self, normal: Numbers, offset: object = 0) -> "Arrangement":
        """This arrangement with one more row.

        Parameters
        ----------
        normal : iterable of numbers
            The new row is ``normal . x = offset``.
        offset : number
            Its right-hand side.

        Returns
        -------
        Arrangement
        """
        return operations.add(self, normal, offset)

    def deletion(self, index: int) -> "Arrangement":
        """Without the hyperplane of a row: every row that repeats it goes too.

        Parameters
        ----------
        index : int
            The number of a row, from 0.

        Returns
        -------
        Arrangement

        Raises
        ------
        InputError
            If there is no such row.
        """
        return operations.deletion(self, index)

    def restriction(self, index: int) -> "Arrangement":
        """What the rows that cross a row's hyperplane induce on it, in their order.

        The first coordinate that the row involves is eliminated, and the others stay.

        Parameters
        ----------
        index : int
            The number of a row, from 0.

        Returns
        -------
        Arrangement

        Raises
        ------
        InputError
            If there is no such row, or its normal is zero.

        Examples
        --------
        >>> print(Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]).restriction(2))
        Arrangement of 2 rows in dimension 1
           0: -x1 = -1
           1: x1 = 0
        """
        return operations.restriction(self, index)

    def cone(self) -> "Arrangement":
        """The rows ``normal . x = offset * t`` and then ``t = 0``, with t as first coordinate."""
        return operations.cone(self)

    def essentialisation(self) -> "Arrangement":
        """The same sign vectors in dimension ``rank``, on the first coordinates that suffice."""
        return operations.essentialisation(self)

    essentialization = essentialisation

    def union(self, other: "Arrangement") -> "Arrangement":
        """These rows and then the other's; also ``A | B``.

        Parameters
        ----------
        other : Arrangement
            It must have the same dimension.

        Returns
        -------
        Arrangement
        """
        return operations.union(self, other)

    __or__ = union

    @cached_property
    def _whole_space(self) -> Problem:
        return Problem(self, None)
