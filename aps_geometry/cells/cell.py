"""One face of a game, open to inspection: what it fixes, its LP and its verdict."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from aps_geometry.cells.cases import FaceCases
from aps_geometry.cells.hyperplanes import Hyperplane
from aps_geometry.cells.labels import case_constraints, deviation_constraint
from aps_geometry.cells.layout import Layout, exact_point
from aps_geometry.cells.prefixes import Prefix, threshold_order
from aps_geometry.cells.program import (
    LeastProfile,
    in_cube,
    solve_bid_cell,
    solve_face,
    within_face,
)
from aps_geometry.cells.simplex import Program, Row
from aps_geometry.cells.walk import part_within, points
from aps_geometry.cells.walls import Wall, walls_around
from aps_geometry.linear import Constraint, unit_box
from aps_geometry.model import Game, Profile, Winners, check, to_epsilon
from aps_geometry.model.auction import Standing, standings
from aps_geometry.model.exact import ZERO, Exact, exact, fraction, fractions
from arrangement.errors import InputError

__all__ = ["Cell", "CellEpsilon", "best_rows", "dead_ends"]


class CellEpsilon(NamedTuple):
    """The infimum of the regret over the feasible profiles of a cell.

    ``alpha`` lies in the cell. Its regret is ``epsilon`` if ``attained``, and else just above.
    Only a budget of zero can leave a cell no feasible profile. Then ``epsilon`` is ``math.inf``.
    """

    epsilon: Fraction | float
    attained: bool
    alpha: Profile

    def admits(self, epsilon: Fraction) -> bool:
        """Whether the cell holds an equilibrium at this epsilon."""
        return self.epsilon < epsilon or (self.attained and self.epsilon == epsilon)

    def nearness(self) -> tuple[Fraction | float, bool]:
        """A key that sorts the cells nearest to an equilibrium first."""
        return self.epsilon, not self.attained


class Cell:
    """A relatively open cone of profiles, on which every comparison has one outcome.

    So the winners, the runners-up and each bidder's threshold order are fixed, and the
    epsilon-equilibria inside are the solutions of one LP. With budgets they are those of a few
    LPs, its ``cases``.
    """

    def __init__(self, layout: Layout, index: int) -> None:
        self._layout = layout
        self._face = layout.faces[index]
        self.index = index
        self.game: Game = layout.game

    @property
    def signs(self) -> tuple[int, ...]:
        """The sign of ``alpha_a - ratio * alpha_b`` for each hyperplane of the decomposition."""
        return self._face.signs

    @property
    def dimension(self) -> int:
        """From 0 for the origin to n for a region."""
        return self._face.dimension

    @cached_property
    def point(self) -> Profile:
        """A profile inside the cell. Its largest multiplier is 1, except at the origin."""
        return _on_cube(self._face.point)

    @cached_property
    def rays(self) -> tuple[Profile, ...]:
        """The extreme rays of the cell's closure, each scaled to a largest multiplier of 1."""
        return tuple(sorted(map(_on_cube, self._face.rays)))

    @property
    def facets(self) -> tuple["Cell", ...]:
        """The cells of one dimension less in the closure of this one."""
        return tuple(Cell(self._layout, face.index) for face in self._face.facets)

    @property
    def cofacets(self) -> tuple["Cell", ...]:
        """The cells of which this one is a facet."""
        return tuple(Cell(self._layout, face.index) for face in self._face.cofacets)

    @property
    def hyperplanes(self) -> tuple[Hyperplane, ...]:
        """The hyperplanes that contain the cell."""
        return tuple(self._layout.hyperplanes[k] for k in self._face.hyperplanes)

    @property
    def winners(self) -> Winners:
        """Each item's winner, or None if nobody values it."""
        return tuple(standing.winner for standing in self._ranked)

    @property
    def runners_up(self) -> Winners:
        """Each item's second bidder, or None if no second bidder values it."""
        return tuple(standing.runner_up for standing in self._ranked)

    @property
    def threshold_orders(self) -> tuple[tuple[int, ...], ...]:
        """For each bidder, the items that she values, in the order that higher bids win them."""
        self._require_orders()
        values = self.game.exact_values
        return tuple(
            tuple(threshold.item for threshold in threshold_order(values, bidder, self._ranked))
            for bidder in range(self.game.n)
        )

    @cached_property
    def region(self) -> tuple[Constraint, ...]:
        """The cell's own equalities and one strict row per facet, each labelled."""
        walls = walls_around(self._layout.pencils, self._inside)
        for wall in reversed(walls.copy()):
            others = [other for other in walls if other is not wall]
            if wall.sign and _is_implied(self.game.n, wall, others):
                walls = others
        return tuple(map(self._wall_constraint, walls))

    def constraints(self, epsilon: object = 0) -> tuple[Constraint, ...]:
        """The labelled rows of the LP: the region, one per bidder and prefix, and the range.

        With budgets, this is the LP that comes nearest to an equilibrium. It has a solution just
        when the cell holds an equilibrium, but it may miss some: ``cases`` has them all.

        Parameters
        ----------
        epsilon : number or str, default 0
            The gain that a bidder may forgo.

        Returns
        -------
        tuple of Constraint
            Their solutions are the epsilon-equilibria in the cell (Lemma 2.1).

        Raises
        ------
        InputError
            If the cell is one of the bid hyperplanes alone, which has no single LP.
        """
        allowed = to_epsilon(epsilon)
        return self._program(best_rows(self), allowed)

    def cases(self, epsilon: object = 0) -> tuple[tuple[Constraint, ...], ...]:
        """One LP for each combination of deviations that the bidders can afford in the cell.

        Parameters
        ----------
        epsilon : number or str, default 0
            The gain that a bidder may forgo.

        Returns
        -------
        tuple of tuple of Constraint
            Each epsilon-equilibrium in the cell solves exactly one of these LPs, and no other
            profile solves any. Without budgets there is one, ``constraints``.

        Raises
        ------
        InputError
            If the cell is one of the bid hyperplanes alone.
        """
        allowed = to_epsilon(epsilon)
        cases = self._cases
        return tuple(
            self._program([*cases.borders(case), *cases.decided(case)], allowed)
            for case in cases.every_case(self._within(allowed))
        )

    @property
    def budget_bounds(self) -> tuple[Constraint, ...]:
        """For each deviation of a bidder with a budget, the row that puts it out of her reach.

        Each is a lower bound on one rival's multiplier. Those that nothing in [0, 1] meets are
        left out.
        """
        top_corner = (Fraction(1),) * self.game.n
        bounds = [
            deviation_constraint(self.game, prefix, prefix.unaffordable, Fraction(0))
            for own in self._cases.prefixes
            for prefix in own
            if prefix.unaffordable is not None
        ]
        return tuple(bound for bound in bounds if bound.holds(top_corner))

    def equilibrium(self, epsilon: object = 0) -> Profile | None:
        """A verified epsilon-equilibrium in the cell, or None as a proof that it holds none.

        Parameters
        ----------
        epsilon : number or str, default 0
            The gain that a bidder may forgo.

        Returns
        -------
        tuple of Fraction or None
            The multipliers.
        """
        allowed = to_epsilon(epsilon)
        least = self._solve(allowed, ceiling=exact(allowed))
        if least is None or not least.attained or least.epsilon > allowed:
            return None
        verdict = check(self.game, fractions(least.alpha), allowed)
        if not verdict:
            raise RuntimeError("a cell's LP and the verifier disagree: please report this game")
        return verdict.alpha

    def least_epsilon(self) -> CellEpsilon:
        """The infimum of the epsilons at which the cell holds an equilibrium."""
        least = self._solve(Fraction(0), ceiling=None)
        if least is None:
            return CellEpsilon(math.inf, False, self.point)
        return CellEpsilon(fraction(least.epsilon), least.attained, fractions(least.alpha))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cell):
            return False
        return self._layout is other._layout and self.index == other.index

    def __hash__(self) -> int:
        return hash((self._layout, self.index))

    def __repr__(self) -> str:
        return f"<Cell {self.index}: dimension {self.dimension}, winners {self.winners}>"

    @cached_property
    def _inside(self) -> list[Exact]:
        return exact_point(self._face.point)

    @cached_property
    def _ranked(self) -> list[Standing]:
        return standings(self.game.exact_values, self._inside)

    @cached_property
    def _cases(self) -> FaceCases:
        self._require_orders()
        return FaceCases(self.game, self._inside)

    def _within(self, epsilon: Fraction) -> Program:
        box = Program.start(self.game.n, epsilon)
        return within_face(box, self._layout.pencils, self._inside)

    def _require_orders(self) -> None:
        if not self._layout.fixes_orders:
            raise InputError(
                "the bid hyperplanes alone do not fix the threshold orders: "
                "decompose the game with thresholds=True"
            )

    def _program(
        self, rows: Iterable[tuple[Prefix, Row]], epsilon: Fraction
    ) -> tuple[Constraint, ...]:
        """The labelled LP that has these rows about deviations."""
        conditions = case_constraints(self.game, self._cases, rows, epsilon)
        return (*self.region, *conditions, *unit_box(self.game.n))

    def _solve(self, epsilon: Fraction, ceiling: Exact | None) -> LeastProfile | None:
        game, layout = self.game, self._layout
        box = Program.start(game.n, epsilon)
        if layout.fixes_orders:
            return solve_face(game, layout.pencils, self._inside, box, ceiling)
        if not game.budgets_can_bind:
            return solve_bid_cell(game.exact_values, layout.pencils, self._inside, box)
        # What a bidder can afford depends on her threshold order, so try each finer face.
        finer = part_within(layout.full_pencils, walls_around(layout.pencils, self._inside))
        best = None
        for point in points(game.n, layout.full_pencils, finer):
            least = solve_face(game, layout.full_pencils, point, box, ceiling)
            if least is not None and least.beats(best):
                best = least
                ceiling = least.epsilon
        return best

    def _wall_constraint(self, wall: Wall) -> Constraint:
        if wall.a != wall.b:
            return self._layout.hyperplane(wall).constraint(wall.sign)
        name = self.game.bidders[wall.a]
        unit = tuple(1 if i == wall.a else 0 for i in range(self.game.n))
        if wall.sign:
            return Constraint(unit, ">", 0, f"{name} bids more than zero")
        return Constraint(unit, "=", 0, f"{name} bids zero")


def best_rows(cell: Cell) -> list[tuple[Prefix, Row]]:
    """The rows about deviations in the cell's LP, or with budgets in the best of its LPs."""
    cases = cell._cases
    if not cell.game.budgets_can_bind:
        return [(prefix, prefix.row) for own in cases.prefixes for prefix in own]
    best = cases.best(cell._within(Fraction(0)))
    # Without a feasible profile, the region and the budgets contradict each other already.
    return [] if best is None else list(cases.decided(best.case))


def dead_ends(cell: Cell, epsilon: Fraction) -> Iterator[tuple[Constraint, ...]]:
    """Why a cell holds no equilibrium: it would solve one of these LPs, but nothing does."""
    cases = cell._cases
    for branch in cases.dead_ends(cell._within(epsilon)):
        yield cell._program(cases.decided(branch), epsilon)


def _on_cube(direction: Iterable[object]) -> Profile:
    return fractions(in_cube(exact_point(direction)))


def _is_implied(n: int, wall: Wall, others: list[Wall]) -> bool:
    """Whether no profile satisfies the other walls and breaks this strict one."""
    rows = list(wall._replace(sign=-wall.sign).rows(strict=False))
    rows += [row for other in others for row in other.rows()]
    return Program.start(n, Fraction(0)).add(rows, ZERO) is None
