"""A game together with the account of how it was read."""

from dataclasses import dataclass

from aps_geometry.model import Game
from aps_geometry.report.text import counted

__all__ = ["Reading"]


@dataclass(frozen=True)
class Reading:
    """The game in a file."""

    game: Game
    source: str

    def summary(self) -> str:
        """One line that says what was read."""
        size = f"{counted(self.game.n, 'bidder')} and {counted(self.game.m, 'item')}"
        return f"Read {size} from {self.source}."
