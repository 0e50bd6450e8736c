"""The best liquid welfare that any division of the items has.

Liquid welfare adds up, over the bidders, the lesser of her budget and the value that she gets. Its
optimum over whole items is NP-hard. So ratios use the optimum over *divisible* items, which is an
LP, and is never smaller.

That LP has a variable for each bidder and item. Its dual has only a weight w_i in [0, 1] for each
bidder, and minimises

    sum over bidders of (1 - w_i) budget_i  +  sum over items of max_i w_i value_ij.

The second sum is the largest weighted welfare of any allocation. So we use Kelley's method:
minimise over the allocations that we know, add the best one for the resulting weights, and repeat.
"""

from collections.abc import Sequence
from fractions import Fraction

from aps_geometry.linear import unit_box
from aps_geometry.model import Game, Rule, outcome, require_rules
from arrangement.exact.cdd_adapter import Row, maximize

__all__ = ["optimal_liquid_welfare"]


def optimal_liquid_welfare(game: Game) -> Fraction:
    """The optimum over divisible items, exactly.

    >>> print(optimal_liquid_welfare(Game([[4], [2]], budgets=[1, None])))
    5/2
    """
    require_rules(game, "the optimal liquid welfare", Rule.BUDGETS)
    # Her value for everything is as good as no budget.
    budgets = [
        sum(row, Fraction(0)) if budget is None else budget
        for row, budget in zip(game.values, game.budgets, strict=True)
    ]
    # The variables are the weights, and then an upper bound on the weighted welfare.
    rows: list[Row] = [((*row.coefficients, 0), row.bound) for row in unit_box(game.n)]
    weights: Sequence[Fraction] = [Fraction(1)] * game.n
    bound = None
    while True:
        # With the weights as multipliers, the auctions find the best allocation for them.
        sale = outcome(game, weights)
        if bound is not None and sale.revenue <= bound:
            unweighted = zip(weights, budgets, strict=True)
            return sum(((1 - weight) * budget for weight, budget in unweighted), bound)
        rows.append(((*(-won for won in sale.values_won), 1), 0))
        optimum = maximize((*budgets, -1), rows)
        assert optimum is not None  # A large bound meets every row.
        *weights, bound = optimum.point
