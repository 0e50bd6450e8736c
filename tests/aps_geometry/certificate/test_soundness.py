"""A false claim never passes.

The rules are tested against real profiles, each an equilibrium at its own regret, which no step
may exclude. Whole certificates are then damaged in every field, and moved to false claims.
"""

import copy
import random
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product

import pytest

from aps_geometry import Game, InputError, certify, check, least_epsilon, solve, verify
from aps_geometry.certificate import checker
from aps_geometry.examples import uniform
from tests.support import GADGET, GAME_CASES, awkward_game

HAIR = Fraction(1, 10**9)
TIE = Game([[1], [2]])


def accepts(case, name, *arguments):
    try:
        case.apply([name, *arguments])
    except checker.Invalid:
        return False
    return True


def replay_of(game, epsilon, strict):
    assertion = checker.Assertion("none", game.values, epsilon, Fraction)
    whole = checker.MergedComponent(assertion, list(range(game.n)), [[j] for j in range(game.m)])
    return checker.Replay(whole, epsilon, strict)


def true_case(rng):
    """A game, a profile in it, and a case that holds some of the truth about that profile."""
    n, m = rng.randint(2, 3), rng.randint(1, 3)
    rows = [[rng.choice([0, 1, 1, 2, 3, 4]) for _ in range(m)] for _ in range(n)]
    if not all(map(any, [*rows, *zip(*rows, strict=True)])):
        return true_case(rng)
    game = Game(rows)
    grid = [Fraction(rng.randint(0, 4), 4) for _ in range(n)]
    verdict = check(game, least_epsilon(game).alpha if rng.random() < 0.5 else grid)
    strict = rng.random() < 0.2
    case = replay_of(game, verdict.regret + strict * HAIR**2, strict)
    share = rng.choice([0.5, 0.8, 1])
    for i, alpha in enumerate(verdict.alpha):
        case.strike(
            i, [j for j, w in enumerate(verdict.outcome.winners) if w != i and rng.random() < share]
        )
        case.known.lower[i] = alpha * (rng.random() < share)
        case.known.upper[i] = alpha if rng.random() < share else (1 + alpha) / 2
    for j, price in enumerate(verdict.outcome.prices):
        case.known.least_price[j] = price * (rng.random() < share)
    return game, verdict, case


@pytest.mark.parametrize("seed", range(100))
def test_no_rule_excludes_a_real_profile(seed):
    rng = random.Random(seed)
    game, verdict, case = true_case(rng)
    alpha, winners, prices = verdict.alpha, verdict.outcome.winners, verdict.outcome.prices
    hers = [[j for j, value in enumerate(row) if value] for row in game.values]
    bids = [[i, j] for i, lots in enumerate(hers) for j in lots]
    deviations = [
        [i, list(some)]
        for i, lots in enumerate(hers)
        for k in range(3)
        for some in combinations(lots, k)
    ]
    rows = bids + deviations
    false = [("empty", i) for i in range(game.n)] + [("unmet", row) for row in rows]
    false += [("cap", row, str(alpha[row[0]] - HAIR)) for row in rows]
    false += [("content", row, str(alpha[row[0]] + HAIR)) for row in rows]
    false += [("descent", [], row) for row in rows]
    for j, winner in enumerate(winners):
        dearer = str(prices[j] + HAIR)
        false += [("pays", j, str(alpha[winner] + HAIR)), ("priced", winner, j)]
        false += [("priced", winner, j, row) for row in rows]
        false += [("bid", i, j, dearer) for i in range(game.n)]
        false += [("envy", [row], j, dearer) for row in rows]
        false += [("envy", rng.choices(deviations, k=2), j, dearer) for _ in range(15)]
    for _ in range(40):
        parts = [[rng.choice(rows), str(rng.randint(-1, 3))] for _ in range(rng.randint(1, 3))]
        moves = [[rng.choice(rows), str(Fraction(rng.randint(0, 4), 4)), "0"] for _ in parts]
        false += [("sum", parts), ("descent", [moves], rng.choice(rows))]
    assert [step for step in false if accepts(case, *step)] == []
    chains = [chain for k in range(3) for chain in product(range(game.m), repeat=k)]
    for i, chain in product(range(game.n), chains):
        accepts(case, "outbid", i, list(chain))
    assert all(j in case.known.may_win[winner] for j, winner in enumerate(winners))


@cache
def truth(values):
    least = least_epsilon(Game(values))
    return least.epsilon, least.attained


