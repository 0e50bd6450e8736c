"""Every answer gets a certificate that the checker accepts, and that reads as a case analysis."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from aps_geometry import (
    Game,
    InputError,
    TooLargeError,
    certify,
    least_epsilon,
    read_certificate,
    solve,
    write_certificate,
)
from aps_geometry.certificate import checker
from aps_geometry.certificate.narration import narrate
from aps_geometry.certificate.prover import tree
from aps_geometry.examples import no_equilibrium, small_integers, sparse, uniform
from aps_geometry.io.saved_games import game_document
from tests.support import GADGET, GAME_CASES, awkward_game, course_bids


def proved(result):
    """The certificate, which ``certify`` has put through the checker."""
    certificate = certify(result)
    assert (certificate.game.values, certificate.epsilon) == (result.game.values, result.epsilon)
    return certificate


def side_by_side(*games):
    """The games as separate markets, with their bidders and their items shuffled together."""
    rng, width = random.Random(1), sum(game.m for game in games)
    rows, start = [], 0
    for game in games:
        rows += [[0] * start + [*row] + [0] * (width - start - game.m) for row in game.values]
        start += game.m
    order = rng.sample(range(width), width)
    return Game([[row[j] for j in order] for row in rows[::2] + rows[1::2]])


def test_every_reference_game_is_proved_by_all_the_rules_together():
    rules = Counter()
    for case in GAME_CASES:
        certificate = proved(least_epsilon(Game(case["values"])))
        document = certificate.document
        assert document["epsilon"] == case["least_epsilon"], case["name"]
        assert document["claim"] == ("attained" if case["attained"] else "unattained")
        rules.update(step[0] for step in document.get("proof", ()))
        if len(document.get("proof", ())) < 200:
            assert "ε" in "".join(narrate(document))
    assert {"rule_" + name for name in rules} == {n for n in dir(checker.Replay) if "rule_" in n}


@pytest.mark.parametrize("seed", range(40))
def test_ties_zeros_and_extreme_values(seed):
    game = awkward_game(seed, 4, 5)
    least = least_epsilon(game)
    proved(least)
    for epsilon in (least.epsilon, least.epsilon * (1 - Fraction(1, 10**30))):
        result = solve(game, epsilon)
        assert proved(result).document["claim"] == result.status


@pytest.mark.parametrize(
    "game",
    [
        uniform(10, 10, 1010),
        uniform(3, 40, 1),
        uniform(40, 3, 1),
        sparse(12, 12, 1),
        small_integers(6, 8, 1),
        no_equilibrium(9),
        Game([[value * Fraction(10) ** -900 for value in row] for row in uniform(5, 5).values]),
        Game([[10**200, 1, 3], [10**200 - 1, 2, 2], [5, 1, 4]]),
        Game([[1 + Fraction(j**i, 10**25) for j in range(12)] for i in range(3)]),
        Game([[Fraction(1, 2) + Fraction(1, 10**3000 + 7), 1], ["1/2", 0.3], [0, 0.01]]),
        Game([[0, 0], [0, 0]]),
    ],
    ids=lambda game: f"{game.n}x{game.m}",
)
def test_larger_and_stranger_games(game):
    proved(least_epsilon(game))


def test_the_course_bids():
    assert round(proved(least_epsilon(course_bids())).epsilon, 4) == Fraction("24.1195")


@pytest.mark.parametrize(
    "others", [[[[1], [2]], [[0]]], [[[1, 2], [1, "3/5"]], [[1], [1]]], [[[1, 1]], GADGET.values]]
)
def test_the_proof_is_about_one_market(others):
    game = side_by_side(GADGET, *map(Game, others))
    least = least_epsilon(game)
    document = proved(least).document
    assert document["claim"] == ("attained" if least.attained else "unattained")
    assert len(document["bidders"]) == 2 < game.n
    assert len(proved(solve(game, least.epsilon * Fraction(99, 100))).document["bidders"]) == 2


def test_a_limit_is_found_in_each_market_that_needs_one():
    game = Game([[1, 0, 0], [0, 3, 0], [2, 0, 0], [0, 4, 0], [0, 0, 1]])
    document = proved(least_epsilon(game)).document
    assert (document["claim"], document["limit"][:4]) == ("unattained", ["1", "1", "1/2", "3/4"])


def test_proportional_items_are_one_lot():
    game = Game([["1/4", 1, "1/4", 0], ["1/4", "3/10", "1/4", 0]])
    certificate = proved(least_epsilon(game))
    assert sorted(certificate.document["lots"]) == [[0, 2], [1]]
    assert "count as one: 1+3." in certificate.case_analysis()


@pytest.mark.parametrize("method", ["faces", "faces-cdd", "two-bidder", "few-items"])
def test_any_method_s_answer_can_be_proved(method):
    assert proved(solve(GADGET, "2/25", method)).document["claim"] == "none"
    assert proved(solve(GADGET, "1/10", method)).document["claim"] == "found"
    assert proved(least_epsilon(Game([[1], [2]]), "faces")).document["claim"] == "unattained"


def test_the_gadget_s_proof_fits_on_a_page():
    for result in (least_epsilon(GADGET), solve(GADGET), solve(GADGET, "2/25")):
        lines = certify(result).case_analysis().splitlines()
        assert len(lines) <= 30
        assert lines[-1] == "So there is no such profile."
    assert "gives 7/72 < ε. Contradiction." in certify(least_epsilon(GADGET)).case_analysis()


def test_a_saved_certificate_holds_the_game_as_a_saved_result_does(tmp_path):
    game = Game(GADGET.values, ["Ann", "Bø"], ["x", "y"])
    certificate = certify(least_epsilon(game))
    write_certificate(certificate, tmp_path / "proof.json")
    assert read_certificate(tmp_path / "proof.json") == certificate
    assert certificate.document["game"] == game_document(game)


def test_a_wrong_or_unknown_result_gets_none():
    least = least_epsilon(GADGET)
    for wrong in (
        replace(least, epsilon=Fraction(1, 10)),
        replace(least, epsilon=Fraction(1, 11)),
        replace(least, attained=False),
        replace(least, epsilon=Fraction(1, 11), attained=False),
        replace(solve(GADGET), epsilon=Fraction(7, 72)),
    ):
        with pytest.raises(InputError, match="the result is wrong"):
            certify(wrong)
    with pytest.raises(InputError, match="unknown"):
        certify(least_epsilon(GADGET, time_limit=0))
    with pytest.raises(InputError, match="got Game"):
        certify(GADGET)


def test_budgets_are_refused_unless_they_never_bind():
    binding = GADGET.with_budgets(["1/5", "1/10"])
    for result in (solve(binding), solve(binding, 1), least_epsilon(binding)):
        with pytest.raises(InputError, match="does not support budgets: use write_result"):
            certify(result)
    slack = GADGET.with_budgets(["3/2", None])
    assert certify(least_epsilon(slack)) == certify(least_epsilon(GADGET))


def test_limits(monkeypatch, tmp_path):
    result = least_epsilon(uniform(3, 12))
    with pytest.raises(TooLargeError, match="time limit"):
        certify(result, time_limit=0)
    monkeypatch.setattr(checker, "MAX_BYTES", 100)
    with pytest.raises(TooLargeError, match="100 bytes"):
        write_certificate(certify(result), tmp_path / "proof.json")
    assert list(tmp_path.iterdir()) == []
    monkeypatch.setattr(tree, "_MAX_STEPS", 5)
    with pytest.raises(TooLargeError, match="5 steps"):
        certify(result)
