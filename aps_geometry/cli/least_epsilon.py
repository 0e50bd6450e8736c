"""``aps least-epsilon``: how near to an equilibrium a game can get."""

import argparse

from aps_geometry.cli import common
from aps_geometry.cli.certifying import add_certificate, check_certifiable, save_certificate
from aps_geometry.cli.inputs import load
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.solvers.solving import MINIMIZERS, least_epsilon

__all__ = ["add_parser", "run"]


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "least-epsilon",
        help="find how near to an equilibrium a game can get",
        description="Find the exact infimum of the epsilons that admit an equilibrium, whether "
        "it is attained, and a verified profile.",
        epilog="Example: aps least-epsilon market.csv --time-limit 60 -o result.json",
    )
    common.add_game(parser)
    parser.add_argument(
        "--method",
        choices=MINIMIZERS,
        default="search",
        help="search is the faster; faces takes the least over all faces, for a few bidders",
    )
    common.add_time_limit(parser)
    common.add_jobs(parser)
    common.add_max_faces(parser)
    add_certificate(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    """Minimise epsilon, and return the exit status."""
    from aps_geometry.io.results.solutions import result_document
    from aps_geometry.report.solutions import least_epsilon_lines

    check_destination(args.output, args.game)
    check_destination(args.certificate, args.game)
    reading = load(args)
    check_certifiable(args, reading.game)
    with ProgressLine() as line:
        least = least_epsilon(
            reading.game,
            args.method,
            time_limit=common.search_limit(args),
            jobs=args.jobs,
            progress=line,
            max_faces=args.max_faces,
        )
    lines = least_epsilon_lines(least, args.all)
    deliver(args, reading.summary(), lines, lambda: result_document(least))
    return save_certificate(args, least, args.time_limit)
