"""Budgets as people write them, and the flag ``--budgets``."""

import shlex
from collections.abc import Iterable, Sequence
from fractions import Fraction

from aps_geometry.io.values import Place, parse_cells
from aps_geometry.model import Game
from aps_geometry.text import counted, quoted
from arrangement.errors import InputError

__all__ = ["budget_flag", "budgets_in", "is_no_budget", "with_given_budgets"]

_NO_BUDGET = ("none", "null", "inf", "infinity", "∞", "unlimited", "no limit")


def is_no_budget(cell: str) -> bool:
    """Whether the cell says in so many words that there is no budget."""
    return cell.casefold() in _NO_BUDGET


def budget_flag(heading: str) -> str:
    """The flag that takes the budgets from under this heading."""
    return f"--budget-column {shlex.quote(heading)}"


def budgets_in(
    cells: Sequence[str], place: Place, notes: list[str], delimiter: str | None = None
) -> list[Fraction | None]:
    """The budget in each cell, or None."""
    if "" in cells:
        raise InputError(f"{place(cells.index(''))}: it is empty: write a number, or none")
    amounts = ["0" if is_no_budget(cell) else cell for cell in cells]
    numbers = parse_cells(amounts, place, notes, delimiter=delimiter, signed=True).fractions()
    for k, number in enumerate(numbers):
        if number < 0:
            raise InputError(f"{place(k)}: the budget {cells[k]} is negative")
    return [None if is_no_budget(cell) else n for cell, n in zip(cells, numbers, strict=True)]


def with_given_budgets(game: Game, given: Iterable[object], notes: list[str]) -> Game:
    """The game with the budgets of a flag or a keyword, in place of any that the file has."""
    if game.has_budgets:
        notes.append("--budgets replaces the file's budgets")
    if not isinstance(given, str):
        return game.with_budgets(given)
    bidders = game.bidders if game.bayesian is None else game.bayesian.bidders
    return game.with_budgets(_typed_budgets(given, bidders, notes))


def _typed_budgets(text: str, bidders: Sequence[str], notes: list[str]) -> list[Fraction | None]:
    """The budgets in ``3,9/2,none`` or ``Ann=3,Bo=9/2``. Semicolons allow decimal commas."""
    text = text.strip().strip("[]()")
    if is_no_budget(text):
        return [None] * len(bidders)
    delimiter = ";" if ";" in text else ","
    entries = text.split(delimiter) if delimiter in text or "=" in text else text.split()
    pairs = [entry.rpartition("=") for entry in entries]
    names = [name.strip().strip("\"'") for name, _, _ in pairs]
    amounts = [amount.strip().strip("\"'") for _, _, amount in pairs]

    def place(k: int) -> str:
        return f"--budgets, entry {k + 1}"

    budgets = budgets_in(amounts, place, notes, delimiter)
    if not any(names):
        if len(budgets) != len(bidders):
            raise InputError(
                f"--budgets: expected one for each of {counted(len(bidders), 'bidder')}, got "
                f"{len(budgets)}: write none for a bidder without a budget"
            )
        return budgets
    known = set(bidders)
    by_name: dict[str, Fraction | None] = {}
    for k, (name, budget) in enumerate(zip(names, budgets, strict=True)):
        if not name:
            raise InputError(f"{place(k)}: name every bidder or none, as in Ann=3,Bo=9/2")
        if name not in known:
            raise InputError(f"{place(k)}: {quoted(name)} is no bidder")
        if by_name.setdefault(name, budget) != budget:
            raise InputError(f"{place(k)}: {quoted(name)} has two different budgets")
    return [by_name.get(name) for name in bidders]
