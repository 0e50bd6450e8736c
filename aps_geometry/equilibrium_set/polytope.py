"""Polytopes whose rows all read x_a >= gain x_b + shift with gain > 0, handled without LPs.

Such a polytope holds the coordinate-wise minimum and maximum of any two of its points. So its
closure has a least point ``low``, a greatest point ``high``, and for each value of x_i a least
point with that value. As x_i rises these points trace a polyline, the *lowest path* of i. Every
question that we ask of the polytope is answered by a walk along such a path.

Points have one more coordinate than there are bidders. It is always 0, and has the index
``ZERO_AT``, so that bounds on one variable are rows too.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from aps_geometry.model.exact import ONE, ZERO, Exact

__all__ = ["ZERO_AT", "Inequality", "Point", "Polytope", "at_least", "at_most", "between"]

ZERO_AT = -1

Point = tuple[Exact, ...]


class Inequality(NamedTuple):
    """x[above] >= gain * x[below] + shift, or the same with >."""

    above: int
    below: int
    gain: Exact
    shift: Exact
    strict: bool = False
    label: str = ""

    def slack(self, x: Sequence[Exact]) -> Exact:
        """The left side less the right."""
        return x[self.above] - self.gain * x[self.below] - self.shift

    def holds(self, x: Sequence[Exact]) -> bool:
        """Whether the point satisfies the row."""
        return self.slack(x) > 0 if self.strict else self.slack(x) >= 0

    def reversed(self) -> "Inequality":
        """The row with <= in place of its >= or >."""
        gain = 1 / self.gain
        return Inequality(self.below, self.above, gain, -self.shift * gain)

    def opposite(self, label: str = "") -> "Inequality":
        """The row that holds just where this one fails."""
        return self.reversed()._replace(strict=not self.strict, label=label)

    def mirrored(self) -> "Inequality":
        """The same condition on -x, but never strict."""
        gain = 1 / self.gain
        return Inequality(self.below, self.above, gain, self.shift * gain)


def at_least(i: int, bound: Exact, label: str = "") -> Inequality:
    """x_i >= bound."""
    return Inequality(i, ZERO_AT, ONE, bound, label=label)


def at_most(i: int, bound: Exact, label: str = "") -> Inequality:
    """x_i <= bound."""
    return Inequality(ZERO_AT, i, ONE, -bound, label=label)


def between(start: Sequence[Exact], end: Sequence[Exact], share: Exact) -> Point:
    """The point at this share of the way from start to end."""
    return tuple(a + share * (b - a) for a, b in zip(start, end, strict=True))


class Polytope(NamedTuple):
    """The points that satisfy the rows. It is never empty, and need not be closed."""

    rows: tuple[Inequality, ...]
    low: Point
    high: Point

    @staticmethod
    def box(n: int, low: Exact, high: Exact) -> "Polytope":
        """The cube with every x_i from low to high."""
        rows = []
        for i in range(n):
            rows += [at_least(i, low, "range"), at_most(i, high, "range")]
        return Polytope(tuple(rows), (*[low] * n, ZERO), (*[high] * n, ZERO))

    @staticmethod
    def cone(n: int, rows: Sequence[Inequality]) -> "Polytope":
        """The part of the unit cube within rows that have no shift, and that some point meets."""
        box = Polytope.box(n, ZERO, ONE)
        # The origin stays the least point. The top corner is lowered until it meets every row.
        high = list(box.high)
        while True:
            broken = [row for row in rows if row.slack(high) < 0]
            if not broken:
                return Polytope((*box.rows, *rows), box.low, tuple(high))
            for row in broken:
                high[row.below] = min(high[row.below], high[row.above] / row.gain)

    @property
    def middle(self) -> Point:
        """The point halfway between the least and the greatest. It lies in the closure."""
        return between(self.low, self.high, ONE / 2)

    def lowest_path(self, i: int) -> Iterator[Point]:
        """The corners of the lowest path of i, from ``low`` until x_i is as large as it can be."""
        return _walk(self.rows, self.low, i, self.high[i])

    def cut(self, row: Inequality) -> "Polytope | None":
        """The part that satisfies the row, or None if there is none."""
        # The row asks for a larger x[above], so the new least point is on that lowest path.
        low = _first_within(self.lowest_path(row.above), row)
        if low is None:
            return None
        high = self.high if row.slack(self.high) >= 0 else self._highest_within(row)
        # A row with slack all over the box from low to high is redundant.
        rows = [
            kept
            for kept in (*self.rows, row)
            if low[kept.above] <= kept.gain * high[kept.below] + kept.shift
        ]
        part = Polytope(tuple(rows), low, high)
        if any(kept.strict and part.is_flat(kept) for kept in rows):
            return None  # Only points of the closure are left.
        return part

    def cut_all(self, rows: Iterable[Inequality]) -> "Polytope | None":
        """The part that satisfies all the rows, or None."""
        part = self
        for row in rows:
            smaller = part.cut(row)
            if smaller is None:
                return None
            part = smaller
        return part

    def meets(self, row: Inequality) -> bool:
        """Whether some point of the closure satisfies the row."""
        return row.holds(self.high) or any(map(row.holds, self.lowest_path(row.above)))

    def is_flat(self, row: Inequality) -> bool:
        """Whether one of the polytope's rows is an equality on all of the closure."""
        return not self.meets(row._replace(strict=True))

    def _highest_within(self, row: Inequality) -> Point:
        """The greatest point in the row's closure: the least one of the mirrored polytope."""
        mirrored = [own.mirrored() for own in self.rows]
        path = _walk(mirrored, _negated(self.high), row.below, -self.low[row.below])
        least = _first_within(path, row.mirrored())
        assert least is not None  # The caller has seen a point within the row.
        return _negated(least)


def _negated(x: Point) -> Point:
    return tuple(-a for a in x)


def _first_within(corners: Iterable[Point], row: Inequality) -> Point | None:
    """The first point of a polyline in the row's closure."""
    last = None
    for corner in corners:
        slack = row.slack(corner)
        if slack >= 0:
            if last is None:
                return corner
            shortfall = -row.slack(last)
            return between(last, corner, shortfall / (shortfall + slack))
        last = corner
    return None


def _walk(rows: Sequence[Inequality], x: Point, i: int, end: Exact) -> Iterator[Point]:
    """Raise x_i to ``end``, and the others only as far as the rows push them."""
    yield x
    while x[i] < end:
        # A row with nothing below it is a lower bound, which a rising point never breaks.
        slacks = [(row.slack(x), row) for row in rows if row.below != ZERO_AT]
        speed = _speeds([row for slack, row in slacks if not slack], i, len(x))
        # Go on at these speeds until another row becomes tight.
        step = end - x[i]
        for slack, row in slacks:
            if slack and speed[row.below]:
                closing = row.gain * speed[row.below] - speed[row.above]
                if closing * step > slack:
                    step = slack / closing
        x = tuple(a + step * rate for a, rate in zip(x, speed, strict=True))
        yield x


def _speeds(tight: Sequence[Inequality], i: int, size: int) -> list[Exact]:
    """The slowest rates that keep the tight rows while x_i rises at rate 1.

    They exist as long as x_i can rise, and then Bellman and Ford's iteration reaches them.
    """
    speed = [ZERO] * size
    speed[i] = ONE
    while True:
        pushing = [row for row in tight if speed[row.above] < row.gain * speed[row.below]]
        if not pushing:
            return speed
        for row in pushing:
            speed[row.above] = max(speed[row.above], row.gain * speed[row.below])
