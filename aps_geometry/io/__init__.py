"""Reading and writing games, arrangements and results."""

from aps_geometry.io.games import read_game
from aps_geometry.io.writing import write_game

__all__ = ["read_game", "write_game"]
