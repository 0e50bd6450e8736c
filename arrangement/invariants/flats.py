"""The intersection poset: the non-empty intersections of hyperplanes, called flats."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from arrangement.errors import TooLargeError, setting
from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import Homogeneous, eliminate, essential_columns, pivot, unoriented
from arrangement.watch import Watch

if TYPE_CHECKING:
    import networkx as nx

DEFAULT_MAX_FLATS = 1_000_000

RowSet = frozenset[int]
Induced = dict[Homogeneous, RowSet]
"""The hyperplanes inside a flat, each with the input rows that induce it."""


class TooManyFlatsError(TooLargeError):
    """Our own limit on flats was met. An error that a user's callback raises is never this one."""


@dataclass
class Flat:
    """A flat, named by all input rows that contain it. Its rank is its codimension."""

    rows: RowSet
    rank: int
    around: Induced
    """The hyperplanes inside a flat of one rank less, of which this is the hyperplane ``cut``."""
    cut: Homogeneous | None

    @cached_property
    def induced(self) -> Induced:
        """The hyperplanes inside this flat. Each of them is a flat that covers it."""
        if self.cut is None:
            return self.around
        cut = self.cut
        column = pivot(cut)
        return _merged((eliminate(row, cut, column), rows) for row, rows in self.around.items())

    def cover(self, hyperplane: Homogeneous) -> "Flat":
        """One of the hyperplanes in ``induced``, as a flat."""
        return Flat(self.rows | self.induced[hyperplane], self.rank + 1, self.induced, hyperplane)

    def within(self, row: int) -> "Flat":
        """The intersection with a row that crosses this flat."""
        return next(self.cover(cut) for cut, rows in self.induced.items() if row in rows)


@dataclass
class PosetNode:
    """A flat with its place in the poset."""

    flat: Flat
    mobius: int = 0
    covered: list[RowSet] = field(default_factory=list)
    """The flats of one rank less that contain this one."""


def whole_space(rows: Sequence[Homogeneous]) -> Flat:
    """The flat of rank 0, from which the covers lead to all others."""
    hyperplanes = _merged((row, frozenset([k])) for k, row in enumerate(rows))
    return Flat(frozenset(), 0, hyperplanes, None)


def poset_nodes(rows: Sequence[Homogeneous], max_flats: int, watch: Watch) -> Iterator[PosetNode]:
    """The flats by rising rank, in time at most about flats times hyperplanes.

    By Weisner's theorem, the Möbius value of a flat is minus the sum over the flats just below it
    that are not in one fixed hyperplane through it. We fix its first row.
    """
    top = len(essential_columns(rows))
    admit(2**top, max_flats)  # Independent rows alone make so many.
    level = [PosetNode(whole_space(rows), mobius=1)]
    done = 0
    met = 1
    for _ in range(top):
        above: dict[RowSet, PosetNode] = {}
        for node in level:
            yield node
            flat = node.flat
            for hyperplane, inducing in flat.induced.items():
                name = flat.rows | inducing
                if name not in above:
                    above[name] = PosetNode(flat.cover(hyperplane))
                    met += 1
                above[name].covered.append(flat.rows)
                if min(name) in inducing:
                    above[name].mobius -= node.mobius
            admit(met, max_flats)
            done += 1
            watch.tick("flats", done, met)
        level = list(above.values())
    yield from level


def hasse_diagram(nodes: Iterable[PosetNode], dimension: int) -> "nx.DiGraph":
    """The graph with an edge from each flat to each of its covers."""
    import networkx as nx

    poset = nx.DiGraph()
    for node in nodes:
        flat = node.flat
        poset.add_node(
            flat.rows, rank=flat.rank, dimension=dimension - flat.rank, mobius=node.mobius
        )
        poset.add_edges_from((below, flat.rows) for below in node.covered)
    return poset


def admit(count: int, max_flats: int) -> None:
    """Refuse to keep more flats than the limit."""
    if count > max_flats:
        raise TooManyFlatsError(
            f"the arrangement has more than {max_flats:,} flats; "
            f"raise {setting('max_flats')} to list them"
        )


def _merged(pairs: Iterable[tuple[Sequence[Scalar], RowSet]]) -> Induced:
    """Join the rows that are one hyperplane, and drop those that are none."""
    induced: Induced = {}
    for row, rows in pairs:
        if any(row[1:]):
            key = unoriented(row)
            induced[key] = induced[key] | rows if key in induced else rows
    return induced
