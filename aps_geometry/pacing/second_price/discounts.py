"""A short cut to one second-price equilibrium, through first-price markets.

An item's *discount* is its second bid over its first. Multiplying all the values of an item by its
discount changes no winner, and makes the first price equal to the second. So a second-price
equilibrium is the first-price equilibrium of the market that its own discounts give.

We take the discounts at some multipliers, solve that market, and repeat from its multipliers. These
only come near an equilibrium, but soon have its ranking, so each round solves its ranking exactly.
That need not ever succeed, since the problem is PPAD-hard. Then the search takes over.
"""

from aps_geometry.model import Game
from aps_geometry.model.exact import ONE, ZERO, Exact, exact, fraction
from aps_geometry.model.storage import from_sparse_fractions
from aps_geometry.pacing.first_price.multipliers import first_price_multipliers
from aps_geometry.pacing.second_price.pieces import equilibria_with
from aps_geometry.pacing.second_price.rankings import Ranking, ranking_at
from aps_geometry.pacing.second_price.ratio_box import rounded_up
from aps_geometry.pacing.valuations import Valuations
from arrangement.exact.linalg import sign
from arrangement.watch import Watch

__all__ = ["quick_witness"]

_MOST_ROUNDS = 200


def quick_witness(valuations: Valuations, watch: Watch) -> list[Exact] | None:
    """The multipliers of an equilibrium, or None if the rounds do not lead to one."""
    alpha = [ONE] * valuations.n
    ahead = alpha
    streak = 0
    refuted: Ranking | None = None
    for done in range(_MOST_ROUNDS):
        watch.tick("rounds", done)
        ranking = ranking_at(valuations, alpha, watch)
        if ranking != refuted:
            polytope = equilibria_with(valuations, ranking, watch)
            if polytope.vertices():
                return [exact(x) for x in polytope.centre()]
            refuted = ranking
        market = Valuations(_discounted(valuations, ahead, watch), watch)
        new, _ = first_price_multipliers(market, watch)

        # Multipliers can drift one way for hundreds of rounds. While they keep their direction, we
        # take the discounts further and further ahead of them (Nesterov's momentum).
        growth = [new[i] / alpha[i] - 1 for i in range(valuations.n)]
        agreement = sum(sign(growth[i]) * sign(new[i] - ahead[i]) for i in range(valuations.n))
        streak = streak + 1 if done > 0 and agreement > 0 else 0
        momentum = Exact(streak, streak + 3)
        ahead = [min(ONE, new[i] * (1 + momentum * growth[i])) for i in range(valuations.n)]
        alpha = new
    return None


def _discounted(valuations: Valuations, alpha: list[Exact], watch: Watch) -> Game:
    """The game with the discounts at these multipliers, in a unit that makes them whole."""
    discounts = []
    for values in valuations.by_item:
        watch.tick()
        bids = sorted(alpha[i] * value for i, value in values.items())
        discounts.append(rounded_up(bids[-2] / bids[-1]) if len(bids) > 1 else ZERO)
    unit = int(max(discount.denominator for discount in discounts))  # Each is a power of 2.
    factors = [int(discount * unit) for discount in discounts]

    table = valuations.game.table
    rows = [{j: entry * factors[j] for j, entry in row.bids()} for row in table.rows]
    budgets = [fraction(budget) * table.denominator * unit for budget in valuations.budgets]
    return Game(from_sparse_fractions(table.m, rows), budgets=budgets)
