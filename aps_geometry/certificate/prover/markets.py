"""A proof for a game is one for a market of it, since each market must be in equilibrium."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from aps_geometry.certificate.prover.tree import Satisfiable, closure_point, refute
from aps_geometry.model import Game, Verdict
from aps_geometry.model.exact import exact, fraction, fractions
from aps_geometry.runtime.run import INTERRUPTED, Run
from aps_geometry.solvers.search.component import Component
from aps_geometry.solvers.search.splitting import split
from aps_geometry.solvers.solving import solve
from arrangement.errors import InputError

__all__ = ["limit", "refutation"]

_JUST_BELOW = 1 - Fraction(1, 10**6)


def refutation(run: Run, epsilon: Fraction, strict: bool) -> dict[str, Any]:
    """The fields that prove that no profile has a regret up to epsilon or, if strict, below it.

    Markets are tried smallest first. The search, which is faster, passes over the blameless.
    """
    markets = split(run.game)
    for market in markets:
        if market is not markets[-1] and _is_met(market, epsilon * _JUST_BELOW**strict, run):
            continue
        with suppress(Satisfiable):
            proof = refute(market, exact(epsilon), strict, _ticker(run))
            lots = list(map(list, market.items))
            return {"bidders": list(market.bidders), "lots": lots, "proof": proof}
    raise InputError("the result is wrong: its game has a profile with a lower regret")


def limit(verdict: Verdict, run: Run) -> list[Fraction]:
    """A point that the profile's allocation nears as its regret falls to the verdict's epsilon."""
    point = list(verdict.alpha)
    for market in split(run.game):
        if max(verdict.regrets[i] for i in market.bidders) > verdict.epsilon:
            winners = [market.bidders.index(verdict.outcome.winners[j]) for j, *_ in market.items]
            found = closure_point(market, winners, exact(verdict.epsilon), _ticker(run))
            if found is None:
                raise InputError("the result is wrong: its allocation does not near its epsilon")
            for i, multiplier in zip(market.bidders, found, strict=True):
                point[i] = fraction(multiplier)
    return point


def _is_met(market: Component, epsilon: Fraction, run: Run) -> bool:
    left = None if run.time_limit is None else max(0.0, run.time_limit - run.seconds)
    result = solve(Game([fractions(row) for row in market.values]), epsilon, time_limit=left)
    if result.reason == INTERRUPTED:
        raise KeyboardInterrupt
    return result.status == "found"


def _ticker(run: Run) -> Callable[[int], None]:
    return lambda cases: run.tick("finding a proof", cases)
