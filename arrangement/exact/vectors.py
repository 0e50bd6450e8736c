"""Many exact vectors at once, with fast and exact signs of their products with a row.

Almost every sign is taken in doubles, under a proved bound on the rounding error. Only a product
that is too close to zero for that bound is computed exactly.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import Homogeneous, is_whole, primitive
from arrangement.exact.reals import quotient, to_double

ExactArray = NDArray[Any]
"""Exact numbers: in int64 while they fit, and otherwise as Python objects."""
Indices = NDArray[np.integer[Any]]
Doubles = NDArray[np.float64]

INT64_LIMIT = 2**63
UNDERFLOW = 2.0**-1000
_UNIT_ROUNDOFF = 2.0**-53


class Sides(NamedTuple):
    """For each vector a double with the exact sign of its product, and where that is zero."""

    values: Doubles
    zeros: NDArray[np.intp]


class Shadowed(ABC):
    """A growing list of primitive vectors, each with a *shadow* in doubles.

    A shadow is a positive multiple of the vector whose entries are at most 1, with at most three
    roundings. A product of two shadows of width w then has an error below (w + 7) u times the sum
    of the sizes of its terms, for u = 2^-53 and any order of summation, plus less than
    ``UNDERFLOW``. We allow twice that. A sign within the bound is computed exactly.

    Attributes
    ----------
    count, width : int
        How many vectors there are, and how many entries each has.
    is_rational : bool
        Whether all entries are integers.
    largest : int
        If they are, no entry is larger in size.
    error : float
        The allowance, relative to the sum of the sizes of the terms.
    """

    def __init__(self, width: int) -> None:
        self.count = 0
        self.width = width
        self.is_rational = True
        self.largest = 1
        self.error = 2 * (width + 7) * _UNIT_ROUNDOFF
        self.shadow_table: Doubles = np.empty((width, 0))
        """A column for each vector, and spare columns for those to come."""

    @abstractmethod
    def exact(self, indices: Indices) -> ExactArray:
        """Some of the vectors, a row for each."""

    @property
    def shadows(self) -> Doubles:
        """A column for each vector."""
        return self.shadow_table[:, : self.count]

    @property
    def error_bound(self) -> float:
        """A bound on the error of any product of shadows, since no term exceeds 1."""
        return self.error * self.width

    def sides(self, row: Sequence[Scalar]) -> Sides:
        """On which side of the row each vector lies."""
        # 1. Multiply the shadows. Unlike the operator @, einsum wakes no threads.
        shadow = shadow_of(row)
        values = np.einsum("i,ij->j", shadow, self.shadows)
        bound = self.error_bound
        close = ((values <= bound) & (values >= -bound)).nonzero()[0]
        if not len(close):
            return Sides(values, close)

        # 2. Exact products beyond int64 are slow, so first try each vector's own error bound.
        kind = self._kind_of_products(row)
        if kind is object:
            terms = np.abs(shadow[:, None]) * self._sizes(close)
            close = close[np.abs(values[close]) <= self.error * terms.sum(axis=0) + UNDERFLOW]

        # 3. Settle the rest exactly.
        if len(close):
            values[close] = np.sign(self._multiples(close).astype(kind) @ np.array(row, kind))
            close = close[values[close] == 0]
        return Sides(values, close)

    def signs(self, row: Sequence[Scalar]) -> NDArray[np.int8]:
        """The sign of the row's product with each vector."""
        signs: NDArray[np.int8] = np.sign(self.sides(row).values).astype(np.int8)
        return signs

    def straddle(self, rows: Sequence[Homogeneous]) -> list[bool]:
        """For each row, whether it is positive on some vector and negative on another."""
        table = Vectors(rows, self.width)
        above = np.zeros(len(rows), bool)
        below = np.zeros(len(rows), bool)
        for vector in self.exact(np.arange(self.count)).tolist():
            values = table.sides(vector).values
            above |= values > 0
            below |= values < 0
        both: list[bool] = (above & below).tolist()
        return both

    def _multiples(self, indices: Indices) -> ExactArray:
        """Any positive multiples of these vectors, which may be cheaper than ``exact``."""
        return self.exact(indices)

    def _sizes(self, indices: Indices) -> Doubles:
        """What the error of each entry of these shadows is relative to."""
        return np.abs(self.shadow_table[:, indices])

    def _kind_of_products(self, row: Sequence[Scalar], factor: int = 1) -> type:
        """int64 if it holds the row's product with any vector, times the factor. Else object."""
        if self.is_rational and is_whole(row):
            size = sum(map(abs, row)) or 1
            if size * self.largest * factor < INT64_LIMIT:
                return np.int64
        return object

    def _make_room(self, count: int) -> bool:
        """Let the table of shadows hold this many. Returns whether it had to grow."""
        if count <= self.shadow_table.shape[1]:
            return False
        larger = np.empty((self.width, 2 * count + 64))
        larger[:, : self.count] = self.shadows
        self.shadow_table = larger
        return True


