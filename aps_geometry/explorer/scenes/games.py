"""The scene of a game with 2 or 3 bidders, and its best-response dynamics."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.dynamics import best_response_dynamics
from aps_geometry.explorer.scenes import schema
from aps_geometry.explorer.scenes.allocations import allocation_data
from aps_geometry.explorer.scenes.faces import FaceWriter, face_limit
from aps_geometry.explorer.scenes.limits import Limits
from aps_geometry.explorer.scenes.markets import market_data
from aps_geometry.model import Game, Rule, require_rules
from arrangement.errors import InputError, TooLargeError, setting
from arrangement.exact.rationals import fraction_text
from arrangement.watch import Watch

__all__ = ["WrittenGame", "check_bidders", "dynamics_data", "write_game_scene"]

_MOST_MOVES = 120


class WrittenGame(NamedTuple):
    """A scene, and if it has faces, their writer, which can later find a face's conflict."""

    scene: schema.GameScene
    writer: FaceWriter | None


def check_bidders(game: Game) -> None:
    """Raise ``InputError`` unless the game has a picture."""
    require_rules(game, "the explorer", Rule.BUDGETS)
    if game.n not in (2, 3):
        hint = "; aps plot draws a slice of a larger game" if game.n > 3 else ""
        raise InputError(f"the explorer needs 2 or 3 bidders, and this game has {game.n}{hint}")


def write_game_scene(
    game: Game, epsilon: Fraction | None, limits: Limits, watch: Watch
) -> WrittenGame:
    """The faces, or if they are too many, the allocation cells."""
    check_bidders(game)
    try:
        writer = FaceWriter(game, limits, watch)
    except TooLargeError:
        if game.budgets_can_bind:
            raise TooLargeError(
                "with budgets the explorer needs every face, and this game has over "
                f"{face_limit(game, limits):,}: "
                f"raise the limit with {setting('max_faces')}, or use aps plot"
            ) from None
        writer = None
    if writer is None:
        scene = allocation_data(game, epsilon, limits, watch).scene(epsilon)
    else:
        scene = writer.write(watch, with_conflicts=not limits.can_ask).scene(epsilon)
    if not limits.can_ask:
        best = scene["faces"][scene["best"]]["alpha"]
        scene["runs"] = [dynamics_data(game, at) for at in (["0"] * game.n, ["1"] * game.n, best)]
    if game.has_budgets:
        scene["market"] = market_data(game, watch)
    return WrittenGame(scene, writer)


def dynamics_data(game: Game, start: Iterable[object]) -> schema.DynamicsJson:
    """The bidders' best responses in turn, from one profile."""
    run = best_response_dynamics(game, start, step="1/40", max_steps=_MOST_MOVES)
    return {
        "path": [list(map(fraction_text, alpha)) for alpha in run.path],
        "movers": list(run.movers),
        "status": run.status,
        "cycleStart": run.cycle_start,
    }
