"""Preferences that are no table of values: bids on bundles, rankings, and bids in words.

No flag makes a game of these, so their refusals propose none.
"""

import re
from collections import Counter
from collections.abc import Sequence

from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import any_number, is_number, is_whole, is_word
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import rank_clue
from aps_geometry.io.tables.lines import TableSide
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = [
    "BUNDLES_ARE_NO_VALUES",
    "WORDS_ARE_NO_VALUES",
    "doubt_bundles",
    "doubt_ranks",
    "first_bundle",
    "refuse_foreign_text",
    "why_no_values",
]

BUNDLES_ARE_NO_VALUES = "these are bids on bundles, but a game needs a value for each single item"
_RANKINGS_ARE_NO_VALUES = "these are rankings, not values: a game needs what each item is worth"
WORDS_ARE_NO_VALUES = "the bids are words, not values: replace each word by what it is worth"

_GLANCE = 20_000
_SAMPLE = 1_000
_FEW = 50
_SET = r"[{\[(] *+\w++(?:[ ,;]++\w++)*+ *+[}\])]"
# Each pattern is a whole line of such a file. Most of the file's lines must match it.
_LINES = (
    # CATS, the test suite for combinatorial auctions: a bid's number, its price, its goods, and #.
    (re.compile(r"\d++\s++[\d.eE+-]++(?:\s++\d++)++\s++#"), BUNDLES_ARE_NO_VALUES),
    # PrefLib: how many voters have an order, and the order, with ties in braces.
    (re.compile(r"\d++ *+: *+[\d{}]++(?: *+, *+[\d{}]++)++"), _RANKINGS_ARE_NO_VALUES),
    # An order as people type it: "a > b > c", or "Ann: a > b".
    (re.compile(r"[^<>≻:]++[:>≻][^<>≻]++(?:[>≻](?!=)[^<>≻]++)++"), _RANKINGS_ARE_NO_VALUES),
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


def why_no_values(heading: str, cells: Sequence[str]) -> str | None:
    """Why the column in which a log would have its values has none, if it holds ranks or words."""
    if rank_clue(heading) > 1:
        return _RANKINGS_ARE_NO_VALUES
    sample = cells[:_SAMPLE]
    words = list(filter(is_word, sample))
    # A word or two among numbers is a slip, unless the words repeat as answers do.
    are_answers = len(words) > 2 and len(set(words)) < len(words)
    if are_answers or (len(words) > 1 and not any_number(sample)):
        return WORDS_ARE_NO_VALUES
    return None


def doubt_ranks(grid: Grid, transpose: bool | None, *, is_a_game: bool) -> None:
    """Refuse a wide table of rankings. With fewer clues, or if it ``is_a_game``, only remark."""
    rows = [row.cells[:_SAMPLE] for row in grid.rows(0, _FEW)]
    if transpose:
        rows = [list(column) for column in zip(*rows, strict=True)]
    if len(rows) < 2 or len(rows[0]) < 3:
        return

    # There are up to two clues in the headings, and two in the rows. An order has no entry twice,
    # and it gives either the items or their places, 1, 2, 3 and so on.
    clues = min(map(rank_clue, rows[0][1:_FEW]))
    entries = [list(filter(None, row[1:])) for row in rows[1:]]
    are_distinct = all(len(set(row)) == len(row) for row in entries)
    cells = [cell for row in entries for cell in row]
    if clues and are_distinct and all(is_whole(cell) or is_word(cell) for cell in cells):
        clues += 1
    numbered = rows if any_number(rows[0]) else rows[1:]
    are_places = all(_are_places(row) or _are_places(row[1:]) for row in numbered)
    if are_places:
        clues += 1
    are_words = are_distinct and len(rows[0]) > 3 and all(map(is_word, cells))
    are_shuffled = are_words and not {row[1] for row in rows}.isdisjoint(row[2] for row in rows)

    if (clues > 2 or are_shuffled) and not is_a_game:
        raise InputError(f"{grid.place(0, 1)}: {_RANKINGS_ARE_NO_VALUES}")
    if clues > 1 or (are_places and len(numbered) > 2):
        note = "the rows look like rankings, but are read as what items are worth"
        grid.notes.append(Assumption(note))


def first_bundle(items: Sequence[str]) -> str | None:
    """The first name that lists several items, as "a+b" or "{1, 2}" does, if many names do."""
    sample = items[:_SAMPLE]
    if "[...]" in sample:  # A list in JSON.
        return "[...]"
    parts_of = {name: _parts(name) for name in sample}
    # "AB" lists two items if every name is a set of the letters that stand alone.
    letters = {name for name in sample if len(name) == 1 and name.isalpha()}
    if all(len(letters.intersection(name)) == len(name) for name in sample):
        parts_of = {name: list(name) for name in sample}
    bundles = [name for name, parts in parts_of.items() if len(parts) > 1]
    if 4 * len(bundles) < len(sample):
        return None
    # In "salt & pepper" and "Smith, Jo" the parts occur nowhere else.
    uses = Counter(part for parts in parts_of.values() for part in set(parts))
    for name in bundles:
        parts = parts_of[name]
        shared = [part for part in parts if uses[part] > 1]
        are_items = shared == parts and any([part] in parts_of.values() for part in parts)
        are_numbers = all(map(str.isdigit, parts)) and not is_number(name)
        if name[0] in "{[" or are_items or (shared and are_numbers):
            return name
    return None


def doubt_bundles(items: TableSide, heading: str, notes: list[str], *, are_items: bool) -> None:
    """Refuse names that list several items. If they surely ``are_items``, only remark on it."""
    names = items.names or []
    bundle = first_bundle(names)
    if bundle is None and heading.casefold() in ("bundle", "bundles"):
        bundle = max(names, key=len)
    if bundle is None:
        return
    may_be_one_item = are_items or _PHRASE.search(bundle) is not None
    if bundle == "[...]" or not may_be_one_item:
        place = f"{items.kind} {items.places(names.index(bundle))[0]}"
        raise InputError(f"{place}, {quoted(bundle)}: {BUNDLES_ARE_NO_VALUES}")
    notes.append(
        Assumption(f"{quoted(bundle)} is read as an item of its own: a game has no bundles")
    )


def _are_places(cells: list[str]) -> bool:
    return len(cells) > 2 and set(cells) == {str(k) for k in range(1, len(cells) + 1)}


def _parts(name: str) -> list[str]:
    if re.fullmatch(rf"{_SET}|[\d ]+", name):
        return re.findall(r"\w+", name)
    return [part.strip("'\"") for part in _JOINS.split(name.strip("{}[]")) if part]
