"""A figure as PGF commands, which TikZ is built on.

Matplotlib's own PGF backend runs LaTeX to measure each text, and reads text as markup. This one
needs no LaTeX: it measures in the figure's font, which is wider than LaTeX's, so labels stay apart.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby, product
from typing import Literal

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, Transform
from matplotlib.typing import ColorType
from numpy.typing import ArrayLike

from aps_geometry.plot.canvas.latex import to_latex

_Markup = bool | Literal["TeX"]

_STEPS = {
    Path.MOVETO: "pgfpathmoveto",
    Path.LINETO: "pgfpathlineto",
    Path.CURVE3: "pgfpathquadraticcurveto",
    Path.CURVE4: "pgfpathcurveto",
}
_CAPS = {"butt": "butt", "round": "round", "projecting": "rect"}
_MARGIN = 4  # Points.

# \@nodocument is \relax just when a document has begun, so the file can be compiled or input.
_PAGE = r"""\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\apsbegin{}\def\apsend{}%%
\else
  \documentclass{article}
  \usepackage{tikz}
  \usepackage[papersize={%.2fbp,%.2fbp},margin=0pt]{geometry}
  \def\apsbegin{\begin{document}\pagestyle{empty}\noindent}\def\apsend{\end{document}}
\fi
\apsbegin
%s\apsend
"""


def tikz_source(figure: Figure, kind: str) -> str:
    """The text of a "tikz" or "pgf" file to input, or of a "tex" file that also compiles alone."""
    ruler = RendererAgg(1, 1, figure.dpi)  # type: ignore[no-untyped-call]
    figure.draw_without_rendering()
    inches = figure.get_tightbbox(ruler).padded(_MARGIN / 72)
    renderer = _Renderer(figure, ruler, Bbox(inches.get_points() * figure.dpi))
    figure.draw(renderer)
    package = "pgf" if kind == "pgf" else "tikz"
    lines = [
        rf"% Needs \usepackage{{{package}}}.",
        r"% To fit the page: \resizebox{\linewidth}{!}{\input{...}}",
        rf"\begin{{{package}picture}}",
        renderer.rectangle(renderer.page) + r"\pgfusepath{use as bounding box,clip}",
        *renderer.lines,
        rf"\end{{{package}picture}}%",
    ]
    picture = "\n".join(lines) + "\n"
    return _PAGE % (*np.multiply(inches.size, 72) + 1, picture) if kind == "tex" else picture


class _Renderer(RendererBase):
    """Collects the commands. Lengths arrive in the figure's pixels, and leave in points."""

    def __init__(self, figure: Figure, ruler: RendererBase, page: Bbox) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.page = page
        self._figure = figure
        self._ruler = ruler

    def flipy(self) -> bool:
        return False

    def points_to_pixels(self, points: ArrayLike) -> ArrayLike:
        return np.multiply(points, self._figure.dpi) / 72

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._figure.bbox.width, self._figure.bbox.height

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: _Markup
    ) -> tuple[float, float, float]:
        return self._ruler.get_text_width_height_descent(s, prop, ismath)

    def draw_path(
        self,
        gc: GraphicsContextBase,
        path: Path,
        transform: Transform,
        rgbFace: ColorType | None = None,
    ) -> None:
        outline = self._path(path, transform)
        with self._scope(gc):
            if rgbFace is not None:
                forced = gc.get_forced_alpha() or len(rgbFace) == 3
                self._fill(outline, to_rgba(rgbFace, gc.get_alpha() if forced else None))
            if gc.get_hatch() and outline:
                self._hatch(gc, outline, path.get_extents(transform))
            if gc.get_linewidth():
                offset, dashes = gc.get_dashes()
                lengths = [] if dashes is None else np.asarray(dashes).tolist()
                pattern = "".join(f"{{{length:.2f}bp}}" for length in lengths)
                pen = rf"\pgfset{_CAPS[gc.get_capstyle()]}cap\pgfset{gc.get_joinstyle()}join"
                if pattern:
                    pen += rf"\pgfsetdash{{{pattern}}}{{{offset:.2f}bp}}"
                self._stroke(outline, gc.get_rgb(), gc.get_linewidth(), pen)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: _Markup = False,
        mtext: Text | None = None,
    ) -> None:
        source = None if ismath else to_latex(s)
        if source is None:  # As the outlines of its letters, any script compiles.
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        side = "left" if mtext is None else mtext.get_horizontalalignment()
        share, anchor = {"left": (0, "left,"), "center": (0.5, ""), "right": (1, "right,")}[side]
        along = share * self.get_text_width_height_descent(s, prop, ismath)[0]
        turn = math.radians(angle)
        size = prop.get_size_in_points()
        at = self._point(x + along * math.cos(turn), y + along * math.sin(turn))
        font = rf"\sffamily\fontsize{{{size:.1f}}}{{{size:.1f}}}\selectfont"
        if prop.get_weight() == "bold":
            font += r"\bfseries"
        self.lines.append(
            rf"\pgftext[{anchor}base,at={at},rotate={angle:.2f}]"
            rf"{{\color[rgb]{{{_rgb(gc.get_rgb())}}}{font}{{}}{source}}}"
        )

    def draw_image(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        im: ArrayLike,
        transform: Transform | None = None,
    ) -> None:
        """Each run of one colour in a row is a rectangle, so that no second file is needed."""
        runs: dict[tuple[int, ...], list[str]] = {}
        for row, pixels in enumerate(np.asarray(im)[::2].tolist()):
            column = 0
            for colour, run in groupby(pixels):
                length = len(list(run))
                box = Bbox.from_bounds(x + column, y + 2 * row, length + 0.5, 2.5)
                runs.setdefault(tuple(colour), []).append(self.rectangle(box))
                column += length
        with self._scope(gc):
            for (red, green, blue, opacity), boxes in runs.items():
                self._fill("\n".join(boxes), (red / 255, green / 255, blue / 255, opacity / 255))

    def rectangle(self, box: Bbox) -> str:
        """The path around a box."""
        return rf"\pgfpathrectanglecorners{self._point(*box.p0)}{self._point(*box.p1)}"

    @contextmanager
    def _scope(self, gc: GraphicsContextBase) -> Iterator[None]:
        """Clip what the block draws, if it draws anything."""
        start = len(self.lines)
        box = gc.get_clip_rectangle()
        path, transform = gc.get_clip_path()
        yield
        if len(self.lines) > start:
            clips = [] if box is None else [self.rectangle(box)]
            if isinstance(path, Path) and transform is not None:
                clips.append(self._path(path, transform))
            opening = "".join(clip + r"\pgfusepath{clip}" for clip in clips)
            self.lines.insert(start, r"\begin{pgfscope}" + opening)
            self.lines.append(r"\end{pgfscope}")

    def _fill(self, outline: str, colour: ColorType) -> None:
        if outline and _opacity(colour):
            self.lines += [_paint("fill", colour), outline + r"\pgfusepath{fill}"]

    def _stroke(self, outline: str, colour: ColorType, width: float, pen: str = "") -> None:
        if outline and _opacity(colour):
            pen += rf"\pgfsetlinewidth{{{width:.2f}bp}}"
            self.lines += [_paint("stroke", colour) + pen, outline + r"\pgfusepath{stroke}"]

    def _hatch(self, gc: GraphicsContextBase, outline: str, box: Bbox) -> None:
        """The pattern is an inch wide, and is repeated over the outline."""
        inch = self._figure.dpi
        low, high = np.clip(box.get_points(), self.page.p0, self.page.p1) // inch
        self.lines.append(r"\begin{pgfscope}" + outline + r"\pgfusepath{clip}")
        for x, y in product(*(np.arange(a, b + 1) for a, b in zip(low, high, strict=True))):
            move = Affine2D().translate(x, y).scale(inch)
            tile = self.rectangle(Bbox.unit().transformed(move))
            self.lines.append(r"\begin{pgfscope}" + tile + r"\pgfusepath{clip}")
            lines = self._path(gc.get_hatch_path(), move)
            self._stroke(lines, gc.get_hatch_color(), gc.get_hatch_linewidth())
            self.lines.append(r"\end{pgfscope}")
        self.lines.append(r"\end{pgfscope}")

    def _path(self, path: Path, transform: Transform) -> str:
        reach = self.page.padded(self._figure.dpi)  # TeX's lengths end near six metres.
        far = np.abs(transform.transform(path.vertices)).max(initial=0) > 100 * self._figure.dpi
        steps = path.iter_segments(transform, simplify=False, clip=reach.extents if far else None)
        commands = []
        for numbers, code in steps:
            points = "".join(self._point(*point) for point in np.reshape(numbers, (-1, 2)))
            commands.append(
                r"\pgfpathclose" if code == Path.CLOSEPOLY else f"\\{_STEPS[code]}{points}"
            )
        return "\n".join(commands)

    def _point(self, x: float, y: float) -> str:
        scale = 72 / self._figure.dpi
        return rf"{{\pgfqpoint{{{x * scale:.2f}bp}}{{{y * scale:.2f}bp}}}}"


def _paint(part: str, colour: ColorType) -> str:
    define = rf"\definecolor{{aps}}{{rgb}}{{{_rgb(colour)}}}\pgfset{part}color{{aps}}"
    if _opacity(colour) < 1:
        return define + rf"\pgfset{part}opacity{{{_opacity(colour):.3g}}}"
    return define


def _rgb(colour: ColorType) -> str:
    return ",".join(f"{channel:.3f}" for channel in to_rgba(colour)[:3])


def _opacity(colour: ColorType) -> float:
    return to_rgba(colour)[3]
