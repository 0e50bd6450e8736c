"""The report of ``aps dynamics``."""

from collections.abc import Iterator

from aps_geometry.dynamics import Dynamics
from aps_geometry.report.verdicts import at_epsilon, overspending_lines, profile_lines
from aps_geometry.text import counted, number, point, table
from arrangement.errors import setting

__all__ = ["dynamics_headline", "dynamics_lines"]

_ENDS = 8


def dynamics_lines(walk: Dynamics, whole: bool) -> Iterator[str]:
    """How the run ended, its first and last moves, and its last profile."""
    moves = len(walk.movers)
    yield dynamics_headline(walk)
    yield f"A bidder who would lose a tie takes the next multiple of {number(walk.step)} above it."
    if walk.game.budgets_can_bind:
        yield "A bidder who overspends moves too, to the best multiplier that she can afford."
    yield f"The start is {point(walk.path[0], whole)}."
    if moves:
        short = not whole and moves > 2 * _ENDS + 1
        shown = [*range(_ENDS), *range(moves - _ENDS, moves)] if short else range(moves)
        lines = table(["move", "bidder", "from", "to"], (_move(walk, k, whole) for k in shown))
        if short:
            lines.insert(_ENDS + 1, f"  ... {moves - 2 * _ENDS:,} more moves (--all shows them)")
        yield from ("", *lines, "")
    yield "The last profile:"
    yield from overspending_lines(walk.verdict, whole)
    yield from profile_lines(walk.verdict, whole)


def dynamics_headline(walk: Dynamics) -> str:
    """How the run ended."""
    moves = counted(len(walk.movers), "move")
    if walk.status == "converged":
        return f"Converged in {moves} to an equilibrium {at_epsilon(walk.epsilon)}."
    if walk.cycle_start is None:
        return f"No convergence and no cycle within {moves}: raise {setting('max_steps')}."
    return (
        f"The dynamics cycle: moves {walk.cycle_start + 1:,} to {len(walk.movers):,} repeat for "
        f"ever, a cycle of {counted(len(walk.cycle), 'move')}."
    )


def _move(walk: Dynamics, k: int, whole: bool) -> list[str]:
    mover = walk.movers[k]
    ends = (number(alpha[mover], whole=whole) for alpha in walk.path[k : k + 2])
    return [f"{k + 1:,}", walk.game.bidders[mover], *ends]
