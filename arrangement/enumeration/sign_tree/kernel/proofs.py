"""Prove what the simplex guessed. No proof trusts the table: each goes back to the rows.

The sizes of a row's entries add up to 1, each entry is rounded once, and y is in the box. So a sum
of n products is off by less than ``rounding(n)`` times the size of its multipliers, which is over
twice the usual bound, and covers underflow. NaN fails every comparison, and so proves nothing:
that is why tests here read ``not x > 0`` and never ``x <= 0``.

A node is empty if non-negative multipliers, not all zero, combine its rows into one that is nowhere
positive in the box (Farkas). The rows to try are those whose slacks rest, the *tight* rows.
"""

from arrangement.compiler.jit import inlined, internal
from arrangement.enumeration.sign_tree.kernel.simplex import (
    BASIC,
    COUNTS,
    DEPTH,
    LINES,
    MARGIN,
    RESTING,
    VALUES,
    Doubles,
    Longs,
    Signs,
)

NEGLIGIBLE = 1e-11
SMALL_ROW = 2**31
"""``integers`` has the whole rows whose entries' sizes add up to less, and zeros for the others.
Its last column is that sum."""

# The lines of ``tight``, which has a column for each tight row.
_PLACE = 0  # Which row it is.
_COLUMN = 1  # Where its slack rests.
_WHOLE = 2  # Its multiplier, rounded to an integer.

_AS_COMPUTED = -1.0
_TOO_FAR = 2.0
_SMALL_SUM = 2.0**30
_MAX_DENOMINATOR = 512


@inlined
def rounding(terms: int) -> float:
    return (terms + 8) * 2.0**-52


@internal
def proved_margin(
    rows: Doubles, signs: Signs, low: Doubles, table: Doubles, depth: int, point: Doubles
) -> float:
    """Put y, moved into the box, in ``point``. Returns a lower bound on its margin, or zero."""
    w = len(low)
    for j in range(w):
        point[j] = min(max(table[VALUES, j], low[j]), 1.0)
    least = 1.0
    for i in range(depth):
        total = 0.0
        for j in range(w):
            total += rows[i, j] * point[j]
        margin = signs[i] * total - rounding(w)
        if not margin > 0:
            return 0.0
        least = min(least, margin)
    return least


@internal
def proved_empty(
    rows: Doubles,
    integers: Longs,
    signs: Signs,
    low: Doubles,
    table: Doubles,
    name: Longs,
    scratch: Doubles,
    tight: Longs,
) -> bool:
    """Whether one of three proofs shows that the node has no point."""
    # The multiplier of a tight row is the rate at which its slack lowers t.
    w = len(low)
    weights = scratch[0]
    count = 0
    for c in range(w + 1):
        place = name[RESTING, c] - w - 1
        if 0 <= place < name[COUNTS, DEPTH]:
            tight[_PLACE, count] = place
            tight[_COLUMN, count] = c
            weights[count] = max(-table[MARGIN, c], 0.0)
            count += 1
    if count != name[COUNTS, LINES] - MARGIN:
        return False

    # 1. In a bounded box, the combination is usually negative with room to spare.
    in_box = low[0] == 1
    if in_box and _nowhere_positive(rows, signs, low, name, weights, tight, count, _AS_COMPUTED):
        return True

    # 2. At a tie it is just zero, which only integers can show.
    if _in_integers(integers, signs, low, scratch, tight, count):
        return True

    # 3. In a cone it is just zero too. Show that exact positive multipliers lie near ours.
    error = _distance_to_exact(rows, signs, table, name, weights, tight, count)
    for k in range(count):
        if not weights[k] > error:
            return False
    return _nowhere_positive(rows, signs, low, name, weights, tight, count, error)


@internal
def _nowhere_positive(
    rows: Doubles,
    signs: Signs,
    low: Doubles,
    name: Longs,
    weights: Doubles,
    tight: Longs,
    count: int,
    error: float,
) -> bool:
    """Bound the combination over the box, as Neumaier and Shcherbina do.

    The multipliers are ``weights`` if the error is ``_AS_COMPUTED``. Otherwise they are the exact
    ones, which are that near to ``weights``, and cancel on the basic coordinates.
    """
    w = len(low)
    size = 0.0
    for k in range(count):
        size += weights[k]
    doubt = max(error, 0.0) + rounding(count) * (size + 1)  # In each entry of the combination.

    bound = 0.0
    terms = 0.0
    for c in range(w + 1):
        j = c if error == _AS_COMPUTED else name[RESTING, c]
        if not 0 <= j < w:
            continue
        entry = 0.0
        is_used = False
        for k in range(count):
            i = tight[_PLACE, k]
            entry += weights[k] * signs[i] * rows[i, j]
            is_used |= rows[i, j] != 0
        if is_used:  # Otherwise the entry is exactly zero, without any doubt.
            term = entry + doubt  # At y[j] = 1, and next at the other end.
            if low[j] < 1:
                term = max(term, low[j] * (entry - doubt))
            bound += term
            terms += abs(term)
    return 0.5 < size < 2 and bound + rounding(w) * terms <= 0


