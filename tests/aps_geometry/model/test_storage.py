import pickle
import random
import tracemalloc
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from aps_geometry import Game, InputError, check
from aps_geometry.model.arrays import from_bids, from_integers
from aps_geometry.model.large import ArrayAuctions
from aps_geometry.model.sale import PlainAuctions, hold_auctions
from aps_geometry.model.storage import common_denominator
from tests.support import awkward_game, with_awkward_budgets

_RANDOM = np.random.default_rng(0)
_SHAPE = (3, 700)
_ARRAYS = {
    "integers": _RANDOM.integers(0, 4, _SHAPE),
    "bytes": _RANDOM.integers(0, 256, _SHAPE).astype(np.uint8),
    "beyond int64": _RANDOM.integers(2**63, 2**64, _SHAPE, dtype=np.uint64),
    "cents": _RANDOM.random(_SHAPE).round(2),
    "15 digits": _RANDOM.random(_SHAPE).round(15),
    "16 digits": (9 * _RANDOM.random(_SHAPE)).round(15),
    "17 digits": _RANDOM.random(_SHAPE),
    "one long among short": np.append(np.full(2099, 0.5), 0.1 + 0.2).reshape(_SHAPE),
    "tiny": _RANDOM.integers(0, 99, _SHAPE) / 1e20,
    "huge": _RANDOM.integers(0, 99, _SHAPE) * 1e22,
    "extremes": np.array([[5e-324, 1.7e308], [-0.0, 1.0]]),
    "single precision": _RANDOM.random(_SHAPE).astype(np.float32),
    "mostly zero": _RANDOM.random(_SHAPE).round(1) * (_RANDOM.random(_SHAPE) < [[0], [0.1], [1]]),
    "all zero": np.zeros((2, 3)),
}


@pytest.mark.parametrize("name", _ARRAYS)
def test_an_array_means_the_decimals_that_it_prints(name):
    array = _ARRAYS[name]
    values = tuple(tuple(Fraction(str(x)) for x in row) for row in array)
    plain = Game(values)
    for given in (array, array.T.copy().T, sparse.csc_array(array), pd.DataFrame(array)):
        game = Game(given)
        assert game.values == values
        assert (game, hash(game)) == (plain, hash(plain))
    assert plain.optimal_welfare == sum(map(max, zip(*values, strict=True)))
    assert plain.table.count == np.count_nonzero(array)


@pytest.mark.parametrize("convert", [np.array, sparse.coo_array, sparse.csr_matrix, pd.DataFrame])
@pytest.mark.parametrize(
    ("bad", "message"), [(-4, "the value -4 is negative"), (np.nan, "'nan' is not a finite")]
)
def test_an_array_gets_the_error_that_a_list_gets(convert, bad, message):
    with pytest.raises(InputError, match=f"row 2, column 3: {message}"):
        Game(convert([[1, 0, 2], [0, 3, bad]]))


def test_repeated_places_of_a_sparse_array_add_up_and_it_is_left_as_it_was():
    given = sparse.coo_array(([1, 2, 0], ([0, 0, 1], [1, 1, 0])), shape=(2, 2))
    assert Game(given).values == ((0, 3), (0, 0))
    assert given.nnz == 3


def test_integers_and_bids_come_to_lowest_terms():
    game = Game([["1/2", 0, 0], [2**70, "3/2", 1]])
    assert Game(from_integers([[3, 0, 0], [6 * 2**70, 9, 6]], 6)) == game
    assert Game(from_bids(2, 3, [1, 0, 1, 1], [2, 0, 1, 0], [4, 2, 6, 4 * 2**70], 4)) == game
    assert [list(row.bids()) for row in game.table.rows] == [[(0, 1)], [(0, 2**71), (1, 3), (2, 2)]]


def test_a_common_denominator_that_would_explode_is_not_formed():
    values = [[Fraction(1, k) for k in range(1, 6001)], [Fraction(1, 2)] * 6000]
    game = Game(values)
    assert (game.table.is_integral, game.table.denominator) == (False, 1)
    assert game.values == tuple(map(tuple, values))
    assert check(game, [1, 1]).outcome.values_won == (Fraction(3, 2), 2999)


def test_a_pickle_holds_the_game_and_nothing_that_is_cached():
    game = Game(_ARRAYS["cents"], budgets=[1, None, 2])
    size = len(pickle.dumps(game))
    assert game.values == game.exact_values
    assert len(pickle.dumps(game)) == size
    assert pickle.loads(pickle.dumps(game)) == game


def test_a_sparse_market_is_checked_in_memory_that_grows_with_its_bids():
    n, m, each = 1000, 20_000, 3
    columns = np.random.default_rng(1).integers(0, m, n * each)
    bids = sparse.coo_array((columns % 9 + 1, (np.repeat(np.arange(n), each), columns)), (n, m))
    tracemalloc.start()
    verdict = check(Game(bids), [1] * n)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert verdict.outcome.revenue == bids.tocsc().max(axis=0).sum()
    assert peak < n * m / 2  # A dense table would need 8 bytes for each place.


def _assert_same_auctions(game, alpha, tuned):
    plain = PlainAuctions(game, alpha)
    assert tuned.winners() == plain.winners()
    assert tuned.runners_up() == plain.runners_up()
    assert tuned.values_won() == plain.values_won()
    for bidder in range(game.n):
        assert tuned.choose(bidder) == plain.choose(bidder)


@pytest.mark.parametrize("seed", range(10))
def test_the_auctions_on_arrays_are_the_plain_ones(seed):
    rng = random.Random(seed)
    for _ in range(60):
        game = awkward_game(rng.random(), bidders=4, items=9)
        steps = rng.choice([1, 2, 4, 6, 10**9, 10**30])
        alpha = [Fraction(rng.randint(0, steps), steps) for _ in range(game.n)]
        game = with_awkward_budgets(game, rng, alpha)
        scale = common_denominator(x.denominator for x in alpha)
        _assert_same_auctions(game, alpha, ArrayAuctions(game, alpha, scale))


def test_a_large_game_takes_the_auctions_on_arrays():
    game = Game(np.random.default_rng(2).integers(0, 30, (3, 4000)), budgets=[None, 900, 9000])
    alpha = game.profile(["1/2", "1/3", "2/3"])
    tuned = hold_auctions(game, alpha)
    assert isinstance(tuned, ArrayAuctions)
    _assert_same_auctions(game, alpha, tuned)
