"""The search of a polytope for a point where one bidder, who has no budget, gains too much.

Within one allocation her utility depends on her own multiplier alone, and her best-response payoff
only falls when others bid more. So if she regrets any point of a polytope, she regrets a point of
her lowest path. Along that path her regret is convex between the points where two thresholds, or
two rivals' bids, cross. Checking those points and the path's corners is therefore a proof.

The model's scan looks at one profile. This is a scan along a segment, so it has its own code.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from aps_geometry.equilibrium_set.polytope import (
    ZERO_AT,
    Inequality,
    Point,
    Polytope,
    at_most,
    between,
)
from aps_geometry.model import Game, Winners
from aps_geometry.model.exact import ONE, ZERO, Exact

__all__ = ["Gains", "too_dear_row"]


class _Item(NamedTuple):
    """An item that she values. Her threshold is the largest ``slope * alpha_rival`` of its rivals.

    An item without any has the one rival ``ZERO_AT``.
    """

    column: int
    value: Exact
    won: bool
    rivals: tuple[tuple[int, Exact], ...]  # (rival, slope)


class _Ramp(NamedTuple):
    """An item's threshold at the two ends of a segment along which it is linear, and its value."""

    before: Exact
    after: Exact
    value: Exact


class _Bundle(NamedTuple):
    """Items that she could bid for, and by how much that would gain more than epsilon."""

    excess: Exact
    items: list[_Item]


def too_dear_row(
    bidder: int, won: Exact, rival: int, slope: Exact, value: Exact, epsilon: Exact, label: str
) -> Inequality:
    """``(1 - slope alpha_rival) value - epsilon <= (1 - alpha_bidder) won``, with slope > 0."""
    cost = slope * value
    shift = (value - epsilon - won) / cost
    if won:
        return Inequality(rival, bidder, won / cost, shift, label=label)
    return Inequality(rival, ZERO_AT, ONE, shift, label=label)


