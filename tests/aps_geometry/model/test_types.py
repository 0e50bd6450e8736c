import math
import pickle
import random
from fractions import Fraction
from itertools import product

import pytest

from aps_geometry import Game, InputError, TooLargeError, check, least_epsilon
from aps_geometry.examples import replicate
from aps_geometry.report.verdicts import verdict_lines
from tests.support import GADGET, utility_by_definition

TYPES = {"Ann": [("1/2", [1, 2]), ("1/2", [3, 1])], "Bo": [("1/3", [2, 2]), ("2/3", [1, 0])]}
_NUDGE = Fraction(1, 10**30)


def _random_types(rng):
    m = rng.randint(1, 3)
    types = []
    for _ in range(rng.randint(1, 3)):
        weights = [rng.randint(1, 3) for _ in range(rng.randint(1, 2))]
        rows = [[rng.randint(0, 3) for _ in range(m)] for _ in weights]
        types.append(
            [(Fraction(w, sum(weights)), row) for w, row in zip(weights, rows, strict=True)]
        )
    return types


def _interim_utility(types, strategies, i, k, multiplier):
    """What type k of bidder i expects, by one auction for each draw of the others' types."""
    total = Fraction(0)
    for draw in product(*(range(len(own)) for own in types)):
        if draw[i] == k:
            chance = math.prod(types[b][t][0] for b, t in enumerate(draw) if b != i)
            values = [types[b][t][1] for b, t in enumerate(draw)]
            alpha = [multiplier if b == i else strategies[b][t] for b, t in enumerate(draw)]
            total += chance * utility_by_definition(values, alpha, i)
    return total


def _interim_best(types, strategies, i, k, budget):
    """Her utility falls between ties, so try each tie and a multiplier a hair above it."""
    ties = {Fraction(0)}
    for own, multipliers in zip(types, strategies, strict=True):
        for (_, row), x in zip(own, multipliers, strict=True):
            ties.update(x * bid / v for bid, v in zip(row, types[i][k][1], strict=True) if v)
    best = Fraction(0)
    for tie in (tie for tie in ties if tie < 1):
        for x in (tie, tie + _NUDGE):
            won = _interim_utility(types, strategies, i, k, x) / (1 - x)
            if budget is None or x * won <= budget:
                best = max(best, (1 - tie) * won)
    return best


@pytest.mark.parametrize("seed", range(40))
def test_utilities_and_regrets_are_the_expected_ones_of_the_definition(seed):
    rng = random.Random(seed)
    types = _random_types(rng)
    budgets = [[rng.choice([None, 0, Fraction(1, 2), 1]) for _ in own] for own in types]
    strategies = [[Fraction(rng.randint(0, 3), 4) for _ in own] for own in types]
    game = Game.from_types(types, budgets=budgets)
    verdict = check(game, [x for own in strategies for x in own])
    for row, kind in enumerate(game.bayesian.types):
        i, k = kind.owner, kind.number - 1
        x, budget = strategies[i][k], budgets[i][k]
        utility = _interim_utility(types, strategies, i, k, x)
        regret = _interim_best(types, strategies, i, k, budget) - utility
        assert verdict.outcome.utilities[row] == kind.probability * utility
        assert verdict.interim_regrets[row] == regret
        assert verdict.regrets[row] == kind.probability * regret
        overspends = budget is not None and x * utility / (1 - x) > budget
        assert (row in verdict.outcome.overspenders) == overspends


def test_one_type_each_is_the_ordinary_game():
    game = Game.from_types([[(1, row)] for row in GADGET.values])
    assert game.values == GADGET.values
    assert least_epsilon(game).epsilon == Fraction(7, 72)


def test_types_are_part_of_the_game():
    game = Game.from_types(TYPES, items=["tea", "jam"], budgets={"Bo": 3})
    assert game.items[:3] == ("tea at types 1-1", "jam at types 1-1", "tea at types 1-2")
    assert game.budgets == (None, None, 1, 2)
    assert game == pickle.loads(pickle.dumps(game)) == game.with_budgets([None, [3, 3]])
    assert game != Game(game.values, game.bidders, game.items, budgets=game.budgets)
    twice = replicate(game, 2)
    assert twice.bayesian.items == ("tea #1", "jam #1", "tea #2", "jam #2")
    assert check(twice, [0.5] * 4).regret == 2 * check(game, [0.5] * 4).regret


def test_answers_are_worded_by_bidder_and_type():
    verdict = check(Game.from_types(TYPES, items=["tea", "jam"]), ["1/4", "1/5", "1/5", "1/2"])
    report = "\n".join(verdict_lines(verdict, False))
    assert "4 types would deviate" in report
    assert "Ann, type 1 gains 1/10 (0.1) by moving to 1/5 (0.2), and then wins jam." in report
    for text in (report, verdict._repr_html_()):
        assert "interim regret" in text
        assert "tea, jam (chance 2/3)" in text


@pytest.mark.parametrize(
    ("types", "message"),
    [
        ([], "at least one bidder"),
        ([[]], "'bidder 1': the probabilities of her types add up to 0"),
        ([[(1, [])]], "at least one item"),
        ({"Ann": [(1 / 3, [1])] * 3}, "'Ann': .* add up to 0.9999999999999999, .*\"1/3\""),
        ([[(0, [1]), (1, [2])]], "type 1: the probability 0 is not positive"),
        ([[(1, [1])], [(1, [1, 2])]], "'bidder 2', type 1: expected 1 value"),
        ([[(1, [1, -2])]], "type 1, item 2: the value -2 is negative"),
        ([[(1, 2, 3)]], "type 1: expected a probability and a row of values"),
        ([[1, 2]], "type 1: expected a probability and a row of values, got int"),
    ],
)
def test_bad_types_are_refused_with_the_place(types, message):
    with pytest.raises(InputError, match=message):
        Game.from_types(types)


def test_a_wrong_number_of_budgets_for_the_types_is_refused():
    with pytest.raises(InputError, match=r"budgets, 'Bo': .* one per type \(2\), got 3"):
        Game.from_types(TYPES, budgets={"Bo": [1, 2, 3]})


def test_too_many_profiles_are_refused_with_the_size():
    with pytest.raises(TooLargeError, match="1,099,511,627,776 profiles"):
        Game.from_types([[("1/2", [1]), ("1/2", [2])]] * 40)
    with pytest.raises(TooLargeError, match=r"about 1\.15e\+602 profiles"):
        Game.from_types([[("1/2", [1]), ("1/2", [2])]] * 2000)


def test_a_bidder_stands_for_her_types():
    game = Game.from_types({"Ann": TYPES["Ann"], "Bo": [(1, [2, 2])]})
    assert game.profile({"Ann": [1, "1/2"], "Bo": 0}) == (1, Fraction(1, 2), 0)
    assert game.profile({"Bo, type 1": 0, "Ann": 1}) == (1, 1, 0)
    assert game.bidder_index("Bo") == 2
    with pytest.raises(InputError, match="'Ann' has 2 types: name one, as in 'Ann, type 1'"):
        game.bidder_index("Ann")
    with pytest.raises(InputError, match=r"one multiplier, or one per type \(2\), got 3"):
        game.profile({"Ann": [1, 1, 1], "Bo": 0})
    with pytest.raises(InputError, match="'Ann, type 2' has two multipliers"):
        game.profile({"Ann": 1, "Ann, type 2": 0, "Bo": 0})
