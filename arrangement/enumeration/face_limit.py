"""Stop an enumeration that cannot fit, early, and say how large it would be."""

from collections.abc import Sequence
from math import comb, log, log10, prod
from typing import NoReturn

from arrangement.enumeration.problem import Problem
from arrangement.enumeration.sign_tree.search import chart_of
from arrangement.errors import TooLargeError, setting
from arrangement.exact.rationals import decimal_text
from arrangement.invariants.face_bound import least_face_count
from arrangement.watch import Watch

DEFAULT_MAX_FACES = 10_000_000

_LEAST_EVIDENCE = 10_000
"""Growth is not extrapolated from fewer faces."""
_HIGH_RANK = 4
"""From this rank, a forecast comes late, so the faces are counted first."""


class FaceLimit:
    """Follows the number of faces while hyperplanes are inserted in a random order.

    The count for general position alone is no ground to refuse, since degenerate arrangements stay
    far below it. A run stops when its count passes the limit, or when the count so far shows with
    a wide margin that it will.
    """

    def __init__(self, limit: int, problem: Problem, hyperplanes: int, insertions: int) -> None:
        """Of the distinct ``hyperplanes``, ``insertions`` are not there at the start."""
        self._limit = limit
        self._problem = problem
        self._hyperplanes = hyperplanes
        self._insertions = insertions
        self._counts: list[int] = []
        """The number of faces at the start, and after each insertion so far."""

    def admit_start(self, two_sided: Sequence[bool], clipped: bool, watch: Watch) -> None:
        """Check proved lower bounds, before the orthants of the independent rows are built.

        A hyperplane among those rows is ``two_sided`` and has three signs. A row of the polyhedron
        has two. If the orthants are to be ``clipped`` by further rows, their faces may yet go.
        """
        rank = len(two_sided)
        count = prod(3 if both else 2 for both in two_sided)
        if self._insertions and self._problem.within is None:
            # One more hyperplane cuts at least 2/9 of these faces, and any cuts 2^(rank - 1).
            count = max(count * 13 // 9, count + self._insertions * 2**rank)
            is_in_doubt = count <= self._limit < self._generic(self._hyperplanes)
            if rank >= _HIGH_RANK and is_in_doubt:
                counted = least_face_count(self._problem.rows[1:], self._limit, watch)
                count = max(count, counted)
        limit = max(self._limit, DEFAULT_MAX_FACES) if clipped else self._limit
        if count > limit:
            self._refuse(f"at least {_figure(count)}")

    def admit_box(self, watch: Watch) -> None:
        """A box of dimension k has 3^k faces, which clipping would take long to find out."""
        if 3 ** len(self._problem.essential_columns) <= max(self._limit, _LEAST_EVIDENCE):
            return
        chart = chart_of(self._problem, watch)
        if chart is not None and chart.is_box:
            count = 3 ** (chart.width - 1)
            if count > self._limit:
                self._refuse(f"at least {_figure(count)}")

    def admit(self, count: int) -> None:
        """Check a count that the next insertion will reach."""
        if count > self._limit:
            self.forecast(count)

    def forecast(self, count: int) -> None:
        """Record the count at the start or after an insertion, and check where it is heading."""
        self._counts.append(count)
        is_over = count > self._limit
        can_extrapolate = 0 < self._inserted < self._insertions
        if is_over and not can_extrapolate:
            self._refuse(f"at least {_figure(count)}")
        if is_over or (count >= _LEAST_EVIDENCE and self._will_not_fit(count)):
            self._refuse(f"an estimated {_figure(self._estimate(count))}")

    def expected(self) -> int:
        """A guess of the final count: the estimate if there is evidence, or else the count."""
        count = self._counts[-1]
        return self._estimate(count) if count >= _LEAST_EVIDENCE // 2 else count

    @property
    def _inserted(self) -> int:
        return len(self._counts) - 1

    def _will_not_fit(self, count: int) -> bool:
        """Whether any of three cautious forecasts is over the limit."""
        problem = self._problem
        growth = self._growth(1)
        room = log(self._limit) - log(count)

        # 1. Let the count grow with half the exponent that it has shown lately.
        if growth / 2 > room + log(2):
            return True

        # 2. In the plane, lines cannot share most of their crossings, so take the full exponent.
        is_plane = problem.dimension <= (3 if problem.is_linear else 2)
        if is_plane and growth > room + log(5):
            return True

        # 3. The hyperplanes so far may be in nearly general position. A coincidence takes one more
        # hyperplane than a vertex does, so the share that coincidences cost grows like the sample.
        sample = self._hyperplanes - self._insertions + self._inserted
        if problem.within is not None or sample < 3 * problem.dimension:
            return False
        shortfall = (1 - count / self._generic(sample)) * self._hyperplanes / sample
        return shortfall < 0.05 and 3 * self._generic(self._hyperplanes) > 4 * self._limit

    def _growth(self, start: int) -> float:
        """The logarithm of the growth to come, if the count is a power of start + insertions."""
        if self._inserted == 0:
            return 0
        exponent = min(recent_exponent(self._counts, start), self._problem.dimension)
        return exponent * log((start + self._insertions) / (start + self._inserted))

    def _estimate(self, count: int) -> int:
        """The final count to two digits. It may be beyond doubles, so we work with logarithms."""
        growth = self._growth(max(1, self._hyperplanes - self._insertions))
        ceiling = self._generic(len(self._problem.rows) - 1)
        digits = min(log10(count) + growth / log(10), log10(ceiling))
        leading: int = round(10 ** (1 + digits % 1))
        rounded: int = leading * 10 ** int(digits) // 10
        return max(count, rounded)

    def _generic(self, hyperplanes: int) -> int:
        return generic_face_count(hyperplanes, self._problem.dimension)

    def _refuse(self, size: str) -> NoReturn:
        raise TooLargeError(
            f"the arrangement has {size} faces, over the limit of {self._limit:,}; "
            f"raise {setting('max_faces')} to list them"
        )


def recent_exponent(counts: Sequence[int], start: int) -> float:
    """The e for which ``counts[k]`` has grown like (start + k)^e over its second half."""
    now = len(counts) - 1
    then = now // 2
    return log(counts[now] / counts[then]) / log((start + now) / (start + then))


def generic_face_count(hyperplanes: int, dimension: int) -> int:
    """The number of faces in general position, which no arrangement exceeds."""
    return sum(comb(hyperplanes, k) * 2**k for k in range(min(hyperplanes, dimension) + 1))


def _figure(count: int) -> str:
    return f"{count:,}" if count < 10**12 else decimal_text(count, 2)
