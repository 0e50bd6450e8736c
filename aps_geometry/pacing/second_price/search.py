"""Method "search": the second-price equilibria by branching on ties, and pruning by budgets.

A node is a box of multipliers. It is split on a comparison that it leaves open: whether a bidder
is paced, or how two bids on an item compare. Once none is open, the whole box has one ranking, and
``pieces.py`` gives its equilibria. So the leaves are the faces of ``faces.py``, or unions of them.

Most boxes are dropped long before that, by ``pruning.py``.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, permutations

from aps_geometry.model.exact import ONE, Exact, exact
from aps_geometry.pacing.second_price.pieces import equilibria_with
from aps_geometry.pacing.second_price.pruning import narrowed
from aps_geometry.pacing.second_price.rankings import Ranking
from aps_geometry.pacing.second_price.ratio_box import RatioBox
from aps_geometry.pacing.second_price.subproblems import OpenItem, Subproblem, settle_items
from aps_geometry.pacing.valuations import Valuations
from arrangement.watch import Watch

__all__ = ["witnesses"]


def witnesses(valuations: Valuations, watch: Watch) -> Iterator[list[Exact]]:
    """The multipliers of some equilibria, whose pieces together hold every equilibrium."""
    items = [OpenItem(values, tuple(values)) for values in valuations.by_item if len(values) > 1]
    stack = [Subproblem(RatioBox.above(valuations.least_multipliers, watch), items, {})]
    boxes = 0
    while stack:
        boxes += 1
        watch.tick("boxes", boxes)
        node = settle_items(stack.pop(), watch)
        box = narrowed(valuations, node, watch)
        if box is None:
            continue
        node = settle_items(node._replace(box=box), watch)
        parts = _branches(valuations.n, node, watch)
        if parts:
            stack += [node._replace(box=part) for part in reversed(parts)]
            continue
        polytope = equilibria_with(valuations, _ranking(valuations.n, node), watch)
        if polytope.vertices():
            yield [exact(x) for x in polytope.centre()]


def _branches(n: int, node: Subproblem, watch: Watch) -> list[RatioBox]:
    """The parts of the box on one open comparison, or none if the box has one ranking."""
    box = node.box
    for i in range(n):
        if not box.is_below(i, n, ONE) and not box.is_fixed(i, n):
            return box.split(i, n, ONE, watch)

    # Who leads matters more than who is second. Among the comparisons of the kind at hand, halve
    # those of the pair of bidders that has the most.
    contests = [(item.values, item.leaders) for item in node.items if len(item.leaders) > 1]
    if not contests:
        for values, leaders in node.items:
            contests.append((values, tuple(i for i in values if i not in leaders)))
    ratios: dict[tuple[int, int], list[Exact]] = defaultdict(list)
    for values, rivals in contests:
        watch.tick()
        for a, b in combinations(sorted(rivals), 2):
            if not box.is_fixed(a, b):
                ratios[a, b].append(values[b] / values[a])
    if not ratios:
        return []
    a, b = max(ratios, key=lambda pair: len(ratios[pair]))
    median = sorted(ratios[a, b])[len(ratios[a, b]) // 2]
    return box.split(a, b, median, watch)


def _ranking(n: int, leaf: Subproblem) -> Ranking:
    ratios = {(a, b): leaf.box.most[a][b] for a, b in permutations(range(n), 2)}
    return Ranking(n, leaf.sales, frozenset(leaf.box.paced()), ratios)
