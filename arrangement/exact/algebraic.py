"""The irrational numbers that an arrangement may hold, as objects with Python's operators."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias, overload

from arrangement.errors import InputError
from arrangement.exact.rationals import fraction_text, nearest_double

if TYPE_CHECKING:  # An arrangement with rational numbers never loads flint.
    from flint import fmpq_poly

    from arrangement.exact.number_fields.field import Enclosure, NumberField

__all__ = ["Algebraic", "Number", "Scalar", "number_text", "power"]

_FIRST_BITS = 128
_ZERO = Fraction(0)


class _Operands(NamedTuple):
    """Two numbers as polynomials in the generator of one field."""

    field: NumberField
    mine: fmpq_poly
    theirs: fmpq_poly


class Algebraic:
    """An exact irrational number, such as the golden ratio. ``to_number`` makes one from text.

    It computes and compares with integers, fractions and others of its kind, and all of that is
    exact. A result that is rational is a ``Fraction``. ``float`` gives the nearest double, and
    ``str`` gives an expression that ``to_number`` and ``Arrangement`` read back.

    Examples
    --------
    >>> from arrangement import to_number
    >>> golden = to_number("(1 + sqrt(5)) / 2")
    >>> golden**2, golden**2 - golden, 1.618 < golden < 1.619
    ((3+sqrt(5))/2, Fraction(1, 1), True)
    >>> to_number("sqrt(2)") * to_number("sqrt(3)") == to_number("sqrt(6)")
    True
    """

    __slots__ = ("_double", "_field", "_polynomial")

    def __init__(self, field: NumberField, polynomial: fmpq_poly) -> None:
        self._field = field
        self._polynomial = polynomial
        self._double: float | None = None

    def minimal_polynomial(self) -> list[int]:
        """The coprime integer coefficients of the least polynomial that vanishes at this number.

        Returns
        -------
        list of int
            The coefficient of the highest power is first, and positive.

        Examples
        --------
        >>> from arrangement import to_number
        >>> to_number("sqrt(2) + sqrt(3)").minimal_polynomial()
        [1, 0, -10, 0, 1]
        """
        polynomial = self._field.minimal_polynomial(self._polynomial)
        return [int(x) for x in reversed(polynomial.numer().coeffs())]

    # Arithmetic. As with a Fraction, a float makes the result a float.

    @overload
    def __add__(self, other: Scalar) -> Number: ...
    @overload
    def __add__(self, other: float) -> Number | float: ...
    def __add__(self, other: object) -> Number | float:
        if type(other) is int:  # Rows hold many integers, so these take a short cut.
            return Algebraic(self._field, self._polynomial + other) if other else self
        both = self._with(other)
        if both is None:
            return _in_doubles(operator.add, self, other)
        return number_in(both.field, both.mine + both.theirs)

    __radd__ = __add__

    @overload
    def __sub__(self, other: Scalar) -> Number: ...
    @overload
    def __sub__(self, other: float) -> Number | float: ...
    def __sub__(self, other: object) -> Number | float:
        both = self._with(other)
        if both is None:
            return _in_doubles(operator.sub, self, other)
        return number_in(both.field, both.mine - both.theirs)

    def __rsub__(self, other: Scalar) -> Number:
        return (-self).__add__(other)

    @overload
    def __mul__(self, other: Scalar) -> Number: ...
    @overload
    def __mul__(self, other: float) -> Number | float: ...
    def __mul__(self, other: object) -> Number | float:
        if type(other) is int:
            return Algebraic(self._field, self._polynomial * other) if other else _ZERO
        both = self._with(other)
        if both is None:
            return _in_doubles(operator.mul, self, other)
        return number_in(both.field, both.mine * both.theirs % both.field.modulus)

    __rmul__ = __mul__

    @overload
    def __truediv__(self, other: Scalar) -> Number: ...
    @overload
    def __truediv__(self, other: float) -> Number | float: ...
    def __truediv__(self, other: object) -> Number | float:
        both = self._with(other)
        if both is None:
            return _in_doubles(operator.truediv, self, other)
        if not other:
            raise ZeroDivisionError("division by zero")
        return number_in(both.field, both.field.divide(both.mine, both.theirs))

    def __rtruediv__(self, other: Scalar) -> Number:
        return Algebraic(self._field, self._field.inverse(self._polynomial)).__mul__(other)

    def __floordiv__(self, other: Scalar) -> int:
        return (self / other).__floor__()

    def __rfloordiv__(self, other: Scalar) -> int:
        return (other / self).__floor__()

    def __mod__(self, other: Scalar) -> Number:
        return self - (self // other) * other

    def __rmod__(self, other: Scalar) -> Number:
        return other - (other // self) * self

    def __pow__(self, exponent: int | Fraction) -> Number:
        if not isinstance(exponent, Rational):
            return _in_doubles(operator.pow, self, exponent)  # type: ignore[return-value]
        return power(self, _fraction(exponent))

    def __neg__(self) -> Algebraic:
        return Algebraic(self._field, -self._polynomial)

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> Number:
        return -self if self < 0 else self

    # The order. The number is irrational, so enclosures that are tight enough always decide.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic):
            return False if isinstance(other, Rational | float) else NotImplemented
        if other._field is self._field:
            return self._polynomial == other._polynomial
        if float(self) != float(other):
            return False
        return self._field.is_same_root(self._polynomial, other._field, other._polynomial)

    def __hash__(self) -> int:
        """The nearest double is the same in whichever field the number is written."""
        return hash(float(self))

    def __lt__(self, other: Scalar | float) -> bool:
        return self._compare(operator.lt, other)

    def __le__(self, other: Scalar | float) -> bool:
        return self._compare(operator.le, other)

    def __gt__(self, other: Scalar | float) -> bool:
        return self._compare(operator.gt, other)

    def __ge__(self, other: Scalar | float) -> bool:
        return self._compare(operator.ge, other)

    # Conversions.

    def __float__(self) -> float:
        """The nearest double, which is infinite beyond their range."""
        if self._double is None:
            for low, high, scale in self._enclosures():
                double = nearest_double(low, scale)
                if double == nearest_double(high, scale) and (low > 0 or high < 0):
                    break
            self._double = double
        return self._double

    def __floor__(self) -> int:
        bounds = self._enclosures()
        return next(low // scale for low, high, scale in bounds if low // scale == high // scale)

    def __ceil__(self) -> int:
        return self.__floor__() + 1

    def __trunc__(self) -> int:
        return self.__floor__() if self > 0 else self.__ceil__()

    __int__ = __trunc__

    @overload
    def __round__(self) -> int: ...
    @overload
    def __round__(self, digits: int) -> Fraction: ...
    def __round__(self, digits: int | None = None) -> int | Fraction:
        if digits is None:
            return (self + Fraction(1, 2)).__floor__()
        scale = Fraction(10) ** digits
        return round(self * scale) / scale

    @property
    def real(self) -> Self:
        """The number itself, as for every real number."""
        return self

    @property
    def imag(self) -> int:
        """Zero, as for every real number."""
        return 0

    def conjugate(self) -> Self:
        """The complex conjugate, which is the number itself."""
        return self

    def __repr__(self) -> str:
        return self._field.text(self._polynomial)

    def __format__(self, specification: str) -> str:
        """A format for floats, such as ``.3f``, rounds. Any other lays out the exact text."""
        if specification.endswith(tuple("eEfFgGn%")):
            return format(float(self), specification)
        return format(str(self), specification)

    def __reduce__(self) -> tuple[object, ...]:
        return _from_coefficients, (self._field, self._field.coefficients(self._polynomial))

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def _with(self, other: object) -> _Operands | None:
        """This number and another in one field, or None if the other is not exact."""
        field = self._field
        if type(other) is Algebraic:
            if other._field is field:
                return _Operands(field, self._polynomial, other._polynomial)
            field = field.join(other._field)
            return _Operands(field, polynomial_in(field, self), polynomial_in(field, other))
        if type(other) is int or type(other) is Fraction:
            return _Operands(field, self._polynomial, field.constant(other))
        if isinstance(other, Rational):
            return self._with(_fraction(other))
        return None

    def _compare(self, holds: Callable[[Any, Any], bool], other: object) -> bool:
        if isinstance(other, Algebraic):
            nearest = float(other)
        elif isinstance(other, int | Rational):
            nearest = nearest_double(int(other.numerator), int(other.denominator))
        elif isinstance(other, float):
            if not math.isfinite(other):  # With infinity or NaN, all finite numbers compare alike.
                return holds(0, other)
            return self._compare(holds, Fraction(other))
        else:
            return NotImplemented  # type: ignore[no-any-return]
        if float(self) != nearest:  # Rounding keeps the order.
            return holds(float(self), nearest)
        if self == other:
            return holds(0, 0)
        # The numbers differ by less than a double can show, so close in until they part.
        for (low, high), (other_low, other_high) in zip(_bounds(self), _bounds(other), strict=True):
            if high < other_low or low > other_high:
                break
        return holds(low, other_low)

    def _enclosures(self) -> Iterator[Enclosure]:
        """Ever tighter bounds, without end."""
        bits = _FIRST_BITS
        while True:
            yield self._field.enclose(self._polynomial, bits)
            bits *= 2


Real.register(Algebraic)

Number: TypeAlias = Fraction | Algebraic
"""An exact real number, as users get it."""
Scalar: TypeAlias = int | Fraction | Algebraic
"""An exact real number, as the inner loops keep it."""


def number_text(value: Scalar) -> str:
    """Write ``7/72`` or ``(1+sqrt(5))/2``, without spaces. ``to_number`` reads it back."""
    return str(value) if isinstance(value, Algebraic) else fraction_text(value)


def number_in(field: NumberField, polynomial: fmpq_poly) -> Number:
    """The value of a polynomial at the field's generator. Its degree must be below the field's."""
    if polynomial.degree() > 0:
        return Algebraic(field, polynomial)
    if not polynomial:
        return _ZERO
    constant = polynomial[0]
    return Fraction(int(constant.p), int(constant.q))


def polynomial_in(field: NumberField, number: Scalar) -> fmpq_poly:
    """A number of the field, or of a subfield, as a polynomial in the field's generator."""
    if isinstance(number, Algebraic):
        return field.embed(number._polynomial, number._field)
    return field.constant(number)


