"""The scene of a game with 2 or 3 bidders, and its best-response dynamics."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from aps_geometry.dynamics import best_response_dynamics
from aps_geometry.explorer.scenes.allocations import allocation_data
from aps_geometry.explorer.scenes.faces import MOST_FACES, FaceWriter
from aps_geometry.model import Game, require_rules
from aps_geometry.runtime.run import Run
from aps_geometry.text import counted
from arrangement.errors import InputError, TooLargeError
from arrangement.exact.rationals import fraction_text

__all__ = ["check_bidders", "dynamics_data", "game_scene"]

_LIVE_FACES = 8_000
_MOST_MOVES = 120


def check_bidders(game: Game) -> None:
    """Raise ``InputError`` unless the game has a picture."""
    require_rules(game, "the explorer")
    if game.n not in (2, 3):
        hint = "; aps plot draws a slice of a larger game" if game.n > 3 else ""
        raise InputError(f"the explorer needs 2 or 3 bidders, and this game has {game.n}{hint}")


def game_scene(run: Run, epsilon: Fraction | None, *, live: bool = False) -> dict[str, Any]:
    """The faces, or else the allocation cells.

    A live page has fewer faces, and asks for conflicts and dynamics only when it shows them.
    """
    game = run.game
    check_bidders(game)
    try:
        data = FaceWriter(run, _LIVE_FACES if live else MOST_FACES).write(conflicts=not live)
    except TooLargeError:
        data = allocation_data(run, epsilon, live=live)
    starts = {"zero": [0] * game.n, "one": [1] * game.n, "best": data.faces[data.best]["alpha"]}
    return data.scene(epsilon) | {
        "title": f"Pacing game: {counted(game.n, 'bidder')}, {counted(game.m, 'item')}",
        "runs": {} if live else {name: dynamics_data(game, at) for name, at in starts.items()},
    }


def dynamics_data(game: Game, start: Iterable[object]) -> dict[str, Any]:
    """The profiles that the bidders pass through, who moves, and how it ends."""
    run = best_response_dynamics(game, start, step="1/40", max_steps=_MOST_MOVES)
    return {
        "path": [list(map(fraction_text, alpha)) for alpha in run.path],
        "movers": run.movers,
        "status": run.status,
        "cycleStart": run.cycle_start,
    }
