"""The evidence that a line holds totals.

One rule serves every table. A line that is called a total and is the sum of others is left out.
With only the name or only the sum, the reader asks. ``totals`` applies it to bidders and items.
A long table may also have single rows of totals, which ``subtotals`` and ``footers`` find.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import compress, count, pairwise, takewhile
from operator import not_
from typing import NamedTuple

from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import announces_total, total_clue
from aps_geometry.io.tables.lines import ASK, REMARK, SAMPLE, SKIP, Lines, Suspicion
from aps_geometry.model.storage import Entry

__all__ = ["BidRows", "footers", "subtotals", "totals"]

_TOTALS = "totals"
_AVERAGES = "totals or averages"
_LONGEST_FOOTER = 10
_NO_ACCIDENT = 100_000  # To one: the odds against sums that chance does not explain.
_PRECISION = 10**13  # A sum of floats, as a spreadsheet makes it, is right to one part in this.


class BidRows(NamedTuple):
    """The rows of a long table, column by column. A name that is missing is empty."""

    numbers: list[int]
    bidders: list[str]
    items: list[str]
    entries: list[Entry]


def totals(lines: Lines) -> Iterator[Suspicion]:
    """The lines at either end that may be totals, and the subtotals between."""
    if len(lines) < 2:
        return
    last = len(lines) - 1
    clues = _clues(lines)
    called = sorted(clues)
    plain = [k for k in range(len(lines)) if k not in clues] if clues else range(len(lines))

    # 1. A line that is called a total may sum the run above it, the run below it, or all.
    fences = [-1, *called, len(lines)]
    for before, k, after in zip(fences, called, fences[2:], strict=False):
        runs: list[Sequence[int]] = [range(before + 1, k), range(k + 1, after)]
        if after > len(lines) - 3 or before < 1:  # A grand total may stand beside another line.
            runs.append(plain)
        shortest_run = 1 if clues[k] > 1 else 2
        if any(_adds_up(lines, k, run) for run in runs if len(run) >= shortest_run):
            yield Suspicion(k, SKIP, _TOTALS)
        elif _may_be_an_average(lines, k, clues[k], plain[:SAMPLE]):
            yield Suspicion(k, ASK, _AVERAGES)

    # 2. A line at either end may be the sum of the others, under a name that we do not know.
    for k, others in ((0, plain[1:]), (last, plain[:-1])):
        if k not in clues and len(others) > 1 and _adds_up(lines, k, others):
            yield Suspicion(k, _points_of_a_sum(lines, k, others), _TOTALS)


def subtotals(bids: BidRows, called: Collection[str]) -> Iterator[Suspicion]:
    """The rows with one of these names that sum a bidder, an item, the rows above them, or all."""
    if not called:
        return

    # 1. Gather what the other rows bid: all of them, and those of each name beside a label.
    is_marked = [b in called or i in called for b, i in zip(bids.bidders, bids.items, strict=True)]
    marked = list(compress(count(), is_marked))
    if all(is_marked):
        return
    everything = []
    of_bidder: dict[str, list[Entry]] = {bids.bidders[k]: [] for k in marked}
    of_item: dict[str, list[Entry]] = {bids.items[k]: [] for k in marked}
    for _, bidder, item, entry in compress(zip(*bids, strict=True), map(not_, is_marked)):
        everything.append(entry)
        if bidder in of_bidder:
            of_bidder[bidder].append(entry)
        if item in of_item:
            of_item[item].append(entry)

    # 2. A label marks totals if all its rows are sums. One that is none makes it a name.
    rows_of: dict[str, list[int]] = defaultdict(list)
    failed, evident = set(), set()
    for before, k in pairwise([-1, *marked]):
        bidder, item, entry = bids.bidders[k], bids.items[k], bids.entries[k]
        if bidder not in called:
            label, name, parts = item, bidder, of_bidder[bidder]
        elif item not in called:
            label, name, parts = bidder or item, item, of_item[item]
        else:
            label, name, parts = bidder or item, "", everything
        rows_of[label].append(k)
        # A row such as "Ann,Total" sums her bids. Others may also close the rows above them.
        may_close_a_run = bidder in called or not item
        closes_a_run = may_close_a_run and _is_sum(entry, bids.entries[before + 1 : k])
        if not closes_a_run and not _is_sum(entry, parts):
            failed.add(label)
        # An item such as "all day" may equal a single other one by chance.
        if len(parts) > 1 or not item or total_clue(label) > 1 or name in label.split():
            evident.add(label)
    for label in evident - failed:
        yield from (Suspicion(k, SKIP, _TOTALS) for k in rows_of[label])


def footers(bids: BidRows, grid: Grid) -> Iterator[Suspicion]:
    """The rows at either end whose bidder and item occur in no bid, and that may sum the rest.

    A report's footer has its label in any of its columns, and anything in the others.
    """
    rows = range(len(bids.numbers))

    def is_called(k: int) -> bool:
        row = grid.row(bisect_left(grid.numbers, bids.numbers[k]))
        return any(map(announces_total, row.cells))

    def are_strangers(k: int, among: list[int]) -> bool:
        return all(
            names.count(names[k]) == [names[other] for other in among].count(names[k])
            for names in (bids.bidders, bids.items)
        )

    bottom = takewhile(is_called, reversed(rows[1:][-_LONGEST_FOOTER:]))
    called = [*filter(is_called, rows[:1]), *sorted(bottom)]
    called = [k for k in called if are_strangers(k, called)]
    rest = sum(bids.entries) - sum(bids.entries[k] for k in called)
    if len(rows) - len(called) > 1:
        for k in called:
            is_sum = _is_sum(bids.entries[k], [rest])
            yield Suspicion(k, SKIP, _TOTALS) if is_sum else Suspicion(k, ASK, _AVERAGES)
    for k in (0, rows[-1]):
        is_sum = len(rows) > 3 and _is_sum(2 * bids.entries[k], [rest]) and k not in called
        # Where every bidder has a single bid, a stranger is nothing odd.
        if is_sum and are_strangers(k, [k]) and len(set(bids.bidders)) < len(rows):
            yield Suspicion(k, ASK, _TOTALS)


def _is_sum(total: Entry, parts: Iterable[Entry]) -> bool:
    """Whether the parts, none of them negative, add up to the total in 14 digits."""
    reached: Entry = 0
    for part in parts:
        reached += part
        if (reached - total) * _PRECISION > total:
            return False
    return (total - reached) * _PRECISION <= total


def _adds_up(lines: Lines, k: int, others: Sequence[int]) -> bool:
    """Whether a line is the sum of these others."""
    positions = range(len(lines.crossing))
    return all(_is_sum(lines.entry(k, p), lines.entries_at(p, others)) for p in positions)


def _clues(lines: Lines) -> dict[int, int]:
    """The points that the names give, for each line that is called a total."""
    names, crossing = lines.side.bare_names, lines.other_side.bare_names
    clues = {k: total_clue(names[k]) for k in lines.side.telling}
    # Pivot tables give their row and their column of totals one label, in any language.
    for k in (0, len(names) - 1) if len(names) > 2 else ():
        is_at_both_ends = names[k] in (*crossing[:1], *crossing[-1:])
        is_shared = is_at_both_ends and set(names).intersection(crossing) == {names[k]}
        if is_shared and lines.side.oddness(k) >= 0:
            clues[k] = clues.get(k, 0) + 1
    return {k: clue for k, clue in clues.items() if clue}


def _may_be_an_average(lines: Lines, k: int, clue: int, others: Sequence[int]) -> bool:
    """Whether a line that is called a total, and is no sum, is still unlike a firm or an item."""
    is_last = k == len(lines) - 1
    if is_last and clue > 1:
        return True
    if clue == 1 and not ((k == 0 or is_last) and lines.side.bare_names[k].isalpha()):
        return False
    # Each entry must be large enough for a sum or a mean, or at the end for any average.
    bound = min if is_last else max
    for position in range(len(lines.crossing)):
        entry = lines.entry(k, position)
        rest = list(lines.entries_at(position, others))
        if entry < bound(rest, default=0) and not _is_sum(entry * len(rest), rest):
            return False
    return True


def _points_of_a_sum(lines: Lines, k: int, others: Sequence[int]) -> int:
    """The points of a line that is the sum of the others, and is not called so."""
    crossing = lines.crossing
    sample = lines.sample(k)
    if lines.side.names is None:
        if k == 0 or len(sample) < 2 or not any(sample):
            return 0
        headings = crossing.side.bare_names
        has_margin = any(total_clue(name) > 1 for name in (*headings[:1], *headings[-1:]))
        return ASK if has_margin else REMARK

    # Only a sum of several values tells anything.
    sums = [x for p, x in enumerate(sample) if max(lines.entries_at(p, others)) < lines.entry(k, p)]
    if not sums or lines.side.oddness(k) < 0:
        return 0
    common = math.lcm(*(total.denominator for total in sums[:8]))
    whole = [int(total * common) for total in sums[:8]]
    odds = math.prod(number // math.gcd(*whole) + 2 for number in whole)
    looks = [(name[:1].isupper(), name[:1].isascii()) for name in lines.side.bare_names]
    looks_different = looks.count(looks[k]) == 1
    end = len(crossing) - 1
    both_ways = len(sums) > 2 and (
        _adds_up(crossing, 0, range(1, end + 1)) or _adds_up(crossing, end, range(end))
    )
    return ASK if odds > _NO_ACCIDENT or both_ways or looks_different else REMARK
