"""Method "faces-cdd": the paper's algorithm for a constant number of bidders, as it is proved.

Theorem 3.12: for constant n, whether an epsilon-equilibrium exists is in P.
The steps below follow the paragraphs of its proof, and cdd solves every LP, exactly.

``faces.py`` is the same algorithm made fast, and its tests take this one for their oracle. So this
one keeps its own copy of the auction's rules. ``faces_cdd_budgets.py`` extends it to budgets.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from aps_geometry.linear import Constraint, find_point, unit_box
from aps_geometry.model import Game, Profile, require_rules
from aps_geometry.runtime.run import Run
from arrangement import Arrangement, Face, Polyhedron
from arrangement.exact.rationals import to_fraction

__all__ = ["ItemThreshold", "faces_with_rows", "find", "linear", "no_gain", "position"]

Linear = tuple[Fraction, ...]
"""A linear function of the multipliers, by its coefficients."""


class ItemThreshold(NamedTuple):
    """A bidder matches the best other bid on an item at ``multiplier = slope * alpha_rival``.

    If nobody else values the item, the slope is 0, and she stands in as her own rival.
    """

    multiplier: Fraction
    item: int
    rival: int
    slope: Fraction


def find(game: Game, epsilon: Fraction, run: Run) -> Profile | None:
    """An epsilon-equilibrium from the first face that holds one, or None if no face does."""
    require_rules(game, "the paper's own algorithm")
    # Steps 1 and 2 list the faces.
    for point, region in faces_with_rows(game, run):
        # Step 3, "Formulating the Linear Program": one LP for each face. Its strict rows share a
        # slack delta, which ``find_point`` maximises. There is an equilibrium just when delta > 0.
        rows = [*region, *equilibrium_conditions(game, point, epsilon), *unit_box(game.n)]
        run.lps += 1
        alpha = find_point(game.n, rows)
        if alpha is not None:
            return alpha

    # Step 4, "Conclusion": every profile lies in some face, so there is no equilibrium.
    return None


def faces_with_rows(game: Game, run: Run) -> Iterator[tuple[Profile, list[Constraint]]]:
    """For each face, a point inside it and the rows that define it."""
    # Step 1, "The Linear Boundaries": K = O(n^3 m^2) hyperplanes through the origin.
    normals = sorted(set(boundaries(game)))

    # Step 2, "The Enumeration Space": every realisable sign vector, O(K^n) of them. Faces of all
    # dimensions count, because an equilibrium may sit on a tie.
    faces = Arrangement(normals, dimension=game.n).faces(
        within=Polyhedron.orthant(game.n),
        method="cdd",
        progress=lambda done, total, _: run.tick("hyperplanes", done, total),
    )
    for face in faces:
        run.tick("faces", run.faces, len(faces))
        run.faces += 1
        point = tuple(to_fraction(x, "point") for x in face.point)
        yield point, list(region_constraints(normals, face))


def boundaries(game: Game) -> Iterator[Linear]:
    """Where two bids tie, or two thresholds of one bidder, as ``alpha_a - ratio * alpha_b``.

    A comparison with a zero value, or of one rival with herself, depends only on which
    multipliers are zero. The faces of the orthant settle that.
    """
    v, bidders, items = game.values, range(game.n), range(game.m)
    for a, b in combinations(bidders, 2):
        ratios = [v[b][j] / v[a][j] for j in items if v[a][j] and v[b][j]]
        for i, j, k in product(bidders, items, items):
            if i not in (a, b) and v[i][j] and v[a][j] and v[i][k] and v[b][k]:
                ratios.append((v[b][k] / v[i][k]) / (v[a][j] / v[i][j]))
        yield from (linear(game.n, (a, Fraction(1)), (b, -ratio)) for ratio in ratios)


def region_constraints(normals: Sequence[Linear], face: Face) -> Iterator[Constraint]:
    """The face's own sign on every hyperplane, and on every multiplier."""
    n = len(face.point)
    axes = [(linear(n, (i, Fraction(1))), 1 if x > 0 else 0) for i, x in enumerate(face.point)]
    for normal, sign in (*zip(normals, face.signs, strict=True), *axes):
        if sign == 0:
            yield Constraint(normal, "=", 0)
        else:
            yield Constraint(tuple(sign * c for c in normal), ">", 0)


def equilibrium_conditions(game: Game, point: Profile, epsilon: Fraction) -> Iterator[Constraint]:
    """No bidder gains more than epsilon by bidding just enough for a prefix of her order.

    By Lemma 2.1 she has no better deviation.
    """
    for i in range(game.n):
        won, order = position(game, point, i)
        prefix = Fraction(0)
        for threshold in order:
            prefix += game.values[i][threshold.item]
            yield no_gain(game.n, i, won, threshold, prefix, epsilon)


def position(game: Game, alpha: Profile, i: int) -> tuple[Fraction, list[ItemThreshold]]:
    """The value that bidder i wins, and her thresholds in rising order.

    The signs fix the winners and the order all over a face, so any point of it will do.
    """
    v = game.values
    won = Fraction(0)
    thresholds = []
    for j in range(game.m):
        if not v[i][j]:
            continue
        # Who values the item, by falling bid. A tie goes to the lower index.
        bids = {k: alpha[k] * v[k][j] for k in range(game.n) if v[k][j]}
        ranking = sorted(bids, key=bids.__getitem__, reverse=True)
        if ranking[0] == i:
            won += v[i][j]
        rival = next((k for k in ranking if k != i), i)
        slope = v[rival][j] / v[i][j] if rival != i else Fraction(0)
        thresholds.append(ItemThreshold(slope * alpha[rival], j, rival, slope))
    return won, sorted(thresholds)


def no_gain(
    n: int, i: int, won: Fraction, threshold: ItemThreshold, prefix: Fraction, epsilon: Fraction
) -> Constraint:
    """``(1 - alpha_i) won >= (1 - slope alpha_rival) prefix - epsilon``."""
    left = linear(n, (i, -won), (threshold.rival, threshold.slope * prefix))
    return Constraint(left, ">=", prefix - won - epsilon)


def linear(n: int, *terms: tuple[int, Fraction]) -> Linear:
    """The sum of these (bidder, coefficient) terms."""
    return tuple(sum((c for i, c in terms if i == k), Fraction(0)) for k in range(n))
