"""A command's input: a file, a family or equations, its flags, and the line on what was read."""

import argparse
import os
import re
from typing import TYPE_CHECKING, TypeVar

from aps_geometry.io.flags import add_reading_flags, asks_for_arrangement, read_options
from aps_geometry.text import printable, quoted
from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.io.reading import ArrangementReading, Reading

__all__ = [
    "add_source",
    "announced",
    "load",
    "load_arrangement",
    "load_source",
    "read_options",
]

_TYPED = re.compile("[=<>;+*,|]")
_AnyReading = TypeVar("_AnyReading", "Reading", "ArrangementReading")


def add_source(
    parser: argparse.ArgumentParser, *, games: bool = True, optional: bool = False
) -> None:
    """Add ``source`` and ``sizes``, which give an arrangement or, with ``games``, also a game."""
    files = "a game file, an arrangement file" if games else "a JSON, CSV, .ine or equation file"
    parser.add_argument(
        "source",
        nargs="?" if optional else None,
        metavar="SOURCE",
        help=f"{files}, - for standard input, equations, or a family such as braid",
    )
    parser.add_argument("sizes", nargs="*", metavar="SIZE", help="the size of the family")
    add_reading_flags(parser, game=games, arrangement=True)


def load(args: argparse.Namespace) -> "Reading":
    """Read the game file ``args.game``, and say what was read."""
    from aps_geometry.io.games import game_in
    from aps_geometry.io.source import opened

    options = read_options(args)
    try:
        with opened(args.game, options.encoding) as source:
            return announced(game_in(source, options), args)
    except InputError:
        from aps_geometry.io.arrangements.named import names_family
        from aps_geometry.io.kinds import NOT_A_GAME

        if not _is_file(args.game) and ("=" in args.game or names_family(args.game)):
            raise InputError(f"{quoted(args.game)} is no file: {NOT_A_GAME}") from None
        raise


def load_arrangement(args: argparse.Namespace) -> "ArrangementReading":
    """Read the hyperplanes that ``add_source`` asked for, and say what was read."""
    from aps_geometry.io.arrangements.named import family_reading, names_family
    from aps_geometry.io.arrangements.reading import arrangement_in
    from aps_geometry.io.source import Source, opened

    options, words = read_options(args), [args.source, *args.sizes]
    if _names_file(args):
        with opened(args.source, options.encoding) as source:
            reading = arrangement_in(source, options)
            is_clipped = getattr(args, "box", None) or getattr(args, "within", None)
            if reading.sign_doubt and is_clipped:
                raise InputError(reading.sign_doubt)
            return announced(reading, args)
    if names_family(" ".join(words)) or not _TYPED.search("".join(words)):
        options.refuse_for("a family")
        return announced(family_reading(" ".join(words)), args)
    # Each argument is an equation, unless the shell has split one at its spaces.
    whole = all("=" in word for word in words) or not any(
        re.search(r"=|[-+*/]$|^[-+*/]$", word) for word in words
    )
    typed = ("\n" if whole else " ").join(words)
    return announced(arrangement_in(Source("the command line", typed), options), args)


def load_source(
    args: argparse.Namespace, *, arrangement: bool = False
) -> "Reading | ArrangementReading":
    """Read the game or the hyperplanes that ``add_source`` asked for, and say what was read.

    A bare table is a game, unless ``arrangement`` or a flag for arrangements is set.
    """
    from aps_geometry.io.arrangements.reading import arrangement_in
    from aps_geometry.io.games import game_in
    from aps_geometry.io.kinds import holds_arrangement
    from aps_geometry.io.source import opened

    options = read_options(args)
    if arrangement or asks_for_arrangement(args) or not _names_file(args):
        return load_arrangement(args)
    with opened(args.source, options.encoding) as source:
        if holds_arrangement(source):
            return announced(arrangement_in(source, options), args)
        return announced(game_in(source, options), args)


def announced(reading: _AnyReading, args: argparse.Namespace) -> _AnyReading:
    """Print what was read, before any long run. With ``--json`` it is the field "read" instead."""
    if not getattr(args, "json", False):
        print(printable(reading.summary()), flush=True)
    return reading


def _is_file(name: str) -> bool:
    return name == "-" or os.path.exists(name)


def _names_file(args: argparse.Namespace) -> bool:
    """Whether the source is a file, or looks like the name of one that is missing."""
    if args.sizes:
        return False
    path_like = re.search(r"[./\\]", args.source) and not _TYPED.search(args.source)
    return _is_file(args.source) or bool(path_like or re.search(r"\.[a-z]{3,4}$", args.source))
