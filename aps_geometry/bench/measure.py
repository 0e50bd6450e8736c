"""One measurement of the scaling benchmark: one task on one game, in a process of its own."""

import gc
import multiprocessing
import signal
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from aps_geometry.bench.machine import peak_bytes
from aps_geometry.bench.peers import decide_with_highs, decide_with_z3
from aps_geometry.cells import decompose, sieve
from aps_geometry.examples import gadget, uniform
from aps_geometry.model import Game
from aps_geometry.solvers.search import engines
from aps_geometry.solvers.solving import least_epsilon, solve
from arrangement.errors import TooLargeError

Measurement = dict[str, Any]

_FACES_PER_SECOND = 100_000  # Listing gets a budget that it can meet in time, and so ends early.
_GRACE_SECONDS = 0.2
_START_SECONDS = 120


def _list_faces(game: Game, epsilon: Fraction, seconds: float) -> Measurement:
    try:
        cells = decompose(game, max_faces=int(seconds * _FACES_PER_SECOND))
    except TooLargeError:
        return {"status": "unknown"}
    return {
        "status": "listed",
        "hyperplanes": len(cells.arrangement),
        "faces": len(cells),
        "f_vector": " ".join(map(str, cells.f_vector)),
    }


def _least_epsilon(game: Game, epsilon: Fraction, seconds: float) -> Measurement:
    result = least_epsilon(game, time_limit=seconds, jobs=1)
    return {"status": result.status, "epsilon": result.epsilon, "nodes": result.nodes}


def _method(method: str, game: Game, epsilon: Fraction, seconds: float) -> Measurement:
    result = solve(game, epsilon, method, time_limit=seconds, jobs=1)
    counts = {"faces": result.faces, "lps": result.lps, "nodes": result.nodes}
    return {"status": result.status, "epsilon": epsilon} | counts


def _peer(
    decide: Callable[[Game, Fraction, float], str], game: Game, epsilon: Fraction, seconds: float
) -> Measurement:
    return {"status": decide(game, epsilon, seconds), "epsilon": epsilon}


TASKS: dict[str, Callable[[Game, Fraction, float], Measurement]] = {
    "list-faces": _list_faces,
    "least-epsilon": _least_epsilon,
    "faces": partial(_method, "faces"),
    "faces-cdd": partial(_method, "faces-cdd"),
    "two-bidder": partial(_method, "two-bidder"),
    "few-items": partial(_method, "few-items"),
    "search": partial(_method, "search"),
    "z3": partial(_peer, decide_with_z3),
    "highs": partial(_peer, decide_with_highs),
}


def warm_up(task: str) -> None:
    """Import and compile all that a task needs, so that no measurement includes it."""
    if task == "list-faces":
        decompose(uniform(3, 9, 0))
    elif task == "faces":
        sieve.KERNEL.wait()
    elif task in ("least-epsilon", "search"):
        engines.PLAIN_EFFORT = 0  # Small games would avoid the kernel, to save loading it.
        engines.warm_up()
        least_epsilon(uniform(4, 60, 0), jobs=1)
    TASKS[task](gadget(), Fraction(0), _START_SECONDS)


def measure(task: str, game: Game, epsilon: Fraction, cap: float) -> Measurement:
    """The task's answer, counts, seconds and peak memory. Past the cap its status is "unknown".

    Call ``warm_up`` first: a forked process inherits its work. Elsewhere each process repeats it.
    """
    forks = sys.platform == "linux"
    context: Any = multiprocessing.get_context("fork" if forks else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(sender, not forks, task, game, epsilon, cap))
    process.start()
    sender.close()
    record: Measurement = {"status": "unknown", "seconds": cap}
    try:
        receiver.recv()  # The clock starts.
        if receiver.poll(cap + _GRACE_SECONDS):
            record = receiver.recv()
    except EOFError:
        record = {"status": "crashed"}
    finally:
        process.kill()
        process.join()
        receiver.close()
    return record


def _child(
    sender: Connection, cold: bool, task: str, game: Game, epsilon: Fraction, cap: float
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if cold:
        warm_up(task)
    TASKS[task](gadget(), Fraction(0), cap)  # A forked process first has to touch its pages.
    # A full collection would copy every page that the parent's objects lie on, in the task's time.
    gc.freeze()
    sender.send(None)
    before = _peak_megabytes()
    started = time.perf_counter()
    record = TASKS[task](game, epsilon, cap)
    seconds = time.perf_counter() - started
    if seconds > cap:
        record["status"] = "unknown"
    memory = {"start_mb": before, "peak_mb": _peak_megabytes()}
    sender.send(record | memory | {"seconds": round(seconds, 6)})


def _peak_megabytes() -> float | None:
    return None if sys.platform == "win32" else round(peak_bytes() / 2**20, 1)
