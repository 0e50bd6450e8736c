"""The paper's algorithms for a constant number of bidders, told LP by LP."""

from collections.abc import Iterator

from aps_geometry.explain.faces import tell_faces
from aps_geometry.explain.splits import tell_splits
from aps_geometry.model import Game, Rule, require_rules, to_epsilon
from aps_geometry.report.verdicts import copies_lines
from aps_geometry.solvers.solving import METHODS
from aps_geometry.text import number, printable
from arrangement.errors import InputError
from arrangement.watch import StageCallback, Watch, watch_stages

__all__ = ["explain"]


def explain(
    game: Game,
    epsilon: object = 0,
    *,
    method: str = "faces",
    max_faces: int | None = None,
    progress: StageCallback | Watch | None = None,
) -> str:
    """Narrate the hyperplanes, and then each face with its LP and its verdict (Theorem 3.12).

    Where an LP has no solution, the text marks rows that contradict one another. With budgets, a
    face may need several LPs, which branch on the deviations that a bidder can afford.

    Parameters
    ----------
    game : Game
        A small game.
    epsilon : number or str, default 0
        The gain that a bidder may forgo.
    method : str, default "faces"
        With "two-bidder" the story is that of the splits (Theorem 3.11). "search" and "few-items"
        have no story of their own, so the text says that it tells that of the faces.
    max_faces : int, optional
        Tell every face of a game with up to this many. By default that is done up to about
        3 bidders and 3 items. Up to about 3 and 6, one face is told for each allocation.
    progress : callable, optional
        Called often with a stage, the steps done and their total. It may raise.

    Returns
    -------
    str
        The story, in lines.

    Raises
    ------
    InputError
        If an argument is wrong, or the method does not fit the game.
    TooLargeError
        If the game is too large to tell.

    Examples
    --------
    >>> print(explain(Game([["1/2", 1], ["1/2", "3/10"]]), "2/25").splitlines()[-1])
    No face holds an equilibrium at ε = 2/25 (0.08), so the game has none.
    """
    watch = watch_stages(progress)
    require_rules(game, "explain", Rule.BUDGETS)
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")
    allowed = to_epsilon(epsilon)
    lines = []
    if method in ("search", "few-items"):
        lines += [f"Method {method} is not narrated. This is how method faces decides.", ""]
    lines += [*_cast(game), ""]
    if method == "two-bidder":
        lines += tell_splits(game, allowed, watch)
    else:
        lines += tell_faces(game, allowed, max_faces, watch)
    return "\n".join(map(printable, lines))


def _cast(game: Game) -> Iterator[str]:
    yield "Each bidder bids her values times one multiplier:"
    for i, (name, budget) in enumerate(zip(game.bidders, game.budgets, strict=True), 1):
        limit = "" if budget is None else f", who may spend {number(budget)}"
        yield f"  α{i} is that of {name}{limit}"
    if game.bayesian is not None:
        yield "Each type counts as a bidder, with her money weighted by her probability."
        yield from copies_lines(game)
