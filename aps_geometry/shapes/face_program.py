"""The LP of one face as epsilon falls: its rows as lines, and the few that conflict.

A face of dimension up to 2 is shown whole. A larger one is cut by a plane through the optimum of
its LP, so that the cut is empty at the same epsilons as the face, and the same rows conflict.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from aps_geometry.cells import Cell
from aps_geometry.cells.program import LeastProfile
from aps_geometry.cells.simplex import REGRET, STRICT, WEAK, Program, Row
from aps_geometry.linear import Constraint, unit_box
from aps_geometry.model import Game, require_rules
from aps_geometry.model.exact import ONE, ZERO, Exact, exact, fraction
from aps_geometry.shapes.charts import UNIT_SQUARE, Chart
from aps_geometry.shapes.polygons import HalfPlane, Shape
from aps_geometry.text import listed
from arrangement import InputError

_MOST_NAMES = 4


class Condition(NamedTuple):
    """A row of the LP at epsilon 0: a wall, or that ``bidder`` gains nothing by a deviation.

    A deviation is a bid just high enough for ``items``. Its row gives way by epsilon.
    """

    constraint: Constraint
    name: str
    bidder: int | None = None
    items: tuple[int, ...] = ()

    def at(self, epsilon: Fraction) -> Constraint:
        """The row at this epsilon."""
        slack = 0 if self.bidder is None else epsilon
        return self.constraint._replace(bound=self.constraint.bound - slack)


class FaceProgram:
    """The ``conditions`` of a face's LP, its ``least`` epsilon, and a ``chart`` that shows them."""

    def __init__(self, cell: Cell) -> None:
        game = cell.game
        if game.n < 2:
            raise InputError('a picture of an LP needs two bidders: try the picture "utility"')
        require_rules(game, "the picture of an LP", instead="aps cells --face")
        least = cell.least_epsilon()  # It is finite without budgets.
        self.cell = cell
        self.least = LeastProfile(Fraction(least.epsilon), least.attained, list(least.alpha))
        self.conditions = [Condition(wall, wall.label) for wall in cell.region]
        rows = iter(cell.constraints(0)[len(cell.region) :])
        for i, order in enumerate(cell.threshold_orders):
            for size in range(1, len(order) + 1):
                name = deviation_name(game, i, order[:size])
                self.conditions.append(Condition(next(rows), name, i, order[:size]))
        self._rows = [(k, row) for k, c in enumerate(self.conditions) for row in _simplex_rows(c)]

    @cached_property
    def conflict(self) -> list[int]:
        """The conditions that no profile meets below the least epsilon, none of them spare."""
        found = conflict(self.cell.game.n, [row for _, row in self._rows])
        return sorted({self._rows[k][0] for k in found})

    @cached_property
    def optimum(self) -> list[Exact]:
        """Where the last solutions are. It is in the face's closure, and in it if attained."""
        return _solve(self.cell.game.n, [row for _, row in self._rows]).alpha

    @cached_property
    def axes(self) -> tuple[int, int]:
        """The two bidders whose multipliers are the chart's coordinates."""
        leaders = sorted({leader for leader in self._leaders if leader is not None})
        if len(leaders) < 2:
            others = (i for i in range(self.cell.game.n) if i not in leaders)
            a, b = sorted([*leaders, *others][:2])
            return a, b
        rows = [self.conditions[k].constraint.coefficients for k in self.conflict]
        moved = [{self._leaders[i] for i, c in enumerate(row) if c} for row in rows]

        def merit(pair: tuple[int, int]) -> tuple[int, int, int]:
            shared = [len(row.intersection(pair)) for row in moved]
            return sum(not self.optimum[i] for i in pair), sum(map(bool, shared)), sum(shared)

        return max(combinations(leaders, 2), key=merit)

    @cached_property
    def chart(self) -> Chart:
        """The other bidders keep the face's ties, and else stay at the optimum if they can."""
        point, best = [exact(x) for x in self.cell.point], self.optimum
        across, up = (
            [
                point[i] / point[axis]
                if leader == axis and i not in self.axes
                else ONE * (i == axis)
                for i, leader in enumerate(self._leaders)
            ]
            for axis in self.axes
        )
        held = [i for i in range(len(point)) if not (across[i] or up[i])]
        origin = [x if i in held else ZERO for i, x in enumerate(best)]
        chart = Chart(tuple(origin), tuple(across), tuple(up), UNIT_SQUARE, self.axes)
        if chart.shape(self._walls) is not None:
            return chart
        a = self.axes[0]  # That plane only touches the face: tilt it through a point inside.
        inner = point if point[a] != best[a] else [x / 2 for x in point]
        for i in held:
            across[i] = (inner[i] - best[i]) / (inner[a] - best[a])
            origin[i] = best[i] - across[i] * best[a]
        return Chart(tuple(origin), tuple(across), tuple(up), UNIT_SQUARE, self.axes)

    @cached_property
    def face(self) -> Shape:
        """The part of the face in the chart."""
        shape = self.chart.shape(self._walls)
        assert shape is not None
        return shape

    @cached_property
    def loose_epsilon(self) -> Fraction:
        """The epsilon from which no deviation cuts off any of ``face``."""
        halves = zip(self.conditions, self.halves(Fraction(0)), strict=True)
        gains = (-h.at(p) for c, h in halves if c.bidder is not None for p in self.face.corners)
        return fraction(max(ZERO, ZERO, *gains))

    def halves(self, epsilon: Fraction) -> list[HalfPlane]:
        """Each condition in the chart. An equation gives one of its two sides."""
        rows = (condition.at(epsilon) for condition in self.conditions)
        return [self.chart.half(row) for row in rows]

    def feasible(self, epsilon: Fraction) -> Shape | None:
        """The face's epsilon-equilibria in the chart, or None if there are none."""
        rows = (condition.at(epsilon) for condition in self.conditions)
        return self.chart.shape([*rows, *unit_box(self.cell.game.n)])

    @cached_property
    def _walls(self) -> list[Constraint]:
        return [*self.cell.region, *unit_box(self.cell.game.n)]

    @cached_property
    def _leaders(self) -> list[int | None]:
        """For each bidder the first whom ties hold in proportion to her, or None if she bids 0."""
        leaders: list[int | None] = [i if x else None for i, x in enumerate(self.cell.point)]
        for plane in self.cell.hyperplanes:
            pair = [k for k in (leaders[plane.a], leaders[plane.b]) if k is not None]
            leaders = [min(pair) if leader in pair else leader for leader in leaders]
        return leaders


