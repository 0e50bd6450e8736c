"""The scene of a larger game: one convex cell per allocation, with its exact least epsilon.

The tie rule acts like a tiny advantage for earlier bidders, so every allocation that occurs fills
a region. The equilibria in such a cell are not convex, and are listed at a few epsilons.
"""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import comb

from aps_geometry.cells.program import LeastProfile
from aps_geometry.equilibrium_set.polytope import ZERO_AT, Polytope
from aps_geometry.equilibrium_set.splitting import split
from aps_geometry.explorer.scenes import schema
from aps_geometry.explorer.scenes.game_data import (
    ALPHAS,
    GameData,
    brief,
    in_full,
    scaled,
    winners_code,
)
from aps_geometry.explorer.scenes.limits import Limits
from aps_geometry.model import Game, Winners
from aps_geometry.model.allocation import RatioBound, ratio_bounds
from aps_geometry.model.exact import ONE, Exact, exact, fraction
from aps_geometry.shapes.allocations import allocation_cells
from aps_geometry.shapes.charts import Chart, Triangle
from aps_geometry.solvers.allocations import least_epsilons
from aps_geometry.text import counted, listed, printable
from arrangement.errors import TooLargeError, setting
from arrangement.exact.rationals import decimal_text
from arrangement.watch import Watch

__all__ = ["allocation_data"]

_MOST_SETS = 16
_GROWTH = Fraction(5, 4)  # From the epsilon of one set to that of the next.


