"""The first-price equilibrium: against the definition in z3, and from any guess."""

import random
from fractions import Fraction

import numpy as np
import pytest
import z3
from scipy import sparse

from aps_geometry import Game, check_pacing, pacing_equilibria, pacing_equilibrium
from aps_geometry.model.exact import ONE, exact, fractions
from aps_geometry.pacing.first_price import bipartite, guess
from aps_geometry.pacing.first_price.descent import descend
from aps_geometry.pacing.first_price.interior import Approximation
from aps_geometry.pacing.valuations import Valuations
from arrangement.watch import UNWATCHED, Watch
from tests.markets import MARKET_CASES, awkward_market, market_of, thousandths, tied_market
from tests.z3_market import MarketModel, real

DRAWS = {
    "uniform": thousandths,
    "many ties": lambda rng: rng.randint(0, 2),
    "all equal": lambda rng: 1,
    "near ties": lambda rng: 1 + Fraction(rng.randint(0, 9), 10**30),
    "wild sizes": lambda rng: rng.randint(1, 9) * Fraction(10) ** rng.randint(-20, 20),
    "beyond doubles": lambda rng: rng.randint(0, 9) * Fraction(10) ** rng.choice([-500, 0, 500]),
    "no common denominator": lambda rng: Fraction(rng.randint(0, 10**6), rng.randint(1, 10**6)),
    "mostly zero": lambda rng: rng.randint(1, 9) if rng.random() < 0.2 else 0,
}


def descended(game, start):
    alpha, shares = descend(Valuations(game, UNWATCHED), start, UNWATCHED)
    assert check_pacing(game, fractions(alpha), shares).faults == ()
    return fractions(alpha)


def test_reference_cases():
    for case in MARKET_CASES:
        game = Game(case["values"], budgets=case["budgets"])
        assert pacing_equilibrium(game).revenue == Fraction(case["first_price_revenue"])


@pytest.mark.parametrize("make", [tied_market, awkward_market])
def test_z3_knows_these_multipliers_and_no_others(make):
    for seed in range(25):
        game = make(seed)
        model = MarketModel(game, "first")
        alpha = pacing_equilibrium(game).alpha
        same = z3.And([a == real(x) for a, x in zip(model.alpha, alpha, strict=True)])
        assert model.allows(same)
        assert not model.allows(z3.Not(same))


@pytest.mark.parametrize("draw", DRAWS)
def test_the_exact_steps_end_at_one_point_from_any_start(draw):
    rng = random.Random(draw)
    for n, m in ((12, 10), (4, 40), (25, 5)):
        game = market_of(n, m, DRAWS[draw])
        alpha = pacing_equilibrium(game).alpha
        starts = [
            [1] * n,
            [Fraction(1, 10**600)] * n,
            [Fraction(1, 10 ** rng.randint(0, 60)) for _ in range(n)],
            [Fraction(rng.randint(1, 3), 3) for _ in range(n)],
            sorted(alpha),
        ]
        for start in starts:
            assert descended(game, list(map(exact, start))) == alpha


@pytest.mark.parametrize("logarithm", [np.nan, np.inf, -np.inf, -1e300, -3.0, 7.0])
def test_nonsense_from_the_doubles_changes_nothing(monkeypatch, logarithm):
    game = market_of(8, 15, thousandths)
    alpha = pacing_equilibrium(game).alpha

    def every_bid_ties(market, watch):
        order = np.random.default_rng(0).permutation(len(market.item))
        return Approximation(np.full(game.n, logarithm), order)

    monkeypatch.setattr(guess, "approximate", every_bid_ties)
    assert pacing_equilibrium(game).alpha == alpha


@pytest.mark.parametrize("products", [0, 10**9], ids=["conjugate gradients", "elimination"])
@pytest.mark.parametrize(("n", "m"), [(20, 60), (60, 8)])
@pytest.mark.parametrize("draw", ["uniform", "wild sizes", "mostly zero"])
def test_the_guess_is_close(monkeypatch, products, n, m, draw):
    monkeypatch.setattr(bipartite, "_PRODUCTS", products)
    monkeypatch.setattr(bipartite, "_PRODUCTS_PER_EDGE", 0)
    game = market_of(n, m, DRAWS[draw])
    start = guess.guess(Valuations(game, UNWATCHED), UNWATCHED)
    for guessed, right in zip(fractions(start), descended(game, start), strict=True):
        assert abs(guessed / right - 1) < 1e-5


def test_equal_values_have_a_closed_formula():
    """Everybody ties on everything, so the common multiplier is the money over the value."""
    budgets = [Fraction(i, 100) for i in range(1, 31)]
    found = pacing_equilibrium(Game(np.ones((30, 50)), budgets=budgets))
    assert found.alpha == (sum(budgets) / 50,) * 30
    assert found.spend == tuple(budgets)
    assert len(found.split_items) < 30


def test_a_sparse_array_gives_the_answer_of_the_dense_one():
    game = market_of(30, 60, DRAWS["mostly zero"])
    values = sparse.csr_array(np.array(game.values, dtype=int))
    found = pacing_equilibrium(Game(values, budgets=game.budgets))
    assert found.alpha == descended(game, [ONE] * game.n)


def test_all_first_price_equilibria_are_one_point():
    every = pacing_equilibria(Game([[4, 2], [1, 3]], budgets=[1, None]))
    assert [piece.vertices for piece in every.pieces] == [((Fraction(1, 4), 1),)]
    assert ["1/4", 1] in every
    assert ["1/5", 1] not in every
    assert every.lowest.revenue == every.highest.revenue == 4


def test_every_stage_is_watched():
    stages = set()
    watch = Watch(listener=lambda watch: stages.add(watch.stage))
    valuations = Valuations(market_of(5, 30, thousandths), watch)
    descend(valuations, guess.guess(valuations, watch), watch)
    assert stages == {"values", "approximate steps", "exact steps"}
