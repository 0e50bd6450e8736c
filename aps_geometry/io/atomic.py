"""Output files that appear whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from arrangement.errors import InputError

__all__ = ["atomic_write"]


@contextmanager
def atomic_write(path: str | os.PathLike[str], mode: str = "w") -> Iterator[IO[Any]]:
    """Open ``path`` for writing, as UTF-8 text ("w") or as bytes ("wb").

    The content goes to a temporary file beside it, which takes its place when the block ends
    without an error. Until then an older file stays as it was. A link is followed, and a device
    or a pipe, which cannot be replaced, is written to directly.
    """
    text: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": ""}
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, mode, **text) as file:
                yield file
            return
        with _replacing(Path(path).resolve()) as draft, open(draft, mode, **text) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
    except BrokenPipeError:
        raise
    except OSError as error:
        missing = not Path(path).parent.is_dir()
        cause = "its folder does not exist" if missing else error.strerror or str(error)
        raise InputError(f"cannot write {os.fspath(path)}: {cause}") from error


@contextmanager
def _replacing(target: Path) -> Iterator[Path]:
    draft = target.with_name(f".aps-{uuid.uuid4().hex}.tmp")
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
