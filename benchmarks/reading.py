"""Measure how long a large game takes to read, and how much memory a sparse one needs.

Run ``python benchmarks/reading.py``. It writes synthetic games, and prints the processor time to
read each as a Markdown table. ``--only wide long`` measures just those rows.
"""

import argparse
import json
import random
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

from aps_geometry.bench.machine import describe, markdown_table
from aps_geometry.io import read_game_with_notes

BIDDERS = ("Ann", "Bo", "Cy")


def prices(items: int) -> list[list[float]]:
    """A row for each bidder. The values are amounts of money, nearly all different."""
    rng = random.Random(items)
    return [[rng.randint(1, 10**8) / 100 for _ in range(items)] for _ in BIDDERS]


def bare(items: int) -> str:
    """Nothing but the values."""
    return "\n".join(",".join(map(str, row)) for row in prices(items))


def wide(items: int) -> str:
    """A header, and a name before each row."""
    header = ",".join(["bidder", *(f"item {j}" for j in range(items))])
    rows = zip(BIDDERS, bare(items).split("\n"), strict=True)
    return "\n".join([header, *(f"{name},{row}" for name, row in rows)])


def euros(items: int) -> str:
    """Values like 1.200,50 €."""
    text = "\n".join(";".join(f"{value:_.2f} €" for value in row) for row in prices(items))
    return text.replace(".", ",").replace("_", ".")


def long(items: int) -> str:
    """A row for each bid."""
    rows = zip(BIDDERS, prices(items), strict=True)
    bids = (f"{name},item {j},{value}" for name, row in rows for j, value in enumerate(row))
    return "\n".join(["bidder,item,value", *bids])


def as_json(items: int) -> str:
    """The values under a key."""
    return json.dumps({"values": prices(items)})


def sparse(_: int) -> str:
    """2,000 bidders with 50 bids each, and each of 100,000 items has one."""
    rng = random.Random(0)
    items = rng.sample(range(100_000), 100_000)
    bids = (f"firm {k // 50},item {j},{rng.randint(1, 999) / 100}" for k, j in enumerate(items))
    return "\n".join(["bidder,item,value", *bids])


FILES: dict[str, tuple[str, Callable[[int], str]]] = {
    "bare": ("CSV of decimals, without names", bare),
    "wide": ("wide CSV with names", wide),
    "euros": ("CSV like `1.200,50 €`", euros),
    "long": ("long CSV", long),
    "json": ("JSON", as_json),
    "sparse": ("long CSV with 50 bids a bidder", sparse),
}


def measure(path: Path, repeats: int, memory: bool) -> list[str]:
    """The size of the game, the least processor time of a few runs, and the peak of memory."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        game = read_game_with_notes(path).game
        times.append(time.process_time() - start)
    row = [f"{game.n:,} x {game.m:,}", f"{min(times):.2f} s"]
    if memory:
        tracemalloc.start()
        read_game_with_notes(path)
        row.append(f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
        tracemalloc.stop()
    return row


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=300_000)
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--only", nargs="+", choices=FILES, default=list(FILES))
    parser.add_argument("--no-memory", action="store_true", help="skip the slow, traced run")
    args = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for key in args.only:
            title, write = FILES[key]
            path = Path(folder, key)
            path.write_text(write(args.items), encoding="utf-8")
            rows.append([title, *measure(path, args.repeats, not args.no_memory)])
    header = ["file", "game", "time"] if args.no_memory else ["file", "game", "time", "peak memory"]
    print(markdown_table(header, rows))
    print(f"\n{describe()}")


if __name__ == "__main__":
    main()
