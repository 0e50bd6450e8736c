"""The story of method "faces": the hyperplanes, and one LP for each face."""

from collections.abc import Iterator
from fractions import Fraction

from aps_geometry.cells import Cell, Decomposition, decompose
from aps_geometry.cells.cell import dead_ends
from aps_geometry.cells.verdicts import FaceVerdicts
from aps_geometry.explain.programs import MOST_ROWS, conclusion, program_lines, verified_point
from aps_geometry.model import Game, Winners
from aps_geometry.text import counted, listed, number, signs_text
from arrangement.errors import TooLargeError, setting
from arrangement.watch import Watch

__all__ = ["tell_faces"]

_MOST_FACES = 1_200
_ABRIDGED = 20  # So many times the faces can be told by one for each allocation.


def tell_faces(game: Game, epsilon: Fraction, max_faces: int | None, watch: Watch) -> Iterator[str]:
    """Every face, or of too many, the one nearest to an equilibrium in each allocation."""
    if max_faces is None:
        rows_per_face = max(1, sum(1 for row in game.values for value in row if value))
        most_told = max(1, min(_MOST_FACES, MOST_ROWS // rows_per_face))
        most_solved = most_told * _ABRIDGED
    else:
        most_told = most_solved = max_faces
    try:
        cells = decompose(game, max_faces=most_solved)
    except TooLargeError as error:
        raise TooLargeError(
            f"this game has over {counted(most_solved, 'face')}, too many to explain: "
            f"solve it without {setting('explain')}, or raise the limit with {setting('max_faces')}"
        ) from error
    verdicts = FaceVerdicts(cells, epsilon)
    verdicts.decide(watch)

    yield from _hyperplanes(cells)
    yield ""
    yield from _plan(cells, epsilon)
    told = list(range(len(cells)))
    if len(cells) > most_told:
        told = _nearest_of_each_allocation(verdicts)[-most_told:]
        yield ""
        limit = f"{setting('max_faces')} {len(cells)}"
        yield f"All were solved, but they are too many to tell: {limit} does that."
        yield f"For each of {counted(len(told), 'allocation')}, here is the face that comes nearest"
        yield "to an equilibrium, the best last."
    for done, index in enumerate(told):
        watch.tick("story", done, len(told))
        yield ""
        yield from _what_is_fixed(cells[index])
        yield from _verdict(cells[index], verdicts, watch)
    yield ""
    holders = [index for index in range(len(cells)) if verdicts.holds(index)]
    yield conclusion("face", holders, len(cells), epsilon)


def _nearest_of_each_allocation(verdicts: FaceVerdicts) -> list[int]:
    """For each allocation, the face that comes nearest to an equilibrium. The best is last."""
    nearest: dict[Winners, int] = {}
    for index in sorted(verdicts.least, key=lambda index: verdicts.least[index].nearness()):
        nearest.setdefault(verdicts.cells[index].winners, index)
    return list(reversed(nearest.values()))


def _hyperplanes(cells: Decomposition) -> Iterator[str]:
    game = cells.game
    if not cells.hyperplanes:
        yield "No two bidders value the same item, so there are no hyperplanes."
        return
    yield f"Bids or thresholds tie on {counted(len(cells.hyperplanes), 'hyperplane')}:"
    for plane in cells.hyperplanes:
        yield f"  {plane}: {'; '.join(tie.describe(game) for tie in plane.comparisons)}"


def _plan(cells: Decomposition, epsilon: Fraction) -> Iterator[str]:
    sizes = ", ".join(f"{count} of dimension {d}" for d, count in enumerate(cells.f_vector))
    yield f"The multipliers fall into {len(cells)} faces: {sizes}."
    yield "A face's signs say, for each hyperplane, whether its left side is the larger."
    if not cells.game.budgets_can_bind:
        yield "Within a face the winners and the threshold orders are fixed, so one LP decides"
        yield f"whether it holds an equilibrium at ε = {number(epsilon)}. Every α lies in [0, 1]."
        return
    yield "Within a face the winners and the threshold orders are fixed, so a few LPs decide"
    yield f"whether it holds an equilibrium at ε = {number(epsilon)}. Every α lies in [0, 1]."
    yield "A deviation that gains more than ε does no harm if the bidder cannot afford it."
    yield "So where one does, we try two branches: she cannot afford it, or it gains at most ε."
    yield "The first is left out if she can afford it all over that part of the face."


def _what_is_fixed(cell: Cell) -> Iterator[str]:
    game = cell.game
    heading = f"Face {cell.index}, dimension {cell.dimension}"
    yield f"{heading}, signs {signs_text(cell.signs)}" if cell.signs else heading
    for i, order in enumerate(cell.threshold_orders):
        won = [game.items[j] for j, winner in enumerate(cell.winners) if winner == i]
        cheapest_first = ", then ".join(game.items[j] for j in order)
        ladder = f"; a rising α{i + 1} takes {cheapest_first}" if order else ""
        yield f"  {game.bidders[i]} wins {listed(won, game.m)}{ladder}."


def _verdict(cell: Cell, verdicts: FaceVerdicts, watch: Watch) -> list[str]:
    """The LP that has an equilibrium, or the LPs that show that there is none."""
    game, epsilon = cell.game, verdicts.epsilon
    if verdicts.holds(cell.index):
        rows = cell.constraints(epsilon)
        # With budgets, the cell's own equilibrium may belong to another of its LPs.
        if game.budgets_can_bind:
            return program_lines(game.n, rows, verified_point(game, rows, epsilon), watch)
        return program_lines(game.n, rows, cell.equilibrium(epsilon), watch)

    branches = list(dead_ends(cell, epsilon))
    lines = []
    for count, rows in enumerate(branches, 1):
        if len(branches) > 1:
            lines.append(f"  Branch {count} of {len(branches)}:")
        lines += program_lines(game.n, rows, None, watch)
    least = verdicts.least[cell.index]
    if isinstance(least.epsilon, Fraction):
        needs = f"This face needs ε {'≥' if least.attained else '>'} {number(least.epsilon)}."
    else:
        needs = "Someone overspends all over this face."
    if len(branches) > 1:
        lines.append(f"  Every branch fails. {needs}")
    else:
        lines[-1] += f" {needs}"
    return lines
