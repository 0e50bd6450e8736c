"""The streamed faces against the lattice's, and the kernel against exact arithmetic."""

import random
from fractions import Fraction
from itertools import cycle

import pytest

from aps_geometry import Game, least_epsilon, solve
from aps_geometry.cells import decompose, sieve
from aps_geometry.cells.program import face_rows
from aps_geometry.cells.sieve import KERNEL, Sieve
from aps_geometry.cells.simplex import Program
from aps_geometry.cells.size import list_pencils
from aps_geometry.cells.verdicts import FaceVerdicts
from aps_geometry.cells.walk import part_count, parts, points
from aps_geometry.examples import uniform
from aps_geometry.model.exact import exact, fractions
from arrangement.watch import Watch
from tests.support import awkward_game

GAMES = [
    *(awkward_game(seed, n, m) for seed in range(12) for n, m in [(2, 8), (3, 3)]),
    Game([[1, 2], [2, 0], [1, 1], [0, 3]]),
    Game([[1, 2], [1, 2], [1, 1], [2, 2]]),
    Game([[1, 0], [2, 0], [3, 0], [3, 1], [0, 1]]),
]


@pytest.fixture(scope="module", autouse=True)
def _kernel():
    KERNEL.wait()


def sieve_of(game):
    made = Sieve(*list_pencils(game, True, 10**9))
    assert made.uses_kernel
    return made


def passed(made, part, ceiling):
    return [point for _, point in made.sift(part, ceiling) if point is not None]


@pytest.mark.parametrize(("game", "size"), list(zip(GAMES, cycle([1, 20, 500]))))
def test_the_parts_hold_each_face_of_the_lattice_once(game, size):
    cells = decompose(game)
    pieces = list(parts(game.n, cells._layout.pencils, size))
    found = [p for part in pieces for p in points(game.n, cells._layout.pencils, part)]
    indices = [cells.faces.locate(fractions(point)).index for point in found]
    assert sorted(indices) == list(range(len(cells)))
    assert part_count(game.n, cells._layout.pencils, size) == len(pieces)


@pytest.mark.parametrize("game", GAMES)
def test_the_kernel_refutes_no_face_at_its_own_least_epsilon(game):
    made, box = sieve_of(game), Program.start(game.n, Fraction(0))
    for part in made.parts():
        plain = list(points(game.n, made.pencils, part))
        least = iter(box.add(face_rows(game.exact_values, made.pencils, p)).epsilon for p in plain)
        # While each face passes, the ceiling is asked for once a face.
        assert passed(made, part, lambda least=least: next(least, None)) == plain


def test_the_kernel_refutes_just_the_faces_above_the_ceiling():
    game = uniform(3, 3, 1)
    made, box = sieve_of(game), Program.start(3, Fraction(0))
    ceiling, kept, total = exact(least_epsilon(game).epsilon * 2), 0, 0
    for part in made.parts():
        plain = list(points(3, made.pencils, part))
        rows = (face_rows(game.exact_values, made.pencils, point) for point in plain)
        low = [p for p, own in zip(plain, rows, strict=True) if box.add(own).epsilon <= ceiling]
        assert passed(made, part, lambda: ceiling) == low
        kept, total = kept + len(low), total + len(plain)
    assert 0 < kept < total / 2


@pytest.mark.parametrize("gap", [20, 60])
def test_hyperplanes_that_all_but_meet_are_told_apart(gap):
    tiny = Fraction(1, 10**gap)
    game = Game([[1, 2 + tiny, 3], [2, 4, 6 - tiny], [3 + tiny, 6, 9]])
    made = sieve_of(game)
    counts = (count for part in made.parts() for count, _ in made.sift(part, lambda: tiny))
    assert sum(counts) == len(decompose(game))


def test_many_items_are_sorted_as_few_are():
    rng = random.Random(0)
    game = Game([[rng.randint(1, 2) for _ in range(400)] for _ in range(3)])
    assert least_epsilon(game, "faces").epsilon == least_epsilon(game).epsilon


@pytest.mark.parametrize("seed", range(6))
def test_the_answer_is_the_same_before_the_kernel_is_compiled(seed, monkeypatch):
    game = awkward_game(seed + 40, 3, 3)

    def answers():
        least = least_epsilon(game, "faces")
        return least, solve(game, least.regret, "faces"), solve(game, least.epsilon / 2, "faces")

    compiled = answers()
    monkeypatch.setattr(sieve.KERNEL, "is_ready", lambda: False)
    assert answers() == compiled


def test_values_beyond_the_range_of_doubles_are_solved_exactly():
    game = Game([[Fraction(1, 10**400), 1], [Fraction(3, 10**400), Fraction(3, 10)], [0, 1]])
    by_faces, by_search = least_epsilon(game, "faces"), least_epsilon(game)
    assert (by_faces.epsilon, by_faces.attained) == (by_search.epsilon, by_search.attained)


@pytest.mark.parametrize("game", [uniform(3, 3, 0), Game([[1, 2, 0], [2, 1, 1], [1, 1, 1]])])
def test_the_sifted_verdicts_know_the_holders_and_the_best_faces(game):
    cells, epsilon = decompose(game), least_epsilon(game).regret * Fraction(11, 10)
    every, sifted = FaceVerdicts(cells, epsilon), FaceVerdicts(cells, epsilon)
    every.decide(Watch())
    sifted.decide(Watch(), best=5)
    indices = range(len(cells))
    assert list(map(sifted.holds, indices)) == list(map(every.holds, indices))
    assert sorted(sifted.least.values())[:5] == sorted(every.least.values())[:5]
    assert len(sifted.least) < len(every.least) == sifted.decided


def test_the_cdd_enumerator_gives_the_same_cells():
    game = uniform(3, 2, 0)
    plain, fast = decompose(game, method="cdd"), decompose(game)
    first, second = ([(c.signs, c.least_epsilon()[:2]) for c in cells] for cells in (plain, fast))
    assert sorted(first) == sorted(second)


def test_an_exact_lp_of_many_rows_takes_few_pivots():
    game, pivots = uniform(2, 1500, 0), []
    made = sieve_of(game)
    point = next(points(2, made.pencils, next(made.parts())))
    rows = face_rows(game.exact_values, made.pencils, point)
    Program.start(2, Fraction(0)).add(rows, watch=Watch(listener=pivots.append))
    assert 0 < len(pivots) < len(rows) / 30
