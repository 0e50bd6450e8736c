"""Flat maps of the space of profiles: a square slice, and the triangle of directions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from aps_geometry.linear import Constraint
from aps_geometry.model import Profile
from aps_geometry.model.exact import ONE, ZERO, Exact, exact, fraction
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.polygons import HalfPlane, Point, Polygon, Shape, Stroke, clip, outline

UNIT_SQUARE: Polygon = ((ZERO, ZERO), (ONE, ZERO), (ONE, ONE), (ZERO, ONE))


@dataclass(frozen=True)
class Chart:
    """The profiles ``origin + x * across + y * up``, for (x, y) in the window.

    x and y are the multipliers of the two bidders in ``axes``.
    """

    origin: tuple[Exact, ...]
    across: tuple[Exact | int, ...]
    up: tuple[Exact | int, ...]
    window: Polygon
    axes: tuple[int, int]

    @staticmethod
    def slice(through: Sequence[Fraction], free: tuple[int, int]) -> Chart:
        """The square in which two bidders move, while the others stay as in the profile."""
        origin = tuple(ZERO if i in free else exact(a) for i, a in enumerate(through))
        across, up = (tuple(int(i == k) for i in range(len(through))) for k in free)
        return Chart(origin, across, up, UNIT_SQUARE, free)

    def zoomed(self, box: Box) -> Chart:
        """The same map, in a range of each of the two multipliers."""
        (left, low), (right, high) = (map(exact, corner) for corner in box)
        return replace(self, window=((left, low), (right, low), (right, high), (left, high)))

    @property
    def whole(self) -> Chart:
        """The same map, not zoomed."""
        return replace(self, window=UNIT_SQUARE)

    @property
    def movers(self) -> list[int]:
        """The bidders whose multipliers change from point to point."""
        return [i for i in range(len(self.origin)) if self.across[i] or self.up[i]]

    def crop(self, polygon: Polygon) -> Polygon:
        """The part of a polygon in the window. A segment keeps its direction."""
        part = clip(polygon, Shape(self.window).walls)
        return tuple(sorted(part, reverse=polygon[0] > polygon[1])) if len(polygon) == 2 else part

    def outline(self, shapes: Sequence[Shape]) -> list[Stroke]:
        """The boundary of a union within the window, whose own edge is no part of it."""
        parts = ((stroke, self.crop(stroke.corners)) for stroke in outline(shapes))
        return [s._replace(corners=part) for s, part in parts if len(part) == len(s.corners)]

    def profile(self, point: Point) -> Profile:
        """The profile at a point."""
        steps = zip(self.origin, self.across, self.up, strict=True)
        return tuple(fraction(o + point[0] * a + point[1] * u) for o, a, u in steps)

    def point(self, alpha: Sequence[Fraction]) -> Point:
        """The point that shows a profile."""
        return exact(alpha[self.axes[0]]), exact(alpha[self.axes[1]])

    def shows(self, alpha: Profile) -> bool:
        """Whether the profile has a point."""
        return self.profile(self.point(alpha)) == alpha

    def spot(self, point: Point) -> tuple[float, ...]:
        """Where the ink for a point goes."""
        return float(point[0]), float(point[1])

    def spots(self, points: Iterable[Point]) -> list[tuple[float, ...]]:
        """Where the ink for a polygon goes."""
        return [self.spot(point) for point in points]

    def bid(self, bidder: int, value: Fraction) -> HalfPlane:
        """The bidder's multiplier times a value, as an affine function of the point."""
        v = exact(value)
        return HalfPlane(v * self.across[bidder], v * self.up[bidder], v * self.origin[bidder])

    def form(self, coefficients: Sequence[Fraction | int]) -> HalfPlane:
        """``coefficients . alpha`` as an affine function of the point."""
        vectors: list[Sequence[Exact | int]] = [self.across, self.up, self.origin]
        a, b, c = (
            sum((exact(k) * v for k, v in zip(coefficients, vector, strict=True) if v), ZERO)
            for vector in vectors
        )
        return HalfPlane(a, b, c)

    def half(self, row: Constraint) -> HalfPlane:
        """The points whose profile satisfies an inequality."""
        form = self.form(row.coefficients)
        return form._replace(c=form.c - exact(row.bound), strict=row.strict)

    def shape(self, constraints: Iterable[Constraint]) -> Shape | None:
        """The points that show a profile which satisfies the constraints."""
        rows = [row._replace(c=row.c - bound) for row, bound in self._rows(constraints)]
        return Shape.cut(self.window, rows)

    def _rows(self, constraints: Iterable[Constraint]) -> list[tuple[HalfPlane, Exact]]:
        rows = []
        for constraint in constraints:
            form = self.form(constraint.coefficients)
            bound = exact(constraint.bound)
            rows.append((form._replace(strict=constraint.strict), bound))
            if constraint.relation == "=":
                rows.append((form.opposite(), -bound))
        return rows


class Triangle(Chart):
    """Three bidders' profiles up to scale, as the points where the multipliers sum to 1.

    Scaling every multiplier changes no winner, so each cone of profiles shows as one polygon.
    """

    def __init__(self, least: Sequence[Fraction] = (Fraction(0),) * 3) -> None:
        """The window is the triangle in which each bidder has at least this share of the sum."""
        x = exact(least[1])
        y = exact(least[2])
        side = exact(1 - sum(least, Fraction(0)))
        window = ((x, y), (x + side, y), (x, y + side))
        super().__init__((ONE, ZERO, ZERO), (-1, 1, 0), (-1, 0, 1), window, (1, 2))

    def zoomed(self, box: Box) -> Triangle:
        """The least triangle around a box of profiles, or of the first two bidders' shares."""
        if len(box.low) == 2:
            return Triangle([*box.low, max(Fraction(0), 1 - sum(box.high, Fraction(0)))])
        return Triangle([a / (a + sum(box.high) - b) for a, b in zip(*box, strict=True)])

    @property
    def whole(self) -> Triangle:
        """The same map, not zoomed."""
        return Triangle()

    def point(self, alpha: Sequence[Fraction]) -> Point:
        """The direction of a profile that is not zero."""
        total = sum(alpha, Fraction(0))
        return exact(alpha[1] / total), exact(alpha[2] / total)

    def shows(self, alpha: Profile) -> bool:
        """Every profile but zero has a direction."""
        return any(alpha)

    def spot(self, point: Point) -> tuple[float, ...]:
        """The place in an equilateral triangle."""
        return float(point[0] + point[1] / 2), float(point[1]) * math.sqrt(3) / 2

    def shape(self, constraints: Iterable[Constraint]) -> Shape | None:
        """The directions d such that some profile d / s, s > 0, satisfies the constraints.

        A row reads ``form(d) >= bound * s``, so it bounds s from above, from below or not at all.
        Some s fits just when each upper bound exceeds each lower one (Fourier-Motzkin).
        """
        upper: list[HalfPlane] = []
        rows = []
        lower = [HalfPlane(ZERO, ZERO, ZERO, strict=True)]
        for row, bound in self._rows(constraints):
            if bound == 0:
                rows.append(row)
            else:
                limit = HalfPlane(row.a / bound, row.b / bound, row.c / bound, row.strict)
                (upper if bound > 0 else lower).append(limit)
        rows += [u.minus(v)._replace(strict=u.strict or v.strict) for u in upper for v in lower]
        return Shape.cut(self.window, rows)
