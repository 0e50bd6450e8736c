"""One convex piece of the equilibrium set, as users see it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import floor
from typing import NamedTuple

from aps_geometry.cells.prefixes import value_won
from aps_geometry.display import record_repr
from aps_geometry.equilibrium_set.polytope import ZERO_AT, Inequality, Polytope, at_least, at_most
from aps_geometry.equilibrium_set.redundancy import needed_rows
from aps_geometry.linear import Constraint
from aps_geometry.model import Game, Profile, Winners, check
from aps_geometry.model.exact import ONE, ZERO, Exact, exact, fraction, fractions
from arrangement.errors import InputError
from arrangement.exact.cdd_adapter import generators
from arrangement.exact.rationals import fraction_text

__all__ = ["Piece", "RevenueRange", "joined"]


class RevenueRange(NamedTuple):
    """The revenues of a set of equilibria.

    Attributes
    ----------
    low, high : Fraction
        The infimum and the supremum.
    low_attained, high_attained : bool
        Whether an equilibrium has each.
    """

    low: Fraction
    high: Fraction
    low_attained: bool
    high_attained: bool

    def __repr__(self) -> str:
        return record_repr(self)


def joined(ranges: Sequence[RevenueRange]) -> RevenueRange:
    """The range of a union."""
    low = min(part.low for part in ranges)
    high = max(part.high for part in ranges)
    return RevenueRange(
        low=low,
        high=high,
        low_attained=any(part.low == low and part.low_attained for part in ranges),
        high_attained=any(part.high == high and part.high_attained for part in ranges),
    )


class Piece:
    """A convex set of equilibria with one allocation: a polytope that may lack some of its faces.

    ``alpha in piece`` tests its inequalities. Each property is computed when it is first read.
    """

    def __init__(self, game: Game, epsilon: Fraction, winners: Winners, polytope: Polytope) -> None:
        self._game = game
        self._epsilon = epsilon
        self._winners = winners
        self._polytope = polytope

    @staticmethod
    def from_constraints(
        game: Game, epsilon: Fraction, winners: Winners, constraints: Iterable[Constraint]
    ) -> "Piece":
        """The piece that had these ``constraints``, as a saved result lists them."""
        given = tuple(constraints)
        rows = [row for constraint in given for row in _rows(game.n, constraint)]
        polytope = Polytope.box(game.n, ZERO, ONE).cut_all(rows)
        if polytope is None:
            raise InputError("no profile satisfies the constraints of a piece")
        piece = Piece(game, epsilon, winners, polytope)
        piece.constraints = given
        if not piece._passes(piece._inner_point()):
            raise InputError("a piece holds a profile that is no equilibrium with its allocation")
        return piece

    @property
    def winners(self) -> Winners:
        """Each item's winner, or None for an item that nobody values."""
        return self._winners

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        """The equalities, then the inequalities, that define the piece. None is redundant."""
        n = self._game.n
        needed = needed_rows(self._polytope, self._equalities)
        return (
            *(_constraint(n, row)._replace(relation="=") for row in self._equalities),
            *(_constraint(n, row) for row in needed),
        )

    @property
    def dimension(self) -> int:
        """0 for a point, 1 for a segment, and the number of bidders for a solid piece."""
        return self._game.n - len(self._equalities)

    @cached_property
    def vertices(self) -> tuple[Profile, ...]:
        """The vertices of the closure, sorted. One on a strict row is no part of the piece.

        They come from cdd, and there may be some 2^dimension of them.
        """
        rows = self.constraints
        inequalities = [(r.coefficients, r.bound) for r in rows if r.relation != "="]
        equalities = [(r.coefficients, r.bound) for r in rows if r.relation == "="]
        return tuple(sorted(generators(self._game.n, inequalities, equalities).vertices))

    @cached_property
    def point(self) -> Profile:
        """A verified equilibrium of the relative interior, with small denominators."""
        alpha = self._inner_point()
        if not self._passes(alpha):
            raise RuntimeError("a piece failed the verifier: please report this game")
        return alpha

    @cached_property
    def revenue_range(self) -> RevenueRange:
        """The revenue rises with every winner's multiplier, so its ends are at two corners."""
        polytope = self._polytope
        won = value_won(self._game.exact_values, self._winners)
        winners = [i for i, value in enumerate(won) if value]
        # A strict row may keep the winners' multipliers from all being at a corner at once.
        cheapest = polytope.cut_all(at_most(i, polytope.low[i]) for i in winners)
        dearest = polytope.cut_all(at_least(i, polytope.high[i]) for i in winners)
        return RevenueRange(
            low=fraction(sum((polytope.low[i] * won[i] for i in winners), ZERO)),
            high=fraction(sum((polytope.high[i] * won[i] for i in winners), ZERO)),
            low_attained=cheapest is not None,
            high_attained=dearest is not None,
        )

    @cached_property
    def _equalities(self) -> list[Inequality]:
        """Independent rows that hold with equality, and span the piece's affine hull."""
        polytope = self._polytope
        rows = []
        group_of = {}  # For each multiplier that can move, one of those that move with it.
        for i, name in enumerate(self._game.bidders):
            if polytope.low[i] < polytope.high[i]:
                group_of[i] = i
            else:
                label = f"the only multiplier for {name} in this piece"
                rows.append(at_least(i, polytope.low[i], label))
        for row in polytope.rows:
            a, b = group_of.get(row.above), group_of.get(row.below)
            if a is not None and b is not None and a != b and polytope.is_flat(row):
                rows.append(row)
                group_of = {i: a if group == b else group for i, group in group_of.items()}
        return rows

    def _inner_point(self) -> Profile:
        """Fix one multiplier after another, each inside the range that is left for it."""
        rest: Polytope | None = self._polytope
        alpha = []
        for i in range(self._game.n):
            assert rest is not None
            value = rest.low[i]
            if value < rest.high[i]:
                value = simplest_between(value, rest.high[i])
                rest = rest.cut_all([at_least(i, value), at_most(i, value)])
            alpha.append(value)
        return fractions(alpha)

    def _passes(self, alpha: Profile) -> bool:
        verdict = check(self._game, alpha, self._epsilon)
        return verdict.is_equilibrium and verdict.outcome.winners == self._winners

    def __contains__(self, alpha: Iterable[object]) -> bool:
        x = (*map(exact, self._game.profile(alpha)), ZERO)
        return all(row.holds(x) for row in self._polytope.rows)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Piece):
            return NotImplemented
        return self.winners == other.winners and self.constraints == other.constraints

    def __hash__(self) -> int:
        return hash((self.winners, self._polytope.low, self._polytope.high))

    def __repr__(self) -> str:
        point = ", ".join(map(fraction_text, self.point))
        return f"<Piece of dimension {self.dimension} through ({point})>"


def _constraint(n: int, row: Inequality) -> Constraint:
    """The row as users see it. An upper bound on one multiplier gets the coefficient -1."""
    coefficients = [ZERO] * (n + 1)
    coefficients[row.above] = ONE
    coefficients[row.below] = -row.gain
    scale = row.gain if row.above == ZERO_AT else ONE
    return Constraint(
        fractions(c / scale for c in coefficients[:n]),
        ">" if row.strict else ">=",
        fraction(row.shift / scale),
        row.label,
    )


def _rows(n: int, constraint: Constraint) -> list[Inequality]:
    """The inverse of ``_constraint``. An equality gives two rows."""
    coefficients = [exact(c) for c in constraint.coefficients]
    positive = [i for i, c in enumerate(coefficients) if c > 0]
    negative = [i for i, c in enumerate(coefficients) if c < 0]
    if len(coefficients) != n or not any(coefficients) or len(positive) > 1 or len(negative) > 1:
        raise InputError("a piece's constraint must bound one multiplier, or compare two")
    above = positive[0] if positive else ZERO_AT
    below = negative[0] if negative else ZERO_AT
    scale = coefficients[above] if positive else ONE
    gain = -coefficients[below] / scale if negative else ONE
    shift = exact(constraint.bound) / scale
    row = Inequality(above, below, gain, shift, constraint.strict, constraint.label)
    return [row, row.reversed()] if constraint.relation == "=" else [row]


def simplest_between(low: Exact, high: Exact) -> Exact:
    """The fraction with the least denominator strictly between two, by continued fractions."""
    # While no integer lies between them, take off their common whole part, and invert the rest.
    terms = []
    while floor(low) + 1 >= high:
        whole = floor(low)
        terms.append(whole)
        if low == whole:  # The upper end would become infinite, so the next integer will do.
            low = 1 / (high - whole)
            break
        low, high = 1 / (high - whole), 1 / (low - whole)
    value = ONE + floor(low)
    for term in reversed(terms):
        value = term + 1 / value
    return value
