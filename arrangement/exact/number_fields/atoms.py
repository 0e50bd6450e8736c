"""The atoms that an expression can hold, cosines and roots, and the field that each one needs."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from math import lcm, prod
from typing import NamedTuple

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from arrangement.exact.number_fields.field import (
    MAX_DEGREE,
    RATIONALS,
    Atom,
    NumberField,
    admit_degree,
)
from arrangement.exact.number_fields.polynomials import ONE, X, factor_with_root, to_flint
from arrangement.exact.number_fields.terms import UNIT, Term, power_text

_TRIAL_PRIMES = 1_000
"""Factors beyond so many primes stay under the root sign. The value is right all the same."""


class Element(NamedTuple):
    """A number together with its field."""

    field: NumberField
    number: fmpq_poly


@dataclass(frozen=True)
class Cosine(Atom):
    """``2 cos(pi / parts)``. The cosines of all multiples of that angle are polynomials in it."""

    parts: int

    def polynomial(self) -> fmpq_poly:
        return fmpq_poly(fmpz_poly.cos_minpoly(2 * self.parts))

    def ball(self) -> arb:
        return 2 * arb.cos_pi_fmpq(fmpq(1, self.parts))

    def terms(self, itself: fmpq_poly, modulus: fmpq_poly) -> list[Term]:
        terms = [UNIT]
        for k in range(1, (self.parts + 1) // 2):
            angle = Fraction(k, self.parts)
            times = "" if angle.numerator == 1 else f"{angle.numerator}*"
            name = f"cos({times}pi/{angle.denominator})"
            terms.append(Term(_cosine_of_multiple(k, itself, modulus), {}, (name,)))
        return terms

    def relatives(self, itself: fmpq_poly, modulus: fmpq_poly) -> dict[Atom, fmpq_poly]:
        divisors = [k for k in range(2, self.parts) if self.parts % k == 0]
        return {
            Cosine(self.parts // k): 2 * _cosine_of_multiple(k, itself, modulus) for k in divisors
        }


@dataclass(frozen=True)
class Radical(Atom):
    """A product of powers of integers. Each exponent is between 0 and 1."""

    powers: tuple[tuple[int, Fraction], ...]

    @property
    def index(self) -> int:
        """This power of the product is an integer."""
        return lcm(*[exponent.denominator for _, exponent in self.powers])

    @property
    def radicand(self) -> int:
        """That integer."""
        return prod(base ** int(exponent * self.index) for base, exponent in self.powers)

    def polynomial(self) -> fmpq_poly:
        return _polynomial_of_root(Element(RATIONALS, ONE * self.radicand), self.index)

    def ball(self) -> arb:
        return arb(self.radicand).root(self.index)

    def terms(self, itself: fmpq_poly, modulus: fmpq_poly) -> list[Term]:
        first = Term(itself, dict(self.powers), ())
        terms = [UNIT]
        while len(terms) < self.index:
            terms.append(terms[-1].times(first, modulus))
        return terms

    def relatives(self, itself: fmpq_poly, modulus: fmpq_poly) -> dict[Atom, fmpq_poly]:
        powers = self.terms(itself, modulus)[1:]
        return {Radical(tuple(sorted(term.radicals.items()))): term.value for term in powers}


@dataclass(frozen=True)
class NestedRoot(Atom):
    """The positive root of an irrational number, which is given by its field and coefficients."""

    field: NumberField
    coefficients: tuple[Fraction, ...]
    index: int

    @property
    def radicand(self) -> fmpq_poly:
        """The number under the root sign."""
        return self.field.from_coefficients(self.coefficients)

    def polynomial(self) -> fmpq_poly:
        return _polynomial_of_root(Element(self.field, self.radicand), self.index)

    def ball(self) -> arb:
        return _ball_of_root(Element(self.field, self.radicand), self.index)

    def terms(self, itself: fmpq_poly, modulus: fmpq_poly) -> list[Term]:
        base = self.field.text(self.radicand)
        terms = [UNIT]
        for k in range(1, self.index):
            value = terms[-1].value * itself % modulus
            terms.append(Term(value, {}, (power_text(base, Fraction(k, self.index)),)))
        return terms

    def makes_generator_of(self, field: NumberField) -> fmpq_poly | None:
        from_radicand = field.generator_from(self.radicand) if field is self.field else None
        return None if from_radicand is None else from_radicand(X**self.index)


@lru_cache(4096)
def cosine(half_turns: Fraction) -> Element:
    """The cosine of this multiple of pi."""
    parts = half_turns.denominator
    # The degree is half of Euler's phi(2 parts), and phi(n) is at least the root of n / 2.
    admit_degree(MAX_DEGREE + 1 if parts > 4 * MAX_DEGREE**2 else _degree_of_cosine(parts))
    atom = Cosine(parts)
    if atom.polynomial().degree() == 2:  # Readers know cos(pi/4) better as sqrt(2)/2.
        constant, linear, _ = map(int, atom.polynomial().numer().coeffs())
        field, discriminant_root = rational_root(Fraction(linear**2 - 4 * constant), 2)
        itself = (discriminant_root - linear) / 2
    else:
        field = RATIONALS.adjoin(atom)
        itself = field.number_of(atom)
    multiple = half_turns.numerator % (2 * parts)
    return Element(field, _cosine_of_multiple(multiple, itself, field.modulus))


@lru_cache(4096)
def rational_root(radicand: Fraction, index: int) -> Element:
    """The positive root of a positive rational. Whole powers come out: sqrt(8) is 2 sqrt(2)."""
    outside = Fraction(1)
    powers = []
    for integer, side in ((radicand.numerator, 1), (radicand.denominator, -1)):
        for base, multiplicity in _partial_factors(integer, index):
            whole, exponent = divmod(Fraction(side * multiplicity, index), 1)
            outside *= Fraction(base) ** whole
            if exponent:
                powers.append((base, exponent))
    if not powers:
        return Element(RATIONALS, RATIONALS.constant(outside))
    atom = Radical(tuple(sorted(powers)))
    admit_degree(atom.index)
    field = RATIONALS.adjoin(atom)
    return Element(field, field.number_of(atom) * to_flint(outside))


def nested_root(field: NumberField, radicand: fmpq_poly, index: int) -> Element:
    """The positive root of a positive irrational number."""
    admit_degree(index)
    # Clear the denominator under the root sign, as in sqrt(10+2*sqrt(5))/4.
    denominator = lcm(*[share.denominator for share, _ in field.speller.summands(radicand)])
    scale = 1
    for base, multiplicity in _partial_factors(denominator, index):
        scale *= base ** -(-multiplicity // index)
    atom = NestedRoot(field, field.coefficients(radicand * scale**index), index)
    larger = field.adjoin(atom)
    return Element(larger, larger.number_of(atom) / scale)


def _degree_of_cosine(parts: int) -> int:
    return int(fmpz(2 * parts).euler_phi()) // 2


def _cosine_of_multiple(multiple: int, doubled_cosine: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    """cos(k a) from 2 cos(a), by cos((k + 1) a) = 2 cos(a) cos(k a) - cos((k - 1) a)."""
    current, following = ONE, doubled_cosine / 2
    for _ in range(multiple):
        current, following = following, (doubled_cosine * following - current) % modulus
    return current


def _partial_factors(integer: int, index: int) -> list[tuple[int, int]]:
    """Small primes and a rest, each with its multiplicity.

    The rest has no whole p-th root for a prime p that divides the index. So a ``Radical`` of these
    factors has its index as its degree.
    """
    factors = []
    for base, multiplicity in fmpz(integer).factor(trial_limit=_TRIAL_PRIMES):
        for order in range(2, base.bit_length() // 12 + 1):
            while index % order == 0 and base.root(order) ** order == base:
                base = base.root(order)
                multiplicity *= order
        factors.append((int(base), multiplicity))
    return factors


def _ball_of_root(radicand: Element, index: int) -> arb:
    return radicand.field.ball(radicand.number).root(index)


def _polynomial_of_root(radicand: Element, index: int) -> fmpq_poly:
    """The minimal polynomial of a root. One prime at a time, so that a high degree shows early."""
    field, number = radicand
    polynomial = field.minimal_polynomial(number)
    taken = 1
    for prime, multiplicity in fmpz(index).factor():
        for _ in range(multiplicity):
            # The degree grows by this prime unless the root lies in the radicand's own field.
            # Looking for it there is slow, so we do that only a little beyond the limit.
            admit_degree(polynomial.degree() * int(prime) // 4)
            taken *= int(prime)
            polynomial, _ = factor_with_root(
                polynomial(X ** int(prime)),
                partial(_ball_of_root, radicand, taken),
            )
            admit_degree(polynomial.degree())
    return polynomial
