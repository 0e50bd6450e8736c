"""One case of a proof: its candidates, the caps on its multipliers, and the item to split on."""

from math import floor, log10
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from arrangement.compiler.jit import compiled, internal

__all__ = ["NOBODY", "REFUTED", "SETTLED", "CapLog", "DenseCase", "DenseGame", "narrow", "trim"]

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int32]

NOBODY = -1  # In place of a bidder, an item or a place.
REFUTED = -1  # What ``narrow`` returns in place of an item to split on,
SETTLED = -2  # and what it returns if every winner is known.

_TINY = 1e-12  # No cap is lower, which keeps its decimal short.
_PATIENCE = 0.02  # A bound has stalled if it falls by less than this share, times the open share.
_LAST_PATIENCE = 1e-7  # With every winner known, the alternative is the exact finish.
_LAG = 0.05  # A bundle is renewed once it may cost this share of a step.


class DenseGame(NamedTuple):
    """The values in doubles, their exact rankings, and room to work."""

    values: Floats  # [i, j]
    ratio: Floats  # [i, k, j]: v_kj / v_ij, or 0 unless they are two bidders who both value j.
    ranking: Integers  # [i, k]: the items that both value, by rising ratio.
    place: Integers  # [i, k, j]: where j stands in that ranking, or NOBODY.
    allowance: Floats  # [i]: epsilon, and the margin for rounding.
    up: float  # The margin for rounding in a product.

    # Each bidder's latest best response. Any bundle is a deviation, so later cases use it too.
    bundle_value: Floats  # [i]
    hardest: Integers  # [i, k]: the item of her bundle with the greatest ratio, or NOBODY.
    order: Integers  # [i]: all items, by her thresholds at that time.
    drift: Floats  # [i]: by what share the bounds have fallen since, all added up.

    threshold: Floats  # [j]
    winnable: Floats  # [i]: her value for all that she may win.
    contest: Floats  # [i, k]: bidder i's value for the items that she and k may both win.


class DenseCase(NamedTuple):
    """What is known in one case."""

    may_win: Flags  # [i, j]
    upper: Floats  # [i]: alpha_i is at most this.
    cut: Integers  # [i, k]: i loses the items from this place on, in her ranking against k.
    link: Integers  # [i, k]: an item that k is known to win against i, or NOBODY.
    has_struck: Flags  # [i, k]: whether that cut took an item from her in this very case.


class CapLog(NamedTuple):
    """The caps of one case, in order. Each is  alpha_i <= constant + max_k gain[k] alpha_k."""

    size: Integers  # One number.
    name: Integers  # [step]: for each rival her hardest item, then i, then the item of a bid row.
    constant: Floats  # [step]
    gain: Floats  # [step, k]
    before: Floats  # [step, k]: the upper bounds before the step.
    cap: Floats  # [step]: the right side at those. If it is negative, the row is unmet.


@compiled
def narrow(game: DenseGame, parent: DenseCase, case: DenseCase, log: CapLog) -> int:
    """Fill in a case whose cuts and links are set. Return the item to split on, if it needs one."""
    n = len(case.upper)
    _strike(game, parent, case)
    open_share = _add_up_winnable(game, case)
    for i in range(n):
        case.upper[i] = parent.upper[i]
        game.drift[i] = 1.0
    log.size[0] = 0

    # Each cap is a step of the proof. Where the bounds fall slowly, a split takes fewer.
    stall = 1 - _PATIENCE * open_share - _LAST_PATIENCE
    fall = 0.0  # The share by which the last mover's bound fell.
    while log.size[0] + n * n < len(log.cap):
        _cap_by_bids(game, case, log, stall)
        mover = _steepest(game, case, stall)
        if mover != NOBODY:
            # A bundle was once the best, so its payoff lags by about the square of the drift.
            if game.drift[mover] ** 2 > _LAG * fall:
                _respond(game, case, mover)
        else:
            # The old bundles are used up. New ones cost more, so all are renewed only now.
            for i in range(n):
                _respond(game, case, i)
            mover = _steepest(game, case, stall)
            if mover == NOBODY:
                break
        before = case.upper[mover]
        _cap_by_deviation(game, case, log, mover)
        if log.cap[log.size[0] - 1] < 0:
            return REFUTED
        fall = 1 - case.upper[mover] / before
        for i in range(n):
            game.drift[i] += fall
    if open_share == 0:
        return SETTLED
    return _median_item(game, case)


