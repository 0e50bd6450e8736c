"""The game in a long table, which has a row for each bid. Memory grows with the bids alone."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import count

from aps_geometry.io.budgets import budget_flag
from aps_geometry.io.notes import leave_out, skipped
from aps_geometry.io.numbers import DASHES, any_number, is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.advice import types_hint
from aps_geometry.io.tables.asides import Aside, Asides, numbers_beside
from aps_geometry.io.tables.assembly import assembled
from aps_geometry.io.tables.extras import TableSide, without_extras
from aps_geometry.io.tables.foreign import (
    BUNDLES_ARE_NO_VALUES,
    WORDS_ARE_NO_VALUES,
    doubt_bundles,
)
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import (
    NO_CAPACITIES,
    heads_budgets,
    heads_probabilities,
    heads_types,
    limit_clue,
    name_in,
    names_in,
)
from aps_geometry.io.tables.roles import Roles
from aps_geometry.io.tables.sizes import declares_triples
from aps_geometry.io.tables.subtotals import BidRows, without_totals
from aps_geometry.io.values import CellError
from aps_geometry.model import Game
from aps_geometry.model.storage import BidderRow, Entry, ValueTable, from_entries
from aps_geometry.text import counted, quoted
from arrangement.errors import InputError

__all__ = ["long_game"]

_TYPE_MARK = "\0"  # Joins a bidder's name to the quoted label of her type.


def long_game(grid: Grid, roles: Roles, asides: Asides, options: ReadOptions) -> Game:
    """The game. Bidders and items keep the order in which they first appear."""
    # 1. Read the rows.
    is_sized = roles[:3] == (0, 1, 2) and declares_triples(grid)
    if is_sized:
        grid.notes.append(skipped("row", grid.numbers[:1], "the sizes"))
    top = 1 if is_sized or roles.header else 0
    bids, denominator = _read_bids(grid, roles, top, asides, options)
    spare = [j for j in range(grid.width) if j not in roles[:3]]

    # 2. Keep those that are bids.
    items, columns = _numbered(bids.items, is_sized)
    kept = without_totals(bids, [*set(bids.bidders), *items], grid, options)
    if kept is not bids:
        bids = kept
        items, columns = _numbered(bids.items, is_sized)
    _require_names(bids, grid, roles)
    _doubt_bundles(bids, items, grid.cells[roles.item] if roles.header else "", options, grid.notes)
    if options.transpose:
        bids = BidRows(bids.numbers, bids.items, bids.bidders, bids.entries)
        items, columns = _numbered(bids.items, is_sized)
    owners = bids.bidders
    if asides.probabilities:
        owners = _types_of(bids, asides.probabilities, grid, spare)

    # 3. Gather each bidder's values.
    values_of = _gathered(bids, owners, columns, grid, options)
    lines = sorted(values_of, key=int) if is_sized else list(values_of)
    table = _table([values_of[line] for line in lines], len(items), denominator)
    names = [line.rpartition(_TYPE_MARK)[0] for line in lines] if asides.probabilities else lines
    missing = len(lines) * len(items) - sum(map(len, values_of.values()))
    _describe(grid, roles, [names, items], missing, options)
    _note_spare_columns(grid, roles, spare, top, options)

    # 4. Some names may stand for totals or limits.
    bidder_side = TableSide("row", names, range(len(names)), _rows_of(lines, owners, bids.numbers))
    item_side = TableSide(
        "row", items, range(len(items)), _rows_of(items, bids.items, bids.numbers)
    )
    item_side.are_items = True
    down, across = (item_side, bidder_side) if options.transpose else (bidder_side, item_side)
    table = without_extras(table, down, across, options, grid.notes)
    if options.transpose:
        grid.notes.append("transposed")
    bidder_names, item_names = (names_in(side.names or []) for side in (bidder_side, item_side))
    return assembled(table, bidder_side, bidder_names, item_names, asides, grid.notes)


def _read_bids(
    grid: Grid, roles: Roles, top: int, asides: Asides, options: ReadOptions
) -> tuple[BidRows, int]:
    """The rows, and the denominator of their entries."""
    numbers = grid.numbers[top:]
    cells, place = grid.block(top, roles.value, roles.value + 1)
    try:
        entries, denominator = numbers_beside(cells, place, asides, numbers, grid, options)
    except CellError as error:
        raise InputError(f"{error}{_hint(grid, top + error.position, cells)}") from None
    bidders, items = (_names(grid, j, top, options) for j in (roles.bidder, roles.item))
    return BidRows(numbers, bidders, items, entries), denominator


def _hint(grid: Grid, i: int, values: list[str]) -> str:
    """The advice on row i, whose value is no number."""
    row = grid.row(i)
    words = [cell for cell in values[:1000] if is_word(cell)]
    if len(words) > 1 and (not any_number(values) or len(set(words)) < len(words) > 2):
        return f": {WORDS_ARE_NO_VALUES}"
    if any_number(row.cells):
        return ""
    if i == 0:
        return f" (if row {row.number} is a header, pass --header)"
    if len(words) == 1 and not all(row.cells):
        return f" (to leave the row out, {leave_out('row', [row.number])})"
    return ""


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


def _require_names(bids: BidRows, grid: Grid, roles: Roles) -> None:
    if all(bids.bidders) and all(bids.items):
        return
    pairs = enumerate(zip(bids.bidders, bids.items, strict=True))
    nameless = [k for k, pair in pairs if not all(pair)]
    column = grid.columns[roles.item if bids.bidders[nameless[0]] else roles.bidder]
    hint = leave_out("row", [bids.numbers[k] for k in nameless])
    raise InputError(
        f"row {bids.numbers[nameless[0]]}, column {column}: the name is missing (fill it in, or "
        f"{hint})"
    )


def _doubt_bundles(
    bids: BidRows, items: list[str], heading: str, options: ReadOptions, notes: list[str]
) -> None:
    """Whoever names the columns or the shape has said that these are items."""

    def place(name: str) -> str:
        return f"row {bids.numbers[bids.items.index(name)]}"

    are_items = options.columns is not None or options.table is not None
    doubt_bundles(items, place, notes, are_items=are_items)
    if heading.casefold() in ("bundle", "bundles") and not are_items:
        longest = max(items, key=len)
        raise InputError(f"{place(longest)}, {quoted(longest)}: {BUNDLES_ARE_NO_VALUES}")


def _types_of(bids: BidRows, probabilities: Aside, grid: Grid, spare: list[int]) -> list[str]:
    """The type to which each bid belongs. A column of labels tells, or else the probability."""
    headed = [j for j in spare if heads_types(grid.cells[j])]
    if headed or len(spare) == 1:
        j = (headed or spare)[0]
        spare.remove(j)
        labels = dict(zip(grid.numbers, grid.column(j), strict=True))
        grid.notes.append(f"column {grid.columns[j]} tells a bidder's types apart")
    else:
        cells = probabilities.cells
        labels = {n: str(probabilities.amounts.get(cells[n], "")) for n in bids.numbers}
        grid.notes.append("a bidder's rows with one probability are one type")
    rows = zip(bids.bidders, bids.numbers, strict=True)
    return [f"{bidder}{_TYPE_MARK}{labels[number]!r}" for bidder, number in rows]


def _numbered(names: list[str], are_numbers: bool) -> tuple[list[str], list[int]]:
    """The distinct names in order, and the position among them of each row's name."""
    positions: dict[str, int] = defaultdict(count().__next__)
    if are_numbers:
        positions = {name: k for k, name in enumerate(sorted(set(names), key=int))}
    of_rows = list(map(positions.__getitem__, names))
    return list(positions), of_rows


