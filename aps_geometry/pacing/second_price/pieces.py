"""The equilibria that have one ranking: a convex polytope of multipliers.

An equilibrium stays one in the limit, so the polytope is closed. Its rows are the ranking's own,
and Hall's conditions (see ``payments.py``), one for each set of bidders. Those are too many to
write down. So we start with the equations, try each vertex, and add only the rows that some vertex
breaks. When all the vertices are equilibria, so is all that lies between them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Literal

from aps_geometry.linear import Constraint
from aps_geometry.model import Profile
from aps_geometry.model.exact import ZERO, Exact, exact, fraction
from aps_geometry.pacing.payments import Imbalance, Payments, pooled
from aps_geometry.pacing.second_price.corners import Corners
from aps_geometry.pacing.second_price.rankings import Ranking, linear_row
from aps_geometry.pacing.valuations import Valuations
from arrangement.watch import Watch

__all__ = ["equilibria_with"]


def equilibria_with(valuations: Valuations, ranking: Ranking, watch: Watch) -> Corners:
    """The multipliers that are equilibria under this ranking. There may be none."""
    rows = chain(ranking.first_rows(), _closed_accounts(valuations, ranking))
    polytope = Corners(valuations.n, rows, watch)
    passed: set[Profile] = set()
    while True:
        vertex = next((vertex for vertex in polytope.vertices() if vertex not in passed), None)
        if vertex is None:
            return polytope
        alpha = [exact(x) for x in vertex]
        row = ranking.broken_order(alpha) or _broken_budget(valuations, ranking, alpha, watch)
        if row is None:
            passed.add(vertex)
        else:
            polytope.cut(row)


def _closed_accounts(valuations: Valuations, ranking: Ranking) -> Iterator[Constraint]:
    """Paced bidders who share no item with anybody else pay just their budgets for their items.

    These equations follow from Hall's conditions. Stated at once, they usually leave one point.
    """
    part_of = {i: frozenset([i]) for i in range(valuations.n)}
    for podium in ranking.sales:
        joined = frozenset[int]().union(*(part_of[i] for i in podium.leaders))
        part_of.update(dict.fromkeys(joined, joined))
    for part in dict.fromkeys(part_of.values()):
        if part <= ranking.paced:
            yield _budget_row(valuations, ranking, Imbalance(set(part), overspends=False), "=")


def _broken_budget(
    valuations: Valuations, ranking: Ranking, alpha: Sequence[Exact], watch: Watch
) -> Constraint | None:
    """One of Hall's conditions that these multipliers break, if there is one."""
    pools = pooled(
        (alpha[podium.price_setter] * value, podium.leaders)
        for podium, value in ranking.sales.items()
    )
    imbalance = Payments(pools, valuations.budgets, watch).settle(sorted(ranking.paced))
    return None if imbalance is None else _budget_row(valuations, ranking, imbalance, ">=")


def _budget_row(
    valuations: Valuations, ranking: Ranking, imbalance: Imbalance, relation: Literal[">=", "="]
) -> Constraint:
    """The condition under which this set of bidders does not overspend, or underspend."""
    sign = -1 if imbalance.overspends else 1
    cost: dict[int, Exact] = defaultdict(lambda: ZERO)
    for podium, value in ranking.sales.items():
        if imbalance.must_cover(podium.leaders):
            cost[podium.price_setter] += sign * value
    budget = fraction(valuations.budget_of(imbalance.bidders))
    return Constraint(linear_row(valuations.n, cost), relation, sign * budget, "budgets")
