"""The near half of the unit sphere, seen from far away: where the ink for a direction goes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from aps_geometry.plot.canvas.camera import direction, eye
from aps_geometry.plot.canvas.canvas import Spot
from aps_geometry.plot.canvas.labels import Array
from arrangement.exact.algebraic import Scalar

_Vectors = Sequence[Sequence[Scalar]]

_STEP = math.radians(1.5)
_VIEWS = [(up, around) for up in (20, 32, 12) for around in range(-57, 303, 13)]


class Globe:
    """A view with this elevation and azimuth. The sphere fills the unit disc."""

    def __init__(self, view: Spot) -> None:
        around = math.radians(view[1])
        right = np.array([-math.sin(around), math.cos(around), 0])
        self._turn = np.array([right, np.cross(eye(view), right), eye(view)])

    @staticmethod
    def facing(normals: _Vectors, rays: _Vectors) -> Globe:
        """A view of the cone of these rays, or one in which no circle is straight or on the rim."""
        if rays:
            x, y, z = np.sum([direction(ray) for ray in rays], axis=0)
            up = math.atan2(z, math.hypot(x, y))
            around = math.atan2(y, x)
            return Globe((math.degrees(up) + 9, math.degrees(around) + 7))
        units = np.reshape([direction(normal) for normal in normals[:50] if any(normal)], (-1, 3))

        def clearance(view: Spot) -> float:
            heights = np.abs(units @ eye(view))
            return round(float(min(heights.min(initial=1), 2 * (1 - heights.max(initial=0)))), 2)

        return Globe(max(_VIEWS, key=clearance))

    def half_circle(self, normal: Sequence[Scalar]) -> list[Spot]:
        """The near half of the great circle across a normal."""
        pole = self._turn @ direction(normal)
        angle = math.atan2(pole[1], pole[0])
        end = np.array([-math.sin(angle), math.cos(angle), 0])
        return _flat(_arcs([end, np.cross(pole, end), -end]))

    def outline(self, rays: _Vectors) -> list[Spot]:
        """The near part of a pointed cone with these extreme rays: a dot, an arc or a polygon."""
        corners = [self._turn @ direction(ray) for ray in rays]
        if len(corners) > 2:
            middle = np.mean(corners, axis=0)
            side = np.cross(middle, corners[0])
            other = np.cross(middle, side)
            corners.sort(key=lambda corner: math.atan2(corner @ side, corner @ other))
            corners.append(corners[0])
        if not any(corner[2] > 0 for corner in corners):
            return []
        near = corners[:1] if corners[0][2] > 0 else []
        for p, q in pairwise(corners):
            if (p[2] > 0) != (q[2] > 0):
                crossing = abs(q[2]) * p + abs(p[2]) * q
                near.append(crossing / (np.linalg.norm(crossing) or 1))
            if q[2] > 0:
                near.append(q)
        return _flat(_arcs([*near, near[0]] if len(corners) > 2 else near))


def _arcs(corners: Sequence[Array]) -> list[Array]:
    """Points along the shortest way from each unit vector to the next."""
    points = [corners[0]]
    for p, q in pairwise(corners):
        across = q - (p @ q) * p
        length = float(np.linalg.norm(across))
        angle = math.atan2(length, p @ q)
        steps = np.linspace(0, angle, math.ceil(angle / _STEP) + 1)[1:-1]
        points += [*(math.cos(t) * p + math.sin(t) * across / (length or 1) for t in steps), q]
    return points


def _flat(points: Sequence[Array]) -> list[Spot]:
    return [(float(x), float(y)) for x, y, _ in points]
