"""The methods of ``Arrangement`` that give its rank, its polynomials and its counts of regions."""

from functools import cached_property
from typing import NamedTuple

from arrangement.exact.linalg import (
    Homogeneous,
    Integers,
    Vector,
    affine_point,
    dual_basis,
    essential_columns,
    identity,
)
from arrangement.exact.rows import Rows
from arrangement.invariants.cone import Cone
from arrangement.invariants.counting import is_simplicial, unsigned_coefficients
from arrangement.invariants.symmetry.group import group_order
from arrangement.watch import CountCallback, Watch, watch_counts


class Centre(NamedTuple):
    """The points that lie on every hyperplane: ``point`` plus any combination of ``directions``.

    Attributes
    ----------
    point : tuple of numbers
        One such point.
    directions : tuple of tuple of numbers
        Independent vectors that are parallel to every hyperplane. Rational ones are whole.
    """

    point: Vector
    directions: tuple[Homogeneous, ...]

    @property
    def dimension(self) -> int:
        """The number of directions, which are independent."""
        return len(self.directions)


class RegionCounts(Rows):
    """The base class that gives an arrangement its rank, polynomials and counts of regions."""

    _coefficients: Integers | None = None

    @cached_property
    def rank(self) -> int:
        """The dimension of the span of the normals."""
        return len(essential_columns(self._hyperplanes))

    @property
    def is_essential(self) -> bool:
        """Whether the normals span the space."""
        return self.rank == self.dimension

    @property
    def is_central(self) -> bool:
        """Whether all hyperplanes share a point, which need not be the origin."""
        return not self._cone.affine

    def centre(self) -> Centre | None:
        """The intersection of all hyperplanes. Also spelled ``center``.

        Returns
        -------
        Centre or None
            Its ``point``, ``directions`` and ``dimension``, or None if it is empty.

        Examples
        --------
        >>> from arrangement import Arrangement
        >>> Arrangement([[1, -1]], [2]).centre()
        Centre(point=(Fraction(2, 1), Fraction(0, 1)), directions=((1, 1),))
        """
        if not self.is_central:
            return None
        origin, *axes = identity(self.dimension + 1)
        # The elimination uses up the early vectors first, so only the last is left off infinity.
        *directions, point = dual_basis(self._hyperplanes, [*axes, origin]).lines
        return Centre(affine_point(point), tuple(direction[1:] for direction in directions))

    center = centre

    def is_simplicial(self, *, progress: CountCallback | Watch | None = None) -> bool:
        """Whether every region of the essentialisation is a simplicial cone.

        Parameters
        ----------
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        bool
            False for any arrangement that is not central.
        """
        if not self.is_central:
            return False
        return is_simplicial(self._cone, watch_counts(progress), self._coefficients)

    def symmetry_order(self, *, progress: CountCallback | Watch | None = None) -> int:
        """The number of permutations of the hyperplanes that were found to come from affine maps.

        They form a group, whose generators are proved exactly. It is the whole group as a
        rule, and may be a subgroup if one flat lies in most of the hyperplanes, or if the rows
        nearly have more symmetry. Beyond 2,500 hyperplanes or rank 250 there is no search.

        Parameters
        ----------
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        int
            The order. Maps that keep every hyperplane, such as x -> -x, count as one.

        Examples
        --------
        >>> from arrangement import families
        >>> families.resonance(4).symmetry_order()
        120
        """
        return group_order(self._cone, watch_counts(progress))

    def poincare_polynomial(self, *, progress: CountCallback | Watch | None = None) -> list[int]:
        """The sum of ``|mu(X)| x^rank(X)`` over the flats X.

        The polynomials and the counts of regions share one computation. It lists no faces, finds
        and uses the symmetries, and runs on all cores.

        Parameters
        ----------
        progress : callable, optional
            Called often with the steps done, the steps known so far, and a lower bound on the
            regions. Raise from it to stop the count.

        Returns
        -------
        list of int
            The coefficients, highest degree first.

        Raises
        ------
        TooLargeError
            If the rank is over 250.

        Examples
        --------
        >>> from arrangement import families
        >>> families.braid(3).poincare_polynomial()
        [2, 3, 1]
        """
        if self._coefficients is None:
            self._coefficients = unsigned_coefficients(self._cone, watch_counts(progress))
        return list(reversed(self._coefficients))

    def characteristic_polynomial(
        self, *, progress: CountCallback | Watch | None = None
    ) -> list[int]:
        """The sum of ``mu(X) x^dim(X)`` over the flats X.

        Parameters
        ----------
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        list of int
            The coefficients, highest degree first.

        Examples
        --------
        >>> from arrangement import Arrangement
        >>> Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]).characteristic_polynomial()
        [1, -3, 3]
        """
        sizes = self.poincare_polynomial(progress=progress)[::-1]
        signed = [(-1) ** k * size for k, size in enumerate(sizes)]
        return signed + [0] * (self.dimension - self.rank)

    def region_count(self, *, progress: CountCallback | Watch | None = None) -> int:
        """By Zaslavsky's theorem, the size of the characteristic polynomial at -1."""
        return sum(self.poincare_polynomial(progress=progress))

    def relatively_bounded_region_count(
        self, *, progress: CountCallback | Watch | None = None
    ) -> int:
        """The regions that are bounded within the span of the normals.

        Parameters
        ----------
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        int
            By Zaslavsky's theorem, the size of the characteristic polynomial at 1.

        Examples
        --------
        >>> from arrangement import families
        >>> families.shi(4).relatively_bounded_region_count()
        27
        """
        return abs(sum(self.characteristic_polynomial(progress=progress)))

    def bounded_region_count(self, *, progress: CountCallback | Watch | None = None) -> int:
        """The truly bounded regions. There are none unless the arrangement is essential.

        Parameters
        ----------
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        int

        Examples
        --------
        >>> from arrangement import families
        >>> families.generic(4).bounded_region_count()
        3
        """
        return self.relatively_bounded_region_count(progress=progress) if self.is_essential else 0

    @cached_property
    def _cone(self) -> Cone:
        return Cone(self._hyperplanes)
