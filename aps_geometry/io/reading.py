"""What a file held, together with the account of how it was read."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from aps_geometry.model import Game
from aps_geometry.text import counted

if TYPE_CHECKING:
    from arrangement import Arrangement

__all__ = ["ArrangementReading", "Reading"]


@dataclass(frozen=True)
class Reading:
    """The game in a file. The ``notes`` tell what was taken as names, skipped or assumed."""

    game: Game
    source: str
    notes: tuple[str, ...]

    def summary(self) -> str:
        """One line that says what was read."""
        game = self.game
        bidders = counted(game.n, "bidder")
        items = counted(game.m, "item")
        if game.bayesian is not None:
            bidders = f"{counted(len(game.bayesian.bidders), 'bidder')} ({counted(game.n, 'type')})"
            items = counted(len(game.bayesian.items), "item")
        budgets = ", with budgets," if game.has_budgets else ""
        return _sentence(f"{bidders} and {items}{budgets}", self.source, self.notes)


@dataclass(frozen=True)
class ArrangementReading:
    """The arrangement in a file, and the names of its coordinates if the file has any."""

    arrangement: "Arrangement"
    variables: tuple[str, ...] | None
    source: str
    notes: tuple[str, ...]
    sign_doubt: str | None = None
    """The question to ask before clipping, if the headings leave the offsets' sign open."""

    def summary(self) -> str:
        """One line that says what was read."""
        planes = counted(len(self.arrangement), "hyperplane")
        space = counted(self.arrangement.dimension, "dimension")
        return _sentence(f"{planes} in {space}", self.source, self.notes)


def _sentence(size: str, source: str, notes: tuple[str, ...]) -> str:
    return f"Read {size} from {source}{': ' if notes else ''}{'; '.join(notes)}."
