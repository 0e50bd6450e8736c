import io
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

from aps_geometry import (
    Game,
    InputError,
    best_response_dynamics,
    check,
    equilibria,
    least_epsilon,
    read_game,
    read_result,
    solve,
    write_game,
    write_result,
)
from aps_geometry.io.formats import Format
from tests.support import GADGET

_TYPES = {"Ann": [("1/2", [1, 2]), ("1/2", [3, 1])], "Bo": [(1, [2, 0])]}
_NEW = {
    "budgets": GADGET.with_budgets(["1/5", None]),
    "loose budgets": GADGET.with_budgets([9, 9]),
    "types": Game.from_types(_TYPES, items=["tea", "jam"]),
    "types with budgets": Game.from_types(_TYPES, budgets=[[0, None], "1/3"]),
}


def _saved(write, thing, path):
    write(thing, path)
    return json.loads(path.read_text())


@pytest.mark.parametrize("name", _NEW)
def test_budgets_and_types_are_kept_under_version_2(name, tmp_path):
    game, path = _NEW[name], tmp_path / "saved.json"
    assert _saved(write_game, game, path)["version"] == 2
    assert read_game(path) == game
    least = least_epsilon(game)
    epsilon = least.regret
    with_a_profile = [
        check(game, [1] * game.n),
        best_response_dynamics(game, max_steps=3),
        solve(game, epsilon),
        least,
    ]
    for result in with_a_profile:
        saved = _saved(write_result, result, path)
        assert (saved["version"], saved["game"]["version"]) == (2, 2)
        assert ("liquid_welfare" in saved) == game.has_budgets
        assert ("interim_regrets" in saved) == (game.bayesian is not None)
        assert read_result(path) == result
        assert read_game(path) == game
    every = equilibria(game, epsilon)
    assert _saved(write_result, every, path)["version"] == 2
    assert read_result(path) == every


@pytest.mark.parametrize("name", _NEW)
def test_a_table_refuses_what_it_would_lose(name, tmp_path):
    with pytest.raises(InputError, match=r"does not keep the (budgets|types) .*save as \.json"):
        write_game(_NEW[name], tmp_path / "game.csv")
    assert list(tmp_path.iterdir()) == []


def test_a_file_that_uses_nothing_new_is_written_as_before(tmp_path):
    released = Path(__file__).parent / "version_1" / "check.json"
    before = json.loads(released.read_text())
    before.pop("read", None)
    now = _saved(write_result, read_result(released), tmp_path / "again.json")
    assert list(now.items()) == list(before.items())


def test_only_a_sparse_game_too_large_for_version_1_lists_its_bids(tmp_path):
    path = tmp_path / "game.json"
    assert _saved(write_game, Game(np.eye(50)), path)["version"] == 1
    game = Game(sparse.eye_array(1000, 5000, k=2) / 4)
    saved = _saved(write_game, game, path)
    assert (saved["version"], saved["bids"][1]) == (2, {"items": [3], "values": ["1/4"]})
    assert read_game(path) == game
    with pytest.raises(InputError, match="5,000,000 cells for 1,000 bids"):
        write_game(game, tmp_path / "game.csv")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"version": 3}, "version '3' of aps-game, which is newer .* upgrade"),
        ({"version": "new"}, "aps-game has no version 'new'"),
        ({}, "just one of the fields"),
        ({"values": [[1]], "budget": [1]}, "has no field 'budget'"),
        ({"values": [[1]], "budgets": [-1]}, "budgets, entry 1: the budget -1 is negative"),
        ({"values": [[1]], "budgets": [1, 2]}, r"one per bidder \(1\), got 2"),
        ({"types": [[{"values": [1]}]]}, "'probability' is missing in types"),
        ({"bids": []}, "'items' is missing"),
        ({"items": ["a"], "bids": []}, "at least one bidder"),
        ({"items": ["a"], "bids": [{"items": [1], "values": [1]}]}, "row 1: .* from 0 to 0"),
        ({"items": ["a"], "bids": [{"items": [0, 0], "values": [1, 1]}]}, "item 0 comes twice"),
        ({"items": ["a"], "bids": [{"items": [0], "values": []}]}, "as many values as items"),
        ({"items": ["a"], "bids": [{"items": [0], "values": [-1]}]}, "item 0: the value -1"),
    ],
)
def test_a_damaged_or_newer_game_is_refused(fields, message):
    with pytest.raises(InputError, match=message):
        read_game(io.StringIO(json.dumps({"format": "aps-game", "version": 2} | fields)))


def test_a_file_passes_through_each_later_migration():
    steps = {1: lambda old: old | {"a": 1}, 3: lambda old: old | {"b": old.get("a", 0) + 1}}
    example = Format("example", newest=4, migrations=steps)
    assert example.upgraded({}) == {"a": 1, "b": 2}
    assert example.upgraded({"version": "2"}) == {"version": "2", "b": 1}
    assert example.upgraded({"version": 4}) == {"version": 4}
