"""Handing the games of a sweep to an executor, and logging each answer as it arrives."""

import os
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from math import isfinite

from aps_geometry.model import Game, to_epsilon
from aps_geometry.runtime.run import Progress, Work
from aps_geometry.runtime.stopping import DaskClient, require_connection, workers_guarded
from aps_geometry.runtime.workers import processes
from aps_geometry.sweep.lines import to_line
from aps_geometry.sweep.log import appending
from aps_geometry.sweep.record import Record, solve_task
from aps_geometry.sweep.summary import Summary, summarize, summary_table
from aps_geometry.sweep.tasks import Task, as_tasks
from arrangement.cores import core_count
from arrangement.errors import InputError
from arrangement.exact.rationals import fraction_text
from arrangement.interrupts import interrupts_held
from arrangement.watch import Watch

__all__ = ["Sweep", "sweep"]

_RECOUNT_SECONDS = 5
_POLL_SECONDS = 0.2

_Key = tuple[str, str | None]
"""What identifies a game in a log: its name and its digest."""


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """The outcome of a sweep. ``print`` shows the summary.

    Attributes
    ----------
    records : tuple of Record
        In the order of the games.
    total, resumed : int
        The number of games, and of those that were in the log already.
    seconds : float
        The time of this call.
    reason : str or None
        Why some games have no record. The same call will finish them.
    """

    records: tuple[Record, ...] = field(repr=False)
    total: int
    resumed: int
    seconds: float = field(compare=False, repr=False)
    reason: str | None = None

    @property
    def complete(self) -> bool:
        """Whether every game has a record, be it "unknown"."""
        return len(self.records) == self.total

    @cached_property
    def summary(self) -> tuple[Summary, ...]:
        """A row for each distribution, size and share of budgets."""
        return summarize(self.records)

    def __str__(self) -> str:
        return "\n".join(summary_table(self.summary))


def sweep(
    games: Iterable[Task] | Mapping[str, Game],
    log: str | os.PathLike[str] | None = None,
    *,
    epsilon: object = 0,
    time_limit: float | None = None,
    retry_unknown: bool = False,
    jobs: int | None = None,
    executor: object = None,
    progress: Callable[[Progress], None] | None = None,
) -> Sweep:
    """For each game, decide whether it has an epsilon-equilibrium, and find its least epsilon.

    Parameters
    ----------
    games : iterable of Task, or dict
        From ``grid`` or ``folder``, or games by name.
    log : path, optional
        A JSON Lines file to which each answer is appended. A game that is there already is not
        solved again.
    epsilon : number or str, default 0
        The gain that a bidder may forgo.
    time_limit : float, optional
        Seconds for each game.
    retry_unknown : bool, default False
        Solve the unknown games of the log again.
    jobs : int, optional
        The number of processes. By default there is one for each core.
    executor : Executor or distributed.Client, optional
        Takes the place of those processes.
    progress : callable, optional
        Gets a ``Progress`` up to ten times a second.

    Returns
    -------
    Sweep
        The records and their summary.

    Raises
    ------
    InputError
        If an argument or the log is wrong, or the worker processes cannot start.

    Examples
    --------
    >>> from aps_geometry.sweep import grid
    >>> [row.games for row in sweep(grid(2, [2, 3], seeds=5), jobs=1).summary]
    [5, 5]
    """
    tasks = as_tasks(games)
    target = to_epsilon(epsilon)
    solve_one = partial(solve_task, target=target, time_limit=_seconds_per_game(time_limit))
    work = Work(jobs=jobs, executor=executor, progress=progress)
    with ExitStack() as stack:
        file, logged = (None, []) if log is None else stack.enter_context(appending(log))
        known = _by_key(logged, target)
        if retry_unknown:
            known = {key: record for key, record in known.items() if record.status == "optimal"}
        left = [task for task in tasks if (task.name, task.digest) not in known]
        resumed = len(tasks) - len(left)
        done = resumed
        with work.stoppable(), closing(_answers(left, solve_one, work)) as answers:
            for record in answers:
                if record is not None:
                    with interrupts_held():  # The log and the result must agree.
                        if file is not None:
                            file.write(to_line(record))
                            file.flush()
                        known[record.name, record.digest] = record
                    done += 1
                work.tick("games", done, len(tasks))
    records = (known.get((task.name, task.digest)) for task in tasks)
    return Sweep(
        records=tuple(record for record in records if record is not None),
        total=len(tasks),
        resumed=resumed,
        seconds=work.seconds,
        reason=work.reason,
    )


def _seconds_per_game(time_limit: float | None) -> float | None:
    """The limit as the log holds it. A wrong one is refused here, and not on some worker."""
    checked = Watch(time_limit).time_limit
    return float(checked) if checked is not None and isfinite(checked) else None


def _by_key(records: list[Record], target: Fraction) -> dict[_Key, Record]:
    for record in records:
        if record.target != target:
            raise InputError(
                f"the log holds a sweep at epsilon {fraction_text(record.target)}, not "
                f"{fraction_text(target)}: keep that epsilon, or choose another file"
            )
    return {(record.name, record.digest): record for record in records}


def _answers(
    tasks: list[Task], solve_one: Callable[[Task], Record], work: Work
) -> Generator[Record | None, None, None]:
    """The records as they finish, and None now and then while none does."""
    workers = min(work.workers(core_count()), len(tasks))
    if work.executor is not None:
        yield from _collect(work.executor, iter(tasks), solve_one, workers, work.client)
    elif workers > 1:
        with processes(workers) as pool:
            yield from _collect(pool, iter(tasks), solve_one, workers, None)
    else:
        yield from map(solve_one, tasks)


def _windows(client: DaskClient | None, workers: int) -> Iterator[int]:
    """How many games to have under way: enough for every worker, and few enough to cancel fast.

    A Dask cluster may grow, so its workers are counted again from time to time.
    """
    while True:
        require_connection(client)
        if client is not None:
            workers = sum(client.nthreads().values())
        recount = time.monotonic() + _RECOUNT_SECONDS
        while time.monotonic() < recount:
            yield 32 + 4 * workers


def _collect(
    executor: Executor,
    tasks: Iterator[Task],
    solve_one: Callable[[Task], Record],
    workers: int,
    client: DaskClient | None,
) -> Iterator[Record | None]:
    pending: set[Future[Record]] = set()
    try:
        with workers_guarded():
            for window in _windows(client, workers):
                for task in islice(tasks, max(0, window - len(pending))):
                    with interrupts_held():
                        pending.add(executor.submit(solve_one, task))
                if not pending:
                    return
                finished, pending = wait(pending, _POLL_SECONDS, FIRST_COMPLETED)
                # Failures come last, so that every answer which has arrived is kept.
                for future in sorted(finished, key=_has_failed):
                    yield future.result()
                if not finished:
                    require_connection(client)
                yield None
    finally:
        for future in pending:
            future.cancel()


def _has_failed(future: Future[Record]) -> bool:
    return future.cancelled() or future.exception() is not None
