"""Time the paper's methods, on seeded synthetic games.

Every run has to prove "none", below the least epsilon.
The least epsilon comes from the search, so every answer is also checked against a second method.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from operator import attrgetter
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

from aps_geometry import Game, InputError, Solution, least_epsilon, solve
from aps_geometry.bench.machine import describe, markdown_table, peak_bytes
from aps_geometry.cells import decompose
from aps_geometry.cells.program import face_rows
from aps_geometry.cells.sieve import KERNEL
from aps_geometry.cells.simplex import Program
from aps_geometry.examples import DISTRIBUTIONS, uniform
from aps_geometry.linear import find_point
from arrangement.cores import core_count

ROOT = Path(__file__).resolve().parent.parent
SECONDS = attrgetter("seconds")
SEEDS = range(3)
TINY = Fraction(1, 10**30)

Row = tuple[str, str, str]


def around(least: Fraction, attained: bool) -> Iterator[tuple[Fraction, str]]:
    """The epsilons on either side of the turn, each with the right status."""
    yield least if attained else least + TINY, "found"
    if least or not attained:
        yield max(least - TINY, Fraction(0)) if attained else least, "none"


def checked(game: Game, epsilon: Fraction, method: str, status: str, jobs: int = 1) -> Solution:
    result = solve(game, epsilon, method, jobs=jobs)
    if result.status != status:
        raise SystemExit(f"{method} says {result.status} for {game} at {epsilon}, not {status}")
    return result


def face_rates() -> Iterator[Row]:
    """The best of a few runs at 9/10 of the least epsilon, on one core and on all."""
    KERNEL.wait()
    for n, m, runs in (3, 10, 5), (4, 4, 2), (3, 40, 1):
        game = uniform(n, m, 0)
        below = least_epsilon(game).epsilon * Fraction(9, 10)
        alone, shared = (
            min((checked(game, below, "faces", "none", jobs) for _ in range(runs)), key=SECONDS)
            for jobs in (1, 0)
        )
        rate = f"{alone.faces / alone.seconds:,.0f} faces/s on one core"
        speedup = f"{shared.seconds:.3g} s on {core_count()}, {alone.seconds / shared.seconds:.2f}x"
        yield "faces", f"{n} x {m}, {alone.faces:,} faces", f"{rate}; {speedup}"
    yield "faces", "the peak memory of those runs", f"{peak_bytes() / 2**20:.0f} MB"


def budget_rate() -> Row:
    """The same on one core, with three unequal budgets that all bind."""
    KERNEL.wait()
    n, m = 3, 20
    game = uniform(n, m, 0).with_budgets([Fraction(m * (2 + 3 * i), 20 * n) for i in range(n)])
    below = least_epsilon(game).epsilon * Fraction(9, 10)
    result = min((checked(game, below, "faces", "none") for _ in range(2)), key=SECONDS)
    rate = f"{result.faces / result.seconds:,.0f} faces/s on one core"
    return "faces", f"{n} x {m} with budgets, {result.faces:,} faces", rate


def plain_rate() -> Row:
    game = uniform(3, 3, 0)
    result = checked(game, least_epsilon(game).epsilon * Fraction(9, 10), "faces-cdd", "none")
    return "faces-cdd", f"3 x 3, {result.faces:,} faces", f"{result.seconds:.1f} s"


def lp_times() -> Row:
    """The LPs alone, their rows ready, on a sample of faces: our dual simplex beside cdd."""
    game = uniform(3, 10, 0)
    below = least_epsilon(game).epsilon - TINY
    whole, box = decompose(game), Program.start(game.n, below)
    cells = whole[::100]
    ours = [face_rows(game.exact_values, whole._layout.pencils, cell._inside) for cell in cells]
    theirs = [cell.constraints(below) for cell in cells]
    clock = [time.process_time()]
    solved = [box.add(rows, box.epsilon) for rows in ours]
    clock.append(time.process_time())
    solved_by_cdd = [find_point(game.n, rows) for rows in theirs]
    clock.append(time.process_time())
    if any(solved + solved_by_cdd):
        raise SystemExit("an LP found an equilibrium below the least epsilon")
    each = [1e6 * (end - start) / len(cells) for start, end in pairwise(clock)]
    return "faces", "3 x 10, one exact LP", "{:.0f} µs; with cdd {:.0f} µs".format(*each)


def first_runs() -> Iterator[Row]:
    """New processes, with an empty cache of compiled code."""
    gadget = ROOT / "examples" / "gadget.csv"
    commands = {
        "the gadget from the shell, with an empty cache": [
            *("-m", "aps_geometry", "solve", gadget, "--method", "faces")
        ],
        "compiling the kernel": ["-c", "import aps_geometry.cells.sieve as s; s.rehearse()"],
    }
    for name, command in commands.items():
        with TemporaryDirectory() as cache:
            started, variables = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": cache}
            subprocess.run([sys.executable, *command], env=variables, check=True, stdout=DEVNULL)
            yield "faces", name, f"{time.perf_counter() - started:.2g} s"


def slowest(method: str, n: int, m: int) -> Row:
    worst = {"found": 0.0, "none": 0.0}
    games = [draw(n, m, seed) for draw in DISTRIBUTIONS.values() for seed in SEEDS]
    for game in games:
        least = least_epsilon(game)
        for epsilon, status in around(least.epsilon, bool(least.attained)):
            worst[status] = max(worst[status], checked(game, epsilon, method, status).seconds)
    times = ", ".join(f"{status} {seconds:.2f} s" for status, seconds in worst.items())
    return method, f"{n} x {m:,}, slowest of {len(games)} games", times


def reference_cases(limit: float) -> Iterator[tuple[object, ...]]:
    """Every reference game that a method takes, on both sides of its least epsilon."""
    cases = json.loads((ROOT / "tests" / "cases" / "games.json").read_text())
    for method in ("two-bidder", "few-items", "faces"):
        right, wrong, unknown = 0, [], []
        for case in cases:
            game = Game(case["values"])
            turn = list(around(Fraction(case["least_epsilon"]), case["attained"]))
            try:
                given = [solve(game, e, method, time_limit=limit, jobs=0).status for e, _ in turn]
            except InputError:  # The method does not fit the game.
                continue
            if any(got not in (s, "unknown") for got, (_, s) in zip(given, turn, strict=True)):
                wrong.append(case["name"])
            elif "unknown" in given:
                unknown.append(f"{game.n}x{game.m}")
            else:
                right += 1
        yield method, right, " ".join(wrong) or "none", " ".join(sorted(unknown)) or "none"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--cases",
        type=float,
        metavar="SECONDS",
        help="instead decide every reference game, with this time limit for each run",
    )
    parser.add_argument("rows", nargs="*", help="only these rows, such as budgets or lp")
    args = parser.parse_args()
    limit = args.cases
    print(describe(), end="\n\n")
    if limit is not None:
        print(markdown_table(["method", "right", "wrong", "unknown"], reference_cases(limit)))
        return
    measures: dict[str, Callable[[], Iterable[Row]]] = {
        "rates": face_rates,
        "budgets": lambda: [budget_rate()],
        "lp": lambda: [lp_times()],
        "first-runs": first_runs,
        "faces-cdd": lambda: [plain_rate()],
        "two-bidder": lambda: [slowest("two-bidder", 2, 1000)],
        "few-items": lambda: [slowest("few-items", 20, 2), slowest("few-items", 8, 3)],
    }
    if set(args.rows) - set(measures):
        parser.error(f"choose the rows from {', '.join(measures)}")
    rows = [row for name in args.rows or measures for row in measures[name]()]
    print(markdown_table(["method", "game", "measured"], rows))


if __name__ == "__main__":
    main()
