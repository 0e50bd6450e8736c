"""The verifier, unusual markets, bad input, and runs that are cut short."""

import pickle
from fractions import Fraction

import pytest

from aps_geometry import Game, InputError, check_pacing, pacing_equilibria, pacing_equilibrium
from aps_geometry.pacing import solving
from aps_geometry.runtime import run
from tests.markets import THREE_REVENUES, market_of, thousandths

PRICES = ["first", "second"]
GAME = Game([[2, 0], [1, 0]], budgets=["1/2", None], bidders=["Ann", "Bo"], items=["jam", "tea"])
HALVES = {(0, 0): "1/2", (1, 0): "1/2"}


@pytest.mark.parametrize("price", PRICES)
@pytest.mark.parametrize(
    ("alpha", "shares", "fault"),
    [
        (["1/2", 1], {(0, 0): 1}, "Ann spends 1, which is more than her budget"),
        (["1/2", 1], {(1, 0): 1}, "Ann spends only 0 of her budget"),
        (["1/2", 1], {(0, 0): "1/2"}, "The shares of jam add up to 1/2"),
        (["1/2", 1], {(0, 0): "1/2", (1, 0): 1}, "The shares of jam add up to 3/2"),
        (["1/2", 1], HALVES | {(0, 1): 1, (1, 1): 1}, "The shares of tea add up to 2"),
        (["1/4", "1/2"], {(0, 0): 1}, "Bo has no budget, yet her multiplier is 1/2"),
        ([Fraction(1, 2) - Fraction(1, 10**40), 1], HALVES, "Ann gets a part of jam"),
    ],
)
def test_the_verifier_names_each_breach(price, alpha, shares, fault):
    assert check_pacing(GAME, ["1/2", 1], HALVES, price)
    verdict = check_pacing(GAME, alpha, shares, price)
    assert not verdict
    assert verdict.faults[0].startswith(fault)


def test_the_verifier_tells_the_two_prices_apart():
    game = Game([[3], [1]], budgets=[2, None])
    assert check_pacing(game, [1, 1], {(0, 0): 1}, "second").spend == (1, 0)
    assert check_pacing(game, [1, 1], {(0, 0): 1}, "second")
    assert not check_pacing(game, [1, 1], {(0, 0): 1}, "first")


@pytest.mark.parametrize(
    "shares",
    [[1], {(0, 2): 1}, {(-1, 0): 1}, {"Ann": 1}, {(0, 0): 2}, {(0, 0): -1}, {(0, 0): "x"}],
)
def test_bad_shares_are_refused(shares):
    with pytest.raises(InputError, match=r"^shares"):
        check_pacing(GAME, [1, 1], shares)


@pytest.mark.parametrize("solve", [pacing_equilibrium, pacing_equilibria])
def test_bad_input_is_named(solve):
    with pytest.raises(InputError, match="the budget of 'Bo' is 0"):
        solve(GAME.with_budgets([1, 0]))
    with pytest.raises(InputError, match="expected 'first' or 'second', got 'third'"):
        solve(GAME, "third")
    with pytest.raises(InputError, match="expected a Game"):
        solve([[1]])


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="expected 'search' or 'faces'"):
        pacing_equilibria(GAME, "second", method="cdd")


@pytest.mark.parametrize(("price", "revenue"), [("first", 5), ("second", 2)])
def test_without_budgets_nobody_is_paced(price, revenue):
    found = pacing_equilibrium(Game([[3, 1], [1, 2]]), price)
    assert (found.alpha, found.revenue, found.binding) == ((1, 1), revenue, (False, False))


@pytest.mark.parametrize("price", PRICES)
def test_an_item_that_nobody_wants_and_a_bidder_who_wants_nothing(price):
    found = pacing_equilibrium(Game([[2, 0], [1, 0], [0, 0]], budgets=["1/4", None, 1]), price)
    assert found.alpha == (Fraction(1, 2), 1, 1)
    assert found.prices == (1, 0)
    assert found.shares == {(0, 0): Fraction(1, 4), (1, 0): Fraction(3, 4)}
    assert found.split_items == {0: {0: Fraction(1, 4), 1: Fraction(3, 4)}}
    assert found.value_won == (Fraction(1, 2), Fraction(3, 4), 0)
    assert found.binding == (True, False, False)
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_lone_bidder_pays_nothing_at_second_price():
    found = pacing_equilibrium(Game([[5]], budgets=[1]), "second")
    assert (found.alpha, found.shares, found.revenue) == ((1,), {(0, 0): 1}, 0)


@pytest.mark.parametrize("price", PRICES)
def test_a_time_limit_gives_unknown(price):
    found = pacing_equilibrium(THREE_REVENUES, price, time_limit=0)
    every = pacing_equilibria(THREE_REVENUES, price, time_limit=0)
    assert (found.status, found.alpha, found.revenue, bool(found)) == ("unknown", None, None, False)
    assert (every.status, every.lowest, every.highest) == ("unknown", None, None)
    assert found.reason == every.reason == "the time limit of 0 s was reached"


@pytest.mark.parametrize("method", solving.METHODS)
def test_ctrl_c_at_any_point_gives_unknown_and_keeps_the_pieces(monkeypatch, method):
    monkeypatch.setattr(run, "_REPORT_SECONDS", 0)
    game = market_of(2, 3, thousandths)
    ticks = []
    whole = pacing_equilibria(game, "second", method=method, progress=ticks.append)
    for last in (*range(0, len(ticks), len(ticks) // 8), len(ticks) - 1):
        countdown = iter(range(last))

        def interrupt(progress, countdown=countdown):
            if next(countdown, None) is None:
                raise KeyboardInterrupt

        part = pacing_equilibria(game, "second", method=method, progress=interrupt)
        assert (part.complete, part.lowest) == (False, None)
        assert part.reason == "the run was interrupted"
        assert all(vertex in whole for piece in part.pieces for vertex in piece.vertices)


def test_a_wrong_answer_never_leaves(monkeypatch):
    monkeypatch.setattr(solving, "first_price_multipliers", lambda *_: ([1, 1], {}))
    with pytest.raises(RuntimeError, match="the verifier refuses"):
        pacing_equilibrium(GAME)
