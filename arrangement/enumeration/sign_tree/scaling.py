"""Choose coordinates that suit doubles. A poor choice costs time, and changes no answer."""

import math
from collections.abc import Sequence

import numpy as np

from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import is_whole
from arrangement.exact.reals import quotient, to_double
from arrangement.exact.vectors import Doubles, ExactArray

_STEP = 4
"""Columns are scaled by powers of 2^4, so that small integers stay as they are."""
_TINY = 2.0**-1010
_DEPENDENT = 2.0**-96
"""A row with a smaller squared distance from a span is in it, as far as doubles can tell."""
_VANISHING = 2.0**-100
_MANY = 0.1


def balancing_scales(table: ExactArray) -> list[int]:
    """For each column, a power of two that brings its typical entry level with the others'."""
    sizes = np.array([_bit_length(x) for x in table.flat], float).reshape(table.shape)
    sizes = sizes[np.count_nonzero(~np.isnan(sizes), axis=1) > 1]  # One entry compares nothing.
    if not sizes.size or np.nanmax(np.abs(sizes)) <= _STEP:
        return [1] * table.shape[1]
    # Explain each size as a row's share plus a column's share, by Tukey's median polish.
    columns = np.zeros(table.shape[1])
    for _ in range(2):
        rows = _medians(sizes - columns)
        columns = _medians((sizes - rows[:, None]).T)
    steps = (columns.max() - columns) // _STEP
    return [1 << (_STEP * int(step)) for step in steps]


def spread_out(table: ExactArray) -> list[int]:
    """An order of the rows in which each of the first is far from the span of those before it."""
    remainders = _balanced_shadows(table)
    order = []
    for _ in range(min(table.shape)):  # Gram and Schmidt's steps, with the longest row first.
        lengths = np.einsum("ij,ij->i", remainders, remainders)
        best = int(lengths.argmax())
        if lengths[best] < _DEPENDENT:
            break
        along = np.einsum("ij,j->i", remainders, remainders[best])
        remainders -= np.outer(along, remainders[best] / lengths[best])
        order.append(best)
    return list(dict.fromkeys([*order, *range(len(table))]))


def is_badly_scaled(rows: Sequence[Sequence[Scalar]]) -> bool:
    """Whether many entries vanish beside others in their row, however the columns are scaled.

    Doubles then see different rows as one, and can prove little.
    """
    sizes = np.abs(_balanced_shadows(np.array(rows, object)))
    sizes = sizes[sizes > 0]
    return bool(np.count_nonzero(sizes < _VANISHING) > _MANY * len(sizes))


def shadows(rows: Sequence[Sequence[Scalar]], width: int) -> Doubles:
    """Each row over the sum of the sizes of its entries, rounded once. Only zero becomes zero."""
    table = np.zeros((len(rows), width))
    for k, row in enumerate(rows):
        size = sum(map(abs, row)) or 1
        if is_whole(row):
            doubles = [x / size for x in row]
        else:
            inverse = quotient(1, size)
            doubles = [to_double(x * inverse) for x in row]
        table[k] = [(double or _TINY) if x else 0 for x, double in zip(row, doubles, strict=True)]
    return table


def _balanced_shadows(table: ExactArray) -> Doubles:
    balanced = table * np.array(balancing_scales(table), object)
    return shadows(balanced.tolist(), table.shape[1])


def _bit_length(entry: Scalar) -> float:
    """About the binary logarithm of the entry's size. Zero has none, and gives NaN."""
    if not entry:
        return math.nan
    if isinstance(entry, int):
        return entry.bit_length()
    _, exponent = math.frexp(to_double(entry))
    return exponent


def _medians(table: Doubles) -> Doubles:
    """The upper median of the numbers in each row, or zero. NaN is no number, and sorts last."""
    middle = np.count_nonzero(~np.isnan(table), axis=1) // 2
    medians: Doubles = np.sort(table, axis=1)[np.arange(len(table)), middle]
    return np.nan_to_num(medians)
