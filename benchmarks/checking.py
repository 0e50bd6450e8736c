"""Time building and checking large games, and print a Markdown table.

python benchmarks/checking.py [ROW ...], where the rows count from 1.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from aps_geometry import Game, check
from aps_geometry.bench.machine import describe, markdown_table

REPEATS = 3


class Case(NamedTuple):
    """Synthetic values, and multipliers that are repeated until every bidder has one."""

    name: str
    values: Callable[[], object]
    multipliers: tuple[str, ...] = ("1/2", "3/5")


def integers(n: int, m: int) -> np.ndarray:
    """Uniform from 1 to 1,000."""
    return np.random.default_rng(0).integers(1, 1001, (n, m))


def market(n: int, m: int, bids: int) -> sparse.coo_array:
    """Each bidder values so many random items."""
    random = np.random.default_rng(0)
    columns = np.concatenate([random.choice(m, bids, replace=False) for _ in range(n)])
    return sparse.coo_array(
        (integers(n, bids).ravel(), (np.repeat(range(n), bids), columns)), (n, m)
    )


CASES = [
    Case("2x100,000 integers", lambda: integers(2, 100_000)),
    Case(
        "the same, at multipliers of 12 digits over 12",
        lambda: integers(2, 100_000),
        ("123456789123/234567891235", "323456789123/534567891237"),
    ),
    Case("2x100,000 floats of 3 decimals", lambda: integers(2, 100_000) / 1000),
    Case("2x100,000 floats of 17 digits", lambda: np.random.default_rng(0).random((2, 100_000))),
    Case("3x1,000,000 integers", lambda: integers(3, 1_000_000)),
    Case("2,000x100,000, sparse, 50 bids each", lambda: market(2000, 100_000, 50)),
]


def measure(case: Case) -> list[object]:
    """The best of a few times, and the peak of memory in a run of its own."""
    values = case.values()
    building = checking = float("inf")
    for _ in range(REPEATS):
        start = time.perf_counter()
        game = Game(values)
        built = time.perf_counter()
        alpha = (case.multipliers * game.n)[: game.n]
        check(game, alpha)
        checking = min(checking, time.perf_counter() - built)
        building = min(building, built - start)
    tracemalloc.start()
    check(Game(values), alpha)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return [case.name, f"{building:.3f}", f"{checking:.3f}", f"{peak / 1e6:.0f}"]


if __name__ == "__main__":
    chosen = [CASES[int(row) - 1] for row in sys.argv[1:]] or CASES
    print(describe(), end="\n\n")
    header = ["values", "`Game` (s)", "`check` (s)", "peak memory (MB)"]
    print(markdown_table(header, map(measure, chosen)))
