"""Listing the equilibrium set: first the allocations, and then the pieces of each."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from aps_geometry.equilibrium_set.neighbours import every_allocation, occurs
from aps_geometry.equilibrium_set.piece import Piece
from aps_geometry.equilibrium_set.result import Allocation, EquilibriumSet
from aps_geometry.equilibrium_set.splitting import split
from aps_geometry.examples.sizes import to_count
from aps_geometry.model import (
    Game,
    Outcome,
    Profile,
    Rule,
    Winners,
    check,
    require_rules,
    to_epsilon,
)
from aps_geometry.model.exact import exact
from aps_geometry.runtime.run import Progress, Run
from arrangement.errors import setting
from arrangement.watch import Stopped

__all__ = ["equilibria"]

_MOST_MULTIPLIERS = 100_000  # The default limit on the pieces, times the bidders.


@dataclass
class _GrowingAllocation:
    """One allocation while its pieces are listed."""

    witness: Outcome
    pieces: list[Piece] = field(default_factory=list)
    complete: bool = False

    def frozen(self) -> Allocation:
        return Allocation(
            winners=self.witness.winners,
            welfare=self.witness.welfare,
            alpha=self.witness.alpha,
            pieces=tuple(self.pieces),
            complete=self.complete,
        )


def equilibria(
    game: Game,
    epsilon: object = 0,
    *,
    time_limit: float | None = None,
    jobs: int | None = None,
    executor: object = None,
    progress: Callable[[Progress], None] | None = None,
    max_pieces: int | None = None,
) -> EquilibriumSet:
    """All epsilon-equilibria, continua included, as disjoint convex pieces.

    Parameters
    ----------
    game : Game
        The game.
    epsilon : number or str, default 0
        The gain that a bidder may forgo, in the unit of the values.
    time_limit, jobs, executor, progress : optional
        As for ``solve``. A game with budgets is listed without workers.
    max_pieces : int, optional
        A limit, since the pieces can grow exponentially with the n bidders: by default 100,000 / n.
        With 0 only the allocations, and so the welfare bounds, are computed.

    Returns
    -------
    EquilibriumSet
        The pieces by allocation, with the bounds on welfare and revenue.

    Raises
    ------
    InputError
        If ``game`` is no game, or epsilon is negative.

    Examples
    --------
    >>> found = equilibria(Game([["1/2", 1], ["1/2", "3/10"]]), "1/8")
    >>> found.complete, len(found.allocations), found.worst_welfare
    (True, 1, Fraction(3, 2))
    """
    require_rules(game, "equilibria", Rule.BUDGETS)
    target = to_epsilon(epsilon)
    run = Run(game, time_limit, jobs, executor, progress)
    limit = _MOST_MULTIPLIERS // game.n
    if max_pieces is not None:
        limit = to_count(max_pieces, "max_pieces", 0)
    groups: list[_GrowingAllocation] = []
    with run.stoppable():
        run.reserve_verification()
        _list_allocations(run, target, groups)
    allocations_complete = run.reason is None
    groups.sort(key=lambda group: (-group.witness.welfare, group.witness.winners))
    if allocations_complete:
        with run.stoppable():
            _list_pieces(run, target, groups, limit)
    return EquilibriumSet(
        game=game,
        epsilon=target,
        allocations=tuple(group.frozen() for group in groups),
        allocations_complete=allocations_complete,
        nodes=run.nodes,
        seconds=run.seconds,
        reason=run.reason,
        estimated_share=None if allocations_complete else run.estimated_share,
    )


def _list_allocations(run: Run, epsilon: Fraction, groups: list[_GrowingAllocation]) -> None:
    """Add the groups one by one, so that a run which is cut short keeps them."""
    from aps_geometry.solvers.search import allocations

    game = run.game
    lister = _allocations_with_budgets if game.budgets_can_bind else allocations
    for winners, alpha in lister(game, epsilon, run):
        verdict = check(game, alpha, epsilon)
        if not verdict or verdict.outcome.winners != winners:
            raise RuntimeError("the search and the verifier disagree: please report this game")
        groups.append(_GrowingAllocation(verdict.outcome))


def _allocations_with_budgets(
    game: Game, epsilon: Fraction, run: Run
) -> Iterator[tuple[Winners, Profile]]:
    """Look for a first piece in each allocation that bounds on the regret do not rule out."""
    from aps_geometry.solvers.budget_search.tasks import suits_boxes

    if suits_boxes(game):
        # This import loads numpy, for which a small game should not wait.
        from aps_geometry.solvers.budget_search.candidates import candidate_allocations

        candidates = candidate_allocations(game, exact(epsilon), run)
        tried: Iterator[Winners] = (winners for winners in candidates if occurs(game, winners))
    else:
        tried = every_allocation(game, run)
    for winners in tried:
        run.tick("allocations", run.nodes)
        run.nodes += 1
        first = next(split(game, winners, exact(epsilon), run), None)
        if first is not None:
            yield winners, Piece(game, epsilon, winners, first).point


def _list_pieces(run: Run, epsilon: Fraction, groups: list[_GrowingAllocation], limit: int) -> None:
    """The allocations take turns, so that a run which is cut short has seen some of each."""
    game = run.game
    full = Stopped(f"the pieces exceed the limit of {limit:,}: raise {setting('max_pieces')}")
    if groups and not limit:
        raise full
    count = 0
    turns = deque(
        (group, split(game, group.witness.winners, exact(epsilon), run)) for group in groups
    )
    while turns:
        run.tick("pieces", count)
        group, polytopes = turns.popleft()
        polytope = next(polytopes, None)
        if polytope is None:
            if not group.pieces:
                raise RuntimeError("an allocation has no piece: please report this game")
            group.complete = True
            continue
        if count == limit:
            raise full
        count += 1
        group.pieces.append(Piece(game, epsilon, group.witness.winners, polytope))
        turns.append((group, polytopes))
