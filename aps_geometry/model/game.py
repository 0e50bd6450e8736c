"""A pacing game: who values which item, and by how much."""

import operator
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from aps_geometry.display import Displayed
from aps_geometry.model.budgets import Budgets, to_budgets
from aps_geometry.model.exact import ZERO, Exact, exact, fraction
from aps_geometry.model.tables import as_list, as_table
from aps_geometry.text import counted, short, shorten, table
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = ["Game", "Profile", "require_game", "to_epsilon"]

Profile = tuple[Fraction, ...]
"""One multiplier in [0, 1] per bidder."""

_SHOWN_BIDDERS, _SHOWN_ITEMS = 20, 8


class Game(Displayed):
    """n bidders, each scaling all her values by one multiplier in m first-price auctions.

    Parameters
    ----------
    values : table of numbers
        One row per bidder: nested lists, an array, a data frame, or nested dicts (bidder, then
        item; a missing entry is zero). A float means its shortest decimal, and a string may be a
        fraction. Row order matters, because earlier bidders win ties.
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
        if not given.rows:
            raise InputError("a game needs at least one bidder")
        width = len(given.rows[0])
        self._values = tuple(_parse_row(row, i, width) for i, row in enumerate(given.rows, 1))
        if width == 0:
            raise InputError("a game needs at least one item")
        self._bidders = _names(given.bidders if bidders is None else bidders, self.n, "bidder")
        self._items = _names(given.items if items is None else items, self.m, "item")
        self._budgets = (None,) * self.n if budgets is None else to_budgets(budgets, self.bidders)

    @property
    def values(self) -> tuple[tuple[Fraction, ...], ...]:
        """``values[i][j]`` is bidder i's value for item j."""
        return self._values

    @property
    def bidders(self) -> tuple[str, ...]:
        """The bidders' names, by default "bidder 1", "bidder 2" and so on."""
        return self._bidders

    @property
    def items(self) -> tuple[str, ...]:
        """The items' names, by default "item 1", "item 2" and so on."""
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

    def with_budgets(self, budgets: Iterable[object] | None) -> "Game":
        """The same game with other budgets.

        Parameters
        ----------
        budgets : sequence or dict or None
            As for ``Game``. None removes all budgets.

        Returns
        -------
        Game
            A new game. This one is unchanged.
        """
        return Game(self.values, self.bidders, self.items, budgets=budgets)

    @property
    def n(self) -> int:
        """The number of bidders."""
        return len(self._values)

    @property
    def m(self) -> int:
        """The number of items."""
        return len(self._values[0])

    @cached_property
    def optimal_welfare(self) -> Fraction:
        """The welfare when each item goes to a bidder who values it most."""
        return fraction(sum(map(max, zip(*self.exact_values, strict=True)), ZERO))

    def profile(self, alpha: Iterable[object]) -> Profile:
        """Parse a strategy profile.

        Parameters
        ----------
        alpha : sequence or dict of numbers
            One multiplier in [0, 1] per bidder, in row order or by name.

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
            if set(named) != set(self.bidders):
                odd = min(set(named) ^ set(self.bidders))
                raise InputError(f"alpha: {odd!r} is {'no bidder' if odd in named else 'missing'}")
            alpha = [named[name] for name in self.bidders]
        entries = as_list(alpha, "alpha", "one multiplier per bidder")
        if len(entries) != self.n:
            raise InputError(
                f"alpha: expected one multiplier per bidder ({self.n}), got {len(entries)}"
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
        elif hasattr(bidder, "__index__") and 0 <= bidder < self.n:
            return operator.index(bidder)
        raise InputError(f"no bidder {bidder!r}: give a name, or an index from 0 to {self.n - 1}")

    @cached_property
    def exact_values(self) -> tuple[tuple[Exact, ...], ...]:
        """``values`` as gmpy2's ``mpq``, whose arithmetic is ten times as fast."""
        return tuple(tuple(map(exact, row)) for row in self._values)

    @cached_property
    def exact_budgets(self) -> tuple[Exact | None, ...]:
        """``budgets`` in the type of ``exact_values``, with None for each that cannot bind."""
        return tuple(
            None if budget is None or budget >= sum(self.values[i]) else exact(budget)
            for i, budget in enumerate(self._budgets)
        )

    def _key(self) -> tuple[object, ...]:
        return (self.values, self.bidders, self.items, self.budgets)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Game):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"<Game: {self.n} x {self.m}, bidders by items>"

    def __str__(self) -> str:
        """The values, or the top left corner of a large table."""
        more = ["..."] * (self.m > _SHOWN_ITEMS)
        rows = (
            [shorten(name), *map(short, row[:_SHOWN_ITEMS]), *more]
            for name, row in zip(self.bidders[:_SHOWN_BIDDERS], self.values, strict=False)
        )
        lines = table(["", *map(shorten, self.items[:_SHOWN_ITEMS]), *more], rows)
        size = f"A game of {counted(self.n, 'bidder')} and {counted(self.m, 'item')}."
        return "\n".join([size, *lines, *["  ..."] * (self.n > _SHOWN_BIDDERS)])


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


def _parse_row(row: list[object], i: int, width: int) -> tuple[Fraction, ...]:
    if len(row) != width:
        raise InputError(f"row {i}: expected {width} values, as in row 1, got {len(row)}")
    parsed = tuple(to_fraction(cell, f"row {i}, column {j}") for j, cell in enumerate(row, 1))
    for j, value in enumerate(parsed, 1):
        if value.numerator < 0:
            raise InputError(f"row {i}, column {j}: the value {decimal_text(value)} is negative")
    return parsed


def _parse_multiplier(entry: object, i: int) -> Fraction:
    multiplier = to_fraction(entry, f"alpha, entry {i}")
    if not 0 <= multiplier <= 1:
        shown = decimal_text(multiplier, 15)
        raise InputError(f"alpha, entry {i}: the multiplier {shown} is outside [0, 1]")
    return multiplier


def _names(given: Iterable[object] | None, count: int, kind: str) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{kind} {k}" for k in range(1, count + 1))
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{kind}s: expected a list of names, got {type(given).__name__}")
    names = tuple(map(str, given))
    if len(names) != count:
        raise InputError(f"{kind}s: expected {count} names, got {len(names)}")
    first: dict[str, int] = {}
    for k, name in enumerate(names, 1):
        if first.setdefault(name, k) != k:
            raise InputError(f"{kind}s {first[name]} and {k} have the same name, {name!r}")
    return names
