"""A name for a list of hyperplanes through the origin that no change of coordinates alters.

A matrix here holds 64-bit integers while they are small, and Python's exact numbers otherwise.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import Homogeneous, primitive, unoriented
from arrangement.exact.reals import quotient

Matrix = NDArray[Any]

_SMALL = 2**31
"""Products of smaller numbers, and their differences, fit in 64 bits."""


def normal_form(rows: Sequence[Homogeneous]) -> Matrix:
    """A matrix that is the same for any coordinates and any scale of each row, in this order.

    The first independent rows become the unit vectors, and the other scales are fixed by making
    entries equal along a spanning forest of those that are not zero. So two lists of rows have one
    normal form exactly if a linear map takes each row of one to a multiple of that of the other.
    """
    is_whole = set(map(type, chain.from_iterable(rows))) == {int}
    matrix = _in_first_basis(np.array(rows, dtype=object), is_whole)
    matrix = matrix.astype(object) * _forest_scales(matrix, is_whole)
    return _unoriented_rows(_fitted(matrix, is_whole))


def _in_first_basis(matrix: Matrix, is_whole: bool) -> Matrix:
    """Combine columns until the first independent rows are multiples of the unit vectors."""
    columns = _fitted(matrix.T.copy(), is_whole)
    for rank in range(len(columns)):
        # The next independent row is the first in which some unused column is not zero.
        independent = np.flatnonzero((columns[rank:] != 0).any(axis=0))
        if len(independent) == 0:
            return columns[:rank].T
        row = independent[0]
        pivot = rank + np.flatnonzero(columns[rank:, row])[0]
        columns[[rank, pivot]] = columns[[pivot, rank]]

        # Clear that row in all other columns.
        others = np.flatnonzero(columns[:, row])
        others = others[others != rank]
        if len(others) == 0:
            continue
        changed = columns[others] * columns[rank, row : row + 1]
        changed -= np.outer(columns[others, row], columns[rank])
        changed = _unoriented_rows(changed)
        if columns.dtype != object and abs(changed).max() >= _SMALL:
            columns = columns.astype(object)
        columns[others] = changed
    return columns.T


def _forest_scales(matrix: Matrix, is_whole: bool) -> Matrix:
    """A factor for each column. Two columns are linked by the first row that uses both."""
    support = matrix != 0
    scales: list[Scalar] = [Fraction(1)] * matrix.shape[1]
    unseen = np.ones(len(scales), bool)
    while unseen.any():
        reached = [unseen.argmax()]
        unseen[reached] = False
        for column in reached:  # The list grows while it is read.
            rows = np.flatnonzero(support[:, column])
            links = support[rows] & unseen
            for other in np.flatnonzero(links.any(axis=0)):
                row = matrix[rows[links[:, other].argmax()]].tolist()
                scales[other] = scales[column] * quotient(row[column], row[other])
                unseen[other] = False
                reached.append(other)
    return np.array(primitive(scales) if is_whole else scales, dtype=object)


def _unoriented_rows(matrix: Matrix) -> Matrix:
    """``linalg.unoriented`` on each row, and on all of them at once if they are small integers."""
    if matrix.dtype == object:
        return np.array([unoriented(row) for row in matrix.tolist()], dtype=object)
    leads = matrix[np.arange(len(matrix)), (matrix != 0).argmax(axis=1)]
    divisors = np.maximum(abs(np.gcd.reduce(matrix, axis=1)), 1)
    divided: Matrix = matrix // np.where(leads < 0, -divisors, divisors)[:, None]
    return divided


def _fitted(matrix: Matrix, is_whole: bool) -> Matrix:
    if is_whole and abs(matrix).max() < _SMALL:
        return matrix.astype(np.int64)
    return matrix
