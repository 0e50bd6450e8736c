"""A part of a game that can be solved by itself, and the way back to the game."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, prod

from aps_geometry.model import Game, Profile, Winners
from aps_geometry.model.exact import ZERO, Exact, exact, fractions
from aps_geometry.model.storage import ValueTable

__all__ = [
    "Column",
    "Component",
    "columns_of",
    "has_few_allocations",
    "join_profiles",
    "join_winners",
]

Column = dict[int, Exact]
"""The values of one item that are not zero, by bidder."""


@dataclass(frozen=True)
class Component:
    """Bidders who are linked by the items that they value, and those items.

    Items with proportional values have one winner and one threshold at every profile, so they are
    *merged*: added up into one item. Bidders keep their order, so the tie rule is unchanged.

    Attributes
    ----------
    table : ValueTable
        The values of these bidders for the merged items.
    bidders : tuple of int
        For each row of the table, the game's row.
    originals, merged_into : sequence of int
        The game's items that belong here, and for each its column in the table.
    """

    table: ValueTable
    bidders: tuple[int, ...]
    originals: Sequence[int]
    merged_into: Sequence[int]

    @property
    def n(self) -> int:
        """The number of bidders."""
        return self.table.n

    @property
    def m(self) -> int:
        """The number of merged items."""
        return self.table.m

    @cached_property
    def items(self) -> tuple[tuple[int, ...], ...]:
        """For each merged item, the game's items in it."""
        groups: list[list[int]] = [[] for _ in range(self.m)]
        for original, merged in zip(self.originals, self.merged_into, strict=True):
            groups[merged].append(original)
        return tuple(map(tuple, groups))

    @cached_property
    def rows(self) -> list[dict[int, Exact]]:
        """For each bidder, her values that are not zero, by item."""
        return [self.table.exact_bids(bidder) for bidder in range(self.n)]

    @cached_property
    def values(self) -> tuple[tuple[Exact, ...], ...]:
        """All n m values."""
        return tuple(self.table.exact_values(bidder) for bidder in range(self.n))

    @cached_property
    def largest(self) -> Exact:
        """The largest value."""
        entry = max(max(row.entries) for row in self.table.rows)
        return exact(entry) / self.table.denominator

    @cached_property
    def smallest(self) -> Exact:
        """The smallest positive value."""
        entry = min(min(filter(None, row.entries)) for row in self.table.rows)
        return exact(entry) / self.table.denominator

    @cached_property
    def largest_total(self) -> Exact:
        """The most that a bidder values all items at. No regret is larger."""
        return exact(max(map(self.table.total, range(self.n))))


def columns_of(rows: Sequence[dict[int, Exact]], m: int) -> list[Column]:
    """The values item by item, from the values bidder by bidder."""
    columns: list[Column] = [{} for _ in range(m)]
    for bidder, row in enumerate(rows):
        for item, value in row.items():
            columns[item][bidder] = value
    return columns


def has_few_allocations(table: ValueTable, limit: int) -> bool:
    """Whether surely no more than ``limit`` allocations occur in a component with this table.

    Each item goes to one of the bidders who value it. And by fact 1 of docs/search.md, no two
    allocations that occur give each bidder the same number of items.
    """
    if table.n > 1 and table.m > limit:  # A huge game is spared the count.
        return False
    bidders_of_item = Counter(item for row in table.rows for item, _ in row.bids())
    by_winners = prod(bidders_of_item.values())
    by_numbers_won = comb(table.m + table.n - 1, table.m)
    return min(by_winners, by_numbers_won) <= limit


def join_profiles(game: Game, parts: Iterable[tuple[Component, Sequence[Exact]]]) -> Profile:
    """One profile of the game from one for each component. Bidders who value nothing play 0."""
    alpha = [ZERO] * game.n
    for component, multipliers in parts:
        for bidder, multiplier in zip(component.bidders, multipliers, strict=True):
            alpha[bidder] = multiplier
    return fractions(alpha)


def join_winners(game: Game, parts: Iterable[tuple[Component, Sequence[int]]]) -> Winners:
    """One allocation of the game from one for each component."""
    winners: list[int | None] = [None] * game.m
    for component, allocation in parts:
        for original, merged in zip(component.originals, component.merged_into, strict=True):
            winners[original] = component.bidders[allocation[merged]]
    return tuple(winners)
