"""The saved page: one HTML file that carries its own data."""

import html
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from aps_geometry.explorer.document import document
from aps_geometry.explorer.scenes.arrangements import arrangement_scene, shown_part
from aps_geometry.explorer.scenes.games import write_game_scene
from aps_geometry.explorer.scenes.limits import SAVED, Limits
from aps_geometry.explorer.scenes.schema import ArrangementScene, GameScene
from aps_geometry.io.atomic import atomic_write
from aps_geometry.model import Game, to_epsilon
from aps_geometry.runtime.run import Progress, Work
from aps_geometry.shapes.reduction import Reduction
from arrangement import Arrangement, InputError
from arrangement.watch import Watch

__all__ = ["Page", "check_source", "explore", "saved_page"]


@dataclass(frozen=True, kw_only=True)
class Page:
    """A page that needs no server and no network. Jupyter shows it inline.

    Attributes
    ----------
    html : str
        The whole document.
    shows : {"faces", "allocations"}
        Whether it has every face, or only the allocation cells of a larger game.
    count : int
        How many of those it has.
    """

    html: str = field(repr=False)
    shows: Literal["faces", "allocations"]
    count: int

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to a file, whole or not at all.

        Parameters
        ----------
        path : str or path
            The file to write.
        """
        with atomic_write(path) as file:
            file.write(self.html)

    def _repr_html_(self) -> str:
        # In a frame, the page's styles and keys stay apart from the notebook's.
        return (
            '<div><iframe title="Explorer" sandbox="allow-scripts allow-downloads" width="100%" '
            f'height="760" style="border: 1px solid #d9dce1" srcdoc="{html.escape(self.html)}">'
            "</iframe></div>"
        )


def explore(
    game: Game | Arrangement,
    epsilon: object = None,
    *,
    title: str | None = None,
    variables: Sequence[str] | None = None,
    max_faces: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Page:
    """Build the page of a game, with one exact LP per face, or of an arrangement.

    Parameters
    ----------
    game : Game or Arrangement
        A game with 2 or 3 bidders, or an arrangement of rank up to 3.
    epsilon : number or str, optional
        The epsilon of a game's page. By default its guided run asks for an exact equilibrium,
        and the rest of it shows the game's least epsilon.
    title : str, optional
        The heading.
    variables : sequence of str, optional
        The names of an arrangement's coordinates.
    max_faces : int, optional
        The most faces to show, by default up to 25,000. A game with more gets its allocation
        cells instead.
    progress : callable, optional
        Called with a ``Progress`` up to ten times a second.

    Returns
    -------
    Page

    Raises
    ------
    InputError
        If there are too many bidders or too high a rank for a picture.
    TooLargeError
        If the faces of an arrangement, or the allocation cells of a game, are too many.

    Examples
    --------
    >>> page = explore(Game([["1/2", 1], ["1/2", "3/10"]]))
    >>> page
    Page(shows='faces', count=8)
    >>> page.save("gadget.html")
    >>> explore(Arrangement([[1, 0], [0, 1], [1, 1]], [0, 0, 1]))
    Page(shows='faces', count=19)
    """
    check_source(game, epsilon)
    limits = SAVED._replace(max_faces=max_faces)
    subject = shown_part(game, variables) if isinstance(game, Arrangement) else game
    asked = None if epsilon is None else to_epsilon(epsilon)
    return saved_page(subject, asked, title, limits, Work(progress=progress))


def saved_page(
    subject: Game | Reduction,
    epsilon: Fraction | None,
    title: str | None,
    limits: Limits,
    watch: Watch,
) -> Page:
    """The page of a game, or of the picture of an arrangement."""
    scene: GameScene | ArrangementScene
    if isinstance(subject, Game):
        scene = write_game_scene(subject, epsilon, limits, watch).scene
    else:
        scene = arrangement_scene(subject, limits, watch)
    return Page(
        html=document({"scene": scene}, title, scene["title"]),
        shows="allocations" if scene["mode"] == "allocations" else "faces",
        count=len(scene["faces"]),
    )


def check_source(source: object, epsilon: object) -> None:
    """Raise ``InputError`` unless this is a game, or an arrangement with no epsilon."""
    if not isinstance(source, Game | Arrangement):
        raise InputError(
            f"expected a Game or an Arrangement, got {type(source).__name__}: use Game(values)"
        )
    if isinstance(source, Arrangement) and epsilon is not None:
        raise InputError("epsilon belongs to a game, and this is an arrangement")
