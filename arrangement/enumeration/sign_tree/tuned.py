"""Run the kernel on a chart, and settle exactly the nodes that it leaves open."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.sign_tree import plain
from arrangement.enumeration.sign_tree.chart import BoxChart
from arrangement.enumeration.sign_tree.plain import HalfSpace
from arrangement.enumeration.sign_tree.scaling import shadows
from arrangement.enumeration.stages import wait_for
from arrangement.exact.linalg import Integers, is_whole, sign
from arrangement.exact.vectors import Doubles, ExactArray
from arrangement.watch import Watch

_BASIS_ENTRIES = 4_000_000
"""Room for the bases along a path. A node whose parent's basis has gone starts afresh."""
_FOUND_ENTRIES = 50_000
_PLAIN_BATCH = 16
_REMEMBERED = 2**16


class Leaves(NamedTuple):
    """Some regions: a line of signs for each, and its witness followed by its margin."""

    signs: NDArray[np.int8]
    witnesses: Doubles | ExactArray


def plain_leaves(chart: BoxChart, start: Integers, watch: Watch) -> Iterator[Leaves]:
    """The plain walk, a few regions at a time."""
    stream = plain.leaves(chart, start, watch)
    while batch := list(islice(stream, _PLAIN_BATCH)):
        signs = np.array([leaf.signs for leaf in batch], np.int8)
        witnesses = np.array([[*leaf.witness.y, leaf.witness.margin] for leaf in batch], object)
        yield Leaves(signs, witnesses)


def tuned_leaves(chart: BoxChart, watch: Watch) -> Iterator[Leaves]:
    """The regions of a chart that has a row. Those that doubles cannot prove come a little late."""
    from arrangement.enumeration.sign_tree.kernel.tree import KERNEL

    if not wait_for(KERNEL, watch):
        yield from plain_leaves(chart, (), watch)
        return

    @lru_cache(_REMEMBERED)
    def is_empty(half_spaces: tuple[HalfSpace, ...]) -> bool:
        return not plain.program(chart, half_spaces, watch).is_feasible

    for signs, witnesses in _finds(chart, watch):
        proved = witnesses[:, -1] > 0
        if proved.any():
            yield Leaves(signs[proved], witnesses[proved])
        for node in signs[~proved].tolist():
            # The kernel has doubled the signs of the few rows that seem to contradict each other.
            # If they do, the node is empty, and so will many others be for the same reason.
            suspects = tuple([HalfSpace(k, sign(x)) for k, x in enumerate(node) if abs(x) == 2])
            if not is_empty(suspects):
                yield from plain_leaves(chart, tuple([sign(x) for x in node if x]), watch)


def _finds(chart: BoxChart, watch: Watch) -> Iterator[Leaves]:
    """Call ``walk`` until the tree ends. Its docstring explains the arrays, and what it finds."""
    from arrangement.enumeration.sign_tree.kernel.proofs import SMALL_ROW
    from arrangement.enumeration.sign_tree.kernel.tree import walk

    count = len(chart.rows)
    width = chart.width
    rows = shadows(chart.rows, width)
    low = np.array(chart.low, float)
    integers = np.zeros((count, width + 1), np.int64)
    for k, row in enumerate(chart.rows):
        size = sum(map(abs, row))
        if is_whole(row) and size < SMALL_ROW:
            integers[k] = *row, size

    lines = min(count, width) + 2
    slots = max(2, min(count + 1, _BASIS_ENTRIES // (lines * (width + 1))))
    tables = np.zeros((slots, lines, width + 1))
    names = np.zeros((slots, 3, width + 2), np.int64)
    points = np.zeros((count + 1, width + 1))
    scratch = np.zeros((2, width + 1))
    tight = np.zeros((3, width + 1), np.int64)

    room = 1 + _FOUND_ENTRIES // (count + width)
    path = np.ones(count, np.int8)
    depth = 1
    while depth:
        watch.tick()
        found_signs = np.empty((room, count), np.int8)
        found_points = np.empty((room, width + 1))
        depth, found = walk(
            rows,
            integers,
            low,
            chart.walls,
            path,
            depth,
            tables,
            names,
            points,
            scratch,
            tight,
            found_signs,
            found_points,
        )
        yield Leaves(found_signs[:found], found_points[:found])
