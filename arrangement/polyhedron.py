"""Closed convex polyhedra, to subdivide with ``within=``."""

from fractions import Fraction

from arrangement.errors import InputError
from arrangement.exact.linalg import Vector, dot, primitive
from arrangement.exact.rows import Numbers, Rows, to_dimension, to_vector


class Polyhedron(Rows):
    """The points with ``normal . x >= offset`` for every row.

    It may be unbounded, empty or flat: two opposite rows make an equation. A row whose normal is
    zero holds everywhere or nowhere.

    Parameters
    ----------
    normals : iterable of rows of numbers
        One normal for each inequality. Numbers are as for ``Arrangement``.
    offsets : iterable of numbers, optional
        The right-hand sides, zero by default.
    dimension : int, optional
        Needed only when there is no row.
    floats : {"decimal", "binary"}
        Whether a float means its shortest decimal, or the number that it stores.

    Raises
    ------
    InputError
        If an entry is not a finite number, or the lengths differ.

    Examples
    --------
    >>> (1, "1/2") in Polyhedron([[1, 0], [-1, -1]], [0, -2])
    True
    """

    _relation = ">="

    @classmethod
    def orthant(cls, dimension: int) -> "Polyhedron":
        """The points with no negative coordinate.

        Parameters
        ----------
        dimension : int
            The number of coordinates.

        Returns
        -------
        Polyhedron

        Examples
        --------
        >>> (0, -1) in Polyhedron.orthant(2)
        False
        """
        return cls(_axes(to_dimension(dimension), 1), dimension=dimension)

    @classmethod
    def box(cls, lower: Numbers, upper: Numbers, *, floats: str = "decimal") -> "Polyhedron":
        """The points between two corners.

        Parameters
        ----------
        lower, upper : iterable of numbers
            The least and the greatest value of each coordinate.
        floats : {"decimal", "binary"}
            Whether a float means its shortest decimal, or the number that it stores.

        Returns
        -------
        Polyhedron

        Raises
        ------
        InputError
            If the corners differ in length.

        Examples
        --------
        >>> print(Polyhedron.box([0], [0.5]))
        Polyhedron of 2 rows in dimension 1
           0: x1 >= 0
           1: -x1 >= -1/2
        """
        low = to_vector(lower, "lower", floats=floats)
        high = to_vector(upper, "upper", floats=floats)
        if len(low) != len(high):
            raise InputError(f"the corners have {len(low)} and {len(high)} coordinates")
        dimension = to_dimension(len(low))
        normals = _axes(dimension, 1) + _axes(dimension, -1)
        offsets = [*low, *(-x for x in high)]  # An upper bound is -x >= -high.
        return cls(normals, offsets, dimension, floats=floats)

    def __contains__(self, point: Numbers) -> bool:
        vector = primitive((1, *to_vector(point, "the point", self.dimension, self.floats)))
        return all(dot(row, vector) >= 0 for row in self._rows)


def _axes(dimension: int, side: int) -> list[Vector]:
    zeros = (Fraction(0),) * dimension
    return [(*zeros[:j], Fraction(side), *zeros[j + 1 :]) for j in range(dimension)]
