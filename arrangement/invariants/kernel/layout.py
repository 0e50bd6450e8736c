"""The arrays that the kernels and their callers share. This module needs no numba."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.int64]
Hashes = NDArray[np.uint32]

WORD = 62
"""A set of hyperplanes is kept as bits, so many in each word."""

UNLUCKY = -1
"""What a kernel returns if a number that is not zero is a multiple of one of the primes."""


class Chain(NamedTuple):
    """A stabiliser chain of a group that permutes the hyperplanes, with invariant hashes.

    Each *level* has one hyperplane as its base. The level's *points* are the hyperplanes to which
    the base can be moved while the bases of the earlier levels stay fixed.
    """

    starts: Array
    """Level k has the points from ``starts[k]`` up to ``starts[k + 1]``."""
    moves: NDArray[np.int16]
    """For each point, a symmetry that takes it to its level's base and fixes the earlier bases."""
    pairs: Hashes
    """A hash of each pair of hyperplanes that the group keeps."""
    relations: Hashes
    """The same for each hyperplane and each point."""
    cells: Hashes
    """For each level, a hash of each hyperplane that the later levels keep."""


NO_SYMMETRY = Chain(
    starts=np.zeros(1, np.int64),
    moves=np.zeros((0, 0), np.int16),
    pairs=np.zeros((0, 0), np.uint32),
    relations=np.zeros((0, 0), np.uint32),
    cells=np.zeros((0, 0), np.uint32),
)

COLOUR_MIXER = 0x9E37_79B1
"""An odd factor that spreads the bits of a hash."""

# The lines of ``scratch``, the memory of ``parallel.merge``. Each has room for 4 numbers a row.
LABEL = 0
"""The result: each row's class, or -1."""
LEAD = 1
"""The first column in which each row is not zero, or -1."""
KEY = 2
"""A hash of each row that all its multiples share."""
PRODUCT = 3
"""The product of the leading entries of the earlier rows."""
SLOT = 4
"""A hash table of the classes."""
SCRATCH_LINES = 5

# The columns of ``stack`` in ``deletion``, which has a line for each depth.
NEXT = 0
"""The row onto which the earlier ones are restricted next."""
STOP = 1
"""The number of rows."""

# The columns of ``found`` in ``covers``, which has a line for each cover.
BELOW = 0
"""The index of the flat that it covers."""
SIZE = 1
"""How many hyperplanes contain it."""
BITS = 2
"""From here on, the set of those hyperplanes."""


class CoverSpace(NamedTuple):
    """The memory of ``covers.find_covers``. A *member* of a flat is a hyperplane through it."""

    bases: Array
    """By depth, lane, vector and column: a basis of the space that so many members cut out."""
    cuts: Array
    """For each depth, the member that cut the space there."""
    induced: Array
    """By lane, row and column: each hyperplane within the flat."""
    scratch: Array
    first: Array
    """For each class of hyperplanes that coincide within the flat, its last row."""
    following: Array
    """For each row, the one before it in its class, or -1."""
    members: Array
    """The members of the flat, and after them those that one cover adds."""
    moved: Array
    """The members of the cover's representative."""
    inner: Hashes
    """For each hyperplane, a hash of how it lies to the members of the flat."""
    colours: Hashes
    """The same for each member of the cover, within the cover."""
    scores: Hashes
    """The same for each point of one level of the chain."""
