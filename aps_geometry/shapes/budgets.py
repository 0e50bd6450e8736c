"""Where in a chart a bidder is over her budget, and where a deviation drops out of her reach.

She spends her multiplier times the value that she wins. So wherever she wins the same items, her
spending is linear in the point, and her budget is one straight line.

Spending depends on the scale of a profile, and the triangle of directions has none. There, a
direction stands for the profile whose largest multiplier is a given ``scale``.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from aps_geometry.model import Game
from aps_geometry.model.auction import wins_tie
from aps_geometry.model.exact import ZERO, Exact, fraction
from aps_geometry.shapes.allocations import top_bids
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.charts import Chart, Triangle
from aps_geometry.shapes.polygons import HalfPlane, Polygon, chord, clip, hull

__all__ = ["DropOut", "drop_outs", "far_sides", "overspending"]


class DropOut(NamedTuple):
    """A segment on which outbidding ``rival`` for the ``items`` costs ``bidder`` all her budget.

    Where the rival's multiplier is any higher, she cannot afford that deviation.
    """

    ends: Polygon
    bidder: int
    rival: int
    items: tuple[int, ...]


class _Contest(NamedTuple):
    """She wins the item, which has this value to her, where all her leads are positive."""

    item: int
    value: Exact
    leads: list[HalfPlane]


class _Winnings(NamedTuple):
    """All over the polygon she wins the ``items``, worth ``value``. The ``contests`` are open."""

    polygon: Polygon
    items: tuple[int, ...]
    value: Exact
    contests: list[_Contest]


def overspending(
    game: Game, chart: Chart, bidder: int, scale: Fraction = Fraction(1)
) -> list[Polygon]:
    """Polygons that do not overlap, and inside which the bidder is over her budget."""
    budget = game.exact_budgets[bidder]
    if budget is None:
        return []
    polygons = []
    for flat in _flat_charts(chart, scale):
        start = _contests(game, flat, bidder, wins_every_tie=False)
        for part in _dear_parts(flat, bidder, budget, start):
            over = clip(part.polygon, [_excess(flat, bidder, part.value, budget)])
            polygons.append(_shown(chart, flat, over))
    return [polygon for polygon in polygons if len(polygon) > 2]


def drop_outs(
    game: Game, chart: Chart, bidder: int, scale: Fraction = Fraction(1)
) -> list[DropOut]:
    """The bounds of her deviations, as far as they cross the window.

    A deviation matches one rival's bid on one item. Let her multiplier follow that bid all over
    the chart: then the bound is where she spends just her budget.
    """
    budget = game.exact_budgets[bidder]
    if budget is None:
        return []
    found = []
    for flat in _flat_charts(chart, scale):
        for rival, slope in _thresholds(game, flat, bidder):
            following = _following(flat, bidder, rival, slope)
            start = _contests(game, following, bidder, wins_every_tie=True)
            # Her bid is a threshold only where she wins one of the items on which she matches.
            for matched in _matched(game, start, bidder, rival, slope):
                within = start._replace(polygon=clip(start.polygon, matched.leads))
                for ends, items in _at_budget(following, bidder, budget, within):
                    found.append(DropOut(_shown(chart, flat, ends), bidder, rival, items))
    return [bound for bound in dict.fromkeys(found) if len(bound.ends) == 2]


def far_sides(scale: Fraction = Fraction(1)) -> list[Chart]:
    """The three squares that hold three bidders' profiles whose largest multiplier is the scale."""
    box = Box((Fraction(0), Fraction(0)), (scale, scale))
    return [Chart.slice((scale,) * 3, free).zoomed(box) for free in combinations(range(3), 2)]


def _flat_charts(chart: Chart, scale: Fraction) -> list[Chart]:
    """The charts in which a point is one profile, and which together show what this one does."""
    return far_sides(scale) if isinstance(chart, Triangle) else [chart]


def _shown(chart: Chart, flat: Chart, polygon: Polygon) -> Polygon:
    """A polygon of one of the chart's flat charts, in the chart itself."""
    corners = hull(chart.point(flat.profile(corner)) for corner in polygon)
    return chart.crop(corners)


