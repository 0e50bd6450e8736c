"""The greatest solution of a monotone system, exactly, by strategy iteration.

Each row, or *cap*, bounds one unknown in [0, 1] by an increasing, convex function of the others::

    x[i] <= constant + rate * epsilon + max(gain * x[k] for k, gain in terms)

Solutions are closed under the coordinate-wise maximum, so there is a greatest one or none. A strict
row is lowered by a positive infinitesimal, delta. docs/search.md proves the method.

The greatest solution of x <= 1/4 + y/2 and y <= x is (1/2, 1/2):

>>> caps = [Cap(0, ONE / 4, ZERO, ((1, ONE / 2),)), Cap(1, ZERO, ZERO, ((0, ONE),))]
>>> print(*System(2, caps).point(epsilon=ZERO))
1/2 1/2
"""

from collections.abc import Sequence
from typing import NamedTuple

from aps_geometry.model.exact import ONE, ZERO, Exact
from arrangement.watch import UNWATCHED, Watch

__all__ = ["Cap", "Dual", "DualCap", "System", "Term", "least_fixed_point"]

Term = tuple[int, Exact]
"""Another unknown, and its positive *gain*."""


class Dual(NamedTuple):
    """The number ``real + slope * delta``. Python's order on tuples is the right one for these."""

    real: Exact
    slope: Exact = ZERO

    def plus(self, gain: Exact, other: "Dual") -> "Dual":
        """This number, plus ``gain`` times the other."""
        return Dual(self.real + gain * other.real, self.slope + gain * other.slope)


_NOUGHT = Dual(ZERO)


class Cap(NamedTuple):
    """One row. Without terms, its maximum is 0."""

    unknown: int
    constant: Exact
    rate: Exact
    terms: tuple[Term, ...]
    strict: bool = False


class DualCap(NamedTuple):
    """A cap at a given epsilon."""

    unknown: int
    constant: Dual
    terms: tuple[Term, ...]

    def largest_term(self, x: Sequence[Dual]) -> Term | None:
        """The term that reaches the maximum at x, if there is any term."""
        largest = None
        top_real = ZERO
        top_slope = ZERO
        for term in self.terms:
            other, gain = term
            real = gain * x[other].real
            if real < top_real:
                continue  # Most terms end here, and their slopes are never needed.
            slope = gain * x[other].slope
            if largest is None or real > top_real or slope > top_slope:
                largest = term
                top_real = real
                top_slope = slope
        return largest

    def bound(self, x: Sequence[Dual]) -> Dual:
        """The right-hand side at x."""
        term = self.largest_term(x)
        if term is None:
            return self.constant
        other, gain = term
        return self.constant.plus(gain, x[other])


class _OneTermRow(NamedTuple):
    """The equation x[i] = constant + gain * x[k]. Without a term, x[i] is the constant."""

    constant: Dual
    term: Term | None


class _Question(NamedTuple):
    """What is asked of a system."""

    epsilon: Exact
    below: bool  # Whether epsilon is lowered by delta.
    closed: bool  # Whether strict rows count as weak ones.


class _Answer(NamedTuple):
    """A solution in plain numbers, and the real number that took the place of delta."""

    x: list[Exact]
    delta: Exact


