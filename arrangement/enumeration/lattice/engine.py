"""Run the kernel in the interpreter until compiling it pays, and under numba from then on.

Loading numba takes a fraction of a second, and the first compilation after installing takes
seconds. In that time the interpreter lists tens of thousands of faces. Both work on the same
arrays, so a run can change over between two insertions. Without numba, it never does.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from arrangement.enumeration.stages import wait_for
from arrangement.watch import UNWATCHED, Watch

SMALL = 1_200
"""A lattice with fewer faces never starts the compiler."""
LARGE = 40_000
"""A lattice with more faces always does. Between the two, only an eager run does."""

T = TypeVar("T")


class Engine:
    """Calls the functions of ``kernel`` and ``zone``."""

    def __init__(self) -> None:
        self._compiled: dict[str, Callable[..., Any]] = {}
        self._has_no_compiler = False
        self.has_done_medium_job = False
        """A process that comes back for more is likely to gain from compiling."""

    def __call__(self, function: Callable[..., T], *arguments: object) -> T:
        if self._compiled:
            result: T = self._compiled[function.__name__](*arguments)
            return result
        # The interpreter reads single entries much faster from a memory view than from an array.
        return function(*[x.data if type(x) is np.ndarray else x for x in arguments])

    @property
    def is_settled(self) -> bool:
        """Whether the kernel is compiled already, or never will be."""
        return bool(self._compiled) or self._has_no_compiler

    def expect(self, face_count: int, eager: bool = False, watch: Watch = UNWATCHED) -> None:
        """Prepare for a lattice of this size."""
        if self.is_settled or face_count < (SMALL if eager else LARGE):
            return
        from arrangement.enumeration.lattice.machine_code import FUNCTIONS, KERNEL

        if wait_for(KERNEL, watch):
            self._compiled = FUNCTIONS
        else:
            self._has_no_compiler = True


engine = Engine()
