"""A ranking: all that the second-price definition needs to know about the order of the bids.

It says who leads each item, whose bid is its price, and who is paced. With a ranking fixed, every
price is a multiple of one multiplier, and so the definition is linear.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.linear import Constraint
from aps_geometry.model.exact import ONE, ZERO, Exact, fraction
from aps_geometry.pacing.payments import Leaders, Payments, pooled
from aps_geometry.pacing.valuations import Valuations
from aps_geometry.pacing.verify import Shares
from arrangement.watch import Watch

__all__ = ["Podium", "Ranking", "linear_row", "ranking_at", "shares_at"]


class Podium(NamedTuple):
    """An item's highest bidders, and the bidder whose bid is its price: one of them if they tie."""

    leaders: Leaders
    price_setter: int


class Ranking(NamedTuple):
    """The order of the bids, on a closed convex set of multipliers.

    ``sales`` adds up the price setter's values over the items that have one podium, so these items
    cost that sum times her multiplier. The set is where ``alpha_a <= ratios[a, b] * alpha_b``, and
    where the multipliers of the paced bidders are at most 1 and the others are 1.
    """

    n: int
    sales: dict[Podium, Exact]
    paced: frozenset[int]
    ratios: dict[tuple[int, int], Exact]

    def first_rows(self) -> Iterator[Constraint]:
        """The range of each multiplier, and the ties."""
        for i in range(self.n):
            if i in self.paced:
                yield Constraint(linear_row(self.n, {i: ONE}), ">=", 0, "range")
                yield Constraint(linear_row(self.n, {i: -ONE}), ">=", -1, "range")
            else:
                yield Constraint(linear_row(self.n, {i: ONE}), "=", 1, "not paced")
        for (a, b), ratio in self.ratios.items():
            if a > b and ratio * self.ratios.get((b, a), ZERO) == 1:
                yield Constraint(linear_row(self.n, {a: -ONE, b: ratio}), "=", 0, "tie")

    def broken_order(self, alpha: Sequence[Exact]) -> Constraint | None:
        """An order of two bids that these multipliers break, if there is one."""
        for (a, b), ratio in self.ratios.items():
            if alpha[a] > ratio * alpha[b]:
                return Constraint(linear_row(self.n, {a: -ONE, b: ratio}), ">=", 0, "order of bids")
        return None


def linear_row(size: int, terms: dict[int, Exact]) -> tuple[Fraction | int, ...]:
    """The coefficients of a sum, from those that are not zero."""
    return tuple(fraction(terms[k]) if k in terms else 0 for k in range(size))


def ranking_at(valuations: Valuations, alpha: Sequence[Exact], watch: Watch) -> Ranking:
    """The ranking at positive multipliers, with the whole set on which it holds or is a limit."""
    sales: dict[Podium, Exact] = defaultdict(lambda: ZERO)
    ratios: dict[tuple[int, int], Exact] = {}
    for values in valuations.by_item:
        watch.tick()
        if len(values) < 2:
            continue  # Nobody pays for this item.
        podium = _podium(values, alpha)
        setter = podium.price_setter
        sales[podium] += values[setter]
        # The price is at most each leader's bid. It is at least each bid but a sole leader's.
        orders = [(setter, i) for i in podium.leaders]
        orders += [(i, setter) for i in values if (i,) != podium.leaders]
        for lower, higher in orders:
            if lower != higher:
                ratio = values[higher] / values[lower]
                ratios[lower, higher] = min(ratio, ratios.get((lower, higher), ratio))
    paced = frozenset(i for i, multiplier in enumerate(alpha) if multiplier < 1)
    return Ranking(valuations.n, dict(sales), paced, ratios)


def shares_at(valuations: Valuations, alpha: Sequence[Exact], watch: Watch) -> Shares | None:
    """Shares that make these positive multipliers an equilibrium, or None if there are none."""
    priced: list[tuple[Exact, Leaders]] = []
    for values in valuations.by_item:
        watch.tick()
        if len(values) < 2:
            priced.append((ZERO, tuple(values)))
        else:
            leaders, setter = _podium(values, alpha)
            priced.append((alpha[setter] * values[setter], leaders))
    payments = Payments(pooled(priced), valuations.budgets, watch)
    if payments.settle(i for i, multiplier in enumerate(alpha) if multiplier < 1):
        return None
    return payments.shares(priced)


def _podium(values: dict[int, Exact], alpha: Sequence[Exact]) -> Podium:
    bids = {i: alpha[i] * value for i, value in values.items()}
    first, second = sorted(bids, key=lambda i: -bids[i])[:2]
    return Podium(tuple(i for i in bids if bids[i] == bids[first]), second)
