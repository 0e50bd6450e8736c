"""The LP of one face as epsilon falls: its rows as lines, and the few that conflict.

A face of dimension up to 2 is shown whole. A larger one is cut by a plane through the optimum of
its LP, so that the cut is empty at the same epsilons as the face, and the same rows conflict.

With budgets a face has several LPs, and this is the one that comes nearest to an equilibrium.
"""

from collections.abc import Iterator, Sequence
from enum import Enum
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, product
from string import ascii_uppercase
from typing import NamedTuple

from aps_geometry.cells import Cell
from aps_geometry.cells.cases import FaceCases
from aps_geometry.cells.cell import best_rows
from aps_geometry.cells.labels import case_constraints
from aps_geometry.cells.program import LeastProfile
from aps_geometry.cells.simplex import REGRET, STRICT, WEAK, Program, Row
from aps_geometry.linear import Constraint, find_point, unit_box
from aps_geometry.model import Rule, require_rules
from aps_geometry.model.exact import ONE, ZERO, Exact, exact, fraction
from aps_geometry.shapes.charts import UNIT_SQUARE, Chart
from aps_geometry.shapes.polygons import HalfPlane, Shape
from aps_geometry.text import listed
from arrangement import InputError

_MOST_NAMES = 4


class RowClaim(Enum):
    """What a row of the LP says."""

    WALL = "the profile is on the face's side of a wall"
    GAIN = "a deviation gains at most epsilon"
    UNAFFORDABLE = "she cannot afford a deviation"
    BUDGET = "she keeps to her budget"


class Condition(NamedTuple):
    """A row of the LP at epsilon 0. Only that of a gain gives way by epsilon.

    A wall has no ``bidder`` and no ``letter``. A deviation is a bid just high enough for ``items``.
    """

    constraint: Constraint
    claim: RowClaim = RowClaim.WALL
    bidder: int | None = None
    items: tuple[int, ...] = ()
    letter: str = ""

    def at(self, epsilon: Fraction) -> Constraint:
        """The row at this epsilon."""
        if self.claim is not RowClaim.GAIN:
            return self.constraint
        return self.constraint._replace(bound=self.constraint.bound - epsilon)

    def name(self, bidders: Sequence[str], items: Sequence[str]) -> str:
        """The row in a few words, with these names."""
        if self.bidder is None:
            return self.constraint.label
        return row_name(self.claim, bidders[self.bidder], [items[j] for j in self.items])


def face_conditions(cell: Cell) -> list[Condition]:
    """The rows of ``cell.constraints``: the walls, and by letter the deviations and the budgets."""
    game = cell.game
    cases = FaceCases(game, [exact(x) for x in cell.point])
    decided = best_rows(cell)
    labelled = list(case_constraints(game, cases, decided, Fraction(0)))
    budget_rows = labelled[: len(cases.spending)]
    deviation_rows = labelled[len(cases.spending) :]
    conditions = []
    for (prefix, row), constraint in zip(decided, deviation_rows, strict=True):
        claim = RowClaim.GAIN if row.kind == REGRET else RowClaim.UNAFFORDABLE
        conditions.append(Condition(constraint, claim, prefix.bidder, prefix.items))
    for row, constraint in zip(cases.spending, budget_rows, strict=True):
        conditions.append(Condition(constraint, RowClaim.BUDGET, row.a))
    walls = [Condition(wall) for wall in cell.region]
    has_letters = len(conditions) + len(walls) <= len(ascii_uppercase)
    for k, condition in enumerate(conditions):
        conditions[k] = condition._replace(letter=ascii_uppercase[k] if has_letters else str(k + 1))
    return [*walls, *conditions]


