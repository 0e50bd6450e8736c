"""The values in a long table, which has a row for each bid. Memory grows with the bids alone."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import compress, count
from operator import add
from typing import NamedTuple, TypeVar

from aps_geometry.io.budgets import budget_flag
from aps_geometry.io.notes import leave_out, skipped
from aps_geometry.io.numbers import DASHES, any_number
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.advice import row_hint, types_hint
from aps_geometry.io.tables.asides import Aside, Asides, numbers_beside
from aps_geometry.io.tables.extras import settle, without_extras
from aps_geometry.io.tables.foreign import doubt_bundles, why_no_values
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import (
    NO_CAPACITIES,
    heads_budgets,
    heads_probabilities,
    heads_types,
    limit_clue,
    name_in,
    names_in,
    total_clue,
)
from aps_geometry.io.tables.lines import Lines, Suspicion, TableSide
from aps_geometry.io.tables.possible_log import PossibleLog
from aps_geometry.io.tables.roles import Roles
from aps_geometry.io.tables.sizes import declares_triples
from aps_geometry.io.tables.totals import BidRows, footers, subtotals
from aps_geometry.io.values import CellError
from aps_geometry.model.storage import BidderRow, Entry, ValueTable, from_entries
from aps_geometry.text import counted, quoted
from arrangement.errors import InputError

__all__ = ["long_lines"]

_Key = TypeVar("_Key", str, tuple[str, str])


class _Keys(NamedTuple):
    """The distinct bidders or items of a long table, and the position among them of each row's."""

    side: TableSide
    size: int
    of_rows: list[int]


def long_lines(grid: Grid, roles: Roles, asides: Asides, options: ReadOptions) -> Lines:
    """The bidders of the table. They and the items keep the order in which they first appear."""
    # 1. Read the rows, and keep those that are bids.
    is_sized = roles[:3] == (0, 1, 2) and declares_triples(grid)
    if is_sized:
        grid.notes.append(skipped("row", grid.numbers[:1], "the sizes"))
    top = 1 if is_sized or roles.header else 0
    headings = grid.row(0).cells if roles.header else [""] * grid.width
    bids, denominator = _read_bids(grid, roles, top, headings[roles.value], asides, options)
    bidders, items = _keys_of(bids, is_sized)
    kept = _without_totals(bids, [bidders.side, items.side], grid, options)
    if kept is not bids:
        bids = kept
        bidders, items = _keys_of(bids, is_sized)
    _require_names(bids, grid, roles)

    # 2. Settle who the bidders are. With probabilities, each of their types counts as one.
    if options.transpose:
        bids = bids._replace(bidders=bids.items, items=bids.bidders)
        bidders, items = items, bidders
    spare = {j: heading for j, heading in enumerate(headings) if j not in roles[:3]}
    if asides.probabilities:
        labels = _types_of(bids, asides.probabilities, grid, spare)
        types, of_rows = _numbered(list(zip(bids.bidders, labels, strict=True)))
        bidders = _keys([bidder for bidder, _ in types], of_rows, bids.numbers)
    items.side.are_items = True
    # Whoever names the columns or the shape has said that these are items.
    are_items = options.columns is not None or options.table is not None
    doubt_bundles(items.side, headings[roles.item], grid.notes, are_items=are_items)

    # 3. Gather each bidder's values.
    values = _gathered(bids, bidders, items, grid, options)
    missing = bidders.size * items.size - sum(map(len, values))
    _describe(grid, roles, [bidders.side, items.side], missing, options)
    _note_spare_columns(grid, roles, spare, options)

    # 4. Some names may stand for totals or limits.
    lines = Lines(_table(values, items.size, denominator), bidders.side, items.side)
    lines = without_extras(lines, options, grid.notes)
    for side in (lines.side, lines.other_side):
        side.names = names_in(side.names or [])
    return lines


def _read_bids(
    grid: Grid, roles: Roles, top: int, heading: str, asides: Asides, options: ReadOptions
) -> tuple[BidRows, int]:
    """The rows, and the denominator of their entries. The values stand under ``heading``."""
    numbers = grid.numbers[top:]
    cells, place = grid.block(top, roles.value, roles.value + 1)
    refusal = why_no_values(heading, cells)
    if refusal:
        raise InputError(f"column {grid.columns[roles.value]}: {refusal}")
    try:
        entries, denominator = numbers_beside(cells, place, asides, numbers, grid, options)
    except CellError as error:
        i = top + error.position
        # A row that names a bidder and an item is a bid, however wrong its value.
        is_a_bid = any_number(grid.row(i).cells) or (i > 0 and all(grid.row(i).cells))
        raise InputError(f"{error}{'' if is_a_bid else row_hint(grid, i)}") from None
    bidders, items = (_names(grid, j, top, options) for j in (roles.bidder, roles.item))
    return BidRows(numbers, bidders, items, entries), denominator


