"""The stand-in for GMP's rationals in a browser: a ``Fraction`` with shorter paths for the LPs.

Most of ``Fraction``'s time goes into finding out what kind of number the other operand is. Here two
numbers of this class take one call and one gcd, which about halves the time of an exact LP.
A sum, difference, product or quotient with any other rational is of this class too, whichever side
that is on. Otherwise one ``1 / x`` would put all the arithmetic after it back on the slow path.
"""

from fractions import Fraction
from math import gcd
from typing import Any

__all__ = ["QuickFraction"]


class QuickFraction(Fraction):
    """A ``Fraction`` in all but speed.

    >>> print(QuickFraction(1, 6) + QuickFraction(1, 3), QuickFraction(1, 6) / -2)
    1/2 -1/12
    """

    __slots__ = ()
    _numerator: int
    _denominator: int

    def __add__(self, other: Any) -> Any:
        if type(other) is not QuickFraction:
            return _adopted(super().__add__(other))
        if not other._numerator:  # The rows of an LP are mostly zeros.
            return self
        if not self._numerator:
            return other
        top = self._numerator * other._denominator + other._numerator * self._denominator
        return _reduced(top, self._denominator * other._denominator)

    def __sub__(self, other: Any) -> Any:
        if type(other) is not QuickFraction:
            return _adopted(super().__sub__(other))
        if not other._numerator:
            return self
        top = self._numerator * other._denominator - other._numerator * self._denominator
        return _reduced(top, self._denominator * other._denominator)

    def __mul__(self, other: Any) -> Any:
        if type(other) is not QuickFraction:
            return _adopted(super().__mul__(other))
        if not self._numerator:
            return self
        if not other._numerator:
            return other
        return _reduced(self._numerator * other._numerator, self._denominator * other._denominator)

    def __truediv__(self, other: Any) -> Any:
        if type(other) is not QuickFraction or not other._numerator:
            return _adopted(super().__truediv__(other))
        if not self._numerator:
            return self
        top = self._numerator * other._denominator
        bottom = self._denominator * other._numerator
        return _reduced(top, bottom) if bottom > 0 else _reduced(-top, -bottom)

    def __radd__(self, other: Any) -> Any:
        return _adopted(super().__radd__(other))

    def __rsub__(self, other: Any) -> Any:
        return _adopted(super().__rsub__(other))

    def __rmul__(self, other: Any) -> Any:
        return _adopted(super().__rmul__(other))

    def __rtruediv__(self, other: Any) -> Any:
        return _adopted(super().__rtruediv__(other))

    def __abs__(self) -> "QuickFraction":
        return -self if self._numerator < 0 else self

    def __neg__(self) -> "QuickFraction":
        return _reduced(-self._numerator, self._denominator)

    def __lt__(self, other: Any) -> bool:
        if type(other) is QuickFraction:
            return self._numerator * other._denominator < other._numerator * self._denominator
        if type(other) is int:
            return self._numerator < other * self._denominator
        return super().__lt__(other)

    def __gt__(self, other: Any) -> bool:
        if type(other) is QuickFraction:
            return self._numerator * other._denominator > other._numerator * self._denominator
        if type(other) is int:
            return self._numerator > other * self._denominator
        return super().__gt__(other)

    def __eq__(self, other: object) -> bool:
        if type(other) is QuickFraction:
            return self._numerator == other._numerator and self._denominator == other._denominator
        return super().__eq__(other)

    __hash__ = Fraction.__hash__


def _reduced(top: int, bottom: int) -> QuickFraction:
    """The quotient, for a positive denominator. The constructor would check its arguments."""
    divisor = gcd(top, bottom)
    number = object.__new__(QuickFraction)
    number._numerator = top // divisor
    number._denominator = bottom // divisor
    return number


def _adopted(result: object) -> object:
    """A plain fraction joins this class, so that the arithmetic after it is quick again."""
    if type(result) is Fraction:
        return _reduced(result.numerator, result.denominator)
    return result
