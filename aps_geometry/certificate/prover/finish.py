"""The exact finish, for bounds that only converge or that miss a contradiction by nothing.

It is the strategy iteration of docs/search.md, with each round written down.
"""

from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.checker import MAX_DIGITS
from aps_geometry.certificate.prover.branch import Branch, Proof, Step
from aps_geometry.certificate.prover.needs import need_row
from aps_geometry.model.auction import standings
from aps_geometry.model.exact import ONE, ZERO, Exact, exact, fraction
from aps_geometry.model.response import respond
from aps_geometry.solvers.search.monotone import Dual, DualCap, least_fixed_point
from arrangement.errors import TooLargeError
from arrangement.exact.rationals import fraction_text

__all__ = ["Descent", "NamedRow", "number_text"]


class NamedRow(NamedTuple):
    """weight * alpha[bidder] <= constant + max(gain * alpha[k] for k, gain in terms), or <."""

    name: Step
    weight: Exact
    constant: Exact
    terms: tuple[tuple[int, Exact], ...]
    strict: bool

    @property
    def bidder(self) -> int:
        return int(self.name[0])

    def solved(self) -> DualCap:
        """The row over its weight, if it has any. A strict one is lowered by delta."""
        weight = self.weight or ONE
        terms = tuple((k, gain / weight) for k, gain in self.terms)
        return DualCap(self.bidder, Dual(self.constant / weight, -int(self.strict) / weight), terms)


class Descent:
    """Lowers bounds from 1 until a row fails, or they meet every row and so are a ``point``.

    With ``closed``, a tie may go either way.
    """

    def __init__(self, node: Branch, closed: bool = False) -> None:
        self._node, self._setting = node, node.setting
        self._credit = [
            sum(map(row.__getitem__, np.flatnonzero(can).tolist()), ZERO)
            for row, can in zip(node.setting.rows, node.known.can, strict=True)
        ]
        self._rows: list[tuple[NamedRow, DualCap]] = []
        for winner in node.leads:
            for i, j in node.links(winner):
                column = self._setting.columns[j]
                terms = ((winner, column[winner]),)
                self._add(NamedRow([i, j], column[i], ZERO, terms, i < winner and not closed))
        self._rounds: list[list[tuple[NamedRow, Dual]]] = []
        self._failed: NamedRow | None = None
        self.point = self._descend()

    def _add(self, row: NamedRow) -> None:
        self._rows.append((row, row.solved()))

    def _descend(self) -> list[Exact] | None:
        x = [Dual(ONE)] * self._setting.n
        chosen, names = [DualCap(i, bound, ()) for i, bound in enumerate(x)], dict[int, NamedRow]()
        while True:
            self._setting.tick()
            lowest, margins = list(x), list(x)
            for named, row in self._rows:
                bound, i = row.bound(x), row.unknown
                if bound < (ZERO, ZERO):
                    self._failed = named
                    return None
                if named.weight and bound < lowest[i]:
                    lowest[i], chosen[i], names[i] = bound, row, named
                margins.append(bound.plus(-ONE, x[i]) if named.weight else bound)
            if lowest != x:
                old, x = x, least_fixed_point(chosen)
                self._rounds.append([(names[i], x[i]) for i in _falling(chosen, old, x)])
                continue
            delta = min([ONE, *(-a / b for a, b in margins if b < 0)])
            point = [a + b * delta for a, b in x]
            if not self._add_deviations(point):
                return point

    def _add_deviations(self, alpha: list[Exact]) -> bool:
        """Add the row of each best response that is too tempting at alpha."""
        setting, size = self._setting, len(self._rows)
        ranked = standings(setting.rows, alpha)
        for i, (values, credit) in enumerate(zip(setting.rows, self._credit, strict=True)):
            setting.tick()
            reply = respond(values, i, ranked)
            excess = exact(reply.payoff) - (1 - alpha[i]) * credit - setting.epsilon
            if excess > 0 or (excess == 0 and setting.strict):
                worth = sum(map(values.__getitem__, reply.items), ZERO)
                hardest = sorted(setting.hardest(i, reply.items).items())
                name = [i, sorted({j for _, (_, j) in hardest})]
                terms = tuple((k, worth * ratio) for k, (ratio, _) in hardest)
                constant = credit - worth + setting.epsilon
                self._add(NamedRow(name, credit, constant, terms, setting.strict))
        return len(self._rows) > size

    def refutation(self) -> tuple[Step, list[NamedRow]]:
        """The step "descent", without the bounds that play no part in it, and its rows."""
        last = self._failed
        assert last is not None
        # A term that would do no harm at the multiplier 1 needs no bound.
        bidders = {k for k, gain in last.terms if last.constant + gain >= 0}
        moves, size = [move for moves in self._rounds for move in moves], 0
        while size < (size := len(bidders)):
            for row, (bound, _) in moves:
                if row.bidder in bidders:
                    room = row.weight * bound - row.constant
                    bidders.update(k for k, gain in row.terms if gain >= room)
        rounds = [
            [[row.name, *map(number_text, bound)] for row, bound in moves if row.bidder in bidders]
            for moves in self._rounds
        ]
        rows = {id(row): row for row, _ in moves if row.bidder in bidders} | {id(last): last}
        return ["descent", list(filter(None, rounds)), last.name], list(rows.values())

    def proof(self, steps: list[Step], rows: list[NamedRow]) -> Proof:
        """These steps, which need the rows to be just as they are here."""
        needs = self._setting.nothing()
        for row in rows:
            need_row(row.name, self._node.known, needs)
        return Proof(steps, needs, close=True)


def _falling(rows: list[DualCap], old: list[Dual], new: list[Dual]) -> list[int]:
    """The bounds that fall, each after those that held it up."""
    holders = {
        i: [t[0] for t in row.terms if row._replace(terms=(t,)).bound(old) == old[i]]
        for i, row in enumerate(rows)
        if new[i] < old[i]
    }
    return list(TopologicalSorter(holders).static_order())


def number_text(value: Exact) -> str:
    """A number as the checker reads it."""
    if len(text := fraction_text(fraction(value))) > MAX_DIGITS:
        raise TooLargeError(f"the proof would have a number of over {MAX_DIGITS:,} digits")
    return text
