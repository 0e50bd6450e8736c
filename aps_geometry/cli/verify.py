"""``aps verify``: check a certificate, and state its claim."""

import argparse
import sys
from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from aps_geometry.cli import common
from aps_geometry.cli.inputs import announced
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.model import require_rules
from aps_geometry.text import counted, printable

__all__ = ["add_parser", "run"]

_DOES_NOT_HOLD = 1
_SHORT_PROOF = 60  # Steps.
_SHORT_ANALYSIS = 90  # Lines.


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "verify",
        help="check a certificate from solve or least-epsilon",
        description="Check a certificate in exact arithmetic, with no code of the solvers, and "
        "state its claim. Exit status: 0 if it holds, 1 if it does not, 2 if it cannot be read.",
        epilog="Example: aps solve gadget.csv --certificate proof.json; aps verify proof.json",
    )
    parser.add_argument("file", metavar="FILE", help="the certificate, or - for standard input")
    parser.add_argument(
        "--game", metavar="GAME", help="also require that it is about the values in this file"
    )
    parser.add_argument(
        "--explain",
        action=argparse.BooleanOptionalAction,
        help="print the proof as a case analysis; by default, only a short one is printed",
    )
    common.add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Check the certificate, and return the exit status."""
    from aps_geometry.certificate.narration import narrate
    from aps_geometry.certificate.verifying import Verification, load, verify
    from aps_geometry.io.results.notices import verification_document
    from aps_geometry.io.writing import write_json

    certificate = load(args.file)
    document = certificate.document
    difference = None if args.game is None else _difference(certificate.game.values, args)
    if difference:
        verdict = Verification(False, difference, 0, certificate)
    else:
        with ProgressLine() as line:
            watch = line.watch()
            verdict = verify(certificate, progress=lambda steps: watch.tick("checking", steps))
    analysis = []
    if verdict and args.explain:
        analysis = list(narrate(document))
    elif verdict and args.explain is None and not args.json and verdict.steps <= _SHORT_PROOF:
        analysis = list(narrate(document))
        analysis *= len(analysis) <= _SHORT_ANALYSIS
    if args.json:
        write_json(verification_document(verdict, analysis), sys.stdout)
    elif not verdict:
        print(printable(f"The certificate does not hold: {verdict.reason}."))
        print(f"It claims that {certificate.claim}.")
    else:
        print(f"The certificate holds. It proves that {certificate.claim}.")
        if analysis:
            print("", *map(printable, analysis), sep="\n")
        elif args.explain is None and verdict.steps:
            print(f"Checked {counted(verdict.steps, 'step')} exactly. --explain prints them.")
    return common.ANSWERED if verdict else _DOES_NOT_HOLD


def _difference(values: Sequence[Sequence[Fraction]], args: argparse.Namespace) -> str | None:
    """How the certificate's values differ from those of the game in a file, if they do."""
    from aps_geometry.io import read_game_with_notes

    path = args.game
    game = announced(read_game_with_notes(path), args).game
    require_rules(game, "a certificate", instead="aps check, which verifies a saved result")
    if (game.n, game.m) != (len(values), len(values[0])):
        return f"{path} has {counted(game.n, 'bidder')} and {counted(game.m, 'item')}"
    for i, j in product(range(game.n), range(game.m)):
        if game.values[i][j] != values[i][j]:
            return f"bidder {i + 1} has another value for item {j + 1} in {path}"
    return None
