"""What the known winners imply about the other items, exactly: the rule "outbid"."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.branch import Branch, Facts, Proof
from aps_geometry.certificate.prover.setting import Items

__all__ = ["assume", "settle"]


class _Strike(NamedTuple):
    """One use of the rule."""

    loser: int
    chain: tuple[int, ...]
    beaten: Items  # All that the rule takes from her,
    lost: Items  # and those of them for which she was still a candidate.


def assume(parent: Branch, items: Sequence[int], winners: Sequence[int]) -> Branch:
    """The case in which these items have these winners."""
    may_win = parent.known.may_win.copy()
    may_win[:, items] = False
    may_win[winners, items] = True
    node = Branch(parent.setting, parent)
    node.learn(node.known._replace(may_win=may_win), lambda before, needs: ())
    return node


def settle(node: Branch) -> Proof | None:
    """Follow up each item that has one candidate left. An item with none refutes the case."""
    setting = node.setting
    while True:
        counts = node.known.may_win.sum(axis=0)
        if not counts.all():
            unsold = int(counts.argmin())
            needs = Facts.trivial(setting)
            needs.may_win[:, unsold] = False
            return Proof([["split", unsold]], needs)
        fresh = np.flatnonzero((counts == 1) & ~node.settled)
        if fresh.size == 0:
            return None

        # Take one winner at a time. Of her items, only the hardest to win can give her a lead.
        winners = node.known.may_win[:, fresh].argmax(axis=0)
        winner = int(winners[0])
        items = fresh[winners == winner]
        node.settled = node.settled.copy()
        node.settled[items] = True
        hardest = setting.hardest(winner, items.tolist())
        for j in sorted({entry.item for entry in hardest.values()}):
            if node.known.may_win[winner, j]:
                _strike(node, node.leads.award(j, setting.columns[j], winner))


def _strike(node: Branch, grown: list[tuple[int, int]]) -> None:
    """A follower loses each item on which her edge in value is no more than the leader's lead."""
    may_win = node.known.may_win.copy()
    strikes = []
    for leader, follower in grown:
        lead = node.leads.of[leader][follower]
        ranking = node.setting.ranking(leader, follower)
        beaten = ranking.items[: bisect_right(ranking.ratios, lead.factor)]
        lost = beaten[may_win[follower][beaten]]
        if lost.size:
            may_win[follower][lost] = False
            strikes.append(_Strike(follower, lead.chain, beaten, lost))

    def explain(before: Facts, needs: Facts) -> list[Step]:
        steps: list[Step] = []
        links: set[int] = set()
        for strike in reversed(strikes):
            if not needs.may_win[strike.loser][strike.lost].all():
                needs.may_win[strike.loser][strike.beaten] = True
                steps.append(["outbid", strike.loser, list(strike.chain)])
                links.update(strike.chain)
        for j in links:  # The winners along a chain must be known.
            needs.may_win[:, j] &= before.may_win[:, j]
        return steps

    if strikes:
        node.learn(node.known._replace(may_win=may_win), explain)
