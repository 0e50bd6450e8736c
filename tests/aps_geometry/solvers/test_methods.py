from fractions import Fraction

import pytest

from aps_geometry import Game, InputError, check, least_epsilon, solve
from aps_geometry.cells import decompose
from aps_geometry.cells.sieve import KERNEL
from aps_geometry.examples import small_integers, sparse, uniform
from aps_geometry.linear import find_point
from aps_geometry.solvers import faces_cdd
from tests.support import GADGET, GAME_CASES, awkward_game, course_bids
from tests.z3_model import has_equilibrium

METHODS = ("faces", "faces-cdd", "two-bidder", "few-items")
TINY = Fraction(1, 10**99)


@pytest.fixture(scope="module", autouse=True)
def _kernel():
    KERNEL.wait()


def fits(method, values):
    """The sizes that a test can afford. ``benchmarks/faces.py --cases`` runs the larger ones."""
    n, m = len(values), len(values[0])
    valued = sum(Fraction(value) > 0 for row in values for value in row)
    return {
        "faces": n <= 2 or valued <= {3: 15, 4: 7, 5: 5}.get(n, 0),
        "faces-cdd": valued <= (6 if n <= 2 else 4),
        "two-bidder": n == 2,
        "few-items": m <= 6,
    }[method]


def assert_turns_at(game, method, least, attained):
    for epsilon, exists in ((least, attained), (least + TINY, True), (least - TINY, False)):
        if epsilon >= 0:
            result = solve(game, epsilon, method)
            assert (result.status, result.method) == ("found" if exists else "none", method)
            assert check(game, result.alpha, epsilon) if exists else result.alpha is None


@pytest.mark.parametrize(
    ("method", "case"),
    [
        pytest.param(method, case, id=f"{method}-{case['name']}")
        for method in METHODS
        for case in GAME_CASES
        if fits(method, case["values"])
    ],
)
def test_reference_games(method, case):
    game = Game(case["values"])
    assert_turns_at(game, method, Fraction(case["least_epsilon"]), case["attained"])
    assert solve(game, case["at"]["epsilon"], method).status == "found"


@pytest.mark.parametrize("seed", range(11))
@pytest.mark.parametrize(("n", "m"), [(3, 3), (3, 2), (2, 4)])
def test_agreement_with_a_z3_model_of_the_definition(n, m, seed):
    game = awkward_game(seed, n, m)
    least = min(cell.least_epsilon().epsilon for cell in decompose(game))
    for epsilon in {least, least * Fraction(999, 1000), least + game.optimal_welfare / 1000}:
        expected = "found" if has_equilibrium(game, epsilon) else "none"
        for method in METHODS if game.n == 2 else ("faces", "few-items"):
            assert solve(game, epsilon, method).status == expected


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize(("method", "n", "m"), [("two-bidder", 2, 30), ("few-items", 6, 3)])
def test_agreement_with_the_search(method, n, m, seed):
    game = awkward_game(seed, n, m)
    least = least_epsilon(game)
    assert_turns_at(game, method, least.epsilon, least.attained)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize(("n", "m"), [(3, 5), (4, 2)])
def test_the_least_over_all_faces_is_that_of_the_search(n, m, seed):
    game = awkward_game(seed, n, m)
    by_faces, by_search = least_epsilon(game, "faces"), least_epsilon(game)
    assert (by_faces.epsilon, by_faces.attained) == (by_search.epsilon, by_search.attained)
    assert (by_faces.method, by_faces.regret) == ("faces", check(game, by_faces.alpha).regret)
    assert_turns_at(game, "faces", by_search.epsilon, by_search.attained)


@pytest.mark.parametrize("seed", range(12))
def test_the_plain_method_agrees_with_the_fast_one(seed):
    game = awkward_game(seed, 3, 2)
    least = least_epsilon(game, "faces")
    for epsilon in {least.epsilon, max(0, least.epsilon - TINY)}:
        plain, fast = solve(game, epsilon, "faces-cdd"), solve(game, epsilon, "faces")
        assert plain.status == fast.status
        assert plain.status == "found" or plain.faces == fast.faces


@pytest.mark.parametrize("draw", [uniform, sparse, small_integers])
@pytest.mark.parametrize(("n", "m"), [(8, 3), (20, 2)])
def test_few_items_with_many_bidders(draw, n, m):
    game = draw(n, m, 1)
    least = least_epsilon(game)
    assert_turns_at(game, "few-items", least.epsilon, least.attained)


@pytest.mark.parametrize("method", METHODS)
def test_the_gadget(method):
    assert solve(GADGET, "2/25", method).status == "none"
    assert solve(GADGET, "7/72", method).regret == Fraction(7, 72)


@pytest.mark.parametrize("method", METHODS)
def test_a_game_without_values(method):
    assert solve(Game([[0, 0], [0, 0]]), 0, method).status == "found"


def test_the_course_bids():
    game = course_bids([0, 1, 2])
    by_faces, by_search = least_epsilon(game, "faces"), least_epsilon(game)
    assert (by_faces.epsilon, by_faces.attained) == (by_search.epsilon, by_search.attained)
    assert_turns_at(game, "faces", by_search.epsilon, by_search.attained)


def test_a_solution_is_true_only_if_found():
    assert solve(GADGET, "7/72")
    assert not solve(GADGET, "2/25")
    assert not solve(uniform(3, 9, 0), 0, "faces", max_faces=1)


def test_a_proof_takes_one_lp_per_face_or_split(monkeypatch):
    game = uniform(3, 3, 0)
    result = solve(game, 0, "faces")
    assert (result.status, result.faces) == ("none", len(decompose(game)))
    solved = []
    monkeypatch.setattr(faces_cdd, "find_point", lambda *lp: solved.append(find_point(*lp)))
    result = solve(GADGET, 0, "faces-cdd")
    assert solved == [None] * len(decompose(GADGET)) == [None] * result.lps
    result = solve(uniform(2, 200, 0), 0, "two-bidder")
    assert (result.status, result.lps) == ("none", 201)


@pytest.mark.parametrize(
    ("method", "n", "m", "message"),
    [
        ("two-bidder", 3, 2, "exactly 2 bidders.*has 3.*search"),
        ("two-bidder", 1, 2, "has 1"),
        ("few-items", 3, 13, "stops at 12.*has 13.*search"),
        ("few-items", 2, 60, "two-bidder or search"),
    ],
)
def test_a_misfit_says_why_and_what_to_use(method, n, m, message):
    with pytest.raises(InputError, match=message):
        solve(uniform(n, m, 0), 0, method)


def test_unvalued_items_do_not_count_against_few_items():
    padded = Game([[*row, *[0] * 20] for row in GADGET.values])
    assert solve(padded, "7/72", "few-items").status == "found"


@pytest.mark.parametrize(
    ("method", "n", "m"), [("faces", 4, 30), ("faces-cdd", 3, 9), ("few-items", 6, 4)]
)
def test_over_the_limit_the_answer_is_unknown(method, n, m):
    game = uniform(n, m, 0)
    epsilon = least_epsilon(game).epsilon if method == "few-items" else 0
    result = solve(game, epsilon, method, max_faces=1)
    assert result.status == "unknown"
    assert "max_faces" in result.reason
    assert "--" not in result.reason
    assert "search" in result.reason
