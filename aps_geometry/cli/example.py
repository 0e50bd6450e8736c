"""``aps example``: list the paper's constructions and the synthetic games, or write one."""

import argparse
import shlex
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from aps_geometry import examples
from aps_geometry.cli.common import ANSWERED, Subparsers, count, split_list
from aps_geometry.cli.outputs import check_destination, print_file
from aps_geometry.examples.sizes import check_size
from aps_geometry.model import Game
from aps_geometry.text import counted, number, printable, table
from arrangement.errors import InputError

__all__ = ["add_parser", "run"]


class Built(NamedTuple):
    """A game, and a sentence on what is known about it."""

    game: Game
    fact: str


class _Example(NamedTuple):
    """``build`` takes the flags in ``defaults`` as keywords."""

    summary: str
    build: Callable[..., Built]
    defaults: dict[str, Any]


class _Flag(NamedTuple):
    """A parameter of some examples, as the command line takes it."""

    parse: Callable[[str], object]
    metavar: str
    meaning: str


def _gadget(copies: int, padding: int) -> Built:
    game = examples.replicate(examples.gadget(), copies, padding)
    return Built(game, _none_up_to(2 * copies))


def _replicate(game: str | None, copies: int, padding: int) -> Built:
    from aps_geometry.io.games import read_game_with_notes

    if game is None:
        raise InputError("replicate needs --game FILE, the game to copy")
    reading = read_game_with_notes(game)
    fact = f"{reading.summary()} Every regret is multiplied by {copies}."
    return Built(examples.replicate(reading.game, copies, padding), fact)


def _no_equilibrium(items: int) -> Built:
    return Built(examples.no_equilibrium(items), _none_up_to(items))


def _none_up_to(items: int) -> str:
    return f"It has no equilibrium up to epsilon {number(examples.no_equilibrium_bound(items))}."


def _exact_cover(sets: str, elements: int | None, copies: int | None, delta: str | None) -> Built:
    triples = [split_list(part) for part in sets.split(";") if part.strip()]
    names = sorted({name for triple in triples for name in triple}, key=lambda s: (len(s), s))
    if elements is not None:
        check_size(elements, elements)
        names = [str(k) for k in range(1, elements + 1)]
    problem = examples.ExactCover(names, triples)
    if delta is not None and copies is not None:
        raise InputError("--delta chooses the number of copies: give it or --copies, not both")
    if copies is None:
        copies = 1 if delta is None else problem.amplification(delta)
    fact = (
        "It has an exact equilibrium if some of the sets partition the elements, and otherwise "
        f"none up to epsilon {number(problem.gap(copies))}."
    )
    return Built(problem.game(copies), fact)


def _stability(free: int, contested: int, eta: str) -> Built:
    game = examples.price_of_stability(free, contested, eta)
    welfare = examples.price_of_stability_welfare(free, contested, eta)
    fact = f"Every exact equilibrium has welfare {number(welfare)}, of {free + contested}."
    return Built(game, fact)


def _synthetic(name: str, summary: str, **shape: Any) -> _Example:
    def build(bidders: int, items: int, seed: int, **shape: Any) -> Built:
        game = examples.DISTRIBUTIONS[name](bidders, items, seed, **shape)
        return Built(game, f"Its values are synthetic, from the seed {seed}.")

    return _Example(f"synthetic: {summary}", build, {"bidders": 3, "items": 5, "seed": 0, **shape})


_EXAMPLES = {
    "gadget": _Example("two items and no equilibrium", _gadget, {"copies": 1, "padding": 0}),
    "replicate": _Example(
        "copies of any game's items", _replicate, {"game": None, "copies": 2, "padding": 0}
    ),
    "no-equilibrium": _Example("none up to (2/25) floor(items/2)", _no_equilibrium, {"items": 6}),
    "exact-cover": _Example(
        "the reduction from exact cover by 3-sets",
        _exact_cover,
        {"sets": "1,2,3;3,4,5;4,5,6", "elements": None, "copies": None, "delta": None},
    ),
    "price-of-stability": _Example(
        "every equilibrium loses welfare", _stability, {"free": 2, "contested": 3, "eta": "1/100"}
    ),
    "uniform": _synthetic("uniform", "independent, from 0.001 to 1"),
    "lognormal": _synthetic("lognormal", "correlated, like an ad market", correlation="1/2"),
    "sparse": _synthetic("sparse", "mostly zeros", density="3/10"),
    "small-integers": _synthetic("small-integers", "many ties", largest=4),
}