def power(base: Number, exponent: Fraction) -> Number:
    """A rational power. A root is the positive one, and its base must not be negative."""
    if exponent.denominator > 1 and base:
        if base < 0:
            raise InputError("a root of a negative number is not real")
        from arrangement.exact.number_fields import atoms

        if isinstance(base, Algebraic):
            root = atoms.nested_root(base._field, base._polynomial, exponent.denominator)
        else:
            root = atoms.rational_root(base, exponent.denominator)
        base = number_in(*root)
    if isinstance(base, Algebraic):
        return number_in(base._field, base._field.power(base._polynomial, exponent.numerator))
    return base**exponent.numerator


def _fraction(rational: Rational) -> Fraction:
    return Fraction(int(rational.numerator), int(rational.denominator))


def _bounds(number: Rational | int | Algebraic) -> Iterator[tuple[Fraction, Fraction]]:
    """Ever tighter lower and upper bounds on any exact number."""
    if isinstance(number, Algebraic):
        for low, high, scale in number._enclosures():
            yield Fraction(low, scale), Fraction(high, scale)
    else:
        exact = Fraction(int(number.numerator), int(number.denominator))
        while True:
            yield exact, exact


def _in_doubles(
    operation: Callable[[float, float], float], number: Algebraic, other: object
) -> float:
    if isinstance(other, float):
        return operation(float(number), other)
    return NotImplemented  # type: ignore[no-any-return]


def _from_coefficients(field: NumberField, coefficients: tuple[Fraction, ...]) -> Algebraic:
    return Algebraic(field, field.from_coefficients(coefficients))
