"""Random hyperplanes that are moved apart until their picture is legible."""

from itertools import combinations
from math import comb, cos, inf, pi, sin, sqrt
from random import Random

import numpy as np
from numpy.typing import NDArray

from arrangement.core import Arrangement
from arrangement.exact.linalg import primitive
from arrangement.exact.rows import to_count, to_dimension
from arrangement.families.building import Equation, build

_MOVES_PER_HYPERPLANE = 150
_EFFORT = 20_000_000
"""The moves together compute about this many products."""
_FINE = 10**9
"""The length of a normal where there are too many hyperplanes for a picture."""
_TOUCHING = 1e-7


def random(count: int, dimension: int = 2, seed: int = 0) -> Arrangement:
    """Random hyperplanes with whole coefficients, spread so that no region is a sliver.

    Each hyperplane is nudged many times, and a nudge is kept if the vertices then lie further from
    the other hyperplanes. With too many vertices for a picture, as from 70 lines or 35 planes,
    the hyperplanes stay as they were drawn, with coefficients of nine digits.

    Parameters
    ----------
    count : int
        The number of hyperplanes.
    dimension : int, optional
        The dimension d.
    seed : int, optional
        The same seed gives the same arrangement.

    Returns
    -------
    Arrangement
        It is in general position, but for a tiny chance where the hyperplanes are not nudged.

    Examples
    --------
    >>> random(6, 2).faces().f_vector
    [15, 36, 22]
    """
    count = to_count(count, "the number of hyperplanes")
    d = to_dimension(to_count(dimension, "the dimension", 1))
    rng = Random(to_count(seed, "the seed"))

    # Fewer than d + 1 hyperplanes enclose nothing, so they are taken from the walls of a simplex.
    drawn = max(count, d + 1)
    products_per_move = comb(drawn, d) * d * (drawn + d * d)
    moves = min(_MOVES_PER_HYPERPLANE * drawn, _EFFORT // products_per_move)
    if moves < drawn:
        rows = (_drawn_row(rng, d, _FINE) for _ in range(count))
        return build(d, (Equation(row[:d], row[d]) for row in rows))
    spread = [primitive(row) for row in _spread_rows(rng, drawn, d, moves)]
    return build(d, (Equation(row[:d], row[d]) for row in spread[:count]))


def _spread_rows(rng: Random, count: int, d: int, moves: int) -> list[list[int]]:
    """Climb from a random start. A row is a normal and then its offset."""
    length = max(10, count**2 // 3)  # Short numbers, but with enough directions to choose from.
    corners = np.array(list(combinations(range(count), d)))
    least = inf
    while least == inf:
        rows = _fanned_rows(rng, count, d, length)
        least = _crowding(rows, corners)
        if least == inf:  # Longer numbers make a coincidence less likely.
            length += length // 4

    for move in range(moves):
        changed = rows.copy()
        k = move % count
        if rng.random() < 0.3:
            changed[k] = _drawn_row(rng, d, length)
        else:
            step = rng.choice([1, length // 10, length // 4])
            changed[k] = [x + rng.randint(-step, step) for x in rows[k]]
        crowding = _crowding(changed, corners)
        if crowding < least:
            rows, least = changed, crowding
    return rows


def _fanned_rows(rng: Random, count: int, d: int, length: int) -> list[list[int]]:
    """A start. Lines get evenly spaced directions, since nearly parallel ones meet far away."""
    if d != 2:
        return [_drawn_row(rng, d, length) for _ in range(count)]
    turn = rng.uniform(0, pi)
    rows = []
    for k in range(count):
        angle = turn + pi * k / count
        offset = rng.randint(-length, length)
        rows.append([round(length * cos(angle)), round(length * sin(angle)), offset])
    return rows


def _drawn_row(rng: Random, d: int, length: int) -> list[int]:
    """A hyperplane in any direction that passes within 1 of the origin."""
    direction = [rng.gauss() for _ in range(d)]
    scale = length / sqrt(sum(x * x for x in direction))
    return [*(round(x * scale) for x in direction), rng.randint(-length, length)]


def _crowding(rows: list[list[int]], corners: NDArray[np.int64]) -> float:
    """How close the vertices come to other hyperplanes, measured by the size of the picture.

    Each line of ``corners`` lists the hyperplanes through one vertex. Out of general position the
    result is infinite.
    """
    matrix = np.array(rows, dtype=float)
    normals, offsets = matrix[:, :-1], matrix[:, -1]
    if abs(np.linalg.det(normals[corners])).min() < 0.5:  # A determinant is a whole number.
        return inf
    vertices = np.linalg.solve(normals[corners], offsets[corners, None])[:, :, 0]
    distances = abs(vertices @ normals.T - offsets) / np.linalg.norm(normals, axis=1)
    np.put_along_axis(distances, corners, inf, axis=1)
    if distances.min() < _TOUCHING:
        return inf
    radius = np.linalg.norm(vertices, axis=1).max()
    # The high power lets the worst places count most. Rounding keeps two equally good choices
    # equal on every processor.
    return round(float(np.log(((radius / distances) ** 4).sum())), 6)
