"""The exact steps, which reach the first-price equilibrium from any positive multipliers.

The equilibrium's multipliers are the only minimum, over alpha <= 1, of the convex function

    F(alpha) = (sum of the items' highest bids) - (sum of budget_i * log(alpha_i)).

Every step scales the multipliers of one set of bidders by one factor. If the set's items cost P
and its budgets add up to B, then F falls until the factor is B / P. The step ends there, or sooner
if a multiplier reaches 1 or a new tie appears.

Why the steps end. Call a set of bidders whom ties connect a *part*. Scaling a whole part breaks no
tie, so after fewer than n new ties no part can move. The ties then fix the multipliers: they give
the ratios within a part, and its scale follows from P = B or from a multiplier of 1. If the
payments cannot be made there, the flow names a set whose step lowers F strictly. So no pattern of
ties comes twice, and there are finitely many.
"""

from collections.abc import Iterator, Sequence

from aps_geometry.model.exact import ONE, ZERO, Exact
from aps_geometry.pacing.payments import Imbalance, Leaders, Payments, pooled
from aps_geometry.pacing.valuations import Valuations
from aps_geometry.pacing.verify import Shares
from arrangement.watch import Watch

__all__ = ["descend"]


def descend(
    valuations: Valuations, start: Sequence[Exact], watch: Watch
) -> tuple[list[Exact], Shares]:
    """The equilibrium's multipliers and shares. Each multiplier of ``start`` lies in (0, 1]."""
    state = _Bidding(valuations, start, watch)
    unbalanced = set(range(valuations.n))
    while True:
        state.balance_parts(unbalanced)
        payments = Payments(pooled(state.priced()), valuations.budgets, watch)
        imbalance = payments.settle(i for i, alpha in enumerate(state.alpha) if alpha < 1)
        if imbalance is None:
            return state.alpha, payments.shares(state.priced())
        unbalanced = state.correct(imbalance)


class _Bidding:
    """The multipliers, each item's top bid and leaders, and the items that each bidder leads."""

    def __init__(self, valuations: Valuations, start: Sequence[Exact], watch: Watch) -> None:
        self.valuations = valuations
        self.watch = watch
        self.steps = 0
        self.alpha = list(start)
        self.top = [ZERO] * len(valuations.by_item)
        self.leaders: list[Leaders] = [()] * len(valuations.by_item)
        for i, wanted in enumerate(valuations.by_bidder):
            watch.tick()
            for j, value in wanted.items():
                bid = start[i] * value
                if bid > self.top[j]:
                    self.top[j] = bid
                    self.leaders[j] = (i,)
                elif bid == self.top[j]:
                    self.leaders[j] += (i,)
        self.leads: list[set[int]] = [set() for _ in start]
        for j, leaders in enumerate(self.leaders):
            for i in leaders:
                self.leads[i].add(j)

    def priced(self) -> Iterator[tuple[Exact, Leaders]]:
        """Each item's price and leaders."""
        return zip(self.top, self.leaders, strict=True)

    def balance_parts(self, bidders: set[int]) -> None:
        """Scale the parts of these bidders until none of them can move."""
        while bidders:
            part, items = self._part_of(bidders.pop())
            bidders -= part
            made_a_tie = self._step(part, items)
            if made_a_tie:
                bidders.add(min(part))  # Her part is now larger, and may move on.

    def correct(self, imbalance: Imbalance) -> set[int]:
        """Move a set that overspends or underspends. Return the bidders whose parts changed."""
        group = imbalance.bidders
        led = {j for i in group for j in self.leads[i]}
        affected = {i for j in led for i in self.leaders[j]} | group
        items = {j for j in led if imbalance.must_cover(self.leaders[j])}
        for j in led:
            # The step breaks the ties with outsiders: a rising set wins them, a falling one loses.
            if j in items:
                self._set_leaders(j, [i for i in self.leaders[j] if i in group])
            else:
                self._set_leaders(j, [i for i in self.leaders[j] if i not in group])
        self._step(group, items)
        return affected

    def _part_of(self, bidder: int) -> tuple[set[int], set[int]]:
        """The bidders whom ties connect to this one, and the items that they lead."""
        part = {bidder}
        items: set[int] = set()
        waiting = [bidder]
        while waiting:
            for j in self.leads[waiting.pop()] - items:
                items.add(j)
                for i in self.leaders[j]:
                    if i not in part:
                        part.add(i)
                        waiting.append(i)
        return part, items

    def _step(self, group: set[int], items: set[int]) -> bool:
        """Scale a group that alone leads these items. Return whether a new tie ended the step."""
        self.steps += 1
        self.watch.tick("exact steps", self.steps)
        cost = sum((self.top[j] for j in items), ZERO)
        budget = self.valuations.budget_of(group)
        if cost > budget:
            # The group falls, until an outsider's bid on one of its items matches.
            inverse, ties = self._first_ties(cost / budget, self._bids_on(items, group))
            factor = 1 / inverse
        else:
            # The group rises, until it matches the top bid on another item.
            target = ONE / max(self.alpha[i] for i in group)
            if cost:
                target = min(target, budget / cost)
            if target == 1:
                return False
            factor, ties = self._first_ties(target, self._bids_of(group, items))

        for i in group:
            self.alpha[i] *= factor
        for j in items:
            leader = self.leaders[j][0]
            self.top[j] = self.alpha[leader] * self.valuations.by_item[j][leader]
        for i, j in ties:
            self._set_leaders(j, sorted([i, *self.leaders[j]]))
        return bool(ties)

    def _bids_on(self, items: set[int], group: set[int]) -> list[tuple[int, int]]:
        """The outsiders' bids on the group's items, as (bidder, item)."""
        return [(i, j) for j in items for i in self.valuations.by_item[j] if i not in group]

    def _bids_of(self, group: set[int], items: set[int]) -> list[tuple[int, int]]:
        """The group's bids on the other items, as (bidder, item)."""
        return [(i, j) for i in group for j in self.valuations.by_bidder[i] if j not in items]

    def _first_ties(
        self, limit: Exact, losing: list[tuple[int, int]]
    ) -> tuple[Exact, list[tuple[int, int]]]:
        """How far losing bids can gain on the top ones, up to a limit, and which then tie."""
        ties: list[tuple[int, int]] = []
        for i, j in losing:
            gap = self.top[j] / (self.alpha[i] * self.valuations.by_item[j][i])
            if gap < limit:
                limit = gap
                ties = [(i, j)]
            elif gap == limit:
                ties.append((i, j))
        return limit, ties

    def _set_leaders(self, j: int, leaders: list[int]) -> None:
        for i in self.leaders[j]:
            self.leads[i].remove(j)
        for i in leaders:
            self.leads[i].add(j)
        self.leaders[j] = tuple(leaders)
