"""The arrays that the kernel works in. Compiled code allocates nothing, so they are made here."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from aps_geometry.solvers.search.kernel import tree
from aps_geometry.solvers.search.kernel.deviations import BundlePool
from aps_geometry.solvers.search.kernel.prices import MAX_LEVELS
from aps_geometry.solvers.search.kernel.state import State
from aps_geometry.solvers.search.kernel.tables import Indices, Tables
from aps_geometry.solvers.search.tuned.subgames import Path, Subgame

__all__ = ["new_pool", "new_state", "new_walk"]

_SLOTS = 4  # For bundles, for each bidder.
_STACK_BYTES = 2**26
_MAX_DEPTH = 128


def new_pool(tables: Tables) -> BundlePool:
    """An empty pool of bundles."""
    n = len(tables.total)
    longest_row = int(np.diff(tables.row_start).max())
    terms = n
    if not tables.list_start.size:  # In a sparse game, a bidder meets few of the others.
        terms = min(n, longest_row * int(np.diff(tables.first_bid).max()))
    buckets = max(longest_row, MAX_LEVELS) + 1
    return BundlePool(
        best=np.zeros(n),
        bundle_value=np.zeros((n, _SLOTS)),
        term_count=np.zeros((n, _SLOTS), np.uint32),
        term_rival=np.zeros((n, _SLOTS, terms), np.uint32),
        term_ratio=np.zeros((n, _SLOTS, terms)),
        oldest=np.zeros(n, np.uint32),
        payoff=np.zeros(n),
        response=np.zeros(n),
        threshold=np.zeros(len(tables.value)),
        within_reach=tables.row_bids.copy(),
        reach_end=tables.row_start[1:].copy(),
        window=np.zeros(len(tables.value), np.uint32),
        hardest=np.zeros(n),
        list_end=np.zeros(n, np.int64),
        bucket_value=np.zeros(buckets),
        bucket_low=np.zeros(buckets),
        bucket_high=np.zeros(buckets),
    )


def new_state(game: Subgame, nogoods: Sequence[Path]) -> State:
    """A stack with the subgame's root on it. Paths deeper than the stack go back to the caller."""
    root = game.root
    n = len(root.upper)
    m = len(root.is_open)
    bids = len(root.is_candidate)
    open_count = int(root.is_open.sum())
    shallowest = tree.TOP + tree.SPARE_DEPTHS + 1
    priced = m if game.tables.uses_prices else 0
    fitting = _STACK_BYTES // (12 * n * n + 8 * priced)
    depths = max(shallowest, min(open_count + shallowest, _MAX_DEPTH, fitting))

    def stacked(at_root: ArrayLike) -> np.ndarray:
        first = np.asarray(at_root)
        stack = np.zeros((depths, *first.shape), first.dtype)
        stack[0] = first
        return stack

    order = np.argsort(~root.is_open, kind="stable").astype(np.uint32)
    place = np.empty_like(order)
    place[order] = np.arange(m)
    nogood_start, nogood_bids = _local_nogoods(game, nogoods)
    return State(
        upper=stacked(root.upper),
        lower=stacked(root.lower),
        ratio=stacked(root.ratio),
        cut=stacked(root.cut),
        least_price=np.zeros((depths, priced)),
        sure=stacked(root.sure),
        open_count=stacked(open_count),
        trail_length=stacked(0),
        order=order,
        place=place,
        is_candidate=root.is_candidate.copy(),
        winning_bid=np.zeros(m, np.uint32),
        trail=np.zeros(bids, np.uint32),
        winnable=np.zeros(n),
        keenest=np.zeros(priced, np.uint32),
        loss_price=np.zeros(priced),
        nogood_start=nogood_start,
        nogood_bids=nogood_bids,
        failures=np.zeros(m),
        scratch=np.zeros(n),
        counters=np.zeros(3, np.int64),
    )


def _local_nogoods(game: Subgame, nogoods: Sequence[Path]) -> tuple[Indices, Indices]:
    """The state's ``nogood_start`` and ``nogood_bids``.

    Of a nogood's bids outside the subgame, each has won and is left out, or has lost, and then
    the whole nogood is.
    """
    if not nogoods:
        return np.zeros(1, np.uint32), np.zeros(0, np.uint32)
    bids = np.array([bid for nogood in nogoods for bid in nogood], np.uint32)
    owner = np.repeat(np.arange(len(nogoods)), [len(nogood) for nogood in nogoods])
    can_apply = np.ones(len(nogoods), np.bool_)
    can_apply[owner[~game.whole_candidates(game.root.is_candidate)[bids]]] = False
    is_kept = can_apply[owner] & np.isin(bids, game.bids)
    lengths = np.bincount(owner[is_kept], minlength=len(nogoods))[can_apply]
    starts = np.concatenate([[0], np.cumsum(lengths)])
    return starts.astype(np.uint32), np.searchsorted(game.bids, bids[is_kept]).astype(np.uint32)


def new_walk(state: State) -> tree.Walk:
    """A walk that fits the state's stack."""
    depths, n = state.upper.shape
    return tree.Walk(
        depth=np.zeros(1, np.int64),
        branches=np.zeros((depths, n), np.int64),
        branch_count=np.zeros(depths, np.int64),
        tried=np.zeros(depths, np.int64),
        contest=np.zeros((n, n)),
    )
