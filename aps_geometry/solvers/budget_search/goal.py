"""What the search of one component is after, and the best that it has found."""

from collections.abc import Sequence
from typing import NamedTuple

from aps_geometry.model import Game, check
from aps_geometry.model.exact import ZERO, Exact, exact, fraction, fractions
from aps_geometry.runtime.run import Run

__all__ = ["BudgetGoal", "Finding"]


class Finding(NamedTuple):
    """Some feasible profiles have this least epsilon, and ``alpha`` is one of them.

    Its regret is at most ``regret``, which is a hair above an epsilon that is not attained.
    """

    epsilon: Exact
    alpha: Sequence[Exact]
    regret: Exact

    @property
    def attained(self) -> bool:
        """Whether ``alpha`` is an equilibrium at the epsilon itself."""
        return self.regret <= self.epsilon


class BudgetGoal:
    """The least epsilon from ``enough`` up to ``ceiling``, and whether it is attained.

    ``answer`` is the best finding in that range, and each one lowers the ceiling. ``closest`` is
    the best finding at all, which a run that is cut short reports. ``peers`` holds the goals of
    all components.
    """

    def __init__(self, game: Game, run: Run, peers: Sequence["BudgetGoal"]) -> None:
        self.game = game
        self.run = run
        self._peers = peers
        # Bidding nothing is always feasible, and no regret exceeds the value of all items.
        most = exact(game.optimal_welfare)
        self.closest = Finding(most, [ZERO] * game.n, most)
        self.answer: Finding | None = None
        self.enough = ZERO
        self.ceiling = most

    def ask(self, enough: Exact, ceiling: Exact) -> None:
        """Set the range. To decide one epsilon, both of its ends are that epsilon."""
        self.enough = enough
        self.ceiling = ceiling
        self.answer = None
        self.record(self.closest)

    @property
    def is_met(self) -> bool:
        """Whether nothing better than the answer so far is asked for."""
        return self.answer is not None and self.answer.regret <= self.enough

    def wants(self, epsilon: Exact, attained: bool) -> bool:
        """Whether such a finding would be news. At the ceiling, only a first attained one is."""
        if epsilon != self.ceiling:
            return epsilon < self.ceiling
        if self.answer is not None and self.answer.attained:
            return False
        return attained

    def record(self, finding: Finding) -> None:
        """Keep a finding as far as it is an improvement."""
        if finding.regret < self.closest.regret:
            self.closest = Finding(finding.regret, finding.alpha, finding.regret)
            self.run.upper_bound = fraction(max(goal.closest.regret for goal in self._peers))
        finding = finding._replace(epsilon=max(finding.epsilon, self.enough))
        if self.wants(finding.epsilon, finding.attained):
            self.answer = finding
            self.ceiling = finding.epsilon

    def consider(self, alpha: Sequence[Exact]) -> None:
        """Verify a guessed profile, and record it if it is feasible."""
        verdict = check(self.game, fractions(alpha))
        if verdict.feasible:
            regret = exact(verdict.regret)
            self.record(Finding(regret, alpha, regret))

    def prove(self, bound: Exact) -> None:
        """Note that no profile which is still to be searched has a lower regret."""
        bound = min(bound, self.ceiling)
        if bound > self.enough:  # The search does not tell lower epsilons from ``enough``.
            self.run.lower_bound = max(self.run.lower_bound, fraction(bound))

    def tick(self) -> None:
        """Report progress, and raise at a limit."""
        self.run.tick("search", self.run.nodes)
