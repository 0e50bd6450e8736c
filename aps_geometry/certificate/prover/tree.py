"""The tree of cases, with all the rules. This is the plain prover, and the place to start."""

from collections.abc import Generator, Sequence
from typing import TypeVar

import numpy as np

from aps_geometry.certificate.checker import MAX_ENTRIES
from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.bounds import narrow
from aps_geometry.certificate.prover.branch import Branch, Facts, Proof
from aps_geometry.certificate.prover.finish import Descent
from aps_geometry.certificate.prover.needs import need_row
from aps_geometry.certificate.prover.setting import Setting
from aps_geometry.certificate.prover.sums import as_sums
from aps_geometry.certificate.prover.winners import assume, settle
from aps_geometry.model.exact import Exact
from arrangement.errors import TooLargeError

__all__ = ["Satisfiable", "Visit", "closure_point", "depth_first", "refute", "require_room"]

_READABLE_BIDS = 16  # Up to this many values, a proof is meant to be read.
_MAX_STEPS = MAX_ENTRIES // 8  # A step has about that many entries.

T = TypeVar("T")
Visit = Generator["Visit[T]", T, T]
"""The work on one case. It yields the visit of each child, and is sent that child's result."""


class Satisfiable(Exception):
    """There is no proof, since the component has such a profile."""


def refute(setting: Setting) -> list[Step]:
    """A proof that there is no such profile as the setting supposes.

    A small game is proved both with and without doubles, and gets the proof that is easier to read.
    """
    is_small = bool(setting.valued.sum() <= _READABLE_BIDS)
    trees = []
    if is_small or not setting.fits_doubles:
        trees.append(_Tree(uses_doubles=False, is_readable=is_small))
    if setting.fits_doubles:
        trees.append(_Tree(uses_doubles=True, is_readable=is_small))
    proofs = [depth_first(tree.visit(Branch(setting)), setting).steps for tree in trees]
    return min(proofs, key=lambda steps: sum(map(_reading_effort, steps)))


def closure_point(setting: Setting, winners: Sequence[int]) -> list[Exact] | None:
    """A profile in the closure of an allocation at which, under it, no regret exceeds epsilon."""
    node = assume(Branch(setting), range(setting.m), winners)
    if settle(node) is not None:
        return None
    return Descent(node, closed=True).point


def depth_first(root: Visit[T], setting: Setting) -> T:
    """Run a recursion on a stack of its own, which may grow deeper than Python's."""
    stack = [root]
    results: list[T] = []  # Holds the result of a child that has just ended.
    while stack:
        setting.tick()
        try:
            child = stack[-1].send(results.pop()) if results else next(stack[-1])
        except StopIteration as ending:
            results.append(ending.value)
            stack.pop()
        else:
            stack.append(child)
            setting.cases += 1
    return results.pop()


def require_room(steps: list[Step]) -> None:
    """Give up on a proof that the checker would not read."""
    if len(steps) > _MAX_STEPS:
        raise TooLargeError(f"the proof would have more than {_MAX_STEPS:,} steps")


def _reading_effort(step: Step) -> int:
    """About the number of calculations that a reader must make."""
    match step:
        case ["sum", parts]:
            return 1 + len(parts)
        case ["descent", rounds, _]:
            return 4 * (1 + sum(map(len, rounds)))
        case ["content", *_] | ["envy", *_] | ["priced", _, _, _]:  # These go through levels.
            return 6
    return 1


class _Tree:
    """One way to search for a proof."""

    def __init__(self, uses_doubles: bool, is_readable: bool) -> None:
        self._uses_doubles = uses_doubles
        self._is_readable = is_readable

    def visit(self, node: Branch) -> Visit[Proof]:
        """Refute a case: by its winners, by its bounds, by the exact finish, or else by a split."""
        proof = settle(node)
        if proof is None and self._uses_doubles:
            proof = narrow(node)
        if proof is None and (node.settled.all() or not self._uses_doubles):
            proof = self._finish(node)
        if proof is None:
            if node.settled.all():
                raise Satisfiable
            proof = yield from self._split(node)
        return node.complete(proof)

    def _split(self, node: Branch) -> Visit[Proof]:
        j = _item_to_split(node)
        is_candidate = node.known.may_win[:, j]
        highest_bids = node.known.upper * node.setting.values[:, j]
        candidates = sorted(np.flatnonzero(is_candidate).tolist(), key=lambda i: -highest_bids[i])

        steps: list[Step] = [["split", j]]
        needs = Facts.trivial(node.setting)
        has_tried_finish = not self._uses_doubles
        for winner in candidates:
            proof = yield self.visit(assume(node, [j], [winner]))
            if proof.needs.may_win[is_candidate, j].all():  # It holds whoever wins the item.
                return proof
            if proof.is_close and not has_tried_finish:
                # Many cases may miss by nothing for one reason, which then refutes them together.
                has_tried_finish = True
                shorter = self._finish(node)
                if shorter is not None:
                    return shorter
            steps += [["case", winner], *proof.steps]
            needs.include(proof.needs)
            require_room(steps)
        needs.may_win[:, j] = is_candidate
        return Proof(steps, needs)

    def _finish(self, node: Branch) -> Proof | None:
        descent = Descent(node)
        if descent.point is not None:
            return None
        refutation = descent.refutation()
        if self._is_readable:
            refutation = as_sums(refutation.rows) or refutation
        needs = Facts.trivial(node.setting)
        for row in refutation.rows:
            need_row(row.name, node.known, needs)
        return Proof(refutation.steps, needs, is_close=True)


def _item_to_split(node: Branch) -> int:
    """The open item whose cases should fail soonest."""
    setting = node.setting
    may_win = node.known.may_win
    items = np.flatnonzero(~node.settled)
    is_candidate = may_win[:, items]
    values = np.where(is_candidate, setting.values[:, items], 0)

    if setting.is_wide and items.size > 2 * setting.n:
        # The median item of the two bidders who contest the most value settles half of theirs.
        contested = values @ is_candidate.T
        by_pair = np.triu(contested + contested.T, 1)
        a, b = divmod(int(by_pair.argmax()), setting.n)
        order = setting.ranking(a, b).items
        shared = order[may_win[a, order] & may_win[b, order]]
        return int(shared[shared.size // 2])

    # The item that is the largest share of what its hardest-pressed candidates may win.
    winnable = node.winnable()
    share = (values / np.where(winnable > 0, winnable, 1)[:, None]).sum(axis=0)
    pressure = (node.pressure + 1e-3) @ is_candidate
    score = share * pressure / is_candidate.sum(axis=0) ** 2
    return int(items[score.argmax()])
