"""The report of ``aps cells``: all faces of a game, as text or a labelled graph."""

from collections.abc import Iterator
from fractions import Fraction
from heapq import nsmallest
from typing import TYPE_CHECKING

from aps_geometry.cells import Cell, Hyperplane
from aps_geometry.cells.cell import CellEpsilon
from aps_geometry.cells.verdicts import FaceVerdicts
from aps_geometry.model import Game
from aps_geometry.report.constraints import legend
from aps_geometry.report.verdicts import allocation_text, at_epsilon, copies_lines
from aps_geometry.text import counted, epsilon_number, left_out, point, signs_text, table
from arrangement.exact.rationals import fraction_text
from arrangement.watch import Watch

if TYPE_CHECKING:
    import networkx as nx

__all__ = [
    "MOST_FACES",
    "least_text",
    "verdict_graph",
    "verdict_lines",
]

_HYPERPLANES = 12
MOST_FACES = 40
"""The text lists no more faces than this."""
_BEST_FACES = 15
_SIGNS = 24


def verdict_lines(verdicts: FaceVerdicts, whole: bool) -> Iterator[str]:
    """The hyperplanes and the faces. Of many faces, those nearest to an equilibrium are shown."""
    cells, game = verdicts.cells, verdicts.cells.game
    planes = counted(len(cells.hyperplanes), "hyperplane")
    yield f"{planes} and {counted(len(cells), 'face')}; by dimension from 0: {cells.f_vector}."
    if verdicts.reason:
        yield f"Only {counted(verdicts.decided, 'face')} got a verdict, because {verdicts.reason}."
    yield f"Faces with an equilibrium {at_epsilon(verdicts.epsilon)}: {verdicts.count():,}."
    yield legend(game)
    yield from copies_lines(game)
    if cells.hyperplanes:
        shown = cells.hyperplanes if whole else cells.hyperplanes[:_HYPERPLANES]
        rows = ([str(k), str(h), h.kind, _ties(h, game, whole)] for k, h in enumerate(shown))
        yield ""
        yield from table(["hyperplane", "equation", "kind", "where"], rows)
        yield from left_out(len(cells.hyperplanes) - len(shown), "hyperplane")
    chosen = sorted(verdicts.least)
    yield ""
    if not whole and verdicts.decided > MOST_FACES:
        chosen = nsmallest(_BEST_FACES, chosen, key=lambda k: verdicts.least[k].nearness())
        yield "The faces with the least epsilons:"
    signed = 0 < len(cells.hyperplanes) <= _SIGNS
    signs = ["signs"] if signed else []
    header = ["face", "dim", *signs, "point", "least epsilon", "verdict", "allocation"]
    yield from table(header, (_face_row(verdicts, cells[k], signed, whole) for k in chosen))
    yield from left_out(verdicts.decided - len(chosen), "face")
    yield ""
    yield "--face K shows a face's threshold orders and its LP."


def least_text(least: CellEpsilon, whole: bool) -> str:
    """A face's least epsilon."""
    if not isinstance(least.epsilon, Fraction):
        return "infinite (over budget)"
    text = epsilon_number(least.epsilon, whole=whole)
    return text if least.attained else f"above {text}"


def verdict_graph(verdicts: FaceVerdicts, regions: bool, watch: Watch) -> "nx.Graph":
    """The cell graph, or the graph of regions, with attributes that GraphML can hold."""
    cells, game = verdicts.cells, verdicts.cells.game
    graph = cells.region_graph(progress=watch) if regions else cells.graph(progress=watch)
    for index, node in graph.nodes(data=True):
        watch.tick("labels", index, len(cells))
        cell = cells[index]
        node["signs"] = signs_text(cell.signs)
        node["point"] = point(cell.point)
        node["allocation"] = allocation_text(game, cell.winners, True)
        if index in verdicts.least:
            epsilon, attained, _ = verdicts.least[index]
            node["attained"] = attained
            is_finite = isinstance(epsilon, Fraction)
            node["least_epsilon"] = fraction_text(Fraction(epsilon)) if is_finite else "inf"
            node["equilibrium"] = verdicts.holds(index)
    watch.tick("labels")
    for _, _, edge in graph.edges(data=True):
        watch.tick()
        ties = (_ties(cells.hyperplanes[k], game, False) for k in edge["hyperplanes"])
        edge["label"] = "; ".join(ties) or "a multiplier is zero"
        edge["hyperplanes"] = " ".join(map(str, edge["hyperplanes"]))
    return graph


def _ties(hyperplane: Hyperplane, game: Game, whole: bool) -> str:
    first, *others = hyperplane.comparisons
    if whole:
        return "; ".join(tie.describe(game) for tie in hyperplane.comparisons)
    return first.describe(game) + (f" (and {counted(len(others), 'more tie')})" if others else "")


def _face_row(verdicts: FaceVerdicts, cell: Cell, signed: bool, whole: bool) -> list[str]:
    return [
        str(cell.index),
        str(cell.dimension),
        *([signs_text(cell.signs)] if signed else []),
        point(cell.point, whole),
        least_text(verdicts.least[cell.index], whole),
        "equilibrium" if verdicts.holds(cell.index) else "none",
        allocation_text(cell.game, cell.winners, whole),
    ]
