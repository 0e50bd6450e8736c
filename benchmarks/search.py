"""Time the exact least epsilon of synthetic games, and of any game files.

    python benchmarks/search.py [--sizes 3x200,round-30x30] [--seeds 3] [--jobs 1] [FILE ...]

Each size runs in a fresh process, which gives its peak memory. The kernel is loaded first.
A million items are not among the default sizes: add --sizes 3x1000000 --seeds 1 --time-limit 600.
"""

import argparse
import math
import random
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from aps_geometry import Game, least_epsilon
from aps_geometry.bench.machine import describe, markdown_table, peak_bytes
from aps_geometry.examples import price_of_stability
from aps_geometry.io import read_game
from aps_geometry.model.arrays import from_integers
from aps_geometry.solvers.search import warm_up
from arrangement.exact.rationals import decimal_text

SIZES = (
    "3x200,4x200,5x100,10x10,3x1000,200x3,50x5,15x15,25x25,10x50,"
    "2x100000,3x10000,3x30000,3x100000,"
    "round-30x30,round-40x40,round-100x100,ties14-9x9,ties20-9x9,ties60-9x9,"
    "ties20-3x3000,stability-86"
)
HEADER = ("game", "least epsilon", "attained", "nodes", "seconds", "slowest seed", "peak MB")


def load(source: str, offset: int) -> Game:
    """A file, or ``NxM``, ``round-NxM``, ``tiesD-NxM`` with D digits, or ``stability-M``."""
    if Path(source).exists():
        return read_game(source)
    kind, _, size = source.rpartition("-")
    if kind == "stability":
        return price_of_stability(round(int(size) / (math.e - 1)), int(size))
    n, m = map(int, size.split("x"))
    if kind == "round":
        return round_bids(n, m, 1 + offset)
    if kind.startswith("ties"):
        return near_ties(n, m, int(kind.removeprefix("ties")), 1 + offset)
    return thousandths(n, m, 100 * n + m + offset)


def thousandths(n: int, m: int, seed: int) -> Game:
    """``uniform(n, m, seed)``, drawn as integers so that no fractions add to the peak memory."""
    rng = random.Random(seed)
    rows = [np.fromiter((rng.randint(1, 1000) for _ in range(m)), np.int64) for _ in range(n)]
    return Game(from_integers(np.array(rows), 1000))


def near_ties(n: int, m: int, digits: int, seed: int) -> Game:
    """Every value is 1, but for a random last digit."""
    rng = random.Random(seed)
    return Game([[1 + Fraction(rng.randint(0, 9), 10**digits) for _ in range(m)] for _ in range(n)])


def round_bids(n: int, m: int, seed: int) -> Game:
    """Each bidder values seven items, at 0.1, 0.2, ... or 0.9."""
    rng = random.Random(seed)
    rows = [[Fraction(0)] * m for _ in range(n)]
    for row in rows:
        for j in rng.sample(range(m), 7):
            row[j] = Fraction(rng.randint(1, 9), 10)
    return Game(rows)


def measure(source: str, seeds: int, jobs: int, time_limit: float) -> tuple[object, ...]:
    """One row of the table: the first seed in full, and the worst time of all."""
    warm_up()
    offsets = range(1 if Path(source).exists() or source.startswith("stability") else seeds)
    times = []
    for offset in reversed(offsets):
        result = least_epsilon(load(source, offset), jobs=jobs, time_limit=time_limit)
        times.append(result.seconds)
    epsilon = decimal_text(result.epsilon)
    if result.status != "optimal":
        epsilon = f"unknown, {decimal_text(result.lower_bound)} to {epsilon}"
    return (
        Path(source).name,
        epsilon,
        {True: "yes", False: "no", None: "unknown"}[result.attained],
        f"{result.nodes:,}",
        f"{result.seconds:.2f}",
        f"{max(times):.2f}",
        peak_bytes() // 2**20,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", help="game files to time as well")
    parser.add_argument("--sizes", default=SIZES, help="bidders x items, separated by commas")
    parser.add_argument("--seeds", type=int, default=3, help="games of each size")
    parser.add_argument("--jobs", type=int, default=0, help="threads; 0 for every core")
    parser.add_argument("--time-limit", type=float, default=120, help="seconds per game")
    args = parser.parse_args()
    settings = (args.seeds, args.jobs, args.time_limit)
    sources = [*filter(None, args.sizes.split(",")), *args.files]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        pool.submit(warm_up).result()
        rows = [pool.submit(measure, source, *settings).result() for source in sources]
    print(describe(), markdown_table(HEADER, rows), sep="\n\n")


if __name__ == "__main__":
    main()
