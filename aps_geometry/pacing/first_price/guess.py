"""Where the exact steps start: exact multipliers that have the ties of a solution in doubles.

Nothing here decides an answer. A poor guess only costs more exact steps.
"""

import math
from collections import defaultdict

import numpy as np

from aps_geometry.model.arrays import row_arrays
from aps_geometry.model.exact import ONE, Exact
from aps_geometry.model.storage import BidderRow, ValueTable
from aps_geometry.pacing.first_price.interior import LogMarket, approximate
from aps_geometry.pacing.valuations import Valuations
from arrangement.watch import Watch

__all__ = ["guess"]


def guess(valuations: Valuations, watch: Watch) -> list[Exact]:
    """Multipliers in (0, 1], which usually have just the ties of the equilibrium.

    Some value must be positive.
    """
    table = valuations.game.table
    columns, entries = zip(*map(_bids, table.rows), strict=True)
    wanted, item = np.unique(np.concatenate(columns), return_inverse=True)
    market = LogMarket(
        bidder=np.repeat(np.arange(table.n), [len(row) for row in columns]),
        item=item,
        log_value=_logarithms(np.concatenate(entries), table),
        log_budget=np.array([_logarithm(budget) for budget in valuations.budgets]),
    )
    found = approximate(market, watch)
    leaders_of_item = np.bincount(item[found.top], minlength=len(wanted))
    tied = found.top[leaders_of_item[item[found.top]] > 1]

    # Keep the surest ties that close no cycle, since a cycle's ratios may contradict each other.
    ratios: dict[int, list[tuple[int, Exact]]] = defaultdict(list)
    parent = list(range(valuations.n))
    first_leader: dict[int, int] = {}
    for i, j in zip(market.bidder[tied].tolist(), wanted[item[tied]].tolist(), strict=True):
        rival = first_leader.setdefault(j, i)
        if rival != i and _join(parent, i, rival):
            values = valuations.by_item[j]
            ratio = values[i] / values[rival]  # This is alpha_rival / alpha_i.
            ratios[i].append((rival, ratio))
            ratios[rival].append((i, 1 / ratio))

    alpha: dict[int, Exact] = {}
    for root in range(valuations.n):
        if root not in alpha:
            multiplier = _exponential(found.log_alpha[root], valuations.least_multipliers[root])
            alpha |= _tree_of(root, multiplier, ratios)
    return [alpha[i] for i in range(valuations.n)]


def _tree_of(
    root: int, multiplier: Exact, ratios: dict[int, list[tuple[int, Exact]]]
) -> dict[int, Exact]:
    """The multipliers that ties fix, once the root has hers. They are scaled to stay within 1."""
    alpha = {root: multiplier}
    waiting = [root]
    while waiting:
        i = waiting.pop()
        for rival, ratio in ratios[i]:
            if rival not in alpha:
                alpha[rival] = alpha[i] * ratio
                waiting.append(rival)
    excess = max(ONE, *alpha.values())
    return {i: value / excess for i, value in alpha.items()}


def _join(parent: list[int], a: int, b: int) -> bool:
    """Unite the sets of two bidders (union-find). Return whether they were apart."""
    roots = []
    for i in (a, b):
        while parent[i] != i:
            parent[i] = parent[parent[i]]
            i = parent[i]
        roots.append(i)
    parent[roots[0]] = roots[1]
    return roots[0] != roots[1]


def _bids(row: BidderRow) -> tuple[np.ndarray, np.ndarray]:
    """The columns and the entries of one bidder's values that are not zero."""
    columns, entries = row_arrays(row)
    return columns[entries != 0], entries[entries != 0]


def _logarithms(entries: np.ndarray, table: ValueTable) -> np.ndarray:
    """The logarithms of the values that have these entries."""
    if not table.is_integral:
        return np.array([_logarithm(entry) for entry in entries])
    if entries.dtype == object:  # Unlike numpy, math.log takes integers of any size.
        logarithms = np.array([math.log(entry) for entry in entries])
    else:
        logarithms = np.log(entries)
    return np.asarray(logarithms - math.log(table.denominator))


def _logarithm(number: Exact) -> float:
    """The logarithm of a positive number, which may be far beyond the range of doubles."""
    return math.log(int(number.numerator)) - math.log(int(number.denominator))


def _exponential(logarithm: float, least: Exact) -> Exact:
    """A number in [least, 1] near ``exp(logarithm)``, also where a double would be 0."""
    if not logarithm < 0:  # This also holds if it is not a number.
        return ONE
    if logarithm <= _logarithm(least):
        return least
    halvings, rest = divmod(-logarithm, math.log(2))
    return Exact(*math.exp(-rest).as_integer_ratio()) / (1 << int(halvings))
