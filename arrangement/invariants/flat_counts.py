"""The methods of ``Arrangement`` that go through its flats, and list no face."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from arrangement.errors import InputError
from arrangement.exact.rows import to_count
from arrangement.invariants.counting import over_flats
from arrangement.invariants.flats import DEFAULT_MAX_FLATS, hasse_diagram, poset_nodes
from arrangement.invariants.orbits import Climb
from arrangement.invariants.region_counts import RegionCounts
from arrangement.invariants.whitney import first_kind, flats_by_size, second_kind
from arrangement.watch import CountCallback, Watch, watch_counts

if TYPE_CHECKING:
    import networkx as nx

T = TypeVar("T")


class FlatCounts(RegionCounts):
    """The base class that gives an arrangement its poset, and the counts that come from it."""

    def whitney_numbers(
        self,
        kind: int = 1,
        *,
        max_flats: int = DEFAULT_MAX_FLATS,
        progress: CountCallback | Watch | None = None,
    ) -> list[int]:
        """For each rank from 0, the sum of mu over its flats (kind 1), or their number (kind 2).

        Parameters
        ----------
        kind : {1, 2}
            The first kind are the coefficients of the characteristic polynomial.
        max_flats : int, optional
            As for ``f_vector``. The first kind needs no limit.
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        list of int

        Examples
        --------
        >>> from arrangement import families
        >>> families.braid(4).whitney_numbers(), families.braid(4).whitney_numbers(2)
        ([1, -6, 11, -6], [1, 6, 7, 1])
        """
        if _checked(kind) == 1:
            return self.characteristic_polynomial(progress=progress)[: self.rank + 1]
        return [sums[-1] for sums in self._pair_sums(1, max_flats, progress)]

    def doubly_indexed_whitney_numbers(
        self,
        kind: int = 1,
        *,
        max_flats: int = DEFAULT_MAX_FLATS,
        progress: CountCallback | Watch | None = None,
    ) -> list[list[int]]:
        """Sums over the pairs of a flat X of rank i and a flat Z of rank j inside it.

        Parameters
        ----------
        kind : {1, 2}
            The first kind sums ``mu(X, Z)``, and the second counts the pairs.
        max_flats : int, optional
            As for ``f_vector``.
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        list of list of int
            Entry ``[i][j]``, for i and j from 0 to the rank. Row 0 is ``whitney_numbers(kind)``.

        Examples
        --------
        >>> from arrangement import families
        >>> families.shi(3).doubly_indexed_whitney_numbers()
        [[1, -6, 9], [0, 6, -15], [0, 0, 6]]
        """
        sign = -1 if _checked(kind) == 1 else 1
        table = [[0] * (self.rank + 1) for _ in range(self.rank + 1)]
        for j, sums in enumerate(self._pair_sums(kind, max_flats, progress)):
            for i, size in enumerate(sums):
                table[i][j] = sign ** (j - i) * size
        return table

    def f_vector(
        self, *, max_flats: int = DEFAULT_MAX_FLATS, progress: CountCallback | Watch | None = None
    ) -> list[int]:
        """The number of faces of each dimension, counted as the regions inside each flat.

        Parameters
        ----------
        max_flats : int, optional
            The most flats to keep. With symmetry, about one of each orbit is kept.
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        list of int
            Entry k counts the faces of dimension k.

        Raises
        ------
        TooLargeError
            If there are more flats to keep.

        Examples
        --------
        >>> from arrangement import families
        >>> families.coxeter_g2().f_vector()
        [1, 12, 12]
        """
        counts = [0] * (self.dimension + 1)
        for sums in self._pair_sums(1, max_flats, progress):
            for rank, total in enumerate(sums):
                counts[self.dimension - rank] += total
        return counts

    def intersection_poset(
        self, *, max_flats: int = DEFAULT_MAX_FLATS, progress: CountCallback | Watch | None = None
    ) -> "nx.DiGraph":
        """The Hasse diagram of the flats, from the whole space to the smallest.

        Parameters
        ----------
        max_flats : int, optional
            The most flats to list.
        progress : callable, optional
            Called often with the flats done, the flats met so far, and 0. It may raise.

        Returns
        -------
        networkx.DiGraph
            A node is the frozenset of all rows that contain the flat. It has a ``rank``, a
            ``dimension``, and ``mobius``, the Möbius function from the whole space to it.

        Raises
        ------
        TooLargeError
            If there are more flats.

        Examples
        --------
        >>> from arrangement import families
        >>> families.braid(3).intersection_poset().nodes[frozenset({0, 1, 2})]
        {'rank': 2, 'dimension': 1, 'mobius': 2}
        """
        max_flats = to_count(max_flats, "max_flats", 1)
        nodes = poset_nodes(self._rows, max_flats, watch_counts(progress))
        return hasse_diagram(nodes, self.dimension)

    def flats_by_multiplicity(
        self,
        rank: int,
        *,
        max_flats: int = DEFAULT_MAX_FLATS,
        progress: CountCallback | Watch | None = None,
    ) -> dict[int, int]:
        """How many flats of one rank lie in exactly k hyperplanes, for each k that occurs.

        For planes through the origin of space, the flats of rank 2 are the points of the projective
        picture. A repeated hyperplane counts once.

        Parameters
        ----------
        rank : int
            The dimension of the space less that of the flats.
        max_flats : int, optional
            As for ``f_vector``.
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        dict
            The number of flats for each multiplicity, by rising multiplicity.

        Examples
        --------
        >>> from arrangement import families
        >>> families.coxeter_h(3).flats_by_multiplicity(2)
        {2: 15, 3: 10, 5: 6}
        """
        rank = to_count(rank, "the rank")
        if rank > self.rank:
            return {}
        if rank == self.rank and self.is_central:
            return {len(self._cone.rows): 1}
        return self._over_flats(lambda climb: flats_by_size(climb, rank), max_flats, progress)

    def vertices_by_multiplicity(
        self, *, max_flats: int = DEFAULT_MAX_FLATS, progress: CountCallback | Watch | None = None
    ) -> dict[int, int]:
        """How many vertices lie on exactly k hyperplanes, for each k that occurs.

        Parameters
        ----------
        max_flats : int, optional
            As for ``f_vector``.
        progress : callable, optional
            As for ``poincare_polynomial``.

        Returns
        -------
        dict
            ``flats_by_multiplicity(dimension)``. It is empty unless the arrangement is essential.

        Examples
        --------
        >>> from arrangement import families
        >>> families.diagonals(5).vertices_by_multiplicity()
        {2: 10, 4: 5}
        """
        return self.flats_by_multiplicity(self.dimension, max_flats=max_flats, progress=progress)

    def _pair_sums(
        self, kind: int, max_flats: int, progress: CountCallback | Watch | None
    ) -> list[list[int]]:
        """Entry ``[j][i]`` is the size of the doubly indexed Whitney number."""
        sums = first_kind if kind == 1 else second_kind
        return self._over_flats(lambda climb: list(sums(climb, self.rank)), max_flats, progress)

    def _over_flats(
        self, work: Callable[[Climb], T], max_flats: int, progress: CountCallback | Watch | None
    ) -> T:
        max_flats = to_count(max_flats, "max_flats", 1)
        return over_flats(self._cone, max_flats, watch_counts(progress), work)


def _checked(kind: int) -> int:
    if kind not in (1, 2):
        raise InputError(f"Whitney numbers are of kind 1 or 2, not {kind!r}")
    return kind
