import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

from aps_geometry import check, least_epsilon, solve
from aps_geometry.cells.sieve import KERNEL
from aps_geometry.examples import uniform
from aps_geometry.runtime.run import Run, Stopped
from aps_geometry.solvers.scan import CaseScan
from tests.support import GADGET, ROOT

GAMES = {
    "faces": uniform(3, 5, 0),
    "two-bidder": uniform(2, 1200, 0),
    "few-items": uniform(5, 3, 0),
}


def questions():
    for method, game in GAMES.items():
        least = least_epsilon(game).epsilon
        yield from ((game, least + Fraction(1, 10**6), method), (game, least / 2, method))


@pytest.fixture(scope="module")
def serial():
    KERNEL.wait()
    answers = {question: solve(*question) for question in questions()}
    assert {answer.status for answer in answers.values()} == {"found", "none"}
    return answers


def test_jobs_change_neither_the_profile_nor_the_counts(serial):
    assert {question: solve(*question, jobs=2) for question in serial} == serial
    assert multiprocessing.active_children() == []


def test_an_executor_changes_nothing_and_stays_open(serial):
    with ThreadPoolExecutor(3) as pool:
        assert {question: solve(*question, executor=pool) for question in serial} == serial


def test_a_dask_cluster_changes_nothing_even_if_a_worker_is_killed(serial, monkeypatch):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        wait, victims = Run.wait, [cluster.workers[0].pid]

        def kill_and_wait(run, *arguments):
            if victims:
                os.kill(victims.pop(), signal.SIGTERM)
            return wait(run, *arguments)

        monkeypatch.setattr(Run, "wait", kill_and_wait)
        answers = {question: solve(*question, executor=client) for question in serial}
    assert (answers, victims) == (serial, [])


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("method", "n", "m"), [("faces", 3, 60), ("few-items", 12, 6)])
def test_a_time_limit_keeps_a_verified_profile(method, n, m, jobs):
    game = uniform(n, m, 0)
    result = solve(game, 0, method, time_limit=0.2, jobs=jobs)
    assert result.status == "unknown"
    assert "time limit" in result.reason
    assert result.epsilon == check(game, result.alpha).regret
    assert multiprocessing.active_children() == []


def test_an_interrupted_scan_keeps_a_better_profile_than_it_began_with(monkeypatch):
    game, tick, regrets = uniform(3, 30, 0), Run.tick, []

    def interrupt_later(run, stage=None, done=0, total=None):
        if stage == "faces":
            regrets.append(run.best.regret)
            if run.best.regret < regrets[0]:
                raise KeyboardInterrupt
        tick(run, stage, done, total)

    monkeypatch.setattr(Run, "tick", interrupt_later)
    result = solve(game, 0, "faces")
    assert (result.status, result.reason) == ("unknown", "the run was interrupted")
    assert result.epsilon < regrets[0]


def test_a_dead_worker_is_no_proof():
    scan = CaseScan(Run(GADGET, jobs=2), Fatal(), "cases", total=4, batch_size=1)
    with pytest.raises(Stopped, match="worker or the cluster was lost"):
        scan.first_equilibrium(range(4))


class Fatal:
    """Ends the worker that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


LONG_RUN = """
from aps_geometry import solve
from aps_geometry.examples import uniform

def progress(state):
    if state.stage == "winners":
        print("working", flush=True)

print(solve(uniform(14, 8, 0), 0, "few-items", jobs=2, progress=progress).status)
"""


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("ending", ["ctrl-c", "kill"])
def test_workers_end_with_their_parent(ending):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [sys.executable, "-c", LONG_RUN]
    with subprocess.Popen(command, cwd=ROOT, start_new_session=True, **pipes) as process:
        assert process.stdout.readline() == "working\n"
        if ending == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
        else:
            process.kill()
        output, errors = process.communicate(timeout=60)  # A stray worker would hold the pipes.
    assert errors == ""
    assert output.endswith("unknown\n") == (ending == "ctrl-c")
