"""The square of two multipliers: a whole game of two bidders, or a slice of a larger one."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from aps_geometry.model import Game, Profile, outcome
from aps_geometry.model.exact import fraction
from aps_geometry.plot.canvas import style
from aps_geometry.plot.canvas.canvas import Canvas
from aps_geometry.plot.canvas.drawing import TIME_LIMIT, Drawing
from aps_geometry.plot.canvas.layers import hidden
from aps_geometry.plot.canvas.looks import Look
from aps_geometry.plot.games.allocation_map import AllocationMap
from aps_geometry.plot.games.frames import whole_chart, zoom
from aps_geometry.plot.games.markets import find_markets
from aps_geometry.plot.games.overlays import paint_overlays
from aps_geometry.plot.games.regret import paint_regret
from aps_geometry.plot.games.responses import paint_responses
from aps_geometry.plot.games.solved import (
    find_all,
    find_in_slice,
    find_least,
    find_start,
)
from aps_geometry.plot.games.theme import GameTheme, require
from aps_geometry.shapes import slices as slicing
from aps_geometry.shapes.boxes import Box
from aps_geometry.shapes.charts import Chart
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text
from arrangement.watch import Watch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from aps_geometry.equilibrium_set import Piece

_ZOOMS = tuple(Fraction(k, 100) for k in (96, 90, 80, 60, 40))


def draw_square(
    game: Game,
    epsilon: object = None,
    *,
    regret: bool = False,
    window: object = None,
    numbers: bool = False,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw two bidders' profiles: allocations, ties, best responses and equilibria.

    With budgets, the profiles at which a bidder overspends are hatched, the bounds at which her
    deviations drop out are dash-dotted, and the market equilibria are marked.

    Parameters
    ----------
    game : Game
        A game of two bidders.
    epsilon : number, optional
        By default the least that has an equilibrium, or just above if that is not attained.
    regret : bool
        Shade by sampled regret instead of by allocation.
    window : pair of points, optional
        The lower and the upper corner of the part to show.
    numbers : bool
        Write each face's index on it, as ``decompose`` numbers them.
    hide : collection of str
        Any of "legend", "notes", "title", "labels", "responses", "bounds", "equilibria" and
        "markets".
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
        If the game has another number of bidders, or an option does not fit.

    Examples
    --------
    >>> draw_square(Game([["1/2", 1], ["1/2", "3/10"]])).notes[1]
    'The only equilibrium at ε = 7/72 is α = (2/9, 5/12).'
    """
    require(game, "square", [2])
    off = hidden(hide)
    chart = whole_chart(game, window)
    watch = Watch(time_limit)
    markets = find_markets(game, off, watch)
    found = None if "equilibria" in off else find_all(game, epsilon, watch)
    cell_map = _painted_map(GameTheme(Canvas(ax, off), game), chart, regret)
    if "responses" not in off:
        paint_responses(cell_map)
    paint_overlays(cell_map, found, markets, numbers=numbers, tiles=not regret)
    return cell_map.canvas.finish("Regret" if regret else "Who wins what")