class Vectors(Shadowed):
    """Vectors that are stored entry by entry."""

    def __init__(self, vectors: Sequence[Homogeneous], width: int) -> None:
        super().__init__(width)
        self._exact: ExactArray = np.empty((0, width), np.int64)
        self.extend(np.array(vectors, object).reshape(len(vectors), width))

    def exact(self, indices: Indices) -> ExactArray:
        vectors: ExactArray = self._exact[indices]
        return vectors

    def extend(self, vectors: ExactArray) -> None:
        """Add a vector for each row of the array."""
        if not len(vectors):
            return
        if _holds_integers(vectors):
            sizes = np.abs(vectors).max(axis=1, initial=1)
            self.largest = max(self.largest, int(sizes.max()))
            shadows = vectors.T / sizes
        else:
            self.is_rational = False
            shadows = np.array([shadow_of(vector) for vector in vectors.tolist()]).T
        if self._exact.dtype != object and (self.largest >= INT64_LIMIT or not self.is_rational):
            self._exact = self._exact.astype(object)

        start = self.count
        end = start + len(vectors)
        if self._make_room(end):
            larger = np.zeros((self.shadow_table.shape[1], self.width), self._exact.dtype)
            larger[:start] = self._exact[:start]
            self._exact = larger
        self._exact[start:end] = vectors
        self.shadow_table[:, start:end] = shadows
        self.count = end

    def add_crossings(self, row: Homogeneous, pairs: NDArray[np.int32]) -> None:
        """For each pair (p, q) with ``row . p > 0 > row . q``, add the one between on the row.

        That is ``(row . p) q - (row . q) p``, a positive combination on which the row is zero.
        """
        kind = self._kind_of_products(row, 2 * self.largest)
        ends: ExactArray = self._exact[pairs].astype(kind, copy=False)
        heights = ends @ np.array(row, kind)
        crossings = heights[:, :1] * ends[:, 1] - heights[:, 1:] * ends[:, 0]
        self.extend(primitive_rows(crossings))


def shadow_of(vector: Sequence[Scalar]) -> Doubles:
    """A positive multiple in doubles, with entries of at most 1 and at most two roundings."""
    if is_whole(vector):
        size = max(map(abs, vector)) or 1
        return np.array([x / size for x in vector])
    doubles = np.array([to_double(x) for x in vector])
    largest = np.abs(doubles).max()
    if 1 <= largest < math.inf:
        scaled: Doubles = doubles / largest
        return scaled
    # Doubles overflow or lose digits here, so scale exactly first.
    size = max(map(abs, vector)) or 1
    return np.array([to_double(quotient(x, size)) for x in vector])


def primitive_rows(vectors: ExactArray) -> ExactArray:
    """``primitive`` for each row of an array. No row may be zero."""
    if _holds_integers(vectors):
        divided: ExactArray = vectors // np.gcd.reduce(vectors, axis=1, keepdims=True)
        return divided
    return np.array([primitive(vector) for vector in vectors.tolist()], object)


def _holds_integers(array: ExactArray) -> bool:
    return array.dtype != object or is_whole(array.flat)
