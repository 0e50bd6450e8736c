"""Exact equilibria of pacing auctions.

>>> from aps_geometry import Game, least_epsilon
>>> print(least_epsilon(Game([["1/2", 1], ["1/2", "3/10"]])).epsilon)
7/72
"""

from aps_geometry.model import (
    BestResponse,
    Game,
    Outcome,
    Verdict,
    best_response,
    check,
    outcome,
    thresholds,
)
from aps_geometry.results import LeastEpsilon, Solution
from aps_geometry.run import Progress
from aps_geometry.solving import least_epsilon, solve
from arrangement.errors import InputError, TooLargeError

__all__ = [
    "BestResponse",
    "Game",
    "InputError",
    "LeastEpsilon",
    "Outcome",
    "Progress",
    "Solution",
    "TooLargeError",
    "Verdict",
    "best_response",
    "check",
    "least_epsilon",
    "outcome",
    "solve",
    "thresholds",
]
