"""The recursion of ``invariants/recursion.py``, compiled, with a stack and without a memory.

``work[depth]`` holds the distinct hyperplanes of a restriction, by lane, row and column, with the
constant as last column. A count rises by at most one for each row that is restricted, so it cannot
overflow.
"""

from arrangement.compiler.jit import compiled, inlined
from arrangement.invariants.kernel.layout import NEXT, STOP, UNLUCKY, Array
from arrangement.invariants.kernel.montgomery import minus, times
from arrangement.invariants.kernel.parallel import merge


@compiled
def add_hyperplanes(
    work: Array, moduli: Array, scratch: Array, stack: Array, counts: Array
) -> bool:
    """Add to ``counts`` what the rows from ``stack[0, NEXT]`` up to ``stack[0, STOP]`` bring.

    Return False if a prime was unlucky.
    """
    depth = 0
    while depth >= 0:
        onto = stack[depth, NEXT]
        if onto >= stack[depth, STOP]:
            depth -= 1
            continue
        stack[depth, NEXT] += 1

        width = work.shape[3] - depth
        rows = work[depth]
        induced = work[depth + 1]
        pivot = _pivot(rows, onto, width)
        if pivot == UNLUCKY:
            return False
        _restrict(rows, onto, pivot, width, moduli, induced)

        # A row that is parallel to this one keeps only its constant, and so joins no class.
        size = merge(induced, onto, width - 1, width - 2, moduli, scratch)
        if size == UNLUCKY:
            return False
        counts[depth + 2] += size

        # Points on a line do not meet, and neither does a single hyperplane meet another.
        if width > 3 and size > 1:
            depth += 1
            stack[depth, NEXT] = 1
            stack[depth, STOP] = size
    return True


@inlined
def _pivot(rows: Array, row: int, width: int) -> int:
    """A column of the row's normal that is a unit in every lane, or ``UNLUCKY``."""
    pivot = 0
    while pivot < width - 1 and rows[0, row, pivot] == 0:
        pivot += 1
    if pivot == width - 1:  # The normal is a multiple of the prime. The constant is no pivot.
        return UNLUCKY
    for lane in range(1, len(rows)):
        if rows[lane, row, pivot] == 0:
            return UNLUCKY
    return pivot


@inlined
def _restrict(
    rows: Array, onto: int, pivot: int, width: int, moduli: Array, induced: Array
) -> None:
    """Eliminate the pivot's column from the rows before ``onto``, as ``linalg.eliminate`` does."""
    for lane in range(len(moduli)):
        prime = moduli[lane, 0]
        inverse = moduli[lane, 1]
        scale = rows[lane, onto, pivot]
        for row in range(onto):
            share = rows[lane, row, pivot]
            for column in range(width - 1):
                source = column if column < pivot else column + 1
                entry = rows[lane, row, source]
                if share != 0:
                    removed = times(share, rows[lane, onto, source], prime, inverse)
                    entry = minus(times(scale, entry, prime, inverse), removed, prime)
                induced[lane, row, column] = entry
