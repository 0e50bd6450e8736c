"""The story of method "two-bidder": one LP for each split of the items."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from aps_geometry.cells import Hyperplane, list_hyperplanes
from aps_geometry.cells.labels import deviation_constraint
from aps_geometry.cells.prefixes import bidder_prefixes, value_won
from aps_geometry.explain.programs import MOST_ROWS, conclusion, program_lines, verified_point
from aps_geometry.linear import Constraint, unit_box
from aps_geometry.model import Game
from aps_geometry.model.auction import standings
from aps_geometry.model.exact import ONE
from aps_geometry.solvers.two_bidder import require_two_bidders
from aps_geometry.text import counted, listed, number
from arrangement.errors import TooLargeError, setting
from arrangement.watch import Watch

__all__ = ["tell_splits"]


def tell_splits(game: Game, epsilon: Fraction, watch: Watch) -> Iterator[str]:
    """The order of the items, each split with its LP, and the conclusion."""
    require_two_bidders(game)
    if 2 * game.m**2 > MOST_ROWS // 4:
        raise TooLargeError(
            f"{game.m:,} items are too many to explain: solve it without {setting('explain')}"
        )
    first, second = game.bidders
    planes = list_hyperplanes(game)
    splits = len(planes) + 1
    yield f"An item that both value goes to {first} once α1 / α2 reaches its ratio of values:"
    for plane in planes:
        names = [game.items[j] for j in _tied_items(plane)]
        yield f"  {number(plane.ratio)}: {listed(names, game.m)}"
    yield ""
    yield f"So she wins a prefix of this list, and {second} the rest: {counted(splits, 'split')}."
    yield "The threshold orders are the same in all. One LP decides whether a split holds"
    yield f"an equilibrium at ε = {number(epsilon)}. Every α lies in [0, 1]."

    # Any positive profile gives the orders, and the winners of the items that only one values.
    ranked = standings(game.exact_values, [ONE, ONE])
    winners = [standing.winner for standing in ranked]
    holders = []
    for k in range(splits):
        watch.tick("splits", k, splits)
        for place, plane in enumerate(planes):
            for j in _tied_items(plane):
                winners[j] = 0 if place < k else 1
        rows = list(_allocation_rows(game, planes, k))
        for bidder, won in enumerate(value_won(game.exact_values, winners)):
            for prefix in bidder_prefixes(game, bidder, won, ranked):
                rows.append(deviation_constraint(game, prefix, prefix.row, epsilon))
        rows += unit_box(2)
        alpha = verified_point(game, rows, epsilon)
        if alpha is not None:
            holders.append(k)
        yield ""
        yield f"Split {k}"
        for bidder, name in enumerate(game.bidders):
            names = [game.items[j] for j, winner in enumerate(winners) if winner == bidder]
            yield f"  {name} wins {listed(names, game.m)}."
        yield from program_lines(2, rows, alpha, watch)
    yield ""
    yield conclusion("split", holders, splits, epsilon)


def _tied_items(plane: Hyperplane) -> list[int]:
    return [tie.items[0] for tie in plane.comparisons]


def _allocation_rows(game: Game, planes: Sequence[Hyperplane], k: int) -> Iterator[Constraint]:
    """The two rows beside split k. The first bidder wins a tie, so hers is weak."""
    if k > 0:
        first, second = game.bidders
        item = game.items[_tied_items(planes[k - 1])[0]]
        label = f"{first} bids at least as much as {second} on {item}"
        yield Constraint(planes[k - 1].normal, ">=", 0, label)
    if k < len(planes):
        yield planes[k].constraint(-1)
