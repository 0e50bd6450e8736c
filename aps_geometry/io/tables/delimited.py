"""Text in columns: CSV, TSV, semicolons, bars, or spaces as from numpy's ``savetxt``."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from aps_geometry.io.limits import MAX_CELLS, MAX_ROWS, check_limit
from aps_geometry.io.numbers import is_number
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.source import Source
from aps_geometry.io.tables.grid import Grid, Records, build_grid, records_of, trimmed
from arrangement.errors import InputError

__all__ = ["csv_rows", "read_delimited", "split_plainly"]

_NAMED = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_DECLARED = re.compile(r'"?sep=([^\n"])"?[^\w\n]*(?=\n)', re.IGNORECASE)
_BOLD_CELL = re.compile(r"\*\*(?<![^|\s]..)([^|*\n]++)\*\*(?![^|\s])")  # In Markdown.
_ODD_SPACES = "\0\r\x0b\x0c\x1c\x1d\x1e\x1f"
_SAMPLE_LINES = 200
_SAMPLE_WIDTH = 2_000


def read_delimited(source: Source, options: ReadOptions) -> Grid:
    """Split the text into cells, at the delimiter that is given, declared or evident."""
    if options.sheet is not None or options.case is not None or options.merged:
        raise InputError("--sheet and --merged are for workbooks and --case for JSON, not for text")
    text = source.text()
    check_limit(text.count("\n"), MAX_ROWS, "rows")
    delimiter = _NAMED.get(options.delimiter or "", options.delimiter)
    declared = _DECLARED.match(text)  # Excel's "sep=;".
    if declared:
        text = text[declared.end() :]
        delimiter = delimiter or declared[1]
    delimiter = delimiter or _detect(text)
    if len(delimiter) != 1 or delimiter in '"\n\r\0':
        raise InputError(f"--delimiter: expected one character, tab or space, got {delimiter!r}")
    if delimiter == " ":
        text = re.sub(r"[ \t]+", " ", text).replace(" \n", "\n").rstrip(" ")
    elif '" ' in text:  # Spaces may follow a closing quotation mark.
        text = re.sub(rf'" ++(?={re.escape(delimiter)}|\n|$)', '"', text)
    if delimiter == "|":
        text = _BOLD_CELL.sub(r"\1", text)
    check_limit(text.count(delimiter), MAX_CELLS, "cells")
    records = split_plainly(text, delimiter) or records_of(csv_rows(text, delimiter))
    return build_grid(records, options, source.notes, delimiter)


def split_plainly(text: str, delimiter: str) -> Records | None:
    """What ``csv_rows`` gives, three times as fast. None if the text needs the rules of CSV."""
    if '"' in text or delimiter == " " or not delimiter.isascii():
        return None
    text = text.removesuffix("\n")
    # With a delimiter put before each line, and all else taken out, a line is as long as its row.
    others = bytes(set(range(256)) - {ord(delimiter), ord("\n")})
    skeleton = text.encode(errors="surrogatepass").translate(None, others)
    check_limit(len(skeleton) + 1, MAX_CELLS, "cells")
    lengths = list(map(len, (b"," + skeleton.replace(b"\n", b"\n,")).split(b"\n")))

    flat = text.replace("\n", delimiter)
    half = csv.field_size_limit() // 2
    starts = range(0, len(flat) - half, half)
    if any(flat.find(delimiter, start, start + half) < 0 for start in starts):
        return None  # A cell may be too long.
    cells = flat.split(delimiter)
    is_printable_ascii = text.isascii() and not any(mark in text for mark in _ODD_SPACES)
    has_padding = " " in flat and (
        " " in (flat[0], flat[-1]) or f" {delimiter}" in flat or f"{delimiter} " in flat
    )
    if has_padding or not is_printable_ascii or (delimiter != "\t" and "\t" in text):
        cells = trimmed(cells)
    return Records(cells, lengths, list(range(1, len(lengths) + 1)))


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))


def csv_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the number of the line on which it begins."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for record in reader:
            yield number, record
            number = reader.line_num + 1
    except csv.Error as error:
        if "limit" in str(error):
            cause = f"a cell has more than {csv.field_size_limit():,} characters"
        else:
            cause = "a quotation mark is not closed, or text follows it in the same cell"
        raise InputError(f"row {number}: {cause}") from None


def _detect(text: str) -> str:
    """The delimiter that sets numbers apart in most lines.

    A comma may also stand inside a number, and a space inside a name, so they come last.
    """
    content = (line for line in _lines(text) if line.strip() and not line.startswith(("# ", "% ")))
    sample = [line[:_SAMPLE_WIDTH].strip(" \n") for line in islice(content, _SAMPLE_LINES)]
    scores = {delimiter: _score(sample, delimiter) for delimiter in "\t;|,"}
    best = max(scores.values())
    numeric = [line for line in sample if re.search(r"[0-9]", line)]
    lines_with = {d: sum(d in line for line in sample) for d in ",\t;|"}
    lines_of_data = max(len(numeric), *lines_with.values())
    if _between_spaces(numeric) or _score(sample, " ") > max(2 * best, lines_of_data / 2):
        delimiter = " "
    elif best:
        delimiter = next(d for d, score in scores.items() if 2 * score > best)
    else:
        delimiter = max(lines_with, key=lines_with.__getitem__)
    if delimiter in ", ":
        _refuse_split_thousands(sample, delimiter)
    return delimiter


def _between_spaces(lines: list[str]) -> bool:
    """Whether the lines are like "0,5 1,0": numbers between spaces, but not between commas."""
    return bool(lines) and all(
        re.fullmatch("[-0-9, ]+", line)
        and all(map(is_number, line.split()))
        and not all(is_number(cell) for cell in _split(line, ",") if cell)
        for line in lines
    )


def _split(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _score(sample: list[str], delimiter: str) -> int:
    """How many lines fall apart into cells, a number among them."""
    lines = (line for line in sample if delimiter in line)
    if delimiter == "\t":
        lines = (line for line in lines if not _tabs_are_padding(line))
    rows = (_split(line, delimiter) for line in lines)
    return sum(len(cells) > 1 and any(map(is_number, cells)) for cells in rows)


def _tabs_are_padding(line: str) -> bool:
    """Whether tabs only align a line that commas or semicolons divide."""
    bare = line.strip("\t")
    return bool(re.search("[,;]\t|\t[,;]", bare)) or ("\t" not in bare and bare.count(",") > 1)


def _refuse_split_thousands(sample: list[str], delimiter: str) -> None:
    """Unquoted, 1,050 falls into two cells. With no header, only the leading zero tells."""
    rows = [_split(line, delimiter) for line in sample]
    if not all(any(map(is_number, cells[1:])) for cells in rows):
        return
    for left, right in (pair for cells in rows for pair in pairwise(cells)):
        if re.fullmatch(r"\D?[1-9]\d{0,2}", left) and re.fullmatch(r"0\d\d(\.\d+)?", right):
            raise InputError(
                f"'{left}{delimiter}{right}' may be one number or two: put a number with a "
                f"thousands separator in quotes, or pass --delimiter '{delimiter}' for two cells"
            )
