"""The report of ``aps equilibria``."""

from collections.abc import Iterator
from functools import partial

from aps_geometry.equilibrium_set.piece import Piece
from aps_geometry.equilibrium_set.result import EquilibriumSet
from aps_geometry.report.constraints import constraint_lines, legend
from aps_geometry.report.verdicts import allocation_text, at_epsilon, estimate_lines, proved_none
from aps_geometry.text import counted, left_out, listed, number, point

__all__ = ["SHAPES", "equilibria_headline", "equilibria_lines"]

_ALLOCATIONS = 10
_PIECES = 6
_VERTEX_DIMENSION = 4
_VERTICES = 8
SHAPES = ("a point", "a segment", "a polygon")


def equilibria_lines(found: EquilibriumSet, whole: bool) -> Iterator[str]:
    """The headline, and then the first pieces."""
    yield from equilibria_headline(found, whole)
    if found.pieces:
        yield legend(found.game)
    shown = found.allocations if whole else found.allocations[:_ALLOCATIONS]
    room = len(found.pieces) if whole else _PIECES
    for k, allocation in enumerate(shown, 1):
        yield ""
        winners = allocation_text(found.game, allocation.winners, whole)
        welfare = f"welfare {number(allocation.welfare, whole=whole)}"
        if found.game.has_budgets:
            welfare += f", liquid welfare {number(found.liquid_welfares[k - 1], whole=whole)}"
        yield f"Allocation {k}, {welfare}. {winners}."
        # The allocations share the room, but each may show one piece while any is left.
        share = room if whole else min(room, max(1, _PIECES // len(shown)))
        pieces = allocation.pieces[:share]
        room -= len(pieces)
        for position, piece in enumerate(pieces, 1):
            yield from _piece_lines(piece, position, whole)
        if not pieces:
            yield f"  It holds the equilibrium {point(allocation.alpha, whole)}."
        yield from left_out(len(allocation.pieces) - len(pieces), "piece")
    yield from left_out(len(found.allocations) - len(shown), "allocation")


def equilibria_headline(found: EquilibriumSet, whole: bool) -> Iterator[str]:
    """Whether the set is complete, and its welfare and revenue."""
    where = at_epsilon(found.epsilon)
    size = (
        f"{counted(len(found.allocations), 'allocation')} and {counted(len(found.pieces), 'piece')}"
    )
    if found.status == "none":
        yield proved_none(found.epsilon)
    elif found.complete:
        yield f"The equilibria {where} have {size}. The list is complete."
    else:
        yield f"The list {where} is incomplete, because {found.reason}."
        missing = "Only pieces are missing" if found.allocations_complete else "There may be more"
        yield f"Found so far: {size}. {missing}."
        yield from estimate_lines(found.estimated_share)
    yield from _figures(found, whole)


def _figures(found: EquilibriumSet, whole: bool) -> Iterator[str]:
    exact = partial(number, whole=whole)
    ignoring = ", whatever the budgets" if found.game.has_budgets else ""
    if found.game.bayesian is not None:
        yield "Welfare and revenue are expectations over the types."
    yield f"Optimal welfare{ignoring}: {exact(found.optimal_welfare)}."
    worst, best = found.worst_welfare, found.best_welfare
    anarchy, stability = found.price_of_anarchy, found.price_of_stability
    if worst is None or best is None or anarchy is None or stability is None:
        verdict = "undefined without an equilibrium" if found.status == "none" else "unknown"
        yield f"Welfare, revenue and the prices of anarchy and of stability are {verdict}."
        return
    yield f"Welfare in equilibrium: worst {exact(worst)}, best {exact(best)}."
    yield f"Price of anarchy: {exact(anarchy)}. Price of stability: {exact(stability)}."
    if found.game.has_budgets:
        worst, best = min(found.liquid_welfares), max(found.liquid_welfares)
        yield f"Liquid welfare in equilibrium: worst {exact(worst)}, best {exact(best)}."
    if found.revenue_range is None:
        yield "Revenue: unknown without every piece."
        return
    low, high, low_attained, high_attained = found.revenue_range
    start = f"{'' if low_attained else 'just above '}{exact(low)}"
    end = f"{'' if high_attained else 'just below '}{exact(high)}"
    yield f"Revenue: {start}." if low == high else f"Revenue: from {start} to {end}."


def _piece_lines(piece: Piece, position: int, whole: bool) -> Iterator[str]:
    size = piece.dimension
    shape = f"dimension {size}" + (f" ({SHAPES[size]})" if size < len(SHAPES) else "")
    yield f"  Piece {position}, of {shape}, holds {point(piece.point, whole)}."
    yield from (f"  {line}" for line in constraint_lines(piece.constraints, whole))
    if size and (whole or size <= _VERTEX_DIMENSION):
        corners = [point(vertex, whole) for vertex in piece.vertices]
        most = len(corners) if whole else _VERTICES
        yield f"    Vertices of its closure: {listed(corners, most)}"
