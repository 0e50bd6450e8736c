"""What all the cells of one decomposition share: the game, its hyperplanes and their faces."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from aps_geometry.cells.hyperplanes import Hyperplane, Ties
from aps_geometry.cells.size import list_pencils
from aps_geometry.cells.walls import Pencils, Wall
from aps_geometry.model.exact import Exact, exact, fraction
from arrangement.exact.rationals import to_fraction

if TYPE_CHECKING:
    from arrangement import Faces

__all__ = ["Layout", "exact_point", "hyperplanes_of"]


class Layout:
    """The ``faces`` of the game's ``pencils``, which were listed within ``limit``."""

    def __init__(self, ties: Ties, pencils: Pencils, faces: "Faces", limit: int) -> None:
        self.game = ties.game
        self.ties = ties
        self.pencils = pencils
        self.faces = faces
        self._limit = limit
        # Two bidders have no threshold hyperplanes, so the bids alone fix their orders.
        self.fixes_orders = ties.thresholds or ties.game.n <= 2

    @cached_property
    def hyperplanes(self) -> tuple[Hyperplane, ...]:
        """The distinct hyperplanes, by their two bidders and then by rising ratio."""
        return hyperplanes_of(self.ties, self.pencils)

    @cached_property
    def full_pencils(self) -> Pencils:
        """The pencils with the threshold hyperplanes, also if the faces were cut without them."""
        _, pencils = list_pencils(self.game, True, self._limit)
        return pencils

    def hyperplane(self, wall: Wall) -> Hyperplane:
        """The hyperplane of a wall between two bidders."""
        return self._by_ratio[wall.a, wall.b, wall.ratio]

    @cached_property
    def _by_ratio(self) -> dict[tuple[int, int, Exact], Hyperplane]:
        return {(plane.a, plane.b, exact(plane.ratio)): plane for plane in self.hyperplanes}


def hyperplanes_of(ties: Ties, pencils: Pencils) -> tuple[Hyperplane, ...]:
    """The hyperplanes as users see them, pencil by pencil."""
    return tuple(
        Hyperplane(a, b, fraction(ratio), ties)
        for (a, b), ratios in pencils.items()
        for ratio in ratios
    )


def exact_point(point: Iterable[object]) -> list[Exact]:
    """A point from the geometry. It is rational, because a game's hyperplanes are."""
    return [exact(to_fraction(x, "point")) for x in point]
