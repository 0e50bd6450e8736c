"""Checked access to a request. It may come from a stranger's link, so no field is trusted."""

from typing import Any, TypeVar

from arrangement import InputError, TooLargeError

__all__ = ["Message", "entries", "index_in", "text_in"]

T = TypeVar("T")

Message = dict[str, Any]
"""A JSON object that passes between the page and Python."""


def entries(value: object, kind: type[T], name: str, most: int) -> list[T]:
    """A list of at most so many entries of one kind."""
    if not isinstance(value, list) or not all(isinstance(entry, kind) for entry in value):
        raise InputError(f"the request has no list of {name}")
    if len(value) > most:
        raise TooLargeError(f"the live explorer takes up to {most} {name}; a saved page takes more")
    return value


def index_in(message: Message, name: str, size: int) -> int:
    """A field that must be a whole number below ``size``."""
    index = message.get(name)
    if type(index) is not int or not 0 <= index < size:
        raise InputError(f"{name}: expected an index below {size}")
    return index


def text_in(message: Message, name: str) -> str:
    """A field that must be text. It is empty if it is missing."""
    text = message.get(name, "")
    if not isinstance(text, str):
        raise InputError(f"{name}: expected text")
    return text
