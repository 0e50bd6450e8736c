import random
from fractions import Fraction
from itertools import combinations, permutations

import pytest

from aps_geometry import Game, InputError, TooLargeError, check, least_epsilon, outcome, thresholds
from aps_geometry.cells import decompose, list_hyperplanes
from aps_geometry.examples import small_integers, uniform
from aps_geometry.linear import find_point
from tests.support import GADGET, awkward_game

SEEDS = range(25)


def some_cells(cells, count=25):
    return [cells[k] for k in random.Random(0).sample(range(len(cells)), min(count, len(cells)))]


def another_point(cell, rng):
    weights = [Fraction(rng.randint(1, 1000), 1000 * len(cell.rays)) for _ in cell.rays]
    terms = list(zip(weights, cell.rays, strict=True))
    return [sum(w * ray[i] for w, ray in terms) for i in range(cell.game.n)]


def ties_by_definition(game):
    v, ties = game.values, set()
    for a, b in combinations(range(game.n), 2):
        for j in range(game.m):
            if v[a][j] and v[b][j]:
                ties.add((v[b][j] / v[a][j], "bid", a, b, (j,), None))
        for i in set(range(game.n)) - {a, b}:
            for j, k in permutations(range(game.m), 2):
                if v[a][j] and v[i][j] and v[b][k] and v[i][k]:
                    ratio = v[b][k] / v[i][k] / (v[a][j] / v[i][j])
                    ties.add((ratio, "threshold", a, b, (j, k), i))
    return ties


@pytest.mark.parametrize("seed", SEEDS)
def test_hyperplanes_are_distinct_and_remember_every_comparison(seed):
    game = awkward_game(seed, 4, 3)
    hyperplanes = list_hyperplanes(game)
    listed = [(h.ratio, *c) for h in hyperplanes for c in h.comparisons]
    assert len(listed) == len(set(listed))
    assert set(listed) == ties_by_definition(game)
    assert len(set(hyperplanes)) == len(hyperplanes)
    assert all(h.kind == h.comparisons[0].kind for h in hyperplanes)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cell_fixes_signs_winners_and_orders(seed):
    game, rng = awkward_game(seed, 3, 3), random.Random(seed)
    cells = decompose(game)
    for cell in some_cells(cells):
        alpha = another_point(cell, rng)
        gaps = [alpha[h.a] - h.ratio * alpha[h.b] for h in cells.hyperplanes]
        assert cell.signs == tuple((gap > 0) - (gap < 0) for gap in gaps)
        assert all(alpha[h.a] == h.ratio * alpha[h.b] for h in cell.hyperplanes)
        assert cells.locate(alpha) == cells.locate(cell.point) == cell
        result = outcome(game, alpha)
        assert (cell.winners, cell.runners_up) == (result.winners, result.runners_up)
        for i, order in enumerate(cell.threshold_orders):
            finite = [(t, j) for j, t in enumerate(thresholds(game, alpha, i)) if t is not None]
            assert order == tuple(j for _, j in sorted(finite))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_region_has_one_strict_row_per_facet_and_holds_only_its_cell(seed):
    cells = decompose(awkward_game(seed, 3, 3))
    for cell in some_cells(cells, 10):
        assert sum(row.strict for row in cell.region) == len(cell.facets)
        for other in (cell, *cell.facets, *cell.cofacets, *some_cells(cells, 10)):
            assert all(row.holds(other.point) for row in cell.region) == (other == cell)


@pytest.mark.parametrize("seed", SEEDS)
def test_verdict_and_least_epsilon_agree_with_cdd_and_the_verifier(seed):
    game = awkward_game(seed, 3, 3)
    cells = decompose(game)
    for cell in some_cells(cells, 8):
        least, attained, alpha = cell.least_epsilon()
        assert cells.locate(alpha) == cell
        excess = check(game, alpha).regret - least
        assert excess == 0 if attained else 0 < excess < game.optimal_welfare / 10**6
        tiny = Fraction(1, 10**99)
        for epsilon, exists in ((least, attained), (least + tiny, True), (least - tiny, False)):
            if epsilon >= 0:
                assert (cell.equilibrium(epsilon) is not None) == exists
                assert (find_point(game.n, cell.constraints(epsilon)) is not None) == exists


