"""What stays fixed during a proof: one component and an epsilon, exactly and in doubles."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import count
from math import floor, log10
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.model.exact import Exact, exact
from aps_geometry.solvers.search.component import Component, columns_of
from arrangement.watch import Watch

__all__ = ["TINY", "ExactRanking", "Flags", "Floats", "HardestItem", "Items", "Setting"]

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Items = NDArray[np.intp]

TINY = 1e-150  # No bound lies between 0 and this, so no product underflows.
_RANGE = 10**100  # Doubles neither overflow nor underflow on values within this factor.


class ExactRanking(NamedTuple):
    """The items that bidders a and b both value, by rising v_bj / v_aj, and those ratios."""

    items: Items
    ratios: list[Exact]


class HardestItem(NamedTuple):
    """Of some items, the one on which a rival is hardest to outbid."""

    item: int
    ratio: Exact  # The rival's value over the bidder's.


class Setting:
    """The supposed profile has a regret of at most epsilon or, if ``strict``, below it.

    Attributes
    ----------
    rows, columns : list of dict
        The exact values that are not zero, by bidder and by item.
    values, inverse : array
        The values in doubles, in units of 10 ** ``exponent``, and 1 over them, or 0 for 0.
    fits_doubles : bool
        Whether the values are near enough to one another for doubles to guide the proof.
    is_wide : bool
        Whether items are so many that one of them hardly matters to a bidder, nor its price.
    up, allowance : float, array
        Margins that far exceed the error of a sum of m values and a few products. A rule about
        bids holds exactly if it holds in doubles with the factor ``up`` to spare. A rule about
        bidder i's regret does if it holds with ``allowance[i]`` in place of epsilon.
    struck_at : array
        When, by ``clock``, each bidder was last found to lose each item.
    """

    def __init__(self, component: Component, epsilon: Exact, strict: bool, watch: Watch) -> None:
        self.epsilon = epsilon
        self.strict = strict
        self.watch = watch
        self.cases = 0
        self.n = component.n
        self.m = component.m
        self.is_wide = self.m > self.n**2
        self.rows = component.rows
        self.columns = columns_of(self.rows, self.m)
        self.ranking = cache(self._ranking)
        self.struck_at = np.zeros((self.n, self.m), np.int64)
        self.clock = count(1)

        largest = component.largest
        self.fits_doubles = largest < _RANGE * component.smallest
        self.exponent = floor(log10(int(largest.numerator)) - log10(int(largest.denominator)))
        unit = exact(Fraction(10) ** self.exponent)
        least = unit / _RANGE / 10  # It matters only to values that do not fit, and keeps them > 0.
        self.values = np.zeros((self.n, self.m))
        for i, row in enumerate(self.rows):
            self.values[i, list(row)] = [float(max(value, least) / unit) for value in row.values()]
        self.valued: Flags = self.values > 0
        self.inverse = np.divide(1, self.values, out=np.zeros_like(self.values), where=self.valued)

        margin = (self.m + 1000) * 2.0**-50
        rough_epsilon = float(min(epsilon / unit, exact(_RANGE)))
        self.up = 1 + margin
        self.allowance: Floats = rough_epsilon * self.up + margin * self.values.sum(axis=1)

    def tick(self) -> None:
        """Report the number of cases so far, and raise at a limit."""
        self.watch.tick("finding a proof", self.cases)

    def hardest(self, i: int, items: Iterable[int]) -> dict[int, HardestItem]:
        """For each rival k of bidder i, the one of these items with the greatest v_kj / v_ij."""
        found: dict[int, HardestItem] = {}
        for j in items:
            own = self.rows[i][j]
            for k, value in self.columns[j].items():
                ratio = value / own
                if k != i and (k not in found or ratio > found[k].ratio):
                    found[k] = HardestItem(j, ratio)
        return found

    def _ranking(self, a: int, b: int) -> ExactRanking:
        shared = np.flatnonzero(self.valued[a] & self.valued[b]).tolist()
        ratio = {j: self.rows[b][j] / self.rows[a][j] for j in shared}
        shared.sort(key=lambda j: ratio[j])
        return ExactRanking(np.array(shared, np.intp), [ratio[j] for j in shared])
