"""Climb the flats rank by rank, keeping about one flat of each orbit.

Each cover is moved by a symmetry to a representative, and covers with one representative are kept
once. So only flats of one orbit are ever merged, and a poor representative costs only time.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from arrangement.invariants import calls
from arrangement.invariants.cone import Cone, linear
from arrangement.invariants.flats import Flat, RowSet, admit, whole_space
from arrangement.invariants.kernel.layout import BELOW, SIZE, Array, Chain
from arrangement.invariants.residues import Modular
from arrangement.invariants.symmetry.group import representative
from arrangement.watch import Watch

_ROWS_PER_TASK = 30_000


class Covers(NamedTuple):
    """Pairs of a flat and one that covers it, by their indices within their ranks."""

    below: Array
    above: Array
    gains: Array
    """How many more hyperplanes contain the flat above."""


class Climb(ABC):
    """Stands on one rank of the flats, at first on the whole space.

    An ``affine`` climb leaves out the flats that lie in the cone's last row, which is at infinity.
    The watch gets the flats whose covers were found, and the flats met so far.
    """

    def __init__(
        self, cone: Cone, chain: Chain, affine: bool, max_flats: int, watch: Watch
    ) -> None:
        self.sizes: Array = np.zeros(1, np.int64)
        """How many hyperplanes contain each flat of this rank."""
        self.hyperplanes = len(cone.rows)
        self._chain = chain
        self._affine = affine
        self._max_flats = max_flats
        self._watch = watch
        self._done = 0
        self._met = 1
        self._start(cone)

    @abstractmethod
    def step(self, last: bool = False) -> Iterator[Covers]:
        """All covers of these flats. Once they have been read, it stands on the next rank.

        In a ``last`` step, flats of one size may count as one, and the climb cannot go on.
        """

    @abstractmethod
    def _start(self, cone: Cone) -> None:
        """Stand on the whole space."""

    def _advance(self, done: int, met: int) -> None:
        """Record so many more flats."""
        self._done += done
        self._met += met
        admit(self._met, self._max_flats)
        self._watch.tick("flats", self._done, self._met)


class PlainClimb(Climb):
    """In the interpreter, on exact rows."""

    def _start(self, cone: Cone) -> None:
        self._flats = [whole_space(cone.rows[:-1] if self._affine else linear(cone.rows))]

    def step(self, last: bool = False) -> Iterator[Covers]:
        places: dict[RowSet, int] = {}
        kept: list[Flat] = []
        triples = []
        for below, flat in enumerate(self._flats):
            earlier = len(kept)
            for hyperplane, inducing in flat.induced.items():
                name = representative(flat.rows | inducing, self._chain)
                if name not in places:
                    places[name] = len(kept)
                    kept.append(flat.cover(hyperplane))
                triples.append((below, places[name], len(inducing)))
            self._advance(1, len(kept) - earlier)
        yield Covers(*np.array(triples).T)
        self._flats = kept
        self.sizes = np.array([len(flat.rows) for flat in kept])


class CompiledClimb(Climb):
    """Modulo primes and on all cores. The kernel ``calls.ORBITS`` must be loaded."""

    def _start(self, cone: Cone) -> None:
        self._rows = Modular(cone.small_rows, cone.field)
        self._flats = calls.whole_space(self.hyperplanes)
        self._rank = 0

    def step(self, last: bool = False) -> Iterator[Covers]:
        per_task = max(1, _ROWS_PER_TASK // self.hyperplanes)
        starts = range(0, len(self._flats), per_task)

        def task(start: int) -> Array:
            some = self._flats[start : start + per_task]
            return calls.covers(
                self._rows, some, self._rank, self._chain, affine=self._affine, named=not last
            )

        table = calls.FlatTable(self.hyperplanes)
        for start, found in zip(starts, calls.in_threads(task, starts, self._watch), strict=True):
            earlier = table.count
            below = start + found[:, BELOW]
            sizes = found[:, SIZE]
            above = sizes - 1 if last else table.number(found[:, SIZE:])
            self._advance(min(per_task, len(self._flats) - start), table.count - earlier)
            yield Covers(below, above, sizes - self.sizes[below])
        self._flats = table.bit_sets
        self._rank += 1
        self.sizes = np.arange(1, self.hyperplanes + 1) if last else table.sizes
