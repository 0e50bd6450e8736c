"""What an enumerator is asked: to cut a polyhedron, or the whole space, by some hyperplanes."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import chain

from arrangement.errors import InputError
from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import (
    DualBasis,
    Homogeneous,
    dual_basis,
    essential_columns,
    identity,
    times,
    unoriented,
)
from arrangement.exact.reals import common_field, in_field
from arrangement.exact.rows import LinearRow, Rows
from arrangement.exact.vectors import Vectors
from arrangement.polyhedron import Polyhedron


class Problem:
    """The hyperplanes and the polyhedron as one list of homogeneous rows.

    A point x is written as (x0, x0 x) with x0 > 0, so row 0 is x0 >= 0. The polyhedron's rows
    follow, and the hyperplanes start at ``first``. A *signed row* is a number k or -k. It stands
    for row k, or for its negative.

    Attributes
    ----------
    rows : tuple of rows
        All primitive, and written in one number field.
    first : int
        The number of the first hyperplane. The rows before it must not be negative.
    """

    def __init__(self, hyperplanes: Rows, within: Polyhedron | None) -> None:
        if within is not None and not isinstance(within, Polyhedron):
            raise InputError(f"within must be a Polyhedron, not {type(within).__name__}")
        if within is not None and within.dimension != hyperplanes.dimension:
            raise InputError(
                f"the polyhedron has dimension {within.dimension}, "
                f"but the arrangement has dimension {hyperplanes.dimension}"
            )
        self.dimension = hyperplanes.dimension
        self.floats = hyperplanes.floats
        self.within = within
        boundary = Polyhedron([], dimension=self.dimension) if within is None else within
        self.first = 1 + len(boundary)
        self.is_rational = boundary.is_rational and hyperplanes.is_rational
        self._given = (*boundary, *hyperplanes)

        x0 = (1,) + (0,) * self.dimension
        self.rows: tuple[Homogeneous, ...] = (x0, *boundary._rows, *hyperplanes._rows)
        if not self.is_rational:
            field = common_field(chain(*self.rows))
            self.rows = tuple(tuple(in_field(field, row)) for row in self.rows)

    @property
    def hyperplane_count(self) -> int:
        """How many rows the arrangement has, with those that repeat."""
        return len(self.rows) - self.first

    def with_walls(self, walls: Sequence[int]) -> "Problem":
        """The polyhedron cut down to where these signed rows are not negative.

        The walls become the polyhedron's last rows, so each hyperplane's number rises by so many.
        """
        at = self.first
        new_rows = [self.rows[k] if k > 0 else times(-1, self.rows[-k]) for k in walls]
        new_given = [self.as_given(k) for k in walls]
        part = copy(self)
        part.first = at + len(walls)
        part.rows = (*self.rows[:at], *new_rows, *self.rows[at:])
        part._given = (*self._given[: at - 1], *new_given, *self._given[at - 1 :])
        # The copy has this problem's cached properties. These two depend on the rows' numbers.
        part.distinct_hyperplanes = [k + len(walls) for k in self.distinct_hyperplanes]
        vars(part).pop("vectors", None)
        return part

    @cached_property
    def is_linear(self) -> bool:
        """Whether every row passes through the origin. Then x0 plays no part, and is left out."""
        return not any(row[0] for row in self.rows[1:])

    @cached_property
    def essential_columns(self) -> list[int]:
        """Coordinates that suffice for every sign vector, with x0 unless the problem is linear."""
        columns = essential_columns(self.rows)
        return columns if self.is_linear else [0, *columns]

    @cached_property
    def vectors(self) -> Vectors:
        """The rows, ready for taking all their signs at a point."""
        return Vectors(self.rows, self.dimension + 1)

    @cached_property
    def distinct_hyperplanes(self) -> list[int]:
        """The number of the first row of each hyperplane. A zero normal defines none."""
        numbers: dict[Homogeneous, int] = {}
        for k in range(self.first, len(self.rows)):
            if any(self.rows[k][1:]):
                numbers.setdefault(unoriented(self.rows[k]), k)
        return list(numbers.values())

    def basis(self, hyperplanes: Sequence[int]) -> DualBasis[Scalar]:
        """Independent rows: x0 unless the problem is linear, the polyhedron's, and then these."""
        start = 1 if self.is_linear else 0
        numbers = [*range(start, self.first), *hyperplanes]
        axes: Sequence[Homogeneous] = identity(self.dimension + 1)[start:]
        basis = dual_basis((self.rows[k] for k in numbers), axes)
        return basis._replace(chosen=[numbers[k] for k in basis.chosen])

    def as_given(self, signed_row: int) -> LinearRow:
        """A signed row in the user's own numbers."""
        normal, offset = self._given[abs(signed_row) - 1]
        if signed_row > 0:
            return LinearRow(normal, offset)
        return LinearRow(tuple([-x for x in normal]), -offset)
