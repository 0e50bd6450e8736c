"""The search of a polytope for a point where one bidder, who has a budget, gains too much.

A lower bid of a rival can put a deviation out of her reach, so her regret need not be largest on
her lowest path, as it is in ``gains.py``. We try her *aims* one by one instead. An aim is the
multiplier that matches one rival on one item, or the multiplier 0. Her best allowed deviation is
always one of them.

What an aim wins depends on how it compares with the other rivals' bids. Against each rival, her
items form a ladder by rising threshold, and the aim clears the first few steps. We bound these
numbers of steps over the polytope. If the aim may be both gainful and affordable within the bounds,
we split the polytope at one step, until what it wins is known.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import NamedTuple

from aps_geometry.equilibrium_set.gains import too_dear_row
from aps_geometry.equilibrium_set.polytope import (
    ZERO_AT,
    Inequality,
    Point,
    Polytope,
    at_least,
    at_most,
)
from aps_geometry.model import Game, Rule, require_rules
from aps_geometry.model.auction import standings, wins_tie
from aps_geometry.model.budgets import can_afford
from aps_geometry.model.deviations import scan_deviations
from aps_geometry.model.exact import ZERO, Exact
from arrangement.watch import Watch

__all__ = ["BudgetGains"]

_Steps = Mapping[int, int]
"""For each rival, how many steps of her ladder are cleared."""


class _Aim(NamedTuple):
    """The multiplier ``slope * alpha_rival`` if ``attained``, and else one just above it.

    The multiplier 0 has the rival ``ZERO_AT``. Any other aim needs a rival who bids more than 0.
    """

    rival: int
    slope: Exact
    attained: bool


class _LadderItem(NamedTuple):
    """An item that she values, and its step, from 1, on the ladder of each rival who values it."""

    column: int
    value: Exact
    steps: dict[int, int]


class _Bounds(NamedTuple):
    """All over some polytope, an aim clears at least the ``fewest`` steps, and at most the most."""

    fewest: _Steps
    most: _Steps


class BudgetGains:
    """What a bidder with a budget can gain, where the items that she wins are worth ``won``."""

    def __init__(self, game: Game, bidder: int, won: Exact, epsilon: Exact, watch: Watch) -> None:
        require_rules(game, "equilibria", Rule.BUDGETS)
        budget = game.exact_budgets[bidder]
        assert budget is not None
        self._game = game
        self._bidder = bidder
        self._budget = budget
        self._won = won
        self._epsilon = epsilon
        self._watch = watch

        own = game.exact_values[bidder]
        self._items = [_LadderItem(j, value, {}) for j, value in enumerate(own) if value]
        self._ladders: dict[int, list[Exact]] = {}  # Her distinct slopes against each rival.
        for rival, theirs in enumerate(game.exact_values):
            if rival != bidder:
                shared = [item for item in self._items if theirs[item.column]]
                slopes = [theirs[item.column] / item.value for item in shared]
                self._ladders[rival] = sorted(set(slopes))
                for item, slope in zip(shared, slopes, strict=True):
                    item.steps[rival] = bisect_right(self._ladders[rival], slope)

        # For each rival and number of steps, the value of the items on the later steps.
        self._total = sum(own, ZERO)
        self._beyond = {rival: self._values_beyond(rival) for rival in self._ladders}

        # She matches a bid whose tie she wins, and goes just above any other. Just above 0 is as
        # good as 0, and allowed, unless she has no money at all.
        self._aims = [_Aim(ZERO_AT, ZERO, attained=budget == 0)]
        if budget > 0:
            for rival, ladder in self._ladders.items():
                self._aims += [_Aim(rival, slope, wins_tie(bidder, rival)) for slope in ladder]

    def blockers(self, polytope: Polytope) -> list[Inequality] | None:
        """None if her regret is within epsilon on all of the polytope.

        Otherwise one aim is allowed and gains too much on a part of it, and each row is one way to
        stay out of that part. Every equilibrium in the polytope satisfies one of the rows.
        """
        # The aim that is best in the middle is likely to rule out most, so it goes first.
        for aim in (self._best_aim(polytope.middle), *self._aims):
            self._watch.tick()
            if aim.rival != ZERO_AT and not polytope.high[aim.rival]:
                continue
            known = self._bounds(aim, polytope)
            if self._fails_on_box(aim, polytope, known):
                continue
            found = self._gainful_steps(aim, polytope, known)
            if found is not None:
                return list(self._ways_out(aim, polytope, known, found))
        return None

    def _values_beyond(self, rival: int) -> list[Exact]:
        of_step = [ZERO] * len(self._ladders[rival])
        for item in self._items:
            if rival in item.steps:
                of_step[item.steps[rival] - 1] += item.value
        return list(accumulate(reversed(of_step), initial=ZERO))[::-1]

    def _bundle(self, cleared: _Steps) -> list[_LadderItem]:
        """The items on which she beats every rival."""
        return [
            item
            for item in self._items
            if all(step <= cleared[rival] for rival, step in item.steps.items())
        ]

    def _value(self, cleared: _Steps) -> Exact:
        return sum([item.value for item in self._bundle(cleared)], ZERO)

    def _best_aim(self, x: Point) -> _Aim:
        values, bidder = self._game.exact_values, self._bidder
        best = scan_deviations(values[bidder], bidder, standings(values, x), self._budget).best()
        if best.rival is None or not best.threshold:
            return self._aims[0]
        return _Aim(best.rival, best.slope(values, bidder), best.attained)

    def _fails_on_box(self, aim: _Aim, polytope: Polytope, bounds: _Bounds) -> bool:
        """A test in O(n) that spares most aims the search. It looks at each rival on her own."""
        lost_at_least = [self._beyond[rival][steps] for rival, steps in bounds.most.items()]
        lost_at_most = [self._beyond[rival][steps] for rival, steps in bounds.fewest.items()]
        most_value = self._total - max(lost_at_least, default=ZERO)
        least_value = self._total - sum(lost_at_most, ZERO)
        cheapest = aim.slope * polytope.low[aim.rival]
        if not can_afford(cheapest * least_value, self._budget, aim.attained):
            return True
        least_utility = (1 - polytope.high[self._bidder]) * self._won
        return (1 - cheapest) * most_value <= least_utility + self._epsilon

    def _bounds(self, aim: _Aim, polytope: Polytope) -> _Bounds:
        """What the polytope's own rows and corners say about the steps that the aim clears."""
        fewest, most = {}, {}
        for rival, ladder in self._ladders.items():
            fewest[rival], most[rival] = 0, len(ladder)
            if rival == aim.rival:
                fewest[rival] = most[rival] = bisect_right(ladder, aim.slope)
            elif aim.rival == ZERO_AT:
                if polytope.low[rival] > 0 or self._loses_tie(aim, rival):
                    most[rival] = 0
            else:
                lead = _least_ratio(polytope, aim.rival, rival)
                fewest[rival] = bisect_left(ladder, aim.slope * lead)
                lag = _least_ratio(polytope, rival, aim.rival)
                if lag:
                    most[rival] = bisect_right(ladder, aim.slope / lag)
        return _Bounds(fewest, most)

    def _gainful_steps(self, aim: _Aim, polytope: Polytope, bounds: _Bounds) -> _Bounds | None:
        """Narrower bounds that fix what the aim wins, and hold where it is allowed and gainful."""
        least_value = self._value(bounds.fewest)
        most_value = self._value(bounds.most)
        if most_value <= (1 - polytope.high[self._bidder]) * self._won + self._epsilon:
            return None  # Even for free, it would gain too little.
        escapes = self._escapes(aim, polytope, least_value, most_value, goal="")
        part = polytope.cut_all(row.opposite() for row in escapes)
        if part is None:
            return None
        if least_value == most_value:
            return bounds

        # Split at the middle one of the steps that keep an item in doubt.
        in_doubt = sorted(
            (rival, step)
            for item in self._bundle(bounds.most)
            for rival, step in item.steps.items()
            if step > bounds.fewest[rival]
        )
        rival, step = in_doubt[len(in_doubt) // 2]
        clears = self._clears(aim, rival, step)
        sides = [
            (clears, bounds._replace(fewest={**bounds.fewest, rival: step})),
            (clears.opposite(), bounds._replace(most={**bounds.most, rival: step - 1})),
        ]
        for row, narrower in sides:
            side = part.cut(row)
            found = None if side is None else self._gainful_steps(aim, side, narrower)
            if found is not None:
                return found
        return None

    def _ways_out(
        self, aim: _Aim, polytope: Polytope, known: _Bounds, found: _Bounds
    ) -> Iterator[Inequality]:
        """The opposites of the rows that define the gainful part of the polytope."""
        game = self._game
        name = game.bidders[self._bidder]
        bundle = self._bundle(found.fewest)
        goal = game.items[bundle[0].column] if len(bundle) == 1 else f"{len(bundle)} items"
        value = self._value(found.fewest)

        # To win more than the bundle does her no harm, if she can always pay for that too.
        most_value = self._value(known.most)
        dearest = aim.slope * polytope.high[aim.rival]
        can_pay_for_more = can_afford(dearest * most_value, self._budget, aim.attained)
        yield from self._escapes(aim, polytope, value, value, goal)
        for rival in self._ladders:
            other = game.bidders[rival]
            if found.fewest[rival] > known.fewest[rival]:
                clears = self._clears(aim, rival, found.fewest[rival])
                yield clears.opposite(f"a bid of {name} for {goal} would lose some to {other}")
            if found.most[rival] < known.most[rival] and not can_pay_for_more:
                clears = self._clears(aim, rival, found.most[rival] + 1)
                label = f"a bid of {name} for {goal} would also win more from {other}"
                yield clears._replace(label=label)

    def _escapes(
        self, aim: _Aim, polytope: Polytope, least_value: Exact, most_value: Exact, goal: str
    ) -> Iterator[Inequality]:
        """Rows on each of which the aim is harmless, if what it wins is worth between these two."""
        bidder, won, epsilon = self._bidder, self._won, self._epsilon
        name = self._game.bidders[bidder]
        if aim.rival == ZERO_AT:
            if won:
                top = (won + epsilon - most_value) / won
                yield at_most(bidder, top, f"{name} could have {goal} for free")
            return
        other = self._game.bidders[aim.rival]
        given = f"{goal}, given the bid of {other}"
        label = f"{name} would pay too much for {given}"
        yield too_dear_row(bidder, won, aim.rival, aim.slope, most_value, epsilon, label)
        if least_value:
            limit = self._budget / (aim.slope * least_value)
            unaffordable = at_least(aim.rival, limit, f"{name} cannot afford {given}")
            yield unaffordable._replace(strict=aim.attained)
        if not polytope.low[aim.rival]:  # There, the aim at 0 takes over.
            yield at_most(aim.rival, ZERO, f"{other} bids zero")

    def _clears(self, aim: _Aim, rival: int, step: int) -> Inequality:
        """That the aim beats this other rival on the items of a step."""
        if aim.rival == ZERO_AT:
            return at_most(rival, ZERO)
        gain = self._ladders[rival][step - 1] / aim.slope
        return Inequality(aim.rival, rival, gain, ZERO, self._loses_tie(aim, rival))

    def _loses_tie(self, aim: _Aim, rival: int) -> bool:
        return aim.attained and not wins_tie(self._bidder, rival)


def _least_ratio(polytope: Polytope, a: int, b: int) -> Exact:
    """A number r, perhaps 0, such that ``alpha_a >= r alpha_b`` all over the polytope."""
    ratio = polytope.low[a] / polytope.high[b] if polytope.high[b] else ZERO
    for row in polytope.rows:
        if (row.above, row.below) == (a, b) and row.shift >= 0:
            ratio = max(ratio, row.gain)
    return ratio
