"""Writing a game so that it reads back exactly."""

import csv
import io
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import IO

from aps_geometry.io.atomic import atomic_write
from aps_geometry.io.saved_games import game_document, needs_sparse_form
from aps_geometry.io.tables.extras import guard_suspects
from aps_geometry.io.tables.labels import guarded, name_in
from aps_geometry.model import Game, require_game, require_rules
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact.algebraic import number_text
from arrangement.exact.rationals import fraction_text

__all__ = ["game_text", "write_game", "write_json"]


def write_game(game: Game, path: str | os.PathLike[str]) -> None:
    """Save a game so that it reads back exactly. An older file stays until the new one is whole.

    Parameters
    ----------
    game : Game
        The game.
    path : str or path
        The file: JSON or TSV if its name ends so, and otherwise CSV. Only JSON keeps budgets and
        types, and leaves out the zeros of a large sparse game.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If the file cannot be written, or a table cannot keep the game or one of its names.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "game.csv")
    ...     write_game(Game([["1/2", 1]]), path)
    ...     print(path.read_text(), end="")
    bidder,item 1,item 2
    bidder 1,1/2,1
    """
    require_game(game)
    kind = Path(path).suffix.lower().lstrip(".")
    if kind in ("xlsx", "xls", "npy"):
        raise InputError(f"cannot write {os.fspath(path)}: a game is saved as .csv, .tsv or .json")
    text = game_text(game, kind)
    with atomic_write(path) as file:
        file.write(text)


def game_text(game: Game, kind: str = "csv") -> str:
    """The content of a "csv", "tsv" or "json" game file."""
    out = io.StringIO()
    if kind == "json":
        write_json(game_document(game), out)
        return out.getvalue()
    _require_table_form(game)
    # Quotes keep a name whole, whichever delimiter a reader tries.
    risky = any(set(name) & set("\t;|,") for name in (*game.bidders, *game.items))
    writer = csv.writer(
        out,
        delimiter="\t" if kind == "tsv" else ",",
        lineterminator="\n",
        quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL,
    )
    bidders, items = (list(map(_cell, names)) for names in (game.bidders, game.items))
    guard_suspects(game.table, bidders, items)
    writer.writerow(["bidder", *items])
    for name, row in zip(bidders, game.values, strict=True):
        writer.writerow([name, *map(fraction_text, row)])
    return out.getvalue()


def write_json(document: Mapping[str, object], file: IO[str]) -> None:
    """Write an object with a field on each line, in ASCII, and each exact number as a string.

    A field that is an iterator becomes a list with an entry on each line, and is never held whole.
    """
    encode = json.JSONEncoder(default=number_text).encode
    for k, (key, value) in enumerate(document.items()):
        file.write("{" if k == 0 else ",")
        file.write(f"\n  {encode(key)}: ")
        if isinstance(value, Iterator):
            file.write("[")
            for position, entry in enumerate(value):
                comma = "," if position > 0 else ""
                file.write(f"{comma}\n    {encode(entry)}")
            file.write("\n  ]")
        else:
            file.write(encode(value))
    file.write("\n}\n")


def _require_table_form(game: Game) -> None:
    """Refuse a game that would not read back from a table as it is."""
    if game.has_budgets:
        raise InputError("a table does not keep the budgets of a game: save as .json")
    if game.bayesian is not None:
        raise InputError("a table does not keep the types of a game: save as .json")
    require_rules(game, "a table", instead="a .json file")
    if needs_sparse_form(game):
        raise InputError(
            f"a table would have {game.n * game.m:,} cells for {game.table.count:,} bids: "
            "save as .json, which lists only the bids"
        )


def _cell(name: str) -> str:
    cell = guarded(name)
    plain = cell.replace("\n", "").replace("\t", "").replace("\u200d", "").isprintable()
    if not plain or name_in(cell.strip()) != name:
        raise InputError(f"a table cannot keep the name {quoted(name)} as it is: save as .json")
    return cell
