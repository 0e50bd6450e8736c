"""The mirrors of finite reflection groups."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, permutations, product

from arrangement.core import Arrangement
from arrangement.errors import InputError
from arrangement.exact.algebraic import Scalar
from arrangement.exact.expressions import cos_pi, sin_pi
from arrangement.exact.rows import to_count
from arrangement.families.building import Equation, build, differences, size
from arrangement.families.roots import axes, root_system


def coordinate(n: int) -> Arrangement:
    """The hyperplanes x_i = 0.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        It has 2^n regions.

    Examples
    --------
    >>> coordinate(3).region_count()
    8
    """
    return build(n, map(Equation, axes(size(n))))


def braid(n: int) -> Arrangement:
    """The hyperplanes x_i = x_j.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        It has n! regions.

    Examples
    --------
    >>> braid(4).region_count()
    24
    """
    return build(n, differences(size(n), [0]))


def coxeter_b(n: int) -> Arrangement:
    """The hyperplanes x_i = 0 and x_i = ±x_j.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        It has 2^n n! regions.

    Examples
    --------
    >>> coxeter_b(3).region_count()
    48
    """
    return _mirrors(f"B{size(n)}")


def coxeter_d(n: int) -> Arrangement:
    """The hyperplanes x_i = ±x_j.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        From n = 2 it has 2^(n - 1) n! regions.

    Examples
    --------
    >>> coxeter_d(4).region_count()
    192
    """
    return _mirrors(f"D{size(n)}")


def coxeter_e(n: int) -> Arrangement:
    """The mirrors of the Weyl group E6, E7 or E8, in dimension n.

    The normals are the positive roots, written in the simple roots in Bourbaki's order. So the
    region where all coordinates are positive is the fundamental chamber.

    Parameters
    ----------
    n : int
        6, 7 or 8.

    Returns
    -------
    Arrangement
        36, 63 or 120 hyperplanes, with 51,840, 2,903,040 or 696,729,600 regions.

    Raises
    ------
    InputError
        For any other n.

    Examples
    --------
    >>> len(coxeter_e(8))
    120
    """
    if to_count(n, "n") not in (6, 7, 8):
        raise InputError(f"type E exists for n = 6, 7 and 8, not {n}")
    return _mirrors(f"E{n}")


def coxeter_f4() -> Arrangement:
    """The mirrors of the Weyl group F4, written as in ``coxeter_e``.

    Returns
    -------
    Arrangement
        24 hyperplanes in dimension 4.

    Examples
    --------
    >>> coxeter_f4().region_count()
    1152
    """
    return _mirrors("F4")


def coxeter_g2() -> Arrangement:
    """The mirrors of the Weyl group G2, written as in ``coxeter_e``.

    Returns
    -------
    Arrangement
        6 lines in the plane.

    Examples
    --------
    >>> coxeter_g2().region_count()
    12
    """
    return _mirrors("G2")


def coxeter_h(n: int) -> Arrangement:
    """The mirrors of the icosahedron (H3) or of the 600-cell (H4), in dimension n.

    The coordinates are the usual perpendicular ones, and involve the golden ratio.

    Parameters
    ----------
    n : int
        3 or 4. The pentagon's 2 gives ``coxeter_i(5)``.

    Returns
    -------
    Arrangement
        15 or 60 hyperplanes, with 120 or 14,400 regions.

    Raises
    ------
    InputError
        For any other n.

    Examples
    --------
    >>> coxeter_h(3).f_vector()
    [1, 62, 180, 120]
    """
    if to_count(n, "n") not in (2, 3, 4):
        raise InputError(f"type H exists for n = 2, 3 and 4, not {n}")
    if n == 2:
        return coxeter_i(5)
    if n == 3:  # These are the roots of H4 whose last coordinate is zero.
        return build(3, (Equation(root[:3]) for root in _roots_of_h4() if root[3] == 0))
    return build(4, map(Equation, _roots_of_h4()))


def coxeter_i(m: int) -> Arrangement:
    """The mirrors of the regular m-gon, I2(m): lines through the origin at the angles k π / m.

    Parameters
    ----------
    m : int
        The number of lines, at least 1.

    Returns
    -------
    Arrangement
        It has 2m regions.

    Raises
    ------
    TooLargeError
        If the sines and cosines need too large a number field. Every m up to 66 fits.

    Examples
    --------
    >>> coxeter_i(7).region_count()
    14
    """
    m = to_count(m, "m", 1)
    angles = (Fraction(k, m) for k in range(m))
    return build(2, (Equation([-sin_pi(angle), cos_pi(angle)]) for angle in angles))


def _roots_of_h4() -> Iterator[list[Scalar]]:
    """One of each pair of opposite corners of the 600-cell."""
    for axis in axes(4):
        yield [*axis]
    for signs in product((1, -1), repeat=3):
        yield [1, *signs]
    golden = 2 * cos_pi(Fraction(1, 5))
    for one, reciprocal in product((1, -1), (golden - 1, 1 - golden)):
        entries: list[Scalar] = [golden, one, reciprocal, 0]
        for order in permutations(range(4)):
            inversions = [(a, b) for a, b in combinations(order, 2) if a > b]
            if len(inversions) % 2 == 0:
                yield [entries[k] for k in order]


def _mirrors(name: str) -> Arrangement:
    dimension, roots = root_system(name)
    return build(dimension, map(Equation, roots))
