"""The characteristic polynomial by deletion and restriction, without listing any face.

Write w_k for the size of the coefficient of x^(d - k). Adding a hyperplane H to an arrangement A
raises w_(k + 1) by w_k of the arrangement that A induces on H. Summing this over the hyperplanes
gives the recursion. It takes little memory, and time at most about in proportion to the number of
regions; far less when the same restrictions recur, as for sparse graphs.

The top of the recursion runs here and remembers its results. The small steps go to the kernel.
Effort is measured in rational rows that are restricted.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from math import comb, inf
from typing import NamedTuple

from arrangement.exact.linalg import Homogeneous, Integers, eliminate, pivot, unoriented
from arrangement.invariants import calls
from arrangement.invariants.cone import Cone, linear
from arrangement.invariants.residues import Modular
from arrangement.watch import Watch

PLAIN_EFFORT = 60_000
"""A process spends this much in the interpreter before it loads a kernel."""

_REMEMBERED = 50_000
_FEW_HYPERPLANES = 6
"""Fewer are not worth a call of the kernel."""
_LEAST_TASK = 20_000
_MOST_TASK = 2_000_000
"""Bounds on the effort of one call of the kernel, were its rows in general position."""
_CREDIT = 2
"""What a row in the interpreter earns the kernel."""
_CALL = 4_000
"""What a call costs the kernel, beside its rows."""

Hyperplanes = tuple[Homogeneous, ...]
"""Distinct unoriented rows, sorted."""


class _OutOfEffort(Exception):
    pass


class _Insertion(NamedTuple):
    """One or several hyperplanes have been added."""

    done: int
    """How many there are now."""
    added: Sequence[int]
    """What the newest add to w_2, w_3, ..."""


class Recursion:
    """Counts a cone, by its own rows or by others with the same flats.

    A cone's numbers are those of a slice parallel to one hyperplane, times 1 + x. The cone of an
    affine arrangement is cut along its last row, which gives that arrangement back.
    """

    plain_effort = 0
    """What this process has spent in the interpreter."""

    def __init__(self, cone: Cone, rows: Sequence[Homogeneous], watch: Watch) -> None:
        self._cone = cone
        self._row_cost = cone.row_cost
        self._watch = watch
        self._slice = _slice(rows if cone.affine else sorted(rows))
        self._remembered = lru_cache(_REMEMBERED)(self._count)
        self._effort = inf
        """What an attempt may still spend."""
        self._credit = 0
        """What the kernel may still do while restrictions recur: it remembers none of them."""

    @property
    def recurs(self) -> bool:
        """Whether most restrictions so far had been seen before."""
        memory = self._remembered.cache_info()
        return memory.hits > 2 * memory.misses

    def run(self) -> Integers:
        """The numbers w_k of the slice. The watch gets the arrangement's regions so far."""
        self._effort = inf
        return self._count(self._slice, outermost=True)

    def attempt(self, effort: int) -> Integers | None:
        """The same, if the interpreter finds them with so much more effort."""
        self._effort = effort
        try:
            return self._count(self._slice)
        except _OutOfEffort:
            return None

    def _count(self, hyperplanes: Hyperplanes, outermost: bool = False) -> Integers:
        dimension = len(hyperplanes[0]) - 1
        counts = [1, len(hyperplanes)] + [0] * (dimension - 1)
        if dimension == 1:
            return tuple(counts)
        for done, added in self._insertions(hyperplanes):
            for k, count in enumerate(added, start=2):
                counts[k] += count
            if outermost:
                # A central arrangement has each region of the slice, and its opposite.
                regions = sum(counts) if self._cone.affine else 2 * sum(counts)
                self._watch.tick("counting", done, len(hyperplanes), regions)
            elif dimension > 2:
                self._watch.tick()
        return tuple(counts)

    def _insertions(self, hyperplanes: Hyperplanes) -> Iterator[_Insertion]:
        """Add the hyperplanes in turn, each by the kernel or by the interpreter."""
        done = 1
        while done < len(hyperplanes):
            tasks = self._tasks(hyperplanes, done) if self._wants_kernel(hyperplanes) else []
            if tasks and calls.RECURSION.is_ready():
                yield from self._compiled_insertions(hyperplanes, tasks)
                done = tasks[-1].stop
            else:
                yield _Insertion(done + 1, self._plain_insertion(hyperplanes, done))
                done += 1

    def _plain_insertion(self, hyperplanes: Hyperplanes, new: int) -> Sequence[int]:
        effort = new * self._row_cost
        Recursion.plain_effort += effort
        self._credit += _CREDIT * effort
        self._effort -= effort
        if self._effort < 0:
            raise _OutOfEffort

        induced = restrict(hyperplanes[:new], hyperplanes[new])
        is_plane = len(hyperplanes[0]) == 3
        if is_plane or len(induced) < 2:  # The induced hyperplanes do not meet.
            return [len(induced)]
        return self._remembered(_without_unused(induced))[1:]

    def _compiled_insertions(
        self, hyperplanes: Hyperplanes, tasks: list[range]
    ) -> Iterator[_Insertion]:
        constant_last = [(*row[1:], row[0]) for row in hyperplanes[: tasks[-1].stop]]
        rows = Modular(constant_last, self._cone.field)
        results = calls.in_threads(partial(calls.added_counts, rows), tasks, self._watch)
        for task, added in zip(tasks, results, strict=True):
            self._credit -= sum(added) + _CALL
            yield _Insertion(task.stop, added)

    def _wants_kernel(self, hyperplanes: Hyperplanes) -> bool:
        is_attempt = self._effort < inf
        if is_attempt or len(hyperplanes) < _FEW_HYPERPLANES:
            return False
        if Recursion.plain_effort < PLAIN_EFFORT and not calls.RECURSION.is_loaded:
            return False
        return self._credit >= 0 or not self.recurs

    def _tasks(self, hyperplanes: Hyperplanes, start: int) -> list[range]:
        """The next insertions that are small enough for the kernel, in tasks for the threads."""
        dimension = len(hyperplanes[0]) - 1
        # The less the memory has helped, the larger are the insertions that go without it.
        memory = self._remembered.cache_info()
        misses_per_hit = memory.misses // (2 * memory.hits + 1)
        most = min(_MOST_TASK, _LEAST_TASK * max(1, misses_per_hit))

        tasks = []
        stop = start
        effort = 0
        while stop < len(hyperplanes):
            insertion = sum(comb(stop, k) for k in range(1, min(stop + 1, dimension)))
            if insertion > most and dimension > 3:
                break
            stop += 1
            effort += insertion
            if effort > _LEAST_TASK:
                tasks.append(range(start, stop))
                start = stop
                effort = 0
        if start < stop:
            tasks.append(range(start, stop))
        return tasks


def restrict(rows: Iterable[Homogeneous], onto: Homogeneous) -> set[Homogeneous]:
    """The distinct hyperplanes that other rows induce on a hyperplane, in one dimension less."""
    column = pivot(onto)
    induced = {unoriented(eliminate(row, onto, column)) for row in rows}
    induced.discard((1,) + (0,) * (len(onto) - 2))  # What a parallel row leaves: 1 = 0.
    return induced


def _slice(normals: Sequence[Homogeneous]) -> Hyperplanes:
    """What the other hyperplanes cut from a translate of the last."""
    *others, last = linear(normals)
    column = pivot(last)
    rows = {unoriented((row[column], *eliminate(row, last, column)[1:])) for row in others}
    return tuple(sorted(rows))


def _without_unused(rows: set[Homogeneous]) -> Hyperplanes:
    """Drop the coordinates that no row uses, so that more restrictions look the same."""
    constants, *columns = zip(*sorted(rows), strict=True)
    used = [column for column in columns if any(column)]
    return tuple(zip(constants, *used, strict=True))
