"""The game in a table, whether it is wide or long."""

import copy
from dataclasses import replace

from aps_geometry.io.budgets import is_no_budget
from aps_geometry.io.numbers import is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.source import Source
from aps_geometry.io.tables.advice import advice
from aps_geometry.io.tables.asides import Aside, Asides, no_such_column, set_aside
from aps_geometry.io.tables.assembly import assembled
from aps_geometry.io.tables.delimited import read_delimited
from aps_geometry.io.tables.grid import Grid, TableDoubt
from aps_geometry.io.tables.labels import name_in
from aps_geometry.io.tables.long_table import long_lines
from aps_geometry.io.tables.margins import trim
from aps_geometry.io.tables.roles import Roles, long_roles
from aps_geometry.io.tables.wide_table import wide_lines
from aps_geometry.io.tables.workbook import read_workbook
from aps_geometry.model import Game
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["table_game", "table_in"]


def table_in(source: Source, options: ReadOptions) -> tuple[Grid, ReadOptions]:
    """The rectangle of cells in a text or a workbook, and the options with what it settles."""
    read = read_workbook if source.kind() == "xlsx" else read_delimited
    grid = read(source, options)
    return grid, trim(grid, options)


def table_game(grid: Grid, options: ReadOptions) -> Game:
    """The game in a rectangle of cells."""
    whole = copy.copy(grid)
    budgets = set_aside(grid, options.budget_column, "budget", options)
    probabilities = set_aside(grid, options.probability_column, "probability", options)
    if options.probability_column is not None and probabilities is None:
        raise no_such_column("--probability-column", options.probability_column, whole)
    if not grid or not grid.columns:
        raise InputError("it holds budgets or probabilities, but no values")
    columns = [aside for aside in (budgets, probabilities) if aside and aside.kind == "column"]
    top = [aside.cells[grid.numbers[0]] for aside in columns]
    if options.header is None and any(is_word(cell) and not is_no_budget(cell) for cell in top):
        options = replace(options, header=True)

    roles = long_roles(grid, options)
    if options.budget_column is not None and budgets is None:
        if roles:
            budgets = _budget_rows(grid, roles, str(options.budget_column))
        if budgets is None:
            raise no_such_column("--budget-column", options.budget_column, whole)
    asides = Asides(budgets, probabilities)
    if roles:
        bidders = long_lines(grid, roles, asides, options)
    else:
        try:
            bidders = wide_lines(copy.copy(grid), asides, options)
        except TableDoubt as doubt:
            raise InputError(advice(doubt, grid, options)) from None
    if options.transpose:
        grid.notes.append("transposed")
    return assembled(bidders, asides, grid.notes)


def _budget_rows(grid: Grid, roles: Roles, item: str) -> Aside | None:
    """Take the budgets out of a long table that lists them as if they were bids on this item."""
    positions = [i for i, name in enumerate(grid.column(roles.item)) if name == item]
    if not positions or len(positions) == len(grid):
        return None
    cells = {}
    rows_of: dict[str, list[int]] = {}
    for row in map(grid.row, positions):
        cells[row.number] = row.cells[roles.value]
        rows_of.setdefault(name_in(row.cells[roles.bidder]), []).append(row.number)
    grid.drop_rows(positions)
    grid.notes.append(f"the rows of {quoted(item)} hold the budgets")
    return Aside("budget", "column", grid.columns[roles.value], cells, rows_of)
