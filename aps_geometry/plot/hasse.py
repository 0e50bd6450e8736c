"""The cell graph as a Hasse diagram: a row of faces for each dimension."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Collection, Mapping
from fractions import Fraction
from itertools import product
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np

from aps_geometry.model import Game
from aps_geometry.plot.arrangements.listing import tell_counts
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.labels import Labels
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.canvas.words import equation, hyperplane_name, number, sign_text, subscript
from aps_geometry.plot.games.solved import find_all
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.plot.games.thinning import decompose_or_refuse
from aps_geometry.plot.graphs import holding, ring_nodes, tell_cells
from arrangement import Arrangement, Face, Faces, InputError, TooLargeError
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_FACES = 30_000
_WIDEST = 36  # The longest row that is drawn whole.
_WIDEST_PART = 16
_SWEEPS = 12
_MOST_LISTED = 6
_TITLE = "The Hasse diagram of the faces"


def draw_hasse(
    subject: Game | Arrangement | Faces,
    epsilon: object = None,
    *,
    numbers: bool = False,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw each face below the faces of which it is a facet, in any number of dimensions.

    A game's faces that hold an equilibrium get a black ring. Where the faces are too many, those
    around an equilibrium are drawn, or for an arrangement those around one region.

    Parameters
    ----------
    subject : Game, Arrangement or Faces
        Of any size.
    epsilon : number, optional
        By default the least that has an equilibrium, or just above if that is not attained.
    numbers : bool
        Name each face by its index, also where its signs have room.
    hide : collection of str
        Any of "legend", "notes", "title", "labels", "thresholds" and "equilibria".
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
    TooLargeError
        Above 30,000 faces of a game's bid hyperplanes, or 120,000 of an arrangement.

    Examples
    --------
    >>> len(draw_hasse(Arrangement([[1, 0], [0, 1]])).artists["nodes"])
    9
    """
    off = hidden(hide)
    if isinstance(subject, Arrangement | Faces):
        faces = _faces(subject)
        canvas = Canvas(ax, off)
        tell_counts(canvas, faces)
        fills = dict.fromkeys(_excerpt(canvas, faces, faces[0], "one face"), style.WHITE)
        _paint(canvas, fills, set(), numbers=numbers)
        return canvas.finish(_TITLE)
    require(subject)
    cells = decompose_or_refuse(subject, "thresholds" not in off, _MOST_FACES, _MOST_FACES)
    found = (
        None if "equilibria" in off else find_all(subject, epsilon, Watch(time_limit), pieces=False)
    )
    canvas = Canvas(ax, off)
    theme = GameTheme(canvas, subject)
    tell_cells(canvas, cells, "thresholds" not in off)
    alpha = (None if found is None else found.alpha) or (Fraction(1),) * subject.n
    shown = _excerpt(canvas, cells.faces, cells.faces.locate(alpha), equation("α", *alpha))
    winners = {face: cells[face.index].winners for face in shown}
    theme.key_winners(i for won in winners.values() for i in won if i is not None)
    contested = theme.contested(range(subject.n)) or range(subject.m)
    fills = {face: theme.fill(won[j] for j in contested) for face, won in winners.items()}
    marked = holding(theme, (cells[face.index] for face in shown), found)
    _paint(canvas, fills, marked, numbers=numbers)
    if len(cells.hyperplanes) <= _MOST_LISTED:
        for k, h in enumerate(cells.hyperplanes):
            ratio = "" if h.ratio == 1 else f"{number(h.ratio)} "
            canvas.note(
                f"{hyperplane_name(k)}: {subscript('α', h.a)} = {ratio}{subscript('α', h.b)}"
            )
    return canvas.finish(_TITLE)


def _faces(arrangement: Arrangement | Faces) -> Faces:
    if isinstance(arrangement, Faces):
        if not arrangement:
            raise InputError("there are no faces to draw")
        return arrangement
    try:
        return arrangement.faces(max_faces=_MOST_FACES * 4)
    except TooLargeError as error:
        raise TooLargeError(
            f"this arrangement has over {_MOST_FACES * 4:,} faces, too many for a Hasse diagram"
        ) from error


