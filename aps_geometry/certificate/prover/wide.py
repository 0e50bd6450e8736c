"""The prover for a few bidders and many items, whose trees have thousands of cases.

There the price of one item hardly matters, so a proof needs only "split", "outbid", "cap" and
"unmet". This module keeps the tree and the exact leads. The kernel finds each case's caps in
doubles, and the exact finish takes the cases that doubles cannot refute.
"""

from bisect import bisect_right
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from aps_geometry.certificate.document import Step
from aps_geometry.certificate.prover.branch import Branch, RowName
from aps_geometry.certificate.prover.finish import Descent
from aps_geometry.certificate.prover.kernel import cases
from aps_geometry.certificate.prover.kernel.cases import NOBODY, CapLog, DenseCase, DenseGame
from aps_geometry.certificate.prover.leads import Leads
from aps_geometry.certificate.prover.setting import Floats, Setting
from aps_geometry.certificate.prover.tree import Satisfiable, Visit, depth_first, require_room
from aps_geometry.certificate.prover.winners import assume, settle
from aps_geometry.model import Game
from aps_geometry.model.exact import ZERO
from aps_geometry.runtime.run import collections_paused
from aps_geometry.solvers.search.splitting import split
from arrangement.watch import UNWATCHED

__all__ = ["refute_wide", "rehearse"]

_CAPS = 200  # A case has room for this many caps,
_CAPS_PER_ITEM = 2  # and more with many items, where bounds fall slowly and the finish costs more.
_MOST_CAPS = 20_000


def refute_wide(setting: Setting) -> list[Step]:
    """A proof that there is no such profile as the setting supposes."""
    tree = _WideTree(setting)
    with collections_paused():  # Each collection would walk all the steps so far.
        return depth_first(tree.visit(_root_case(setting), Leads(), ()), setting).steps


def rehearse() -> None:
    """Call each compiled function once, on a game that has no equilibrium."""
    component = split(Game([[1], [2]]))[0]
    refute_wide(Setting(component, ZERO, strict=False, watch=UNWATCHED))


class _Award(NamedTuple):
    """The assumption of one case."""

    item: int
    winner: int


class _WideProof(NamedTuple):
    """Steps that lead to a contradiction, from a case's candidates and these upper bounds."""

    steps: list[Step]
    needed: Floats
    is_close: bool = False  # Whether doubles could not see the contradiction.


