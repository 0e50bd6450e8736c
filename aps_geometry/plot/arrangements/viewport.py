"""How an arrangement is shown: in which coordinates, and within which box."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.words import hyperplane_name, linear_equation, number
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.reduction import Reduction
from arrangement.exact.algebraic import Number


class Viewport(NamedTuple):
    """A box in the coordinates of a reduction."""

    reduction: Reduction
    box: Box

    def spot(self, point: Iterable[Number]) -> Spot:
        """Where the ink goes: at the point, but on an axis beyond doubles, between 0 and 1."""
        axes = zip(self.box.low, point, self.box.high, strict=True)
        return tuple(float(x if _fits(a, b) else (x - a) / (b - a)) for a, x, b in axes)

    def spots(self, points: Iterable[Iterable[Number]]) -> list[Spot]:
        """Where the ink for a polygon goes."""
        return [self.spot(point) for point in points]

    def titles(self, canvas: Canvas) -> list[str]:
        """The names of the axes, with a note for each that is rescaled."""
        names = []
        for name, a, b in zip(canvas.names(self.reduction.axes, "axis"), *self.box, strict=True):
            names.append(name if _fits(a, b) else f"{name}, rescaled")
            if not _fits(a, b):
                canvas.note(f"The {name} axis starts at {number(a)} and spans {number(b - a)}.")
        return names


def row_text(canvas: Canvas, reduction: Reduction, row: int) -> str:
    """A row as it was given, such as ``H₁: x − 2y = 3``."""
    source = reduction.source
    names = canvas.names(reduction.variables, "axis")
    text = linear_equation(source.normals[row], names, source.offsets[row])
    return f"{hyperplane_name(row)}: {text}"


def _fits(low: Fraction, high: Fraction) -> bool:
    size = high - low
    return Fraction(1, 10**30) < size < 10**30 and max(-low, high) < size * 10**6
