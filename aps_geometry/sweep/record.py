"""Solving one game of a sweep, and the record of its answers."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from aps_geometry.model import Profile
from aps_geometry.model.budgets import Budgets
from aps_geometry.runtime.stopping import is_cancelled
from aps_geometry.solvers.results import LeastEpsilon, Solution
from aps_geometry.solvers.solving import least_epsilon, solve
from aps_geometry.sweep.liquid import optimal_liquid_welfare
from aps_geometry.sweep.tasks import Task
from arrangement.watch import INTERRUPTED, Stopped, Watch

__all__ = ["Record", "solve_task"]


@dataclass(frozen=True, kw_only=True)
class Record:
    """What a sweep learnt about one game. Times do not count when records are compared.

    Attributes
    ----------
    name, digest, distribution, bidders, items, seed, note, budget_share
        Those of its ``Task``.
    target : Fraction
        The epsilon that was asked about.
    equilibrium : {"found", "none", "unknown"}
        Whether there is one at the target.
    status, epsilon, attained, alpha, regret, lower_bound
        The result of ``least_epsilon``.
    optimal_welfare : Fraction
        That of the game.
    time_limit, seconds : float
        The time allowed, if it was limited, and the time taken.
    budgets : tuple of Fraction or None, or None
        Those of the game. If it has none, this and the next two are None.
    liquid_welfare : Fraction or None
        That of ``alpha``.
    optimal_liquid_welfare : Fraction or None
        The most that any division of the items has, if they can be divided.
    """

    name: str
    digest: str | None
    distribution: str | None
    bidders: int
    items: int
    seed: int | None
    target: Fraction
    equilibrium: Literal["found", "none", "unknown"]
    status: Literal["optimal", "unknown"]
    epsilon: Fraction
    attained: bool | None
    alpha: Profile
    regret: Fraction
    lower_bound: Fraction
    optimal_welfare: Fraction
    note: str | None = field(compare=False)
    time_limit: float | None = field(compare=False)
    seconds: float = field(compare=False)
    budget_share: Fraction | None = None
    budgets: Budgets | None = None
    liquid_welfare: Fraction | None = None
    optimal_liquid_welfare: Fraction | None = None


def solve_task(task: Task, target: Fraction, time_limit: float | None) -> Record:
    """Decide existence at the target, which is the easier question, then find the least epsilon.

    The two share the time limit. Without one, the second answers both. Raises ``Stopped`` if it is
    interrupted, or if nobody waits for it any more.
    """
    from aps_geometry.solvers.search import warm_up

    game = task.game()
    if not game.budgets_can_bind:
        warm_up(game, Watch(listener=_stop_if_cancelled))
    decision = None
    spent = 0.0
    left = time_limit
    if time_limit is not None:
        decision = solve(game, target, time_limit=time_limit, jobs=1, progress=_stop_if_cancelled)
        _pass_on_interrupt(decision)
        spent = decision.seconds
        left = max(0.0, time_limit - spent)
    least = least_epsilon(game, time_limit=left, jobs=1, progress=_stop_if_cancelled)
    _pass_on_interrupt(least)

    # If the second run was cut short, the first may know more.
    best = least.verdict
    lower_bound = least.lower_bound
    if decision is not None and least.status == "unknown":
        lower_bound = max(lower_bound, decision.lower_bound)
        if decision.verdict is not None and decision.verdict.regret < best.regret:
            best = decision.verdict
    return Record(
        name=task.name,
        digest=task.digest,
        distribution=task.distribution,
        bidders=game.n,
        items=game.m,
        seed=None if task.distribution is None else task.seed,
        target=target,
        equilibrium=_existence(target, decision, least),
        status=least.status,
        epsilon=least.epsilon if least.status == "optimal" else best.regret,
        attained=least.attained,
        alpha=best.alpha,
        regret=best.regret,
        lower_bound=lower_bound,
        optimal_welfare=game.optimal_welfare,
        note=task.note,
        time_limit=time_limit,
        seconds=round(spent + least.seconds, 6),
        budget_share=task.budget_share,
        budgets=game.budgets if game.has_budgets else None,
        liquid_welfare=best.liquid_welfare if game.has_budgets else None,
        optimal_liquid_welfare=optimal_liquid_welfare(game) if game.has_budgets else None,
    )


def _stop_if_cancelled(_: object) -> None:
    if is_cancelled():
        raise Stopped(INTERRUPTED)


def _pass_on_interrupt(result: Solution | LeastEpsilon) -> None:
    """Ctrl-C is no fact about the game, so it must not reach the log as "unknown".

    It goes on as an ordinary exception, because a ``KeyboardInterrupt`` would end a Dask worker.
    """
    if result.reason == INTERRUPTED:
        raise Stopped(INTERRUPTED)


def _existence(
    target: Fraction, decision: Solution | None, least: LeastEpsilon
) -> Literal["found", "none", "unknown"]:
    if least.regret <= target:
        return "found"
    if least.status == "optimal":
        return "found" if least.epsilon < target else "none"
    if least.lower_bound > target:
        return "none"
    return "unknown" if decision is None else decision.status
