"""Names and numbers, short enough for a picture."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from aps_geometry.text import rounded, short
from arrangement.exact.algebraic import Algebraic, Number
from arrangement.exact.rationals import decimal_text
from arrangement.exact.reals import factor_text

NO_BREAK = "\N{NO-BREAK SPACE}"

_MOST_TERMS = 6
_LONGEST_IRRATIONAL = 11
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
        text = re.sub(r"sqrt\((\d+)\)", r"√\1", factor_text(value))
        text = re.sub(r"\*(?!\d)", "", text).replace("pi", "π").replace("-", "−")
        return text if len(text) <= _LONGEST_IRRATIONAL else rounded(value, 4, "≈")
    is_decimal = value.denominator >= 100 and "≈" not in rounded(value, 4, "≈")
    return short(value, 0 if is_decimal else 7, 4, "≈")


def equation(symbol: str, *values: Fraction) -> str:
    """``ε = 7/72``, ``ε ≈ 0.0704`` or ``α = (1/2, 1)``."""
    texts = [number(value) for value in values]
    sign = "≈" if any("≈" in text for text in texts) else "="
    body = ", ".join(texts if sign == "=" else (decimal_text(value, 4) for value in values))
    return unbroken(f"{symbol} {sign} {body if len(values) == 1 else f'({body})'}")


def linear_equation(factors: Sequence[Number], names: Sequence[str], bound: Number) -> str:
    """``x − 2y = 3``. An equation with a rounded number gets ``≈``."""
    terms = [(factor, name) for factor, name in zip(factors, names, strict=True) if factor]
    text = ""
    for factor, name in terms[:_MOST_TERMS]:
        size = "" if abs(factor) == 1 else number(abs(factor))
        gap = " " if size and not (size.isdigit() and len(name) == 1) else ""
        text += f" {'+' if factor > 0 else '−'} {size}{gap}{name}"
    left = "0" if not text else text[3:] if text[1] == "+" else f"−{text[3:]}"
    left += " + …" * (len(terms) > _MOST_TERMS)
    right = f"{'−' if bound < 0 else ''}{number(abs(bound))}"
    sign = "≈" if "≈" in left + right else "="
    return f"{left.replace('≈', '')} {sign} {right.replace('≈', '')}"


def sign_text(signs: Iterable[int]) -> str:
    """A sign vector as ``+0−``."""
    return "\N{THIN SPACE}".join("0+−"[sign] for sign in signs)


def unit_of(value: Fraction) -> tuple[Fraction, str]:
    """A power of ten that brings the value within an axis's range, and how its label ends."""
    if value == 0 or Fraction(1, 1000) <= value < 10**6:
        return Fraction(1), ""
    power = math.floor(math.log10(value.numerator) - math.log10(value.denominator))
    return Fraction(10) ** power, f", in units of 1e{power}"


def hyperplane_name(row: int) -> str:
    """``H₁`` for the first row."""
    return subscript("H", row)
