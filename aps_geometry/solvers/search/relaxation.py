"""The exact bound on a node of the search. With one candidate per item it is the exact finish."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from aps_geometry.model.auction import wins_tie
from aps_geometry.model.exact import ONE, ZERO, Exact
from aps_geometry.solvers.search.component import Column
from aps_geometry.solvers.search.monotone import Cap, System, Term
from arrangement.watch import Watch

__all__ = ["Relaxation", "SettledLeaf", "ValuedBundle"]


class ValuedBundle(NamedTuple):
    """A set of items, as one bidder sees it.

    She wins them all just when ``alpha[bidder]`` beats ``ratios[k] * alpha[k]`` for each rival k.
    """

    bidder: int
    value: Exact
    ratios: dict[int, Exact]

    def with_items(self, columns: Iterable[Column]) -> "ValuedBundle":
        """This bundle, and the items with these values."""
        value = self.value
        ratios = dict(self.ratios)
        for column in columns:
            own = column[self.bidder]
            value += own
            for rival, other in column.items():
                ratio = other / own
                if rival != self.bidder and ratio > ratios.get(rival, ZERO):
                    ratios[rival] = ratio
        return ValuedBundle(self.bidder, value, ratios)

    @classmethod
    def of(cls, bidder: int, columns: Iterable[Column]) -> "ValuedBundle":
        """The bundle of the items with these values."""
        return cls(bidder, ZERO, {}).with_items(columns)

    def threshold(self, alpha: Sequence[Exact]) -> Exact:
        """The multiplier that she needs against these rivals."""
        return max([ratio * alpha[rival] for rival, ratio in self.ratios.items()], default=ZERO)

    def payoff(self, alpha: Sequence[Exact]) -> Exact:
        """What she gets, or nears, by bidding just enough for it."""
        return (1 - self.threshold(alpha)) * self.value


class Relaxation:
    """The profiles at which each item goes to one of its candidates.

    The items that a bidder is ``sure`` of bound her rivals' multipliers. Her utility is counted as
    if she won all that is ``winnable`` for her, and must come within epsilon of every bundle.

    Few of these rows matter, and the bundles are too many to list. So a row is added only once a
    solution of the others violates it. ``best_bundles(alpha)`` gives each bidder's best bundle.
    """

    def __init__(
        self,
        sure: Sequence[ValuedBundle],
        winnable: Sequence[Exact],
        best_bundles: Callable[[Sequence[Exact]], Iterable[ValuedBundle]],
        watch: Watch,
    ) -> None:
        self._winnable = winnable
        self._best_bundles = best_bundles
        # For each bidder, the pairs (winner, gain) for which her alpha <= gain * alpha[winner].
        self._outbid_by: list[list[Term]] = [[] for _ in winnable]
        for bundle in sure:
            for rival, ratio in bundle.ratios.items():
                self._outbid_by[rival].append((bundle.bidder, 1 / ratio))
        # One more unknown, held at 0, takes the rows of the bidders who can win nothing.
        self._zero = len(winnable)
        self._system = System(self._zero + 1, [Cap(self._zero, ZERO, ZERO, ())], watch)

    def point(self, epsilon: Exact, below: bool = False) -> list[Exact] | None:
        """A profile that meets the conditions at epsilon or, with ``below``, at a smaller one.

        None proves that the node holds no such equilibrium. If the allocation is fixed, the
        profile is one.
        """
        while True:
            x = self._system.point(epsilon, below)
            if x is None:
                return None
            alpha = x[: self._zero]
            if self._add_lost_items(alpha, closed=False):
                continue
            if not self._add_temptations(alpha, epsilon, below):
                return alpha

    def infimum(self, epsilon: Exact) -> Exact:
        """The least epsilon over the closure, given one at which ``point`` succeeds.

        A step down that violates a missing row is taken again, with that row.
        """
        while True:
            step = self._system.lower(epsilon)
            if step is None:
                return epsilon
            lower, x = step
            alpha = x[: self._zero]
            has_lost = self._add_lost_items(alpha, closed=True)
            is_tempted = self._add_temptations(alpha, lower, below=False)
            if not (has_lost or is_tempted):
                epsilon = lower

    def prime(self, alpha: Sequence[Exact]) -> None:
        """Add the rows that are tightest at a profile near the answer, which saves most rounds."""
        self._system.caps.extend(self._tightest_ratio_caps(alpha))
        self._system.caps.extend(map(self._bundle_cap, self._best_bundles(alpha)))

    def _tightest_ratio_caps(self, alpha: Sequence[Exact]) -> Iterator[Cap]:
        """For each bidder whom others must outbid, the row that allows her least at alpha."""
        for rival, terms in enumerate(self._outbid_by):
            if terms:
                # Of equal rows the last is taken. It is strict if any is, as ties go by index.
                winner, gain = min(reversed(terms), key=lambda term: term[1] * alpha[term[0]])
                yield Cap(rival, ZERO, ZERO, ((winner, gain),), not wins_tie(winner, rival))

    def _add_lost_items(self, alpha: Sequence[Exact], closed: bool) -> bool:
        """Add a row for each bidder who takes another's sure item at alpha. True if any does."""
        is_violated = False
        for cap in self._tightest_ratio_caps(alpha):
            ((winner, gain),) = cap.terms
            excess = alpha[cap.unknown] - gain * alpha[winner]
            if excess > 0 or (excess == 0 and cap.strict and not closed):
                self._system.caps.append(cap)
                is_violated = True
        return is_violated

    def _add_temptations(self, alpha: Sequence[Exact], epsilon: Exact, below: bool) -> bool:
        """Add the row of each best bundle that is too tempting at alpha. True if any is."""
        is_violated = False
        for bundle in self._best_bundles(alpha):
            utility = (1 - alpha[bundle.bidder]) * self._winnable[bundle.bidder]
            gain = bundle.payoff(alpha) - utility
            if gain > epsilon or (below and gain == epsilon):
                self._system.caps.append(self._bundle_cap(bundle))
                is_violated = True
        return is_violated

    def _bundle_cap(self, bundle: ValuedBundle) -> Cap:
        """(1 - alpha_i) W >= V (1 - max_k ratio_k alpha_k) - epsilon, solved for alpha_i."""
        winnable = self._winnable[bundle.bidder]
        if winnable == 0:
            terms = tuple([(rival, ratio * bundle.value) for rival, ratio in bundle.ratios.items()])
            return Cap(self._zero, -bundle.value, ONE, terms)
        share = bundle.value / winnable
        terms = tuple([(rival, ratio * share) for rival, ratio in bundle.ratios.items()])
        return Cap(bundle.bidder, 1 - share, 1 / winnable, terms)


class SettledLeaf(NamedTuple):
    """An allocation, the profiles that give it, and an equilibrium among them."""

    winners: tuple[int, ...]
    region: Relaxation
    alpha: list[Exact]
