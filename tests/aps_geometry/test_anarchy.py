import math
from decimal import Decimal, localcontext
from fractions import Fraction

import pytest

from aps_geometry import InputError, examples, least_epsilon
from aps_geometry.anarchy import anarchy_account, exceeds_guaranteed_share
from tests.support import GADGET, utility_by_definition


@pytest.mark.parametrize("seed", range(6))
def test_the_chain_of_the_proof_holds_and_the_deviation_matches_its_integral(seed):
    game = examples.small_integers(3, 3, seed)
    least = least_epsilon(game)
    account = anarchy_account(game, least.alpha, least.regret)
    quantiles = [Fraction(1 - math.exp(-(k + 0.5) / 200)) for k in range(200)]
    for i, row in enumerate(account.bidders):
        tries = ([*least.alpha[:i], t, *least.alpha[i + 1 :]] for t in quantiles)
        mean = sum(float(utility_by_definition(game.values, alpha, i)) for alpha in tries) / 200
        assert row.approximate_deviation == pytest.approx(mean, abs=0.03)
        assert row.utility + row.regret >= row.approximate_deviation
        assert row.approximate_deviation >= row.approximate_guarantee - 1e-12
    assert sum(row.optimal_value for row in account.bidders) == game.optimal_welfare
    assert sum(row.optimal_prices for row in account.bidders) == account.revenue
    assert account.welfare >= account.approximate_guarantee


def test_the_text_says_what_is_approximate():
    game = examples.price_of_stability(2, 3)
    lines = str(anarchy_account(game, examples.price_of_stability_equilibrium(3))).splitlines()
    assert "approximate" in lines[0]
    assert lines[1].startswith("big: utility 2 ≥ random deviation ≈1.697")


def test_a_profile_that_is_no_equilibrium_is_refused():
    with pytest.raises(InputError, match="bidder 2 can gain"):
        anarchy_account(GADGET, [0, 0])


def test_the_share_is_compared_beyond_the_reach_of_floats():
    with localcontext(prec=80):
        share = Fraction(1 - Decimal(-1).exp())
    nudge = Fraction(1, 10**70)
    shares = [0, Fraction(1, 2), share - nudge, share + nudge, Fraction(2, 3), 1]
    assert list(map(exceeds_guaranteed_share, shares)) == [False] * 3 + [True] * 3
