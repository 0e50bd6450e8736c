"""Checks on the counts from which games are built."""

from numbers import Integral

from arrangement.errors import InputError, TooLargeError

__all__ = ["MAX_VALUES", "check_size", "to_count"]

MAX_VALUES = 10_000_000


def to_count(value: object, where: str, least: int = 1) -> int:
    """Parse a whole number that is at least ``least``."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{where}: expected a whole number, {least} or more, got {value!r}")
    return int(value)


def check_size(n: int, m: int) -> None:
    """Refuse, before building it, a game that would exhaust the memory."""
    if n * m > MAX_VALUES:
        raise TooLargeError(f"the game would have more than {MAX_VALUES:,} values: make it smaller")
