"""Method "faces": the second-price equilibria from the faces, with one LP for each.

This is the pipeline of Theorem 3.12 (``solvers/faces_cdd.py``) on another definition. It takes
polynomial time for a constant number of bidders. ``search.py`` is the fast method, and its tests
take this one for their oracle.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from aps_geometry.linear import Constraint, find_point
from aps_geometry.model.exact import ONE, Exact, exact, fraction
from aps_geometry.pacing.second_price.rankings import Ranking, linear_row, ranking_at
from aps_geometry.pacing.valuations import Valuations
from arrangement import Arrangement, Face, Polyhedron
from arrangement.errors import TooLargeError, setting
from arrangement.exact.rationals import to_fraction
from arrangement.watch import Watch

__all__ = ["witnesses"]

Plane = tuple[tuple[Fraction | int, ...], int]
"""The hyperplane ``normal . alpha = offset``, as (normal, offset)."""


def witnesses(valuations: Valuations, watch: Watch) -> Iterator[list[Exact]]:
    """The multipliers of one equilibrium from each face that holds any."""
    n = valuations.n

    # Step 1: the O(n^2 m) hyperplanes on which two bids tie, or a multiplier is 0 or 1.
    planes = sorted(set(boundaries(valuations)))

    # Step 2: their faces within the cube, O((n^2 m)^n) of them. Faces of all dimensions count,
    # because most equilibria sit on ties.
    arrangement = Arrangement([normal for normal, _ in planes], [offset for _, offset in planes])
    try:
        faces = arrangement.faces(within=Polyhedron.box([0] * n, [1] * n), progress=watch)
    except TooLargeError as error:  # Its advice is to raise a limit that a market does not take.
        advice = f"use {setting('method')} search"
        raise TooLargeError(f"this market has too many faces to list: {advice}") from error

    for done, face in enumerate(faces):
        watch.tick("faces", done, len(faces))
        if 0 in face.point:
            continue  # A bidder with the multiplier 0 spends nothing, though she is paced.

        # Step 3: the signs fix the leaders, the price setters and who is paced all over the face,
        # so we read them off at one of its points.
        ranking = ranking_at(valuations, [exact(to_fraction(x)) for x in face.point], watch)

        # Step 4: one LP. Its variables are the multipliers, and then what each leader pays for
        # the items of each podium. With shares as variables it would not be linear.
        size = n + sum(len(podium.leaders) for podium in ranking.sales)
        rows = [*face_rows(planes, face, size), *market_rows(valuations, ranking, size)]
        point = find_point(size, rows)
        if point is not None:
            yield [exact(x) for x in point[:n]]

    # Conclusion: every equilibrium lies in some face, and so has the ranking of some witness.


def boundaries(valuations: Valuations) -> Iterator[Plane]:
    """The walls of the cube, and where two bidders' bids on one item are equal."""
    n = valuations.n
    for i in range(n):
        yield linear_row(n, {i: ONE}), 0
        yield linear_row(n, {i: ONE}), 1
    for values in valuations.by_item:
        for a, b in combinations(values, 2):
            yield linear_row(n, {a: ONE, b: -values[b] / values[a]}), 0


def face_rows(planes: list[Plane], face: Face, size: int) -> Iterator[Constraint]:
    """The face's own sign on every hyperplane."""
    for (normal, offset), sign in zip(planes, face.signs, strict=True):
        row = (*normal, *[0] * (size - len(normal)))
        if sign == 0:
            yield Constraint(row, "=", offset)
        else:
            yield Constraint(tuple(sign * c for c in row), ">", sign * offset)


def market_rows(valuations: Valuations, ranking: Ranking, size: int) -> Iterator[Constraint]:
    """The three rules of the definition, under one ranking."""
    payments_of: list[list[int]] = [[] for _ in range(valuations.n)]
    variables = iter(range(valuations.n, size))
    for podium, value in ranking.sales.items():
        # Rule 1: only the leaders pay, and nobody pays less than nothing.
        payments = {i: next(variables) for i in podium.leaders}
        for i, payment in payments.items():
            payments_of[i].append(payment)
            yield Constraint(linear_row(size, {payment: ONE}), ">=", 0)
        # Rule 2: together they pay the second highest bid.
        surplus = dict.fromkeys(payments.values(), ONE) | {podium.price_setter: -value}
        yield Constraint(linear_row(size, surplus), "=", 0)

    # Rule 3: nobody spends more than her budget, and a paced bidder spends all of it.
    for i, budget in enumerate(valuations.budgets):
        minus_spend = linear_row(size, dict.fromkeys(payments_of[i], -ONE))
        yield Constraint(minus_spend, "=" if i in ranking.paced else ">=", -fraction(budget))
