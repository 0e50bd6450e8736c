"""The cells of a table as text, each knowing its place in the file."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, compress, product
from typing import NamedTuple

from aps_geometry.io.limits import MAX_CELLS, check_limit
from aps_geometry.io.notes import skipped
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.values import Place
from arrangement.errors import InputError

__all__ = [
    "Grid",
    "GridRow",
    "Records",
    "TableDoubt",
    "build_grid",
    "leave_out_as_asked",
    "records_of",
    "trimmed",
]

_INVISIBLE = "\0\ufeff\u200b\u200e\u200f"


class TableDoubt(InputError):
    """A refusal that a log of bids would get too, if it were taken for a wide table.

    If the table does look like a log, advice on that may take the place of ``hint``.
    """

    def __init__(self, cause: str, hint: str = "") -> None:
        super().__init__(cause + hint)
        self.cause = cause


class GridRow(NamedTuple):
    """A copy of one row, with its number in the file."""

    number: int
    cells: list[str]


class Records(NamedTuple):
    """The trimmed cells of a file in one list, and the length and the number of each row."""

    cells: list[str]
    lengths: list[int]
    numbers: list[int]


@dataclass
class Grid:
    """Rows of trimmed cells. They differ in length until ``margins.trim`` has made a rectangle.

    All cells are in one list, row after row, so that a million rows cost no million objects, and a
    column is a slice.
    """

    cells: list[str]
    lengths: list[int]
    """How many cells each row has."""
    numbers: list[int]
    """The file's number for each row."""
    columns: list[int]
    """The file's number for each column."""
    notes: list[str]
    delimiter: str | None = None
    shown: dict[str, str] = field(default_factory=dict)
    """How a workbook shows a number that its cell here spells in another way."""
    doubts: dict[tuple[int, int], str] = field(default_factory=dict)
    """Why the cell at a row and column of a workbook cannot be taken as a value."""
    has_exact_names: bool = False
    """Whether the names are JSON's keys, which need no tidying."""
    _starts: Sequence[int] | None = None

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    @property
    def starts(self) -> Sequence[int]:
        """The position in ``cells`` at which each row begins, and then the end of the last."""
        if self._starts is None:
            if self.lengths.count(self.width) == len(self) and self.width:
                self._starts = range(0, len(self.cells) + 1, self.width)
            else:
                self._starts = list(accumulate(self.lengths, initial=0))
        return self._starts

    def row(self, i: int) -> GridRow:
        """The row at a position, which may count from the end."""
        start = self.starts[i % len(self)]
        return GridRow(self.numbers[i], self.cells[start : start + self.lengths[i]])

    def rows(self, start: int = 0, stop: int | None = None) -> Iterator[GridRow]:
        """The rows between two positions, as in a slice."""
        return map(self.row, range(len(self))[start:stop])

    def column(self, j: int, start: int = 0) -> list[str]:
        """One column of a rectangle, from the row at ``start``."""
        return self.cells[start * self.width + j :: self.width]

    def first_cells(self) -> list[str]:
        """The first cell of each row."""
        if isinstance(self.starts, range):
            return self.column(0)
        return list(map(self.cells.__getitem__, self.starts[:-1]))

    def names(self, cells: list[str]) -> list[str]:
        """These cells as names."""
        return [self.shown.get(cell, cell) for cell in cells] if self.shown else cells

    def place(self, i: int, j: int) -> str:
        """Where the cell at these positions stands in the file."""
        return f"row {self.numbers[i]}, column {self.columns[j]}"

    def block(self, top: int, left: int, right: int | None = None) -> tuple[list[str], Place]:
        """The cells from row ``top`` down and between two columns, and where each stands."""
        columns = range(self.width)[left:right]
        if top >= len(self) or not columns:
            raise InputError("it holds names but no values")
        if len(columns) == 1:
            cells = self.column(left, top)
        else:
            cells = []
            for start in self.starts[top:-1]:
                cells += self.cells[start + left : start + columns.stop]

        def place(position: int) -> str:
            i, j = divmod(position, len(columns))
            return self.place(top + i, left + j)

        if self.doubts:
            for i, j in product(range(top, len(self)), columns):
                doubt = self.doubts.get((self.numbers[i], self.columns[j]))
                if doubt:
                    raise InputError(f"{self.place(i, j)}: {doubt}")
        return cells, place

    def drop_rows(self, positions: Iterable[int]) -> None:
        """Remove the rows at these positions."""
        gone = sorted(positions)
        if not gone:
            return
        cells: list[str] = []
        lengths: list[int] = []
        numbers: list[int] = []
        for before, after in zip([-1, *gone], [*gone, len(self)], strict=True):
            cells += self.cells[self.starts[before + 1] : self.starts[after]]
            lengths += self.lengths[before + 1 : after]
            numbers += self.numbers[before + 1 : after]
        self._become(cells, lengths, numbers)

    def skip_rows(self, positions: Sequence[int], why: str, *, harmless: bool = False) -> None:
        """Remove the rows at these positions, and note it."""
        if positions:
            numbers = [self.numbers[i] for i in positions]
            self.notes.append(skipped("row", numbers, why, harmless=harmless))
            self.drop_rows(positions)

    def insert_on_top(self, row: GridRow) -> None:
        """Add a first row."""
        lengths = [len(row.cells), *self.lengths]
        self._become(row.cells + self.cells, lengths, [row.number, *self.numbers])

    def drop_columns(self, positions: Collection[int]) -> None:
        """Remove the columns at these positions."""
        if not positions:
            return
        gone = set(positions)
        stays = [j not in gone for j in range(self.width)]
        cells: list[str] = []
        lengths: list[int] = []
        for start, length in zip(self.starts, self.lengths, strict=False):
            kept = list(compress(self.cells[start : start + length], stays)) or [""]
            cells += kept
            lengths.append(len(kept))
        self.columns = list(compress(self.columns, stays))
        self._become(cells, lengths, self.numbers)

    def skip_columns(self, positions: Sequence[int], why: str, *, harmless: bool = False) -> None:
        """Remove the columns at these positions, and note it."""
        if positions:
            numbers = sorted(self.columns[j] for j in positions)
            self.notes.append(skipped("column", numbers, why, harmless=harmless))
            self.drop_columns(positions)

    def bring_column_first(self, j: int) -> None:
        """Move one column of a rectangle to its left edge."""
        cells = self.cells[:]
        for start in self.starts[:-1]:
            cells[start : start + j + 1] = [cells[start + j], *cells[start : start + j]]
        self.columns = [self.columns[j], *self.columns[:j], *self.columns[j + 1 :]]
        self.cells = cells

    def blank_rows(self) -> list[int]:
        """The positions of the rows without any text."""
        first_cells = self.first_cells()
        if all(first_cells):
            return []
        return [i for i, cell in enumerate(first_cells) if not cell and not any(self.row(i).cells)]

    def _become(self, cells: list[str], lengths: list[int], numbers: list[int]) -> None:
        """No list is ever changed in place, so a shallow copy of a grid stays as it is."""
        self.cells = cells
        self.lengths = lengths
        self.numbers = numbers
        self._starts = None


