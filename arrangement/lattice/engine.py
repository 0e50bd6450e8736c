"""Run the kernel in the interpreter until compiling it pays, and under numba from then on.

Loading numba takes a fraction of a second, and the first compilation after installing takes
seconds. In that time the interpreter lists tens of thousands of faces. Both work on the same
arrays, so a run can change over between two insertions.
"""

from collections.abc import Callable
from inspect import getmembers, isfunction
from typing import Any

import numpy as np

from arrangement.lattice import kernel

SMALL = 1_200
"""A lattice with fewer faces never starts the compiler."""
LARGE = 40_000
"""A lattice with more faces always does."""


class Engine:
    """Calls kernel functions. Between the two sizes it compiles on request, or on a second job."""

    def __init__(self) -> None:
        self._compiled: dict[Callable[..., Any], Callable[..., Any]] = {}
        self._seen_medium_job = False

    def __call__(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if self._compiled:
            return self._compiled[function](*arguments)
        return function(*[x.data if type(x) is np.ndarray else x for x in arguments])

    def expect(self, face_count: int, eager: bool = False) -> None:
        """Prepare for work on a lattice of this size."""
        if face_count >= (SMALL if eager else LARGE):
            self.compile()

    def wants_to_compile(self, asked: bool) -> bool:
        return asked or self._seen_medium_job

    def note_job(self, face_count: int) -> None:
        self._seen_medium_job |= face_count >= SMALL

    def compile(self) -> None:
        if not self._compiled:
            self._compiled = _compile_kernel()


def _compile_kernel() -> dict[Callable[..., Any], Callable[..., Any]]:
    from numba import njit
    from numba.extending import register_jitable

    compiled: dict[Callable[..., Any], Callable[..., Any]] = {}
    for name, function in getmembers(kernel, isfunction):
        if name.startswith("_"):
            register_jitable(_nrt=False)(function)
            continue
        # The kernel allocates nothing, so it needs no reference counts (_nrt).
        try:
            compiled[function] = njit(cache=True, nogil=True, _nrt=False)(function)
        except RuntimeError:  # There is no folder to which the cache may be written.
            compiled[function] = njit(nogil=True, _nrt=False)(function)
    return compiled


engine = Engine()
