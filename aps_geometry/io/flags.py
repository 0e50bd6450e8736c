"""The reading options as flags: for the command line, and for the explorer's box of flags."""

import argparse
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, NoReturn

from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.io.options import ReadOptions

__all__ = [
    "add_reading_flags",
    "asks_for_arrangement",
    "parse_flags",
    "read_keywords",
    "read_options",
]

_GROUP = "reading flags (plain files need none of these)"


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


class _QuietParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"flags: {message}")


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
        parser.add_argument(
            "--budget-column", metavar="NAME", help="the heading or number of a column of budgets"
        )
        parser.add_argument(
            "--probability-column",
            metavar="NAME",
            help="the same for probabilities: a bidder's rows are then her types",
        )
    group = parser.add_argument_group(_GROUP)
    add = group.add_argument

    def switch(flag: str, help: str) -> None:
        add(flag, action=argparse.BooleanOptionalAction, help=help)

    if game and arrangement:
        add("--arrangement", action="store_true", help="read a bare table as an arrangement")
    subject = "hyperplane"
    if game:
        subject = "bidder or hyperplane" if arrangement else "bidder"
    switch("--transpose", f"whether the file has a column, not a row, per {subject}")
    if game:
        add("--table", choices=("wide", "long"), help="long: rows of bidder, item and value")
        add("--columns", metavar="BIDDER,ITEM,VALUE", help="a log's headings, or numbers from 1")
        add("--repeats", choices=("max", "sum", "last"), help="the value of a repeated pair")
    if arrangement or not game:
        switch("--offsets", "whether the last number of a hyperplane is its offset")
        add(
            "--form",
            choices=("bias", "bias-first", "slope"),
            help="a row is a.x + c = 0, with c last or first, or the graph y = a.x + c",
        )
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
    add("--case", metavar="NAME", help="one of the named cases, tables or arrangements of a file")


def read_keywords(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords of ``read_game`` that the flags set."""
    from aps_geometry.io.options import ReadOptions

    given = ((field.name, getattr(args, field.name, None)) for field in fields(ReadOptions))
    return {name: value for name, value in given if value is not None}


def read_options(args: argparse.Namespace) -> "ReadOptions":
    """The options that the flags set."""
    from aps_geometry.io.options import ReadOptions

    return ReadOptions(**read_keywords(args))


def asks_for_arrangement(args: argparse.Namespace) -> bool:
    """Whether a flag says that a bare table holds hyperplanes."""
    return bool(args.arrangement or args.form) or args.offsets is not None


def parse_flags(text: str) -> tuple["ReadOptions", bool]:
    """The options in a text such as ``--transpose``, and whether they ask for an arrangement."""
    parser = _QuietParser(prog="aps", add_help=False)
    add_reading_flags(parser, game=True, arrangement=True)
    try:
        words = shlex.split(text)
    except ValueError:
        raise InputError("flags: a quotation mark is not closed") from None
    args = parser.parse_args(words)
    return read_options(args), asks_for_arrangement(args)


def _spans(text: str) -> _Spans:
    ranges = []
    for part in text.split(","):
        match = re.fullmatch(r" *([0-9]{1,9})(?:-([0-9]{1,9}))? *", part)
        if match is None or not 1 <= int(match[1]) <= int(match[2] or match[1]):
            raise argparse.ArgumentTypeError(f"expected numbers from 1, as in 1-3,7, got {text!r}")
        ranges.append(range(int(match[1]), int(match[2] or match[1]) + 1))
    return _Spans(tuple(ranges))
