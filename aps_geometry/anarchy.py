"""Why an equilibrium keeps 1 - 1/e of the optimal welfare, bidder by bidder.

The proof tries one random deviation on each bidder: a multiplier T with density 1/(1 - t) on
[0, 1 - 1/e]. Since e is irrational, the figures that involve it are floats named ``approximate_``.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from aps_geometry.display import Displayed, record_repr
from aps_geometry.model import Game, Profile, Verdict, check, require_rules, thresholds
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text

__all__ = ["AnarchyAccount", "BidderAccount", "anarchy_account", "exceeds_guaranteed_share"]

_SHARE = 1 - 1 / math.e
_FLOAT_RANGE = 10**300


@dataclass(frozen=True, kw_only=True)
class BidderAccount:
    """One link of the proof: utility + regret >= the deviation's payoff >= the guarantee.

    Attributes
    ----------
    bidder : int
        Her row.
    utility, regret : Fraction
        Hers at the profile.
    optimal_items : tuple of int
        The items that the optimum gives her.
    optimal_value, optimal_prices : Fraction
        Their value to her, and what they sell for in all.
    approximate_deviation : float
        The expected payoff of the random deviation.
    approximate_guarantee : float
        (1 - 1/e) ``optimal_value`` - ``optimal_prices``.
    """

    bidder: int
    utility: Fraction
    regret: Fraction
    optimal_items: tuple[int, ...]
    optimal_value: Fraction
    optimal_prices: Fraction
    approximate_deviation: float
    approximate_guarantee: float

    __repr__ = record_repr


@dataclass(frozen=True, kw_only=True)
class AnarchyAccount(Displayed):
    """The bidders' accounts. Their sum says: welfare + all regrets >= (1 - 1/e) optimum.

    Attributes
    ----------
    game : Game
        The game.
    alpha : tuple of Fraction
        The equilibrium.
    bidders : tuple of BidderAccount
        One link of the proof for each bidder.
    welfare, revenue, optimal_welfare : Fraction
        The totals at the equilibrium, and the most welfare that any profile has.
    """

    game: Game = field(repr=False)
    alpha: Profile
    bidders: tuple[BidderAccount, ...] = field(repr=False)
    welfare: Fraction
    revenue: Fraction
    optimal_welfare: Fraction

    @property
    def approximate_guarantee(self) -> float:
        """The welfare that the proof guarantees: (1 - 1/e) optimum, less all regrets."""
        return _SHARE * self.optimal_welfare - sum(row.regret for row in self.bidders)

    def __str__(self) -> str:
        lines = ["Figures marked ≈ are approximate, since e is irrational."]
        for row in self.bidders:
            regret = f" + regret {decimal_text(row.regret)}" if row.regret else ""
            lines.append(
                f"{self.game.bidders[row.bidder]}: utility {decimal_text(row.utility)}{regret}"
                f" ≥ random deviation ≈{row.approximate_deviation:.4g}"
                f" ≥ (1 - 1/e) × {decimal_text(row.optimal_value)}"
                f" - prices {decimal_text(row.optimal_prices)} ≈{row.approximate_guarantee:.4g}"
            )
        regrets = sum(row.regret for row in self.bidders)
        lines.append(
            f"Sum, plus revenue {decimal_text(self.revenue)}: welfare {decimal_text(self.welfare)}"
            f" ≥ (1 - 1/e) × optimum {decimal_text(self.optimal_welfare)}"
            + (f" - regrets {decimal_text(regrets)}" if regrets else "")
            + f" ≈{self.approximate_guarantee:.4g}"
        )
        return "\n".join(lines)


def anarchy_account(game: Game, alpha: Iterable[object], epsilon: object = 0) -> AnarchyAccount:
    """Follow the price-of-anarchy proof on one epsilon-equilibrium, in O(n^2 m + nm log m).

    Parameters
    ----------
    game : Game
        The game.
    alpha : sequence or dict of numbers
        One multiplier in [0, 1] per bidder, in row order or by name.
    epsilon : number or str, default 0
        The gain that a bidder may forgo, in the unit of the values.

    Returns
    -------
    AnarchyAccount
        The proof's inequalities with this game's figures. ``print`` shows them.

    Raises
    ------
    InputError
        If the profile is no epsilon-equilibrium, a budget can bind, or the values total over 1e300.

    Notes
    -----
    This is the proof of Theorem 4.1.

    Examples
    --------
    >>> account = anarchy_account(Game([[1], [1]]), [1, 1])
    >>> account.welfare, round(account.approximate_guarantee, 3)
    (Fraction(1, 1), 0.632)
    """
    require_anarchy_rules(game)
    verdict = check(game, alpha, epsilon)
    if not verdict:
        bidder = game.bidders[verdict.regrets.index(verdict.regret)]
        raise InputError(
            f"alpha is no equilibrium at this epsilon: {bidder} can gain "
            f"{decimal_text(verdict.regret)}"
        )
    if game.optimal_welfare > _FLOAT_RANGE:
        raise InputError("the account uses floats, so the values must total less than 1e300")
    optimal = [column.index(max(column)) for column in zip(*game.values, strict=True)]
    return AnarchyAccount(
        game=game,
        alpha=verdict.alpha,
        bidders=tuple(_bidder_account(verdict, i, optimal) for i in range(game.n)),
        welfare=verdict.outcome.welfare,
        revenue=verdict.outcome.revenue,
        optimal_welfare=game.optimal_welfare,
    )


def require_anarchy_rules(game: Game) -> None:
    """Refuse budgets: the proof's random deviation may cost more than a bidder has."""
    instead = "the liquid welfare, which a plain check reports"
    require_rules(game, "the price-of-anarchy proof", instead=instead)


def exceeds_guaranteed_share(share: Fraction) -> bool:
    """Whether a rational exceeds 1 - 1/e, decided exactly.

    The partial sums of 1 - 1/2! + 1/3! - ... lie above and below 1 - 1/e in turn.

    Parameters
    ----------
    share : Fraction
        Such as an equilibrium's welfare over the optimum.

    Returns
    -------
    bool
        Whether it is above the share that Theorem 4.1 guarantees.

    Examples
    --------
    >>> exceeds_guaranteed_share(Fraction(632, 1000)), exceeds_guaranteed_share(Fraction(633, 1000))
    (False, True)
    """
    total = Fraction(0)
    terms = 0
    while True:  # This ends, because 1 - 1/e is irrational.
        terms += 1
        if terms % 2 == 1:
            total += Fraction(1, math.factorial(terms))
            if share >= total:
                return True
        else:
            total -= Fraction(1, math.factorial(terms))
            if share <= total:
                return False


def _bidder_account(verdict: Verdict, bidder: int, optimal: list[int]) -> BidderAccount:
    values = verdict.game.values[bidder]
    items = tuple(j for j, owner in enumerate(optimal) if owner == bidder and values[j])
    value = sum((values[j] for j in items), Fraction(0))
    prices = sum((verdict.outcome.prices[j] for j in items), Fraction(0))
    # The density cancels the factor 1 - T, so an item with threshold t earns v (1 - 1/e - t).
    reach = zip(values, thresholds(verdict.game, verdict.alpha, bidder), strict=True)
    deviation = math.fsum(v * (_SHARE - t) for v, t in reach if t is not None and t < _SHARE)
    return BidderAccount(
        bidder=bidder,
        utility=verdict.outcome.utilities[bidder],
        regret=verdict.regrets[bidder],
        optimal_items=items,
        optimal_value=value,
        optimal_prices=prices,
        approximate_deviation=deviation,
        approximate_guarantee=_SHARE * value - prices,
    )
