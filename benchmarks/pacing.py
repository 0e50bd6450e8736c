"""Time the market equilibria beside cvxpy and z3, and print the tables of docs/markets.md.

    python -m benchmarks.pacing                     every row
    python -m benchmarks.pacing 100x1000 5x10       some rows
    python -m benchmarks.pacing --no-peers

Our time runs from a numpy or scipy array to the verified result. The peers need the extra "bench".
"""

import argparse
import time
from functools import partial

import numpy as np
from scipy import sparse

from aps_geometry import Game, pacing_equilibria, pacing_equilibrium
from aps_geometry.bench.machine import describe, markdown_table
from aps_geometry.examples.generators import graded_budgets

# Bidders, items, and the items that each bidder values if those are not all.
FIRST_PRICE = [(3, 100_000, None), (100, 1_000, None), (2_000, 10_000, 50)]
SECOND_PRICE = [(3, 20), (3, 200), (5, 10), (3, 2_000), (7, 10), (26, 23), (100, 1_000)]
MOST_BIDDERS_TO_LIST = 7
SMALL_ENOUGH_FOR_Z3 = 60  # Values.


def uniform_values(n, m, each=None, seed=0):
    """Synthetic values from 0.001, 0.002, ..., 1, as a dense or a sparse array."""
    rng = np.random.default_rng(seed)
    if each is None:
        return rng.integers(1, 1001, (n, m)) / 1000
    rows = np.repeat(np.arange(n), each)
    columns = np.concatenate([rng.choice(m, each, replace=False) for _ in range(n)])
    return sparse.csr_array((rng.integers(1, 1001, n * each) / 1000, (rows, columns)), (n, m))


def timed(work):
    start = time.perf_counter()
    answer = work()
    return answer, time.perf_counter() - start


def cvxpy_multipliers(values, budgets):
    """The convex program in doubles. Clarabel needs the objective divided by m."""
    import cvxpy

    n, m = values.shape
    bids = sparse.coo_array(values)
    alpha = cvxpy.Variable(n)
    price = cvxpy.Variable(m, nonneg=True)
    money = np.array(budgets, dtype=float)
    objective = cvxpy.Minimize((cvxpy.sum(price) - money @ cvxpy.log(alpha)) / m)
    rows = [price[bids.col] >= cvxpy.multiply(bids.data, alpha[bids.row]), alpha <= 1]
    try:
        cvxpy.Problem(objective, rows).solve(solver="CLARABEL")
    except cvxpy.SolverError:
        return None
    return alpha.value


def first_price_row(n, m, each, peers):
    values = uniform_values(n, m, each)
    budgets = graded_budgets(n, m)
    found, seconds = timed(lambda: pacing_equilibrium(Game(values, budgets=budgets)))
    name = f"{n:,} x {m:,}" + (f", {each} items for each bidder" if each else "")
    row = [name, f"{len(found.split_items):,}", f"{seconds:.2f}"]
    if not peers:
        return [*row, "", "", ""]
    approximate, peer_seconds = timed(partial(cvxpy_multipliers, values, budgets))
    if approximate is None:
        return [*row, "fails", "", ""]
    error = np.abs(approximate - np.array(found.alpha, dtype=float)).max()
    return [*row, f"{peer_seconds:.1f}", f"{peer_seconds / seconds:.1f}", f"{error:.0e}"]


def second_price_row(n, m, z3_seconds):
    values = uniform_values(n, m)
    budgets = graded_budgets(n, m)
    _, one_seconds = timed(lambda: pacing_equilibrium(Game(values, budgets=budgets), "second"))
    row = [f"{n} x {m:,}", f"{one_seconds:.2f}"]
    if n > MOST_BIDDERS_TO_LIST:
        return [*row, "not run", "", "not run"]
    every, seconds = timed(lambda: pacing_equilibria(Game(values, budgets=budgets), "second"))
    row += [f"{seconds:.2f}", len(every.pieces)]
    if not z3_seconds or n * m > SMALL_ENOUGH_FOR_Z3:
        return [*row, "not run"]
    from tests.z3_market import MarketModel

    revenues, peer_seconds = timed(
        lambda: MarketModel(every.game, "second").revenue_range(z3_seconds)
    )
    if revenues is None:
        return [*row, f"over {z3_seconds:g}"]
    assert revenues == (every.lowest.revenue, every.highest.revenue), "z3 disagrees"
    return [*row, f"{peer_seconds:.1f}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rows", nargs="*", help="sizes such as 100x1000; by default all")
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument("--z3-seconds", type=float, default=120)
    args = parser.parse_args()
    peers = not args.no_peers

    def chosen(sizes):
        return [size for size in sizes if not args.rows or f"{size[0]}x{size[1]}" in args.rows]

    print(describe("cvxpy", "z3-solver"), end="\n\n")
    if chosen(FIRST_PRICE):
        first_price_row(400, 2_000, 5, peers)  # Neither side is timed while it loads its modules.
        header = ["market", "split items", "exact (s)", "cvxpy (s)", "ratio", "cvxpy's error"]
        rows = (first_price_row(*size, peers) for size in chosen(FIRST_PRICE))
        print(markdown_table(header, rows), end="\n\n")
    if chosen(SECOND_PRICE):
        second_price_row(2, 100, 0)
        header = ["market", "one (s)", "all (s)", "pieces", "z3 (s)"]
        z3_seconds = args.z3_seconds if peers else 0
        rows = (second_price_row(*size, z3_seconds) for size in chosen(SECOND_PRICE))
        print(markdown_table(header, rows))


if __name__ == "__main__":
    main()
