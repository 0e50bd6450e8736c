"""The flats that cover a flat, each moved by a symmetry to a representative of its orbit.

A flat is the set of its *members*, the hyperplanes that contain it. Within the flat, the other
hyperplanes fall into classes that coincide there, and each class makes one cover. ``PlainClimb`` in
``invariants/orbits.py`` does the same in the interpreter.
"""

import numpy as np

from arrangement.compiler.jit import compiled, inlined, internal
from arrangement.invariants.kernel.layout import (
    BELOW,
    BITS,
    COLOUR_MIXER,
    LABEL,
    SIZE,
    UNLUCKY,
    WORD,
    Array,
    Chain,
    CoverSpace,
    Hashes,
)
from arrangement.invariants.kernel.montgomery import minus, times
from arrangement.invariants.kernel.parallel import merge

_DEPENDENT = 0
_INDEPENDENT = 1


@compiled
def find_covers(
    flats: Array,
    rows: Array,
    moduli: Array,
    chain: Chain,
    affine: bool,
    named: bool,
    space: CoverSpace,
    found: Array,
) -> int:
    """Fill ``found`` with a line for each cover, and return their number, or ``UNLUCKY``.

    The flats are bit sets of one rank. A cover gets its own bit set only if it is to be ``named``.
    In an ``affine`` arrangement the last hyperplane is at infinity, and no flat lies in it.
    """
    count = rows.shape[1]
    rank = len(space.bases) - 1
    dimension = space.induced.shape[2]
    members = space.members
    total = 0
    for flat in range(len(flats)):
        # 1. List the flat's members, and find a basis of it.
        size = 0
        for row in range(count):
            if _has(flats, flat, row):
                members[size] = row
                size += 1
        if not _find_basis(flats, flat, size, rows, moduli, space):
            return UNLUCKY

        # 2. Write the hyperplanes in that basis, and see which of them coincide.
        _restrict(rows, moduli, space.bases[rank], space.induced)
        classes = merge(space.induced, count, dimension, dimension, moduli, space.scratch)
        if classes == UNLUCKY:
            return UNLUCKY
        _link_classes(space.scratch, classes, space.first, space.following)
        if named and len(chain.cells) > 0:
            _hash_against(members, size, chain.pairs, space.inner)

        # 3. Each class, together with the members, is a cover.
        for label in range(classes):
            row = space.first[label]
            if affine and row == count - 1:
                continue
            end = size
            while row >= 0:
                members[end] = row
                end += 1
                row = space.following[row]
            found[total, BELOW] = flat
            found[total, SIZE] = end
            if named:
                _name(size, end, chain, space, found, total)
            total += 1
    return total


@compiled
def number(found: Array, flats: Array, count: int, slots: Array, indices: Array) -> int:
    """Give each line of ``found`` its index among the ``count`` flats, and append the new ones.

    ``slots`` is a hash table of those indices. Return the new count.
    """
    words = found.shape[1]
    for line in range(len(found)):
        key = np.uint64(0)
        for word in range(words):
            key = (key ^ np.uint64(found[line, word])) * np.uint64(0x9E37_79B9_7F4A_7C15)
            key ^= key >> np.uint64(29)

        # Walk on from the key's slot, to the same flat or to a free slot.
        slot = np.int64(key >> np.uint64(8)) & (len(slots) - 1)
        while slots[slot] >= 0:
            agreeing = 0
            while agreeing < words and flats[slots[slot], agreeing] == found[line, agreeing]:
                agreeing += 1
            if agreeing == words:
                break
            slot = (slot + 1) & (len(slots) - 1)

        if slots[slot] < 0:
            for word in range(words):
                flats[count, word] = found[line, word]
            slots[slot] = count
            count += 1
        indices[line] = slots[slot]
    return count


