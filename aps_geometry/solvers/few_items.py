"""Method "few-items": the paper's algorithm for a constant number of items (Theorem 3.10).

A configuration names each item's winner and runner-up, each winner's threshold order, and a region
of the arrangement that orders the thresholds of all who win nothing. Only winners and runners-up
are active; the others bid zero, so an LP has at most 2m multipliers however many bidders there are.

Each choice adds rows to one LP, and a partial configuration is abandoned as soon as they cannot be
met. Ties among runners-up and among thresholds go to the lower index, so no profile is tried under
two of these choices. There are n^O(m) configurations.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from aps_geometry.cells.prefixes import (
    LinearThreshold,
    Values,
    deviation_row,
    prefix_rows,
    value_won,
)
from aps_geometry.cells.simplex import Program, Row, compare
from aps_geometry.cells.size import face_limit
from aps_geometry.model import Game, Profile, require_rules
from aps_geometry.model.auction import wins_tie
from aps_geometry.model.exact import ONE, ZERO, Exact, fraction
from aps_geometry.runtime.run import Run
from aps_geometry.solvers.inactive import region_choices
from aps_geometry.solvers.scan import CaseScan, Tally
from arrangement.errors import InputError
from arrangement.watch import Watch

__all__ = ["MAX_ITEMS", "find"]

MAX_ITEMS = 12

_OPENINGS_PER_BATCH = 4


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium from the first configuration that holds one, or None if none does."""
    require_rules(game, "method few-items", instead="method search or faces")
    columns = [column for column in zip(*game.exact_values, strict=True) if any(column)]
    if len(columns) > MAX_ITEMS:
        instead = "two-bidder or search" if game.n == 2 else "search, which takes any game"
        raise InputError(
            f"method few-items takes time exponential in the items, so it stops at {MAX_ITEMS}, "
            f"and this game has {len(columns):,} that someone values: use method {instead}"
        )
    values = [[column[i] for column in columns] for i in range(game.n)]
    examine = OpeningTest(values, epsilon, face_limit(run.max_faces))
    # An *opening* names the winners of the first two items. Workers share these among them.
    candidates = [[i for i, value in enumerate(column) if value] for column in columns[:2]]
    total = prod(len(bidders) for bidders in candidates)
    scan = CaseScan(run, examine, "winners", total, _OPENINGS_PER_BATCH)
    return scan.first_equilibrium(product(*candidates))


@dataclass(frozen=True)
class OpeningTest:
    """Tries every configuration that begins with the given winners."""

    values: Values
    epsilon: Fraction
    max_faces: int

    def __call__(self, opening: tuple[int, ...], tally: Tally, watch: Watch) -> Profile | None:
        return next(_Configurations(self, tally, watch).equilibria(opening), None)


class _Partial(NamedTuple):
    """A configuration in the making.

    Only the ``active`` bidders have a multiplier in the LP, each in her ``slot``.
    """

    program: Program
    active: tuple[int, ...] = ()
    winners: tuple[int, ...] = ()
    runners_up: tuple[tuple[int, int], ...] = ()  # (item, bidder)

    def slot(self, bidder: int) -> int:
        return self.active.index(bidder)