def is_true(document):
    least, attained = truth(Game(document["game"]["values"]).values)
    epsilon = Fraction(document["epsilon"])
    exists = epsilon > least or (epsilon == least and attained)
    truths = {"found": exists, "none": not exists}
    return truths.get(
        document["claim"], epsilon == least and attained == (document["claim"] == "attained")
    )


def holds(document):
    try:
        return verify(document).holds
    except InputError:
        return False


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def variants(value):
    """What a field might be changed to."""
    yield from (None, [], -1, "0")
    if isinstance(value, list):
        yield from (value[::-1], value + value[-1:], [value])
    elif isinstance(value, int):
        yield from (value + 1, value - 1, bool(value), float(value), str(value))
    elif isinstance(value, str) and checker.NUMBER.fullmatch(value):
        number = Fraction(value)
        yield from map(str, (number + HAIR, number - HAIR, number * 2, number / 2, -number, 1))
    elif isinstance(value, str):
        yield from (name[5:] for name in dir(checker.Replay) if name.startswith("rule_"))
        yield from checker.CLAIMS


def mutants(document):
    """The document with any one field removed or changed. It is restored after each."""
    document = copy.deepcopy(document)
    for *path, key in filter(None, list(places(document))):
        parent = document
        for part in path:
            parent = parent[part]
        whole = copy.copy(parent)
        for variant in variants(whole[key]):
            parent[key] = variant
            yield document
        del parent[key]
        yield document
        parent.clear()
        (parent.update if isinstance(parent, dict) else parent.extend)(whole)


def kind(step):
    return step[0], len(step), step[0] == "split" and isinstance(step[1], list)


@cache
def documents():
    """Short certificates that between them have every claim and use every rule."""
    merged = Game([[0, 0, 0, 1], ["1/4", 1, "1/4", 0], ["1/4", "3/10", "1/4", 0]])
    results = [solve(GADGET, "1/10"), solve(GADGET, "2/25"), *map(least_epsilon, (merged, TIE))]
    chosen = [certify(result).document for result in results]
    small = [Game(case["values"]) for case in GAME_CASES if len(str(case["values"])) < 110]
    pool = [certify(least_epsilon(game)).document for game in [*small, uniform(5, 4, 3)]]
    pool.sort(key=lambda document: len(str(document)))

    def rules(document):
        return set(map(kind, document.get("proof", ())))

    for document in pool:
        if rules(document) - set().union(*map(rules, chosen)):
            chosen.append(document)
    names = {"rule_" + name for document in chosen for name, _, _ in rules(document)}
    assert names == {name for name in dir(checker.Replay) if name.startswith("rule_")}
    return chosen


def test_a_changed_field_never_gives_a_false_claim():
    tried = passed = 0
    for document in documents()[:4]:
        head = {key: value for key, value in document.items() if key != "proof"}
        for mutant in mutants(head):
            mutant = mutant | {key: document[key] for key in document.keys() - head.keys()}
            if holds(mutant):
                assert is_true(mutant), mutant
                passed += 1
            tried += 1
    assert 0 < passed < tried / 2


def test_no_changed_step_proves_a_claim_that_misses_by_nothing():
    """Each proof is moved to the least epsilon that has an equilibrium, and then changed."""
    tried, seen = 0, set()
    for document in documents():
        if document["claim"] in ("attained", "unattained"):
            epsilon = Fraction(document["epsilon"]) + (document["claim"] == "unattained") * HAIR
            false = document | {"claim": "none", "epsilon": str(epsilon)}
            statement = checker.statement(false)
            for k, step in enumerate(document["proof"]):
                for changed in mutants([step]) if kind(step) not in seen else ():
                    proof = document["proof"][:k] + changed + document["proof"][k + 1 :]
                    with pytest.raises(checker.Invalid):
                        checker.check(false | {"proof": proof}, statement)
                    tried += 1
                seen.add(kind(step))
    assert len(seen) > 12
    assert tried > 500


def test_every_case_is_needed():
    dropped = 0
    for document in documents():
        proof = document.get("proof", [])
        starts = [k for k, step in enumerate(proof) if step[0] == "case"]
        for start, end in list(combinations([*starts, len(proof)], 2))[:30]:
            assert not holds(document | {"proof": proof[:start] + proof[end:]})
            dropped += 1
        assert not any(
            holds(document | {"proof": proof[:k]}) for k in {*starts, len(proof) - 1} - {-1}
        )
    assert dropped > 10


