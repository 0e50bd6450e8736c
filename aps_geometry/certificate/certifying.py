"""From a solver's result to a certificate."""

from collections.abc import Callable

from aps_geometry.certificate import checker
from aps_geometry.certificate.document import certificate_document, require_certifiable
from aps_geometry.certificate.verifying import Certificate, run_checker
from aps_geometry.model import check
from aps_geometry.model.exact import Exact
from aps_geometry.runtime.run import Progress, Work, collections_paused
from aps_geometry.solvers.results import LeastEpsilon, Solution
from arrangement.errors import InputError, TooLargeError
from arrangement.watch import Stopped, Watch

__all__ = ["certify"]


def certify(
    result: Solution | LeastEpsilon,
    *,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Certificate:
    """Prove a result of ``solve`` or ``least_epsilon``, by any method, so that anyone can check it.

    Parameters
    ----------
    result : Solution or LeastEpsilon
        A fresh or saved result, with any status but "unknown".
    time_limit : float, optional
        Seconds for finding the proof and checking it.
    progress : callable, optional
        Called with a ``Progress``, at most ten times a second.

    Returns
    -------
    Certificate
        It has passed the checker. ``write_certificate`` saves it.

    Raises
    ------
    InputError
        If the result is "unknown", or is wrong, or its game has budgets that can bind.
    TooLargeError
        If the time runs out, or the game or the proof is too large for the checker to read.

    Examples
    --------
    >>> from aps_geometry import Game, least_epsilon
    >>> certify(least_epsilon(Game([[1], [2]]))).claim
    'this game of 2 bidders and 1 item has the least epsilon 0, which is not attained'
    """
    if not isinstance(result, Solution | LeastEpsilon):
        kind = type(result).__name__
        raise InputError(f"expected a result of solve or least_epsilon, got {kind}")
    instead = "write_result to save the answer, and check to verify its profile"
    require_certifiable(result.game, "a certificate", instead)
    if result.status == "unknown":
        raise InputError(f"there is nothing to prove: the answer is unknown, as {result.reason}")
    watch = Work(time_limit, progress=progress)
    try:
        certificate = _prove(result, watch)
        # This check guards against our own faults, so it may use GMP's faster rationals.
        with collections_paused():
            verdict = run_checker(certificate, watch, rational=Exact)
    except Stopped as stop:
        raise TooLargeError(str(stop)) from None
    if not verdict:
        raise RuntimeError(f"the checker refuses the proof ({verdict.reason}): please report this")
    return certificate


def _prove(result: Solution | LeastEpsilon, watch: Watch) -> Certificate:
    """Gather the evidence that the result's claim needs."""
    from aps_geometry.certificate.prover.components import limit_profile, refute_game

    game = result.game
    epsilon = result.epsilon
    claim: str = result.status
    if isinstance(result, LeastEpsilon):
        claim = "attained" if result.attained else "unattained"

    alpha = None
    limit = None
    if result.alpha is not None:
        verdict = check(game, result.alpha, epsilon)
        alpha = verdict.alpha
        if claim == "unattained":
            limit = limit_profile(game, verdict, watch)
        elif not verdict:
            raise InputError("the result is wrong: its profile has a regret above its epsilon")

    refutation = None
    if checker.needs_proof(claim, epsilon):
        refutation = refute_game(game, epsilon, strict=claim == "attained", watch=watch)
    return Certificate(certificate_document(game, claim, epsilon, alpha, limit, refutation))
