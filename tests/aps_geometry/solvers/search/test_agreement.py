"""The search against independent methods, on games built to mislead doubles."""

import random
from fractions import Fraction

import pytest

from aps_geometry import Game, least_epsilon, solve
from aps_geometry.examples import small_integers
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.search import allocations
from aps_geometry.solvers.search.tuned import frontier
from tests.support import GADGET, awkward_game

HAIR = Fraction(1, 10**80)


def answers(game):
    result = least_epsilon(game)
    larger = result.epsilon * Fraction(6, 5) + game.optimal_welfare / 100
    listed = [
        sorted(str(winners) for winners, _ in allocations(game, epsilon, Run(game)))
        for epsilon in (result.epsilon, larger)
    ]
    return result.epsilon, result.attained, listed


@pytest.mark.usefixtures("engine")
@pytest.mark.parametrize("seed", range(40))
def test_search_agrees_with_faces(seed):
    game = awkward_game(seed, bidders=3, items=3)
    result = least_epsilon(game)
    assert solve(game, result.epsilon, "faces").status == ("found" if result.attained else "none")
    assert solve(game, result.epsilon + HAIR, "faces").status == "found"
    if result.epsilon:
        assert solve(game, result.epsilon * (1 - HAIR), "faces").status == "none"


@pytest.mark.parametrize(("bidders", "items", "seeds"), [(5, 5, 100), (8, 3, 40), (3, 40, 12)])
def test_doubles_prune_nothing_that_exact_arithmetic_keeps(use_engine, bidders, items, seeds):
    for seed in range(seeds):
        game = awkward_game(seed, bidders, items)
        use_engine("plain")
        expected = answers(game)
        use_engine("compiled")
        assert answers(game) == expected, seed


@pytest.mark.parametrize("seed", range(40))
def test_a_probe_just_below_the_best_so_far_loses_nothing(use_engine, monkeypatch, seed):
    game, bounds = awkward_game(seed, bidders=6, items=5), []
    use_engine("plain")
    expected = least_epsilon(game)
    use_engine("compiled")
    monkeypatch.setattr(frontier, "_FAILURES_BEFORE_CLOSE_PROBE", 0)
    monkeypatch.setattr("aps_geometry.runtime.run._REPORT_SECONDS", 0)
    result = least_epsilon(game, progress=lambda state: bounds.append(state.lower_bound))
    assert (result.epsilon, result.attained) == (expected.epsilon, expected.attained)
    assert max(bounds, default=0) <= expected.epsilon


@pytest.mark.usefixtures("engine")
def test_attainment_agrees_with_a_search_at_the_least_epsilon():
    games = (small_integers(2 + seed % 4, 2 + seed % 3, seed) for seed in range(300))
    results = [least_epsilon(game) for game in games]
    assert sum(not result.attained and result.epsilon > 0 for result in results) >= 5
    for result in results:
        assert (solve(result.game, result.epsilon).status == "found") == result.attained


def test_identical_bidders_with_long_values(use_engine):
    rng = random.Random(1)
    twin, other = ([rng.random() for _ in range(30)] for _ in range(2))
    game = Game([twin, other, twin])
    use_engine("plain")
    expected = answers(game)
    use_engine("compiled")
    assert answers(game) == expected


@pytest.mark.usefixtures("engine")
@pytest.mark.parametrize("exponent", [-400, -30, 30, 400])
def test_independent_components_give_the_largest_of_their_epsilons(exponent):
    scale = Fraction(10) ** exponent
    first = [[*row, 0, 0, 0] for row in GADGET.values]
    second = [[0, 0, 0, *(scale * value for value in row)] for row in GADGET.values]
    result = least_epsilon(Game([first[0], second[0], [0] * 5, first[1], second[1]]))
    assert (result.epsilon, result.attained) == (Fraction(7, 72) * max(scale, 1), True)


def test_values_beyond_the_range_of_doubles(use_engine):
    use_engine("compiled")
    game = Game([["1/2", 1, "1e-400"], ["1/2", "3/10", "3e-400"]])
    least = least_epsilon(game).epsilon
    assert solve(game, least + Fraction(1, 10**500), "faces").status == "found"
    assert solve(game, least - Fraction(1, 10**500), "faces").status == "none"


def test_a_game_in_which_nobody_values_anything():
    game = Game([[0, 0], [0, 0]])
    assert answers(game) == (0, True, [["(None, None)"]] * 2)
    assert least_epsilon(game).welfare_share == 0
