"""Leave a compilation to another process, since numba cannot be interrupted."""

import subprocess
import sys
from functools import cache
from pathlib import Path

__all__ = ["compiler_process"]


@cache
def compiler_process(module: str, function: str) -> "subprocess.Popen[bytes]":
    """The one process that calls ``module.function()``, which fills numba's cache on disk.

    It may outlive a run that was cut short, and the next run then finds the cache full.
    """
    code = f"import sys; sys.path.insert(0, sys.argv[1]); import {module} as m; m.{function}()"
    command = [sys.executable, "-P", "-c", code, str(Path(__file__).parents[1])]
    quiet = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
