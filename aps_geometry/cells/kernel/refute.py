"""The LP of one face in doubles, at a fixed epsilon, with its strict rows taken as weak.

Each row caps one multiplier by another: ``p alpha_i <= q alpha_rival - c`` with p, q >= 0. So the
dual simplex method starts from the top of the box, and a row that enters replaces the cap on its
own multiplier. Nothing rests on that method: it only proposes weights for the rows. The LP refutes
a face by ``_is_contradiction`` alone, which allows for every rounding.
"""

from aps_geometry.cells.kernel.auctions import order_thresholds, run_auctions
from aps_geometry.cells.kernel.budgets import lower_tops
from aps_geometry.cells.kernel.tables import (
    RIVAL,
    SIZE,
    WEIGHT,
    C,
    Doubles,
    FaceTables,
    P,
    Q,
    Workspace,
)
from aps_geometry.cells.kernel.walk import wall_above
from arrangement.compiler.jit import internal

__all__ = ["is_refuted"]

_ROUNDS = 12
_NOISE = 1e-13  # A face whose rows are broken by less than this goes to exact arithmetic.
_UNDERFLOW = 1e-300


@internal
def is_refuted(tables: FaceTables, work: Workspace, epsilon: float) -> bool:
    """True is a proof that the face holds no epsilon-equilibrium."""
    n, m = tables.values.shape
    rows, alpha = work.rows, work.alpha
    run_auctions(tables, work)
    ordered = 0  # Most faces fail before every bidder's order is needed.
    if tables.has_budgets:
        while ordered < n:
            order_thresholds(tables, work, ordered)
            ordered += 1
        if not lower_tops(tables, work, epsilon):
            return True

    # Start at the top corner, where each multiplier is capped by its top.
    for i in range(n):
        alpha[i] = work.tops[i]
        _set_row(rows, i, 1.0, i, 0.0, -work.tops[i], 1.0)
        for k in range(n):
            work.edges[k, i] = -1.0 if k == i else 0.0

    # The bidders take turns to lower their multipliers, until all are content in a row.
    content = 0
    for turn in range(_ROUNDS * n):
        i = turn % n
        if i == ordered:
            order_thresholds(tables, work, i)
            ordered += 1
        content += 1
        if _find_broken_row(tables, work, i, epsilon):
            content = 0
            if not _pivot(rows, alpha, work.edges, i):
                return _is_contradiction(rows, work.tops, work.sums, i, m)
        if content == n:
            break
    return False


@internal
def _find_broken_row(tables: FaceTables, work: Workspace, i: int, epsilon: float) -> bool:
    """Make the tightest cap on alpha_i, by a wall or a deviation, the row that enters."""
    alpha = work.alpha
    n = len(alpha)
    cap = alpha[i] * (1 - _NOISE)
    is_broken = False
    for other in range(n):
        p, q = wall_above(tables, work, i, other)
        if p > 0 and q * alpha[other] < p * cap:
            cap = q * alpha[other] / p
            is_broken = True
            _set_row(work.rows, n, p, other, q, 0.0, 0.0)

    # Her best deviation. What only she values, she gets for nothing.
    payoff = tables.alone[i]
    bundle = tables.alone[i]
    rival = i
    cost = 0.0
    for k in range(work.affordable[i]):
        other = work.rivals[i, work.orders[i, k]]
        offer = work.bundles[i, k] - work.costs[i, k] * alpha[other]
        if offer > payoff:
            payoff = offer
            bundle = work.bundles[i, k]
            rival = other
            cost = work.costs[i, k]

    won = work.won[i]
    size = bundle + won + epsilon
    if payoff - (1 - cap) * won - epsilon > _NOISE * size:
        _set_row(work.rows, n, won, rival, cost, bundle - won - epsilon, size)
        return True
    return is_broken


@internal
def _pivot(rows: Doubles, alpha: Doubles, edges: Doubles, i: int) -> bool:
    """Lower the vertex to the entering row. If that fails, weigh the rows, and return False."""
    n = len(alpha)
    p, rival, q = rows[n, P], int(rows[n, RIVAL]), rows[n, Q]
    rate = q * edges[i, rival] - p * edges[i, i]
    if rate <= -_NOISE * p * edges[i, i]:
        # Lowering alpha_i drags the rival down at least as fast, so the row stays broken.
        for k in range(n):
            rows[k, WEIGHT] = p * edges[k, i] - q * edges[k, rival]
        rows[n, WEIGHT] = 1.0
        return False

    # Slide along edge i to the row, and turn the other edges so that the row stays tight.
    shortfall = rows[n, C] + p * alpha[i] - q * alpha[rival]
    for bidder in range(n):
        edges[i, bidder] /= rate
        alpha[bidder] += shortfall * edges[i, bidder]
    for k in range(n):
        rate = q * edges[k, rival] - p * edges[k, i]
        if k != i and rate != 0:
            for bidder in range(n):
                edges[k, bidder] -= rate * edges[i, bidder]
    _set_row(rows, i, p, rival, q, rows[n, C], rows[n, SIZE])

    for bidder in range(n):
        if alpha[bidder] < 0:  # The rows force a negative multiplier.
            for k in range(n):
                rows[k, WEIGHT] = -edges[k, bidder]
            rows[n, WEIGHT] = 0.0
            return False
    return True


@internal
def _is_contradiction(rows: Doubles, tops: Doubles, sums: Doubles, entering: int, m: int) -> bool:
    """Whether the rows with a positive weight add up to one that no point of the box meets."""
    n = len(tops)
    for i in range(n):
        sums[i] = 0.0
    slack = 0.0
    magnitude = 0.0
    for k in range(n + 1):
        weight = rows[k, WEIGHT]
        if weight > 0:
            capped = k if k < n else entering
            sums[capped] -= weight * rows[k, P]
            sums[int(rows[k, RIVAL])] += weight * rows[k, Q]
            slack -= weight * rows[k, C]
            magnitude += weight * (rows[k, P] + rows[k, Q] + rows[k, SIZE])
    # Whatever the weights fail to cancel may help the sum, as far as the box allows.
    for i in range(n):
        if sums[i] > 0:
            slack += sums[i] * tops[i]
    # Whatever overflowed has made the magnitude overflow too, and then the answer is False.
    rounding = (m + 4 * n + 10) * 2.0**-52 * (2 * magnitude)
    return slack + rounding + _UNDERFLOW < 0


@internal
def _set_row(rows: Doubles, k: int, p: float, rival: int, q: float, c: float, size: float) -> None:
    rows[k, P] = p
    rows[k, RIVAL] = rival
    rows[k, Q] = q
    rows[k, C] = c
    rows[k, SIZE] = size
