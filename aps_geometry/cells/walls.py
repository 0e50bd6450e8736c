"""The rows of the face around a point, without looking at all K hyperplanes.

The hyperplanes ``alpha_a = ratio * alpha_b`` between two bidders form a *pencil*: they turn about
one axis, like the pages of a book, in the order of their ratios. So of each pencil a face needs
only the hyperplane that it lies on, or else the nearest one on either side. These *walls* are at
most n(n - 1) rows, and include all its facets.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from aps_geometry.cells.hyperplanes import Pair
from aps_geometry.cells.simplex import Row, compare
from aps_geometry.model.exact import ONE, ZERO, Exact

__all__ = ["Pencils", "Wall", "heaviest_forest", "normals", "region_rows", "walls_around"]

Pencils = Mapping[Pair, Sequence[Exact]]
"""For each two bidders a < b, the rising ratios of the hyperplanes between them."""


class Wall(NamedTuple):
    """``alpha_a - ratio * alpha_b`` has this sign. With a = b and ratio 0, that is alpha_a's."""

    a: int
    b: int
    ratio: Exact
    sign: int

    def rows(self, strict: bool = True) -> Iterator[Row]:
        """The condition as LP rows: two for an equality. Unless ``strict``, its closure."""
        a, b, ratio, sign = self
        is_strict = strict and sign != 0
        if sign >= 0:
            yield compare(a, ONE, b, ratio, is_strict)
        if sign <= 0:
            yield compare(b, ratio, a, ONE, is_strict)


def walls_around(pencils: Pencils, point: Sequence[Exact]) -> list[Wall]:
    """The conditions that define the face which holds the point, in O(n^2 log K)."""
    walls = [Wall(i, i, ZERO, 1 if x else 0) for i, x in enumerate(point)]
    for (a, b), ratios in pencils.items():
        if not (point[a] and point[b]):
            continue  # A multiplier of zero settles the side of every hyperplane in the pencil.
        ratio = point[a] / point[b]
        above = bisect_left(ratios, ratio)
        if above < len(ratios) and ratios[above] == ratio:
            walls.append(Wall(a, b, ratio, 0))
            continue
        if above > 0:
            walls.append(Wall(a, b, ratios[above - 1], 1))
        if above < len(ratios):
            walls.append(Wall(a, b, ratios[above], -1))
    return walls


def region_rows(pencils: Pencils, point: Sequence[Exact], strict: bool = True) -> list[Row]:
    """The rows that keep a profile in the point's face, or unless ``strict`` in its closure."""
    return [row for wall in walls_around(pencils, point) for row in wall.rows(strict)]


def normals(n: int, pencils: Pencils) -> list[list[int]]:
    """An integer normal for each hyperplane, pencil by pencil."""
    result = []
    for (a, b), ratios in pencils.items():
        for ratio in ratios:
            normal = [0] * n
            normal[a] = int(ratio.denominator)
            normal[b] = -int(ratio.numerator)
            result.append(normal)
    return result


def heaviest_forest(sizes: Mapping[Pair, int]) -> list[Pair]:
    """The largest pencils that form no cycle on the bidders, by Kruskal's method."""
    tree_of = {bidder: bidder for pair in sizes for bidder in pair}
    forest = []
    for a, b in sorted(sizes, key=lambda pair: sizes[pair], reverse=True):
        kept, merged = tree_of[a], tree_of[b]
        if kept != merged:
            forest.append((a, b))
            for bidder, tree in tree_of.items():
                if tree == merged:
                    tree_of[bidder] = kept
    return forest