def deviation_name(game: Game, bidder: int, items: Sequence[int]) -> str:
    """What a picture calls the row of a deviation."""
    return f"{game.bidders[bidder]} bids for {bundle_name(game, items)}"


def bundle_name(game: Game, items: Sequence[int]) -> str:
    """The items' names, or those of the first few."""
    names = [game.items[j] for j in items]
    if 2 <= len(names) <= _MOST_NAMES:
        return f"{', '.join(names[:-1])} and {names[-1]}"
    return listed(names, _MOST_NAMES)


def conflict(n: int, rows: Sequence[Row]) -> list[int]:
    """The indices of some rows that alone have the least epsilon of all, and need each other.

    Rows that are slack at the optimum prove nothing. Each of the others is dropped if the rest
    keep the least epsilon, and keep it unattained if it is. The range [0, 1] is always in force.
    """
    whole = _solve(n, rows)
    alpha, gap = whole.alpha, {REGRET: whole.epsilon, STRICT: ZERO, WEAK: ZERO}
    kept = [
        k
        for k, row in enumerate(rows)
        if row.p * alpha[row.a] + row.q * alpha[row.b] + gap[row.kind] == row.bound
    ]
    for k in kept.copy():
        rest = _solve(n, [rows[other] for other in kept if other != k])
        if (rest.epsilon, rest.attained) == (whole.epsilon, whole.attained):
            kept.remove(k)
    return kept


def _solve(n: int, rows: Sequence[Row]) -> Program:
    solved = Program.start(n, Fraction(0)).add(rows)
    assert solved is not None  # A face is not empty, and a large epsilon meets every deviation.
    return solved


def _simplex_rows(condition: Condition) -> list[Row]:
    row = condition.constraint
    terms = [(i, exact(c)) for i, c in enumerate(row.coefficients) if c]
    (a, p), (b, q), *_ = (*terms, (0, ZERO), (0, ZERO))
    kind = REGRET if condition.bidder is not None else STRICT if row.strict else WEAK
    signs = (1, -1) if row.relation == "=" else (1,)
    return [Row(a, sign * p, b, sign * q, sign * exact(row.bound), kind) for sign in signs]
