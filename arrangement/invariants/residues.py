"""Rows modulo enough primes to tell which of their minors are zero.

Every number that a kernel compares with zero is, modulo each prime, a unit times one minor of the
rows. If one residue is not zero, neither is the minor. If all are zero, the minor is a multiple of
the primes' product. That product exceeds Hadamard's bound on the minors, so the minor is zero.

Irrational entries are polynomials in the generator of their field. They have residues at any prime
modulo which the generator's minimal polynomial has a root: put that root in for the generator. If
all residues of a minor are zero, the primes' product divides its *norm*, the whole number that is
the product of its conjugates. So here the product must exceed a bound on the norms.

A pivot must be a unit modulo every prime. Where it is not, the primes are *unlucky*: the kernel
gives up, and the work is done again with the next ones.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from heapq import nlargest
from itertools import chain, count, islice
from math import ceil, lcm, prod
from typing import TYPE_CHECKING, NamedTuple, TypeVar, cast

import numpy as np

from arrangement.exact.algebraic import Scalar
from arrangement.exact.gmp import next_prime
from arrangement.exact.linalg import Homogeneous, dot
from arrangement.exact.reals import coefficients
from arrangement.invariants.kernel.layout import Array

if TYPE_CHECKING:
    from arrangement.exact.number_fields.field import NumberField

T = TypeVar("T")


class Place(NamedTuple):
    """A prime, and what the field's generator becomes modulo it. Rational rows need no root."""

    prime: int
    root: int = 0


class Residues(NamedTuple):
    """What a kernel gets. A *lane* is the whole computation at one place."""

    rows: Array
    """Indexed by lane, row and column."""
    moduli: Array
    """For each lane its prime, and that prime's inverse modulo 2^64."""


class WholeRows:
    """Rows without denominators, which therefore have residues at every place.

    The rows are primitive, and their entries lie in ``field``, which is None for the rationals.
    """

    def __init__(self, rows: Sequence[Homogeneous], field: "NumberField | None") -> None:
        self._rows = rows
        self._field = field
        # Layer k holds the coefficients of the k-th power of the generator, by row and column.
        if field is None:
            self._layers = np.array([rows], dtype=object)
        else:
            polynomials = np.array([_whole_coefficients(row, field) for row in rows], dtype=object)
            self._layers = polynomials.transpose(2, 0, 1)

    def places(self, primes: Iterable[int]) -> Iterator[Place]:
        """The places at these primes. A prime has one for each root, and so may have none."""
        for prime in primes:
            if self._field is None:
                yield Place(prime)
            else:
                yield from (Place(prime, root) for root in _roots(self._field, prime))

    def modulo(self, place: Place) -> Array:
        """The residue of each entry, by Horner's rule."""
        residues = self._layers[-1] % place.prime
        for layer in self._layers[-2::-1]:
            residues = (residues * place.root + layer) % place.prime
        return np.array(residues, dtype=np.int64)

    def squared_bound(self) -> int:
        """A bound on the square of any minor's norm. A rational number is its own norm."""
        width = len(self._rows[0])
        return prod(prod(nlargest(width, lengths)) for lengths in self._squared_lengths())

    def _squared_lengths(self) -> Iterator[list[int]]:
        """For each conjugate of the rows, bounds on their squared lengths that are at least 1."""
        if self._field is None:
            yield [dot(row, row) for row in self._layers[0].tolist()]
            return

        from flint import acb, acb_poly

        rows = [list(map(tuple, row)) for row in self._layers.transpose(1, 2, 0).tolist()]
        polynomials = {entry: acb_poly(list(entry)) for entry in set(chain(*rows))}
        # flint's own types leave out the multiplicity that comes with each root.
        roots = cast(list[tuple[acb, int]], self._field.modulus.numer().complex_roots())
        for conjugate, _ in roots:
            sizes = {}
            for entry, polynomial in polynomials.items():
                # flint computes in balls that hold the true value, and rounds this bound up.
                mantissa, exponent = polynomial.evaluate([conjugate])[0].abs_upper().man_exp()
                sizes[entry] = ceil(int(mantissa) * Fraction(2) ** int(exponent))
            yield [sum(sizes[entry] ** 2 for entry in row) for row in rows]


class Modular:
    """Rows, ready for a kernel."""

    def __init__(self, rows: Sequence[Homogeneous], field: "NumberField | None") -> None:
        self._rows = WholeRows(rows, field)
        self._squared_bound = self._rows.squared_bound()
        self._first = self._residues(next(self._batches()))

    def run(self, kernel: Callable[[Residues], T | None]) -> T:
        """Call ``kernel``, and again with other primes for as long as it returns None."""
        result = kernel(self._first)
        later = islice(self._batches(), 1, None)
        while result is None:
            result = kernel(self._residues(next(later)))
        return result

    def _batches(self) -> Iterator[list[Place]]:
        """Ever new lists of places, each with a product of primes above the bound."""
        batch = []
        product = 1
        for place in self._rows.places(map(kernel_prime, count())):
            batch.append(place)
            product *= place.prime
            if product * product > self._squared_bound:
                yield batch
                batch = []
                product = 1

    def _residues(self, places: list[Place]) -> Residues:
        rows = np.array([self._rows.modulo(place) for place in places])
        moduli = np.array([_modulus(place.prime) for place in places], dtype=np.int64)
        return Residues(rows, moduli)


def prime_count(rows: Sequence[Homogeneous]) -> int:
    """About how many of the kernels' primes some rational rows need."""
    return WholeRows(rows, None).squared_bound().bit_length() // (2 * 61) + 1


@cache
def kernel_prime(index: int) -> int:
    """A different prime for each index. The kernels take any odd prime below 2^62."""
    return next_prime(2**61 + ((index + 1) << 20))


@cache
def _modulus(prime: int) -> tuple[int, int]:
    """The prime, and its inverse modulo 2^64 as a signed word."""
    inverse = pow(prime, -1, 2**64)
    if inverse >= 2**63:
        inverse -= 2**64
    return prime, inverse


@lru_cache(maxsize=2**16)
def _roots(field: "NumberField", prime: int) -> list[int]:
    """The distinct roots of the generator's minimal polynomial modulo a prime."""
    from flint import nmod_poly

    polynomial = nmod_poly(field.modulus.numer(), prime)
    return sorted(int(root) for root, _ in polynomial.roots())


def _whole_coefficients(row: Sequence[Scalar], field: "NumberField") -> list[list[int]]:
    """A multiple of the row, with each entry as the whole coefficients of its polynomial."""
    entries = [coefficients(field, x) for x in row]
    scale = lcm(*[x.denominator for x in chain(*entries)])
    return [[x.numerator * (scale // x.denominator) for x in entry] for entry in entries]
