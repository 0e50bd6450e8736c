"""The H-format of cdd and lrs, in which the row ``b a1 ... ad`` stands for ``b + a . x = 0``."""

import re
from fractions import Fraction

from aps_geometry.io.limits import MAX_CELLS, MAX_ROWS, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.io.values import flattened, parse_cells
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["read_ine"]

# lrs writes five stars for the number of rows, and cdd finds "begin" even after a star.
_COMMENT = re.compile(
    r"^[ \t]*+(?:\*(?!\*{4}\s+\d+\s+(?:int|rat|real)|.* begin *$)|[#%]).*", re.I | re.M
)
_BEGIN = re.compile(r"(?<!\S)begin(?!\S)", re.IGNORECASE)
_SIZE = re.compile(
    r"(?<!\S)begin\s++(\d{1,9}|\*{5})\s++(\d{1,9})\s++(?:integer|rational|real)\b", re.IGNORECASE
)
_END = re.compile(r"(?<!\S)end\b|\Z", re.IGNORECASE)


def read_ine(text: str, notes: list[str]) -> tuple[list[list[Fraction]], list[Fraction], int]:
    """The normals, offsets and dimension of the hyperplanes that bound the file's halfspaces."""
    check_limit(text.count("\n"), MAX_ROWS, "rows")
    text = _COMMENT.sub("", text)
    size = _SIZE.search(text)
    if size is None or int(size[2]) < 1:
        found = _BEGIN.split(text, maxsplit=1)[1:]
        got = f", got {quoted(found[0].strip().partition(chr(10))[0])}" if found else ""
        raise InputError(f"expected 'begin' and then a line like '3 4 rational'{got}")
    end = _END.search(text, size.end())
    assert end is not None
    options = text[: size.start()].casefold().split()
    kinds = [word for word in options if word in ("h-representation", "v-representation")]
    if kinds[-1:] == ["v-representation"] or re.search(r"^[ \t]*+hull[ \t]*+$", text, re.M):
        raise InputError("this lists vertices and rays: give the H-representation")
    width = int(size[2])
    count = int(size[1]) if size[1].isdigit() else None
    if count is None and not end[0]:
        raise InputError("expected a line 'end' after the rows")
    rows = _rows(text[size.end() : end.start()], count, width, notes)
    numbers = parse_cells(*flattened(rows), notes, decimal="point", signed=True).fractions()
    values = [numbers[k : k + width] for k in range(0, len(numbers), width)]
    notes.append("a row b a1 ... ad is the hyperplane b + a . x = 0")
    if "nonnegative" in options:
        check_limit(width * width, MAX_CELLS, "cells")
        values += [[Fraction(1 if j == k else 0) for j in range(width)] for k in range(1, width)]
        notes.append("'nonnegative' adds the coordinate hyperplanes, after the rows")
    return [row[1:] for row in values], [-row[0] for row in values], width - 1


def _rows(body: str, count: int | None, width: int, notes: list[str]) -> list[list[str]]:
    """The entries count, and the line ends between them do not."""
    entries = re.sub(r"(?<!\S)[*#%].*", "", body).split(maxsplit=MAX_CELLS)
    check_limit(len(entries), MAX_CELLS, "cells")
    lengths = [len(line.split()) for line in body.split("\n") if line.strip()]
    if len(entries) % width:
        odd = next((k for k, length in enumerate(lengths, 1) if length % width), len(lengths))
        raise InputError(f"row {odd} does not have the declared {width:,} entries")
    found = len(entries) // width
    if count is not None and count != found:
        if count > found or set(lengths) != {width}:
            raise InputError(f"it declares {count:,} rows, but has {found:,}")
        note = f"it has {found:,} rows, but only the {count:,} declared are read, as in lrs"
        notes.append(Assumption(note))
        del entries[count * width :]
    return [entries[k : k + width] for k in range(0, len(entries), width)]
