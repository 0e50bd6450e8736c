"""The rules that raise the lower bounds on multipliers and prices, in doubles.

docs/certificates.md defines a bidder's levels and her loss price, under "Levels".
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.branch import Branch, Facts, RowName
from aps_geometry.certificate.prover.needs import decimal_of, lower_bounds_due, need_levels
from aps_geometry.certificate.prover.setting import TINY, Flags, Floats, Items, Setting

__all__ = ["raise_lower_bounds"]

_NO_PRICE = 100.0  # Above every value, and so a bound that no price meets.
_NO_MULTIPLIER = 2.0  # The same for a multiplier.


def raise_lower_bounds(node: Branch, demand: Floats) -> None:
    """Apply each rule once. Each bidder's utility must reach her ``demand``."""
    levels = _levels(node)
    loss_prices = _loss_prices(node, levels, demand)
    _content(node, levels, demand)
    _bid_and_envy(node, loss_prices)
    _pays(node)
    _priced(node, loss_prices)


class _LevelTables(NamedTuple):
    """The levels of all bidders. The axes are a bidder, one of her items, and one of her levels."""

    hers: tuple[Items, Items]  # Picks each bidder's items out of a table of all.
    multiplier: Floats  # [i, 1, level]
    from_item: Floats  # [i, item, level]: the value of an open item, if it is within her reach.
    winnings: Floats  # [i, 1, level]: the most that she wins in all.


def _packed(flags: Flags) -> tuple[Items, Items]:
    """An index into a table that moves the flagged entries of each row left, and cuts the rest."""
    width = np.count_nonzero(flags, axis=1).max()
    rows = np.arange(len(flags))[:, None]
    columns = (~flags).argsort(axis=1, kind="stable")[:, :width]
    return rows, columns


def _levels(node: Branch) -> _LevelTables:
    setting = node.setting
    known = node.known
    winnable = np.where(known.may_win, setting.values, 0)
    sure = winnable @ node.settled
    open_value = np.where(node.settled, 0, winnable)

    entry = known.least_price * setting.inverse / setting.up
    entry = np.maximum(entry, known.lower[:, None]).clip(max=1)
    lowest = np.minimum(known.lower, 1)
    multiplier = np.column_stack([lowest, entry[_packed(open_value > 0)]])[:, None, :]

    hers = _packed(setting.valued)
    is_in_reach = entry[hers][:, :, None] <= multiplier
    from_item = np.where(is_in_reach, open_value[hers][:, :, None], 0)
    winnings = sure[:, None, None] + from_item.sum(axis=1, keepdims=True)
    return _LevelTables(hers, multiplier, from_item, winnings)


def _loss_prices(node: Branch, levels: _LevelTables, demand: Floats) -> Floats:
    """[i, j]: the least price of item j if bidder i loses it."""
    setting = node.setting
    multiplier = levels.multiplier
    value = setting.values[levels.hers][:, :, None]
    rest = levels.winnings - levels.from_item
    allowance = setting.allowance[:, None, None]
    break_even = (value - allowance + multiplier * rest) / (value + rest + TINY)
    prices = np.maximum(multiplier, break_even) * value / setting.up
    is_dead = (1 - multiplier) * rest < demand[:, None, None]
    prices[is_dead] = _NO_PRICE

    loss_prices = np.zeros((setting.n, setting.m))
    loss_prices[levels.hers] = prices.min(axis=2)
    is_won = node.known.may_win & node.settled
    loss_prices[is_won | ~setting.valued] = 0
    return loss_prices


def _raised(old: Floats, new: Floats) -> Floats:
    """The better of two lower bounds. One below ``TINY`` is dropped."""
    return np.maximum(old, np.where(new > TINY, new, 0))


def _need_loss_price(
    setting: Setting, i: int, j: int, price: float, before: Facts, needs: Facts
) -> RowName:
    """Need what makes bidder i's loss price for item j at least this high."""
    threshold = price * setting.inverse[i, j] * setting.up
    return need_levels(setting, i, min(threshold, _NO_MULTIPLIER), j, before, needs)


def _content(node: Branch, levels: _LevelTables, demand: Floats) -> None:
    """A bidder needs a multiplier that reaches the prices of enough items to be content."""
    is_live = (1 - levels.multiplier) * levels.winnings >= demand[:, None, None]
    lowest_live = np.where(is_live, levels.multiplier, _NO_MULTIPLIER).min(axis=(1, 2))
    lower = _raised(node.known.lower, lowest_live)

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        for i, bound in lower_bounds_due(needs.lower, before.lower, lower):
            deviation = need_levels(node.setting, i, bound, None, before, needs)
            yield ["content", deviation, decimal_of(bound)]

    node.learn(node.known._replace(lower=lower), explain)


