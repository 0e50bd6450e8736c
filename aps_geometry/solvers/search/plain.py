"""The pruned search in exact arithmetic alone. It needs no compiler, so small components use it."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

from aps_geometry.model.auction import Standing, standings
from aps_geometry.model.deviations import choose
from aps_geometry.model.exact import ZERO, Exact
from aps_geometry.solvers.search.component import Column, columns_of
from aps_geometry.solvers.search.goal import Goal
from aps_geometry.solvers.search.relaxation import Relaxation, SettledLeaf, ValuedBundle
from arrangement.watch import UNWATCHED, Watch

__all__ = ["Candidates", "PlainBundles", "leaves"]

Candidates = Sequence[Sequence[int]]
"""For each item, the bidders who may still win it."""


class PlainBundles:
    """The bundles of a game, given each bidder's values by item, from the model's own scan."""

    def __init__(self, rows: Sequence[dict[int, Exact]], m: int, watch: Watch = UNWATCHED) -> None:
        self.columns = columns_of(rows, m)
        self._rows = rows
        self._watch = watch
        self._last_alpha: Sequence[Exact] = ()
        self._last_ranked: list[Standing] = []
        self._last_best: list[ValuedBundle] = []

    def best(self, alpha: Sequence[Exact]) -> list[ValuedBundle]:
        """What each bidder takes by her best response. One profile is often asked for twice."""
        if alpha != self._last_alpha:
            ranked = standings(self._rows, alpha, len(self.columns))
            best = []
            for bidder, own in enumerate(self._rows):
                self._watch.tick()
                choice, _ = choose(own, bidder, ranked)
                best.append(ValuedBundle.of(bidder, [self.columns[item] for item in choice.items]))
            self._last_alpha = alpha
            self._last_ranked = ranked
            self._last_best = best
        return self._last_best

    def regret(self, alpha: Sequence[Exact]) -> Exact:
        """The most that a bidder gains by her best response."""
        gains = [bundle.payoff(alpha) for bundle in self.best(alpha)]
        for column, standing in zip(self.columns, self._last_ranked, strict=True):
            if standing.winner is not None:
                gains[standing.winner] -= column[standing.winner] - standing.price
        return max(gains)

    def region(self, candidates: Candidates) -> Relaxation:
        """The profiles at which each item goes to one of these candidates."""
        sure: list[list[Column]] = [[] for _ in self._rows]
        winnable = [ZERO] * len(self._rows)
        for column, bidders in zip(self.columns, candidates, strict=True):
            for bidder in bidders:
                winnable[bidder] += column[bidder]
            if len(bidders) == 1:
                sure[bidders[0]].append(column)
        bundles = [ValuedBundle.of(bidder, columns) for bidder, columns in enumerate(sure)]
        return Relaxation(bundles, winnable, self.best, self._watch)


class _Unexplored(NamedTuple):
    candidates: Candidates
    share: float  # Of the whole tree, if each node hands its share to its children in equal parts.


def leaves(
    goal: Goal, give_up: Callable[[], bool] = lambda: False
) -> Generator[SettledLeaf, None, bool]:
    """Yield each allocation that meets the goal, which may tighten meanwhile.

    Returns whether the search is complete, which it is unless ``give_up`` came true.
    """
    bundles = PlainBundles(goal.component.rows, goal.component.m, goal.run)
    columns = bundles.columns
    stack = [_Unexplored([list(column) for column in columns], 1.0)]
    while stack and not give_up():
        goal.estimate(max(0.0, 1 - sum(node.share for node in stack)))
        goal.count_nodes(1)
        candidates, share = stack.pop()

        # Step 1: drop the node if not even its relaxation holds an equilibrium.
        region = bundles.region(candidates)
        alpha = region.point(goal.epsilon, goal.below)
        if alpha is None:
            goal.rejected_at = goal.epsilon
            continue

        # Step 2: with every winner known, the relaxation is exact, and alpha is an equilibrium.
        item = _item_to_decide(columns, candidates)
        if item is None:
            yield SettledLeaf(tuple(winner for (winner,) in candidates), region, alpha)
            continue
        goal.record(alpha, bundles.regret(alpha))

        # Step 3: branch. The highest bidder at alpha goes on the stack last, and is tried first.
        bids = {bidder: alpha[bidder] * columns[item][bidder] for bidder in candidates[item]}
        for winner in sorted(bids, key=bids.__getitem__):
            child = _award(columns, candidates, item, winner)
            if all(child):
                stack.append(_Unexplored(child, share / len(bids)))
    return not stack


def _item_to_decide(columns: Sequence[Column], candidates: Candidates) -> int | None:
    """Of the items that two bidders contest, the one whose ratio of values is the median."""
    contested = [item for item, bidders in enumerate(candidates) if len(bidders) > 1]
    if not contested:
        return None
    dearest = max(contested, key=lambda item: min(columns[item][i] for i in candidates[item]))
    a, b = candidates[dearest][:2]
    shared = [item for item in contested if a in candidates[item] and b in candidates[item]]
    shared.sort(key=lambda item: columns[item][a] / columns[item][b])
    return shared[len(shared) // 2]


def _award(columns: Sequence[Column], candidates: Candidates, item: int, winner: int) -> Candidates:
    """The winner also beats each rival on every item where her edge over that rival is no less."""
    decided = columns[item]

    def is_beaten(rival: int, column: Column) -> bool:
        if rival == winner or rival not in decided or winner not in column:
            return False
        return column[winner] * decided[rival] >= column[rival] * decided[winner]

    return [
        [bidder for bidder in bidders if not is_beaten(bidder, column)]
        for bidders, column in zip(candidates, columns, strict=True)
    ]
