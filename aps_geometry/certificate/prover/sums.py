"""Contradictions that a person can check by hand: a few linear rows, added up."""

from math import gcd, lcm, prod
from typing import NamedTuple

from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.finish import ExactSteps, NamedRow, number_text
from aps_geometry.model.exact import ONE, ZERO, Exact, exact

__all__ = ["as_sums"]

_MAX_ROWS = 9
_MAX_CASES = 32


class _Combination(NamedTuple):
    """sum_i left[i] * alpha[i] <= right, or <. It adds the rows, by place, with these factors."""

    left: dict[int, Exact]
    right: Exact
    strict: bool
    factors: dict[int, Exact]

    def is_absurd(self) -> bool:
        """Whether no multipliers in [0, 1] meet it."""
        least = sum((coefficient for coefficient in self.left.values() if coefficient < 0), ZERO)
        return least > self.right or (self.strict and least == self.right)


def as_sums(rows: list[NamedRow]) -> ExactSteps | None:
    """Refute rows that have no solution by sums, or return None if it would take too many.

    A row with several terms is not linear, so it gets a case for each of them.
    """
    cases = prod(max(len(row.terms), 1) for row in rows)
    if len(rows) > _MAX_ROWS or cases > _MAX_CASES:
        return None
    return _by_cases(rows)


def _by_cases(rows: list[NamedRow]) -> ExactSteps:
    for row in rows:
        top = row.constant + max((gain for _, gain in row.terms), default=ZERO)
        if top < 0:
            return ExactSteps([["unmet", row.name]], [row])

    linear = [row for row in rows if len(row.terms) <= 1]
    absurdity = _contradiction(linear)
    if absurdity is not None:
        factors = _as_integers(absurdity.factors)
        parts = [[linear[place].name, number_text(factor)] for place, factor in factors.items()]
        return ExactSteps([["sum", parts]], [linear[place] for place in factors])

    forked = next(row for row in reversed(rows) if len(row.terms) > 1)
    steps: list[Step] = [["split", forked.name]]
    used: list[NamedRow] = []
    for rival, gain in forked.terms:
        assumed = forked._replace(terms=((rival, gain),))
        case = _by_cases([assumed if row is forked else row for row in rows])
        if assumed not in case.rows:  # Then this case needs no split.
            return case
        steps += [["case", rival], *case.steps]
        used += case.rows
    return ExactSteps(steps, used)


def _as_integers(factors: dict[int, Exact]) -> dict[int, Exact]:
    """The least whole numbers in the same proportions, in the order of their keys."""
    scale = lcm(*(int(factor.denominator) for factor in factors.values()))
    whole = {place: int(factors[place] * scale) for place in sorted(factors)}
    divisor = gcd(*whole.values())
    return {place: exact(factor // divisor) for place, factor in whole.items()}


def _contradiction(rows: list[NamedRow]) -> _Combination | None:
    """An absurd sum of few rows, by Fourier-Motzkin elimination of each multiplier in turn."""
    sums = []
    for place, row in enumerate(rows):
        left = {row.bidder: row.weight} | {k: -gain for k, gain in row.terms}
        sums.append(_Combination(left, row.constant, row.strict, {place: ONE}))
    seen = sums.copy()
    for i in sorted({i for row in sums for i in row.left}):
        from_above = [row for row in sums if row.left.get(i, 0) > 0]
        from_below = [row for row in sums if row.left.get(i, 0) < 0]
        from_above.append(_Combination({i: ONE}, ONE, False, {}))  # alpha_i <= 1
        from_below.append(_Combination({i: -ONE}, ZERO, False, {}))  # alpha_i >= 0
        added = [_cancel(i, above, below) for above in from_above for below in from_below]
        sums = [row for row in sums if not row.left.get(i)] + added
        seen += added
    absurd = [row for row in seen if row.is_absurd()]
    return min(absurd, key=lambda row: len(row.factors), default=None)


def _cancel(i: int, above: _Combination, below: _Combination) -> _Combination:
    """The sum of positive multiples of two rows in which alpha_i drops out."""
    p = -below.left[i]
    q = above.left[i]

    def mixed(x: dict[int, Exact], y: dict[int, Exact]) -> dict[int, Exact]:
        return {k: p * x.get(k, ZERO) + q * y.get(k, ZERO) for k in x | y}

    return _Combination(
        left=mixed(above.left, below.left),
        right=p * above.right + q * below.right,
        strict=above.strict or below.strict,
        factors=mixed(above.factors, below.factors),
    )
