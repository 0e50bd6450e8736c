"""The geometry of budgets, against the auctions themselves."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest

from aps_geometry import Game, least_epsilon, outcome, thresholds
from aps_geometry.shapes.budget_curve import BudgetCurve, straight_steps
from aps_geometry.shapes.budgets import drop_outs, overspending
from aps_geometry.shapes.charts import Chart, Triangle
from aps_geometry.shapes.polygons import Shape, between, centre
from arrangement.watch import Watch
from tests.support import GADGET, with_awkward_budgets

SEEDS = range(40)


def tied_game(rng):
    n, m = rng.choice([2, 3, 3, 4]), rng.randint(1, 6)
    return with_awkward_budgets(
        Game([[rng.randint(0, 4) for _ in range(m)] for _ in range(n)]), rng
    )


def generic(rng):
    return Fraction(rng.randrange(1, 10**9), 10**9 + 7)


def charts_through(alpha):
    yield Chart.slice(alpha, (0, 1))
    yield Chart.slice(alpha, (len(alpha) - 1, 0))
    if len(alpha) == 3:
        yield Triangle()


def deviations(game, alpha, i):
    """For each threshold, the items that a bid just above it wins, and what that costs."""
    own = thresholds(game, alpha, i)
    for t in set(own) - {None}:
        items = tuple(j for j, other in enumerate(own) if other is not None and other <= t)
        yield t, items, t * sum(game.values[i][j] for j in items)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_profile_is_hatched_just_when_she_overspends(seed):
    rng = random.Random(seed)
    game = tied_game(rng)
    for _ in range(6):
        alpha = [generic(rng) for _ in range(game.n)]
        if game.n == 4:  # The two who never move are tied on some items.
            alpha[2] = Fraction(rng.randint(0, 2), 2)
        overspenders = outcome(game, alpha).overspenders
        for chart in charts_through(alpha):
            for i in range(game.n):
                polygons = overspending(game, chart, i, max(alpha))
                holders = [p for p in polygons if chart.point(alpha) in Shape(p)]
                assert len(holders) == (i in overspenders)


def test_equal_bids_of_two_who_do_not_move_go_to_the_earlier():
    game = Game([[1], [1], [4], [4]], budgets=[None, None, 1, 1])
    chart = Chart.slice([0, 0, Fraction(1, 2), Fraction(1, 2)], (0, 1))
    assert [len(overspending(game, chart, i)) for i in (2, 3)] == [1, 0]


@pytest.mark.parametrize("seed", SEEDS)
def test_on_a_bound_the_deviation_costs_just_her_budget(seed):
    rng = random.Random(seed)
    game = tied_game(rng)
    through = [generic(rng) for _ in range(game.n)]
    for chart in charts_through(through):
        for i in range(game.n):
            for bound in drop_outs(game, chart, i, max(through)):
                alpha = chart.profile(between(*bound.ends, generic(rng)))
                if isinstance(chart, Triangle):
                    alpha = [a * max(through) / max(alpha) for a in alpha]
                costs = [(items, cost) for _, items, cost in deviations(game, alpha, i)]
                assert (bound.items, game.budgets[i]) in costs or game.budgets[i] == 0


def test_wherever_a_deviation_costs_just_her_budget_there_is_a_bound():
    checked = 0
    for seed in SEEDS:
        rng = random.Random(seed)
        game = tied_game(rng).with_budgets(None)
        alpha = [generic(rng) for _ in range(game.n)]
        for t, items, cost in deviations(game, alpha, 0):
            if not 0 < t < 1:
                continue
            tight = game.with_budgets({game.bidders[0]: cost})
            found = []
            for rival in range(1, game.n):
                chart = Chart.slice(alpha, (rival, rival % (game.n - 1) + 1 if game.n > 2 else 0))
                for bound in drop_outs(tight, chart, 0):
                    if chart.point(alpha) in Shape(bound.ends):
                        found.append(bound.items)
            assert set(found) == {items}
            checked += 1
    assert checked > 30


def test_a_thousand_items_are_hatched_without_listing_their_cells():
    rng = random.Random(0)
    game = Game([[rng.randint(1, 999) for _ in range(1000)] for _ in range(2)], budgets=[10**5] * 2)
    chart = Chart.slice([0, 0], (0, 1))
    polygons = overspending(game, chart, 0)
    assert polygons
    for polygon in polygons[::40]:
        assert 0 in outcome(game, chart.profile(centre(polygon))).overspenders


def test_the_lines_of_the_curve_hold_between_its_dots():
    curve = BudgetCurve(GADGET, {1: Fraction(1)}, Watch())
    curve.trace(Fraction(0), Fraction(1, 2))
    points = curve.points(Fraction(0), Fraction(1, 2))
    assert (points[0].epsilon, points[-1].epsilon) == (0, Fraction(7, 72))
    for (p, q), is_straight in zip(pairwise(points), straight_steps(points), strict=True):
        if is_straight:
            middle = GADGET.with_budgets([None, (p.amount + q.amount) / 2])
            assert least_epsilon(middle, "faces").epsilon == (p.epsilon + q.epsilon) / 2
        else:
            assert q.amount - p.amount <= Fraction(1, 2000)
