"""A real number field: all that sums, products and quotients make of a few irrational numbers.

Those few are its *atoms*. One combination of them, the *generator*, suffices to make them all:
with t = sqrt(2) + sqrt(3), for example, sqrt(2) is (t^3 - 9 t) / 2. The generator is a root of one
monic irreducible polynomial with integer coefficients, the *modulus*. So each number of the field
is one polynomial of lower degree in t, and it is zero only if that polynomial is.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import count
from operator import mul
from typing import NamedTuple

from flint import arb, fmpq_mat, fmpq_poly

from arrangement.errors import TooLargeError
from arrangement.exact.number_fields.polynomials import (
    FIRST_BITS,
    ONE,
    X,
    at_ball,
    factor_with_root,
    from_flint,
    least_common_degree,
    monic,
    precision,
    sums_of_roots,
    to_flint,
)
from arrangement.exact.number_fields.terms import UNIT, Speller, Term, columns

MAX_DEGREE = 64


class Atom(ABC):
    """An irrational number from which fields are built. Equal atoms hash alike."""

    @abstractmethod
    def polynomial(self) -> fmpq_poly:
        """The monic irreducible polynomial that vanishes at this number."""

    @abstractmethod
    def ball(self) -> arb:
        """A ball around the number, at the current precision."""

    @abstractmethod
    def terms(self, itself: fmpq_poly, modulus: fmpq_poly) -> list[Term]:
        """Named numbers that span its powers, from 1 on, in a field where it is ``itself``."""

    def relatives(self, itself: fmpq_poly, modulus: fmpq_poly) -> dict["Atom", fmpq_poly]:
        """Other atoms that a known formula makes of this one, which saves searching for them."""
        return {}

    def makes_generator_of(self, field: "NumberField") -> fmpq_poly | None:
        """A polynomial whose value at this atom is the field's generator, if one is known."""
        return None


class Enclosure(NamedTuple):
    """A number lies from ``low / scale`` to ``high / scale``. The scale is positive."""

    low: int
    high: int
    scale: int


