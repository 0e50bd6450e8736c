"""Method ``lattice``: from the rows of a problem to its fan."""

from random import Random

from arrangement.budget import DEFAULT_MAX_FACES, Budget, Progress
from arrangement.lattice.engine import engine
from arrangement.lattice.fan import Fan
from arrangement.subdivision import Problem


def build_fan(problem: Problem, max_faces: int, progress: Progress | None, eager: bool) -> Fan:
    """Start from the orthants of independent rows, clip to the polyhedron, and insert the rest.

    The order of insertion is a fixed shuffle. So the rows inserted so far are a fair sample, from
    which the budget can tell early how large the result will be.
    """
    order = list(problem.distinct_hyperplanes)
    Random(0).shuffle(order)
    basis = problem.basis(order)
    chosen = set(basis.chosen)
    clips = [k for k in range(1, problem.first) if k not in chosen]
    rest = [k for k in order if k not in chosen]
    budget = Budget(max_faces, problem, len(order), len(rest))
    budget.admit_start([k >= problem.first for k in basis.chosen if k], clipped=bool(clips))
    eager = engine.wants_to_compile(eager)
    fan = Fan(basis, problem.first, problem.dimension + 1)
    # Faces that a later row clips away do not count against a small budget.
    while_clipping = Budget(max(max_faces, DEFAULT_MAX_FACES), problem, len(order), len(rest))
    for k in clips:
        fan.insert(k, problem.rows[k], while_clipping.admit)
        fan.clip(problem.rows[k])
    for done in range(len(rest) + 1):
        if done:
            fan.insert(rest[done - 1], problem.rows[rest[done - 1]], budget.admit)
        budget.forecast(fan.size)
        if progress is not None:
            progress(len(order) - len(rest) + done, len(order), fan.size)
        engine.expect(fan.size, eager)
    engine.note_job(fan.size)
    return fan
