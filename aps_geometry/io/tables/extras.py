"""Leaving out the lines that hold no values, asking about them, or remarking on them."""

from collections import defaultdict
from collections.abc import Iterable

from aps_geometry.io.budgets import budget_flag
from aps_geometry.io.notes import leave_out, leave_out_or_keep, read_as_values, skipped
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.bookkeeping import BUDGETS, IDS, bookkeeping
from aps_geometry.io.tables.grid import TableDoubt
from aps_geometry.io.tables.labels import NO_CAPACITIES, limit_clue, name_in
from aps_geometry.io.tables.lines import ASK, REMARK, SKIP, Lines, Suspicion, TableSide
from aps_geometry.io.tables.totals import totals
from aps_geometry.model.storage import ValueTable
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["guard_suspects", "settle", "without_extras"]


def without_extras(bidders: Lines, options: ReadOptions, notes: list[str]) -> Lines:
    """The bidders' lines without ids, limits and totals, in either direction."""

    def without(lines: Lines, found: Iterable[Suspicion]) -> Lines:
        gone = settle(found, lines.side, options, notes)
        if len(gone) == len(lines):
            raise InputError("it holds totals or limits, but no values")
        return lines.without(gone)

    # Ids and limits go first, since a total does not count them.
    items = without(bidders.crossing, bookkeeping(bidders.crossing))
    bidders = without(items.crossing, bookkeeping(items.crossing))
    # A row and a column of totals are clues for each other, so both are found before either goes.
    among_items = list(totals(bidders.crossing))
    bidders = without(bidders, totals(bidders))
    return without(bidders.crossing, among_items).crossing


def settle(
    found: Iterable[Suspicion], side: TableSide, options: ReadOptions, notes: list[str]
) -> set[int]:
    """The positions to leave out. A guard or a flag keeps a line, and a doubt is refused."""
    keep = options.keep_rows if side.kind == "row" else options.keep_columns
    gone: dict[str, list[int]] = defaultdict(list)
    for k, points, what in list(found):
        name = side.names[k] if side.names else ""
        if side.names and name.startswith("'"):
            if _needs_guard(name, points, what, side):
                side.names[k] = name[1:]
            continue
        if points < REMARK or any(place in keep for place in side.places(k)):
            continue
        places = side.places(k)
        line = f"{side.kind} {places[0]}" + (f", {quoted(name)}," if name else "")
        # For budgets, the flag that uses them comes first.
        use = f"to use the budgets, pass {budget_flag(name)}" if what == BUDGETS else ""
        use_or = f"{use}, or " if use else ""
        if points >= SKIP:
            gone[f"{what}; {use}" if use else what].append(k)
        elif points == ASK:
            cause = f"{line} may hold {what}"
            hint = f": {use_or}{leave_out_or_keep(side.kind, places)}"
            raise TableDoubt(cause, hint) if what == IDS else InputError(cause + hint)
        else:
            notes.append(read_as_values(line, use_or + leave_out(side.kind, places)))
    for what, positions in gone.items():
        numbers = sorted(number for k in positions for number in side.places(k))
        notes.append(skipped(side.kind, numbers, what))
    return {k for positions in gone.values() for k in positions}


def guard_suspects(table: ValueTable, bidders: list[str], items: list[str]) -> None:
    """Put an apostrophe before each name whose values a reader would doubt."""
    down = TableSide("row", bidders[:], lambda k: [k])
    rows = Lines(table, down, TableSide("column", items[:], lambda k: [k], are_items=True))
    for lines, names in ((rows, bidders), (rows.crossing, items)):
        for k, points, what in [*bookkeeping(lines), *totals(lines)]:
            if _needs_guard(names[k], points, what, lines.side):
                names[k] = f"'{names[k]}"


def _needs_guard(name: str, points: int, what: str, side: TableSide) -> bool:
    """Whether the values call for a guard, which the name alone does not.

    Saved tables depend on this. They also guard an item such as "power supply", which gets only a
    remark here, since a released reader takes it for a capacity.
    """
    is_goods = side.are_items and what == NO_CAPACITIES and limit_clue(name.lstrip("'")) == 2
    return points >= (REMARK if is_goods else ASK) and name_in(name) == name
