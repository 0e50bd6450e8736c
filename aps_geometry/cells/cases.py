"""The equilibria of one face under budgets: a few LPs, one for each *case*.

A deviation needs to gain at most epsilon only if the bidder can afford it. Her spending rises along
her list of deviations, so she can afford the first few and no others. A case says how many that is
for each bidder, and then all the conditions are rows. docs/budgets.md has the proof.

Few of the cases need to be tried. We leave every deviation undecided at first, and solve the LP.
If some deviation gains too much at the solution, we branch: she can afford it, or she cannot.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from aps_geometry.cells.prefixes import Prefix, bidder_prefixes, spending_rows, value_won
from aps_geometry.cells.simplex import REGRET, Program, Row
from aps_geometry.model import Game
from aps_geometry.model.auction import standings
from aps_geometry.model.exact import Exact
from arrangement.watch import UNWATCHED, Watch

__all__ = ["Branch", "FaceCases", "SolvedCase"]

Branch = tuple[range, ...]
"""For each bidder, the places of her undecided deviations.

The rows of those before them hold, and she cannot afford those after them. A branch in which all
the ranges are empty is a case.
"""


class SolvedCase(NamedTuple):
    """A case, its solved LP, and a profile of it that meets its strict rows."""

    case: Branch
    program: Program
    inside: Sequence[Exact]


class FaceCases:
    """The cases of the face that holds the point.

    ``prefixes[i]`` lists the deviations of bidder i, and ``spending`` the rows of feasibility.
    A ``region`` is the program of the box and the face's own rows.
    """

    def __init__(self, game: Game, point: Sequence[Exact]) -> None:
        self._n = game.n
        ranked = standings(game.exact_values, point)
        won = value_won(game.exact_values, [standing.winner for standing in ranked])
        self.spending = spending_rows(game, won)
        self.prefixes = [bidder_prefixes(game, i, won[i], ranked) for i in range(game.n)]
        # A bidder without a budget can afford everything, so nothing of hers is undecided.
        self._root: Branch = tuple(
            range(len(own) if budget is None else 0, len(own))
            for own, budget in zip(self.prefixes, game.exact_budgets, strict=True)
        )

    @cached_property
    def _gain_rows(self) -> list[list[Row]]:
        """The row of each of the ``prefixes``. Every branch looks at them again."""
        return [[prefix.row for prefix in own] for own in self.prefixes]

    def decided(self, branch: Branch) -> Iterator[tuple[Prefix, Row]]:
        """The rows that the branch asks for, each with the deviation that it is about."""
        for own, rows, undecided in zip(self.prefixes, self._gain_rows, branch, strict=True):
            for place in range(undecided.start):
                yield own[place], rows[place]
            if undecided.stop < len(own):
                yield own[undecided.stop], _unaffordable(own[undecided.stop])

    def best(
        self, region: Program, ceiling: Exact | None = None, watch: Watch = UNWATCHED
    ) -> SolvedCase | None:
        """The case with the least epsilon, or None if no feasible profile is within the ceiling.

        More rows only make an optimum worse. So if we always continue the best branch, then the
        first one that needs no more rows is the best of all.
        """
        root = region.add(self._rows(self._root), ceiling, watch)
        waiting = [] if root is None else [(self._root, root)]
        while waiting:
            waiting.sort(key=lambda entry: entry[1].vertex)
            branch, program = waiting.pop()
            sides = self._sides(branch, program)
            for side, rows in sides:
                solved = program.add(rows, ceiling, watch)
                if solved is not None:
                    waiting.append((side, solved))
            if not sides:
                inside = program.alpha if program.attained else self._point_of(program.rows)
                if inside is not None:
                    return SolvedCase(_completed(branch), program, inside)
        return None

    def dead_ends(self, region: Program) -> Iterator[Branch]:
        """For a face with no equilibrium at the region's epsilon: failed branches that cover it.

        A side on which the face has no feasible profile is left out.
        """
        waiting = [(self._root, region, self._rows(self._root))]
        while waiting:
            branch, parent, rows = waiting.pop()
            program = parent.add(rows, region.epsilon)
            if program is None:
                yield branch
                continue
            for side, more in self._sides(branch, program):
                if self._point_of([*program.rows, *more]) is not None:
                    waiting.append((side, program, more))

    def every_case(self, region: Program) -> Iterator[Branch]:
        """The cases that occur at some feasible profile of the face."""
        feasible = region.add(self.spending, region.epsilon)
        if feasible is not None:
            yield from self._cases_from((), feasible)

    def borders(self, case: Branch) -> Iterator[tuple[Prefix, Row]]:
        """That each bidder can afford her last deviation. These rows keep the cases apart."""
        for own, undecided in zip(self.prefixes, case, strict=True):
            if undecided.start > 0 and own[0].unaffordable is not None:
                last = own[undecided.start - 1]
                yield last, _unaffordable(last).opposite()

    def _cases_from(self, chosen: Branch, profiles: Program) -> Iterator[Branch]:
        """The cases that begin with the chosen counts, which hold at these profiles."""
        if len(chosen) == self._n:
            yield chosen
            return
        bidder = len(chosen)
        own = self.prefixes[bidder]
        rest: Program | None = profiles
        for count in self._root[bidder]:
            if rest is None:
                return
            unaffordable = _unaffordable(own[count])
            part = rest.add([unaffordable], rest.epsilon)
            if part is not None:
                yield from self._cases_from((*chosen, range(count, count)), part)
            rest = rest.add([unaffordable.opposite()], rest.epsilon)
        if rest is not None:
            yield from self._cases_from((*chosen, range(len(own), len(own))), rest)

    def _rows(self, branch: Branch) -> list[Row]:
        rows = [row for _, row in self.decided(branch)]
        return [*self.spending, *reversed(rows)]  # Long prefixes first: that takes fewer pivots.

    def _sides(self, branch: Branch, program: Program) -> list[tuple[Branch, list[Row]]]:
        """Split on the undecided deviation that gains most, if any gains more than epsilon.

        Each side comes with the rows that it adds.
        """
        alpha = program.alpha
        largest_gain = program.epsilon
        gainful = None
        for bidder, undecided in enumerate(branch):
            for place in undecided:
                gain = -self._gain_rows[bidder][place].slack(alpha)
                if gain > largest_gain:
                    largest_gain = gain
                    gainful = bidder, place
        if gainful is None:
            return []
        bidder, place = gainful
        own, undecided = self.prefixes[bidder], branch[bidder]
        # Either she cannot afford it, and then none of the later ones.
        too_dear = _replaced(branch, bidder, range(undecided.start, place))
        # Or she can, and then all the earlier ones too.
        affordable = _replaced(branch, bidder, range(place + 1, undecided.stop))
        earlier = self._gain_rows[bidder][undecided.start : place + 1]
        return [
            (too_dear, [_unaffordable(own[place])]),
            (affordable, earlier[::-1]),
        ]

    def _point_of(self, rows: Sequence[Row]) -> list[Exact] | None:
        """A profile that meets the rows at some epsilon. The strict ones may leave none."""
        firm = [row for row in rows if row.kind != REGRET]
        solved = Program.start(self._n, Fraction(0)).add(firm)
        if solved is None or not solved.attained:
            return None
        return solved.alpha


def _unaffordable(prefix: Prefix) -> Row:
    assert prefix.unaffordable is not None  # Only a bidder with a budget has anything undecided.
    return prefix.unaffordable


def _replaced(branch: Branch, bidder: int, undecided: range) -> Branch:
    return (*branch[:bidder], undecided, *branch[bidder + 1 :])


def _completed(branch: Branch) -> Branch:
    """The case in which the rows of all the undecided deviations hold too."""
    return tuple(range(undecided.stop, undecided.stop) for undecided in branch)
