"""``--certificate``, which ``aps solve`` and ``aps least-epsilon`` share."""

import argparse

from aps_geometry.cli.common import ANSWERED, UNKNOWN
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.cli.terminal import complain
from aps_geometry.model import Game
from aps_geometry.solvers.results import LeastEpsilon, Solution
from aps_geometry.text import printable
from arrangement.errors import TooLargeError

__all__ = ["add_certificate", "check_certifiable", "save_certificate"]


def add_certificate(parser: argparse.ArgumentParser) -> None:
    """Add ``--certificate``."""
    parser.add_argument(
        "--certificate",
        metavar="FILE",
        help="also save a proof of the answer, which 'aps verify' checks",
    )


def check_certifiable(args: argparse.Namespace, game: Game) -> None:
    """Refuse, before a long run, to certify a game that the checker would not read."""
    if args.certificate is not None:
        from aps_geometry.certificate.document import require_certifiable

        instead = "-o FILE to save the answer, and aps check FILE to verify its profile"
        require_certifiable(game, "--certificate", instead)


def save_certificate(
    args: argparse.Namespace, result: Solution | LeastEpsilon, time_limit: float | None
) -> int:
    """Prove an answer that has been delivered, if asked to, and return the exit status."""
    if args.certificate is None:
        return UNKNOWN if result.status == "unknown" else ANSWERED
    if result.status == "unknown":
        return _give_up(args.certificate, "the answer is unknown")
    from aps_geometry.certificate import certify
    from aps_geometry.io.certificates import write_certificate

    seconds_left = None
    if time_limit is not None:
        seconds_left = max(0.0, round(time_limit - result.seconds, 2))
    try:
        with ProgressLine() as line:
            certificate = certify(result, time_limit=seconds_left, progress=line)
        write_certificate(certificate, args.certificate)
    except TooLargeError as error:
        # The error names the seconds that were left, which is not the limit that the user gave.
        is_late = args.time_limit is not None and "time limit" in str(error)
        return _give_up(args.certificate, "the time limit was reached" if is_late else str(error))
    except MemoryError:
        return _give_up(args.certificate, "the memory ran out")
    except KeyboardInterrupt:
        return _give_up(args.certificate, "the run was interrupted")
    if not args.json:
        print(printable(f"Saved the certificate {args.certificate}. 'aps verify' checks it."))
        if result.game.bayesian is not None:
            print("It is about the ordinary game that has a bidder for each type.")
        if result.game.has_budgets:
            print("It leaves out the budgets, which nobody can exceed.")
    return ANSWERED


def _give_up(path: str, reason: str) -> int:
    complain(printable(f"{path} was not written, because {reason}"))
    return UNKNOWN
