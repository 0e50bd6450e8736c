"""Cutting a grid down to its table: no comments, titles, footnotes or empty edges."""

import re
from collections import Counter
from dataclasses import replace

from aps_geometry.io.notes import leave_out, read_as_values, skipped
from aps_geometry.io.numbers import all_words, any_number, is_number, is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.grid import Grid, GridRow
from aps_geometry.io.tables.headings import counts
from aps_geometry.io.tables.labels import heads_names, total_clue
from aps_geometry.io.tables.sizes import remove_sizes
from aps_geometry.text import counted, quoted
from arrangement.errors import InputError

__all__ = ["trim"]

_LONGEST_PREAMBLE = 50
_SAMPLE = 200
_RULE = re.compile(r":?-{3,}:?|={3,}|\+?[-=]{2,}(?:\+[-=]{2,})+\+?")
_MARKDOWN_RULE = re.compile(r":?-+:?")


def trim(grid: Grid, options: ReadOptions) -> ReadOptions:
    """Leave a rectangle of cells, or refuse a ragged row. What goes is noted.

    Returns the options, with ``header`` set if a rule under the first row shows it to be one.
    """
    comments = _remove_comments(grid)
    width = _usual_width(grid)
    start = _underlined_row(grid, comments)
    if start is not None and options.header is None:
        options = replace(options, header=True)
    else:
        start = _table_start(list(grid.rows(0, _LONGEST_PREAMBLE + 2)), width, options)
    grid.skip_rows(range(start), "a title")
    if options.header is not False:
        _restore_commented_header(grid, comments, width, options)
    if comments:
        numbers = [row.number for row in comments]
        words = " ".join(cell for row in comments[:_SAMPLE] for cell in row.cells)
        if "budget" in words.casefold():
            grid.notes.append(skipped("row", numbers, "comments; for budgets, see --budgets"))
        else:
            grid.notes.append(skipped("row", numbers, "no data", harmless=True))
    _remove_footnotes(grid, comments)
    remove_sizes(grid, options)
    _make_rectangular(grid)
    _remove_empty_columns(grid)
    return options


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _only_words(cells: list[str]) -> bool:
    return all_words(list(filter(None, cells)))


def _usual_width(grid: Grid) -> int:
    """The commonest length among the last rows that hold a number."""
    lengths = grid.lengths[-_SAMPLE:]
    if len(set(lengths)) == 1:
        return lengths[0]
    widths = Counter(len(row.cells) for row in grid.rows(-_SAMPLE) if any_number(row.cells))
    return max(widths, key=lambda width: (widths[width], width), default=lengths[-1])


def _remove_comments(grid: Grid) -> list[GridRow]:
    """Take out "# ..." and ruled lines, and return them."""
    first_cells = grid.first_cells()
    suspects = {cell for cell in set(first_cells) if cell[:1] in "#%-=:+"}
    if not suspects:
        return []
    rows = ((i, grid.row(i)) for i, cell in enumerate(first_cells) if cell in suspects)
    comments = {i: row for i, row in rows if _is_comment(row, grid) or _is_rule(row, grid)}
    grid.drop_rows(comments)
    if not grid:
        raise InputError("it holds no values")
    return list(comments.values())


def _is_comment(row: GridRow, grid: Grid) -> bool:
    """A name such as #1 and an error such as #N/A begin no comment."""
    first, *rest = row.cells
    if first == "#":
        return grid.delimiter == " " or not any(rest)
    if first.startswith(("%%", "% ")) or (first == "%" and not any_number(rest)):
        return not any_number(rest) or grid.delimiter == " "
    if first.startswith("#"):
        return first[1] in " #" or (not rest and is_word(first))
    return False


def _is_rule(row: GridRow, grid: Grid) -> bool:
    """Between bars, as in Markdown, a rule may have a single dash for each column."""
    is_markdown = grid.delimiter == "|" and all(row.cells[1:-1]) and row.cells[0] != "-"
    filled = list(filter(None, row.cells))
    if all(map(_RULE.fullmatch, filled)):
        return True
    is_short_rule = is_markdown and all(map(_MARKDOWN_RULE.fullmatch, filled))
    return is_short_rule and row.number <= _second_number(grid)


