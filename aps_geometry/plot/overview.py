"""The picture to start with, and any other by its name."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

from aps_geometry import plot
from aps_geometry.cells import Cell, Decomposition
from aps_geometry.dynamics import Dynamics, best_response_dynamics
from aps_geometry.model import Game
from aps_geometry.plot.canvas.animation import Film
from aps_geometry.plot.canvas.canvas import is_solid
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.kinds import ANIMATED, ARRANGEMENT_KINDS, GAME_KINDS, choose
from arrangement import Arrangement, Face, Faces, InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Subject = Game | Cell | Decomposition | Dynamics | Arrangement | Faces

_RUN_OPTIONS = ("epsilon", "start", "step", "max_steps")
_USUAL_KINDS = {1: "utility", 2: "square", 3: "triangle"}  # By the number of bidders.


def draw(
    subject: Subject,
    epsilon: object = None,
    *,
    kind: str | None = None,
    face: SupportsIndex | None = None,
    numbers: bool = False,
    window: object = None,
    view: Sequence[float] | None = None,
    variables: Sequence[str] | None = None,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw a game or an arrangement in the way that suits it, or as ``kind`` says.

    One bidder gets her utility, two the square, three the triangle, and more a slice through an
    equilibrium. Over three planes with a common point are drawn on the sphere.

    Parameters
    ----------
    subject : Game, Decomposition, Cell, Dynamics, Arrangement or Faces
        A decomposition is its game with numbered faces, and a cell is drawn as its LP.
    epsilon : number, optional
        For a game. By default it is the least that has an equilibrium.
    kind : str, optional
        For a game "square", "triangle", "slice", "regret", "cube", "face", "utility", "budget",
        "dynamics" or "trace". For an arrangement "arrangement" or "sphere". For either "graph",
        "regions" or "hasse". Each has a function of its own, with more options.
    face : int, optional
        A game's face whose LP to draw, or an arrangement's face to mark.
    numbers : bool
        Write each face's index on it.
    window : pair of points, optional
        The lower and the upper corner of the part to show.
    view : pair of float, optional
        In space, the elevation and the azimuth in degrees.
    variables : sequence of str, optional
        The names of an arrangement's coordinates.
    hide : collection of str
        Any of "legend", "notes", "title", "labels", "responses", "thresholds", "bounds",
        "equilibria" and "markets".
    time_limit : float or None
        After this many seconds, the equilibria found so far are drawn.
    ax : matplotlib.axes.Axes, optional
        Where to draw.

    Returns
    -------
    Drawing
        The picture.

    Raises
    ------
    InputError
        If the kind does not suit the subject, or an option does not go with the kind.
    TooLargeError
        If a picture of single faces would have too many.

    Examples
    --------
    >>> gadget = Game([["1/2", 1], ["1/2", "3/10"]])
    >>> draw(gadget).notes[0]
    'No smaller ε has an equilibrium.'
    >>> draw(gadget, kind="hasse").notes[0]
    '8 faces: 1 of dimension 0, 4 of dimension 1, 3 of dimension 2.'
    """
    if kind == "construction":
        raise InputError("the construction is a film: use animate_construction")
    if isinstance(subject, Decomposition):
        is_map = kind is None and face is None and view is None and subject.game.n > 1
        numbers = numbers or (is_map and subject.fixes_orders)
        subject = subject.game
    given = {
        "face": face,
        "numbers": numbers or None,
        "window": window,
        "view": view,
        "variables": variables,
    }
    options = {option: value for option, value in given.items() if value is not None}
    is_lone = isinstance(subject, Game) and subject.n == 1 and kind is None
    if epsilon is not None and isinstance(subject, Game | Cell) and not is_lone:
        options["epsilon"] = epsilon
    kind = kind_for(subject, kind, {option: option for option in options}, solid=is_solid(ax))
    if isinstance(subject, Game) and "time_limit" in GAME_KINDS[kind]:
        options["time_limit"] = time_limit
    return picture(subject, kind, {**options, "hide": hide, "ax": ax})


