"""``aps cells``: the faces of a game and their verdicts."""

import argparse
import sys
from fractions import Fraction
from typing import TYPE_CHECKING

from aps_geometry.cli import common
from aps_geometry.cli.inputs import load
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.model import Game, to_epsilon
from arrangement.errors import InputError, TooLargeError
from arrangement.watch import Stopped, Watch

if TYPE_CHECKING:
    from aps_geometry.cells import Decomposition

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
    epsilon = to_epsilon(args.epsilon)
    if args.regions and args.graphml is None:
        raise InputError("--regions goes with --graphml FILE")
    check_destination(args.output, args.game)
    check_destination(args.graphml, args.game)
    reading = load(args)
    if args.alpha is None and args.face is None:
        return _list_faces(args, reading.game, reading.summary(), epsilon)
    return _inspect_face(args, reading.game, reading.summary(), epsilon)


def _list_faces(args: argparse.Namespace, game: Game, note: str, epsilon: Fraction) -> int:
    from aps_geometry.cells.verdicts import FaceVerdicts
    from aps_geometry.io.results.cells import verdicts_document
    from aps_geometry.io.results.graphml import GRAPHML_FACES, write_graphml
    from aps_geometry.report.cells import MOST_FACES, verdict_graph, verdict_lines

    max_faces = GRAPHML_FACES if args.graphml and args.max_faces is None else args.max_faces
    lists_all = args.all or args.json or args.output or args.graphml
    saved = None
    with ProgressLine() as line:
        watch = line.watch(args.time_limit)
        verdicts = FaceVerdicts(_decompose(args, game, max_faces, watch), epsilon)
        with watch.stoppable():  # The verdicts so far are kept.
            verdicts.decide(watch, None if lists_all else MOST_FACES)
        verdicts.reason = watch.reason
        # A run that met its limit still gets a moment to save its results.
        watch.move_limit(max(_OUTPUT_SECONDS, (args.time_limit or 0) / 20))
        if args.graphml:
            try:
                write_graphml(verdict_graph(verdicts, args.regions, watch), args.graphml)
                saved = args.graphml
            except (Stopped, TooLargeError) as stop:
                line.clear()
                print(f"aps: the graph was not saved, because {stop}", file=sys.stderr)
    lines = verdict_lines(verdicts, args.all)
    deliver(args, note, lines, lambda: verdicts_document(verdicts, watch.has_time), saved)
    is_complete = verdicts.reason is None and saved == args.graphml
    return common.ANSWERED if is_complete else common.UNKNOWN


def _inspect_face(args: argparse.Namespace, game: Game, note: str, epsilon: Fraction) -> int:
    from aps_geometry.io.results.cells import cell_document
    from aps_geometry.report.cell import cell_lines

    alpha = None if args.alpha is None else common.read_profile(args.alpha, game)
    with ProgressLine() as line:
        cells = _decompose(args, game, args.max_faces, line.watch(args.time_limit))
    if alpha is not None:
        cell = cells.locate(alpha)
    elif args.face < len(cells):
        cell = cells[args.face]
    else:
        raise InputError(f"--face: the faces are numbered 0 to {len(cells) - 1}")
    lines = cell_lines(cells, cell, epsilon, args.all)
    deliver(args, note, lines, lambda: cell_document(cells, cell, epsilon))
    return common.ANSWERED


def _decompose(
    args: argparse.Namespace, game: Game, max_faces: int | None, watch: Watch
) -> "Decomposition":
    from aps_geometry.cells import decompose

    return decompose(
        game, thresholds=not args.bids_only, max_faces=max_faces, progress=watch, method=args.method
    )
