"""Shrinking a game without changing its equilibria: independent components and merged items.

Here the first two items are proportional, and the third bidder has no rival:

>>> game = Game([[1, 2, 3, 0], [2, 4, 1, 0], [0, 0, 0, 5]])
>>> for component in split(game):
...     print(component.bidders, component.items)
(2,) ((3,),)
(0, 1) ((0, 1), (2,))
"""

from collections.abc import Iterator
from fractions import Fraction

from aps_geometry.model import Game
from aps_geometry.model.exact import ZERO, Exact, fraction
from aps_geometry.model.storage import from_sparse_fractions
from aps_geometry.solvers.search.component import Column, Component, columns_of
from arrangement.watch import UNWATCHED, Watch

__all__ = ["split"]

_MANY_BIDS = 500
"""From here on the arrays are faster, and the search will import numpy in any case."""


def split(game: Game, watch: Watch = UNWATCHED) -> list[Component]:
    """The game's components, smallest first. Unvalued items and idle bidders belong to none."""
    if game.table.count >= _MANY_BIDS and game.table.is_integral:
        from aps_geometry.solvers.search.tuned.splitting import split_on_arrays

        components = split_on_arrays(game.table, watch)
    else:
        columns = columns_of(game.exact_bids, game.m)
        components = [
            _merged(columns, bidders, items, watch) for bidders, items in _linked(game, columns)
        ]
    return sorted(components, key=lambda component: (component.n * component.m, component.bidders))


def _linked(game: Game, columns: list[Column]) -> Iterator[tuple[list[int], list[int]]]:
    """Each set of bidders whom items link, and those items, by a search of that graph."""
    unseen = {bidder for bidder in range(game.n) if game.exact_bids[bidder]}
    while unseen:
        bidders = [unseen.pop()]
        items: set[int] = set()
        for bidder in bidders:  # The list grows meanwhile.
            for item in game.exact_bids[bidder].keys() - items:
                items.add(item)
                newcomers = unseen.intersection(columns[item])
                unseen -= newcomers
                bidders.extend(newcomers)
        yield sorted(bidders), sorted(items)


def _merged(columns: list[Column], bidders: list[int], items: list[int], watch: Watch) -> Component:
    """The component of these bidders."""
    groups: dict[tuple[tuple[int, Exact], ...], list[int]] = {}
    for item in items:
        watch.tick()
        total = sum(columns[item].values())
        shares = tuple([(bidder, value / total) for bidder, value in columns[item].items()])
        groups.setdefault(shares, []).append(item)

    # The first bidder's share orders the items. Neighbours then have near thresholds, which speeds
    # up every sort.
    ordered = sorted(groups, key=lambda shares: dict(shares).get(bidders[0], ZERO))
    place_of = {}
    rows: dict[int, dict[int, Fraction]] = {bidder: {} for bidder in bidders}
    for place, shares in enumerate(ordered):
        place_of.update(dict.fromkeys(groups[shares], place))
        for bidder, _ in shares:
            rows[bidder][place] = fraction(sum([columns[j][bidder] for j in groups[shares]], ZERO))
    table = from_sparse_fractions(len(ordered), rows.values())
    return Component(table, tuple(bidders), items, [place_of[item] for item in items])
