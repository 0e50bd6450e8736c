"""Narrowing a case in doubles, and the rules that lower the upper bounds on the multipliers.

Each rule draws its inference for all bidders at once, and logs how to write the steps that turn
out to be needed. ``Setting`` says why those steps then hold exactly.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.branch import Branch, Facts, Proof, RowName
from aps_geometry.certificate.prover.needs import (
    RoughDeviation,
    decimal_of,
    need_losses,
    need_row,
    short_decimal,
    upper_bounds_due,
)
from aps_geometry.certificate.prover.prices import raise_lower_bounds
from aps_geometry.certificate.prover.setting import TINY, Floats, Setting
from aps_geometry.certificate.prover.winners import settle

__all__ = ["narrow"]

_PATIENCE = 2e-3  # Bounds have stalled when none moves by this share of the upper one.
_LAST_PATIENCE = 1e-7  # With every winner known, the alternative is the exact finish.
_ROUNDS = 200
_SWEEPS = 6  # More save best responses, but lengthen the proof.
_ITEMS_TO_SWEEP = 3  # Per bidder.


def narrow(node: Branch) -> Proof | None:
    """Apply the rules until they refute the case, or the bounds stall."""
    setting = node.setting
    for _ in range(_ROUNDS):
        setting.tick()
        start = node.known
        patience = _LAST_PATIENCE if node.settled.all() else _PATIENCE

        _cap_by_bids(node)
        demand = _best_payoffs(setting, node.known.upper) - setting.allowance
        winnable = node.winnable()
        if (demand > winnable).any():
            return _unmet(node, int((demand - winnable).argmax()))
        node.pressure = np.maximum(demand + setting.allowance, 0) / np.maximum(winnable, TINY)
        if setting.m > _ITEMS_TO_SWEEP * setting.n:
            _sweep(node, winnable)
        else:
            _cap_by_regrets(node, demand, winnable)
        if not setting.is_wide:
            raise_lower_bounds(node, demand)
            if (node.known.lower > node.known.upper * setting.up**4).any():
                return _empty(node)

        known = node.known
        if known.may_win is start.may_win:
            moved = start.upper - known.upper + known.lower - start.lower
            if (moved <= patience * start.upper).all():
                return None
        else:
            proof = settle(node)
            if proof is not None:
                return proof
    return None


def _best_payoffs(setting: Setting, alpha: Floats) -> Floats:
    """Each bidder's best-response payoff at a profile."""
    items = np.arange(setting.m)
    bids = alpha[:, None] * setting.values
    leader = bids.argmax(axis=0)
    thresholds = bids[leader, items] * setting.inverse
    bids[leader, items] = 0  # The leader herself has to match only the second bid.
    thresholds[leader, items] = bids.max(axis=0) * setting.inverse[leader, items]
    thresholds[~setting.valued] = 1

    order = np.arange(setting.n)[:, None], thresholds.argsort(axis=1)
    payoffs = (1 - thresholds[order]) * setting.values[order].cumsum(axis=1)
    return np.asarray(payoffs.max(axis=1))


def _need_cap(setting: Setting, i: int, bound: float, before: Facts, needs: Facts) -> RowName:
    """The deviation by which bidder i's multiplier is at most the bound."""
    deviation = RoughDeviation(setting, i, before)
    winnable = setting.values[i] @ before.may_win[i]
    room = deviation.demand / (1 - bound) - winnable
    winnable += need_losses(setting, i, room, before, needs)
    deviation.need((1 - bound) * winnable, needs)
    return deviation.name


def _unmet(node: Branch, i: int) -> Proof:
    """Bidder i's best deviation demands more than all that she may win."""
    needs = Facts.trivial(node.setting)
    name = _need_cap(node.setting, i, 0, node.known, needs)
    return Proof([["unmet", name]], needs)


def _empty(node: Branch) -> Proof:
    """Some bidder's bounds have crossed. It is enough that each passes their middle."""
    known = node.known
    i = int((known.lower / known.upper).argmax())
    middle = min((known.lower[i] + known.upper[i]) / 2, 1)
    needs = Facts.trivial(node.setting)
    needs.upper[i] = middle
    needs.lower[i] = middle * node.setting.up
    return Proof([["empty", i]], needs)


