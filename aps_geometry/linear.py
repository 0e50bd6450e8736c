"""Linear conditions on the multipliers, and the slack LP that decides strict ones."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from arrangement.cdd_adapter import Row, maximize

__all__ = ["Constraint", "find_point", "unit_box"]


class Constraint(NamedTuple):
    """``coefficients . alpha`` compared with ``bound``. The label says what it stands for."""

    coefficients: tuple[Fraction | int, ...]
    relation: Literal[">=", ">", "="]
    bound: Fraction | int
    label: str = ""

    @property
    def strict(self) -> bool:
        """Whether equality is excluded."""
        return self.relation == ">"

    def holds(self, alpha: Sequence[Fraction]) -> bool:
        """Whether the profile satisfies the condition."""
        value = sum(c * a for c, a in zip(self.coefficients, alpha, strict=True) if c)
        if self.relation == "=":
            return value == self.bound
        return value > self.bound if self.strict else value >= self.bound


def unit_box(n: int) -> list[Constraint]:
    """The rows 0 <= alpha_i <= 1."""
    return [
        Constraint(tuple(sign * (k == i) for k in range(n)), ">=", bound, "range")
        for i in range(n)
        for sign, bound in ((1, 0), (-1, -1))
    ]


def find_point(n: int, constraints: Iterable[Constraint]) -> tuple[Fraction, ...] | None:
    """A point that satisfies every row, or None, from one exact LP.

    Each strict row gets the slack delta <= 1, which is maximised: a point exists just when the
    optimum is positive. The rows 0 <= alpha_i <= 1 are not implied.
    """
    inequalities: list[Row] = [((*[0] * n, -1), -1)]
    equalities: list[Row] = []
    for row in constraints:
        rows = equalities if row.relation == "=" else inequalities
        rows.append(((*row.coefficients, -1 if row.strict else 0), row.bound))
    optimum = maximize((*[0] * n, 1), inequalities, equalities)
    return optimum.point[:n] if optimum is not None and optimum.value > 0 else None
