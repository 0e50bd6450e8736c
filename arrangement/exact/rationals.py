"""Exact rationals from whatever users pass as a number, and back to text."""

import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from arrangement.errors import InputError

__all__ = ["MAX_DIGITS", "MAX_EXPONENT", "decimal_text", "fraction_text", "to_fraction"]

MAX_DIGITS = 10_000
MAX_EXPONENT = 1_000

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?(\d+))?", re.ASCII)
_ROOT_OR_ANGLE = re.compile(r"(sqrt|cos|sin|tan|\^)\(|√")


def to_fraction(value: object, where: str = "number", floats: str = "decimal") -> Fraction:
    """Return the exact value of an integer, fraction, decimal, string or float.

    A float means its shortest decimal, or with ``floats="binary"`` the number that it stores.
    ``where`` names the place in an error message.

    >>> to_fraction(0.3), to_fraction("7/72")
    (Fraction(3, 10), Fraction(7, 72))
    """
    if type(value) is Fraction:
        return value
    if type(value) is int:
        return Fraction(value)
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise InputError(f"{where}: {excerpt(repr(value))} is not a number")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if floats == "binary" and isinstance(value, Real) and hasattr(value, "as_integer_ratio"):
        with suppress(ValueError, OverflowError):  # NaN and infinity are refused below.
            return Fraction(*map(int, value.as_integer_ratio()))
    text = str(value)
    top, slash, bottom = text.partition("/")
    number = _parse_decimal(top.strip(), text, where)
    if not slash:
        return number
    divisor = _parse_decimal(bottom.strip(), text, where)
    if divisor == 0:
        raise InputError(f"{where}: {excerpt(text)!r} divides by zero")
    return number / divisor


def nearest_double(numerator: int, denominator: int) -> float:
    """The quotient by a positive denominator, rounded once. Beyond all doubles it is infinite."""
    try:
        return float(numerator / denominator)
    except OverflowError:
        return float("inf" if numerator > 0 else "-inf")


def fraction_text(value: Fraction | int) -> str:
    """Write ``7/72`` or ``3``. Unlike ``str``, this has no limit on the number of digits."""
    top = str(Decimal(value.numerator))
    return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"


def decimal_text(value: Fraction | int, digits: int = 6) -> str:
    """Round to significant digits for display, also beyond the range of doubles."""
    binary_exponent = value.numerator.bit_length() - value.denominator.bit_length()
    if value == 0 or abs(binary_exponent) < 1000:
        return f"{float(value):.{digits}g}"
    decimal = Decimal(value.numerator) / Decimal(value.denominator)
    return f"{decimal.normalize():.{digits}g}"


def _parse_decimal(part: str, text: str, where: str) -> Fraction:
    if len(part) > MAX_DIGITS:
        raise InputError(f"{where}: {excerpt(text)!r} has more than {MAX_DIGITS:,} digits")
    match = _DECIMAL.fullmatch(part)
    if match is None:
        if part.lstrip("+-").lower() in ("nan", "inf", "infinity"):
            expected = "a finite number"
        elif _ROOT_OR_ANGLE.search(text):
            expected = "a decimal or a fraction, and only those are taken here"
        else:
            expected = "a number"
        raise InputError(f"{where}: {excerpt(text)!r} is not {expected}")
    exponent = match[1]
    if exponent and Decimal(exponent) > MAX_EXPONENT:
        raise InputError(f"{where}: the exponent of {excerpt(text)!r} is beyond ±{MAX_EXPONENT:,}")
    return Fraction(Decimal(part))


def excerpt(text: str) -> str:
    """The beginning of a long text, for an error message."""
    return text if len(text) <= 40 else text[:37] + "..."