class Gains:
    """What a bidder without a budget can gain by leaving an allocation."""

    def __init__(self, game: Game, winners: Winners, bidder: int, epsilon: Exact) -> None:
        assert game.exact_budgets[bidder] is None  # The others may have budgets.
        self._game = game
        self._bidder = bidder
        self._epsilon = epsilon
        values = game.exact_values
        self._items = []
        for j, (value, winner) in enumerate(zip(values[bidder], winners, strict=True)):
            if value and winner is not None:
                # On her own items, the allocation does not say who comes second.
                others = range(game.n) if winner == bidder else (winner,)
                rivals = [(k, values[k][j] / value) for k in others if k != bidder and values[k][j]]
                rivals = rivals or [(ZERO_AT, ZERO)]
                self._items.append(_Item(j, value, winner == bidder, tuple(rivals)))
        self._won = sum((item.value for item in self._items if item.won), ZERO)

    def blockers(self, polytope: Polytope) -> list[Inequality] | None:
        """None if her regret is within epsilon on all of the polytope.

        Otherwise she gains too much somewhere by taking one bundle, and each row says that one
        rival makes that bundle too dear. Every equilibrium satisfies one of the rows.
        """
        # If she wins nothing, her own multiplier does not matter, and the least point is the worst.
        corners = list(polytope.lowest_path(self._bidder)) if self._won else [polytope.low]
        best = max(map(self._best_bundle, corners), key=lambda bundle: bundle.excess)
        if best.excess > 0:
            return self._rows(best.items)
        for start, end in pairwise(corners):
            x = next(self._regretted_crossings(start, end), None)
            if x is not None:
                return self._rows(self._best_bundle(x).items)
        return None

    def _thresholds(self, x: Point) -> list[Exact]:
        return [max([slope * x[rival] for rival, slope in item.rivals]) for item in self._items]

    def _allowed(self, x: Point) -> Exact:
        """The payoff that no deviation may exceed."""
        return (1 - x[self._bidder]) * self._won + self._epsilon

    def _best_bundle(self, x: Point) -> _Bundle:
        """The best prefix of her threshold order."""
        thresholds = self._thresholds(x)
        order = sorted(range(len(thresholds)), key=thresholds.__getitem__)
        best_payoff = ZERO
        best_size = 0
        total = ZERO
        for size, place in enumerate(order, 1):
            total += self._items[place].value
            payoff = (1 - thresholds[place]) * total
            if payoff > best_payoff:
                best_payoff = payoff
                best_size = size
        items = [self._items[place] for place in order[:best_size]]
        return _Bundle(best_payoff - self._allowed(x), items)

    def _regretted_crossings(self, start: Point, end: Point) -> Iterator[Point]:
        """Points of a segment where she gains too much. Its two ends are known to be fine."""
        segments = [(start, end)]
        while segments:
            start, end = segments.pop()
            turn = self._change_of_rival(start, end)
            if turn is None:
                yield from self._sweep(start, end)
            elif self._best_bundle(turn).excess > 0:
                yield turn
            else:
                segments += [(start, turn), (turn, end)]

    def _change_of_rival(self, start: Point, end: Point) -> Point | None:
        """A point inside the segment where two rivals tie, or None if all thresholds are linear."""
        for item in self._items:
            if len(item.rivals) > 1:
                lines = [_Ramp(slope * start[k], slope * end[k], ZERO) for k, slope in item.rivals]
                leader = max(lines)
                overtaker = max(lines, key=lambda line: line.after)
                if overtaker.after > leader.after:
                    lead = leader.before - overtaker.before
                    lag = overtaker.after - leader.after
                    return between(start, end, lead / (lead + lag))
        return None

    def _sweep(self, start: Point, end: Point) -> Iterator[Point]:
        """With linear thresholds: try each item as the dearest of the bundle."""
        values = [item.value for item in self._items]
        lines = sorted(map(_Ramp, self._thresholds(start), self._thresholds(end), values))
        befores = [line.before for line in lines]
        totals = list(accumulate(line.value for line in lines))
        allowed_before = self._allowed(start)
        allowed_after = self._allowed(end)
        for dearest in lines:
            before, after, _ = dearest
            # Thresholds only rise along a lowest path, so only these items can ever be cheaper.
            count = bisect_right(befores, after)
            most = totals[count - 1]
            if (1 - before) * most <= allowed_before and (1 - after) * most <= allowed_after:
                continue
            for share, total in _crossings(dearest, lines[:count]):
                threshold = before + share * (after - before)
                allowed = allowed_before + share * (allowed_after - allowed_before)
                if (1 - threshold) * total > allowed:
                    yield between(start, end, share)

    def _rows(self, bundle: Sequence[_Item]) -> list[Inequality]:
        """For each rival on the bundle, that her bid on her dearest item of it is too high."""
        game, bidder = self._game, self._bidder
        name = game.bidders[bidder]
        value = sum((item.value for item in bundle), ZERO)
        goal = game.items[bundle[0].column] if len(bundle) == 1 else f"{len(bundle)} items"
        # An item that she loses is at least as dear as any that she wins.
        deciding = [item for item in bundle if not item.won] or bundle
        slopes: dict[int, Exact] = {}
        columns: dict[int, int] = {}
        for item in deciding:
            for rival, slope in item.rivals:
                if slope > slopes.get(rival, ZERO):
                    slopes[rival] = slope
                    columns[rival] = item.column
        if not slopes:
            top = (self._won + self._epsilon - value) / self._won
            return [at_most(bidder, top, f"{name} could have {goal} for free")]
        rows = []
        for rival, slope in slopes.items():
            label = f"{name} would pay too much for {goal}, given the bid of {game.bidders[rival]}"
            if len(bundle) > 1:
                label += f" on {game.items[columns[rival]]}"
            rows.append(too_dear_row(bidder, self._won, rival, slope, value, self._epsilon, label))
        return rows


def _crossings(dearest: _Ramp, lines: Sequence[_Ramp]) -> Iterator[tuple[Exact, Exact]]:
    """Where other thresholds cross this one, as a share of the segment.

    Each comes with the value of the items whose thresholds are at or below it there.
    """
    total = ZERO
    events = []
    for before, after, value in lines:
        gap_before = before - dearest.before
        gap_after = after - dearest.after
        if gap_before <= 0 and gap_after <= 0:
            total += value
        elif gap_before < 0 or gap_after < 0:
            leaves = gap_after > 0  # It starts in the bundle, and becomes too dear for it.
            if leaves:
                total += value
            events.append((gap_before / (gap_before - gap_after), leaves, value))
    # At its crossing an item still counts, or already does. There, those that join come first.
    for share, leaves, value in sorted(events):
        if leaves:
            yield share, total
            total -= value
        else:
            total += value
            yield share, total
