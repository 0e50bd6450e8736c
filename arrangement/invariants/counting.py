"""Choose how to count: by deletion and restriction, or by orbits of flats; plainly, or compiled.

As in ``recursion``, w_k is the size of the characteristic polynomial's coefficient of x^(d - k).
"""

from collections.abc import Callable
from contextlib import suppress
from math import comb
from typing import TypeVar

from arrangement.errors import TooLargeError
from arrangement.exact.linalg import Homogeneous, Integers
from arrangement.invariants.calls import ORBITS
from arrangement.invariants.cone import Cone, linear
from arrangement.invariants.flats import TooManyFlatsError, admit
from arrangement.invariants.kernel.layout import NO_SYMMETRY
from arrangement.invariants.orbits import Climb, CompiledClimb, PlainClimb
from arrangement.invariants.recursion import PLAIN_EFFORT, Recursion, restrict
from arrangement.invariants.symmetry.group import MAX_RANK, Group, find_group, trivial_group
from arrangement.invariants.whitney import Masses
from arrangement.watch import Watch, silenced

T = TypeVar("T")

_LEAST_ORDER = 16
"""With a smaller group, the recursion is faster than the orbits."""
_SEARCH_STEPS = 2_000_000
_SEARCH_STEPS_PER_PAIR = 100
"""Symmetry is looked for if the recursion may take more than both of these."""
_ORBIT_BYTES = 2**32


def unsigned_coefficients(cone: Cone, watch: Watch) -> Integers:
    """The numbers w_0, ..., w_rank. The watch gets the regions counted so far."""
    if cone.is_independent:
        return tuple(comb(cone.rank, k) for k in range(cone.rank + 1))
    if cone.rank > MAX_RANK:
        raise TooLargeError(f"the rank is {cone.rank}; the limit for counting is {MAX_RANK}")

    watch.tick("counting")
    counts = _slice_coefficients(cone, watch)
    if not cone.affine:
        counts = with_opposite(counts)
    steps = watch.total or 1
    watch.tick("counting", steps, steps, sum(counts))
    return counts


def with_opposite(counts: Integers) -> Integers:
    """The numbers of a cone, from those of a slice through it: multiply by 1 + x."""
    return tuple(a + b for a, b in zip((*counts, 0), (0, *counts), strict=True))


def is_simplicial(cone: Cone, watch: Watch, known: Integers | None = None) -> bool:
    """For a central arrangement, whose numbers w_k may be ``known``.

    A region has at least ``rank`` walls, so it is enough to count the walls: they are the regions
    of the restrictions. Those are simplicial if this is, and one is quick to try first.
    """
    if cone.is_independent or cone.rank == 2:
        return True
    if cone.rank > 3 and not is_simplicial(Cone(restriction(cone, 0)), watch):
        return False

    # These are the sides of walls that simplicial regions have. Each wall takes two of them.
    sides_left = cone.rank * sum(known or unsigned_coefficients(cone, watch))
    walls_in: dict[frozenset[Homogeneous], int] = {}
    for row, orbit_size in _group_if_worth(cone, watch).orbits.items():
        induced = restriction(cone, row)
        if induced not in walls_in:
            walls_in[induced] = sum(unsigned_coefficients(Cone(induced), watch))
        sides_left -= 2 * orbit_size * walls_in[induced]
        if sides_left < 0:
            return False
    return sides_left == 0


def restriction(cone: Cone, row: int) -> frozenset[Homogeneous]:
    """The distinct hyperplanes that the cone's other rows induce on one of them."""
    others = linear(cone.rows)
    onto = others.pop(row)
    return frozenset(restrict(others, onto))


