"""Stop an enumeration that cannot fit, early, and say how large it would be."""

from collections.abc import Callable, Sequence
from math import comb, log, prod
from typing import NoReturn

from arrangement.errors import TooLargeError
from arrangement.rationals import decimal_text
from arrangement.subdivision import Problem

DEFAULT_MAX_FACES = 10_000_000

Progress = Callable[[int, int, int], None]
"""Called with the distinct hyperplanes done, their total, and the count so far. It may raise."""

_LEAST_EVIDENCE = 10_000


class Budget:
    """Watches the number of faces while hyperplanes are inserted in a random order.

    The count for general position is no ground to refuse: degenerate arrangements stay far below
    it. A run stops when its count passes the limit, or earlier if it would pass twice the limit
    even with half the exponent of growth that it has shown lately.
    """

    def __init__(self, limit: int, problem: Problem, hyperplanes: int, insertions: int) -> None:
        self._limit, self._problem = limit, problem
        self._hyperplanes, self._insertions = hyperplanes, insertions
        self._counts: list[int] = []

    def admit_start(self, two_sided: Sequence[bool], clipped: bool) -> None:
        """Check the orthants of the independent rows before they are built."""
        count = prod(3 if both else 2 for both in two_sided)
        if self._insertions and self._problem.within is None:
            # Each further hyperplane cuts at least 2^(rank - 1) regions.
            count = max(count * 13 // 9, count + self._insertions * 2 ** len(two_sided))
        if count > (max(self._limit, DEFAULT_MAX_FACES) if clipped else self._limit):
            self._refuse(f"at least {_figure(count)}")

    def admit(self, count: int) -> None:
        """Check a count that the next insertion will reach."""
        if count > self._limit:
            self.forecast(count)

    def forecast(self, count: int) -> None:
        """Record the count at the start or after an insertion, and check where it is heading."""
        self._counts.append(count)
        if count > self._limit and len(self._counts) > self._insertions:
            self._refuse(_figure(count))
        if count > self._limit or (
            count >= _LEAST_EVIDENCE and log(count / (2 * self._limit)) + self._growth(1) / 2 > 0
        ):
            self._refuse(self._estimate(count))

    def _growth(self, start: int) -> float:
        """The logarithm of the growth to come, if the count is a power of start + insertions."""
        now = len(self._counts) - 1
        then = now // 2
        if now == 0 or self._counts[then] == 0:
            return 0
        exponent = log(self._counts[now] / self._counts[then]) / log((start + now) / (start + then))
        exponent = min(exponent, self._problem.dimension)
        return exponent * log((start + self._insertions) / (start + now))

    def _estimate(self, count: int) -> str:
        if len(self._counts) == 1:
            return f"at least {_figure(count)}"
        growth = self._growth(max(1, self._hyperplanes - self._insertions))
        ceiling = generic_face_count(len(self._problem.rows) - 1, self._problem.dimension)
        estimate = min(ceiling, int(count * 2 ** (growth / log(2) % 1)) << int(growth / log(2)))
        return f"an estimated {_figure(max(count, round(estimate, 2 - _digits(estimate))))}"

    def _refuse(self, size: str) -> NoReturn:
        raise TooLargeError(
            f"the arrangement has {size} faces, over the budget of {self._limit:,}; "
            "raise max_faces (--max-faces) to list them"
        )


def generic_face_count(hyperplanes: int, dimension: int) -> int:
    """The number of faces in general position, which no arrangement exceeds."""
    return sum(comb(hyperplanes, k) * 2**k for k in range(min(hyperplanes, dimension) + 1))


def _digits(count: int) -> int:
    return int(log(count, 10)) + 1


def _figure(count: int) -> str:
    return f"{count:,}" if count < 10**12 else decimal_text(count, 2)