def draw_slice(
    game: Game,
    epsilon: object = None,
    *,
    alpha: Iterable[object] | None = None,
    fixed: Mapping[int | str, object] | None = None,
    bidders: Sequence[int | str] | None = None,
    regret: bool = False,
    window: object = None,
    numbers: bool = False,
    hide: Collection[str] = (),
    time_limit: float | None = TIME_LIMIT,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the square in which two ``bidders`` move while the others keep their multipliers.

    Parameters
    ----------
    game : Game
        A game of two or more bidders.
    epsilon : number, optional
        By default the least that has an equilibrium, or just above if that is not attained.
    alpha : sequence of numbers, optional
        The profile that the slice passes through, by default an equilibrium.
    fixed : dict, optional
        Some multipliers by bidder, as in ``{"Cy": "1/2"}``.
    bidders : pair of int or str, optional
        The two who move, by default those who win most.
    regret : bool
        Shade by sampled regret instead of by allocation.
    window : pair of points, optional
        The lower and the upper corner of the part to show.
    numbers : bool
        Write each face's index on it, as ``decompose`` numbers them.
    hide : collection of str
        Any of "legend", "notes", "title", "labels", "bounds", "equilibria" and "markets".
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
        If two bidders are not left free, or an option does not fit.

    Examples
    --------
    >>> draw_slice(Game([[4, 5], [9, 2], [4, 3]]), 2, fixed={2: "1/2"}).notes[0]
    'Fixed: bidder 3 at α₃ = 1/2.'
    """
    require(game)
    if game.n < 2:
        raise InputError(
            'a slice needs two bidders, and this game has 1: try the picture "utility"'
        )
    off = hidden(hide)
    given = None if alpha is None else game.profile(alpha)
    pinned = _pinned(game, fixed or {})
    free = None if bidders is None else _chosen(game, bidders, pinned)
    find = find_start if slicing.suits(game) else find_all
    watch = Watch(time_limit)
    markets = find_markets(game, off, watch)
    found = None if "equilibria" in off else find(game, epsilon, watch)
    through = given or (None if found is None else found.alpha)
    if through is None and len(pinned) < game.n - 2:
        through = find_least(game, watch).alpha
    through = tuple(pinned.get(i, a) for i, a in enumerate(through or [Fraction(1)] * game.n))
    free = free or _biggest_winners(game, through, pinned)
    if found is not None and slicing.suits(game):
        # The limit starts afresh, so that the best profile of a search cut short is shown too.
        found = find_in_slice(game, found, through, free, Watch(time_limit))
    theme = GameTheme(Canvas(ax, off), game, free)
    chart = zoom(Chart.slice(through, free), window)
    if window is None:
        chart = _busy_corner(theme, through, free, () if found is None else found.pieces)
    cell_map = _painted_map(theme, chart, regret)
    theme.tell_fixed(through, free)
    if given is not None:
        _mark(cell_map, through)
    paint_overlays(cell_map, found, markets, numbers=numbers, tiles=not regret)
    if found is not None and found.complete:
        shapes = [chart.whole.shape(piece.constraints) for piece in found.pieces]
        if shapes and not any(shapes):
            theme.canvas.note(f"This slice has no {found.name}.")
    return theme.canvas.finish(f"{'Regret' if regret else 'Who wins what'} in a slice")


def _painted_map(theme: GameTheme, chart: Chart, regret: bool) -> AllocationMap:
    cell_map = AllocationMap(theme, chart)
    if regret:
        paint_regret(cell_map)
    else:
        cell_map.paint_cells()
    cell_map.paint_ties()
    cell_map.paint_budgets()
    return cell_map


def _pinned(game: Game, fixed: Mapping[int | str, object]) -> dict[int, Fraction]:
    if not isinstance(fixed, Mapping):
        raise InputError(f"fixed: expected a dict by bidder, got {type(fixed).__name__}")
    given = {game.bidder_index(bidder): value for bidder, value in fixed.items()}
    if len(given) > game.n - 2:
        raise InputError(f"a slice leaves two bidders free, so at most {game.n - 2} can be fixed")
    profile = game.profile([given.get(i, 0) for i in range(game.n)])
    return {i: profile[i] for i in given}


def _chosen(game: Game, bidders: Sequence[int | str], pinned: Collection[int]) -> tuple[int, int]:
    several = isinstance(bidders, Iterable) and not isinstance(bidders, str)
    free = [game.bidder_index(bidder) for bidder in bidders] if several else []
    if len(free) != 2 or free[0] == free[1] or any(i in pinned for i in free):
        raise InputError("a slice needs two different bidders who are not fixed")
    return free[0], free[1]


def _biggest_winners(game: Game, alpha: Profile, pinned: Collection[int]) -> tuple[int, int]:
    won = {i: Fraction(0) for i in range(game.n) if i not in pinned}
    for j, winner in enumerate(outcome(game, alpha).winners):
        if winner is not None and winner in won:
            won[winner] += game.values[winner][j]
    first, second = sorted(sorted(won, key=lambda i: (-won[i], -sum(game.values[i])))[:2])
    return first, second


def _busy_corner(
    theme: GameTheme, through: Profile, free: tuple[int, int], pieces: Sequence[Piece]
) -> Chart:
    """Against many rivals, nothing happens at low multipliers: then leave those out."""
    game = theme.game
    chart = Chart.slice(through, free)
    marks = [through[i] for i in free]
    for column in zip(*game.values, strict=True):
        fixed_bids = [through[i] * value for i, value in enumerate(column) if i not in free]
        to_beat = max(fixed_bids, default=Fraction(0))
        if to_beat or all(column[i] for i in free):
            marks += [to_beat / column[i] for i in free if column[i]]
    for piece in pieces:
        shape = chart.shape(piece.constraints)
        if shape is not None:
            marks.append(fraction(min(shape.box)))
    least = min(marks)
    low = next((low for low in _ZOOMS if low + (1 - low) / 10 < least), Fraction(0))
    if low:
        theme.canvas.note(
            f"The axes start at {decimal_text(low)}, since lower multipliers win nothing contested."
        )
    return chart.zoomed(Box((low, low), (Fraction(1),) * 2))


def _mark(cell_map: AllocationMap, alpha: Profile) -> None:
    spots = cell_map.visible(alpha)
    look: Look = {"marker": "X", "color": style.INK, "mec": style.WHITE, "mew": 0.8}
    cell_map.canvas.dots("profile", spots, 12, zorder=15, **look)
    cell_map.canvas.key_dot("the given profile", 11, **look)
    cell_map.labels.avoid_dots(spots, 12)