def over_flats(cone: Cone, max_flats: int, watch: Watch, work: Callable[[Climb], T]) -> T:
    """Do some work on a climb over the arrangement's flats that keeps at most ``max_flats``.

    The interpreter tries first. If there are more than a few flats, the work starts again.
    """
    few = _few_flats(cone)
    try:
        limit = min(few + 1, max_flats)
        admit(2**cone.rank, limit)  # Independent rows alone make so many.
        return work(PlainClimb(cone, NO_SYMMETRY, cone.affine, limit, silenced(watch)))
    except TooManyFlatsError:
        if max_flats <= few:
            raise
    group = _group_if_worth(cone, watch, max_flats)
    return work(_climb(cone, group, cone.affine, max_flats, watch))


def _few_flats(cone: Cone) -> int:
    """The interpreter finds the covers of so many flats in less time than a kernel loads."""
    return PLAIN_EFFORT // (4 * len(cone.rows) * cone.row_cost + 1)


def _climb(cone: Cone, group: Group, affine: bool, max_flats: int, watch: Watch) -> Climb:
    """The compiled climb, unless there are only a few orbits, or there is no compiler."""
    has_few_orbits = cone.most_steps // group.order < _few_flats(cone)
    if (ORBITS.is_loaded or not has_few_orbits) and ORBITS.wait(watch):
        return CompiledClimb(cone, group.chain, affine, max_flats, watch)
    return PlainClimb(cone, group.chain, affine, max_flats, watch)


def _group_if_worth(cone: Cone, watch: Watch, max_flats: int = _SEARCH_STEPS) -> Group:
    """For work that visits each flat. The search takes time for each pair of rows."""
    if cone.most_steps * cone.row_cost > min(max_flats, 10 * len(cone.rows) ** 2):
        return find_group(cone, watch)
    return trivial_group(cone)


def _slice_coefficients(cone: Cone, watch: Watch) -> Integers:
    """The numbers of the cone, divided by 1 + x. Those of an affine arrangement are just these."""
    if not _may_gain_from_symmetry(cone):
        return Recursion(cone, cone.rows, watch).run()

    # Restrictions may recur so often that the interpreter is done before a kernel has loaded.
    recursion = Recursion(cone, cone.small_rows, watch)
    if cone.field is None and not ORBITS.is_loaded:
        counts = recursion.attempt(PLAIN_EFFORT - Recursion.plain_effort)
        if counts is not None:
            return counts

    group = find_group(cone, watch, fix_infinity=False)
    if group.order >= _LEAST_ORDER:
        with suppress(TooManyFlatsError):  # The recursion needs no memory.
            return _by_orbits(cone, group, recursion, watch)
    return recursion.run()


def _may_gain_from_symmetry(cone: Cone) -> bool:
    """Whether the recursion may take much longer than the search for symmetries."""
    pairs = len(cone.rows) ** 2
    if cone.field is not None and cone.width > 3:
        # The interpreter is slow on irrational rows, and a large group spares them the kernel.
        return cone.most_steps * cone.row_cost > max(PLAIN_EFFORT, _SEARCH_STEPS_PER_PAIR * pairs)
    return cone.most_steps > max(_SEARCH_STEPS, _SEARCH_STEPS_PER_PAIR * pairs)


def _by_orbits(cone: Cone, group: Group, recursion: Recursion, watch: Watch) -> Integers:
    """The recursion gets a share of the time, since its memory can beat a weak group."""
    bytes_per_flat = 150 + len(cone.rows) // 3
    climb = _climb(cone, group, False, _ORBIT_BYTES // bytes_per_flat, watch)
    is_weak = group.order < 3**cone.width
    masses = Masses(climb.hyperplanes)
    counts = [1]
    for rank in range(1, cone.width):
        effort = len(climb.sizes) * climb.hyperplanes
        if not (is_weak and recursion.recurs):
            effort //= 400
        finished = recursion.attempt(effort)
        if finished is not None:
            return finished

        masses.push(climb, climb.step(last=rank == cone.width - 1))
        (of_cone,) = masses.totals()
        counts.append(of_cone - counts[-1])  # This divides by 1 + x.
    return tuple(counts)
