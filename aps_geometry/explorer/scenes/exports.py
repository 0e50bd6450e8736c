"""A game or an arrangement as files, and as Python. The page adds the call that draws its view."""

import csv
import io
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from aps_geometry.explorer.scenes.schema import Exports
from aps_geometry.io.writing import game_text
from aps_geometry.linear import sum_text
from aps_geometry.model import Game
from aps_geometry.shapes.reduction import Reduction
from arrangement import Arrangement, InputError
from arrangement.exact.algebraic import Number
from arrangement.exact.rationals import decimal_text
from arrangement.exact.reals import factor_text, number_text

__all__ = ["arrangement_exports", "equation_text", "equation_texts", "exact_text", "game_exports"]


def exact_text(value: Number) -> str:
    """The number as a person would type it: a short decimal if it is one, or else in full."""
    if isinstance(value, Fraction):
        decimal = decimal_text(value, 9)
        if Fraction(decimal) == value:
            return decimal
    return number_text(value)


def equation_text(normal: Sequence[Number], offset: Number, variables: Sequence[str]) -> str:
    """A row, in a form that reads back exactly."""
    left = sum_text(zip(normal, variables, strict=True), _coefficient_text)
    return f"{left} = {exact_text(offset)}"


def equation_texts(arrangement: Arrangement, variables: Sequence[str]) -> list[str]:
    """The same for every row."""
    rows = zip(arrangement.normals, arrangement.offsets, strict=True)
    return [equation_text(normal, offset, variables) for normal, offset in rows]


def game_exports(game: Game) -> Exports:
    """The game as CSV and JSON, and as a call of ``Game``."""
    files = {}
    with suppress(InputError):  # A table cannot keep types, or some names, but JSON can.
        files["csv"] = _with_budget_column(game) if game.has_budgets else game_text(game, "csv")
    files["json"] = game_text(game, "json")

    arguments = [
        _literal_table(game.values),
        f"bidders={list(game.bidders)!r}",
        f"items={list(game.items)!r}",
    ]
    if game.has_budgets:
        arguments.append(f"budgets={_literals(game.budgets)}")
    python = f"from aps_geometry import Game\n\ngame = {_call('Game', arguments)}"
    return {"files": files, "python": python}


def arrangement_exports(shown: Reduction) -> Exports:
    """The arrangement as a file of equations, and as a call of ``Arrangement``."""
    source = shown.source
    arguments = [
        _literal_table(source.normals),
        f"offsets={_literals(source.offsets)}",
        f"dimension={source.dimension}",
    ]
    call = _call("Arrangement", arguments)
    return {
        "files": {"txt": _equations_file(shown)} if len(source) else {},
        "python": f"from arrangement import Arrangement\n\narrangement = {call}",
    }


def _with_budget_column(game: Game) -> str:
    """A table that ``--budget-column budget`` reads back."""
    rows = csv.reader(io.StringIO(game_text(game.with_budgets(None), "csv")))
    budgets = ["none" if budget is None else number_text(budget) for budget in game.budgets]
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row, cell in zip(rows, ["budget", *budgets], strict=True):
        writer.writerow([*row, cell])
    return out.getvalue()


def _coefficient_text(value: Number) -> str:
    return exact_text(value) if isinstance(value, Fraction) else factor_text(value)


def _equations_file(shown: Reduction) -> str:
    """A variable that no equation needs is named once, so that the file keeps its dimension."""
    lines = equation_texts(shown.source, shown.variables)
    for k, name in enumerate(shown.variables):
        if not any(normal[k] for normal in shown.source.normals):
            lines[0] = lines[0].replace(" =", f" + 0 {name} =")
    return "".join(f"{line}\n" for line in lines)


def _call(name: str, arguments: Sequence[str]) -> str:
    lines = "".join(f"    {argument},\n" for argument in arguments)
    return f"{name}(\n{lines})"


def _literal_table(rows: Sequence[Sequence[Number]]) -> str:
    return f"[{', '.join(map(_literals, rows))}]"


def _literals(numbers: Sequence[Number | None]) -> str:
    return f"[{', '.join(map(_literal, numbers))}]"


def _literal(number: Number | None) -> str:
    """Anything but a whole number is written as text, so that it stays exact."""
    if number is None:
        return "None"
    text = exact_text(number)
    return text if text.lstrip("-").isdigit() else repr(text)
