"""The tree of cases."""

from collections.abc import Generator, Sequence
from typing import Any

import numpy as np

from aps_geometry.certificate.checker import MAX_ENTRIES
from aps_geometry.certificate.prover.bounds import narrow
from aps_geometry.certificate.prover.branch import Branch, Proof, Setting, Step
from aps_geometry.certificate.prover.finish import Descent
from aps_geometry.certificate.prover.sums import as_sums
from aps_geometry.certificate.prover.winners import assume, settle
from aps_geometry.model.exact import Exact
from arrangement.errors import TooLargeError

__all__ = ["Satisfiable", "closure_point", "refute"]

_SMALL = 16  # Up to this many values, a proof is meant to be read.
_MAX_STEPS = MAX_ENTRIES // 8  # A step has about that many entries.


class Satisfiable(Exception):
    """There is no proof, since the market has such a profile."""


def refute(setting: Setting) -> list[Step]:
    """A proof that no profile has a regret of at most epsilon or, if ``strict``, below it."""
    small = setting.valued.sum() <= _SMALL
    proofs = (
        [_Tree(rough=False, readable=small).steps(setting)] if small or not setting.fits else []
    )
    if setting.fits:
        proofs.append(_Tree(rough=True, readable=small).steps(setting))
    return min(proofs, key=_reading_effort)


def closure_point(setting: Setting, winners: Sequence[int]) -> list[Exact] | None:
    """A profile in the closure of an allocation at which, under it, no regret exceeds epsilon."""
    root = Branch(setting)
    node = assume(root, list(range(len(winners))), list(winners))
    return None if settle(node) else Descent(node, closed=True).point


def _reading_effort(steps: list[Step]) -> int:
    """About the number of calculations that a reader must make."""

    def effort(name: str, *arguments: Any) -> int:
        if name == "sum":
            return 1 + len(arguments[0])
        if name == "descent":
            return 4 * (1 + sum(map(len, arguments[0])))
        by_levels = name in ("content", "envy") or (name == "priced" and len(arguments) > 2)
        return 6 if by_levels else 1

    return sum(effort(*step) for step in steps)


class _Tree:
    """A depth-first search. If ``rough``, doubles narrow each node before rationals are tried."""

    def __init__(self, rough: bool, readable: bool) -> None:
        self._rough, self._readable = rough, readable

    def steps(self, setting: Setting) -> list[Step]:
        """Run ``_visit`` on a stack of its own, which may be deeper than Python's."""
        stack = [self._visit(Branch(setting))]
        proof = None
        while stack:
            setting.tick()
            try:
                stack.append(self._visit(stack[-1].send(proof)))  # type: ignore[arg-type]
                proof, setting.cases = None, setting.cases + 1
            except StopIteration as done:
                proof = done.value
                stack.pop()
        assert proof is not None
        return list(proof.steps)

    def _visit(self, node: Branch) -> Generator[Branch, Proof, Proof]:
        """Refute a node. It yields each child, and is sent the child's proof."""
        proof = settle(node) or (narrow(node) if self._rough else None)
        if proof is None and (node.settled.all() or not self._rough):
            proof = self._finish(node)
        if proof is None:
            if node.settled.all():
                raise Satisfiable
            proof = yield from self._split(node)
        return node.complete(proof)

    def _split(self, node: Branch) -> Generator[Branch, Proof, Proof]:
        j, can, tried = _lot_to_decide(node), node.known.can, not self._rough
        steps: list[Step] = [["split", j]]
        needs = node.setting.nothing()
        bids = node.known.high * node.setting.values[:, j]
        for winner in sorted(np.flatnonzero(can[:, j]).tolist(), key=lambda i: -bids[i]):
            proof = yield assume(node, [j], [winner])
            if proof.needs.can[can[:, j], j].all():  # It holds whoever wins the lot.
                return proof
            if proof.close and not tried:  # Many cases may miss by nothing, for one reason.
                tried = True
                if shorter := self._finish(node):
                    return shorter
            steps += [["case", winner], *proof.steps]
            needs.include(proof.needs)
            if len(steps) > _MAX_STEPS:
                raise TooLargeError(f"the proof would have more than {_MAX_STEPS:,} steps")
        needs.can[:, j] = can[:, j]
        return Proof(steps, needs)

    def _finish(self, node: Branch) -> Proof | None:
        descent = Descent(node)
        if descent.point is not None:
            return None
        step, rows = descent.refutation()
        return descent.proof(*((self._readable and as_sums(rows)) or ([step], rows)))


def _lot_to_decide(node: Branch) -> int:
    """With many open lots, the median one of the two bidders who contest the most value.

    With few, the one that is the largest share of what its hardest-pressed candidates can win.
    """
    setting, lots = node.setting, np.flatnonzero(~node.settled)
    can = node.known.can[:, lots]
    values = setting.values[:, lots] * can
    if setting.wide and lots.size > 2 * setting.n:
        contested = values @ can.T
        a, b = divmod(int(np.triu(contested + contested.T, 1).argmax()), setting.n)
        order = setting.ranking(a, b)[1]
        shared = order[node.known.can[a, order] & node.known.can[b, order]]
        return int(shared[shared.size // 2])
    credit = (setting.values * node.known.can).sum(axis=1)
    share = (values / np.where(credit, credit, 1)[:, None]).sum(axis=0)
    return int(lots[(share * ((node.pressure + 1e-3) @ can) / can.sum(axis=0) ** 2).argmax()])
