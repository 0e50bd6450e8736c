"""The definition of an epsilon-equilibrium, word for word, for z3.

It quantifies over every deviation, so it shares not even the prefix lemma with the solvers.
"""

import z3


def _utility(game, alpha, i):
    gains = [z3.RealVal(0)]
    for column in zip(*game.values, strict=True):
        if column[i] > 0:
            bids = {k: alpha[k] * z3.RealVal(v) for k, v in enumerate(column) if v > 0}
            wins = [bids[i] > bid if k < i else bids[i] >= bid for k, bid in bids.items()]
            gains.append(z3.If(z3.And(wins), z3.RealVal(column[i]) - bids[i], 0))
    return z3.Sum(gains)


def has_equilibrium(game, epsilon):
    alpha, other = z3.RealVector("alpha", game.n), z3.Real("deviation")
    solver = z3.SolverFor("LRA")
    for i in range(game.n):
        deviated = [*alpha[:i], other, *alpha[i + 1 :]]
        content = _utility(game, alpha, i) >= _utility(game, deviated, i) - z3.RealVal(epsilon)
        solver.add(alpha[i] >= 0, alpha[i] <= 1)
        solver.add(z3.ForAll(other, z3.Implies(z3.And(other >= 0, other <= 1), content)))
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat
