"""Best-response dynamics: the bidders take turns, and each moves if she regrets her multiplier."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from aps_geometry.display import Displayed
from aps_geometry.examples.sizes import to_count
from aps_geometry.model import Game, Profile, Rule, Verdict, check, outcome, require_rules
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = ["Dynamics", "best_response_dynamics"]


@dataclass(frozen=True, kw_only=True)
class Dynamics(Displayed):
    """A run of the best-response dynamics.

    Attributes
    ----------
    game : Game
        The game.
    status : {"converged", "cycle", "limit"}
        Whether the last profile is a verified epsilon-equilibrium, repeats an earlier one with the
        same bidder to move, or was the last that ``max_steps`` allowed.
    path : tuple of profiles
        The start, and the profile after each move.
    movers : tuple of int
        Bidder ``movers[k]`` moves from ``path[k]`` to ``path[k + 1]``.
    cycle_start : int or None
        The position in ``path`` that the last profile repeats.
    regret : Fraction
        The regret of the last profile.
    epsilon, step : Fraction
        The arguments of the run.
    """

    game: Game = field(repr=False)
    status: Literal["converged", "cycle", "limit"]
    path: tuple[Profile, ...] = field(repr=False)
    movers: tuple[int, ...] = field(repr=False)
    cycle_start: int | None
    regret: Fraction
    epsilon: Fraction
    step: Fraction

    @property
    def alpha(self) -> Profile:
        """The last profile."""
        return self.path[-1]

    @cached_property
    def verdict(self) -> Verdict:
        """``check`` of the last profile: who wins what there, and each bidder's regret."""
        return check(self.game, self.alpha, self.epsilon)

    @property
    def cycle(self) -> tuple[Profile, ...]:
        """The profiles that repeat for ever, each once; empty without a cycle."""
        return () if self.cycle_start is None else self.path[self.cycle_start : -1]


def best_response_dynamics(
    game: Game,
    start: Iterable[object] | None = None,
    *,
    epsilon: object = 0,
    step: object = "1/100",
    max_steps: int = 1000,
) -> Dynamics:
    """Let the bidders best-respond in row order, until they converge or cycle.

    Where a best response is not attained, because the bidder would lose a tie, she takes the next
    multiple of ``step`` above the tie; if that would gain her nothing, the next multiple of half
    the step, and so on. So every move raises the mover's utility. Each costs O(nm log m).

    With budgets, a bidder moves only where she keeps to hers. But when she lowers her bid, a rival
    may win more than that rival can pay for. A bidder who overspends moves at her turn, even if
    that lowers her utility.

    Parameters
    ----------
    game : Game
        The game.
    start : sequence or dict of numbers, optional
        The first profile; by default all zeros.
    epsilon : number or str, default 0
        A bidder moves only if her regret exceeds this, or she overspends.
    step : number or str, default 1/100
        The grid above a lost tie, in (0, 1].
    max_steps : int, default 1000
        The most moves.

    Returns
    -------
    Dynamics
        The path, and how it ended.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> best_response_dynamics(Game([["1/2", 1], ["1/2", "3/10"]])).status
    'cycle'
    """
    require_rules(game, "best_response_dynamics", Rule.BUDGETS)
    grid = to_fraction(step, "step")
    limit = to_count(max_steps, "max_steps", 0)
    if not 0 < grid <= 1:
        raise InputError(f"step: {decimal_text(grid)} is outside (0, 1]")
    verdict = check(game, [0] * game.n if start is None else start, epsilon)
    path: list[Profile] = [verdict.alpha]
    movers: list[int] = []
    seen: dict[tuple[Profile, int], int] = {}
    cycle_start = None
    while not verdict:
        mover = _next_mover(verdict, movers[-1] + 1 if movers else 0)
        cycle_start = seen.get((verdict.alpha, mover))
        if cycle_start is not None or len(movers) == limit:
            break
        seen[verdict.alpha, mover] = len(movers)
        alpha = list(verdict.alpha)
        alpha[mover] = _reply(verdict, mover, grid)
        verdict = check(game, alpha, verdict.epsilon)
        path.append(verdict.alpha)
        movers.append(mover)
    status: Literal["converged", "cycle", "limit"] = "converged"
    if not verdict:
        status = "limit" if cycle_start is None else "cycle"
    return Dynamics(
        game=game,
        status=status,
        path=tuple(path),
        movers=tuple(movers),
        cycle_start=cycle_start,
        regret=verdict.regret,
        epsilon=verdict.epsilon,
        step=grid,
    )


def _next_mover(verdict: Verdict, turn: int) -> int:
    """The first bidder from this turn on who overspends, or who gains more than epsilon."""
    n = verdict.game.n
    for k in range(turn, turn + n):
        bidder = k % n
        if verdict.regrets[bidder] > verdict.epsilon or bidder in verdict.outcome.overspenders:
            return bidder
    raise AssertionError("only at an equilibrium does nobody move")


def _reply(verdict: Verdict, bidder: int, step: Fraction) -> Fraction:
    """Her best response, or if that is not attained, a point of the grid just above it."""
    reply = verdict.best_responses[bidder]
    if reply.attained:
        return reply.multiplier
    game = verdict.game
    # She has to beat her present utility, unless it comes from spending what she does not have.
    overspends = bidder in verdict.outcome.overspenders
    to_beat = 0 if overspends else verdict.outcome.utilities[bidder]

    def above(halvings: int) -> Fraction:
        grid: Fraction = step / 2**halvings
        return (reply.multiplier // grid + 1) * grid

    def is_near_enough(halvings: int) -> bool:
        multiplier = above(halvings)
        if (1 - multiplier) * reply.value <= to_beat:
            return False
        if game.exact_budgets[bidder] is None:
            return True
        # The step may pass further thresholds, so she may win more than the reply's items.
        moved = [*verdict.alpha[:bidder], multiplier, *verdict.alpha[bidder + 1 :]]
        return bidder not in outcome(game, moved).overspenders

    # Bidders who creep up to a budget need one more halving at each move. So that a long run stays
    # quick, we search for the fewest that will do, and do not try them all in turn.
    enough = 1
    while not is_near_enough(enough):
        enough *= 2
    return above(bisect_left(range(enough), True, key=is_near_enough))
