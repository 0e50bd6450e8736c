"""The JSON of ``aps cells``: all faces of a game, or one face with its LP."""

from collections.abc import Callable
from fractions import Fraction
from itertools import takewhile

from aps_geometry.cells import Cell, Decomposition, Hyperplane
from aps_geometry.cells.cell import CellEpsilon
from aps_geometry.cells.verdicts import FaceVerdicts
from aps_geometry.io.fields import named_fields, plain
from aps_geometry.io.formats import CELL, CELLS, Document, Format
from aps_geometry.model import Game

__all__ = ["cell_document", "neighbours", "verdicts_document"]

_FACE_FIELDS = ("index", "dimension", "signs", "point", "winners", "runners_up")


def cell_document(cells: Decomposition, cell: Cell, epsilon: Fraction) -> Document:
    """The face as JSON."""
    alpha = cell.equilibrium(epsilon)
    has_lp = cells.fixes_orders
    document = {
        **_header(CELL, cell.game),
        "status": "none" if alpha is None else "found",
        "epsilon": epsilon,
        "alpha": alpha,
        **_least(cell.least_epsilon()),
        **named_fields(cell.game, "bidders", "items"),
        **named_fields(cell, *_FACE_FIELDS),
        **neighbours(cell),
        "threshold_orders": cell.threshold_orders if has_lp else None,
        "constraints": plain(cell.constraints(epsilon) if has_lp else cell.region),
    }
    if cell.game.has_budgets:
        document["cases"] = [plain(rows) for rows in cell.cases(epsilon)] if has_lp else None
    return document


def neighbours(cell: Cell) -> dict[str, list[int]]:
    """The numbers of the cell's facets and cofacets."""
    sides = {"facets": cell.facets, "cofacets": cell.cofacets}
    return {title: sorted(other.index for other in faces) for title, faces in sides.items()}


def verdicts_document(verdicts: FaceVerdicts, has_time: Callable[[], bool]) -> Document:
    """The JSON of all faces, which are made one at a time as they are written.

    Those that got no verdict are listed only while the run ``has_time``.
    """
    cells, count = verdicts.cells, verdicts.count()
    listed = takewhile(lambda cell: cell.index in verdicts.least or has_time(), cells)
    if count:
        status = "found"
    elif verdicts.reason:
        status = "unknown"
    else:
        status = "none"
    return {
        **_header(CELLS, cells.game),
        "status": status,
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


def _hyperplane(hyperplane: Hyperplane, game: Game) -> Document:
    ties = [tie._asdict() | {"text": tie.describe(game)} for tie in hyperplane.comparisons]
    names = ("a", "b", "ratio", "kind")
    return {name: getattr(hyperplane, name) for name in names} | {"comparisons": ties}


def _face(verdicts: FaceVerdicts, cell: Cell) -> Document:
    return {
        **{name: getattr(cell, name) for name in _FACE_FIELDS},
        **_least(verdicts.least.get(cell.index)),
        "equilibrium": verdicts.holds(cell.index),
    }


def _least(least: CellEpsilon | None) -> Document:
    """Both fields are null if they are unknown. Without a feasible profile, only the first is."""
    if least is None:
        return {"least_epsilon": None, "attained": None}
    epsilon = least.epsilon if isinstance(least.epsilon, Fraction) else None
    return {"least_epsilon": epsilon, "attained": least.attained}


def _header(kind: Format, game: Game) -> Document:
    if game.has_budgets:
        return kind.header(2) | {"budgets": list(game.budgets)}
    return kind.header()
