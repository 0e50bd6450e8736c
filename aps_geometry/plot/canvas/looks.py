"""The types of the matplotlib properties that a canvas passes on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias, TypedDict

if TYPE_CHECKING:
    from matplotlib.patches import Patch
    from matplotlib.transforms import Transform

Colour = tuple[float, float, float]

Property: TypeAlias = "str | float | Sequence[Property] | Transform | Patch"
"""A name, a size, a colour or dashes, or one for each shape; or what places or clips the ink."""

Look = dict[str, Property]
"""The properties of a fill, a line or a marker, by their names in matplotlib."""


class Font(TypedDict):
    """The properties that every text has."""

    fontsize: float
    fontfamily: Sequence[str]
    color: Colour
    parse_math: bool
    usetex: bool


class TextLook(TypedDict, total=False):
    """How a text differs from a plain label. Only the first two are not matplotlib's own."""

    size: float  # In points, before the canvas's scaling.
    role: str
    color: Colour
    fontweight: str
    ha: str
    va: str
    zorder: float
    bbox: Look
