"""How often an exact equilibrium exists as budgets tighten, and its liquid welfare at worst.

The games are synthetic, with uniform values. This prints the table of docs/budgets.md.
"""

import argparse
from collections.abc import Iterator, Sequence
from fractions import Fraction

from aps_geometry import equilibria
from aps_geometry.bench.machine import markdown_table
from aps_geometry.sweep import Record, Task, draw_sweep, grid, sweep

SIZES = ["2x2", "2x4", "3x3"]
SHARES = [None, "3/4", "1/2", "1/3", "1/4", "1/8", "1/16"]


def worst_ratio(task: Task, record: Record) -> Fraction:
    """Over all the game's equilibria, where the sweep has looked at one."""
    worst = equilibria(task.game(), max_pieces=0, jobs=1).worst_liquid_welfare
    if worst is None:
        raise SystemExit(f"{task.name}: the sweep found an equilibrium, and equilibria did not")
    optimum = record.optimal_liquid_welfare or record.optimal_welfare  # The same without budgets.
    return worst / optimum


def columns(games: Sequence[tuple[Task, Record]]) -> Iterator[str]:
    """For the games of one size and share."""
    found = [(task, record) for task, record in games if record.equilibrium == "found"]
    yield f"{len(found) / len(games):.1%}"
    yield f"{sum(record.epsilon == 0 for _, record in games) / len(games):.1%}"
    ratios = [worst_ratio(task, record) for task, record in found]
    yield f"{float(min(ratios)):.0%}" if ratios else "-"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", default=SIZES, help="bidders by items, such as 2x3")
    parser.add_argument("--seeds", type=int, default=200, help="games of each size")
    parser.add_argument("--log", help="keep the records here, and resume from them")
    parser.add_argument("--plot", help="save the figure here")
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    tasks = []
    for size in args.sizes:
        bidders, items = map(int, size.split("x"))
        tasks += grid(bidders, items, seeds=args.seeds, budget_shares=SHARES)
    result = sweep(tasks, args.log, jobs=args.jobs)
    if not result.complete:
        raise SystemExit(result.reason)

    groups: dict[tuple[str, str], list[tuple[Task, Record]]] = {}
    for task, record in zip(tasks, result.records, strict=True):
        key = (f"{task.bidders}x{task.items}", str(task.budget_share or "none"))
        groups.setdefault(key, []).append((task, record))
    header = ["game", "budget share", "exact equilibrium", "least ε is 0", "worst liquid welfare"]
    print(markdown_table(header, ([*key, *columns(games)] for key, games in groups.items())))
    if args.plot:
        draw_sweep(result).save(args.plot, dpi=90)


if __name__ == "__main__":
    main()