def records_of(rows: Iterable[tuple[int, list[str]]]) -> Records:
    """The records of numbered rows."""
    cells: list[str] = []
    lengths = []
    numbers = []
    for number, row in rows:
        cells += row or [""]
        lengths.append(len(row) or 1)
        numbers.append(number)
    check_limit(len(cells), MAX_CELLS, "cells")
    return Records(trimmed(cells), lengths, numbers)


def trimmed(cells: list[str]) -> list[str]:
    """The cells without the spaces and invisible marks around them."""
    cells = list(map(str.strip, cells))
    text = "".join(cells)
    if any(mark in text for mark in _INVISIBLE):
        return [cell.strip(_INVISIBLE) for cell in cells]
    return cells


def build_grid(
    records: Records, options: ReadOptions, notes: list[str], delimiter: str | None = None
) -> Grid:
    """The grid of the records, without blank rows and whatever the user asked to ignore."""
    cells, lengths, numbers = records
    if not any(cells):
        raise InputError("it holds no values")
    grid = Grid(cells, lengths, numbers, list(range(1, max(lengths) + 1)), notes, delimiter)
    leave_out_as_asked(grid, options)
    blank = grid.blank_rows()
    blank_numbers = [grid.numbers[i] for i in blank]
    grid.drop_rows(blank)
    if not grid:
        raise InputError("it holds no values, other than any that are ignored")
    between = [number for number in blank_numbers if number < grid.numbers[-1]]
    if between:
        notes.append(skipped("row", between, "blank", harmless=True))
    del grid.columns[max(grid.lengths) :]
    return grid


def leave_out_as_asked(grid: Grid, options: ReadOptions) -> None:
    """Apply ``--ignore-rows`` and ``--ignore-columns``."""
    if options.ignore_rows != ():
        rows = [i for i, number in enumerate(grid.numbers) if number in options.ignore_rows]
        grid.skip_rows(rows, "as asked", harmless=True)
    if options.ignore_columns != ():
        columns = [j for j, number in enumerate(grid.columns) if number in options.ignore_columns]
        grid.skip_columns(columns, "as asked", harmless=True)
