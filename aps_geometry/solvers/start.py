"""A first decent profile, so that a run which is cut short has something to show."""

from fractions import Fraction

from aps_geometry.model import Game, Profile, outcome
from aps_geometry.runtime.run import Run

__all__ = ["first_profile", "offer_start"]

_ROUNDS = 12
_VALUES_READ = 20_000  # Large games get fewer rounds.
_DECIMALS = 3  # Short multipliers keep the verifier quick.


def offer_start(run: Run) -> None:
    """Offer a few rounds of damped best responses. They decide nothing, and take milliseconds."""
    game = run.game
    rounds = min(_ROUNDS, _VALUES_READ // (game.n * game.m))
    alpha = (Fraction(1, 2),) * game.n
    for step in range(rounds):
        run.tick("first profile")
        alpha = _within_budgets(game, alpha)
        replies = run.offer(alpha).best_responses
        share = Fraction(1, step + 2)  # Each bidder goes this share of the way to her reply.
        alpha = tuple(
            round(x + share * (reply.multiplier - x), _DECIMALS)
            for x, reply in zip(alpha, replies, strict=True)
        )


def first_profile(game: Game) -> Profile:
    """Everyone bids half, or as much less as the budgets ask for."""
    return _within_budgets(game, (Fraction(1, 2),) * game.n)


def _within_budgets(game: Game, alpha: Profile) -> Profile:
    """Scale all the multipliers down together. That changes no winner, or else makes all free."""
    if not game.budgets_can_bind:
        return alpha
    scale = Fraction(1)
    for spending, budget in zip(outcome(game, alpha).spending, game.budgets, strict=True):
        if budget is not None and spending > budget:
            scale = min(scale, budget / spending)
    return tuple(scale * x for x in alpha)
