"""The exact LP of every face, for those who want them all.

Many faces share their winners and threshold orders, and so their deviations. Such faces form a
*family*. Its rows are solved once, and each face's LP resumes from that optimum with the few walls
of its own.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import compress, groupby
from typing import NamedTuple

from aps_geometry.cells.cases import FaceCases
from aps_geometry.cells.decomposition import Decomposition
from aps_geometry.cells.layout import exact_point
from aps_geometry.cells.prefixes import Prefix, threshold_order
from aps_geometry.cells.program import LeastProfile, in_cube, least_profile
from aps_geometry.cells.simplex import Program, Row
from aps_geometry.cells.walk import scattered
from aps_geometry.cells.walls import Wall
from aps_geometry.model import Winners
from aps_geometry.model.auction import Standing, standings
from aps_geometry.model.exact import ZERO, Exact, exact

__all__ = ["LeastProfile", "Prefix", "Side", "SolvedFace", "Survey"]

_Signs = tuple[int, ...]
_Groups = tuple[tuple[int, ...], ...]


class Side(NamedTuple):
    """The index of one of a survey's ``walls``, and a sign."""

    wall: int
    sign: int


class SolvedFace(NamedTuple):
    """What a face fixes, and its LP.

    Attributes
    ----------
    orders
        Each bidder's items by rising threshold, in groups whose thresholds are equal.
    sides
        The face's own rows.
    family
        Faces with the same ``prefixes`` and ``spending`` have the same number here.
    prefixes
        All deviations, bidder by bidder, and for each by rising multiplier.
    spending
        The rows that keep the winners to their budgets.
    conditions
        The LP's rows about deviations, each with its deviation. Without budgets, these are the
        rows of all the prefixes. With budgets they are those of the best case.
    program, optimum
        The solved LP of ``sides``, ``spending`` and ``conditions``, and its least epsilon. Both
        are None if no profile of the face is feasible.
    """

    point: list[Exact]
    winners: Winners
    runners_up: Winners
    orders: tuple[_Groups, ...]
    sides: list[Side]
    family: int
    prefixes: list[Prefix]
    spending: list[Row]
    conditions: list[tuple[Prefix, Row]]
    program: Program | None
    optimum: LeastProfile | None


class _Order(NamedTuple):
    """A bidder's items by rising threshold: with the rival whom she must match, and in groups."""

    rivals: tuple[tuple[int, int | None], ...]
    groups: _Groups


class _Family(NamedTuple):
    """``shared`` is the solved LP of ``conditions``, which are all the rows without budgets."""

    number: int
    cases: FaceCases
    prefixes: list[Prefix]
    conditions: list[tuple[Prefix, Row]]
    shared: Program


class Survey:
    """The faces of a decomposition, with their ``signs``, ``facets`` and extreme ``rays``.

    The first n ``walls`` are those of the orthant, and the hyperplanes follow. A ray is named by
    the index of its face, and has a point in ``directions``.
    """

    def __init__(self, cells: Decomposition) -> None:
        self.game = cells.game
        n = cells.game.n
        self.walls = [Wall(i, i, ZERO, 0) for i in range(n)]
        self.walls += [Wall(plane.a, plane.b, exact(plane.ratio), 0) for plane in cells.hyperplanes]
        self.facets = [[facet.index for facet in face.facets] for face in cells.faces]
        self.directions = {ray.index: exact_point(ray.point) for ray in cells.faces.of_dimension(1)}
        self.rays: list[list[int]] = []
        self.signs: list[list[int]] = []
        # A face comes after its facets, so it can collect their rays.
        for k, signs in enumerate(cells.faces.sign_matrix().tolist()):
            self.rays.append(self._rays_of(k))
            self.signs.append([*self._support(k), *signs])
        self.rows = cache(self._rows)
        self._zeros = [list(_places_of_zeros(signs)) for signs in self.signs]

        # The bids' signs fix the winners, and the signs among her rivals fix a bidder's order.
        self._is_bid = [True] * n + [plane.kind == "bid" for plane in cells.hyperplanes]
        self._is_among_rivals = [
            [i not in (wall.a, wall.b) for wall in self.walls] for i in range(n)
        ]
        self._top_two: dict[_Signs, tuple[Winners, Winners]] = {}
        self._orders: list[dict[_Signs, _Order]] = [{} for _ in range(n)]
        self._families: dict[tuple[object, ...], _Family] = {}

    def solve(self, k: int) -> SolvedFace:
        """The LP of face k, solved for its least epsilon."""
        point = self._point(k)
        winners, runners_up, orders = self._auctions(k, point)
        family = self._family(winners, orders, point)
        sides = self._sides(k)
        region = family.shared.add([row for side in reversed(sides) for row in self.rows(side)])
        assert region is not None  # A face is not empty.
        conditions = family.conditions
        program, optimum = None, None
        if not self.game.budgets_can_bind:
            program = region
            optimum = least_profile(region, region.alpha if region.attained else in_cube(point))
        else:
            best = family.cases.best(region)
            if best is not None:
                conditions = list(family.cases.decided(best.case))
                program = best.program
                optimum = least_profile(best.program, best.inside)
        return SolvedFace(
            point=point,
            winners=winners,
            runners_up=runners_up,
            orders=tuple([order.groups for order in orders]),
            sides=sides,
            family=family.number,
            prefixes=family.prefixes,
            spending=family.cases.spending,
            conditions=conditions,
            program=program,
            optimum=optimum,
        )

    def _rays_of(self, k: int) -> list[int]:
        if k in self.directions:
            return [k]
        return sorted({ray for facet in self.facets[k] for ray in self.rays[facet]})

    def _support(self, k: int) -> list[int]:
        """The sign of each multiplier. It is positive on a face if it is on any of its rays."""
        rays = [self.directions[ray] for ray in self.rays[k]]
        return [1 if any(ray[i] for ray in rays) else 0 for i in range(self.game.n)]

    def _rows(self, side: Side) -> list[Row]:
        wall, sign = side
        return list(self.walls[wall]._replace(sign=sign).rows())

    def _point(self, k: int) -> list[Exact]:
        """The sum of the face's rays."""
        rays = [self.directions[ray] for ray in self.rays[k]]
        if not rays:
            return [ZERO] * self.game.n
        return [sum(column, ZERO) for column in zip(*rays, strict=True)]

    def _sides(self, k: int) -> list[Side]:
        """Independent equalities, of bids if possible, and a strict row for each facet."""
        signs, n = self.signs[k], self.game.n
        sides = []
        group_of = list(range(n))  # The equalities so far tie the bidders of a group together.
        for place in sorted(self._zeros[k], key=lambda place: not self._is_bid[place]):
            a, b = group_of[self.walls[place].a], group_of[self.walls[place].b]
            is_zero_multiplier = place < n
            if is_zero_multiplier or (signs[a] > 0 and a != b):  # Other ties follow from these.
                sides.append(Side(place, 0))
                group_of = [a if group == b else group for group in group_of]
        for facet in self.facets[k]:
            place = next(place for place in self._zeros[facet] if signs[place])
            sides.append(Side(place, signs[place]))
        return sides

    def _auctions(self, k: int, point: list[Exact]) -> tuple[Winners, Winners, list[_Order]]:
        """The winners, runners-up and orders, which earlier faces have mostly had already."""
        signs = self.signs[k]
        of_bids = tuple(compress(signs, self._is_bid))
        of_rivals = [tuple(compress(signs, chosen)) for chosen in self._is_among_rivals]
        unseen = [i for i, key in enumerate(of_rivals) if key not in self._orders[i]]
        if unseen or of_bids not in self._top_two:
            ranked = standings(self.game.exact_values, point)
            self._top_two[of_bids] = (
                tuple([standing.winner for standing in ranked]),
                tuple([standing.runner_up for standing in ranked]),
            )
            for i in unseen:
                self._orders[i][of_rivals[i]] = self._order(i, ranked)
        winners, runners_up = self._top_two[of_bids]
        return winners, runners_up, [self._orders[i][key] for i, key in enumerate(of_rivals)]

    def _order(self, bidder: int, ranked: list[Standing]) -> _Order:
        order = threshold_order(self.game.exact_values, bidder, ranked)
        equal = groupby(order, key=lambda threshold: threshold.multiplier)
        return _Order(
            rivals=tuple([(threshold.item, threshold.rival) for threshold in order]),
            groups=tuple([tuple([threshold.item for threshold in group]) for _, group in equal]),
        )

    def _family(self, winners: Winners, orders: list[_Order], point: list[Exact]) -> _Family:
        # Which thresholds are equal matters only to a bidder with a budget.
        pairs = zip(orders, self.game.exact_budgets, strict=True)
        key = (winners, *[order.rivals if budget is None else order for order, budget in pairs])
        if key not in self._families:
            cases = FaceCases(self.game, point)
            prefixes = [prefix for own in cases.prefixes for prefix in own]
            conditions = []
            if not self.game.budgets_can_bind:
                conditions = [(prefix, prefix.row) for prefix in prefixes]
            # In their own order, the rows would cost a pivot each.
            rows = [conditions[k][1] for k in scattered(len(conditions))]
            shared = Program.start(self.game.n, Fraction(0)).add(rows)
            assert shared is not None  # A large epsilon meets every row.
            self._families[key] = _Family(len(self._families), cases, prefixes, conditions, shared)
        return self._families[key]


def _places_of_zeros(signs: list[int]) -> Iterator[int]:
    """They are few, and ``index`` finds them much faster than a loop over all the signs."""
    place = -1
    for _ in range(signs.count(0)):
        place = signs.index(0, place + 1)
        yield place
