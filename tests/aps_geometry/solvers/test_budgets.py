"""The faces with budgets, against the reference games, z3 and each other."""

import json
import random
from fractions import Fraction

import pytest

from aps_geometry import Game, InputError, check, least_epsilon, solve
from aps_geometry.cells.sieve import KERNEL
from aps_geometry.examples import uniform
from tests.support import CASES, GADGET, awkward_game, with_awkward_budgets
from tests.z3_model import has_equilibrium

BUDGET_CASES = json.loads((CASES / "budget_games.json").read_text())
TINY = Fraction(1, 10**99)


@pytest.fixture(scope="module", autouse=True)
def _kernel():
    assert KERNEL.wait()


def around(least, attained):
    """Epsilons at the least one and on either side, each with whether it has an equilibrium."""
    turn = [(least, attained), (least + TINY, True), (least - TINY, False)]
    return [(epsilon, exists) for epsilon, exists in turn if epsilon >= 0]


def assert_turns_at(game, method, least, attained):
    for epsilon, exists in around(least, attained):
        result = solve(game, epsilon, method, jobs=1)
        assert result.status == ("found" if exists else "none")
        assert not exists or check(game, result.alpha, epsilon)


@pytest.mark.parametrize("case", BUDGET_CASES, ids=range(len(BUDGET_CASES)))
def test_reference_games(case):
    game = Game(case["values"], budgets=case["budgets"])
    least = Fraction(case["least_epsilon"])
    result = least_epsilon(game, "faces", jobs=1)
    assert (result.epsilon, result.attained) == (least, case["attained"])
    assert_turns_at(game, "faces", least, case["attained"])
    if game.n == 2 and game.m <= 3:
        assert_turns_at(game, "faces-cdd", least, case["attained"])


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(("n", "m"), [(3, 2), (2, 3)])
def test_agreement_with_a_z3_model_of_the_definition(n, m, seed):
    game = with_awkward_budgets(awkward_game(seed, n, m), random.Random(seed))
    least = least_epsilon(game, "faces")
    for epsilon, exists in around(least.epsilon, least.attained):
        assert has_equilibrium(game, epsilon) == exists
    assert_turns_at(game, "faces-cdd", least.epsilon, least.attained)


@pytest.mark.parametrize(
    ("budgets", "least", "attained"),
    [
        (["1/4", "1/4"], "21/512", True),
        (["1/5", "1/10"], "7/225", False),
        ([None, "1/10"], 0, True),
    ],
)
def test_the_gadget(budgets, least, attained):
    result = least_epsilon(GADGET.with_budgets(budgets), "faces")
    assert (result.epsilon, result.attained) == (Fraction(least), attained)


def test_the_plain_method_branches_on_few_faces():
    result = solve(GADGET.with_budgets(["1/4", "1/4"]), 0, "faces-cdd")
    assert (result.status, result.faces) == ("none", 8)
    assert result.faces < result.lps < 5 * result.faces


@pytest.mark.parametrize("method", ["two-bidder", "few-items"])
def test_the_other_methods_take_only_budgets_that_cannot_bind(method):
    with pytest.raises(InputError, match="does not support budgets: use method search or faces"):
        solve(GADGET.with_budgets([1, None]), 0, method)
    loose = solve(GADGET.with_budgets(["3/2", 9]), "7/72", method)
    assert loose.alpha == solve(GADGET, "7/72", method).alpha


@pytest.mark.parametrize("time_limit", [0, 0.1])
@pytest.mark.parametrize("budget", [0, Fraction(1, 100)])
def test_a_run_that_is_cut_short_keeps_to_the_budgets(budget, time_limit):
    game = uniform(3, 60, 0).with_budgets([budget, 1, None])
    result = least_epsilon(game, "faces", time_limit=time_limit)
    verdict = check(game, result.alpha)
    assert (result.status, verdict.feasible, verdict.regret) == ("unknown", True, result.epsilon)
