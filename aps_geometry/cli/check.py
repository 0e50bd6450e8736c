"""``aps check``: verify a profile, or the profile of a saved result."""

import argparse
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from aps_geometry.cli import common, pacing
from aps_geometry.cli.inputs import announced, load, read_options
from aps_geometry.cli.outputs import add_output, check_destination, deliver
from aps_geometry.model import Game, Profile, check, to_epsilon
from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.io.reading import Reading
    from aps_geometry.io.results.solutions import Result, StrategicResult

__all__ = ["add_parser", "run"]


class _SavedProfile(NamedTuple):
    """Profiles that are said to be equilibria at an epsilon, and a remark on which they are."""

    profiles: list[Profile]
    epsilon: Fraction
    remark: str = ""


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "check",
        help="verify a profile or a saved result",
        description="Decide exactly whether a profile is an epsilon-equilibrium, and show who "
        "overspends, and who would deviate, to what, and for how much. The exit status is 1 if "
        "it is none. A result of 'aps pacing' is checked as a market equilibrium.",
        epilog="Examples: aps check gadget.csv --alpha 1/2,1; aps check result.json",
    )
    common.add_game(parser, "a game file, or a saved result, which holds its game and profile")
    parser.add_argument(
        "result", nargs="?", metavar="RESULT", help="a saved result, whose profile is tried in GAME"
    )
    parser.add_argument(
        "--alpha", metavar="A1,A2", help="a multiplier per bidder, as 1/2,1 or as Ann=1/2,Bo=1"
    )
    common.add_epsilon(parser, default=None)
    parser.add_argument(
        "--anarchy",
        action="store_true",
        help="show, bidder by bidder, why an equilibrium keeps 1 - 1/e of the optimal welfare",
    )
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    """Verify the profile, and return the exit status."""
    from aps_geometry.anarchy import anarchy_account, require_anarchy_rules
    from aps_geometry.io.fields import named_fields
    from aps_geometry.io.results.pacing import PacingResult
    from aps_geometry.io.results.solutions import result_document
    from aps_geometry.report.verdicts import verdict_lines

    given = None if args.epsilon is None else to_epsilon(args.epsilon)
    check_destination(args.output, args.game, args.result)
    reading, saved = _load(args)
    if isinstance(saved, PacingResult):
        return pacing.check_saved(args, reading, saved, _difference(reading.game, saved.game))
    if saved is None:
        claim = _SavedProfile([common.read_profile(args.alpha, reading.game)], Fraction(0))
    else:
        claim = _claim_of(saved)
        claim = claim._replace(remark=claim.remark + _difference(reading.game, saved.game))
    epsilon = claim.epsilon if given is None else given
    if args.anarchy:
        require_anarchy_rules(reading.game)
    verdicts = (check(reading.game, alpha, epsilon) for alpha in claim.profiles)
    verdict = max(verdicts, key=lambda verdict: (not verdict.feasible, verdict.regret))
    account = None
    if args.anarchy and verdict.is_equilibrium:
        account = anarchy_account(reading.game, verdict.alpha, epsilon)

    def lines() -> Iterator[str]:
        if claim.remark and given is None:
            yield claim.remark
        yield from verdict_lines(verdict, args.all)
        if account is not None:
            yield from ("", *str(account).split("\n"))
        elif args.anarchy:
            yield from ("", "The price-of-anarchy account needs an equilibrium.")

    def document() -> dict[str, Any]:
        fields = result_document(verdict)
        if account is not None:
            fields["anarchy"] = named_fields(account, "bidders", "approximate_guarantee")
        elif args.anarchy:
            fields["anarchy"] = None
        return fields

    deliver(args, reading.summary(), lines(), document)
    return common.ANSWERED if verdict else common.NO_EQUILIBRIUM


def _load(args: argparse.Namespace) -> tuple["Reading", "Result | None"]:
    """The game, and the saved result unless the profile is given by --alpha."""
    from aps_geometry.io.budgets import with_given_budgets
    from aps_geometry.io.formats import RESULT
    from aps_geometry.io.reading import Reading
    from aps_geometry.io.results.solutions import read_result, result_in
    from aps_geometry.io.source import opened

    if args.alpha is not None:
        if args.result is not None:
            raise InputError("give either --alpha or a saved result, not both")
        return load(args), None
    if args.result is not None:
        reading = load(args)
        result = read_result(args.result)
        game = reading.game
        saved = result.game
        if game.bidders != saved.bidders and set(game.bidders) == set(saved.bidders):
            raise InputError(f"{args.result}: it has the bidders of the game in another order")
        return reading, result
    with opened(args.game, args.encoding) as source:
        text = source.text() if source.kind() == "json" else ""
        if RESULT.name not in text:
            if "aps-certificate" in text:
                raise InputError("this is a certificate, which 'aps verify' takes")
            raise InputError("give the profile to check, as in --alpha 1/2,1, or a saved result")
        read_options(args).refuse_for("a saved result", "encoding", "budgets")
        result = result_in(source)
        game = result.game
        notes = ["a saved result"]
        if args.budgets is not None:
            game = with_given_budgets(game, args.budgets, notes)
        reading = Reading(game, source.name, tuple(notes))
        return announced(reading, args), result


def _difference(game: Game, saved: Game) -> str:
    """A remark, if a result is checked in another game than its own."""
    if game.table != saved.table:
        return " The result was saved for other values."
    if game.budgets != saved.budgets:
        return " The result was saved for other budgets."
    return ""


def _claim_of(result: "StrategicResult") -> _SavedProfile:
    from aps_geometry.equilibrium_set import EquilibriumSet
    from aps_geometry.solvers.results import LeastEpsilon

    remark = "Checking the saved profile at the saved epsilon."
    if isinstance(result, EquilibriumSet):
        profiles = [allocation.alpha for allocation in result.allocations]
        remark = "Checking a saved profile of each allocation. The worst is shown."
    else:
        profiles = [] if result.alpha is None else [result.alpha]
    if not profiles:
        raise InputError("the saved result has no profile to check: to confirm it, solve it again")
    if isinstance(result, LeastEpsilon) and result.attained is False:
        remark = "The least epsilon is not attained, so the profile is checked at its saved regret."
        return _SavedProfile(profiles, result.regret, remark)
    if getattr(result, "status", None) == "unknown":
        remark = "The saved run was cut short. Its best profile is checked at its saved regret."
    return _SavedProfile(profiles, result.epsilon, remark)
