"""A game as the market's methods read it: the values that are not zero, and the budgets."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal

from aps_geometry.model import Game
from aps_geometry.model.exact import ZERO, Exact, exact
from aps_geometry.model.rules import Rule, require_rules
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.watch import Watch

__all__ = ["Price", "Valuations", "to_price"]

Price = Literal["first", "second"]
"""Whether an item costs its highest bid or its second highest."""


def to_price(price: object) -> Price:
    """Parse the kind of auction."""
    if isinstance(price, str):
        if price == "first":
            return "first"
        if price == "second":
            return "second"
    raise InputError(f"price: expected 'first' or 'second', got {price!r}")


class Valuations:
    """Who values what. ``by_item[j][i]`` and ``by_bidder[i][j]`` are i's value for j, if not 0."""

    def __init__(self, game: Game, watch: Watch) -> None:
        require_rules(game, "a market equilibrium", Rule.BUDGETS)
        for name, budget in zip(game.bidders, game.budgets, strict=True):
            if budget == 0:
                raise InputError(
                    f"the budget of {quoted(name)} is 0, but a market equilibrium needs positive "
                    "budgets: leave this bidder out, or give her a budget"
                )
        self.game = game
        self.n = game.n
        self.by_bidder: list[dict[int, Exact]] = []
        self.by_item: list[dict[int, Exact]] = [{} for _ in range(game.m)]
        for i in range(game.n):
            watch.tick("values", i, game.n)
            wanted = game.table.exact_bids(i)
            self.by_bidder.append(wanted)
            for j, value in wanted.items():
                self.by_item[j][i] = value

    @cached_property
    def totals(self) -> list[Exact]:
        """Each bidder's value for all the items, which is the most that she can ever spend."""
        return [exact(self.game.table.total(i)) for i in range(self.n)]

    @cached_property
    def budgets(self) -> list[Exact]:
        """The budgets, with one that she can never reach for a bidder who has none."""
        budgets = []
        for budget, total in zip(self.game.budgets, self.totals, strict=True):
            out_of_reach = 2 * total or exact(1)
            budgets.append(out_of_reach if budget is None else min(exact(budget), out_of_reach))
        return budgets

    @cached_property
    def least_multipliers(self) -> list[Exact]:
        """A bidder pays at most her bids, so below this multiplier she cannot spend her budget."""
        pairs = zip(self.budgets, self.totals, strict=True)
        return [budget / max(total, budget) for budget, total in pairs]

    def budget_of(self, bidders: Iterable[int]) -> Exact:
        """What these bidders can spend together."""
        return sum((self.budgets[i] for i in bidders), ZERO)
