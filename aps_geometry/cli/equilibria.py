"""``aps equilibria``: the whole set of equilibria."""

import argparse

from aps_geometry.cli import common
from aps_geometry.cli.inputs import load
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.model import to_epsilon

__all__ = ["add_parser", "run"]


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "equilibria",
        help="list all equilibria, with welfare and revenue bounds",
        description="List all epsilon-equilibria as convex pieces, grouped by allocation, with "
        "the range of welfare and revenue and the prices of anarchy and of stability.",
        epilog="Example: aps equilibria gadget.csv --epsilon 1/8",
    )
    common.add_game(parser)
    common.add_epsilon(parser)
    parser.add_argument(
        "--max-pieces",
        type=common.count,
        metavar="N",
        help="the most pieces to list; with 0, only the allocations and their welfare are found",
    )
    common.add_time_limit(parser)
    common.add_jobs(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    """List the set, and return the exit status."""
    from aps_geometry.equilibrium_set import equilibria
    from aps_geometry.io.results.solutions import result_document
    from aps_geometry.report.equilibria import equilibria_lines

    epsilon = to_epsilon(args.epsilon)
    check_destination(args.output, args.game)
    reading = load(args)
    with ProgressLine() as line:
        found = equilibria(
            reading.game,
            epsilon,
            max_pieces=args.max_pieces,
            time_limit=common.search_limit(args),
            jobs=args.jobs,
            progress=line,
        )
    lines = equilibria_lines(found, args.all)
    deliver(args, reading.summary(), lines, lambda: result_document(found, all_vertices=args.all))
    answered = found.allocations_complete if args.max_pieces == 0 else found.complete
    return common.ANSWERED if answered else common.UNKNOWN