@internal
def _has(flats: Array, flat: int, row: int) -> bool:
    bit: int = (flats[flat, row // WORD] >> (row % WORD)) & 1
    return bit == 1


@internal
def _find_basis(
    flats: Array, flat: int, size: int, rows: Array, moduli: Array, space: CoverSpace
) -> bool:
    """Cut the whole space down by independent members. Return False if a prime was unlucky."""
    rank = len(space.bases) - 1
    bases = space.bases

    # Neighbours in the list often start with the same members, and then share those bases.
    kept = 0
    if flat > 0:
        while kept < rank and _has(flats, flat, space.cuts[kept]):
            kept += 1

    depth = kept
    for k in range(size):
        if depth == rank:
            break
        # The early members are likely to depend on the kept ones, so try the late ones first.
        member = space.members[size - 1 - k] if kept > 0 else space.members[k]
        outcome = _cut(rows, moduli, member, rows.shape[2] - depth, bases[depth], bases[depth + 1])
        if outcome == UNLUCKY:
            return False
        if outcome == _INDEPENDENT:
            space.cuts[depth] = member
            depth += 1

    # A member may look dependent in lane 0 and not be. That does no harm if others make up for it.
    return depth == rank


@internal
def _cut(rows: Array, moduli: Array, member: int, size: int, basis: Array, smaller: Array) -> int:
    """Write a basis of the part of a space on which a row is zero, unless that is all of it."""
    width = rows.shape[2]
    pivot = -1
    for lane in range(len(moduli)):
        prime = moduli[lane, 0]
        inverse = moduli[lane, 1]

        # 1. A vector's height is minus the row's value on it. It goes into the spare column.
        for vector in range(size):
            height = 0
            for column in range(width):
                entry = rows[lane, member, column]
                if entry != 0 and basis[lane, vector, column] != 0:
                    term = times(entry, basis[lane, vector, column], prime, inverse)
                    height = minus(height, term, prime)
            basis[lane, vector, width] = height
            if lane == 0 and height != 0:
                pivot = vector
        if pivot < 0:
            return _DEPENDENT
        scale = basis[lane, pivot, width]
        if scale == 0:
            return UNLUCKY

        # 2. Slide each other vector along the pivot's until its height is zero.
        for vector in range(size - 1):
            source = vector if vector < pivot else vector + 1
            share = basis[lane, source, width]
            for column in range(width):
                entry = basis[lane, source, column]
                if share != 0:
                    removed = times(share, basis[lane, pivot, column], prime, inverse)
                    entry = minus(times(scale, entry, prime, inverse), removed, prime)
                smaller[lane, vector, column] = entry
    return _INDEPENDENT


@internal
def _restrict(rows: Array, moduli: Array, basis: Array, induced: Array) -> None:
    """Write minus each row's values on the basis."""
    count = rows.shape[1]
    for lane in range(len(moduli)):
        prime = moduli[lane, 0]
        inverse = moduli[lane, 1]
        for vector in range(induced.shape[2]):
            for row in range(count):
                induced[lane, row, vector] = 0
            for column in range(rows.shape[2]):
                entry = basis[lane, vector, column]
                if entry == 0:
                    continue
                for row in range(count):
                    term = times(entry, rows[lane, row, column], prime, inverse)
                    induced[lane, row, vector] = minus(induced[lane, row, vector], term, prime)


@internal
def _link_classes(scratch: Array, classes: int, first: Array, following: Array) -> None:
    """Make a linked list of each class, from its last row down."""
    for label in range(classes):
        first[label] = -1
    for row in range(len(following)):
        label = scratch[LABEL, row]
        if label >= 0:
            following[row] = first[label]
            first[label] = row


@internal
def _hash_against(members: Array, size: int, pairs: Hashes, inner: Hashes) -> None:
    """Sum each hyperplane's hashes with the members, once for all covers of the flat."""
    for row in range(len(inner)):
        inner[row] = 0
    for k in range(size):
        for row in range(len(inner)):
            inner[row] += pairs[members[k], row]


@inlined
def _name(size: int, end: int, chain: Chain, space: CoverSpace, found: Array, line: int) -> None:
    """Write the representative of the first ``end`` members, of which ``size`` are the flat's."""
    members = space.members
    moved = space.moved
    colours = space.colours
    for k in range(end):
        moved[k] = members[k]

    if len(chain.cells) > 0:
        for k in range(end):
            colours[k] = space.inner[members[k]]
        for new in range(size, end):
            for k in range(end):
                colours[k] += chain.pairs[members[new], members[k]]
        _move(moved[:end], colours, space.scores, chain)

    for word in range(BITS, found.shape[1]):
        found[line, word] = 0
    for k in range(end):
        found[line, BITS + moved[k] // WORD] |= 1 << (moved[k] % WORD)


@internal
def _move(members: Array, colours: Hashes, scores: Hashes, chain: Chain) -> None:
    """Go down the stabiliser chain, as ``representative`` in ``symmetry/group.py`` explains."""
    for level in range(len(chain.cells)):
        start = chain.starts[level]
        points = chain.starts[level + 1] - start
        for point in range(points):
            scores[point] = 0
        for k in range(len(members)):
            mixed = np.uint32(colours[k] * np.uint32(COLOUR_MIXER))
            colour = np.uint32(mixed ^ (mixed >> np.uint32(15)))
            colours[k] = colour
            relations = chain.relations[members[k], start:]
            for point in range(points):
                scores[point] += colour * relations[point]

        best = 0
        for point in range(1, points):
            if scores[point] < scores[best]:
                best = point

        for k in range(len(members)):
            members[k] = chain.moves[start + best, members[k]]
            colours[k] += chain.cells[level, members[k]]