class NumberField:
    """A field, whose numbers are polynomials. Start from ``RATIONALS``, and ``adjoin`` atoms.

    Attributes
    ----------
    modulus : fmpq_poly
        The minimal polynomial of the generator.
    degree : int
        Its degree, which is the dimension of the field as a vector space over the rationals.
    """

    def __init__(self, modulus: fmpq_poly, weights: dict[Atom, int]) -> None:
        self.modulus = modulus
        self.degree: int = modulus.degree()
        self._weights = weights
        """The generator is the sum of these multiples of the atoms."""
        self._numbers: dict[Atom, fmpq_poly] = {}
        """Each atom that is known to lie in the field, as one of its numbers."""
        self._extensions: dict[Atom, NumberField] = {}
        self._joins: dict[NumberField, NumberField] = {}
        self._embeddings: dict[NumberField, fmpq_mat] = {}
        self._powers: dict[int, list[int]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return _field_of, (tuple(self._weights),)

    # Numbers of one field.

    def constant(self, rational: Fraction | int) -> fmpq_poly:
        """A rational as a number of the field."""
        return fmpq_poly([to_flint(rational)])

    def coefficients(self, number: fmpq_poly) -> tuple[Fraction, ...]:
        """The coefficient of each power of the generator, from 0 to the degree less 1."""
        return tuple([from_flint(number[k]) for k in range(self.degree)])

    def from_coefficients(self, coefficients: Sequence[Fraction | int]) -> fmpq_poly:
        """The number that has these ``coefficients``."""
        return fmpq_poly([to_flint(x) for x in coefficients])

    def inverse(self, number: fmpq_poly) -> fmpq_poly:
        """One over a number that is not zero."""
        return self.divide(ONE, number)

    def divide(self, numerator: fmpq_poly, denominator: fmpq_poly) -> fmpq_poly:
        """Solve a linear system. On long numbers, that is far quicker than Euclid's algorithm."""
        if denominator.degree() == 0:
            return numerator / denominator[0]
        solution = self._multiplication(denominator).solve(columns([numerator], self.degree))
        return fmpq_poly(solution.entries())

    def power(self, number: fmpq_poly, exponent: int) -> fmpq_poly:
        """A whole power, by repeated squaring."""
        if exponent < 0:
            number = self.inverse(number)
        result = ONE
        for digit in f"{abs(exponent):b}":
            result = result * result % self.modulus
            if digit == "1":
                result = result * number % self.modulus
        return result

    def minimal_polynomial(self, number: fmpq_poly) -> fmpq_poly:
        """The monic irreducible polynomial that vanishes at a number. It depends on no field."""
        # The characteristic polynomial is a power of it. We do not ask flint for the minimal one,
        # which python-flint 0.7 can get wrong on long entries.
        power = self._multiplication(number).charpoly()
        return monic(power // power.gcd(power.derivative()))

    def text(self, number: fmpq_poly) -> str:
        """An irrational number as an expression that reads back."""
        return self.speller.text(number)

    @cached_property
    def speller(self) -> Speller:
        """Products of the terms of the atoms span the field."""
        if not self._weights:
            return Speller([UNIT], 1)
        *earlier, last = self._weights
        smaller = _field_of(earlier)
        old_terms = [
            term._replace(value=self.embed(term.value, smaller)) for term in smaller.speller.basis
        ]
        new_terms = last.terms(self._numbers[last], self.modulus)
        products = [old.times(new, self.modulus) for new in new_terms for old in old_terms]
        return Speller(products, self.degree)

    def _multiplication(self, number: fmpq_poly) -> fmpq_mat:
        """The matrix that multiplies the coefficients of any number by this one."""
        products = [number]
        while len(products) < self.degree:
            products.append(products[-1] * X % self.modulus)
        return columns(products, self.degree)

    # The order.

    def ball(self, number: fmpq_poly) -> arb:
        """A ball around a number, at the current precision."""
        return at_ball(number, _generator_ball(self._weights))

    def enclose(self, number: fmpq_poly, bits: int) -> Enclosure:
        """Rational bounds on a number, which close in on it as ``bits`` grows."""
        whole = list(map(int, number.numer().coeffs()))
        middle = sum(map(mul, whole, self._scaled_powers(bits)))
        error = 2 * sum(map(abs, whole))
        return Enclosure(middle - error, middle + error, int(number.denom()) << bits)

    def is_same_root(self, number: fmpq_poly, field: "NumberField", other: fmpq_poly) -> bool:
        """Whether a number equals one of another field. This needs no field that holds both."""
        polynomial = self.minimal_polynomial(number)
        if polynomial != field.minimal_polynomial(other):
            return False
        bits = FIRST_BITS
        while True:
            with precision(bits):
                mine, theirs = self.ball(number), field.ball(other)
                if not mine.overlaps(theirs):
                    return False
                # Between two different roots, the derivative would vanish somewhere.
                if not at_ball(polynomial.derivative(), mine.union(theirs)).contains(0):
                    return True
            bits *= 2

    def _scaled_powers(self, bits: int) -> list[int]:
        """For each power of the generator, an integer within 2 of it times ``2**bits``."""
        working_bits = bits
        while bits not in self._powers:
            working_bits *= 2
            with precision(working_bits):
                generator = _generator_ball(self._weights)
                balls = [generator**k * 2**bits for k in range(self.degree)]
                if all(ball.rad() < 1 for ball in balls):
                    self._powers[bits] = [_floor(ball) for ball in balls]
        return self._powers[bits]

    # Larger fields.

    def adjoin(self, atom: Atom) -> "NumberField":
        """The least field that holds this one and an atom, which may be this one itself."""
        if atom not in self._extensions:
            self._extensions.setdefault(atom, self if atom in self._numbers else self._extend(atom))
        return self._extensions[atom]

    def number_of(self, atom: Atom) -> fmpq_poly:
        """An atom that lies in the field, as one of its numbers."""
        self.adjoin(atom)
        return self._numbers[atom]

    def join(self, other: "NumberField") -> "NumberField":
        """The least field that holds this one and another."""
        if other not in self._joins:
            joined, smaller = sorted([self, other], key=NumberField.preference)
            for atom in smaller._weights:
                joined = joined.adjoin(atom)
            self._joins[other] = joined
        return self._joins[other]

    def preference(self) -> tuple[int, int]:
        """Sorts larger fields first, and among equal ones those with simpler terms."""
        return -self.degree, len(self._weights)

    def embed(self, number: fmpq_poly, subfield: "NumberField") -> fmpq_poly:
        """A number of a subfield, as a number of this field."""
        if subfield is self:
            return number
        if subfield not in self._embeddings:
            generator = fmpq_poly()
            for atom, weight in subfield._weights.items():
                generator += weight * self.number_of(atom)
            self._embeddings[subfield] = self._powers_of(generator, subfield.degree)
        image = self._embeddings[subfield] * columns([number], subfield.degree)
        return fmpq_poly(image.entries())

    def _powers_of(self, number: fmpq_poly, how_many: int) -> fmpq_mat:
        """A column for each power, from 0. It maps a polynomial to its value at the number."""
        powers = [ONE]
        while len(powers) < how_many:
            powers.append(powers[-1] * number % self.modulus)
        return columns(powers, self.degree)

    def generator_from(self, number: fmpq_poly) -> fmpq_poly | None:
        """The polynomial that makes the generator of this number, if the number is primitive."""
        if self.minimal_polynomial(number).degree() < self.degree:
            return None
        solution = self._powers_of(number, self.degree).solve(columns([X], self.degree))
        return fmpq_poly(solution.entries())

    def _extend(self, atom: Atom) -> "NumberField":
        larger, new_atom, old_generator = self._by_atom_alone(atom) or self._by_sum(atom)
        embedding = larger._powers_of(old_generator, self.degree)
        if larger.degree == self.degree:  # The atom was here all along, so keep the old generator.
            own = embedding.solve(columns([new_atom], self.degree))
            self._numbers[atom] = fmpq_poly(own.entries())
            return self
        larger._embeddings[self] = embedding
        for known, number in list(self._numbers.items()):
            larger._numbers[known] = larger.embed(number, self)
        larger._numbers[atom] = new_atom
        larger._numbers.update(atom.relatives(new_atom, larger.modulus))
        return larger

    def _by_atom_alone(self, atom: Atom) -> "_Extension | None":
        """If the atom is known to make all of this field, it can be the new generator by itself."""
        formula = atom.makes_generator_of(self)
        if formula is None:
            return None
        polynomial = atom.polynomial()
        weight = int(polynomial.denom())
        weights = dict.fromkeys(self._weights, 0) | {atom: weight}
        larger = NumberField(_of_multiple(polynomial, weight), weights)
        new_atom = X / weight
        return _Extension(larger, new_atom, formula(new_atom) % larger.modulus)

    def _by_sum(self, atom: Atom) -> "_Extension":
        """Try generator + c * atom as the new generator. All but a few whole numbers c will do."""
        polynomial = atom.polynomial()
        if self.degree * polynomial.degree() > MAX_DEGREE:
            admit_degree(least_common_degree(self.modulus, polynomial))
        # With a multiple of this weight, the new modulus has integer coefficients too.
        step = int(polynomial.denom())
        for weight in count(step, step):
            weights = self._weights | {atom: weight}
            sums = sums_of_roots(self.modulus, _of_multiple(polynomial, weight))
            ball = partial(_generator_ball, weights)
            modulus, multiplicity = factor_with_root(sums.vanishing, ball)
            if multiplicity == 1:
                break
        admit_degree(modulus.degree())

        larger = NumberField(modulus, weights)
        slope = sums.vanishing.derivative() % modulus
        weighted_atom = larger.divide(sums.weighted % modulus, slope)
        return _Extension(larger, weighted_atom / weight, (X - weighted_atom) % modulus)


class _Extension(NamedTuple):
    """A field with one more atom, and two of its numbers."""

    field: NumberField
    new_atom: fmpq_poly
    old_generator: fmpq_poly


RATIONALS = NumberField(X, {})


def admit_degree(degree: int) -> None:
    """Refuse a field whose degree is known to be at least this, if that is too high."""
    if degree > MAX_DEGREE:
        raise TooLargeError(
            f"the irrational numbers need a field of degree over {MAX_DEGREE}, which is the limit; "
            "use fewer different roots and angles, or decimals in their place"
        )


def _field_of(atoms: Sequence[Atom]) -> NumberField:
    field = RATIONALS
    for atom in atoms:
        field = field.adjoin(atom)
    return field


def _of_multiple(polynomial: fmpq_poly, weight: int) -> fmpq_poly:
    """The minimal polynomial of a multiple of a number, from that of the number."""
    return monic(polynomial(X / weight))


def _generator_ball(weights: dict[Atom, int]) -> arb:
    return sum((weight * atom.ball() for atom, weight in weights.items()), arb(0))


def _floor(ball: arb) -> int:
    """The middle of a ball, rounded down."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent
