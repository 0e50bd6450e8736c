"""Preferences that are no table of values: bids on bundles, rankings, and bids in words.

No flag makes a game of these, so their refusals propose none.
"""

import re
from collections.abc import Callable, Sequence

from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_number, is_whole, is_word
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import heads_ranks
from aps_geometry.model.storage import ValueTable
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = [
    "BUNDLES_ARE_NO_VALUES",
    "RANKINGS_ARE_NO_VALUES",
    "WORDS_ARE_NO_VALUES",
    "are_orders",
    "doubt_bundles",
    "first_bundle",
    "note_ranks",
    "refuse_foreign_text",
    "refuse_ranked_columns",
]

BUNDLES_ARE_NO_VALUES = "these are bids on bundles, but a game needs a value for each single item"
RANKINGS_ARE_NO_VALUES = "these are rankings, not values: a game needs what each item is worth"
WORDS_ARE_NO_VALUES = "the bids are words, not values: replace each word by what it is worth"

_GLANCE = 20_000
_SAMPLE = 1_000
_SET = r"[{\[(] *+\w++(?:[ ,;]++\w++)*+ *+[}\])]"
# Each pattern is a whole line of such a file. Most of the file's lines must match it.
_LINES = (
    # CATS, the test suite for combinatorial auctions: a bid's number, its price, its goods, and #.
    (re.compile(r"\d++\s++[\d.eE+-]++(?:\s++\d++)++\s++#"), BUNDLES_ARE_NO_VALUES),
    # PrefLib: how many voters have an order, and the order, with ties in braces.
    (re.compile(r"\d++ *+: *+[\d{}]++(?: *+, *+[\d{}]++)++"), RANKINGS_ARE_NO_VALUES),
    # An order as people type it: "a > b > c", or "Ann: a > b".
    (re.compile(r"[^<>≻:]++[:>≻][^<>≻]++(?:[>≻](?!=)[^<>≻]++)++"), RANKINGS_ARE_NO_VALUES),
)
# With such a cell, "Shoes > Men > Boots" is the name of a category in a table.
_NUMBER_CELL = re.compile(r"[,;\t|][^\w>≻]*+\d[^>≻,;\t|]*+(?:[,;\t|]|$)")
_PHRASE = re.compile(r"\w{3} (?:and|&) \w{3}")  # Such as the keyword "bed and breakfast".
_JOINS = re.compile(r"\s*+(?:[+&,;|]|\band\b)\s*+")


def refuse_foreign_text(text: str) -> None:
    """Refuse the formats in which rankings and bids on bundles are published."""
    lines = [line.strip() for line in text[:_GLANCE].split("\n")]
    # Comments and headings say nothing of the kind of data.
    data = [line for line in lines if line[:1] not in "#%" and not re.fullmatch(r"\w+ \d+", line)]
    for pattern, refusal in _LINES:
        matching = [line for line in data if pattern.fullmatch(line)]
        has_values = any(_NUMBER_CELL.search(line) for line in matching if re.search("[>≻]", line))
        if 2 * len(matching) > len(data) and not has_values:
            raise InputError(f"line {lines.index(matching[0]) + 1}: {refusal}")


def first_bundle(items: Sequence[str]) -> str | None:
    """The first name that lists several items, as "a+b" or "{1, 2}" does, if many names do."""
    sample = items[:_SAMPLE]
    if "[...]" in sample:  # A list in JSON.
        return "[...]"
    parts_of = {name: _parts(name) for name in sample}
    bundles = [name for name, parts in parts_of.items() if len(parts) > 1]
    if 4 * len(bundles) < len(sample):
        return None
    # In "salt & pepper" and "Smith, Jo" the parts occur nowhere else.
    uses: dict[str, int] = {}
    for parts in parts_of.values():
        for part in set(parts):
            uses[part] = uses.get(part, 0) + 1
    for name in bundles:
        shared = [part for part in parts_of[name] if uses[part] > 1]
        is_alone_too = any([part] in parts_of.values() for part in shared)
        are_numbers = all(map(str.isdigit, parts_of[name])) and not is_number(name)
        if (
            name[0] in "{["
            or (shared and are_numbers)
            or (len(shared) == len(parts_of[name]) and is_alone_too)
        ):
            return name
    return None


def doubt_bundles(
    items: Sequence[str], place: Callable[[str], str], notes: list[str], *, are_items: bool
) -> None:
    """Refuse names that list several items. If they surely ``are_items``, only remark on it."""
    bundle = first_bundle(items)
    if bundle is None:
        return
    may_be_one_item = are_items or _PHRASE.search(bundle) is not None
    if bundle == "[...]" or not may_be_one_item:
        raise InputError(f"{place(bundle)}, {quoted(bundle)}: {BUNDLES_ARE_NO_VALUES}")
    notes.append(
        Assumption(f"{quoted(bundle)} is read as an item of its own: a game has no bundles")
    )


def are_orders(columns: Sequence[Sequence[str]]) -> bool:
    """Whether no row of these columns has an entry twice."""
    rows = zip(*(column[:_SAMPLE] for column in columns), strict=True)
    filled_rows = (list(filter(None, row)) for row in rows)
    return all(len(set(row)) == len(row) for row in filled_rows)


def refuse_ranked_columns(grid: Grid) -> None:
    """Refuse a table with a column for each place in an order, as "choice 1" and "choice 2"."""
    if grid.width < 3 or not all(map(heads_ranks, grid.row(0).cells[1:])):
        return
    columns = [grid.column(j, 1) for j in range(1, grid.width)]
    cells = (cell for column in columns for cell in column[:_SAMPLE] if cell)
    if are_orders(columns) and all(is_whole(cell) or is_word(cell) for cell in cells):
        raise InputError(f"{grid.place(0, 1)}: {RANKINGS_ARE_NO_VALUES}")


def note_ranks(table: ValueTable, items: Sequence[str], notes: list[str]) -> None:
    """Say that numbers which may be places in an order are read as values."""
    places = range(1, table.m + 1)
    rows = (sorted(row.entries) == list(places) for row in table.rows)
    are_places = table.denominator == 1 and min(table.n, table.m) > 2 and all(rows)
    if are_places or (len(items) > 1 and all(map(heads_ranks, items))):
        notes.append(
            Assumption("the rows look like rankings, but are read as what items are worth")
        )


def _parts(name: str) -> list[str]:
    if re.fullmatch(rf"{_SET}|[\d ]+", name):
        return re.findall(r"\w+", name)
    return [part.strip("'\"") for part in _JOINS.split(name.strip("{}[]")) if part]
