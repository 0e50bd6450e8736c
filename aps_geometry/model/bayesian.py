"""Private types: a Bayesian game with finitely many independent types, as an ordinary game.

Each bidder draws one of her types, which fixes her values, and picks a multiplier for each type.
The ordinary game has a bidder for each type, and a copy of each item for each profile of types. A
type values a copy at her own value times the probability of that profile, or at zero where she is
not in it. So her utility there is her probability times her *interim* utility, which is what she
expects once she knows her type. ``docs/types.md`` has the proof.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeVar

from aps_geometry.model.budgets import Budgets, budget_entries, to_budget
from aps_geometry.model.storage import Entry, ValueTable, from_sparse_fractions
from aps_geometry.model.tables import as_list, to_names, to_value
from aps_geometry.text import counted, number, quoted, rounded
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.rationals import to_fraction

__all__ = ["MAX_BIDS", "BayesianGame", "BidderType", "to_bayesian_game"]

T = TypeVar("T")

MAX_BIDS = 1_000_000
"""The most bids in the ordinary game: profiles of types, times bidders, times items."""


class BidderType(NamedTuple):
    """One type of one bidder.

    Attributes
    ----------
    owner : int
        Her bidder, counted from 0.
    number : int
        Which of that bidder's types she is, counted from 1.
    probability : Fraction
        The chance that the bidder has this type.
    values : tuple of Fraction
        Her value for each item.
    """

    owner: int
    number: int
    probability: Fraction
    values: tuple[Fraction, ...]


@dataclass(frozen=True)
class BayesianGame:
    """The bidders, items and types from which ``Game.from_types`` made a game.

    Attributes
    ----------
    bidders, items : tuple of str
        The names of the owners of the types, and of the items before they were copied.
    types : tuple of BidderType
        One for each row of the game.
    """

    bidders: tuple[str, ...]
    items: tuple[str, ...]
    types: tuple[BidderType, ...]

    def rows_of(self, owner: int) -> list[int]:
        """The rows of the game that are this bidder's types."""
        return [row for row, kind in enumerate(self.types) if kind.owner == owner]

    def row_of(self, name: str) -> int:
        """The row of the bidder with this name, who must have only one type."""
        rows = self.rows_of(self.bidders.index(name))
        if len(rows) > 1:
            example = quoted(self.row_names()[rows[0]])
            raise InputError(f"{quoted(name)} has {len(rows)} types: name one, as in {example}")
        return rows[0]

    def multipliers_by_type(self, named: Mapping[str, object]) -> dict[str, object]:
        """Multipliers by name, with a bidder's spread over her types: one for all, or a list."""
        row_names = self.row_names()
        by_type = {name: entry for name, entry in named.items() if name not in self.bidders}
        for owner, name in enumerate(self.bidders):
            if name not in named:
                continue
            where = f"alpha, {quoted(name)}"
            for row, entry in self._per_type(owner, named[name], where, "multiplier"):
                if row_names[row] in by_type:
                    raise InputError(f"alpha: {quoted(row_names[row])} has two multipliers")
                by_type[row_names[row]] = entry
        return by_type

    def by_owner(self, entries: Sequence[T]) -> list[list[T]]:
        """An entry for each row, as a list for each bidder."""
        return [[entries[row] for row in self.rows_of(i)] for i in range(len(self.bidders))]

    def profiles(self) -> Iterator[tuple[int, ...]]:
        """Each profile of types, as a row for each bidder. The game has the items once for each."""
        return product(*self.by_owner(range(len(self.types))))

    @cached_property
    def profile_probabilities(self) -> tuple[Fraction, ...]:
        """The probability of each profile of types."""
        return tuple(
            math.prod((self.types[row].probability for row in profile), start=Fraction(1))
            for profile in self.profiles()
        )

    def chances(self, row: int, columns: Iterable[int]) -> dict[int, Fraction]:
        """The interim probability that a type gets each item, if she wins these copies."""
        chances: dict[int, Fraction] = {}
        for column in columns:
            profile, item = divmod(column, len(self.items))
            chance = self.profile_probabilities[profile] / self.types[row].probability
            chances[item] = chances.get(item, 0) + chance
        return dict(sorted(chances.items()))

    def interim(self, amounts: Sequence[Fraction]) -> tuple[Fraction, ...]:
        """What each type expects once she knows her type, from an amount for each row.

        So ``interim(verdict.regrets)`` are the interim regrets.
        """
        pairs = zip(amounts, self.types, strict=True)
        return tuple(amount / kind.probability for amount, kind in pairs)

    def interim_budgets(self, budgets: Budgets) -> Budgets:
        """Each type's budget as it was given, from the budgets of the game."""
        pairs = zip(budgets, self.types, strict=True)
        return tuple(
            None if budget is None else budget / kind.probability for budget, kind in pairs
        )

    def row_names(self) -> tuple[str, ...]:
        """A name for each type, such as "Ann, type 2"."""
        return tuple(f"{self.bidders[kind.owner]}, type {kind.number}" for kind in self.types)

    def column_names(self) -> tuple[str, ...]:
        """A name for each copy of an item, such as "tea at types 2-1"."""
        names: list[str] = []
        for profile in self.profiles():
            numbers = "-".join(str(self.types[row].number) for row in profile)
            names.extend(f"{item} at types {numbers}" for item in self.items)
        return tuple(names)

    def value_table(self) -> ValueTable:
        """The values of the ordinary game."""
        rows: list[dict[int, Entry]] = [{} for _ in self.types]
        first_column = 0
        for profile, chance in zip(self.profiles(), self.profile_probabilities, strict=True):
            for row in profile:
                for item, value in enumerate(self.types[row].values):
                    rows[row][first_column + item] = chance * value
            first_column += len(self.items)
        return from_sparse_fractions(first_column, rows)

    def row_budgets(self, given: object) -> Budgets:
        """The budgets of the ordinary game, from a budget or a list of them for each bidder.

        A type spends her probability times her interim spending, so her budget is scaled alike.
        """
        budgets: list[Fraction | None] = []
        for owner, (where, entry) in enumerate(budget_entries(given, self.bidders)):
            for row, own in self._per_type(owner, entry, where, "budget"):
                budget = to_budget(own, where)
                budgets.append(None if budget is None else budget * self.types[row].probability)
        return tuple(budgets)

    def _per_type(
        self, owner: int, given: object, where: str, noun: str
    ) -> Iterator[tuple[int, object]]:
        """Each of a bidder's rows with its entry, from one entry for all or a list of them."""
        rows = self.rows_of(owner)
        entries = [given] * len(rows)
        if isinstance(given, list | tuple) or getattr(given, "ndim", 0) == 1:
            entries = as_list(given, where, f"a {noun} for each type")
        if len(entries) != len(rows):
            raise InputError(
                f"{where}: expected one {noun}, or one per type ({len(rows)}), got {len(entries)}"
            )
        return zip(rows, entries, strict=True)


