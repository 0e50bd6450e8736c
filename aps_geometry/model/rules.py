"""The one guard, by which a method states the rules that it supports.

Every method knows the paper's game. A game may have further rules, such as budgets, and a method
that overlooked one would answer for another game without a sign of it. So a method names the
further rules that it supports, and any other game is refused.

To add a rule, give it a member of ``Rule`` and a line in ``rules_of``. No method names it yet, so
all of them refuse such a game until they have been taught the rule.
"""

from enum import Enum

from aps_geometry.model.game import Game, require_game
from arrangement.errors import InputError

__all__ = ["Rule", "require_rules", "rules_of"]


class Rule(Enum):
    """A rule beyond the paper's game. Its value is its name in a message."""

    BUDGETS = "budgets"


_SUPPORTED_BY = {
    Rule.BUDGETS: "check, solve or least_epsilon (aps check, aps solve, aps least-epsilon)",
}


def rules_of(game: Game) -> list[Rule]:
    """The further rules that can change an answer. Budgets that never bind are not among them."""
    rules = []
    if game.budgets_can_bind:
        rules.append(Rule.BUDGETS)
    return rules


def require_rules(game: Game, method: str, *supported: Rule, instead: str | None = None) -> None:
    """Refuse anything but a game whose further rules are all among the supported ones.

    ``method`` names the caller in the message, and ``instead`` what the user can turn to.

    >>> game = Game([[1], [1]], budgets=["1/2", None])
    >>> require_rules(game, "the verifier", Rule.BUDGETS)
    >>> require_rules(game, "the method 'two-bidder'", instead="the method 'search'")
    Traceback (most recent call last):
    arrangement.errors.InputError: the method 'two-bidder' does not support budgets: use the \
method 'search', or leave the budgets out
    """
    require_game(game)
    for rule in rules_of(game):
        if rule not in supported:
            instead = instead or _SUPPORTED_BY.get(rule, "another method")
            raise InputError(
                f"{method} does not support {rule.value}: "
                f"use {instead}, or leave the {rule.value} out"
            )
