"""The evidence that a row or column of numbers holds no values: totals, ids, budgets.

Each clue, in the name or in the numbers, counts a point or two. One point earns a remark, two a
question to the user, and three, of which the name must give some, leave the line out. A name that
is one of a series, as c is after a and b, is always an item's or a bidder's.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from aps_geometry.io.tables.labels import (
    NO_CAPACITIES,
    code_clue,
    heads_budgets,
    is_phrase,
    limit_clue,
    oddness,
    total_clue,
)
from aps_geometry.model.storage import Entry, ValueTable

__all__ = [
    "ASK",
    "BUDGETS",
    "IDS",
    "REMARK",
    "SKIP",
    "Lines",
    "Suspicion",
    "bookkeeping",
    "is_sum",
    "totals",
    "unnamed",
]

REMARK, ASK, SKIP = 1, 2, 3
BUDGETS = "budgets"
IDS = "ids or other numbers that are no values"

_SAMPLE = 200  # Of names or lines, where a few tell as much as all.
_NO_ACCIDENT = 100_000  # To one: the odds against sums that chance does not explain.
_PRECISION = 10**13  # A sum of floats, as a spreadsheet makes it, is right to one part in this.


class Suspicion(NamedTuple):
    """The line at ``position`` may hold ``what`` rather than values."""

    position: int
    points: int
    what: str


@dataclass(frozen=True)
class Lines:
    """A table seen as a line for each bidder, or for each item. Nothing is copied."""

    table: ValueTable
    are_items: bool

    def __len__(self) -> int:
        return self.table.m if self.are_items else self.table.n

    @property
    def crossing(self) -> "Lines":
        """The lines in the other direction."""
        return Lines(self.table, not self.are_items)

    def entry(self, line: int, position: int) -> Entry:
        """One value, times the table's denominator."""
        bidder, item = (position, line) if self.are_items else (line, position)
        return self.table.rows[bidder].entry(item)

    def entries_at(self, position: int, lines: Iterable[int]) -> Iterator[Entry]:
        """The entries that these lines have at one position."""
        return (self.entry(line, position) for line in lines)

    def sample(self, line: int) -> list[Fraction]:
        """The first values of a line."""
        positions = range(min(len(self.crossing), _SAMPLE))
        return [Fraction(self.entry(line, p), self.table.denominator) for p in positions]

    @cached_property
    def samples(self) -> list[list[Fraction]]:
        """The first values of the first lines."""
        return [self.sample(line) for line in range(min(len(self), _SAMPLE))]

    def adds_up(self, line: int, others: Sequence[int]) -> bool:
        """Whether a line is the sum of these others."""
        return bool(others) and all(
            is_sum(self.entry(line, position), self.entries_at(position, others))
            for position in range(len(self.crossing))
        )


def is_sum(total: Entry, parts: Iterable[Entry]) -> bool:
    """Whether the parts, none of them negative, add up to the total in 14 digits."""
    reached: Entry = 0
    for part in parts:
        reached += part
        if (reached - total) * _PRECISION > total:
            return False
    return (total - reached) * _PRECISION <= total


def totals(
    names: Sequence[str], telling: list[int], lines: Lines, crossing: Sequence[str]
) -> Iterator[Suspicion]:
    """Totals at either end, and subtotals between.

    Only the names at the positions ``telling`` may have a clue. ``crossing`` names the other side.
    """
    if len(lines) < 2:
        return
    last = len(lines) - 1
    clues = {k: total_clue(names[k]) for k in telling}
    for k in (0, last):
        if len(lines) > 2 and _labels_both_margins(names, k, crossing):
            clues[k] = clues.get(k, 0) + 1
    called = sorted(k for k, clue in clues.items() if clue)
    plain: Sequence[int] = range(len(lines))
    if called:
        plain = [k for k in plain if not clues.get(k)]

    fences = [-1, *called, len(lines)]
    for before, k, after in zip(fences, called, fences[2:], strict=False):
        runs: list[Sequence[int]] = [range(before + 1, k), range(k + 1, after)]
        if after > len(lines) - 3 or before < 1:  # A grand total may stand beside another line.
            runs.append(plain)
        shortest_run = 1 if clues[k] > 1 else 2
        if any(lines.adds_up(k, run) for run in runs if len(run) >= shortest_run):
            yield Suspicion(k, SKIP, "totals")
            continue
        is_plainly_called = clues[k] > 1 or (k in (0, last) and names[k].isalpha())
        is_footer = k == last and clues[k] > 1
        if is_footer or (is_plainly_called and _reaches(lines, k, plain[:_SAMPLE])):
            yield Suspicion(k, ASK, "totals or averages")

    for k in {0, last}.difference(called):
        others = plain[1:] if k == 0 else plain[:-1]
        if len(others) > 1 and _oddness(names, k) >= 0 and lines.adds_up(k, others):
            yield Suspicion(k, _unnamed_total_points(names, lines, k, others), "totals")


def bookkeeping(names: Sequence[str], telling: list[int], lines: Lines) -> Iterator[Suspicion]:
    """Ids, row numbers, budgets and capacities. Among bidders, only a name raises a doubt."""
    worded: set[int] = set()
    for k in telling:
        if limit_clue(names[k]) or (lines.are_items and code_clue(names[k])):
            worded.add(k)
        if len(worded) == _SAMPLE:
            break
    edges = {0, 1, len(lines) - 1} if lines.are_items and len(lines) > 1 else set()
    for k in sorted(worded | edges):
        odd = _oddness(names, k)
        if odd < 0:
            continue
        others = [line for j, line in enumerate(lines.samples) if j != k and j not in worded]
        if not others:
            continue
        if limit_clue(names[k]):
            points = _limit_points(names[k], lines.sample(k), others, odd, lines.are_items)
            what = BUDGETS if lines.are_items and heads_budgets(names[k]) else NO_CAPACITIES
        else:
            rest = [value for other in others for value in other]
            points = _id_points(lines.sample(k), rest, code_clue(names[k]), odd)
            what = IDS
        if points:
            yield Suspicion(k, points, what)


