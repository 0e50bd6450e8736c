"""The choices that settle how an ambiguous file is read."""

from collections.abc import Container
from dataclasses import dataclass, fields
from typing import Any, Literal

from arrangement.errors import InputError

__all__ = ["ReadOptions"]

_CHOICES: dict[str, tuple[object, ...]] = {
    **dict.fromkeys(("transpose", "header", "names", "offsets"), (True, False)),
    "table": ("wide", "long"),
    "decimal": ("point", "comma"),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is a keyword of the readers and a flag of ``aps``. None leaves it to the file.

    ``header`` is about the file's first row and ``names`` about its first column, also with
    ``transpose``. Rows and columns count from 1, as in a spreadsheet and in error messages.
    """

    transpose: bool | None = None
    header: bool | None = None
    names: bool | None = None
    offsets: bool | None = None
    table: Literal["wide", "long"] | None = None
    ignore_rows: Container[int] = ()
    ignore_columns: Container[int] = ()
    delimiter: str | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheet: str | None = None
    case: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                allowed = " or ".join(map(repr, choices))
                raise InputError(f"{name}: expected {allowed}, got {getattr(self, name)!r}")
        for name in ("ignore_rows", "ignore_columns"):
            numbers = getattr(self, name)
            if isinstance(numbers, str) or not isinstance(numbers, Container):
                raise InputError(f"{name}: expected a list of numbers, got {numbers!r}")

    @classmethod
    def from_keywords(cls, keywords: dict[str, Any]) -> "ReadOptions":
        """The options, refusing a keyword that is none."""
        known = [field.name for field in fields(cls)]
        for keyword in keywords:
            if keyword not in known:
                raise InputError(f"unknown option {keyword!r}: choose from {', '.join(known)}")
        return cls(**keywords)

    def refuse_for(self, kind: str, *allowed: str) -> None:
        """Refuse the options that this kind of file would otherwise ignore in silence."""
        for field in fields(self):
            if field.name not in allowed and getattr(self, field.name) != field.default:
                raise InputError(f"--{field.name.replace('_', '-')} does not apply to {kind}")
