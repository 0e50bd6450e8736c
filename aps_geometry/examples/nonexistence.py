"""The two-item gadget, and the replication that amplifies its lack of an equilibrium."""

from fractions import Fraction

from aps_geometry.examples.sizes import check_size, to_count
from aps_geometry.model import Game
from arrangement.errors import InputError

__all__ = ["gadget", "no_equilibrium", "no_equilibrium_bound", "replicate"]


def gadget() -> Game:
    """Two bidders and two items with no equilibrium at 2/25. The least epsilon is 7/72."""
    return Game([["1/2", 1], ["1/2", "3/10"]])


def replicate(game: Game, copies: int, padding: int = 0) -> Game:
    """Sell ``copies`` of every item, and ``padding`` items that nobody values.

    A bidder's one multiplier acts on all copies, so each utility and each regret is multiplied
    by ``copies``.

    >>> replicate(gadget(), 2, padding=1).items
    ('item 1 #1', 'item 2 #1', 'item 1 #2', 'item 2 #2', 'padding 1')
    """
    if not isinstance(game, Game):
        raise InputError(f"expected a Game, got {type(game).__name__}: use Game(values)")
    copies, padding = to_count(copies, "copies"), to_count(padding, "padding", 0)
    check_size(game.n, game.m * copies + padding)
    if (copies, padding) == (1, 0):
        return game
    items = [f"{name} #{c}" for c in range(1, copies + 1) for name in game.items]
    items += [f"padding {q}" for q in range(1, padding + 1)]
    return Game([[*row * copies, *[0] * padding] for row in game.values], game.bidders, items)


def no_equilibrium(m: int) -> Game:
    """Two bidders and m >= 2 items with no equilibrium up to ``no_equilibrium_bound(m)``."""
    return replicate(gadget(), *divmod(to_count(m, "items", 2), 2))


def no_equilibrium_bound(m: int) -> Fraction:
    """(2/25) floor(m/2), the epsilon up to which the paper rules out an equilibrium.

    >>> no_equilibrium_bound(7)
    Fraction(6, 25)
    """
    return Fraction(2, 25) * (to_count(m, "items", 2) // 2)
