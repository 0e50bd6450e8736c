"""The family whose price of stability nears e/(e-1).

A big bidder values N free and M contested items at 1 each. Two competitors value the k-th
contested item at k/(N+k) + eta, just enough to make the big bidder concede all of them.
"""

from fractions import Fraction

from aps_geometry.examples.sizes import check_size, to_count
from aps_geometry.model import Game, Profile
from arrangement.errors import InputError
from arrangement.exact.rationals import fraction_text, to_fraction

__all__ = ["price_of_stability", "price_of_stability_equilibrium", "price_of_stability_welfare"]


def price_of_stability(free: int, contested: int, eta: object = "1/100") -> Game:
    """The game of Theorem 4.2, whose every equilibrium loses much welfare.

    The loss is largest near M = (e-1) N, for a small eta.

    Parameters
    ----------
    free, contested : int
        The numbers N and M of items that the big bidder gets, and that she concedes.
    eta : number or str, default 1/100
        The competitors' margin, strictly between 0 and N/(N+M).

    Returns
    -------
    Game
        Its optimal welfare is N + M.

    Raises
    ------
    InputError
        If eta is out of range.

    Examples
    --------
    >>> price_of_stability(2, 1).bidders
    ('big', 'A1', 'B1')
    """
    free, contested, margin = _parameters(free, contested, eta)
    check_size(1 + 2 * contested, free + contested)
    rows: dict[str, list[Fraction | int]] = {"big": [1] * (free + contested)}
    for k in range(1, contested + 1):
        row: list[Fraction | int] = [0] * (free + contested)
        row[free + k - 1] = Fraction(k, free + k) + margin
        rows[f"A{k}"] = rows[f"B{k}"] = row
    items = [f"free {i}" for i in range(1, free + 1)]
    return Game(rows, items=items + [f"contested {k}" for k in range(1, contested + 1)])


def price_of_stability_equilibrium(contested: int) -> Profile:
    """The exact equilibrium of Claim 4.3.

    Parameters
    ----------
    contested : int
        The number M of contested items.

    Returns
    -------
    tuple of Fraction
        The big bidder bids nothing, and each competitor her value.

    Examples
    --------
    >>> print(*price_of_stability_equilibrium(2))
    0 1 1 1 1
    """
    return (Fraction(0), *[Fraction(1)] * (2 * to_count(contested, "contested")))


def price_of_stability_welfare(free: int, contested: int, eta: object = "1/100") -> Fraction:
    """The welfare of every exact equilibrium of ``price_of_stability``.

    Parameters
    ----------
    free, contested : int
        The numbers N and M of items that the big bidder gets, and that she concedes.
    eta : number or str, default 1/100
        The competitors' margin, strictly between 0 and N/(N+M).

    Returns
    -------
    Fraction
        N + M - N (H(N+M) - H(N)) + M eta, where H(k) is the k-th harmonic number.

    Examples
    --------
    >>> price_of_stability_welfare(2, 3, "1/100")
    Fraction(1039, 300)
    """
    free, contested, margin = _parameters(free, contested, eta)
    harmonic_gap = sum(Fraction(1, free + k) for k in range(1, contested + 1))
    return free + contested - free * harmonic_gap + contested * margin


def _parameters(free: int, contested: int, eta: object) -> tuple[int, int, Fraction]:
    free = to_count(free, "free")
    contested = to_count(contested, "contested")
    margin = to_fraction(eta, "eta")
    limit = Fraction(free, free + contested)
    if not 0 < margin < limit:
        raise InputError(
            f"eta: {fraction_text(margin)} is not strictly between 0 and "
            f"free/(free + contested) = {limit}"
        )
    return free, contested, margin
