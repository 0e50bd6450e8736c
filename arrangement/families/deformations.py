"""Translates of the mirrors of reflection groups, and above all of the braid arrangement."""

from collections.abc import Iterator
from itertools import combinations

from arrangement.core import Arrangement
from arrangement.exact.rows import to_count
from arrangement.families.building import Equation, build, difference, differences, size
from arrangement.families.roots import axes, root_system, signed_pairs


def shi(n: int | str, m: int = 1) -> Arrangement:
    """The hyperplanes x_i - x_j = 0, 1, or the same for the positive roots of another type.

    Parameters
    ----------
    n : int or str
        The dimension, at least 1, or the type of a root system, such as ``"B3"`` or ``"G2"``.
    m : int, optional
        The extended Shi arrangement has the offsets from 1 - m to m.

    Returns
    -------
    Arrangement
        It has (m n + 1)^(n - 1) regions. A type of rank r and Coxeter number h has (m h + 1)^r.

    Examples
    --------
    >>> shi(3).region_count(), shi(3, 2).region_count(), shi("B2").region_count()
    (16, 49, 25)
    """
    m = to_count(m, "m", 1)
    return _translates(n, range(1 - m, m + 1))


def catalan(n: int | str, m: int = 1) -> Arrangement:
    """The hyperplanes x_i - x_j = -1, 0, 1, or the same for the positive roots of another type.

    Parameters
    ----------
    n : int or str
        The dimension, at least 1, or the type of a root system, as for ``shi``.
    m : int, optional
        The extended Catalan arrangement has the offsets from -m to m.

    Returns
    -------
    Arrangement
        In dimension n and with m = 1, it has n! times the nth Catalan number of regions.

    Examples
    --------
    >>> catalan(3).region_count()
    30
    """
    m = to_count(m, "m", 1)
    return _translates(n, range(-m, m + 1))


def linial(n: int) -> Arrangement:
    """The hyperplanes x_i - x_j = 1.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        Its regions number the alternating trees on n + 1 vertices.

    Examples
    --------
    >>> linial(4).region_count()
    36
    """
    return build(n, differences(size(n), [1]))


def semiorder(n: int) -> Arrangement:
    """The hyperplanes x_i - x_j = -1, 1.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        Its regions are the semiorders on n labelled points.

    Examples
    --------
    >>> semiorder(3).region_count()
    19
    """
    return build(n, differences(size(n), [-1, 1]))


def ish(n: int) -> Arrangement:
    """The hyperplanes x_i = x_j and x_1 - x_j = i, counting from 1.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        It has the polynomial of ``shi(n)``.

    Examples
    --------
    >>> ish(3).region_count()
    16
    """
    return build(n, _ish_equations(size(n)))


def ish_b(n: int) -> Arrangement:
    """The hyperplanes x_i = ±x_j, and x_i = a for i - n <= a <= n - i + 1, counting from 1.

    Parameters
    ----------
    n : int
        The dimension, at least 1.

    Returns
    -------
    Arrangement
        It has the polynomial of the Shi arrangement of type B, which is (t - 2n)^n.

    Examples
    --------
    >>> ish_b(2).region_count()
    25
    """
    return build(n, _ish_b_equations(size(n)))


def _translates(n: int | str, offsets: range) -> Arrangement:
    if not isinstance(n, str):
        return build(n, differences(size(n), offsets))
    dimension, roots = root_system(n)
    return build(dimension, (Equation(root, offset) for root in roots for offset in offsets))


def _ish_equations(n: int) -> Iterator[Equation]:
    yield from differences(n, [0])
    for i, j in combinations(range(n), 2):
        yield Equation(difference(n, 0, j), i + 1)


def _ish_b_equations(n: int) -> Iterator[Equation]:
    yield from map(Equation, signed_pairs(n))
    for i, axis in enumerate(axes(n), start=1):
        for offset in range(i - n, n - i + 2):
            yield Equation(axis, offset)