def _names(grid: Grid, j: int, top: int, options: ReadOptions) -> list[str]:
    """A column of names, each in one form and still with its guard. A dash is no name."""
    names = grid.names(grid.column(j, top))
    text = "\n".join(names)
    if not text.isascii():
        forms = {name: name if name.startswith("'") else name_in(name) for name in set(names)}
        names = list(map(forms.__getitem__, names))
    if any(dash in text for dash in DASHES) and not set(names).isdisjoint(DASHES):
        rows = zip(grid.numbers[top:], names, strict=True)
        names = ["" if n in DASHES and row not in options.keep_rows else n for row, n in rows]
    return names


def _without_totals(
    bids: BidRows, sides: list[TableSide], grid: Grid, options: ReadOptions
) -> BidRows:
    def without(bids: BidRows, found: Iterable[Suspicion]) -> BidRows:
        gone = settle(
            found, TableSide("row", None, lambda k: [bids.numbers[k]]), options, grid.notes
        )
        if not gone:
            return bids
        stays = [k not in gone for k in range(len(bids.numbers))]
        return BidRows._make(list(compress(column, stays)) for column in bids)

    telling = (side.names[k] for side in sides for k in side.telling if side.names)
    called = set(filter(total_clue, telling))
    bids = without(bids, subtotals(bids, called))
    return without(bids, footers(bids, grid))


def _require_names(bids: BidRows, grid: Grid, roles: Roles) -> None:
    if all(bids.bidders) and all(bids.items):
        return
    pairs = enumerate(zip(bids.bidders, bids.items, strict=True))
    nameless = [k for k, pair in pairs if not all(pair)]
    column = grid.columns[roles.item if bids.bidders[nameless[0]] else roles.bidder]
    cause = f"row {bids.numbers[nameless[0]]}, column {column}: the name is missing"
    if len(nameless) == len(bids.numbers):
        raise InputError(cause)
    hint = leave_out("row", [bids.numbers[k] for k in nameless])
    raise InputError(f"{cause} (fill it in, or {hint})")


def _types_of(bids: BidRows, probabilities: Aside, grid: Grid, spare: dict[int, str]) -> list[str]:
    """The label of each bid's type. A spare column tells, or else the probability."""
    headed = [j for j, heading in spare.items() if heads_types(heading)]
    if headed or len(spare) == 1:
        j = (headed or list(spare))[0]
        del spare[j]
        grid.notes.append(f"column {grid.columns[j]} tells a bidder's types apart")
        labels = dict(zip(grid.numbers, grid.column(j), strict=True))
        return [labels[number] for number in bids.numbers]
    grid.notes.append("a bidder's rows with one probability are one type")
    return [str(probabilities.amounts.get(probabilities.cells[n])) for n in bids.numbers]


def _keys_of(bids: BidRows, is_sized: bool) -> list[_Keys]:
    """The bidders and the items. Under a row of sizes they are numbers, and go in that order."""
    keys = []
    for names in (bids.bidders, bids.items):
        in_order = sorted(set(names), key=int) if is_sized else []
        keys.append(_keys(*_numbered(names, in_order), bids.numbers))
    return keys


def _numbered(keys: list[_Key], first: Iterable[_Key] = ()) -> tuple[list[_Key], list[int]]:
    """The distinct keys, those in ``first`` first, and the position among them of each key."""
    counter = count()
    positions = defaultdict(counter.__next__, zip(first, counter, strict=False))
    of_rows = list(map(positions.__getitem__, keys))
    return list(positions), of_rows


def _keys(names: list[str], of_rows: list[int], numbers: list[int]) -> _Keys:
    @cache
    def rows_of() -> dict[int, list[int]]:
        """Most files never need these."""
        rows = defaultdict(list)
        for k, number in zip(of_rows, numbers, strict=True):
            rows[k].append(number)
        return rows

    return _Keys(TableSide("row", names, lambda k: rows_of()[k]), len(names), of_rows)