def _second_number(grid: Grid) -> int:
    """The number of the row after the first that has several cells."""
    wide = (row.number for row in grid.rows(0, _LONGEST_PREAMBLE) if len(row.cells) > 1)
    return next(wide, 0) + 1


def _underlined_row(grid: Grid, comments: list[GridRow]) -> int | None:
    """The position of a header that a rule sets off from the rows below, as in Markdown."""
    # A title's underline is in one piece, and a rule under a header has one for each column.
    ruled = (row for row in comments if _is_rule(row, grid))
    rules = {row.number for row in ruled if len(row.cells) > 1 or "+" in row.cells[0]}
    for i, row in enumerate(grid.rows(0, min(_LONGEST_PREAMBLE, len(grid) - 1))):
        if _filled(row.cells) > 1:
            below = grid.row(i + 1)
            every_row_is_ruled = below.number + 1 in rules and len(grid) > i + 2
            above_totals = any(total_clue(cell) > 1 for cell in below.cells[:2])
            is_underlined = row.number + 1 in rules and len(row.cells) == len(below.cells)
            return i if is_underlined and not every_row_is_ruled and not above_totals else None
        if any_number(row.cells):
            break
    return None


def _restore_commented_header(
    grid: Grid, comments: list[GridRow], width: int, options: ReadOptions
) -> None:
    """numpy's ``savetxt`` writes its header as a comment just above the numbers."""
    above = next((row for row in comments if row.number == grid.numbers[0] - 1), None)
    if above is None or width < 2:
        return
    top = grid.row(0).cells
    if not any_number(top) or not top[0]:
        return
    first, *rest = above.cells
    cells = rest if first == "#" else [first.lstrip("# "), *rest]
    if len(set(cells)) == len(cells) == width and all_words(cells):
        # Between spaces, a remark such as "two bidders" may have a word for each column.
        telling = (heads_names(cell) or total_clue(cell) > 1 for cell in cells)
        if grid.delimiter == " " and not options.header and any(telling):
            raise InputError(
                f"row {above.number} may be a header or a comment: pass --header or --no-header"
            )
        comments.remove(above)
        grid.insert_on_top(GridRow(above.number, cells))


def _table_start(rows: list[GridRow], width: int, options: ReadOptions) -> int:
    """How many of the top rows are a title or export details. None of them could be values."""
    start = 0
    first_possible_header = 0
    for k, row in enumerate(rows[: min(_LONGEST_PREAMBLE, len(rows) - 1)]):
        below = rows[k + 1]
        if not is_word(next(filter(None, row.cells))):
            break
        set_off = below.number > row.number + 1
        if _is_header(row, width):
            is_fuller = _filled(below.cells[1:]) > _filled(row.cells[1:])
            if (set_off or is_fuller) and _is_header(below, width):
                continue
            if first_possible_header <= k:
                return k
            break
        if any_number(row.cells) and len(row.cells) >= width:
            # "Rows,3" may be a bidder, unless a blank row and then a header follow.
            first_possible_header = k + 1 if set_off else len(rows)
        elif set_off:
            first_possible_header = min(first_possible_header, k + 1)
        if start == k and _is_title(row, below, width, options):
            start = k + 1
    _refuse_title_or_bidder(rows, start, width, options)
    return start


def _is_header(row: GridRow, width: int) -> bool:
    if len(row.cells) < width - 1 or (_filled(row.cells) < 2 < width):
        return False
    if heads_names(row.cells[0]) and _filled(row.cells) >= max(2, width):
        return True
    return (any(row.cells[1:]) or width == 1) and _only_words(row.cells)


def _is_title(row: GridRow, below: GridRow, width: int, options: ReadOptions) -> bool:
    """Whether a row of text that stands above a table without a header is its title."""
    set_off = below.number > row.number + 1
    if len(row.cells) < width:
        return _filled(row.cells) == 1 or (set_off and not all(map(is_number, row.cells[1:])))
    if _filled(row.cells) > 1 or options.header is False:
        return False
    return set_off or not is_word(below.cells[0]) or _filled(below.cells) == 1


