"""What the families share: checked sizes, sparse rows, and a limit on their number."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from arrangement.core import Arrangement
from arrangement.errors import TooLargeError
from arrangement.exact.algebraic import Scalar
from arrangement.exact.rows import to_count, to_dimension

_MAX_WORDS = 1_000_000
"""The most that a family's coefficients may take, in 64-bit words."""


class Equation(NamedTuple):
    """The hyperplane ``normal . x = offset``."""

    normal: Sequence[Scalar]
    offset: Scalar = 0


def size(n: int) -> int:
    """The n of a family that lives in dimension n, checked."""
    return to_dimension(to_count(n, "n", 1))


def sparse(n: int, entries: dict[int, int]) -> list[int]:
    """The vector of length n that is zero except for these entries."""
    return [entries.get(i, 0) for i in range(n)]


def difference(n: int, i: int, j: int) -> list[int]:
    """The normal of x_i - x_j."""
    return sparse(n, {i: 1, j: -1})


def differences(n: int, offsets: Sequence[int]) -> Iterator[Equation]:
    """The hyperplanes x_i - x_j = offset, for all i < j and each of the offsets."""
    for i, j in combinations(range(n), 2):
        for offset in offsets:
            yield Equation(difference(n, i, j), offset)


def build(dimension: int, equations: Iterable[Equation]) -> Arrangement:
    """The arrangement. Equations come one at a time, so a family that is too large stops early."""
    normals: list[Sequence[Scalar]] = []
    offsets = []
    words = 0
    for normal, offset in equations:
        # Where a family has long numbers, the offset is the longest of its row.
        words_each = 1 + offset.bit_length() // 64 if isinstance(offset, int) else 1
        words += (len(normal) + 1) * words_each
        if words > _MAX_WORDS:
            raise TooLargeError(
                f"this family has more than {len(normals):,} hyperplanes in dimension "
                f"{dimension:,}; choose a smaller size"
            )
        normals.append(normal)
        offsets.append(offset)
    return Arrangement(normals, offsets, dimension)
