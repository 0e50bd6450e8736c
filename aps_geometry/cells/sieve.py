"""The faces that may hold a low regret: the kernel refutes the others, where it is worth loading.

Without the kernel, every face passes. The order is the same either way, so an answer does not
depend on whether the kernel is compiled yet.
"""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from aps_geometry.cells.hyperplanes import Ties
from aps_geometry.cells.size import estimate_faces
from aps_geometry.cells.walk import Part, Window, part_count, parts, points
from aps_geometry.cells.walls import Pencils
from aps_geometry.model import Game, Rule, require_rules
from aps_geometry.model.exact import ONE, Exact
from arrangement.compiler.loading import Kernel
from arrangement.watch import UNWATCHED, Watch

if TYPE_CHECKING:
    from aps_geometry.cells.kernel.tables import FaceTables

__all__ = ["KERNEL", "Sieve"]

# An effort is a number of faces times the number of values in the game.
PLAIN_EFFORT = 40_000  # Up to this, exact arithmetic ends before numba has loaded.
_PART_EFFORT = 100_000
_CALL_EFFORT = 1_000_000  # The kernel returns after this much, so that a time limit is seen.
_RANGE = 2**400  # Values within this factor keep every entry of a row a normal double.

Ceiling = Callable[[], Exact | None]
"""Gives the highest epsilon that is still of interest, or None if any is."""


class Sifted(NamedTuple):
    """So many more faces were visited. If the last of them passed, this is a point of it."""

    visited: int
    point: list[Exact] | None


class Sieve:
    """One game's faces, part by part. It pickles, for workers."""

    def __init__(self, ties: Ties, pencils: Pencils, watch: Watch = UNWATCHED) -> None:
        game = ties.game
        # The kernel has its own copy of the auctions and of the scan of deviations.
        require_rules(game, "the kernel of the faces", Rule.BUDGETS)
        self.n = game.n
        self.pencils = pencils
        self._value_count = game.n * game.m
        self._part_size = _PART_EFFORT // self._value_count + 1
        positive = [value for row in game.exact_values for value in row if value] or [ONE]
        self._scale = max(positive)
        self._tables: FaceTables | None = None
        is_large = estimate_faces(ties, pencils) * self._value_count > PLAIN_EFFORT
        fits_doubles = self._scale <= min(positive) * _RANGE
        if fits_doubles and (is_large or KERNEL.is_loaded):
            from aps_geometry.cells.kernel.tables import face_tables

            self._tables = face_tables(ties, pencils, self._scale, watch)

    @property
    def uses_kernel(self) -> bool:
        """Whether the work is compiled, once the kernel is ready, and so gains from threads."""
        return self._tables is not None

    def parts(self) -> Iterator[Part]:
        """Parts of a few milliseconds each, which together hold each face once."""
        return parts(self.n, self.pencils, self._part_size)

    def part_count(self) -> int | None:
        """How many parts there are, or None if that is long to count."""
        return part_count(self.n, self.pencils, self._part_size)

    def sift(self, part: Part, ceiling: Ceiling) -> Iterator[Sifted]:
        """Visit the faces of the part. This yields at each face that passes, and often besides.

        A face fails only if its least epsilon is above ``ceiling()``, which may change meanwhile.
        """
        if self._tables is None or not KERNEL.is_ready():
            return (Sifted(1, point) for point in points(self.n, self.pencils, part))
        return self._compiled(self._tables, part, ceiling)

    def _compiled(self, tables: "FaceTables", part: Part, ceiling: Ceiling) -> Iterator[Sifted]:
        from aps_geometry.cells.kernel.sift import sift
        from aps_geometry.cells.kernel.tables import workspace

        work = workspace(tables, part)
        # With many bidders, the walk from face to face costs more than the auctions.
        effort_per_face = self._value_count + work.least.size // 10
        most = _CALL_EFFORT // effort_per_face + 1
        is_first = True
        while True:
            refuted, has_passed = sift(tables, work, is_first, self._rounded_up(ceiling()), most)
            is_first = False
            if has_passed:
                yield Sifted(refuted + 1, self._point_at(part, work.ranks.tolist()))
            else:
                yield Sifted(refuted, None)
                if refuted < most:  # The part has no more faces.
                    return

    def _point_at(self, part: Part, ranks: list[list[int]]) -> list[Exact]:
        """A point of the part's face that has these ranks."""
        windows = [Window(a, b, ranks[a][b], ranks[a][b]) for a, b, _, _ in part.windows]
        return next(points(self.n, self.pencils, Part(part.support, tuple(windows))))

    def _rounded_up(self, epsilon: Exact | None) -> float:
        """In the kernel's unit, where no regret exceeds the number of values."""
        most = self._value_count * ONE
        share = most if epsilon is None else min(epsilon / self._scale, most)
        return math.nextafter(float(share), math.inf)


def rehearse() -> None:
    """Call the kernel on a tiny game."""
    from aps_geometry.cells.kernel.sift import sift
    from aps_geometry.cells.kernel.tables import face_tables, workspace

    tables = face_tables(Ties(Game([[1]]), True), {}, ONE, UNWATCHED)
    sift(tables, workspace(tables, Part((0,), ())), True, 0.0, 1)


KERNEL = Kernel(rehearse)