def _gathered(
    bids: BidRows, owners: list[str], columns: list[int], grid: Grid, options: ReadOptions
) -> dict[str, dict[int, Entry]]:
    """The entries of each bidder or type, by column. A repeated pair needs ``--repeats``."""
    values_of: dict[str, dict[int, Entry]] = defaultdict(dict)
    for owner, item, entry in zip(owners, columns, bids.entries, strict=True):
        values_of[owner][item] = entry
    repeats = len(owners) - sum(map(len, values_of.values()))
    if not repeats:
        return values_of
    if options.repeats is None:
        raise _repeated_pair(bids, owners, grid, options)
    if options.repeats != "last":
        values_of = defaultdict(dict)
        for owner, item, entry in zip(owners, columns, bids.entries, strict=True):
            before = values_of[owner].get(item, 0)
            is_sum = options.repeats == "sum"
            values_of[owner][item] = before + entry if is_sum else max(before, entry)
    more = counted(repeats, "row")
    grid.notes.append(f"a repeated pair has the {options.repeats} of its values ({more} more)")
    return values_of


def _repeated_pair(
    bids: BidRows, owners: list[str], grid: Grid, options: ReadOptions
) -> InputError:
    first: dict[tuple[str, str], int] = {}
    pairs = enumerate(zip(owners, bids.items, strict=True))
    k = next(k for k, pair in pairs if first.setdefault(pair, k) != k)
    hint = types_hint(grid, options) or "pass --repeats max, or sum, or last"
    if options.probability_column is not None:
        hint = "if these are two types, label each row with its own in a column headed 'type'"
    return InputError(
        f"row {bids.numbers[k]}: the value of {quoted(bids.bidders[k])} for "
        f"{quoted(bids.items[k])} is repeated from row "
        f"{bids.numbers[first[owners[k], bids.items[k]]]}: {hint}"
    )


