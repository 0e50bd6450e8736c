"""The kernel's entry point."""

from aps_geometry.cells.kernel.refute import is_refuted
from aps_geometry.cells.kernel.tables import FaceTables, Workspace
from aps_geometry.cells.kernel.walk import next_face
from arrangement.compiler.jit import compiled

__all__ = ["sift"]


@compiled
def sift(
    tables: FaceTables, work: Workspace, is_first: bool, epsilon: float, most: int
) -> tuple[int, bool]:
    """Walk on, to a face that is not refuted at epsilon, but over ``most`` faces at most.

    Returns how many were refuted, and whether ``work.ranks`` is now one that was not.
    """
    for refuted in range(most):
        if not next_face(tables, work, is_first and refuted == 0):
            return refuted, False
        if not is_refuted(tables, work, epsilon):
            return refuted, True
    return most, False
