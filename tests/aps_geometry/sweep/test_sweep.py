import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import psutil
import pytest
from scipy import stats

from aps_geometry import Game, InputError, TooLargeError, check, examples, least_epsilon, solve
from aps_geometry.sweep import draw_sweep, folder, grid, read_sweep, summarize, sweep
from tests.support import GADGET

TASKS = grid([2, 3], [2, 3], ["uniform", "small-integers"], seeds=4)
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and file locks")


def lines(log):
    return [json.loads(line) for line in log.read_text().splitlines()]


@pytest.fixture(scope="module")
def serial():
    return sweep(TASKS, jobs=1)


@pytest.fixture
def log(tmp_path):
    return tmp_path / "sweep.jsonl"


@pytest.mark.parametrize(("epsilon", "time_limit"), [(0, None), ("1/20", None), (0, 600)])
def test_records_agree_with_the_solvers(epsilon, time_limit):
    result = sweep(TASKS, epsilon=epsilon, time_limit=time_limit, jobs=1)
    assert {record.equilibrium for record in result.records} == {"found", "none"}
    for record in result.records:
        game = examples.synthetic(record.distribution, record.bidders, record.items, record.seed)
        assert record.equilibrium == solve(game, epsilon).status
        assert record.epsilon == least_epsilon(game).epsilon
        assert check(game, record.alpha).regret == record.regret


def test_an_unattained_zero_is_no_equilibrium():
    (record,) = sweep({"tie": Game([[1], [2]])}).records
    assert (record.epsilon, record.attained, record.equilibrium) == (0, False, "none")


def test_processes_and_executors_give_the_serial_records(serial, log):
    assert sweep(TASKS, log, jobs=2) == serial
    assert sorted(read_sweep(log), key=serial.records.index) == list(serial.records)
    with ThreadPoolExecutor(2) as pool:
        assert sweep(TASKS, executor=pool) == serial


def test_resuming_from_any_byte_loses_and_repeats_nothing(serial, log):
    sweep(TASKS[:3], log, jobs=1)
    whole = log.read_bytes()
    first = whole.index(b"\n") + 1
    for end in [0, 1, 12, 40, first - 2, first - 1, first, first + 5, len(whole) - 1, len(whole)]:
        for padding in (b"", b"\0\0\0"):
            log.write_bytes(whole[:end] + padding)
            result = sweep(TASKS[:3], log, jobs=1)
            assert result.resumed == whole[: end + (not padding)].count(b"\n")
            assert tuple(read_sweep(log)) == result.records == serial.records[:3]
            assert len(lines(log)) == 3


def test_a_larger_grid_adds_only_its_new_games(log):
    sweep(grid(2, 2, seeds=3), log, jobs=1)
    result = sweep(grid(2, 2, seeds=[2, 3, 3]), log, jobs=1)
    assert (result.total, result.resumed, len(lines(log))) == (2, 1, 4)


def test_a_file_that_changed_is_solved_again(tmp_path, log):
    (tmp_path / "a.csv").write_text("1/2,1\n1/2,3/10\n")
    (tmp_path / "b.json").write_text("[[1], [1]]")
    (tmp_path / "notes.txt").write_text("no game")
    assert [r.epsilon for r in sweep(folder(tmp_path), log).records] == [Fraction(7, 72), 0]
    (tmp_path / "a.csv").write_text("1,2\n1,3/5\n")
    again = sweep(folder(tmp_path), log)
    assert (again.resumed, [r.epsilon for r in again.records]) == (1, [Fraction(7, 36), 0])


def test_names_and_long_numbers_read_back_exactly(log):
    scale = Fraction(10**12_000 + 1, 3)
    game = Game([[v * scale for v in row] for row in GADGET.values])
    result = sweep({'"\n\u2028é': game}, log)
    assert tuple(read_sweep(log)) == result.records
    assert "given" in str(result)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda line: "1,2\n3,4", "line 1: this is not valid JSON"),
        (lambda line: "my notes", "line 1"),
        (lambda line: '{"a": 1}\n', "not a line that a sweep wrote"),
        (lambda line: line + line[:50] + "\n" + line, "line 2"),
        (lambda line: line.replace('"version": 1', '"version": 3'), "upgrade"),
        (lambda line: line.replace('"7/72"', '"7/0"'), "'epsilon' is missing or damaged"),
        (lambda line: line.replace('"optimal"', '"fine"'), "'status' is missing or damaged"),
        (lambda line: line.replace('"target": "0"', '"target": "1"'), "at epsilon 1, not 0"),
    ],
)
def test_a_log_that_cannot_be_continued_is_refused_and_kept(change, message, log):
    sweep({"gadget": GADGET}, log)
    content = change(log.read_text())
    log.write_text(content)
    with pytest.raises(InputError, match=message):
        sweep(TASKS, log)
    assert log.read_text() == content


