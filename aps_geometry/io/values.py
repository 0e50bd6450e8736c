"""The exact values of all the cells of a file, as integers over one denominator.

A file has one decimal mark. A cell such as 0,5 shows which it is, and so decides a cell such as
1,234, which could be read either way. If no cell does, the file may be ambiguous.

A million prices have only a few hundred *shapes*: ``$2.50`` and ``$7.30`` both look like ``$1.10``.
So only the first cell of each shape is examined. That finds every fault where it first occurs, and
gives the worth of the shape's last digit, here 1/100. A cell is then its digits times that worth.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain, count
from operator import mul
from typing import NamedTuple

from aps_geometry.io.limits import MAX_TOTAL_DIGITS, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import (
    DASHES,
    SAVETXT,
    Spellings,
    is_formula,
    on_lines,
    shapes_of,
    spell,
)
from aps_geometry.model.storage import (
    BidderRow,
    Entry,
    ValueTable,
    common_denominator,
    from_entries,
)
from aps_geometry.text import counted, quoted
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = [
    "CellError",
    "Numbers",
    "Place",
    "check_rectangular",
    "dense_table",
    "flattened",
    "parse_cells",
    "parse_matrix",
]

Place = Callable[[int], str]
"""Says where the cell at a position of a flat list stands in the file."""

_Fault = Callable[[str, str], InputError]
# In these a cell is no multiple of its digits: a fraction, an exponent, other digits, or too many.
_IRREGULAR = re.compile(r"[/⁄／０-９]|[\d.,．，][eE]|^.{60}")
_NO_DIGIT = bytes(set(range(256)) - set(b"0123456789\n"))
_CHUNK = 10_000  # Cells at a time, so that what is made on the way stays in the cache.
_NOT_FINITE = ("nan", "inf", "infinity", "∞")


class CellError(InputError):
    """A fault of the cell at this position of the list."""

    def __init__(self, message: str, position: int) -> None:
        super().__init__(message)
        self.position = position


class Numbers(NamedTuple):
    """Integers over one denominator. Where that would be huge, they are fractions over 1."""

    entries: list[Entry]
    denominator: int

    def fractions(self) -> list[Fraction]:
        """The values. Each distinct one is made once."""
        values = {entry: Fraction(entry, self.denominator) for entry in set(self.entries)}
        return list(map(values.__getitem__, self.entries))


def parse_cells(
    cells: Sequence[str],
    place: Place,
    notes: list[str],
    *,
    decimal: str | None = None,
    delimiter: str | None = None,
    signed: bool = False,
) -> Numbers:
    """The value of each cell. An empty one is zero, and unless ``signed``, so is a lone dash.

    The file's ``delimiter`` is a clue to its decimal mark.

    >>> parse_cells(["0,5 €", "1.200 €", "1/4"], str, [])
    Numbers(entries=[10, 24000, 5], denominator=20)
    """
    groups = _grouped(cells)
    first_cells = [cells[position] for position in groups.firsts]

    def fault(text: str, cause: str) -> CellError:
        position = cells.index(text)
        return CellError(f"{place(position)}: {cause}", position)

    spellings = {text: spell(text) for text in first_cells}
    dashes = [] if signed else [dash for dash in DASHES if dash in spellings]
    spellings.update(dict.fromkeys(dashes, Spellings("0", "0")))
    _require_one_currency(spellings, fault)
    stated_mark = decimal or _evident_mark(spellings, fault)
    mark = stated_mark or _usual_mark(spellings, delimiter, fault)

    values = []
    for text in first_cells:
        try:
            values.append(_value(text, spellings[text], mark))
        except InputError as error:
            raise fault(text, str(error).removeprefix(": ")) from None
        if values[-1].numerator < 0 and not signed:
            raise fault(text, f"the value {decimal_text(values[-1])} is negative")
    _require_few_digits(groups, values)

    empty = cells.count("") if "" in spellings else 0
    notes.extend(_remarks(spellings, mark, stated_mark is not None, empty))
    if dashes:
        notes.append(Assumption("a dash is zero"))
    return _scaled(groups, values)


def parse_matrix(
    rows: Sequence[Sequence[str]], notes: list[str], *, decimal: str | None = None
) -> Numbers:
    """As ``parse_cells``, for rows of one length that hold nothing but values."""
    return parse_cells(*flattened(rows), notes, decimal=decimal)


def dense_table(numbers: Numbers, height: int, transpose: bool | None = False) -> ValueTable:
    """The table of numbers that come in so many rows. With ``transpose``, a column is a bidder."""
    entries = numbers.entries
    if not entries:
        raise InputError(f"a game needs at least one {'item' if height else 'bidder'}")
    width = len(entries) // height
    if transpose:
        lines = [entries[j::width] for j in range(width)]
    else:
        lines = [entries[start : start + width] for start in range(0, len(entries), width)]
    items = range(len(lines[0]))
    return from_entries(len(items), [BidderRow(items, line) for line in lines], numbers.denominator)


def flattened(rows: Sequence[Sequence[str]]) -> tuple[list[str], Place]:
    """The cells of rows that have one length, and where each stands."""
    check_rectangular(rows)

    def place(position: int) -> str:
        i, j = divmod(position, len(rows[0]))
        return f"row {i + 1}, column {j + 1}"

    return list(chain.from_iterable(rows)), place


def check_rectangular(rows: Sequence[Sequence[object]]) -> None:
    """Refuse rows of different lengths."""
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            size = counted(len(row), "value")
            raise InputError(f"row {i} has {size}, but row 1 has {len(rows[0]):,}")


class _Groups(NamedTuple):
    """Cells that are read alike: those of one shape, or irregular ones with one text.

    The groups are numbered in the order of their first cells. The value of a cell is its multiple
    times the worth of its group.
    """

    firsts: list[int]
    """The position of each group's first cell."""
    group_of: list[int]
    multiples: list[int]


