"""The faces in bounded memory: cut space by the arrangement's own hyperplanes, and list each part.

A part is closed, so it shares the faces on its walls with its neighbours. Such a face goes to the
part on the wall's positive side.
"""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.face_limit import recent_exponent
from arrangement.enumeration.lattice.build import shuffled, start_fan
from arrangement.enumeration.lattice.engine import engine
from arrangement.enumeration.lattice.fan import Fan
from arrangement.enumeration.lattice.subdivision import LatticeSubdivision
from arrangement.enumeration.problem import Problem
from arrangement.watch import Watch

PART_FACES = 600_000
"""A part is cut if it seems to have more faces, or turns out to have twice as many."""

_SAMPLE_RATIO = 50
"""Whether it seems so is judged when it has reached about one in so many of those faces."""
_CANDIDATES = 16


class ClosedPart(NamedTuple):
    """A subdivided part, the faces that are its own, and the share of all parts done with it."""

    source: LatticeSubdivision
    faces: NDArray[np.intp]
    done: float


def parts(problem: Problem, watch: Watch) -> Iterator[ClosedPart]:
    """Parts whose own faces are those of the problem, each once."""
    waiting: list[list[int]] = [[]]  # Each part is given by its walls, as signed rows.
    done = 0.0
    while waiting:
        walls = waiting.pop()
        part = problem.with_walls(walls)
        fan_or_cut = _fan_or_cut(part, watch)
        if isinstance(fan_or_cut, int):
            cut = fan_or_cut - len(walls)  # The part's walls have moved the hyperplanes' numbers.
            waiting.append([*walls, -cut])
            waiting.append([*walls, cut])
            continue
        source = LatticeSubdivision(part, fan_or_cut)
        negative_walls = [k for k, wall in enumerate(walls, problem.first) if wall < 0]
        is_own = source.signs_of(negative_walls).all(axis=1)
        done += 0.5 ** len(walls)
        yield ClosedPart(source, np.flatnonzero(is_own), done)


def _fan_or_cut(problem: Problem, watch: Watch) -> Fan | int:
    """The whole fan. If that is too large, the number of a hyperplane that about halves it."""
    order = shuffled(problem)
    basis = problem.basis(order)
    fan = start_fan(problem, basis, watch)
    if not fan.size:
        return fan
    inserted = [k for k in basis.chosen if k >= problem.first]
    rest = [k for k in order if k not in inserted]
    rest = list(compress(rest, fan.rays.straddle([problem.rows[k] for k in rest])))

    sizes = [fan.size]
    for k in rest:
        watch.tick()
        engine.expect(fan.size, watch=watch)
        fan.insert(k, problem.rows[k])
        inserted.append(k)
        sizes.append(fan.size)
        if k != rest[-1] and _is_too_large(sizes, len(basis.chosen), len(rest), fan.top - 1):
            return min(inserted[:_CANDIDATES], key=lambda k: _imbalance(fan, problem, k))
    return fan


def _is_too_large(sizes: list[int], start: int, insertions: int, dimension: int) -> bool:
    """Judge by the sizes so far. There were ``start`` rows before the first of the insertions."""
    if sizes[-1] > 2 * PART_FACES:
        return True
    if _SAMPLE_RATIO * sizes[-1] < PART_FACES or _SAMPLE_RATIO * sizes[-2] >= 2 * PART_FACES:
        return False
    exponent = min(recent_exponent(sizes, start), dimension)
    growth: float = ((start + insertions) / (start + len(sizes) - 1)) ** exponent
    return sizes[-1] * growth > PART_FACES


def _imbalance(fan: Fan, problem: Problem, k: int) -> int:
    """How many more rays lie on one side of row k than on the other."""
    return abs(int(fan.rays.signs(problem.rows[k]).sum()))
