import random
from fractions import Fraction

import pytest

from aps_geometry import Game, best_response, check, outcome, thresholds
from tests.support import GADGET, awkward_game, utility_by_definition


def test_ties_go_to_the_first_bidder_who_values_the_item():
    result = outcome(Game([[0, 2, 0], [1, 1, 0], [3, 2, 0]]), [0, 0, 0])
    assert result.winners == (1, 0, None)
    assert result.runners_up == (2, 1, None)
    assert (result.utilities, result.welfare, result.revenue) == ((2, 1, 0), 3, 0)


def test_the_gadget_worked_by_hand():
    alpha = ["1/2", "3/5"]
    assert outcome(GADGET, alpha).prices == (Fraction(3, 10), Fraction(1, 2))
    assert thresholds(GADGET, alpha, "bidder 1") == (Fraction(3, 5), Fraction(9, 50))
    assert check(GADGET, alpha).regrets == (Fraction(8, 25), Fraction(1, 20))
    assert check(GADGET, alpha, "8/25")
    assert not check(GADGET, alpha, Fraction(8, 25) - Fraction(1, 10**40))


@pytest.mark.parametrize("seed", range(150))
def test_best_responses_match_the_definition(seed):
    """Utility is linear between ties, so its supremum is at a tie or the limit from its right."""
    game, rng = awkward_game(seed, bidders=4, items=5), random.Random(seed)
    alpha = [Fraction(rng.randint(0, 4), 4) for _ in range(game.n)]
    verdict = check(game, alpha)
    assert verdict.outcome.revenue == sum(verdict.outcome.prices)
    for i, row in enumerate(game.values):

        def utility(x, i=i):
            return utility_by_definition(game.values, [*alpha[:i], x, *alpha[i + 1 :]], i)

        rivals = zip(alpha, game.values, strict=True)
        ties = {a * other[j] / v for a, other in rivals for j, v in enumerate(row) if v}
        points = sorted({Fraction(0), *(t for t in ties if t < 1)})
        middles = [(a + b) / 2 for a, b in zip(points, [*points[1:], 1], strict=True)]
        limits = [utility(x) / (1 - x) * (1 - t) for t, x in zip(points, middles, strict=True)]
        reply = best_response(game, alpha, i)
        assert reply.payoff == max(limits)
        assert reply.attained == (max(map(utility, points)) == reply.payoff)
        assert reply.payoff == (1 - reply.multiplier) * sum(row[j] for j in reply.items)
        assert reply.attained == (utility(reply.multiplier) == reply.payoff)
        assert verdict.regrets[i] == reply.payoff - utility(alpha[i])
