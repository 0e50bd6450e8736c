"""``plain.PlainBundles`` made fast. Doubles pick the few items that need exact arithmetic."""

from collections.abc import Sequence

import numpy as np

from aps_geometry.model.arrays import Integers
from aps_geometry.model.exact import ZERO, Exact, exact
from aps_geometry.solvers.search.component import Column
from aps_geometry.solvers.search.kernel.tables import DOWN, Flags, Floats
from aps_geometry.solvers.search.relaxation import Relaxation, ValuedBundle
from aps_geometry.solvers.search.tuned.bids import ranges, summable
from aps_geometry.solvers.search.tuned.cursor import respond_to
from aps_geometry.solvers.search.tuned.tabulation import Rounded
from aps_geometry.solvers.search.tuned.workspace import new_pool
from arrangement.watch import UNWATCHED, Watch

__all__ = ["ArrayBundles"]

_APART = 2.0**-46  # Thresholds below 2 whose doubles differ by this much are in that order.
_FEW_ITEMS = 24  # Up to here, the calls to numpy cost more than they save.


class ArrayBundles:
    """The bundles of a component. A set of one bidder's items is given by her bids on them."""

    def __init__(self, game: Rounded, watch: Watch = UNWATCHED) -> None:
        self._bids = game.bids
        self._tables = game.tables
        self._denominator = game.component.table.denominator
        self._watch = watch
        self._entries = summable(game.bids.entry)
        self._rows = np.split(game.tables.row_bids, game.tables.row_start[1:-1])
        self._pool = new_pool(game.tables)
        self._columns: dict[int, Column] = {}
        self._short: dict[tuple[int, ...], ValuedBundle] = {}
        self._last_alpha: Sequence[Exact] = ()
        self._last_best: list[ValuedBundle] = []

    def region(self, is_candidate: Flags) -> Relaxation:
        """The profiles at which each item goes to one of these bids."""
        candidates = np.add.reduceat(is_candidate, self._bids.first[:-1])
        is_sure = is_candidate & (candidates == 1)[self._bids.item]
        sure = [self._bundle(bidder, row[is_sure[row]]) for bidder, row in enumerate(self._rows)]
        winnable = [self._value(row[is_candidate[row]]) for row in self._rows]
        return Relaxation(sure, winnable, self.best, self._watch)

    def best(self, alpha: Sequence[Exact]) -> list[ValuedBundle]:
        """What each bidder takes by a best response. Those who can gain nothing may be left out."""
        if alpha != self._last_alpha:
            respond_to(self._tables, self._pool, np.array([float(x) for x in alpha]))
            best = []
            for bidder, row in enumerate(self._rows):
                self._watch.tick()
                within_reach = row[self._pool.threshold[row] < 1 + _APART]
                if len(within_reach):
                    best.append(self._best_of(bidder, within_reach, self._pool.threshold, alpha))
            self._last_alpha = alpha
            self._last_best = best
        return self._last_best

    def _best_of(
        self, bidder: int, bids: Integers, threshold: Floats, alpha: Sequence[Exact]
    ) -> ValuedBundle:
        """Her best prefix. In doubles, it ends where the payoff is within rounding of the best."""
        bids = bids[np.argsort(threshold[bids])]
        rising = threshold[bids]
        payoffs = (1 - rising) * np.cumsum(self._tables.value[bids])
        rounding = 8 * self._tables.sum_error * self._tables.total[bidder]
        near = np.flatnonzero(payoffs >= payoffs.max() - rounding)

        # She takes all that is clearly below the first such place, and nothing after the last.
        clear = np.searchsorted(rising, rising[near[0]] - _APART)
        doubtful = bids[clear : near[-1] + 1]
        if len(doubtful) == 1:
            return self._bundle(bidder, bids[: clear + 1])
        return self._best_extension(self._bundle(bidder, bids[:clear]), doubtful, alpha)

    def _best_extension(
        self, base: ValuedBundle, bids: Integers, alpha: Sequence[Exact]
    ) -> ValuedBundle:
        """The best of the bundles that add a prefix of these bids to the base, exactly."""
        bidder = base.bidder
        columns = self._columns_of(bids)
        thresholds = []
        for column in columns:
            rival_bids = [alpha[k] * value for k, value in column.items() if k != bidder]
            thresholds.append(max(rival_bids, default=ZERO) / column[bidder])
        order = sorted(range(len(columns)), key=thresholds.__getitem__)

        multiplier = base.threshold(alpha)
        value = base.value
        payoffs = [(1 - multiplier) * value]
        for place in order:
            multiplier = max(multiplier, thresholds[place])
            value += columns[place][bidder]
            payoffs.append((1 - multiplier) * value)
        size = payoffs.index(max(payoffs))
        return base.with_items([columns[place] for place in order[:size]])

    def _bundle(self, bidder: int, bids: Integers) -> ValuedBundle:
        if len(bids) > _FEW_ITEMS:
            hardest = ValuedBundle.of(bidder, self._columns_of(self._hardest(bidder, bids)))
            return hardest._replace(value=self._value(bids))
        key = (bidder, *sorted(bids.tolist()))
        if key not in self._short:
            self._short[key] = ValuedBundle.of(bidder, self._columns_of(bids))
        return self._short[key]

    def _hardest(self, bidder: int, bids: Integers) -> Integers:
        """Those of her bids at which some rival's value over hers may be the largest."""
        items = self._bids.item[bids]
        starts = self._bids.first[items]
        counts = self._bids.first[items + 1] - starts
        others = ranges(starts, counts)
        own = np.repeat(bids, counts)
        rivals = self._bids.bidder[others]
        ratios = self._tables.value[others] * self._tables.inverse[own]
        largest = np.zeros(len(self._rows))
        np.maximum.at(largest, rivals, ratios)
        return np.unique(own[(ratios >= largest[rivals] * DOWN) & (rivals != bidder)])

    def _value(self, bids: Integers) -> Exact:
        return exact(self._entries[bids].sum(keepdims=True).item()) / self._denominator

    def _columns_of(self, bids: Integers) -> list[Column]:
        items = self._bids.item[bids].tolist()
        for item in items:
            if item not in self._columns:
                span = slice(self._bids.first[item], self._bids.first[item + 1])
                values = [exact(x) / self._denominator for x in self._entries[span].tolist()]
                bidders = self._bids.bidder[span].tolist()
                self._columns[item] = dict(zip(bidders, values, strict=True))
        return [self._columns[item] for item in items]