def _thresholds(game: Game, chart: Chart, bidder: int) -> list[tuple[int, Exact]]:
    """Each rival who moves, with each multiple of that rival's multiplier that matches a bid."""
    own = game.exact_bids[bidder]
    found = set()
    for rival in chart.movers:
        for item, value in game.exact_bids[rival].items():
            if rival != bidder and item in own:
                found.add((rival, value / own[item]))
    return sorted(found)


def _following(chart: Chart, bidder: int, rival: int, slope: Exact) -> Chart:
    """The same points, but with the bidder's multiplier at slope times the rival's."""
    origin = list(chart.origin)
    across = list(chart.across)
    up = list(chart.up)
    origin[bidder] = slope * origin[rival]
    across[bidder] = slope * across[rival]
    up[bidder] = slope * up[rival]
    return replace(chart, origin=tuple(origin), across=tuple(across), up=tuple(up))


def _matched(
    game: Game, start: _Winnings, bidder: int, rival: int, slope: Exact
) -> Iterator[_Contest]:
    """The contests in which slope times the rival's multiplier matches the rival's bid."""
    for contest in start.contests:
        if game.exact_bids[rival].get(contest.item) == slope * contest.value:
            yield contest


def _contests(game: Game, chart: Chart, bidder: int, *, wins_every_tie: bool) -> _Winnings:
    """The window, with a contest for each item that she might win in it.

    A bid that equals hers all over the chart is left to the tie rule, unless she bids just above.
    """
    contests = []
    for item, value in game.exact_bids[bidder].items():
        own = chart.bid(bidder, fraction(value))
        leads = []
        loses_tie = False
        for rival, bid in top_bids(game, chart, item).items():
            if bid != own:
                leads.append(own.minus(bid))
            elif rival != bidder and not wins_tie(bidder, rival):
                loses_tie = True
        if wins_every_tie or not loses_tie:
            contests.append(_Contest(item, value, leads))
    return _Winnings(chart.window, (), ZERO, contests)


def _dear_parts(chart: Chart, bidder: int, budget: Exact, start: _Winnings) -> Iterator[_Winnings]:
    """Cut a polygon by what she wins, but only where her budget's line may pass.

    She overspends somewhere in each part. If it has open contests, she does so all over it.
    """
    multiplier = chart.bid(bidder, Fraction(1))
    pending = [start]
    while pending:
        part = _settled(pending.pop())
        if len(part.polygon) < 3:
            continue
        multipliers = [multiplier.at(corner) for corner in part.polygon]
        most_value = part.value + sum(contest.value for contest in part.contests)
        if max(multipliers) * most_value <= budget:
            continue
        if not part.contests or min(multipliers) * part.value > budget:
            yield part
            continue
        # The middle contest halves the others best if the items happen to be sorted.
        lead = part.contests[len(part.contests) // 2].leads[0]
        for side in (lead, lead.opposite()):
            pending.append(part._replace(polygon=clip(part.polygon, [side])))


def _settled(part: _Winnings) -> _Winnings:
    """Close the contests that she wins, or loses, all over the polygon."""
    items = list(part.items)
    value = part.value
    still_open = []
    for contest in part.contests:
        doubtful = [lead for lead in contest.leads if any(lead.at(p) < 0 for p in part.polygon)]
        if not doubtful:
            items.append(contest.item)
            value += contest.value
        elif all(any(lead.at(p) > 0 for p in part.polygon) for lead in doubtful):
            still_open.append(contest._replace(leads=doubtful))
    return _Winnings(part.polygon, tuple(sorted(items)), value, still_open)


def _at_budget(
    chart: Chart, bidder: int, budget: Exact, start: _Winnings
) -> Iterator[tuple[Polygon, tuple[int, ...]]]:
    """The segments on which she spends just her budget, each with what she wins there."""
    for part in _dear_parts(chart, bidder, budget, start):
        # For a bundle worth no more than her budget, her multiplier would be 1 or more.
        if not part.contests and part.value > budget:
            yield chord(part.polygon, _excess(chart, bidder, part.value, budget)), part.items


def _excess(chart: Chart, bidder: int, value: Exact, budget: Exact) -> HalfPlane:
    """What she pays for items of this value, less her budget."""
    spending = chart.bid(bidder, fraction(value))
    return spending._replace(c=spending.c - budget)
