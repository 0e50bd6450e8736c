"""``aps plot``: a picture of a game or of an arrangement."""

import argparse
from typing import TYPE_CHECKING, Any

from aps_geometry.cli import common
from aps_geometry.cli.inputs import add_source, load_source
from aps_geometry.cli.outputs import check_destination
from aps_geometry.model import Game
from aps_geometry.plot.canvas.layers import LAYERS
from aps_geometry.plot.kinds import ANIMATED, ARRANGEMENT_KINDS, KINDS
from aps_geometry.text import counted, printable
from arrangement.errors import InputError

if TYPE_CHECKING:
    from aps_geometry.plot import Drawing, Film

__all__ = ["add_parser", "run"]

_FLAGS = (
    *("epsilon", "time_limit", "face", "numbers", "window", "view", "alpha", "fix", "free"),
    *("bidder", "start", "step", "max_steps"),
)
_KEYWORDS = {"free": "bidders", "fix": "fixed"}


def add_parser(subparsers: common.Subparsers) -> None:
    """Register the command."""
    parser = subparsers.add_parser(
        "plot",
        help="draw a game or an arrangement as PNG, SVG, PDF or TikZ, or animate it",
        description="Draw who wins what, and the equilibria at the least epsilon or at --epsilon. "
        "By default 1 bidder gets her utility, 2 the square, 3 the triangle, and more a slice. "
        "An arrangement may have any rank up to 3. "
        "A flag that needs another picture, such as --face, --fix or --start, chooses it.",
        epilog="Examples: aps plot gadget.csv -o gadget.png; "
        "aps plot gadget.csv --face 7 -o lp.gif; "
        "aps plot gadget.csv --kind budget --bidder 2 -o curve.png; "
        "aps plot market.csv --hide legend,notes -o market.tikz; aps plot braid 4 -o braid.pdf; "
        'aps plot "x = 0; y = 0; x + y = 1" -o lines.gif',
    )
    add = parser.add_argument
    formats = ".png, .svg or .pdf; .tikz, .pgf or .tex for LaTeX; .gif animates"
    add("-o", "--output", required=True, metavar="FILE", help=formats)
    add("-k", "--kind", choices=KINDS, metavar="KIND", help=f"the picture: {', '.join(KINDS)}")
    common.add_epsilon(parser, None)
    add("--face", type=common.count, metavar="K", help="a game: face K's LP; else mark face K")
    add("--numbers", action="store_true", default=None, help="write each face's number on it")
    add("--window", metavar="X0,X1,Y0,Y1", help="zoom: the range of each coordinate")
    add("--hide", metavar="LIST", help=f"leave out any of {', '.join(LAYERS)}")
    add("--title", metavar="TEXT", help="replace the title")
    add("--dpi", type=common.count, metavar="N", help="dots per inch (default: 150; GIF: 90)")
    common.add_time_limit(parser, "then draw what is known, with exit status 3 (default: 60)")
    add = parser.add_argument_group(f"animations ({', '.join(ANIMATED)})").add_argument
    add("--animate", action="store_true", help="with a .pdf: a page for each frame")
    add("--frame", type=common.count, metavar="K", help="only frame K, from 0")
    add = parser.add_argument_group(
        "single pictures (a bidder is a name or a row from 1)"
    ).add_argument
    add("--alpha", metavar="A1,A2", help="slice, regret, utility: the profile to pass through")
    add("--fix", metavar="BIDDER=A", help="slice, regret: multipliers to hold, as in Cy=1/2")
    add("--free", metavar="B1,B2", help="slice, regret: the two bidders who move")
    add(
        "--bidder",
        metavar="BIDDER",
        help="utility: whose (default: who regrets most); budget: whose varies (default: all)",
    )
    add("--start", metavar="A1,A2", help="dynamics, trace: the first profile (default: all zero)")
    add("--step", metavar="S", help="dynamics, trace: the step above a tie (default: 1/100)")
    add("--max-steps", type=common.count, metavar="N", help="dynamics, trace: the limit of moves")
    add("--view", metavar="ELEV,AZIM", help="in 3D: where to look from, in degrees")
    add_source(parser)


