"""The JSON of ``aps cells``: all faces of a game, or one face with its LP."""

from collections.abc import Callable
from fractions import Fraction
from itertools import takewhile
from typing import Any

from aps_geometry.cells import Cell, Decomposition, Hyperplane
from aps_geometry.cells.verdicts import FaceVerdicts
from aps_geometry.io.fields import named_fields, plain
from aps_geometry.io.formats import CELL, CELLS
from aps_geometry.model import Game

__all__ = ["cell_document", "neighbours", "verdicts_document"]


def cell_document(cells: Decomposition, cell: Cell, epsilon: Fraction) -> dict[str, Any]:
    """The face as JSON."""
    least, alpha, fixed = cell.least_epsilon(), cell.equilibrium(epsilon), cells.fixes_orders
    return {
        **CELL.header(),
        "status": "none" if alpha is None else "found",
        "epsilon": epsilon,
        "alpha": alpha,
        "least_epsilon": least.epsilon,
        "attained": least.attained,
        **named_fields(cell.game, "bidders", "items"),
        **named_fields(cell, "index", "dimension", "signs", "point", "winners", "runners_up"),
        **neighbours(cell),
        "threshold_orders": cell.threshold_orders if fixed else None,
        "constraints": plain(cell.constraints(epsilon) if fixed else cell.region),
    }


def neighbours(cell: Cell) -> dict[str, list[int]]:
    """The numbers of the cell's facets and cofacets."""
    sides = {"facets": cell.facets, "cofacets": cell.cofacets}
    return {title: sorted(other.index for other in faces) for title, faces in sides.items()}


def verdicts_document(verdicts: FaceVerdicts, has_time: Callable[[], bool]) -> dict[str, Any]:
    """The JSON of all faces, which are made one at a time as they are written.

    Those that got no verdict are listed only while the run ``has_time``.
    """
    cells, count = verdicts.cells, verdicts.count()
    listed = takewhile(lambda cell: cell.index in verdicts.least or has_time(), cells)
    return {
        **CELLS.header(),
        "status": "found" if count else "unknown" if verdicts.reason else "none",
        "complete": verdicts.reason is None,
        "reason": verdicts.reason,
        "epsilon": verdicts.epsilon,
        "bidders": cells.game.bidders,
        "items": cells.game.items,
        "f_vector": cells.f_vector,
        "face_count": len(cells),
        "equilibrium_faces": count,
        "hyperplanes": (_hyperplane(h, cells.game) for h in cells.hyperplanes),
        "faces": (_face(verdicts, cell) for cell in listed),
    }


def _hyperplane(hyperplane: Hyperplane, game: Game) -> dict[str, Any]:
    ties = [tie._asdict() | {"text": tie.describe(game)} for tie in hyperplane.comparisons]
    names = ("a", "b", "ratio", "kind")
    return {name: getattr(hyperplane, name) for name in names} | {"comparisons": ties}


def _face(verdicts: FaceVerdicts, cell: Cell) -> dict[str, Any]:
    least, attained = verdicts.least.get(cell.index, (None, None))
    names = ("index", "dimension", "signs", "point", "winners", "runners_up")
    verdict = {
        "least_epsilon": least,
        "attained": attained,
        "equilibrium": verdicts.holds(cell.index),
    }
    return {name: getattr(cell, name) for name in names} | verdict
