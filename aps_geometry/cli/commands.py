"""The table of commands, and the exit status of each way in which one can end.

Each command is a module with ``add_parser(subparsers)`` and ``run(args) -> int``. It imports
what is slow to load inside ``run``, so that ``aps --help`` answers at once.
"""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from aps_geometry import __version__
from aps_geometry.cli import (
    bench,
    cells,
    check,
    dynamics,
    equilibria,
    example,
    explore,
    faces,
    least_epsilon,
    pacing,
    plot,
    solve,
    sweep,
    verify,
)
from aps_geometry.cli.common import BAD_INPUT, UNKNOWN
from aps_geometry.cli.outputs import check_distinct, is_closed_pipe
from aps_geometry.cli.terminal import INTERRUPTED, complain, discard_output, prepare_streams
from aps_geometry.text import printable
from arrangement.errors import InputError, TooLargeError, settings_called
from arrangement.watch import Stopped

__all__ = ["build_parser", "run"]

_COMMANDS = {
    "solve": solve,
    "least-epsilon": least_epsilon,
    "equilibria": equilibria,
    "pacing": pacing,
    "check": check,
    "verify": verify,
    "dynamics": dynamics,
    "cells": cells,
    "faces": faces,
    "plot": plot,
    "explore": explore,
    "example": example,
    "sweep": sweep,
    "bench": bench,
}
_CLOSED_PIPE = 141  # What a shell reports for a program that SIGPIPE ended.
_EPILOG = (
    "Exit status: 0 for an answer (a proved 'none' is one), 1 from check for a profile that is "
    "no equilibrium and from verify for a certificate that does not hold, 2 for bad input, 3 for "
    "'unknown' at a limit. Try: aps example gadget -o gadget.csv; aps least-epsilon gadget.csv"
)


class _Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, and takes ``-1/2`` for a value rather than a flag."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break on the day that a flag is added.
        super().__init__(**{**options, "allow_abbrev": False})
        self._negative_number_matcher = re.compile(r"-(?:\.?\d|[(√]|[a-z]{3,4}\()")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def run(argv: Sequence[str] | None) -> int:
    """Run a command, and return its exit status."""
    prepare_streams()
    try:
        status = _dispatch(argv)
        sys.stdout.flush()
        return status
    except OSError as error:
        discard_output()
        if is_closed_pipe(error):
            return _CLOSED_PIPE
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}", BAD_INPUT)
    except InputError as error:
        return _fail(str(error), BAD_INPUT)


def _dispatch(argv: Sequence[str] | None) -> int:
    parser = build_parser()
    try:
        args, unknown = parser.parse_known_args(argv)
    except SystemExit:  # After --help or --version.
        return 0
    if unknown:
        program = "aps" if args.command is None else f"aps {args.command}"
        raise InputError(f"unrecognized arguments: {' '.join(unknown)} (see '{program} --help')")
    if args.command is None:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    check_distinct(args)
    try:
        with settings_called(_flags(args)):
            status: int = _COMMANDS[args.command].run(args)
        return status
    except (Stopped, TooLargeError) as error:
        reason = str(error)
    except MemoryError:
        reason = "the memory ran out before an answer was reached"
    except KeyboardInterrupt:
        reason = INTERRUPTED
    if getattr(args, "json", False):
        print(json.dumps({"status": "unknown", "reason": reason}))
    return _fail(reason, UNKNOWN)


def build_parser() -> argparse.ArgumentParser:
    """The parser of every command."""
    parser = _Parser(
        prog="aps",
        description="Exact equilibria of pacing auctions, and exact hyperplane arrangements.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"aps {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    for command in _COMMANDS.values():
        command.add_parser(subparsers)
    return parser


def _flags(args: argparse.Namespace) -> dict[str, str]:
    """What a message calls each setting, so that it says "raise --max-faces"."""
    limits = [name for name in vars(args) if name.startswith("max_")]
    flags = {name: "--" + name.replace("_", "-") for name in (*limits, "explain", "method")}
    if args.command == "cells":  # Its own --method only says how the faces are listed.
        flags["method"] = "aps solve --method"
    return flags


def _fail(message: str, status: int) -> int:
    complain(printable(message))
    return status
