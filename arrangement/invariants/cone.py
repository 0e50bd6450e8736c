"""An arrangement as the counting methods see it: distinct hyperplanes through the origin."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from math import comb

from arrangement.exact.linalg import Homogeneous, essential_columns, unoriented
from arrangement.exact.reals import common_field
from arrangement.invariants.normal_form import normal_form
from arrangement.invariants.residues import prime_count

_IRRATIONAL_COST = 10
"""In the interpreter, a row over a field of degree d takes about this times d rational rows."""


class Cone:
    """The distinct hyperplanes, in as few coordinates as suffice. Zero rows are left out.

    If they share a point, it is the origin. If not, the arrangement is ``affine``: its rows keep
    their constant, and the hyperplane at infinity is added as the last row.

    Attributes
    ----------
    rows : list of tuple
        The normals of the cone. They are unoriented, and span its space.
    width : int
        The dimension of that space.
    rank : int
        The rank of the arrangement, which is one less than the width if it is affine.
    field : NumberField or None
        A field that holds the entries, unless they are rational.
    """

    def __init__(self, rows: Iterable[Homogeneous]) -> None:
        distinct = list(dict.fromkeys(unoriented(row) for row in rows if any(row[1:])))
        columns = essential_columns(distinct)
        self.rank = len(columns)
        normals = [tuple([row[j] for j in columns]) for row in distinct]

        # The hyperplanes share a point unless the constants, as one more column, raise the rank.
        extended = [(row[0], *normal) for row, normal in zip(distinct, normals, strict=True)]
        is_linear = not any(row[0] for row in distinct)
        self.affine = not is_linear and len(essential_columns(linear(extended))) > self.rank

        if self.affine:
            infinity = (1,) + (0,) * self.rank
            self.rows: list[Homogeneous] = [*map(unoriented, extended), infinity]
            self.width = self.rank + 1
        else:
            self.rows = list(map(unoriented, normals))
            self.width = self.rank
        self.field = common_field(chain.from_iterable(self.rows))

    @cached_property
    def small_rows(self) -> list[Homogeneous]:
        """The rows, or their normal form if the kernels need fewer primes for that."""
        if self.field is not None:
            return self.rows
        needed = prime_count(self.rows)
        if needed == 1:
            return self.rows
        normal = list(map(tuple, normal_form(self.rows).tolist()))
        return normal if prime_count(normal) < needed else self.rows

    @property
    def is_independent(self) -> bool:
        """Whether the rows are coordinate hyperplanes, in suitable coordinates."""
        return len(self.rows) == self.width

    @property
    def most_steps(self) -> int:
        """About the rows that deletion and restriction handles if they are in general position."""
        return sum(comb(len(self.rows) - 1, k) for k in range(self.width))

    @property
    def row_cost(self) -> int:
        """The interpreter's effort for restricting one row, where a rational row takes 1."""
        return 1 if self.field is None else _IRRATIONAL_COST * self.field.degree


def linear(normals: Iterable[Homogeneous]) -> list[Homogeneous]:
    """The rows of the hyperplanes through the origin that have these normals."""
    return [(0, *normal) for normal in normals]
