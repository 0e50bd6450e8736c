"""Colours and type sizes.

Bidders take the Okabe-Ito colours, which colour-blind readers can tell apart. Cells are pale and
equilibria dark, so they differ in grey too, and open and closed differ by dash, never by colour.
"""

import math
from collections.abc import Iterable, Sequence

from aps_geometry.plot.canvas.looks import Colour as Colour
from aps_geometry.plot.canvas.looks import Look


def _rgb(code: int) -> Colour:
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255


BIDDERS = tuple(map(_rgb, (0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00)))
OTHERS = _rgb(0x8A8F98)
EQUILIBRIUM = _rgb(0x9E0B3D)
THRESHOLD = _rgb(0x6F5BB5)
PICKED = THRESHOLD
MARKET = _rgb(0x5B2A9D)
INK = _rgb(0x22262B)
MUTED = _rgb(0x5B616B)
FAINT = _rgb(0xC4C8CE)
WHITE = _rgb(0xFFFFFF)

BOUNDED, UNBOUNDED = BIDDERS[1], BIDDERS[0]

DOT: Look = {"color": INK, "mec": WHITE, "mew": 0.8}

TITLE, TEXT, SMALL = 15.0, 12.0, 10.5
_APART = 0.09
DOTS = (0, (1, 2))
BOUND = (0, (7, 2, 1.5, 2))
"""The dashes of a bound at which a deviation drops out."""
OPEN = (0, (2.4, 1.6))
"""The dashes of a boundary that does not belong to its set."""


def mix(colours: Sequence[Colour]) -> Colour:
    """The mean of the colours."""
    red, green, blue = (sum(channel) / len(colours) for channel in zip(*colours, strict=True))
    return red, green, blue


def tint(colour: Colour, strength: float) -> Colour:
    """The colour diluted with white: 0 is white, and 1 the colour itself."""
    red, green, blue = (1 - strength * (1 - channel) for channel in colour)
    return red, green, blue


def apart(colour: Colour, neighbours: Iterable[Colour]) -> Colour:
    """A pale colour, or where the eye would confuse it with a neighbour, another shade of it."""
    others = list(neighbours)
    shades = [tint(colour, strength) for strength in (1, 1.5, 0.5, 2, 0.25, 2.5)]
    return max(shades, key=lambda shade: min([_APART, *(math.dist(shade, o) for o in others)]))


def text_on(colour: Colour) -> Colour:
    """Ink or white, whichever reads better on the colour."""
    red, green, blue = colour
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 0.55 else WHITE
