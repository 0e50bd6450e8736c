"""A quick proof that an arrangement has too many faces to list."""

from collections.abc import Sequence
from contextlib import suppress
from math import comb

from arrangement.exact.linalg import Homogeneous, Integers
from arrangement.invariants.cone import Cone
from arrangement.invariants.counting import over_flats
from arrangement.invariants.flats import TooManyFlatsError
from arrangement.invariants.orbits import Climb
from arrangement.invariants.recursion import Recursion
from arrangement.invariants.symmetry.group import MAX_RANK
from arrangement.invariants.whitney import first_kind
from arrangement.watch import Watch, silenced

_EFFORT = 3_000_000
"""The flats that are kept, times the hyperplanes."""


class _Enough(Exception):
    """The bound is over the limit."""


def least_face_count(rows: Sequence[Homogeneous], limit: int, watch: Watch) -> int:
    """A proved lower bound on the number of faces. The work stops once it is over ``limit``.

    It takes a small part of the time that listing so many faces would. First the regions are
    counted, and then the flats, rank by rank. The watch gets ticks, but no steps.
    """
    cone = Cone(rows)
    bound: int = 3**cone.rank  # Independent rows alone make so many.
    if bound > limit or cone.is_independent or cone.rank > MAX_RANK:
        return bound

    def raise_bound(faces: int) -> None:
        nonlocal bound
        bound = max(bound, faces)
        if bound > limit:
            raise _Enough

    def from_regions(counting: Watch) -> None:
        """A region has at least ``rank`` walls, and shares each with one other."""
        watch.tick()
        regions = counting.found
        raise_bound(regions + regions * cone.rank // 2)

    def from_flats(climb: Climb) -> None:
        """The faces number the sum of |mu(X, Z)| over all pairs of flats. Any part is a bound."""
        faces = 0
        for sums in first_kind(climb, cone.rank):
            faces += sum(sums)
            raise_bound(faces)

    with suppress(_Enough, TooManyFlatsError):
        counts = Recursion(cone, cone.rows, Watch(listener=from_regions)).run()
        least = _at_simple_flats(counts, len(cone.rows) - 1)
        most = sum(count * 2**k for k, count in enumerate(counts))
        if not cone.affine:
            # Those are for a slice. The opposite slice is like it, and the wall between has fewer.
            least *= 2
            most *= 3
        raise_bound(least)
        if most > limit:
            over_flats(cone, _EFFORT // len(cone.rows) + 1, silenced(watch), from_flats)
    return bound


def _at_simple_flats(counts: Integers, hyperplanes: int) -> int:
    """A flat of rank k that lies in just k hyperplanes brings 2^k faces, and 1 to w_k.

    Any other flat brings w to w_k, and is spanned by at least w (1 + 1/k) sets of k hyperplanes.
    So the gap between w_k and the number of such sets bounds what the others bring.
    """
    faces = 0
    for k, count in enumerate(counts):
        from_others = k * (comb(hyperplanes, k) - count)
        faces += max(0, count - from_others) * 2**k
    return faces
