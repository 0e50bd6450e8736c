"""The top left corner of a game's table, as a prompt and a notebook show it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.model.bayesian import BayesianGame
from aps_geometry.model.budgets import Budgets
from aps_geometry.model.storage import ValueTable
from aps_geometry.text import counted, short, shorten, table

__all__ = ["Overview", "budget_text", "overview"]

_SHOWN_ROWS = 20
_SHOWN_ITEMS = 8


class Overview(NamedTuple):
    """A sentence on the size of a game, and a table whose first column names the rows."""

    size: str
    header: list[str]
    rows: list[list[str]]
    has_more_rows: bool

    def lines(self) -> list[str]:
        """The overview on a terminal."""
        lines = [self.size, *table(self.header, self.rows)]
        if self.has_more_rows:
            lines.append("  ...")
        return lines


def overview(
    values: ValueTable,
    bidders: Sequence[str],
    items: Sequence[str],
    budgets: Budgets,
    bayesian: BayesianGame | None,
) -> Overview:
    """The overview of a game with these parts. One with types is shown as it was given."""
    shown = range(min(values.n, _SHOWN_ROWS))
    columns: list[tuple[str, list[str]]] = [("", [shorten(bidders[i]) for i in shown])]
    if bayesian is None:
        size = f"A game of {counted(values.n, 'bidder')} and {counted(values.m, 'item')}."
    else:
        items = bayesian.items
        budgets = bayesian.interim_budgets(budgets)
        size = (
            f"A game of {counted(len(bayesian.bidders), 'bidder')} with "
            f"{counted(values.n, 'type')} in all, and {counted(len(items), 'item')}."
        )
        columns.append(("probability", [short(bayesian.types[i].probability) for i in shown]))
    for j, name in enumerate(items[:_SHOWN_ITEMS]):
        cells = [bayesian.types[i].values[j] if bayesian else values.value(i, j) for i in shown]
        columns.append((shorten(name), list(map(short, cells))))
    if len(items) > _SHOWN_ITEMS:
        columns.append(("...", ["..."] * len(shown)))
    if any(budget is not None for budget in budgets):
        columns.append(("budget", [budget_text(budgets[i]) for i in shown]))
    header = [heading for heading, _ in columns]
    rows = [[cells[i] for _, cells in columns] for i in shown]
    return Overview(size, header, rows, values.n > _SHOWN_ROWS)


def budget_text(budget: Fraction | None) -> str:
    """A budget in a cell of a table."""
    return "none" if budget is None else short(budget)
