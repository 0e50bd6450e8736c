"""The unaffordable part of a picture, against what the auctions say is spent."""

import random
from fractions import Fraction

import pytest

from aps_geometry import outcome
from aps_geometry.examples import small_integers
from aps_geometry.shapes.budgets import unaffordable_parts
from aps_geometry.shapes.charts import Chart
from aps_geometry.shapes.polygons import Shape


@pytest.mark.parametrize("seed", range(8))
def test_the_parts_are_just_where_bidders_overspend(seed):
    rng, n = random.Random(seed), 2 + seed % 2
    budgets = [Fraction(rng.randint(0, 4), 2) for _ in range(n)]
    game = small_integers(n, 3, seed).with_budgets(budgets)
    chart = Chart.slice([Fraction(1, 2)] * n, (0, 1))
    parts = unaffordable_parts(game, chart)
    assert parts
    for _ in range(60):
        point = Fraction(rng.randint(1, 1008), 1009), Fraction(rng.randint(1, 1012), 1013)
        hatched = {part.bidder for part in parts if point in Shape(part.corners)}
        assert hatched == set(outcome(game, chart.profile(point)).overspenders)
