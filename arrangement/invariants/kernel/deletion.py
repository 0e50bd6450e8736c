"""The recursion of ``invariants.recursion``, compiled, with a stack and without a memory.

``work[depth]`` holds the distinct hyperplanes of a restriction, with the constant as last column.
A count rises by at most one for each row that is restricted, so it cannot overflow.
"""

from arrangement.compiler.jit import compiled
from arrangement.invariants.kernel.field import UNLUCKY, merge, minus, times
from arrangement.invariants.kernel.residues import Array


@compiled
def add_hyperplanes(
    work: Array, moduli: Array, scratch: Array, stack: Array, counts: Array
) -> bool:
    """Add to ``counts`` what the rows from ``stack[0, 0]`` up to ``stack[0, 1]`` bring.

    Return False if a prime was unlucky.
    """
    depth = 0
    while depth >= 0:
        onto, width = stack[depth, 0], work.shape[3] - depth
        if onto >= stack[depth, 1]:
            depth -= 1
            continue
        stack[depth, 0] += 1
        rows, induced, pivot = work[depth], work[depth + 1], 0
        while rows[0, onto, pivot] == 0:
            pivot += 1
        if pivot == width - 1:
            return False
        for lane in range(len(moduli)):
            prime, inverse, a = moduli[lane, 0], moduli[lane, 1], rows[lane, onto, pivot]
            if a == 0:
                return False
            for row in range(onto):
                b = rows[lane, row, pivot]
                for column in range(width - 1):
                    source = column + (column >= pivot)
                    entry = rows[lane, row, source]
                    if b:
                        share = times(b, rows[lane, onto, source], prime, inverse)
                        entry = minus(times(a, entry, prime, inverse), share, prime)
                    induced[lane, row, column] = entry
        size = merge(induced, onto, width - 1, width - 2, moduli, scratch)
        if size == UNLUCKY:
            return False
        counts[depth + 2] += size
        if width > 3 and size > 1:
            depth += 1
            stack[depth, 0], stack[depth, 1] = 1, size
    return True
