"""The symmetries of a cone that we can find and prove."""

from collections import Counter
from collections.abc import Iterator
from math import factorial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from arrangement.invariants.cone import Cone
from arrangement.invariants.flats import RowSet
from arrangement.invariants.kernel.layout import COLOUR_MIXER, NO_SYMMETRY, Array, Chain
from arrangement.invariants.normal_form import normal_form
from arrangement.invariants.residues import WholeRows
from arrangement.invariants.symmetry.angles import as_scaled, balanced
from arrangement.invariants.symmetry.search import Search
from arrangement.watch import Watch

MAX_HYPERPLANES = 2_500
MAX_RANK = 250
"""Beyond these, no symmetry is looked for: the colours take memory for each pair of rows."""


class Group(NamedTuple):
    """A group of permutations of a cone's rows, each of which a linear map induces."""

    order: int
    chain: Chain
    orbits: dict[int, int]
    """The first row of each orbit, and its size."""


_known: WeakKeyDictionary[Cone, dict[bool, Group]] = WeakKeyDictionary()
"""For as long as a cone lives, its groups, by whether they fix its last row."""


def trivial_group(cone: Cone) -> Group:
    """The identity alone."""
    return Group(1, NO_SYMMETRY, dict.fromkeys(range(len(cone.rows)), 1))


def find_group(cone: Cone, watch: Watch, fix_infinity: bool = True) -> Group:
    """The symmetries of the arrangement, or of its cone if they need not ``fix_infinity``."""
    fix_last = cone.affine and fix_infinity
    groups = _known.setdefault(cone, {})
    if fix_last not in groups:
        groups[fix_last] = _largest_group(cone, fix_last, watch)
    return groups[fix_last]


def group_order(cone: Cone, watch: Watch) -> int:
    """The number of symmetries of the arrangement."""
    if cone.is_independent:  # Such hyperplanes may be permuted at will.
        return factorial(cone.rank)
    return find_group(cone, watch).order


def representative(rows: RowSet, chain: Chain) -> RowSet:
    """The image of some rows under a symmetry, which is as a rule the same for their whole orbit.

    On each level of the chain, the point with the least score is taken to the base. A point's score
    hashes its relation to the set, so it does not depend on which set of an orbit this is. Most
    ties are symmetries of the set, and then either choice gives the same image.
    """
    if len(chain.cells) == 0:
        return rows
    members = np.array(list(rows))
    colours = chain.pairs[members][:, members].sum(axis=0, dtype=np.uint32)
    for level, cells in enumerate(chain.cells):
        start = chain.starts[level]
        stop = chain.starts[level + 1]
        colours *= np.uint32(COLOUR_MIXER)
        colours ^= colours >> np.uint32(15)
        scores = colours @ chain.relations[members, start:stop]
        members = chain.moves[start + scores.argmin(), members]
        colours += cells[members]
    return frozenset(members.tolist())


def _largest_group(cone: Cone, fix_last: bool, watch: Watch) -> Group:
    """A full search of the balanced colouring finds them all. Failing that, others are tried."""
    if not 1 < len(cone.rows) <= MAX_HYPERPLANES or cone.width > MAX_RANK:
        return trivial_group(cone)
    rows = cone.small_rows
    normal = normal_form(rows)

    def proves(permutation: Array) -> bool:
        """Whether a linear map takes each row to a multiple of its image."""
        if fix_last and permutation[-1] != len(rows) - 1:
            return False
        return np.array_equal(normal_form([rows[k] for k in permutation]), normal)

    def searches() -> Iterator[Search]:
        colours = balanced(rows, watch)
        if colours is not None:
            search = Search(colours, fix_last, proves, watch)
            yield search
            if search.finished:
                return
        for scaled in (cone.rows, normal.tolist()):
            colours = as_scaled(WholeRows(scaled, cone.field), watch)
            yield Search(colours, fix_last, proves, watch)

    best = max(searches(), key=lambda search: search.order)
    return Group(best.order, best.chain(), Counter(best.orbit_labels().tolist()))
