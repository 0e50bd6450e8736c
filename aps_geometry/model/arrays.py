"""Between numpy's arrays and the table of a game, with no ``Fraction`` for each value.

An array of integers here has the type int64, or holds Python's integers where they do not fit.
Only code for large games, or for values that came as an array, imports this module.
"""

import math
from array import array
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aps_geometry.model.storage import (
    LARGEST_DENOMINATOR,
    BidderRow,
    Entry,
    ValueTable,
    from_sparse_fractions,
    is_mostly_zero,
    packed,
)

__all__ = [
    "Integers",
    "Scaled",
    "from_bids",
    "from_integers",
    "row_arrays",
    "to_scaled",
]

Integers = NDArray[Any]

_SURE_DIGITS = 15
"""No two decimals of so many digits round to the same double."""
_EXACT_POWERS = 22
"""The powers of ten up to this one are doubles."""
_SAMPLE = 1000


class Scaled(NamedTuple):
    """Numbers as integers over one denominator."""

    numerators: Integers
    denominator: int


def from_integers(numerators: ArrayLike, denominator: int = 1) -> ValueTable:
    """The table with the values ``numerators[i, j] / denominator``, none of them negative.

    >>> from aps_geometry import Game
    >>> Game(from_integers([[5, 10], [5, 3]], 10)) == Game([["1/2", 1], ["1/2", "3/10"]])
    True
    """
    matrix = _integers(numerators)
    m = matrix.shape[1]
    every = np.arange(m)
    return _table(m, [(every, row) for row in matrix], denominator)


def from_bids(
    n: int, m: int, rows: ArrayLike, columns: ArrayLike, numerators: ArrayLike, denominator: int = 1
) -> ValueTable:
    """The table with the value ``numerators[k] / denominator`` at ``(rows[k], columns[k])``.

    The bids may come in any order. No place may come twice, and no value may be negative.
    """
    bidders = np.asarray(rows, dtype=np.int64)
    items = np.asarray(columns, dtype=np.int64)
    order = np.argsort(bidders * m + items, kind="stable")
    items = items[order]
    entries = _integers(numerators)[order]
    starts = np.searchsorted(bidders[order], np.arange(n + 1))
    return _table(m, [(items[a:b], entries[a:b]) for a, b in pairwise(starts)], denominator)


def row_arrays(row: BidderRow) -> tuple[Integers, Integers]:
    """The columns and the entries of a row. They may share its memory, so they are read-only."""
    if isinstance(row.columns, range):
        columns = np.arange(len(row.columns))
    else:
        columns = np.asarray(row.columns, dtype=np.int64)
    entries = np.asarray(row.entries, dtype=np.int64 if isinstance(row.entries, array) else object)
    columns.flags.writeable = False
    entries.flags.writeable = False
    return columns, entries


def to_scaled(numbers: NDArray[Any]) -> Scaled:
    """The exact values of integers or of finite floats, where a float means its shortest decimal.

    >>> to_scaled(np.array([0.5, 0.25, 3]))
    Scaled(numerators=array([ 50,  25, 300]), denominator=100)
    """
    if numbers.dtype.kind != "f":
        return Scaled(_integers(numbers), 1)
    if numbers.dtype == np.float64:
        short = _short_decimals(numbers)
        if short is not None:
            return short
    return _any_decimals(numbers)


def _short_decimals(doubles: NDArray[np.float64]) -> Scaled | None:
    """The doubles as decimals with one number of places and at most 15 digits, if they are such.

    An integer of 15 digits and a power of ten are both doubles, so their computed quotient is the
    double nearest to that decimal. If it is the given double, then this decimal is its shortest
    one, because no other decimal of 15 digits rounds to it.
    """
    largest = float(doubles.max(initial=0))
    sample = doubles.flat[:_SAMPLE]
    for places in range(_EXACT_POWERS + 1):
        power = float(10**places)
        if largest * power >= 10**_SURE_DIGITS:
            break
        if (np.rint(sample * power) / power != sample).any():
            continue
        numerators = np.rint(doubles * power)
        if (numerators / power == doubles).all():
            return Scaled(numerators.astype(np.int64), 10**places)
    return None


def _any_decimals(floats: NDArray[Any]) -> Scaled:
    """Print each distinct float, which gives its shortest decimal, and read that exactly."""
    distinct, positions = np.unique(floats, return_inverse=True)
    texts = map(str, distinct.tolist() if floats.dtype == np.float64 else distinct)
    ratios = [Decimal(text).as_integer_ratio() for text in texts]
    denominator = math.lcm(*{bottom for _, bottom in ratios})
    numerators = _integers([top * (denominator // bottom) for top, bottom in ratios])
    return Scaled(numerators[positions].reshape(floats.shape), denominator)


def _integers(numbers: ArrayLike) -> Integers:
    if isinstance(numbers, np.ndarray) and np.can_cast(numbers.dtype, np.int64):
        return numbers.astype(np.int64, copy=False)
    unbounded = np.asarray(numbers, dtype=object)
    try:
        return unbounded.astype(np.int64)
    except OverflowError:
        return unbounded


def _table(m: int, rows: list[tuple[Integers, Integers]], denominator: int) -> ValueTable:
    """The table of these columns and entries, in lowest terms."""
    divisor = denominator
    for _, entries in rows:
        if divisor > 1:
            divisor = math.gcd(divisor, int(np.gcd.reduce(entries, initial=0)))
    if denominator // divisor > LARGEST_DENOMINATOR:
        return from_sparse_fractions(m, (_fractions(*row, denominator) for row in rows))
    stored = []
    for columns, entries in rows:
        reduced = entries // divisor if divisor > 1 and entries.any() else entries
        stored.append(_stored(m, columns, reduced))
    return ValueTable(m, tuple(stored), denominator // divisor)


def _fractions(columns: Integers, entries: Integers, denominator: int) -> dict[int, Fraction]:
    pairs = zip(columns.tolist(), entries.tolist(), strict=True)
    return {column: Fraction(entry, denominator) for column, entry in pairs}


def _stored(m: int, columns: Integers, entries: Integers) -> BidderRow:
    """The row in the form that suits its number of zeros, as in ``storage.py``."""
    is_bid = entries != 0
    if is_mostly_zero(int(is_bid.sum()), m):
        kept = columns[is_bid].astype(np.int64)
        return BidderRow(array("q", kept.tobytes()), _packed(entries[is_bid]))
    spread = np.zeros(m, dtype=entries.dtype)
    spread[columns] = entries
    return BidderRow(range(m), _packed(spread))


def _packed(entries: Integers) -> Sequence[Entry]:
    if entries.dtype == object:
        return packed(entries.tolist())
    return array("q", entries.tobytes())
