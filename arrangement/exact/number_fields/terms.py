"""Readable names for the numbers of a field, such as ``(1+sqrt(5))/2``.

A field computes with powers of one generator, which mean nothing to a reader. So it also keeps
*terms*, such as 1, ``sqrt(2)``, ``sqrt(3)`` and ``sqrt(6)``, and writes a number as a sum of those.
The text has no spaces, so that it stays one entry of a table.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm, prod
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from arrangement.exact.number_fields.polynomials import ONE, from_flint, monic
from arrangement.exact.rationals import fraction_text


class Term(NamedTuple):
    """A number with a name: a product of roots of integers, and of other factors.

    Attributes
    ----------
    value : fmpq_poly
        The number.
    radicals : dict
        For each integer, its exponent, which is between 0 and 1.
    factors : tuple of str
        The other factors, as text.
    """

    value: fmpq_poly
    radicals: dict[int, Fraction]
    factors: tuple[str, ...]

    @property
    def name(self) -> str:
        """The product as text, which is empty for 1. ``sqrt(2)*sqrt(3)`` becomes ``sqrt(6)``."""
        roots = []
        for exponent in sorted(set(self.radicals.values())):
            base = prod(base for base, own in self.radicals.items() if own == exponent)
            roots.append(power_text(fraction_text(base), exponent))
        return "*".join([*roots, *self.factors])

    def times(self, other: "Term", modulus: fmpq_poly) -> "Term":
        """The product, without its whole factor: ``sqrt(2)`` times ``sqrt(6)`` is ``sqrt(3)``."""
        value = self.value * other.value % modulus
        radicals = dict(self.radicals)
        for base, exponent in other.radicals.items():
            total = radicals.pop(base, 0) + exponent
            if total >= 1:
                value = value / base
                total -= 1
            if total:
                radicals[base] = total
        return Term(value, radicals, self.factors + other.factors)


UNIT = Term(ONE, {}, ())


class Speller:
    """Writes the numbers of a field in terms that span it. The first term is 1."""

    def __init__(self, terms: Sequence[Term], degree: int) -> None:
        self._terms = terms
        self._degree = degree
        self.basis = [terms[k] for k in _independent([term.value for term in terms], degree)]
        """The first terms that are linearly independent."""

    def text(self, number: fmpq_poly) -> str:
        """A number as a sum of terms over one denominator."""
        summands = self.summands(number)
        denominator = lcm(*[share.denominator for share, _ in summands])
        text = "".join(_signed_text(share * denominator, term) for share, term in summands)
        text = text.removeprefix("+")
        if denominator == 1:
            return text
        if len(summands) > 1:
            text = f"({text})"
        return f"{text}/{fraction_text(denominator)}"

    def summands(self, number: fmpq_poly) -> list[tuple[Fraction, Term]]:
        """An irrational number as rational shares of terms, none of them zero."""
        single = self._by_direction.get(_direction(number))
        if single is None:
            terms = self.basis
            shares = (self._inverse * columns([number], self._degree)).entries()
        else:
            highest = number.degree()
            share = number[highest] / single.value[highest]
            terms = [UNIT, single]
            shares = [number[0] - share * single.value[0], share]
        return [(from_flint(x), term) for x, term in zip(shares, terms, strict=True) if x != 0]

    @cached_property
    def _inverse(self) -> fmpq_mat:
        return columns([term.value for term in self.basis], self._degree).inv()

    @cached_property
    def _by_direction(self) -> dict[tuple[fmpq, ...], Term]:
        """So ``cos(3*pi/7)`` keeps its name, though it is a sum of terms of the basis."""
        irrational = [term for term in self._terms if term.value.degree() > 0]
        return {_direction(term.value): term for term in reversed(irrational)}


def power_text(base: str, exponent: Fraction) -> str:
    """``sqrt(2)`` or ``2^(1/3)``."""
    if exponent == Fraction(1, 2):
        return f"sqrt({base})"
    if not base.isdigit():
        base = f"({base})"
    return f"{base}^({exponent})"


def columns(numbers: Sequence[fmpq_poly], degree: int) -> fmpq_mat:
    """The matrix with the coefficients of each number as a column."""
    return fmpq_mat([[number[k] for number in numbers] for k in range(degree)])


def _independent(numbers: Sequence[fmpq_poly], degree: int) -> list[int]:
    """The places of the first numbers that form a basis: the pivots of the echelon form."""
    echelon, _ = columns(numbers, degree).rref()
    return [next(k for k, x in enumerate(row) if x != 0) for row in echelon.tolist()]


def _direction(number: fmpq_poly) -> tuple[fmpq, ...]:
    """What x has in common with a + b x, for all rationals a and b."""
    return tuple(monic(number).coeffs()[1:])


def _signed_text(share: Fraction, term: Term) -> str:
    sign = "+" if share > 0 else "-"
    size = fraction_text(abs(share))
    if not term.name:
        return sign + size
    if abs(share) == 1:
        return sign + term.name
    return f"{sign}{size}*{term.name}"
