"""What is known in one case of a proof, and the log from which its steps are written.

Most of what the prover infers plays no part in the contradiction that it finds. So it writes no
step on the way. It logs each inference with a function that can explain it, and later walks the log
backwards, asking for just the steps that the rest of the proof needs.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.checker import Json
from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.leads import Leads
from aps_geometry.certificate.prover.setting import Flags, Floats, Setting

__all__ = ["Branch", "Facts", "Proof", "RowName"]

RowName = list[Json]
"""How a step names a row: [bidder, item] for a bid, and [bidder, [item, ...]] for a deviation."""


class Facts(NamedTuple):
    """What is known of a supposed equilibrium, or else what the rest of a proof needs to know."""

    may_win: Flags  # [i, j]: bidder i is a candidate for item j.
    upper: Floats  # [i]: her multiplier is at most this,
    lower: Floats  # [i]: and at least this.
    least_price: Floats  # [j]

    @classmethod
    def trivial(cls, setting: Setting) -> "Facts":
        """What holds of every profile."""
        n = setting.n
        return cls(setting.valued.copy(), np.ones(n), np.zeros(n), np.zeros(setting.m))

    def include(self, other: "Facts") -> None:
        """Know the other facts too."""
        np.logical_and(self.may_win, other.may_win, out=self.may_win)
        np.minimum(self.upper, other.upper, out=self.upper)
        np.maximum(self.lower, other.lower, out=self.lower)
        np.maximum(self.least_price, other.least_price, out=self.least_price)


class Proof(NamedTuple):
    """Steps that lead from the facts ``needs`` to a contradiction."""

    steps: list[Step]
    needs: Facts
    is_close: bool = False  # Whether doubles could not see the contradiction.


Explain = Callable[[Facts, Facts], Iterable[Step]]
"""Given the facts before an inference, and the needs after it, the steps that meet those needs.

It also changes the needs into those of these steps and the later ones together.
"""


class Branch:
    """One case. The arrays of ``known`` are replaced, never changed, so the log can hold them."""

    def __init__(self, setting: Setting, parent: "Branch | None" = None) -> None:
        self.setting = setting
        self.known: Facts = parent.known if parent else Facts.trivial(setting)
        self.leads: Leads = Leads(parent.leads if parent else None)
        self.settled: Flags = parent.settled if parent else np.zeros(setting.m, np.bool_)
        """The items whose winner is known, and is accounted for in the leads."""
        self.pressure = np.zeros(setting.n)
        """For each bidder, her best payoff as a share of all that she may win."""
        self._log: list[tuple[Facts, Explain]] = []

    def winnable(self) -> Floats:
        """Each bidder's value for all that she may win."""
        return np.asarray((self.setting.values * self.known.may_win).sum(axis=1))

    def learn(self, known: Facts, explain: Explain) -> None:
        """Replace the facts, and note how to prove the new ones."""
        if known.may_win is not self.known.may_win:
            struck = self.known.may_win ^ known.may_win
            self.setting.struck_at[struck] = next(self.setting.clock)
        self._log.append((self.known, explain))
        self.known = known

    def complete(self, proof: Proof) -> Proof:
        """Put before a proof those of this case's steps that it needs."""
        batches = [list(explain(before, proof.needs)) for before, explain in reversed(self._log)]
        steps = [step for batch in reversed(batches) for step in batch]
        return proof._replace(steps=steps + proof.steps)
