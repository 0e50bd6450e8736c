"""Reference cases, generated games and the definition of regret, shared by the tests."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest

from aps_geometry import Game, thresholds

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
GAME_CASES = json.loads((CASES / "games.json").read_text())
GADGET = Game([["1/2", 1], ["1/2", "3/10"]])


def course_bids(rows=None):
    """The real values, which live outside the repository; skips the test without them."""
    path = ROOT.parent / "shared" / "data" / "course_bids.csv"
    if not path.exists():
        pytest.skip("the course bids are not beside this clone")
    table = [line.split(",")[1:] for line in path.read_text().splitlines()[1:]]
    return Game(table if rows is None else [table[i] for i in rows])


def awkward_game(seed, bidders=3, items=4):
    """A synthetic game of at most this size, with ties, zeros, near ties or extreme values."""
    rng = random.Random(seed)
    n, m = rng.randint(min(2, bidders), bidders), rng.randint(1, items)
    draw = rng.choice(
        [
            lambda: rng.randint(0, 3),
            lambda: rng.choice([0, 0, rng.randint(1, 9)]),
            lambda: Fraction(rng.randint(1, 100), 100),
            lambda: rng.randint(1, 3) + Fraction(rng.randint(-1, 1), 10**20),
            lambda: rng.randint(1, 9) * Fraction(10) ** rng.choice([-30, -15, 0, 0, 15, 30]),
        ]
    )
    values = [[draw() for _ in range(m)] for _ in range(n)]
    if rng.random() < 0.2:
        values[rng.randrange(n)] = list(values[0])
    if rng.random() < 0.2:
        for row in values:
            row[-1] = 2 * row[0]
    return Game(values)


def with_awkward_budgets(game, rng, alpha=None):
    """The game with budgets that are missing, zero, or just what some bundle costs at a tie."""
    alpha = alpha or [Fraction(rng.randint(0, 4), 4) for _ in range(game.n)]
    budgets = []
    for i, row in enumerate(game.values):
        ties = [t for t in thresholds(game, alpha, i) if t is not None]
        tie = rng.choice([alpha[i], *ties])
        pairs = zip(row, thresholds(game, alpha, i), strict=True)
        bundle = sum(v for v, t in pairs if v and (t < tie or (t == tie and rng.random() < 0.7)))
        budgets.append(rng.choice([None, 0, tie * bundle, tie * bundle, sum(row) / 5]))
    return game.with_budgets(budgets)


def utility_by_definition(values, alpha, i):
    total = Fraction(0)
    for j, value in enumerate(values[i]):
        bids = [(alpha[k] * row[j], -k) for k, row in enumerate(values) if row[j] > 0]
        if bids and max(bids)[1] == -i:
            total += value * (1 - alpha[i])
    return total
