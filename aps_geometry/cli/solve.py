"""``aps solve``: find an equilibrium, or prove that there is none."""

import argparse

from aps_geometry.cli import common
from aps_geometry.cli.certifying import add_certificate, check_certifiable, save_certificate
from aps_geometry.cli.inputs import load
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.model import to_epsilon
from aps_geometry.solvers.solving import METHODS, solve
from aps_geometry.text import printable

__all__ = ["add_parser", "run"]


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "solve",
        help="find an equilibrium, or prove that there is none",
        description="Find a verified epsilon-equilibrium, or prove that there is none.",
        epilog="Example: aps solve gadget.csv --epsilon 7/72",
    )
    common.add_game(parser)
    common.add_epsilon(parser)
    parser.add_argument(
        "--method",
        choices=METHODS,
        default="auto",
        help="search is the fastest, and auto picks it; the others are the paper's algorithms",
    )
    parser.add_argument("--explain", action="store_true", help="narrate a small game LP by LP")
    common.add_time_limit(parser)
    common.add_jobs(parser)
    common.add_max_faces(parser)
    add_certificate(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    """Solve the game, and return the exit status."""
    from aps_geometry.io.results.solutions import result_document
    from aps_geometry.report.solutions import solution_lines

    epsilon = to_epsilon(args.epsilon)
    check_destination(args.output, args.game)
    check_destination(args.certificate, args.game)
    reading = load(args)
    check_certifiable(args, reading.game)
    limit = common.search_limit(args)
    extra = {}
    if args.explain:
        from aps_geometry.explain import explain

        with ProgressLine() as progress:
            watch = progress.watch(limit)
            story = explain(
                reading.game,
                epsilon,
                method=args.method,
                max_faces=args.max_faces,
                progress=watch,
            )
        extra["explanation"] = story
        if limit is not None:
            limit = max(0.0, round(limit - watch.seconds, 2))  # The solver gets what is left.
        if not args.json:
            print("", *map(printable, story.rstrip().split("\n")), "", sep="\n")
    with ProgressLine() as progress:
        result = solve(
            reading.game,
            epsilon,
            args.method,
            time_limit=limit,
            jobs=args.jobs,
            progress=progress,
            max_faces=args.max_faces,
        )
    lines = solution_lines(result, args.all)
    deliver(args, reading.summary(), lines, lambda: result_document(result) | extra)
    return save_certificate(args, result, limit)
