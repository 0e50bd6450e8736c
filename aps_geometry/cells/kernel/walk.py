"""The compiled twin of ``cells/walk.py``, in logarithms, and as exact.

A product of ratios is a sum of their logarithms, which are stored as several integer digits.

Invariant: a least ratio is a sum of at most n - 1 stored logarithms, with signs, digit by digit and
without carries. So a comparison involves fewer than 3n of them, and ``_sign`` decides it exactly.
"""

from aps_geometry.cells.kernel.tables import DIGIT_BITS, FaceTables, Indices, Workspace
from arrangement.compiler.jit import inlined, internal

__all__ = ["next_face", "wall_above"]

_A, _B, _FIRST, _LAST = range(4)  # The columns of ``Workspace.windows``.
_LOG_ONE = 0  # The place of the least ratio of the first bidder to herself.


@internal
def next_face(tables: FaceTables, work: Workspace, is_first: bool) -> bool:
    """Set ``work.ranks`` to the part's next face. False if none is left."""
    n = len(work.tops)
    windows, ranks, least, known = work.windows, work.ranks, work.least, work.known

    # Count on like an odometer: advance the deepest level that has a rank left.
    level = 0
    if not is_first:
        level = len(windows)
        while level > 0:
            a, b = windows[level - 1, _A], windows[level - 1, _B]
            if ranks[a, b] < work.lasts[level - 1]:
                ranks[a, b] += 1
                break
            level -= 1
        if level == 0:
            return False

    # Each level below it starts again, at the lowest rank that the levels above allow.
    while level < len(windows):
        here = level * n * n  # Where this level's least ratios begin.
        if level > 0:
            # They are those of the level above, narrowed by the rank that was chosen there.
            for place in range(here, here + n * n):
                known[place] = known[place - n * n]
                for digit in range(least.shape[1]):
                    least[place, digit] = least[place - n * n, digit]
            a, b = windows[level - 1, _A], windows[level - 1, _B]
            for side in (1, -1):  # The hyperplane at or below the rank, and that at or above.
                k = (ranks[a, b] - 1) // 2 if side > 0 else ranks[a, b] // 2
                if 0 <= k < tables.sizes[a, b]:
                    _raise(tables.logs, least, known, n, here, a, b, tables.starts[a, b] + k, side)

        a, b = windows[level, _A], windows[level, _B]
        start, size = tables.starts[a, b], tables.sizes[a, b]
        a_over_b, b_over_a = here + a * n + b, here + b * n + a
        low = 0
        high = 2 * size
        if known[a_over_b]:  # Count the ratios up to the least value of alpha_a / alpha_b.
            low = 2 * _count(tables.logs, least, n, start, size, _LOG_ONE, a_over_b, 1)
        if known[b_over_a]:  # Count those below its greatest value.
            high = 2 * _count(tables.logs, least, n, start, size, b_over_a, _LOG_ONE, 0)
        if low > high:  # The ratio is fixed already, on a hyperplane of this pencil.
            low = high = low - 1
        ranks[a, b] = max(low, windows[level, _FIRST])
        work.lasts[level] = min(high, windows[level, _LAST])
        level += 1
    return True


@inlined
def wall_above(tables: FaceTables, work: Workspace, i: int, other: int) -> tuple[float, float]:
    """The p and q of the face's wall ``p alpha_i <= q alpha_other``. If it has none, p is 0."""
    p = 0.0
    q = 0.0
    if other != i and work.tops[other] > 0 and work.tops[i] > 0:
        a, b = min(i, other), max(i, other)
        # For a, that is the hyperplane at or above the rank. For b, it is the one at or below.
        k = work.ranks[a, b] // 2 if i == a else (work.ranks[a, b] - 1) // 2
        if 0 <= k < tables.sizes[a, b]:
            ratio = tables.ratios[tables.starts[a, b] + k]
            p = 1.0 if i == a else ratio
            q = ratio if i == a else 1.0
    return p, q


@internal
def _raise(
    logs: Indices,
    least: Indices,
    known: Indices,
    n: int,
    here: int,
    a: int,
    b: int,
    ratio: int,
    side: int,
) -> None:
    """Add that ``alpha_a / alpha_b`` is at least the indexed ratio, or for side -1 at most."""
    if side < 0:
        a, b = b, a
    for i in range(n):
        for k in range(n):
            # The way from i to k through the new step from a to b may beat the direct one.
            to_a = here + i * n + a
            from_b = here + b * n + k
            direct = here + i * n + k
            if i == k or not known[to_a] or not known[from_b]:
                continue
            if not known[direct] or _sign(logs, least, n, ratio, side, to_a, from_b, direct) > 0:
                known[direct] = 1
                for digit in range(least.shape[1]):
                    step = side * logs[ratio, digit]
                    least[direct, digit] = least[to_a, digit] + step + least[from_b, digit]


@internal
def _count(
    logs: Indices, least: Indices, n: int, start: int, size: int, plus: int, minus: int, limit: int
) -> int:
    """How many logarithms of a pencil, with one more added and one taken, have a sign < limit."""
    low = 0
    high = size
    while low < high:
        middle = (low + high) // 2
        if _sign(logs, least, n, start + middle, 1, plus, _LOG_ONE, minus) < limit:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _sign(
    logs: Indices, least: Indices, n: int, ratio: int, side: int, first: int, last: int, minus: int
) -> int:
    """The sign of ``least[first] + side * logs[ratio] + least[last] - least[minus]``."""
    total = 0
    for digit in range(least.shape[1]):
        total <<= DIGIT_BITS
        total += least[first, digit] + side * logs[ratio, digit] + least[last, digit]
        total -= least[minus, digit]
        if abs(total) > 9 * n:  # More than the later digits and the rounding can undo.
            return 1 if total > 0 else -1
    return 0
