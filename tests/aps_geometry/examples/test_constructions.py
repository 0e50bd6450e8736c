import json
import math
import random
import statistics
from fractions import Fraction

import pytest

from aps_geometry import Game, InputError, TooLargeError, check, examples
from aps_geometry.examples import ExactCover
from tests.support import CASES, GADGET

PROBLEM = ExactCover(6, [(0, 1, 2), (2, 3, 4), (3, 4, 5)])


def test_uniform_is_the_recipe_of_the_large_games():
    case = json.loads((CASES / "large_games.json").read_text())[0]
    n, m, rng = case["bidders"], case["items"], random.Random(case["seed"])
    recipe = [[Fraction(rng.randint(1, 1000), 1000) for _ in range(m)] for _ in range(n)]
    assert examples.uniform(n, m, case["seed"]) == Game(recipe)


@pytest.mark.parametrize("name", examples.DISTRIBUTIONS)
def test_a_seed_fixes_the_game(name):
    game = examples.synthetic(name, 3, 20, 7)
    assert (game.n, game.m) == (3, 20)
    assert game == examples.synthetic(name, 3, 20, 7) != examples.synthetic(name, 3, 20, 8)


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_log_values_are_standard_and_correlated(correlation):
    game = examples.lognormal(2, 3000, correlation=correlation)
    first, second = ([math.log(v) for v in row] for row in game.values)
    assert statistics.correlation(first, second) == pytest.approx(correlation, abs=0.05)
    assert statistics.stdev(first) == pytest.approx(1, abs=0.05)


def test_sparse_and_small_integers():
    (values,) = examples.sparse(1, 3000, density="1/5").values
    assert values.count(0) == pytest.approx(2400, abs=80)
    assert set(examples.small_integers(1, 100, largest=2).values[0]) == {0, 1, 2}


def test_replication_keeps_the_bidders_and_multiplies_each_regret():
    game = Game({"Ann": [1, 3], "Bo": [2, 1]})
    copied, alpha = examples.replicate(game, 3, padding=2), ["1/3", "3/4"]
    assert (copied.bidders, copied.m) == (game.bidders, 8)
    assert check(copied, alpha).regrets == tuple(3 * r for r in check(game, alpha).regrets)
    assert examples.gadget() == GADGET


def test_the_hard_core_has_the_values_of_the_proof():
    game = ExactCover(["a", "b", "c"], [{"c", "a", "b"}]).game()
    assert game.bidders == ("A1", "E1", "E2", "E3", "T1", "T2", "T3")
    assert [[300 * v for v in game.values[i]] for i in (0, 2, 6)] == [
        [100, 100, 100, 300, 0, 0, 0],
        [0, 50, 0, 0, 0, 100, 0],
        [0, 0, 50, 0, 0, 0, 0],
    ]


@pytest.mark.parametrize("delta", [Fraction(1, 3), Fraction(1, 2), Fraction(3, 4), Fraction(9, 10)])
def test_amplification_puts_the_gap_between_the_bounds_of_the_proof(delta):
    copies = PROBLEM.amplification(delta)
    assert copies == math.ceil(15 ** ((1 - delta) / delta))
    scale = (15 * copies) ** (1 - delta)
    assert scale - 1e-9 <= 75 * PROBLEM.gap(copies) <= 2 * scale


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: examples.uniform(0, 3), "bidders"),
        (lambda: examples.uniform(2, 2.5), "items"),
        (lambda: examples.uniform(2, 2, -1), "seed"),
        (lambda: examples.sparse(2, 2, density=2), "density"),
        (lambda: examples.synthetic("normal", 2, 2), "choose from uniform"),
        (lambda: examples.replicate(GADGET, 0), "copies"),
        (lambda: examples.replicate([[1]], 2), "expected a Game"),
        (lambda: examples.no_equilibrium(1), "2 or more"),
        (lambda: examples.price_of_stability(2, 3, "2/5"), "eta"),
        (lambda: examples.price_of_stability_welfare(2, 3, 0), "eta"),
        (lambda: ExactCover(4, []), "multiple of 3"),
        (lambda: ExactCover(3, [(0, 1)]), "set 1: expected 3"),
        (lambda: ExactCover(3, [(0, 1, 1)]), "set 1: an entry is repeated"),
        (lambda: ExactCover(3, [(0, 1, 2), (1, 2, 3)]), "set 2: 3 is not"),
        (lambda: PROBLEM.equilibrium([0, 1]), "exactly once"),
        (lambda: PROBLEM.equilibrium([0, 3]), "position 3"),
        (lambda: PROBLEM.cover([0] * 15), "above 1/75"),
        (lambda: PROBLEM.amplification(1), "delta"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize(
    "build",
    [
        lambda: examples.uniform(10**6, 10**6),
        lambda: examples.no_equilibrium(10**12),
        lambda: examples.price_of_stability(10**9, 10**9),
        lambda: ExactCover(3 * 10**9, []),
        lambda: PROBLEM.amplification("0.001"),
    ],
)
def test_a_game_that_cannot_fit_is_refused_before_it_is_built(build):
    with pytest.raises(TooLargeError):
        build()
