"""The exact finish, for bounds that only converge or that miss a contradiction by nothing.

It is the strategy iteration of docs/search.md, with each round written down for the rule "descent".
"""

from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.checker import MAX_DIGITS
from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.branch import Branch, RowName
from aps_geometry.model.auction import standings, wins_tie
from aps_geometry.model.deviations import scan_deviations
from aps_geometry.model.exact import ONE, ZERO, Exact, fraction
from aps_geometry.solvers.search.monotone import Dual, DualCap, Term, least_fixed_point
from arrangement.errors import TooLargeError
from arrangement.exact.rationals import fraction_text

__all__ = ["Descent", "ExactSteps", "NamedRow", "number_text"]


class NamedRow(NamedTuple):
    """weight * alpha[bidder] <= constant + max(gain * alpha[k] for k, gain in terms), or <."""

    name: RowName
    weight: Exact
    constant: Exact
    terms: tuple[Term, ...]
    strict: bool

    @property
    def bidder(self) -> int:
        return int(self.name[0])

    def solved(self) -> DualCap:
        """The row over its weight, if it has any. A strict one is lowered by delta."""
        weight = self.weight or ONE
        slope = -ONE / weight if self.strict else ZERO
        terms = tuple((k, gain / weight) for k, gain in self.terms)
        return DualCap(self.bidder, Dual(self.constant / weight, slope), terms)


class ExactSteps(NamedTuple):
    """Steps that end in a contradiction, and the rows that they use."""

    steps: list[Step]
    rows: list[NamedRow]


class _LoweredBound(NamedTuple):
    """A move of a descent: this row lowers its bidder's bound to this."""

    row: NamedRow
    bound: Dual


class Descent:
    """Lowers bounds from 1 until a row fails, or they meet every row and so are a ``point``.

    With ``closed``, a tie may go either way.
    """

    def __init__(self, node: Branch, closed: bool = False) -> None:
        self._setting = node.setting
        self._winnable = []
        for row, may_win in zip(node.setting.rows, node.known.may_win, strict=True):
            self._winnable.append(sum([row[j] for j in np.flatnonzero(may_win).tolist()], ZERO))
        self._rows: list[tuple[NamedRow, DualCap]] = []
        for winner in node.leads.of:
            for loser, j in node.leads.links(winner):
                column = node.setting.columns[j]
                is_strict = wins_tie(loser, winner) and not closed
                terms = ((winner, column[winner]),)
                self._add(NamedRow([loser, j], column[loser], ZERO, terms, is_strict))
        self._rounds: list[list[_LoweredBound]] = []
        self._failed: NamedRow | None = None
        self.point = self._descend()

    def _add(self, row: NamedRow) -> None:
        self._rows.append((row, row.solved()))

    def _descend(self) -> list[Exact] | None:
        bounds = [Dual(ONE)] * self._setting.n
        tightest = [DualCap(i, Dual(ONE), ()) for i in range(self._setting.n)]
        tightest_row: dict[int, NamedRow] = {}
        while True:
            self._setting.tick()
            lowest = bounds.copy()
            margins = bounds.copy()  # All that must stay at 0 or above when delta is made real.
            for row, cap in self._rows:
                i = row.bidder
                side = cap.bound(bounds)
                if side < Dual(ZERO):
                    self._failed = row
                    return None
                if row.weight and side < lowest[i]:
                    lowest[i] = side
                    tightest[i] = cap
                    tightest_row[i] = row
                margins.append(side.plus(-ONE, bounds[i]) if row.weight else side)

            if lowest != bounds:
                old = bounds
                bounds = least_fixed_point(tightest)
                movers = _falling(tightest, old, bounds)
                self._rounds.append([_LoweredBound(tightest_row[i], bounds[i]) for i in movers])
                continue

            # The bounds meet all rows so far. They are the answer unless a deviation is missing.
            delta = min([ONE, *(-real / slope for real, slope in margins if slope < 0)])
            point = [real + slope * delta for real, slope in bounds]
            if not self._add_deviations(point):
                return point

    def _add_deviations(self, alpha: list[Exact]) -> bool:
        """Add the row of each best response that is too tempting at alpha. True if any is."""
        setting = self._setting
        ranked = standings(setting.rows, alpha, setting.m)
        is_tempted = False
        for i, winnable in enumerate(self._winnable):
            setting.tick()
            scan = scan_deviations(setting.rows[i], i, ranked)
            best = scan.best()
            gain = best.payoff - (1 - alpha[i]) * winnable
            if gain > setting.epsilon or (gain == setting.epsilon and setting.strict):
                hardest = setting.hardest(i, scan.items(best))
                name = [i, sorted({entry.item for entry in hardest.values()})]
                terms = tuple((k, best.value * hardest[k].ratio) for k in sorted(hardest))
                constant = winnable - best.value + setting.epsilon
                self._add(NamedRow(name, winnable, constant, terms, setting.strict))
                is_tempted = True
        return is_tempted

    def refutation(self) -> ExactSteps:
        """The step "descent", without the bounds that play no part in it."""
        last = self._failed
        assert last is not None
        involved = self._involved(last)
        rounds = []
        rows = []
        for moves in self._rounds:
            written = []
            for row, bound in moves:
                if row.bidder in involved:
                    written.append([row.name, number_text(bound.real), number_text(bound.slope)])
                    if row not in rows:
                        rows.append(row)
            if written:
                rounds.append(written)
        if last not in rows:
            rows.append(last)
        return ExactSteps([["descent", rounds, last.name]], rows)

    def _involved(self, last: NamedRow) -> set[int]:
        """The bidders whose bounds make the last row fail, and those on whom these rest.

        A term that would do no harm at the multiplier 1 needs no bound.
        """
        moves = [move for moves in self._rounds for move in moves]
        involved = {k for k, gain in last.terms if last.constant + gain >= 0}
        while True:
            count = len(involved)
            for row, bound in moves:
                if row.bidder in involved:
                    room = row.weight * bound.real - row.constant
                    involved.update(k for k, gain in row.terms if gain >= room)
            if len(involved) == count:
                return involved


def _falling(caps: list[DualCap], old: list[Dual], new: list[Dual]) -> list[int]:
    """The bidders whose bounds fall, each after those whose terms held her bound up."""
    holders = {}
    for i, cap in enumerate(caps):
        if new[i] < old[i]:
            holders[i] = [k for k, gain in cap.terms if cap.constant.plus(gain, old[k]) == old[i]]
    return list(TopologicalSorter(holders).static_order())


def number_text(value: Exact) -> str:
    """A number as the checker reads it."""
    text = fraction_text(fraction(value))
    if len(text) > MAX_DIGITS:
        raise TooLargeError(f"the proof would have a number of over {MAX_DIGITS:,} digits")
    return text