def kind_for(
    subject: object,
    kind: str | None,
    given: Mapping[str, str],
    *,
    solid: bool = False,
    animated: bool = False,
) -> str:
    """Check or choose the kind. ``given`` has the user's name for each option that is set."""
    kinds: Mapping[str, Collection[str]]
    if isinstance(subject, Arrangement | Faces):
        kinds = ARRANGEMENT_KINDS
        usual = "arrangement"
        if not solid and _suits_sphere(subject):
            usual = "sphere"
    elif isinstance(subject, Game):
        kinds = GAME_KINDS
        usual = _USUAL_KINDS.get(subject.n, "slice")
        if solid and subject.n == 3:
            usual = "cube"
    elif isinstance(subject, Cell | Dynamics):
        own = ["face"] if isinstance(subject, Cell) else ["dynamics", "trace"]
        if kind not in (None, *own):
            raise InputError(f"this has the picture {' or '.join(own)}: for others, draw its .game")
        kinds, usual = GAME_KINDS, own[0]
        kind = kind or usual
    else:
        raise InputError(f"cannot draw {type(subject).__name__}: {_advice(subject)}")
    films = [film for film in ANIMATED if film in kinds]
    return choose(kinds, kind, films if animated else [usual, *kinds], given)


def picture(subject: Any, kind: str, options: dict[str, Any]) -> Drawing:
    """Draw a still picture of a kind that has been checked."""
    match kind:
        case "arrangement":
            return plot.draw_arrangement(subject, **options)
        case "sphere":
            return plot.draw_sphere(subject, **options)
        case "graph" | "regions":
            return plot.draw_cell_graph(subject, regions=kind == "regions", **options)
        case "hasse":
            return plot.draw_hasse(subject, **options)
        case "dynamics" | "trace":
            return plot.draw_dynamics(_run(subject, options), trace=kind == "trace", **options)
        case "regret" if subject.n == 2 and not {"alpha", "fixed", "bidders"} & set(options):
            return plot.draw_square(subject, regret=True, **options)
        case "regret" | "slice":
            return plot.draw_slice(subject, regret=kind == "regret", **options)
        case "square":
            return plot.draw_square(subject, **options)
        case "triangle":
            return plot.draw_triangle(subject, **options)
        case "cube":
            return plot.draw_cube(subject, **options)
        case "budget":
            return plot.draw_budget_curve(subject, **options)
        case "face":
            return plot.draw_face(subject, **options)
    return plot.draw_utility(subject, **options)


def film(subject: Any, kind: str, options: dict[str, Any]) -> Film:
    """Animate a kind that has been checked."""
    if kind == "construction":
        return plot.animate_construction(subject, **options)
    if kind == "face":
        return plot.animate_face(subject, **options)
    return plot.animate_dynamics(_run(subject, options), trace=kind == "trace", **options)


def _run(subject: Game | Dynamics, options: dict[str, Any]) -> Dynamics:
    """The run to draw. Its own options are taken out of the picture's."""
    own = {option: options.pop(option) for option in _RUN_OPTIONS if option in options}
    return subject if isinstance(subject, Dynamics) else best_response_dynamics(subject, **own)


def _suits_sphere(subject: Arrangement | Faces) -> bool:
    if isinstance(subject, Faces):
        return subject.within is None and _suits_sphere(subject.arrangement)
    return len(subject) > 3 and subject.rank == 3 and subject.is_central


def _advice(subject: object) -> str:
    if isinstance(subject, Face):
        return "mark it in its arrangement, with draw(arrangement, face=face)"
    if isinstance(getattr(subject, "game", None), Game):
        return "give its game and its epsilon, as in draw(result.game, result.epsilon)"
    return "expected a Game or an Arrangement, as made by Game(values) or Arrangement(normals)"
