"""Find the chart of a polyhedron, and walk its tree in the way that suits its size."""

from collections.abc import Iterable, Iterator
from copy import copy
from math import comb

from arrangement.enumeration.problem import Problem
from arrangement.enumeration.sign_tree import plain
from arrangement.enumeration.sign_tree.chart import BoxChart
from arrangement.enumeration.sign_tree.tuned import Leaves, plain_leaves, tuned_leaves
from arrangement.exact.linalg import Homogeneous, dual_basis, identity
from arrangement.watch import Watch

PLAIN_WORK = 100_000
"""A tree with less work, in entries of a table, does not start the compiler unless it is eager."""


def chart_of(problem: Problem, watch: Watch, equations: Iterable[int] = ()) -> BoxChart | None:
    """The chart of the points of the polyhedron at which these rows are zero, if there are any.

    A chart needs an interior. So while some inequalities can hold only with equality, they join
    the equations, and we start again in fewer dimensions.
    """
    equations = list(equations)
    all_axes = identity(problem.dimension + 1)
    axes: list[Homogeneous] = [all_axes[column] for column in problem.essential_columns]
    while True:
        watch.tick()
        # An equation eliminates its last coordinate, which keeps the later eliminations sparse.
        space = dual_basis((problem.rows[k] for k in equations), axes[::-1]).lines[::-1]
        if not problem.is_linear and not any(vector[0] for vector in space):
            return None  # Only directions are left, and no point.
        chart = BoxChart(problem, space, problem.dimension - len(axes) + len(space))
        hidden = chart.evident_equations() or _hidden_equations(chart, watch)
        if not hidden:
            return chart
        equations += hidden


def leaves_of(chart: BoxChart, watch: Watch, eager: bool = False) -> Iterator[Leaves]:
    """The regions of a chart, in batches."""
    if chart.rows and (eager or _work(chart) > PLAIN_WORK):
        return tuned_leaves(chart, watch)
    return plain_leaves(chart, (), watch)


def _hidden_equations(chart: BoxChart, watch: Watch) -> list[int]:
    """Some rows that are zero on the whole polyhedron, unless it has an interior in the chart."""
    only_walls = copy(chart)
    only_walls.rows = chart.rows[: chart.walls]
    if next(leaves_of(only_walls, watch), None) is not None:
        return []
    program = plain.program(chart, [plain.HalfSpace(k, 1) for k in range(chart.walls)], watch)
    return chart.refuted_by(program.farkas_rows(), program.farkas_sum())


def _work(chart: BoxChart) -> int:
    """The pivots at the root and the nodes in general position, times the entries of a table."""
    hyperplanes = len(chart.rows) - chart.walls
    rank = min(hyperplanes, chart.width, 40)  # More only make a huge sum huger.
    nodes = sum(comb(hyperplanes + 1, k + 1) for k in range(rank + 1))
    root_pivots = 10 * min(chart.walls, chart.width)
    return (root_pivots + nodes) * len(chart.rows) * chart.width * _cost_of_entry(chart)


def _cost_of_entry(chart: BoxChart) -> int:
    """About how many short integers take as long as one of this chart's numbers."""
    if not chart.problem.is_rational:
        return 20
    largest = max(abs(x) for row in chart.rows for x in row)
    return 1 + int(largest).bit_length() // 100
