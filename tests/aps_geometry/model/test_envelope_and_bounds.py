"""The payoff envelope and an allocation's ratio bounds, against the auctions themselves."""

import random
from fractions import Fraction
from itertools import product

import pytest

from aps_geometry import Game, best_response, outcome
from aps_geometry.model.allocation import ratio_bounds
from aps_geometry.model.envelope import response_branches
from tests.support import with_awkward_budgets


def tied_game(seed, n):
    r = random.Random(seed)
    return Game([[r.randint(0, 4) for _ in range(1 + seed % 5)] for _ in range(n)])


@pytest.mark.parametrize("bidder", [0, 1])
def test_branches_give_the_best_response(bidder):
    for seed in range(240):
        game = tied_game(seed, 2)
        if seed >= 60:
            game = with_awkward_budgets(game, random.Random(seed))
        branches = response_branches(game, bidder)
        for x in (Fraction(k, 101) for k in range(1, 101, 9)):
            reply = best_response(game, [x, x], bidder)
            on = [(b.slope * x, b.attained) for b in branches if b.low < x < b.high]
            assert on == [(reply.multiplier, reply.attained)] * (reply.payoff > 0)


def test_ratio_bounds_hold_just_where_the_allocation_occurs():
    profiles = list(product([0, Fraction(1, 3), Fraction(1, 2), 1], repeat=3))
    for seed in range(10):
        game = tied_game(seed, 3)
        sales = [outcome(game, alpha).winners for alpha in profiles]
        for winners in set(sales):
            bounds = list(ratio_bounds(game.exact_values, winners))
            for alpha, sale in zip(profiles, sales, strict=True):
                leads = ((alpha[b.winner] - b.ratio * alpha[b.rival], b.strict) for b in bounds)
                inside = all(lead > 0 if strict else lead >= 0 for lead, strict in leads)
                assert inside == (sale == winners)
