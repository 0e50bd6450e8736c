"""Choose and run an enumerator."""

from arrangement.enumeration import incremental
from arrangement.enumeration.face_limit import FaceLimit, generic_face_count
from arrangement.enumeration.incremental_subdivision import PlainSubdivision
from arrangement.enumeration.lattice.build import build_fan
from arrangement.enumeration.lattice.subdivision import LatticeSubdivision
from arrangement.enumeration.problem import Problem
from arrangement.enumeration.stages import INSERTING
from arrangement.enumeration.subdivision import Subdivision
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.rows import to_count
from arrangement.watch import UNWATCHED, Watch, silenced

METHODS = ("auto", "lattice", "cdd")


def subdivide(problem: Problem, method: str, max_faces: int, watch: Watch) -> Subdivision:
    """All faces of a problem, by one of the ``METHODS``."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    max_faces = to_count(max_faces, "max_faces", 1)
    if method == "cdd":
        return _by_linear_programs(problem, max_faces, watch)
    try:
        fan = build_fan(problem, max_faces, watch, eager=method == "lattice")
        return LatticeSubdivision(problem, fan)
    except MemoryError:
        raise TooLargeError(
            f"memory ran out before the limit of {max_faces:,} faces was reached"
        ) from None


def refine(source: Subdivision, problem: Problem, max_faces: int) -> Subdivision:
    """The faces of a problem that has one more row than ``source``, by the same method."""
    max_faces = to_count(max_faces, "max_faces", 1)
    if isinstance(source, LatticeSubdivision):
        refined = source.refined(problem, max_faces)
        return subdivide(problem, "auto", max_faces, UNWATCHED) if refined is None else refined
    assert isinstance(source, PlainSubdivision)
    rows = incremental.integer_rows(problem)
    pieces = [part for piece in source.pieces for part in incremental.split(piece, rows)]
    FaceLimit(max_faces, problem, problem.hyperplane_count, 0).admit(len(pieces))
    return PlainSubdivision(problem, pieces)


def _by_linear_programs(problem: Problem, max_faces: int, watch: Watch) -> Subdivision:
    rows = incremental.integer_rows(problem)
    if generic_face_count(len(rows) - 1, problem.dimension) > max_faces:
        # The lattice refuses at once what LPs would after hours.
        watch.tick(INSERTING, 0, problem.hyperplane_count, 0)
        subdivide(problem, "auto", max_faces, silenced(watch))
    return PlainSubdivision(problem, incremental.enumerate_faces(problem, watch))
