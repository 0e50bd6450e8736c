"""A game as the kernel's arrays. Every comparison of bids or thresholds becomes one of integers.

In the comments, i is a bidder, a and b are bidders or her rivals, and j is an item. An item is
*contested* if two or more bidders value it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.cells.hyperplanes import Pair, Ties
from aps_geometry.cells.walk import Part, Window
from aps_geometry.cells.walls import Pencils
from aps_geometry.model.exact import Exact
from arrangement.exact.gmp import scaled_log2
from arrangement.watch import Watch

__all__ = ["DIGIT_BITS", "NOBODY", "FaceTables", "Workspace", "face_tables", "workspace"]

Doubles = NDArray[np.float64]
Indices = NDArray[np.int64]
Unsigned = NDArray[np.uint32]
"""For indices in the innermost loops, which numba would otherwise test for being negative."""

NOBODY = -1  # The kernel tests for it with ``< 0``, which also proves the other indices safe.
DIGIT_BITS = 48
_LEADING_BITS = 24  # The bits of a logarithm's first digit that follow the point.

# The columns of ``Workspace.rows``, for a row ``p alpha_i <= q alpha_rival - c``. SIZE is the sum
# of the magnitudes that make up c, and WEIGHT the row's share in a contradiction.
P, RIVAL, Q, C, SIZE, WEIGHT = range(6)


class FaceTables(NamedTuple):
    """What never changes. Doubles are rounded to nearest, and the largest value is 1."""

    values: Doubles  # [i, j], and 0 where the item is not contested.
    alone: Doubles  # [i]: her total value for the items that only she values.
    budgets: Doubles  # [i]: infinite if she has none.
    has_budgets: bool
    items: Unsigned  # [i, k]: her k-th contested item.
    item_counts: Indices  # [i]: how many she has.
    slopes: Doubles  # [i, a, j]: v[a][j] / v[i][j].
    groups: Indices  # [i, a, j]: that slope's place among the distinct ones of i and a.
    group_counts: Indices  # [i, a]: how many distinct ones there are.
    bid_ranks: Indices  # [a, b, j]: the rank at which the two bids tie.
    crossings: Indices  # The ranks at which two thresholds tie, by a's group and then b's.
    crossing_starts: Indices  # [i, a, b]: where those of bidder i against a < b begin.
    ratios: Doubles  # All pencils, end to end.
    logs: Indices  # [ratio, digit]: its binary logarithm, in base 2^DIGIT_BITS.
    starts: Indices  # [a, b]: where the pencil begins.
    sizes: Indices  # [a, b]: how many hyperplanes it has.


class Workspace(NamedTuple):
    """One walk through one part. A *level* of the walk chooses the rank in one pencil."""

    # The walk.
    windows: Indices  # [level]: the fields of a ``Window``.
    ranks: Indices  # [a, b] with a < b: the face.
    lasts: Indices  # [level]: the last rank to try.
    least: Indices  # [(level n + a) n + b, digit]: the logarithm of a least ratio before the level.
    known: Indices  # The same places: 0 where the least ratio is 0, and so has no logarithm.
    # The auctions on the face.
    winners: Indices  # [j]
    runners_up: Indices  # [j]
    won: Doubles  # [i]: the value that she wins.
    orders: Unsigned  # [i, k]: her contested items, by rising threshold.
    rivals: Unsigned  # [i, j]: who has the best other bid.
    bundles: Doubles  # [i, k]: her value for the prefix that ends at place k of her order.
    costs: Doubles  # [i, k]: what she pays for that prefix, per unit of the rival's multiplier.
    affordable: Indices  # [i]: how many of these prefixes get a row.
    # The LP.
    tops: Doubles  # [i]: a proved upper bound on her multiplier. Only outside the support is it 0.
    alpha: Doubles  # [i]: the vertex.
    edges: Doubles  # [k, i]: how it moves as row k slackens.
    rows: Doubles  # [k]: the row that caps alpha_k, and at k = n the row that enters.
    sums: Doubles  # [i]: alpha_i's coefficient in a sum of rows.


class _Slopes(NamedTuple):
    """Three fields of ``FaceTables``, and the exact slopes of each two bidders, rising."""

    slopes: Doubles
    groups: Indices
    group_counts: Indices
    distinct: dict[Pair, list[Exact]]


class _TieRanks(NamedTuple):
    """Three fields of ``FaceTables``."""

    bid_ranks: Indices
    crossings: Indices
    crossing_starts: Indices


def face_tables(ties: Ties, pencils: Pencils, scale: Exact, watch: Watch) -> FaceTables:
    """The tables, with every value and budget divided by ``scale``."""
    game = ties.game
    n, m = game.n, game.m
    scaled = np.array([[float(value / scale) for value in row] for row in game.exact_values])
    is_contested = np.count_nonzero(scaled, axis=0) > 1
    values = np.where(is_contested, scaled, 0.0)
    item_counts = np.count_nonzero(values, axis=1).astype(np.int64)
    items = np.zeros((n, m), np.uint32)
    for i in range(n):
        items[i, : item_counts[i]] = np.flatnonzero(values[i])
    budgets = [np.inf if budget is None else float(budget / scale) for budget in game.exact_budgets]

    starts = np.zeros((n, n), np.int64)
    sizes = np.zeros((n, n), np.int64)
    ratios: list[Exact] = []
    for pair, pencil in pencils.items():
        starts[pair] = len(ratios)
        sizes[pair] = len(pencil)
        ratios += pencil

    slopes = _slopes(ties, watch)
    ranks = _tie_ranks(ties, pencils, slopes, watch)
    return FaceTables(
        values=values,
        alone=np.where(is_contested, 0.0, scaled).sum(axis=1),
        budgets=np.array(budgets),
        has_budgets=game.budgets_can_bind,
        items=items,
        item_counts=item_counts,
        slopes=slopes.slopes,
        groups=slopes.groups,
        group_counts=slopes.group_counts,
        bid_ranks=ranks.bid_ranks,
        crossings=ranks.crossings,
        crossing_starts=ranks.crossing_starts,
        ratios=np.array([float(ratio) for ratio in ratios]),
        logs=_logarithms(ratios, n, watch),
        starts=starts,
        sizes=sizes,
    )


def workspace(tables: FaceTables, part: Part) -> Workspace:
    """The state before the part's first face."""
    n, m = tables.values.shape
    levels = len(part.windows)
    tops = np.zeros(n)
    tops[list(part.support)] = 1
    # Before the first level, the only known ratios are alpha_a / alpha_a = 1, with logarithm 0.
    known = np.zeros((levels + 1) * n * n, np.int64)
    known[[a * n + a for a in range(n)]] = 1
    # A zero multiplier counts as infinitely smaller than a positive one, or than an earlier zero.
    # So its pencils stay at the highest rank if it is b's, and else at the lowest.
    ranks = np.where(tops == 0, 2 * tables.sizes, 0)
    return Workspace(
        windows=np.array(part.windows, np.int64).reshape(levels, len(Window._fields)),
        ranks=ranks,
        lasts=np.zeros(levels, np.int64),
        least=np.zeros((len(known), tables.logs.shape[1]), np.int64),
        known=known,
        winners=np.zeros(m, np.int64),
        runners_up=np.zeros(m, np.int64),
        won=np.zeros(n),
        orders=tables.items.copy(),
        rivals=np.zeros((n, m), np.uint32),
        bundles=np.zeros((n, m)),
        costs=np.zeros((n, m)),
        affordable=tables.item_counts.copy(),
        tops=tops,
        alpha=np.zeros(n),
        edges=np.zeros((n, n)),
        rows=np.zeros((n + 1, WEIGHT + 1)),
        sums=np.zeros(n),
    )


