"""The incremental construction: the hyperplanes go in one at a time, and split what they meet."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Sequence
from functools import partial
from typing import TYPE_CHECKING

from aps_geometry.model import Game
from aps_geometry.plot.arrangements.lines import PlaneView, line_width
from aps_geometry.plot.arrangements.listing import Listing, first, tell_counts
from aps_geometry.plot.arrangements.planes import best_view, paint_pieces
from aps_geometry.plot.arrangements.viewport import row_text
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.animation import Film
from aps_geometry.plot.canvas.camera import to_view
from aps_geometry.plot.canvas.canvas import Canvas, Spot, axes_for, is_solid
from aps_geometry.plot.canvas.drawing import Drawing
from aps_geometry.plot.canvas.flat_view import FlatView
from aps_geometry.plot.canvas.layers import hidden, is_bare
from aps_geometry.plot.games.frames import frame, whole_chart
from aps_geometry.plot.games.game_view import GameView
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.plot.games.thinning import decompose_or_refuse
from aps_geometry.shapes.boxes import window_size
from aps_geometry.text import counted
from arrangement import Arrangement, Face, Faces, Polyhedron

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHADES = style.tint(style.BIDDERS[3], 0.6), style.tint(style.BIDDERS[4], 0.45)
_MOST_STEPS, _MOST_PLANES = 28, 12
_MOST_FACES, _MOST_BID_FACES = 1100, 12_000


def animate_construction(
    subject: Game | Arrangement | Faces,
    *,
    variables: Sequence[str] | None = None,
    window: object = None,
    view: Sequence[float] | None = None,
    hide: Collection[str] = (),
    ax: Axes | None = None,
) -> Film:
    """Add the hyperplanes one per frame, and show the regions that each one splits.

    A game's bid hyperplanes come first. A long construction adds several per frame.

    Parameters
    ----------
    subject : Game, Arrangement or Faces
        A game of two or three bidders, or an arrangement of rank up to 3.
    variables : sequence of str, optional
        The names of an arrangement's coordinates.
    window : pair of points, optional
        The lower and the upper corner of the part to show.
    view : pair of float, optional
        For planes, the elevation and the azimuth in degrees.
    hide : collection of str
        Any of "legend", "notes", "title" and "thresholds".
    ax : matplotlib.axes.Axes, optional
        Where to draw every frame.

    Returns
    -------
    Film
        The empty space, a frame for each step, and the result.

    Raises
    ------
    InputError
        If the subject has too many dimensions.
    TooLargeError
        If a game's bid hyperplanes make over 12,000 faces.

    Examples
    --------
    >>> from arrangement import families
    >>> animate_construction(families.shi(3)).draw(6).notes[0]
    'New is H₆: y − z = 1. It splits 4 regions.'
    """
    off = hidden(hide)
    angles = to_view(view)
    steps: _Steps
    if isinstance(subject, Arrangement | Faces):
        in_space = is_solid(ax) or angles is not None or window_size(window) == 3
        listing = Listing(subject, variables, keep=3 if in_space else 2, planes=_MOST_PLANES)
        steps = _ArrangementSteps(listing, window, angles)
    else:
        require(subject, "construction", [2, 3])
        steps = _GameSteps(subject, window, thresholds="thresholds" not in off)
    ax = axes_for(ax, solid=steps.solid, bare=is_bare(off))
    return Film(partial(steps.draw, off), len(steps.stops) + 1, ax)


class _Steps(ABC):
    """Frame 0 is the empty space, frame k has the rows up to ``stops[k]``, and the last is bare."""

    solid = False

    def __init__(
        self, arrangement: Arrangement, within: Polyhedron | None, notes: list[str]
    ) -> None:
        self.arrangement = arrangement
        self.within = within
        self.notes = notes
        stride = math.ceil(len(arrangement) / _MOST_STEPS) or 1
        self.stops = [*range(0, len(arrangement), stride), len(arrangement)]
        if stride > 1:
            notes.append(f"Thinned: each frame adds {stride} hyperplanes.")

    def draw(self, off: Collection[str], step: int, ax: Axes) -> Drawing:
        total = len(self.arrangement)
        canvas = Canvas(ax, off, solid=self.solid)
        old = self.stops[step - 1] if step else 0
        new = self.stops[step] if step < len(self.stops) else total
        faces = first(self.arrangement, new).faces(within=self.within)
        # A region is new just when another has the same signs on the old rows.
        siblings = Counter(region.signs[:old] for region in faces.regions())
        halves = [region for region in faces.regions() if siblings[region.signs[:old]] > 1]
        if new > old:
            split = counted(sum(count > 1 for count in siblings.values()), "region")
            what = f"{self.describe(canvas, old)}. It splits" if new == old + 1 else "They split"
            canvas.note(f"{what} {split}.")
        tell_counts(canvas, faces)
        self.paint(canvas, faces, old, halves)
        for note in self.notes:
            canvas.note(note)
        return canvas.finish(f"{new:,} of {counted(total, 'hyperplane')}")

    @abstractmethod
    def describe(self, canvas: Canvas, row: int) -> str:
        """A new hyperplane in words."""

    @abstractmethod
    def flat(self, canvas: Canvas) -> FlatView:
        """Frame the canvas."""

    def paint(self, canvas: Canvas, faces: Faces, old: int, halves: Sequence[Face]) -> None:
        flat = self.flat(canvas)
        lines = flat.lines(faces.arrangement)
        width = line_width(len(self.arrangement))
        canvas.lines(
            "hyperplanes", [p for p in lines[:old] if p], width, color=style.MUTED, zorder=3
        )
        if old == len(self.arrangement):
            flat.paint(faces.regions())
            return
        canvas.fill("cells", [flat.spots(flat.window)], facecolors=[style.tint(style.FAINT, 0.25)])
        groups = {"a split region": halves}
        if len(lines) == old + 1:
            sides = {1: "a split region's + side", -1: "a split region's − side"}
            groups = {sides[s]: [half for half in halves if half.signs[-1] == s] for s in sides}
        if len(lines) > old:
            canvas.lines("new", [p for p in lines[old:] if p], 3, color=style.INK, zorder=4)
            canvas.key_line("new hyperplane", 3, color=style.INK)
            for (label, regions), shade in zip(groups.items(), _SHADES, strict=False):
                parts = list(flat.in_sight(regions).values())
                canvas.fill("split", parts, facecolors=[shade])
                canvas.key_patch(label, facecolor=shade)


class _ArrangementSteps(_Steps):
    def __init__(self, listing: Listing, window: object, view: Spot | None) -> None:
        notes = [listing.reduction.remark]
        total = len(listing.arrangement)
        if not listing.is_whole:
            notes.append(f"Thinned: these are the first {listing.limit} of {total:,} hyperplanes.")
        super().__init__(listing.faces.arrangement, listing.faces.within, notes)
        self.viewport = listing.viewport(window)
        self.view = view
        self.solid = listing.arrangement.dimension == 3

    def describe(self, canvas: Canvas, row: int) -> str:
        return f"New is {row_text(canvas, self.viewport.reduction, row)}"

    def flat(self, canvas: Canvas) -> FlatView:
        return PlaneView(canvas, self.viewport)

    def paint(self, canvas: Canvas, faces: Faces, old: int, halves: Sequence[Face]) -> None:
        if not self.solid:
            super().paint(canvas, faces, old, halves)
            return
        colours = [style.BIDDERS[0]] * old + [style.BIDDERS[1]] * (len(faces.arrangement) - old)
        canvas.key_patch("earlier planes", facecolor=style.tint(style.BIDDERS[0], 0.6))
        canvas.key_patch("new plane", facecolor=style.tint(style.BIDDERS[1], 0.8))
        view = self.view or best_view(self.arrangement, self.viewport.box)
        paint_pieces(canvas, faces, self.viewport, view, colours)


class _GameSteps(_Steps):
    def __init__(self, game: Game, window: object, *, thresholds: bool) -> None:
        self.chart = whole_chart(game, window)
        cells = decompose_or_refuse(game, thresholds, _MOST_FACES, _MOST_BID_FACES)
        self.game = game
        self.hyperplanes = sorted(cells.hyperplanes, key=lambda hyperplane: hyperplane.kind)
        rows = Arrangement([h.normal for h in self.hyperplanes], dimension=game.n)
        notes = []
        if thresholds and not cells.fixes_orders:
            notes.append("Thinned: the threshold hyperplanes are left out, of the counts too.")
        super().__init__(rows, Polyhedron.orthant(game.n), notes)

    def describe(self, canvas: Canvas, row: int) -> str:
        game, hyperplane = self.game, self.hyperplanes[row]
        names = canvas.names(game.bidders, "bidder"), canvas.names(game.items, "item")
        tie = hyperplane.comparisons[0].describe(Game(game.values, *names))
        return f"New {hyperplane.kind} hyperplane: {tie}"

    def flat(self, canvas: Canvas) -> FlatView:
        theme = GameTheme(canvas, self.game)
        frame(theme, self.chart)
        return GameView(theme, self.chart)