@internal
def _strike(game: DenseGame, parent: DenseCase, case: DenseCase) -> None:
    """The rule "outbid": each bidder loses the items between her new cuts and the old ones."""
    n, m = game.values.shape
    for i in range(n):
        for j in range(m):
            case.may_win[i, j] = parent.may_win[i, j]
        for k in range(n):
            case.has_struck[i, k] = False
            for place in range(case.cut[i, k], parent.cut[i, k]):
                j = game.ranking[i, k, place]
                if case.may_win[i, j]:
                    case.may_win[i, j] = False
                    if j != case.link[i, k]:  # The case itself says that she loses this one.
                        case.has_struck[i, k] = True


@internal
def _add_up_winnable(game: DenseGame, case: DenseCase) -> float:
    """Set ``winnable`` and ``contest``. Return the share of the winnable value that is open."""
    n, m = game.values.shape
    for i in range(n):
        game.winnable[i] = 0.0
        for k in range(n):
            game.contest[i, k] = 0.0
    total = 0.0
    contested = 0.0
    for i in range(n):
        for j in range(m):
            if case.may_win[i, j]:
                value = game.values[i, j]
                game.winnable[i] += value
                total += value
                is_open = False
                for k in range(n):
                    if k != i and case.may_win[k, j]:
                        game.contest[i, k] += value
                        is_open = True
                if is_open:
                    contested += value
    return contested / total


@internal
def _cap_by_bids(game: DenseGame, case: DenseCase, log: CapLog, stall: float) -> None:
    """Nobody outbids a known winner. A chain of such bounds has fewer than n links."""
    n = len(case.upper)
    for _ in range(n - 1):
        size = log.size[0]
        for i in range(n):
            winner = NOBODY
            lowest = case.upper[i] * stall
            gain = 0.0
            for k in range(n):
                if case.link[i, k] != NOBODY:
                    ratio = game.ratio[i, k, case.link[i, k]] * game.up
                    if max(ratio * case.upper[k], _TINY) < lowest:
                        winner = k
                        lowest = max(ratio * case.upper[k], _TINY)
                        gain = ratio
            if winner != NOBODY:
                step = _new_step(case, log, i)
                log.name[step, n + 1] = case.link[i, winner]
                log.gain[step, winner] = gain
                log.cap[step] = lowest
                case.upper[i] = lowest
        if log.size[0] == size:
            return


@internal
def _steepest(game: DenseGame, case: DenseCase, stall: float) -> int:
    """The bidder whose bundle would lower her bound by the largest share, unless all stall."""
    n = len(case.upper)
    mover = NOBODY
    lowest_share = stall
    for i in range(n):
        threshold = 0.0
        for k in range(n):
            if game.hardest[i, k] != NOBODY:
                threshold = max(threshold, game.ratio[i, k, game.hardest[i, k]] * case.upper[k])
        demand = game.bundle_value[i] * (1 - threshold) - game.allowance[i]
        if demand > game.winnable[i]:
            return i  # Her row is unmet.
        if demand > 0:
            share = max(1 - demand / game.winnable[i], _TINY) / case.upper[i]
            if share < lowest_share:
                mover = i
                lowest_share = share
    return mover


@internal
def _cap_by_deviation(game: DenseGame, case: DenseCase, log: CapLog, i: int) -> None:
    """Cap alpha_i by the row of her bundle."""
    value = game.bundle_value[i]
    winnable = game.winnable[i]
    weight = winnable if winnable > 0 else 1.0  # Her row then has no alpha_i, and is unmet.
    step = _new_step(case, log, i)
    log.constant[step] = (winnable - value + game.allowance[i]) / weight
    highest = 0.0
    for k in range(len(case.upper)):
        j = game.hardest[i, k]
        log.name[step, k] = j
        if j != NOBODY:
            log.gain[step, k] = value * game.ratio[i, k, j] / weight
            highest = max(highest, log.gain[step, k] * case.upper[k])
    cap = log.constant[step] + highest
    if cap < 0:
        log.cap[step] = cap
    elif winnable > 0:
        log.cap[step] = max(cap, _TINY)
        case.upper[i] = min(case.upper[i], log.cap[step])
    else:
        log.cap[step] = 1.0  # Rounded this way, the row is just met. The step will be trimmed.


