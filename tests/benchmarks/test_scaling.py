import csv
import subprocess
import sys
from fractions import Fraction
from importlib import import_module

import pytest

from aps_geometry import Game, InputError
from tests.support import GAME_CASES, ROOT

SMALL = [c for c in GAME_CASES if len(c["values"]) * len(c["values"][0]) <= 8][::2]


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module


@pytest.mark.parametrize("case", SMALL, ids=lambda case: case["name"])
def test_the_peers_answer_the_same_question(script, case):
    peers, game, least = script("peers"), Game(case["values"]), Fraction(case["least_epsilon"])
    assert peers.decide_with_z3(game, least, 60) == ("found" if case["attained"] else "none")
    gap = game.optimal_welfare / 200
    for decide in (peers.decide_with_z3, peers.decide_with_highs):
        assert decide(game, least + gap, 60) == "found"
        assert least < gap or decide(game, least - gap, 60) == "none"


def test_a_sweep_writes_its_table_and_plots(tmp_path):
    options = ["--bidders", "2", "--items", "2,4", "--seeds", "3", "--cap", "60", "-o", tmp_path]
    command = [
        sys.executable,
        ROOT / "benchmarks" / "scaling.py",
        "--solvers",
        "faces,z3",
        *options,
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    rows = list(csv.DictReader((tmp_path / "scaling.csv").read_text().splitlines()))
    assert [row["f_vector"] for row in rows if row["task"] == "list-faces"] == ["1 4 3", "1 6 5"]
    decisions = [row["agrees"] for row in rows if row["agrees"]]
    assert set(decisions) == {"True"}
    assert "12 at m = 4" in done.stdout
    assert len(list(tmp_path.glob("scaling_*.png"))) == 3


def test_a_size_that_one_seed_missed_is_left_out_of_the_fit(script):
    def row(m, seconds, status="none"):
        return {"bidders": "3", "items": m, "task": "z3", "status": status, "seconds": seconds}

    rows = [row("1", "1"), row("2", "8"), row("4", "64"), row("8", "1"), row("8", "9", "unknown")]
    found = script("scaling_results").series(rows, 3, "z3", "seconds")
    assert (found.items, found.stopped_at) == ([1, 2, 4], 8)
    assert found.exponent == pytest.approx(3)


def test_a_newer_file_is_refused(script, tmp_path):
    path = tmp_path / "scaling.csv"
    path.write_text("format,version\naps-scaling,2\n")
    with pytest.raises(InputError, match="version 2"):
        script("scaling_results").read_results(path)
