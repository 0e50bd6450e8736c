"""The front door of the solvers: choose a method, bound its run, and verify its answer."""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from aps_geometry.model import Game, Profile, Rule, Verdict, require_rules, to_epsilon
from aps_geometry.runtime.run import Progress, Run
from aps_geometry.solvers.results import LeastEpsilon, Solution
from aps_geometry.solvers.start import first_profile, offer_start
from arrangement.errors import InputError

__all__ = ["METHODS", "MINIMIZERS", "least_epsilon", "solve"]

METHODS = ("auto", "faces", "faces-cdd", "search", "two-bidder", "few-items")
MINIMIZERS = ("search", "faces")


def solve(
    game: Game,
    epsilon: object = 0,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    jobs: int | None = None,
    executor: object = None,
    progress: Callable[[Progress], None] | None = None,
    max_faces: int | None = None,
) -> Solution:
    """Find an epsilon-equilibrium, or prove that there is none.

    Parameters
    ----------
    game : Game
        The game to solve.
    epsilon : number or str, default 0
        The gain that a bidder may forgo, in the unit of the values.
    method : str, default "auto"
        "search", the pruned search, which "auto" picks, or one of the paper's algorithms:
        "faces" and its plain form "faces-cdd" (Theorem 3.12), "two-bidder" (Theorem 3.11) and
        "few-items" (Theorem 3.10). The last two refuse a game whose budgets can bind.
    time_limit : float, optional
        Seconds after which the run ends with the status "unknown", as it does on Ctrl-C.
    jobs : int, optional
        The number of workers, or 0 for every core. By default "search" and "faces" have a thread
        for each core, and the others run alone. It does not change the answer.
    executor : Executor or distributed.Client, optional
        Takes the place of those workers.
    progress : callable, optional
        Gets a ``Progress`` up to ten times a second.
    max_faces : int, optional
        The most faces for the paper's algorithms to try. Beyond it the status is "unknown".

    Returns
    -------
    Solution
        "found" with a verified profile, "none" as a proof, or "unknown". It is true if found.

    Raises
    ------
    InputError
        If an argument is wrong, or the method does not fit the game.

    Examples
    --------
    >>> gadget = Game([["1/2", 1], ["1/2", "3/10"]])
    >>> solve(gadget, "2/25").status, solve(gadget, "7/72").status
    ('none', 'found')
    """
    require_rules(game, "solve", Rule.BUDGETS)
    target = to_epsilon(epsilon)
    method = _chosen(method, METHODS)
    run = Run(game, time_limit, jobs, executor, progress, max_faces)
    with run.stoppable():
        run.reserve_verification()
        alpha = _find(method, game, target, run)
        verdict = None if alpha is None else _verified(run, alpha, target)
    if run.reason is not None:
        verdict = _best_so_far(run)
    status: Literal["found", "none", "unknown"]
    if verdict is None:
        status = "none"
        run.lower_bound = target
    elif verdict.regret <= target:  # Even a run that was cut short may have met an equilibrium.
        status = "found"
    else:
        status = "unknown"
    return Solution(
        game=game,
        status=status,
        alpha=None if verdict is None else verdict.alpha,
        epsilon=target if verdict is None else max(target, verdict.regret),
        target=target,
        regret=None if verdict is None else verdict.regret,
        lower_bound=run.lower_bound,
        method=method,
        faces=run.faces,
        lps=run.lps,
        nodes=run.nodes,
        seconds=run.seconds,
        reason=run.reason if status == "unknown" else None,
        estimated_share=run.estimated_share if status == "unknown" else None,
        verified=verdict,
    )


