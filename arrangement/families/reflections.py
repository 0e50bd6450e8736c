"""The mirrors of finite reflection groups."""

from arrangement.core import Arrangement
from arrangement.errors import InputError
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


def _mirrors(name: str) -> Arrangement:
    dimension, roots = root_system(name)
    return build(dimension, map(Equation, roots))
