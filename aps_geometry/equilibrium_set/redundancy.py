"""Dropping the rows of a polytope that the others imply."""

from collections import Counter
from collections.abc import Sequence

from aps_geometry.equilibrium_set.polytope import ZERO_AT, Inequality, Polytope
from aps_geometry.model.exact import ONE

__all__ = ["needed_rows"]


def needed_rows(polytope: Polytope, equalities: Sequence[Inequality]) -> list[Inequality]:
    """Inequalities that, with the equalities, define a polytope in the unit cube. None is spare."""
    hull = [side for row in equalities for side in (row, row.reversed())]
    # A row that does not touch the closure is spare, and one that alone stops a corner is needed.
    touching = [row for row in polytope.rows if polytope.meets(row.reversed())]
    needed = _sole_stops(polytope, touching, hull)
    # Of two rows that say the same, the later is dropped: the range and the allocation stay.
    doubtful = [row for row in reversed(touching) if row not in needed]
    if doubtful:
        # The rows of the range are in question too, so start from a larger box.
        wide = Polytope.box(len(polytope.low) - 1, -ONE, 2 * ONE)
        within = wide.cut_all([*hull, *(row for row in touching if row in needed)])
        needed.update(_irredundant(within, doubtful))
    return [row for row in dict.fromkeys(touching) if row in needed]


def _sole_stops(
    polytope: Polytope, rows: Sequence[Inequality], hull: Sequence[Inequality]
) -> set[Inequality]:
    """The rows that alone keep a multiplier from moving at the least or the greatest point."""
    stops: set[Inequality] = set()
    for corner in (polytope.low, polytope.high):
        tight = [row for row in (*rows, *hull) if not row.slack(corner)]
        # For each multiplier, how many rows keep it from falling, and how many from rising.
        from_falling = Counter(row.above for row in tight if row.above != ZERO_AT)
        from_rising = Counter(row.below for row in tight if row.below != ZERO_AT)
        for row in tight:
            if from_falling[row.above] == 1 or from_rising[row.below] == 1:
                stops.add(row)
    return stops.difference(hull)


def _irredundant(within: Polytope | None, rows: Sequence[Inequality]) -> list[Inequality]:
    """Drop, in order, each row that the remaining ones imply. Halving takes O(r log r) cuts."""
    assert within is not None  # It contains the polytope of all the rows.
    rows = [row for row in rows if within.meets(row.opposite())]
    if len(rows) <= 1:
        return [row for row in rows if within.cut(row.opposite()) is not None]
    half = len(rows) // 2
    first, second = rows[:half], rows[half:]
    kept = _irredundant(within.cut_all(second), first)
    return kept + _irredundant(within.cut_all(kept), second)
