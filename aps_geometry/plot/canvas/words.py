"""Names and numbers, short enough for a picture."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.text import rounded, rounded_up, short, typeset
from arrangement.exact.algebraic import Algebraic, Number
from arrangement.exact.rationals import decimal_text, fraction_text
from arrangement.exact.reals import factor_text

NO_BREAK = "\N{NO-BREAK SPACE}"

_MOST_TERMS = 6
_LONGEST_IRRATIONAL = 11
_LONGEST_EPSILON = 13
_LONGEST_EXACT_EQUATION = 18
_LONGEST_PLAIN_FRACTION = 7
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def distinct(names: Sequence[str]) -> list[str]:
    """Number the names that shortening has made equal."""
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} ({k})" for k, name in enumerate(names, 1)]


def unbroken(text: str) -> str:
    """The text with spaces at which a note is not wrapped."""
    return text.replace(" ", NO_BREAK)


def subscript(letter: str, index: int) -> str:
    """The letter with a 0-based index, counted from 1 as in the paper."""
    return letter + str(index + 1).translate(_SUBSCRIPTS)


def number(value: Number) -> str:
    """The exact number if it is short and not in hundredths or less, or else a decimal."""
    if isinstance(value, Algebraic):
        text = typeset(factor_text(value))
        return text if len(text) <= _LONGEST_IRRATIONAL else rounded(value, 4, "≈")
    is_decimal = value.denominator >= 100 and "≈" not in rounded(value, 4, "≈")
    return short(value, 0 if is_decimal else _LONGEST_PLAIN_FRACTION, 4, "≈")


def equation(symbol: str, *values: Fraction) -> str:
    """``ε = 7/72``, ``ε ≈ 0.0704`` or ``α = (1/2, 1)``."""
    texts = [number(value) for value in values]
    sign = "≈" if any("≈" in text for text in texts) else "="
    body = ", ".join(texts if sign == "=" else (decimal_text(value, 4) for value in values))
    return unbroken(f"{symbol} {sign} {body if len(values) == 1 else f'({body})'}")


def epsilon_text(epsilon: Fraction) -> str:
    """An epsilon that a reader can copy: it is exact if it is short, and else rounded up.

    >>> epsilon_text(Fraction(7, 225)), epsilon_text(Fraction(10**9, 3 * 10**9 + 1))
    ('7/225', '≈0.3334')
    """
    for text in (number(epsilon), rounded(epsilon, 10, "≈"), fraction_text(epsilon)):
        if "≈" not in text and len(text) <= _LONGEST_EPSILON:
            return text
    return f"≈{decimal_text(rounded_up(epsilon, 4), 4)}"


def epsilon_equation(epsilon: Fraction) -> str:
    """``ε = 7/72``, or rounded up ``ε ≈ 0.3334``. A long fraction gets both."""
    text = epsilon_text(epsilon)
    approximate = unbroken(f"≈ {decimal_text(rounded_up(epsilon, 4), 4)}")
    if text.startswith("≈"):
        return unbroken("ε ") + approximate
    exact = unbroken(f"ε = {text}")
    is_hard_to_read = "/" in text and len(text) > _LONGEST_PLAIN_FRACTION
    return f"{exact} {approximate}" if is_hard_to_read else exact


def linear_equation(factors: Sequence[Number], names: Sequence[str], bound: Number) -> str:
    """``x − 2y = 3``. An equation with a rounded number gets ``≈``.

    Irrational numbers are written exactly if all of them are short, and otherwise all are rounded.
    """
    irrational = [number(abs(x)) for x in (*factors, bound) if isinstance(x, Algebraic)]
    spelled = "".join(irrational)
    is_legible = "≈" not in spelled and len(spelled) <= _LONGEST_EXACT_EQUATION

    def size_text(value: Number) -> str:
        if isinstance(value, Algebraic) and not is_legible:
            return rounded(abs(value), 3, "≈")
        return number(abs(value))

    terms = [(factor, name) for factor, name in zip(factors, names, strict=True) if factor]
    left = ""
    for factor, name in terms[:_MOST_TERMS]:
        if left:
            left += " + " if factor > 0 else " − "
        elif factor < 0:
            left = "−"
        if abs(factor) != 1:
            size = size_text(factor)
            left += size if size.isdigit() and len(name) == 1 else f"{size} "
        left += name
    if len(terms) > _MOST_TERMS:
        left += " + …"
    right = f"−{size_text(bound)}" if bound < 0 else size_text(bound)
    sign = "≈" if "≈" in left + right else "="
    return f"{left.replace('≈', '') or 0} {sign} {right.replace('≈', '')}"


def sign_text(signs: Iterable[int]) -> str:
    """A sign vector as ``+0−``."""
    return "\N{THIN SPACE}".join("0+−"[sign] for sign in signs)


class AxisUnit(NamedTuple):
    """What 1 stands for on an axis, and how the axis's label ends."""

    size: Fraction
    suffix: str


def unit_of(value: Fraction) -> AxisUnit:
    """A power of ten that brings the value within an axis's range."""
    if value == 0 or Fraction(1, 1000) <= value < 10**6:
        return AxisUnit(Fraction(1), "")
    power = math.floor(math.log10(value.numerator) - math.log10(value.denominator))
    return AxisUnit(Fraction(10) ** power, f", in units of 1e{power}")


def hyperplane_name(row: int) -> str:
    """``H₁`` for the first row."""
    return subscript("H", row)
