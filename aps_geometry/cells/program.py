"""The LP of one face, written from any point inside it, and its optimum."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.cells.cases import FaceCases
from aps_geometry.cells.prefixes import Values, deviation_row, value_won
from aps_geometry.cells.simplex import Program, Row
from aps_geometry.cells.walk import scattered
from aps_geometry.cells.walls import Pencils, region_rows
from aps_geometry.model import Game
from aps_geometry.model.auction import standings
from aps_geometry.model.deviations import scan_deviations
from aps_geometry.model.exact import ONE, ZERO, Exact, exact
from arrangement.watch import UNWATCHED, Watch

__all__ = [
    "LeastProfile",
    "face_rows",
    "in_cube",
    "least_profile",
    "solve_bid_cell",
    "solve_face",
    "within_face",
]

_MANY_ROWS = 100
_NUDGE = exact(Fraction(1, 10**9))


class LeastProfile(NamedTuple):
    """A least epsilon, and a profile whose regret is that if ``attained``, and else just above."""

    epsilon: Exact
    attained: bool
    alpha: list[Exact]

    def beats(self, other: "LeastProfile | None") -> bool:
        """Whether this one comes strictly nearer to an equilibrium."""
        if other is None:
            return True
        if self.epsilon == other.epsilon:
            return self.attained and not other.attained
        return self.epsilon < other.epsilon


def solve_face(
    game: Game,
    pencils: Pencils,
    point: Sequence[Exact],
    box: Program,
    ceiling: Exact | None = None,
    watch: Watch = UNWATCHED,
) -> LeastProfile | None:
    """The least epsilon, from the box's on, at which the point's face holds an equilibrium.

    None means that it holds none up to the ceiling, or that no profile in it is feasible.
    """
    if game.budgets_can_bind:
        best = FaceCases(game, point).best(within_face(box, pencils, point), ceiling, watch)
        return None if best is None else least_profile(best.program, best.inside)
    solved = box.add(face_rows(game.exact_values, pencils, point), ceiling, watch)
    return None if solved is None else least_profile(solved, in_cube(point))


def within_face(box: Program, pencils: Pencils, point: Sequence[Exact]) -> Program:
    """The box, cut down to the face that holds the point."""
    region = box.add(region_rows(pencils, point))
    assert region is not None  # A face is not empty.
    return region


def face_rows(values: Values, pencils: Pencils, point: Sequence[Exact]) -> list[Row]:
    """The rows of the face's LP in a game without budgets, in O(nm log m).

    The winners and the threshold orders are the same all over the face, so they are read off at
    the point. Each bidder's best-response payoff is then a maximum of linear functions.
    """
    ranked = standings(values, point)
    won = value_won(values, [standing.winner for standing in ranked])
    rows = region_rows(pencils, point)
    for bidder, own in enumerate(values):
        for deviation in scan_deviations(own, bidder, ranked, beyond_one=True).deviations:
            if deviation.size > 0:
                rival = bidder if deviation.rival is None else deviation.rival
                slope = deviation.slope(values, bidder)
                rows.append(deviation_row(bidder, won[bidder], rival, slope, deviation.value))
    if len(rows) > _MANY_ROWS:  # In their own order, each of them could take a pivot.
        return [rows[k] for k in scattered(len(rows))]
    return rows[::-1]  # Long prefixes first: that takes under half the pivots.


def least_profile(solved: Program, inside: Sequence[Exact]) -> LeastProfile:
    """The optimum, or if that lies on a strict row, a profile next to it towards one inside."""
    alpha = solved.alpha
    if not solved.attained:
        alpha = [x + _NUDGE * (inner - x) for x, inner in zip(alpha, inside, strict=True)]
    return LeastProfile(solved.epsilon, solved.attained, alpha)


def in_cube(direction: Sequence[Exact]) -> list[Exact]:
    """The point of a ray whose largest multiplier is 1, or the origin."""
    largest = max(direction) or ONE
    return [x / largest for x in direction]


def solve_bid_cell(
    values: Values, pencils: Pencils, point: Sequence[Exact], box: Program
) -> LeastProfile:
    """``solve_face`` without budgets, where the pencils fix the winners but no threshold orders.

    While some bidder gains too much from a bundle, some rival must bid enough to block it. Each
    choice of that rival is one more row, and the best branch is always continued first.
    """
    won = value_won(values, [standing.winner for standing in standings(values, point)])
    branches = [within_face(box, pencils, point)]
    while True:
        branches.sort(key=lambda program: program.vertex)
        best = branches.pop()
        blocks = list(_blocking_rows(values, won, best))
        if not blocks:
            return least_profile(best, in_cube(point))
        for row in blocks:
            blocked = best.add([row])
            if blocked is not None:
                branches.append(blocked)


def _blocking_rows(values: Values, won: Sequence[Exact], solved: Program) -> Iterator[Row]:
    """For one deviation that gains more than epsilon, the row of each rival who could block it."""
    alpha = solved.alpha
    ranked = standings(values, alpha)
    for bidder, own in enumerate(values):
        scan = scan_deviations(own, bidder, ranked)
        best = scan.best()
        utility = (1 - alpha[bidder]) * won[bidder]
        if best.payoff <= utility + solved.epsilon:
            continue
        items = scan.items(best)
        for rival, theirs in enumerate(values):
            # In her own place stands the row for a bundle that nobody blocks, and that is free.
            slope = ZERO if rival == bidder else max(theirs[j] / own[j] for j in items)
            yield deviation_row(bidder, won[bidder], rival, slope, best.value)
        return
