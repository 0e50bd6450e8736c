"""Families whose rows involve many coordinates."""

from itertools import product

from arrangement.core import Arrangement
from arrangement.exact.rows import to_count, to_dimension
from arrangement.families.building import Equation, build, size


def resonance(n: int) -> Arrangement:
    """The hyperplanes on which a non-empty set of coordinates adds up to 0.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        It has 2^n - 1 hyperplanes.

    Examples
    --------
    >>> resonance(4).region_count()
    370
    """
    subsets = product((0, 1), repeat=size(n))
    return build(n, (Equation(bits) for bits in subsets if any(bits)))


def threshold(n: int) -> Arrangement:
    """The hyperplanes x_1 ± x_2 ± ... ± x_n = 0.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        Its regions are the threshold functions of n - 1 variables.

    Examples
    --------
    >>> threshold(4).region_count()
    104
    """
    choices = product((1, -1), repeat=size(n) - 1)
    return build(n, (Equation((1, *signs)) for signs in choices))


def generic(n: int, dimension: int = 2) -> Arrangement:
    """Hyperplanes in general position: x_1 + t x_2 + ... + t^(d - 1) x_d = t^d for t = 1, ..., n.

    Any d normals are independent (Vandermonde), and no d + 1 hyperplanes meet, since a polynomial
    of degree d has at most d roots. The regions are thin, so for a picture take ``random``.

    Parameters
    ----------
    n : int
        The number of hyperplanes.
    dimension : int, optional
        The dimension d.

    Returns
    -------
    Arrangement
        It has C(n, 0) + ... + C(n, d) regions.

    Examples
    --------
    >>> generic(5, 3).region_count()
    26
    """
    d = to_dimension(to_count(dimension, "the dimension", 1))
    times = range(1, to_count(n, "n") + 1)
    return build(d, (Equation([t**k for k in range(d)], t**d) for t in times))
