"""``aps cells``: the faces of a game and their verdicts."""

import argparse
import sys

from aps_geometry.cli import common
from aps_geometry.cli.inputs import load
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.model import to_epsilon
from arrangement.errors import InputError, TooLargeError
from arrangement.watch import Stopped

__all__ = ["add_parser", "run"]

_OUTPUT_SECONDS = 0.5


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "cells",
        help="list the faces of a game and their verdicts, or inspect one",
        description="List the hyperplanes and faces of a game, with the least epsilon of each "
        "face and whether it holds an equilibrium, or inspect one face and its LP.",
        epilog="Examples: aps cells gadget.csv --face 7; aps cells gadget.csv --graphml g.graphml",
    )
    common.add_game(parser)
    common.add_epsilon(parser)
    one = parser.add_mutually_exclusive_group()
    one.add_argument("--face", type=common.count, metavar="K", help="inspect face K")
    one.add_argument("--alpha", metavar="A1,A2", help="inspect the face that holds this profile")
    one.add_argument("--graphml", metavar="FILE", help="save the cell graph as GraphML")
    parser.add_argument(
        "--regions", action="store_true", help="with --graphml: only regions, joined across walls"
    )
    parser.add_argument(
        "--bids-only",
        action="store_true",
        help="cut by the bid hyperplanes alone, into far fewer faces that fix only the winners",
    )
    parser.add_argument(
        "--method",
        choices=("auto", "lattice", "cdd"),
        default="auto",
        help="how the faces are listed: cdd is the plain incremental method, and slow",
    )
    common.add_time_limit(parser)
    common.add_max_faces(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    """Decompose the game, and return the exit status."""
    from aps_geometry.cells import decompose
    from aps_geometry.cells.verdicts import FaceVerdicts
    from aps_geometry.io.results.cells import cell_document, verdicts_document
    from aps_geometry.io.results.graphml import GRAPHML_FACES, write_graphml
    from aps_geometry.report import cell as one
    from aps_geometry.report import cells as many

    epsilon = to_epsilon(args.epsilon)
    if args.regions and args.graphml is None:
        raise InputError("--regions goes with --graphml FILE")
    check_destination(args.output, args.game)
    check_destination(args.graphml, args.game)
    reading = load(args)
    alpha = None if args.alpha is None else common.read_profile(args.alpha, reading.game)
    budget = GRAPHML_FACES if args.graphml and args.max_faces is None else args.max_faces
    with ProgressLine() as line:
        watch = line.watch(args.time_limit)
        cells = decompose(
            reading.game,
            thresholds=not args.bids_only,
            max_faces=budget,
            progress=watch.tick,
            method=args.method,
        )
        verdicts, saved = FaceVerdicts(cells, epsilon), None
        if alpha is None and args.face is None:
            lists_all = args.all or args.json or args.output or args.graphml
            with watch.stoppable():  # The verdicts so far are kept.
                verdicts.decide(watch.tick, None if lists_all else many.MOST_FACES)
            verdicts.reason = watch.reason
            # A run that met its limit still gets a moment to save its results.
            watch.move_limit(max(_OUTPUT_SECONDS, (args.time_limit or 0) / 20))
        if args.graphml:
            try:
                write_graphml(many.verdict_graph(verdicts, args.regions, watch.tick), args.graphml)
                saved = args.graphml
            except (Stopped, TooLargeError) as stop:
                line.clear()
                print(f"aps: the graph was not saved, because {stop}", file=sys.stderr)
    if alpha is not None or args.face is not None:
        if alpha is None and args.face >= len(cells):
            raise InputError(f"--face: the faces are numbered 0 to {len(cells) - 1}")
        cell = cells[args.face] if alpha is None else cells.locate(alpha)
        lines = one.cell_lines(cells, cell, epsilon, args.all)
        deliver(args, reading.summary(), lines, lambda: cell_document(cells, cell, epsilon))
        return common.ANSWERED
    lines = many.verdict_lines(verdicts, args.all)
    deliver(
        args,
        reading.summary(),
        lines,
        lambda: verdicts_document(verdicts, watch.has_time),
        saved,
    )
    return common.ANSWERED if verdicts.reason is None and saved == args.graphml else common.UNKNOWN
