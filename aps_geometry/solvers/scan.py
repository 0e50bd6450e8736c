"""Trying a list of cases in order until one holds an equilibrium, alone or over workers.

Batches are collected in the order of the list. So the profile that is found, and the counts, are
the same for any number of workers and any executor.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from aps_geometry.cells.program import profile_inside
from aps_geometry.cells.simplex import Program
from aps_geometry.model import Profile
from aps_geometry.model.exact import Exact, exact, fractions
from aps_geometry.runtime.run import Run
from aps_geometry.runtime.workers import processes
from arrangement.cores import core_count
from arrangement.interrupts import Tick

__all__ = ["Scan", "Tally"]

Case = TypeVar("Case")


class NearMiss(NamedTuple):
    """A case's least epsilon, and a profile at it, or just above it if it ``is_open``."""

    epsilon: Exact
    is_open: bool
    alpha: Profile

    def beats(self, other: "NearMiss | None") -> bool:
        """Whether this one comes strictly nearer to an equilibrium."""
        return other is None or self[:2] < other[:2]


@dataclass
class Tally:
    """The work done on one batch, and the best profile met.

    ``ceiling`` is the regret that a profile must beat to be worth noting, if any is known.
    """

    ceiling: Exact | None
    cases: int = 0
    faces: int = 0
    lps: int = 0
    best: NearMiss | None = None
    found: Profile | None = None

    def judge(
        self, solved: Program | None, target: Exact, inside: Sequence[Exact]
    ) -> Profile | None:
        """The equilibrium that a case's solved LP gives, if any. A near miss is noted."""
        if solved is None:
            return None
        if solved.attained and solved.epsilon == target:
            return fractions(solved.alpha)
        miss = NearMiss(solved.epsilon, not solved.attained, profile_inside(solved, inside))
        if miss.beats(self.best):
            self.ceiling, self.best = miss.epsilon, miss
        return None


Examine = Callable[[Case, Tally, Tick], Profile | None]


@dataclass
class Scan(Generic[Case]):
    """``examine`` decides one of ``total`` cases, and must pickle. A batch should take 0.1 s.

    Workers are processes, if the user asks for any. But where ``examine`` is compiled, they are
    ``threads``, by default one for each core.
    """

    run: Run
    examine: Examine[Case]
    stage: str
    total: int | None
    batch_size: int
    threads: bool = False
    done: int = 0
    best: NearMiss | None = None

    def first_equilibrium(self, cases: Iterable[Case]) -> Profile | None:
        """The profile of the first case that has one. None is a proof that no case has."""
        self._began, remaining = self.run.seconds, iter(cases)
        batches = iter(lambda: list(islice(remaining, self.batch_size)), [])
        if self.run.executor is not None:
            return self._spread(batches, self.run.executor, self.run.workers(4 * core_count()))
        workers = self.run.workers(core_count() if self.threads else 1)
        if self.total is not None:
            workers = min(workers, self.total // self.batch_size)
        if workers <= 1:
            return self._alone(batches)
        with (ThreadPoolExecutor if self.threads else processes)(workers) as pool:
            return self._spread(batches, pool, workers)

    def steps(self) -> tuple[int, int | None]:
        """What progress shows: how many are done, and of how many."""
        return self.done, self.total

    def record(self, tally: Tally) -> None:
        """Add a batch's work to the run."""
        self.done += tally.cases
        self.run.faces += tally.faces
        self.run.lps += tally.lps
        if self.done and self.total:
            spent = self.run.seconds - self._began
            self.run.remaining = spent * (self.total - self.done) / self.done
        if tally.best is not None and tally.best.beats(self.best):
            self.best = tally.best
            self.run.offer(tally.best.alpha)

    def _alone(self, batches: Iterator[list[Case]]) -> Profile | None:
        for batch in batches:
            tally = self._new_tally()
            try:
                _work(self.examine, batch, tally, self._tick)
            finally:
                self.record(tally)
            if tally.found is not None:
                return tally.found
        return None

    def _spread(self, batches: Iterator[list[Case]], pool: Executor, size: int) -> Profile | None:
        pending: deque[Future[Tally]] = deque()
        watch = self.run.for_tasks()
        try:
            while True:
                for batch in islice(batches, 3 * size - len(pending)):
                    self._tick()
                    task = (self.examine, batch, self._new_tally(), watch.tick)
                    pending.append(self.run.submit(pool, _work, *task))
                if not pending:
                    return None
                tally = self.run.wait(pending[0], self.stage, *self.steps())
                pending.popleft()
                self.record(tally)
                if tally.found is not None:
                    return tally.found
        finally:
            watch.cancel()
            for future in pending:
                future.cancel()

    def _tick(self) -> None:
        self.run.tick(self.stage, *self.steps())

    def _new_tally(self) -> Tally:
        return Tally(None if self.run.best is None else exact(self.run.best.regret))


def _work(examine: Examine[Case], batch: list[Case], tally: Tally, tick: Tick) -> Tally:
    for case in batch:
        tick()
        tally.found = examine(case, tally, tick)
        tally.cases += 1
        if tally.found is not None:
            break
    return tally
