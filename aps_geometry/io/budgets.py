"""Budgets as people write them: in the flag ``--budgets``, or in a column of a table."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from aps_geometry.io.numbers import parse_numbers
from aps_geometry.model import Game
from aps_geometry.text import counted, quoted
from arrangement.errors import InputError

__all__ = ["with_given_budgets"]

_NO_BUDGET = ("none", "null", "inf", "infinity", "∞", "unlimited")


def with_given_budgets(game: Game, given: object, notes: list[str]) -> Game:
    """The game with the budgets of a flag or a keyword, in place of any that the file has."""
    if game.has_budgets:
        notes.append("--budgets replaces the file's budgets")
    if isinstance(given, str):
        return game.with_budgets(_typed_budgets(given, game, notes))
    return game.with_budgets(given)  # type: ignore[arg-type]


def _typed_budgets(
    text: str, game: Game, notes: list[str]
) -> Sequence[Fraction | None] | Mapping[str, Fraction | None] | None:
    """The budgets in ``3,9/2,none`` or ``Ann=3,Bo=9/2``. Semicolons allow decimal commas."""
    text = text.strip().strip("[]()")
    if text.casefold() == "none":
        return None
    delimiter = ";" if ";" in text else ","
    entries = text.split(delimiter) if delimiter in text or "=" in text else text.split()
    pairs = [entry.rpartition("=") for entry in entries]
    names = [name.strip().strip("\"'") for name, _, _ in pairs]
    amounts = [amount.strip().strip("\"'") for _, _, amount in pairs]

    def place(k: int) -> str:
        return f"--budgets, entry {k + 1}"

    if "" in amounts:
        raise InputError(f"{place(amounts.index(''))}: it is empty: write a number, or none")
    budgets = _amounts(amounts, place, notes, delimiter)
    if not any(names):
        if len(budgets) != game.n:
            raise InputError(
                f"--budgets: expected one for each of {counted(game.n, 'bidder')}, got "
                f"{len(budgets)}: write none for a bidder without a budget"
            )
        return budgets
    by_name: dict[str, Fraction | None] = {}
    for k, (name, budget) in enumerate(zip(names, budgets, strict=True)):
        if name not in game.bidders:
            raise InputError(f"{place(k)}: {quoted(name)} is no bidder")
        if by_name.setdefault(name, budget) != budget:
            raise InputError(f"{place(k)}: {quoted(name)} has two different budgets")
    return by_name


def _amounts(
    cells: list[str], place: Callable[[int], str], notes: list[str], delimiter: str
) -> list[Fraction | None]:
    stated = ["0" if cell.casefold() in _NO_BUDGET else cell for cell in cells]
    (numbers,) = parse_numbers([stated], lambda _, k: place(k), notes, delimiter=delimiter)
    return [
        None if cell.casefold() in _NO_BUDGET else number
        for cell, number in zip(cells, numbers, strict=True)
    ]
