"""One run of a solver: its limits, its workers, its counts and the best that it has found."""

import gc
import math
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeVar, cast

from aps_geometry.model import Game, Profile, Verdict, check, require_game
from aps_geometry.runtime.stopping import DaskClient, TaskWatch, require_connection, workers_guarded
from arrangement.cores import core_count
from arrangement.errors import InputError
from arrangement.interrupts import interrupts_held
from arrangement.watch import INTERRUPTED, Stopped, Watch

__all__ = ["INTERRUPTED", "Progress", "Run", "Stopped", "Work", "collections_paused"]

T = TypeVar("T")

_REPORT_SECONDS = 0.1
_POLL_SECONDS = 0.05
_SLOW_TO_VERIFY = 50_000  # With more values, verifying a profile takes a share of a time limit.
_OVERRUN_SECONDS = 0.5


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A snapshot for a ``progress`` callback.

    Attributes
    ----------
    stage : str
        What the run is doing.
    done, total : int
        How many steps of the stage are finished, and of how many. The total is None if unknown, and
        for the faces an estimate.
    seconds : float
        The time since the start.
    lower_bound, upper_bound : Fraction
        The least epsilon lies between them. The upper one may be None.
    estimated_share : float or None
        The search's estimate of the share of its tree that is done.
    remaining : float or None
        An estimate of the seconds until the stage ends, where its steps take about equally long.
    """

    stage: str
    done: int
    total: int | None
    seconds: float
    lower_bound: Fraction
    upper_bound: Fraction | None
    estimated_share: float | None = None
    remaining: float | None = None


class Work(Watch):
    """A watch that has workers, and reports to a user's ``Progress`` callback.

    ``jobs`` is None for the method's own choice and 0 for every core.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        jobs: int | None = None,
        executor: object = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        super().__init__(time_limit, None if progress is None else self._report)
        self.jobs = _checked_jobs(jobs)
        self.client = cast(DaskClient, executor) if hasattr(executor, "get_executor") else None
        if self.client is not None:
            executor = self.client.get_executor(pure=False)
        self.executor = _checked_executor(executor)
        self.progress = progress
        self.lower_bound = Fraction(0)
        self.upper_bound: Fraction | None = None
        self.estimated_share: float | None = None
        self.remaining: float | None = None
        self._reported = 0.0

    def for_tasks(self) -> TaskWatch:
        """The time limit, for tasks to take along to their workers."""
        return TaskWatch(self.seconds_left, self.limit_reason)

    def workers(self, default: int) -> int:
        """How many workers to use, for a method that would choose ``default``."""
        return default if self.jobs is None else self.jobs or core_count()

    def _report(self, _: Watch) -> None:
        """Hand the user's callback a snapshot, at most ten times a second."""
        seconds = self.seconds
        if self.progress is None or seconds - self._reported < _REPORT_SECONDS:
            return
        self._reported = seconds
        self.progress(
            Progress(
                stage=self.stage,
                done=self.done,
                total=self.total,
                seconds=seconds,
                lower_bound=self.lower_bound,
                upper_bound=self.upper_bound,
                estimated_share=self.estimated_share,
                remaining=self.remaining,
            )
        )

    def submit(self, pool: Executor, task: Callable[..., T], *arguments: Any) -> Future[T]:
        """Hand a task to a worker, whole."""
        with interrupts_held(), workers_guarded():
            return pool.submit(task, *arguments)

    def wait(self, future: Future[T], stage: str, done: int = 0, total: int | None = None) -> T:
        """The future's result, ticking while it is awaited."""
        while True:
            self.tick(stage, done, total)
            with workers_guarded():
                try:
                    return future.result(_POLL_SECONDS)
                except TimeoutError:
                    if future.done():
                        return future.result()
            require_connection(self.client)

    @contextmanager
    def pool(self, make: Callable[[], Executor | None]) -> Iterator[Executor | None]:
        """The user's executor, or else one from ``make`` that is shut down afterwards."""
        own = make() if self.executor is None else None
        try:
            yield own or self.executor
        finally:
            if own is not None:
                own.shutdown(wait=False, cancel_futures=True)


class Run(Work):
    """The watch of a solver, with the state that outlives a solver which is cut short.

    A solver calls ``tick`` often, adds to the counts, and ``offer``s promising profiles.
    """

    def __init__(
        self,
        game: Game,
        time_limit: float | None = None,
        jobs: int | None = None,
        executor: object = None,
        progress: Callable[[Progress], None] | None = None,
        max_faces: int | None = None,
    ) -> None:
        require_game(game)
        super().__init__(time_limit, jobs, executor, progress)
        self.game = game
        self.max_faces = max_faces
        self.faces = 0
        self.lps = 0
        self.nodes = 0
        self.best: Verdict | None = None
        self._has_time_to_verify = True

    def offer(self, alpha: Profile) -> Verdict:
        """Verify a profile exactly, and keep it if it is feasible and has the lowest regret yet."""
        if self.best is not None and self.best.alpha == alpha:
            return self.best
        with collections_paused():
            verdict = check(self.game, alpha)
        if verdict.feasible and (self.best is None or verdict.regret < self.best.regret):
            self.best = verdict
            if self.upper_bound is None or verdict.regret < self.upper_bound:
                self.upper_bound = verdict.regret
        return verdict

    def reserve_verification(self) -> None:
        """In a huge game, stop so early that verifying the last profile ends near the limit.

        The profile of zeros is the quickest to verify, and any other takes up to about seven
        times as long. So it tells how long to reserve, and is there if the limit allows no more.
        """
        if self.seconds_left < math.inf and self.game.table.count > _SLOW_TO_VERIFY:
            zeros = (Fraction(0),) * self.game.n
            began = self.seconds
            self.offer(zeros)
            self.move_limit(-max(0.0, 7 * (self.seconds - began) - _OVERRUN_SECONDS))
            self._has_time_to_verify = self.has_time()

    def offer_last(self, alpha: Profile) -> None:
        """Offer the best profile of a run that was cut short, if the limit left room for that."""
        if self._has_time_to_verify:
            self.offer(alpha)


def _checked_jobs(jobs: object) -> int | None:
    if jobs is None:
        return None
    if not (isinstance(jobs, Integral) and int(jobs) >= 0):
        raise InputError(f"jobs: expected a count, or 0 for every core, got {jobs!r}")
    return int(jobs)


def _checked_executor(executor: object) -> Executor | None:
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError("executor: expected a concurrent.futures executor or a Dask client")
    return cast(Executor | None, executor)


@contextmanager
def collections_paused() -> Iterator[None]:
    """For work that makes no cycles, as each collection would walk all of a huge game's values."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
