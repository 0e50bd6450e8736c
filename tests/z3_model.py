"""The definition of an epsilon-equilibrium, word for word, for z3.

It quantifies over every deviation, so it shares not even the prefix lemma with the solvers.
"""

import z3


def _payments(game, alpha, i):
    """For each item that bidder i values: whether she wins it, its value, and her bid."""
    for column in zip(*game.values, strict=True):
        if column[i] > 0:
            bids = {k: alpha[k] * z3.RealVal(v) for k, v in enumerate(column) if v > 0}
            wins = [bids[i] > bid if k < i else bids[i] >= bid for k, bid in bids.items()]
            yield z3.And(wins), z3.RealVal(column[i]), bids[i]


def _utility(game, alpha, i):
    gains = [z3.If(wins, value - bid, 0) for wins, value, bid in _payments(game, alpha, i)]
    return z3.Sum([z3.RealVal(0), *gains])


def _is_allowed(game, alpha, i):
    """Her multiplier is in [0, 1], and she spends no more than her budget."""
    conditions = [alpha[i] >= 0, alpha[i] <= 1]
    if game.budgets[i] is not None:
        prices = [z3.If(wins, bid, 0) for wins, _, bid in _payments(game, alpha, i)]
        conditions.append(z3.Sum([z3.RealVal(0), *prices]) <= z3.RealVal(game.budgets[i]))
    return z3.And(conditions)


def has_equilibrium(game, epsilon, at=None):
    """Whether some profile, or the profile ``at``, is an epsilon-equilibrium."""
    alpha = z3.RealVector("alpha", game.n) if at is None else [z3.RealVal(x) for x in at]
    other = z3.Real("deviation")
    solver = z3.SolverFor("LRA")
    for i in range(game.n):
        deviated = [*alpha[:i], other, *alpha[i + 1 :]]
        content = _utility(game, alpha, i) >= _utility(game, deviated, i) - z3.RealVal(epsilon)
        solver.add(_is_allowed(game, alpha, i))
        solver.add(z3.ForAll(other, z3.Implies(_is_allowed(game, deviated, i), content)))
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat
