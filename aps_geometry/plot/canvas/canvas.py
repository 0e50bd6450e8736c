"""One picture in the making: its ink, its legend and its notes, in two or three dimensions."""

from __future__ import annotations

import textwrap
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.drawing import Drawing
from aps_geometry.plot.canvas.fonts import Fonts
from aps_geometry.plot.canvas.layers import hidden, is_bare
from aps_geometry.plot.canvas.legend import SideColumn
from aps_geometry.plot.canvas.looks import Font, Look, Property, TextLook
from aps_geometry.plot.canvas.words import NO_BREAK, distinct
from aps_geometry.text import shorten
from arrangement.errors import InputError

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.collections import Collection as Shapes
    from matplotlib.text import Text
    from matplotlib.transforms import Transform

Spot = Sequence[float]
"""Where ink goes, in the data coordinates of the axes."""

A = TypeVar("A", bound="Artist")

_WIDTH, _HEIGHT = 9.9, 5.7  # Inches for the plot and its legend, at full type size.
_PLOT_SHARE = 0.64
_LONGEST_NAME = 72
_AXIS_LETTERS = 60
_TITLE_LETTERS = 72


class Canvas:
    """Draws on ``ax``, or on a new figure, with sizes in points that shrink on small axes.

    Like a colour bar, the legend takes its room from the axes. Text is never read as markup.
    """

    def __init__(self, ax: Axes | None, hide: Collection[str] = (), *, solid: bool = False) -> None:
        self.hidden = hidden(hide)
        self.ax = axes_for(ax, solid=solid, bare=is_bare(self.hidden))
        self.solid = solid
        self.scale = _make_room(self.ax, is_bare(self.hidden))
        self.fonts = Fonts()
        self.artists: dict[str, list[Artist]] = {}
        self._keys: dict[str, Artist] = {}
        self._said: dict[str, bool] = {}  # Each sentence, and whether it is for the page.
        self.complete = True
        if solid:
            self.ax.computed_zorder = False

    def names(self, names: Sequence[str], kind: str) -> list[str]:
        """The names as they can be shown: on one line, distinct, and in an installed font."""
        shown = [shorten(name, _LONGEST_NAME) for name in names]
        for k, name in enumerate(shown):
            if not (name and self.fonts.cover(name)):
                shown[k] = f"{kind} {k + 1}"
                self.remark("Names that no installed font can show are numbered.")
        return distinct(shown)

    def keep(self, role: str, artist: A) -> A:
        """File an artist under its role."""
        self.artists.setdefault(role, []).append(artist)
        return artist

    def fill(self, role: str, polygons: Sequence[Sequence[Spot]], **look: Property) -> None:
        """Fill polygons. ``look`` holds the properties of a matplotlib collection."""
        from matplotlib.collections import PolyCollection
        from mpl_toolkits.mplot3d.art3d import Poly3DCollection

        kind = Poly3DCollection if self.solid else PolyCollection
        if self.solid and polygons:
            # Matplotlib pads ragged polygons with uninitialised memory, which it then projects.
            most = max(map(len, polygons))
            polygons = [[*p, *[p[-1]] * (most - len(p))] for p in polygons]
        if polygons:
            self._collect(role, kind(polygons, **_keywords(look, linewidths=0, zorder=1)))

    def hatch(
        self,
        role: str,
        polygons: Sequence[Sequence[Spot]],
        pattern: str,
        colour: Sequence[float],
        **look: Property,
    ) -> None:
        """Hatch the union of polygons, with one of matplotlib's patterns."""
        look = {"hatch": pattern, "zorder": 4.2 if self.solid else 1.5, **look}
        if self.solid:
            self.fill(role, polygons, facecolors=[(0, 0, 0, 0)], edgecolors=[colour], **look)
        else:
            self.fill_union(role, polygons, facecolor="none", edgecolor=colour, **look)

    def fill_union(self, role: str, polygons: Sequence[Sequence[Spot]], **look: Property) -> None:
        """Fill flat polygons as one path, so that overlaps are no darker and seams do not show."""
        from matplotlib.patches import PathPatch
        from matplotlib.path import Path

        if polygons:
            rings = [Path([*polygon, polygon[0]], closed=True) for polygon in polygons]
            patch = PathPatch(Path.make_compound_path(*rings), **_keywords(look, linewidth=0))
            self.keep(role, self.ax.add_artist(patch))

    def lines(
        self, role: str, paths: Sequence[Sequence[Spot]], width: float, **look: Property
    ) -> None:
        """Draw polylines."""
        from matplotlib.collections import LineCollection
        from mpl_toolkits.mplot3d.art3d import Line3DCollection

        kind = Line3DCollection if self.solid else LineCollection
        paths = [path for path in paths if len(path) > 1]
        if paths:
            self._collect(role, kind(paths, **_keywords(look, linewidths=width * self.scale)))

    def dots(self, role: str, spots: Iterable[Spot], size: float, **look: Property) -> None:
        """Draw markers. ``look`` holds the properties of a matplotlib line."""
        columns = list(zip(*spots, strict=True))
        if columns:
            (line,) = self.ax.plot(*columns, **_keywords(self._marker(size, look), clip_on=False))
            self.keep(role, line)

    def shifted(self, shift: Spot) -> Transform:
        """The transform that moves ink some points away from its place in the data."""
        from matplotlib.transforms import offset_copy

        x, y = (s * self.scale for s in shift)
        return offset_copy(self.ax.transData, self.ax.figure.figure, x, y, units="points")

    def font(self, size: float = style.TEXT) -> Font:
        """The properties that every text has."""
        return {
            "fontsize": size * self.scale,
            "fontfamily": self.fonts.families,
            "color": style.INK,
            "parse_math": False,
            "usetex": False,
        }

    def text(
        self,
        text: str,
        spot: Spot,
        shift: Spot = (0, 0),
        *,
        angle: float = 0,
        **look: Unpack[TextLook],
    ) -> Text:
        """Write a text, centred by default, ``shift`` points from the spot, turned by the angle."""
        font = self.font(look.pop("size", style.SMALL))
        role = look.pop("role", "labels")
        usual = {"ha": "center", "va": "center", "zorder": 20, "rotation": angle}
        properties = {**font, **usual, **look}
        if self.solid:
            artist: Text = self.ax.text(*spot, text, **properties)
        else:
            offset = {"xytext": [s * self.scale for s in shift], "textcoords": "offset points"}
            artist = self.ax.annotate(text, spot, annotation_clip=False, **offset, **properties)
        return self.keep(role, artist)

    def frame(self, x_label: str, y_label: str) -> None:
        """Label the axes, and make their frame quiet."""
        self.ax.set_xlabel(textwrap.fill(x_label, _AXIS_LETTERS), **self.font())
        self.ax.set_ylabel(textwrap.fill(y_label, _AXIS_LETTERS), **self.font())
        self.ax.tick_params(labelsize=style.SMALL * self.scale, colors=style.MUTED)
        self.ax.grid(False)
        for side, spine in self.ax.spines.items():
            spine.set(visible=side in ("left", "bottom"), color=style.MUTED)

    def key_patch(self, label: str, **look: Property) -> None:
        """Explain a fill in the legend."""
        from matplotlib.patches import Patch

        self._keys[label] = Patch(**_keywords(look, linewidth=0))

    def key_line(self, label: str, width: float, **look: Property) -> None:
        """Explain a line in the legend."""
        from matplotlib.lines import Line2D

        self._keys[label] = Line2D([], [], **_keywords(look, linewidth=width * self.scale))

    def key_dot(self, label: str, size: float, **look: Property) -> None:
        """Explain a marker in the legend."""
        from matplotlib.lines import Line2D

        self._keys[label] = Line2D([], [], **_keywords(self._marker(size, look)))

    def note(self, sentence: str) -> None:
        """Say something under the legend, once."""
        if sentence:
            self._said[sentence] = True

    def remark(self, sentence: str) -> None:
        """Say something to the maker of the picture, such as what had no room, but not on it."""
        if sentence:
            self._said.setdefault(sentence, False)

    def finish(self, title: str) -> Drawing:
        """Add the title, the legend and the notes."""
        font = {**self.font(style.TITLE), "fontweight": "bold"}
        title = (
            ""
            if "title" in self.hidden
            else textwrap.fill(title, _TITLE_LETTERS, break_on_hyphens=False)
        )
        self.keep("title", self.ax.set_title(title, loc="left", pad=14 * self.scale, **font))
        self._paint_column()
        said = {note.replace(NO_BREAK, " "): shown for note, shown in self._said.items()}
        remarks = tuple(note for note, shown in said.items() if not shown)
        return Drawing(self.ax, self.artists, tuple(said), self.complete, remarks)

    def _paint_column(self) -> None:
        has_legend = "legend" not in self.hidden
        notes = [note for note, is_for_page in self._said.items() if is_for_page]
        if "notes" in self.hidden:
            notes = []
        column = SideColumn(self.ax, self.font, self._keys if has_legend else {}, notes)
        legend = self.keep("legend", column.paint_keys()) if has_legend else None
        for text in column.paint_notes(legend):
            self.keep("notes", text)

    def _collect(self, role: str, collection: Shapes) -> None:
        self.ax.add_collection(collection, autolim=False)
        self.keep(role, collection)

    def _marker(self, size: float, look: Look) -> Look:
        rim = look.get("mew", 0)
        assert isinstance(rim, int | float)
        usual: Look = {"linestyle": "none", "marker": "o", "markersize": size * self.scale}
        return {**usual, **look, "mew": rim * self.scale}


