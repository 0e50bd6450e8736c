"""The JSON Lines file of a sweep. Lines are only appended, so a kill can tear at most the last."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, cast

from aps_geometry.sweep.lines import from_line
from aps_geometry.sweep.record import Record
from aps_geometry.sweep.tasks import LINE_START
from arrangement.errors import InputError

__all__ = ["appending", "read_sweep"]


def read_sweep(path: str | os.PathLike[str]) -> list[Record]:
    """The records in a log: the latest for each game, without a torn last line.

    Parameters
    ----------
    path : path
        The log of a sweep.

    Returns
    -------
    list of Record
        In the order of the log.

    Raises
    ------
    InputError
        If a line is damaged. The message names it.

    Examples
    --------
    >>> import tempfile
    >>> from aps_geometry.sweep import grid, sweep
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = sweep(grid(2, 2, seeds=3), f"{folder}/log.jsonl", jobs=1)
    ...     len(read_sweep(f"{folder}/log.jsonl"))
    3
    """
    with _opened(path, "rb") as file:
        records, _ = _scan(file, path)
    latest = {(record.name, record.digest, record.target): record for record in records}
    return list(latest.values())


@contextmanager
def appending(path: str | os.PathLike[str]) -> Iterator[tuple[BinaryIO, list[Record]]]:
    """The log, locked and ready for the next line, and the records that it holds.

    A file that is no log of a sweep is refused, and left as it is.
    """
    with _opened(path, "a+b") as file:
        _lock(file, path)
        file.seek(0)
        records, end = _scan(file, path)
        # Drop a torn line, and end the last whole one if an editor has left it open.
        file.truncate(end)
        file.seek(max(0, end - 1))
        if file.read(1) not in (b"", b"\n"):
            file.write(b"\n")
        try:
            yield file, records
        finally:
            file.flush()
            os.fsync(file.fileno())


def _opened(path: str | os.PathLike[str], mode: str) -> BinaryIO:
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{os.fspath(path)}: the log of a sweep must be a regular file")
    try:
        return cast(BinaryIO, open(path, mode))
    except OSError as error:
        raise InputError(f"cannot open {os.fspath(path)}: {error.strerror}") from error


def _lock(file: BinaryIO, path: str | os.PathLike[str]) -> None:
    """Keep a second sweep from repeating our games. The lock ends with this process."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(f"another sweep is writing to {os.fspath(path)}") from None
        except OSError:  # Some network file systems have no locks.
            return


def _scan(file: BinaryIO, path: str | os.PathLike[str]) -> tuple[list[Record], int]:
    """The records, and the offset at which the last whole line ends."""
    records = []
    end = 0
    for number, line in enumerate(file, 1):
        if _is_torn(line):
            break
        if line.strip():
            try:
                records.append(from_line(line))
            except InputError as error:
                raise InputError(
                    f"{os.fspath(path)}, line {number}: {error}; mend it, or choose another file"
                ) from None
        end += len(line)
    return records, end


def _is_torn(line: bytes) -> bool:
    """Whether this is the beginning of one of our lines. A power cut may pad it with zeros."""
    beginning = line.rstrip(b"\0")[: len(LINE_START)]
    if line.endswith(b"\n") or not LINE_START.startswith(beginning):
        return False
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return True
    return False
