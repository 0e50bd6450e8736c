import random
from fractions import Fraction

import pytest

from aps_geometry.cells.simplex import REGRET, STRICT, WEAK, Program, Row
from aps_geometry.linear import Constraint, find_point, unit_box
from aps_geometry.model.exact import exact, fraction, fractions

N = 3


def random_rows(rng):
    def number():
        return exact(Fraction(rng.randint(-3, 3), rng.randint(1, 2)))

    return [
        Row(rng.randrange(N), number(), rng.randrange(N), number(), number() / 3, kind)
        for kind in rng.choices([REGRET, STRICT, WEAK], [3, 1, 1], k=rng.randint(0, 8))
    ]


def for_cdd(rows, epsilon, strict=">"):
    constraints = unit_box(N)
    for a, p, b, q, bound, kind in rows:
        normal = tuple(fraction(p * (i == a) + q * (i == b)) for i in range(N))
        relation = strict if kind == STRICT else ">="
        bound = fraction(bound) - epsilon * (kind == REGRET)
        constraints.append(Constraint(normal, relation, bound))
    return constraints


@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_cdd(seed):
    rng = random.Random(seed)
    for _ in range(30):
        rows = random_rows(rng)
        solved = Program.start(N, Fraction(0)).add(rows)
        if solved is None:
            assert find_point(N, for_cdd(rows, 100, ">=")) is None
            continue
        least = fraction(solved.epsilon)
        assert solved.attained == (find_point(N, for_cdd(rows, least)) is not None)
        held = for_cdd(rows, least, ">" if solved.attained else ">=")
        assert all(row.holds(fractions(solved.alpha)) for row in held)
        if least:
            assert find_point(N, for_cdd(rows, least - Fraction(1, 10**9), ">=")) is None


@pytest.mark.parametrize("seed", range(5))
def test_order_stages_and_ceiling_do_not_move_the_optimum(seed):
    rng, box = random.Random(seed), Program.start(N, Fraction(0))
    for _ in range(60):
        rows = random_rows(rng)
        whole, staged = box.add(rows), box
        for row in reversed(rows):
            staged = staged and staged.add([row])
        assert (whole and whole.vertex) == (staged and staged.vertex)
        if whole is not None:
            assert box.add(rows, whole.epsilon + 1).vertex == whole.vertex
            assert (box.add(rows, whole.epsilon) is not None) == whole.attained
