"""A fan of pointed cones, refined one row at a time.

Put the space at the height x0 = 1, and join each face to the origin. That makes a cone of each
face, a ray of each vertex, and a *fan* of the arrangement. The cones with x0 = 0 are *at
infinity*: they close the unbounded faces, and are not faces of the arrangement. If all hyperplanes
pass through the origin, the faces are cones already, and x0 is left out.

Directions in which nothing changes are kept apart, as ``lines``. So no cone holds a line, and
each is known by its rays.
"""

from collections.abc import Callable, Sequence
from copy import deepcopy
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.lattice import kernel, zone
from arrangement.enumeration.lattice.engine import engine
from arrangement.enumeration.lattice.kernel import (
    DOWN,
    END,
    FINITE,
    HIGH,
    LOW,
    NEXT_DOWN,
    RANK,
    RAY,
    ROW,
    UP,
    Table,
    Values,
)
from arrangement.enumeration.lattice.plane_rays import PlaneRays
from arrangement.errors import TooLargeError
from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import DualBasis, Homogeneous, times
from arrangement.exact.vectors import Vectors, shadow_of

_COPIED_BYTES = 64_000_000


class _Zone(NamedTuple):
    """A row's values at the rays, and the cones that it meets, or at least those that it cuts."""

    values: Values
    met: Table


