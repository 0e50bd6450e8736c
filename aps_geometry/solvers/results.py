"""What the solvers return."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from aps_geometry.display import Displayed
from aps_geometry.model import Game, Profile, Verdict, check

__all__ = ["LeastEpsilon", "Solution"]


def _verdict_on(game: Game, alpha: Profile, known: Verdict | None) -> Verdict:
    if known is not None and known.game is game and known.alpha == alpha:
        return known
    return check(game, alpha)


@dataclass(frozen=True, kw_only=True)
class Solution(Displayed):
    """Whether the game has an equilibrium at an epsilon. It is true just when one was found.

    Attributes
    ----------
    game : Game
        The game.
    status : {"found", "none", "unknown"}
        "none" is proved. A run that was cut short is "unknown".
    alpha : tuple of Fraction or None
        The equilibrium, or for "unknown" the best profile so far.
    target : Fraction
        The epsilon that was asked about.
    epsilon : Fraction
        The target, or for "unknown" the regret of ``alpha``.
    regret : Fraction or None
        The exact regret of ``alpha``.
    lower_bound : Fraction
        No profile has a lower regret.
    method : str
        The method that ran.
    faces, lps, nodes : int
        The work that it did.
    seconds : float
        The time that it took.
    reason : str or None
        Why an "unknown" run ended.
    estimated_share : float or None
        For such a search, an estimate of the share of its tree that is done.
    verified : Verdict or None
        The solver's own check of ``alpha``, which spares ``verdict`` a second one.
    """

    game: Game = field(repr=False)
    status: Literal["found", "none", "unknown"]
    alpha: Profile | None
    epsilon: Fraction
    target: Fraction
    regret: Fraction | None
    lower_bound: Fraction
    method: str
    faces: int = 0
    lps: int = 0
    nodes: int = 0
    seconds: float = field(default=0.0, compare=False, repr=False)
    reason: str | None = None
    estimated_share: float | None = None
    verified: Verdict | None = field(default=None, compare=False, repr=False)

    @cached_property
    def verdict(self) -> Verdict | None:
        """``check(game, alpha)``: who wins what at the profile, and each bidder's regret."""
        return None if self.alpha is None else _verdict_on(self.game, self.alpha, self.verified)

    @property
    def spending(self) -> tuple[Fraction, ...] | None:
        """What each bidder pays at the profile, if there is one."""
        return None if self.verdict is None else self.verdict.spending

    @property
    def liquid_welfare(self) -> Fraction | None:
        """The welfare at the profile, where no bidder counts for more than her budget."""
        return None if self.verdict is None else self.verdict.liquid_welfare

    def __bool__(self) -> bool:
        """Whether an equilibrium was found. "none" and "unknown" are both false."""
        return self.status == "found"


@dataclass(frozen=True, kw_only=True)
class LeastEpsilon(Displayed):
    """The infimum of the epsilons at which the game has an equilibrium.

    Attributes
    ----------
    game : Game
        The game.
    status : {"optimal", "unknown"}
        A run that was cut short is "unknown".
    epsilon : Fraction
        The infimum, or for "unknown" the regret of ``alpha``.
    attained : bool or None
        Whether there is an equilibrium at the infimum itself.
    alpha : tuple of Fraction
        Such an equilibrium, or a profile just above the infimum, or the best so far.
    regret : Fraction
        The exact regret of ``alpha``.
    lower_bound : Fraction
        No profile has a lower regret.
    method : str
        The method that ran.
    faces, lps, nodes : int
        The work that it did.
    seconds : float
        The time that it took.
    reason : str or None
        Why an "unknown" run ended.
    estimated_share : float or None
        For such a search, an estimate of the share of its tree that is done.
    verified : Verdict or None
        The solver's own check of ``alpha``, which spares ``verdict`` a second one.
    """

    game: Game = field(repr=False)
    status: Literal["optimal", "unknown"]
    epsilon: Fraction
    attained: bool | None
    alpha: Profile
    regret: Fraction
    lower_bound: Fraction
    method: str
    faces: int = 0
    lps: int = 0
    nodes: int = 0
    seconds: float = field(default=0.0, compare=False, repr=False)
    reason: str | None = None
    estimated_share: float | None = None
    verified: Verdict | None = field(default=None, compare=False, repr=False)

    @cached_property
    def verdict(self) -> Verdict:
        """``check(game, alpha)``: who wins what at the profile, and each bidder's regret."""
        return _verdict_on(self.game, self.alpha, self.verified)

    @property
    def spending(self) -> tuple[Fraction, ...]:
        """What each bidder pays at the profile."""
        return self.verdict.spending

    @property
    def liquid_welfare(self) -> Fraction:
        """The welfare at the profile, where no bidder counts for more than her budget."""
        return self.verdict.liquid_welfare

    @property
    def welfare_share(self) -> Fraction:
        """``epsilon`` as a share of the optimal welfare; 0 if nobody values anything."""
        return self.epsilon / self.game.optimal_welfare if self.epsilon else Fraction(0)
