"""Trying a list of cases in order until one holds an equilibrium, alone or over workers.

Batches are collected in the order of the list. So the profile that is found, and the counts, are
the same for any number of workers and any executor.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import islice
from typing import Generic, TypeVar

from aps_geometry.cells.program import LeastProfile
from aps_geometry.model import Profile
from aps_geometry.model.exact import Exact, exact, fractions
from aps_geometry.runtime.run import Run
from aps_geometry.runtime.workers import processes
from arrangement.cores import core_count
from arrangement.watch import Watch

__all__ = ["CaseScan", "Tally"]

Case = TypeVar("Case")

_BATCHES_PER_WORKER = 3  # So many are under way, and no worker waits for its next one.
_WORKERS_PER_CORE = 4  # A guess at the size of a user's executor, which may be a cluster.


@dataclass
class Tally:
    """The work done on one batch, and the best profile met.

    ``ceiling`` is the regret that a profile must beat to be worth noting, if any is known.
    """

    ceiling: Exact | None
    cases: int = 0
    faces: int = 0
    lps: int = 0
    best: LeastProfile | None = None
    found: Profile | None = None

    def judge(self, least: LeastProfile | None, target: Exact) -> Profile | None:
        """The equilibrium that a case's optimum gives, if any. A near miss is noted."""
        if least is None:
            return None
        if least.attained and least.epsilon == target:
            return fractions(least.alpha)
        if least.beats(self.best):
            self.best = least
            self.ceiling = least.epsilon
        return None


Examine = Callable[[Case, Tally, Watch], Profile | None]


@dataclass
class CaseScan(Generic[Case]):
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
    done: int = field(default=0, init=False)
    best: LeastProfile | None = field(default=None, init=False)

    def first_equilibrium(self, cases: Iterable[Case]) -> Profile | None:
        """The profile of the first case that has one. None is a proof that no case has."""
        self._began = self.run.seconds
        batches = _batches(iter(cases), self.batch_size)
        if self.run.executor is not None:
            workers = self.run.workers(_WORKERS_PER_CORE * core_count())
            return self._spread(batches, self.run.executor, workers)
        workers = self.run.workers(core_count() if self.threads else 1)
        if self.total is not None:
            workers = min(workers, self.total // self.batch_size)
        if workers <= 1:
            return self._alone(batches)
        with ThreadPoolExecutor(workers) if self.threads else processes(workers) as pool:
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
            self.run.offer(fractions(tally.best.alpha))

    def _alone(self, batches: Iterator[list[Case]]) -> Profile | None:
        for batch in batches:
            self.run.tick(self.stage, *self.steps())
            tally = self._new_tally()
            try:
                _work(self.examine, batch, tally, self.run)
            finally:  # A batch that is cut short still counts, with its best profile.
                self.record(tally)
            if tally.found is not None:
                return tally.found
        return None

    def _spread(
        self, batches: Iterator[list[Case]], pool: Executor, workers: int
    ) -> Profile | None:
        pending: deque[Future[Tally]] = deque()
        watch = self.run.for_tasks()
        try:
            while True:
                for batch in islice(batches, _BATCHES_PER_WORKER * workers - len(pending)):
                    self.run.tick(self.stage, *self.steps())
                    task = (self.examine, batch, self._new_tally(), watch)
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

    def _new_tally(self) -> Tally:
        best = self.run.best
        return Tally(ceiling=None if best is None else exact(best.regret))


def _batches(cases: Iterator[Case], size: int) -> Iterator[list[Case]]:
    while True:
        batch = list(islice(cases, size))
        if not batch:
            return
        yield batch


def _work(examine: Examine[Case], batch: list[Case], tally: Tally, watch: Watch) -> Tally:
    for case in batch:
        watch.tick()
        tally.found = examine(case, tally, watch)
        tally.cases += 1
        if tally.found is not None:
            break
    return tally
