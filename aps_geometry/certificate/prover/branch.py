"""What is known in one case of a proof, and the log from which its steps are written."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from itertools import count
from math import floor, log10
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aps_geometry.model.exact import ZERO, Exact, exact
from aps_geometry.solvers.search.component import Component
from arrangement.watch import Watch

__all__ = ["TINY", "Branch", "Facts", "Floats", "Lead", "Lots", "Proof", "Setting", "Step"]

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Lots = NDArray[np.intp]
Step = list[Any]

Lead = tuple[Exact, tuple[int, ...]]
"""The greatest known c with alpha_a >= c alpha_b, and the chain of lots from b to a."""

TINY = 1e-150  # No bound lies between 0 and this, so no product underflows.
_RANGE = 10**100  # Doubles neither overflow nor underflow on values within this factor.


class Facts(NamedTuple):
    """What is known of a supposed equilibrium, or else what the rest of a proof needs to know."""

    can: Flags  # [i, j]: bidder i may win lot j.
    high: Floats  # [i]: her multiplier is at most this,
    low: Floats  # [i]: and at least this.
    floor: Floats  # [j]: the lot's price is at least this.

    def include(self, other: "Facts") -> None:
        """Know the other facts too."""
        np.logical_and(self.can, other.can, out=self.can)
        np.minimum(self.high, other.high, out=self.high)
        np.maximum(self.low, other.low, out=self.low)
        np.maximum(self.floor, other.floor, out=self.floor)


class Proof(NamedTuple):
    """Steps that lead from ``needs`` to a contradiction; ``close`` if doubles could not."""

    steps: list[Step]
    needs: Facts
    close: bool = False


class Setting:
    """A market and an epsilon, exactly and, unless the values are too far apart, in doubles.

    The supposed profile has a regret of at most epsilon or, if ``strict``, below it.
    """

    def __init__(self, market: Component, epsilon: Exact, strict: bool, watch: Watch) -> None:
        self.rows, self.epsilon, self.strict = market.values, epsilon, strict
        self.cases, self._tick = 0, watch
        self.n, self.m = len(self.rows), len(self.rows[0])
        self.wide = self.m > self.n**2  # Then one lot hardly matters to a bidder, nor its price.
        lots = zip(*self.rows, strict=True)
        self.columns = [{i: v for i, v in enumerate(lot) if v} for lot in lots]
        self.valued = np.array([[bool(v) for v in row] for row in self.rows])
        self.ranking = cache(self._ranking)
        self.struck_at, self.clock = np.zeros((self.n, self.m), np.int64), count(1)

        largest = max(map(max, self.rows))
        self.fits = largest < _RANGE * min(min(lot.values()) for lot in self.columns)
        self.exponent = floor(log10(int(largest.numerator)) - log10(int(largest.denominator)))
        unit = exact(Fraction(10) ** self.exponent)
        least = unit / _RANGE / 10
        self.values = np.array([[float(v and max(v, least) / unit) for v in r] for r in self.rows])
        self.inverse = np.divide(1, self.values, out=np.zeros_like(self.values), where=self.valued)
        # The margin far exceeds the relative error of a sum of m values and a few products. So a
        # rule about regrets holds exactly if it holds in doubles at the bidder's ``allowance``,
        # and a rule about bids holds if it does with a factor ``up`` to spare.
        margin = (self.m + 1000) * 2.0**-50
        self.up = 1 + margin
        self.allowance = float(
            min(epsilon / unit, exact(_RANGE))
        ) * self.up + margin * self.values.sum(axis=1)

    def tick(self) -> None:
        """Report the number of cases so far, and raise at a limit."""
        self._tick.tick("finding a proof", self.cases)

    def nothing(self) -> Facts:
        """What holds of every profile."""
        return Facts(self.valued.copy(), np.ones(self.n), np.zeros(self.n), np.zeros(self.m))

    def hardest(self, i: int, lots: Iterable[int]) -> dict[int, tuple[Exact, int]]:
        """For each rival k, the greatest v_kj / v_ij among these lots, and a lot that has it."""
        found: dict[int, tuple[Exact, int]] = {}
        for j in lots:
            own = self.rows[i][j]
            for k, value in self.columns[j].items():
                if k != i and (ratio := value / own) > found.get(k, (ZERO,))[0]:
                    found[k] = ratio, j
        return found

    def _ranking(self, a: int, b: int) -> tuple[list[Exact], Lots]:
        """The ratios v_bj / v_aj of the lots that both value, rising, and those lots."""
        shared = np.flatnonzero(self.valued[a] & self.valued[b]).tolist()
        pairs = sorted((self.rows[b][j] / self.rows[a][j], j) for j in shared)
        return [ratio for ratio, _ in pairs], np.array([j for _, j in pairs], np.intp)


Explain = Callable[[Facts, Facts], Iterable[Step]]
"""Given the facts before an inference, and the needs after it, the steps that meet those needs.

It also changes the needs into those of these steps and the later ones together.
"""


class Branch:
    """One case. The arrays of ``known`` are replaced, never changed, so the log can hold them."""

    def __init__(self, setting: Setting, parent: "Branch | None" = None) -> None:
        self.setting = setting
        self.known: Facts = parent.known if parent else setting.nothing()
        self.settled: Flags = parent.settled if parent else np.zeros(setting.m, np.bool_)
        self.leads: dict[int, dict[int, Lead]] = (
            {a: dict(leads) for a, leads in parent.leads.items()} if parent else {}
        )
        self.pressure = np.zeros(setting.n)  # The share of her credit that each bidder must get.
        self._log: list[tuple[Facts, Explain]] = []

    def links(self, winner: int) -> list[tuple[int, int]]:
        """The pairs (rival, lot) whose bids imply all of the winner's leads, with the others'."""
        leads = self.leads.get(winner, {})
        return [(k, chain[0]) for k, (_, chain) in leads.items() if len(chain) == 1]

    def learn(self, explain: Explain, **changes: Any) -> None:
        """Replace some of the facts, and note how to prove the new ones."""
        if "can" in changes:
            self.setting.struck_at[self.known.can ^ changes["can"]] = next(self.setting.clock)
        self._log.append((self.known, explain))
        self.known = self.known._replace(**changes)

    def complete(self, proof: Proof) -> Proof:
        """Put before a proof those of this node's steps that it needs."""
        batches = [list(explain(before, proof.needs)) for before, explain in reversed(self._log)]
        steps = [step for batch in reversed(batches) for step in batch]
        return proof._replace(steps=steps + proof.steps)