@internal
def _distance_to_exact(
    rows: Doubles,
    signs: Signs,
    table: Doubles,
    name: Longs,
    weights: Doubles,
    tight: Longs,
    count: int,
) -> float:
    """How far, in sum, ``weights`` are from the multipliers that cancel exactly and add up to 1.

    Those solve a square system M, of the tight rows on t and the basic coordinates. The table holds
    a guess R of its inverse. If |I - M R| <= 1/4, then the inverse is under twice |R| in norm.
    """
    # 1. By how much do the weights miss the equations, and how large is R?
    size = 0.0
    residual = 0.0
    norm = 0.0
    for r in range(count):
        miss = 1.0 if r == 0 else 0.0  # Equation 0, for t, says that the weights add up to 1.
        line_norm = 0.0
        for k in range(count):
            i = tight[_PLACE, k]
            coefficient = -1.0 if r == 0 else signs[i] * rows[i, name[BASIC, MARGIN + r]]
            miss += weights[k] * coefficient
            line_norm += abs(table[MARGIN + r, tight[_COLUMN, k]])
        size += weights[r]
        residual += abs(miss)
        norm = max(norm, line_norm)

    # 2. Is R close enough to the inverse? Add up each line of I - M R.
    for k in range(count):
        i = tight[_PLACE, k]
        defect = 2 * rounding(count) * (norm + 1)
        for other in range(count):
            c = tight[_COLUMN, other]
            total = 0.0
            for r in range(MARGIN + 1, MARGIN + count):
                total += rows[i, name[BASIC, r]] * table[r, c]
            defect += abs(signs[i] * total - table[MARGIN, c] - (1.0 if other == k else 0.0))
        if not defect <= 0.25:
            return _TOO_FAR
    return 2 * norm * (residual + rounding(count) * (2 * size + 1))


@internal
def _in_integers(
    integers: Longs, signs: Signs, low: Doubles, scratch: Doubles, tight: Longs, count: int
) -> bool:
    """Round the multipliers to small integers, and combine the rows without any error.

    This is for the ties of degenerate arrangements, where some multipliers are zero.
    """
    # 1. The weights are for rows of size 1. Turn them into multipliers of the whole rows.
    w = len(low)
    weights = scratch[0]
    ratios = scratch[1]
    least = 1.0
    for k in range(count):
        ratios[k] = 0.0
        if weights[k] > NEGLIGIBLE:
            size = integers[tight[_PLACE, k], w]
            if size == 0:
                return False
            ratios[k] = weights[k] / size
            least = min(least, ratios[k])

    # 2. Guess a scale at which all are integers. Their sum must be too small to overflow below.
    scale = 1 / least
    total_of_multipliers = 0.0
    for k in range(count):
        ratio = ratios[k] * scale
        if not ratio < _SMALL_SUM:
            return False
        denominator = 1
        while abs(denominator * ratio - int(denominator * ratio + 0.5)) > 1e-6:
            if denominator == _MAX_DENOMINATOR:
                return False
            denominator += 1
        scale *= denominator
        total_of_multipliers = (total_of_multipliers + ratio) * denominator
    if not 0.5 < total_of_multipliers < _SMALL_SUM:
        return False

    # 3. Whatever was guessed, this check is exact.
    is_nonzero = False
    for k in range(count):
        tight[_WHOLE, k] = int(ratios[k] * scale + 0.5)
        is_nonzero |= tight[_WHOLE, k] > 0
    bound = 0
    for j in range(w):
        entry = 0
        for k in range(count):
            i = tight[_PLACE, k]
            entry += tight[_WHOLE, k] * signs[i] * integers[i, j]
        bound += max(entry, int(low[j]) * entry)
    return is_nonzero and bound <= 0
