"""A first line that gives the size of the table, as in the instance files of solvers."""

import re

from aps_geometry.io.notes import leave_out, leave_out_or_keep, read_as_values
from aps_geometry.io.numbers import any_number, is_number
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import NO_CAPACITIES
from arrangement.errors import InputError

__all__ = ["declares_triples", "remove_sizes"]


def remove_sizes(grid: Grid, options: ReadOptions) -> None:
    """Take out a first row that counts the rows and columns below it, or ask about it."""
    first = grid.row(0)
    sizes = _whole(first.cells)
    if len(grid) < 2 or not 0 < len(sizes) <= 3:
        return
    if options.header or first.number in options.keep_rows:
        return
    body_start = 1 if any_number(grid.row(1).cells) else 2
    height = len(grid) - body_start
    last = grid.row(-1)
    width = len(last.cells) if is_number(last.cells[0]) else len(last.cells) - 1
    # One more row, set off by a blank one, holds the number of copies of each item.
    has_supply = height > 1 and last.number > grid.numbers[-2] + 1 and sizes[0] == height - 1
    shape = [height - 1 if has_supply else height, width]
    narrow = len(first.cells) < len(last.cells)
    fits = sizes in (shape, shape[::-1], shape[:1]) and (narrow or height > 1)
    if not fits and not (narrow and declares_triples(grid)):
        return
    if not narrow and not has_supply:
        _doubt_sizes(grid, sizes, body_start)
        return
    grid.skip_rows([0], "the sizes")
    if has_supply and fits:
        grid.skip_rows([len(grid) - 1], NO_CAPACITIES)


def _doubt_sizes(grid: Grid, sizes: list[int], body_start: int) -> None:
    """A row that is as wide as the others may be values. Ask if it looks unlike them."""
    first = grid.row(0)
    unlike = not any(_whole(row.cells) for row in grid.rows(body_start))
    padded = len(sizes) < len(first.cells) and all(all(row.cells) for row in grid.rows(body_start))
    set_off = grid.numbers[1] > first.number + 1
    if grid.delimiter == " " or unlike or padded or set_off:
        hint = leave_out_or_keep("row", [first.number])
        raise InputError(f"row {first.number} may give the size of the table: {hint}")
    what = f"row {first.number}, which could give the sizes,"
    grid.notes.append(read_as_values(what, leave_out("row", [first.number])))


def declares_triples(grid: Grid) -> bool:
    """Whether the first row counts the bidders, items and perhaps rows of a long table below."""
    sizes = _whole(grid.row(0).cells)
    height = len(grid) - 1
    if len(sizes) < 2 or sizes[2:] not in ([], [height]) or height < 2:
        return False
    pairs = {tuple(_whole(row.cells[:2])) if len(row.cells) == 3 else () for row in grid.rows(1)}
    if len(pairs) < height or any(len(pair) != 2 for pair in pairs):
        return False
    first_id = min(1, *map(min, pairs))
    spans = [max(side) + 1 - first_id for side in zip(*pairs, strict=True)]
    within = spans[0] <= sizes[0] and spans[1] <= sizes[1]
    return spans == sizes[:2] or (within and (height > 3 or len(sizes) == 2))


def _whole(cells: list[str]) -> list[int]:
    """The cells up to the last filled one, if all are whole numbers."""
    text = " ".join(cell or "_" for cell in cells[:50]).rstrip(" _")
    return list(map(int, text.split())) if re.fullmatch(r"(?:[0-9]{1,9}\b ?)++", text) else []
