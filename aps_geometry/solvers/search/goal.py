"""What the search of one component is after, and what it knows so far."""

from collections.abc import Sequence

from aps_geometry.model.exact import ONE, Exact, fraction
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.search.component import Component

__all__ = ["STAGE", "Goal"]

STAGE = "search"


class Goal:
    """The question that is put to one component. It also reports to the run.

    Parameters
    ----------
    component, run : Component, Run
        What is searched, and for whom.
    peers : list of Goal
        The goals of all the game's components, this one included.
    weight : float
        This component's share of the work, for the estimate of progress.

    Attributes
    ----------
    epsilon, below : Exact, bool
        The search wants equilibria at ``epsilon`` or, if ``below``, at any smaller epsilon.
    minimizing : bool
        Whether every better profile lowers ``epsilon``.
    profile, regret : sequence of Exact, Exact
        The best profile so far, and an upper bound on its regret.
    rejected_at : Exact or None
        The last epsilon at which exact arithmetic rejected a node. At any lower epsilon, no node
        that was passed over holds an equilibrium.
    """

    def __init__(self, component: Component, run: Run, peers: list["Goal"], weight: float) -> None:
        self.component = component
        self.run = run
        self.profile: Sequence[Exact] = [ONE / 2] * component.n
        self.regret = component.largest_total
        self.epsilon = self.regret
        self.below = False
        self.minimizing = True
        self.rejected_at: Exact | None = None
        self._peers = peers
        self._weight = weight
        self._share_done = 0.0

    def fix(self, epsilon: Exact) -> None:
        """Look for equilibria at this epsilon, and stop minimising."""
        self.epsilon = epsilon
        self.below = False
        self.minimizing = False

    def record(self, profile: Sequence[Exact], regret: Exact) -> None:
        """Note a profile whose regret is proved to be at most ``regret``."""
        if regret < self.regret:
            self.profile = profile
            self.regret = regret
            self.run.upper_bound = fraction(max(goal.regret for goal in self._peers))
        if self.minimizing and regret < self.epsilon:
            self.epsilon = regret
            self.below = False  # The search has yet to meet this profile's allocation.

    def prove(self, bound: Exact) -> None:
        """Note that no profile of this component, and so none of the game, has a lower regret."""
        self.run.lower_bound = max(self.run.lower_bound, fraction(bound))

    def estimate(self, share: float) -> None:
        """Note how much of this component's tree seems done."""
        overall = (self.run.estimated_share or 0.0) + (share - self._share_done) * self._weight
        self.run.estimated_share = min(max(overall, 0.0), 1.0)
        self._share_done = share

    def count_nodes(self, nodes: int) -> None:
        """Note that so many more nodes are done, and tick the run."""
        self.run.nodes += nodes
        self.run.tick(STAGE, self.run.nodes)
