"""How much a page holds. One that is edited holds less, since each edit solves it all again."""

from typing import NamedTuple

__all__ = ["BROWSER", "LIVE", "SAVED", "Limits"]


class Limits(NamedTuple):
    """The size limits of one form of the explorer.

    Attributes
    ----------
    game_faces : int
        A game with more faces is shown by its allocation cells.
    cell_entries : int
        The most allocation cells times items, as each cell names a winner for each item.
    splitting : int
        The most work for the equilibria of the allocation cells: steps of splitting, times items.
    arrangement_faces : int
        The most faces of an arrangement.
    can_ask : bool
        Whether the page can ask Python later, so that a scene may leave out what is rarely shown.
    max_faces : int, optional
        The user's own limit, which replaces the others.
    """

    game_faces: int
    cell_entries: int
    splitting: int
    arrangement_faces: int
    can_ask: bool
    max_faces: int | None = None


SAVED = Limits(
    game_faces=25_000,
    cell_entries=1_100_000,
    splitting=60_000,
    arrangement_faces=25_000,
    can_ask=False,
)
LIVE = SAVED._replace(game_faces=8_000, cell_entries=70_000, can_ask=True)
BROWSER = LIVE._replace(
    game_faces=3_000, cell_entries=5_000, splitting=3_000, arrangement_faces=5_000
)
