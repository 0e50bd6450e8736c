"""The exact verifier, which every profile that a solver returns has passed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from aps_geometry.display import Displayed
from aps_geometry.model.game import Game, Profile, to_epsilon
from aps_geometry.model.outcomes import Outcome, settle
from aps_geometry.model.response import BestResponse, as_response
from aps_geometry.model.rules import Rule, require_rules
from aps_geometry.model.sale import hold_auctions

__all__ = ["Verdict", "check"]


@dataclass(frozen=True)
class Verdict(Displayed):
    """Whether a profile is an epsilon-equilibrium. It is true in an ``if`` just when it is one.

    Attributes
    ----------
    game : Game
        The game.
    alpha : tuple of Fraction
        The profile.
    epsilon : Fraction
        The gain that a bidder may forgo.
    regrets : tuple of Fraction
        For each bidder, her best-response payoff less her utility. It can be negative for a bidder
        who overspends, since her best response has to keep to her budget.
    outcome : Outcome
        Who wins what.
    best_responses : tuple of BestResponse
        Where each bidder would move.
    """

    game: Game = field(repr=False)
    alpha: Profile
    epsilon: Fraction
    regrets: tuple[Fraction, ...]
    outcome: Outcome = field(repr=False)
    best_responses: tuple[BestResponse, ...] = field(repr=False)

    @property
    def regret(self) -> Fraction:
        """The most that any bidder can gain.

        A feasible profile is an equilibrium from this epsilon on. An infeasible one never is.
        """
        return max(*self.regrets, Fraction(0))

    @property
    def feasible(self) -> bool:
        """Whether everybody keeps to her budget. ``outcome.overspenders`` lists who does not."""
        return self.outcome.feasible

    @property
    def spending(self) -> tuple[Fraction, ...]:
        """What each bidder pays."""
        return self.outcome.spending

    @property
    def liquid_welfare(self) -> Fraction:
        """The welfare, where no bidder counts for more than her budget."""
        return self.outcome.liquid_welfare

    @property
    def interim_regrets(self) -> tuple[Fraction, ...]:
        """What each type expects to gain once she knows her type: her regret over her probability.

        In a game without types these are the regrets.
        """
        bayesian = self.game.bayesian
        return self.regrets if bayesian is None else bayesian.interim(self.regrets)

    @property
    def is_equilibrium(self) -> bool:
        """Whether the profile is feasible, and nobody can gain more than epsilon."""
        return self.feasible and self.regret <= self.epsilon

    def __bool__(self) -> bool:
        return self.is_equilibrium


def check(game: Game, alpha: Iterable[object], epsilon: object = 0) -> Verdict:
    """Decide exactly whether a profile is an epsilon-equilibrium, in O(nm log m).

    Parameters
    ----------
    game : Game
        The game.
    alpha : sequence or dict of numbers
        One multiplier in [0, 1] per bidder, in row order or by name.
    epsilon : number or str, default 0
        The gain that a bidder may forgo, in the unit of the values.

    Returns
    -------
    Verdict
        The answer, with what each bidder could gain.

    Raises
    ------
    InputError
        If ``alpha`` is no profile of the game, or epsilon is negative.

    Notes
    -----
    This is Definition 1, and the verifier of Theorem 3.4.

    Examples
    --------
    >>> check(Game([[1], [1]]), [1, 1]).is_equilibrium
    True
    """
    require_rules(game, "check", Rule.BUDGETS)
    profile = game.profile(alpha)
    tolerated = to_epsilon(epsilon)
    auctions = hold_auctions(game, profile)
    result = settle(game, profile, auctions)
    replies = tuple(as_response(i, *auctions.choose(i)) for i in range(game.n))
    regrets = tuple(reply.payoff - result.utilities[reply.bidder] for reply in replies)
    return Verdict(game, profile, tolerated, regrets, result, replies)
