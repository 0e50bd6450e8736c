"""Integer rows modulo enough primes to tell which minors are zero.

Every number that a kernel compares with zero is, modulo each prime, a unit times one minor of the
rows. If one residue is not zero, neither is the minor. If all are, the minor is a multiple of the
primes' product, which exceeds Hadamard's bound, so it is zero. A pivot must be a unit modulo every
prime: where it is not, the kernel gives up, and the work is done again with other primes.
"""

from collections.abc import Callable, Sequence
from functools import cache
from heapq import nlargest
from itertools import count
from math import prod
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from arrangement.exact.gmp import next_prime
from arrangement.exact.linalg import Integers, dot

T = TypeVar("T")
Array = NDArray[np.int64]

_BITS = 61
"""Each prime lies between 2^61 and 2^62."""


class Residues(NamedTuple):
    rows: Array
    """Indexed by prime, row and column."""
    moduli: Array
    """Each prime, and its inverse modulo 2^64."""


class Modular:
    """Rows, ready for a kernel."""

    def __init__(self, rows: Sequence[Integers]) -> None:
        self._rows, self._primes = np.array(rows, dtype=object), prime_count(rows)
        self._first = self._residues(0)

    def run(self, kernel: Callable[[Residues], T | None]) -> T:
        """Call ``kernel``, and again with other primes for as long as it returns None."""
        result, attempts = kernel(self._first), count(1)
        while result is None:
            result = kernel(self._residues(next(attempts)))
        return result

    def _residues(self, attempt: int) -> Residues:
        moduli = [modulus(attempt * self._primes + k) for k in range(self._primes)]
        rows = np.array([self._rows % prime for prime, _ in moduli], dtype=np.int64)
        return Residues(rows, np.array(moduli, dtype=np.int64))


def prime_count(rows: Sequence[Integers]) -> int:
    """How many primes it takes to exceed Hadamard's bound on the minors."""
    squared = prod(nlargest(len(rows[0]), [dot(row, row) for row in rows]))
    return squared.bit_length() // (2 * _BITS) + 1


@cache
def modulus(index: int) -> tuple[int, int]:
    """A prime for each index, and its inverse modulo 2^64 as a signed number."""
    prime = next_prime(2**_BITS + ((index + 1) << 20))
    return prime, (pow(prime, -1, 2**64) + 2**63) % 2**64 - 2**63
