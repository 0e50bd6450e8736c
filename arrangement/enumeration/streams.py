"""Faces and regions one after another, in memory that does not grow with their number.

In few dimensions they come from the lattice, part by part. In many, even one orthant has too many
faces for that, and they come from the sign tree: the faces are the regions inside the flats.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.lattice.parts import parts
from arrangement.enumeration.problem import Problem
from arrangement.enumeration.sign_tree.chart import BoxChart
from arrangement.enumeration.sign_tree.scaling import is_badly_scaled
from arrangement.enumeration.sign_tree.search import chart_of, leaves_of
from arrangement.enumeration.sign_tree.tuned import Leaves
from arrangement.enumeration.stages import FINDING_FACES, FINDING_REGIONS
from arrangement.exact.linalg import Integers, Vector
from arrangement.watch import UNWATCHED, Watch

# The lattice serves up to these ranks of the homogeneous rows.
REGIONS_BY_PARTS = 4
FACES_BY_PARTS = 9
_IRRATIONAL_BY_PARTS = 7

_STEPS = 1_000
"""A watch is told the share of the search that is done, in so many steps."""


class FaceSource(Protocol):
    """Some faces, by number."""

    def dimension(self, face: int) -> int: ...
    def sign_vector(self, face: int) -> Integers: ...
    def point(self, face: int) -> Vector: ...


class Batch(NamedTuple):
    """A source, the numbers of the faces to take from it, and the share of the search done."""

    source: FaceSource
    faces: NDArray[np.intp]
    done: float


class TreeSource:
    """Leaves of the sign tree, as faces."""

    def __init__(self, chart: BoxChart, leaves: Leaves) -> None:
        self._chart = chart
        self._leaves = leaves

    def dimension(self, face: int) -> int:
        return self._chart.dimension

    def sign_vector(self, face: int) -> Integers:
        return tuple(self._signs[face].tolist())

    def point(self, face: int) -> Vector:
        *y, margin = self._leaves.witnesses[face].tolist()
        return self._chart.point(y, margin)

    @cached_property
    def _signs(self) -> NDArray[np.int8]:
        return self._chart.signs(self._leaves.signs)


class _FlatOnPath(NamedTuple):
    """A flat on the way down: the rows that are zero on it, and those that are still to try."""

    zeros: frozenset[int]
    last_added: int
    untried: Iterator[int]


def region_batches(problem: Problem, watch: Watch) -> Iterator[Batch]:
    """The faces of the highest dimension."""
    return _reported(_regions(problem, watch), FINDING_REGIONS, watch)


def face_batches(problem: Problem, watch: Watch) -> Iterator[Batch]:
    """The faces of every dimension."""
    return _reported(_faces(problem, watch), FINDING_FACES, watch)


def face_with(problem: Problem, signs: Integers) -> TreeSource | None:
    """The largest face with these signs on the hyperplanes, as face 0 of a source."""
    # The closure of the face is a polyhedron. Its walls come before the hyperplanes.
    numbered = list(enumerate(signs, problem.first))
    walls = [side * k for k, side in numbered if side != 0]
    equations = [k + len(walls) for k, side in numbered if side == 0]
    chart = chart_of(problem.with_walls(walls), UNWATCHED, equations)
    if chart is None:
        return None
    # No hyperplane cuts that closure, so it has one region. A wall may turn out to be zero on it.
    source = TreeSource(chart, next(leaves_of(chart, UNWATCHED)))
    return source if source.sign_vector(0) == signs else None


def _reported(batches: Iterator[Batch], stage: str, watch: Watch) -> Iterator[Batch]:
    done = 0
    count = 0
    watch.tick(stage, done, _STEPS, count)
    for batch in batches:
        done = max(done, int(batch.done * _STEPS))
        count += len(batch.faces)
        watch.tick(stage, done, _STEPS, count)
        yield batch
    watch.tick(stage, _STEPS, _STEPS, count)


def _regions_come_by_parts(problem: Problem) -> bool:
    """The tree is quicker from a low rank on, but only while doubles prove its steps.

    They cannot if the rows are badly scaled, or if irrational hyperplanes share their crossings,
    as most do that users ask for. The tree then solves exact LPs, and the lattice needs none.
    """
    rank = len(problem.essential_columns)
    if rank <= REGIONS_BY_PARTS:
        return True
    if rank > FACES_BY_PARTS:
        return False
    if not problem.is_rational and rank <= _IRRATIONAL_BY_PARTS:
        return True
    return is_badly_scaled(problem.rows)


def _regions(problem: Problem, watch: Watch) -> Iterator[Batch]:
    if _regions_come_by_parts(problem):
        for source, faces, done in parts(problem, watch):
            top = source.dimensions.max(initial=0)
            yield Batch(source, faces[source.dimensions[faces] == top], done)
        return
    chart = chart_of(problem, watch)
    if chart is None:
        return
    for leaves in leaves_of(chart, watch):
        # The walk takes the positive side first. So a minus at depth k has 1/2^k of it behind it.
        is_minus = leaves.signs[-1, chart.walls : chart.walls + 10] < 0
        done = sum(0.5**depth for depth, minus in enumerate(is_minus, 1) if minus)
        yield Batch(TreeSource(chart, leaves), np.arange(len(leaves.signs)), done)


def _faces(problem: Problem, watch: Watch) -> Iterator[Batch]:
    if len(problem.essential_columns) <= FACES_BY_PARTS:
        for part in parts(problem, watch):
            yield Batch(*part)
        return
    for chart, done in _flats(problem, watch):
        for leaves in leaves_of(chart, watch, eager=True):
            yield Batch(TreeSource(chart, leaves), np.arange(len(leaves.signs)), done)


def _flats(problem: Problem, watch: Watch) -> Iterator[tuple[BoxChart, float]]:
    """A chart for each set of rows that are zero on some face, and a share of those done.

    Each set is reached once, by adding rows in rising order: a step is dropped if it forces an
    earlier row to be zero.
    """
    chart = chart_of(problem, watch)
    if chart is None:
        return
    yield chart, 0.0
    end = len(problem.rows)
    path = [_FlatOnPath(chart.zeros, 0, iter(range(1, end)))]
    while path:
        flat = path[-1]
        k = next(flat.untried, None)
        if k is None:
            path.pop()
            continue
        if k in flat.zeros:
            continue
        chart = chart_of(problem, watch, [*sorted(flat.zeros), k])
        if chart is not None and min(chart.zeros - flat.zeros) == k:
            path.append(_FlatOnPath(chart.zeros, k, iter(range(k + 1, end))))
            # About half of all flats have row 1, half of the others have row 2, and so on.
            yield chart, 1 - 0.5 ** (path[1].last_added - 1)
