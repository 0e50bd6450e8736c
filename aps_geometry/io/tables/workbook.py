"""Excel workbooks, through openpyxl."""

import io
import posixpath
import re
import shlex
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from aps_geometry.io.limits import MAX_BYTES, MAX_CELLS, MAX_ROWS, check_limit
from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import is_number
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.source import Source
from aps_geometry.io.tables.grid import Grid, build_grid, records_of
from aps_geometry.io.tables.labels import heads_budgets
from aps_geometry.text import listed, quoted
from arrangement.errors import InputError

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

__all__ = ["read_workbook"]

_Rows = list[tuple[int, list[str]]]
_RECOMPUTE = re.compile(rb"""\bfullCalcOnLoad=["'](?:1|true)""")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


def read_workbook(source: Source, options: ReadOptions) -> Grid:
    """The cells of the chosen sheet, or of the only one that holds numbers."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions.
            return _read_sheet(source, options)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged workbook fails in openpyxl with any exception at all.
        raise InputError(f"this is no readable xlsx workbook ({quoted(str(error))})") from None


def _read_sheet(source: Source, options: ReadOptions) -> Grid:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InputError("reading xlsx needs an extra: pip install 'aps-geometry[xlsx]'") from None

    archive = zipfile.ZipFile(io.BytesIO(source.data()))
    unpacked = sum(member.file_size for member in archive.infolist())
    check_limit(unpacked, MAX_BYTES, "bytes, once unpacked")
    values = load_workbook(io.BytesIO(source.data()), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(source.data()), read_only=True)
    title = _choose_sheet(formulas, options.sheet)
    source.notes.append(f"sheet {quoted(title)}")
    for other in formulas.sheetnames:
        if other != title and heads_budgets(other):
            source.notes.append(Assumption(f"skipped the sheet {quoted(other)} (see --budgets)"))
    parts = (name for name in archive.namelist() if name.endswith("workbook.xml"))
    stale = any(_RECOMPUTE.search(archive.read(name)) for name in parts)
    shown: dict[str, str] = {}
    records = _records(values[title], formulas[title], stale, options, shown)
    # In its read-only mode, openpyxl does not tell the merged cells.
    merged = _MERGED.findall(archive.read(_sheet_part(archive, title)))
    doubts = _spread(records, [span.decode() for span in merged], options, source.notes)
    width = max((len(cells) for _, cells in records), default=0)
    check_limit(width * sum(bool(cells) for _, cells in records), MAX_CELLS, "cells")
    padded = ((k, cells + [""] * (width - len(cells)) if cells else []) for k, cells in records)
    grid = build_grid(records_of(padded), options, source.notes)
    grid.shown = shown
    grid.doubts = doubts
    return grid


def _sheet_part(archive: zipfile.ZipFile, title: str) -> str:
    """The member of the archive that holds a sheet, as the workbook's relationships name it."""
    book = next(name for name in archive.namelist() if name.endswith("workbook.xml"))
    folder, file = posixpath.split(book)
    sheets = ElementTree.fromstring(archive.read(book)).iterfind(".//{*}sheet")
    attributes = next(sheet.attrib for sheet in sheets if sheet.get("name") == title)
    key = next(value for name, value in attributes.items() if name.endswith("}id"))
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{file}.rels")))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join(folder, target)).lstrip("/")


def _records(
    values: "Worksheet",
    formulas: "Worksheet",
    stale: bool,
    options: ReadOptions,
    shown: dict[str, str],
) -> _Rows:
    """A program that computes no formula saves none or 0, and marks the workbook as ``stale``."""
    records: _Rows = []
    results: dict[tuple[int, int], object] = {}
    for number, (row, written) in enumerate(zip(_rows(values), _rows(formulas), strict=True), 1):
        cells = []
        for column, (cell, formula) in enumerate(zip(row, written, strict=True), 1):
            value = cell.value
            if formula.data_type == "f":
                if isinstance(value, float):
                    value = float(f"{value:.15g}")  # What the spreadsheet shows at most.
                if cell.data_type == "str" and not value:
                    value = ""  # A computed empty text is a result too.
                if number not in options.ignore_rows and column not in options.ignore_columns:
                    results[number, column] = value
            cells.append(_text(value))
            if isinstance(value, float) and not value.is_integer():
                shown[cells[-1]] = repr(value)
        while cells and not cells[-1]:
            cells.pop()
        records.append((number, cells))
    blanks = (None, 0) if stale and not any(results.values()) else (None,)
    for (number, column), result in results.items():
        if result in blanks:
            raise InputError(
                f"row {number}, column {column}: the formula has no saved value, as it was never "
                "computed: open the workbook in a spreadsheet, recalculate, and save it again"
            )
    return records


def _spread(
    records: _Rows, spans: list[str], options: ReadOptions, notes: list[str]
) -> dict[tuple[int, int], str]:
    """Copy a merged name down and a merged number around, and return the doubts about numbers."""
    from openpyxl.utils import range_boundaries

    doubts, size = {}, 0
    for span in spans:
        left, top, right, bottom = range_boundaries(span)
        text = "".join(records[top - 1][1][left - 1 : left]) if top <= len(records) else ""
        stays_in_one_cell = options.merged == "first" if is_number(text) else left < right
        if not text or stays_in_one_cell:
            continue
        size += (right - left + 1) * (bottom - top + 1)
        check_limit(size, MAX_CELLS, "cells")
        records.extend((number, []) for number in range(len(records) + 1, bottom + 1))
        for number, column in product(range(top, bottom + 1), range(left, right + 1)):
            cells = records[number - 1][1]
            cells.extend([""] * (column - len(cells)))
            cells[column - 1] = text
            if is_number(text) and options.merged is None:
                doubts[number, column] = (
                    f"the cells {span} are merged: pass --merged each if each has the value, or "
                    "--merged first if the others are zero"
                )
    if spans and options.merged:
        notes.append(f"a merged number stands in {options.merged} of its cells")
    return doubts


def _choose_sheet(book: "Workbook", wanted: str | None) -> str:
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        if wanted not in titles:
            raise InputError(f"no sheet {quoted(str(wanted))}: choose from {listed(titles, 20)}")
        return wanted
    filled = [title for title in titles if _has_numbers(book[title])]
    filled = [title for title in filled if book[title].sheet_state == "visible"] or filled
    if len(filled) > 1:
        raise InputError(
            f"several sheets hold numbers ({listed(filled, 20)}): pass --sheet "
            f"{shlex.quote(filled[0])}, or another of them"
        )
    return (filled or titles)[0]


def _has_numbers(sheet: "Worksheet") -> bool:
    cells = (cell for row in _rows(sheet) for cell in row)
    return any(cell.data_type == "f" or is_number(_text(cell.value)) for cell in cells)


def _rows(sheet: "Worksheet") -> Iterator[tuple["Cell", ...]]:
    sheet.reset_dimensions()  # The size that a sheet declares is often wrong.
    size = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        size += len(row)
        check_limit(size, MAX_CELLS, "cells")
        check_limit(number, MAX_ROWS, "rows")
        yield row


def _text(value: object) -> str:
    """A stored number is spelled without a decimal mark, so text cells alone decide the mark."""
    if isinstance(value, float) and value.is_integer():
        return str(int(Decimal(repr(value))))
    if isinstance(value, float) and "." in repr(value):
        sign, digits, exponent = Decimal(repr(value)).as_tuple()
        return f"{'-' if sign else ''}{''.join(map(str, digits))}e{exponent}"
    return "" if value is None else str(value).strip()
