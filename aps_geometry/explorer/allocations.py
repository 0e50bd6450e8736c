"""The page of a larger game: one convex cell per allocation, with its exact least epsilon.

The tie rule acts like a tiny advantage for earlier bidders, so every allocation that occurs fills
a region. The cells are found by walking across their walls, from the allocation at the origin.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.cells.cell import CellEpsilon
from aps_geometry.cells.deviations import value_won
from aps_geometry.cells.program import profile_inside, solve_by_branching
from aps_geometry.cells.simplex import Program, compare
from aps_geometry.explorer.sheet import ALPHAS, Sheet, scaled, winners_code
from aps_geometry.model import Game, Winners, outcome
from aps_geometry.model.exact import ONE, ZERO, Exact, fraction, fractions
from aps_geometry.plot.planar import HalfPlane, Point, Polygon, centre, clip
from aps_geometry.report.text import counted, listed, printable
from aps_geometry.run import Run
from arrangement.errors import TooLargeError

__all__ = ["allocation_sheet"]

_MOST_ENTRIES = 1_100_000  # A cell names a winner for each item.
_FRAMES: dict[int, Polygon] = {
    2: ((ZERO, ZERO), (ONE, ZERO), (ONE, ONE), (ZERO, ONE)),
    3: ((ZERO, ZERO), (ONE, ZERO), (ZERO, ONE)),
}


class _Bound(NamedTuple):
    """The winner keeps ``items`` from the rival while alpha_winner >= ratio * alpha_rival."""

    winner: int
    rival: int
    ratio: Exact
    items: list[int]

    @property
    def strict(self) -> bool:
        return self.rival < self.winner

    def half_plane(self, n: int) -> HalfPlane:
        def excess(*point: Exact) -> Exact:
            alpha = _multipliers(n, (point[0], point[1]))
            return alpha[self.winner] - self.ratio * alpha[self.rival]

        constant = excess(ZERO, ZERO)
        return HalfPlane(excess(ONE, ZERO) - constant, excess(ZERO, ONE) - constant, constant)


class _Region(NamedTuple):
    """An allocation's cell. ``walls`` has each bound that borders another cell, with its ends."""

    winners: Winners
    bounds: list[_Bound]
    corners: Polygon
    walls: list[tuple[_Bound, list[Point]]]

    def across(self, bound: _Bound) -> Winners:
        winners = list(self.winners)
        for item in bound.items:
            winners[item] = bound.rival
        return tuple(winners)


def allocation_sheet(run: Run) -> Sheet:
    """Describe every allocation cell, or raise ``TooLargeError`` if there are too many."""
    game = run.game
    regions = _walk(run, max(_MOST_ENTRIES // game.m, run.max_faces or 1))
    sheet = Sheet(game, "allocations")
    sheet.summary = f"{counted(len(regions), 'allocation cell')}."
    sheet.notice = (
        "This game has too many faces for one page, so it shows the allocation cells instead. "
        "The least ε of each is still exact."
    )
    sheet.walls = [
        {"kind": "item", "equation": printable(item), "meanings": [], "segments": []}
        for item in game.items
    ]
    numbers = {region.winners: k for k, region in enumerate(regions)}
    for k, region in enumerate(regions):
        run.tick("allocation cells", k, len(regions))
        _add_cell(sheet, region, numbers)
    return sheet


def _walk(run: Run, budget: int) -> list[_Region]:
    game = run.game
    queue = [outcome(game, [0] * game.n).winners]
    seen, regions = set(queue), []
    for winners in queue:
        run.tick("allocations", len(regions))
        regions.append(region := _region(game, winners))
        for bound, _ in region.walls:
            if (other := region.across(bound)) not in seen:
                seen.add(other)
                queue.append(other)
        if len(queue) > budget:
            raise TooLargeError(
                f"this game has over {budget:,} allocation cells, too many for one page: "
                "raise the budget with --max-faces, or use aps least-epsilon"
            )
    return regions


def _region(game: Game, winners: Winners) -> _Region:
    bounds = list(_bounds(game, winners))
    halves = [bound.half_plane(game.n) for bound in bounds]
    corners = clip(_FRAMES[game.n], halves)
    ends = ([corner for corner in corners if half.at(corner) == 0] for half in halves)
    walls = [(bound, on) for bound, on in zip(bounds, ends, strict=True) if len(on) == 2]
    return _Region(winners, bounds, corners, walls)


def _bounds(game: Game, winners: Winners) -> Iterator[_Bound]:
    """For each winner and rival, the items that the rival would take first."""
    for winner, own in enumerate(game._exact):
        won = [j for j, bidder in enumerate(winners) if bidder == winner]
        for rival, other in enumerate(game._exact):
            ratios = [other[j] / own[j] for j in won] if rival != winner else []
            if top := max(ratios, default=ZERO):
                items = [j for j, ratio in zip(won, ratios, strict=True) if ratio == top]
                yield _Bound(winner, rival, top, items)


def _multipliers(n: int, point: Point) -> tuple[Exact, ...]:
    """The profile at a point of the square, or of the triangle where they add up to 1."""
    return point if n == 2 else (1 - point[0] - point[1], *point)


def _least_epsilon(game: Game, region: _Region) -> CellEpsilon:
    rows = [compare(b.winner, ONE, b.rival, b.ratio, b.strict) for b in region.bounds]
    program = Program.start(game.n, Fraction(0)).add(rows)
    assert program is not None  # The cell is not empty.
    solved = solve_by_branching(game._exact, value_won(game._exact, region.winners), program)
    alpha = profile_inside(solved, _multipliers(game.n, centre(region.corners)))
    return CellEpsilon(fraction(solved.epsilon), solved.attained, alpha)


def _add_cell(sheet: Sheet, region: _Region, numbers: dict[Winners, int]) -> None:
    game, code = sheet.game, winners_code(region.winners)
    places = {p: sheet.place(fractions(_multipliers(game.n, p))) for p in region.corners}
    sheet.add_face(
        _least_epsilon(game, region),
        number=numbers[region.winners],
        dimension=game.n,
        corners=list(places.values()),
        signs=code,
        silent=[],
        winners=code,
        facets=[numbers[region.across(bound)] for bound, _ in region.walls],
        rows=[sheet.rows[_row(game, bound)] for bound in region.bounds],
    )
    for bound, ends in region.walls:
        for item in bound.items if bound.strict else ():  # The cell across has the weak bound.
            sheet.walls[item]["segments"].append([places[end] for end in ends])


def _row(game: Game, bound: _Bound) -> tuple[str, str]:
    symbol, verb = (">", "outbids") if bound.strict else ("≥", "at least matches")
    items = listed([game.items[j] for j in bound.items])
    return (
        f"{ALPHAS[bound.winner]} {symbol} {scaled(bound.ratio, bound.rival)}",
        f"{game.bidders[bound.winner]} {verb} {game.bidders[bound.rival]} on {items}",
    )