_FLAGS: dict[str, _Flag] = {
    "bidders": _Flag(count, "N", "the number of bidders"),
    "items": _Flag(count, "M", "the number of items"),
    "seed": _Flag(count, "S", "the seed of a synthetic game"),
    "correlation": _Flag(str, "R", "between two bidders' log values for an item, from 0 to 1"),
    "density": _Flag(str, "P", "the chance that a value is not zero"),
    "largest": _Flag(count, "K", "the largest value"),
    "game": _Flag(str, "FILE", "the game to replicate"),
    "copies": _Flag(count, "R", "copies of each item"),
    "padding": _Flag(count, "P", "extra items that nobody values"),
    "sets": _Flag(str, "SETS", "3-element sets, such as '1,2,3;3,4,5'"),
    "elements": _Flag(count, "K", "the elements are 1 to K (default: those in the sets)"),
    "delta": _Flag(str, "D", "amplify until the gap is of the order of items^(1 - D)"),
    "free": _Flag(count, "N", "items that only the big bidder values"),
    "contested": _Flag(count, "M", "items that a pair of competitors also values"),
    "eta": _Flag(str, "E", "the competitors' margin, below free/(free + contested)"),
}


def add_parser(subparsers: Subparsers) -> None:
    """Declare the command."""
    parser = subparsers.add_parser(
        "example",
        help="write a game from the paper, or a synthetic one",
        description="Write a game. Without a name, list the games with their flags and defaults.",
    )
    parser.add_argument("name", nargs="?", metavar="NAME", help=", ".join(_EXAMPLES))
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="a .csv, .tsv or .json file (default: print CSV)"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    group = parser.add_argument_group("parameters (the list shows which game takes which)")
    for flag, (kind, metavar, meaning) in _FLAGS.items():
        group.add_argument(f"--{flag}", type=kind, metavar=metavar, help=meaning)


def run(args: argparse.Namespace) -> int:
    """List the examples, or write one."""
    from aps_geometry.io.writing import game_text, write_game

    given = {flag: getattr(args, flag) for flag in _FLAGS if getattr(args, flag) is not None}
    if args.name is None and not given and args.output is None:
        _print_list(args.json)
        return ANSWERED
    game, fact = _build(args.name, given)
    to_file = args.output not in (None, "-")
    if to_file:
        check_destination(args.output, args.game)
        write_game(game, args.output)
    if args.json or not to_file:
        needs_json = args.json or game.has_budgets or game.bayesian is not None
        print_file(game_text(game, "json" if needs_json else "csv"))
    else:
        size = f"{counted(game.n, 'bidder')} and {counted(game.m, 'item')}"
        print(printable(f"Wrote {size} to {args.output}. {fact}"))
    return ANSWERED


def _build(name: str | None, given: dict[str, Any]) -> Built:
    if name not in _EXAMPLES:
        fault = "name an example" if name is None else f"unknown example {name!r}"
        raise InputError(f"{fault}: choose from {', '.join(_EXAMPLES)}")
    example = _EXAMPLES[name]
    for flag in given:
        if flag not in example.defaults:
            takes = ", ".join(f"--{known}" for known in example.defaults)
            raise InputError(f"--{flag} does not apply to {name}, which takes {takes}")
    return example.build(**(example.defaults | given))


def _print_list(as_json: bool) -> None:
    from aps_geometry.io.results.notices import examples_document
    from aps_geometry.io.writing import write_json

    if as_json:
        write_json(examples_document(_EXAMPLES), sys.stdout)
        return
    rows = []
    for name, example in _EXAMPLES.items():
        flags = []
        for flag, default in example.defaults.items():
            shown = _FLAGS[flag].metavar if default is None else shlex.quote(str(default))
            flags.append(f"--{flag} {shown}")
        rows += [[name, example.summary], ["", f"  {' '.join(flags)}"]]
    lines = table(["name", "game, and its flags with their defaults"], rows)
    print(*lines, "Write one with: aps example NAME -o FILE", sep="\n")
