"""Saved games and results read back exactly, today and from the files of version 1."""

import csv
import io
import json
import os
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import aps_geometry as aps
from aps_geometry import Game, InputError
from aps_geometry.io import read_game, read_result, write_game, write_result
from aps_geometry.io.atomic import atomic_write
from aps_geometry.io.writing import game_text
from tests.support import GADGET, awkward_game

VERSION_1 = Path(__file__).parent / "version_1"
ODD_NAMES = [
    *("=1+1", "+x", "-", "@sum", "'=x", "'t Hooft", "007", "1/2", "NaN", "", " lead", "Total"),
    *("item", "value", "bidder", "# note", "a,b", "a;1", 'say "hi"', "two\nlines", "a\tb", "1|2"),
    *("</script><b>$x^$", "Zoë 👩‍🎨", "---", "sep=;", "[1]", "x = 1"),
]
NAMES = st.lists(st.sampled_from(ODD_NAMES), min_size=1, max_size=3, unique=True)
ANY_NAMES = st.lists(st.text(max_size=5), min_size=1, max_size=3, unique=True)


def named_game(bidders, items):
    return Game(
        [[Fraction(i + j, 3) for j in range(len(items))] for i in range(len(bidders))],
        bidders,
        items,
    )


def reread(game, kind):
    return read_game(io.BytesIO(game_text(game, kind).encode()))


@pytest.mark.parametrize("suffix", ["csv", "tsv", "json"])
def test_values_read_back(tmp_path, suffix):
    for game in (*(awkward_game(seed, 5, 5) for seed in range(40)), Game([["1e-1000", "1e1000"]])):
        write_game(game, path := tmp_path / f"game.{suffix}")
        assert read_game(path) == game


@given(NAMES, NAMES, st.sampled_from(["csv", "tsv", "json"]))
def test_odd_names_read_back(bidders, items, kind):
    game = named_game(bidders, items)
    assert reread(game, kind) == game


@given(ANY_NAMES, ANY_NAMES)
def test_any_names_read_back_or_a_table_refuses_them(bidders, items):
    game = named_game(bidders, items)
    assert reread(game, "json") == game
    try:
        text = game_text(game, "csv")
    except InputError:
        return
    assert read_game(io.BytesIO(text.encode())) == game


def test_no_name_is_a_formula_in_a_spreadsheet():
    cells = [
        c
        for row in csv.reader(io.StringIO(game_text(named_game(ODD_NAMES, ODD_NAMES))))
        for c in row
    ]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@", "\t"))]


@pytest.mark.parametrize("seed", range(8))
def test_results_read_back(tmp_path, seed):
    game = awkward_game(seed) if seed else GADGET
    least = aps.least_epsilon(game)
    for result in (
        least,
        aps.solve(game),
        aps.solve(game, least.regret, "search"),
        aps.solve(game, method="faces", time_limit=0),
        aps.check(game, least.alpha),
        aps.best_response_dynamics(game, max_steps=20),
        aps.equilibria(game, least.regret + game.optimal_welfare / 10),
        aps.equilibria(game, least.regret, max_pieces=0),
    ):
        write_result(result, tmp_path / "result.json")
        assert read_result(tmp_path / "result.json") == result
        assert read_game(tmp_path / "result.json") == game


def test_version_1_still_reads():
    saved = {path.stem: path for path in VERSION_1.iterdir()}
    assert read_game(saved.pop("game")) == GADGET
    results = {kind: read_result(path) for kind, path in saved.items()}
    assert all(result.game == GADGET for result in results.values())
    assert (results["solve"].status, results["solve"].target) == ("none", Fraction(2, 25))
    least = results["least-epsilon"]
    assert (least.epsilon, least.attained) == (Fraction(7, 72), True)
    assert aps.check(GADGET, least.alpha, least.epsilon)
    assert results["check"].regrets == (Fraction(1, 5), Fraction(1, 4))
    assert results["dynamics"].status == "cycle"
    assert least.alpha in results["equilibria"]
    assert (1, 1) not in results["equilibria"]
    assert results["equilibria"].worst_welfare == Fraction(3, 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "version '3' of aps-result, which is newer.*upgrade"),
        ({"format": "aps-game"}, "no saved result"),
        ({"status": "great"}, "status: expected one of optimal, unknown"),
        ({"alpha": ["1"]}, "one multiplier per bidder"),
        ({"epsilon": None}, "epsilon: 'null' is not a number"),
    ],
)
def test_damaged_results_are_refused(change, message):
    document = json.loads((VERSION_1 / "least-epsilon.json").read_text()) | change
    with pytest.raises(InputError, match=message):
        read_result(io.StringIO(json.dumps(document)))


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def fail_halfway():
        with atomic_write(path) as file:
            file.write("new")
            raise KeyboardInterrupt

    (path := tmp_path / "out.txt").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        fail_halfway()
    assert (os.listdir(tmp_path), path.read_text()) == (["out.txt"], "old")


@pytest.mark.skipif(os.name != "posix", reason="links and modes are POSIX")
def test_a_write_keeps_links_and_modes(tmp_path):
    (target := tmp_path / "real.csv").touch(0o640)
    (link := tmp_path / "link.csv").symlink_to(target)
    write_game(GADGET, link)
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o640)
    assert read_game(target) == GADGET


def test_unwritable_places(tmp_path):
    for name, cause in (
        ("no/game.csv", "folder does not exist"),
        ("", "cannot"),
        ("a.xlsx", ".json"),
    ):
        with pytest.raises(InputError, match=cause):
            write_game(GADGET, tmp_path / name)
