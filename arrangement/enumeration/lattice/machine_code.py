"""The kernel under numba. ``kernel`` itself does not import it, so small jobs start at once."""

from collections.abc import Callable
from inspect import getmembers, isfunction
from typing import Any

import numpy as np

from arrangement.compiler.jit import compiled, internal
from arrangement.compiler.loading import Kernel
from arrangement.enumeration.lattice import kernel, zone

FUNCTIONS: dict[str, Callable[..., Any]] = {
    name: internal(function) if name.startswith("_") else compiled(function)
    for module in (kernel, zone)
    for name, function in getmembers(module, isfunction)
}


def rehearse() -> None:
    """Call each entry point on an empty fan. Only the types of the arguments matter."""
    table = np.zeros((0, 0), np.int32)
    indices = np.zeros(0, np.int32)
    values = np.zeros(0)
    marks = np.zeros(0, np.uint8)
    shadows = np.zeros((0, 0))
    FUNCTIONS["link"](table, table, 0)
    FUNCTIONS["find_met"](table, table, values, indices, 0, 0, 0, 0)
    FUNCTIONS["trace"](table, table, values, indices, shadows, values, 0.0, 0, 0)
    FUNCTIONS["sweep"](table, table, values, indices, marks, 0, 0)
    FUNCTIONS["find_cut"](table, table, values, indices, indices, 0, 0)
    FUNCTIONS["split"](table, table, values, indices, table, 0, 0, 0)
    FUNCTIONS["list_rays"](table, table, indices, marks, indices, indices, indices)


KERNEL = Kernel(rehearse)