def _grouped(cells: Sequence[str]) -> _Groups:
    numbers: dict[bytes | str, int] = defaultdict(count().__next__)
    is_irregular = cache(_is_irregular)
    group_of: list[int] = []
    multiples: list[int] = []
    for start in range(0, len(cells), _CHUNK):
        chunk = cells[start : start + _CHUNK]
        lines = on_lines(chunk)
        shapes = shapes_of(lines)
        keys: Sequence[bytes | str] = shapes
        irregular = set(filter(is_irregular, set(shapes)))
        if irregular:
            pairs = list(zip(chunk, shapes, strict=True))
            keys = [cell if shape in irregular else shape for cell, shape in pairs]
            lines = on_lines(["1" if shape in irregular else cell for cell, shape in pairs])
        group_of += map(numbers.__getitem__, keys)
        multiples += _digits_of(lines)

    firsts = []
    position = 0
    for group in range(len(numbers)):
        position = group_of.index(group, position)
        firsts.append(position)
    return _Groups(firsts, group_of, multiples)


def _is_irregular(shape: bytes) -> bool:
    return _IRREGULAR.search(shape.decode(errors="surrogatepass")) is not None


def _digits_of(lines: bytes) -> list[int]:
    """The digits on each line as one number, which is 0 if there are none."""
    digits = lines.translate(None, _NO_DIGIT).split(b"\n")
    return list(map(int, digits if all(digits) else (line or b"0" for line in digits)))


