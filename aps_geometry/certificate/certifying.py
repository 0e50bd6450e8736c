"""From a solver's result to a certificate."""

from collections.abc import Callable
from typing import Any

from aps_geometry.certificate import checker
from aps_geometry.certificate.verifying import Certificate, verify
from aps_geometry.model import check, require_rules
from aps_geometry.runtime.run import Progress, Run, Stopped
from aps_geometry.solvers.results import LeastEpsilon, Solution
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.rationals import fraction_text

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
        If the result is "unknown", or is wrong.
    TooLargeError
        If the time runs out, or the proof would be too long for the checker to read.

    Examples
    --------
    >>> from aps_geometry import Game, least_epsilon
    >>> certify(least_epsilon(Game([[1], [2]]))).claim
    'this game of 2 bidders and 1 item has the least epsilon 0, which is not attained'
    """
    if not isinstance(result, Solution | LeastEpsilon):
        kind = type(result).__name__
        raise InputError(f"expected a result of solve or least_epsilon, got {kind}")
    require_rules(result.game, "a certificate", instead="the answer without a certificate")
    if result.status == "unknown":
        raise InputError(f"there is nothing to prove: the answer is unknown, as {result.reason}")
    run = Run(result.game, time_limit=time_limit, progress=progress)
    try:
        certificate = Certificate(_document(result, run))
        total = len(certificate.document.get("proof", ()))
        verdict = verify(certificate, progress=lambda k: run.tick("checking the proof", k, total))
    except Stopped as stop:
        raise TooLargeError(str(stop)) from None
    if not verdict:
        raise RuntimeError(f"the checker refuses the proof ({verdict.reason}): please report this")
    return certificate


def _document(result: Solution | LeastEpsilon, run: Run) -> dict[str, Any]:
    from aps_geometry.certificate.prover import markets

    game, epsilon, claim = result.game, result.epsilon, str(result.status)
    if isinstance(result, LeastEpsilon):
        claim = "attained" if result.attained else "unattained"
    document: dict[str, Any] = {
        "format": checker.FORMAT,
        "version": checker.VERSION,
        "claim": claim,
        "epsilon": fraction_text(epsilon),
        "game": {
            "format": "aps-game",
            "version": checker.VERSION,
            "bidders": list(game.bidders),
            "items": list(game.items),
            "values": [list(map(fraction_text, row)) for row in game.values],
        },
    }
    if result.alpha is not None:
        verdict = check(game, result.alpha, epsilon)
        document["alpha"] = list(map(fraction_text, verdict.alpha))
        if claim == "unattained":
            document["limit"] = list(map(fraction_text, markets.limit(verdict, run)))
        elif not verdict:
            raise InputError("the result is wrong: its profile has a regret above its epsilon")
    if claim != "found" and (epsilon or claim != "attained"):
        document |= markets.refutation(run, epsilon, claim == "attained")
    return document
