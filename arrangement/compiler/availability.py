"""Whether this process can use numba. Where it cannot, callers take their plain method."""

import logging
import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from arrangement.interrupts import interrupts_held

__all__ = ["has_numba", "warn_once"]

_MEGABYTE = 2**20
_LOADING_BYTES = 500 * _MEGABYTE
"""The address space that numba, LLVM and a compilation take, with a margin."""
_BYTES_PER_CORE = 50 * _MEGABYTE
"""numba loads scipy's BLAS, which reserves a stack and a buffer for each core."""


@cache
def has_numba() -> bool:
    """Whether numba is installed, switched on and loads. The first call imports it."""
    if find_spec("numba") is None:
        return False

    # This is asked before the import, since BLAS retries a failed allocation for ever, and LLVM
    # ends the process.
    if not _has_room():
        warn_once("the memory limit (ulimit) leaves no room for compiled code, so this is slower")
        return False

    try:
        with interrupts_held():  # Ctrl-C would leave numba half imported.
            import numba
    except Exception as error:  # Such as a numpy that is too new for it.
        warn_once(f"numba does not load ({error}), so this is slower")
        return False

    # The kernels rely on machine integers that wrap round, so the interpreter cannot run them.
    return not numba.config.DISABLE_JIT


@cache
def warn_once(message: str) -> None:
    """Put a note on standard error, unless this process has done so already."""
    logging.getLogger("arrangement.compiler").warning("note: %s", message)


def _has_room() -> bool:
    """Whether the limits on this process's memory leave enough for numba."""
    try:
        import resource

        pages = Path("/proc/self/statm").read_text().split()
    except (ImportError, OSError):  # Only Linux enforces these limits.
        return True

    needed = _LOADING_BYTES + _BYTES_PER_CORE * len(os.sched_getaffinity(0))
    pages_in_use = {resource.RLIMIT_AS: int(pages[0]), resource.RLIMIT_DATA: int(pages[5])}
    for kind, used in pages_in_use.items():
        limit, _ = resource.getrlimit(kind)
        if limit != resource.RLIM_INFINITY and used * resource.getpagesize() + needed > limit:
            return False
    return True
