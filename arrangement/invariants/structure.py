"""The methods of ``Arrangement`` that ask for structure: freeness and supersolvability."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from arrangement.exact.linalg import Homogeneous, unoriented
from arrangement.invariants.cone import Cone, linear
from arrangement.invariants.counting import with_opposite
from arrangement.invariants.freeness import decide_freeness
from arrangement.invariants.region_counts import RegionCounts
from arrangement.invariants.supersolvable import modular_chain
from arrangement.watch import CountCallback, Watch, watch_counts


@dataclass(frozen=True)
class Freeness:
    """The answer of ``is_free``. In an ``if`` it is true just when the arrangement is free.

    Attributes
    ----------
    exponents : tuple of int or None
        The degrees of a basis of the derivations, rising, with one for each dimension. None if the
        arrangement is not free.
    reason : str
        What proves the answer.
    of_cone : bool
        Whether the hyperplanes share no point, so that the answer is that of ``cone()``.
    """

    exponents: tuple[int, ...] | None
    reason: str
    of_cone: bool

    def __bool__(self) -> bool:
        return self.exponents is not None


@dataclass(frozen=True)
class Supersolvability:
    """The answer of ``is_supersolvable``. In an ``if`` it is true just when there is a chain.

    Attributes
    ----------
    chain : tuple of frozenset of int or None
        A modular flat of each rank from 0, each as the rows that contain it.
    exponents : tuple of int or None
        As for ``is_free``: how many hyperplanes each flat adds to the one before, sorted.
    of_cone : bool
        Whether the hyperplanes share no point, so that the answer is that of ``cone()``.
    """

    chain: tuple[frozenset[int], ...] | None
    exponents: tuple[int, ...] | None
    of_cone: bool

    def __bool__(self) -> bool:
        return self.chain is not None


class Structure(RegionCounts):
    """The base class that tells whether an arrangement is free, or supersolvable."""

    def is_free(self, *, progress: CountCallback | Watch | None = None) -> Freeness:
        """Whether the polynomial vector fields that are tangent to all hyperplanes have a basis.

        Hyperplanes that share no point are judged by their ``cone()``. Most arrangements are
        settled by a few characteristic polynomials, and the others by exact linear algebra.

        Parameters
        ----------
        progress : callable, optional
            Called often, with three numbers that start again with each step. Raise to stop.

        Returns
        -------
        Freeness
            A truth value, with the ``exponents`` and the ``reason``.

        Raises
        ------
        TooLargeError
            If the linear algebra is needed, and its equations have over four million entries.

        Examples
        --------
        >>> from arrangement import families
        >>> families.coxeter_d(4).is_free().exponents
        (1, 3, 3, 5)
        >>> bool(families.generic(4).is_free())
        False
        """
        watch = watch_counts(progress)
        counts = tuple(reversed(self.poincare_polynomial(progress=watch)))
        cone = self._cone
        if cone.affine:
            counts = with_opposite(counts)
            cone = Cone(linear(cone.rows))
        exponents, reason = decide_freeness(cone, counts, watch)
        if exponents is not None:
            exponents = self._padded(exponents)
        return Freeness(exponents, reason, of_cone=not self.is_central)

    def is_supersolvable(
        self, *, progress: CountCallback | Watch | None = None
    ) -> Supersolvability:
        """Whether there is a chain of modular flats, with one of each rank.

        A flat is modular if its sum with any other flat is a flat. Hyperplanes that share no point
        are judged by their ``cone()``, whose last row is the hyperplane at infinity.

        Parameters
        ----------
        progress : callable, optional
            Called often with the flats of the chain that are found, the rank, and 0. It may raise.

        Returns
        -------
        Supersolvability
            A truth value, with the ``chain`` and the ``exponents``.

        Examples
        --------
        >>> from arrangement import families
        >>> [sorted(flat) for flat in families.braid(4).is_supersolvable().chain]
        [[], [0], [0, 1, 3], [0, 1, 2, 3, 4, 5]]
        >>> bool(families.coxeter_d(4).is_supersolvable())
        False
        """
        chain = modular_chain(self._cone, watch_counts(progress))
        if chain is None:
            return Supersolvability(None, None, of_cone=not self.is_central)
        exponents = sorted(len(above - below) for below, above in pairwise(chain))

        # The cone has each hyperplane once, in the order of their first rows.
        rows_of: dict[Homogeneous | None, list[int]] = {}
        for k, row in enumerate(self._rows):
            if any(row[1:]):
                rows_of.setdefault(unoriented(row), []).append(k)
        rows_of[None] = [len(self)]  # The hyperplane at infinity, should there be one.
        rows = list(rows_of.values())
        flats = [frozenset(k for hyperplane in flat for k in rows[hyperplane]) for flat in chain]
        return Supersolvability(tuple(flats), self._padded(exponents), of_cone=not self.is_central)

    def _padded(self, exponents: Sequence[int]) -> tuple[int, ...]:
        """A direction along all hyperplanes is a derivation of degree 0."""
        return (0,) * (self.dimension - self.rank) + tuple(exponents)