@internal
def _new_step(case: DenseCase, log: CapLog, i: int) -> int:
    """Add an empty row for bidder i to the log."""
    n = len(case.upper)
    step = log.size[0]
    log.size[0] += 1
    for k in range(n):
        log.name[step, k] = NOBODY
        log.gain[step, k] = 0.0
        log.before[step, k] = case.upper[k]
    log.name[step, n] = i
    log.name[step, n + 1] = NOBODY
    log.constant[step] = 0.0
    return int(step)


@internal
def _respond(game: DenseGame, case: DenseCase, i: int) -> None:
    """Make bidder i's bundle that of her best response to the upper bounds."""
    n, m = game.values.shape
    threshold = game.threshold
    for j in range(m):
        threshold[j] = 0.0 if game.values[i, j] > 0 else 2.0
    for k in range(n):
        for j in range(m):
            threshold[j] = max(threshold[j], game.ratio[i, k, j] * case.upper[k])
    order = game.order[i]
    _sort(order, threshold)

    total = 0.0
    best_payoff = 0.0
    best_value = 0.0
    best_size = 0
    for size in range(1, m + 1):
        j = order[size - 1]
        total += game.values[i, j]
        payoff = (1 - threshold[j]) * total
        if payoff > best_payoff:
            best_payoff = payoff
            best_value = total
            best_size = size

    game.bundle_value[i] = best_value
    game.drift[i] = 0.0
    for k in range(n):
        last = NOBODY
        for position in range(best_size):
            last = max(last, game.place[i, k, order[position]])
        game.hardest[i, k] = NOBODY if last == NOBODY else game.ranking[i, k, last]


@internal
def _sort(order: Integers, key: Floats) -> None:
    """Shell's sort. It needs no memory, and is quick on the nearly sorted order of last time."""
    gap = 1
    while 9 * gap < len(order):
        gap = 3 * gap + 1
    while gap > 0:
        for end in range(gap, len(order)):
            item = order[end]
            place = end
            while place >= gap and key[order[place - gap]] > key[item]:
                order[place] = order[place - gap]
                place -= gap
            order[place] = item
        gap //= 3


@internal
def _median_item(game: DenseGame, case: DenseCase) -> int:
    """The item in the middle of the value that two bidders contest.

    Whichever of them wins it also beats the other on half of that value. The first bidder is the
    one whom such a loss should hurt most: it is much of her winnable value, and her bound is low.
    """
    n = len(case.upper)
    first = 0
    second = 0
    highest_score = 0.0
    for i in range(n):
        for k in range(n):
            if game.contest[i, k] > 0:
                score = game.contest[i, k] / game.winnable[i] * (1.01 - case.upper[i]) ** 2
                if score > highest_score:
                    first = i
                    second = k
                    highest_score = score

    half = (game.contest[first, second] + game.contest[second, first]) / 2
    passed = 0.0
    median = NOBODY
    for place in range(case.cut[first, second]):
        j = game.ranking[first, second, place]
        if case.may_win[first, j] and case.may_win[second, j] and passed < half:
            median = j
            passed += game.values[first, j] + game.values[second, j]
    return median


@compiled
def trim(log: CapLog, needed: Floats) -> int:
    """Keep the caps that give the ``needed`` bounds, each as weak and as short as will serve.

    They move to the end of the log, and the result is where they start. On return, ``needed``
    holds the bounds that they need in turn. An unmet row is always kept.
    """
    n = len(needed)
    start = log.size[0]
    for step in range(log.size[0] - 1, -1, -1):
        i = log.name[step, n]
        if log.cap[step] < 0:
            bound = log.cap[step] / 1000
        elif needed[i] < log.before[step, i]:
            bound = _short_decimal(log.cap[step], needed[i])
            needed[i] = 1.0
        else:
            continue
        for k in range(n):
            if log.gain[step, k] > 0:
                allowed = (bound - log.constant[step]) / log.gain[step, k]
                needed[k] = min(needed[k], max(allowed, log.before[step, k]))
        start -= 1
        log.cap[start] = bound
        for column in range(n + 2):
            log.name[start, column] = log.name[step, column]
    return int(start)


@internal
def _short_decimal(low: float, high: float) -> float:
    """A number between the two, near the higher, that has few decimal digits."""
    gap = high - low
    if gap < 1e-13:
        return low
    scale = 10.0 ** (1 - floor(log10(gap)))
    return max(low, floor(high * scale) / scale)
