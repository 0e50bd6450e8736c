"""Delivering an answer: as text, as JSON, and into a file."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from aps_geometry.cli.common import add_json
from aps_geometry.text import printable
from arrangement.errors import InputError

__all__ = [
    "add_output",
    "check_destination",
    "check_distinct",
    "deliver",
    "is_closed_pipe",
    "print_file",
]

_SAVING = ("output", "graphml", "certificate", "shares")


def add_output(parser: argparse.ArgumentParser) -> None:
    """Add ``--json``, ``-o`` and ``--all``."""
    add_json(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="also save that JSON in a file")
    parser.add_argument("--all", action="store_true", help="shorten no table and no fraction")


def check_destination(path: str | None, *inputs: str | None) -> None:
    """Refuse, before a long run, an output file that cannot be written or is an input."""
    if path is None:
        return
    if path == "-":
        raise InputError("expected the name of a file to write, got '-' (--json prints JSON)")
    if os.path.isdir(path) or not path:
        raise InputError(f"cannot write {path or '.'}: it is a folder")
    if not os.path.isdir(Path(path).parent):
        raise InputError(f"cannot write {path}: its folder does not exist")
    files = (source for source in inputs if source and os.path.isfile(source))
    if os.path.isfile(path) and any(os.path.samefile(path, source) for source in files):
        raise InputError(f"cannot write {path}: it is the input")


def check_distinct(args: argparse.Namespace) -> None:
    """Refuse one file for two outputs, of which the later would replace the earlier."""
    first: dict[str, str] = {}
    for flag in _SAVING:
        path = getattr(args, flag, None)
        if isinstance(path, str) and (os.path.isfile(path) or not os.path.exists(path)):
            other = first.setdefault(os.path.normcase(os.path.realpath(path)), flag)
            if other != flag:
                raise InputError(f"--{other} and --{flag} both name {path}: give each its own file")


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of the output has gone. Windows reports that as an invalid argument."""
    windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return windows or isinstance(error, BrokenPipeError)


def print_file(text: str) -> None:
    """Print the content of a file: in UTF-8, as it will be read, unless a terminal shows it."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
    else:
        sys.stdout.write(text)


def deliver(
    args: argparse.Namespace,
    summary: str,
    lines: Iterable[str],
    document: Callable[[], dict[str, Any]],
    also_saved: str | None = None,
) -> None:
    """Save and print an answer. If either fails, the other is still done.

    Neither ``lines`` nor ``document`` is evaluated unless it is needed.
    """
    from aps_geometry.io.atomic import atomic_write
    from aps_geometry.io.writing import write_json

    try:
        if args.output:
            with atomic_write(args.output) as file:
                write_json(document() | {"read": summary}, file)
    finally:
        if args.json:
            write_json(document() | {"read": summary}, sys.stdout)
        else:
            for line in lines:
                print(printable(line))
    for path in (args.output, also_saved):
        if path and not args.json:
            print(printable(f"Saved {path}."))
