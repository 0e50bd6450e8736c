"""Narrowing a node in doubles, and the rules that lower the upper bounds on the multipliers.

Each rule draws its inference for all bidders at once, and logs how to write the steps that turn
out to be needed. ``Setting`` says why those steps then hold exactly.
"""

from collections.abc import Iterator

import numpy as np

from aps_geometry.certificate.prover.branch import TINY, Branch, Facts, Floats, Proof, Setting, Step
from aps_geometry.certificate.prover.needs import (
    RoughDeviation,
    claims,
    need_losses,
    need_row,
    short_decimal,
)
from aps_geometry.certificate.prover.prices import raise_floors
from aps_geometry.certificate.prover.winners import settle

__all__ = ["narrow"]

_Rule = tuple[int, Step, float, list[tuple[int, float]]]
"""A bidder, a row's name, and the constant and terms by which the row caps her multiplier."""

_PATIENCE = 2e-3  # Bounds have stalled when none moves by this share of the upper one.
_LAST_PATIENCE = 1e-7  # With every winner known, the alternative is the exact finish.
_ROUNDS = 200
_SWEEPS = 6  # More save best responses, but lengthen the proof.
_LOTS_TO_SWEEP = 3  # Per bidder.


def narrow(node: Branch) -> Proof | None:
    """Apply the rules until they refute the node, or the bounds stall."""
    setting = node.setting
    for _ in range(_ROUNDS):
        setting.tick()
        start, patience = node.known, _LAST_PATIENCE if node.settled.all() else _PATIENCE
        _cap_by_bids(node)
        demand = _best_payoffs(setting, node.known.high) - setting.allowance
        credit = (setting.values * node.known.can).sum(axis=1)
        if (demand > credit).any():
            return _unmet(node, int((demand - credit).argmax()))
        node.pressure = np.maximum(demand + setting.allowance, 0) / np.maximum(credit, TINY)
        if setting.m > _LOTS_TO_SWEEP * setting.n:
            _sweep(node, credit)
        else:
            _cap_by_regrets(node, demand, credit)
        if not setting.wide:
            raise_floors(node, demand)
            if (node.known.low > node.known.high * setting.up**4).any():
                return _empty(node)
        known = node.known
        if known.can is not start.can:
            if proof := settle(node):
                return proof
        elif (start.high - known.high + known.low - start.low <= patience * start.high).all():
            break
    return None


def _best_payoffs(setting: Setting, alpha: Floats) -> Floats:
    bids, lots = alpha[:, None] * setting.values, np.arange(setting.m)
    leader = bids.argmax(axis=0)
    thresholds = bids[leader, lots] * setting.inverse
    bids[leader, lots] = 0
    thresholds[leader, lots] = bids.max(axis=0) * setting.inverse[leader, lots]
    thresholds += ~setting.valued
    order = thresholds.argsort(axis=1) + setting.m * np.arange(setting.n)[:, None]
    payoffs = (1 - thresholds.take(order)) * setting.values.take(order).cumsum(axis=1)
    return np.asarray(payoffs.max(axis=1))


def _need_cap(setting: Setting, i: int, bound: float, before: Facts, needs: Facts) -> Step:
    """The row by which bidder i's multiplier is at most the bound."""
    deviation, credit = RoughDeviation(setting, i, before), setting.values[i] @ before.can[i]
    credit += need_losses(setting, i, deviation.demand / (1 - bound) - credit, before, needs)
    deviation.need((1 - bound) * credit, needs)
    return deviation.name


def _unmet(node: Branch, i: int) -> Proof:
    needs = node.setting.nothing()
    return Proof([["unmet", _need_cap(node.setting, i, 0, node.known, needs)]], needs)


def _empty(node: Branch) -> Proof:
    known, needs, up = node.known, node.setting.nothing(), node.setting.up
    i = int((known.low / known.high).argmax())
    middle = (known.low[i] + known.high[i]) / 2
    needs.high[i], needs.low[i] = min(middle, 1), min(middle, 1) * up
    return Proof([["empty", i]], needs)


def _cap_by_regrets(node: Branch, demand: Floats, credit: Floats) -> None:
    """A bidder must keep enough of all that she may win to forgo her best deviation."""
    cap = 1 - np.maximum(demand, 0) / np.maximum(credit, TINY)
    high = np.minimum(node.known.high, np.maximum(cap, TINY))

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        for i, bound, text in claims(needs.high, before.high, high, 1):
            yield ["cap", _need_cap(node.setting, i, bound, before, needs), text]

    node.learn(explain, high=high)


def _cap_by_bids(node: Branch) -> None:
    """Nobody bids more on a lot than its candidates can."""
    setting, known = node.setting, node.known
    ceiling = (known.high[:, None] * setting.values * known.can).max(axis=0)
    caps = ceiling * setting.inverse + ~setting.valued
    lot = caps.argmin(axis=1)
    high = np.minimum(known.high, np.maximum(caps.min(axis=1) * setting.up, TINY))

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        for i, bound, text in claims(needs.high, before.high, high, 1):
            j = int(lot[i])
            allowed = bound * setting.values[i, j] / setting.up * setting.inverse[:, j]
            rivals, can = allowed < needs.high, before.can[:, j]
            needs.can[rivals & setting.valued[:, j] & ~can, j] = False
            np.copyto(needs.high, np.maximum(allowed, before.high), where=rivals & can)
            yield ["cap", [i, j], text]

    node.learn(explain, high=high)


def _sweep(node: Branch, credit: Floats) -> None:
    """Lower the bounds many times by the same few rows, which is cheap for a few bidders."""
    setting, high = node.setting, node.known.high.tolist()
    rows: list[_Rule] = []
    for i in credit.nonzero()[0].tolist():
        deviation = RoughDeviation(setting, i, node.known)
        share = deviation.worth / float(credit[i])
        terms = [(k, share * ratio) for k, ratio in enumerate(deviation.ratio.tolist()) if ratio]
        rows.append((i, deviation.name, float(1 - share + setting.allowance[i] / credit[i]), terms))
        for k, j in node.links(i):
            ratio = float(setting.values[i, j] / setting.values[k, j]) * setting.up
            rows.append((k, [k, j], 0.0, [(i, ratio)]))
    moves: list[tuple[_Rule, float, list[float]]] = []  # A row, its cap, and the bounds before.
    for _ in range(_SWEEPS):
        size = len(moves)
        for row in rows:
            i, _, constant, terms = row
            cap = max(constant + max([gain * high[k] for k, gain in terms], default=0.0), TINY)
            if cap < high[i] * (1 - _LAST_PATIENCE):
                moves.append((row, cap, high[:]))
                high[i] = cap
        if len(moves) == size:
            break

    def explain(before: Facts, needs: Facts) -> list[Step]:
        needed, steps = needs.high.tolist(), list[Step]()
        for (i, name, constant, terms), cap, old in reversed(moves):
            if needed[i] < old[i]:
                (bound, text), needed[i] = short_decimal(needed[i], cap), 1.0
                for k, gain in terms:
                    needed[k] = min(needed[k], max((bound - constant) / gain, old[k]))
                steps.append(["cap", name, text])
        needs.high[:] = needed
        for name in {id(step[1]): step[1] for step in steps}.values():
            need_row(name, before, needs)
        return steps[::-1]

    node.learn(explain, high=np.array(high))
