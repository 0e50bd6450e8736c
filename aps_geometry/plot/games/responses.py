"""The best-response curves of a game with two bidders."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import pairwise

from aps_geometry.model import Profile
from aps_geometry.model.envelope import ResponseBranch, response_branches
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.words import equation, subscript
from aps_geometry.plot.games.allocation_map import AllocationMap

_WIDTH = 3.4
_MOST_WITH_ENDS = 12


def paint_responses(cell_map: AllocationMap) -> None:
    """Draw both curves. One that is not attained is dashed, just on the side where she wins."""
    for bidder in (0, 1):
        branches = response_branches(cell_map.theme.game, bidder)
        for before, branch in pairwise([None, *branches]):
            assert branch is not None
            _paint_branch(cell_map, bidder, branch)
            if len(branches) <= _MOST_WITH_ENDS:
                _paint_ends(cell_map, bidder, branch, before)
        _paint_jumps(cell_map, bidder, branches)
        if not branches:
            _paint_indifference(cell_map, bidder, Fraction(0))
        elif branches[-1].exhausts_budget or branches[-1].slope * branches[-1].high == 1:
            _paint_indifference(cell_map, bidder, branches[-1].high)


def _paint_branch(cell_map: AllocationMap, bidder: int, branch: ResponseBranch) -> None:
    canvas = cell_map.canvas
    colour = cell_map.theme.pen(bidder)
    path = cell_map.visible(*_ends(bidder, branch))
    if not path:
        return
    label = f"best response of {cell_map.theme.names[bidder]}"
    look = _look(cell_map, bidder, branch)
    if branch.attained:
        canvas.lines("responses", [path], _WIDTH, colors=[colour], **look)
        canvas.key_line(label, _WIDTH, color=colour)
    else:
        canvas.lines("responses", [path], _WIDTH, colors=[style.WHITE], **look)
        canvas.lines("responses", [path], _WIDTH, colors=[colour], linestyles=[style.OPEN], **look)
        label += ": just above the tie, not attained"
        canvas.key_line(label, _WIDTH, color=colour, linestyle=style.OPEN)
    cell_map.labels.avoid_lines([path], _WIDTH if branch.attained else 11)


def _paint_ends(
    cell_map: AllocationMap, bidder: int, branch: ResponseBranch, before: ResponseBranch | None
) -> None:
    """An end is hollow unless it is a best response that she attains."""
    colour = cell_map.theme.pen(bidder)
    look = _look(cell_map, bidder, branch)
    # Where the branch before takes just her budget, she can still afford that better one.
    starts_late = before is not None and before.exhausts_budget and before.attained
    start, end = _ends(bidder, branch)
    for alpha, is_closed in ((start, branch.attained and not starts_late), (end, branch.attained)):
        spots = cell_map.visible(alpha)
        if is_closed:
            cell_map.canvas.dots("responses", spots, 7, color=colour, **look)
        else:
            hollow: Look = {"color": style.WHITE, "mec": colour, "mew": 1.8}
            cell_map.canvas.dots("responses", spots, 6.5, **hollow, **look)


def _paint_jumps(cell_map: AllocationMap, bidder: int, branches: list[ResponseBranch]) -> None:
    jumps = [
        cell_map.visible(_ends(bidder, before)[1], _ends(bidder, after)[0])
        for before, after in pairwise(branches)
    ]
    look: Look = {"colors": [cell_map.theme.pen(bidder)], "linestyles": [style.DOTS], "zorder": 5}
    cell_map.canvas.lines("responses", jumps, 1.3, **look)
    cell_map.labels.avoid_lines(jumps)
    if any(len(jump) > 1 for jump in jumps):
        cell_map.canvas.key_line(
            "a best response jumps", 1.3, color=style.MUTED, linestyle=style.DOTS
        )


def _look(cell_map: AllocationMap, bidder: int, branch: ResponseBranch) -> Look:
    """A branch that is not attained is moved a little, to the side of the tie where she wins."""
    look: Look = {"zorder": 6, "clip_on": False}
    if not branch.attained:
        angle = cell_map.heading(*_ends(bidder, branch))
        look["transform"] = cell_map.canvas.shifted((-4 * math.sin(angle), 4 * math.cos(angle)))
    return look


def _ends(bidder: int, branch: ResponseBranch) -> tuple[Profile, Profile]:
    start = _profile(bidder, branch.slope * branch.low, branch.low)
    end = _profile(bidder, branch.slope * branch.high, branch.high)
    return start, end


def _paint_indifference(cell_map: AllocationMap, bidder: int, low: Fraction) -> None:
    """From ``low`` on she can gain nothing, so every multiplier is a best response."""
    if cell_map.theme.game.budgets_can_bind:  # A second hatching would be taken for overspending.
        if low < 1:
            beyond = equation(subscript("α", 1 - bidder), low)
            cell_map.canvas.remark(
                f"Past {beyond}, {cell_map.theme.names[bidder]} can gain nothing."
            )
        return
    corners = ((0, low), (1, low), (1, 1), (0, 1))
    profiles = [_profile(bidder, Fraction(own), Fraction(rival)) for own, rival in corners]
    band = cell_map.visible(*profiles)
    edge = cell_map.visible(*profiles[:2])
    if not band:
        return
    canvas = cell_map.canvas
    pen = cell_map.theme.pen(bidder)
    canvas.lines("responses", [edge], 1.6, color=pen, zorder=5, clip_on=False)
    cell_map.labels.avoid_lines([edge])
    label = f"{cell_map.theme.names[bidder]} can gain nothing, so any reply is best"
    if low == 1:
        canvas.key_line(label, 1.6, color=pen)
        return
    colour = (*pen, 0.3)
    hatch = "/" if bidder else "\\"
    canvas.fill("responses", [band], facecolors="none", edgecolors=[colour], hatch=hatch * 2)
    canvas.key_patch(label, facecolor="none", edgecolor=pen, hatch=hatch * 4)


def _profile(bidder: int, own: Fraction, rival: Fraction) -> Profile:
    return (rival, own) if bidder else (own, rival)
