"""The columns of budgets and of probabilities, which are set aside before a table is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from aps_geometry.io.budgets import is_no_budget
from aps_geometry.io.numbers import DASHES, all_words, is_number
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.values import CellError, Numbers, Place, parse_cells
from aps_geometry.text import listed, quoted
from arrangement.errors import InputError

__all__ = ["Aside", "Asides", "find_line", "no_such_column", "numbers_beside", "set_aside"]

_BLANK = ("", "na", "n/a", "nan")  # R and pandas write these for an empty cell.


@dataclass
class Aside:
    """One column of the file, or in a transposed table one row, with a number for each bidder."""

    what: str
    """Either "budget" or "probability"."""
    kind: str
    number: int
    cells: dict[int, str]
    """By the file's number of the line that crosses this one."""
    lines_of: dict[str, list[int]] | None = None
    """Each bidder's lines here, if they are others than those that hold her values."""
    amounts: dict[str, Fraction | None] = field(default_factory=dict)
    """What each text means, once ``numbers_beside`` has read it."""

    def place(self, crossing: int) -> str:
        """Where a cell stands in the file."""
        row, column = (crossing, self.number) if self.kind == "column" else (self.number, crossing)
        return f"row {row}, column {column}"

    def is_stated(self, lines: Iterable[int]) -> bool:
        """Whether any of these lines has a number here, or a word for none."""
        return any(self.cells[line] in self.amounts for line in lines)

    def amount(self, name: str, lines: Sequence[int]) -> Fraction | None:
        """The one amount that these lines of a bidder state. The others may be empty."""
        stated = [line for line in lines if self.cells[line] in self.amounts]
        if not stated:
            for line in lines:
                if self.cells[line] in DASHES:
                    raise InputError(
                        f"{self.place(line)}: a dash may mean zero or no {self.what}: write a "
                        "number, or leave the cell empty"
                    )
            return None
        first = self.cells[stated[0]]
        for line in stated:
            text = self.cells[line]
            if text != first and self.amounts[text] != self.amounts[first]:
                raise InputError(
                    f"{self.place(line)}: the {self.what} of {quoted(name)} is {quoted(text)} "
                    f"here, but {quoted(first)} in {self.place(stated[0])}"
                )
        return self.amounts[first]


class Asides(NamedTuple):
    """What the flags asked for."""

    budgets: Aside | None = None
    probabilities: Aside | None = None


def find_line(wanted: str | int, headings: list[str], numbers: list[int], flag: str) -> int | None:
    """The position of the line that a flag gives by its number in the file, or by its heading."""
    wanted = str(wanted).strip()
    if wanted.isdecimal() and len(wanted) < 10 and int(wanted) in numbers:
        return numbers.index(int(wanted))
    same = [k for k, heading in enumerate(headings) if heading == wanted]
    alike = same or [k for k, h in enumerate(headings) if h.casefold() == wanted.casefold()]
    if len(alike) > 1:
        both = listed([str(numbers[k]) for k in alike])
        raise InputError(f"{flag}: several columns are {quoted(wanted)}: give its number ({both})")
    return alike[0] if alike and not is_number(wanted) else None


def no_such_column(flag: str, wanted: str | int, grid: Grid) -> InputError:
    """The refusal of a flag that names no column."""
    top = grid.row(0)
    return InputError(
        f"{flag}: no column is {quoted(str(wanted).strip())}: give a number up to "
        f"{grid.columns[-1]}, or a heading from row {top.number} "
        f"({listed(list(map(quoted, top.cells)), 12)})"
    )


def set_aside(
    grid: Grid, wanted: str | int | None, what: str, options: ReadOptions
) -> Aside | None:
    """Take the line that a flag names out of the grid, if there is one."""
    if wanted is None or not grid:
        return None
    flag = f"--{what}-column"
    may_be_a_row = options.transpose and options.columns is None and options.table != "long"
    i = find_line(wanted, grid.column(0), grid.numbers, flag) if may_be_a_row else None
    j = find_line(wanted, grid.row(0).cells, grid.columns, flag) if i is None else None
    if i is not None:
        cells = dict(zip(grid.columns, grid.row(i).cells, strict=True))
        aside = Aside(what, "row", grid.numbers[i], cells)
        grid.drop_rows([i])
    # A long table without a header may begin with a budget, which heads no column.
    elif j is not None and not (j == 1 and _begins_with_a_bid(grid)):
        cells = dict(zip(grid.numbers, grid.column(j), strict=True))
        aside = Aside(what, "column", grid.columns[j], cells)
        grid.drop_columns([j])
    else:
        return None
    plural = "budgets" if what == "budget" else "probabilities of the types"
    grid.notes.append(f"{aside.kind} {aside.number} holds the {plural}")
    return aside


def _begins_with_a_bid(grid: Grid) -> bool:
    """Whether the first row is like "Ann,budget,9", and words stand below its middle cell."""
    return grid.width == 3 and is_number(grid.cells[2]) and all_words(grid.column(1))


def numbers_beside(
    cells: list[str],
    place: Place,
    asides: Asides,
    lines: Sequence[int],
    grid: Grid,
    options: ReadOptions,
) -> Numbers:
    """The values of these cells. The amounts that the asides have in ``lines`` are read with them.

    So the whole file has one decimal mark and one currency, and any cell can show which.
    """
    pending: list[tuple[Aside, str, int]] = []
    for aside in filter(None, asides):
        own_lines = lines if aside.lines_of is None else list(aside.cells)
        first_lines = {aside.cells[line]: line for line in reversed(own_lines)}
        for text, line in sorted(first_lines.items(), key=lambda pair: pair[1]):
            if aside.what == "budget" and is_no_budget(text):
                aside.amounts[text] = None
            elif text.casefold() not in _BLANK and text not in DASHES:
                pending.append((aside, text, line))

    def any_place(position: int) -> str:
        if position < len(cells):
            return place(position)
        aside, _, line = pending[position - len(cells)]
        return aside.place(line)

    every = cells + [text for _, text, _ in pending] if pending else cells
    try:
        entries, denominator = parse_cells(
            every, any_place, grid.notes, decimal=options.decimal, delimiter=grid.delimiter
        )
    except CellError as error:
        if error.position < len(cells):
            raise
        what = pending[error.position - len(cells)][0].what
        raise InputError(str(error).replace(": the value ", f": the {what} ")) from None
    for (aside, text, _), entry in zip(pending, entries[len(cells) :], strict=True):
        aside.amounts[text] = Fraction(entry, denominator)
    del entries[len(cells) :]
    return Numbers(entries, denominator)
