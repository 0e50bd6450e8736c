"""A game as the kernel's arrays. Every comparison of bids or thresholds becomes one of integers."""

from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.cells.hyperplanes import Ties
from aps_geometry.cells.walk import Part
from aps_geometry.cells.walls import Pencils
from aps_geometry.model.exact import Exact
from arrangement.exact.gmp import scaled_log2

__all__ = ["DIGIT_BITS", "FaceTables", "Workspace", "face_tables", "workspace"]

Doubles = NDArray[np.float64]
Indices = NDArray[np.int64]

DIGIT_BITS = 48
_LEADING_BITS = 24  # The bits of a logarithm's first digit that follow the point.


class FaceTables(NamedTuple):
    """What never changes. Doubles are rounded to nearest, and the largest value is 1."""

    values: Doubles  # [i, j], and 0 where no rival values the item.
    alone: Doubles  # [i]: her total value for those items.
    items: Indices  # [i]: the items with a positive entry in values, then -1 at least once.
    slopes: Doubles  # [i, a, j]: v[a][j] / v[i][j].
    groups: Indices  # [i, a, j]: that slope's place among the distinct ones of i and a.
    group_counts: Indices  # [i, a]
    bid_ranks: Indices  # [a, b, j]: the rank at which the two bids tie.
    crossings: Indices  # The ranks at which two thresholds tie, by a's group and then b's.
    crossing_starts: Indices  # [i, a, b]: where those of bidder i against a < b begin.
    ratios: Doubles  # All pencils, end to end.
    logs: Indices  # [ratio, digit]: its binary logarithm, in base 2^DIGIT_BITS.
    starts: Indices  # [a, b]: where the pencil begins.
    sizes: Indices  # [a, b]: how many hyperplanes it has.


class Workspace(NamedTuple):
    """One walk through one part."""

    windows: Indices  # [level]: a, b, first, last.
    tops: Doubles  # [i]: 1 in the support, else 0.
    ranks: Indices  # [a, b] with a < b: the face.
    lasts: Indices  # [level]: the last rank to try.
    floors: Indices  # [(level n + a) n + b, digit]: the logarithm of a floor before that level.
    known: Indices  # The same places: 0 where the floor is 0.
    top_two: Indices  # [j]: the winner and the runner-up.
    won: Doubles  # [i]
    orders: Indices  # [i]: her contested items, by rising threshold.
    prefixes: Doubles  # [i, k]: the value of her first k + 1 of them, and that times the slope.
    rivals: Indices  # [i, j]
    alpha: Doubles  # [i]: the LP's vertex.
    edges: Doubles  # [k, i]: how it moves as row k slackens.
    rows: Doubles  # [k]: the row that caps alpha_k, and at k = n the row that enters.
    sums: Doubles  # [i]: alpha_i's coefficient in a sum of rows.


def face_tables(ties: Ties, pencils: Pencils, scale: Exact, tick: Callable[[], None]) -> FaceTables:
    """The tables, with every value divided by ``scale``."""
    n, m = ties.game.n, ties.game.m
    values = np.array([[float(v / scale) for v in row] for row in ties.game.exact_values])
    contested = (values > 0).sum(axis=0) > 1
    alone, values = (values * ~contested).sum(axis=1), values * contested
    items = np.full((n, m + 1), -1, np.int64)
    for i, own in enumerate(values):
        items[i, : np.count_nonzero(own)] = np.flatnonzero(own)

    quotients = {pair: sorted(groups) for pair, groups in ties.quotients.items()}
    slopes, groups = np.zeros((n, n, m)), np.zeros((n, n, m), np.int64)
    group_counts, starts, sizes = np.zeros((3, n, n), np.int64)
    for pair, rising in quotients.items():
        group_counts[pair] = len(rising)
        for place, quotient in enumerate(rising):
            tick()
            for j in ties.quotients[pair][quotient]:
                slopes[(*pair, j)], groups[(*pair, j)] = float(quotient), place

    bid_ranks, crossing_starts = np.zeros_like(groups), np.zeros((n, n, n), np.int64)
    crossings: list[int] = []
    ends = accumulate(map(len, pencils.values()))
    for ((a, b), ratios), end in zip(pencils.items(), ends, strict=True):
        starts[a, b], sizes[a, b] = end - len(ratios), len(ratios)
        rank = {ratio: 2 * k + 1 for k, ratio in enumerate(ratios)}
        bid_ranks[a, b] = np.array([rank[x] for x in quotients[a, b]] or [0])[groups[a, b]]
        for i in ties.onlookers(a, b):
            crossing_starts[i, a, b] = len(crossings)
            for x in quotients[i, a]:
                tick()
                crossings.extend([rank[y / x] for y in quotients[i, b]])

    joined = [ratio for ratios in pencils.values() for ratio in ratios]
    return FaceTables(
        values=values,
        alone=alone,
        items=items,
        slopes=slopes,
        groups=groups,
        group_counts=group_counts,
        bid_ranks=bid_ranks,
        crossings=np.array(crossings, np.int64),
        crossing_starts=crossing_starts,
        ratios=np.array([float(ratio) for ratio in joined]),
        logs=_logarithms(joined, n, tick),
        starts=starts,
        sizes=sizes,
    )


def workspace(tables: FaceTables, part: Part) -> Workspace:
    """The state before the part's first face."""
    (n, m), levels = tables.values.shape, len(part.windows)
    tops = np.zeros(n)
    tops[list(part.support)] = 1
    known = np.zeros((levels + 1) * n * n, np.int64)
    known[: n * n : n + 1] = 1
    return Workspace(
        windows=np.array(part.windows, np.int64).reshape(levels, 4),
        tops=tops,
        # A zero multiplier counts as infinitely smaller than a positive one, or an earlier zero.
        ranks=2 * tables.sizes * (tops == 0),
        lasts=np.zeros(levels, np.int64),
        floors=np.zeros((len(known), tables.logs.shape[1]), np.int64),
        known=known,
        top_two=np.zeros((m, 2), np.int64),
        won=np.zeros(n),
        orders=tables.items.copy(),
        prefixes=np.zeros((n, m, 2)),
        rivals=np.zeros((n, m), np.int64),
        alpha=np.zeros(n),
        edges=np.zeros((n, n)),
        rows=np.zeros((n + 1, 6)),
        sums=np.zeros(n),
    )


def _logarithms(ratios: list[Exact], n: int, tick: Callable[[], None]) -> Indices:
    """To within 2 units of a last place so fine that 3n of them tell any product from 1."""
    if n <= 2:  # A single pencil is compared with nothing.
        return np.zeros((len(ratios), 1), np.int64)
    bits = max((max(r.numerator, r.denominator).bit_length() for r in ratios), default=0)
    needed = 3 * n * bits + (15 * n).bit_length()
    later = max(0, -((_LEADING_BITS - needed) // DIGIT_BITS))
    places = _LEADING_BITS + later * DIGIT_BITS
    logs = np.zeros((len(ratios), later + 1), np.int64)
    shifts, mask = range(DIGIT_BITS * (later - 1), -1, -DIGIT_BITS), (1 << DIGIT_BITS) - 1
    for k, ratio in enumerate(ratios):
        tick()
        fixed = scaled_log2(ratio, places)
        logs[k] = fixed >> DIGIT_BITS * later, *[fixed >> shift & mask for shift in shifts]
    return logs