def _table(bidders: list[dict[int, Entry]], m: int, denominator: int) -> ValueTable:
    """The table of each bidder's entries by column. Nothing is made for a pair without a bid."""
    rows = []
    for entries in bidders:
        columns = sorted(entries)
        rows.append(BidderRow(columns, list(map(entries.__getitem__, columns))))
    return from_entries(m, rows, denominator)


def _rows_of(names: list[str], column: list[str], numbers: list[int]) -> Callable[[int], list[int]]:
    """Gives the rows in which ``names[k]`` stands. Most files never need them."""
    spelled = tuple(names)

    @cache
    def by_name() -> dict[str, list[int]]:
        rows = defaultdict(list)
        for name, number in zip(column, numbers, strict=True):
            rows[name].append(number)
        return rows

    return lambda k: by_name()[spelled[k]]


def _describe(
    grid: Grid, roles: Roles, sides: list[list[str]], missing: int, options: ReadOptions
) -> None:
    bidder, item, value = (grid.columns[j] for j in roles[:3])
    said = [f"a long table of bidders (column {bidder}), items ({item}) and values ({value})"]
    if roles.header:
        said.append(f"row {grid.numbers[0]} is its header")
    if missing:
        said += filter(None, (_lookalikes(names, options) for names in sides))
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
    grid: Grid, roles: Roles, spare: list[int], top: int, options: ReadOptions
) -> None:
    """Say which columns were not read, and which flag would use them."""
    reasons: dict[str, list[int]] = defaultdict(list)
    for j in spare:
        heading = grid.cells[j] if roles.header else ""
        why = "not needed"
        if heads_budgets(heading) and options.budget_column is None:
            pairs = zip(grid.column(roles.bidder, top), grid.column(j, top), strict=True)
            stated = {(bidder, cell) for bidder, cell in pairs if cell and cell not in DASHES}
            is_one_each = len(stated) == len({bidder for bidder, _ in stated})
            if is_one_each and any_number([cell for _, cell in stated]):
                why = f"budgets; to use them, pass {budget_flag(heading)}"
            else:
                why = "budgets, but not one for each bidder"
        elif heads_probabilities(heading) and options.probability_column is None:
            why = "probabilities, which only --probability-column uses"
        elif limit_clue(heading):
            why = NO_CAPACITIES
        reasons[why].append(grid.columns[j])
    for why, numbers in reasons.items():
        as_asked = why == "not needed" and options.columns is not None
        grid.notes.append(skipped("column", numbers, why, harmless=as_asked))
