"""The cell graph, laid over the cells."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from aps_geometry.model import Game
from aps_geometry.plot.arrangements.lines import PlaneView
from aps_geometry.plot.arrangements.listing import Listing, tell_counts
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.flat_view import FlatView
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.canvas.looks import Look, TextLook
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.plot.games.frames import frame, whole_chart
from aps_geometry.plot.games.game_view import GameView
from aps_geometry.plot.games.solved import ShownEquilibria, find_all
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.plot.games.thinning import BIDS_ALONE, decompose_within
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polygons import centre
from aps_geometry.text import counted
from arrangement import Arrangement, Face, Faces
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from aps_geometry.cells import Cell, Decomposition

_MOST_NODES = 330
_MOST_ITEMS = {2: 40, 3: 14}
_RING: Look = {"mfc": "none", "mec": style.INK, "mew": 2.2}
_NODES: list[Look] = [  # A region, a wall, and a face below that.
    {"marker": marker, "color": colour, "mec": style.INK, "mew": 1}
    for marker, colour in (("o", style.WHITE), ("D", style.OTHERS), ("s", style.INK))
]


def draw_cell_graph(
    subject: Game | Arrangement | Faces,
    epsilon: object = None,
    *,
    regions: bool = False,
    variables: Sequence[str] | None = None,
    window: object = None,
    numbers: bool = False,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw a node in each face, joined to the faces of which it is a facet.

    A game's faces that hold an equilibrium get a black ring.

    Parameters
    ----------
    subject : Game, Arrangement or Faces
        A game of two or three bidders, or an arrangement of rank up to 2.
    epsilon : number, optional
        By default the least that has an equilibrium, or just above if that is not attained.
    regions : bool
        Only the regions are nodes, joined across walls. A large picture is thinned in that way too.
    variables : sequence of str, optional
        The names of an arrangement's coordinates.
    window : pair of points, optional
        The lower and the upper corner of the part to show.
    numbers : bool
        Write each face's index beside its node.
    hide : collection of str
        Any of "legend", "notes", "title", "thresholds" and "equilibria".
    time_limit : float or None
        After this many seconds, the equilibria found so far are drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If the subject has too many dimensions.
    TooLargeError
        If an arrangement has over 80 lines.

    Examples
    --------
    >>> draw_cell_graph(Arrangement([[1, 0], [0, 1]])).notes[0]
    '9 faces: 1 of dimension 0, 4 of dimension 1, 4 of dimension 2.'
    """
    off = hidden(hide)
    if isinstance(subject, Arrangement | Faces):
        listing = Listing(subject, variables, most=2)
        listing.require_whole()
        viewport = listing.viewport(window)
        canvas = Canvas(ax, off)
        listing.tell(canvas, viewport.box)
        indices = listing.indices if numbers else {}
        return _draw_faces(PlaneView(canvas, viewport), listing.faces, set(), indices, regions)
    require(subject, "cell graph", [2, 3])
    chart = whole_chart(subject, window)
    thresholds = "thresholds" not in off
    budget = _MOST_NODES * (2 if regions else 1)
    cells = decompose_within(subject, thresholds, budget, budget)
    found = (
        None if "equilibria" in off else find_all(subject, epsilon, Watch(time_limit), pieces=False)
    )
    theme = GameTheme(Canvas(ax, off), subject)
    if cells is None:
        return _draw_allocations(theme, chart, found)
    frame(theme, chart)
    tell_cells(theme.canvas, cells, thresholds)
    marked = holding(theme, cells, found)
    indices = {face: face.index for face in cells.faces if numbers}
    return _draw_faces(GameView(theme, chart), cells.faces, marked, indices, regions)


def tell_cells(canvas: Canvas, cells: Decomposition, thresholds: bool) -> None:
    """Note how many faces there are, and whether hyperplanes were left out."""
    if thresholds and not cells.fixes_orders:
        canvas.note("Thinned: the threshold hyperplanes are left out.")
    tell_counts(canvas, cells.faces, "" if cells.fixes_orders else BIDS_ALONE)


def holding(theme: GameTheme, cells: Iterable[Cell], found: ShownEquilibria | None) -> set[int]:
    """The cells that hold an equilibrium, by the LP of each one whose allocation occurs in any."""
    if found is None:
        return set()
    likely = (cell for cell in cells if cell.winners in found.allocations)
    marked = {cell.index for cell in likely if cell.equilibrium(found.epsilon) is not None}
    _key_marked(theme, found, bool(marked))
    return marked


def ring_nodes(canvas: Canvas, spots: Iterable[Spot], size: float) -> None:
    """Ring the nodes, of this size, that hold an equilibrium."""
    canvas.dots("equilibria", spots, size * 1.4 + 6, zorder=9, **_RING)


