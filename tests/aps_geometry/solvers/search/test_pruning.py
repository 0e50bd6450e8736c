"""The shortcuts of the compiled search, each forced on and held against exact arithmetic."""

import random
from fractions import Fraction

import numpy as np
import pytest

from aps_geometry import Game, best_response, check, least_epsilon
from aps_geometry.examples import price_of_stability, uniform
from aps_geometry.model.exact import exact
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.search import allocations
from aps_geometry.solvers.search.engines import KERNEL
from aps_geometry.solvers.search.splitting import split
from aps_geometry.solvers.search.tuned import bundles, frontier
from aps_geometry.solvers.search.tuned.cursor import Cursor
from aps_geometry.solvers.search.tuned.subgames import whole_game
from aps_geometry.solvers.search.tuned.tabulation import rounded
from tests.support import awkward_game


def round_bids(n, m, seed):
    rng = random.Random(seed)
    return Game([[rng.choice([0, 0, 0, 1, 2, 3, 5]) for _ in range(m)] for _ in range(n)])


def one_component(game):
    component = split(game)[-1]
    return Game(component.table), rounded(component)


@pytest.mark.parametrize("seed", range(60))
def test_no_node_on_the_way_to_an_equilibrium_loses_it(seed):
    rng = random.Random(seed)
    game, tabulated = one_component(uniform(9, 12, seed) if seed % 2 else round_bids(9, 9, seed))
    alpha = least_epsilon(game).alpha if seed < 20 else [rng.random() for _ in range(game.n)]
    verdict = check(game, alpha)
    epsilon = float(exact(verdict.regret) / tabulated.unit) * (1 + 1e-12)
    bids = tabulated.bids
    winning = np.flatnonzero(bids.bidder == np.array(verdict.outcome.winners)[bids.item])
    path = tuple(rng.sample(winning.tolist(), game.m))
    cursor = Cursor(whole_game(tabulated.tables))
    for depth in range(game.m + 1):
        assert cursor.enter(path[:depth], epsilon)
        low, high = cursor.state.lower[1].tolist(), cursor.state.upper[1].tolist()
        assert all(a <= x <= b for a, x, b in zip(low, verdict.alpha, high, strict=True))
        assert cursor.state.is_candidate[winning].all()


@pytest.mark.parametrize("seed", range(30))
def test_nogoods_and_probes_lose_nothing(use_engine, monkeypatch, seed):
    game, bounds = round_bids(6, 5, seed), []

    def answers():
        result = least_epsilon(game, progress=lambda state: bounds.append(state.lower_bound))
        listed = allocations(game, result.epsilon, Run(game))
        return result.epsilon, result.attained, sorted(str(winners) for winners, _ in listed)

    use_engine("plain")
    expected = answers()
    use_engine("compiled")
    monkeypatch.setattr(frontier, "_FAILURES_BEFORE_NOGOODS", 0)
    monkeypatch.setattr(frontier, "_LOW_PROBE_ROUNDS", (1, 2))
    monkeypatch.setattr("aps_geometry.runtime.run._REPORT_SECONDS", 0)
    assert answers() == expected
    assert max(bounds, default=0) <= expected[0]


def test_bounds_on_prices_keep_the_tree_small():
    result = least_epsilon(uniform(18, 18, 1818))
    assert float(result.epsilon) == pytest.approx(0.0156499, abs=1e-7)
    assert result.nodes < 1_000  # Without them it has 67,000.


def test_counting_failures_settles_a_sparse_game_on_its_exact_tie():
    rng = random.Random(2)
    rows = [[0] * 60 for _ in range(60)]
    for row in rows:
        for item in rng.sample(range(60), 7):
            row[item] = Fraction(rng.randint(1, 9), 10)
    result = least_epsilon(Game(rows))
    assert result.epsilon == result.regret == Fraction(56, 1075)
    assert result.nodes < 5_000


def test_a_low_probe_finds_an_exact_equilibrium_among_many_bidders():
    result = least_epsilon(price_of_stability(35, 60))
    assert (result.epsilon, result.attained) == (0, True)
    assert result.nodes < 2_000


@pytest.mark.parametrize("few_items", [0, 100])
def test_doubles_pick_out_each_best_response(monkeypatch, few_items):
    monkeypatch.setattr(bundles, "_FEW_ITEMS", few_items)
    assert KERNEL.wait()
    for seed in range(150):
        game = awkward_game(seed, bidders=4, items=8)
        if not split(game):
            continue
        rng = random.Random(seed)
        game, tabulated = one_component(game)
        alpha = [Fraction(rng.randint(0, 6), 6) for _ in range(game.n)]
        profile = list(map(exact, alpha))
        found = bundles.ArrayBundles(tabulated).best(profile)
        payoffs = {bundle.bidder: max(bundle.payoff(profile), 0) for bundle in found}
        for i in range(game.n):
            assert payoffs.get(i, 0) == best_response(game, alpha, i).payoff, seed
