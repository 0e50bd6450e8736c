"""The pieces of every report: numbers, counts, lists of names and tables."""

import decimal
import re
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction

from arrangement.exact.algebraic import Algebraic, Scalar, number_text
from arrangement.exact.rationals import decimal_text, fraction_text

__all__ = [
    "counted",
    "epsilon_number",
    "estimate",
    "left_out",
    "listed",
    "number",
    "point",
    "printable",
    "quoted",
    "rounded",
    "rounded_up",
    "short",
    "shorten",
    "signs_text",
    "table",
    "typeset",
]


def number(value: Fraction | int, *, whole: bool = False, longest: int = 40) -> str:
    """The exact fraction beside its decimal. Unless ``whole``, a longer one is only rounded.

    >>> number(Fraction(7, 72)), number(Fraction(1, 2)), number(3)
    ('7/72 (~0.0972222)', '1/2 (0.5)', '3')
    """
    exact = fraction_text(value)
    if not whole and len(exact) > longest:
        return rounded(value)
    return exact if value.denominator == 1 else f"{exact} ({rounded(value)})"


def epsilon_number(epsilon: Fraction, *, whole: bool = False) -> str:
    """As ``number``, but where the fraction is left out, the decimal is rounded up.

    >>> epsilon_number(Fraction(10**30, 3 * 10**30 + 1))
    '~0.333334'
    """
    text = number(epsilon, whole=whole)
    return f"~{decimal_text(rounded_up(epsilon, 6))}" if text.startswith("~") else text


def short(value: Scalar, longest: int = 16, digits: int = 6, mark: str = "~") -> str:
    """The exact fraction alone, or its decimal if it has more than ``longest`` characters.

    >>> short(Fraction(7, 72)), short(Fraction(7, 72), 3), short(Fraction(1, 8), 2)
    ('7/72', '~0.0972222', '0.125')
    """
    exact = number_text(value)
    return exact if len(exact) <= longest else rounded(value, digits, mark)


def rounded(value: Scalar, digits: int = 6, mark: str = "~") -> str:
    """A decimal, marked unless it is exact."""
    if isinstance(value, Algebraic):
        return f"{mark}{value:.{digits}g}"
    text = decimal_text(value, digits)
    return text if Fraction(text) == value else mark + text


def rounded_up(value: Fraction, digits: int) -> Fraction:
    """The least number with so many significant digits that is not below the value.

    That is how to round an epsilon: what is an equilibrium at the value is one at this number too.

    >>> rounded(rounded_up(Fraction(1, 3), 2))
    '0.34'
    """
    upwards = decimal.Context(prec=digits, rounding=decimal.ROUND_CEILING)
    return Fraction(upwards.divide(value.numerator, value.denominator))


def point(coordinates: Iterable[Scalar], whole: bool = True) -> str:
    """A point, such as ``(1/2, 1)``. Unless ``whole``, a long coordinate is rounded."""
    return f"({', '.join(map(number_text if whole else short, coordinates))})"


def typeset(formula: str) -> str:
    """A formula with the signs of print, for a page or a picture.

    >>> typeset("-2*cos(3*pi/10) x + (1+sqrt(5))/2 y")
    '−2cos(3π/10) x + (1+√5)/2 y'
    """
    text = re.sub(r"\bsqrt\((\d+)\)", r"√\1", formula)
    text = re.sub(r"\bsqrt\(", "√(", text)
    text = re.sub(r"\bpi\b", "π", text)
    text = re.sub(r"\*(?!\d)", "", text)  # Before a digit, a product needs its sign.
    return text.replace("-", "−")


def signs_text(signs: Iterable[int]) -> str:
    """A sign vector, such as ``+0-``."""
    symbols = {1: "+", 0: "0", -1: "-"}
    return "".join(symbols[sign] for sign in signs)


def estimate(share: float) -> str:
    """An estimated share of some work, never rounded to all of it.

    >>> estimate(0.123), estimate(0.0042), estimate(1e-9), estimate(0.999)
    ('an estimated 12%', 'an estimated 0.4%', 'an estimated 0.001% or less', 'an estimated 99%')
    """
    if share < 1e-5:
        return "an estimated 0.001% or less"
    digits = 2 if share >= 0.095 else 1
    return f"an estimated {min(100 * share, 99):.{digits}g}%"


def left_out(count: int, noun: str) -> list[str]:
    """The line under a table that was cut short, if it was."""
    return [f"  ... and {counted(count, f'more {noun}')} (--all shows them)"] if count > 0 else []


def counted(count: int, noun: str, plural: str = "") -> str:
    """``1 bidder``, or ``2,000 bidders``."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 6) -> str:
    """The names, or the first few and the number left out."""
    if len(names) <= most:
        return ", ".join(names) or "nothing"
    return f"{', '.join(names[: most - 1])} and {len(names) - most + 1:,} more"


def quoted(text: str) -> str:
    """A user's text in quotes, cut short if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def shorten(name: str, length: int = 24) -> str:
    """The name on one line, without control characters, and cut in the middle if it is long."""
    visible = "".join(" " if unicodedata.category(c)[0] == "C" else c for c in name)
    line = " ".join(visible.split())
    if len(line) <= length:
        return line
    tail = length // 3
    return f"{line[: length - tail - 1].rstrip()}…{line[-tail:].lstrip()}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    """Indented lines whose columns are aligned on a terminal."""
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    padded = (
        (cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        for row in cells
    )
    return ["  ".join(("", *row)).rstrip() for row in padded]


def printable(text: str) -> str:
    """One line in which control characters, which would steer the terminal, are spelled out."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if _steers(c) else c for c in text)


def _steers(character: str) -> bool:
    overrides = ("LRO", "RLO")
    category = unicodedata.category(character)
    return category in ("Cc", "Cs", "Zl", "Zp") or unicodedata.bidirectional(character) in overrides


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)
