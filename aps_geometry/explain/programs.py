"""What both stories say: the rows of an LP with those that clash, and the conclusion."""

from collections.abc import Sequence
from fractions import Fraction

from aps_geometry.linear import Constraint, find_point, unit_box
from aps_geometry.model import Game, Profile, check
from aps_geometry.text import listed, number, point, table
from arrangement.watch import Watch

__all__ = ["MOST_ROWS", "conclusion", "program_lines", "verified_point"]

MOST_ROWS = 15_000
"""The most rows of all LPs in one story. An LP has a row for each positive value."""

_NAMED_HOLDERS = 12


def program_lines(
    n: int, constraints: Sequence[Constraint], alpha: Profile | None, watch: Watch
) -> list[str]:
    """The LP as a table, and its verdict: ``alpha`` is a verified solution, or there is none."""
    box = unit_box(n)
    rows = [row for row in constraints if row not in box]
    clash = _contradiction(n, rows, watch) if alpha is None else []
    marked = [["*" if k in clash else "", str(row), row.label] for k, row in enumerate(rows)]
    verdict = "  None: no α in [0, 1] meets all the rows marked *."
    if alpha is not None:
        verdict = f"  Equilibrium: α = {point(alpha)} satisfies every row, and passes the verifier."
    return [*table(["", "row of the LP", "what it says"], marked), verdict]


def verified_point(game: Game, rows: Sequence[Constraint], epsilon: Fraction) -> Profile | None:
    """A solution of an LP whose solutions are equilibria, or None if it has none."""
    alpha = find_point(game.n, rows)
    if alpha is not None and not check(game, alpha, epsilon):
        raise RuntimeError("an LP and the verifier disagree: please report this game")
    return alpha


def conclusion(noun: str, holders: Sequence[int], total: int, epsilon: Fraction) -> str:
    """Which of the faces or splits hold an equilibrium."""
    at = f"an equilibrium at ε = {number(epsilon)}"
    if not holders:
        return f"No {noun} holds {at}, so the game has none."
    if len(holders) == 1:
        return f"Of the {total} {noun}s, only {noun} {holders[0]} holds {at}."
    names = listed(list(map(str, holders)), _NAMED_HOLDERS)
    return f"Of the {total} {noun}s, {len(holders)} hold {at}: {names}."


def _contradiction(n: int, rows: Sequence[Constraint], watch: Watch) -> list[int]:
    """The places of rows that have no solution in the box together, though any fewer have one."""
    kept = list(range(len(rows)))
    for dropped in reversed(range(len(rows))):
        watch.tick()
        others = [k for k in kept if k != dropped]
        if find_point(n, [*(rows[k] for k in others), *unit_box(n)]) is None:
            kept = others
    return kept
