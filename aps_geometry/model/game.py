"""A pacing game: who values which item, and by how much."""

import copy
import operator
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from aps_geometry.display import Displayed
from aps_geometry.model.bayesian import BayesianGame, to_bayesian_game
from aps_geometry.model.budgets import Budgets, to_budgets
from aps_geometry.model.exact import Exact, exact
from aps_geometry.model.overview import Overview
from aps_geometry.model.storage import ValueTable
from aps_geometry.model.tables import as_list, as_table, to_names
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = ["Game", "Profile", "require_game", "to_epsilon"]

Profile = tuple[Fraction, ...]
"""One multiplier in [0, 1] per bidder."""


class Game(Displayed):
    """n bidders, each scaling all her values by one multiplier in m first-price auctions.

    Parameters
    ----------
    values : table of numbers
        One row per bidder: nested lists, an array, one of scipy's sparse arrays, a data frame, or
        nested dicts (bidder, then item; a missing entry is zero). A float means its shortest
        decimal, and a string may be a fraction. Row order matters: earlier bidders win ties.
    bidders, items : iterable, optional
        Distinct names; by default those of the table.
    budgets : sequence or dict, optional
        The most that each bidder may spend, in row order or by name. None is no budget, and so is
        a name that the dict leaves out.

    Raises
    ------
    InputError
        If the table is empty or ragged, or a value or a budget is negative or no number.

    Examples
    --------
    >>> game = Game([["1/2", 1], [0.5, 0.3]], bidders=["Ann", "Bo"])
    >>> game.n, game.m, game.optimal_welfare
    (2, 2, Fraction(3, 2))
    >>> print(game)
    A game of 2 bidders and 2 items.
           item 1  item 2
      Ann  1/2     1
      Bo   1/2     3/10
    """

    def __init__(
        self,
        values: Any,
        bidders: Iterable[object] | None = None,
        items: Iterable[object] | None = None,
        *,
        budgets: Iterable[object] | None = None,
    ) -> None:
        given = as_table(values)
        bidders = given.bidders if bidders is None else bidders
        items = given.items if items is None else items
        self._table = given.values
        self._bidders = to_names(bidders, self.n, "bidder")
        self._items = None if items is None else to_names(items, self.m, "item")
        self._budgets = (None,) * self.n if budgets is None else to_budgets(budgets, self.bidders)
        self._bayesian: BayesianGame | None = None

    @classmethod
    def from_types(
        cls,
        types: Iterable[object],
        bidders: Iterable[object] | None = None,
        items: Iterable[object] | None = None,
        *,
        budgets: Iterable[object] | None = None,
    ) -> "Game":
        """The Bayesian game in which each bidder draws one of her types, independently.

        It is an ordinary game with a bidder for each type, and a copy of each item for each
        profile of types. Its exact equilibria are the Bayes-Nash equilibria.

        Parameters
        ----------
        types : sequence or dict
            For each bidder, a list of pairs: a probability, and a row of values. Her
            probabilities are positive and add up to 1.
        bidders, items : iterable, optional
            Distinct names, of the owners of the types and of the items before they are copied.
        budgets : sequence or dict, optional
            For each bidder a budget or None, or a list with one for each of her types. A type
            keeps to it in expectation over the others' types.

        Returns
        -------
        Game
            Its ``bayesian`` says which row is which type. A row's utility, regret and budget are
            those of the type, times her probability.

        Raises
        ------
        InputError
            If a probability, a value or a budget is wrong.
        TooLargeError
            If there are too many profiles of types.

        Examples
        --------
        >>> game = Game.from_types({"Ann": [("1/2", [1]), ("1/2", [3])], "Bo": [(1, [2])]})
        >>> game.bidders
        ('Ann, type 1', 'Ann, type 2', 'Bo, type 1')
        """
        bayesian = to_bayesian_game(types, bidders, items)
        row_budgets = bayesian.row_budgets(budgets)
        game = cls(bayesian.value_table(), bayesian.row_names(), budgets=row_budgets)
        game._bayesian = bayesian
        return game

    def with_budgets(self, budgets: Iterable[object] | None) -> "Game":
        """The same game with other budgets.

        Parameters
        ----------
        budgets : sequence or dict or None
            As for ``Game``, or in a game with types as for ``from_types``. None removes them all.

        Returns
        -------
        Game
            A new game. This one is unchanged.
        """
        game = copy.copy(self)
        if self._bayesian is None:
            game._budgets = to_budgets(budgets, self.bidders)
        else:
            game._budgets = self._bayesian.row_budgets(budgets)
        return game

    @property
    def values(self) -> tuple[tuple[Fraction, ...], ...]:
        """``values[i][j]`` is bidder i's value for item j. All n m are made at the first use."""
        return self._values

    @cached_property
    def _values(self) -> tuple[tuple[Fraction, ...], ...]:
        return tuple(map(self._table.fractions, range(self.n)))

    @property
    def bidders(self) -> tuple[str, ...]:
        """The bidders' names, by default "bidder 1", "bidder 2" and so on."""
        return self._bidders

    @property
    def items(self) -> tuple[str, ...]:
        """The items' names, by default "item 1", "item 2" and so on."""
        if self._items is None:
            if self._bayesian is None:
                self._items = to_names(None, self.m, "item")
            else:
                self._items = self._bayesian.column_names()
        return self._items

    @property
    def budgets(self) -> Budgets:
        """The most that each bidder may spend, or None for a bidder without a budget."""
        return self._budgets

    @property
    def has_budgets(self) -> bool:
        """Whether any bidder has a budget, even one that cannot bind."""
        return any(budget is not None for budget in self._budgets)

    @cached_property
    def budgets_can_bind(self) -> bool:
        """Whether some budget is less than its bidder's value for all the items together.

        If none is, nobody can overspend, and every answer is that of the game without budgets.
        """
        return any(budget is not None for budget in self.exact_budgets)

    @property
    def bayesian(self) -> BayesianGame | None:
        """The bidders and types that ``from_types`` was given, or None for any other game."""
        return self._bayesian

    @property
    def n(self) -> int:
        """The number of bidders."""
        return self._table.n

    @property
    def m(self) -> int:
        """The number of items."""
        return self._table.m

    @cached_property
    def optimal_welfare(self) -> Fraction:
        """The welfare when each item goes to a bidder who values it most, whatever her budget."""
        return self._table.sum_of_highest()

    def profile(self, alpha: Iterable[object]) -> Profile:
        """Parse a strategy profile.

        Parameters
        ----------
        alpha : sequence or dict of numbers
            One multiplier in [0, 1] per bidder, in row order or by name. Under the name of a
            bidder with types stands one multiplier for them all, or a list with one for each.

        Returns
        -------
        tuple of Fraction
            The multipliers in row order.

        Raises
        ------
        InputError
            If ``alpha`` is no profile of the game.
        """
        if isinstance(alpha, Mapping):
            named = {str(name): value for name, value in alpha.items()}
            if self._bayesian is not None and set(named) != set(self.bidders):
                named = self._bayesian.multipliers_by_type(named)
            if set(named) != set(self.bidders):
                odd = min(set(named) ^ set(self.bidders))
                raise InputError(f"alpha: {odd!r} is {'no bidder' if odd in named else 'missing'}")
            alpha = [named[name] for name in self.bidders]
        entries = as_list(alpha, "alpha", "one multiplier per bidder")
        if len(entries) != self.n:
            noun = "bidder" if self._bayesian is None else "type"
            raise InputError(
                f"alpha: expected one multiplier per {noun} ({self.n}), got {len(entries)}"
            )
        return tuple(_parse_multiplier(entry, i) for i, entry in enumerate(entries, 1))

    def bidder_index(self, bidder: int | str) -> int:
        """Look a bidder up.

        Parameters
        ----------
        bidder : int or str
            Her row, counted from 0, or her name.

        Returns
        -------
        int
            Her row.
        """
        if isinstance(bidder, str):
            if bidder in self.bidders:
                return self.bidders.index(bidder)
            if self._bayesian is not None and bidder in self._bayesian.bidders:
                return self._bayesian.row_of(bidder)
        elif hasattr(bidder, "__index__") and 0 <= bidder < self.n:
            return operator.index(bidder)
        raise InputError(f"no bidder {bidder!r}: give a name, or an index from 0 to {self.n - 1}")

    @property
    def table(self) -> ValueTable:
        """The values as they are stored, for code that handles large games. It is internal."""
        return self._table

    @cached_property
    def exact_values(self) -> tuple[tuple[Exact, ...], ...]:
        """``values`` as gmpy2's ``mpq``, whose arithmetic is ten times as fast."""
        return tuple(map(self._table.exact_values, range(self.n)))

    @cached_property
    def exact_bids(self) -> tuple[dict[int, Exact], ...]:
        """For each bidder, her ``exact_values`` that are not zero, by column. It is internal."""
        return tuple(map(self._table.exact_bids, range(self.n)))

    @cached_property
    def exact_budgets(self) -> tuple[Exact | None, ...]:
        """``budgets`` as ``mpq``, with None for each that cannot bind. It is internal."""
        return tuple(
            None if budget is None or budget >= self._table.total(i) else exact(budget)
            for i, budget in enumerate(self._budgets)
        )

    def __getstate__(self) -> dict[str, object]:
        """A pickle or a copy leaves out whatever is cached, since that can be made again."""
        return {name: value for name, value in vars(self).items() if not hasattr(Game, name)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Game):
            return NotImplemented
        if self._key() != other._key():
            return False
        return self._items is other._items or self.items == other.items

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        """All that makes the game, but for the names of the items, which may not be made yet."""
        return (self._table, self._bidders, self._budgets, self._bayesian)

    def __repr__(self) -> str:
        budgets = ", with budgets" if self.has_budgets else ""
        rows = "bidders" if self._bayesian is None else "types"
        return f"<Game: {self.n} x {self.m}, {rows} by items{budgets}>"

    def __str__(self) -> str:
        """The values, or the top left corner of a large table."""
        shown = Overview(self._table, self._bidders, self.items, self._budgets, self._bayesian)
        return "\n".join(shown.lines())


def require_game(game: object) -> None:
    """Refuse anything but a game, such as the bare table of its values."""
    if not isinstance(game, Game):
        raise InputError(f"expected a Game, got {type(game).__name__}: use Game(values)")


def to_epsilon(value: object) -> Fraction:
    """Parse an epsilon, which has the unit of the values and is not negative."""
    epsilon = to_fraction(value, "epsilon")
    if epsilon < 0:
        raise InputError(f"epsilon: {decimal_text(epsilon)} is negative")
    return epsilon


def _parse_multiplier(entry: object, i: int) -> Fraction:
    multiplier = to_fraction(entry, f"alpha, entry {i}")
    if not 0 <= multiplier <= 1:
        shown = decimal_text(multiplier, 15)
        raise InputError(f"alpha, entry {i}: the multiplier {shown} is outside [0, 1]")
    return multiplier
