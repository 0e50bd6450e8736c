"""Listing a game's hyperplanes, unless they have more faces than the limit ``max_faces``.

In logarithms, the k hyperplanes between two bidders are parallel, and pencils that form a forest on
the bidders are independent. So any spanning tree alone makes prod(2k + 1) faces, a lower bound.

In general position the open orthant has sum over forests of prod(2k) faces. The estimate is
det(I + 2L) / n for the Laplacian L with the weights k: by the matrix-forest theorem the determinant
is the same sum with a root chosen in each tree, and the spanning trees dominate it.

Ties can leave a game far below the estimate, so only a lower bound is a ground to refuse it.
"""

import math
import random
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from aps_geometry.cells.hyperplanes import Pair, Ties
from aps_geometry.cells.walls import Pencils, heaviest_forest, walls_around
from aps_geometry.model import Game
from aps_geometry.model.exact import ONE, ZERO, Exact
from arrangement.errors import TooLargeError, setting
from arrangement.exact.rows import to_count
from arrangement.watch import UNWATCHED, Watch

__all__ = ["MAX_FACES", "estimate_faces", "face_limit", "list_pencils", "too_many_faces"]

MAX_FACES = 5_000_000

_SAMPLES = 2_000
_STANDARD_DEVIATIONS = 4


class _Link(NamedTuple):
    """A hyperplane as one of its bidders sees it: her multiplier is ``ratio * alpha_other``."""

    other: int
    ratio: Exact


def face_limit(max_faces: object, default: int = MAX_FACES) -> int:
    """The limit that the user gave, or the default for None."""
    return default if max_faces is None else to_count(max_faces, "max_faces", 1)


def list_pencils(
    game: Game, thresholds: bool, limit: int, watch: Watch = UNWATCHED
) -> tuple[Ties, Pencils]:
    """The distinct hyperplanes. Raises ``TooLargeError`` once they show the limit too small."""
    if game.n >= limit.bit_length():  # The orthant alone has 2^n faces.
        raise _refusal(f"at least {_count_text(2**game.n)}", limit)
    watch.tick("hyperplanes")
    ties = Ties(game, thresholds, watch)
    # At least so many hyperplanes are in each pencil: at first, those of the bids.
    counts = {pair: len(ties.quotients[pair]) for pair in ties.pairs}
    pencils: dict[Pair, list[Exact]] = {}
    for pair in ties.pairs:
        ratios: set[Exact] = set()
        for batch in ties.ratios(*pair):
            watch.tick()
            ratios.update(batch)
            # One pencil can take long to list, so look at the bound whenever it has doubled.
            if len(ratios) >= 2 * counts[pair] > 0:
                counts[pair] = len(ratios)
                if _forest_bound(counts) > limit:
                    raise too_many_faces(ties, pencils, limit)
        counts[pair] = len(ratios)
        if _forest_bound(counts) > limit:
            raise too_many_faces(ties, pencils, limit)
        pencils[pair] = sorted(ratios)
    if estimate_faces(ties, pencils) > limit and _sampled_bound(game.n, pencils) > limit:
        raise too_many_faces(ties, pencils, limit)
    return ties, pencils


def too_many_faces(ties: Ties, pencils: Pencils, limit: int) -> TooLargeError:
    """The error for a game that is known to exceed the limit, with its estimated size."""
    estimate = estimate_faces(ties, pencils)
    size = f"an estimated {_count_text(estimate)}" if estimate > limit else f"over {limit:,}"
    return _refusal(size, limit)


def estimate_faces(ties: Ties, pencils: Pencils) -> int:
    """The faces in general position. Pencils not listed yet are taken to have no coincidences."""
    n = ties.game.n
    matrix = [[ONE if i == k else ZERO for k in range(n)] for i in range(n)]
    for a, b in ties.pairs:
        size = len(pencils[a, b]) if (a, b) in pencils else _generic_size(ties, a, b)
        for i, k in ((a, b), (b, a)):
            matrix[i][i] += 2 * size
            matrix[i][k] -= 2 * size
    # Gaussian elimination. The matrix is positive definite, so no pivot is zero.
    for i, pivot_row in enumerate(matrix):
        for row in matrix[i + 1 :]:
            factor = row[i] / pivot_row[i]
            row[:] = [x - factor * y for x, y in zip(row, pivot_row, strict=True)]
    determinant = math.prod(matrix[i][i] for i in range(n))
    return int(determinant / n)


def _generic_size(ties: Ties, a: int, b: int) -> int:
    """The hyperplanes between a and b if none coincide by chance."""
    of_bids = len(ties.quotients[a, b])
    size = of_bids
    for i in ties.onlookers(a, b):
        of_thresholds = len(ties.quotients[i, a]) * len(ties.quotients[i, b])
        # Her thresholds against both on the same item tie where their bids do.
        size += max(0, of_thresholds - of_bids)
    return size


def _forest_bound(counts: Mapping[Pair, int]) -> int:
    """A lower bound on the faces, if the pencils have at least these numbers of hyperplanes."""
    return math.prod(2 * counts[pair] + 1 for pair in heaviest_forest(counts))


def _sampled_bound(n: int, pencils: Pencils) -> int:
    """A lower bound, but for a sampling error of four standard deviations.

    Every bidder but the first draws one of her hyperplanes. Each ray that lies on just n - 1
    hyperplanes comes from exactly one such draw, and is the lowest ray of 2^(n - 1) faces.
    """
    links: list[list[_Link]] = [[] for _ in range(n)]
    for (a, b), ratios in pencils.items():
        links[a].extend(_Link(b, ratio) for ratio in ratios)
        links[b].extend(_Link(a, 1 / ratio) for ratio in ratios)
    if not all(links):
        return 0
    rng = random.Random(0)
    hits = 0
    for _ in range(_SAMPLES):
        point = _meeting_point([rng.choice(own) for own in links])
        if point is not None:
            through_it = [wall for wall in walls_around(pencils, point) if wall.sign == 0]
            if len(through_it) == n - 1:
                hits += 1
    faces_if_all_hit = math.prod(2 * len(own) for own in links[1:])
    safe_hits = int(hits - _STANDARD_DEVIATIONS * math.sqrt(hits))
    return faces_if_all_hit * safe_hits // _SAMPLES


def _meeting_point(links: list[_Link]) -> list[Exact] | None:
    """Set the first multiplier to 1, and each other by its link. None if the links have a cycle."""
    point = {0: ONE}
    for _ in links:
        for i, link in enumerate(links):
            if i not in point and link.other in point:
                point[i] = link.ratio * point[link.other]
    if len(point) < len(links):
        return None
    return [point[i] for i in range(len(links))]


def _refusal(size: str, limit: int) -> TooLargeError:
    return TooLargeError(
        f"this game has {size} faces, and the limit is {limit:,}: "
        f"solve it with {setting('method')} search, or raise the limit with {setting('max_faces')}"
    )


def _count_text(count: int) -> str:
    """Two significant digits, written out up to a trillion."""
    rounded = f"{Decimal(count):.1e}"
    if count < 10**12:
        return f"{int(Decimal(rounded)):,}"
    return rounded.replace("+", "")
