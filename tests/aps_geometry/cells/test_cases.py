"""Cells of games with budgets, against cdd and the verifier."""

import json
import math
import random
from fractions import Fraction

import pytest

from aps_geometry import Game, check
from aps_geometry.cells import decompose
from aps_geometry.cells.cell import dead_ends
from aps_geometry.cells.program import solve_face
from aps_geometry.cells.sieve import KERNEL, Sieve
from aps_geometry.cells.simplex import Program
from aps_geometry.cells.size import list_pencils
from aps_geometry.cells.survey import Survey
from aps_geometry.cells.walk import points
from aps_geometry.cli import main
from aps_geometry.examples import uniform
from aps_geometry.linear import find_point
from aps_geometry.model.exact import exact, fractions
from tests.support import GADGET, ROOT, awkward_game, with_awkward_budgets

TINY = Fraction(1, 10**99)


def budget_game(seed, n=3, m=3):
    return with_awkward_budgets(awkward_game(seed, n, m), random.Random(seed))


def some_cells(cells, count):
    return [cells[k] for k in random.Random(0).sample(range(len(cells)), min(count, len(cells)))]


def solves(rows, alpha):
    return all(row.holds(alpha) for row in rows)


@pytest.mark.parametrize("seed", range(15))
def test_a_cell_turns_at_its_least_epsilon_for_cdd_and_the_verifier(seed):
    game = budget_game(seed)
    cells = decompose(game)
    for cell in some_cells(cells, 5):
        least, attained, alpha = cell.least_epsilon()
        assert cells.locate(alpha) == cell
        verdict = check(game, alpha)
        turn = [(game.optimal_welfare, False)]
        assert verdict.feasible == (least < math.inf)
        if verdict.feasible:
            excess = verdict.regret - least
            assert excess == 0 if attained else 0 < excess < game.optimal_welfare / 10**6
            turn = [(least, attained), (least + TINY, True), (least - TINY, False)]
        for epsilon, exists in turn:
            if epsilon >= 0:
                assert (cell.equilibrium(epsilon) is not None) == exists
                assert (find_point(game.n, cell.constraints(epsilon)) is not None) == exists
                assert any(find_point(game.n, rows) for rows in cell.cases(epsilon)) == exists
                assert exists or not any(find_point(game.n, r) for r in dead_ends(cell, epsilon))


@pytest.mark.parametrize("seed", range(15))
def test_each_equilibrium_solves_one_case_and_no_other_profile_any(seed):
    game, rng = budget_game(seed), random.Random(seed)
    cells = decompose(game)
    for _ in range(15):
        alpha = [Fraction(rng.randint(0, 4), rng.choice([4, 4, 16])) for _ in range(game.n)]
        verdict = check(game, alpha)
        for epsilon in (verdict.regret, verdict.regret / 2):
            solved = sum(solves(rows, alpha) for rows in cells.locate(alpha).cases(epsilon))
            assert solved == (1 if check(game, alpha, epsilon) else 0)


@pytest.mark.parametrize("seed", range(8))
def test_the_survey_and_the_bid_cells_agree_with_the_cells(seed):
    game = budget_game(seed, 3, 2)
    cells, coarse = decompose(game), decompose(game, thresholds=False)
    survey, inside = Survey(cells), {}
    for cell in cells:
        least, optimum = cell.least_epsilon(), survey.solve(cell.index).optimum
        assert (optimum or (math.inf, False))[:2] == least[:2]
        assert optimum is None or cells.locate(fractions(optimum.alpha)) == cell
        inside.setdefault(coarse.locate(cell.point), []).append(least.nearness())
    assert all(cell.least_epsilon().nearness() == min(inside[cell]) for cell in coarse)


def test_a_budget_of_zero_leaves_some_cells_no_feasible_profile():
    cell = decompose(Game([[1], [1]], budgets=[0, None])).locate([1, 0])
    assert (cell.least_epsilon().epsilon, cell.equilibrium(9), cell.cases()) == (math.inf, None, ())


def test_the_bounds_at_which_deviations_drop_out():
    game = Game(GADGET.values, ["Ann", "Bo"], ["tea", "jam"], budgets=["1/4", "1/4"])
    bounds = decompose(game).locate(["1/2", 1]).budget_bounds
    assert [(str(row), row.label) for row in bounds] == [
        ("α2 > 5/6", "Ann cannot afford to bid for jam"),
        ("α2 > 1/6", "Ann cannot afford to bid for jam, tea"),
        ("α1 ≥ 1/2", "Bo cannot afford to bid for tea"),
        ("α1 ≥ 3/32", "Bo cannot afford to bid for tea, jam"),
    ]


def test_the_command_lists_and_inspects_cells_with_budgets(capsys, tmp_path):
    def aps_cells(*flags):
        assert main(["cells", str(ROOT / "examples" / "gadget.csv"), *flags]) == 0
        return capsys.readouterr().out

    graph = tmp_path / "cells.graphml"
    listed = json.loads(aps_cells("--budgets", "0,1/4", "--json", "--graphml", str(graph)))
    assert (listed["version"], listed["budgets"]) == (2, ["0", "1/4"])
    least = [face["least_epsilon"] for face in listed["faces"]]
    assert least == ["4/5", None, "0", None, None, None, "0", None]
    assert graph.read_text().count(">inf<") == 5
    inspect = ["--budgets", "1/4,1/4", "--alpha", "1/5,2/5"]
    face = json.loads(aps_cells(*inspect, "--json"))
    assert (face["least_epsilon"], len(face["cases"])) == ("21/512", 4)
    assert aps_cells(*inspect, "--all").count("\nLP ") == 4
    assert json.loads(aps_cells("--json"))["version"] == 1


def faces_with_least_epsilons(game):
    """The sieve, and for each of its parts the faces with their exact optima."""
    assert KERNEL.wait()
    sieve = Sieve(*list_pencils(game, True, 10**9))
    box = Program.start(game.n, Fraction(0))
    for part in sieve.parts():
        plain = list(points(game.n, sieve.pencils, part))
        yield sieve, part, [(p, solve_face(game, sieve.pencils, p, box)) for p in plain]


@pytest.mark.parametrize("seed", range(16))
def test_the_kernel_refutes_no_face_at_its_own_least_epsilon(seed):
    game = budget_game(seed, *[(3, 2), (2, 7)][seed % 2])
    for sieve, part, faces in faces_with_least_epsilons(game):
        for least in {optimum.epsilon for _, optimum in faces if optimum}:
            passed = [point for _, point in sieve.sift(part, lambda least=least: least)]
            assert all(p in passed for p, optimum in faces if optimum and optimum.epsilon <= least)


def test_the_kernel_refutes_most_faces_above_the_ceiling():
    game = uniform(3, 3, 1).with_budgets(["1/10", "1/4", "2/5"])
    ceiling, above, passed = exact(Fraction(1, 100)), 0, 0
    for sieve, part, faces in faces_with_least_epsilons(game):
        kept = [point for _, point in sieve.sift(part, lambda: ceiling)]
        above += sum(optimum.epsilon > ceiling for _, optimum in faces)
        passed += sum(p in kept for p, optimum in faces if optimum.epsilon > ceiling)
    assert passed < above / 20
