import json
import random
from fractions import Fraction

import pytest
from scipy.optimize import linprog

from aps_geometry import InputError, check, examples, least_epsilon
from aps_geometry.cli import main
from aps_geometry.sweep import draw_sweep, grid, read_sweep, sweep
from aps_geometry.sweep.liquid import optimal_liquid_welfare
from tests.support import GADGET, with_awkward_budgets


def primal_optimum(game):
    """The LP as defined: a share of each item for each bidder, and then what each counts for."""
    n, m = game.n, game.m
    rows = [[float(k < n * m and k % m == j) for k in range(n * m + n)] for j in range(m)]
    for i, own in enumerate(game.values):
        gets = [-float(own[k % m]) if k // m == i else 0 for k in range(n * m)]
        rows.append(gets + [float(k == i) for k in range(n)])
    bounds = [(0, 1)] * (n * m) + [(0, None if b is None else float(b)) for b in game.budgets]
    return -linprog([0] * (n * m) + [-1] * n, rows, [1] * m + [0] * n, bounds=bounds).fun


@pytest.mark.parametrize("seed", range(15))
def test_the_optimal_liquid_welfare_is_that_of_the_primal_lp(seed):
    game = examples.small_integers(1 + seed % 5, 1 + seed % 7, seed)
    game = with_awkward_budgets(game, random.Random(seed))
    assert float(optimal_liquid_welfare(game)) == pytest.approx(primal_optimum(game))


def test_a_grid_with_budgets_is_solved_logged_and_resumed(tmp_path):
    log, tasks = tmp_path / "log.jsonl", grid(2, 2, seeds=8, budget_shares=[None, "1/2", "1/10"])
    result = sweep(tasks, log, jobs=1)
    ratios = {}
    for task, record in zip(tasks, result.records, strict=True):
        game = examples.uniform(2, 2, task.seed)
        if task.budget_share is not None:
            game = game.with_budgets([task.budget_share * sum(row) for row in game.values])
        least, verdict = least_epsilon(game, "faces"), check(game, record.alpha)
        assert (record.epsilon, record.attained) == (least.epsilon, least.attained)
        if verdict and game.has_budgets:
            ratio = verdict.liquid_welfare / optimal_liquid_welfare(game)
            ratios.setdefault(task.budget_share, []).append(ratio)
    assert [row.budget_share for row in result.summary] == [None, Fraction(1, 2), Fraction(1, 10)]
    worst = {row.budget_share: row.worst_liquid_ratio for row in result.summary if row.has_budgets}
    assert worst == {share: min(ratios.get(share, [None])) for share in worst}
    assert ratios
    assert tuple(read_sweep(log)) == result.records
    assert sweep(tasks, log).resumed == len(tasks)
    labels = draw_sweep(result).figure.axes[2].get_xticklabels()
    assert [label.get_text() for label in labels] == ["none", "1/2", "1/10"]


def test_only_a_game_with_budgets_gets_the_new_version_and_is_another_game(tmp_path):
    log = tmp_path / "log.jsonl"
    games = [GADGET, GADGET.with_budgets(["1/4", "1/4"]), GADGET.with_budgets([None, "1/10"])]
    epsilons = [str(sweep({"gadget": game}, log, jobs=1).records[0].epsilon) for game in games]
    assert epsilons == ["7/72", "21/512", "0"]
    lines = [json.loads(line) for line in log.read_text().splitlines()]
    assert [(line["version"], line.get("budgets", "absent")) for line in lines] == [
        (1, "absent"),
        (2, ["1/4", "1/4"]),
        (2, [None, "1/10"]),
    ]


def test_the_command_takes_shares_for_a_grid_and_budgets_for_a_folder(tmp_path, capsys):
    quiet = ["-o", str(tmp_path / "log.jsonl"), "--no-plot", "-j", "1", "--json"]
    sizes = ["sweep", "--bidders=2", "--items=2", "--seeds=2", *quiet]
    assert main([*sizes, "--budget-shares", "none,0.25"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert summary["version"] == 2
    assert [row["budget_share"] for row in summary["summary"]] == [None, "1/4"]
    assert main([*sizes, "--budgets", "1,1"]) == 2
    assert "--budget-shares" in capsys.readouterr().err
    (tmp_path / "gadget.csv").write_text("1/2,1\n1/2,3/10\n")
    assert main(["sweep", str(tmp_path), "--budgets", "none,1/10", *quiet]) == 0
    assert json.loads(capsys.readouterr().out)["summary"][0]["found"] == 1


def test_a_negative_share_is_refused():
    with pytest.raises(InputError, match=r"budget shares.*negative"):
        grid(2, 2, budget_shares=[-1])
