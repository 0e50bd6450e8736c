"""The bid and threshold hyperplanes, and the comparisons that each stands for.

Bidder i's threshold on item j against rival a is ``alpha_a * v[a][j] / v[i][j]``. Two bids on one
item tie, and two thresholds of one bidder tie, on a hyperplane ``alpha_a = ratio * alpha_b``. A
comparison with a zero value, or of one rival with herself, depends only on which multipliers are
zero. The boundary of the orthant settles that, so it needs no hyperplane.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations, product
from typing import Literal, NamedTuple

from aps_geometry.linear import Constraint
from aps_geometry.model import Game
from aps_geometry.model.exact import Exact, exact
from arrangement.watch import UNWATCHED, Watch

__all__ = ["Comparison", "Hyperplane", "Pair", "Ties"]

Pair = tuple[int, int]
"""Two bidders."""


class Comparison(NamedTuple):
    """One tie that holds on a hyperplane between two bidders.

    On the positive side of the hyperplane, the bid of a or the threshold against a is larger.

    Attributes
    ----------
    kind : {"bid", "threshold"}
        Their bids on one item are equal, or a third bidder needs the same multiplier to match a on
        ``items[0]`` as to match b on ``items[1]``.
    a, b : int
        The two bidders.
    items : tuple of int
        The one item, or the two.
    bidder : int or None
        The third bidder, for a threshold.
    """

    kind: Literal["bid", "threshold"]
    a: int
    b: int
    items: tuple[int, ...]
    bidder: int | None = None

    def describe(self, game: Game, sign: int = 0) -> str:
        """The comparison in words.

        Parameters
        ----------
        game : Game
            Gives the names.
        sign : {0, 1, -1}, default 0
            Tell the tie, or what holds on that side of the hyperplane.

        Returns
        -------
        str
            Such as "Ann outbids Bo on jam".
        """
        higher, lower = game.bidders[self.a], game.bidders[self.b]
        first, second = game.items[self.items[0]], game.items[self.items[-1]]
        if sign < 0:
            higher, lower = lower, higher
            first, second = second, first
        if self.bidder is not None:
            onlooker = game.bidders[self.bidder]
            when = "after" if sign else "just when"
            return f"{onlooker} matches {higher} on {first} {when} matching {lower} on {second}"
        if sign:
            return f"{higher} outbids {lower} on {first}"
        return f"{higher} and {lower} tie on {first}"


class Ties:
    """The ratios at which comparisons tie. Proportional items are grouped, and so cost nothing.

    ``quotients[i, a]`` maps ``v[a][j] / v[i][j]`` to its items j, among those that both value.
    Bidder i's threshold against a on such an item is that quotient times ``alpha_a``.
    """

    def __init__(self, game: Game, thresholds: bool, watch: Watch = UNWATCHED) -> None:
        self.game = game
        self.thresholds = thresholds
        self.pairs: list[Pair] = list(combinations(range(game.n), 2))
        self.quotients: dict[Pair, dict[Exact, list[int]]] = {}
        values = game.exact_values
        for i, a in permutations(range(game.n), 2):
            watch.tick()
            groups: dict[Exact, list[int]] = {}
            for j, (own, other) in enumerate(zip(values[i], values[a], strict=True)):
                if own and other:
                    groups.setdefault(other / own, []).append(j)
            self.quotients[i, a] = groups

    def onlookers(self, a: int, b: int) -> list[int]:
        """The bidders whose thresholds against a and b are compared."""
        if not self.thresholds:
            return []
        return [i for i in range(self.game.n) if i not in (a, b)]

    def ratios(self, a: int, b: int) -> Iterator[list[Exact]]:
        """The ratios of the hyperplanes between a and b, in batches of O(m), with repeats."""
        yield list(self.quotients[a, b])
        for i in self.onlookers(a, b):
            # Two of her thresholds tie where against_a * alpha_a = against_b * alpha_b.
            for against_a in self.quotients[i, a]:
                yield [against_b / against_a for against_b in self.quotients[i, b]]

    def comparisons(self, a: int, b: int, ratio: Exact) -> Iterator[Comparison]:
        """All that ties where ``alpha_a = ratio * alpha_b``, bids first."""
        for j in self.quotients[a, b].get(ratio, ()):
            yield Comparison("bid", a, b, (j,))
        for i in self.onlookers(a, b):
            for against_a, items_of_a in self.quotients[i, a].items():
                items_of_b = self.quotients[i, b].get(ratio * against_a, ())
                for j, k in product(items_of_a, items_of_b):
                    if j != k:  # On one item, this is the tie of their bids.
                        yield Comparison("threshold", a, b, (j, k), i)


@dataclass(frozen=True)
class Hyperplane:
    """``alpha_a = ratio * alpha_b``, with a < b. Its positive side is where alpha_a is larger.

    Attributes
    ----------
    a, b : int
        The two bidders.
    ratio : Fraction
        Positive.
    """

    a: int
    b: int
    ratio: Fraction
    _ties: Ties = field(repr=False, compare=False)

    @cached_property
    def comparisons(self) -> tuple[Comparison, ...]:
        """Every comparison that ties here, bids first."""
        return tuple(self._ties.comparisons(self.a, self.b, exact(self.ratio)))

    @property
    def kind(self) -> Literal["bid", "threshold"]:
        """Whether any two bids tie here, or only thresholds do."""
        return "bid" if exact(self.ratio) in self._ties.quotients[self.a, self.b] else "threshold"

    @property
    def normal(self) -> tuple[Fraction | int, ...]:
        """The coefficients of ``alpha_a - ratio * alpha_b``."""
        entries: dict[int, Fraction | int] = {self.a: 1, self.b: -self.ratio}
        return tuple(entries.get(i, 0) for i in range(self._ties.game.n))

    def constraint(self, sign: int = 0) -> Constraint:
        """The hyperplane, or one of its open sides, as a row labelled by its first comparison.

        Parameters
        ----------
        sign : {0, 1, -1}, default 0
            The hyperplane itself, or the side.

        Returns
        -------
        Constraint
            An equality, or a strict inequality.
        """
        label = self.comparisons[0].describe(self._ties.game, sign)
        if sign == 0:
            return Constraint(self.normal, "=", 0, label)
        return Constraint(tuple(sign * c for c in self.normal), ">", 0, label)

    def __str__(self) -> str:
        return str(Constraint(self.normal, "=", 0))
