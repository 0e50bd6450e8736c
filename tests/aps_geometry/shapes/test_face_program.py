"""The geometry of a face's LP, against the verifier and cdd."""

import math
import random
from fractions import Fraction

import pytest

from aps_geometry import Game, check
from aps_geometry.cells import decompose
from aps_geometry.linear import find_point, unit_box
from aps_geometry.shapes.face_program import FaceProgram
from aps_geometry.shapes.polygons import centre
from tests.support import GADGET, awkward_game, with_awkward_budgets

GAMES = [
    GADGET,
    Game([[1, 0, 0], [0, 1, 0], [0, 0, 1]]),
    Game([[4, 5], [9, 2], [4, 3], [1, 6]]),
    *(game for seed in range(16) if (game := awkward_game(seed)).n in (2, 3)),
]
GAMES += [
    GADGET.with_budgets(["1/5", "1/10"]),
    *(with_awkward_budgets(game, random.Random(k)) for k, game in enumerate(GAMES[1:9])),
]
TINY = Fraction(1, 10**30)


def programs(game):
    cells = decompose(game)
    sample = random.Random(0).sample(list(cells), min(10, len(cells)))
    return [FaceProgram(cell) for cell in sample if cell.least_epsilon().epsilon < math.inf]


@pytest.mark.parametrize("game", GAMES)
def test_the_chart_is_empty_just_when_the_face_is(game):
    for program in programs(game):
        least, attained, _ = program.least
        assert (program.feasible(least) is not None) == attained
        assert not least or program.feasible(least - TINY) is None
        alpha = program.chart.profile(centre(program.feasible(least + TINY).corners))
        assert check(game, alpha, least + TINY)
        assert all(wall.holds(alpha) for wall in program.cell.region)
        loose = program.feasible(program.loose_epsilon)
        assert game.budgets_can_bind or set(loose.corners) == set(program.face.corners)


@pytest.mark.parametrize("game", GAMES)
def test_the_conflict_is_infeasible_and_no_row_of_it_is_spare(game):
    for program in programs(game):
        least, attained, _ = program.least
        if attained and not least:
            assert program.conflict == []
            continue
        rows = [program.conditions[k].at(least - TINY * attained) for k in program.conflict]
        assert find_point(game.n, [*rows, *unit_box(game.n)]) is None
        for k in range(len(rows)):
            assert find_point(game.n, [*rows[:k], *rows[k + 1 :], *unit_box(game.n)]) is not None


def test_rows_are_named_by_their_deviation():
    program = FaceProgram(decompose(GADGET).locate(["2/9", "5/12"]))
    rows = [program.conditions[k] for k in program.conflict]
    assert {row.letter: row.name(GADGET.bidders, GADGET.items) for row in rows} == {
        "A": "bidder 1 bids for item 2",
        "B": "bidder 1 bids for item 2 and item 1",
        "C": "bidder 2 bids for item 1",
    }


@pytest.mark.parametrize("game", GAMES)
def test_the_conditions_are_the_rows_of_the_cell(game):
    for program in programs(game):
        rows = [condition.at(Fraction(1, 7)) for condition in program.conditions]
        assert sorted([*rows, *unit_box(game.n)]) == sorted(program.cell.constraints("1/7"))