def _refuse_title_or_bidder(
    rows: list[GridRow], start: int, width: int, options: ReadOptions
) -> None:
    row = rows[start]
    lone = width > 1 and _is_lone_text(row)
    if lone and options.header is None and len(rows) > start + 1:
        raise InputError(
            f"row {row.number}: {quoted(row.cells[0])} may be a title or the name of a row of "
            f"zeros: pass --ignore-rows {row.number} or --no-header"
        )


def _remove_footnotes(grid: Grid, comments: list[GridRow]) -> None:
    """Lines of text that a blank row sets off below a table, which has no other blank row."""
    end = len(grid)
    while end > max(2, len(grid) - _LONGEST_PREAMBLE) and _is_lone_text(grid.row(end - 1)):
        end -= 1
    if end == len(grid) or _filled(grid.row(end - 1).cells) < 2:
        return
    first, last = grid.numbers[0], grid.numbers[end - 1]
    inside = sum(first < row.number < last for row in comments)
    is_unbroken = last - first + 1 == end + inside
    if is_unbroken and grid.numbers[end] > last + 1:
        grid.skip_rows(range(end, len(grid)), "a footnote")
    elif ": " in grid.row(end).cells[0] and grid.lengths[end] > 1:  # As in "Source: survey,,".
        number = grid.numbers[end]
        grid.notes.append(read_as_values(f"row {number}", leave_out("row", [number])))


def _is_lone_text(row: GridRow) -> bool:
    return _filled(row.cells) == 1 and is_word(row.cells[0])


def _make_rectangular(grid: Grid) -> None:
    """Cut the empty cells off the right edge. Every row must reach to what is left."""
    if len(grid) > 1 and _lacks_corner(grid):
        top = grid.row(0)
        grid.drop_rows([0])
        grid.insert_on_top(GridRow(top.number, ["", *top.cells]))
    shortest, longest = min(grid.lengths), max(grid.lengths)
    width = 0
    for row in grid.rows():
        width = max(width, _reach(row.cells))
        if width == longest:
            break
    if shortest < width:
        raise InputError(_ragged(grid, width))
    if shortest > width:
        grid.notes.append(skipped("column", [grid.columns[width]], "empty", harmless=True))
    grid.drop_columns(range(width, longest))
    grid.columns = grid.columns[:width]


def _lacks_corner(grid: Grid) -> bool:
    """R, and anyone who aligns columns with spaces, writes no cell above the names."""
    top = grid.row(0).cells
    if len(top) + 1 != grid.lengths[1] or not all_words(top):
        return False
    side = grid.first_cells()[1:]
    numbered = grid.delimiter == " " and len(side) > 1 and counts(side)
    return not heads_names(top[0]) and (numbered or all_words(side))


def _reach(cells: list[str]) -> int:
    return next(j for j in range(len(cells), 0, -1) if cells[j - 1])


def _ragged(grid: Grid, width: int) -> str:
    """The refusal of rows of different lengths. It proposes a flag only if that mends them all."""
    first = grid.row(0)
    if len(first.cells) < width:
        odd = next(row for row in grid.rows() if _reach(row.cells) > len(first.cells))
    else:
        odd = next(row for row in grid.rows() if len(row.cells) < width)
    message = (
        f"row {odd.number} has {counted(len(odd.cells), 'cell')}, but row {first.number} has "
        f"{len(first.cells):,}"
    )
    usual = _usual_width(grid)
    misfits = [row for row in grid.rows() if not _reach(row.cells) <= usual <= len(row.cells)]
    is_text = all(len(row.cells) == 1 or not any_number(row.cells) for row in misfits)
    if is_text and misfits and any_number(grid.cells):
        hint = leave_out("row", [row.number for row in misfits])
        return f"{message} (to leave out what is no part of the table, {hint})"
    if len(set(grid.lengths)) > 2 and len(misfits) > 1:
        return f"{message}: lists of different lengths, such as rankings or bundles, are no values"
    return message


def _remove_empty_columns(grid: Grid) -> None:
    """Empty columns go if they are a margin or have no heading. Otherwise they are zeros."""
    top = grid.row(0).cells
    if all(top):
        return
    empty = [j for j, cell in enumerate(top) if not cell and not any(grid.column(j))]
    if empty and not _only_words(top):
        empty = [j for k, j in enumerate(empty) if j == k]
    grid.skip_columns(empty, "empty", harmless=True)
