"""The game of the paper: values, outcomes, best responses and the exact verifier."""

from aps_geometry.model.auction import Outcome, Winners, outcome
from aps_geometry.model.game import Game, Profile, to_epsilon
from aps_geometry.model.response import BestResponse, best_response, thresholds
from aps_geometry.model.verify import Verdict, check

__all__ = [
    "BestResponse",
    "Game",
    "Outcome",
    "Profile",
    "Verdict",
    "Winners",
    "best_response",
    "check",
    "outcome",
    "thresholds",
    "to_epsilon",
]
