import os
import subprocess
import sys
import time
from concurrent.futures import CancelledError, Executor, Future
from concurrent.futures.process import BrokenProcessPool

import pytest

from aps_geometry import check, equilibria, least_epsilon, solve
from aps_geometry.examples import uniform
from aps_geometry.runtime.stopping import is_cancelled
from aps_geometry.sweep import grid, sweep
from tests.support import ROOT

QUESTIONS = {
    "search": lambda **options: least_epsilon(uniform(16, 16, 0), **options),
    "faces": lambda **options: least_epsilon(uniform(3, 8, 0), "faces", **options),
    "few-items": lambda **options: solve(uniform(5, 4, 0), 0, "few-items", **options),
}


class Failing(Executor):
    """Does one task, and then fails when it is given the next, or when that is awaited."""

    def __init__(self, error, at_once):
        self.error, self.at_once, self.tasks = error, at_once, 0

    def submit(self, task, *arguments):
        self.tasks += 1
        future = Future()
        if self.tasks == 1:
            future.set_result(task(*arguments))
        elif self.at_once:
            raise self.error
        else:
            future.set_exception(self.error)
        return future


@pytest.mark.parametrize("at_once", [False, True])
@pytest.mark.parametrize("error", [CancelledError(), BrokenProcessPool(), ConnectionResetError()])
@pytest.mark.parametrize("method", QUESTIONS)
def test_a_lost_worker_leaves_the_best_profile_so_far(method, error, at_once):
    result = QUESTIONS[method](executor=Failing(error, at_once))
    assert (result.status, result.reason) == ("unknown", "a worker or the cluster was lost")
    assert result.epsilon == check(result.game, result.alpha).regret


def test_a_lost_worker_leaves_a_list_of_equilibria_incomplete():
    result = equilibria(uniform(7, 8, 0), "1/2", executor=Failing(BrokenProcessPool(), False))
    assert not result.complete
    assert "lost" in result.reason


@pytest.fixture
def client():
    distributed = pytest.importorskip("distributed")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "processes": False,
        "protocol": "tcp",
    }
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster,
        cluster.get_client() as client,
    ):
        yield client


def test_a_lost_scheduler_is_no_answer_and_no_error(client):
    def lose(progress):
        if progress.done and client.cluster.status.name == "running":
            client.cluster.close()

    game = uniform(3, 60, 0)
    result = least_epsilon(game, "faces", executor=client, progress=lose)
    assert (result.status, result.reason) == ("unknown", "a worker or the cluster was lost")


class Disconnected(Executor):
    """Dask's client as it is after losing the scheduler during a fetch: its futures never end."""

    status = "running"

    def get_executor(self, pure):
        return self

    def nthreads(self):
        return {"worker": 1}

    def submit(self, task, *arguments):
        self.status = "closed"
        return Future()


@pytest.mark.parametrize("method", QUESTIONS)
def test_a_run_does_not_wait_for_a_future_of_a_lost_scheduler(method):
    result = QUESTIONS[method](executor=Disconnected(), time_limit=120)
    assert (result.status, result.reason) == ("unknown", "a worker or the cluster was lost")


def test_a_sweep_does_not_wait_for_a_future_of_a_lost_scheduler():
    result = sweep(grid(2, 2, seeds=3), executor=Disconnected())
    assert (result.complete, result.reason) == (False, "a worker or the cluster was lost")


def test_a_running_dask_task_learns_that_it_is_cancelled(client, tmp_path):
    def linger():
        (tmp_path / "began").write_text(str(is_cancelled()))
        deadline = time.monotonic() + 60
        while not is_cancelled() and time.monotonic() < deadline:
            time.sleep(0.01)
        (tmp_path / "ended").write_text(str(is_cancelled()))

    executor = client.get_executor(pure=False)
    future = executor.submit(linger)
    while not (tmp_path / "began").exists():
        time.sleep(0.01)
    future.cancel()
    assert executor.submit(is_cancelled).result() is False
    assert [(tmp_path / name).read_text() for name in ("began", "ended")] == ["False", "True"]


def run_script(tmp_path, text):
    (tmp_path / "script.py").write_text(text)
    return subprocess.run(
        [sys.executable, "script.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )


UNGUARDED = """
import multiprocessing
from aps_geometry.sweep import grid, sweep
multiprocessing.set_start_method("spawn", force=True)
print(sweep(grid(2, 2, seeds=4), jobs=2))
"""


def test_a_script_without_a_main_guard_is_told_to_have_one(tmp_path):
    done = run_script(tmp_path, UNGUARDED)
    assert (done.returncode, done.stdout) == (1, "")
    # Python's own tracker of semaphores may still warn after the script has ended.
    own_lines = [line for line in done.stderr.splitlines() if "resource_tracker" not in line]
    assert '`if __name__ == "__main__":`, or pass jobs=1' in own_lines[-1]


LATER_PROCESS = """
import multiprocessing, signal
from aps_geometry.sweep import grid, sweep

def report():
    print(signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, []))

if __name__ == "__main__":
    multiprocessing.set_start_method("forkserver")
    print(sweep(grid(2, 2, seeds=4), jobs=2).complete, flush=True)
    later = multiprocessing.Process(target=report)
    later.start()
    later.join()
"""


@pytest.mark.skipif(os.name != "posix", reason="needs a fork server")
def test_the_callers_later_processes_still_hear_ctrl_c(tmp_path):
    assert run_script(tmp_path, LATER_PROCESS).stdout.split() == ["True", "False"]