def run(args: argparse.Namespace) -> int:
    """Draw and save the picture, and return the exit status."""
    import logging

    from matplotlib import pyplot

    from aps_geometry.io.reading import ArrangementReading
    from aps_geometry.plot.canvas.drawing import FORMATS, check_dpi, file_format
    from aps_geometry.plot.overview import film, kind_for, picture

    check_destination(args.output, args.source)
    ending = file_format(args.output, (*FORMATS, "gif"))
    resolution = {} if args.dpi is None else {"dpi": check_dpi(args.dpi)}
    reading = load_source(args, arrangement=args.kind in ("arrangement", "sphere"))
    subject = reading.arrangement if isinstance(reading, ArrangementReading) else reading.game
    flags = {_KEYWORDS.get(f, f): f for f in _FLAGS if getattr(args, f) is not None}
    given = {option: f"--{flag.replace('_', '-')}" for option, flag in flags.items()}
    animated = ending == "gif" or args.animate or args.frame is not None
    kind = kind_for(subject, args.kind, given, animated=animated)
    animated = animated or kind == "construction"
    _check_ending(args, ending, kind, animated)
    options = {option: _value(flag, getattr(args, flag), subject) for option, flag in flags.items()}
    options["hide"] = common.split_list(args.hide or "")
    if isinstance(reading, ArrangementReading) and "variables" in ARRANGEMENT_KINDS[kind]:
        options["variables"] = reading.variables or None
    pyplot.switch_backend("agg")
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # A font without a bold.
    drawn = (film if animated else picture)(subject, kind, options)
    try:
        return _save(args, kind, drawn, resolution)
    finally:
        pyplot.close(drawn.ax.figure.figure)


def _check_ending(args: argparse.Namespace, ending: str, kind: str, animated: bool) -> None:
    from aps_geometry.plot.canvas.animation import FILM_FORMATS

    if animated and kind not in ANIMATED:
        raise InputError(
            f"the picture {kind} is still: the animated ones are {', '.join(ANIMATED)}"
        )
    if animated and (ending not in FILM_FORMATS if args.frame is None else ending == "gif"):
        raise InputError(
            f"cannot write {args.output}: a whole animation is a .gif or a .pdf, and one "
            "--frame of it is in any format but .gif"
        )


def _save(
    args: argparse.Namespace, kind: str, drawn: "Drawing | Film", resolution: dict[str, int]
) -> int:
    from aps_geometry.plot import Film

    if isinstance(drawn, Film):
        drawn.title = args.title
        if args.frame is None:
            drawn.save(args.output, **resolution)
            kind += f", {counted(len(drawn), 'frame')}"
        drawing = drawn.draw(len(drawn) - 1 if args.frame is None else args.frame)
    else:
        drawing = drawn
        if args.title is not None:
            drawing.set_title(args.title)
    if drawing is drawn or args.frame is not None:
        drawing.save(args.output, **resolution)
    for line in (*drawing.notes, f"Wrote {args.output} ({kind})."):
        print(printable(line))
    return common.ANSWERED if drawing.complete else common.UNKNOWN


def _value(flag: str, text: Any, game: Any) -> Any:
    """A flag's text as the drawing functions take it."""
    match flag:
        case "alpha" | "start":
            return common.read_profile(text, game)
        case "bidder":
            return _bidder(text, game)
        case "free":
            return [_bidder(entry, game) for entry in common.split_list(text)]
        case "fix":
            return _fixed(text, game)
        case "view":
            return common.split_list(text)
        case "window":
            ends = common.split_list(text)
            if len(ends) % 2:
                raise InputError("--window: give both ends of each range, as in 0,1/2,1/4,1")
            return ends[::2], ends[1::2]
    return text


def _bidder(text: str, game: Game) -> int:
    rows = {**{str(i + 1): i for i in range(game.n)}, **{b: i for i, b in enumerate(game.bidders)}}
    if game.bayesian is not None and text in game.bayesian.bidders:
        return game.bidder_index(text)
    if text not in rows:
        raise InputError(f"no bidder {text!r}: give a name, or a row from 1 to {game.n}")
    return rows[text]


def _fixed(text: str, game: Game) -> dict[int, str]:
    pairs = common.split_pairs(text)
    fixed = {_bidder(name, game): value for name, value in pairs if name}
    if len(fixed) < len(pairs):
        raise InputError("--fix: name each bidder once, with her multiplier, as in Cy=1/2")
    return fixed
