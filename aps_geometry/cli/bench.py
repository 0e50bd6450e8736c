"""``aps bench``: how the faces, and the time to decide a game, grow with the number of items."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from aps_geometry.cli import common
from aps_geometry.examples import DISTRIBUTIONS
from aps_geometry.solvers.solving import METHODS
from aps_geometry.text import printable
from arrangement.errors import InputError
from arrangement.exact.rationals import to_fraction

if TYPE_CHECKING:
    from aps_geometry.bench.plan import Plan

__all__ = ["add_parser", "run"]

_SOLVERS = (*(method for method in METHODS if method != "auto"), "z3", "highs")
_ITEMS = [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, *(2**power for power in range(5, 18))]
_QUICK_ITEMS = [1, 2, 3, 4, 6, 8, 12, *(2**power for power in range(4, 15))]


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "bench",
        help="measure how each method scales with the number of items",
        description="On seeded synthetic games, list the faces, find the least epsilon, and have "
        "each solver decide an epsilon near it, on one core. A solver leaves when it first meets "
        "the time cap. Writes scaling.csv and four log-log plots, and prints a table. Ctrl-C "
        "keeps what has been measured.",
        epilog="Example: aps bench --bidders 3 --items 2-12:2 --solvers faces,search -o mine",
    )
    add, numbers = parser.add_argument, common.whole_numbers
    add("--quick", action="store_true", help="fewer games, and a shorter cap")
    add("--bidders", type=numbers, default=[2, 3, 4, 5], metavar="N,...", help="default 2,3,4,5")
    add("--items", type=numbers, metavar="M,...", help="default 1 to 131072; quick to 16384")
    add("--seeds", type=numbers, metavar="S,...", help="default 0,1,2; quick 0")
    add("--distribution", choices=list(DISTRIBUTIONS), default="uniform", help="default uniform")
    add("--cap", type=float, metavar="SECONDS", help="for each task on a game; default 5, quick 2")
    add("--share", default="9/10", help="decide this multiple of the least epsilon; default 9/10")
    add(
        "--solvers",
        type=common.split_list,
        default=_SOLVERS,
        metavar="NAMES",
        help=f"any of {', '.join(_SOLVERS)}, with commas; default all",
    )
    add("-o", "--output", default="aps-bench", metavar="FOLDER", help="default aps-bench")
    add("--replot", action="store_true", help="only redraw, from the folder's scaling.csv")


def run(args: argparse.Namespace) -> int:
    """Measure and draw, and return the exit status."""
    from aps_geometry.bench.charts import draw_all
    from aps_geometry.bench.table import read_results, summary

    plan, path = _plan(args), Path(args.output, "scaling.csv")
    if not args.replot:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            _measure(plan, path)
        except KeyboardInterrupt:
            _say(f"Interrupted: --replot draws what {path} holds")
            return common.UNKNOWN
    plots = draw_all(path, path.parent)
    print(*map(printable, summary(read_results(path)).split("\n")), sep="\n", flush=True)
    _say("See " + ", ".join(map(str, [path, *plots])))
    return common.ANSWERED


def _plan(args: argparse.Namespace) -> "Plan":
    from aps_geometry.bench.plan import Plan
    from aps_geometry.examples.sizes import MAX_VALUES, check_size

    items, seeds, cap = (_QUICK_ITEMS, [0], 2.0) if args.quick else (_ITEMS, [0, 1, 2], 5.0)
    if not args.bidders or 0 in args.bidders + (args.items or []):
        raise InputError("a game needs at least one bidder and one item")
    # The default sizes stop where the games would be too large to draw.
    items = args.items or [m for m in items if m == 1 or m * max(args.bidders) <= MAX_VALUES]
    seeds = args.seeds or seeds
    if args.cap is not None:
        cap = args.cap
    share = to_fraction(args.share, "--share")
    check_size(max(args.bidders), max(items))
    if not 0 < cap <= 10**6:
        raise InputError("--cap: expected seconds, above 0 and at most 1000000")
    if share < 0:
        raise InputError("--share: expected 0 or more")
    if unknown := [name for name in args.solvers if name not in _SOLVERS]:
        raise InputError(f"--solvers: choose from {', '.join(_SOLVERS)}, got {unknown[0]!r}")
    solvers = list(args.solvers)
    if "z3" in solvers and find_spec("z3") is None and not args.replot:
        _say("Skipping z3: install it with pip install z3-solver")
        solvers = [name for name in solvers if name != "z3"]
    return Plan(
        bidders=sorted(set(args.bidders)),
        items=sorted(set(items)),
        seeds=sorted(set(seeds)),
        distribution=args.distribution,
        solvers=solvers,
        share=share,
        cap=cap,
    )


def _measure(plan: "Plan", path: Path) -> None:
    """Save after each measurement."""
    from aps_geometry.bench.machine import machine
    from aps_geometry.bench.measure import warm_up
    from aps_geometry.bench.table import write_results

    _say("Warming up: the first run compiles the kernels")
    for task in plan.tasks:
        warm_up(task)
    facts = machine("scipy", "z3-solver")
    shared = {"distribution": plan.distribution, "share": plan.share, "cap": plan.cap, **facts}
    rows = []
    for found in plan.measurements():
        rows.append(found | shared)
        line = "{bidders} x {items}, seed {seed}: {task} {status}".format_map(found)
        _say(f"{line}, {found.get('seconds', 0):.3f} s")
        write_results(rows, path)


def _say(line: str) -> None:
    print(printable(line), file=sys.stderr)
