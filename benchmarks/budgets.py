"""Time the exact least epsilon of synthetic games with budgets.

python benchmarks/budgets.py [--sizes 3x200,5x50] [--seeds 3] [--time-limit 60]
"""

import argparse

from aps_geometry import least_epsilon
from aps_geometry.bench.machine import describe, markdown_table
from aps_geometry.examples.generators import graded_budgets, uniform
from arrangement.exact.rationals import decimal_text

SIZES = "3x6,3x200,2x1000,3x1000,4x60,5x50,3x10000,6x30,8x8"
HEADER = ("game", "least epsilon", "attained", "boxes", "LPs", "seconds", "slowest seed")


def measure(size: str, seeds: int, time_limit: float) -> tuple[object, ...]:
    """One row of the table: the first seed in full, and the worst time of all."""
    n, m = map(int, size.split("x"))
    results = []
    for seed in range(100 * n + m, 100 * n + m + seeds):
        game = uniform(n, m, seed).with_budgets(graded_budgets(n, m))
        results.append(least_epsilon(game, time_limit=time_limit))
    times = [
        f"{result.seconds:.2f}" if result.status == "optimal" else f"over {time_limit:g}"
        for result in (results[0], max(results, key=lambda result: result.seconds))
    ]
    first = results[0]
    epsilon = decimal_text(first.epsilon) if first.status == "optimal" else "unknown"
    attained = {True: "yes", False: "no", None: "unknown"}[first.attained]
    return size, epsilon, attained, f"{first.nodes:,}", f"{first.lps:,}", *times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", default=SIZES, help="bidders x items, separated by commas")
    parser.add_argument("--seeds", type=int, default=3, help="games of each size")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds per game")
    args = parser.parse_args()
    measure("3x8", 1, args.time_limit)  # This loads numpy and the solver.
    rows = [measure(size, args.seeds, args.time_limit) for size in args.sizes.split(",")]
    print(describe(), markdown_table(HEADER, rows), sep="\n\n")


if __name__ == "__main__":
    main()
