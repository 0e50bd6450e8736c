"""A real Dask cluster of two worker processes, on the loopback interface only."""

import json
import os
import socket
import threading
import time

import psutil
import pytest

from aps_geometry import equilibria, examples, least_epsilon, solve
from aps_geometry.cli import main
from aps_geometry.sweep import grid, sweep

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path_factory.mktemp("dask")),
            silence_logs=50,
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as connection,
    ):
        yield connection


def tasks_run(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.mark.parametrize("epsilon", [0, "1/5"])
def test_the_face_lps_give_the_serial_result(client, epsilon):
    game, before = examples.uniform(3, 3, 1), tasks_run(client)
    assert solve(game, epsilon, "faces", executor=client) == solve(game, epsilon, "faces")
    assert tasks_run(client) > before


def test_the_subtrees_of_a_search_give_the_serial_result(client):
    game = examples.uniform(10, 10, 1010)
    serial, before = least_epsilon(game, jobs=1), tasks_run(client)
    assert least_epsilon(game, executor=client) == serial
    assert tasks_run(client) > before
    assert equilibria(game, serial.epsilon, executor=client) == equilibria(game, serial.epsilon)


def test_the_command_sends_a_folder_to_the_scheduler(client, tmp_path, capsys):
    (tmp_path / "gadget.csv").write_text("1/2,1\n1/2,3/10\n")
    log, before = tmp_path / "log.jsonl", tasks_run(client)
    flags = ["-o", str(log), "--scheduler", client.scheduler.address, "--no-plot", "--json"]
    assert main(["sweep", str(tmp_path), *flags]) == 0
    assert json.loads(capsys.readouterr().out)["summary"][0]["none"] == 1
    assert tasks_run(client) == before + 1


def test_a_scheduler_that_does_not_answer(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("aps_geometry.cli.sweep._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        flags = ["--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}"]
        assert main(["sweep", "--bidders=2", "--items=2", "-o", str(tmp_path / "a"), *flags]) == 2
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err


def test_ctrl_c_ends_the_tasks_and_leaves_the_workers_alive(client):
    def running():
        return sum(client.run(lambda dask_worker: len(dask_worker.state.executing)).values())

    def interrupt_once_running(progress):
        if running():
            raise KeyboardInterrupt

    processes = client.run(os.getpid)
    result = sweep(grid(30, 60, seeds=2), executor=client, progress=interrupt_once_running)
    assert (result.records, result.reason) == ((), "the run was interrupted")
    while running():  # These games would take hours.
        time.sleep(0.05)
    assert sweep(grid(2, 2, seeds=4), executor=client).complete
    assert client.run(os.getpid) == processes


def test_a_worker_killed_mid_run_loses_and_repeats_nothing(client, tmp_path):
    tasks, log = grid(2, [3, 4], seeds=60), tmp_path / "log.jsonl"
    victim = psutil.Process(next(iter(client.cluster.workers.values())).pid)
    logged_at_kill = []

    def strike():
        while not (log.exists() and log.stat().st_size):
            time.sleep(0.002)
        victim.kill()
        logged_at_kill.append(log.read_text().count("\n"))

    threading.Thread(target=strike, daemon=True).start()
    result = sweep(tasks, log, executor=client)
    assert logged_at_kill[0] < len(tasks)
    assert result == sweep(tasks, jobs=1)
    names = [json.loads(line)["name"] for line in log.read_text().splitlines()]
    assert sorted(names) == sorted(task.name for task in tasks)