class _WideTree:
    """A depth-first search. The arrays of each depth are used again by the next case there."""

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._game = _dense_game(setting)
        self._stack: list[tuple[DenseCase, CapLog]] = []
        self._row_name = cache(_row_name)

    def visit(self, parent: DenseCase, known: Leads, path: tuple[_Award, ...]) -> Visit[_WideProof]:
        """Refute the case at the end of a path, given the case and the leads before its end."""
        setting = self._setting
        if len(path) == len(self._stack):
            self._stack.append((_root_case(setting), _new_log(setting.n, setting.m)))
        case, log = self._stack[len(path)]
        case.cut[:] = parent.cut
        case.link[:] = parent.link
        leads = Leads(known)
        grown = self._award(path[-1], leads, case) if path else []

        item = cases.narrow(self._game, parent, case, log)
        steps: list[Step] = []
        for leader, follower in grown:
            if case.has_struck[follower, leader]:
                steps.append(["outbid", follower, list(leads.of[leader][follower].chain)])

        if item == cases.REFUTED:
            proof = _WideProof([], np.ones(setting.n))
        elif item == cases.SETTLED:
            finished = self._finish(path)
            if finished is None:
                raise Satisfiable
            proof = finished
        else:
            proof = yield from self._split(item, case, leads, path)
        steps += self._caps(log, proof.needed)
        return _WideProof(steps + proof.steps, proof.needed, proof.is_close)

    def _award(self, award: _Award, leads: Leads, case: DenseCase) -> list[tuple[int, int]]:
        """Update the leads, and from them the cuts and links. Return the pairs whose lead grew."""
        setting = self._setting
        grown = leads.award(award.item, setting.columns[award.item], award.winner)
        for leader, follower in grown:
            lead = leads.of[leader][follower]
            # She loses the first items of the leader's ranking, which are the last of her own.
            ratios = setting.ranking(leader, follower).ratios
            case.cut[follower, leader] = len(ratios) - bisect_right(ratios, lead.factor)
            if len(lead.chain) == 1:
                case.link[follower, leader] = award.item
        return grown

    def _split(
        self, item: int, case: DenseCase, leads: Leads, path: tuple[_Award, ...]
    ) -> Visit[_WideProof]:
        steps: list[Step] = [["split", item]]
        needed = np.ones(self._setting.n)
        has_tried_finish = False
        for winner in case.may_win[:, item].nonzero()[0].tolist():
            proof = yield self.visit(case, leads, (*path, _Award(item, winner)))
            if proof.is_close and not has_tried_finish:
                # Many cases may miss by nothing for one reason, which then refutes them together.
                has_tried_finish = True
                shorter = self._finish(path)
                if shorter is not None:
                    return shorter
            steps.append(["case", winner])
            steps += proof.steps
            np.minimum(needed, proof.needed, out=needed)
            require_room(steps)
        return _WideProof(steps, needed)

    def _finish(self, path: tuple[_Award, ...]) -> _WideProof | None:
        """The exact finish. The same awards leave the plain prover with the same candidates."""
        items = [award.item for award in path]
        winners = [award.winner for award in path]
        node = assume(Branch(self._setting), items, winners)
        settle(node)
        descent = Descent(node)
        if descent.point is not None:
            return None
        return _WideProof(descent.refutation().steps, np.ones(self._setting.n), is_close=True)

    def _caps(self, log: CapLog, needed: Floats) -> list[Step]:
        """The steps of a log that give the needed bounds, which become those that they need."""
        kept = slice(cases.trim(log, needed), log.size[0])
        steps: list[Step] = []
        for name, cap in zip(log.name[kept].tolist(), log.cap[kept].tolist(), strict=True):
            if cap < 0:
                steps.append(["unmet", self._row_name(*name)])
            else:
                steps.append(["cap", self._row_name(*name), repr(cap)])
        return steps


def _row_name(*logged: int) -> RowName:
    """A row's name in a proof, from its name in a ``CapLog``."""
    *hardest, bidder, item = logged
    if item != NOBODY:
        return [bidder, item]
    return [bidder, sorted(set(hardest) - {NOBODY})]


def _dense_game(setting: Setting) -> DenseGame:
    n = setting.n
    m = setting.m
    ratio = np.zeros((n, n, m))
    ranking = np.zeros((n, n, m), np.int32)
    place = np.full((n, n, m), NOBODY, np.int32)
    for i, k in permutations(range(n), 2):
        setting.tick()
        items = setting.ranking(i, k).items
        ratio[i, k] = setting.values[k] * setting.inverse[i]
        ranking[i, k, : len(items)] = items
        place[i, k, items] = np.arange(len(items))
    return DenseGame(
        values=setting.values,
        ratio=ratio,
        ranking=ranking,
        place=place,
        allowance=setting.allowance,
        up=setting.up,
        bundle_value=np.zeros(n),
        hardest=np.full((n, n), NOBODY, np.int32),
        order=np.tile(np.arange(m, dtype=np.int32), (n, 1)),
        drift=np.zeros(n),
        threshold=np.zeros(m),
        winnable=np.zeros(n),
        contest=np.zeros((n, n)),
    )


def _root_case(setting: Setting) -> DenseCase:
    n = setting.n
    valued = setting.valued.astype(np.int32)
    shared = valued @ valued.T  # How many items two bidders both value.
    np.fill_diagonal(shared, 0)
    return DenseCase(
        may_win=setting.valued.copy(),
        upper=np.ones(n),
        cut=shared,
        link=np.full((n, n), NOBODY, np.int32),
        has_struck=np.zeros((n, n), np.bool_),
    )


def _new_log(n: int, m: int) -> CapLog:
    size = min(_CAPS + _CAPS_PER_ITEM * m, _MOST_CAPS) + n * n
    return CapLog(
        size=np.zeros(1, np.int32),
        name=np.zeros((size, n + 2), np.int32),
        constant=np.zeros(size),
        gain=np.zeros((size, n)),
        before=np.zeros((size, n)),
        cap=np.zeros(size),
    )
