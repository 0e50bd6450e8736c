"""Choosing the epsilon of a picture, and asking the solvers for what it shows."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from aps_geometry.equilibrium_set import Piece, equilibria
from aps_geometry.model import Game, Profile, Winners, outcome, to_epsilon
from aps_geometry.plot.canvas.canvas import Canvas
from aps_geometry.plot.canvas.words import epsilon_equation, epsilon_text, equation
from aps_geometry.plot.games.theme import GameTheme
from aps_geometry.shapes.slices import slice_pieces
from aps_geometry.solvers.solving import least_epsilon
from aps_geometry.text import rounded_up
from arrangement.watch import Watch

CUT_SHORT = "The search was cut short, so equilibria may be missing."

_IS_LEAST = "No smaller ε has an equilibrium."
_MOST_PIECES = 5000
_SAMPLE = 20


@dataclass(frozen=True)
class ShownEquilibria:
    """Equilibria at ``epsilon``: all of them if ``complete``. ``alpha`` is a verified one."""

    epsilon: Fraction
    alpha: Profile | None
    complete: bool
    notes: tuple[str, ...]
    pieces: Sequence[Piece] = ()
    allocations: frozenset[Winners] = frozenset()

    @property
    def name(self) -> str:
        """What the legend calls them."""
        return equilibrium_name(self.epsilon, "equilibria")

    def tell(self, canvas: Canvas) -> None:
        """Put the notes on the canvas."""
        if not self.complete:
            canvas.complete = False
        for note in self.notes:
            canvas.note(note)

    def allocation_text(self, theme: GameTheme, shown: Collection[Winners] = ()) -> str:
        """Who wins what in the first of the allocations shown, or else at ``alpha``."""
        if not shown and self.alpha is None:
            return ""
        winners = next(iter(shown)) if shown else outcome(theme.game, self.alpha or ()).winners
        count = max(len(shown), len(self.allocations))
        which = "one such equilibrium" if count > 1 or not self.complete else "equilibrium"
        return f"In {which}, {theme.allocation_text(winners)}."


def equilibrium_name(epsilon: Fraction, noun: str = "equilibrium") -> str:
    """``equilibrium at ε = 7/72``, or ``exact equilibrium``."""
    return f"{noun} at {epsilon_equation(epsilon)}" if epsilon else f"exact {noun}"


def find_least(game: Game, watch: Watch) -> ShownEquilibria:
    """The least epsilon and a profile at it; a round number just above if it is not attained."""
    least = least_epsilon(game, time_limit=max(watch.seconds_left, 0))
    epsilon = least.epsilon
    notes = []
    if least.status == "unknown":
        reason = least.reason if watch.has_time() else watch.limit_reason
        notes.append(f"The least ε is unknown, as {reason}. This is the best profile so far.")
    elif not least.attained:
        above = epsilon * Fraction(21, 20) or game.optimal_welfare / 100
        epsilon = rounded_up(max(above, least.regret), 2)
        notes.append(
            f"The least ε, {epsilon_text(least.epsilon)}, is not attained, "
            f"so a slightly larger one is shown: {epsilon_text(epsilon)}."
        )
    elif epsilon:
        is_rounded = "≈" in epsilon_text(epsilon)
        notes.append("The ε shown is the least, rounded up." if is_rounded else _IS_LEAST)
    winners = frozenset([outcome(game, least.alpha).winners])
    complete = least.status == "optimal"
    return ShownEquilibria(epsilon, least.alpha, complete, tuple(notes), (), winners)


def find_start(game: Game, epsilon: object, watch: Watch) -> ShownEquilibria:
    """The epsilon to show: the one given, or for None the least, with a profile at it."""
    if epsilon is None:
        return find_least(game, watch)
    return ShownEquilibria(to_epsilon(epsilon), None, True, ())


def find_all(game: Game, epsilon: object, watch: Watch, *, pieces: bool = True) -> ShownEquilibria:
    """The equilibria at epsilon, or at the least for None; without ``pieces``, only who wins."""
    found = find_start(game, epsilon, watch)
    if not found.complete:
        return found
    result = equilibria(
        game,
        found.epsilon,
        time_limit=max(watch.seconds_left, 0),
        max_pieces=_MOST_PIECES if pieces else 0,
    )
    complete = result.complete if pieces else result.allocations_complete
    notes = found.notes
    if not complete:
        notes += (CUT_SHORT,)
    elif not result.allocations:
        notes += (f"There are no {found.name}.",)
    elif game.n <= 3 and len(result.pieces) == 1 and result.pieces[0].dimension <= 1:
        notes += (_thin_set_text(found, result.pieces[0]),)

    alpha = found.alpha
    if result.pieces:  # A slice through the inside shows more than a corner.
        piece = max(result.pieces[:_SAMPLE], key=_roominess)
        alpha = _middle(piece) if game.n <= 3 else piece.point
    elif alpha is None and result.allocations:
        alpha = max(result.allocations, key=lambda allocation: allocation.welfare).alpha
    winners = found.allocations | {allocation.winners for allocation in result.allocations}
    return ShownEquilibria(found.epsilon, alpha, complete, notes, result.pieces, winners)


def find_in_slice(
    game: Game,
    start: ShownEquilibria,
    through: Profile,
    free: tuple[int, int],
    watch: Watch,
) -> ShownEquilibria:
    """The equilibria in one slice."""
    pieces: list[Piece] = []
    with watch.stoppable():
        pieces += slice_pieces(game, start.epsilon, through, free, watch)
    notes = start.notes
    if watch.reason is not None:
        notes += (CUT_SHORT,)
    elif not pieces:
        notes += (f"This slice has no {start.name}.",)
    complete = start.complete and watch.reason is None
    return replace(start, alpha=None, complete=complete, notes=notes, pieces=pieces)


def _thin_set_text(found: ShownEquilibria, piece: Piece) -> str:
    """A set that is one point or one segment, in words."""
    ends = [equation("α", *vertex) for vertex in piece.vertices]
    if len(ends) == 1:
        return f"The only {equilibrium_name(found.epsilon)} is {ends[0]}."
    return f"The {found.name} form the segment from {ends[0]} to {ends[1]}."


def _roominess(piece: Piece) -> tuple[int, Fraction]:
    """The range of the revenue stands in for the size, which would need every vertex."""
    return piece.dimension, piece.revenue_range.high - piece.revenue_range.low


def _middle(piece: Piece) -> Profile:
    """The mean of the vertices, or a rounder profile of the piece beside it."""
    mean = tuple(sum(axis, Fraction(0)) / len(axis) for axis in zip(*piece.vertices, strict=True))
    rounded = tuple(Fraction(round(100 * a), 100) for a in mean)
    return rounded if rounded in piece else mean
