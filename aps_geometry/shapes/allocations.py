"""The cells of a chart on which the allocation is constant, and the ties between them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from aps_geometry.model import Game
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polygons import HalfPlane, Polygon, centre, clip, edges

_Bids = dict[int, HalfPlane]
"""The bids on one item that could be the highest, by bidder, as functions of the point."""


class AllocationCell(NamedTuple):
    """A polygon, and the winner of each item inside it."""

    corners: Polygon
    winners: dict[int, int]


class Tie(NamedTuple):
    """A segment on which two bidders share the top bid on some items. ``owner`` wins them there."""

    ends: Polygon
    owner: int
    items: tuple[int, ...]


def allocation_cells(game: Game, chart: Chart, items: Sequence[int]) -> list[AllocationCell]:
    """Cut the window by the winners of these items, which somebody must value.

    Each cut passes on only the items that are still contested, so the cost is near the size of
    the answer.
    """
    cells = []
    pending: list[tuple[Polygon, dict[int, int], dict[int, _Bids]]]
    pending = [(chart.window, {}, {j: top_bids(game, chart, j) for j in items})]
    while pending:
        polygon, winners, undecided = pending.pop()
        contested = {}
        for j, bids in undecided.items():
            leader = _leader(bids, polygon)
            if leader is None:
                contested[j] = bids
            else:
                winners[j] = leader
        if contested:
            j, bids = contested.popitem()
            pending += [(part, {**winners, j: i}, contested) for i, part in _shares(bids, polygon)]
        else:
            cells.append(AllocationCell(polygon, dict(sorted(winners.items()))))
    return cells


def ties(game: Game, chart: Chart, items: Sequence[int]) -> list[Tie]:
    """The segments across which an item changes hands. Items that share a segment are merged."""
    found: dict[tuple[Polygon, int], list[int]] = {}
    for j in items:
        bids = top_bids(game, chart, j)
        sides = [
            tuple(sorted(edge)) for _, part in _shares(bids, chart.window) for edge in edges(part)
        ]
        for ends in dict.fromkeys(side for side in sides if sides.count(side) > 1):
            owner = _leader(bids, (centre(ends),))
            assert owner is not None
            found.setdefault((ends, owner), []).append(j)
    return [Tie(ends, owner, tuple(tied)) for (ends, owner), tied in found.items()]


def top_bids(game: Game, chart: Chart, item: int) -> _Bids:
    """Of the bidders who do not move, only the first with the highest bid can win."""
    bids = {i: chart.bid(i, row[item]) for i, row in enumerate(game.values) if row[item]}
    fixed = [i for i, bid in bids.items() if not (bid.a or bid.b)]
    best = max(fixed, key=lambda i: bids[i].c, default=None)
    return {i: bid for i, bid in bids.items() if bid.a or bid.b or i == best}


def _leader(bids: _Bids, polygon: Polygon) -> int | None:
    """The first bidder whose bid is highest on the whole polygon, if there is one."""
    heights = {i: [bid.at(corner) for corner in polygon] for i, bid in bids.items()}
    top = [max(column) for column in zip(*heights.values(), strict=True)]
    return next((i for i, height in heights.items() if height == top), None)


def _shares(bids: _Bids, polygon: Polygon) -> Iterator[tuple[int, Polygon]]:
    for i, bid in bids.items():
        part = clip(polygon, (bid.minus(other) for other in bids.values()))
        if len(part) > 2:
            yield i, part
