"""The sign tree in exact arithmetic. It is the walk to read, and a check on the kernel.

A node fixes the signs of the first rows. Its witness lies on one side of the next row, which
settles that child at once, and a few pivots settle the other.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from arrangement.enumeration.sign_tree.chart import BoxChart
from arrangement.enumeration.sign_tree.simplex import Tableau, Witness
from arrangement.exact.linalg import Integers, times
from arrangement.watch import Watch


class Leaf(NamedTuple):
    """A region: the signs of the chart's rows, and a point that has them."""

    signs: Integers
    witness: Witness


class HalfSpace(NamedTuple):
    """One side, 1 or -1, of the row at a place of the chart."""

    place: int
    side: int


def leaves(chart: BoxChart, start: Integers, watch: Watch) -> Iterator[Leaf]:
    """The regions whose signs begin with ``start``, the positive side of each row first."""
    start += (1,) * (chart.walls - len(start))  # The polyhedron's own rows have only one side.
    half_spaces = [HalfSpace(place, side) for place, side in enumerate(start)]
    waiting = [(start, program(chart, half_spaces, watch))]
    while waiting:
        signs, node = waiting.pop()
        if not node.is_feasible:
            continue
        if len(signs) == len(chart.rows):
            yield Leaf(signs, node.witness())
            continue
        row = chart.rows[len(signs)]
        for side in (-1, 1):
            waiting.append(((*signs, side), node.with_rows([times(side, row)], watch)))


def program(chart: BoxChart, half_spaces: Iterable[HalfSpace], watch: Watch) -> Tableau:
    """The solved program for some half-spaces of the chart."""
    rows = [times(side, chart.rows[place]) for place, side in half_spaces]
    return Tableau(chart.low, chart.problem.is_rational).with_rows(rows, watch)
