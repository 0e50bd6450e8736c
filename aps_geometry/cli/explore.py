"""``aps explore``: an interactive page on the faces of a game or an arrangement."""

import argparse
import contextlib
import threading
from typing import TYPE_CHECKING

from aps_geometry.cli import common
from aps_geometry.cli.inputs import add_source, load_source
from aps_geometry.cli.progress import ProgressLine
from aps_geometry.text import counted, printable
from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.explorer.live.session import Session
    from aps_geometry.model import Game
    from arrangement import Arrangement

__all__ = ["add_parser", "run"]


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "explore",
        help="explore a game or an arrangement in the browser",
        description="Explore the faces of a game with 2 or 3 bidders, or of an arrangement of "
        "rank up to 3. With -o, write one HTML page that works offline. With --live, open a page "
        "on which to edit and drag them; without a SOURCE it starts from the gadget.",
        epilog="Examples: aps explore --live; aps explore market.csv -o market.html; "
        'aps explore braid 4 --live; aps explore "x = 0; y = 0; x + y = 1" --live',
    )
    parser.add_argument("-o", "--output", metavar="FILE.html", help="the page to write")
    parser.add_argument("--live", action="store_true", help="serve a page that edits, until Ctrl-C")
    parser.add_argument(
        "--port", type=common.count, metavar="N", help="the live page's port (default: a free one)"
    )
    parser.add_argument(
        "--no-browser", action="store_true", help="only print the live page's address"
    )
    common.add_epsilon(parser, default=None)
    parser.add_argument("--title", help="the heading of the page")
    common.add_max_faces(parser)
    add_source(parser, optional=True)


def run(args: argparse.Namespace) -> int:
    """Save the page, or serve it."""
    from aps_geometry.explorer import explore
    from aps_geometry.explorer.live.session import Session
    from aps_geometry.io.reading import Reading

    _check_flags(args)
    source: Game | Arrangement | None = None
    variables = None
    if args.source is not None:
        reading = load_source(args)
        if isinstance(reading, Reading):
            source = reading.game
        else:
            source, variables = reading.arrangement, reading.variables
    options = {"title": args.title, "variables": variables, "max_faces": args.max_faces}
    if args.live or source is None:
        return _serve(Session(source, args.epsilon, **options), args)
    with ProgressLine() as line:
        page = explore(source, args.epsilon, progress=line, **options)
    page.save(args.output)
    content = counted(page.count, "face")
    if page.shows == "allocations":
        content = f"{counted(page.count, 'allocation cell')}, as the faces are too many"
    print(printable(f"Wrote {args.output} with {content}. Open it in a browser."))
    return common.ANSWERED


def _check_flags(args: argparse.Namespace) -> None:
    if args.live == (args.output is not None):
        raise InputError("give either -o FILE.html to save a page, or --live to edit in a browser")
    if args.live:
        return
    if args.source is None:
        raise InputError("give the SOURCE to explore: a file, equations or a family")
    if args.port is not None or args.no_browser:
        raise InputError("--port and --no-browser go with --live")
    # A browser shows no other name as a page, and this keeps the source from being replaced.
    if not args.output.lower().endswith((".html", ".htm")):
        raise InputError(f"--output: {args.output} does not end in .html")


def _serve(session: "Session", args: argparse.Namespace) -> int:
    import webbrowser

    from aps_geometry.explorer.live.server import Server

    with Server(session, args.port or 0) as server, contextlib.suppress(KeyboardInterrupt):
        print(f"The explorer is at {server.address}\nPress Ctrl-C to stop it.", flush=True)
        if not args.no_browser:  # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.warm_up()
        server.serve_forever()
    return common.ANSWERED
