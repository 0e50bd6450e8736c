"""A sequence of drawings on the same axes, to play or to save."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator
from typing import IO, TYPE_CHECKING

from aps_geometry.io.atomic import atomic_write
from aps_geometry.plot.canvas.drawing import NO_DATE, Drawing, check_dpi, file_format
from arrangement.errors import InputError

if TYPE_CHECKING:
    from matplotlib.animation import FuncAnimation
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from PIL import Image

FILM_FORMATS = ("gif", "pdf")

_HOLD = 3300  # The milliseconds for which the last frame stays.


class Film:
    """An animation of ``len(film)`` frames on ``ax``. It plays by itself in Jupyter.

    Attributes
    ----------
    ax : matplotlib.axes.Axes
        The axes that every frame is drawn on.
    title : str or None
        Set it to give every frame that title.
    milliseconds : int
        How long each frame stays.

    Examples
    --------
    >>> from aps_geometry import examples, plot
    >>> film = plot.animate_construction(examples.gadget())
    >>> len(film), film.draw(1).notes[0]
    (4, 'New bid hyperplane: bidder 1 and bidder 2 tie on item 2. It splits 1 region.')
    """

    def __init__(
        self, draw: Callable[[int, Axes], Drawing], frames: int, ax: Axes, milliseconds: int = 1100
    ) -> None:
        self.ax = ax
        self.milliseconds = milliseconds
        self.title: str | None = None
        self._draw = draw
        self._frames = frames
        self._box = ax.get_position(original=True).frozen()
        self.draw(frames - 1)

    def __len__(self) -> int:
        return self._frames

    def draw(self, frame: int) -> Drawing:
        """Replace what is on the axes by one frame.

        Parameters
        ----------
        frame : int
            Counted from 0.

        Returns
        -------
        Drawing
            That frame.

        Raises
        ------
        InputError
            If there is no such frame.
        """
        if not (isinstance(frame, int) and 0 <= frame < len(self)):
            raise InputError(f"no frame {frame!r}: the frames are numbered 0 to {len(self) - 1}")
        self.ax.clear()
        self.ax.set_position(self._box)
        self.ax.set_in_layout(True)
        drawing = self._draw(frame, self.ax)
        if self.title is not None:
            drawing.set_title(self.title)
        return drawing

    def animation(self) -> FuncAnimation:
        """Matplotlib's animation of the frames, for ``pyplot.show`` or for its video writers."""
        from matplotlib.animation import FuncAnimation

        def step(frame: int) -> list[Artist]:
            return [self.draw(frame).ax]

        return FuncAnimation(self.ax.figure.figure, step, len(self), interval=self.milliseconds)

    def save(self, path: str | os.PathLike[str], *, dpi: int = 90) -> None:
        """Write every frame to a file, atomically.

        Parameters
        ----------
        path : str or path
            A .gif file, or a .pdf file with a page for each frame.
        dpi : int
            The dots per inch of a GIF, from 30 to 1200.

        Raises
        ------
        InputError
            If the ending is unknown, or the file cannot be written.
        """
        kind = file_format(path, FILM_FORMATS)
        check_dpi(dpi)
        with atomic_write(path, "wb") as file:
            (self._write_gif if kind == "gif" else self._write_pdf)(file, dpi)

    def _repr_html_(self) -> str:
        import base64

        gif = io.BytesIO()
        self._write_gif(gif, 80)
        source = base64.b64encode(gif.getvalue()).decode()
        return f'<img alt="An animation, step by step" src="data:image/gif;base64,{source}">'

    def _figures(self) -> Iterator[Figure]:
        return (self.draw(frame).figure for frame in range(len(self)))

    def _write_pdf(self, file: IO[bytes], dpi: int) -> None:
        from matplotlib.backends.backend_pdf import PdfPages

        with PdfPages(file, metadata=NO_DATE["pdf"]) as pages:
            for figure in self._figures():
                pages.savefig(figure, dpi=dpi)

    def _write_gif(self, file: IO[bytes], dpi: int) -> None:
        from PIL import Image

        images = []
        for figure in self._figures():
            buffer = io.BytesIO()
            figure.savefig(buffer, format="png", dpi=dpi, pil_kwargs={"compress_level": 0})
            images.append(_with_palette(Image.open(buffer)))
        durations = [self.milliseconds] * (len(images) - 1) + [_HOLD]
        images[0].save(
            file, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0
        )


def _with_palette(image: Image.Image) -> Image.Image:
    """The image in 128 colours. The commonest stay as they are, so that fills do not flicker."""
    import numpy as np
    from PIL import Image

    image = image.convert("RGB")
    # Each code packs a colour's red, green and blue into three bytes.
    codes, places, counts = np.unique(
        np.asarray(image) @ (1 << 16, 1 << 8, 1), return_inverse=True, return_counts=True
    )
    colours = codes[:, None] >> (16, 8, 0) & 255
    spread = np.array(image.quantize(88, Image.Quantize.MAXCOVERAGE).getpalette()).reshape(-1, 3)
    palette = np.concatenate([colours[np.argsort(-counts, kind="stable")[:40]], spread[:88]])
    nearest = ((colours[:, None] - palette) ** 2).sum(axis=2).argmin(axis=1).astype(np.uint8)
    small = Image.frombytes("P", image.size, nearest[places].tobytes())
    small.putpalette(palette.astype(np.uint8).tobytes())
    return small
