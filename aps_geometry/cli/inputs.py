"""A command's input: a file, a family or equations, its flags, and the line on what was read."""

import argparse
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypeVar

from aps_geometry.text import printable, quoted
from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.io.options import ReadOptions
    from aps_geometry.io.reading import ArrangementReading, Reading

__all__ = [
    "add_reading_flags",
    "add_source",
    "announced",
    "load",
    "load_arrangement",
    "load_source",
    "read_keywords",
    "read_options",
]

_GROUP = "reading flags (plain files need none of these)"
_TYPED = re.compile("[=<>;+*,|]")
_AnyReading = TypeVar("_AnyReading", "Reading", "ArrangementReading")


@dataclass(frozen=True)
class _Spans:
    """Numbers given as ``1-3,7``."""

    ranges: tuple[range, ...]

    def __contains__(self, number: object) -> bool:
        return any(number in span for span in self.ranges)


class _ShortUsage(argparse.HelpFormatter):
    """Sums up the reading flags in a usage line, behind the command's own."""

    def add_usage(
        self, usage: str | None, actions: Iterable[argparse.Action], *args: Any, **kwargs: Any
    ) -> None:
        own = [a for a in actions if getattr(a, "container").title != _GROUP]  # noqa: B009
        super().add_usage(usage, [*own, argparse.Action(["reading flags"], "", 0)], *args, **kwargs)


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


def add_reading_flags(
    parser: argparse.ArgumentParser, *, game: bool = True, arrangement: bool = False
) -> None:
    """Add a flag for each of ``ReadOptions`` that fits a game, an arrangement, or either."""
    parser.formatter_class = _ShortUsage
    if game:
        parser.add_argument(
            "--budgets",
            metavar="LIST",
            help="a budget for each bidder, as 3,9/2,none or as Ann=3,Bo=9/2",
        )
    group = parser.add_argument_group(_GROUP)
    add = group.add_argument

    def switch(flag: str, help: str) -> None:
        add(flag, action=argparse.BooleanOptionalAction, help=help)

    if game and arrangement:
        add("--arrangement", action="store_true", help="read a bare table as an arrangement")
    subject = " or ".join(["bidder"] * game + ["hyperplane"] * (arrangement or not game))
    switch("--transpose", f"whether the file has a column, not a row, per {subject}")
    if game:
        add("--table", choices=("wide", "long"), help="long: rows of bidder, item and value")
        add("--columns", metavar="BIDDER,ITEM,VALUE", help="a log's headings, or numbers from 1")
        add("--repeats", choices=("max", "sum", "last"), help="the value of a repeated pair")
    if arrangement or not game:
        switch("--offsets", "whether the last number of a hyperplane is its offset")
    switch("--header", "whether the first row names the columns")
    switch("--names", "whether the first column names the rows")
    for kind in ("rows", "columns"):
        add(f"--ignore-{kind}", type=_spans, metavar="LIST", help=f"{kind} to leave out, as 1-3,7")
        add(f"--keep-{kind}", type=_spans, metavar="LIST", help=f"doubted {kind} that hold values")
    add("--delimiter", metavar="CHAR", help="what separates cells; also tab or space")
    add("--decimal", choices=("point", "comma"), help="the decimal mark")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1251")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--merged", choices=("each", "first"), help="which of a merged number's cells have it")
    add("--case", metavar="NAME", help="one of a JSON file's named cases, or the key of a table")


def read_keywords(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords of ``read_game`` that the flags set."""
    from aps_geometry.io.options import ReadOptions

    given = ((field.name, getattr(args, field.name, None)) for field in fields(ReadOptions))
    return {name: value for name, value in given if value is not None}


def read_options(args: argparse.Namespace) -> "ReadOptions":
    """The options that the flags set."""
    from aps_geometry.io.options import ReadOptions

    return ReadOptions(**read_keywords(args))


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
            return announced(arrangement_in(source, options), args)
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
    if arrangement or args.arrangement or options.offsets is not None or not _names_file(args):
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


def _spans(text: str) -> _Spans:
    ranges = []
    for part in text.split(","):
        match = re.fullmatch(r" *([0-9]{1,9})(?:-([0-9]{1,9}))? *", part)
        if match is None or not 1 <= int(match[1]) <= int(match[2] or match[1]):
            raise argparse.ArgumentTypeError(f"expected numbers from 1, as in 1-3,7, got {text!r}")
        ranges.append(range(int(match[1]), int(match[2] or match[1]) + 1))
    return _Spans(tuple(ranges))
