"""The definition of a pacing equilibrium for z3. It shares nothing with our methods."""

from fractions import Fraction

import z3


def real(number):
    return z3.Q(number.numerator, number.denominator)


def fraction_of(term):
    return Fraction(term.as_string())


class MarketModel:
    """The variables are the multipliers and the money paid, so every condition is linear."""

    def __init__(self, game, price):
        self.alpha = z3.RealVector("alpha", game.n)
        paid = [z3.RealVector(f"paid {i}", game.m) for i in range(game.n)]
        self.rules = [z3.And(a >= 0, a <= 1) for a in self.alpha]
        for j in range(game.m):
            bids = [a * real(row[j]) for a, row in zip(self.alpha, game.values, strict=True)]
            highest = second = z3.RealVal(0)
            for bid in bids:
                second = z3.If(bid > highest, highest, z3.If(bid > second, bid, second))
                highest = z3.If(bid > highest, bid, highest)
            for bid, row in zip(bids, paid, strict=True):
                self.rules += [row[j] >= 0, z3.Implies(bid < highest, row[j] == 0)]
            cost = highest if price == "first" else second
            self.rules.append(z3.Sum([row[j] for row in paid]) == cost)
        for a, row, budget in zip(self.alpha, paid, game.budgets, strict=True):
            if budget is None:
                self.rules.append(a == 1)
            else:
                spent = z3.Sum(row)
                self.rules += [spent <= real(budget), z3.Or(spent == real(budget), a == 1)]
        self.revenue = z3.Sum([money for row in paid for money in row])

    def allows(self, *conditions):
        """Whether some equilibrium meets the conditions."""
        solver = z3.Solver()
        solver.add(*self.rules, *conditions)
        answer = solver.check()
        assert answer != z3.unknown
        return answer == z3.sat

    def satisfies(self, rows):
        """The condition that the multipliers satisfy these equations and weak inequalities."""
        conditions = []
        for row in rows:
            left = z3.Sum([real(c) * a for c, a in zip(row.coefficients, self.alpha, strict=True)])
            bound = real(row.bound)
            conditions.append(left == bound if row.relation == "=" else left >= bound)
        return z3.And(conditions)

    def revenue_range(self, seconds):
        """The lowest and the highest revenue, or None if that takes z3 longer."""
        optimizer = z3.Optimize()
        optimizer.set(priority="box", timeout=round(1000 * seconds))
        optimizer.add(*self.rules)
        bounds = [optimizer.minimize(self.revenue), optimizer.maximize(self.revenue)]
        if optimizer.check() != z3.sat:
            return None
        return tuple(fraction_of(bound.value()) for bound in bounds)
