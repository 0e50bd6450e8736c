"""The first-price equilibrium in doubles, by a primal-dual interior-point method.

In logarithms the convex program has linear rows, and values of any size are alike:

    minimise   (sum of exp(log_price_j)) - (sum of budget_i * log_alpha_i)
    such that  gap_ij = log_price_j - log_alpha_i - log_value_ij >= 0,   and log_alpha_i <= 0.

The dual variable of a gap is the money that i pays for j, and that of ``log_alpha_i <= 0`` is the
budget that she leaves unspent. At the optimum each is zero where its row has slack. The method
takes Mehrotra's predictor and corrector steps, which bring those products to zero together.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from aps_geometry.pacing.first_price.bipartite import WeightedGraph, factorize
from arrangement.watch import Watch

__all__ = ["Approximation", "LogMarket", "approximate"]

_MOST_STEPS = 150
_SMALL_ENOUGH = 1e-14  # The mean product, relative to the money at stake, at which to stop.
_TO_THE_BOUNDARY = 0.99  # A step goes at most so much of the way to where a row has no slack.
_LONGEST_STEP = 2  # The most that the logarithm of a price may change in one step.
_HOPELESS = 1e-3  # A bid with a lower sureness is taken to be no top bid.
_SETTLED = 0.05  # By this part of her budget, a settled bidder's money may be off.
_WORTH_CONDENSING = 0.8  # The largest part of the bids that may remain.


class LogMarket(NamedTuple):
    """Each value that is not zero, and each bidder's budget. Every item has such a value."""

    bidder: np.ndarray
    item: np.ndarray
    log_value: np.ndarray
    log_budget: np.ndarray


class Approximation(NamedTuple):
    """The multipliers, and the indices of the values that seem to give top bids, surest first."""

    log_alpha: np.ndarray
    top: np.ndarray


class _Iterate(NamedTuple):
    """An iterate, or a step from one. Rows 0 to n - 1 are the bidders', and the gaps follow.

    ``slack`` holds ``-log_alpha`` and then the gaps. ``money`` holds the dual of each.
    """

    log_price: np.ndarray
    slack: np.ndarray
    money: np.ndarray


def approximate(market: LogMarket, watch: Watch) -> Approximation:
    """Solve as well as doubles can. If they break down, return the last point before that."""
    with np.errstate(all="ignore"):
        method = _InteriorPoint(market, watch)
        point = method.start()
        for step in range(_MOST_STEPS):
            watch.tick("approximate steps", step)
            try:
                better = method.improve(point)
            except np.linalg.LinAlgError:
                break
            if better is None:
                break
            point = method.condensed(better)
        sureness = method.sureness(point)
        top = np.flatnonzero(sureness > 1)
        surest_first = top[np.argsort(-sureness[top], kind="stable")]
        return Approximation(-point.slack[: method.n], method.index[surest_first])


