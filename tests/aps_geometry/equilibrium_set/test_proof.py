"""The pieces are the whole set, not just right at sampled points."""

import random
from itertools import combinations

import pytest
import z3

from aps_geometry import least_epsilon, outcome
from aps_geometry.cells import decompose
from aps_geometry.equilibrium_set import equilibria
from aps_geometry.equilibrium_set.neighbours import every_allocation
from aps_geometry.examples import small_integers
from aps_geometry.solvers.budget_search import tasks
from arrangement.watch import Watch
from tests.support import awkward_game, with_awkward_budgets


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


# In the first three, a bidder is content at each corner of her lowest path, but not between them.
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


def in_any(systems, alpha):
    return z3.Or([z3.And([satisfies(row, alpha) for row in rows]) for rows in systems])


@pytest.mark.parametrize("seed", range(12))
def test_with_budgets_the_pieces_are_disjoint_and_hold_what_the_cells_do(seed):
    n, m = [(2, 5), (3, 2), (3, 3)][seed % 3]
    game = with_awkward_budgets(small_integers(n, m, seed, largest=3), random.Random(seed))
    epsilon = least_epsilon(game, "faces").epsilon + seed % 2 * game.optimal_welfare / 12
    found = equilibria(game, epsilon)
    holders = [cell for cell in decompose(game) if cell.equilibrium(epsilon) is not None]
    cases = [rows for cell in holders for rows in cell.cases(epsilon)]
    pieces = [piece.constraints for piece in found.pieces]
    alpha = z3.RealVector("alpha", n)
    holding = z3.Sum([z3.IntVal(0), *(z3.If(in_any([rows], alpha), 1, 0) for rows in pieces)])
    solver = z3.Solver()
    solver.add(holding != z3.If(in_any(cases, alpha), 1, 0))
    assert found.complete
    assert solver.check() == z3.unsat
    liquid = [outcome(game, cell.point).liquid_welfare for cell in holders]
    assert found.worst_liquid_welfare == min(liquid, default=None)
    assert found.best_liquid_welfare == max(liquid, default=None)


@pytest.mark.parametrize("seed", range(15))
def test_the_walk_meets_each_allocation_of_the_cells_once(seed):
    game = awkward_game(seed, 4, 3)
    walked = list(every_allocation(game, Watch()))
    assert len(walked) == len(set(walked))
    assert set(walked) == {cell.winners for cell in decompose(game, thresholds=False)}


@pytest.mark.parametrize("seed", range(12))
def test_the_boxes_keep_every_allocation_that_the_walk_finds(seed, monkeypatch):
    game = with_awkward_budgets(small_integers(3, 4, seed=seed), random.Random(seed))
    least = least_epsilon(game).epsilon

    def allocations(plain_up_to):
        monkeypatch.setattr(tasks, "PLAIN_ALLOCATIONS", plain_up_to)
        sets = [equilibria(game, epsilon, max_pieces=0) for epsilon in (least, least + 1)]
        return [[allocation.winners for allocation in found.allocations] for found in sets]

    walked = allocations(10**9)
    assert walked[1]
    assert allocations(0) == walked
