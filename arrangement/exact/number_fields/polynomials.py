"""Polynomials with rational coefficients, and *balls*: intervals that surely hold a real number."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from math import factorial, lcm
from threading import RLock
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpq_series, fmpz, nmod_poly

FIRST_BITS = 128
"""The precision of the first try. Each further try doubles it."""

ONE = fmpq_poly([1])
X = fmpq_poly([0, 1])

_PRIMES = [p for p in range(100, 400) if fmpz(p).is_prime()]
_SETTINGS_LOCK = RLock()


class SumsOfRoots(NamedTuple):
    """For all roots a of one polynomial and b of another, two polynomials that describe a + b.

    Each sum is a root of ``vanishing``. If it is a simple root t, then b can be found from it:
    b is ``weighted(t)`` divided by the derivative of ``vanishing`` at t.
    """

    vanishing: fmpq_poly
    weighted: fmpq_poly


@contextmanager
def precision(bits: int = FIRST_BITS, series_length: int = 1) -> Iterator[None]:
    """Set the precision of balls and of power series, which flint shares between all threads."""
    with _SETTINGS_LOCK:
        before = ctx.prec, ctx.cap
        ctx.prec, ctx.cap = bits, series_length
        try:
            yield
        finally:
            ctx.prec, ctx.cap = before


def to_flint(number: Fraction | int) -> fmpq:
    """The same rational in flint's type."""
    return fmpq(number.numerator, number.denominator)


def from_flint(number: fmpq) -> Fraction:
    """The same rational in Python's type."""
    return Fraction(int(number.p), int(number.q))


def at_ball(polynomial: fmpq_poly, ball: arb) -> arb:
    """A ball that holds the polynomial's value at every point of this one."""
    value: arb = arb_poly(polynomial)(ball)
    return value


def monic(polynomial: fmpq_poly) -> fmpq_poly:
    """The multiple whose highest coefficient is 1."""
    return polynomial / polynomial[polynomial.degree()]


def factor_with_root(polynomial: fmpq_poly, root: Callable[[], arb]) -> tuple[fmpq_poly, int]:
    """The monic irreducible factor that vanishes at a root, and how often it is a factor.

    ``root`` gives a ball at the current precision. Two factors share no root, so a ball that is
    small enough rules out all but one.
    """
    _, candidates = polynomial.factor()
    bits = FIRST_BITS
    while len(candidates) > 1:
        with precision(bits):
            ball = root()
            candidates = [pair for pair in candidates if at_ball(pair[0], ball).contains(0)]
        bits *= 2
    factor, multiplicity = candidates[0]
    return monic(factor), multiplicity


def least_common_degree(first: fmpq_poly, second: fmpq_poly) -> int:
    """A quick lower bound on the degree of a field with a root of both irreducible polynomials.

    Take a prime modulo which neither has a repeated factor. Each factor of the first stands for a
    finite field of its degree. That must grow until it holds a root of some factor of the second,
    and the degrees that these finite fields reach add up to at most the degree that we ask for.
    """
    bound = lcm(first.degree(), second.degree())
    for prime in _PRIMES:
        one, other = _factor_degrees(first, prime), _factor_degrees(second, prime)
        if one and other:
            for degrees, rivals in ((one, other), (other, one)):
                bound = max(bound, sum(min(lcm(d, e) for e in rivals) for d in degrees))
    return bound


def sums_of_roots(first: fmpq_poly, second: fmpq_poly) -> SumsOfRoots:
    """Describe the sums a + b, for two monic polynomials, without finding any root.

    The series of exp(a x), added over all a, has the power sums of the a as its coefficients, up
    to factorials. Since exp((a + b) x) = exp(a x) exp(b x), a product of two such series gives the
    power sums of the a + b, and those determine their polynomial.
    """
    degree = first.degree() * second.degree()
    length = degree + 2
    with precision(series_length=length):
        of_first = _exponential_series(first, length)
        of_second = _exponential_series(second, length)
        power_sums = _times_factorials(of_first * of_second, degree + 1)
        # The derivative multiplies each exp(b x) by its b.
        weighted_sums = _times_factorials(of_first * of_second.derivative(), degree)

        # The logarithm of the product of the (1 - t x) has the coefficients -(power sum k) / k.
        logarithm = [fmpq(0)] + [-power_sums[k] / k for k in range(1, degree + 1)]
        backwards = fmpq_series(logarithm, prec=degree + 1).exp()
        weighted_backwards = backwards * fmpq_series(weighted_sums, prec=degree)
    return SumsOfRoots(_reversed(backwards, degree), _reversed(weighted_backwards, degree - 1))


def _factor_degrees(polynomial: fmpq_poly, prime: int) -> list[int]:
    """The degrees of the factors modulo a prime, or none if the prime does not suit."""
    _, factors = nmod_poly(polynomial.numer(), prime).factor()
    degrees = [factor.degree() for factor, _ in factors]
    return degrees if sum(degrees) == polynomial.degree() else []


def _exponential_series(polynomial: fmpq_poly, length: int) -> fmpq_series:
    """The sum of exp(a x) over the roots a."""
    numerator = fmpq_series(polynomial.derivative().coeffs()[::-1], prec=length)
    denominator = fmpq_series(polynomial.coeffs()[::-1], prec=length)
    power_sums = numerator / denominator  # This is the sum of 1 / (1 - a x).
    return fmpq_series([power_sums[k] / factorial(k) for k in range(length)], prec=length)


def _times_factorials(series: fmpq_series, count: int) -> list[fmpq]:
    return [series[k] * factorial(k) for k in range(count)]


def _reversed(series: fmpq_series, degree: int) -> fmpq_poly:
    return fmpq_poly([series[degree - k] for k in range(degree + 1)])
