"""The rays of a fan of rank 3, each kept as the two rows that cross in it.

Most vertices of a large arrangement of lines are never needed exactly. So this saves the products
and divisions of long or irrational numbers, which would otherwise take most of the time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.exact.vectors import (
    INT64_LIMIT,
    UNDERFLOW,
    Doubles,
    ExactArray,
    Indices,
    Shadowed,
    Vectors,
    primitive_rows,
)

# Entry j of the cross product of a and b is a[j + 1] b[j + 2] - a[j + 2] b[j + 1], modulo 3.
_NEXT = [1, 2, 0]
_AFTER_NEXT = [2, 0, 1]


class _CrossTerms(NamedTuple):
    """Cross products are ``plus - minus``, with a column for each."""

    plus: ExactArray | Doubles
    minus: ExactArray | Doubles


class PlaneRays(Shadowed):
    """Cross products of the last three entries of two rows. Any entry before those is zero.

    A shadow is half the cross product of the rows' shadows. Its entries are then at most 1, and
    each is off by at most 8 u times the sizes of its two terms. So its product with another shadow
    is off by at most 13 u times the sizes of all six, which is within the allowance.
    """

    def __init__(self, rows: Vectors) -> None:
        super().__init__(rows.width)
        self._pairs = np.empty((0, 2), np.int32)
        self._known: dict[int, ExactArray] = {}
        """Irrational rays are so slow to make primitive that each is kept once it is."""
        self.use_rows(rows)

    def use_rows(self, rows: Vectors) -> None:
        """Take the rows from this list, which starts with the earlier ones."""
        self._rows = rows
        self.is_rational = rows.is_rational
        self.largest = 2 * rows.largest**2

    def add(self, pairs: NDArray[np.int32], positive_rows: NDArray[np.int32]) -> None:
        """A ray for each pair of rows. A signed row that is positive on it tells its direction."""
        # 1. The sign of that third row on the cross product, in doubles.
        shadows = self._rows.shadows[-3:]
        plus, minus = _cross_terms(shadows, pairs)
        crossings = (plus - minus) / 2
        third = shadows[:, np.abs(positive_rows)]
        heights = (crossings * third).sum(axis=0)

        # 2. Exactly, where doubles do not decide.
        sizes = ((np.abs(plus) + np.abs(minus)) * np.abs(third)).sum(axis=0)
        close = np.flatnonzero(np.abs(heights) <= self.error * sizes + UNDERFLOW)
        if len(close):
            rows = self._rows.exact(np.abs(positive_rows[close])).astype(object)
            heights[close] = np.sign((rows * self._crossed(pairs[close])).sum(axis=1))

        # 3. Swapping two rows turns their cross product round.
        backwards = (heights < 0) != (positive_rows < 0)
        start = self.count
        end = start + len(pairs)
        if self._make_room(end):
            self._pairs = np.resize(self._pairs, (self.shadow_table.shape[1], 2))
        self._pairs[start:end] = np.where(backwards[:, None], pairs[:, ::-1], pairs)
        self.shadow_table[:-3, start:end] = 0
        self.shadow_table[-3:, start:end] = np.where(backwards, -crossings, crossings)
        self.count = end

    def exact(self, indices: Indices) -> ExactArray:
        if self.is_rational:
            return primitive_rows(self._multiples(indices))
        missing = sorted(set(indices.tolist()).difference(self._known))
        if missing:
            rays = primitive_rows(self._multiples(np.array(missing)))
            self._known.update(zip(missing, rays, strict=True))
        return np.array([self._known[k] for k in indices.tolist()], object).reshape(-1, self.width)

    def _multiples(self, indices: Indices) -> ExactArray:
        return self._crossed(self._pairs[indices])

    def _sizes(self, indices: Indices) -> Doubles:
        plus, minus = _cross_terms(self._rows.shadows[-3:], self._pairs[indices])
        sizes = np.zeros((self.width, len(indices)))
        sizes[-3:] = (np.abs(plus) + np.abs(minus)) / 2
        return sizes

    def _crossed(self, pairs: NDArray[np.int32]) -> ExactArray:
        """The exact cross products, a row for each pair."""
        kind = np.int64 if self.is_rational and self.largest < INT64_LIMIT else object
        rows = self._rows.exact(pairs.ravel()).astype(kind)
        plus, minus = _cross_terms(rows.T[-3:], np.arange(len(rows)).reshape(-1, 2))
        rays = np.zeros((len(pairs), self.width), kind)
        rays[:, -3:] = (plus - minus).T
        return rays


def _cross_terms(columns: ExactArray | Doubles, pairs: Indices) -> _CrossTerms:
    a = columns[:, pairs[:, 0]]
    b = columns[:, pairs[:, 1]]
    return _CrossTerms(a[_NEXT] * b[_AFTER_NEXT], a[_AFTER_NEXT] * b[_NEXT])
