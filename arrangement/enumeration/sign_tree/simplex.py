"""Is some point of a box strictly positive on some rows? An exact dual simplex decides.

The program maximises the margin t <= 1, subject to ``row . y >= t * |row|`` for each row, where
``|row|`` is the sum of the sizes of its entries, and to ``low[j] <= y[j] <= 1``. Bounds are no
rows, so a pivot costs rows times coordinates, however many faces the box has. A basis stays dual
feasible when a row is added, so a child in the tree goes on from where its parent stopped.
"""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import NamedTuple

from arrangement.exact.algebraic import Number, Scalar
from arrangement.exact.linalg import Homogeneous, dot, sign
from arrangement.exact.reals import quotient
from arrangement.watch import Watch

Line = list[Scalar]
"""A line of the table. It is never changed, so a child shares it with its parent."""

_MARGIN = -1
"""The number of the variable t."""


class Witness(NamedTuple):
    """A point of the box, and a positive margin by which it satisfies every row."""

    y: list[Scalar]
    margin: Scalar


class _Violation(NamedTuple):
    """The basic variable of a line is beyond a bound. It must change by ``gap`` over the scale."""

    line: int
    bound: int
    gap: Scalar


class _Move(NamedTuple):
    """A resting variable that helps to close a gap, and what that costs in t for each unit.

    It can move as far as the bound ``end``, or without limit if that is None.
    """

    cost: Number
    variable: int
    column: int
    end: int | None


