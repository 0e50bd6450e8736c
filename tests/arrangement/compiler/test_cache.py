"""The cache of compiled code, on a tiny kernel of its own, each run in a fresh process."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import arrangement
from arrangement.compiler import loading, store
from arrangement.interrupts import interrupts_held

KERNEL = """
from arrangement.compiler.jit import compiled, internal

@internal
def square(x):
    return x * x

@compiled
def total(n):
    result = 0
    for k in range(n):
        result += square(k)
    return result

def rehearse():
    total(1)
"""
RUN = """
import tiny
from arrangement.compiler.loading import Kernel
from arrangement.watch import Watch
ticks = []
assert Kernel(tiny.rehearse).wait(Watch(listener=ticks.append))
print(tiny.total(4), "compiled" if ticks else "loaded", sum(tiny.total.stats.cache_misses.values()))
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "kernel").mkdir()
    (tmp_path / "kernel" / "tiny.py").write_text(KERNEL)
    path = os.pathsep.join([str(tmp_path / "kernel"), str(Path(arrangement.__file__).parents[1])])

    def run(prelude="", compilations_here=0, **variables):
        environment = {"PYTHONPATH": path, "NUMBA_CACHE_DIR": str(tmp_path), **variables}
        done = subprocess.run(
            [sys.executable, "-c", prelude + RUN],
            env=os.environ | environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        answer, how, compilations = done.stdout.split()
        assert (answer, int(compilations)) == ("14", compilations_here)
        return how, done.stderr

    return run


def test_a_damaged_or_foreign_cache_costs_one_compilation_and_a_note(run, tmp_path):
    assert run() == ("compiled", "")
    for entry in tmp_path.rglob("*.nbc"):
        entry.write_bytes(b"")
    how, note = run()
    assert how == "compiled"
    assert "is damaged" in note
    how, note = run(NUMBA_CPU_NAME="generic")
    assert how == "compiled"
    assert "another version or processor" in note
    assert run() == ("loaded", "")


def test_code_that_cannot_be_saved_is_handed_over(run, tmp_path):
    (tmp_path / "file").write_text("")
    how, note = run(NUMBA_CACHE_DIR=str(tmp_path / "file" / "cache"))
    assert how == "compiled"
    assert "cannot be saved" in note


@pytest.mark.parametrize(
    "change",
    [
        "del CompileResult._reduce",
        "CompileResult._rebuild = lambda *arguments: 1 / 0",
    ],
)
def test_a_numba_without_our_private_names_costs_a_warning(run, change):
    prelude = f"from numba.core.compiler import CompileResult; {change}"
    how, note = run(prelude=prelude, compilations_here=1)
    assert how == "compiled"
    assert "each run compiles" in note


def test_a_kernel_that_does_not_compile_is_reported_and_left_out(caplog):
    def rehearse():
        raise KeyError("an option that numba has dropped")

    assert not loading.Kernel(rehearse).wait()
    assert "an option that numba has dropped" in caplog.text


def test_every_changed_byte_of_an_entry_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    store.write(tmp_path, "f-1-2.nbc", b"machine code")
    assert store.read(tmp_path, "f-1-2.nbc") == b"machine code"
    (entry,) = tmp_path.rglob("*.nbc")
    whole = entry.read_bytes()
    for k in range(len(whole)):
        for damaged in whole[:k], whole[:k] + bytes([whole[k] ^ 1]) + whole[k + 1 :]:
            entry.write_bytes(damaged)
            assert store.read(tmp_path, "f-1-2.nbc") is None


def test_a_full_disk_leaves_no_file_and_keeps_the_code(tmp_path, monkeypatch):
    def fill(path, content):
        path.touch()
        raise OSError(28, "No space left on device")

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(store, "unsaved", {})
    monkeypatch.setattr(Path, "write_bytes", fill)
    store.write(tmp_path, "f-1-2.nbc", b"machine code")
    assert store.read(tmp_path, "f-1-2.nbc") == b"machine code"
    assert not list((tmp_path / "aps-geometry").iterdir())


def test_a_killed_compiler_is_started_again_and_then_replaced_by_this_process(monkeypatch):
    from arrangement.compiler import jit

    launches = []

    def rehearse():
        if getattr(jit._thread, "cache_only", False):
            raise store.MissingCodeError

    def launch(module, function):
        launches.append(function)
        return subprocess.Popen([sys.executable, "-c", "exit(9)"], stdout=subprocess.PIPE)

    monkeypatch.setattr(loading, "_launch", launch)
    kernel = loading.Kernel(rehearse)
    assert kernel.wait()
    assert launches == ["rehearse", "rehearse"]
    assert kernel.is_ready()


def test_an_interrupt_is_put_off_until_the_block_ends_whichever_thread_takes_it():
    steps = []

    def step():
        with interrupts_held():
            other = threading.Thread(target=signal.raise_signal, args=(signal.SIGINT,))
            other.start()
            other.join()
            steps.append("whole")

    with pytest.raises(KeyboardInterrupt):
        step()
    assert steps == ["whole"]
