"""A game in doubles, and the boxes into which the search cuts its profiles.

The comments give each array's index: i and k are bidders, and j is an item.

Each double is a bound on the safe side of the exact quantity:

- Values are divided by the largest, and are 0 or at least 1e-50. Upper bounds are kept
  above ``TINY``, and lower bounds below it are set to 0, so that no product underflows.
- A sum of at most m + n terms, each of a few products and quotients, errs relatively by less than
  (m + n + 64) 2^-51. It is multiplied by ``up`` or ``down``, which differ from 1 by twice that.
- Before a subtraction each side is rounded on its own, so cancellation loses nothing.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.model import Game
from aps_geometry.model.exact import Exact, exact
from arrangement.watch import Watch

__all__ = ["TINY", "Flags", "Floats", "ProfileBox", "RoundedGame", "rounded"]

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Ranks = NDArray[np.int32]

TINY = 1e-100
_VALUES_PER_BATCH = 30_000
_BOXES_PER_BATCH = 64


class RoundedGame(NamedTuple):
    """A game whose every item has a bidder, in units of its largest value, which is ``scale``."""

    scale: Exact
    values: Floats  # [i, j]
    inverses: Floats  # [i, j]: 1 / value, or 0 for an item that she does not value.
    unvalued: Floats  # [i, j]: 2 for such an item, which puts it out of her reach, and else 0.
    budget_below: Floats  # [i]
    budget_above: Floats  # [i]
    # Doubles cannot tell whether two ratios of values are equal, so their exact order is recorded.
    ranks: Ranks  # [i, k, j]: the rank of v_kj / v_ij among the items, or m if v_ij is 0.
    typical_value: float  # The mean of the items' highest values.
    up: float
    down: float

    @property
    def batch_size(self) -> int:
        """How many boxes to examine at once."""
        return max(1, min(_BOXES_PER_BATCH, _VALUES_PER_BATCH // self.values.size))

    def level(self, epsilon: Exact) -> float:
        """An epsilon in these units, rounded up. No regret exceeds the number of items."""
        _, m = self.values.shape
        return max(float(min(epsilon / self.scale, exact(m))), TINY) * self.up


def rounded(game: Game, watch: Watch) -> RoundedGame:
    """Convert a game, in O(n^2 m log m)."""
    scale = max(map(max, game.exact_values))
    values = np.array([[float(value / scale) for value in own] for own in game.exact_values])
    is_valued = values > 0
    never_binds = 2.0 * game.m
    budgets = np.array(
        [never_binds if budget is None else float(budget / scale) for budget in game.exact_budgets]
    )
    error = (game.m + game.n + 64) * 2.0**-50
    return RoundedGame(
        scale=scale,
        values=values,
        inverses=np.divide(1, values, out=np.zeros_like(values), where=is_valued),
        unvalued=np.where(is_valued, 0.0, 2.0),
        budget_below=np.where(budgets < TINY, 0.0, budgets * (1 - error)),
        budget_above=np.maximum(budgets, TINY) * (1 + error),
        ranks=_ranks(game, watch),
        typical_value=float(values.max(axis=0).mean()),
        up=1 + error,
        down=1 - error,
    )


def _ranks(game: Game, watch: Watch) -> Ranks:
    ranks = np.full((game.n, game.n, game.m), game.m, dtype=np.int32)
    for bidder, own in enumerate(game.exact_bids):
        for rival, other in enumerate(game.exact_values):
            watch.tick()
            if rival == bidder:
                continue
            ratios = [other[item] / value for item, value in own.items()]
            rank_of = {ratio: rank for rank, ratio in enumerate(sorted(set(ratios)))}
            ranks[bidder, rival, list(own)] = [rank_of[ratio] for ratio in ratios]
    return ranks


class ProfileBox(NamedTuple):
    """The profiles between two corners, at which some chosen items have their chosen winners."""

    low: Floats  # [i]
    high: Floats  # [i]
    ratios: Floats  # [i, k]: the chosen winners imply alpha_i >= ratio * alpha_k.
    beats: Ranks  # [i, k]: i outbids k on all items up to this rank, which is -1 for none.

    @classmethod
    def cube(cls, n: int) -> "ProfileBox":
        """All profiles."""
        return cls(np.zeros(n), np.ones(n), np.eye(n), np.full((n, n), -1, dtype=np.int32))

    def halves(self, bidder: int) -> list["ProfileBox"]:
        """Cut the range of one multiplier in the middle."""
        middle = (self.low[bidder] + self.high[bidder]) / 2
        lower_top = self.high.copy()
        lower_top[bidder] = middle
        upper_bottom = self.low.copy()
        upper_bottom[bidder] = middle
        return [self._replace(high=lower_top), self._replace(low=upper_bottom)]

    def with_winner(self, game: RoundedGame, item: int, winner: int) -> "ProfileBox":
        """The part in which this bidder wins this item."""
        beats = self.beats.copy()
        beats[winner] = np.maximum(beats[winner], game.ranks[winner, :, item])
        beats[winner, winner] = -1
        # She outbids each rival, and so exceeds whomever that rival exceeds. Whoever exceeds her
        # then does too.
        over_rivals = game.values[:, item] * game.inverses[winner, item]
        over_anyone = (over_rivals[:, None] * self.ratios).max(axis=0)
        through_her = self.ratios[:, winner, None] * over_anyone * game.down
        through_her[through_her < TINY] = 0
        ratios = np.maximum(self.ratios, np.minimum(through_her, 1 / TINY))
        return self._replace(ratios=ratios, beats=beats)
