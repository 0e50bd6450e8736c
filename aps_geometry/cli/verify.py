"""``aps verify``: check a certificate, and state its claim."""

import argparse
import sys
from itertools import islice, product
from typing import TYPE_CHECKING

from aps_geometry.cli import common
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.io.flags import add_reading_flags, read_keywords
from aps_geometry.model import Game, require_rules
from aps_geometry.text import counted, printable
from arrangement.errors import InputError

if TYPE_CHECKING:  # Other commands do not wait for the checker to load.
    from aps_geometry.certificate import Verification
    from aps_geometry.io.reading import Reading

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
        "state its claim. A result that -o saved is for 'aps check'. "
        "Exit status: 0 if it holds, 1 if it does not, 2 if it cannot be read.",
        epilog="Example: aps solve gadget.csv --certificate proof.json; aps verify proof.json",
    )
    parser.add_argument("file", metavar="FILE", help="the certificate, or - for standard input")
    parser.add_argument(
        "--game", metavar="GAME", help="also require that it is about the game in this file"
    )
    parser.add_argument(
        "--explain",
        action=argparse.BooleanOptionalAction,
        help="print the proof as a case analysis; by default, only a short one is printed",
    )
    common.add_json(parser)
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Check the certificate, and return the exit status."""
    from aps_geometry.certificate.verifying import Verification, load, verify
    from aps_geometry.io.results.notices import verification_document
    from aps_geometry.io.writing import write_json

    certificate = load(args.file)
    reading = _read_game(args)
    difference = None
    if reading is not None:
        difference = _difference(certificate.game, reading.game, args.game)
    if difference is None:
        with ProgressLine() as line:
            verdict = verify(certificate, progress=line.watch())
    else:
        verdict = Verification(False, difference, 0, certificate)

    analysis = _analysis(verdict, args)
    if args.json:
        document = verification_document(verdict, analysis)
        if reading is not None:
            document["read"] = reading.summary()
        write_json(document, sys.stdout)
    else:
        lines = _verdict_lines(verdict, reading)
        if analysis:
            lines += ["", *analysis]
        elif verdict and verdict.steps and args.explain is None:
            steps = counted(verdict.steps, "step")
            lines.append(f"Checked {steps} exactly. --explain prints them.")
        print(*map(printable, lines), sep="\n")
    return common.ANSWERED if verdict else _DOES_NOT_HOLD


def _read_game(args: argparse.Namespace) -> "Reading | None":
    """The game of ``--game``. One with budgets that can bind is not that of any certificate."""
    from aps_geometry.io.games import read_game_with_notes

    keywords = read_keywords(args)
    if args.game is None:
        if keywords:
            flag = "--" + next(iter(keywords)).replace("_", "-")
            raise InputError(f"{flag} tells how to read the file of --game, which is not given")
        return None
    reading = read_game_with_notes(args.game, **keywords)
    require_rules(reading.game, "a certificate", instead="aps check, which verifies a saved result")
    return reading


def _difference(proved: Game, given: Game, path: str) -> str | None:
    """How the certificate's values differ from those of the game in a file, if they do."""
    if (given.n, given.m) != (proved.n, proved.m):
        return f"{path} has {counted(given.n, 'bidder')} and {counted(given.m, 'item')}"
    for i, j in product(range(given.n), range(given.m)):
        if given.values[i][j] != proved.values[i][j]:
            return f"bidder {i + 1} has another value for item {j + 1} in {path}"
    return None


def _analysis(verdict: "Verification", args: argparse.Namespace) -> list[str]:
    """The lines of the case analysis, if the flags ask for it or leave a short one to us."""
    from aps_geometry.certificate.narration import narrate

    if not verdict or args.explain is False:
        return []
    narration = narrate(verdict.certificate.document)
    if args.explain:
        return list(narration)
    if args.json or verdict.steps > _SHORT_PROOF:
        return []
    lines = list(islice(narration, _SHORT_ANALYSIS + 1))
    return lines if len(lines) <= _SHORT_ANALYSIS else []


def _verdict_lines(verdict: "Verification", reading: "Reading | None") -> list[str]:
    claim = verdict.certificate.claim
    if verdict:
        lines = [f"The certificate holds. It proves that {claim}."]
    else:
        lines = [f"The certificate does not hold: {verdict.reason}.", f"It claims that {claim}."]
    if reading is not None:
        # The reader may have skipped a column that looks like budgets, and says so here.
        lines.append(reading.summary())
        if verdict and reading.game.has_budgets:
            lines.append("Nobody can exceed those budgets, so the proof holds with them too.")
        elif verdict:
            lines.append("The proof is about those values, in an auction without budgets.")
    return lines