def _keywords(look: Look, **defaults: Property) -> dict[str, Any]:
    """The look as arguments for matplotlib, which checks each value against its name."""
    return {**defaults, **look}


def is_solid(ax: Axes | None) -> bool:
    """Whether these are axes for three dimensions."""
    return getattr(ax, "name", None) == "3d"


def axes_for(ax: Axes | None, *, solid: bool, bare: bool) -> Any:
    """The user's axes if they suit the picture, or for None those of a new figure.

    They may be axes for three dimensions, for which matplotlib has no types.
    """
    if ax is not None:
        if getattr(ax, "name", None) != ("3d" if solid else "rectilinear"):
            wanted = 'matplotlib axes made with projection="3d"' if solid else "2D matplotlib axes"
            raise InputError(f"ax: this picture needs {wanted}, got {type(ax).__name__}")
        return ax
    from matplotlib import pyplot

    wide = _WIDTH * (_PLOT_SHARE if bare else 1)
    figure = pyplot.figure(figsize=(wide + 1.1, _HEIGHT + 1.3), layout="none")
    width, height = figure.get_size_inches()
    box = (0.8 / width, 0.7 / height, wide / width, _HEIGHT / height)
    return figure.add_axes(box, projection="3d" if solid else None)


def _make_room(ax: Axes, bare: bool) -> float:
    """Narrow the axes for the legend, unless a layout engine will. Return the scale of the type."""
    box = ax.get_position(original=True)
    width = box.width * ax.figure.bbox.width / ax.figure.dpi
    height = box.height * ax.figure.bbox.height / ax.figure.dpi
    if bare or ax.get_legend() is not None:  # None is needed, or an earlier picture has made it.
        width /= _PLOT_SHARE
    elif ax.figure.figure.get_layout_engine() is None:
        ax.set_position((box.x0, box.y0, box.width * _PLOT_SHARE, box.height))
        ax.set_in_layout(True)
    return float(max(0.45, min(1.0, width / _WIDTH, height / _HEIGHT)))
