"""Linear conditions on the multipliers, as a table beside what each stands for."""

from collections.abc import Mapping, Sequence

from aps_geometry.linear import Constraint
from aps_geometry.model import Game
from aps_geometry.text import left_out, listed, short, table
from arrangement.exact.rationals import fraction_text

__all__ = ["constraint_lines", "legend"]

_ROWS = 40
_NAMED_BIDDERS = 4


def legend(game: Game) -> str:
    """Which multiplier is whose."""
    names = [f"α{i} is {name}'s" for i, name in enumerate(game.bidders[:_NAMED_BIDDERS], 1)]
    others = ", and so on in row order" if game.n > _NAMED_BIDDERS else ""
    return f"Multipliers: {listed(names)}{others}."


def constraint_lines(
    rows: Sequence[Constraint], whole: bool, letters: Mapping[Constraint, str] | None = None
) -> list[str]:
    """A row and its label on each line, after its letter if the rows have any."""
    shown = rows if whole else rows[:_ROWS]
    header = ["condition", "meaning"]
    cells = [[row.text(number=fraction_text if whole else short), row.label] for row in shown]
    if letters:
        header.insert(0, "row")
        for row, line in zip(shown, cells, strict=True):
            line.insert(0, letters.get(row, ""))
    return [*table(header, cells), *left_out(len(rows) - len(shown), "row")]
