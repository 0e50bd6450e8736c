"""The exceptions of both packages, and how their messages name a setting."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

__all__ = ["InputError", "TooLargeError", "setting", "settings_called"]

_other_names: dict[str, str] = {}


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place."""


class TooLargeError(InputError):
    """A job that would exceed a size limit. The message says how to raise the limit."""


def setting(argument: str) -> str:
    """What the user calls a setting, for a message that tells her to change it.

    In Python that is the name of the argument. A front end may have its own names:

    >>> with settings_called({"max_faces": "the size limit"}):
    ...     print("raise", setting("max_faces"))
    raise the size limit
    """
    return _other_names.get(argument, argument)


@contextmanager
def settings_called(names: Mapping[str, str]) -> Iterator[None]:
    """Let all messages in this block, from any thread, use these names for arguments."""
    _other_names.update(names)
    try:
        yield
    finally:
        for argument in names:
            _other_names.pop(argument, None)
