"""``aps pacing``: market equilibria, in which the budgets set the multipliers."""

import argparse
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

from aps_geometry.cli import common
from aps_geometry.cli.inputs import load
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.model import Game
from aps_geometry.text import counted
from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.io.reading import Reading
    from aps_geometry.io.results.pacing import PacingResult
    from aps_geometry.pacing import PacingEquilibria, PacingEquilibrium, PacingVerdict

__all__ = ["add_parser", "check_saved", "run"]


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "pacing",
        help="find the market equilibrium that the budgets set, at first or second price",
        description="Find a pacing equilibrium, exactly: items go to their highest bidders, in "
        "any shares; nobody spends more than her budget; and whoever spends less has the "
        "multiplier 1. Nobody is strategic here, unlike in 'aps solve'.",
        epilog="Example: aps pacing values.csv --budgets 3,9/2,none --price second --every",
    )
    common.add_game(parser)
    parser.add_argument(
        "--price",
        choices=("first", "second"),
        default="first",
        help="whether an item costs its highest bid or its second highest (default: first)",
    )
    parser.add_argument(
        "--every",
        action="store_true",
        help="list all equilibria as convex pieces, with the lowest and the highest revenue",
    )
    parser.add_argument(
        "--method",
        choices=("search", "faces"),
        help="with --every at second price: the pruned search (default), or one LP on each face",
    )
    parser.add_argument("--shares", metavar="FILE", help="also save who gets what, as CSV")
    common.add_time_limit(parser, "stop after this long, as Ctrl-C does (exit status 3)")
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    """Find the equilibria, and return the exit status."""
    from aps_geometry.io.results.pacing import write_shares
    from aps_geometry.io.results.solutions import result_document
    from aps_geometry.pacing import pacing_equilibria, pacing_equilibrium
    from aps_geometry.report.pacing import pacing_lines, pacing_set_lines

    if args.method is not None and not (args.every and args.price == "second"):
        raise InputError("--method needs --price second --every")
    if args.output and args.output.lower().endswith(".csv"):
        raise InputError(f"-o saves JSON: for a table of the shares, use --shares {args.output}")
    check_destination(args.output, args.game)
    check_destination(args.shares, args.game)
    reading = load(args)

    found: PacingEquilibrium | PacingEquilibria
    with ProgressLine() as line:
        if args.every:
            found = pacing_equilibria(
                reading.game,
                args.price,
                method=args.method or "search",
                time_limit=args.time_limit,
                progress=line,
            )
            lines = pacing_set_lines(found, args.all)
        else:
            found = pacing_equilibrium(
                reading.game, args.price, time_limit=args.time_limit, progress=line
            )
            lines = pacing_lines(found, args.all)

    answered = found.status == "found"
    if args.shares and not answered:
        lines = chain(lines, ["No shares were saved."])
    saved_shares = None
    try:
        if args.shares and answered:
            write_shares(found, args.shares)
            saved_shares = args.shares
    finally:  # The answer is delivered even if the shares cannot be saved.
        deliver(args, reading.summary(), lines, lambda: result_document(found), saved_shares)
    return common.ANSWERED if answered else common.UNKNOWN


def check_saved(
    args: argparse.Namespace, reading: "Reading", saved: "PacingResult", difference: str
) -> int:
    """``aps check`` on a saved market equilibrium, or on every corner of saved pieces."""
    from aps_geometry.io.results.solutions import result_document
    from aps_geometry.pacing import PacingEquilibria
    from aps_geometry.report.pacing import pacing_verdict_lines

    if args.epsilon is not None or args.anarchy:
        raise InputError("--epsilon and --anarchy are for strategic equilibria, not market ones")
    claims: list[PacingEquilibrium | PacingVerdict]
    if isinstance(saved, PacingEquilibria):
        claims = [corner for piece in saved.pieces for corner in piece.corners]
        remark = (
            f"Checking the {counted(len(claims), 'corner')} of the saved pieces, but not that the "
            "list is complete. The first that fails is shown, or else the last."
        )
    else:
        claims = [] if saved.alpha is None else [saved]
        remark = "Checking the saved multipliers and shares."
    if not claims:
        raise InputError("the saved run was cut short, so it has no equilibrium to check")

    for claim in claims:
        verdict = _verdict_on(claim, reading.game)
        if not verdict:
            break
    lines = [remark + difference, *pacing_verdict_lines(verdict, args.all)]
    deliver(args, reading.summary(), lines, lambda: result_document(verdict))
    return common.ANSWERED if verdict else common.NO_EQUILIBRIUM


def _verdict_on(claim: "PacingEquilibrium | PacingVerdict", game: Game) -> "PacingVerdict":
    """The definition, and then whether the saved figures are those that follow from it."""
    from aps_geometry.pacing import check_pacing

    verdict = check_pacing(game, claim.alpha or (), claim.shares, claim.price)
    if verdict and (verdict.prices, verdict.spend) != (claim.prices, claim.spend):
        fault = "The saved prices or spending do not follow from the multipliers and shares."
        return replace(verdict, faults=(fault,))
    return verdict
