"""GMP's rationals for inner loops. Public results hold ``Fraction``, which is ten times slower."""

from collections.abc import Iterable
from fractions import Fraction

from arrangement.exact.gmp import mpq

__all__ = ["ONE", "ZERO", "Exact", "exact", "fraction", "fractions"]

Exact = mpq


def exact(value: Fraction | int) -> Exact:
    """Convert to the fast type."""
    return Exact(value.numerator, value.denominator)


def fraction(value: Exact) -> Fraction:
    """Convert to the public type."""
    return Fraction(int(value.numerator), int(value.denominator))


def fractions(values: Iterable[Exact]) -> tuple[Fraction, ...]:
    """Convert a vector to the public type."""
    return tuple(map(fraction, values))


ZERO = exact(0)
ONE = exact(1)
