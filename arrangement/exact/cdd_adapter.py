"""Exact linear programs and vertex enumeration. The only module that talks to cdd.

It speaks both pycddlib 2 and 3. A row is ``(normal, offset)``, and means ``normal . x >= offset``
among the inequalities and ``normal . x = offset`` among the equalities.
"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from importlib import import_module
from threading import RLock
from types import ModuleType
from typing import Any, NamedTuple

__all__ = ["Generators", "Optimum", "Row", "Vector", "generators", "maximize"]

Vector = tuple[Fraction, ...]
Row = tuple[Sequence[Fraction | int], Fraction | int]

_DIGIT_LIMIT_LOCK = RLock()


class Optimum(NamedTuple):
    """The largest value of an objective, and a point that reaches it."""

    value: Fraction
    point: Vector


class Generators(NamedTuple):
    """The polyhedron conv(vertices) + cone(rays) + span(lines). No vertices means it is empty."""

    vertices: tuple[Vector, ...]
    rays: tuple[Vector, ...]
    lines: tuple[Vector, ...]


def _load() -> ModuleType:
    """Import cdd at its first use, so that all else also runs in a browser, which has none."""
    cdd = import_module("cdd")
    if not _is_version_2(cdd):
        import_module("cdd.gmp")
    return cdd


def _is_version_2(cdd: ModuleType) -> bool:
    return hasattr(cdd, "NumberTypeable")


@contextmanager
def _any_number_of_digits() -> Iterator[None]:
    """pycddlib passes large numbers as text, which Python refuses beyond 4,300 digits."""
    with _DIGIT_LIMIT_LOCK:
        limit = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            yield
        finally:
            sys.set_int_max_str_digits(limit)


@_any_number_of_digits()
def maximize(
    objective: Sequence[Fraction | int], inequalities: Sequence[Row], equalities: Sequence[Row] = ()
) -> Optimum | None:
    """Maximise ``objective . x`` over the rows, or return None if no point satisfies them.

    The rows must bound the objective: cdd has one status for "unbounded" and "infeasible".
    """
    cdd = _load()
    matrix = _matrix(len(objective), inequalities, equalities)
    matrix.obj_type = cdd.LPObjType.MAX
    matrix.obj_func = (0, *objective)
    if _is_version_2(cdd):
        program = cdd.LinProg(matrix)
        program.solve()
    else:
        program = cdd.gmp.linprog_from_matrix(matrix)
        cdd.gmp.linprog_solve(program)
    if program.status == cdd.LPStatusType.UNDECIDED:
        raise RuntimeError("cdd left a linear program undecided")
    if program.status != cdd.LPStatusType.OPTIMAL:
        return None
    return Optimum(Fraction(program.obj_value), tuple(map(Fraction, program.primal_solution)))


@_any_number_of_digits()
def generators(
    dimension: int, inequalities: Sequence[Row], equalities: Sequence[Row] = ()
) -> Generators:
    """Convert rows to vertices, rays and lines by the double description method."""
    cdd = _load()
    matrix = _matrix(dimension, inequalities, equalities)
    if _is_version_2(cdd):
        output = cdd.Polyhedron(matrix).get_generators()
        rows = [output[k] for k in range(output.row_size)]
    else:
        output = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix))
        rows = output.array
    two_way = output.lin_set
    vertices, rays, lines = [], [], []
    for k, (weight, *rest) in enumerate(rows):
        vector = tuple(map(Fraction, rest))
        if k in two_way:
            lines.append(vector)
        elif weight == 0:
            rays.append(vector)
        else:
            vertices.append(tuple(x / weight for x in vector))
    return Generators(tuple(vertices), tuple(rays), tuple(lines))


def _matrix(dimension: int, inequalities: Sequence[Row], equalities: Sequence[Row]) -> Any:
    cdd = _load()
    rows = [(-offset, *normal) for normal, offset in (*equalities, *inequalities)]
    # The row 1 >= 0 keeps cdd from crashing on an LP without rows, from losing the dimension,
    # and from omitting a cone's apex.
    rows.append((1, *[0] * dimension))
    linear = frozenset(range(len(equalities)))
    if _is_version_2(cdd):
        matrix = cdd.Matrix(rows, number_type="fraction")
        matrix.lin_set = linear
    else:
        matrix = cdd.gmp.matrix_from_array(rows, lin_set=linear)
    matrix.rep_type = cdd.RepType.INEQUALITY
    return matrix