class FaceProgram:
    """The ``conditions`` of a face's LP, its ``least`` epsilon, and a ``chart`` that shows them."""

    def __init__(self, cell: Cell) -> None:
        game = cell.game
        if game.n < 2:
            raise InputError('a picture of an LP needs two bidders: try the picture "utility"')
        require_rules(game, "the picture of an LP", Rule.BUDGETS)
        least = cell.least_epsilon()
        if not isinstance(least.epsilon, Fraction):
            raise InputError(
                f"face {cell.index} has no LP to draw, because someone overspends all over it"
            )
        self.cell = cell
        self.least = LeastProfile(least.epsilon, least.attained, list(least.alpha))
        self.conditions = face_conditions(cell)
        self._rows = [(k, row) for k, c in enumerate(self.conditions) for row in _simplex_rows(c)]

    def holds_equilibrium(self, epsilon: Fraction) -> bool:
        """Whether the face has one at this epsilon."""
        least = self.least
        return least.epsilon < epsilon or (least.attained and least.epsilon == epsilon)

    @cached_property
    def conflict(self) -> list[int]:
        """The conditions that no profile meets below the least epsilon, none of them spare."""
        found = conflict(self.cell.game.n, [row for _, row in self._rows])
        return sorted({self._rows[k][0] for k in found})

    @cached_property
    def optimum(self) -> list[Exact]:
        """Where the last solutions are. It is in the face's closure, and in it if attained."""
        return _solve(_box(self.cell.game.n), [row for _, row in self._rows]).alpha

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
        point = [exact(x) for x in self.cell.point]
        best = self.optimum
        across, up = (self._step(axis, point) for axis in self.axes)
        held = [i for i in range(len(point)) if not (across[i] or up[i])]
        origin = [x if i in held else ZERO for i, x in enumerate(best)]
        chart = Chart(tuple(origin), tuple(across), tuple(up), UNIT_SQUARE, self.axes)
        if chart.shape(self._firm_rows) is not None:
            return chart

        # That plane only touches what the rows allow: tilt it through a point inside.
        axis, inner = next(self._inner_points())
        step = across if axis == self.axes[0] else up
        for i in held:
            step[i] = (inner[i] - best[i]) / (inner[axis] - best[axis])
            origin[i] = best[i] - step[i] * best[axis]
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
        largest_gain = ZERO
        for condition, half in zip(self.conditions, self.halves(Fraction(0)), strict=True):
            if condition.claim is RowClaim.GAIN:
                largest_gain = max(largest_gain, *(-half.at(p) for p in self.face.corners))
        return fraction(largest_gain)

    def halves(self, epsilon: Fraction) -> list[HalfPlane]:
        """Each condition in the chart. An equation gives one of its two sides."""
        rows = (condition.at(epsilon) for condition in self.conditions)
        return [self.chart.half(row) for row in rows]

    def feasible(self, epsilon: Fraction) -> Shape | None:
        """The face's epsilon-equilibria in the chart, or None if there are none."""
        rows = (condition.at(epsilon) for condition in self.conditions)
        return self.chart.shape([*rows, *unit_box(self.cell.game.n)])

    def _step(self, axis: int, point: Sequence[Exact]) -> list[Exact]:
        """How each multiplier moves as one axis grows by 1. Whoever is tied to it moves along."""
        step = [ZERO] * len(point)
        step[axis] = ONE
        for i, leader in enumerate(self._leaders):
            if leader == axis and i not in self.axes:
                step[i] = point[i] / point[axis]
        return step

    def _inner_points(self) -> Iterator[tuple[int, list[Exact]]]:
        """Profiles of the face, each with an axis on which it differs from the optimum.

        Those that meet the rows about budgets come first.
        """
        n = self.cell.game.n
        for rows in (self._firm_rows, self._walls):
            for axis, sign in product(self.axes, (1, -1)):
                unit = tuple(sign if i == axis else 0 for i in range(n))
                apart = Constraint(unit, ">", sign * fraction(self.optimum[axis]))
                inner = find_point(n, [*rows, apart])
                if inner is not None:
                    yield axis, [exact(x) for x in inner]

    @cached_property
    def _firm_rows(self) -> list[Constraint]:
        """The rows that no epsilon loosens."""
        firm = [c.constraint for c in self.conditions if c.claim is not RowClaim.GAIN]
        return [*firm, *unit_box(self.cell.game.n)]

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


def row_name(claim: RowClaim, bidder: str, items: Sequence[str] = ()) -> str:
    """What a picture calls a bidder's row, from her name and those of the deviation's items."""
    if claim is RowClaim.BUDGET:
        return f"{bidder} keeps to her budget"
    verb = "bids for" if claim is RowClaim.GAIN else "cannot afford"
    return f"{bidder} {verb} {bundle_name(items)}"


def bundle_name(names: Sequence[str]) -> str:
    """The items' names in a phrase, or those of the first few."""
    if 2 <= len(names) <= _MOST_NAMES:
        return f"{', '.join(names[:-1])} and {names[-1]}"
    return listed(names, _MOST_NAMES)


def conflict(n: int, rows: Sequence[Row]) -> list[int]:
    """The indices of some rows that alone have the least epsilon of all, and need each other.

    Rows that are slack at the optimum prove nothing. Each of the others is dropped if the rest
    keep the least epsilon, and keep it unattained if it is. The range [0, 1] is always in force.
    """
    box = _box(n)
    whole = _solve(box, rows)
    tight = [k for k, row in enumerate(rows) if is_tight(row, whole)]
    needed = []
    of_needed = box  # Each trial resumes from the LP of the rows that are known to be needed.
    for place, k in enumerate(tight):
        without = _solve(of_needed, [rows[later] for later in tight[place + 1 :]])
        if (without.epsilon, without.attained) != (whole.epsilon, whole.attained):
            needed.append(k)
            of_needed = _solve(of_needed, [rows[k]])
    return needed


def is_tight(row: Row, solved: Program) -> bool:
    """Whether the row has no room to spare at the optimum."""
    allowance = solved.epsilon if row.kind == REGRET else ZERO
    return row.slack(solved.alpha) + allowance == 0


@cache
def _box(n: int) -> Program:
    return Program.start(n, Fraction(0))


def _solve(start: Program, rows: Sequence[Row]) -> Program:
    solved = start.add(rows)
    assert solved is not None  # A face is not empty, and a large epsilon meets every deviation.
    return solved


def _simplex_rows(condition: Condition) -> list[Row]:
    row = condition.constraint
    terms = [(i, exact(c)) for i, c in enumerate(row.coefficients) if c]
    terms += [(0, ZERO), (0, ZERO)]  # A row of the simplex always names two multipliers.
    (a, p), (b, q) = terms[:2]
    kind = STRICT if row.strict else WEAK
    if condition.claim is RowClaim.GAIN:
        kind = REGRET
    signs = (1, -1) if row.relation == "=" else (1,)
    return [Row(a, sign * p, b, sign * q, sign * exact(row.bound), kind) for sign in signs]
