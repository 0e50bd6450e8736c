"""A polytope by its vertices, cut by one row at a time: the double description method.

cdd does this too, but it cannot resume after one more row, and a browser does not have it.
Points and rows are integer vectors, as in ``arrangement/exact/linalg.py``.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product

from aps_geometry.linear import Constraint
from aps_geometry.model import Profile
from arrangement.exact.linalg import (
    Integers,
    combine,
    dot,
    dual_basis,
    identity,
    to_integers,
)
from arrangement.watch import Watch

__all__ = ["Corners"]


class Corners:
    """The points that satisfy some equations and weak inequalities, which must bound them."""

    def __init__(self, n: int, rows: Iterable[Constraint], watch: Watch) -> None:
        self.n = n
        self.watch = watch
        self.equations: list[Constraint] = []
        # The row 0 >= -1 says that the first entry of a point's vector is not negative.
        inequalities = [Constraint((0,) * n, ">=", -1)]
        for row in rows:
            watch.tick()
            if row.relation == "=":
                self.equations.append(row)
            else:
                inequalities.append(row)

        # Start with the cone of a few independent rows, within the solutions of the equations.
        solutions = dual_basis(map(self._integers, self.equations), identity(n + 1)).lines
        basis = dual_basis(map(self._integers, inequalities), solutions)
        self.inequalities = [inequalities[k] for k in basis.chosen]
        every_row = frozenset(range(len(basis.rays)))
        self.tight = {ray: every_row - {k} for k, ray in enumerate(basis.rays)}
        """For each vertex, the inequalities that hold there with equality."""
        for row in inequalities:
            self.cut(row)

    def cut(self, row: Constraint) -> None:
        """Keep the part that satisfies an inequality."""
        if not self.tight:
            return
        integers = self._integers(row)
        height = {vertex: dot(integers, vertex) for vertex in self.tight}
        above = [vertex for vertex in height if height[vertex] > 0]
        below = [vertex for vertex in height if height[vertex] < 0]
        if not below:
            return
        new_row = {len(self.inequalities)}
        self.inequalities.append(row)
        kept = {vertex: self.tight[vertex] for vertex in above}
        kept |= {vertex: self.tight[vertex] | new_row for vertex in height if height[vertex] == 0}
        for high, low in product(above, below):
            self.watch.tick()
            shared = self.tight[high] & self.tight[low]
            is_an_edge = sum(1 for rows in self.tight.values() if shared <= rows) == 2
            if is_an_edge:
                kept[combine(height[high], low, -height[low], high)] = shared | new_row
        self.tight = kept

    def vertices(self) -> list[Profile]:
        """The vertices in lexicographic order. An empty polytope has none."""
        return sorted(map(_point, self.tight))

    def centre(self) -> Profile:
        """The mean of the vertices. A row that is tight there is tight everywhere."""
        vertices = self.vertices()
        return tuple(sum(x, Fraction(0)) / len(vertices) for x in zip(*vertices, strict=True))

    def dimension(self) -> int:
        """0 for a point, 1 for a segment, and so on."""
        return len(dual_basis(self.tight, identity(self.n + 1)).chosen) - 1

    def constraints(self) -> list[Constraint]:
        """Independent equations, and then one inequality for each facet."""
        equations = list(self.equations)
        sides: dict[frozenset[Integers], Constraint] = {}
        for k, row in enumerate(self.inequalities):
            touched = frozenset(vertex for vertex, rows in self.tight.items() if k in rows)
            if len(touched) == len(self.tight):
                equations.append(row._replace(relation="="))
            elif touched:
                sides.setdefault(touched, row)
        independent = dual_basis(map(self._integers, equations), identity(self.n + 1)).chosen
        facets = [row for side, row in sides.items() if not any(side < other for other in sides)]
        return [*(equations[k] for k in independent), *facets]

    def _integers(self, row: Constraint) -> Integers:
        self.watch.tick()
        return to_integers([-row.bound, *row.coefficients])


def _point(vector: Integers) -> Profile:
    return tuple(Fraction(x, vector[0]) for x in vector[1:])