def unnamed(lines: Lines, crossing: Sequence[str]) -> Iterator[Suspicion]:
    """Lines without names: a first column that counts the rows, and a last line that is a sum."""
    last = len(lines) - 1
    length = len(lines.crossing)
    if lines.are_items and last > 0 and length > 1:
        first, *others = lines.samples
        points = _id_points(first, [value for line in others for value in line], 0, 0)
        if points:
            counts_rows = first[0] < 10**6 and _counts_up(first)
            yield Suspicion(0, points if counts_rows else REMARK, IDS)
    has_value = any(lines.entry(last, position) for position in range(length))
    if last > 1 and length > 1 and has_value and lines.adds_up(last, range(last)):
        margins = any(total_clue(name) > 1 for name in (*crossing[:1], *crossing[-1:]))
        yield Suspicion(last, ASK if margins else REMARK, "totals")


def _oddness(names: Sequence[str], k: int) -> int:
    return oddness(names[k], [*names[max(0, k - _SAMPLE) : k], *names[k + 1 : k + _SAMPLE]])


def _counts_up(values: Sequence[Fraction]) -> bool:
    return len(values) > 1 and all(b == a + 1 for a, b in pairwise(values))


def _labels_both_margins(names: Sequence[str], k: int, crossing: Sequence[str]) -> bool:
    """Pivot tables give their row and their column of totals one label, in any language."""
    if names[k] not in (*crossing[:1], *crossing[-1:]):
        return False
    return set(names).intersection(crossing) == {names[k]} and _oddness(names, k) >= 0


def _reaches(lines: Lines, k: int, others: Sequence[int]) -> bool:
    """Whether each entry is large enough for a sum or a mean, or at the end for any average."""
    bound = min if k == len(lines) - 1 else max
    for position in range(len(lines.crossing)):
        entry = lines.entry(k, position)
        rest = list(lines.entries_at(position, others))
        if entry < bound(rest, default=0) and not is_sum(entry * len(rest), rest):
            return False
    return True


def _unnamed_total_points(names: Sequence[str], lines: Lines, k: int, others: Sequence[int]) -> int:
    """The points of a line that is the sum of the others, under a name that we do not know."""
    crossing = lines.crossing
    # Only a sum of several values tells anything.
    sums = [
        total
        for position, total in enumerate(lines.sample(k))
        if max(lines.entries_at(position, others)) < lines.entry(k, position)
    ]
    if not sums:
        return 0
    common = math.lcm(*(total.denominator for total in sums[:8]))
    whole = [int(total * common) for total in sums[:8]]
    odds = math.prod(number // math.gcd(*whole) + 2 for number in whole)
    looks = [(name[:1].isupper(), name[:1].isascii()) for name in names]
    looks_different = looks.count(looks[k]) == 1
    end = len(crossing) - 1
    both_ways = len(sums) > 2 and (
        crossing.adds_up(0, range(1, end + 1)) or crossing.adds_up(end, range(end))
    )
    return ASK if odds > _NO_ACCIDENT or both_ways or looks_different else REMARK


def _limit_points(
    name: str, line: list[Fraction], others: list[list[Fraction]], odd: int, is_item: bool
) -> int:
    """The points of a line whose name has a word for a budget or a capacity."""

    def exceeds(factor: int) -> bool:
        return all(a >= factor * b for other in others for a, b in zip(line, other, strict=True))

    points = limit_clue(name)
    may_be_a_firm = "budget" in name.casefold() or (" " in name and name.istitle())
    if may_be_a_firm and not is_item:
        points -= 1
    if points == 0:
        return 0
    if 2 * line.count(Fraction(0)) > len(line):  # Most bidders may have no budget.
        return REMARK if points > 1 and heads_budgets(name) else 0
    if points == 1:
        return ASK if odd or exceeds(5) else REMARK
    is_constant = len(set(line)) == 1 < len(line)
    if is_item and is_phrase(name):
        # "power supply" and "low budget" may be dear items, so the numbers must stand out.
        if heads_budgets(name):
            return SKIP if odd or is_constant or exceeds(2) else ASK
        return ASK if odd or exceeds(5) else REMARK
    return SKIP if odd or is_constant or exceeds(1) else ASK


def _id_points(line: list[Fraction], rest: list[Fraction], clue: int, odd: int) -> int:
    """The points of a line that may hold ids, beside the ``rest`` of the values."""
    ids = line if line[-1] else line[:-1]  # A row of totals has none.
    if not ids:
        return 0
    highest = max(rest)
    large = min(ids) >= 10 * highest > 0
    if len(set(ids)) < len(ids) or any(value.denominator > 1 for value in ids):
        return REMARK + odd if large else 0

    counting = _counts_up(ids)
    # Chance explains a short count among small numbers, and a dear item has a round price.
    unlike = len(ids) > 2 and 2 * sum(value.denominator > 1 for value in rest) > len(rest)
    long_count = counting and (len(ids) > 5 or large or unlike)
    are_huge = 100 * highest < min(ids) <= max(ids) < 10**12
    are_codes = large and are_huge and len(ids) > 1 and any(map(_is_not_round, ids))
    signs = [counting, large, long_count or are_codes]
    points = clue + odd + signs.count(True)
    if clue:
        return points if points > 1 else 0
    if large or long_count or (counting and odd and ids[0] < 2):
        return min(points, ASK)
    return 0


def _is_not_round(value: Fraction) -> bool:
    return len(str(value).rstrip("0")) > 3
