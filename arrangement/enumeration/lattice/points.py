"""A point inside each cone of a fan: the mean of its vertices plus the sum of its directions.

``inner_vector`` in ``exact/linalg.py`` says this plainly, for one face. Users mostly read the
points of many faces in order, so this module also works out whole blocks of them in numpy.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from arrangement.enumeration.lattice import kernel
from arrangement.enumeration.lattice.engine import engine
from arrangement.enumeration.lattice.fan import Fan
from arrangement.enumeration.lattice.kernel import APEX, Marks, Table
from arrangement.exact.algebraic import Number, Scalar
from arrangement.exact.linalg import Homogeneous, Vector, affine_point, inner_vector
from arrangement.exact.reals import quotient
from arrangement.exact.vectors import ExactArray

T = TypeVar("T")

_BLOCK = 2_048
_READS_BEFORE_BLOCK = 32
_EXACT_IN_DOUBLES = 2**53
_FEW_WEIGHTS = 64

_small_fraction = lru_cache(2**12)(Fraction)


class _Scratch(NamedTuple):
    """The arrays in which ``kernel.list_rays`` works."""

    seen: Marks
    queue: Table
    rays: Table


class _RayLists(NamedTuple):
    """The numbers of the rays of some cones, one list after another, and each list's length."""

    numbers: Table
    lengths: Table


class Points:
    """The rays and inner points of the faces, which are these cones."""

    def __init__(self, fan: Fan, cones: Table) -> None:
        self._fan = fan
        self._cones = cones
        self._spare: list[_Scratch] = []
        """Scratch arrays that no thread is using."""
        self._vectors: _ReadAhead[Sequence[Scalar]] = _ReadAhead(len(cones))
        self._points: _ReadAhead[Vector] = _ReadAhead(len(cones))

    def rays(self, face: int) -> list[Homogeneous]:
        numbers = self._ray_lists(self._cones[face : face + 1]).numbers
        return [tuple(ray) for ray in self._fan.rays.exact(numbers).tolist()]

    def vector(self, face: int) -> Sequence[Scalar]:
        """The point, as any positive multiple of (1, *point)."""
        known = self._vectors.get(face, lambda faces: self.vectors(faces).tolist())
        return self._one_vector(face) if known is None else known

    def point(self, face: int) -> Vector:
        known = self._points.get(face, self._block_of_points)
        return affine_point(self._one_vector(face)) if known is None else known

    def vectors(self, faces: range) -> ExactArray:
        """``vector`` for many faces at once."""
        cones = self._cones[faces.start : faces.stop]
        has_rays = cones != APEX
        numbers, lengths = self._ray_lists(cones[has_rays])
        starts = np.cumsum(lengths) - lengths
        rays = self._fan.rays.exact(numbers)
        if rays.dtype != object and not self._sums_are_small(rays, lengths):
            rays = rays.astype(object)

        if self._fan.affine:
            # A vertex is a ray with a weight x0 > 0. Bring those of a face to a common weight.
            is_vertex = rays[:, 0] != 0
            weights = np.where(is_vertex, rays[:, 0], 1)
            common = np.repeat(np.lcm.reduceat(weights, starts), lengths)
            vertices = np.repeat(np.add.reduceat(is_vertex, starts, dtype=np.int64), lengths)
            scales = np.where(is_vertex, common // weights, common * vertices)
            rays = rays * scales[:, None]

        vectors = np.zeros((len(cones), rays.shape[1]), rays.dtype)
        vectors[has_rays] = np.add.reduceat(rays, starts)
        if not self._fan.affine:
            vectors[:, 0] = 1
        return vectors

    def _sums_are_small(self, rays: ExactArray, lengths: Table) -> bool:
        """Whether ``vectors`` is sure to stay among the integers that doubles hold exactly."""
        weights = np.unique(rays[:, 0]).tolist() if self._fan.affine else []
        if len(weights) > _FEW_WEIGHTS:
            return False
        longest = int(lengths.max(initial=1))
        largest = int(np.abs(rays).max(initial=1))
        return longest**2 * largest * lcm(*filter(None, weights)) < _EXACT_IN_DOUBLES

    def _one_vector(self, face: int) -> Homogeneous:
        return inner_vector(self.rays(face), self._fan.rays.width)

    def _block_of_points(self, faces: range) -> list[Vector]:
        vectors = self.vectors(faces)
        divide: Callable[[int, int], Number]
        if not self._fan.rays.is_rational:
            divide = quotient
        elif vectors.dtype == object:
            divide = Fraction
        else:
            divide = _small_fraction
        weights, *columns = vectors.T.tolist()
        coordinates = [map(divide, column, weights) for column in columns]
        return list(zip(*coordinates, strict=True))

    def _ray_lists(self, cones: Table) -> _RayLists:
        fan = self._fan
        scratch = self._borrow_scratch()
        lists = [scratch.rays[:0]]
        lengths = np.empty(len(cones), np.int32)
        done = 0
        while done < len(cones):  # The scratch may be too short for all lists at once.
            ends = lengths[done:]
            fitted = engine(kernel.list_rays, fan.faces, fan.arcs, cones[done:], *scratch, ends)
            lists.append(scratch.rays[: ends[fitted - 1]].copy())
            ends[1:fitted] -= ends[: fitted - 1].copy()  # So the ends become lengths.
            done += fitted
        self._spare.append(scratch)
        return _RayLists(np.concatenate(lists), lengths)

    def _borrow_scratch(self) -> _Scratch:
        try:
            return self._spare.pop()
        except IndexError:
            return _Scratch(
                seen=np.zeros(self._fan.face_count, np.uint8),
                queue=np.empty(self._fan.face_count, np.int32),
                rays=np.empty(self._fan.rays.count + 64 * _BLOCK, np.int32),
            )


class _ReadAhead(Generic[T]):
    """Works out a whole block of faces once many reads in a row have fallen in it."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._state: tuple[int, int, Sequence[T]] = -1, 0, ()
        """The current block, the reads in it, and its results. Threads swap all three at once."""

    def get(self, face: int, work_out: Callable[[range], Sequence[T]]) -> T | None:
        """The result for a face, or None if its block is not yet worth working out."""
        block, reads, known = self._state
        if face // _BLOCK != block:
            # A reader who comes straight from a finished block will read the next one too.
            goes_on = bool(known) and face == (block + 1) * _BLOCK
            reads = _READS_BEFORE_BLOCK if goes_on else 0
            block = face // _BLOCK
            known = ()
        if not known:
            if reads >= _READS_BEFORE_BLOCK:
                start = block * _BLOCK
                known = work_out(range(start, min(start + _BLOCK, self._total)))
            self._state = block, reads + 1, known
        return known[face % _BLOCK] if known else None
