"""``aps sweep``: solve a grid of synthetic games, or a folder of games, and summarise them."""

import argparse
import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from aps_geometry.cli import common
from aps_geometry.cli.outputs import check_destination
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.examples import DISTRIBUTIONS
from aps_geometry.io.flags import add_reading_flags, read_keywords
from aps_geometry.model import to_epsilon
from aps_geometry.text import counted, listed, number, printable
from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.sweep import Sweep, Task

__all__ = ["add_parser", "run"]

_GRID_FLAGS = ("bidders", "items", "distributions", "seeds", "budget_shares")
_NOTES_SHOWN = 10
_CONNECT_SECONDS = 10


def add_parser(subparsers: common.Subparsers) -> None:
    """Declare the command."""
    parser = subparsers.add_parser(
        "sweep",
        help="solve many games, and summarise them",
        description="For each game of a grid or a folder, decide whether it has an equilibrium "
        "and find its least epsilon. Repeat the command to resume it, or to add games.",
        epilog="Example: aps sweep --bidders 2,3 --items 2-6 --seeds 50 -o sweep.jsonl",
    )
    parser.add_argument(
        "folder", nargs="?", metavar="FOLDER", help="game files, in place of a grid"
    )
    grid = parser.add_argument_group("the grid (a LIST is like 2,3,5 or 2-6, or 10-50:10 in tens)")
    grid.add_argument(
        "--bidders", type=common.whole_numbers, metavar="LIST", help="numbers of bidders"
    )
    grid.add_argument("--items", type=common.whole_numbers, metavar="LIST", help="numbers of items")
    grid.add_argument(
        "--distributions",
        "--distribution",
        type=common.split_list,
        metavar="NAMES",
        help=f"any of {', '.join(DISTRIBUTIONS)}, with commas (default: uniform)",
    )
    grid.add_argument(
        "--seeds", type=_seeds, metavar="N", help="seeds 0 to N - 1, or a LIST (default: 10)"
    )
    grid.add_argument(
        "--budget-shares",
        type=common.split_list,
        metavar="SHARES",
        help="each bidder may spend this share of her value for all items, as in none,1/4,1/10",
    )
    parser.add_argument(
        "-o",
        "--output",
        default="sweep.jsonl",
        metavar="FILE",
        help="the log, to which a line per game is appended (default: sweep.jsonl)",
    )
    plot = parser.add_mutually_exclusive_group()
    plot.add_argument(
        "--plot", metavar="FILE", help="PNG, SVG or PDF (default: the log's name.png)"
    )
    plot.add_argument("--no-plot", action="store_true", help="draw nothing")
    common.add_epsilon(parser)
    common.add_time_limit(parser, "for each game, which then counts as unknown (exit status 3)")
    parser.add_argument(
        "--retry-unknown", action="store_true", help="solve the log's unknown games again"
    )
    common.add_jobs(parser)
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask cluster, not on every local core"
    )
    common.add_json(parser)
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Run or resume the sweep. The status is 3 if any game is unknown or was not reached."""
    from aps_geometry.sweep import draw_sweep, sweep

    epsilon, picture = to_epsilon(args.epsilon), _picture(args)
    tasks = _grid(args) if args.folder is None else _folder(args)
    with _cluster(args) as executor, ProgressLine() as line:
        result = sweep(
            tasks,
            args.output,
            epsilon=epsilon,
            time_limit=args.time_limit,
            retry_unknown=args.retry_unknown,
            jobs=args.jobs,
            executor=executor,
            progress=line,
        )
    picture = picture if result.records else None
    if not args.json:
        _report(result, args)
    if picture is not None:
        draw_sweep(result).save(picture)
        _say(args, f"Drew {picture}.")
    if args.json:
        _print_json(result, args, picture)
    proved = result.complete and all(record.status == "optimal" for record in result.records)
    return common.ANSWERED if proved else common.UNKNOWN


def _seeds(text: str) -> int | list[int]:
    if re.fullmatch(r"[1-9]\d{0,2}(,0\d\d)+", text):
        raise argparse.ArgumentTypeError(f"{text!r} could be a list: write a count without commas")
    return common.whole_numbers(text)[0] if text.isdecimal() else common.whole_numbers(text)


def _grid(args: argparse.Namespace) -> "list[Task]":
    from aps_geometry.sweep import grid

    if args.bidders is None or args.items is None:
        raise InputError("give a folder of games, or a grid such as --bidders 2,3 --items 2-6")
    if "budgets" in read_keywords(args):
        raise InputError("--budgets applies to a folder: give a grid --budget-shares, such as 1/4")
    if read_keywords(args):
        raise InputError("the flags for reading files apply to a folder, not to a grid")
    given = {flag: getattr(args, flag) for flag in _GRID_FLAGS}
    return grid(**{flag: value for flag, value in given.items() if value is not None})


def _folder(args: argparse.Namespace) -> "list[Task]":
    from aps_geometry.sweep.tasks import folder, game_files

    for flag in _GRID_FLAGS:
        if getattr(args, flag) is not None:
            name = flag.replace("_", "-")
            raise InputError(f"--{name} describes a grid: give it or a folder, not both")
    if os.path.isfile(args.folder):
        raise InputError(f"{args.folder} is not a folder: for one game, use 'aps least-epsilon'")
    tasks = folder(args.folder, **read_keywords(args))
    for task in tasks[:_NOTES_SHOWN]:
        _say(args, str(task.note))
    if len(tasks) > _NOTES_SHOWN:
        more = counted(len(tasks) - _NOTES_SHOWN, "more file")
        _say(args, f'Read {more}; each line of the log says how, under "note".')
    _, skipped = game_files(args.folder)
    if skipped:
        _say(args, f"Skipped what is no game file: {listed([entry.name for entry in skipped])}.")
    return tasks


def _picture(args: argparse.Namespace) -> str | None:
    """Where the plot goes. A name that cannot work is refused before the sweep, not after it."""
    from aps_geometry.plot.canvas.drawing import FORMATS, file_format

    check_destination(args.output)
    if args.no_plot:
        return None
    picture = Path(args.plot or Path(args.output).with_suffix(".png"))
    file_format(picture, FORMATS)
    if picture.resolve() == Path(args.output).resolve():
        raise InputError("the plot would replace the log: use -o FILE.jsonl and --plot FILE.png")
    check_destination(str(picture))
    return str(picture)


@contextmanager
def _cluster(args: argparse.Namespace) -> Iterator[object]:
    """A client of the scheduler that the user named, or None."""
    if args.scheduler is None:
        yield None
        return
    if args.jobs is not None:
        raise InputError("--jobs counts local processes: give it or --scheduler, not both")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'aps-geometry[dask]'") from None
    # A lost cluster gets our one line, not Dask's tracebacks.
    for name in ("distributed", "distributed.client", "tornado", "tornado.application"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        if not args.scheduler.strip():  # Dask would start a cluster of its own.
            raise ValueError("the address is empty")
        client = Client(args.scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {args.scheduler!r}: {error}") from None
    with client:
        _say(args, f"Connected to {args.scheduler}: {counted(len(client.nthreads()), 'worker')}.")
        yield client


def _report(result: "Sweep", args: argparse.Namespace) -> None:
    from aps_geometry.sweep.summary import summary_table

    earlier = f" ({result.resumed:,} from before)" if result.resumed else ""
    done = f"{len(result.records):,} of {counted(result.total, 'game')}"
    _say(args, f"Logged {done}{earlier} in {args.output}, after {result.seconds:.1f} s.")
    if not result.complete:
        _say(args, f"Stopped, because {result.reason}. Repeat the command to resume.")
    if result.records:
        _say(args, f"Equilibria at epsilon {number(result.records[0].target)}:")
        print("\n".join(summary_table(result.summary)), flush=True)


def _print_json(result: "Sweep", args: argparse.Namespace, picture: str | None) -> None:
    from aps_geometry.io.results.sweeps import sweep_document
    from aps_geometry.io.writing import write_json

    facts = {
        "complete": result.complete,
        "reason": result.reason,
        "total": result.total,
        "logged": len(result.records),
        "resumed": result.resumed,
        "seconds": result.seconds,
        "log": args.output,
        "plot": picture,
    }
    write_json(sweep_document(to_epsilon(args.epsilon), facts, result.summary), sys.stdout)


def _say(args: argparse.Namespace, line: str) -> None:
    if not args.json:
        print(printable(line), flush=True)
