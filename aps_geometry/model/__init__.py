"""The game of the paper: values, outcomes, best responses and the exact verifier."""

from aps_geometry.model.auction import Winners
from aps_geometry.model.game import Game, Profile, require_game, to_epsilon
from aps_geometry.model.outcomes import Outcome, outcome
from aps_geometry.model.response import BestResponse, best_response, thresholds
from aps_geometry.model.rules import Rule, require_rules, rules_of
from aps_geometry.model.verify import Verdict, check
from arrangement.errors import InputError, TooLargeError

__all__ = [
    "BestResponse",
    "Game",
    "InputError",
    "Outcome",
    "Profile",
    "Rule",
    "TooLargeError",
    "Verdict",
    "Winners",
    "best_response",
    "check",
    "outcome",
    "require_game",
    "require_rules",
    "rules_of",
    "thresholds",
    "to_epsilon",
]
