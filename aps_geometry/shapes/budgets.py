"""The profiles of a chart at which a bidder spends more than her budget."""

from typing import NamedTuple

from aps_geometry.cells.labels import to_constraint
from aps_geometry.cells.prefixes import spending_rows, value_won
from aps_geometry.model import Game
from aps_geometry.shapes.allocations import allocation_cells
from aps_geometry.shapes.charts import Chart, Triangle
from aps_geometry.shapes.polygons import Polygon, clip

__all__ = ["Overspending", "unaffordable_parts"]


class Overspending(NamedTuple):
    """A polygon inside which this bidder is over her budget. Those of two bidders may overlap."""

    bidder: int
    corners: Polygon


def unaffordable_parts(game: Game, chart: Chart) -> list[Overspending]:
    """The unaffordable profiles of a square or a slice, as polygons with an interior.

    Within an allocation she spends her multiplier times a fixed value, so one line bounds the
    part. The explorer cuts its faces by the same ``spending_rows``. The triangle has no such part,
    since small enough multipliers are affordable in every direction.

    >>> from fractions import Fraction
    >>> square = Chart.slice([Fraction(0), Fraction(0)], (0, 1))
    >>> (part,) = unaffordable_parts(Game([[1], [1]], budgets=["1/2", None]), square)
    >>> print(part.bidder, *sorted(f"({x}, {y})" for x, y in part.corners))
    0 (1, 0) (1, 1) (1/2, 0) (1/2, 1/2)
    """
    if isinstance(chart, Triangle) or not game.budgets_can_bind:
        return []
    sold = [j for j in range(game.m) if any(row[j] for row in game.values)]
    parts = []
    for cell in allocation_cells(game, chart, sold):
        winners = [cell.winners.get(j) for j in range(game.m)]
        for row in spending_rows(game, value_won(game.exact_values, winners)):
            within_budget = chart.half(to_constraint(game.n, row, ""))
            # A bidder who does not move in this slice may spend just her budget all over it.
            if not all(within_budget.holds(corner) for corner in cell.corners):
                parts.append(Overspending(row.a, clip(cell.corners, [within_budget.opposite()])))
    return parts