class _InteriorPoint:
    """The market in a unit of money in which the largest budget is 1."""

    def __init__(self, market: LogMarket, watch: Watch) -> None:
        self.watch = watch
        unit = market.log_budget.max()
        self.bidder = market.bidder
        self.item = market.item
        self.log_value = market.log_value - unit
        self.log_budget = market.log_budget - unit
        self.budget = np.exp(self.log_budget)
        self.n = len(self.budget)
        self.m = int(self.item.max()) + 1
        self.index = np.arange(len(self.item))  # Where the market lists the bids that remain.

    def start(self) -> _Iterate:
        """A point with slack in every row, at which each bidder could pay for all her items."""
        log_total = np.full(self.n, -np.inf)
        np.logaddexp.at(log_total, self.bidder, self.log_value)
        log_alpha = np.minimum(self.log_budget - log_total, -1)
        log_bid = log_alpha[self.bidder] + self.log_value
        log_price = np.full(self.m, -np.inf)
        np.maximum.at(log_price, self.item, log_bid + 1)
        slack = np.concatenate([-log_alpha, log_price[self.item] - log_bid])
        point = _Iterate(log_price, slack, slack)
        return point._replace(money=self.stakes(point) / slack)

    def stakes(self, point: _Iterate) -> np.ndarray:
        """The most money that each row can carry. Products are measured against it."""
        price = np.exp(point.log_price)
        return np.concatenate([self.budget, np.minimum(self.budget[self.bidder], price[self.item])])

    def sureness(self, point: _Iterate) -> np.ndarray:
        """For each bid, a number that tends to infinity if it is a top one, and else to zero."""
        return np.asarray(point.money / self.stakes(point) / point.slack)[self.n :]

    def condensed(self, point: _Iterate) -> _Iterate:
        """Shrink the market, once that saves time. Most of it is decided after a few steps.

        Bids far from the top are forgotten. The items that then have one bid left act as one item
        for each bidder, which keeps the place of the first.
        """
        hopeful = self.sureness(point) > _HOPELESS
        # A bidder whose other bids do not account for her budget may yet move far.
        accounted = point.money[: self.n] + self._by_bidder(point.money[self.n :] * hopeful)
        is_unsettled = np.abs(accounted - self.budget) > _SETTLED * self.budget
        hopeful |= is_unsettled[self.bidder]
        if hopeful.mean() > _WORTH_CONDENSING or not self._by_item(hopeful).all():
            return point
        return self._keeping(np.flatnonzero(hopeful), point)

    def _keeping(self, kept: np.ndarray, point: _Iterate) -> _Iterate:
        """Go on with only these bids, and return the point in the smaller market."""
        bidder = self.bidder[kept]
        item = self.item[kept]
        contested = np.bincount(item)[item] > 1
        # Bids with the same key become one bid, and so do items.
        bid_key = np.where(contested, self.n + kept, bidder)
        _, first, new_bid = np.unique(bid_key, return_index=True, return_inverse=True)
        item_key = np.where(contested, self.n + item, bidder)[first]
        items, self.item = np.unique(item_key, return_inverse=True)
        self.m = len(items)
        self.bidder = bidder[first]
        self.index = self.index[kept[first]]

        # Prices, bids and money add up. Adding the shortfalls keeps tiny gaps accurate.
        price = np.exp(point.log_price[item])
        gap = point.slack[self.n + kept]
        bid = np.bincount(new_bid, price * np.exp(-gap))
        shortfall = np.bincount(new_bid, -price * np.expm1(-gap))
        log_price = np.empty(self.m)
        log_price[self.item] = np.log(bid + shortfall)
        money = np.bincount(new_bid, point.money[self.n + kept])
        return _Iterate(
            log_price,
            np.concatenate([point.slack[: self.n], np.log1p(shortfall / bid)]),
            np.concatenate([point.money[: self.n], money]),
        )

    def improve(self, point: _Iterate) -> _Iterate | None:
        """The next iterate, or None if there is no better one."""
        stakes = self.stakes(point)
        products = point.slack * point.money
        mean = np.mean(products / stakes)
        if not mean > _SMALL_ENOUGH:
            return None
        newton = self._newton(point)

        # The predictor aims at zero. The further it gets, the lower the corrector aims.
        predictor = newton(-products)
        reached = _moved(point, predictor, 1)
        reduction = np.mean(reached.slack * reached.money / stakes) / mean
        aim = stakes * (mean * min(reduction, 1) ** 2)
        corrector = newton(aim - products - predictor.slack * predictor.money)
        better = _moved(point, corrector, _TO_THE_BOUNDARY)
        return better if all(np.isfinite(part).all() for part in better) else None

    def _newton(self, point: _Iterate) -> Callable[[np.ndarray], _Iterate]:
        """Newton's step, as a function of the change that the products should make."""
        n = self.n
        weight = point.money / point.slack
        paid = self._by_item(point.money[n:])
        # An item's money should equal its price. In logarithms that is nearly linear.
        unpaid = paid * (point.log_price - np.log(paid))
        unassigned = self.budget - point.money[:n] - self._by_bidder(point.money[n:])
        graph = WeightedGraph(self.bidder, self.item, weight[n:], weight[:n], paid)
        solve = factorize(graph, self.watch)

        def step(change: np.ndarray) -> _Iterate:
            push = change / point.slack
            log_alpha, log_price = solve(
                unassigned - push[:n] - self._by_bidder(push[n:]),
                self._by_item(push[n:]) - unpaid,
            )
            slack = np.concatenate([-log_alpha, log_price[self.item] - log_alpha[self.bidder]])
            return _Iterate(log_price, slack, push - weight * slack)

        return step

    def _by_item(self, amounts: np.ndarray) -> np.ndarray:
        return np.bincount(self.item, amounts, self.m)

    def _by_bidder(self, amounts: np.ndarray) -> np.ndarray:
        return np.bincount(self.bidder, amounts, self.n)


def _moved(point: _Iterate, step: _Iterate, part: float) -> _Iterate:
    """Take the whole step, or else this part of the way to where something becomes zero."""
    fastest_fall = -min((step.slack / point.slack).min(), (step.money / point.money).min())
    length = part / max(fastest_fall, part)
    # Newton's step treats exp(log_price) as linear, which holds only nearby.
    length = min(length, _LONGEST_STEP / np.abs(step.log_price).max())
    return _Iterate(*(now + length * change for now, change in zip(point, step, strict=True)))