def allocation_data(game: Game, epsilon: Fraction | None, limits: Limits, watch: Watch) -> GameData:
    """Describe every allocation cell, or raise ``TooLargeError`` if there may be too many."""
    limit = max(limits.cell_entries // game.m, limits.max_faces or 1)
    most = _most_cells(game)
    if most > limit:
        raise TooLargeError(
            f"this game has up to {most:,} allocation cells, and this page holds {limit:,}: "
            f"raise the limit with {setting('max_faces')}, or use aps least-epsilon"
        )
    cells = _cells(game)
    data = GameData(game, "allocations")
    data.summary = f"{counted(len(cells), 'allocation cell')}."
    data.notice = (
        "This game has too many faces for one page, so it shows the allocation cells instead. "
        "The least ε of each is still exact."
    )
    if limits.can_ask:
        data.notice += (
            " A saved page holds more faces: save the game as CSV, and run "
            "aps explore game.csv -o page.html."
        )
    data.walls = [
        {"kind": "item", "equation": printable(item), "meanings": [], "segments": []}
        for item in game.items
    ]
    numbers = {winners: k for k, winners in enumerate(cells)}
    for winners, optimum in zip(cells, least_epsilons(game, cells), strict=True):
        watch.tick("allocation cells", numbers[winners], len(cells))
        _add_cell(data, winners, cells[winners], optimum, numbers)
    data.sets = _equilibrium_sets(data, list(cells), epsilon, limits, watch)
    return data


def _most_cells(game: Game) -> int:
    """Each item adds a cell for each further bidder, and one for each item that it crosses."""
    # Items whose values are in the same proportions count once.
    columns = {
        tuple(value / max(column) for value in column)
        for column in zip(*game.exact_values, strict=True)
        if any(column)
    }
    valuers = [tuple(i for i, value in enumerate(column) if value) for column in columns]
    contested = Counter(bidders for bidders in valuers if len(bidders) > 1)
    own = sum(items * (len(bidders) - 1) for bidders, items in contested.items())
    # The ties of items that the same two bidders contest never cross.
    parallel = sum(comb(items, 2) for bidders, items in contested.items() if len(bidders) == 2)
    return 1 + own + comb(contested.total(), 2) - parallel


def _cells(game: Game) -> dict[Winners, list[list[Exact]]]:
    """The profiles at the corners of each allocation's cell."""
    chart = Triangle() if game.n == 3 else Chart.slice((Fraction(0),) * 2, (0, 1))
    sold = [j for j in range(game.m) if any(row[j] for row in game.values)]
    cells = {}
    for cell in allocation_cells(game, chart, sold):
        winners = tuple(cell.winners.get(j) for j in range(game.m))
        cells[winners] = [list(map(exact, chart.profile(corner))) for corner in cell.corners]
    return cells


def _add_cell(
    data: GameData,
    winners: Winners,
    corners: list[list[Exact]],
    optimum: LeastProfile,
    numbers: dict[Winners, int],
) -> None:
    leads = list(ratio_bounds(data.game.exact_values, winners))
    neighbours = []
    for lead in leads:
        ends = [data.place(p) for p in corners if p[lead.winner] == lead.ratio * p[lead.rival]]
        if len(ends) != 2:
            continue  # This bound is no edge of the cell.
        across = tuple(lead.rival if j in lead.items else i for j, i in enumerate(winners))
        neighbours.append(numbers[across])
        if lead.strict:  # The cell across has the weak bound, so each edge is drawn once.
            for item in lead.items:
                data.walls[item]["segments"].append(ends)
    data.add_face(
        optimum,
        winners,
        dimension=data.game.n,
        signs=winners_code(winners),
        corners=[data.place(corner) for corner in corners],
        facets=neighbours,
        rows=[_add_row(data, lead) for lead in leads],
    )


def _add_row(data: GameData, lead: RatioBound) -> int:
    game = data.game
    symbol, verb = (">", "outbids") if lead.strict else ("≥", "at least matches")
    items = listed([game.items[j] for j in lead.items])
    label = f"{game.bidders[lead.winner]} {verb} {game.bidders[lead.rival]} on {items}"
    start = f"{ALPHAS[lead.winner]} {symbol} "
    row: schema.RowJson = {
        "kind": "wall",
        "text": start + scaled(lead.ratio, lead.rival, brief),
        "label": printable(label),
        "half": data.half([(lead.winner, ONE), (lead.rival, -lead.ratio)]),
    }
    return data.add_row(row, start + scaled(lead.ratio, lead.rival, in_full))


def _equilibrium_sets(
    data: GameData, cells: list[Winners], asked: Fraction | None, limits: Limits, watch: Watch
) -> list[schema.EquilibriumSetJson]:
    """The equilibria at as many epsilons as a fixed amount of work allows."""
    game = data.game
    steps = count()

    def count_step(_: Watch) -> None:
        watch.tick("equilibria")
        if next(steps) * game.m > limits.splitting:
            raise TooLargeError("the remaining sets are left out")

    counting = Watch(listener=count_step)
    found: dict[Exact, list[schema.PieceJson]] = {}
    with suppress(TooLargeError):
        for epsilon in _epsilons(data, asked):
            found[epsilon] = [
                _piece(data, k, part)
                for k, winners in enumerate(cells)
                if data.optima[k].epsilon <= epsilon
                for part in split(game, winners, epsilon, counting)
            ]
    return [{"epsilon": in_full(epsilon), "pieces": found[epsilon]} for epsilon in sorted(found)]


def _epsilons(data: GameData, asked: Fraction | None) -> list[Exact]:
    """The most wanted first: the least epsilon, the one asked for, and then rising round ones."""
    least = min(optimum.epsilon for optimum in data.optima.values())
    wanted = [least] if asked is None else [least, exact(asked)]
    rising = fraction(least or data.unit / 500)
    for _ in range(_MOST_SETS):
        rising *= _GROWTH
        wanted.append(exact(Fraction(decimal_text(rising, 2))))
    return list(dict.fromkeys(wanted))[:_MOST_SETS]


def _piece(data: GameData, cell: int, part: Polytope) -> schema.PieceJson:
    """A polytope has one more coordinate than there are bidders, which is always zero."""
    n = data.game.n
    halves = []
    for row in part.rows:
        if row.label != "range":
            terms = [(row.above, ONE), (row.below, -row.gain)]
            halves.append(data.half([(i, c) for i, c in terms if i != ZERO_AT], row.shift))
    return {"face": cell, "halves": halves, "point": list(map(float, part.high[:n]))}
