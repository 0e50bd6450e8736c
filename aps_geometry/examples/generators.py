"""Seeded synthetic games. The same arguments always give the same game."""

import math
import random
from collections.abc import Callable, Mapping
from fractions import Fraction
from types import MappingProxyType

from aps_geometry.examples.sizes import check_size, to_count
from aps_geometry.model import Game
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = [
    "DISTRIBUTIONS",
    "graded_budgets",
    "lognormal",
    "small_integers",
    "sparse",
    "synthetic",
    "uniform",
]


def uniform(n: int, m: int, seed: int = 0) -> Game:
    """Independent values from 0.001, 0.002, ..., 1.

    Parameters
    ----------
    n, m : int
        The numbers of bidders and of items.
    seed : int, default 0
        The same seed gives the same game.

    Returns
    -------
    Game
        A synthetic game.

    Examples
    --------
    >>> uniform(2, 3, seed=1).values[0]
    (Fraction(69, 500), Fraction(583, 1000), Fraction(217, 250))
    """
    rng = _generator(n, m, seed)
    return Game([[_thousandths(rng) for _ in range(m)] for _ in range(n)])


def graded_budgets(n: int, m: int) -> list[Fraction]:
    """The benchmarks' budgets: three sizes in turn, which add up to about a quarter of m."""
    return [Fraction(m * (2 + 3 * (i % 3)), 20 * n) for i in range(n)]


def lognormal(n: int, m: int, seed: int = 0, *, correlation: object = "1/2") -> Game:
    """Values like an ad market's: skewed, and high for everyone on the same items.

    The logarithm of a value is standard normal. Values are rounded up to thousandths.

    Parameters
    ----------
    n, m : int
        The numbers of bidders and of items.
    seed : int, default 0
        The same seed gives the same game.
    correlation : number or str, default 1/2
        That of two bidders' logarithms on one item, in [0, 1].

    Returns
    -------
    Game
        A synthetic game.

    Examples
    --------
    >>> first, second = lognormal(2, 3, correlation=1).values
    >>> first == second
    True
    """
    rng = _generator(n, m, seed)
    shared = float(_to_share(correlation, "correlation"))
    quality = [math.sqrt(shared) * rng.normalvariate(0, 1) for _ in range(m)]

    def value(item_quality: float) -> Fraction:
        taste = math.sqrt(1 - shared) * rng.normalvariate(0, 1)
        return Fraction(math.ceil(1000 * math.exp(item_quality + taste)), 1000)

    return Game([[value(q) for q in quality] for _ in range(n)])


def sparse(n: int, m: int, seed: int = 0, *, density: object = "3/10") -> Game:
    """Values as in ``uniform``, of which many are zero.

    Parameters
    ----------
    n, m : int
        The numbers of bidders and of items.
    seed : int, default 0
        The same seed gives the same game.
    density : number or str, default 3/10
        The chance that a value is not zero.

    Returns
    -------
    Game
        A synthetic game.

    Examples
    --------
    >>> sum(value > 0 for value in sparse(1, 100).values[0])
    31
    """
    rng = _generator(n, m, seed)
    share = _to_share(density, "density")
    return Game(
        [[_thousandths(rng) if rng.random() < share else 0 for _ in range(m)] for _ in range(n)]
    )


def small_integers(n: int, m: int, seed: int = 0, *, largest: int = 4) -> Game:
    """Independent values from 0, 1, ..., ``largest``, which tie often.

    Parameters
    ----------
    n, m : int
        The numbers of bidders and of items.
    seed : int, default 0
        The same seed gives the same game.
    largest : int, default 4
        The largest value.

    Returns
    -------
    Game
        A synthetic game.

    Examples
    --------
    >>> print(*small_integers(2, 3, seed=1).values[0])
    1 4 0
    """
    rng = _generator(n, m, seed)
    top = to_count(largest, "largest")
    return Game([[rng.randint(0, top) for _ in range(m)] for _ in range(n)])


DISTRIBUTIONS: Mapping[str, Callable[..., Game]] = MappingProxyType(
    {"uniform": uniform, "lognormal": lognormal, "sparse": sparse, "small-integers": small_integers}
)
"""The generators by the names that the commands use. Each takes ``(n, m, seed)``."""


def synthetic(distribution: str, n: int, m: int, seed: int = 0) -> Game:
    """The game from the generator with this name.

    Parameters
    ----------
    distribution : str
        A key of ``DISTRIBUTIONS``.
    n, m : int
        The numbers of bidders and of items.
    seed : int, default 0
        The same seed gives the same game.

    Returns
    -------
    Game
        A synthetic game.

    Raises
    ------
    InputError
        If there is no such generator.

    Examples
    --------
    >>> synthetic("uniform", 2, 3, seed=1) == uniform(2, 3, seed=1)
    True
    """
    if distribution not in DISTRIBUTIONS:
        known = ", ".join(DISTRIBUTIONS)
        raise InputError(f"unknown distribution {distribution!r}: choose from {known}")
    return DISTRIBUTIONS[distribution](n, m, seed)


def _generator(n: int, m: int, seed: int) -> random.Random:
    check_size(to_count(n, "bidders"), to_count(m, "items"))
    return random.Random(to_count(seed, "seed", 0))  # Python would take -1 for the seed 1.


def _thousandths(rng: random.Random) -> Fraction:
    return Fraction(rng.randint(1, 1000), 1000)


def _to_share(value: object, where: str) -> Fraction:
    share = to_fraction(value, where)
    if not 0 <= share <= 1:
        raise InputError(f"{where}: {decimal_text(share)} is outside [0, 1]")
    return share
