"""The notes that tell how a file was read, and the warning about those that a user should check."""

import warnings
from collections.abc import Sequence

from aps_geometry.text import listed

__all__ = [
    "Assumption",
    "ReadingWarning",
    "leave_out",
    "leave_out_or_keep",
    "lines_named",
    "read_as_values",
    "skipped",
    "warn_of",
]

_MOST_IN_A_HINT = 40


class Assumption(str):
    """A note on something that was left out or assumed. Other notes repeat what the file says."""

    __slots__ = ()


class ReadingWarning(UserWarning):
    """A reader left out a part of a file, or assumed something that the file does not say.

    Examples
    --------
    >>> import io, warnings
    >>> from aps_geometry.io import read_game
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     game = read_game(io.StringIO("Ann,5,2\\nBo,3,4\\nTotal,8,6"))
    >>> print(caught[0].message)
    the stream: skipped row 3 (totals)
    """


def warn_of(notes: Sequence[str], source: str) -> None:
    """Warn whoever called a public reader, if any of the notes is an assumption."""
    assumptions = [note for note in notes if isinstance(note, Assumption)]
    if assumptions:
        warnings.warn(f"{source}: {'; '.join(assumptions)}", ReadingWarning, stacklevel=3)


def lines_named(kind: str, numbers: Sequence[int]) -> str:
    """Such as "row 3" or "columns 1, 2"."""
    noun = kind if len(numbers) == 1 else f"{kind}s"
    return f"{noun} {listed(list(map(str, numbers)))}"


def skipped(kind: str, numbers: Sequence[int], why: str, *, harmless: bool = False) -> str:
    """The note that these rows or columns were left out. Leaving out blanks is ``harmless``."""
    note = f"skipped {lines_named(kind, numbers)} ({why})"
    return note if harmless else Assumption(note)


def leave_out(kind: str, numbers: Sequence[int]) -> str:
    """The advice on how to leave out these rows or columns."""
    if len(numbers) > _MOST_IN_A_HINT:
        return f"delete those {len(numbers):,} {kind}s"
    return f"pass --ignore-{kind}s {','.join(map(str, numbers))}"


def leave_out_or_keep(kind: str, numbers: Sequence[int]) -> str:
    """The two answers to the question whether these rows or columns hold values."""
    return f"{leave_out(kind, numbers)}, or --keep-{kind}s {numbers[0]} if it holds values"


def read_as_values(what: str, otherwise: str) -> Assumption:
    """The remark on a part of a table that is kept, though one clue speaks against it."""
    return Assumption(f"{what} is read as values (if not, {otherwise})")
