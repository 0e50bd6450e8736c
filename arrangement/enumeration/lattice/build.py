"""Method ``lattice``: from the rows of a problem to its fan."""

from collections.abc import Callable
from math import prod
from random import Random

from arrangement.enumeration.face_limit import DEFAULT_MAX_FACES, FaceLimit
from arrangement.enumeration.lattice.engine import SMALL, engine
from arrangement.enumeration.lattice.fan import Fan
from arrangement.enumeration.problem import Problem
from arrangement.enumeration.stages import INSERTING
from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import DualBasis
from arrangement.watch import Watch

# With fewer lines, or with entries whose crossings fit int64, exact vertices are quick enough.
MANY_LINES = 64
LONG_ENTRY = 2**12


def build_fan(problem: Problem, max_faces: int, watch: Watch, eager: bool) -> Fan:
    """All faces. An ``eager`` run starts the compiler for a lattice of medium size too."""
    eager = eager or engine.has_done_medium_job

    # 1. Choose independent rows. Their orthants are the first faces.
    order = shuffled(problem)
    basis = problem.basis(order)
    chosen = set(basis.chosen)
    rest = [k for k in order if k not in chosen]
    done = len(order) - len(rest)
    watch.tick(INSERTING, done, len(order), 0)

    # 2. Refuse what is sure to be too large.
    limit = FaceLimit(max_faces, problem, len(order), len(rest))
    clipped = not chosen.issuperset(range(1, problem.first))
    two_sided = [k >= problem.first for k in basis.chosen if k != 0]
    limit.admit_start(two_sided, clipped, watch)
    if clipped:
        limit.admit_box(watch)

    # 3. Clip to the polyhedron. Faces that a later row clips away do not count against the limit.
    while_clipping = FaceLimit(max(max_faces, DEFAULT_MAX_FACES), problem, len(order), len(rest))
    fan = start_fan(problem, basis, watch, eager, while_clipping.admit)
    limit.forecast(fan.size)
    watch.tick(INSERTING, done, len(order), fan.size)

    # 4. Insert the other hyperplanes.
    for k in rest:
        if not engine.is_settled:
            engine.expect(limit.expected(), eager, watch)
        fan.insert(k, problem.rows[k], limit.admit)
        done += 1
        limit.forecast(fan.size)
        watch.tick(INSERTING, done, len(order), fan.size)

    if eager:  # So that one run is enough to warm up for the next.
        engine.expect(fan.size, eager, watch)
    if fan.size >= SMALL:
        engine.has_done_medium_job = True
    return fan


def shuffled(problem: Problem) -> list[int]:
    """The hyperplanes in a fixed random order.

    So those inserted so far are a fair sample, which tells early how large the result will be.
    """
    order = list(problem.distinct_hyperplanes)
    Random(0).shuffle(order)
    return order


def start_fan(
    problem: Problem,
    basis: DualBasis[Scalar],
    watch: Watch,
    eager: bool = False,
    admit: Callable[[int], None] | None = None,
) -> Fan:
    """The orthants of the basis, clipped to the polyhedron. ``admit`` is as for ``Fan.insert``."""
    engine.expect(prod(2 if k < problem.first else 3 for k in basis.chosen), eager, watch)
    fan = Fan(basis, problem.first, problem.dimension + 1)
    for k in range(1, problem.first):
        if k not in basis.chosen:
            fan.insert(k, problem.rows[k], admit)
            fan.clip(problem.rows[k])
            watch.tick()
            engine.expect(fan.size, eager, watch)
    if fan.top == 3 and _vertices_are_costly(problem):
        fan.keep_rays_as_crossings(problem.vectors)
    return fan


def _vertices_are_costly(problem: Problem) -> bool:
    if not problem.is_rational:
        return True
    has_many_lines = len(problem.distinct_hyperplanes) >= MANY_LINES
    return has_many_lines and problem.vectors.largest >= LONG_ENTRY