def _slopes(ties: Ties, watch: Watch) -> _Slopes:
    n, m = ties.game.n, ties.game.m
    distinct = {pair: sorted(quotients) for pair, quotients in ties.quotients.items()}
    slopes = np.zeros((n, n, m))
    groups = np.zeros((n, n, m), np.int64)
    group_counts = np.zeros((n, n), np.int64)
    for (i, a), rising in distinct.items():
        group_counts[i, a] = len(rising)
        for place, slope in enumerate(rising):
            watch.tick()
            for j in ties.quotients[i, a][slope]:
                slopes[i, a, j] = float(slope)
                groups[i, a, j] = place
    return _Slopes(slopes, groups, group_counts, distinct)


def _tie_ranks(ties: Ties, pencils: Pencils, slopes: _Slopes, watch: Watch) -> _TieRanks:
    n = ties.game.n
    bid_ranks = np.zeros_like(slopes.groups)
    crossing_starts = np.zeros((n, n, n), np.int64)
    crossings: list[int] = []
    for (a, b), ratios in pencils.items():
        rank_of = {ratio: 2 * k + 1 for k, ratio in enumerate(ratios)}
        if slopes.distinct[a, b]:
            rank_of_group = np.array([rank_of[slope] for slope in slopes.distinct[a, b]])
            bid_ranks[a, b] = rank_of_group[slopes.groups[a, b]]
        for i in ties.onlookers(a, b):
            crossing_starts[i, a, b] = len(crossings)
            for against_a in slopes.distinct[i, a]:
                watch.tick()
                crossings += [rank_of[against_b / against_a] for against_b in slopes.distinct[i, b]]
    return _TieRanks(bid_ranks, np.array(crossings, np.int64), crossing_starts)


def _logarithms(ratios: list[Exact], n: int, watch: Watch) -> Indices:
    """To within 2 units of a last place so fine that 3n of them tell any product from 1."""
    if n <= 2:  # A single pencil is compared with nothing.
        return np.zeros((len(ratios), 1), np.int64)
    longest = max((max(ratio.numerator, ratio.denominator) for ratio in ratios), default=0)
    needed_bits = 3 * n * longest.bit_length() + (15 * n).bit_length()
    later_digits = max(0, (needed_bits - _LEADING_BITS + DIGIT_BITS - 1) // DIGIT_BITS)
    places = _LEADING_BITS + later_digits * DIGIT_BITS
    logs = np.zeros((len(ratios), 1 + later_digits), np.int64)
    for k, ratio in enumerate(ratios):
        watch.tick()
        rest = scaled_log2(ratio, places)
        for digit in range(later_digits, 0, -1):
            rest, logs[k, digit] = divmod(rest, 1 << DIGIT_BITS)
        logs[k, 0] = rest  # Only the first digit has a sign.
    return logs
