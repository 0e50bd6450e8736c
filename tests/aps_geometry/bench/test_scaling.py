import csv
import subprocess
import sys
from fractions import Fraction

import pytest

from aps_geometry import Game, InputError
from aps_geometry.bench import peers
from aps_geometry.bench.table import read_results, series, summary
from aps_geometry.cli import main
from tests.support import GAME_CASES, ROOT

SMALL = [c for c in GAME_CASES if len(c["values"]) * len(c["values"][0]) <= 8][::2]


@pytest.mark.parametrize("case", SMALL, ids=lambda case: case["name"])
def test_the_peers_answer_the_same_question(case):
    game, least = Game(case["values"]), Fraction(case["least_epsilon"])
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
        "faces,faces-cdd,two-bidder,few-items,z3",
        *options,
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    rows = list(csv.DictReader((tmp_path / "scaling.csv").read_text().splitlines()))
    assert [row["f_vector"] for row in rows if row["task"] == "list-faces"] == ["1 4 3", "1 6 5"]
    decisions = [row["agrees"] for row in rows if row["agrees"]]
    assert set(decisions) == {"True"}
    assert {row["task"] for row in rows} >= {"faces-cdd", "two-bidder", "few-items"}
    assert "12 at m = 4" in done.stdout
    plots = {path.stem for path in tmp_path.glob("*.png")}
    assert plots == {f"scaling_{name}" for name in ("size", "time", "memory", "methods")}


def test_a_size_that_one_seed_missed_is_left_out_of_the_fit():
    def row(m, seconds, status="none"):
        return {"bidders": "3", "items": m, "task": "z3", "status": status, "seconds": seconds}

    rows = [row("1", "1"), row("2", "8"), row("4", "64"), row("8", "1"), row("8", "9", "unknown")]
    found = series(rows, 3, "z3", "seconds")
    assert (found.items, found.stopped_at) == ([1, 2, 4], 8)
    assert found.exponent == pytest.approx(3)


def test_a_newer_file_is_refused(tmp_path):
    path = tmp_path / "scaling.csv"
    path.write_text("format,version\naps-scaling,2\n")
    with pytest.raises(InputError, match="version '2' of aps-scaling, which is newer"):
        read_results(path)


def test_a_table_of_the_first_release_is_read():
    text = summary(read_results(ROOT / "tests/aps_geometry/bench/version_1.csv"))
    assert "| number of faces | 8 at m = 2 |" in text


def test_a_spreadsheets_capitals_still_agree(tmp_path):
    text = (ROOT / "tests/aps_geometry/bench/version_1.csv").read_text()
    (tmp_path / "scaling.csv").write_text(text.replace("True", "TRUE"))
    assert "4 of 4 decisions agree" in summary(read_results(tmp_path / "scaling.csv"))


def test_a_damaged_table_is_refused_with_its_line(tmp_path, monkeypatch, capsys):
    lines = (ROOT / "tests/aps_geometry/bench/version_1.csv").read_text().splitlines()
    (tmp_path / "aps-bench").mkdir()
    (tmp_path / "aps-bench" / "scaling.csv").write_text("\n".join([*lines[:2], "x" + lines[2]]))
    monkeypatch.chdir(tmp_path)
    assert main(["bench", "--replot"]) == 2
    assert "line 3: 'bidders' is missing or damaged" in capsys.readouterr().err


@pytest.mark.parametrize(
    "flags", ["--cap=0", "--bidders=0", "--items=x", "--solvers=faces,cplex", "--share=-1"]
)
def test_bad_options_are_refused_before_any_work(flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["bench", flags]) == 2
    assert not list(tmp_path.iterdir())
