"""The evidence that a line of numbers holds ids, budgets or capacities rather than values."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise

from aps_geometry.io.tables.labels import (
    NO_CAPACITIES,
    code_clue,
    heads_budgets,
    limit_clue,
    may_be_goods,
)
from aps_geometry.io.tables.lines import ASK, REMARK, SAMPLE, SKIP, Lines, Suspicion

__all__ = ["BUDGETS", "IDS", "bookkeeping"]

BUDGETS = "budgets"
IDS = "ids or other numbers that are no values"


def bookkeeping(lines: Lines) -> Iterator[Suspicion]:
    """The lines that may hold ids or limits. Among bidders, only a name raises a doubt."""
    if lines.side.names is None:
        yield from _row_numbers(lines)
        return
    names = lines.side.bare_names

    def has_clue(k: int) -> bool:
        return limit_clue(names[k]) > 0 or (lines.are_items and code_clue(names[k]) > 0)

    worded = set(islice(filter(has_clue, lines.side.telling), SAMPLE))
    edges = {0, 1, len(lines) - 1} if lines.are_items and len(lines) > 1 else set()
    for k in sorted(worded | edges):
        odd = lines.side.oddness(k)
        if odd < 0:
            continue  # One of a series, as c is after a and b, is an item or a bidder.
        others = [line for j, line in enumerate(lines.samples) if j != k and j not in worded]
        if not others:
            continue
        if limit_clue(names[k]):
            points = _limit_points(names[k], lines.sample(k), others, odd, lines.are_items)
            what = BUDGETS if lines.are_items and heads_budgets(names[k]) else NO_CAPACITIES
            yield Suspicion(k, points, what)
        else:
            yield Suspicion(k, _id_points(lines.sample(k), others, code_clue(names[k]), odd), IDS)


def _row_numbers(lines: Lines) -> Iterator[Suspicion]:
    """Without headings only the first item is doubted, and asked about only if it counts up."""
    if lines.are_items and len(lines) > 1 and len(lines.crossing) > 1:
        first, *others = lines.samples
        points = _id_points(first, others, clue=0, odd=0)
        counts_rows = first[0] < 10**6 and _counts_up(first)
        yield Suspicion(0, points if counts_rows else min(points, REMARK), IDS)


def _limit_points(
    name: str, line: list[Fraction], others: list[list[Fraction]], odd: int, is_item: bool
) -> int:
    """The points of a line whose name has a word for a budget or a capacity."""

    def exceeds(factor: int) -> bool:
        return all(a >= factor * b for other in others for a, b in zip(line, other, strict=True))

    clue = limit_clue(name)
    may_be_a_firm = "budget" in name.casefold() or (" " in name and name.istitle())
    if may_be_a_firm and not is_item:
        clue -= 1
    if clue == 0:
        return 0
    if 2 * line.count(Fraction(0)) > len(line):  # Most bidders may have no budget.
        return REMARK if clue > 1 and heads_budgets(name) else 0

    # "power supply" is likelier an item than a limit. "speed limit" may be either, and a dear item
    # exceeds the others too, so its numbers must do that by far.
    may_be_an_item = is_item and may_be_goods(name)
    if clue == 1 or (may_be_an_item and not heads_budgets(name)):
        return ASK if odd or exceeds(5) else REMARK
    is_constant = len(set(line)) == 1 < len(line)
    return SKIP if odd or is_constant or exceeds(2 if may_be_an_item else 1) else ASK


def _id_points(line: list[Fraction], others: list[list[Fraction]], clue: int, odd: int) -> int:
    """The points of a line that may hold ids, which are distinct whole numbers."""
    ids = line if line[-1] else line[:-1]  # A row of totals has none.
    if not ids:
        return 0
    rest = [value for other in others for value in other]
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


def _counts_up(values: Sequence[Fraction]) -> bool:
    return len(values) > 1 and all(b == a + 1 for a, b in pairwise(values))


def _is_not_round(value: Fraction) -> bool:
    return len(str(value).rstrip("0")) > 3
