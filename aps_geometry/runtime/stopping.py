"""How work ends early: at a limit, when a worker is lost, or when nobody waits for it."""

import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import contextmanager
from typing import Any, Protocol

from arrangement.watch import Stopped, Watch

__all__ = [
    "DaskClient",
    "TaskWatch",
    "cancel_flags",
    "is_cancelled",
    "require_connection",
    "workers_guarded",
]

_CANCELLED = "nobody waits for this task"
_LOST = "a worker or the cluster was lost"

cancel_flags: list[Any] = []
"""In one of our worker processes, the flag that it shares with its parent."""


class DaskClient(Protocol):
    """What we use of ``distributed.Client``, which need not be installed."""

    status: str

    def get_executor(self, *, pure: bool) -> Executor:
        """The client as an executor of ``concurrent.futures``."""

    def nthreads(self) -> dict[str, int]:
        """How many threads each worker has."""


def is_cancelled() -> bool:
    """Whether this is a task of our workers or of Dask's, and nobody waits for it any more."""
    if any(flag.value for flag in cancel_flags):
        return True
    # Dask cannot stop a task that runs, but it does mark it.
    task = getattr(sys.modules.get("distributed.worker"), "thread_state", None)
    if (worker := getattr(task, "execution_state", {}).get("worker")) is None:
        return False
    state = getattr(worker.state.tasks.get(getattr(task, "key", None)), "state", None)
    return state == "cancelled"


class TaskWatch(Watch):
    """The watch of a task on a worker. It also stops the task once nobody waits for it."""

    def __init__(self, seconds_left: float, reason: str) -> None:
        super().__init__(listener=_stop_if_cancelled)
        self.stop_within(seconds_left, reason)

    def cancel(self) -> None:
        """Stop the tasks that share this object, which are those in threads."""
        self.stop_within(0, _CANCELLED)

    def __reduce__(self) -> tuple[type["TaskWatch"], tuple[float, str]]:
        """Another machine has another clock, so what travels is the time that is left."""
        return TaskWatch, (self.seconds_left, self.limit_reason)


def _stop_if_cancelled(_: Watch) -> None:
    if is_cancelled():
        raise Stopped(_CANCELLED)


@contextmanager
def workers_guarded() -> Iterator[None]:
    """Around a call to an executor or a future: a lost worker or scheduler stops the run.

    Dask reruns the tasks of a dead worker by itself, and raises only when it gives up.
    """
    try:
        yield
    except Exception as error:
        from_dask = type(error).__module__.startswith("distributed")
        if from_dask or isinstance(error, BrokenExecutor | CancelledError | MemoryError | OSError):
            raise Stopped(_LOST) from error
        raise


def require_connection(client: DaskClient | None) -> None:
    """While a future is awaited: stop the run if its Dask client has lost the scheduler.

    The future itself may never tell. If the connection breaks while its result is being fetched,
    Dask neither fails it nor cancels it.
    """
    if client is not None and client.status != "running":
        raise Stopped(_LOST)
