"""A game's faces one after another, in parts that need no memory of one another.

A face is its *support*, the bidders with a positive multiplier, and a *rank* in each pencil between
two of them. Rank 2k + 1 lies on hyperplane k, and rank 2k just below it. With the ratios 1/2 and 2:

    alpha_a / alpha_b:   below 1/2    1/2    between    2    above 2
    rank:                    0         1        2       3       4

The walk chooses the ranks in turn. It keeps ``least[a][b]``, the infimum of ``alpha_a / alpha_b``
under the choices so far. These *least ratios* say exactly which ranks the next pencil can take, so
the walk meets no dead end. docs/faces-kernel.md has the proof.

``kernel/walk.py`` is the compiled twin, and visits the same faces in the same order.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd, prod
from typing import NamedTuple

from aps_geometry.cells.walls import Pencils, Wall, heaviest_forest
from aps_geometry.model.exact import ONE, ZERO, Exact

__all__ = ["Part", "Window", "part_count", "part_within", "parts", "points", "scattered"]

LeastRatios = list[list[Exact]]

_COUNTED_BIDDERS = 10  # With more, counting the parts of every support would take too long.


class Window(NamedTuple):
    """The ranks from ``first`` to ``last`` in the pencil between two bidders a < b."""

    a: int
    b: int
    first: int
    last: int


class Part(NamedTuple):
    """The faces with this support, whose rank in each of its pencils lies in the window."""

    support: tuple[int, ...]
    windows: tuple[Window, ...]


class _Tiling(NamedTuple):
    """The ranks of the pencil between a and b, cut into windows of one width."""

    a: int
    b: int
    ranks: int
    width: int

    @property
    def windows(self) -> int:
        return (self.ranks - 1) // self.width + 1

    def window(self, number: int) -> Window:
        first = number * self.width
        return Window(self.a, self.b, first, min(self.ranks, first + self.width) - 1)


def parts(n: int, pencils: Pencils, size: int) -> Iterator[Part]:
    """Parts of very roughly ``size`` faces, which together hold each face once."""
    for support in _supports(n):
        tilings = _tilings(pencils, support, size)
        for index in scattered(prod(tiling.windows for tiling in tilings)):
            # Read the index as a number that has one digit for each pencil.
            windows = []
            rest = index
            for tiling in tilings:
                rest, digit = divmod(rest, tiling.windows)
                windows.append(tiling.window(digit))
            yield Part(support, tuple(windows))


def part_count(n: int, pencils: Pencils, size: int) -> int | None:
    """How many ``parts`` there are, or None for a game of many bidders."""
    if n > _COUNTED_BIDDERS:
        return None
    return sum(
        prod(tiling.windows for tiling in _tilings(pencils, support, size))
        for support in _supports(n)
    )


def part_within(pencils: Pencils, walls: Sequence[Wall]) -> Part:
    """The faces inside the walls of a coarser face, each of which is among these hyperplanes."""
    support = tuple(wall.a for wall in walls if wall.a == wall.b and wall.sign > 0)
    windows = []
    for a, b in combinations(support, 2):
        ratios = pencils[a, b]
        first, last = 0, 2 * len(ratios)
        for wall in walls:
            if (wall.a, wall.b) == (a, b):
                on_wall = 2 * bisect_left(ratios, wall.ratio) + 1
                if wall.sign >= 0:
                    first = on_wall + wall.sign
                if wall.sign <= 0:
                    last = on_wall + wall.sign
        windows.append(Window(a, b, first, last))
    return Part(support, tuple(windows))


def points(n: int, pencils: Pencils, part: Part) -> Iterator[list[Exact]]:
    """A point inside each face of the part."""
    unconstrained = [[ONE if a == b else ZERO for b in range(n)] for a in range(n)]
    for least in _walk(pencils, part.windows, unconstrained):
        yield _inside(least, part.support)


def scattered(count: int) -> Iterator[int]:
    """Every index once, in strides of the golden section.

    Good cases lie together. A scattered order meets one early, and its regret then ends the LPs of
    the others after a pivot or two.
    """
    stride = count * 618_034 // 1_000_000
    while gcd(stride, count) != 1:
        stride += 1
    return ((k + 1) * stride % count for k in range(count))


def _supports(n: int) -> Iterator[tuple[int, ...]]:
    """Every set of bidders, the largest first."""
    for size in range(n, -1, -1):
        yield from combinations(range(n), size)


def _tilings(pencils: Pencils, support: tuple[int, ...], size: int) -> list[_Tiling]:
    """The support's pencils in the walk's order, cut so that a part has about ``size`` faces.

    A forest comes first. Its ranks are independent, so every choice of windows there holds faces.
    The other pencils stay whole, and multiply the faces by about the number of spanning trees.
    """
    ranks = {pair: 2 * len(pencils[pair]) + 1 for pair in combinations(support, 2) if pencils[pair]}
    forest = heaviest_forest(ranks)
    whole = [_Tiling(*pair, count, count) for pair, count in ranks.items() if pair not in forest]
    # Cayley's formula counts the spanning trees if all pencils are there. Fewer make fewer trees.
    trees = (len(forest) + 1) ** min(len(whole), max(0, len(forest) - 1))
    room = size // trees
    cut = []
    for pair in reversed(forest):
        width = max(1, min(room, ranks[pair]))
        cut.append(_Tiling(*pair, ranks[pair], width))
        room //= width
    return [*reversed(cut), *whole]


def _walk(pencils: Pencils, windows: Sequence[Window], least: LeastRatios) -> Iterator[LeastRatios]:
    """The least ratios of each face that the choices so far and these windows leave."""
    if not windows:
        yield least
        return
    a, b, first, last = windows[0]
    ratios = pencils[a, b]
    # alpha_a / alpha_b can still lie anywhere between least[a][b] and 1 / least[b][a].
    low = 2 * bisect_right(ratios, least[a][b])
    high = 2 * len(ratios)
    if least[b][a]:
        high = 2 * bisect_left(ratios, 1 / least[b][a])
    if low > high:  # The ratio is fixed already, on a hyperplane of this pencil.
        low = high = low - 1
    for rank in range(max(low, first), min(high, last) + 1):
        narrowed = least
        if rank > 0:  # The hyperplane at or below the rank.
            narrowed = _raised(narrowed, a, b, ratios[(rank - 1) // 2])
        if rank < 2 * len(ratios):  # The hyperplane at or above it.
            narrowed = _raised(narrowed, b, a, 1 / ratios[rank // 2])
        yield from _walk(pencils, windows[1:], narrowed)


def _raised(least: LeastRatios, a: int, b: int, ratio: Exact) -> LeastRatios:
    """The least ratios once ``alpha_a >= ratio * alpha_b``.

    Any ``alpha_i / alpha_k`` is the product of the steps from i to a, from a to b, and from b to k.
    """
    if ratio <= least[a][b]:
        return least
    raised = []
    for from_i in least:
        i_to_b = from_i[a] * ratio
        raised.append(
            [max(old, i_to_b * b_to_k) for old, b_to_k in zip(from_i, least[b], strict=True)]
        )
    return raised


def _inside(least: LeastRatios, support: tuple[int, ...]) -> list[Exact]:
    """Put each multiplier in the middle of the range that the earlier ones leave it."""
    point = [ZERO] * len(least)
    for place, i in enumerate(support):
        earlier = support[:place]
        low = max((least[i][k] * point[k] for k in earlier), default=ZERO)
        highs = [point[k] / least[k][i] for k in earlier if least[k][i]]
        if highs:
            point[i] = (low + min(highs)) / 2
        elif low:
            point[i] = 2 * low
        else:
            point[i] = ONE
    return point
