import random
import re
from fractions import Fraction

import pytest

from aps_geometry import Game, InputError, TooLargeError, check, least_epsilon, solve
from aps_geometry.cli import main
from aps_geometry.examples import uniform
from aps_geometry.explain import explain
from aps_geometry.io import read_game
from tests.support import GADGET, ROOT, awkward_game, with_awkward_budgets


def test_the_gadgets_middle_face_fails_on_the_three_rows_of_the_proof():
    face = explain(GADGET, "2/25").split("Face 7")[1]
    marked = [re.split(r"\s{2,}", line)[2] for line in face.splitlines() if line.startswith("  *")]
    assert marked == ["α1 ≤ 2/25 + 3/10 α2", "α1 ≤ -21/50 + 3/2 α2", "α2 ≤ 4/25 + α1"]
    assert "needs ε ≥ 7/72" in face


def test_an_unattained_bound_is_strict():
    text = explain(GADGET, "7/34")
    assert "needs ε > 7/34" in text.split("Face 5")[1].split("Face 6")[0]
    assert text.endswith(": 3, 4, 7.")


@pytest.mark.parametrize("seed", range(12))
def test_the_story_agrees_with_the_search_and_the_verifier(seed):
    game = awkward_game(seed, items=2)
    epsilon = game.optimal_welfare * Fraction(seed % 3, 20)
    text = explain(game, epsilon)
    profiles = re.findall(r"Equilibrium: α = \((.*?)\)", text)
    assert all(check(game, profile.split(", "), epsilon) for profile in profiles)
    assert bool(profiles) == (solve(game, epsilon).status == "found")
    assert text.endswith("the game has none.") != bool(profiles)
    assert all("  *  " in face for face in text.split("\nFace ") if "  None: " in face)


@pytest.mark.parametrize("seed", range(8))
def test_the_story_with_budgets_turns_at_the_least_epsilon(seed):
    game = with_awkward_budgets(awkward_game(seed, 2, 3), random.Random(seed))
    least = least_epsilon(game)
    for epsilon in (least.epsilon / 2, least.epsilon, least.regret):
        text = explain(game, epsilon)
        profiles = re.findall(r"Equilibrium: α = \((.*?)\)", text)
        assert all(check(game, profile.split(", "), epsilon) for profile in profiles)
        assert bool(profiles) == (solve(game, epsilon).status == "found")
        assert all("  *  " in table for table in text.split("  None: ")[:-1])


def test_each_branch_of_a_face_with_budgets_is_told():
    face = explain(GADGET.with_budgets(["1/4", "1/4"]), "1/25").split("Face 7")[1]
    assert face.count("Branch ") == face.count("None: ") == 3
    assert re.search(r"\*  α1 ≥ 3/32 +bidder 2 cannot afford", face)
    assert "Every branch fails. This face needs ε ≥ 21/512" in face


def test_names_cannot_steer_the_terminal():
    text = explain(Game([[1], [2]], ["\x1b[2J", "a\nb"]))
    assert "\\x1b[2J and a\\nb tie" in text
    assert "\x1b" not in text


def test_large_games_and_other_objects_are_refused():
    with pytest.raises(TooLargeError, match="too many to explain"):
        explain(uniform(3, 50, seed=1))
    with pytest.raises(InputError, match="expected a Game"):
        explain([[1], [1]])


def test_the_command_prints_the_story_within_its_budget(capsys):
    command = ["solve", str(ROOT / "examples" / "gadget.csv"), "--explain"]
    assert main(command) == 0
    assert explain(GADGET) in capsys.readouterr().out
    assert main([*command, "--max-faces", "7"]) == 3


@pytest.mark.parametrize("seed", range(12))
def test_the_story_of_the_splits_ends_as_the_search_does(seed):
    game = awkward_game(seed, 2, 5)
    least = least_epsilon(game).epsilon
    for epsilon in (least / 2, least, 2 * least + 1):
        story = explain(game, epsilon, method="two-bidder")
        assert "Face" not in story
        assert ("No split holds" in story) == (solve(game, epsilon).status == "none")


def test_a_method_without_a_story_says_so():
    assert explain(GADGET, method="few-items").startswith("Method few-items is not narrated.")
    with pytest.raises(InputError, match="exactly 2 bidders"):
        explain(uniform(3, 2, 0), method="two-bidder")


def test_a_larger_game_is_told_by_the_best_face_of_each_allocation(capsys):
    market = ROOT / "examples" / "market.csv"
    assert main(["solve", str(market), "--explain"]) == 0
    faces = capsys.readouterr().out.split("\nFace ")[1:]
    assert 5 < len(faces) < 30
    assert f"needs ε ≥ {least_epsilon(read_game(market)).epsilon} " in faces[-1]


def test_the_time_limit_covers_the_story(capsys):
    assert (
        main(["solve", str(ROOT / "examples" / "market.csv"), "--explain", "--time-limit=0"]) == 3
    )
    assert "time limit" in capsys.readouterr().err
