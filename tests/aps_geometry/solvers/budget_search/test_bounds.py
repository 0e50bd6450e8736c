"""Doubles never rule out a profile that the exact verifier accepts."""

import random
from fractions import Fraction

import numpy as np
import pytest

from aps_geometry import Game, check
from aps_geometry.model.exact import fraction
from aps_geometry.solvers.budget_search.bounds import examine
from aps_geometry.solvers.budget_search.boxes import ProfileBox, rounded
from arrangement.watch import UNWATCHED
from tests.support import with_awkward_budgets


@pytest.mark.parametrize("seed", range(60))
def test_a_box_keeps_a_feasible_profile_at_its_own_regret(seed):
    rng = random.Random(seed)
    n, m = rng.randint(2, 4), rng.randint(1, 8)
    values = [[rng.randint(i == j % n, 4) for j in range(m)] for i in range(n)]
    alpha = [Fraction(rng.randint(0, 8), 8) for _ in range(n)]
    game = with_awkward_budgets(Game(values), rng, alpha)
    spending = check(game, alpha).outcome.spending
    budgets = zip(game.budgets, spending, strict=True)
    game = game.with_budgets([None if b is None else max(b, spent) for b, spent in budgets])
    verdict = check(game, alpha)
    doubles = rounded(game, UNWATCHED)
    level = float(verdict.regret / fraction(doubles.scale)) * doubles.up

    point = np.array(alpha, dtype=float)
    boxes = []
    for width in (0, 1e-15, 0.01, 0.2, 1):
        low = (point - width * rng.random()).clip(0, 1)
        high = (point + width * rng.random()).clip(0, 1)
        box = ProfileBox.cube(n)._replace(low=low, high=high)
        for item in rng.sample(range(m), rng.randint(0, m)):
            box = box.with_winner(doubles, item, verdict.outcome.winners[item])
        boxes.append(box)

    survivors = examine(doubles, boxes, level)
    assert len(survivors) == len(boxes)
    for survivor in survivors:
        assert (survivor.box.low <= point).all()
        assert (point <= survivor.box.high).all()
        assert survivor.candidates[verdict.outcome.winners, range(m)].all()


def test_a_small_box_around_a_bad_profile_is_ruled_out():
    game = Game([[4, 1], [1, 4]], budgets=[2, 2])
    around = ProfileBox.cube(2)._replace(low=np.full(2, 0.45), high=np.full(2, 0.5))
    # Each could lower her multiplier to 1/8, and gain at least 1.3, or 0.325 of the largest value.
    assert examine(rounded(game, UNWATCHED), [around], level=0.32) == []
    assert len(examine(rounded(game, UNWATCHED), [around], level=0.33)) == 1
