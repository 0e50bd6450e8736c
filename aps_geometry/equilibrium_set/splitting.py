"""Splitting the profiles of one allocation into convex pieces that hold only equilibria."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from aps_geometry.cells.labels import budget_label
from aps_geometry.cells.prefixes import value_won
from aps_geometry.equilibrium_set.budget_gains import BudgetGains
from aps_geometry.equilibrium_set.gains import Gains
from aps_geometry.equilibrium_set.polytope import Inequality, Polytope, at_most
from aps_geometry.model import Game, Rule, Winners, require_rules
from aps_geometry.model.allocation import ratio_bounds
from aps_geometry.model.exact import ZERO, Exact
from arrangement.watch import UNWATCHED, Watch

__all__ = ["allocation_rows", "budget_rows", "split"]

_Bidder = Gains | BudgetGains


class _Settled(NamedTuple):
    """A polytope, the bidders who still gain too much on it, and the rows to split it by."""

    polytope: Polytope
    unproved: list[_Bidder]
    blockers: list[Inequality]


def split(
    game: Game,
    winners: Winners,
    epsilon: Exact,
    watch: Watch = UNWATCHED,
    within: Sequence[Inequality] = (),
) -> Iterator[Polytope]:
    """Disjoint polytopes that hold the epsilon-equilibria with these winners, ``within`` some rows.

    The allocation must occur at some profile. A polytope on which a deviation gains too much is
    split by the ways in which it can be blocked. No deviation is used twice on the way to a piece,
    so the splitting ends.
    """
    require_rules(game, "equilibria", Rule.BUDGETS)
    cone = Polytope.cone(game.n, allocation_rows(game, winners))
    feasible = cone.cut_all([*budget_rows(game, winners), *within])
    if feasible is None:
        return
    bidders: list[_Bidder] = []
    for i, won in enumerate(value_won(game.exact_values, winners)):
        if game.exact_budgets[i] is None:
            bidders.append(Gains(game, winners, i, epsilon))
        else:
            bidders.append(BudgetGains(game, i, won, epsilon, watch))

    # A depth-first search. Each entry has the parts still to try, and the bidders to test on them.
    stack: list[tuple[Iterator[Polytope], list[_Bidder]]] = [(iter([feasible]), bidders)]
    while stack:
        parts, unproved = stack[-1]
        part = next(parts, None)
        if part is None:
            stack.pop()
            continue
        settled = _settle(part, unproved, watch)
        if settled is None:
            continue
        if settled.unproved:
            stack.append((_branches(settled.polytope, settled.blockers), settled.unproved))
        else:
            yield settled.polytope


def allocation_rows(game: Game, winners: Winners) -> list[Inequality]:
    """For each winner and rival, the row of the item on which the rival comes closest."""
    rows = []
    for bound in ratio_bounds(game.exact_values, winners):
        winner, rival = game.bidders[bound.winner], game.bidders[bound.rival]
        label = f"{winner} wins {game.items[bound.items[0]]} against {rival}"
        rows.append(Inequality(bound.winner, bound.rival, bound.ratio, ZERO, bound.strict, label))
    return rows


def budget_rows(game: Game, winners: Winners) -> list[Inequality]:
    """That each winner can pay for what she wins."""
    won = value_won(game.exact_values, winners)
    return [
        at_most(i, budget / won[i], budget_label(game, i))
        for i, budget in enumerate(game.exact_budgets)
        if budget is not None and won[i] > budget
    ]


def _settle(polytope: Polytope, bidders: Sequence[_Bidder], watch: Watch) -> _Settled | None:
    """Cut by the deviations that can be blocked in only one way, since those need no split.

    Of the other deviations, the one with the fewest blockers is kept. None means nothing is left.
    """
    while True:
        before = polytope
        unproved = []
        choices = []
        for bidder in bidders:
            watch.tick()
            blockers = bidder.blockers(polytope)
            if blockers is None:
                continue
            unproved.append(bidder)
            possible = [row for row in blockers if polytope.meets(row)]
            if len(possible) > 1:
                choices.append(possible)
                continue
            part = polytope.cut(possible[0]) if possible else None
            if part is None:
                return None
            polytope = part
        if polytope is before:
            return _Settled(polytope, unproved, min(choices, key=len, default=[]))
        bidders = unproved


def _branches(polytope: Polytope, blockers: Sequence[Inequality]) -> Iterator[Polytope]:
    """The part where the likeliest blocker holds, then the rest where the next one does, etc."""
    middle = polytope.middle
    rest: Polytope | None = polytope
    for row in sorted(blockers, key=lambda row: -row.slack(middle) / row.gain):
        if rest is None:
            return
        part = rest.cut(row)
        if part is not None:
            yield part
        rest = rest.cut(row.opposite(f"left to another piece: {row.label}"))
