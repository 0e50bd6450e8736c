"""The positive roots of the crystallographic root systems, named by their types, such as "B3".

The types B, C and D have their usual coordinates, and A(n - 1) lives in dimension n. The roots of
E, F and G are written in the simple roots, in Bourbaki's order, which makes them whole numbers.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, combinations
from typing import NamedTuple

from arrangement.errors import InputError
from arrangement.exact.linalg import dot
from arrangement.families.building import difference, size, sparse

Root = list[int]


class RootSystem(NamedTuple):
    """The positive roots, which may be read only once, and the length of each."""

    dimension: int
    roots: Iterable[Root]


class _Bond(NamedTuple):
    """An edge of a Dynkin diagram, between two simple roots."""

    long: int
    short: int
    lines: int = 1


_E8 = [_Bond(0, 2), _Bond(1, 3), _Bond(2, 3), _Bond(3, 4), _Bond(4, 5), _Bond(5, 6), _Bond(6, 7)]
_DIAGRAMS = {
    "E6": _E8[:5],
    "E7": _E8[:6],
    "E8": _E8,
    "F4": [_Bond(0, 1), _Bond(1, 2, lines=2), _Bond(2, 3)],
    "G2": [_Bond(1, 0, lines=3)],
}


def root_system(name: str) -> RootSystem:
    """The root system of a type: a letter and the rank."""
    match = re.fullmatch("([A-G])([0-9]{1,9})", name.strip().upper())
    if match is None or (match[1] in "EFG" and match[0] not in _DIAGRAMS):
        raise InputError(
            f"{name!r} is no type of root system: give A, B, C or D with a rank, as in B3, "
            f"or one of {', '.join(_DIAGRAMS)}"
        )
    letter, n = match[1], size(int(match[2]))
    if letter == "A":
        pairs = combinations(range(n + 1), 2)
        return RootSystem(n + 1, (difference(n + 1, i, j) for i, j in pairs))
    if letter == "B":
        return RootSystem(n, chain(axes(n), signed_pairs(n)))
    if letter == "C":
        return RootSystem(n, chain(axes(n, length=2), signed_pairs(n)))
    if letter == "D":
        return RootSystem(n, signed_pairs(n))
    return RootSystem(n, _by_reflecting(n, _DIAGRAMS[match[0]]))


def axes(n: int, length: int = 1) -> Iterator[Root]:
    """The normals of x_i."""
    for i in range(n):
        yield sparse(n, {i: length})


def signed_pairs(n: int) -> Iterator[Root]:
    """The normals of x_i - x_j and x_i + x_j."""
    for i, j in combinations(range(n), 2):
        yield sparse(n, {i: 1, j: -1})
        yield sparse(n, {i: 1, j: 1})


def _by_reflecting(n: int, bonds: list[_Bond]) -> list[Root]:
    """Every positive root comes from a simple one by reflections, each raising one coordinate."""
    cartan = list(axes(n, length=2))
    for bond in bonds:
        cartan[bond.long][bond.short] = -1
        cartan[bond.short][bond.long] = -bond.lines

    roots = list(axes(n))
    for root in roots:  # The list grows while it is read.
        for i, coroot in enumerate(cartan):
            image = root.copy()
            image[i] -= dot(coroot, root)
            if image[i] > root[i] and image not in roots:
                roots.append(image)
    return sorted(roots, key=sum)
