"""Machine code on disk. It is only a cache: a missing or damaged entry is compiled again.

An entry's file is named ``function-version-key.nbc``, and starts with a checksum of the rest.
"""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

__all__ = ["MissingCodeError", "folders", "read", "sole_writer", "unsaved", "why_missing", "write"]

unsaved: dict[str, bytes] = {}
"""The entries that no folder would take. They last as long as the process."""

_CHECKSUM_BYTES = 32


class MissingCodeError(Exception):
    """A function is not in the cache. The message is empty if it never was."""


def folders(source: Path) -> list[Path]:
    """Where the code of the kernel in the folder ``source`` may lie, the first choice first."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    if chosen:
        return [Path(chosen, "aps-geometry")]
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    home = os.environ.get(variable) or os.path.expanduser("~/.cache")
    if not os.path.isabs(home):  # The user has no home folder.
        return [source / "__pycache__"]
    return [source / "__pycache__", Path(home, "aps-geometry")]


def read(source: Path, name: str) -> bytes | None:
    """The entry, if some folder holds it whole."""
    for folder in folders(source):
        with suppress(OSError):
            stored = (folder / name).read_bytes()
            checksum, code = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if checksum == _checksum(name, code):
                return code
    return unsaved.get(name)


def why_missing(source: Path, name: str) -> str:
    """What is wrong with the cache that lacks an entry, or "" if this is the first use."""
    for folder in folders(source):
        others = [path.name for path in _entries_of_function(folder, name)]
        if others:
            state = "damaged" if name in others else "for another version or processor"
            return f"the compiled code in {folder} is {state}"
    return ""


def write(source: Path, name: str, code: bytes) -> None:
    """Put the entry in the first folder that takes it, or else in ``unsaved``."""
    for folder in folders(source):
        # Another process must never see half an entry, so it gets its name only when it is whole.
        partial = folder / f"{name}.{os.getpid()}.part"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(_checksum(name, code) + code)
            partial.replace(folder / name)
        except OSError:
            _remove(partial)
            continue
        if folder.parent == source:  # Any other folder may serve several installations.
            for path in _entries_of_function(folder, name):
                if _version_in(path.name) != _version_in(name):
                    _remove(path)
        return
    unsaved[name] = code


@contextmanager
def sole_writer(source: Path, kernel: str) -> Iterator[None]:
    """Wait while another process compiles this kernel, where the system can lock a file."""
    descriptor = None
    for folder in folders(source):
        with suppress(OSError, ImportError):
            import fcntl

            folder.mkdir(parents=True, exist_ok=True)
            descriptor = os.open(folder / f"{kernel}.lock", os.O_CREAT | os.O_WRONLY, 0o666)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            break
    try:
        yield
    finally:
        if descriptor is not None:
            os.close(descriptor)


def _entries_of_function(folder: Path, name: str) -> list[Path]:
    function = name.split("-")[0]
    with suppress(OSError):
        return list(folder.glob(f"{function}-*.nbc"))
    return []


def _version_in(name: str) -> str:
    return name.split("-")[1]


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
