"""Leaving out the rows and columns that hold no values, or asking about them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from aps_geometry.io.budgets import budget_flag
from aps_geometry.io.notes import leave_out, leave_out_or_keep, read_as_values, skipped
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.evidence import (
    ASK,
    BUDGETS,
    IDS,
    REMARK,
    SKIP,
    Lines,
    Suspicion,
    bookkeeping,
    totals,
    unnamed,
)
from aps_geometry.io.tables.grid import TableDoubt
from aps_geometry.io.tables.labels import name_in, with_clues
from aps_geometry.model.storage import BidderRow, ValueTable, from_entries
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["TableSide", "guard_suspects", "without_extras"]


@dataclass
class TableSide:
    """The bidders of a table, or its items: their names, if any, and their places in the file.

    A line is one ``kind`` of the file, "row" or "column", or in a long table several rows.
    """

    kind: str
    names: list[str] | None
    kept: Sequence[int]
    """The position that each line had at first."""
    numbers_of: Callable[[int], list[int]]
    """The file's rows or columns for the line that had this position at first."""
    are_items: bool = False
    _bare: list[str] | None = field(default=None, repr=False)
    _telling: list[int] | None = field(default=None, repr=False)

    def places(self, k: int) -> list[int]:
        """The file's rows or columns for the line that has this position now."""
        return self.numbers_of(self.kept[k])

    def bare_names(self) -> list[str]:
        """The names without the apostrophes that guard them."""
        if self._bare is None:
            self._bare = self.names or []
            if "'" in "".join(self._bare):
                self._bare = [name.lstrip("'") for name in self._bare]
        return self._bare

    def telling(self) -> list[int]:
        """The positions of the names that may have a clue."""
        if self._telling is None:
            self._telling = with_clues(self.bare_names())
        return self._telling

    def remove(self, gone: set[int]) -> None:
        """Forget the lines at these positions."""
        self.kept = [first for k, first in enumerate(self.kept) if k not in gone]
        if self.names is not None:
            self.names = [name for k, name in enumerate(self.names) if k not in gone]
        self._bare = None
        self._telling = None


def without_extras(
    table: ValueTable, down: TableSide, across: TableSide, options: ReadOptions, notes: list[str]
) -> ValueTable:
    """The values without ids, budgets and totals, which also go from the two sides."""
    names_down = down.bare_names()
    names_across = across.bare_names()
    for side in (across, down):
        found = _bookkeeping(table, side)
        table = _without(table, side, _settle(found, side, options, notes))
    for side, crossing in ((down, names_across), (across, names_down)):
        found = _totals(table, side, crossing)
        table = _without(table, side, _settle(found, side, options, notes))
    return table


def guard_suspects(table: ValueTable, bidders: list[str], items: list[str]) -> None:
    """Put an apostrophe before each name whose values a reader would doubt."""
    for names, others in ((bidders, items), (items, bidders)):
        side = TableSide("row", names, range(len(names)), lambda k: [k], are_items=names is items)
        crossing = [name.lstrip("'") for name in others]
        for k, points, _ in [*_bookkeeping(table, side), *_totals(table, side, crossing)]:
            if points >= ASK and name_in(names[k]) == names[k]:
                names[k] = f"'{names[k]}"


def _bookkeeping(table: ValueTable, side: TableSide) -> Iterator[Suspicion]:
    if side.names is not None:
        yield from bookkeeping(side.bare_names(), side.telling(), Lines(table, side.are_items))


def _totals(table: ValueTable, side: TableSide, crossing: list[str]) -> Iterator[Suspicion]:
    lines = Lines(table, side.are_items)
    if side.names is None:
        return unnamed(lines, crossing)
    return totals(side.bare_names(), side.telling(), lines, crossing)


def _settle(
    found: Iterator[Suspicion], side: TableSide, options: ReadOptions, notes: list[str]
) -> set[int]:
    """The positions to leave out. A guard or a flag keeps a line, and a doubt is refused."""
    keep = options.keep_rows if side.kind == "row" else options.keep_columns
    gone: dict[str, list[int]] = {}
    for k, points, what in list(found):
        name = side.names[k] if side.names else ""
        if side.names and name.startswith("'"):
            if points >= ASK and name_in(name) == name:
                side.names[k] = name[1:]
            continue
        places = side.places(k)
        if any(place in keep for place in places):
            continue
        line = f"{side.kind} {places[0]}" + (f", {quoted(name)}," if name else "")
        to_use = f"; to use them, pass {budget_flag(name)}" if what == BUDGETS else ""
        if points >= SKIP:
            gone.setdefault(what + to_use, []).append(k)
        elif points == ASK:
            cause = f"{line} may hold {what}"
            hint = f": {leave_out_or_keep(side.kind, places)}{to_use}"
            if what == IDS:
                raise TableDoubt(cause, hint, about_ids=True)
            raise InputError(cause + hint)
        elif points == REMARK:
            hint = leave_out(side.kind, places)
            if to_use:
                hint += f"; if it holds budgets, pass {budget_flag(name)}"
            notes.append(read_as_values(line, hint))
    for what, positions in gone.items():
        numbers = sorted(number for k in positions for number in side.places(k))
        notes.append(skipped(side.kind, numbers, what))
    return {k for positions in gone.values() for k in positions}


def _without(table: ValueTable, side: TableSide, gone: set[int]) -> ValueTable:
    """The table without these lines of one side, which forgets them too."""
    if not gone:
        return table
    side.remove(gone)
    if not side.kept:
        raise InputError("it holds totals or limits, but no values")
    if not side.are_items:
        rows = [row for i, row in enumerate(table.rows) if i not in gone]
        return from_entries(table.m, rows, table.denominator)
    stay = (j for j in range(table.m) if j not in gone)
    moved_to = {j: column for column, j in enumerate(stay)}
    rows = []
    for row in table.rows:
        bids = {moved_to[j]: entry for j, entry in row.bids() if j in moved_to}
        rows.append(BidderRow(list(bids), list(bids.values())))
    return from_entries(len(moved_to), rows, table.denominator)
