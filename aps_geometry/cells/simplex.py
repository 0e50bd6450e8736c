"""The exact LP of the paper's algorithms, by the lexicographic dual simplex method.

Every row links at most two multipliers. The program looks for the least epsilon, and at that
epsilon for the largest slack delta in the strict rows. That is, it maximises the vector

    (-epsilon, delta, alpha_1, ..., alpha_n)

lexicographically, over the weak rows, the strict rows tightened by delta, and the box. The optimum
is unique, so it does not depend on the order of the rows, and the method cannot cycle.

The dual simplex method starts at the top corner of the box, which is too good to be true. While
that vertex breaks a row, it slides down to the row, along the edge on which it loses least.

cdd solves the same rows (``linear.find_point``), and the tests hold the two against each other. It
is not used here because it can neither stop at a bound nor resume after more rows are added.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.model.exact import ONE, ZERO, Exact, exact
from arrangement.watch import UNWATCHED, Watch

__all__ = ["REGRET", "STRICT", "WEAK", "Program", "Row", "compare"]

Vector = list[Exact]
"""The coordinates (-epsilon, delta, alpha_1, ..., alpha_n)."""

# The kinds of row. The first two are also the place, in a vector, of what such a row subtracts.
REGRET = 0
STRICT = 1
WEAK = 2

_ALPHA = 2  # The place of the first multiplier.
# The rows of the box address the two coordinates before it as if they were multipliers.
_MINUS_EPSILON = REGRET - _ALPHA
_DELTA = STRICT - _ALPHA


class Row(NamedTuple):
    """``p alpha_a + q alpha_b >= bound``, plus delta if STRICT, or less epsilon if REGRET."""

    a: int
    p: Exact
    b: int
    q: Exact
    bound: Exact
    kind: int

    def slack(self, alpha: Sequence[Exact]) -> Exact:
        """The left side less the bound, without delta or epsilon."""
        return self.p * alpha[self.a] + self.q * alpha[self.b] - self.bound

    def opposite(self) -> "Row":
        """The row that holds just where this weak or strict one fails."""
        kind = WEAK if self.kind == STRICT else STRICT
        return Row(self.a, -self.p, self.b, -self.q, -self.bound, kind)


def compare(a: int, p: Exact, b: int, q: Exact, strict: bool) -> Row:
    """The row ``p alpha_a >= q alpha_b``, or ``>`` if strict."""
    return Row(a, p, b, -q, ZERO, STRICT if strict else WEAK)


class Program(NamedTuple):
    """An LP with its optimum. Adding rows gives a new program, and leaves this one as it is.

    Invariant: ``vertex`` is the apex of a cone that contains every feasible point, and the cone's
    ``edges`` are all lexicographically negative. So the vertex bounds the optimum at every step.
    """

    rows: tuple[Row, ...]
    vertex: Vector
    edges: list[Vector]

    @classmethod
    def start(cls, n: int, epsilon: Fraction) -> "Program":
        """The box of n multipliers, asking for no less than this epsilon."""
        least = exact(epsilon)
        rows = (
            _at_least(_DELTA, ZERO),
            _at_most(_DELTA, ONE),
            _at_most(_MINUS_EPSILON, -least),
            *[_at_least(i, ZERO) for i in range(n)],
            *[_at_most(i, ONE) for i in range(n)],
        )
        top_corner = [-least, ONE, *[ONE] * n]
        size = len(top_corner)
        downwards = [[-ONE if k == i else ZERO for k in range(size)] for i in range(size)]
        return cls(rows, top_corner, downwards)

    @property
    def epsilon(self) -> Exact:
        """The least epsilon if the strict rows are taken as weak."""
        return -self.vertex[REGRET]

    @property
    def attained(self) -> bool:
        """Whether ``alpha`` also satisfies the strict rows. If not, no point does at epsilon."""
        return self.vertex[STRICT] > 0

    @property
    def alpha(self) -> list[Exact]:
        """The multipliers at the optimum."""
        return self.vertex[_ALPHA:]

    def add(
        self, rows: Sequence[Row], ceiling: Exact | None = None, watch: Watch = UNWATCHED
    ) -> "Program | None":
        """Solve with more rows. None means that no point satisfies them with epsilon <= ceiling."""
        all_rows = (*rows, *self.rows)
        vertex, edges = self.vertex, self.edges
        # At the ceiling itself, only a positive delta is good enough.
        hopeless = None if ceiling is None else [-ceiling, ZERO]
        broken = _first_broken(rows, vertex)  # The old rows hold until the vertex moves.
        while broken is not None:
            watch.tick()
            row, shortfall = broken
            moved = _pivot(vertex, edges, row, shortfall)
            if moved is None:
                return None
            vertex, edges = moved
            if hopeless is not None and vertex[:_ALPHA] <= hopeless:
                return None
            broken = _first_broken(all_rows, vertex)
        return Program(all_rows, vertex, edges)


def _at_least(i: int, bound: Exact) -> Row:
    return Row(i, ONE, i, ZERO, bound, WEAK)


def _at_most(i: int, bound: Exact) -> Row:
    return Row(i, -ONE, i, ZERO, -bound, WEAK)


def _first_broken(rows: Sequence[Row], vertex: Vector) -> tuple[Row, Exact] | None:
    """A row that the vertex breaks, and by how much."""
    for row in rows:
        a, p, b, q, bound, kind = row
        left = p * vertex[a + _ALPHA] + q * vertex[b + _ALPHA]
        if kind != WEAK:
            left -= vertex[kind]
        if left < bound:
            return row, bound - left
    return None


def _pivot(
    vertex: Vector, edges: list[Vector], row: Row, shortfall: Exact
) -> tuple[Vector, list[Vector]] | None:
    """The vertex and the edges after sliding to the row, or None if no edge leads there."""
    # How fast the row's left side rises along each edge.
    a, p, b, q, _, kind = row
    rates = [p * edge[a + _ALPHA] + q * edge[b + _ALPHA] for edge in edges]
    if kind != WEAK:
        rates = [rate - edge[kind] for rate, edge in zip(rates, edges, strict=True)]

    # Scale each rising edge to the rate 1. The largest of these steps loses least.
    steps = [([x / rate for x in edges[k]], k) for k, rate in enumerate(rates) if rate > 0]
    if not steps:
        return None
    step, chosen = max(steps)
    entries = [(place, x) for place, x in enumerate(step) if x]

    # The other edges turn, so that the row stays tight along them.
    turned = edges.copy()
    for k, rate in enumerate(rates):
        if k == chosen:
            turned[k] = step
        elif rate:
            turned[k] = _moved(edges[k], entries, -rate)
    return _moved(vertex, entries, shortfall), turned


def _moved(start: Vector, step: list[tuple[int, Exact]], length: Exact) -> Vector:
    """``start + length * step``, for a step that is given by its entries other than zero."""
    end = start.copy()
    for place, x in step:
        end[place] += length * x
    return end
