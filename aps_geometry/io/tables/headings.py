"""Whether a table's first row and first column are names or values.

Words decide where there are any. Numbers are names only on evidence, such as a corner cell that
says "bidder" or the counting that pandas writes. Where the evidence is split, the user decides.
"""

from collections.abc import Iterable, Sequence

from aps_geometry.io.notes import Assumption
from aps_geometry.io.numbers import any_number, is_number, is_whole, is_word
from aps_geometry.io.options import ReadOptions
from aps_geometry.io.tables.grid import Grid
from aps_geometry.io.tables.labels import heads_names, oddness, stem
from aps_geometry.text import listed, quoted
from arrangement.errors import InputError

__all__ = ["counts", "has_header", "has_names"]


def has_header(grid: Grid, options: ReadOptions) -> bool:
    """Whether the first row names the columns."""
    if options.header is not None:
        return options.header
    corner, *top = grid.row(0).cells
    if not is_number(corner) and _are_names(top or [corner]):
        return True
    if heads_names(corner) and top:
        if _are_ids(top) or not all(map(is_number, top)):
            return True
        raise _header_doubt(grid, f"begins with {quoted(corner)}")
    if not corner:
        return _header_under_empty_corner(grid, options)
    if counts([corner, *top], [0]):
        return _header_of_pandas(grid)
    if is_word(corner) and len(top) > 1 and _are_ids(top):
        counting = counts(top)
        side = grid.column(0, 1)
        if _are_years_or_codes(top) or (counting and _stands_out(corner, side)):
            raise _header_doubt(grid, f"counts {listed(top, 4)}")
        if counting:
            _note_no_header(grid)
    return False


def has_names(grid: Grid, header: bool, options: ReadOptions) -> bool:
    """Whether the first column names the rows."""
    if options.names is not None:
        return options.names
    corner, *top = grid.row(0).cells
    side = grid.column(0, 1 if header else 0)
    if not top:
        return False
    if (header and (not corner or heads_names(corner))) or _are_names(side):
        return True
    if header and _are_ids(side) and stem(corner) != stem(top[0]):
        counting = len(side) > 2 and counts(side)
        if counting or (len(side) > 1 and oddness(corner, top) > 0):
            raise InputError(
                f"column {grid.columns[0]}, {quoted(corner)}, holds {listed(side, 4)}, which may "
                "be names or values: pass --names or --no-names"
            )
    return False


def _are_ids(cells: Sequence[str]) -> bool:
    """Whether the cells are whole numbers, no two alike."""
    return all(map(is_whole, cells)) and len(set(cells)) == len(cells)


def _are_names(cells: Sequence[str]) -> bool:
    return not any_number(cells) and any(map(is_word, cells))


def counts(cells: Sequence[str], starts: Iterable[int] = (0, 1)) -> bool:
    """Whether the cells count up from one of these numbers."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in starts)


def _are_years_or_codes(cells: Sequence[str]) -> bool:
    if not counts(cells, [int(cells[0])]):
        return False
    return 1900 < int(cells[0]) < 2100 or (len(cells) > 2 and int(cells[0]) > 100)


def _stands_out(corner: str, others: Sequence[str]) -> bool:
    """Whether the others are named alike, as "lot 1" and "lot 2" are, but not the corner."""
    stems = {stem(cell) for cell in others}
    return len(others) > 1 and len(stems) == 1 and not stems & {"", stem(corner)}


def _header_under_empty_corner(grid: Grid, options: ReadOptions) -> bool:
    """The corner is the gap above the names, or else the first bidder's zero."""
    top, body = grid.row(0).cells[1:], grid.cells[grid.width :]
    side = grid.column(0, 1)
    if not body or not all(top):
        return False
    if options.names or _are_names(side) or counts(top, [0]):
        return True
    if len(top) < 2 or not _are_ids(top) or not _are_ids(side):
        return False
    if counts(top, [1]) and counts(side, [1]) and len(side) > 1:
        return True
    # Whoever leaves zeros empty is unlikely to leave just this one so.
    no_other_gap = all(body)
    unlike_body = not all(cell.isdigit() for cell in body)
    counting = counts(top, [1]) or counts(side)
    if no_other_gap and len(side) > 1 and (counting or unlike_body):
        raise _header_doubt(grid, "begins with an empty cell")
    return False


def _header_of_pandas(grid: Grid) -> bool:
    """``to_csv(index=False)`` heads unnamed columns 0, 1, 2, which could as well be values."""
    top, body = grid.row(0).cells, grid.cells[grid.width :]
    if all("." in cell for cell in body) and any(cell.endswith(".0") for cell in body):
        return True  # Whatever writes 1.0 for a value would have written this row so too.
    if any("/" in cell for cell in body):
        return False
    if len(top) > 1 and len(grid) > 2:
        raise _header_doubt(grid, f"counts {listed(top, 4)}, as pandas heads columns")
    _note_no_header(grid)
    return False


def _note_no_header(grid: Grid) -> None:
    note = f"row {grid.numbers[0]} holds values (if it is a header, pass --header)"
    grid.notes.append(Assumption(note))


def _header_doubt(grid: Grid, clue: str) -> InputError:
    return InputError(
        f"row {grid.numbers[0]} {clue}, so it may be a header or values: pass --header or "
        "--no-header"
    )
