"""The pieces are the whole set, not just right at sampled points."""

from itertools import combinations

import pytest
import z3

from aps_geometry.equilibrium_set import equilibria
from aps_geometry.examples import small_integers


def is_equilibrium(values, alpha, epsilon):
    """The definition: for each bundle, some bid makes it too dear to gain more than epsilon."""
    bidders, conditions = range(len(values)), []
    for i, own in enumerate(values):
        valued = [j for j, value in enumerate(own) if value]
        utility = 0
        for j in valued:
            bids = [(k, alpha[k] * values[k][j]) for k in bidders if values[k][j]]
            bid = alpha[i] * own[j]
            wins = z3.And([bid > other if k < i else bid >= other for k, other in bids])
            utility += z3.If(wins, (1 - alpha[i]) * own[j], 0)
        for size in range(1, len(valued) + 1):
            for bundle in combinations(valued, size):
                worth = sum(own[j] for j in bundle)
                bars = [
                    alpha[k] * (values[k][j] / own[j]) for j in bundle for k in bidders if k != i
                ]
                conditions.append(z3.Or([(1 - t) * worth <= utility + epsilon for t in bars]))
    return z3.And([*conditions, *(z3.And(a >= 0, a <= 1) for a in alpha)])


def satisfies(row, alpha):
    gap = z3.Sum([a * c for a, c in zip(alpha, row.coefficients, strict=True)]) - row.bound
    return {"=": gap == 0, ">": gap > 0, ">=": gap >= 0}[row.relation]


# In the first three, a bidder is content at every corner of her floor, but not between them.
@pytest.mark.parametrize(
    ("n", "m", "seed", "epsilon"),
    [(3, 4, 15, 2), (3, 4, 20, "3/2"), (3, 5, 20, 2), (4, 2, 0, 0), (4, 3, 5, 1)],
)
def test_z3_finds_no_profile_on_which_pieces_and_definition_differ(n, m, seed, epsilon):
    game = small_integers(n, m, seed, largest=9)
    alpha = z3.RealVector("alpha", n)
    found = equilibria(game, epsilon)
    pieces = [z3.And([satisfies(row, alpha) for row in p.constraints]) for p in found.pieces]
    solver = z3.Solver()
    solver.add(z3.Or(pieces) != is_equilibrium(game.values, alpha, found.epsilon))
    assert solver.check() == z3.unsat
