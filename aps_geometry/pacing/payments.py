"""Who pays for the tied items: an exact maximum flow between the bidders and the items.

At given multipliers each item has a price and leaders, who make its highest bid. Items with the
same leaders are pooled. The leaders of a pool must pay its whole price between them, within their
budgets, and a paced bidder (one whose multiplier is below 1) must spend all of hers.

By Hall's theorem that can be done unless a set of bidders stands in the way:

- it *overspends* if the pools that only its members lead cost more than its budgets;
- it *underspends* if its members are paced, and all the pools that they lead cost less than that.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.model.exact import ZERO, Exact, fraction
from aps_geometry.pacing.verify import Shares
from arrangement.watch import Watch

__all__ = ["Imbalance", "Leaders", "Payments", "Pools", "pooled"]

Leaders = tuple[int, ...]
Pools = dict[Leaders, Exact]
"""The price of each pool, by its leaders."""

_WHOLE = Fraction(1)


class Imbalance(NamedTuple):
    """A set of bidders that overspends, or else underspends."""

    bidders: set[int]
    overspends: bool

    def must_cover(self, leaders: Leaders) -> bool:
        """Whether an item with these leaders counts in the comparison with the set's budgets."""
        if self.overspends:
            return self.bidders.issuperset(leaders)
        return not self.bidders.isdisjoint(leaders)


def pooled(priced: Iterable[tuple[Exact, Leaders]]) -> Pools:
    """Add up the prices of the items that have the same leaders. Free items are left out."""
    pools: Pools = {}
    for price, leaders in priced:
        if price:
            pools[leaders] = pools.get(leaders, ZERO) + price
    return pools


class Payments:
    """A flow of money, which starts at zero and grows along augmenting paths.

    The bidders are the nodes 0 to n - 1, and the pools follow. ``left`` holds what a bidder has
    not spent and what a pool has not been paid. ``paid[u][v]`` and ``paid[v][u]`` both hold the
    money between a pool and one of its leaders, so one search serves from either side.
    """

    def __init__(self, pools: Pools, budgets: Sequence[Exact], watch: Watch) -> None:
        self.n = len(budgets)
        self.watch = watch
        self.left = list(budgets)
        self.paid: list[dict[int, Exact]] = [{} for _ in budgets]
        self.node_of: dict[Leaders, int] = {}
        for leaders in sorted(pools, key=len):  # A pool with one leader leaves no choice.
            node = len(self.left)
            self.node_of[leaders] = node
            self.left.append(pools[leaders])
            self.paid.append(dict.fromkeys(leaders, ZERO))
            for i in leaders:
                self.paid[i][node] = ZERO

    def settle(self, paced: Iterable[int]) -> Imbalance | None:
        """Make all the payments, or return a set of bidders that shows this to be impossible.

        A path never lowers what a bidder spends, so the second step keeps what the first achieved.
        """
        return self.spend_budgets(paced) or self.pay_for_pools()

    def spend_budgets(self, paced: Iterable[int]) -> Imbalance | None:
        """Let these bidders spend their whole budgets, or return a set that underspends."""
        stuck = self._use_up(paced)
        return Imbalance(stuck, overspends=False) if stuck else None

    def pay_for_pools(self) -> Imbalance | None:
        """Have every pool paid for, or return a set that overspends."""
        stuck = self._use_up(self.node_of.values())
        return Imbalance(stuck, overspends=True) if stuck else None

    def shares(self, priced: Iterable[tuple[Exact, Leaders]]) -> Shares:
        """Turn the settled payments into shares of the items, given in the order of the game.

        The leaders of a pool take its items in turn, so fewer items are split than it has leaders.
        """
        unspent = {leaders: dict(self.paid[node]) for leaders, node in self.node_of.items()}
        shares: Shares = {}
        for j, (price, leaders) in enumerate(priced):
            if len(leaders) == 1:
                shares[leaders[0], j] = _WHOLE
                continue
            unpaid = price
            for i in leaders:
                payment = min(unpaid, unspent[leaders][i])
                if payment:
                    shares[i, j] = fraction(payment / price)
                    unspent[leaders][i] -= payment
                    unpaid -= payment
        return shares

    def _use_up(self, sources: Iterable[int]) -> set[int]:
        """Bring ``left`` to zero at these nodes. Return the bidders on the near side of a cut."""
        stuck: set[int] = set()
        for source in sources:
            while self.left[source] and source not in stuck:
                self.watch.tick()
                self._augment(source, stuck)
        return {node for node in stuck if node < self.n}

    def _augment(self, source: int, stuck: set[int]) -> None:
        """Send money along a shortest path, or else add all that the source reaches to ``stuck``.

        A path alternates: it raises a payment, lowers one, raises one, and so on.
        """
        came_from = {source: source}
        queue = deque([source])
        while queue:
            near = queue.popleft()
            for far in self.paid[near]:
                if far in came_from or far in stuck:
                    continue
                came_from[far] = near
                if self.left[far]:
                    self._send(far, came_from)
                    return
                for other, money in self.paid[far].items():
                    if money and other not in came_from and other not in stuck:
                        came_from[other] = far
                        queue.append(other)
        stuck.update(came_from)

    def _send(self, end: int, came_from: dict[int, int]) -> None:
        path = [end]
        while came_from[path[-1]] != path[-1]:
            path.append(came_from[path[-1]])
        source = path[-1]
        raised = list(zip(path[0::2], path[1::2], strict=True))
        lowered = list(zip(path[1::2], path[2::2], strict=False))

        money = min(self.left[source], self.left[end], *(self.paid[u][v] for u, v in lowered))
        self.left[source] -= money
        self.left[end] -= money
        for u, v in raised:
            self.paid[u][v] = self.paid[v][u] = self.paid[u][v] + money
        for u, v in lowered:
            self.paid[u][v] = self.paid[v][u] = self.paid[u][v] - money
