"""The paths for large games, forced on for small ones and held to the plain search."""

import random
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context

import numpy as np
import pytest

from aps_geometry import Game, InputError, least_epsilon, solve
from aps_geometry.examples import lognormal, small_integers, sparse, uniform
from aps_geometry.runtime.run import Run
from aps_geometry.solvers import search
from aps_geometry.solvers.search import splitting
from aps_geometry.solvers.search.tuned import cursor, frontier, subgames, subtrees
from aps_geometry.solvers.search.tuned import splitting as array_splitting
from tests.support import GADGET, awkward_game


def described(components):
    """Each component's bidders, and each merged item's originals and values, in no order."""
    return [
        (part.bidders, dict(zip(part.items, zip(*part.values, strict=True), strict=True)))
        for part in components
    ]


@pytest.mark.parametrize("scale", [1, 2**60, 10**40])
def test_arrays_split_a_game_as_the_plain_code_does(monkeypatch, scale):
    rng = random.Random(scale)
    games = [
        Game([[scale * rng.choice([0] * zeros + [1, 2, 4]) for _ in range(12)] for _ in range(7)])
        for zeros in (0, 4, 12, 30) * 10
    ]
    expected = [described(splitting.split(game)) for game in games]
    assert max(map(len, expected)) > 3
    monkeypatch.setattr(splitting, "_MANY_BIDS", 1)
    assert [described(splitting.split(game)) for game in games] == expected


def test_a_collision_of_hashes_merges_nothing_wrongly(monkeypatch):
    game = small_integers(3, 12, 1)
    expected = least_epsilon(game).epsilon
    monkeypatch.setattr(splitting, "_MANY_BIDS", 1)
    monkeypatch.setattr(array_splitting, "_SCRAMBLE", np.uint64(0))
    assert least_epsilon(game).epsilon == expected


@pytest.fixture
def subgames_made(monkeypatch):
    """Shrink even small games, at nearly every level. The list gets each subgame's sizes."""
    sizes = []

    def shrink(parent, *rest):
        game = subgames.shrink(parent, *rest)
        sizes.append((len(game.bids), len(parent.bids)))
        return game

    monkeypatch.setattr(subtrees, "_MANY_ITEMS", 4)
    monkeypatch.setattr(subtrees, "_SHRINKAGE", 2)
    monkeypatch.setattr(subtrees, "_SMALLEST_SUBGAME", 0.4)
    monkeypatch.setattr(cursor, "shrink", shrink)
    return sizes


@pytest.mark.parametrize("lift", [0, 2])
def test_subgames_lose_nothing_however_their_margin_is_chosen(
    use_engine, monkeypatch, subgames_made, lift
):
    def answers(game):
        result = least_epsilon(game)
        listed = search.allocations(game, result.epsilon * Fraction(11, 10), Run(game))
        return result.epsilon, result.attained, sorted(str(winners) for winners, _ in listed)

    monkeypatch.setattr(subgames, "_LIFT", lift)
    monkeypatch.setattr(frontier, "_FAILURES_BEFORE_NOGOODS", 0)
    games = [awkward_game(seed, 3, 30) for seed in range(8)]
    games += [uniform(2, 40, 1), sparse(3, 24, 2), small_integers(3, 24, 3), lognormal(3, 16, 4)]
    for game in games:
        use_engine("plain")
        expected = answers(game)
        use_engine("compiled")
        assert answers(game) == expected
    assert sum(size < before for size, before in subgames_made) > 20


def test_subgames_give_the_answer_of_the_whole_game_on_any_workers(monkeypatch):
    game = uniform(3, 1500, 1)
    shrunk = least_epsilon(game, jobs=1)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert least_epsilon(game, executor=pool) == shrunk
    monkeypatch.setattr(subtrees, "_MANY_ITEMS", 10**9)
    whole = least_epsilon(game)
    assert (whole.epsilon, whole.attained) == (shrunk.epsilon, shrunk.attained)


def test_two_bidders_with_many_items_agree_with_the_papers_method():
    game = uniform(2, 3000, 5)
    result = least_epsilon(game)
    assert bool(solve(game, result.epsilon, "two-bidder")) == result.attained
    assert solve(game, result.epsilon - Fraction(1, 10**30), "two-bidder").status == "none"


def test_no_table_of_all_values_is_built():
    game = sparse(30, 30, 1, density="1/10")
    assert least_epsilon(game).status == "optimal"
    assert not {"_values", "exact_values"} & set(vars(game))


def test_budgets_are_refused():
    game = GADGET.with_budgets(["1/4", "1/4"])
    with pytest.raises(InputError, match="does not support budgets"):
        search.minimize(game, Run(game))
