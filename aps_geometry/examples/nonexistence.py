"""The two-item gadget, and the replication that amplifies its lack of an equilibrium."""

from collections.abc import Sequence
from fractions import Fraction

from aps_geometry.examples.sizes import check_size, to_count
from aps_geometry.model import Game, Rule, require_rules

__all__ = ["gadget", "no_equilibrium", "no_equilibrium_bound", "replicate"]


def gadget() -> Game:
    """Two bidders and two items with no equilibrium at 2/25. The least epsilon is 7/72.

    Returns
    -------
    Game
        The instance in the proof of Theorem 3.2.

    Examples
    --------
    >>> print(*gadget().values[1])
    1/2 3/10
    """
    return Game([["1/2", 1], ["1/2", "3/10"]])


def replicate(game: Game, copies: int, padding: int = 0) -> Game:
    """Sell each item several times.

    A bidder's one multiplier acts on all copies, so each utility and each regret is multiplied
    by ``copies`` (Lemma 3.1). Each budget is multiplied too, so that the lemma still holds.

    Parameters
    ----------
    game : Game
        The game.
    copies : int
        How often each item is sold.
    padding : int, default 0
        How many items to add that nobody values.

    Returns
    -------
    Game
        The same bidders, with the items copy by copy.

    Raises
    ------
    TooLargeError
        If it would have more than 10,000,000 values.

    Examples
    --------
    >>> replicate(gadget(), 2, padding=1).items
    ('item 1 #1', 'item 2 #1', 'item 1 #2', 'item 2 #2', 'padding 1')
    """
    require_rules(game, "replicate", Rule.BUDGETS)
    copies = to_count(copies, "copies")
    padding = to_count(padding, "padding", 0)
    check_size(game.n, game.m * copies + padding)
    if (copies, padding) == (1, 0):
        return game

    def widened(row: Sequence[Fraction]) -> list[Fraction]:
        return list(row) * copies + [Fraction(0)] * padding

    def names(items: Sequence[str]) -> list[str]:
        copied = [f"{name} #{copy}" for copy in range(1, copies + 1) for name in items]
        return copied + [f"padding {k}" for k in range(1, padding + 1)]

    budgets = tuple(None if budget is None else budget * copies for budget in game.budgets)
    bayesian = game.bayesian
    if bayesian is None:
        return Game(map(widened, game.values), game.bidders, names(game.items), budgets=budgets)
    types = [(kind.probability, widened(kind.values)) for kind in bayesian.types]
    return Game.from_types(
        bayesian.by_owner(types),
        bayesian.bidders,
        names(bayesian.items),
        budgets=bayesian.by_owner(bayesian.interim_budgets(budgets)),
    )


def no_equilibrium(m: int) -> Game:
    """Two bidders with no equilibrium up to ``no_equilibrium_bound(m)`` (Theorem 3.2).

    Parameters
    ----------
    m : int
        The number of items, 2 or more.

    Returns
    -------
    Game
        Copies of the gadget, and an item that nobody values if m is odd.

    Examples
    --------
    >>> no_equilibrium(7) == replicate(gadget(), 3, padding=1)
    True
    """
    copies, padding = divmod(to_count(m, "items", 2), 2)
    return replicate(gadget(), copies, padding)


def no_equilibrium_bound(m: int) -> Fraction:
    """The epsilon up to which Theorem 3.2 rules out an equilibrium.

    Parameters
    ----------
    m : int
        The number of items, 2 or more.

    Returns
    -------
    Fraction
        (2/25) floor(m/2).

    Examples
    --------
    >>> no_equilibrium_bound(7)
    Fraction(6, 25)
    """
    return Fraction(2, 25) * (to_count(m, "items", 2) // 2)