def least_epsilon(
    game: Game,
    method: str = "search",
    *,
    time_limit: float | None = None,
    jobs: int | None = None,
    executor: object = None,
    progress: Callable[[Progress], None] | None = None,
    max_faces: int | None = None,
) -> LeastEpsilon:
    """The exact infimum of the epsilons that admit an equilibrium.

    Parameters
    ----------
    game : Game
        The game to solve.
    method : str, default "search"
        "search", the pruned search, or "faces": the least over all faces of Theorem 3.12, which
        is a second route to the same number for games with few bidders.
    time_limit, jobs, executor, progress, max_faces : optional
        As for ``solve``.

    Returns
    -------
    LeastEpsilon
        The infimum, whether it is attained, and a verified profile; or bounds, if cut short.

    Raises
    ------
    InputError
        If an argument is wrong.

    Examples
    --------
    >>> result = least_epsilon(Game([["1/2", 1], ["1/2", "3/10"]]))
    >>> result.epsilon, result.attained
    (Fraction(7, 72), True)
    """
    require_rules(game, "least_epsilon", Rule.BUDGETS)
    method = _chosen(method, ("auto", *MINIMIZERS))
    run = Run(game, time_limit, jobs, executor, progress, max_faces)
    with run.stoppable():
        run.reserve_verification()
        infimum, is_attained, alpha = _minimize(method, game, run)
        verdict = _verified_infimum(run, alpha, infimum, is_attained)
    if run.reason is None:
        run.lower_bound = infimum
    else:
        verdict = _best_so_far(run)
    is_proved = run.reason is None
    return LeastEpsilon(
        game=game,
        status="optimal" if is_proved else "unknown",
        epsilon=infimum if is_proved else verdict.regret,
        attained=is_attained if is_proved else None,
        alpha=verdict.alpha,
        regret=verdict.regret,
        lower_bound=run.lower_bound,
        method=method,
        faces=run.faces,
        lps=run.lps,
        nodes=run.nodes,
        seconds=run.seconds,
        reason=run.reason,
        estimated_share=None if is_proved else run.estimated_share,
        verified=verdict,
    )


def _chosen(method: str, choices: tuple[str, ...]) -> str:
    if method not in choices:
        raise InputError(f"unknown method {method!r}: choose from {', '.join(choices)}")
    return "search" if method == "auto" else method


def _find(method: str, game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """A profile or, as a proof, None. The methods are imported late, for a quick start."""
    if method == "search" and game.budgets_can_bind:
        from aps_geometry.solvers import budget_search

        return budget_search.find(game, epsilon, run)
    if method == "search":
        from aps_geometry.solvers import search

        return search.find(game, epsilon, run)
    offer_start(run)
    if method == "faces":
        from aps_geometry.solvers import faces

        return faces.find(game, epsilon, run)
    if method == "two-bidder":
        from aps_geometry.solvers import two_bidder

        return two_bidder.find(game, epsilon, run)
    if method == "few-items":
        from aps_geometry.solvers import few_items

        return few_items.find(game, epsilon, run)
    from aps_geometry.cells.size import face_limit, list_pencils
    from aps_geometry.solvers import faces_cdd, faces_cdd_budgets

    # The plain method knows no limit on the faces, so a game far beyond it is refused here.
    list_pencils(game, True, face_limit(run.max_faces), run)
    if game.budgets_can_bind:
        return faces_cdd_budgets.find(game, epsilon, run)
    return faces_cdd.find(game, epsilon, run)


def _minimize(method: str, game: Game, run: Run) -> tuple[Fraction, bool, Profile]:
    if method == "search" and game.budgets_can_bind:
        from aps_geometry.solvers import budget_search

        return budget_search.minimize(game, run)
    if method == "search":
        from aps_geometry.solvers import search

        return search.minimize(game, run)
    from aps_geometry.solvers import faces

    offer_start(run)
    return faces.minimize(game, run)


def _verified(run: Run, alpha: Profile, epsilon: Fraction) -> Verdict:
    verdict = run.offer(alpha)
    if not verdict.feasible or verdict.regret > epsilon:
        raise RuntimeError("a solver's profile failed the verifier: please report this game")
    return verdict


def _verified_infimum(run: Run, alpha: Profile, infimum: Fraction, is_attained: bool) -> Verdict:
    verdict = run.offer(alpha)
    fits = verdict.regret == infimum if is_attained else verdict.regret > infimum
    if not (verdict.feasible and fits):
        raise RuntimeError("a solver and the verifier disagree: please report this game")
    return verdict


def _best_so_far(run: Run) -> Verdict:
    """A run that ended before it met any profile falls back on a first one."""
    if run.best is None:
        return run.offer(first_profile(run.game))
    return run.best
