"""Method "faces": the paper's algorithm for a constant number of bidders, made fast.

It visits the O(m^(2(n-1))) faces of every dimension that the bid and threshold hyperplanes cut the
orthant into, part by part, and each gets its own verdict: the kernel refutes it, or its LP is
solved exactly. ``faces_cdd.py`` is the same algorithm as it is proved, and the one to read first.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from aps_geometry.cells.program import LeastProfile, solve_face
from aps_geometry.cells.sieve import Sieve
from aps_geometry.cells.simplex import Program
from aps_geometry.cells.size import face_limit, list_pencils, too_many_faces
from aps_geometry.cells.walk import Part
from aps_geometry.model import Game, Profile, Rule, require_rules
from aps_geometry.model.exact import ONE, Exact, exact, fraction, fractions
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.scan import CaseScan, Tally
from arrangement.errors import TooLargeError
from arrangement.watch import Watch

__all__ = ["STREAMED_FACES", "find", "minimize"]

STREAMED_FACES = 2_000_000_000
"""The default limit. No face is stored, so it only keeps a run from taking hours."""

# ``find`` improves the profile for an "unknown" only by such steps, which spares exact LPs.
_WORTH_NOTING = exact(Fraction(15, 16))
_PARTS_PER_BATCH = 32
_FEWEST_BATCHES = 64  # A small game gets smaller batches, so that every worker has some.


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium from the first face that holds one, or None if no face does."""
    equilibrium, _ = _scan(game, epsilon, run, _WORTH_NOTING)
    return equilibrium


def minimize(game: Game, run: Run) -> tuple[Fraction, bool, Profile]:
    """The least epsilon over all faces, whether it is attained, and a profile at or just above."""
    equilibrium, best = _scan(game, Fraction(0), run, ONE)
    if equilibrium is not None:
        return Fraction(0), True, equilibrium
    assert best is not None  # The face of the best profile so far is never refuted.
    return fraction(best.epsilon), best.attained, fractions(best.alpha)


def _scan(
    game: Game, epsilon: Fraction, run: Run, worth_noting: Exact
) -> tuple[Profile | None, LeastProfile | None]:
    """The first equilibrium, and the nearest miss before it."""
    require_rules(game, "the method faces", Rule.BUDGETS)
    limit = face_limit(run.max_faces, STREAMED_FACES)
    ties, pencils = list_pencils(game, True, limit, run)
    sieve = Sieve(ties, pencils, run)
    total = sieve.part_count()
    batch_size = _PARTS_PER_BATCH
    if total is not None:
        batch_size = min(batch_size, total // _FEWEST_BATCHES + 1)
    scan = _FaceScan(
        run=run,
        examine=PartTest(game, sieve, Program.start(game.n, epsilon), worth_noting),
        stage="faces",
        total=total,
        batch_size=batch_size,
        threads=sieve.uses_kernel,
        limit=limit,
        refusal=partial(too_many_faces, ties, pencils, limit),
    )
    equilibrium = scan.first_equilibrium(sieve.parts())
    return equilibrium, scan.best


@dataclass(frozen=True)
class PartTest:
    """All that a worker needs to decide the faces of a part."""

    game: Game
    sieve: Sieve
    box: Program
    worth_noting: Exact

    def __call__(self, part: Part, tally: Tally, watch: Watch) -> Profile | None:
        target = self.box.epsilon

        def ceiling() -> Exact | None:
            """A face above this neither holds an equilibrium nor is worth noting."""
            if tally.ceiling is None:
                return None
            return max(target, tally.ceiling * self.worth_noting)

        for visited, point in self.sieve.sift(part, ceiling):
            watch.tick()
            # A face counts as one LP, however it is decided. So the counts are the same with and
            # without the kernel.
            tally.faces += visited
            tally.lps += visited
            if point is not None:
                least = solve_face(self.game, self.sieve.pencils, point, self.box, ceiling(), watch)
                equilibrium = tally.judge(least, target)
                if equilibrium is not None:
                    return equilibrium
        return None


@dataclass(kw_only=True)
class _FaceScan(CaseScan[Part]):
    """Its cases are parts, but its progress and its limit are in faces."""

    limit: int
    refusal: Callable[[], TooLargeError]

    def steps(self) -> tuple[int, int | None]:
        faces = self.run.faces
        if not self.total or not self.done:
            return faces, None
        return faces, faces * self.total // self.done

    def record(self, tally: Tally) -> None:
        super().record(tally)
        if self.run.faces > self.limit:
            raise self.refusal()