def _excerpt(canvas: Canvas, faces: Faces, focus: Face, name: str) -> set[Face]:
    """Every face if the rows are short, or else the closures of the regions nearest the focus."""
    if max(faces.f_vector) <= _WIDEST:
        return set(faces)
    while focus.cofacets:
        focus = focus.cofacets[0]
    shown: set[Face] = set()
    queue = deque([focus])
    while queue:
        region = queue.popleft()
        larger = shown | _closure(region)
        if shown and max(Counter(face.dimension for face in larger).values()) > _WIDEST_PART:
            break
        shown = larger
        queue += [r for wall in region.facets for r in wall.cofacets if r not in shown]
    canvas.note(f"Thinned: these are the {len(shown):,} faces around {name}.")
    return shown


def _closure(region: Face) -> set[Face]:
    found = set()
    level = {region}
    while level:
        found |= level
        level = {facet for face in level for facet in face.facets}
    return found


def _layout(faces: Collection[Face]) -> dict[Face, Spot]:
    """Order each row by the mean place of its neighbours, which removes most crossings."""
    rows: dict[int, list[Face]] = {}
    for face in sorted(faces, key=lambda face: (face.dimension, face.signs)):
        rows.setdefault(face.dimension, []).append(face)
    near = {face: [f for f in (*face.facets, *face.cofacets) if f in faces] for face in faces}
    across = {face: (k + 0.5) / len(row) for row in rows.values() for k, face in enumerate(row)}
    for _ in range(_SWEEPS):
        for row in rows.values():
            row.sort(key=lambda face: fmean([across[f] for f in near[face] or [face]]))
            across.update({face: (k + 0.5) / len(row) for k, face in enumerate(row)})
    return {face: (x, face.dimension) for face, x in across.items()}


def _paint(
    canvas: Canvas, fills: Mapping[Face, style.Colour], marked: set[int], *, numbers: bool
) -> None:
    places = _layout(fills)
    sizes = Counter(face.dimension for face in fills)
    canvas.ax.set(xlim=(0, 1), ylim=(min(sizes) - 0.3, max(sizes) + 0.3), xticks=[])
    canvas.ax.set_yticks(sorted(sizes))
    canvas.frame("", "dimension")
    canvas.ax.spines["bottom"].set_visible(False)
    links = [[places[f], spot] for face, spot in places.items() for f in face.facets]
    canvas.lines("edges", links, 1.0 if len(links) < 80 else 0.6, color=style.OTHERS, zorder=2)
    if links:
        canvas.key_line("is a facet of the face above", 1.0, color=style.OTHERS)
    labels = Labels(canvas)
    room = float(np.ptp(labels.page([(0, 0), (1, 0)])[:, 0])) / max(sizes.values())
    naming = None if "labels" in canvas.hidden else _naming(labels, places, room, numbers)
    if naming is None:
        size = max(2.5, min(13, 0.7 * room))
        for face, spot in places.items():
            canvas.dots("nodes", [spot], size, color=fills[face], mec=style.INK, mew=0.8, zorder=8)
        ring_nodes(canvas, [spot for face, spot in places.items() if face.index in marked], size)
        return
    names, size = naming
    for face, spot in places.items():
        edge, width = (style.INK, 2.8) if face.index in marked else (style.MUTED, 0.8)
        box: Look = {
            "boxstyle": "round,pad=0.3",
            "fc": fills[face],
            "ec": edge,
            "lw": width * canvas.scale,
        }
        canvas.text(names[face], spot, role="nodes", bbox=box, size=size)


def _naming(
    labels: Labels, faces: Collection[Face], room: float, numbers: bool
) -> tuple[dict[Face, str], float] | None:
    """Sign vectors, in a row or a column, or else numbers, in the largest type that has room."""
    options = []
    gap = float(np.ptp(labels.page([(0, 0), (0, 1)])[:, 1]))
    if not numbers and 0 < len(next(iter(faces)).signs) <= _MOST_LISTED:
        note = "Each face shows its side of each hyperplane in turn."
        signs = {face: sign_text(face.signs) for face in faces}
        columns = {face: "\n".join(text.split()) for face, text in signs.items()}
        if len(set(signs.values())) < len(signs):  # Only a game's faces can share their signs.
            note += " Those with the same signs differ in who bids zero."
        options += [(signs, note), (columns, note)]
    options.append(({face: str(face.index) for face in faces}, "Each face shows its index."))
    for (names, note), size in product(options, (style.TITLE, style.TEXT, style.SMALL, 8.5)):
        width, height = np.max([labels.measure(name, size) for name in set(names.values())], axis=0)
        if width + 1.2 * size <= room and height <= 0.4 * gap:
            labels.canvas.note(note)
            return names, size
    labels.canvas.remark("No room to name the faces.")
    return None