def _cap_by_regrets(node: Branch, demand: Floats, winnable: Floats) -> None:
    """A bidder must keep enough of all that she may win to forgo her best deviation."""
    cap = 1 - np.maximum(demand, 0) / np.maximum(winnable, TINY)
    upper = np.minimum(node.known.upper, np.maximum(cap, TINY))

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        for i, bound in upper_bounds_due(needs.upper, before.upper, upper):
            yield ["cap", _need_cap(node.setting, i, bound, before, needs), decimal_of(bound)]

    node.learn(node.known._replace(upper=upper), explain)


def _cap_by_bids(node: Branch) -> None:
    """Nobody bids more on an item than its candidates can."""
    setting = node.setting
    known = node.known
    highest_price = (known.upper[:, None] * setting.values).max(0, where=known.may_win, initial=0)
    caps = np.where(setting.valued, highest_price * setting.inverse, 1)
    tightest_item = caps.argmin(axis=1)
    upper = np.minimum(known.upper, np.maximum(caps.min(axis=1) * setting.up, TINY))

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        for i, bound in upper_bounds_due(needs.upper, before.upper, upper):
            j = int(tightest_item[i])
            # Whoever could bid more than i does at the bound must lose the item, or be capped.
            allowed = bound * setting.values[i, j] / setting.up * setting.inverse[:, j]
            is_threat = (allowed < needs.upper) & setting.valued[:, j]
            is_candidate = before.may_win[:, j]
            needs.may_win[is_threat & ~is_candidate, j] = False
            capped = is_threat & is_candidate
            needs.upper[capped] = np.maximum(allowed, before.upper)[capped]
            yield ["cap", [i, j], decimal_of(bound)]

    node.learn(known._replace(upper=upper), explain)


class _RoughRow(NamedTuple):
    """alpha[bidder] <= constant + max_k terms[k] * alpha[k]."""

    bidder: int
    name: RowName
    constant: float
    terms: dict[int, float]


class _SweptCap(NamedTuple):
    """A row, the cap that it gave, and the upper bounds before that."""

    row: _RoughRow
    cap: float
    before: list[float]


def _sweep(node: Branch, winnable: Floats) -> None:
    """Lower the bounds many times by the same few rows, which is cheap for a few bidders."""
    rows = list(_rows_to_sweep(node, winnable))
    upper = node.known.upper.tolist()
    caps: list[_SweptCap] = []
    for _ in range(_SWEEPS):
        count = len(caps)
        for row in rows:
            highest = max([gain * upper[k] for k, gain in row.terms.items()], default=0.0)
            cap = max(row.constant + highest, TINY)
            if cap < upper[row.bidder] * (1 - _LAST_PATIENCE):
                caps.append(_SweptCap(row, cap, upper.copy()))
                upper[row.bidder] = cap
        if len(caps) == count:
            break

    def explain(before: Facts, needs: Facts) -> list[Step]:
        needed = needs.upper.tolist()
        steps: list[Step] = []
        for row, cap, old in reversed(caps):
            if needed[row.bidder] >= old[row.bidder]:
                continue
            bound = short_decimal(needed[row.bidder], cap)
            needed[row.bidder] = 1.0
            for k, gain in row.terms.items():
                allowed = (bound - row.constant) / gain
                needed[k] = min(needed[k], max(allowed, old[k]))
            steps.append(["cap", row.name, decimal_of(bound)])
        needs.upper[:] = needed
        used = [name for _, name, _ in steps]
        for row in rows:
            if row.name in used:
                need_row(row.name, before, needs)
        return steps[::-1]

    node.learn(node.known._replace(upper=np.array(upper)), explain)


def _rows_to_sweep(node: Branch, winnable: Floats) -> Iterator[_RoughRow]:
    """For each bidder who may win something: her best deviation, and the bids that she beats."""
    setting = node.setting
    for i in np.flatnonzero(winnable).tolist():
        deviation = RoughDeviation(setting, i, node.known)
        share = deviation.value / float(winnable[i])
        constant = float(1 - share + setting.allowance[i] / winnable[i])
        terms = {k: share * ratio for k, ratio in enumerate(deviation.ratio.tolist()) if ratio}
        yield _RoughRow(i, deviation.name, constant, terms)
        for loser, j in node.leads.links(i):
            ratio = float(setting.values[i, j] / setting.values[loser, j]) * setting.up
            yield _RoughRow(loser, [loser, j], 0.0, {i: ratio})
