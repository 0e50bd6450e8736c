"""The report of ``aps cells --face``: one face, what it fixes, its LP and its verdict."""

from collections.abc import Iterator
from fractions import Fraction

from aps_geometry.cells import Cell, Decomposition
from aps_geometry.io.results.cells import neighbours
from aps_geometry.report.cells import least_text
from aps_geometry.report.constraints import constraint_lines, legend
from aps_geometry.report.verdicts import at_epsilon, copies_lines
from aps_geometry.shapes.face_program import face_conditions
from aps_geometry.text import left_out, listed, point, signs_text, table

__all__ = ["cell_lines"]

_ITEMS = 30
_SIGNS = 80
_NEIGHBOURS = 12


def cell_lines(cells: Decomposition, cell: Cell, epsilon: Fraction, whole: bool) -> Iterator[str]:
    """The face in words."""
    inside = point(cell.point, whole)
    yield f"Face {cell.index} has dimension {cell.dimension}, and holds the profile {inside}."
    if cell.signs and (whole or len(cell.signs) <= _SIGNS):
        yield f"Signs: {signs_text(cell.signs)}"
    for title, indices in neighbours(cell).items():
        numbers = listed(list(map(str, indices)), len(cells) if whole else _NEIGHBOURS)
        yield f"{title.capitalize()}: {numbers if indices else 'none'}."
    yield legend(cell.game)
    yield from copies_lines(cell.game)
    yield ""
    yield from _auction_lines(cell, whole)
    yield ""
    if cells.fixes_orders:
        yield from _order_lines(cell, whole)
        yield ""
        yield from _program_lines(cell, epsilon, whole)
    else:
        yield "The bid hyperplanes fix no threshold orders, so the face has no single LP. It is:"
        yield from constraint_lines(cell.region, whole)
    yield ""
    alpha = cell.equilibrium(epsilon)
    found = "none" if alpha is None else f"the equilibrium {point(alpha, True)}"
    yield f"Verdict {at_epsilon(epsilon)}: {found}."
    yield f"Least epsilon of this face: {least_text(cell.least_epsilon(), whole)}."


def _auction_lines(cell: Cell, whole: bool) -> Iterator[str]:
    game = cell.game

    def name(bidder: int | None) -> str:
        return "nobody" if bidder is None else game.bidders[bidder]

    most = game.m if whole else _ITEMS
    sales = zip(game.items[:most], cell.winners, cell.runners_up, strict=False)
    rows = [[item, name(winner), name(runner_up)] for item, winner, runner_up in sales]
    yield from table(["item", "winner", "runner-up"], rows)
    yield from left_out(game.m - most, "item")


def _order_lines(cell: Cell, whole: bool) -> list[str]:
    game = cell.game
    most = game.m if whole else _ITEMS
    orders = [listed([game.items[j] for j in order], most) for order in cell.threshold_orders]
    header = ["bidder", "threshold order (what a rising bid wins first)"]
    return table(header, zip(game.bidders, orders, strict=True))


def _program_lines(cell: Cell, epsilon: Fraction, whole: bool) -> Iterator[str]:
    """The LP, or with budgets the best of the face's LPs, or with ``whole`` all of them."""
    where = f"{at_epsilon(epsilon)}, with every multiplier in [0, 1]"
    cases = cell.cases(epsilon) if cell.game.budgets_can_bind else ()
    if len(cases) <= 1:
        programs = {f"The LP {where}:": cell.constraints(epsilon)}
    else:
        yield f"The face has {len(cases):,} LPs, for the deviations that the bidders can afford."
        if whole:
            programs = {f"LP {k} {where}:": rows for k, rows in enumerate(cases, 1)}
        else:
            programs = {f"The best {where} (--all shows each):": cell.constraints(epsilon)}
    letters = {}
    if len(programs) == 1:  # It is the LP of the pictures, so its rows get the same letters.
        letters = {row.at(epsilon): row.letter for row in face_conditions(cell)}
        programs = dict.fromkeys(programs, tuple(letters))
    for heading, rows in programs.items():
        yield heading
        yield from constraint_lines([row for row in rows if row.label != "range"], whole, letters)