def _key_marked(theme: GameTheme, found: ShownEquilibria, any_marked: bool) -> None:
    canvas = theme.canvas
    found.tell(canvas)
    canvas.note(found.allocation_text(theme))
    if any_marked:
        canvas.key_dot(f"holds {found.name}", 13, **_RING)
    elif found.allocations:
        canvas.note(f"The {found.name} are in no node of this picture.")


def _draw_faces(
    flat: FlatView, faces: Faces, marked: set[int], indices: Mapping[Face, int], regions: bool
) -> Drawing:
    canvas = flat.canvas
    flat.paint(faces.regions())
    _paint_walls(canvas, [line for line in flat.lines(faces.arrangement) if line])
    if len(faces) > _MOST_NODES and not regions:
        canvas.note("Thinned: only the regions are nodes.")
        regions = True
    parts = {face: flat.corners(face) for face in faces}
    places = {face: flat.spots((centre(part),))[0] for face, part in parts.items() if part}
    graph = faces.region_graph() if regions else faces.graph()
    links = []
    for start, end, edge in graph.edges(data=True):
        # A link between two regions passes through the middle of their wall.
        route = [start, faces[edge["wall"]], end] if regions else [start, end]
        if all(stop in places for stop in route):
            links.append([places[stop] for stop in route])
    nodes = {face: spot for face, spot in places.items() if face in graph or face.index in marked}
    size = _paint_links(
        canvas, links, len(nodes), "share a wall" if regions else "a face and its facet"
    )
    for depth, look in enumerate(_NODES):
        dimension = faces[-1].dimension - depth
        shrink = 0.7 if depth else 1
        spots = [spot for face, spot in nodes.items() if face.dimension == dimension]
        if spots:
            canvas.dots("nodes", spots, size * shrink, zorder=8, **look)
            canvas.key_dot(f"face of dimension {dimension}", 10 * shrink, **look)
    ring_nodes(canvas, [spot for face, spot in places.items() if face.index in marked], size)
    if indices:
        _number(canvas, {indices[face]: spot for face, spot in nodes.items()}, size)
    if len(flat.window) == 3:
        origin = ", an equilibrium," if 0 in marked else ""
        canvas.note(f"A face looks one dimension lower, and the origin{origin} is not shown.")
    return canvas.finish("The graph of regions" if regions else "The cell graph")


def _draw_allocations(theme: GameTheme, chart: Chart, found: ShownEquilibria | None) -> Drawing:
    """The graph of regions, with those of one allocation merged."""
    canvas = theme.canvas
    canvas.note("Thinned: the faces are too many, so each node is a whole allocation.")
    cell_map = AllocationMap(theme, chart, _MOST_ITEMS[theme.game.n])
    cell_map.paint_cells()
    _paint_walls(canvas, [chart.spots(tie.ends) for tie in cell_map.ties])
    spots = [chart.spot(centre(cell.corners)) for cell in cell_map.cells]
    links = [[spots[a], chart.spot(wall), spots[b]] for wall, (a, b) in cell_map.walls.items()]
    size = _paint_links(canvas, links, len(spots), "share a wall")
    canvas.dots("nodes", spots, size, zorder=8, **_NODES[0])
    canvas.key_dot(counted(len(spots), "allocation"), 10, **_NODES[0])
    if found is not None:
        wanted = [{j: winners[j] for j in cell_map.items} for winners in found.allocations]
        rings = [s for cell, s in zip(cell_map.cells, spots, strict=True) if cell.winners in wanted]
        ring_nodes(canvas, rings, size)
        _key_marked(theme, found, bool(rings))
    return canvas.finish("The graph of allocations")


def _number(canvas: Canvas, nodes: Mapping[int, Spot], size: float) -> None:
    labels = Labels(canvas)
    labels.avoid_dots(list(nodes.values()), size)
    look: TextLook = {"size": max(7, 0.85 * size), "role": "numbers", "fontweight": "bold"}
    missed = sum(not labels.beside(str(k), at, 0.7 * size + 3, **look) for k, at in nodes.items())
    if missed:
        canvas.remark(f"No room to number {missed:,} of {counted(len(nodes), 'node')}.")


def _paint_walls(canvas: Canvas, walls: Sequence[Sequence[Spot]]) -> None:
    width = 3.0 if len(walls) < 12 else 1.6
    canvas.lines("hyperplanes", walls, width, color=style.WHITE, zorder=2)


def _paint_links(canvas: Canvas, links: Sequence[Sequence[Spot]], nodes: int, label: str) -> float:
    """Draw the edges, and return the size at which that many nodes stay apart."""
    size = max(2.5, min(13, 75 / math.sqrt(nodes or 1)))
    canvas.lines("edges", links, min(1.3, size / 8), color=style.MUTED, zorder=6, clip_on=False)
    if links:
        canvas.key_line(label, 1.3, color=style.MUTED)
    return size
