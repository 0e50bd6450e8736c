"""Worker processes that leave Ctrl-C to their parent, and never outlive it."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from ctypes import c_bool
from typing import Any

from aps_geometry.runtime.stopping import cancel_flags
from arrangement.errors import InputError
from arrangement.interrupts import interrupts_held
from arrangement.watch import Stopped

__all__ = ["processes"]

_WINDOWS_WORKERS = 61  # Python cannot wait for more processes there.


@contextmanager
def processes(workers: int) -> Iterator[Executor]:
    """Worker processes that are all gone when the block ends, however it ends.

    A long task should poll ``is_cancelled``: the block waits for the tasks that have begun.
    """
    method = multiprocessing.get_start_method(allow_none=True)
    forks = (method or multiprocessing.get_all_start_methods()[0]) == "fork"
    # A fork server would outlive us, and pass our signal mask on to the caller's own processes.
    context = multiprocessing.get_context("fork" if forks else "spawn")
    # These flags have no lock for a dying worker to keep.
    cancelled, started = context.RawValue(c_bool, False), context.RawValue(c_bool, False)
    if sys.platform == "win32":
        workers = min(workers, _WINDOWS_WORKERS)
    pool = _Pool(workers, context, _start_worker, (cancelled, started))
    try:
        yield pool
    except Stopped as stop:
        if isinstance(stop.__cause__, BrokenExecutor) and not forks and not started.value:
            raise InputError(
                "the worker processes could not start: put the script's work under "
                '`if __name__ == "__main__":`, or pass jobs=1'
            ) from None
        raise
    finally:
        with interrupts_held():
            cancelled.value = True
            pool.shutdown(cancel_futures=True)


class _Pool(ProcessPoolExecutor):
    def submit(self, *arguments: Any, **keywords: Any) -> Any:
        """A process that starts here inherits a blocked Ctrl-C, until it can ignore it."""
        if not hasattr(signal, "pthread_sigmask"):  # Windows.
            return super().submit(*arguments, **keywords)
        previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().submit(*arguments, **keywords)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _start_worker(cancelled: c_bool, started: c_bool) -> None:
    """Leave Ctrl-C to the parent, and follow it if it is killed."""
    cancel_flags.append(cancelled)
    started.value = True
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
