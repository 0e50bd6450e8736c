"""The rows of a long table that are totals of other rows, and no bids."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from itertools import compress, count, pairwise, takewhile
from operator import or_

from aps_geometry.io.notes import leave_out_or_keep, skipped
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.evidence import is_sum
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import announces_total, total_clue, with_clues
from aps_geometry.model.storage import Entry
from arrangement.errors import InputError

__all__ = ["BidRows", "without_totals"]

_LONGEST_FOOTER = 10


@dataclass
class BidRows:
    """The rows of a long table, column by column. A name that is missing is empty."""

    numbers: list[int]
    bidders: list[str]
    items: list[str]
    entries: list[Entry]

    def without(self, gone: Collection[int]) -> "BidRows":
        """The bids but those at these positions."""
        if not gone:
            return self
        stays = [True] * len(self.numbers)
        for k in gone:
            stays[k] = False
        return BidRows(
            list(compress(self.numbers, stays)),
            list(compress(self.bidders, stays)),
            list(compress(self.items, stays)),
            list(compress(self.entries, stays)),
        )


def without_totals(bids: BidRows, names: list[str], grid: Grid, options: ReadOptions) -> BidRows:
    """The bids alone. ``names`` are all the bidders and items that the rows have."""
    called = {names[k] for k in with_clues(names) if total_clue(names[k])}
    gone = _subtotals(bids, called, options) if called else set()
    numbers = [bids.numbers[k] for k in gone]
    bids = bids.without(gone)
    gone = _grand_totals(bids, grid, options)
    numbers += [bids.numbers[k] for k in gone]
    if numbers:
        grid.notes.append(skipped("row", sorted(numbers), "totals"))
    return bids.without(gone)


def _subtotals(bids: BidRows, called: set[str], options: ReadOptions) -> set[int]:
    """The rows called totals that sum a bidder, an item, the rows just above them, or all."""
    # 1. Add up the other rows: all of them, and those of each name that stands beside a label.
    is_called = map(or_, *(map(called.__contains__, names) for names in (bids.bidders, bids.items)))
    positions = list(compress(count(), is_called))
    plain = bids.without(set(positions))
    sums = {("all", ""): sum(plain.entries)}
    parts = {("all", ""): len(plain.entries)}
    for side, names, plain_names in (
        ("bidder", bids.bidders, plain.bidders),
        ("item", bids.items, plain.items),
    ):
        entries_of: dict[str, list[Entry]] = {names[k]: [] for k in positions}
        for name, entry in zip(plain_names, plain.entries, strict=True):
            if name in entries_of:
                entries_of[name].append(entry)
        for name, entries in entries_of.items():
            sums[side, name] = sum(entries)
            parts[side, name] = len(entries)
    sum_above = {k: sum(bids.entries[before + 1 : k]) for before, k in pairwise([-1, *positions])}

    # 2. A label marks totals if all its rows are sums. One that is none makes it a name.
    rows_of: dict[str, list[int]] = defaultdict(list)
    failed, evident = set(), set()
    for k, above in sum_above.items():
        bidder, item, entry = bids.bidders[k], bids.items[k], bids.entries[k]
        if bidder not in called:
            key, label = ("bidder", bidder), item
        else:
            key = ("all", "") if item in called else ("item", item)
            label = bidder or item
        rows_of[label].append(k)
        may_close_a_run = key[0] != "bidder" or not item
        fits = is_sum(entry, [sums[key]]) or (may_close_a_run and is_sum(entry, [above]))
        if not fits or bids.numbers[k] in options.keep_rows:
            failed.add(label)
        # An item such as "all day" may equal a single other one by chance.
        if parts[key] > 1 or not item or total_clue(label) > 1 or key[1] in label.split():
            evident.add(label)
    gone = {k for label in evident - failed for k in rows_of[label]}
    return gone if len(gone) < len(bids.numbers) else set()


def _grand_totals(bids: BidRows, grid: Grid, options: ReadOptions) -> set[int]:
    """The rows at either end whose bidder and item occur nowhere else, and that sum the rest.

    A report's footer has its label in any of its columns, and anything in the others.
    """
    rows = len(bids.numbers)

    def is_labelled(k: int) -> bool:
        cells = grid.row(grid.numbers.index(bids.numbers[k])).cells
        return any(map(announces_total, cells))

    def is_lone(k: int) -> bool:
        is_only_bid = bids.bidders.count(bids.bidders[k]) == 1
        return is_only_bid and bids.items.count(bids.items[k]) == 1

    footer = list(takewhile(is_lone, range(rows - 1, -1, -1)[:_LONGEST_FOOTER]))
    suspects = {*footer, 0} if is_lone(0) else set(footer)
    if len(footer) == min(rows, _LONGEST_FOOTER):  # Here every bidder has an item of her own.
        suspects = {k for k in (0, rows - 1) if is_labelled(k)}
    gone = set()
    for k in sorted(suspects):
        number = bids.numbers[k]
        if number in options.keep_rows or rows - len(suspects) < 2:
            continue
        others = sum(bids.entries) - sum(bids.entries[other] for other in suspects)
        is_total = is_sum(bids.entries[k], [others])
        if is_total and is_labelled(k):
            gone.add(k)
        elif is_labelled(k) or (is_total and rows - len(suspects) > 2):
            hint = leave_out_or_keep("row", [number])
            raise InputError(f"row {number} may hold totals or averages: {hint}")
    return gone