def to_bayesian_game(given: object, bidders: object, items: object) -> BayesianGame:
    """Parse, for each bidder, a list of pairs of a probability and a row of values."""
    if isinstance(given, Mapping):
        bidders = list(given) if bidders is None else bidders
        given = given.values()
    owners = as_list(given, "types", "a list of types for each bidder")
    if not owners:
        raise InputError("a game needs at least one bidder")
    names = to_names(bidders, len(owners), "bidder")
    types: list[BidderType] = []
    for owner, listed in enumerate(owners):
        types.extend(_types_of(owner, names[owner], listed))
    m = len(types[0].values)
    for kind in types:
        if len(kind.values) != m:
            raise InputError(
                f"{quoted(names[kind.owner])}, type {kind.number}: expected "
                f"{counted(m, 'value')}, as in the first type, got {len(kind.values)}"
            )
    if m == 0:
        raise InputError("a game needs at least one item")
    _require_few_profiles(types, m)
    return BayesianGame(names, to_names(items, m, "item"), tuple(types))


def _types_of(owner: int, name: str, listed: object) -> list[BidderType]:
    types = []
    for k, pair in enumerate(as_list(listed, quoted(name), "a list of types"), 1):
        where = f"{quoted(name)}, type {k}"
        parts = as_list(pair, where, "a probability and a row of values")
        if len(parts) != 2:
            raise InputError(f"{where}: expected a probability and a row of values")
        probability = to_fraction(parts[0], f"{where}, probability")
        if probability <= 0:
            raise InputError(f"{where}: the probability {number(probability)} is not positive")
        cells = as_list(parts[1], where, "a row of values")
        values = (to_value(cell, f"{where}, item {j}") for j, cell in enumerate(cells, 1))
        types.append(BidderType(owner, k, probability, tuple(map(Fraction, values))))
    total = sum((kind.probability for kind in types), Fraction(0))
    if total != 1:
        hint = '; write a third as "1/3"' if abs(total - 1) <= Fraction(1, 100) else ""
        raise InputError(
            f"{quoted(name)}: the probabilities of her types add up to {rounded(total, 16)}, "
            f"not to 1{hint}"
        )
    return types


def _require_few_profiles(types: Sequence[BidderType], m: int) -> None:
    counts = {kind.owner: kind.number for kind in types}  # Her last type has the highest number.
    profiles = math.prod(counts.values())
    bids = profiles * len(counts) * m
    if bids > MAX_BIDS:
        raise TooLargeError(
            f"the types make {_size(profiles)} profiles, and so a game of {_size(profiles * m)} "
            f"items and {_size(bids)} bids; the limit is {MAX_BIDS:,} bids: use fewer types or "
            "fewer bidders"
        )


def _size(count: int) -> str:
    return f"{count:,}" if count < 10**15 else rounded(count, 3, "about ")