def test_a_proof_fails_for_any_game_that_has_an_equilibrium():
    paired = 0
    for seed in range(40):
        game = awkward_game(seed)
        if (result := solve(game)).status == "none":
            document = certify(result).document
            rng = random.Random(seed)
            others = [list(rows) for rows in permutations(game.values)]
            others += [
                [[v * rng.randint(1, 2) for v in row] for row in game.values] for _ in range(6)
            ]
            for values in filter(lambda rows: solve(Game(rows)).status == "found", others):
                texts = [list(map(str, row)) for row in values]
                assert not holds(document | {"game": document["game"] | {"values": texts}})
                paired += 1
    assert paired > 10


def forged(values, epsilon, claim, **fields):
    document = certify(solve(Game(values), 100)).document
    return document | {"claim": claim, "epsilon": epsilon} | fields


@pytest.mark.parametrize(
    ("values", "bidders", "lots", "fault"),
    [
        ([[1], [2], [2]], [0, 1], [[0]], "not those who value"),
        ([[2], [1]], [1, 0], [[0]], "not those who value"),
        ([[1, 0], [2, 5]], [0, 1], [[0]], "not the items"),
        ([[1, 2], [2, 1]], [0, 1], [[0, 1]], "not proportional"),
        ([[1], [2]], [0, 1], [[0, 0]], "overlap"),
        ([[1], [2]], [0, 1], [[0], []], "empty"),
        ([[1], [2]], [], [], "empty"),
    ],
)
def test_the_market_must_be_whole_and_its_lots_proportional(values, bidders, lots, fault):
    proof = certify(solve(TIE)).document["proof"]
    assert (
        fault in verify(forged(values, "0", "none", bidders=bidders, lots=lots, proof=proof)).reason
    )


@pytest.mark.parametrize(
    ("alpha", "limit", "fault"),
    [
        (["1", "1"], ["1", "1/4"], "outbid"),
        (["1", "0"], ["1", "1/2"], "regret above"),
        (["1", "1"], ["1", "3/5"], "regret above"),
        (["2", "2"], ["2", "1"], "outside"),
    ],
)
def test_a_limit_must_be_in_the_closure_of_the_profile_s_allocation(alpha, limit, fault):
    document = certify(least_epsilon(TIE)).document
    assert fault in verify(document | {"alpha": alpha, "limit": limit}).reason


@pytest.mark.parametrize(
    ("moves", "fault"),
    [
        # The bids on lot 0 tie at 0 as they do at 1, but nothing pushes them down.
        ([[[0, 0], "0", "0"]], "does not push"),
        ([[[1, 0], "0", "0"], [[0, 0], "0", "0"]], "does not push"),
        ([[[1, 0], "1/2", "0"]], "allows more"),
        ([[[1, 0], "1", "0"]], "does not fall"),
    ],
)
def test_a_descent_cannot_jump_to_a_lower_fixed_point(moves, fault):
    proof = [["split", 0], ["case", 0], ["descent", [moves], [1, [0]]]]
    document = forged([[1], [1]], "0", "none", bidders=[0, 1], lots=[[0]], proof=proof)
    assert fault in verify(document).reason


def test_the_checker_s_regret_is_the_verifier_s():
    for seed in range(200):
        game, rng = awkward_game(seed), random.Random(seed)
        alpha = [Fraction(rng.randint(0, 4), 4) for _ in range(game.n)]
        assert checker.regret(game.values, alpha, alpha) == check(game, alpha).regret


LOSER_DEVIATES = ["unmet", [1, [0]]]  # It holds once the first bidder wins.


@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        ([["split", 0], ["case", 1], ["case", 0], LOSER_DEVIATES], "has no contradiction"),
        ([["split", 0], ["case", 0], LOSER_DEVIATES], "ends before"),
        ([["split", 0], *[["case", 0], LOSER_DEVIATES] * 2], "still to come"),
        ([["split", 0], ["case", 0], LOSER_DEVIATES, ["case", 1], LOSER_DEVIATES], "can hold"),
        ([["split", 0], ["case", 0], LOSER_DEVIATES, LOSER_DEVIATES], "follows the end"),
        ([["split", [0, []]]], "rivals"),
        ([["split", [0, 0]]], "rivals"),
    ],
)
def test_no_case_can_be_skipped(proof, fault):
    document = forged(TIE.values, "1/2", "none", bidders=[0, 1], lots=[[0]], proof=proof)

    assert fault in verify(document).reason
