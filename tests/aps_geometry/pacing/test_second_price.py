"""All second-price equilibria: against the definition in z3, and by both methods."""

from fractions import Fraction

import pytest
import z3

from aps_geometry import Game, check_pacing, pacing_equilibria, pacing_equilibrium
from aps_geometry.linear import find_point
from aps_geometry.pacing.second_price import discounts, search
from arrangement.exact.cdd_adapter import generators
from tests.markets import (
    MARKET_CASES,
    THREE_REVENUES,
    awkward_market,
    market_of,
    thousandths,
    tied_market,
)
from tests.z3_market import MarketModel, real


def assert_agrees_with_z3(game):
    every = pacing_equilibria(game, "second")
    model = MarketModel(game, "second")
    assert not model.allows(*(z3.Not(model.satisfies(p.constraints)) for p in every.pieces))
    assert not model.allows(model.revenue < real(every.lowest.revenue))
    assert not model.allows(model.revenue > real(every.highest.revenue))
    for piece in every.pieces:
        centre = [sum(x) / len(x) for x in zip(*piece.vertices, strict=True)]
        assert model.allows(*(a == real(x) for a, x in zip(model.alpha, centre, strict=True)))
        for corner in piece.corners:
            assert check_pacing(game, corner.alpha, corner.shares, "second")
    assert pacing_equilibrium(game, "second").alpha in every


def test_reference_cases():
    for case in MARKET_CASES:
        every = pacing_equilibria(Game(case["values"], budgets=case["budgets"]), "second")
        assert [str(every.lowest.revenue), str(every.highest.revenue)] == (
            case["second_price_revenue"]
        )


@pytest.mark.parametrize(("make", "count"), [(tied_market, 40), (awkward_market, 8)])
def test_the_pieces_are_the_equilibria_of_z3(make, count):
    for seed in range(count):
        assert_agrees_with_z3(make(seed))


def test_both_methods_give_the_same_pieces():
    games = [tied_market(seed, bidders=3) for seed in range(25)]
    for game in (*games, *map(awkward_market, range(8)), THREE_REVENUES):
        plain = pacing_equilibria(game, "second", method="faces")
        pruned = pacing_equilibria(game, "second")
        assert [p.vertices for p in plain.pieces] == [p.vertices for p in pruned.pieces]


def test_the_rows_of_a_piece_describe_its_vertices_and_none_is_redundant():
    dimensions = set()
    for seed in range(150):
        game = tied_market(seed, bidders=5, items=5)
        for piece in pacing_equilibria(game, "second").pieces:
            dimensions.add(piece.dimension)
            equations = [row for row in piece.constraints if row.relation == "="]
            facets = [row for row in piece.constraints if row.relation != "="]
            assert len(equations) == game.n - piece.dimension
            rows = [[(row.coefficients, row.bound) for row in kind] for kind in (facets, equations)]
            assert tuple(sorted(generators(game.n, *rows).vertices)) == piece.vertices
            for row in facets:
                opposite = tuple(-c for c in row.coefficients)
                broken = row._replace(coefficients=opposite, relation=">", bound=-row.bound)
                others = [other for other in piece.constraints if other != row]
                assert find_point(game.n, [broken, *others]) is not None
    assert dimensions >= {0, 1}


def test_a_square_of_equilibria():
    """Each of two bidders pays her whole budget to outbid a third, at any multiplier that wins."""
    game = Game([[2, 0], [0, 4], [1, 1]], budgets=[1, 1, None])
    every = pacing_equilibria(game, "second")
    (piece,) = every.pieces
    half, quarter = Fraction(1, 2), Fraction(1, 4)
    assert piece.dimension == 2
    assert piece.vertices == ((half, quarter, 1), (half, 1, 1), (1, quarter, 1), (1, 1, 1))
    assert ["3/4", "1/2", 1] in piece
    assert ["3/4", "1/5", 1] not in every


def test_three_equilibria_with_different_revenues():
    every = pacing_equilibria(THREE_REVENUES, "second")
    assert [piece.lowest.revenue for piece in every.pieces] == [3, Fraction(402, 101), 102]


def test_a_larger_market():
    assert_agrees_with_z3(market_of(3, 7, thousandths))


@pytest.mark.parametrize("draw", [thousandths, lambda rng: rng.choice([0, 0, 0, 1, 2, 3])])
def test_the_short_cut_serves_more_bidders_than_the_search_can(monkeypatch, draw):
    monkeypatch.setattr(search, "witnesses", None)
    game = market_of(20, 30, draw)
    found = pacing_equilibrium(game, "second")
    assert check_pacing(game, found.alpha, found.shares, "second")


def test_the_search_takes_over_from_the_short_cut(monkeypatch):
    monkeypatch.setattr(discounts, "_MOST_ROUNDS", 0)
    for game in (THREE_REVENUES, *map(tied_market, range(10))):
        assert pacing_equilibrium(game, "second").alpha in pacing_equilibria(game, "second")
