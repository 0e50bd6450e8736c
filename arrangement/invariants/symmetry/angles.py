"""Colours for the pairs of rows: their inner products in a metric that symmetries keep.

With Q the sum of h h^T over the rows, a linear map permutes the rows up to sign exactly if it keeps
the products h^T Q^-1 h' (Bremner, Dutour Sikirić and Schürmann). But a hyperplane's row has no
scale of its own, and a change of coordinates can spoil the one that it came with. ``balanced``
finds a scale that depends on the hyperplanes alone. ``as_scaled`` takes the rows as they are.

A colouring is a matrix of integers. An entry changes its sign when one of its two rows does.
"""

import random
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from arrangement.exact.linalg import Homogeneous
from arrangement.invariants.kernel.layout import Array
from arrangement.invariants.normal_form import normal_form
from arrangement.invariants.residues import WholeRows
from arrangement.watch import Watch

Doubles = NDArray[np.float64]

_LARGEST_PRIME = 2**31 - 1
"""A product of two residues fits in 64 bits."""
_SETTLED = 1e-13
"""Rows that move less than this in a step have found their position."""
_AGREED = 1e-9
"""Two runs must give the same cosines to within this."""
_APART = 1e-8
"""A larger gap between two cosines starts a new colour."""
_STEPS_PER_ROUND = 40


def balanced(rows: Sequence[Homogeneous], watch: Watch) -> Array | None:
    """The cosines in Tyler's metric, in which the unit rows are spread evenly over all directions.

    There is none if a subspace holds more than its share of the rows. The result is None then, and
    also if two runs in doubles, from different bases, do not agree.
    """
    cosines = _cosines(rows, 0, watch)
    if cosines is None:
        return None
    sizes = abs(cosines)
    again = _cosines(rows, 1, watch)
    if again is None or abs(sizes - abs(again)).max() > _AGREED:
        return None

    # Number the clusters of sizes from 0, which is the colour of a right angle.
    values = np.sort(np.append(sizes[np.triu_indices(len(rows))], 0))
    borders = values[:-1][np.diff(values) > _APART] + _APART / 2
    clusters = np.searchsorted(borders, sizes)
    return np.where(cosines < 0, -clusters, clusters)


def as_scaled(rows: WholeRows, watch: Watch) -> Array:
    """The products h^T Q^-1 h', modulo the first prime that is not unlucky."""
    places = rows.places(_word_primes())
    products = None
    while products is None:
        place = next(places)
        products = _products(rows.modulo(place), place.prime, watch)
    return products


def _cosines(rows: Sequence[Homogeneous], seed: int, watch: Watch) -> Doubles | None:
    """One run, which starts in a basis of rows that the seed chooses."""
    order = random.Random(seed).sample(range(len(rows)), len(rows))
    normal = normal_form([rows[k] for k in order])[np.argsort(order)]
    # The division comes first, since the exact numbers may be beyond the range of doubles.
    start = (normal / abs(normal).max(axis=1, keepdims=True)).astype(float)
    units = _spread(start, watch)
    return None if units is None else units @ units.T


def _spread(units: Doubles, watch: Watch) -> Doubles | None:
    """Whiten and normalise the rows in turn, for as long as they are settling."""
    change = np.inf
    while True:
        watch.tick()
        earlier = change
        for _ in range(_STEPS_PER_ROUND):
            values, vectors = np.linalg.eigh(units.T @ units)
            if not values[0] > _SETTLED:  # The rows collapse into a subspace, or are not numbers.
                return None
            inverse_root = vectors / np.sqrt(values) @ vectors.T
            moved: Doubles = units @ inverse_root
            moved /= np.sqrt((moved * moved).sum(axis=1, keepdims=True))
            change = abs(moved - units).max()
            units = moved
            if change < _SETTLED:
                return units
        if not change < 0.75 * earlier:
            return None


def _products(rows: Array, prime: int, watch: Watch) -> Array | None:
    """Orthogonalise the columns, and add up their projections. None if the prime is unlucky."""
    columns = rows.T
    products = np.zeros((len(rows), len(rows)), np.int64)
    while len(columns):
        watch.tick()
        first = columns[0]
        columns = columns[1:]
        squared_length = int((first * first % prime).sum()) % prime
        if squared_length == 0:
            return None
        dual = first * pow(squared_length, -1, prime) % prime
        products = (products + np.outer(first, dual)) % prime
        shares = (columns * dual % prime).sum(axis=1) % prime
        columns = (columns - np.outer(shares, first)) % prime
    # Residues on both sides of zero change their sign when a row does.
    return np.where(products > prime // 2, products - prime, products)


def _word_primes() -> Iterator[int]:
    """The primes below 2^31, from the largest. It nearly always does, and needs no flint."""
    yield _LARGEST_PRIME
    from flint import fmpz

    yield from (n for n in range(_LARGEST_PRIME - 2, 2, -2) if fmpz(n).is_prime())
