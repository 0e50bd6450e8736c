"""Placing labels so that they touch neither each other nor the lines and points that matter."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise, product
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas, Spot
from aps_geometry.plot.canvas.looks import Look, TextLook

Array = NDArray[np.float64]
Size = Sequence[float] | Array
"""The width and the height of a rectangle on the page."""

_GAP = 1.5  # Points kept clear around a label.
_SOLID = 200.0
_BOX = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_PAPER: Look = {"boxstyle": "round,pad=0.12", "fc": style.WHITE, "ec": "none", "alpha": 0.9}
_COMPASS = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))


class Labels:
    """Gives each label the first free place among its candidates, so ask by falling importance.

    Lengths are points on the page before the canvas's scaling. Fix the limits of the axes first.
    """

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        canvas.ax.apply_aspect()
        self._points = 72 / canvas.ax.figure.dpi / canvas.scale
        self._taken = np.empty((0, 4, 2))
        self._weights = np.empty(0)  # What it costs to cover each.
        self._page = canvas.ax.bbox.get_points() * self._points

    def page(self, spots: Sequence[Spot]) -> Array:
        """Where the spots are on the page."""
        return np.asarray(self.canvas.ax.transData.transform(spots) * self._points)

    def spots(self, places: ArrayLike) -> list[Spot]:
        """The inverse of ``page``."""
        found = self.canvas.ax.transData.inverted().transform(np.divide(places, self._points))
        return [tuple(spot) for spot in found.tolist()]

    def fits(self, middle: Array, size: Size, angle: float = 0) -> bool:
        """Whether a rectangle on the page lies within the axes."""
        box = _box(middle, size, angle)
        return bool((box >= self._page[0]).all() and (box <= self._page[1]).all())

    def avoid_lines(self, paths: Iterable[Sequence[Spot]], width: float = 1) -> None:
        """Keep labels off these polylines."""
        boxes = [
            _box((p + q) / 2, (math.dist(p, q) + width, width), _angle(q - p))
            for path in paths
            if path
            for p, q in pairwise(self.page(path))
        ]
        self._take(boxes, width)

    def avoid_dots(self, spots: Sequence[Spot], size: float) -> None:
        """Keep labels off markers of this size."""
        self._take([_box(middle, (size, size)) for middle in self.page(spots)] if spots else [])

    def avoid_texts(self, role: str) -> None:
        """Keep labels off the texts that are filed under this role."""
        texts = (artist for artist in self.canvas.artists[role] if hasattr(artist, "get_text"))
        extents = [text.get_window_extent().get_points() * self._points for text in texts]
        self._take([_box(extent.mean(axis=0), extent[1] - extent[0]) for extent in extents])

    def measure(self, text: str, size: float = style.SMALL) -> tuple[float, float]:
        """The width and height of a text."""
        from matplotlib.text import Text

        probe = Text(text=text, figure=self.canvas.ax.figure, **self.canvas.font(size))
        extent = probe.get_window_extent()
        return extent.width * self._points, extent.height * self._points

    def crowding(self, spot: Spot, size: Size) -> float:
        """How much a rectangle would cover: lines by their width, and far more, dots and labels."""
        return float(self._weights[_meets(_box(self.page([spot])[0], size), self._taken)].sum())

    def reserve(self, spot: Spot, size: Size) -> None:
        """Keep labels off a rectangle."""
        self._take([_box(self.page([spot])[0], size)])

    def claim(
        self,
        middle: Array,
        size: Size,
        angle: float = 0,
        *,
        outside: bool = False,
        across_lines: bool = False,
    ) -> bool:
        """Take a rectangle if it is free and, unless ``outside``, within the axes."""
        padded = np.add(size, 2 * _GAP)
        box = _box(middle, padded, angle)
        within = self.fits(middle, padded, angle)
        others = self._taken[self._weights == _SOLID] if across_lines else self._taken
        if not (within or outside) or _meets(box, others).any():
            return False
        self._take([box])
        return True

    def room(
        self, polygon: Sequence[Spot], size: Size, *, across_lines: bool = False
    ) -> Spot | None:
        """Claim a rectangle inside a convex polygon, near its middle, and return its centre."""
        corners = self.page(polygon)
        if (np.ptp(corners, axis=0) < size).any():
            return None
        # The candidates are blends of the corners, and those farthest from every side go first.
        weights = _blends(len(corners))
        sides = np.roll(corners, -1, axis=0) - corners
        normals = np.stack([-sides[:, 1], sides[:, 0]], axis=1)
        normals /= np.maximum(np.hypot(*normals.T), 1e-12)[:, None]
        depths = np.einsum("pkd,kd->pk", (weights @ corners)[:, None] - corners, normals)
        clearance = (np.abs(depths) - np.abs(normals) @ size / 2).min(axis=1)
        for k in np.argsort(-clearance, kind="stable"):
            if clearance[k] < _GAP:
                break
            if self.claim(weights[k] @ corners, size, across_lines=across_lines):
                return tuple(weights[k] @ np.asarray(polygon))
        return None

    def inside(self, text: str, polygon: Sequence[Spot], **look: Unpack[TextLook]) -> bool:
        """Write inside a convex polygon, if the text fits."""
        spot = self.room(polygon, self.measure(text, look.get("size", style.SMALL)))
        if spot is not None:
            self.canvas.text(text, spot, **look)
        return spot is not None

    def among(self, text: str, spots: Sequence[Spot], size: float) -> bool:
        """Write at the first of the spots that has room."""
        extent = self.measure(text, size)
        spot = next((spot for spot in spots if self.claim(self.page([spot])[0], extent)), None)
        if spot is not None:
            self.canvas.text(text, spot, size=size)
        return spot is not None

    def along(
        self,
        text: str,
        start: Spot,
        end: Spot,
        *,
        sides: Sequence[int] = (1, -1),
        **look: Unpack[TextLook],
    ) -> bool:
        """Write beside a segment, near its end. Side 1 is above it, or left if it is upright."""
        width, height = self.measure(text)
        p, q = self.page([start, end])
        length = math.dist(p, q)
        angle = _upright(q - p)
        normal = np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
        distances = np.arange(length - width / 2 - 6, width / 2, -10)
        for gap, distance, side in product((3, 6, 10), distances, sides):
            shift = normal * side * (height / 2 + gap)
            share = distance / length
            if self.claim(p + share * (q - p) + shift, (width, height), angle):
                spot = tuple(np.add(start, share * np.subtract(end, start)))
                self.canvas.text(text, spot, tuple(shift), angle=angle, **look)
                return True
        return False

    def on(self, text: str, start: Spot, end: Spot, color: style.Colour) -> bool:
        """Write on a segment, as on a contour line."""
        size = self.measure(text, 9)
        p, q = self.page([start, end])
        if math.dist(p, q) <= size[0]:
            return False
        angle = _upright(q - p)
        for share in (0.5, 0.3, 0.7, 0.15, 0.85):
            if self.claim(p + share * (q - p), size, angle):
                (spot,) = self.spots([p + share * (q - p)])
                self.canvas.text(text, spot, angle=angle, size=9, color=color, bbox=_PAPER)
                return True
        return False

    def beside(
        self,
        text: str,
        spot: Spot,
        gap: float = 7,
        towards: Spot | None = None,
        **look: Unpack[TextLook],
    ) -> bool:
        """Write next to a spot: on any side within the axes, or only ``towards`` a direction."""
        size = np.array(self.measure(text, look.get("size", style.SMALL)))
        (middle,) = self.page([spot])
        for direction in _COMPASS if towards is None else [towards]:
            unit = np.divide(direction, math.hypot(*direction))
            shift = unit * gap + size / 2 * unit / np.abs(unit).max()
            if self.claim(middle + shift, tuple(size), outside=towards is not None):
                self.canvas.text(text, spot, tuple(shift), **look)
                return True
        return False

    def _take(self, boxes: list[Array], weight: float = _SOLID) -> None:
        self._weights = np.append(self._weights, [weight] * len(boxes))
        self._taken = np.concatenate([self._taken, np.reshape(boxes, (-1, 4, 2))])


def _angle(vector: Array) -> float:
    return math.degrees(math.atan2(vector[1], vector[0]))


def _upright(vector: Array) -> float:
    """The angle of a text along the vector, which is never upside down."""
    return (_angle(vector) + 89.9) % 180 - 89.9


def _box(middle: Array, size: Size, angle: float = 0) -> Array:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return np.asarray(middle + (_BOX * size) @ np.array([(cos, sin), (-sin, cos)]))


def _meets(box: Array, others: Array) -> NDArray[np.bool_]:
    """Two rectangles are apart just when the direction of some side separates them."""
    own = np.broadcast_to(box, others.shape)
    axes = np.concatenate([np.diff(own[:, :3], axis=1), np.diff(others[:, :3], axis=1)], axis=1)
    a, b = (np.einsum("nad,ncd->nac", axes, corners) for corners in (own, others))
    apart = (a.max(axis=2) < b.min(axis=2)) | (b.max(axis=2) < a.min(axis=2))
    return np.asarray(~apart.any(axis=1))


@cache
def _blends(count: int) -> Array:
    """Convex weights for that many corners: their mean, and a fixed scatter of others."""
    scatter = np.random.default_rng(0).dirichlet(np.ones(count), 150)
    return np.vstack([np.full(count, 1 / count), scatter])