def _bid_and_envy(node: Branch, loss_prices: Floats) -> None:
    """A price is at least each bid, and too high for any loser to take the item."""
    setting = node.setting
    known = node.known
    least_bids = known.lower[:, None] * setting.values / setting.up
    of_losers = np.where(known.may_win, 0, loss_prices)
    by_bid = least_bids.max(axis=0)
    by_loser = of_losers.max(axis=0)
    by_pair = np.sort(loss_prices, axis=0)[-2:].min(axis=0)  # One of any two bidders loses.
    least_price = _raised(known.least_price, np.max([by_bid, by_loser, by_pair], axis=0))

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        for j, bound in lower_bounds_due(needs.least_price, before.least_price, least_price):
            text = decimal_of(bound, setting.exponent)
            if by_bid[j] >= bound:
                i = int(least_bids[:, j].argmax())
                lower = min(before.lower[i], bound * setting.inverse[i, j] * setting.up)
                needs.lower[i] = max(needs.lower[i], lower)
                yield ["bid", i, j, text]
                continue
            if by_loser[j] >= bound:
                group = [int(of_losers[:, j].argmax())]
                needs.may_win[group[0], j] = False
            else:
                group = sorted(loss_prices[:, j].argsort()[-2:].tolist())
            deviations = [_need_loss_price(setting, i, j, bound, before, needs) for i in group]
            yield ["envy", deviations, j, text]

    node.learn(known._replace(least_price=least_price), explain)


def _pays(node: Branch) -> None:
    """A known winner bids the price."""
    setting = node.setting
    known = node.known
    is_won = known.may_win & node.settled
    entry = np.where(is_won, known.least_price * setting.inverse / setting.up, 0)
    dearest_item = entry.argmax(axis=1)
    lower = _raised(known.lower, np.minimum(entry.max(axis=1), _NO_MULTIPLIER))

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        for i, bound in lower_bounds_due(needs.lower, before.lower, lower):
            j = int(dearest_item[i])
            price = min(before.least_price[j], bound * setting.values[i, j] * setting.up)
            needs.least_price[j] = max(needs.least_price[j], price)
            needs.may_win[:, j] &= before.may_win[:, j]
            yield ["pays", j, decimal_of(bound)]

    node.learn(known._replace(lower=lower), explain)


def _priced(node: Branch, loss_prices: Floats) -> None:
    """A bidder loses an item if she cannot reach its least price, or a rival's loss price."""
    setting = node.setting
    known = node.known
    keenest = loss_prices.argmax(axis=0)
    highest_bids = known.upper[:, None] * setting.values * setting.up**4
    below_price = highest_bids < known.least_price
    is_keenest = np.arange(setting.n)[:, None] == keenest
    below_rival = (highest_bids < loss_prices.max(axis=0)) & ~is_keenest
    lost = known.may_win & (below_price | below_rival)

    def explain(before: Facts, needs: Facts) -> Iterator[Step]:
        needed_losses = np.argwhere(lost & ~needs.may_win).tolist()
        needs.may_win[lost] = True
        for i, j in needed_losses:
            rival = int(keenest[j])
            value = setting.values[i, j] * setting.up
            # Any price between her highest bid and the proved one would serve. Lean on a bound
            # that is needed anyway, and otherwise share the slack between the two sides.
            highest_bid = before.upper[i] * value
            proved = before.least_price[j] if below_price[i, j] else loss_prices[rival, j]
            if needs.upper[i] * value <= proved:
                price = needs.upper[i] * value
            elif below_price[i, j] and needs.least_price[j] >= highest_bid:
                price = needs.least_price[j]
            else:
                price = (highest_bid + proved) / 2

            needs.upper[i] = min(needs.upper[i], max(price / value, before.upper[i]))
            if below_price[i, j]:
                needs.least_price[j] = max(needs.least_price[j], price)
                yield ["priced", i, j]
            else:
                yield ["priced", i, j, _need_loss_price(setting, rival, j, price, before, needs)]

    if lost.any():
        node.learn(known._replace(may_win=known.may_win & ~lost), explain)
