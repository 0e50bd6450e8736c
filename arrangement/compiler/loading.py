"""Leave a compilation to another process, since numba cannot be interrupted."""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from arrangement.compiler import store
from arrangement.compiler.availability import has_numba, warn_once
from arrangement.interrupts import interrupts_held
from arrangement.watch import UNWATCHED, Watch

__all__ = ["Kernel"]

_ATTEMPTS = 2  # A compiler that was killed is started again.
_POLL_SECONDS = 0.05


class Kernel:
    """The compiled functions that ``rehearse``, a module's function, calls on a tiny input.

    The compiling process may outlive a run that was cut short, and the next run then finds the
    cache full. Where nothing can be saved, it hands the code over through a pipe.
    """

    def __init__(self, rehearse: Callable[[], object]) -> None:
        self._rehearse = rehearse
        self._loaded = False
        self._failed = False
        self._attempts = 0
        """How many compiling processes were started."""
        self._compile_here = False
        """Whether no other process can compile the kernel for this one."""
        self._forget_threads()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._forget_threads)

    @property
    def is_loaded(self) -> bool:
        """Whether this process has loaded the kernel already, so that a small input may use it."""
        return self._loaded

    def is_ready(self) -> bool:
        """Whether the kernel is loaded. If the cache lacks it, another process starts on it."""
        if self._loaded:
            return True
        if self._failed or self._compile_here or not has_numba():
            return False
        with self._lock:
            if not self._loaded and not self._is_compiling():
                self._load_or_start()
        return self._loaded

    def wait(self, watch: Watch = UNWATCHED) -> bool:
        """Load the kernel, and tick the watch during a compilation.

        Return False if there can be no compiled code, as without numba. The caller must then take
        its plain method.
        """
        while not self.is_ready():
            if self._failed or not has_numba():
                return False
            watch.tick()
            if self._compile_here:
                self._compile()
            else:
                time.sleep(_POLL_SECONDS)
        return True

    def _forget_threads(self) -> None:
        self._lock = threading.Lock()
        self._listener: threading.Thread | None = None

    def _is_compiling(self) -> bool:
        return self._listener is not None and self._listener.is_alive()

    def _load_or_start(self) -> None:
        with interrupts_held():  # Inside numba, Ctrl-C can be lost, or leave it half imported.
            from arrangement.compiler.jit import cache_only, can_cache

            if not can_cache():
                self._do_without_cache()
                return
            try:
                with cache_only():
                    self._rehearse()
                self._loaded = True
            except store.MissingCodeError as missing:
                if str(missing) and self._attempts == 0:
                    warn_once(f"{missing}, so it is compiled again")
                self._start()
            except Exception as error:
                self._give_up(error)

    def _start(self) -> None:
        if self._attempts == _ATTEMPTS:
            self._do_without_cache()
            return
        self._attempts += 1
        with suppress(OSError, RuntimeError):  # The system may refuse a process, or a thread.
            process = _launch(self._rehearse.__module__, self._rehearse.__name__)
            self._listener = threading.Thread(target=_collect, args=(process,), daemon=True)
            self._listener.start()

    def _do_without_cache(self) -> None:
        self._compile_here = True
        warn_once(
            "compiled code cannot be kept with this numba or on this system, "
            "so each run compiles what it needs"
        )

    def _compile(self) -> None:
        try:
            self._rehearse()
            self._loaded = True
        except Exception as error:
            self._give_up(error)

    def _give_up(self, error: Exception) -> None:
        self._failed = True
        name = self._rehearse.__module__
        warn_once(f"{name} does not compile, so this is slower: {type(error).__name__}: {error}")


def _launch(module: str, function: str) -> "subprocess.Popen[bytes]":
    """A process outside the terminal's group, so that Ctrl-C does not waste its work."""
    code = f"import sys; sys.path[:] = sys.argv[3:]; import {__name__} as m; m._serve()"
    path = [str(Path(__file__).parents[2]), *map(str, sys.path)]
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code, module, function, *path],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        bufsize=0,
        **apart,
    )


def _serve() -> None:
    """The compiling process: fill the cache, and send back what it would not take."""
    module, function = sys.argv[1:3]
    rehearse = getattr(import_module(module), function)
    with os.fdopen(os.dup(1), "wb") as pipe:
        os.dup2(2, 1)  # Whatever else is printed stays out of the pipe.
        with store.sole_writer(Path(rehearse.__code__.co_filename).parent, module):
            rehearse()
        pickle.dump(store.unsaved, pipe)


def _collect(process: "subprocess.Popen[bytes]") -> None:
    """Wait for the compiling process, and take over the code that it could not save."""
    output, _ = process.communicate()
    if process.returncode != 0:
        return
    entries = pickle.loads(output)
    if entries:
        store.unsaved.update(entries)
        warn_once(
            "compiled code cannot be saved, so each run compiles it: "
            "set NUMBA_CACHE_DIR to a writable folder with some room"
        )
