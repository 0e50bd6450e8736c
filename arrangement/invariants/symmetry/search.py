"""The permutations that keep a colouring of pairs, by individualising and refining.

Fix hyperplanes one by one, until their colours with the fixed ones tell all others apart. Those
are the base. Then, from the last to the first, look for a symmetry that fixes the earlier base
points and takes this one to each look-alike that is not yet in its orbit. This gives a stabiliser
chain, and the group's order is the product of the orbits' sizes.

The search is ours because a graph library would need the signed colours spelt out as a far larger
graph, could not be stopped, and would not go on after a permutation that fails the proof.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.invariants.kernel.layout import NO_SYMMETRY, Array, Chain
from arrangement.watch import Watch

Cells = NDArray[np.uint64]
"""A hash for each hyperplane. Those with the same hash look alike, and form a cell."""
Orbit = dict[int, Array]
"""Where a base point can be moved, each with a permutation that takes it there."""

_STEPS = 50_000
_FALSE_LEADS = 4
"""The search gives up after so many permutations that keep the colours and fail the proof."""


class _GaveUp(Exception):
    """The search keeps the subgroup that it has."""


class _PartialMap(NamedTuple):
    """A node of the search."""

    images: list[int]
    """Where the first base points go."""
    cells: Cells
    """The cells once those images are fixed."""
    choices: Iterator[int]
    """The images that are still to be tried for the next base point."""


class Search:
    """Finds the permutations that keep ``colours`` and pass ``proves``."""

    def __init__(
        self, colours: Array, fix_last: bool, proves: Callable[[Array], bool], watch: Watch
    ) -> None:
        self._proves = proves
        self._watch = watch
        self._steps = 0
        self._false_leads = 0

        # A symmetry may turn a row round. So the colours' sizes and signs are used apart.
        self._signs = np.sign(colours).astype(np.int8)
        sizes = 2 * abs(colours)
        sizes[np.diag_indices(len(sizes))] += 1  # A row with itself is like no other pair.
        self._pairs = _scrambled(sizes.view(np.uint64))

        self._base: list[int] = []
        self._cells = [self._first_cells(fix_last)]
        """Entry k has the cells once the first k base points are fixed."""
        self._choose_base()

        self._generators: list[Array] = []
        self._orbits: dict[int, Orbit] = {}
        self.finished = False
        """Whether every symmetry that keeps the colours was found."""
        with suppress(_GaveUp):
            for level in reversed(range(len(self._base))):
                self._complete(level)
            self.finished = True

    @property
    def order(self) -> int:
        """The number of symmetries that were found."""
        return prod(map(len, self._orbits.values()))

    def orbit_labels(self) -> Array:
        """For each hyperplane, the first one of its orbit."""
        labels = np.arange(len(self._pairs))
        while True:
            earlier = labels
            for generator in self._generators:
                labels = np.minimum(labels, labels[generator])
            if np.array_equal(labels, earlier):
                return labels

    def chain(self) -> Chain:
        """The group in the form that the climbs use. Levels that move nothing are left out."""
        levels = [level for level in sorted(self._orbits) if len(self._orbits[level]) > 1]
        if not levels:
            return NO_SYMMETRY
        orbits = [self._orbits[level] for level in levels]
        points = [point for orbit in orbits for point in orbit]
        inverses = [np.argsort(move) for orbit in orbits for move in orbit.values()]

        # A pair's hash also says in which orbits its two rows are. The 3 keeps them in order.
        kinds = _scrambled(self._cells[0] + self.orbit_labels().view(np.uint64))
        pairs = _scrambled(self._pairs + kinds + 3 * kinds[:, None]).astype(np.uint32)
        return Chain(
            starts=np.cumsum([0, *map(len, orbits)]),
            moves=np.array(inverses, np.int16),
            pairs=pairs,
            relations=np.ascontiguousarray(pairs[:, points]),
            cells=np.array([self._cells[level + 1] for level in levels]).astype(np.uint32),
        )

    def _first_cells(self, fix_last: bool) -> Cells:
        """Hash each row's colours with all others, and then once more with their hashes."""
        cells = self._pairs.diagonal().copy()
        if fix_last:
            cells[-1:] += np.uint64(1)
        for _ in range(2):
            cells = _scrambled(cells + self._pairs @ cells)
        return cells

    def _choose_base(self) -> None:
        """Fix rows until no two look alike."""
        point = _look_alike(self._cells[-1])
        while point is not None:
            self._watch.tick()
            self._base.append(point)
            self._cells.append(self._refined(self._cells[-1], self._base))
            point = _look_alike(self._cells[-1])

    def _complete(self, level: int) -> None:
        """Find the orbit of this base point, with a symmetry that takes it to each member."""
        cells = self._cells[level]
        orbit = {self._base[level]: np.arange(len(cells))}
        self._orbits[level] = orbit
        for image in self._candidates(level, cells):
            if image in orbit:
                continue
            found = self._extend(level, image)
            if found is not None:
                self._generators.append(found)
                self._close(orbit)

    def _close(self, orbit: Orbit) -> None:
        """Add all that the generators reach."""
        queue = list(orbit)
        for member in queue:  # The list grows while it is read.
            for generator in self._generators:
                reached = int(generator[member])
                if reached not in orbit:
                    orbit[reached] = generator[orbit[member]]
                    queue.append(reached)

    def _extend(self, level: int, image: int) -> Array | None:
        """A symmetry that fixes the earlier base points and takes this level's to ``image``.

        The images of the later ones are chosen depth first.
        """
        stack = [_PartialMap(self._base[:level], self._cells[level], iter([image]))]
        while stack:
            branch = stack[-1]
            point = next(branch.choices, None)
            if point is None:
                stack.pop()
                continue
            self._watch.tick()
            self._steps += 1
            if self._steps > _STEPS or self._false_leads > _FALSE_LEADS:
                raise _GaveUp

            # Fixing the images must split the rows just as fixing the base points did.
            images = [*branch.images, point]
            cells = self._refined(branch.cells, images)
            wanted = self._cells[len(images)]
            if cells.sum() != wanted.sum():
                continue
            if len(images) < len(self._base):
                stack.append(_PartialMap(images, cells, self._candidates(len(images), cells)))
                continue

            # Now each row has a hash of its own, and must go to the row with the same.
            permutation = np.empty(len(cells), np.int64)
            permutation[np.argsort(wanted)] = np.argsort(cells)
            self._steps += len(images)
            if permutation[self._base].tolist() == images and self._proves(permutation):
                return permutation
            self._false_leads += 1
        return None

    def _candidates(self, level: int, cells: Cells) -> Iterator[int]:
        """The rows that look, in these cells, as this level's base point does in its own."""
        wanted = self._cells[level][self._base[level]]
        return iter(np.flatnonzero(cells == wanted).tolist())

    def _refined(self, cells: Cells, fixed: list[int]) -> Cells:
        """Add each row's colour with the newest fixed row, and the signs of their triangles.

        The product of the three signs in a triangle stays when a row is turned round. Each earlier
        fixed row makes one triangle, and gets a weight of its own.
        """
        *earlier, newest = fixed
        weights = self._signs[earlier, newest] * np.arange(1, len(fixed)) ** 3
        used = np.flatnonzero(weights)
        triangles = weights[used] @ self._signs[np.array(fixed)[used]] * self._signs[newest]
        return _scrambled(cells + self._pairs[newest] + triangles.view(np.uint64))


def _look_alike(cells: Cells) -> int | None:
    """A hyperplane from the smallest cell that holds several, if there is such a cell."""
    _, firsts, sizes = np.unique(cells, return_index=True, return_counts=True)
    shared = sizes > 1
    if not shared.any():
        return None
    return int(firsts[shared][sizes[shared].argmin()])


def _scrambled(values: Cells) -> Cells:
    """A hash of each entry. The arithmetic wraps round at 2^64."""
    for multiplier in (0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93):
        values = (values + np.uint64(1)) * np.uint64(multiplier)
        values ^= values >> np.uint64(31)
    return values
