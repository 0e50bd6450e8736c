"""The three questions that the search answers, each put to every independent component."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import product

from aps_geometry.model import Game, Profile, Winners, require_rules
from aps_geometry.model.exact import ZERO, Exact, exact, fraction
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.search.component import join_profiles, join_winners
from aps_geometry.solvers.search.engines import leaves
from aps_geometry.solvers.search.goal import Goal
from aps_geometry.solvers.search.relaxation import Relaxation
from aps_geometry.solvers.search.splitting import split
from arrangement.errors import TooLargeError
from arrangement.watch import Stopped

__all__ = ["allocations", "find", "minimize"]

# How far, relatively, the profile for an unattained infimum may lie above it.
_JUST_ABOVE = exact(Fraction(1, 10**9))


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium, or None as a proof that there is none."""
    with _goals(game, run) as goals:
        parts = []
        for goal in goals:
            alpha = _equilibrium(goal, exact(epsilon))
            if alpha is None:
                return None
            parts.append((goal.component, alpha))
    return join_profiles(game, parts)


def minimize(game: Game, run: Run) -> tuple[Fraction, bool, Profile]:
    """The least epsilon, whether it is attained, and a profile at it or just above."""
    with _goals(game, run) as goals:
        regions = [_best_region(goal) for goal in goals]
        least = max((goal.epsilon for goal in goals), default=ZERO)
        attained = True
        parts = []
        for goal, region in zip(goals, regions, strict=True):
            alpha = region.point(least)
            if alpha is None:
                alpha = _near_miss(goal, region, least)
                # Another allocation may attain what this one only nears, if it was rejected for
                # being no better, or if the search stopped early at 0.
                other = None
                if attained and least in (0, goal.rejected_at):
                    other = _equilibrium(goal, least)
                if other is None:
                    attained = False
                else:
                    alpha = other
            parts.append((goal.component, alpha))
    return fraction(least), attained, join_profiles(game, parts)


def allocations(game: Game, epsilon: Fraction, run: Run) -> Iterator[tuple[Winners, Profile]]:
    """Yield each allocation that occurs in an epsilon-equilibrium, once, with such a profile."""
    with _goals(game, run) as goals:
        if not goals:
            yield join_winners(game, []), join_profiles(game, [])
            return
        for goal in goals:
            goal.fix(exact(epsilon))
        components = [goal.component for goal in goals]

        # The smaller components are listed first, so that the largest can be streamed.
        *smaller, largest = goals
        listed = [list(leaves(goal)) for goal in smaller]
        if not all(listed):
            return
        for last in leaves(largest):
            for choice in product(*listed, [last]):
                run.tick()
                winners = zip(components, [leaf.winners for leaf in choice], strict=True)
                profiles = zip(components, [leaf.alpha for leaf in choice], strict=True)
                yield join_winners(game, winners), join_profiles(game, profiles)


@contextmanager
def _goals(game: Game, run: Run) -> Iterator[list[Goal]]:
    """A goal for each component. If the run is cut short, their best profiles go to the run."""
    # With budgets, lowering a rival's bid can remove a deviation, and facts 2 and 3 fail.
    require_rules(game, "the search without budgets")
    run.estimated_share = 0.0
    run.tick("merging items")
    components = split(game, run)
    size = sum(component.table.count for component in components)
    goals: list[Goal] = []
    for component in components:
        goals.append(Goal(component, run, goals, component.table.count / size))
    try:
        yield goals
    except (Stopped, TooLargeError, KeyboardInterrupt):
        run.offer_last(join_profiles(game, [(goal.component, goal.profile) for goal in goals]))
        raise


def _equilibrium(goal: Goal, epsilon: Exact) -> list[Exact] | None:
    goal.fix(epsilon)
    for leaf in leaves(goal):
        goal.record(leaf.alpha, epsilon)
        goal.estimate(1.0)
        return leaf.alpha
    return None


def _best_region(goal: Goal) -> Relaxation:
    """An allocation with the least infimum, which is left in ``goal.epsilon``."""
    best = None
    for leaf in leaves(goal):
        goal.record(leaf.alpha, goal.epsilon)
        best = leaf.region
        goal.epsilon = best.infimum(goal.epsilon)
        goal.below = True  # From here on, only a better allocation is of interest.
        if goal.epsilon == 0:
            break
    assert best is not None
    goal.prove(goal.epsilon)
    goal.estimate(1.0)
    return best


def _near_miss(goal: Goal, region: Relaxation, least: Exact) -> list[Exact]:
    """A profile of a region that does not attain its infimum, with a regret just above it."""
    epsilon = least + (least or goal.component.smallest) * _JUST_ABOVE
    alpha = region.point(epsilon)
    assert alpha is not None
    goal.record(alpha, epsilon)
    return alpha
