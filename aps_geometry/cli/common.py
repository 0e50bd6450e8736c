"""What the commands share: flags, their values, and exit statuses."""

import argparse
import math
import re
from typing import TypeAlias

from aps_geometry.io.flags import add_reading_flags
from aps_geometry.model import Game, Profile
from arrangement.errors import InputError

__all__ = [
    "ANSWERED",
    "BAD_INPUT",
    "NO_EQUILIBRIUM",
    "UNKNOWN",
    "Subparsers",
    "add_epsilon",
    "add_game",
    "add_jobs",
    "add_json",
    "add_max_faces",
    "add_time_limit",
    "count",
    "read_profile",
    "search_limit",
    "split_list",
    "split_pairs",
    "whole_numbers",
]

ANSWERED, NO_EQUILIBRIUM, BAD_INPUT, UNKNOWN = range(4)

_RANGE = re.compile(r"(\d{1,30})(?:-(\d{1,30})(?::([1-9]\d{0,30}))?)?", re.ASCII)
_LONGEST_RANGE = 10**6

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_game(parser: argparse.ArgumentParser, help: str = "") -> None:
    """Add the positional ``game``, and the flags that settle how an ambiguous file is read."""
    default = "a CSV, TSV, xlsx, JSON or .npy file with a row per bidder, or - for standard input"
    parser.add_argument("game", metavar="GAME", help=help or default)
    add_reading_flags(parser)


def add_epsilon(parser: argparse.ArgumentParser, default: str | None = "0") -> None:
    """Add ``--epsilon``, as text for ``to_epsilon``."""
    parser.add_argument(
        "-e",
        "--epsilon",
        default=default,
        metavar="E",
        help="the gain that a bidder may forgo, in the unit of the values, such as 7/72 or 0.1"
        + ("" if default is None else f" (default: {default})"),
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    """Add ``--json``."""
    parser.add_argument(
        "--json", action="store_true", help="print one JSON object, with exact numbers as strings"
    )


def search_limit(args: argparse.Namespace) -> float | None:
    """The time limit. Under any limit, even infinity, a first search does not wait for numba.

    With ``--jobs`` it does wait, so that runs on different workers give the very same profile.
    """
    limit: float | None = args.time_limit
    return math.inf if limit is None and args.jobs is None else limit


def add_time_limit(parser: argparse.ArgumentParser, help: str = "") -> None:
    """Add ``--time-limit``, in seconds or None."""
    default = "stop after this long with the best so far, as Ctrl-C does (exit status 3)"
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help=help or default)


def add_jobs(parser: argparse.ArgumentParser) -> None:
    """Add ``--jobs``: None if it is absent, and 0, for every core, if it is bare."""
    parser.add_argument(
        "-j",
        "--jobs",
        type=count,
        nargs="?",
        const=0,
        metavar="N",
        help="use N workers, or every core if N is 0 or left out; the answer is the same",
    )


def add_max_faces(parser: argparse.ArgumentParser) -> None:
    """Add ``--max-faces``: None for the default limit."""
    parser.add_argument(
        "--max-faces", type=count, metavar="N", help="the most faces that may be listed"
    )


def count(text: str) -> int:
    """An argparse type: a whole number, 0 or more, also written as 5e6 or 5,000,000."""
    number = _number(text.replace(",", ""))
    if not (number >= 0 and number.is_integer()):
        raise argparse.ArgumentTypeError(f"expected a whole number, 0 or more, got {text!r}")
    return int(text) if text.isdecimal() else int(number)


def whole_numbers(text: str) -> list[int]:
    """An argparse type: a list like 2,3,5 or 2-6, or 10-50:10 in tens."""
    numbers: list[int] = []
    for part in split_list(text):
        match = _RANGE.fullmatch(part)
        if match is None or int(match[2] or match[1]) < int(match[1]):
            raise argparse.ArgumentTypeError(f"expected a list like 2,3,5 or 2-6, got {text!r}")
        span = range(int(match[1]), int(match[2] or match[1]) + 1, int(match[3] or 1))
        numbers += span[: _LONGEST_RANGE + 1]
        if len(numbers) > _LONGEST_RANGE:
            raise argparse.ArgumentTypeError(f"{text!r} has more than {_LONGEST_RANGE:,} entries")
    return numbers


def split_list(text: str) -> list[str]:
    """The entries of a flag such as ``--alpha 1/2,1``."""
    inner = text.strip().strip("[]")
    if _is_in_brackets(inner):
        inner = inner[1:-1]
    # Spaces separate plain numbers, but not the parts of a name or of a formula.
    entries = inner.split(",") if re.search("[,=(^√]", inner) else inner.split()
    return [entry.strip().strip("\"'") for entry in entries]


def split_pairs(text: str) -> list[tuple[str, str]]:
    """The names and values of a flag. A name may hold commas, and a value without one gets "".

    >>> split_pairs("Ann, type 1=1/2,Bo=1,0")
    [('Ann, type 1', '1/2'), ('Bo', '1'), ('', '0')]
    """
    pairs = []
    pending: list[str] = []
    for entry in split_list(text):
        pending.append(entry)
        if "=" in entry:
            name, _, value = ", ".join(pending).rpartition("=")
            pairs.append((name.strip(), value))
            pending = []
    return pairs + [("", value) for value in pending]


def read_profile(text: str, game: Game) -> Profile:
    """The profile in a flag: ``1/2,1`` in row order, or ``Ann=1/2,Bo=1`` by name."""
    if "=" not in text:
        return game.profile(split_list(text))
    pairs = split_pairs(text)
    named = dict(pairs)
    if len(named) < len(pairs) or "" in named:
        raise InputError("alpha: name each bidder once, as in Ann=1/2,Bo=1")
    return game.profile(named)


def _is_in_brackets(text: str) -> bool:
    """Whether one pair holds it all, as in (1, sqrt(2)), and not as in (1+sqrt(5))/(2)."""
    depth = 0
    for position, character in enumerate(text):
        depth += {"(": 1, ")": -1}.get(character, 0)
        if depth == 0:
            return 0 < position == len(text) - 1
    return False


def _seconds(text: str) -> float:
    seconds = _number(text)
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"expected seconds, 0 or more, got {text!r}")
    return seconds


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
