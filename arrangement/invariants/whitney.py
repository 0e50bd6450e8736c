"""Whitney numbers from the covers of the flats, one orbit at a time.

Write |X| for the number of hyperplanes that contain a flat X, and w(X, Z) = |mu(X, Z)|. Weisner's
theorem, averaged over the hyperplanes that contain Z but not X, says that

    w(X, Z) = the sum of w(X, Y) (|Z| - |Y|) / (|Z| - |X|) over the Y above X that Z covers.

This is linear, and symmetries keep its coefficients. So one flat can carry the total of its orbit,
or any share of it, and no stabiliser is needed. Shares are fractions over one denominator.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from math import gcd, lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.invariants.kernel.layout import Array
from arrangement.invariants.orbits import Climb, Covers

Numbers = NDArray[Any]
"""Integers of 64 bits where a bound shows that they cannot overflow, and Python's elsewhere."""


class _FlatKind(NamedTuple):
    """Flats X of one rank and one size have the same coefficients, and so share their sums."""

    rank: int
    size: int


class _Level(NamedTuple):
    """The kept flats of one rank. Flat k stands for ``shares[k] / denominator`` flats."""

    sizes: Array
    shares: Numbers
    denominator: int

    def total(self, values: Numbers) -> int:
        """The sum over all flats of a value that is given for the kept ones."""
        return int(self.shares @ values) // self.denominator


class Masses:
    """For each flat Z of one rank, sums of w(X, Z): a row for each kind of X that is followed."""

    def __init__(self, hyperplanes: int) -> None:
        self._hyperplanes = hyperplanes
        self._kinds = [_FlatKind(rank=0, size=0)]
        self._rows: Numbers = np.ones((1, 1), np.int64)
        self._denominator = 1

    def push(self, climb: Climb, covers: Iterable[Covers]) -> None:
        """Move up one rank, by the formula above."""
        self._fit(self._hyperplanes)
        totals = self._rows[:, :0]
        for below, above, gains in covers:
            needed = above.max(initial=0) + 1
            if needed > totals.shape[1]:
                totals = _resized(totals, 2 * needed)
            for total, row in zip(totals, self._rows, strict=True):
                np.add.at(total, above, row[below] * gains)
        self._rows = _resized(totals, len(climb.sizes))

        # No flat is as small as an X below it, so a divisor under 1 meets only a zero.
        sizes_of_x = np.array([[kind.size] for kind in self._kinds])
        self._divide(np.maximum(climb.sizes - sizes_of_x, 1))

    def start_here(self, rank: int, sizes: Array) -> _Level:
        """Follow the flats of this rank as well, and say how many each kept one stands for.

        The Möbius values of an interval add up to zero, which gives w(Z, Z) from the other rows.
        That is 1 for a single flat, so it counts the flats whose total this one carries.
        """
        signs = np.array([(-1) ** (rank - 1 - kind.rank) for kind in self._kinds])
        shares: Numbers = signs @ self._rows
        distinct = np.unique(sizes)
        self._kinds += [_FlatKind(rank, size) for size in distinct.tolist()]
        self._rows = np.vstack([self._rows, np.where(sizes == distinct[:, None], shares, 0)])
        return _Level(sizes, shares, self._denominator)

    def totals(self) -> list[int]:
        """For each rank of X, the sum over all X and Z."""
        self._fit(len(self._kinds))
        sums = [0] * (self._kinds[-1].rank + 1)
        for kind, total in zip(self._kinds, self._rows.sum(axis=1).tolist(), strict=True):
            sums[kind.rank] += total
        return [total // self._denominator for total in sums]

    def _divide(self, divisors: Array) -> None:
        """Divide entry by entry, and keep the least common denominator."""
        remainders = (self._rows % divisors).astype(np.int64)
        denominators = divisors // np.gcd(remainders, divisors)
        scale = lcm(*np.unique(denominators[remainders > 0]).tolist())
        self._fit(scale)
        self._rows = self._rows * scale // divisors
        self._denominator *= scale
        if self._denominator > 1:
            common = gcd(self._denominator, int(np.gcd.reduce(self._rows, axis=None)))
            self._rows = self._rows // common
            self._denominator //= common

    def _fit(self, factor: int) -> None:
        """Choose a type that holds the sum of all masses times ``factor``."""
        bound = (abs(self._rows).sum(dtype=object) + 1) * factor
        self._rows = self._rows.astype(np.int64 if bound < 2**63 else object, copy=False)


def first_kind(climb: Climb, rank: int) -> Iterator[list[int]]:
    """For each rank j of Z in turn, the sums of w(X, Z) over the X of rank 0, ..., j."""
    masses = Masses(climb.hyperplanes)
    yield [1]
    for k in range(1, rank + 1):
        masses.push(climb, climb.step())
        masses.start_here(k, climb.sizes)
        yield masses.totals()


def second_kind(climb: Climb, rank: int) -> list[list[int]]:
    """For each rank j of Z, the numbers of pairs X <= Z with X of rank 0, ..., j.

    The covers Y of X divide among them the hyperplanes that contain Z but not X. So the number of
    Z of one rank and size above X is the sum of that above Y times (|Y| - |X|) / (|Z| - |X|).
    """
    # 1. Climb up, and keep every level with the covers that lead on from it.
    masses = Masses(climb.hyperplanes)
    levels = [_Level(climb.sizes, np.ones(1, object), 1)]
    covers = []
    for k in range(1, rank + 1):
        batches = zip(*climb.step(), strict=True)
        covers.append(Covers(*map(np.concatenate, batches)))
        masses.push(climb, covers[-1:])
        levels.append(masses.start_here(k, climb.sizes))

    # 2. For each rank and size of Z, go back down, and count those Z above each flat.
    table = [[0] * (j + 1) for j in range(rank + 1)]
    for j, top in enumerate(levels):
        for size in np.unique(top.sizes).tolist():
            over = np.where(top.sizes == size, 1, 0).astype(object)
            table[j][j] += top.total(over)
            for i in reversed(range(j)):
                below, above, gains = covers[i]
                weighted = np.zeros(len(levels[i].sizes), object)
                np.add.at(weighted, below, over[above] * gains)
                over = weighted // np.maximum(size - levels[i].sizes, 1)
                table[j][i] += levels[i].total(over)
    return table


def flats_by_size(climb: Climb, rank: int) -> dict[int, int]:
    """How many flats of one rank lie in each number of hyperplanes."""
    masses = Masses(climb.hyperplanes)
    level = _Level(climb.sizes, np.ones(1, object), 1)
    for k in range(1, rank + 1):
        masses.push(climb, climb.step(last=k == rank))
        level = masses.start_here(k, climb.sizes)
    shares: Counter[int] = Counter()
    for size, share in zip(level.sizes.tolist(), level.shares.tolist(), strict=True):
        shares[size] += share
    return {size: shares[size] // level.denominator for size in sorted(shares) if shares[size]}


def _resized(totals: Numbers, width: int) -> Numbers:
    """The same columns, cut off or filled up with zeros."""
    resized = np.zeros((len(totals), width), totals.dtype)
    resized[:, : totals.shape[1]] = totals[:, :width]
    return resized