def _scaled(groups: _Groups, values: list[Fraction]) -> Numbers:
    """All cells over one denominator, from the value of each group's first cell."""
    multiples = map(groups.multiples.__getitem__, groups.firsts)
    worths = [
        value / multiple if multiple > 1 else value
        for value, multiple in zip(values, multiples, strict=True)
    ]
    denominator = common_denominator(worth.denominator for worth in worths)
    factors: Sequence[Entry] = worths
    if denominator is not None:
        factors = [worth.numerator * (denominator // worth.denominator) for worth in worths]
    entries = list(map(mul, groups.multiples, map(factors.__getitem__, groups.group_of)))
    return Numbers(entries, denominator or 1)


def _require_few_digits(groups: _Groups, values: list[Fraction]) -> None:
    """A short cell such as 1e999 is a long number, and a file may repeat it."""
    digits = [(v.numerator.bit_length() + v.denominator.bit_length()) * 3 // 10 for v in values]
    if max(digits, default=0) * len(groups.group_of) > MAX_TOTAL_DIGITS:
        in_all = sum(map(digits.__getitem__, groups.group_of))
        check_limit(in_all, MAX_TOTAL_DIGITS, "digits in all")


def _value(text: str, spelling: Spellings, mark: str) -> Fraction:
    plain = spelling.point if mark == "point" else spelling.comma
    if plain is not None:
        value = to_fraction(plain, "")
        return value / 100 if spelling.unit == "%" else value
    if spelling.point or spelling.comma:
        raise InputError(f"{quoted(text)} is not a number with a decimal {mark} (see --decimal)")
    if text.lstrip("+-").lower() in _NOT_FINITE:
        raise InputError(f"{quoted(text)} is not a finite number")
    if is_formula(text):
        raise InputError(f"{quoted(text)} is a formula: write a decimal or a fraction here")
    raise InputError(f"{quoted(text)} is not a number")


def _evident_mark(spellings: dict[str, Spellings], fault: _Fault) -> str | None:
    """The decimal mark, if some cell can be read with one of the two only."""
    point = next((text for text, s in spellings.items() if s.point and not s.comma), None)
    comma = next((text for text, s in spellings.items() if s.comma and not s.point), None)
    if point and comma:
        cause = f"{quoted(comma)} has a decimal comma, but {quoted(point)} has a decimal point"
        raise fault(comma, f"{cause}: use one mark throughout")
    if point:
        return "point"
    return "comma" if comma else None


def _usual_mark(spellings: dict[str, Spellings], delimiter: str | None, fault: _Fault) -> str:
    """A point is the usual decimal mark, except between semicolons.

    A comma groups thousands in a file that commas separate, since the other convention would have
    chosen semicolons.
    """
    doubtful = {",": "", ";": ".,"}.get(delimiter or "", ",")
    for text, spelling in spellings.items():
        if spelling.point != spelling.comma and any(mark in text for mark in doubtful):
            raise fault(
                text,
                f"{quoted(text)} is ambiguous: it is {spelling.point} with --decimal point, and "
                f"{spelling.comma} with --decimal comma",
            )
    return "point"


def _require_one_currency(spellings: dict[str, Spellings], fault: _Fault) -> None:
    priced = [text for text, spelling in spellings.items() if spelling.unit not in ("", "%")]
    for text in priced:
        if spellings[text].unit != spellings[priced[0]].unit:
            raise fault(text, f"{quoted(text)} is not in the currency of {quoted(priced[0])}")


def _remarks(
    spellings: dict[str, Spellings], mark: str, is_sure: bool, empty: int
) -> Iterable[str]:
    separator = "," if mark == "point" else "."
    grouped = next((text for text in spellings if separator in text), None)
    if mark == "comma":
        yield "the decimal mark is a comma"
    if grouped:
        note = f"{quoted(grouped)} has a thousands separator"
        yield note if is_sure else Assumption(note)
    if any(spelling.unit == "%" for spelling in spellings.values()):
        yield "1% is 1/100"
    if any(map(SAVETXT.fullmatch, spellings)):
        yield "numpy's 19-digit floats mean their shortest decimals"
    if empty:
        yield Assumption(f"{counted(empty, 'empty cell')} {'is' if empty == 1 else 'are'} zero")