class _Configurations:
    """The depth-first enumeration. Each step yields the feasible extensions of a partial one."""

    def __init__(self, test: OpeningTest, tally: Tally, watch: Watch) -> None:
        self.test = test
        self.values = test.values
        self.tally = tally
        self.watch = watch
        self.n = len(self.values)
        self.m = len(self.values[0])
        self.bidders = [[i for i in range(self.n) if self.values[i][j]] for j in range(self.m)]

    def equilibria(self, opening: tuple[int, ...]) -> Iterator[Profile]:
        """One profile for each feasible configuration."""
        box = Program.start(min(self.n, 2 * self.m), self.test.epsilon)
        # Step 1: each item's winner.
        for allocated in self._choose_winners(_Partial(box), opening):
            screened = self._add(allocated, self._one_rival_rows(allocated))
            if screened is None:
                continue
            # Step 2: the regions that order the thresholds of those who win nothing.
            regions = self._feasible_regions(screened)
            if not regions:
                continue
            # Step 3: the runners-up, and the winners' own threshold orders.
            for ordered in self._settle_winners(screened, screened.active):
                # Step 4: one of the regions completes the configuration.
                for rows in regions:
                    complete = self._add(ordered, rows)
                    if complete is not None:
                        yield self._profile(complete)

    def _profile(self, complete: _Partial) -> Profile:
        """The LP's multipliers for the active bidders, and zero for the others."""
        alpha = [Fraction(0)] * self.n
        for slot, bidder in enumerate(complete.active):
            alpha[bidder] = fraction(complete.program.alpha[slot])
        return tuple(alpha)

    def _choose_winners(self, partial: _Partial, opening: tuple[int, ...]) -> Iterator[_Partial]:
        item = len(partial.winners)
        if item == self.m:
            yield partial
            return
        candidates = [opening[item]] if item < len(opening) else self.bidders[item]
        for bidder in candidates:
            chosen = self._place(partial, item, bidder)
            if chosen is not None:
                chosen = chosen._replace(winners=(*partial.winners, bidder))
                yield from self._choose_winners(chosen, opening)

    def _feasible_regions(self, partial: _Partial) -> list[list[Row]]:
        """The regions that suit these winners. Found once, and tried under every later choice."""
        choices = region_choices(
            self.values, partial.winners, partial.active, self.test.max_faces, self.watch
        )
        feasible = []
        for rows in choices:
            self.tally.faces += 1
            if self._add(partial, rows) is not None:
                feasible.append(rows)
        return feasible

    def _settle_winners(self, partial: _Partial, waiting: Sequence[int]) -> Iterator[_Partial]:
        """Winner by winner: the runners-up on her items, and then her threshold order."""
        if not waiting:
            yield partial
            return
        bidder = waiting[0]
        items = [j for j, winner in enumerate(partial.winners) if winner == bidder]
        won = value_won(self.values, partial.winners)[bidder]
        for ranked in self._choose_runners_up(partial, items):
            thresholds = self._thresholds(ranked, bidder)
            for ordered in self._choose_order(ranked, bidder, won, thresholds, ZERO):
                yield from self._settle_winners(ordered, waiting[1:])

    def _choose_runners_up(self, partial: _Partial, items: Sequence[int]) -> Iterator[_Partial]:
        if not items:
            yield partial
            return
        item = items[0]
        others = [i for i in self.bidders[item] if i != partial.winners[item]]
        if not others:
            yield from self._choose_runners_up(partial, items[1:])
        for bidder in others:
            chosen = self._place(partial, item, bidder)
            if chosen is not None:
                chosen = chosen._replace(runners_up=(*partial.runners_up, (item, bidder)))
                yield from self._choose_runners_up(chosen, items[1:])

    def _choose_order(
        self, partial: _Partial, bidder: int, won: Exact, left: list[LinearThreshold], bundle: Exact
    ) -> Iterator[_Partial]:
        """Pick the lowest of the thresholds that are left, and add the row of that prefix."""
        if not left:
            yield partial
        for lowest in left:
            rest = [other for other in left if other is not lowest]
            rows = []
            for other in rest:
                # Of two equal thresholds, that of the earlier item counts as the lower.
                strict = other.item < lowest.item
                rows.append(compare(other.rival, other.slope, lowest.rival, lowest.slope, strict))
            longer = bundle + self.values[bidder][lowest.item]
            slot = partial.slot(bidder)
            rows.append(deviation_row(slot, won, lowest.rival, lowest.slope, longer))
            chosen = self._add(partial, rows)
            if chosen is not None:
                yield from self._choose_order(chosen, bidder, won, rest, longer)

    def _place(self, partial: _Partial, item: int, bidder: int) -> _Partial | None:
        """Give the bidder the item's highest free place: winner, or else runner-up."""
        rows: list[Row] = []
        if bidder not in partial.active:
            # She starts to bid, and must stay below everyone who was given a place before.
            partial = partial._replace(active=(*partial.active, bidder))
            for placed_item, holder in (*enumerate(partial.winners), *partial.runners_up):
                rows.extend(self._outbids(partial, placed_item, holder, [bidder]))
        winner = partial.winners[item] if item < len(partial.winners) else bidder
        below = [i for i in self.bidders[item] if i not in (winner, bidder)]
        rows.extend(self._outbids(partial, item, bidder, [i for i in below if i in partial.active]))
        if below and wins_tie(below[0], bidder):  # Even a bid of zero would win a tie against her.
            slot = partial.slot(bidder)
            rows.append(compare(slot, ONE, slot, ZERO, strict=True))
        return self._add(partial, rows)

    def _outbids(self, partial: _Partial, item: int, high: int, lows: list[int]) -> Iterator[Row]:
        """That one bidder ranks above these others on the item."""
        high_slot, high_value = partial.slot(high), self.values[high][item]
        for low in lows:
            low_value = self.values[low][item]
            if low_value:
                strict = wins_tie(low, high)
                yield compare(high_slot, high_value, partial.slot(low), low_value, strict)

    def _thresholds(self, partial: _Partial, bidder: int) -> list[LinearThreshold]:
        """Against the runner-up on her own items, and against the winner on the others.

        Their rivals are given by slot.
        """
        runners_up = dict(partial.runners_up)
        thresholds = []
        for item, winner in enumerate(partial.winners):
            value = self.values[bidder][item]
            if not value:
                continue
            rival = runners_up.get(item) if winner == bidder else winner
            if rival is None:  # The item is hers at any multiplier.
                thresholds.append(LinearThreshold(item, partial.slot(bidder), ZERO))
            else:
                slope = self.values[rival][item] / value
                thresholds.append(LinearThreshold(item, partial.slot(rival), slope))
        return thresholds

    def _one_rival_rows(self, partial: _Partial) -> list[Row]:
        """Deviations that take items from one winner. Their order is known before any is chosen.

        Every complete configuration implies these rows, so they only abandon it sooner.
        """
        won = value_won(self.values, partial.winners)
        rows: list[Row] = []
        for bidder, own in enumerate(self.values):
            self.watch.tick()
            # If she wins nothing, her own multiplier has the weight 0, and any slot will do.
            slot = partial.slot(bidder) if won[bidder] else 0
            thresholds = sorted(self._thresholds(partial, bidder), key=lambda t: t.slope)
            for rival_slot, holder in enumerate(partial.active):
                if holder != bidder:
                    order = [t for t in thresholds if t.rival == rival_slot]
                    rows.extend(prefix_rows(own, slot, won[bidder], order))
        return rows

    def _add(self, partial: _Partial, rows: Sequence[Row]) -> _Partial | None:
        """The configuration with these rows too, or None if its LP has no positive slack."""
        self.watch.tick()
        self.tally.lps += 1
        program = partial.program.add(rows, partial.program.epsilon)
        return None if program is None else partial._replace(program=program)