class System:
    """A growing list of caps on ``size`` unknowns."""

    def __init__(self, size: int, caps: Sequence[Cap], watch: Watch = UNWATCHED) -> None:
        self.size = size
        self.caps = list(caps)
        self._watch = watch
        # More caps only lower the solution, so the same question resumes where it ended.
        self._resume: dict[_Question, tuple[list[Dual], list[DualCap]]] = {}

    def point(self, epsilon: Exact, below: bool = False) -> list[Exact] | None:
        """A solution that keeps the strict rows strict, or None.

        With ``below`` it is a solution at some smaller epsilon.
        """
        answer = self._answer(_Question(epsilon, below, closed=False))
        return None if answer is None else answer.x

    def lower(self, epsilon: Exact) -> tuple[Exact, list[Exact]] | None:
        """A smaller epsilon >= 0 with a solution when no row is strict, and that solution, or None.

        The greatest solution is piecewise affine in epsilon. This follows one piece to its end.
        """
        answer = self._answer(_Question(epsilon, below=True, closed=True))
        return None if answer is None else (epsilon - answer.delta, answer.x)

    def _answer(self, question: _Question) -> _Answer | None:
        """Solve with an infinitesimal delta, and then make delta as large as the rows allow."""
        if question.below and question.epsilon == 0:
            return None
        rows = [_posed(cap, question) for cap in self.caps]
        x = self._greatest(rows, question)
        if x is None:
            return None

        # Each unknown, and the slack of each row, must stay at 0 or above.
        margins = x + [row.bound(x).plus(-ONE, x[row.unknown]) for row in rows]
        delta = question.epsilon if question.below else ONE
        for margin in margins:
            if margin.slope < 0:
                delta = min(delta, -margin.real / margin.slope)
        return _Answer([number.real + number.slope * delta for number in x], delta)

    def _greatest(self, rows: Sequence[DualCap], question: _Question) -> list[Dual] | None:
        """Lower an upper bound: each unknown takes its tightest row, and those are solved."""
        if question in self._resume:
            x, chosen = self._resume.pop(question)
        else:
            x = [Dual(ONE)] * self.size
            chosen = [DualCap(unknown, Dual(ONE), ()) for unknown in range(self.size)]
        while True:
            self._watch.tick()
            lowest = list(x)
            for row in rows:
                bound = row.bound(x)
                if bound < lowest[row.unknown]:
                    lowest[row.unknown] = bound
                    chosen[row.unknown] = row
            if lowest == x:
                self._resume[question] = (x, chosen)
                return x
            if min(lowest) < _NOUGHT:
                return None
            x = least_fixed_point(chosen)


def _posed(cap: Cap, question: _Question) -> DualCap:
    slope = ZERO
    if question.below:
        slope -= cap.rate
    if cap.strict and not question.closed:
        slope -= 1
    return DualCap(cap.unknown, Dual(cap.constant + cap.rate * question.epsilon, slope), cap.terms)


def least_fixed_point(rows: Sequence[DualCap]) -> list[Dual]:
    """The least x >= 0 that is at least its rows' bounds, given one row for each unknown.

    Starting from 0, each row that lies above its unknown is linked to its largest term, and the
    links are solved as equations. That raises x, until no row lies above it.
    """
    x = [_NOUGHT] * len(rows)
    links = [_OneTermRow(_NOUGHT, None)] * len(rows)
    while True:
        has_risen = False
        for unknown, row in enumerate(rows):
            if row.bound(x) > x[unknown]:
                links[unknown] = _OneTermRow(row.constant, row.largest_term(x))
                has_risen = True
        if not has_risen:
            return x
        x = _solve_links(links)


def _solve_links(links: Sequence[_OneTermRow]) -> list[Dual]:
    """Solve x[i] = constant + gain * x[k]. Each chain of links ends in a constant or a cycle."""
    known: dict[int, Dual] = {}
    for start in range(len(links)):
        chain: list[int] = []
        unknown = start
        while unknown not in known and unknown not in chain:
            chain.append(unknown)
            term = links[unknown].term
            if term is None:
                known[unknown] = links[unknown].constant
            else:
                unknown, _ = term
        if unknown not in known:
            cycle = chain[chain.index(unknown) :]
            known[unknown] = _solve_cycle([links[member] for member in cycle])
        for member in reversed(chain):
            constant, term = links[member]
            if term is not None:
                other, gain = term
                known[member] = constant.plus(gain, known[other])
    return [known[unknown] for unknown in range(len(links))]


def _solve_cycle(cycle: Sequence[_OneTermRow]) -> Dual:
    """The first unknown of a cycle. Once round it, x = total + product * x, with product < 1."""
    total = _NOUGHT
    product = ONE
    for link in cycle:
        assert link.term is not None
        _, gain = link.term
        total = total.plus(product, link.constant)
        product *= gain
    return Dual(total.real / (1 - product), total.slope / (1 - product))
