"""Reading a game from a file."""

import csv
import json
from pathlib import Path

from aps_geometry.io.options import ReadOptions
from aps_geometry.io.reading import Reading
from aps_geometry.model import Game

__all__ = ["load_file", "read_game"]


def read_game(path: str | Path) -> Game:
    """Read a game from CSV or JSON."""
    return load_file(path, ReadOptions()).game


def load_file(path: str | Path, options: ReadOptions) -> Reading:
    """Read a game, with the account of how."""
    text = Path(path).read_text(encoding="utf-8-sig")
    if text.lstrip().startswith("{"):
        data = json.loads(text, parse_float=str)
        return Reading(Game(data["values"], data.get("bidders"), data.get("items")), str(path))
    rows = list(csv.reader(text.splitlines()))
    if rows[0][0] != "bidder":
        return Reading(Game(rows), str(path))
    game = Game([row[1:] for row in rows[1:]], [row[0] for row in rows[1:]], rows[0][1:])
    return Reading(game, str(path))
