"""The column beside a picture: its keys, and under them its notes."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.looks import Font

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_KEY_LETTERS = 30
_NOTE_LETTERS = 38
_SIZES = 1, 0.9, 0.8, 0.7, 0.6
_ROOM = 445  # Points, from the top of full-sized axes to the foot of their figure.


class SideColumn:
    """Keys, each a label with its handle, and notes. The more they are, the smaller their type.

    ``font`` gives the properties of a text of some size, on the canvas that the column is for.
    """

    def __init__(
        self,
        ax: Axes,
        font: Callable[[float], Font],
        keys: Mapping[str, Artist],
        notes: Sequence[str],
    ) -> None:
        self._ax = ax
        self._font = font
        self._keys = keys
        self._notes = notes
        self._size = next((size for size in _SIZES if self._height(size) <= _ROOM), _SIZES[-1])
        has_z_axis_on_the_right = getattr(ax, "azim", 0) % 180 >= 90
        self._corner = (1.14 if has_z_axis_on_the_right else 1.05, 1)

    def paint_keys(self) -> Artist:
        """Draw the legend."""
        font = self._font(style.TEXT * self._size)
        # The labels are set afterwards, since matplotlib drops those that start with "_".
        legend = self._ax.legend(
            list(self._keys.values()),
            ["key"] * len(self._keys),
            loc="upper left",
            bbox_to_anchor=self._corner,
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            labelspacing=0.55,
            handlelength=1.9,
            handletextpad=0.6,
            fontsize=font["fontsize"],
        )
        for text, label in zip(legend.get_texts(), self._keys, strict=True):
            text.set(text=_wrapped(label, _KEY_LETTERS, self._size), **font)
        artist: Artist = legend
        return artist

    def paint_notes(self, legend: Artist | None) -> list[Artist]:
        """Hang each note from what is above it, and the first from the legend if there is one."""
        font = self._font(style.SMALL * self._size)
        font["color"] = style.MUTED
        point = font["fontsize"] / style.SMALL
        texts: list[Artist] = []
        for note in self._notes:
            above = texts[-1] if texts else legend
            gap = 6 if texts else 16
            text = self._ax.annotate(
                _wrapped(note, _NOTE_LETTERS, self._size),
                xy=self._corner if above is None else (0, 0),
                xycoords="axes fraction" if above is None else above,
                xytext=(0, 0 if above is None else -gap * point),
                textcoords="offset points",
                va="top",
                **font,
            )
            texts.append(text)
        return texts

    def _height(self, size: float) -> float:
        """About how many points the column takes, with its type scaled by ``size``."""
        keys = sum(_wrapped(label, _KEY_LETTERS, size).count("\n") + 1.4 for label in self._keys)
        notes = sum(_wrapped(note, _NOTE_LETTERS, size).count("\n") + 1.45 for note in self._notes)
        return 1.2 * size * (keys * style.TEXT + notes * style.SMALL)


def _wrapped(text: str, letters: int, size: float) -> str:
    return textwrap.fill(text, int(letters / size))
