"""Call the kernels: give them their memory, share the work among threads, and load them late."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from arrangement.compiler.loading import Kernel
from arrangement.cores import core_count
from arrangement.invariants.kernel.layout import (
    BITS,
    NEXT,
    NO_SYMMETRY,
    SCRATCH_LINES,
    SIZE,
    STOP,
    UNLUCKY,
    WORD,
    Array,
    Chain,
    CoverSpace,
)
from arrangement.invariants.residues import Modular, Residues
from arrangement.watch import Watch

S = TypeVar("S")
T = TypeVar("T")

_POLL_SECONDS = 0.05


class FlatTable:
    """Numbers distinct flats, in the order in which they come. A line is a size and a bit set."""

    def __init__(self, hyperplanes: int) -> None:
        self.count = 0
        self._lines = np.zeros((0, 1 + _words(hyperplanes)), np.int64)
        self._slots = np.zeros(0, np.int64)

    @property
    def sizes(self) -> Array:
        """How many hyperplanes contain each flat."""
        return self._lines[: self.count, 0].copy()

    @property
    def bit_sets(self) -> Array:
        """Which hyperplanes those are."""
        return self._lines[: self.count, 1:]

    def number(self, lines: Array) -> Array:
        """The index of each of these flats. A new one gets the next."""
        from arrangement.invariants.kernel.covers import number

        most = self.count + len(lines)
        if most > len(self._lines):
            known = self._lines[: self.count]
            room = 1 << most.bit_length()
            self._lines = np.empty((room, known.shape[1]), np.int64)
            self._slots = np.full(2 * room, -1, np.int64)
            number(known, self._lines, 0, self._slots, np.empty(len(known), np.int64))
        indices = np.empty(len(lines), np.int64)
        # A copy has no gaps between its lines, and the kernel is compiled only for such arrays.
        self.count = number(lines.copy(), self._lines, self.count, self._slots, indices)
        return indices


def added_counts(rows: Modular, steps: range) -> list[int]:
    """What these rows add to w_2, w_3, ... of those before them. The constant comes last."""
    from arrangement.invariants.kernel.deletion import add_hyperplanes

    def run(residues: Residues) -> list[int] | None:
        lanes, _, width = residues.rows.shape
        work = np.empty((width - 1, lanes, steps.stop, width), np.int64)
        work[0] = residues.rows[:, : steps.stop]
        stack = np.zeros((width, 2), np.int64)
        stack[0, NEXT] = steps.start
        stack[0, STOP] = steps.stop
        counts = np.zeros(width, np.int64)
        lucky = add_hyperplanes(work, residues.moduli, _scratch(steps.stop), stack, counts)
        return counts[2:].tolist() if lucky else None

    return rows.run(run)


def covers(
    rows: Modular, flats: Array, rank: int, chain: Chain, *, affine: bool, named: bool
) -> Array:
    """For bit sets of one rank, a line for each cover, with the columns that ``layout`` names."""
    from arrangement.invariants.kernel.covers import find_covers

    def run(residues: Residues) -> Array | None:
        lanes, count, width = residues.rows.shape
        space = _cover_space(lanes, count, width, rank)
        columns = BITS + _words(count) if named else BITS
        found = np.empty((len(flats) * count, columns), np.int64)
        total = find_covers(
            flats.copy(), residues.rows, residues.moduli, chain, affine, named, space, found
        )
        return None if total == UNLUCKY else found[:total]

    return rows.run(run)


def whole_space(hyperplanes: int) -> Array:
    """The bit sets of rank 0: just the empty one."""
    return np.zeros((1, _words(hyperplanes)), np.int64)


def in_threads(function: Callable[[S], T], tasks: Sequence[S], watch: Watch) -> Iterator[T]:
    """The results in order, from all cores. Only a few tasks run ahead, which bounds the memory."""
    if len(tasks) == 1:
        yield function(tasks[0])
        return
    cores = core_count()
    pool = ThreadPoolExecutor(cores)
    running: deque[Future[T]] = deque()

    def oldest() -> T:
        while not wait([running[0]], _POLL_SECONDS).done:
            watch.tick()
        return running.popleft().result()

    try:
        for task in tasks:
            running.append(pool.submit(function, task))
            if len(running) > 2 * cores:
                yield oldest()
        while running:
            yield oldest()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _words(hyperplanes: int) -> int:
    return hyperplanes // WORD + 1


def _scratch(rows: int) -> Array:
    return np.empty((SCRATCH_LINES, 4 * rows + 2), np.int64)


def _cover_space(lanes: int, count: int, width: int, rank: int) -> CoverSpace:
    bases = np.empty((rank + 1, lanes, width, width + 1), np.int64)
    bases[0] = np.eye(width, width + 1)
    return CoverSpace(
        bases=bases,
        cuts=np.empty(count, np.int64),
        induced=np.empty((lanes, count, width - rank), np.int64),
        scratch=_scratch(count),
        first=np.empty(count, np.int64),
        following=np.empty(count, np.int64),
        members=np.empty(count, np.int64),
        moved=np.empty(count, np.int64),
        inner=np.empty(count, np.uint32),
        colours=np.empty(count, np.uint32),
        scores=np.empty(count, np.uint32),
    )


def rehearse_recursion() -> None:
    """Count two lines in the plane."""
    added_counts(Modular([(1, 0, 0), (0, 1, 0)], None), range(1, 2))


def rehearse_orbits() -> None:
    """Find and number the covers of the plane, which are two lines."""
    rows = Modular([(1, 0), (0, 1)], None)
    found = covers(rows, whole_space(2), 0, NO_SYMMETRY, affine=False, named=True)
    FlatTable(2).number(found[:, SIZE:])


RECURSION = Kernel(rehearse_recursion)
ORBITS = Kernel(rehearse_orbits)
