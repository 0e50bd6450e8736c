"""What a drawing function returns, and saving it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from aps_geometry.io.atomic import atomic_write
from aps_geometry.plot.canvas.fonts import Fonts
from aps_geometry.text import shorten
from arrangement.errors import InputError

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

TIME_LIMIT = 60.0
"""The seconds that a picture spends on equilibria, unless it is told otherwise."""

LATEX_FORMATS = ("tikz", "pgf", "tex")
FORMATS = ("png", "svg", "pdf", *LATEX_FORMATS)
NO_DATE: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


@dataclass(frozen=True)
class Drawing:
    """A picture on ``ax``.

    Attributes
    ----------
    ax : matplotlib.axes.Axes
        The axes that were drawn on.
    artists : dict
        What was drawn by role, such as "cells", "equilibria" or "labels", to restyle or remove.
    notes : tuple of str
        Every sentence about the picture, also if the notes are hidden.
    complete : bool
        False if the search for equilibria was cut short.
    remarks : tuple of str
        Those of the notes that never go on the page, such as what had no room.

    Examples
    --------
    >>> from aps_geometry import examples, plot
    >>> drawing = plot.draw(examples.gadget(), hide=["legend", "notes"])
    >>> drawing.complete, "legend" in drawing.artists
    (True, False)
    """

    ax: Axes
    artists: dict[str, list[Artist]] = field(repr=False)
    notes: tuple[str, ...]
    complete: bool
    remarks: tuple[str, ...] = field(default=(), repr=False)

    @property
    def figure(self) -> Figure:
        """The figure that holds ``ax``."""
        figure: Figure = self.ax.figure.figure
        return figure

    def set_title(self, title: str) -> None:
        """Replace the title.

        Parameters
        ----------
        title : str
            Plain text, which is not read as markup.

        Raises
        ------
        InputError
            If no installed font has its letters.
        """
        fonts = Fonts()
        text = shorten(title, 100)
        if not fonts.cover(text):
            raise InputError(f"title: no installed font can show {text!r}")
        self.artists["title"][0].set(text=text, fontfamily=fonts.families)

    def save(self, path: str | os.PathLike[str], *, dpi: int = 150) -> None:
        r"""Write a file, atomically. The same picture gives the same bytes.

        Parameters
        ----------
        path : str or path
            Its ending is the format: .png, .svg, .pdf, or for LaTeX's ``\input`` .tikz, .pgf or
            .tex. The last also compiles alone. Saving needs no LaTeX.
        dpi : int
            The dots per inch of a PNG file, from 30 to 1200.

        Raises
        ------
        InputError
            If the ending is unknown, or the file cannot be written.
        """
        import matplotlib

        kind = file_format(path, FORMATS)
        check_dpi(dpi)
        if kind in LATEX_FORMATS:
            from aps_geometry.plot.canvas.tikz import tikz_source

            with atomic_write(path) as file:
                file.write(tikz_source(self.figure, kind))
            return
        with matplotlib.rc_context({"svg.hashsalt": "aps"}), atomic_write(path, "wb") as file:
            self.figure.savefig(
                file, format=kind, dpi=dpi, bbox_inches="tight", metadata=NO_DATE.get(kind)
            )


def file_format(path: str | os.PathLike[str], formats: Sequence[str]) -> str:
    """The format that the file's ending names, if it is one of these."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in formats:
        endings = ", ".join(f".{ending}" for ending in formats)
        raise InputError(f"cannot write {os.fspath(path)}: the name must end in one of {endings}")
    return kind


def check_dpi(dpi: int) -> int:
    """Refuse a resolution at which text cannot be drawn, or the image would fill the memory."""
    if not 30 <= dpi <= 1200:
        raise InputError(f"dpi: expected 30 to 1200 dots per inch, got {dpi}")
    return dpi
