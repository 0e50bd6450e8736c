"""The two questions that the search answers, each put to every independent component."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction

from aps_geometry.model import Game, Profile, Rule, require_rules
from aps_geometry.model.exact import ZERO, Exact, exact, fraction
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.budget_search import plain
from aps_geometry.solvers.budget_search.goal import BudgetGoal, Finding
from aps_geometry.solvers.search.component import Component, has_few_allocations, join_profiles
from aps_geometry.solvers.search.splitting import split
from aps_geometry.solvers.start import first_profile
from arrangement.errors import TooLargeError
from arrangement.watch import Stopped

__all__ = ["find", "minimize", "suits_boxes"]

PLAIN_ALLOCATIONS = 20
"""With so few allocations, the plain search ends before numpy has loaded."""
_VALUE_RANGE = 10**50
"""The error bounds of the doubles need the values within this factor of one another."""
_MOST_RATIOS = 20_000_000
"""The search compares each two bidders on each item."""


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium, or None as a proof that there is none."""
    with _goals(game, run) as (components, goals):
        profiles = []
        for goal in goals:
            finding = _search(goal, exact(epsilon), exact(epsilon))
            if finding is None:
                return None
            profiles.append(finding.alpha)
    return join_profiles(game, zip(components, profiles, strict=True))


def minimize(game: Game, run: Run) -> tuple[Fraction, bool, Profile]:
    """The least epsilon, whether it is attained, and a profile at it or just above."""
    with _goals(game, run) as (components, goals):
        # The game's least epsilon is the largest of its components', so each needs to go no lower
        # than those before it.
        least = ZERO
        findings = []
        for goal in goals:
            finding = _search(goal, least, max(least, goal.closest.regret))
            assert finding is not None  # The closest profile is one.
            findings.append(finding)
            least = finding.epsilon
            run.lower_bound = fraction(least)

        # A profile that only nears a lower epsilon might still miss the largest one.
        for position, finding in enumerate(findings):
            if finding.epsilon < least < finding.regret:
                better = _search(goals[position], least, least)
                assert better is not None  # Any epsilon above an infimum has an equilibrium.
                findings[position] = better
    attained = all(finding.regret <= least for finding in findings)
    profiles = [finding.alpha for finding in findings]
    return fraction(least), attained, join_profiles(game, zip(components, profiles, strict=True))


@contextmanager
def _goals(game: Game, run: Run) -> Iterator[tuple[Sequence[Component], Sequence[BudgetGoal]]]:
    """The components, and a goal for each. A run that is cut short gets their closest profiles."""
    require_rules(game, "the search with budgets", Rule.BUDGETS)
    components = split(game, run)
    goals: list[BudgetGoal] = []
    for component in components:
        if component.n**2 * component.m > _MOST_RATIOS:
            raise TooLargeError(
                f"{component.n:,} bidders compete for {component.m:,} items, which is too many "
                "for the search with budgets; a market equilibrium may serve instead "
                "(pacing_equilibrium, or aps pacing)"
            )
        run.tick("merging items")
        budgets = [game.budgets[bidder] for bidder in component.bidders]
        goals.append(BudgetGoal(Game(component.table, budgets=budgets), run, goals))
    try:
        yield components, goals
    except (Stopped, TooLargeError, KeyboardInterrupt):
        profiles = [goal.closest.alpha for goal in goals]
        run.offer_last(join_profiles(game, zip(components, profiles, strict=True)))
        raise


def _search(goal: BudgetGoal, enough: Exact, ceiling: Exact) -> Finding | None:
    """The least epsilon of one component within this range, or None if it lies above."""
    goal.ask(enough, ceiling)
    goal.consider([exact(multiplier) for multiplier in first_profile(goal.game)])
    if _is_plain(goal.game):
        plain.search(goal)
    else:
        from aps_geometry.solvers.budget_search import tree  # It loads numpy.

        tree.search(goal)
    return goal.answer


def suits_boxes(game: Game) -> bool:
    """Whether boxes can search this game whole, as they do a component, and it pays to."""
    every_bidder_bids = all(game.exact_bids)
    every_item_has_bids = all(map(any, zip(*game.exact_values, strict=True)))
    is_too_large = game.n**2 * game.m > _MOST_RATIOS
    return every_bidder_bids and every_item_has_bids and not is_too_large and not _is_plain(game)


def _is_plain(game: Game) -> bool:
    values = [value for bids in game.exact_bids for value in bids.values()]
    if max(values) > min(values) * _VALUE_RANGE:
        return True
    return has_few_allocations(game.table, PLAIN_ALLOCATIONS)
