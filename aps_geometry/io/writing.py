"""Writing a game so that it reads back exactly."""

import csv
import io
import json
import os
from pathlib import Path

from aps_geometry.io.atomic import atomic_write
from aps_geometry.model import Game
from arrangement.rationals import fraction_text

__all__ = ["game_text", "write_game"]


def write_game(game: Game, path: str | os.PathLike[str]) -> None:
    """Save a game atomically: as JSON if the name ends in ``.json``, and otherwise as CSV."""
    text = game_text(game, "json" if Path(path).suffix.lower() == ".json" else "csv")
    with atomic_write(path) as file:
        file.write(text)


def game_text(game: Game, kind: str = "csv") -> str:
    """The content of a "csv" or "json" game file."""
    values = [list(map(fraction_text, row)) for row in game.values]
    if kind == "json":
        names = {"bidders": game.bidders, "items": game.items}
        return json.dumps({"format": "aps-game", "version": 1, **names, "values": values}) + "\n"
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["bidder", *game.items])
    writer.writerows([name, *row] for name, row in zip(game.bidders, values, strict=True))
    return out.getvalue()
