"""The choices that settle how an ambiguous file is read."""

import csv
import inspect
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, TypeVar

from arrangement.errors import InputError

__all__ = ["FOR_ARRANGEMENTS", "FOR_GAMES", "ReadOptions", "takes_options"]

FOR_GAMES = ("table", "columns", "repeats", "budgets", "budget_column", "probability_column")
FOR_ARRANGEMENTS = ("offsets", "form")

_Reader = TypeVar("_Reader", bound=Callable[..., Any])

_CHOICES: dict[str, tuple[object, ...]] = {
    **dict.fromkeys(("transpose", "header", "names", "offsets"), (True, False)),
    "table": ("wide", "long"),
    "decimal": ("point", "comma"),
    "repeats": ("max", "sum", "last"),
    "merged": ("each", "first"),
    "form": ("bias", "bias-first", "slope"),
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
    form: Literal["bias", "bias-first", "slope"] | None = None
    table: Literal["wide", "long"] | None = None
    columns: Sequence[str | int] | None = None
    repeats: Literal["max", "sum", "last"] | None = None
    ignore_rows: Container[int] = ()
    ignore_columns: Container[int] = ()
    keep_rows: Container[int] = ()
    keep_columns: Container[int] = ()
    delimiter: str | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheet: str | None = None
    merged: Literal["each", "first"] | None = None
    case: str | None = None
    budgets: Iterable[object] | None = None
    budget_column: str | int | None = None
    probability_column: str | int | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                allowed = " or ".join(map(repr, choices))
                raise InputError(f"{name}: expected {allowed}, got {getattr(self, name)!r}")
        for name in ("ignore_rows", "ignore_columns", "keep_rows", "keep_columns"):
            numbers = getattr(self, name)
            if isinstance(numbers, str) or not isinstance(numbers, Container):
                raise InputError(f"{name}: expected a list of numbers, got {numbers!r}")
            if hasattr(numbers, "tolist"):  # An array would be compared entry by entry.
                object.__setattr__(self, name, numbers.tolist())
        if isinstance(self.columns, str):
            object.__setattr__(self, "columns", next(csv.reader(self.columns.splitlines()), []))
        if self.columns is not None and not (
            isinstance(self.columns, Sequence) and len(self.columns) == 3
        ):
            raise InputError(
                "--columns: expected three headings or numbers, for the bidder, the item and the "
                f"value, got {self.columns!r}"
            )
        if self.budgets is not None and self.budget_column is not None:
            raise InputError("give either --budgets or --budget-column, not both")
        if self.form is not None and self.offsets is not None:
            raise InputError("give either --form or --offsets or --no-offsets, not two of them")
        if self.table == "wide" and (self.columns or self.repeats):
            raise InputError("--columns and --repeats are for a long table, not for --table wide")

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
            if field.name not in allowed:
                self.refuse(kind, field.name)

    def refuse(self, kind: str, *names: str) -> None:
        """Refuse these options, which mean nothing for this kind of input."""
        for name in names:
            value = getattr(self, name)
            if value is not None and not (isinstance(value, tuple) and not value):
                raise InputError(f"--{name.replace('_', '-')} does not apply to {kind}")


def takes_options(*but: str) -> Callable[[_Reader], _Reader]:
    """Spell out a reader's ``**options`` in its signature, for ``help`` and for completion."""

    def decorate(reader: _Reader) -> _Reader:
        own = inspect.signature(reader)
        options = inspect.signature(ReadOptions).parameters.values()
        listed = [*own.parameters.values()][:-1] + [p for p in options if p.name not in but]
        vars(reader)["__signature__"] = own.replace(parameters=listed)
        return reader

    return decorate