class Fan:
    """The tables of ``kernel``, and the exact rays.

    It starts as the orthants of independent rows. Of the rows numbered below ``one_sided`` it
    keeps the non-negative side only. Row 0 is x0, if it is in the basis.
    """

    faces: Table
    arcs: Table
    face_count: int
    arc_count: int
    """Both tables have spare lines after so many."""
    rays: Vectors | PlaneRays
    ray_faces: Table
    """The line of ``faces`` for each ray."""
    size: int
    """The number of cones that are not at infinity."""
    top: int
    """The highest rank."""

    def __init__(self, basis: DualBasis[Scalar], one_sided: int, width: int) -> None:
        self.lines = basis.lines
        self.affine = basis.chosen[:1] == [0]
        """Whether x0 is one of the coordinates."""
        self.equations: list[int] = []
        """Rows that are zero on the whole fan, and cut out its span."""
        rays = []
        sign_counts = []
        for row, ray in zip(basis.chosen, basis.rays, strict=True):
            rays.append(ray)
            if row < one_sided:
                sign_counts.append(2)
            else:
                rays.append(times(-1, ray))
                sign_counts.append(3)
        faces, arcs = _orthants(basis.chosen, sign_counts, self.affine)
        self._adopt(faces, arcs, Vectors(rays, width))

    def insert(
        self, number: int, row: Homogeneous, admit: Callable[[int], None] | None = None
    ) -> None:
        """Split every cone that the row cuts. ``admit`` sees the new size first, and may raise."""
        # 1. Find the cones that the row meets, and among them those that it cuts.
        values, met = self._traced_zone(number, row) or self._zone(number, row)
        cut = np.empty(len(met), np.int32)
        cut_count, edge_count, finite_count, new_arcs = engine(
            kernel.find_cut, self.faces, self.arcs, values, met, cut, self.top, number
        )
        if admit is not None:
            admit(self.size + 2 * finite_count)
        if not cut_count:
            return

        # 2. Split each into three.
        self.faces = _with_room(self.faces, self.face_count + 2 * cut_count)
        self.arcs = _with_room(self.arcs, self.arc_count + new_arcs)
        ends = np.empty((edge_count + 1, 2), np.int32)  # A memory view must not be empty.
        self.arc_count = engine(
            kernel.split,
            self.faces,
            self.arcs,
            values,
            cut[:cut_count],
            ends,
            self.face_count,
            self.arc_count,
            number,
        )

        # 3. Where the row crosses an edge, there is a new ray.
        if edge_count:
            self._add_rays(number, row, cut[:edge_count], ends[:edge_count])
        self.face_count += 2 * cut_count
        self.size += 2 * finite_count

    def keep_rays_as_crossings(self, rows: Vectors) -> None:
        """Change to ``PlaneRays``, if the fan spans a plane's cone or a linear space of three."""
        coordinates = rows.width if self.affine else rows.width - 1
        if self.top == 3 and coordinates == 3:
            cones = self.ray_faces[: self.rays.count]
            pairs = np.array([self.equations_of(cone) for cone in cones], np.int32)
            self.rays = PlaneRays(rows)
            self.rays.add(pairs, self._rows_positive_on(cones))

    def clip(self, row: Homogeneous) -> None:
        """Drop the cones on which an inserted row is negative."""
        keep = self.spread(self.rays.signs(row)) >= 0
        if keep.all():
            return
        faces = self.faces[: self.face_count]
        arcs = self.arcs[: self.arc_count]
        kept_rays = keep[self.ray_faces[: self.rays.count]]

        # What is left may be flat, and then a highest cone tells its span.
        highest = int(np.where(keep, faces[:, RANK], -1).argmax())
        self.equations = self.equations_of(highest)

        # Close the gaps in the numbering.
        new_face_numbers = np.cumsum(keep) - 1
        new_ray_numbers = np.cumsum(kept_rays) - 1
        faces = faces[keep]
        arcs = arcs[keep[arcs[:, HIGH]]]
        arcs[:, [LOW, HIGH]] = new_face_numbers[arcs[:, [LOW, HIGH]]]
        faces[1:, RAY] = new_ray_numbers[faces[1:, RAY]]
        self._adopt(faces, arcs, self._some_rays(np.flatnonzero(kept_rays)))

    def spread(self, ray_signs: NDArray[np.int8]) -> NDArray[np.int8]:
        """The signs of inserted rows on every cone, from their signs on the rays (first axis).

        Two facets of a cone span it, so a row is zero on it only if it is zero on both. An inserted
        row has no opposite signs on them, so the bitwise "or" gives the sign that is not zero.
        """
        signs = np.zeros((self.face_count, *ray_signs.shape[1:]), np.int8)
        signs[self.ray_faces[: self.rays.count]] = ray_signs
        ranks = self.faces[: self.face_count, RANK]
        for rank in range(2, self.top + 1):
            level = (ranks == rank).nonzero()[0]
            first = self.faces[level, DOWN]
            second = self.arcs[first, NEXT_DOWN]
            signs[level] = signs[self.arcs[first, LOW]] | signs[self.arcs[second, LOW]]
        return signs

    def equations_of(self, cone: int) -> list[int]:
        """Independent rows that cut out the span of a cone: one for each step up to the top."""
        rows = list(self.equations)
        arc = self.faces.item(cone, UP)
        while arc != END:
            rows.append(abs(self.arcs.item(arc, ROW)))
            arc = self.faces.item(self.arcs.item(arc, HIGH), UP)
        return rows

    def copy(self) -> "Fan":
        return deepcopy(self)

    def _traced_zone(self, number: int, row: Homogeneous) -> _Zone | None:
        """``_zone`` for a line that passes clear of every vertex, in time for its zone only."""
        if not isinstance(self.rays, PlaneRays):
            return None
        values = np.empty(self.rays.count)
        met = np.empty(self.face_count, np.int32)
        count = engine(
            zone.trace,
            self.faces,
            self.arcs,
            values,
            met,
            self.rays.shadow_table,
            shadow_of(row),
            self.rays.error_bound,
            self.face_count,
            number,
        )
        return _Zone(values, met[:count]) if count else None

    def _zone(self, number: int, row: Homogeneous) -> _Zone:
        """Take the row's sign at every ray, and mark the cones that it meets."""
        values, zeros = self.rays.sides(row)
        met = np.empty(self.face_count, np.int32)

        # In high rank, a row through one ray in twenty meets most cones.
        if self.top >= 5 and 20 * len(zeros) >= len(values):
            faces = self.faces[: self.face_count]
            arcs = self.arcs[: self.arc_count]
            sides = np.zeros(self.face_count, np.uint8)
            count = engine(zone.sweep, faces, arcs, values, met, sides, self.top, number)
            return _Zone(values, met[:count])

        # A convex section is connected, except that a line meets a full circle twice.
        is_circle = self.top == 2 and self.face_count == 2 * self.rays.count + 1
        seeds = 2 if is_circle else 1
        met[: len(zeros)] = self.ray_faces[zeros]
        count = engine(
            zone.find_met,
            self.faces,
            self.arcs,
            values,
            met,
            len(zeros),
            seeds,
            self.face_count,
            number,
        )
        return _Zone(values, met[:count])

    def _adopt(self, faces: Table, arcs: Table, rays: Vectors) -> None:
        """Start afresh from tables whose linked lists are not threaded yet."""
        self.faces = faces
        self.arcs = arcs
        self.rays = rays
        self.face_count = len(faces)
        self.arc_count = len(arcs)
        self.size = int(faces[:, FINITE].sum())
        self.top = int(faces[:, RANK].max())
        of_rank_one = (faces[:, RANK] == 1).nonzero()[0]
        self.ray_faces = np.empty(rays.count, np.int32)
        self.ray_faces[faces[of_rank_one, RAY]] = of_rank_one
        faces[:, DOWN] = END
        faces[:, UP] = END
        engine(kernel.link, faces, arcs, len(arcs))

    def _some_rays(self, numbers: NDArray[np.intp]) -> Vectors:
        rays = Vectors([], self.rays.width)
        rays.extend(self.rays.exact(numbers))
        return rays

    def _add_rays(self, number: int, row: Homogeneous, edges: Table, ends: Table) -> None:
        """The edges were split first, so their sections are the first of the new faces."""
        start = self.rays.count
        end = start + len(edges)
        sections = np.arange(self.face_count, self.face_count + 2 * len(edges), 2)
        self.ray_faces = _with_room(self.ray_faces, end)
        self.ray_faces[start:end] = sections
        if isinstance(self.rays, PlaneRays):
            # The arc from an edge up to a polygon names the line on which the edge lies.
            pairs = np.full((len(edges), 2), number, np.int32)
            pairs[:, 0] = np.abs(self.arcs[self.faces[edges, UP], ROW])
            self.rays.add(pairs, self._rows_positive_on(sections))
        else:
            self.rays.add_crossings(row, ends)

    def _rows_positive_on(self, rays: NDArray[np.int32] | NDArray[np.intp]) -> Table:
        """For these cones of rank 1, the signed row on the arc from the apex."""
        rows: Table = self.arcs[self.faces[rays, DOWN], ROW]
        return rows


