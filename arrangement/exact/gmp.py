"""GMP's fast numbers. This is the only module that imports gmpy2.

A browser has no gmpy2. There ``mpq`` is a ``Fraction`` and ``mpz`` is ``int``, which are slower and
give the same answers. So use only what both kinds have: arithmetic, comparisons, ``numerator`` and
``denominator``. The functions of ``math``, such as ``gcd`` and ``isqrt``, take both.
"""

from fractions import Fraction
from typing import TYPE_CHECKING

from arrangement.exact.quick_fraction import QuickFraction

try:
    import gmpy2
except ImportError:
    gmpy2 = None

__all__ = ["integer_root", "mpq", "mpz", "next_prime", "scaled_log2"]

if TYPE_CHECKING:
    mpq = Fraction
    mpz = int
elif gmpy2 is None:
    mpq = QuickFraction
    mpz = int
else:
    mpq = gmpy2.mpq
    mpz = gmpy2.mpz


def integer_root(number: int, degree: int) -> int:
    """The greatest integer whose power ``degree`` is at most ``number``, which is not negative.

    >>> integer_root(26, 3), integer_root(27, 3)
    (2, 3)
    """
    root = 0
    for bit in range(number.bit_length() // degree, -1, -1):
        larger = root + (1 << bit)
        if mpz(larger) ** degree <= number:
            root = larger
    return root


def next_prime(number: int) -> int:
    """The least prime above ``number``. The test makes no mistake below 2^64.

    Only the compiled kernels call this, so it needs no version for a browser.
    """
    return int(gmpy2.next_prime(number))


def scaled_log2(ratio: Fraction, places: int) -> int:
    """``log2(ratio) * 2**places``, to within 2. Only the compiled kernels call this, too."""
    with gmpy2.context(precision=places + 64):
        return int(gmpy2.mul_2exp(gmpy2.log2(gmpy2.mpfr(ratio)), places))