@pytest.mark.parametrize("seed", range(12))
def test_cdd_gives_the_same_verdict_on_every_face(seed):
    game = awkward_game(seed, 3, 2)
    epsilon = game.optimal_welfare / 8
    for cell in decompose(game):
        by_cdd = find_point(game.n, cell.constraints(epsilon))
        assert (by_cdd is None) == (cell.equilibrium(epsilon) is None)


@pytest.mark.parametrize("seed", range(12))
def test_a_bid_cell_has_the_least_epsilon_of_the_cells_inside_it(seed):
    game = awkward_game(seed, 3, 3)
    coarse, best = decompose(game, thresholds=False), {}
    for cell in decompose(game):
        least, attained, _ = cell.least_epsilon()
        best.setdefault(coarse.locate(cell.point), []).append((least, not attained))
    for cell in coarse:
        least, attained, _ = cell.least_epsilon()
        assert (least, not attained) == min(best[cell])
        assert (cell.equilibrium(least) is not None) == attained
    assert min(min(found) for found in best.values())[0] == least_epsilon(game).epsilon


def test_bid_cells_do_not_claim_threshold_orders():
    cell = decompose(uniform(3, 2, 0), thresholds=False)[-1]
    with pytest.raises(InputError, match="thresholds=True"):
        cell.constraints()


def test_the_origin_gives_an_item_to_the_first_who_values_it():
    origin = decompose(Game([[0, 1, 0], [1, 1, 0]]))[0]
    assert (origin.point, origin.winners) == ((0, 0), (1, 0, None))


def test_labels_use_the_names():
    game = Game(GADGET.values, ["Ann", "Bo"], ["tea", "jam"])
    cell = decompose(game).locate(["1/2", 1])
    assert [(str(row), row.label) for row in cell.constraints("1/10")[:3]] == [
        ("α1 > 3/10 α2", "Ann outbids Bo on jam"),
        ("α1 < α2", "Bo outbids Ann on tea"),
        ("α1 ≤ 1/10 + 3/10 α2", "Ann gains at most ε by bidding for jam"),
    ]


def test_the_graphs_join_cells_across_named_hyperplanes():
    cells = decompose(uniform(3, 2, 0))
    graph = cells.graph()
    assert set(graph.edges) == {(f.index, c.index) for c in cells for f in c.facets}
    assert sum((-1) ** k * count for k, count in enumerate(cells.f_vector)) == 0
    for one, other, crossed in cells.region_graph().edges(data="hyperplanes"):
        pairs = enumerate(zip(cells[one].signs, cells[other].signs, strict=True))
        assert crossed == tuple(k for k, (s, t) in pairs if s != t)


@pytest.mark.parametrize(
    "game",
    [uniform(3, 5, 0), uniform(4, 2, 0), small_integers(3, 12, 0), Game([[1]] * 5), Game([[0]])],
)
def test_the_budget_admits_just_the_games_that_fit(game):
    count = len(decompose(game))
    assert len(decompose(game, max_faces=count)) == count
    with pytest.raises(TooLargeError, match=r"with method search.*with max_faces"):
        decompose(game, max_faces=count - 1)


@pytest.mark.parametrize(
    ("n", "m", "size"),
    [(3, 30, "9,700,000"), (4, 5, "12,000,000"), (3, 1000, "1.2e13"), (200, 3, "at least 1.6e60")],
)
def test_a_large_game_is_refused_before_any_face_is_listed(n, m, size):
    def progress(stage, done, total):
        assert total is None

    with pytest.raises(TooLargeError, match=size):
        decompose(uniform(n, m, 0), progress=progress)


def test_bad_arguments():
    with pytest.raises(InputError, match="expected a Game"):
        decompose([[1, 2]])
    with pytest.raises(InputError, match="max_faces"):
        decompose(GADGET, max_faces=0)
    with pytest.raises(IndexError, match="0 to 7"):
        decompose(GADGET)[8]