def _orthants(rows: Sequence[int], sign_counts: Sequence[int], affine: bool) -> tuple[Table, Table]:
    """The faces and arcs of independent rows, each of which takes two signs or three.

    Every choice of signs is a face. Its number has a digit for each row: 0, 1 for + and 2 for -.
    Its facets are the faces that have a 0 in place of one other digit.
    """
    count = prod(sign_counts)
    arc_count = sum(count - count // radix for radix in sign_counts)
    faces = np.zeros((count, kernel.FACE_COLUMNS), np.int32)
    arcs = np.empty((arc_count, kernel.ARC_COLUMNS), np.int32)
    numbers = np.arange(count, dtype=np.int32)
    place_value = 1
    ray = 0
    filled = 0
    for row, radix in zip(rows, sign_counts, strict=True):
        for digit in range(1, radix):
            with_digit = faces.reshape(-1, radix, place_value, kernel.FACE_COLUMNS)[:, digit]
            with_digit[..., RANK] += 1
            with_digit[..., RAY] = ray
            ray += 1

            high = numbers.reshape(-1, radix, place_value)[:, digit].ravel()
            block = arcs[filled : filled + len(high)]
            block[:, HIGH] = high
            block[:, LOW] = high - digit * place_value
            block[:, ROW] = row if digit == 1 else -row
            filled += len(high)
        place_value *= radix
    faces[:, FINITE] = numbers % 2 if affine else 1  # The lowest digit is that of x0.
    return faces, arcs


def _with_room(table: Table, lines: int) -> Table:
    """A small table moves to fresh memory, which is faster to use. A large one grows in place.

    That needs no second copy, but no view of the table may be alive.
    """
    if lines >= 2**31:
        raise TooLargeError("the lattice has over 2^31 incidences; iter_faces() streams the faces")
    if lines <= len(table):
        return table
    if table.nbytes > _COPIED_BYTES:
        table.resize((lines + lines // 8, *table.shape[1:]), refcheck=False)
        return table
    larger = np.empty((3 * lines, *table.shape[1:]), np.int32)
    larger[: len(table)] = table
    return larger
