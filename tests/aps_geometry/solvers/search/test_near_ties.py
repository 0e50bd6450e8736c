"""Values that doubles cannot tell apart, against the plain search and the verifier."""

import random
from fractions import Fraction

import numpy as np
import pytest

from aps_geometry import Game, check, least_epsilon
from aps_geometry.model.exact import exact
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.search import allocations
from aps_geometry.solvers.search.engines import KERNEL
from aps_geometry.solvers.search.goal import Goal
from aps_geometry.solvers.search.splitting import split
from aps_geometry.solvers.search.tuned.cursor import Cursor
from aps_geometry.solvers.search.tuned.near_ties import searched_tables
from aps_geometry.solvers.search.tuned.subgames import whole_game
from aps_geometry.solvers.search.tuned.tabulation import rounded


def near_ties(n, m, digits, seed):
    rng = random.Random(seed)
    return Game([[1 + Fraction(rng.randint(0, 9), 10**digits) for _ in range(m)] for _ in range(n)])


def mixed_near_ties(n, m, digits, seed):
    """Items of several prices. Two bidders nearly tie on each, and the rest may be far below."""
    rng = random.Random(seed)
    columns = []
    for _ in range(m):
        price = rng.choice([1, 2, Fraction(7, 3), 10])
        shares = [1, 1] + [rng.choice([0, Fraction(1, 2), 1, 1]) for _ in range(n - 2)]
        rng.shuffle(shares)
        noise = [1 + Fraction(rng.randint(0, 9), 10**digits) for _ in range(n)]
        columns.append([price * share * x for share, x in zip(shares, noise, strict=True)])
    return Game(list(zip(*columns, strict=True)))


@pytest.mark.parametrize("draw", [near_ties, mixed_near_ties])
@pytest.mark.parametrize("digits", [12, 20, 400])
def test_the_magnified_search_agrees_with_the_plain_one(use_engine, draw, digits):
    def answers(game):
        result = least_epsilon(game)
        listed = allocations(game, 2 * result.epsilon, Run(game))
        return result.epsilon, result.attained, sorted(str(winners) for winners, _ in listed)

    for seed in range(8):
        game = draw(2 + seed % 3, 4, digits, seed)
        use_engine("plain")
        expected = answers(game)
        use_engine("compiled")
        assert answers(game) == expected, seed


@pytest.mark.parametrize(("draw", "n", "m"), [(mixed_near_ties, 6, 8), (near_ties, 3, 40)])
@pytest.mark.parametrize("seed", range(20))
def test_no_magnified_node_loses_an_equilibrium(draw, n, m, seed):
    assert KERNEL.wait()
    rng = random.Random(seed)
    component = split(draw(n, m, 30, seed))[-1]
    game = Game(component.table)
    alpha = [1 - Fraction(rng.randint(0, 10**4), 10**33) for _ in range(game.n)]
    verdict = check(game, least_epsilon(game).alpha if seed % 2 else alpha)
    goal = Goal(component, Run(game), [], 1.0)
    goal._peers.append(goal)
    goal.fix(exact(verdict.regret))
    tabulated = rounded(component)
    tables, scale = searched_tables(tabulated, goal)
    assert scale.power > 10**18

    bids = tabulated.bids
    winning = np.flatnonzero(bids.bidder == np.array(verdict.outcome.winners)[bids.item])
    assert Cursor(whole_game(tables)).enter(tuple(winning.tolist()), scale.level(goal.epsilon))


@pytest.mark.parametrize("digits", [14, 20, 60])
def test_the_tree_does_not_grow_with_the_digits(digits):
    result = least_epsilon(near_ties(9, 9, digits, 1))
    # With 10 digits, where doubles still see the values, the least epsilon is 6.0e-11.
    assert float(result.epsilon * 10**digits) == pytest.approx(0.6)
    assert result.nodes < 200


def test_many_items_stay_sharp_under_magnification(use_engine):
    use_engine("compiled")
    coarse, fine = (least_epsilon(near_ties(3, 500, digits, 1)) for digits in (7, 20))
    assert float(fine.epsilon * 10**13 / coarse.epsilon) == pytest.approx(1, rel=1e-5)
    assert fine.nodes < 2 * coarse.nodes