def _gathered(
    bids: BidRows, bidders: _Keys, items: _Keys, grid: Grid, options: ReadOptions
) -> list[dict[int, Entry]]:
    """The entries of each bidder or type, by item. A repeated pair needs ``--repeats``."""
    values: list[dict[int, Entry]] = [{} for _ in range(bidders.size)]
    rows = zip(bidders.of_rows, items.of_rows, bids.entries, strict=True)
    if options.repeats in ("max", "sum"):
        combine = add if options.repeats == "sum" else max
        for i, j, entry in rows:
            values[i][j] = combine(values[i].get(j, 0), entry)
    else:
        for i, j, entry in rows:
            values[i][j] = entry
    repeats = len(bids.entries) - sum(map(len, values))
    if repeats and options.repeats is None:
        raise _repeated_pair(bids, bidders, grid, options)
    if repeats:
        more = counted(repeats, "row")
        grid.notes.append(f"a repeated pair has the {options.repeats} of its values ({more} more)")
    return values


def _repeated_pair(bids: BidRows, bidders: _Keys, grid: Grid, options: ReadOptions) -> InputError:
    first: dict[tuple[int, str], int] = {}
    pairs = list(zip(bidders.of_rows, bids.items, strict=True))
    k = next(k for k, pair in enumerate(pairs) if first.setdefault(pair, k) != k)
    hint = types_hint(PossibleLog(grid, options), options) or "pass --repeats max, or sum, or last"
    if options.probability_column is not None:
        hint = "if these are two types, label each row with its own in a column headed 'type'"
    return InputError(
        f"row {bids.numbers[k]}: the value of {quoted(bids.bidders[k])} for "
        f"{quoted(bids.items[k])} is repeated from row {bids.numbers[first[pairs[k]]]}: {hint}"
    )


def _table(bidders: list[dict[int, Entry]], m: int, denominator: int) -> ValueTable:
    """The table of each bidder's entries by column. Nothing is made for a pair without a bid."""
    rows = []
    for entries in bidders:
        columns = sorted(entries)
        rows.append(BidderRow(columns, list(map(entries.__getitem__, columns))))
    return from_entries(m, rows, denominator)


def _describe(
    grid: Grid, roles: Roles, sides: list[TableSide], missing: int, options: ReadOptions
) -> None:
    bidder, item, value = (grid.columns[j] for j in roles[:3])
    said = [f"a long table of bidders (column {bidder}), items ({item}) and values ({value})"]
    if roles.header:
        said.append(f"row {grid.numbers[0]} is its header")
    if missing:
        said += filter(None, (_lookalikes(side.names or [], options) for side in sides))
        said.append(f"a pair that is not listed is zero ({missing:,} in all)")
    grid.notes[:0] = said


def _lookalikes(names: list[str], options: ReadOptions) -> str | None:
    """One name typed in two ways would split a bidder or an item in two, with gaps in each."""
    first: dict[str, str] = {}
    for name in names:
        folded = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
        other = first.setdefault(folded.removesuffix(".0").rstrip("."), name)
        if other != name:
            pair = f"{quoted(other)} and {quoted(name)}"
            if options.table is None and options.columns is None:
                raise InputError(
                    f"{pair} may be one name: spell them alike, or pass --table long for two"
                )
            return f"{pair} are two names"
    return None


def _note_spare_columns(
    grid: Grid, roles: Roles, spare: dict[int, str], options: ReadOptions
) -> None:
    """Say which columns were not read, and which flag would use them."""
    reasons: dict[str, list[int]] = defaultdict(list)
    for j, heading in spare.items():
        why = "not needed"
        if heads_budgets(heading) and options.budget_column is None:
            why = _about_budgets(heading, grid.column(roles.bidder, 1), grid.column(j, 1))
        elif heads_probabilities(heading) and options.probability_column is None:
            why = "probabilities, which only --probability-column uses"
        elif limit_clue(heading):
            why = NO_CAPACITIES
        reasons[why].append(grid.columns[j])
    for why, numbers in reasons.items():
        as_asked = why == "not needed" and options.columns is not None
        grid.notes.append(skipped("column", numbers, why, harmless=as_asked))


def _about_budgets(heading: str, bidders: list[str], cells: list[str]) -> str:
    """The flag is proposed only if it would work."""
    pairs = zip(bidders, cells, strict=True)
    stated = {(bidder, cell) for bidder, cell in pairs if cell and cell not in DASHES}
    budget_of = dict(stated)
    if len(budget_of) == len(stated) and any_number(list(budget_of.values())):
        return f"budgets; to use the budgets, pass {budget_flag(heading)}"
    return "budgets, but not one for each bidder"
