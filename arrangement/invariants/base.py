"""All the methods of ``Arrangement`` that give an invariant."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress
from operator import ne
from typing import TYPE_CHECKING, Any

from arrangement.errors import InputError
from arrangement.exact.linalg import Integers, unoriented
from arrangement.exact.rows import Numbers
from arrangement.invariants.flat_counts import FlatCounts
from arrangement.invariants.structure import Structure
from arrangement.watch import CountCallback as Progress


class Invariants(FlatCounts, Structure):
    """The base class that gives an arrangement all its invariants."""

    if TYPE_CHECKING:

        def signs(self, point: Numbers) -> Integers: ...

        def iter_regions(self, *, progress: Progress | None = None) -> Iterator[Any]: ...

    def distance_enumerator(self, base: Any, *, progress: Progress | None = None) -> list[int]:
        """The sum of ``x^k`` over the regions, where k hyperplanes separate one from ``base``.

        The regions are streamed, so this takes time in proportion to their number.

        Parameters
        ----------
        base : Region, Face or point
            A region of this arrangement, or a point inside one.
        progress : callable, optional
            As for ``iter_regions``.

        Returns
        -------
        list of int
            The coefficients, highest degree first. A repeated hyperplane counts once.

        Raises
        ------
        InputError
            If ``base`` lies on a hyperplane, or is a region of another arrangement.

        Examples
        --------
        >>> from arrangement import families
        >>> families.braid(3).distance_enumerator([3, 2, 1])
        [1, 2, 2, 1]
        """
        signs = self.signs(getattr(base, "point", base))
        if tuple(getattr(base, "signs", signs)) != signs:
            raise InputError("the base is a region of another arrangement")
        rows = {unoriented(row): k for k, row in enumerate(self._rows) if any(row[1:])}
        if walls := [k for k in rows.values() if not signs[k]]:
            raise InputError(f"the base must be a region, but it lies on row {walls[0]}")
        counted = [rows.get(unoriented(row)) == k for k, row in enumerate(self._rows)]
        regions = self.iter_regions(progress=progress)
        tally = Counter(sum(compress(map(ne, region.signs, signs), counted)) for region in regions)
        return [tally[k] for k in range(max(tally), -1, -1)]