class Tableau:
    """The basic variables as affine functions of the others, over the denominator ``_scale``.

    Variable j < width is y[j]. Variable ``width`` is the slack of t <= 1, and the slacks of the
    rows follow. Line 0 of the table is t, and its last column holds the constants. A variable that
    is not basic *rests* at a bound or at zero. Moving it cannot raise t, so t bounds the optimum.
    """

    def __init__(self, low: Sequence[int], is_rational: bool) -> None:
        from arrangement.exact.gmp import mpq, mpz  # Loading it would delay every small listing.

        self._low = low
        self._width = len(low)
        self._is_rational = is_rational
        # Entries are determinants, which can be very long. GMP is far quicker on those.
        self._ratio: Callable[..., Number] = mpq if is_rational else quotient
        self._scale: Scalar = mpz(1) if is_rational else 1
        zeros: Line = [0] * len(low)
        self._table: list[Line] = [[*zeros, -self._scale, self._scale]]
        self._basic = [_MARGIN]
        """The variable of each line."""
        self._resting = list(range(len(low) + 1))
        """The variable of each column but the last."""
        self._at: list[Scalar] = [*(max(x, 0) for x in low), 0, 1]
        """The value of each resting variable, and then 1 for the constants."""

    @property
    def is_feasible(self) -> bool:
        """Whether the margin is positive."""
        return self._value(self._table[0]) > 0

    def witness(self) -> Witness:
        values = dict(zip(self._resting, self._at, strict=False))
        for variable, line in zip(self._basic, self._table, strict=True):
            if variable < self._width:
                values[variable] = self._ratio(self._value(line), self._scale)
        return Witness([values[j] for j in range(self._width)], values[_MARGIN])

    def farkas_rows(self) -> list[int]:
        """With no margin: rows that have a positive combination which is nowhere positive."""
        first_slack = self._width + 1
        costs = zip(self._resting, self._table[0], strict=False)
        return [v - first_slack for v, cost in costs if v >= first_slack and cost]

    def farkas_sum(self) -> list[int]:
        """The signs of the entries of that combination."""
        costs = dict(zip(self._resting, self._table[0], strict=False))
        return [sign(costs.get(j, 0)) for j in range(self._width)]

    def with_rows(self, rows: Iterable[Homogeneous], watch: Watch) -> "Tableau":
        """The program with more rows, solved until it is optimal or has no margin."""
        lines = [self._slack(row) for row in rows]
        first_new = self._width + len(self._basic)
        child = copy(self)
        child._table = [*self._table, *lines]
        child._basic = [*self._basic, *range(first_new, first_new + len(lines))]
        child._resting = list(self._resting)
        child._at = list(self._at)
        child._solve(watch)
        return child

    def _value(self, line: Line) -> Scalar:
        """The value of a line's variable, times the scale."""
        return dot(line, self._at)

    def _slack(self, row: Homogeneous) -> Line:
        """The line for ``row . y - t * |row|``, in terms of the resting variables."""
        line = [self._scale * row[v] if v < self._width else 0 for v in self._resting] + [0]
        for v, basic_line in zip(self._basic, self._table, strict=True):
            if v == _MARGIN:
                line = _plus(line, -sum(map(abs, row)), basic_line)
            elif v < self._width and row[v]:
                line = _plus(line, row[v], basic_line)
        return line

    def _solve(self, watch: Watch) -> None:
        """Long steps while they lower t. Once they stall, Bland's rule, which cannot cycle."""
        last_margin = None
        last_scale = self._scale
        stalled = 0
        while True:
            values = [self._value(line) for line in self._table]
            if values[0] <= 0:
                return
            watch.tick()
            violations = self._violations(values)
            if not violations:
                return

            has_moved = last_margin is None or values[0] * last_scale != last_margin * self._scale
            stalled = 0 if has_moved else stalled + 1
            last_margin = values[0]
            last_scale = self._scale

            careful = stalled > len(values)
            if careful:
                leaving = min(violations, key=lambda violation: self._basic[violation.line])
            else:
                leaving = max(violations, key=lambda violation: abs(violation.gap))
            self._pivot(leaving.line, self._entering(leaving, careful), leaving.bound)

    def _violations(self, values: list[Scalar]) -> list[_Violation]:
        violations = []
        for line in range(1, len(values)):
            variable = self._basic[line]
            is_coordinate = variable < self._width
            low = self._low[variable] if is_coordinate else 0
            if values[line] < low * self._scale:
                violations.append(_Violation(line, low, low * self._scale - values[line]))
            elif is_coordinate and values[line] > self._scale:
                violations.append(_Violation(line, 1, self._scale - values[line]))
        return violations

    def _entering(self, leaving: _Violation, careful: bool) -> int:
        """The cheapest variable that closes the gap. Cheaper ones that fall short go to a bound."""
        gap = leaving.gap
        for move in sorted(self._moves(leaving)):
            if careful or move.end is None:
                break
            change = self._table[leaving.line][move.column] * (move.end - self._at[move.column])
            if abs(change) >= abs(gap):
                break
            self._at[move.column] = move.end
            gap -= change
        return move.column

    def _moves(self, leaving: _Violation) -> list[_Move]:
        moves = []
        for column, variable in enumerate(self._resting):
            rate = self._table[leaving.line][column]
            if not rate:
                continue
            must_rise = (rate > 0) == (leaving.gap > 0)
            if variable < self._width:
                end: int | None = 1 if must_rise else self._low[variable]
            else:
                end = None if must_rise else 0
            if end != self._at[column]:
                cost = abs(self._ratio(self._table[0][column], rate))
                moves.append(_Move(cost, variable, column, end))
        return moves

    def _pivot(self, line: int, column: int, bound: int) -> None:
        """Exchange two variables. By Bareiss's identity, integers stay integers."""
        # The pivot becomes the scale, which must be positive. So all is multiplied by its sign.
        side = sign(self._table[line][column])
        across = [side * x for x in self._table[line]]
        pivot = across[column]
        for k, old in enumerate(self._table):
            if k == line:
                new = [-x for x in across]
                new[column] = side * self._scale
            else:
                down = old[column]
                pairs = zip(old, across, strict=True)
                new = self._unscaled([pivot * x - down * y for x, y in pairs])
                new[column] = side * down
            self._table[k] = new
        self._scale = pivot
        self._basic[line], self._resting[column] = self._resting[column], self._basic[line]
        self._at[column] = bound

    def _unscaled(self, line: Line) -> Line:
        """Divide by the scale, which leaves no remainder."""
        if self._is_rational:
            return [x // self._scale for x in line]
        inverse = quotient(1, self._scale)
        return [x * inverse for x in line]


def _plus(line: Line, factor: Scalar, other: Line) -> Line:
    return [x + factor * y for x, y in zip(line, other, strict=True)]
