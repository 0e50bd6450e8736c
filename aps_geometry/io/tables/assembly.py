"""The last step for every table: from values, names, budgets and probabilities to a game."""

from fractions import Fraction

from aps_geometry.io.notes import Assumption, lines_named
from aps_geometry.io.tables.asides import Aside, Asides
from aps_geometry.io.tables.lines import Lines
from aps_geometry.model import Game
from aps_geometry.text import counted, listed, quoted, short
from arrangement.errors import InputError

__all__ = ["assembled"]


def assembled(rows: Lines, asides: Asides, notes: list[str]) -> Game:
    """The game. With probabilities, each line is a type of the bidder that it names."""
    table, side = rows.table, rows.side
    bidders, items = side.names, rows.other_side.names
    if not any(asides):
        return Game(table, bidders, items)
    if bidders is None and asides.probabilities:
        raise InputError("--probability-column needs names, which say whose type each row is")
    lines_of: dict[str, list[int]] = {}
    for k in range(table.n):
        name = f"bidder {k + 1}" if bidders is None else bidders[k]
        lines_of.setdefault(name, []).append(k)

    budgets = None
    if asides.budgets:
        places = {name: [n for k in ks for n in side.places(k)] for name, ks in lines_of.items()}
        budgets = _budgets(asides.budgets, places, notes)
    column = asides.probabilities
    if column is None:
        return Game(table, bidders, items, budgets=budgets)

    types = []
    for name, lines in lines_of.items():
        probabilities = _probabilities(column, name, [side.places(k) for k in lines], side.kind)
        types.append(list(zip(probabilities, map(table.fractions, lines), strict=True)))
    return Game.from_types(types, list(lines_of), items, budgets=budgets)


def _budgets(
    column: Aside, places: dict[str, list[int]], notes: list[str]
) -> list[Fraction | None]:
    if column.lines_of is not None:
        places = {name: column.lines_of.get(name, []) for name in places}
    budgets = [column.amount(name, lines) for name, lines in places.items()]
    silent = [quoted(name) for name, lines in places.items() if not column.is_stated(lines)]
    if silent:
        notes.append(Assumption(f"an empty cell is no budget ({listed(silent)})"))
    return budgets


def _probabilities(column: Aside, name: str, types: list[list[int]], kind: str) -> list[Fraction]:
    """The probability of each of a bidder's types, from the lines of the file that each has."""
    probabilities = []
    for lines in types:
        probability = column.amount(name, lines)
        if probability is None and len(types) == 1:
            probability = Fraction(1)
        if not probability:
            fault = "missing" if probability is None else "zero: delete this type"
            raise InputError(f"{column.place(lines[0])}: the probability is {fault}")
        probabilities.append(probability)
    total = sum(probabilities, Fraction(0))
    if total != 1:
        rounding = " (write a third as 1/3)" if abs(total - 1) < Fraction(1, 50) else ""
        raise InputError(
            f"{lines_named(kind, [lines[0] for lines in types])}: the probabilities of "
            f"{quoted(name)}, who has {counted(len(types), 'type')}, add up to {short(total)} and "
            f"not to 1{rounding}"
        )
    return probabilities
