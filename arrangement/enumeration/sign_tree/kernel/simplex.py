"""The dual simplex of ``sign_tree.simplex``, in doubles. It only guesses: ``proofs`` decides.

With w coordinates, variable j < w is y[j], variable w is t, variable w + 1 + i is the slack of row
i, and variable -1 is the slack of t <= 1. A basis lives in two arrays:

- ``table`` has the values of y and t in line VALUES, and from line MARGIN the rates at which t and
  the basic coordinates follow the resting variables. Basic slacks have no line.
- ``name`` has the resting variable of each column in line RESTING, and in line BASIC the variable
  of each line of the table. In line COUNTS, entry LINES counts those lines, and DEPTH the rows.
"""

import numpy as np
from numpy.typing import NDArray

from arrangement.compiler.jit import inlined, internal

Doubles = NDArray[np.float64]
Longs = NDArray[np.int64]
Signs = NDArray[np.int8]

# The lines of a table.
VALUES = 0
MARGIN = 1

# The lines of a name, and the entries of its line COUNTS.
RESTING = 0
BASIC = 1
COUNTS = 2
LINES = 0
DEPTH = 1

NO_MARGIN = 1e-13
_NO_RATE = 1e-13
_NO_COST = 1e-17
_NEVER = 1e300
_NONE = -1


@inlined
def height(rows: Doubles, i: int, table: Doubles) -> float:
    """Row i at the point y."""
    total = 0.0
    for j in range(rows.shape[1]):
        total += rows[i, j] * table[VALUES, j]
    return total


@internal
def start(table: Doubles, name: Longs, low: Doubles) -> None:
    """The optimal basis for no rows: t is 1, and the coordinates rest."""
    w = len(low)
    for j in range(w):
        table[VALUES, j] = max(low[j], 0.0)
        table[MARGIN, j] = 0.0
        name[RESTING, j] = j
    table[VALUES, w] = 1.0
    table[MARGIN, w] = -1.0
    name[RESTING, w] = -1
    name[BASIC, MARGIN] = w
    name[COUNTS, LINES] = MARGIN + 1
    name[COUNTS, DEPTH] = 0


@internal
def solve(
    rows: Doubles, signs: Signs, low: Doubles, table: Doubles, name: Longs, scratch: Doubles
) -> int:
    """Pivot until y is in the box with half the margin t on all rows, or t is gone.

    Returns the number of pivots, or -1 if they lead nowhere.
    """
    w = len(low)
    depth = name[COUNTS, DEPTH]
    rates = scratch[0]
    for pivots in range(100 + 10 * (w + depth)):
        t = table[VALUES, w]
        if not t > NO_MARGIN:
            return pivots

        # 1. The variable that is furthest beyond its bound leaves. A slack has no line.
        leaving = _NONE
        line = _NONE
        gap = 0.0
        for r in range(MARGIN + 1, name[COUNTS, LINES]):
            j = name[BASIC, r]
            outside = min(max(table[VALUES, j], low[j]), 1.0) - table[VALUES, j]
            if abs(outside) > max(abs(gap), t / 8):
                leaving = j
                line = r
                gap = outside
        for i in range(depth):
            short = t - signs[i] * height(rows, i, table)
            if short > max(abs(gap), t / 2):
                leaving = w + 1 + i
                line = _NONE
                gap = short
        if leaving == _NONE:
            return pivots

        # 2. Find the rates at which it follows the resting variables.
        if line == _NONE:
            i = leaving - w - 1
            _slack_rates(rows[i], signs[i], table, name, rates)
        else:
            for c in range(w + 1):
                rates[c] = table[line, c]

        # 3. One of those enters in its place.
        column = _entering(low, table, name, rates, scratch[1], gap)
        if column == _NONE or not _pivot(table, name, rates, column, line):
            break
        name[RESTING, column] = leaving
        if line != _NONE:
            table[VALUES, leaving] = low[leaving] if gap > 0 else 1.0
    return -1


@internal
def _slack_rates(row: Doubles, side: int, table: Doubles, name: Longs, rates: Doubles) -> None:
    """The rates of ``side * row . y - t``: those of the resting coordinates, t, and the basic."""
    w = len(row)
    for c in range(w + 1):
        j = name[RESTING, c]
        rates[c] = (side * row[j] if 0 <= j < w else 0.0) - table[MARGIN, c]
    for r in range(MARGIN + 1, name[COUNTS, LINES]):
        factor = side * row[name[BASIC, r]]
        for c in range(w + 1):
            rates[c] += factor * table[r, c]


@internal
def _entering(
    low: Doubles, table: Doubles, name: Longs, rates: Doubles, costs: Doubles, gap: float
) -> int:
    """Close the gap by moving the cheapest variables, and return the last one's column."""
    # 1. What does it cost in t to close one unit of the gap with each resting variable?
    w = len(low)
    for c in range(w + 1):
        j = name[RESTING, c]
        must_rise = (rates[c] > 0) == (gap > 0)
        can_move = must_rise  # A slack rests at zero.
        if 0 <= j < w:
            can_move = table[VALUES, j] != (1.0 if must_rise else low[j])
        if can_move and abs(rates[c]) > _NO_RATE:
            costs[c] = (abs(table[MARGIN, c]) + _NO_COST) / abs(rates[c])
        else:
            costs[c] = _NEVER

    while True:
        # 2. Take the cheapest that is left.
        column = _NONE
        least = _NEVER
        for c in range(w + 1):
            if costs[c] < least:
                column = c
                least = costs[c]
        if column == _NONE:
            return _NONE

        # 3. Move it, but a coordinate only as far as its bound. The basic variables follow.
        j = name[RESTING, column]
        step = gap / rates[column]
        is_enough = True
        if 0 <= j < w:
            wanted = table[VALUES, j] + step
            reached = min(max(wanted, low[j]), 1.0)
            is_enough = reached == wanted
            if not is_enough:
                step = reached - table[VALUES, j]
            table[VALUES, j] = reached
        for r in range(MARGIN, name[COUNTS, LINES]):
            table[VALUES, name[BASIC, r]] += table[r, column] * step

        left = gap - rates[column] * step
        if is_enough or left * gap <= 0:
            return column
        gap = left
        costs[column] = _NEVER


@internal
def _pivot(table: Doubles, name: Longs, rates: Doubles, column: int, line: int) -> bool:
    """The column's variable becomes basic, in the place of a line's or, without one, of a slack.

    Returns False if the table has no room for it, which only rounding can cause.
    """
    w = table.shape[1] - 1
    lines = name[COUNTS, LINES]
    inverse = 1.0 / rates[column]
    for r in range(MARGIN, lines):
        factor = table[r, column] * inverse
        for c in range(w + 1):
            table[r, c] -= factor * rates[c]
        table[r, column] = factor

    if 0 <= name[RESTING, column] < w:  # A coordinate enters, and needs a line.
        if line == _NONE:
            if lines == len(table):
                return False
            line = lines
            name[COUNTS, LINES] = lines + 1
        for c in range(w + 1):
            table[line, c] = -rates[c] * inverse
        table[line, column] = inverse
        name[BASIC, line] = name[RESTING, column]
    elif line != _NONE:  # A slack enters and a coordinate leaves, so the last line fills its place.
        for c in range(w + 1):
            table[line, c] = table[lines - 1, c]
        name[BASIC, line] = name[BASIC, lines - 1]
        name[COUNTS, LINES] = lines - 1
    return True
