"""The definition of a pacing equilibrium, and its exact verifier.

Bidder i bids ``alpha_i`` times her value on every item. Multipliers and shares are an equilibrium
when these hold (Conitzer et al., 2022):

1. An item goes only to its highest bidders, and all of it goes if its highest bid is positive.
2. Its price is its highest bid (first price), or its second highest (second price).
3. Nobody spends more than her budget, and whoever spends less has the multiplier 1.

The verifier takes nothing from the solvers but the table of values.
"""

import operator
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from aps_geometry.display import Displayed
from aps_geometry.model import Game, Profile
from aps_geometry.model.exact import ONE, ZERO, exact, fraction, fractions
from aps_geometry.pacing.valuations import Price, Valuations, to_price
from aps_geometry.text import number
from arrangement.errors import InputError
from arrangement.exact.rationals import to_fraction
from arrangement.watch import UNWATCHED, Watch

__all__ = ["PacingVerdict", "Shares", "check_pacing", "judge", "parse_shares"]

Shares = dict[tuple[int, int], Fraction]
"""Maps (bidder's row, item's column) to her part of that item. Parts of zero are left out."""

_ITEMS_PER_TICK = 4096


@dataclass(frozen=True, kw_only=True)
class PacingVerdict(Displayed):
    """Whether multipliers and shares are a pacing equilibrium. It is true in an ``if`` just then.

    Attributes
    ----------
    game : Game
        The game.
    price : {"first", "second"}
        The kind of auction.
    alpha : tuple of Fraction
        The multipliers.
    shares : dict
        Maps (bidder's row, item's column) to her part of that item.
    prices : tuple of Fraction
        What each whole item costs at these multipliers.
    spend : tuple of Fraction
        What each bidder pays for her shares.
    faults : tuple of str
        A sentence for each breach of the definition.
    """

    game: Game = field(repr=False)
    price: Price
    alpha: Profile
    shares: Shares = field(repr=False, hash=False)
    prices: tuple[Fraction, ...] = field(repr=False)
    spend: tuple[Fraction, ...] = field(repr=False)
    faults: tuple[str, ...]

    @property
    def is_equilibrium(self) -> bool:
        """Whether the definition holds."""
        return not self.faults

    def __bool__(self) -> bool:
        return self.is_equilibrium


def check_pacing(
    game: Game,
    alpha: Iterable[object],
    shares: Mapping[tuple[int, int], object],
    price: str = "first",
) -> PacingVerdict:
    """Decide exactly whether multipliers and shares are a pacing equilibrium.

    It takes one step for each value that is not zero.

    Parameters
    ----------
    game : Game
        The game, with its budgets.
    alpha : sequence or dict of numbers
        One multiplier in [0, 1] per bidder, in row order or by name.
    shares : dict
        Maps (bidder's row, item's column), counted from 0, to her part of that item.
    price : {"first", "second"}, default "first"
        Whether an item costs its highest bid or its second highest.

    Returns
    -------
    PacingVerdict
        The answer, with the prices, the spending and each breach of the definition.

    Raises
    ------
    InputError
        If a budget is 0, ``alpha`` is no profile of the game, or a share is outside [0, 1].

    Examples
    --------
    >>> game = Game([[2], [1]], budgets=["1/2", None], bidders=["Ann", "Bo"])
    >>> check_pacing(game, ["1/2", 1], {(0, 0): "1/2", (1, 0): "1/2"}).is_equilibrium
    True
    >>> check_pacing(game, ["1/2", 1], {(0, 0): 1}).faults
    ('Ann spends 1, which is more than her budget of 1/2 (0.5).',)
    """
    valuations = Valuations(game, UNWATCHED)
    profile = game.profile(alpha)
    return judge(valuations, profile, parse_shares(game, shares), to_price(price), UNWATCHED)


def judge(
    valuations: Valuations, alpha: Profile, shares: Shares, price: Price, watch: Watch
) -> PacingVerdict:
    """``check_pacing``, on arguments that are already parsed."""
    game = valuations.game
    multipliers = [exact(multiplier) for multiplier in alpha]
    faults: list[str] = []

    # Rule 2: the prices.
    highest = []
    prices = []
    for j, values in enumerate(valuations.by_item):
        if j % _ITEMS_PER_TICK == 0:
            watch.tick("verifying", j, game.m)
        top = second = ZERO
        for i, value in values.items():
            bid = multipliers[i] * value
            if bid > top:
                top, second = bid, top
            elif bid > second:
                second = bid
        highest.append(top)
        prices.append(top if price == "first" else second)

    # Rule 1: the shares.
    sold = [ZERO] * game.m
    spend = [ZERO] * game.n
    for (i, j), share in shares.items():
        part = ONE if share.denominator == 1 else exact(share)  # Most items are sold whole.
        sold[j] += part
        spend[i] += part * prices[j]
        bid = multipliers[i] * valuations.by_item[j].get(i, ZERO)
        if bid < highest[j]:
            faults.append(
                f"{game.bidders[i]} gets a part of {game.items[j]} with the bid "
                f"{number(fraction(bid))}, but the highest is {number(fraction(highest[j]))}."
            )
    for j, total in enumerate(sold):
        if total != 1 and (total > 1 or highest[j] > 0):
            faults.append(
                f"The shares of {game.items[j]} add up to {number(fraction(total))}, not to 1."
            )

    # Rule 3: the budgets.
    spent = fractions(spend)
    faults += _budget_faults(game, alpha, spent)
    return PacingVerdict(
        game=game,
        price=price,
        alpha=alpha,
        shares=shares,
        prices=tuple(map(cache(fraction), prices)),  # Many items have equal prices.
        spend=spent,
        faults=tuple(faults),
    )


def _budget_faults(game: Game, alpha: Profile, spend: tuple[Fraction, ...]) -> Iterator[str]:
    for i, budget in enumerate(game.budgets):
        name = game.bidders[i]
        if budget is None:
            if alpha[i] < 1:
                yield f"{name} has no budget, yet her multiplier is {number(alpha[i])}, not 1."
        elif spend[i] > budget:
            yield (
                f"{name} spends {number(spend[i])}, which is more than her budget of "
                f"{number(budget)}."
            )
        elif spend[i] < budget and alpha[i] < 1:
            yield (
                f"{name} spends only {number(spend[i])} of her budget of {number(budget)}, yet "
                f"her multiplier is {number(alpha[i])}, not 1."
            )


def parse_shares(game: Game, shares: object) -> Shares:
    """Shares within [0, 1], of the game's bidders and items, without the zeros."""
    if not isinstance(shares, Mapping):
        raise InputError(
            f"shares: expected a dict from (bidder, item) to a share, got {type(shares).__name__}"
        )
    parsed = {}
    for key, given in shares.items():
        place = _parse_place(game, key)
        share = to_fraction(given, f"shares, at {place}")
        if not 0 <= share <= 1:
            raise InputError(f"shares, at {place}: the share {number(share)} is outside [0, 1]")
        if share:
            parsed[place] = share
    return parsed


def _parse_place(game: Game, key: object) -> tuple[int, int]:
    if isinstance(key, tuple) and len(key) == 2 and all(hasattr(k, "__index__") for k in key):
        i, j = map(operator.index, key)
        if 0 <= i < game.n and 0 <= j < game.m:
            return i, j
    raise InputError(
        f"shares: expected a bidder's row from 0 to {game.n - 1} and an item's column from 0 to "
        f"{game.m - 1}, got {key!r}"
    )
