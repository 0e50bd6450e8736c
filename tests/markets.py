"""Synthetic markets for the tests of the pacing equilibria."""

import json
import random
from fractions import Fraction

from aps_geometry import Game
from tests.support import CASES, awkward_game

MARKET_CASES = json.loads((CASES / "markets.json").read_text())
THREE_REVENUES = Game([[100, 1, 99, 100], [1, 100, 99, 0], [0, 0, 0, 100]], budgets=[1, 1, 100])


def tied_market(seed, bidders=4, items=4):
    """Small whole values and budgets in halves, so that ties and continua are common."""
    rng = random.Random(seed)
    n, m = rng.randint(1, bidders), rng.randint(1, items)
    largest = rng.choice([1, 2, 3, 6])
    values = [[rng.randint(0, largest) for _ in range(m)] for _ in range(n)]
    if rng.random() < 0.3:
        values[-1] = values[0]
    budgets = [rng.choice([None, *(Fraction(k, 2) for k in (1, 1, 2, 2, 3, 4))]) for _ in range(n)]
    return Game(values, budgets=budgets)


def awkward_market(seed, bidders=3, items=4):
    """Zeros, near ties or extreme values, with budgets that are parts of some values."""
    rng = random.Random(seed)
    game = awkward_game(seed, bidders, items)
    parts = [Fraction(1, 10**25), Fraction(1, 3), Fraction(1, 2), 1]
    return game.with_budgets([rng.choice(row) * rng.choice(parts) or None for row in game.values])


def market_of(n, m, draw, seed=0):
    """Values from ``draw(rng)``. A bidder's budget is near a quarter of her fair share."""
    rng = random.Random(seed)
    values = [[draw(rng) for _ in range(m)] for _ in range(n)]
    parts = [Fraction(2 + 3 * (i % 3), 20 * n) for i in range(n)]
    return Game(values, budgets=[sum(values[i]) * parts[i] or None for i in range(n)])


def thousandths(rng):
    return Fraction(rng.randint(1, 1000), 1000)
