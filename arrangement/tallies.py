"""Invariants that take a look at every region."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import compress
from operator import ne

from arrangement.errors import InputError
from arrangement.exact.linalg import Integers, unoriented
from arrangement.exact.rows import Rows
from arrangement.face import Face
from arrangement.streamed import Region
from arrangement.watch import Watch


def by_walls(regions: Sequence[Face], watch: Watch) -> dict[int, int]:
    """How many of the regions have each number of walls, by rising number."""
    tally: Counter[int] = Counter()
    for done, region in enumerate(regions):
        watch.tick("walls", done, len(regions))
        tally[len(region.facets)] += 1
    return dict(sorted(tally.items()))


def by_distance(rows: Rows, base: Integers, regions: Iterable[Region]) -> list[int]:
    """How many regions lie at each distance from the one with these signs, the furthest first."""
    # A hyperplane that several rows share counts once, at its last row.
    last_rows = {unoriented(row): k for k, row in enumerate(rows._rows) if any(row[1:])}
    counted = [False] * len(rows)
    for k in last_rows.values():
        if base[k] == 0:
            raise InputError(f"the base must be a region, but it lies on row {k}")
        counted[k] = True

    tally: Counter[int] = Counter()
    for region in regions:
        separating = compress(map(ne, region.signs, base), counted)
        tally[sum(separating)] += 1
    return [tally[distance] for distance in range(max(tally), -1, -1)]
