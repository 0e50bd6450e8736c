"""Linear conditions on the multipliers, and the slack LP that decides strict ones."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeVar

from arrangement.errors import InputError
from arrangement.exact.algebraic import Number
from arrangement.exact.cdd_adapter import Row, maximize
from arrangement.exact.rationals import fraction_text

__all__ = ["Constraint", "find_point", "sum_text", "unit_box"]

_N = TypeVar("_N", Fraction, Number)

_SYMBOLS = {">=": "≥", ">": ">", "=": "="}
_MIRRORED_SYMBOLS = {">=": "≤", ">": "<", "=": "="}


class Constraint(NamedTuple):
    """A linear condition on the multipliers: ``coefficients . alpha`` compared with ``bound``.

    Attributes
    ----------
    coefficients : tuple of Fraction
        One for each bidder.
    relation : {">=", ">", "="}
        How the two sides compare.
    bound : Fraction
        The right side.
    label : str
        What the condition stands for.
    """

    coefficients: tuple[Fraction | int, ...]
    relation: Literal[">=", ">", "="]
    bound: Fraction | int
    label: str = ""

    @property
    def strict(self) -> bool:
        """Whether equality is excluded."""
        if self.relation not in _SYMBOLS:
            raise InputError(
                f"a constraint's relation is '>=', '>' or '=', not {self.relation!r}: "
                "for an upper bound, negate both sides"
            )
        return self.relation == ">"

    def holds(self, alpha: Sequence[Fraction]) -> bool:
        """Whether the profile satisfies the condition.

        Parameters
        ----------
        alpha : sequence of Fraction
            One multiplier for each bidder.

        Returns
        -------
        bool
            Decided exactly.
        """
        value = sum(c * a for c, a in zip(self.coefficients, alpha, strict=True) if c)
        if self.relation == "=":
            return value == self.bound
        return value > self.bound if self.strict else value >= self.bound

    def text(
        self, names: Sequence[str] | None = None, number: Callable[[Fraction], str] = fraction_text
    ) -> str:
        """The row solved for one multiplier.

        Parameters
        ----------
        names : sequence of str, optional
            These replace α1, α2 and so on.
        number : callable, optional
            Writes a coefficient. By default it is an exact fraction.

        Returns
        -------
        str
            The inequality.

        Examples
        --------
        >>> print(Constraint((-3, 2), ">=", -1), "and", Constraint((2, -1), ">", 0))
        α1 ≤ 1/3 + 2/3 α2 and α1 > 1/2 α2
        """
        names = names or [f"α{i + 1}" for i in range(len(self.coefficients))]
        terms = {i: Fraction(c) for i, c in enumerate(self.coefficients) if c}
        if not terms:
            return f"0 {_SYMBOLS[self.relation]} {sum_text([(Fraction(self.bound), '')], number)}"
        # A best-response row reads best as a cap on the bidder's own multiplier.
        capped = [i for i, c in terms.items() if c < 0 and self.bound]
        subject = min(capped or terms)
        scale = terms.pop(subject)
        right = [(self.bound / scale, "")]
        right += [(-c / scale, names[i]) for i, c in terms.items()]
        symbols = _SYMBOLS if scale > 0 else _MIRRORED_SYMBOLS
        return f"{names[subject]} {symbols[self.relation]} {sum_text(right, number)}"

    def __str__(self) -> str:
        return self.text()


def sum_text(terms: Iterable[tuple[_N, str]], number: Callable[[_N], str]) -> str:
    """Write a linear function as a sum.

    Parameters
    ----------
    terms : iterable of (Fraction, str)
        Coefficients with their names. A constant has an empty name.
    number : callable
        Writes a coefficient.

    Returns
    -------
    str
        The terms that are not zero.

    Examples
    --------
    >>> sum_text([(Fraction(1), ""), (Fraction(-2), "x")], str)
    '1 - 2 x'
    """
    text = ""
    for coefficient, name in terms:
        if not coefficient:
            continue
        if text:
            text += " + " if coefficient > 0 else " - "
        elif coefficient < 0:
            text += "-"
        size = coefficient if coefficient > 0 else -coefficient
        text += name if name and size == 1 else f"{number(size)} {name}".rstrip()
    return text or "0"


def unit_box(n: int) -> list[Constraint]:
    """The rows 0 <= alpha_i <= 1.

    Parameters
    ----------
    n : int
        The number of bidders.

    Returns
    -------
    list of Constraint
        Two rows for each, labelled "range".

    Examples
    --------
    >>> print(*unit_box(1), sep=" and ")
    α1 ≥ 0 and α1 ≤ 1
    """
    rows = []
    for i in range(n):
        unit = tuple(1 if k == i else 0 for k in range(n))
        rows.append(Constraint(unit, ">=", 0, "range"))
        rows.append(Constraint(tuple(-c for c in unit), ">=", -1, "range"))
    return rows


def find_point(n: int, constraints: Iterable[Constraint]) -> tuple[Fraction, ...] | None:
    """A point that satisfies every row, from one exact LP on cdd.

    As in the proof of Theorem 3.12, each strict row gets the slack delta <= 1, which is maximised:
    a point exists just when the optimum is positive.

    Parameters
    ----------
    n : int
        The number of multipliers.
    constraints : iterable of Constraint
        The rows. Those of ``unit_box`` are not implied.

    Returns
    -------
    tuple of Fraction or None
        None is a proof that there is no such point.

    Examples
    --------
    >>> find_point(1, [Constraint((1,), ">", 1), *unit_box(1)]) is None
    True
    """
    # The variables are the n multipliers, and then delta.
    no_multiplier = (0,) * n
    delta_at_most_one = ((*no_multiplier, -1), -1)
    inequalities: list[Row] = [delta_at_most_one]
    equalities: list[Row] = []
    for row in constraints:
        left = (*row.coefficients, -1 if row.strict else 0)
        if row.relation == "=":
            equalities.append((left, row.bound))
        else:
            inequalities.append((left, row.bound))
    optimum = maximize((*no_multiplier, 1), inequalities, equalities)
    if optimum is None or optimum.value <= 0:
        return None
    return optimum.point[:n]
