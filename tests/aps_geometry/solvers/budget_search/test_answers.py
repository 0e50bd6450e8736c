"""The search with budgets agrees with reference answers, with z3 and with its plain form."""

import json
import random
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import pytest

from aps_geometry import Game, check, least_epsilon, solve
from aps_geometry.examples import uniform
from aps_geometry.examples.generators import graded_budgets
from aps_geometry.solvers.budget_search import tasks, tree
from tests.support import CASES, GADGET, awkward_game, with_awkward_budgets
from tests.z3_model import has_equilibrium

REFERENCES = json.loads((CASES / "budget_games.json").read_text())
HAIR = Fraction(1, 10**40)


def with_graded_budgets(game):
    return game.with_budgets(graded_budgets(game.n, game.m))


def answer(game, **options):
    result = least_epsilon(game, **options)
    assert check(game, result.alpha, result.regret)
    return result.epsilon, result.attained


@pytest.fixture(params=["plain", "boxes"])
def engine(request, monkeypatch):
    monkeypatch.setattr(tasks, "PLAIN_ALLOCATIONS", 10**9 if request.param == "plain" else 0)
    monkeypatch.setattr(tree, "_HALVINGS_PER_ALLOCATION", 10)


def test_reference_answers_at_the_least_epsilon_and_just_below(engine):
    for case in REFERENCES:
        game = Game(case["values"], budgets=case["budgets"])
        least = Fraction(case["least_epsilon"])
        assert answer(game) == (least, case["attained"]), case
        assert solve(game, least).status == ("found" if case["attained"] else "none"), case
        assert least == 0 or solve(game, least - HAIR).status == "none", case


@pytest.mark.parametrize("seed", range(25))
def test_z3_agrees_on_ties_and_on_budgets_that_are_zero_or_met_exactly(engine, seed):
    game = with_awkward_budgets(awkward_game(seed, items=3), random.Random(seed))
    least, attained = answer(game)
    assert has_equilibrium(game, least) == attained
    assert least == 0 or not has_equilibrium(game, least * (1 - HAIR))


@pytest.mark.parametrize("seed", range(40))
def test_boxes_and_plain_search_agree(monkeypatch, seed):
    game = with_awkward_budgets(awkward_game(seed, bidders=4, items=6), random.Random(seed))
    monkeypatch.setattr(tasks, "PLAIN_ALLOCATIONS", 0)
    by_boxes = answer(game)
    monkeypatch.setattr(tasks, "PLAIN_ALLOCATIONS", 10**9)
    assert answer(game) == by_boxes


def test_a_full_queue_changes_no_answer(monkeypatch):
    game = with_graded_budgets(uniform(3, 12, 0))
    expected = answer(game)
    monkeypatch.setattr(tree, "_MOST_IN_ORDER", 3)
    assert answer(game) == expected


def test_independent_gadgets_give_the_largest_least_epsilon():
    # Alone they have 0, 7/225 not attained, and 21/512.
    budgets = [None, "1/10", "1/5", "1/10", "1/4", "1/4"]
    rows = [[0, 0] * k + list(row) + [0, 0] * (2 - k) for k in range(3) for row in GADGET.values]
    assert answer(Game(rows, budgets=budgets)) == (Fraction(21, 512), True)
    assert answer(Game(rows[:4], budgets=budgets[:4])) == (Fraction(7, 225), False)


def test_a_component_a_hair_above_an_unattained_one_is_attained():
    scale = Fraction(7, 225) * (1 + HAIR) / Fraction(21, 512)
    rows = [[*row, 0, 0] for row in GADGET.values]
    rows += [[0, 0, *(scale * value for value in row)] for row in GADGET.values]
    game = Game(rows, budgets=["1/5", "1/10", scale / 4, scale / 4])
    assert answer(game) == (Fraction(7, 225) * (1 + HAIR), True)


def test_any_workers_give_the_same_result():
    game = with_graded_budgets(uniform(4, 30, 1))
    alone = least_epsilon(game, jobs=1)
    assert least_epsilon(game, jobs=3) == alone
    with ProcessPoolExecutor(2) as pool:
        assert least_epsilon(game, executor=pool) == alone


@pytest.mark.parametrize("reports", [1, 20, 45])
def test_a_run_cut_short_has_true_bounds_and_a_feasible_profile(monkeypatch, reports):
    monkeypatch.setattr("aps_geometry.runtime.run._REPORT_SECONDS", 0)
    game = with_graded_budgets(uniform(3, 30, 2))
    least, _ = answer(game)
    seen = []

    def interrupt(progress):
        seen.append(progress)
        if len(seen) == reports:
            raise KeyboardInterrupt

    result = least_epsilon(game, progress=interrupt)
    assert result.status == "unknown"
    assert result.lower_bound <= least <= result.epsilon
    assert check(game, result.alpha, result.epsilon)


def test_too_many_bidders_are_unknown(monkeypatch):
    monkeypatch.setattr(tasks, "_MOST_RATIOS", 10)
    result = solve(with_graded_budgets(uniform(3, 3, 0)))
    assert result.status == "unknown"
    assert "3 bidders compete for 3 items" in result.reason
