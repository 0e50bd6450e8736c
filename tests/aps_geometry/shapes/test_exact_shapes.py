"""What the pictures compute, checked against the model's definitions."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from aps_geometry import Game, check, least_epsilon, outcome
from aps_geometry.equilibrium_set import equilibria
from aps_geometry.linear import Constraint, find_point
from aps_geometry.model.exact import exact, fraction
from aps_geometry.plot.games.regret import sample_regret
from aps_geometry.plot.games.solved import find_in_slice, find_start
from aps_geometry.plot.games.utility import teeth
from aps_geometry.shapes.allocations import allocation_cells, ties
from aps_geometry.shapes.charts import Chart, Triangle
from aps_geometry.shapes.polygons import (
    HalfPlane,
    Shape,
    Stroke,
    between,
    centre,
    edges,
    hull,
    outline,
)
from aps_geometry.shapes.polytopes import facets, skeleton
from arrangement.watch import Watch
from tests.support import GADGET, awkward_game, utility_by_definition

GAMES = [awkward_game(seed) for seed in range(60)]
PAIRS = [GADGET, *(awkward_game(seed, bidders=2, items=6) for seed in range(60))]
TRIPLES = [game for game in GAMES if game.n == 3]
GRID = [Fraction(k, 6) for k in range(7)]


def points(*pairs):
    return tuple((exact(Fraction(x)), exact(Fraction(y))) for x, y in pairs)


def box(left, right, *strict):
    corners = points((left, 0), (right, 0), (right, 1), (left, 1))
    return Shape(corners, tuple(HalfPlane(*map(exact, row), strict=True) for row in strict))


def area(polygon):
    return sum(p[0] * q[1] - p[1] * q[0] for p, q in edges(polygon)) / 2


def charts(game):
    through = [Fraction(i % 3, 2) for i in range(game.n)]
    return [Chart.slice(through, (0, game.n - 1)), *([Triangle()] if game.n == 3 else [])]


def roomy_epsilon(game):
    return least_epsilon(game).epsilon + game.optimal_welfare / 10


def test_hull_drops_inner_and_collinear_points():
    cloud = points((0, 0), (1, 0), (2, 0), (1, 1), (2, 2), (0, 2))
    assert hull(cloud) == points((0, 0), (2, 0), (2, 2), (0, 2))
    assert hull(cloud[:3]) == points((0, 0), (2, 0))


def test_outline_hides_a_seam_that_one_side_holds():
    strokes = outline([box(0, 1), box(1, 2, (1, 0, -1))])
    assert set(strokes) == set(outline([box(0, 2)]))
    assert len(strokes) == 8


def test_outline_shows_a_crack_that_neither_side_holds():
    strokes = outline([box(0, 1, (-1, 0, 1)), box(1, 2, (1, 0, -1))])
    missing = {stroke.corners for stroke in strokes if not stroke.closed}
    assert missing == {points((1, 0), (1, 1)), points((1, 0)), points((1, 1))}


def test_outline_keeps_a_lone_point_and_a_half_open_segment():
    segment = Shape(points((0, 0), (1, 0)), (HalfPlane(exact(1), exact(0), exact(0), True),))
    assert set(outline([segment, Shape(points((5, 5)))])) == {
        Stroke(points((0, 0), (1, 0)), True),
        Stroke(points((0, 0)), False),
        Stroke(points((1, 0)), True),
        Stroke(points((5, 5)), True),
    }


@pytest.mark.parametrize("game", GAMES + [awkward_game(s, bidders=5, items=6) for s in range(15)])
def test_cells_tile_the_chart_and_have_the_winners_of_the_auction(game):
    items = [j for j in range(game.m) if any(row[j] for row in game.values)]
    for chart in charts(game):
        cells = allocation_cells(game, chart, items)
        assert sum(area(cell.corners) for cell in cells) == area(chart.window)
        assert len({tuple(cell.winners.values()) for cell in cells}) == len(cells)
        for cell in cells:
            winners = outcome(game, chart.profile(centre(cell.corners))).winners
            assert cell.winners == {j: winners[j] for j in items}
        found = ties(game, chart, items)
        for tie in found:
            winners = outcome(game, chart.profile(centre(tie.ends))).winners
            assert {winners[j] for j in tie.items} == {tie.owner}
        changing = {j for j in items if len({cell.winners[j] for cell in cells}) > 1}
        assert {j for tie in found for j in tie.items} == changing


@pytest.mark.parametrize("game", GAMES[:30])
def test_a_slice_shows_just_the_equilibria_and_which_boundaries_are_closed(game):
    epsilon = roomy_epsilon(game)
    pieces = equilibria(game, epsilon).pieces
    chart = Chart.slice(pieces[0].point, (0, 1))
    shapes = [shape for piece in pieces if (shape := chart.shape(piece.constraints))]
    assert shapes
    for point in points(*product(GRID, GRID)):
        assert any(point in s for s in shapes) == bool(check(game, chart.profile(point), epsilon))
    for stroke in outline(shapes):
        # Not the middle, which could be a lone point where an open edge meets another piece.
        point = between(stroke.corners[0], stroke.corners[-1], exact(Fraction(37, 101)))
        assert stroke.closed == bool(check(game, chart.profile(point), epsilon))


@pytest.mark.parametrize("seed", range(20))
def test_solving_a_slice_alone_gives_the_slice_of_the_whole_set(seed):
    game = awkward_game(seed, bidders=5, items=3)
    start, through = find_start(game, roomy_epsilon(game), Watch()), least_epsilon(game).alpha
    free = (0, game.n - 1)
    chart = Chart.slice(through, free)
    alone = find_in_slice(game, start, through, free, Watch())
    whole = equilibria(game, start.epsilon)
    outlines = [
        set(outline(shapes))
        for found in (alone, whole)
        if (shapes := [shape for p in found.pieces if (shape := chart.shape(p.constraints))])
    ]
    assert outlines[0] == outlines[1]


@pytest.mark.parametrize("game", TRIPLES[:12])
def test_the_triangle_shows_a_direction_just_when_its_ray_meets_the_piece(game):
    chart = Triangle()
    for piece in equilibria(game, roomy_epsilon(game)).pieces[:4]:
        shape = chart.shape(piece.constraints)
        own = [] if shape is None else [*shape.corners, *map(centre, edges(shape.corners))]
        for point in [*own, *points(*((x, y) for x, y in product(GRID[::2], GRID) if x + y <= 1))]:
            ray = chart.profile(point)
            rows = [
                r._replace(coefficients=(np.dot(r.coefficients, ray),)) for r in piece.constraints
            ]
            meets = find_point(1, [*rows, Constraint((1,), ">", 0)]) is not None
            assert meets == (shape is not None and point in shape)
        if shape is not None:
            assert set(shape.corners) == set(hull(chart.point(v) for v in piece.vertices if any(v)))


@pytest.mark.parametrize("game", TRIPLES[:6])
def test_the_cube_has_every_vertex_and_tells_open_edges_by_the_verifier(game):
    epsilon = roomy_epsilon(game)
    pieces = equilibria(game, epsilon).pieces
    corners = {corner for facet in facets(pieces) for corner in facet}
    assert corners == {v for piece in pieces if piece.dimension > 1 for v in piece.vertices}
    marks = skeleton(pieces)
    assert marks
    for ends, closed in marks:
        middle = [sum(column) / len(ends) for column in zip(*ends, strict=True)]
        assert closed == bool(check(game, middle, epsilon))


@pytest.mark.parametrize("game", GAMES)
def test_teeth_are_the_utility_also_on_each_tie(game):
    rng = random.Random(game.m)
    alpha = tuple(rng.choice(GRID) for _ in range(game.n))
    for i in range(game.n):
        for tooth in teeth(game, alpha, i):
            for own, value in (
                (tooth.low, tooth.tied),
                ((tooth.low + tooth.high) / 2, tooth.value),
            ):
                moved = [*alpha[:i], own, *alpha[i + 1 :]]
                assert (1 - own) * value == utility_by_definition(game.values, moved, i)


@pytest.mark.parametrize("game", [*GAMES[:25], Game([["1e900", 1], [1, "1e-900"]])])
def test_sampled_regret_is_near_the_exact_one(game):
    alpha = np.random.default_rng(0).random((8, game.n))
    top = max(map(max, game.values)) or 1
    expected = [float(check(game, row.tolist()).regret / top) for row in alpha]
    assert sample_regret(game, alpha) == pytest.approx(expected, abs=1e-9)


def test_a_point_of_the_triangle_is_a_profile_up_to_scale():
    point = Triangle().point([Fraction(1, 2), Fraction(1, 4), Fraction(1, 4)])
    assert tuple(map(fraction, point)) == (Fraction(1, 4), Fraction(1, 4))
    assert Triangle().point([1, Fraction(1, 2), Fraction(1, 2)]) == point