def test_unknown_games_are_counted_apart(log):
    result = sweep(grid(3, 6, seeds=3), log, time_limit=0, jobs=1)
    (row,) = result.summary
    assert (result.complete, row.unknown, row.none, row.optimal) == (True, 3, 0, 0)
    assert row.share is row.least_epsilon is None
    assert "leave out the unknown" in str(result)
    assert sweep(grid(3, 6, seeds=3), log).records == result.records
    retried = sweep(grid(3, 6, seeds=3), log, retry_unknown=True, jobs=1)
    assert (retried.summary[0].optimal, tuple(read_sweep(log))) == (3, retried.records)


def test_ctrl_c_inside_a_solver_is_not_logged_as_unknown(log, monkeypatch):
    from aps_geometry.solvers import search

    def interrupted(game, run, minimize=search.minimize):
        if game.m == 3:
            raise KeyboardInterrupt
        return minimize(game, run)

    monkeypatch.setattr(search, "minimize", interrupted)
    result = sweep(grid(2, [2, 3]), log, jobs=1)
    assert (result.complete, [record.items for record in read_sweep(log)]) == (False, [2])
    assert "interrupted" in result.reason


def test_intervals_agree_with_scipy():
    records = sweep(grid(2, 2, "small-integers", 25), jobs=1).records
    unknown = replace(records[0], equilibrium="unknown", status="unknown", epsilon=Fraction(99))
    (row,) = summarize([*records, unknown])
    assert (row.games, row.found + row.none, row.unknown, row.optimal) == (26, 25, 1, 25)
    wilson = stats.binomtest(row.found, 25).proportion_ci(method="wilson")
    assert row.share == pytest.approx((row.found / 25, *wilson))
    student = stats.ttest_1samp([float(r.epsilon) for r in records], 0).confidence_interval()
    assert row.least_epsilon == pytest.approx((sum(student) / 2, *student))
    assert summarize(records[:1])[0].least_epsilon.low is None


def test_the_plot_shows_the_estimates_and_the_unknowns(serial):
    unknown = replace(serial.records[0], equilibrium="unknown", status="unknown")
    drawing = draw_sweep([*serial.records, unknown])
    curve = drawing.artists["share"][0]
    assert curve.get_xydata().tolist() == [[r.items, r.share.value] for r in serial.summary[:2]]
    assert [label.get_text() for label in drawing.artists["unknown"]] == ["1?", "1?"]
    assert draw_sweep([r for r in serial.records if r.items == 2]).ax.get_xlabel() == "bidders"


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: grid(0, 2), InputError),
        (lambda: grid(2, []), InputError),
        (lambda: grid(2, 2, "normal"), InputError),
        (lambda: grid(2, 2, seeds=10**18), TooLargeError),
        (lambda: sweep([GADGET]), InputError),
        (lambda: sweep(TASKS, time_limit=-1), InputError),
        (lambda: sweep(TASKS, executor="cluster"), InputError),
        (lambda: draw_sweep([]), InputError),
    ],
)
def test_bad_input(call, error):
    with pytest.raises(error):
        call()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "the sweep hangs"
        time.sleep(0.01)


@posix
@pytest.mark.parametrize("blow", ["kill", "ctrl-c", "kill a worker"])
def test_a_real_sweep_is_struck_and_resumes(blow, log):
    flags = ["--bidders", "2", "--items", "3", "--seeds", "50000", "-j", "2", "--no-plot", "--json"]
    command = [sys.executable, "-m", "aps_geometry", "sweep", *flags, "-o", str(log)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            wait_until(lambda: log.exists() and log.stat().st_size > 5000)
            with pytest.raises(InputError, match="another sweep"):
                sweep(TASKS, log)
            workers = psutil.Process(process.pid).children(recursive=True)
            if blow == "ctrl-c":
                os.killpg(process.pid, signal.SIGINT)
            else:
                (process if blow == "kill" else workers[-1]).kill()
            out, err = process.communicate(timeout=120)  # Ends only when every worker has.
        finally:
            process.kill()
    kept = read_sweep(log)
    if blow != "kill":
        assert (process.returncode, err) == (3, b"")
        assert (json.loads(out)["complete"], json.loads(out)["logged"]) == (False, len(kept))
    tasks = grid(2, 3, seeds=max(record.seed for record in kept) + 5)
    result = sweep(tasks, log, jobs=1)
    assert result.resumed == len(kept)
    assert sorted(line["seed"] for line in lines(log)) == list(range(len(tasks)))
    assert all(record.status == "optimal" for record in result.records)
