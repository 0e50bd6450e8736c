import pickle
import random
from fractions import Fraction

import pandas as pd
import pytest

from aps_geometry import Game, InputError, best_response, best_response_dynamics, check, outcome
from aps_geometry.examples import replicate
from aps_geometry.model.auction import standings
from aps_geometry.model.deviations import scan_deviations
from aps_geometry.model.exact import exact
from aps_geometry.report.verdicts import verdict_lines
from tests.support import GADGET, awkward_game, utility_by_definition, with_awkward_budgets
from tests.z3_model import has_equilibrium

TIGHT = GADGET.with_budgets(["1/5", "1/10"])


def _case(seed):
    """A game whose budgets are often met exactly, and a profile with many ties."""
    rng = random.Random(seed)
    game = awkward_game(seed, bidders=3, items=5)
    alpha = [Fraction(rng.randint(0, 4), 4) for _ in range(game.n)]
    return with_awkward_budgets(game, rng, alpha), alpha


@pytest.mark.parametrize(
    "budgets",
    [
        [3, "9/2", None],
        (3.0, 4.5, float("inf")),
        ["3", "4.5", "none"],
        {"b": "9/2", "a": 3},
        pd.Series({"b": 4.5, "a": 3}),
        pd.Series([3, 4.5, float("inf")]),
    ],
)
def test_every_way_to_give_budgets(budgets):
    assert Game([[9], [9], [9]], list("abc"), budgets=budgets).budgets == (3, Fraction(9, 2), None)


@pytest.mark.parametrize(
    ("budgets", "message"),
    [
        ([1], r"one per bidder \(2\), got 1"),
        ([1, -2], "entry 2: the budget -2 is negative"),
        ([float("nan"), 1], "entry 1: the budget is missing .* write None"),
        ([True, 1], "entry 1: True is not a number"),
        ({"Cy": 1}, "'Cy' is no bidder"),
        ({"Bo": "much"}, "budgets, 'Bo': 'much' is not a number"),
        (pd.Series([1, 2], ["Bo", "Bo"]), "'Bo' has two different budgets"),
        (3, "one budget per bidder.*got int"),
        ("12", "got str"),
    ],
)
def test_bad_budgets_are_refused_with_the_place(budgets, message):
    with pytest.raises(InputError, match=message):
        Game([[1], [1]], ["Ann", "Bo"], budgets=budgets)


def test_budgets_are_part_of_the_game():
    assert GADGET.budgets == (None, None)
    assert len({GADGET, GADGET.with_budgets([None, None]), TIGHT.with_budgets(None)}) == 1
    assert TIGHT != GADGET
    assert pickle.loads(pickle.dumps(TIGHT)) == TIGHT
    assert str(TIGHT).splitlines()[-1].split() == ["bidder", "2", "1/2", "3/10", "1/10"]


def test_a_budget_can_bind_only_below_the_value_of_everything():
    assert not GADGET.with_budgets(["3/2", "4/5"]).budgets_can_bind
    assert GADGET.with_budgets(["3/2", "79/100"]).budgets_can_bind
    assert not TIGHT.with_budgets(None).budgets_can_bind


def test_a_bid_at_a_threshold_is_allowed_where_one_just_above_is_not():
    """At 1/2 the middle bidder wins her tie with the last one, and loses that with the first."""
    game = Game([[1, 0], [1, 1], [0, 1]], budgets=[None, "1/2", None])
    reply = best_response(game, ["1/2", 0, "1/2"], 1)
    assert (reply.payoff, reply.attained, reply.items) == (Fraction(1, 2), True, (1,))
    assert (reply.unaffordable.payoff, reply.unaffordable.spending) == (1, 1)
    # Just above 1/2 both items cost more than 1, so a budget of 1 is still too little.
    assert best_response(game.with_budgets([0, 1, 0]), ["1/2", 0, "1/2"], 1).items == (1,)
    assert best_response(game.with_budgets([0, 1.01, 0]), ["1/2", 0, "1/2"], 1).items == (0, 1)


def test_an_infeasible_profile_is_no_equilibrium_at_any_epsilon():
    verdict = check(Game([[1], [1]], budgets=["1/4", None]), [1, 1], 100)
    assert (verdict.regret, verdict.feasible, bool(verdict)) == (0, False, False)
    assert verdict.outcome.overspenders == (0,)
    assert (verdict.spending, verdict.liquid_welfare) == ((1, 0), Fraction(1, 4))


@pytest.mark.parametrize("seeds", [range(k, k + 10) for k in range(0, 40, 10)], ids=str)
def test_the_verifier_agrees_with_the_definition(seeds):
    for seed in seeds:
        game, alpha = _case(seed)
        verdict = check(game, alpha)
        assert has_equilibrium(game, verdict.regret, at=alpha) == verdict.feasible
        if verdict.regret:
            assert not has_equilibrium(game, verdict.regret * (1 - Fraction(1, 10**99)), at=alpha)


def test_each_deviation_of_the_scan_is_what_the_auctions_give():
    for seed in range(200):
        game, alpha = _case(seed)
        values = game.exact_values
        ranked = standings(values, list(map(exact, alpha)))
        for i in range(game.n):
            scan = scan_deviations(values[i], i, ranked, game.exact_budgets[i])
            for deviation in scan.deviations:
                nudge = 0 if deviation.attained else Fraction(1, 10**200)
                moved = [*alpha[:i], Fraction(deviation.threshold) + nudge, *alpha[i + 1 :]]
                sale = outcome(game, moved)
                won = tuple(j for j, winner in enumerate(sale.winners) if winner == i)
                assert (won, sale.values_won[i]) == (scan.items(deviation), deviation.value)
                assert deviation.allowed == (i not in sale.overspenders)
                rival = 0 if deviation.rival is None else alpha[deviation.rival]
                assert deviation.threshold == deviation.slope(values, i) * rival
            allowed = [deviation.allowed for deviation in scan.deviations]
            assert allowed == sorted(allowed, reverse=True)


def test_every_move_of_the_dynamics_is_affordable_and_has_a_reason():
    for seed in range(60):
        game, alpha = _case(seed)
        run = best_response_dynamics(game, alpha, step="1/4", max_steps=12)
        for mover, before, after in zip(run.movers, run.path, run.path[1:], strict=False):
            assert mover not in outcome(game, after).overspenders
            if mover not in outcome(game, before).overspenders:
                utilities = [utility_by_definition(game.values, x, mover) for x in (before, after)]
                assert utilities[0] < utilities[1]
        assert (run.status == "converged") == check(game, run.alpha).is_equilibrium


def test_replication_multiplies_the_budgets_and_so_the_regrets():
    for seed in range(30):
        game, alpha = _case(seed)
        once, thrice = check(game, alpha), check(replicate(game, 3, padding=1), alpha)
        assert thrice.regrets == tuple(3 * regret for regret in once.regrets)
        assert thrice.feasible == once.feasible


def test_the_report_says_who_overspends_and_what_a_budget_rules_out():
    verdict = check(TIGHT, ["1/2", "1/4"])
    for report in ("\n".join(verdict_lines(verdict, False)), verdict._repr_html_()):
        assert "bidder 1 spends 3/4 (0.75), but her budget is 1/5 (0.2)." in report
        assert (
            "bidder 2 would gain almost 1/4 (0.25) by moving to just above 1/2 (0.5), but that "
            "costs more than 1/4 (0.25), and her budget is 1/10 (0.1)."
        ) in report
        assert "Liquid welfare 1/5 (0.2)." in report
