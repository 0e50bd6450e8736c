"""The entry points: one market equilibrium, or all of them. Each has passed the verifier."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from aps_geometry.model import Game
from aps_geometry.model.exact import Exact, exact, fractions
from aps_geometry.pacing.first_price.multipliers import first_price_multipliers
from aps_geometry.pacing.results import (
    PacingEquilibria,
    PacingEquilibrium,
    PacingPiece,
    equilibrium_of,
)
from aps_geometry.pacing.second_price import search
from aps_geometry.pacing.second_price.discounts import quick_witness
from aps_geometry.pacing.second_price.pieces import equilibria_with
from aps_geometry.pacing.second_price.rankings import ranking_at, shares_at
from aps_geometry.pacing.valuations import Price, Valuations, to_price
from aps_geometry.pacing.verify import Shares, judge
from aps_geometry.runtime.run import Progress, Run, collections_paused
from arrangement.errors import InputError
from arrangement.watch import Watch

__all__ = ["METHODS", "pacing_equilibria", "pacing_equilibrium"]

METHODS = ("search", "faces")


def pacing_equilibrium(
    game: Game,
    price: str = "first",
    *,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> PacingEquilibrium:
    """A market equilibrium of pacing, exactly.

    Each bidder bids her values times her multiplier. Items go to their highest bidders, in any
    shares. Nobody spends more than her budget, and whoever spends less has the multiplier 1.

    Parameters
    ----------
    game : Game
        The values and the budgets. It may be sparse.
    price : {"first", "second"}, default "first"
        Whether an item costs its highest bid or its second highest. At first price the multipliers
        are unique. At second price there may be many, and the search stops at the first.
    time_limit : float, optional
        Seconds, after which the status is "unknown". Ctrl-C does the same.
    progress : callable, optional
        Gets a ``Progress``, at most ten times a second.

    Returns
    -------
    PacingEquilibrium
        The multipliers, prices, shares and spending.

    Raises
    ------
    InputError
        If ``game`` is no game, or a budget is 0.

    Examples
    --------
    >>> found = pacing_equilibrium(Game([[4, 2], [1, 3]], budgets=[1, None]))
    >>> print(*found.alpha, "with the revenue", found.revenue)
    1/4 1 with the revenue 4
    """
    kind = to_price(price)
    run = Run(game, time_limit, progress=progress)
    found = PacingEquilibrium(game=game, price=kind)
    with run.stoppable(), collections_paused():
        valuations = Valuations(game, run)
        if kind == "first":
            found = _first_price(valuations, run)
        else:
            alpha = quick_witness(valuations, run) or next(search.witnesses(valuations, run))
            found = _second_price_at(valuations, alpha, run)
    return replace(found, seconds=run.seconds, reason=run.reason)


def pacing_equilibria(
    game: Game,
    price: str = "first",
    *,
    method: str = "search",
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> PacingEquilibria:
    """The multipliers of all market equilibria, as convex pieces.

    The time grows exponentially with the number of bidders, and polynomially with that of items.

    Parameters
    ----------
    game : Game
        The values and the budgets.
    price : {"first", "second"}, default "first"
        The kind of auction. At first price there is one piece, and it is a point.
    method : {"search", "faces"}, default "search"
        For second price. "faces" solves one LP on each face of the bid hyperplanes, and is there
        to be read. "search" skips the faces that the budgets rule out.
    time_limit, progress : optional
        As for ``pacing_equilibrium``. A run that is cut short keeps the pieces that it found.

    Returns
    -------
    PacingEquilibria
        The pieces, and equilibria with the lowest and the highest revenue.

    Raises
    ------
    InputError
        If ``game`` is no game, or a budget is 0.

    Examples
    --------
    >>> values = [[100, 1, 99, 100], [1, 100, 99, 0], [0, 0, 0, 100]]
    >>> every = pacing_equilibria(Game(values, budgets=[1, 1, 100]), "second")
    >>> print(every.lowest.revenue, every.highest.revenue)
    3 102
    """
    kind = to_price(price)
    if method not in METHODS:
        raise InputError(f"method: expected 'search' or 'faces', got {method!r}")
    run = Run(game, time_limit, progress=progress)
    pieces: list[PacingPiece] = []
    with run.stoppable():
        valuations = Valuations(game, run)
        if kind == "first":
            pieces = [PacingPiece(dimension=0, corners=(_first_price(valuations, run),))]
        else:
            for alpha in _witnesses(valuations, method, run):
                pieces = _with_piece(pieces, _piece_around(valuations, alpha, run))
    pieces.sort(key=lambda piece: (piece.lowest.revenue, piece.highest.revenue, piece.vertices))
    return PacingEquilibria(
        game=game, price=kind, pieces=tuple(pieces), seconds=run.seconds, reason=run.reason
    )


def _first_price(valuations: Valuations, watch: Watch) -> PacingEquilibrium:
    alpha, shares = first_price_multipliers(valuations, watch)
    return _verified(valuations, alpha, shares, "first", watch)


def _second_price_at(
    valuations: Valuations, alpha: Sequence[Exact], watch: Watch
) -> PacingEquilibrium:
    shares = shares_at(valuations, alpha, watch) or {}
    return _verified(valuations, alpha, shares, "second", watch)


def _verified(
    valuations: Valuations, alpha: Sequence[Exact], shares: Shares, price: Price, watch: Watch
) -> PacingEquilibrium:
    verdict = judge(valuations, fractions(alpha), shares, price, watch)
    if not verdict:
        raise RuntimeError(
            f"the verifier refuses a result: please report this. {verdict.faults[0]}"
        )
    return equilibrium_of(verdict)


def _witnesses(valuations: Valuations, method: str, watch: Watch) -> Iterator[list[Exact]]:
    if method == "faces":
        from aps_geometry.pacing.second_price import faces

        return faces.witnesses(valuations, watch)
    return search.witnesses(valuations, watch)


def _piece_around(valuations: Valuations, alpha: Sequence[Exact], watch: Watch) -> PacingPiece:
    """All the equilibria that have the ranking of this one, and their limits."""
    polytope = equilibria_with(valuations, ranking_at(valuations, alpha, watch), watch)
    corners = [
        _second_price_at(valuations, [exact(x) for x in vertex], watch)
        for vertex in polytope.vertices()
    ]
    dimension = polytope.dimension()
    rows = polytope.constraints() if dimension > 0 else []
    return PacingPiece(dimension=dimension, corners=tuple(corners), _rows=tuple(rows))


def _with_piece(pieces: list[PacingPiece], new: PacingPiece) -> list[PacingPiece]:
    """One more piece, in a list in which none lies within another."""
    if any(_lies_within(new, piece) for piece in pieces):
        return pieces
    return [*(piece for piece in pieces if not _lies_within(piece, new)), new]


def _lies_within(inner: PacingPiece, outer: PacingPiece) -> bool:
    return all(vertex in outer for vertex in inner.vertices)
