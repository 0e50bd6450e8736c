"""Walk the sign tree depth first, for a bounded time, and write down its leaves."""

import numpy as np

from arrangement.compiler.jit import compiled, internal
from arrangement.compiler.loading import Kernel
from arrangement.enumeration.sign_tree.kernel.proofs import (
    NEGLIGIBLE,
    proved_empty,
    proved_margin,
    rounding,
)
from arrangement.enumeration.sign_tree.kernel.simplex import (
    BASIC,
    COUNTS,
    DEPTH,
    LINES,
    MARGIN,
    NO_MARGIN,
    RESTING,
    VALUES,
    Doubles,
    Longs,
    Signs,
    solve,
    start,
)

_WORK = 50_000_000
"""A call returns after about this many multiplications."""

# The two attempts at a node: from its parent's basis, and afresh.
_WARM = 0
_COLD = 1


@compiled
def walk(
    rows: Doubles,
    integers: Longs,
    low: Doubles,
    walls: int,
    signs: Signs,
    depth: int,
    tables: Doubles,
    names: Longs,
    points: Doubles,
    scratch: Doubles,
    tight: Longs,
    found_signs: Signs,
    found_points: Doubles,
) -> tuple[int, int]:
    """Go on at the node ``signs[:depth]``. Returns the next depth, 0 at the end, and the finds.

    The basis of depth k is kept in ``tables`` and ``names``, at k modulo their length.
    ``points[k]`` is a witness with a proved margin in its last entry. A find is a leaf with its
    witness. A find with no margin is a node that doubles could not decide: its signs end in zeros,
    and are doubled on the tight rows.
    """
    w = len(low)
    found = 0
    work = 0
    while depth > 0 and found < len(found_signs) and work < _WORK:
        table = tables[depth % len(tables)]
        name = names[depth % len(tables)]
        margin = 0.0
        is_empty = False

        # 1. Take over the parent's basis if it is still there. Its witness may do for us too.
        above = (depth - 1) % len(tables)
        has_parent = depth > 1 and names[above, COUNTS, DEPTH] == depth - 1
        if has_parent:
            _copy(tables[above], names[above], table, name)
            name[COUNTS, DEPTH] = depth
            margin = _inherited_margin(rows, signs, points, depth, table[VALUES, w])
            work += w * name[COUNTS, LINES]

        # 2. Otherwise solve, and prove the outcome. Errors add up along a path, so try again cold.
        for attempt in range(_WARM if has_parent else _COLD, _COLD + 1):
            if margin > 0 or is_empty:
                break
            if attempt == _COLD:
                start(table, name, low)
                name[COUNTS, DEPTH] = depth
            pivots = solve(rows, signs, low, table, name, scratch)
            work += (8 + abs(pivots)) * (w + 8) * (depth + name[COUNTS, LINES])
            if table[VALUES, w] > NO_MARGIN:
                margin = proved_margin(rows, signs, low, table, depth, points[depth])
            if not margin > 0:
                is_empty = proved_empty(rows, integers, signs, low, table, name, scratch, tight)
        points[depth, w] = margin

        # 3. Go down to the positive child, if the node has a point and is no leaf.
        if margin > 0 and depth < len(rows):
            signs[depth] = 1
            depth += 1
            continue
        if not is_empty:
            _write(signs, depth, points, table, name, found_signs[found], found_points[found])
            found += 1

        # 4. Go back to the last hyperplane whose negative side is still to come.
        while depth > 0 and (signs[depth - 1] < 0 or depth <= walls):
            depth -= 1
        if depth > 0:
            signs[depth - 1] = -1
    return depth, found


@internal
def _inherited_margin(rows: Doubles, signs: Signs, points: Doubles, depth: int, t: float) -> float:
    """Keep the parent's witness if it is well on the right side of the new row, or return zero."""
    w = rows.shape[1]
    total = 0.0
    for j in range(w):
        points[depth, j] = points[depth - 1, j]
        total += rows[depth - 1, j] * points[depth, j]
    margin: float = signs[depth - 1] * total - rounding(w)
    if not margin > abs(t) / 2:
        return 0.0
    of_parent: float = points[depth - 1, w]
    return min(margin, of_parent)


@internal
def _copy(table: Doubles, name: Longs, new_table: Doubles, new_name: Longs) -> None:
    for r in range(name[COUNTS, LINES]):
        new_name[BASIC, r] = name[BASIC, r]
        for c in range(table.shape[1]):
            new_table[r, c] = table[r, c]
    for c in range(table.shape[1]):
        new_name[RESTING, c] = name[RESTING, c]
    new_name[COUNTS, LINES] = name[COUNTS, LINES]


@internal
def _write(
    signs: Signs,
    depth: int,
    points: Doubles,
    table: Doubles,
    name: Longs,
    found: Signs,
    point: Doubles,
) -> None:
    """Write one find, as ``walk`` describes it."""
    w = len(point) - 1
    for i in range(len(found)):
        found[i] = signs[i] if i < depth else 0
    for c in range(w + 1):
        point[c] = points[depth, c]
    if not points[depth, w] > 0:
        for c in range(w + 1):
            place = name[RESTING, c] - w - 1
            if place >= 0 and table[MARGIN, c] < -NEGLIGIBLE:
                found[place] *= 2


def rehearse() -> None:
    """Call the entry point on a walk that has ended. Only the types of the arguments matter."""
    doubles = np.zeros((1, 1))
    longs = np.zeros((1, 1), np.int64)
    signs = np.zeros((1, 1), np.int8)
    walk(
        rows=doubles,
        integers=longs,
        low=doubles[0],
        walls=0,
        signs=signs[0],
        depth=0,
        tables=doubles[None],
        names=longs[None],
        points=doubles,
        scratch=doubles,
        tight=longs,
        found_signs=signs,
        found_points=doubles,
    )


KERNEL = Kernel(rehearse)
