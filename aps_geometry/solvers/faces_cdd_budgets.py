"""Method "faces-cdd" with budgets, as docs/budgets.md proves it. This goes beyond the paper.

Theorem: for constant n, whether a game with budgets has an epsilon-equilibrium is in P.
The steps below are those of that proof, and cdd solves every LP, exactly.

``cells/cases.py`` is the fast form of step 4, and its tests take this one for their oracle. So this
one keeps its own copy of the rules.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from aps_geometry.linear import Constraint, find_point, unit_box
from aps_geometry.model import Game, Profile, Rule, require_rules
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.faces_cdd import ItemThreshold, faces_with_rows, linear, no_gain, position

__all__ = ["find"]


class Choice(NamedTuple):
    """One deviation. In an equilibrium it gains at most epsilon, or else it is not allowed."""

    gains_little: Constraint
    not_allowed: Constraint


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium from the first face that holds one, or None if no face does."""
    require_rules(game, "the method faces-cdd", Rule.BUDGETS)
    # Step 1: the faces are the paper's. They fix who wins what, and every threshold order.
    for point, region in faces_with_rows(game, run):
        rows = [*region, *unit_box(game.n)]
        choices = []
        for i, budget in enumerate(game.budgets):
            won, order = position(game, point, i)
            if budget is None:  # She can never spend more than this.
                budget = sum(game.values[i], Fraction(1))

            # Step 2: on a face, feasibility is one row for each bidder: alpha_i won <= budget.
            rows.append(Constraint(linear(game.n, (i, -won)), ">=", -budget))

            # Step 3: each of her at most 2m deviations is a choice between two rows.
            choices.append(list(deviations(game, i, won, order, budget, epsilon)))

        # Step 4: make these choices, with at most (2m + 1)^n outcomes.
        alpha = branch(game.n, rows, choices, run)
        if alpha is not None:
            return alpha

    # Step 5: every profile lies in some face, so there is no equilibrium.
    return None


def deviations(
    game: Game,
    i: int,
    won: Fraction,
    order: list[ItemThreshold],
    budget: Fraction,
    epsilon: Fraction,
) -> Iterator[Choice]:
    """Bidder i's two deviations for each threshold t, in the order of her spending."""
    own = game.values[i]
    below = Fraction(0)  # The value of the items with lower thresholds.
    for _, group in groupby(order, key=lambda threshold: threshold.multiplier):
        tied = list(group)
        t = tied[0]
        # At t she wins the ties against later bidders, and what has no rival. Just above, all.
        at = below + sum(own[tie.item] for tie in tied if i <= tie.rival)
        just_above = below + sum(own[tie.item] for tie in tied)

        # Winning the value V at t costs t V, which is allowed when t V <= budget.
        cost = linear(game.n, (t.rival, t.slope * at))
        yield Choice(no_gain(game.n, i, won, t, at, epsilon), Constraint(cost, ">", budget))

        # Just above t it costs a little more, which is allowed when t V < budget.
        cost = linear(game.n, (t.rival, t.slope * just_above))
        too_dear = Constraint(cost, ">=", budget)
        yield Choice(no_gain(game.n, i, won, t, just_above, epsilon), too_dear)
        below = just_above


def branch(n: int, rows: list[Constraint], choices: list[list[Choice]], run: Run) -> Profile | None:
    """A point that meets the rows and one side of every choice, or None if there is none.

    ``choices[i]`` holds the deviations of bidder i that the rows have not decided yet.
    """
    run.tick()
    run.lps += 1
    alpha = find_point(n, rows)
    if alpha is None:
        return None
    for i, own in enumerate(choices):
        for k, choice in enumerate(own):
            if choice.gains_little.holds(alpha) or choice.not_allowed.holds(alpha):
                continue
            # This deviation refutes alpha. Her spending rises along her list, so either it is not
            # allowed, and then no later one is, and only the earlier ones are left to decide ...
            earlier = [*choices[:i], own[:k], *choices[i + 1 :]]
            found = branch(n, [*rows, choice.not_allowed], earlier, run)
            if found is not None:
                return found
            # ... or it is allowed, and then so are the earlier ones, and they all must gain little.
            later = [*choices[:i], own[k + 1 :], *choices[i + 1 :]]
            allowed = [cheaper.gains_little for cheaper in own[: k + 1]]
            return branch(n, [*rows, *allowed], later, run)
    return alpha  # No allowed deviation gains more than epsilon.
