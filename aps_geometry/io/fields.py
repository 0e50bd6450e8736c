"""The fields of a saved document: writing them from attributes, and reading them back exactly.

A reader takes a parsed value and the name of its place, and returns the value or raises an error
that names the place. Small readers combine into that of a whole record.

>>> record(alpha=list_of(exact_number))({"alpha": ["1/2", "1"]}, "")
{'alpha': (Fraction(1, 2), Fraction(1, 1))}
"""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import TypeAlias, TypeVar

from aps_geometry.io.documents import as_cell, as_sequence
from aps_geometry.io.formats import Document, Json, Keywords
from aps_geometry.linear import Constraint
from aps_geometry.text import quoted
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = [
    "Reader",
    "approximate_number",
    "constraint",
    "exact_number",
    "list_of",
    "named_fields",
    "one_of",
    "optional",
    "plain",
    "record",
    "text",
    "whole_number",
]

_T = TypeVar("_T")
_Choice = TypeVar("_Choice", str, bool)

Reader: TypeAlias = Callable[[Json, str], _T]


def named_fields(source: object, *names: str) -> Document:
    """These attributes by name, for ``write_json``."""
    return {name: plain(getattr(source, name)) for name in names}


def plain(value: object) -> object:
    """A value for ``write_json``. A record becomes an object, not a list."""
    if isinstance(value, Constraint):
        row = {
            "coefficients": tuple(map(Fraction, value.coefficients)),
            "bound": Fraction(value.bound),
        }
        return value._asdict() | row | {"strict": value.strict}
    if hasattr(value, "_asdict"):
        return value._asdict()
    if is_dataclass(value):
        return named_fields(value, *(field.name for field in fields(value)))
    if isinstance(value, tuple) and value and not isinstance(value[0], Fraction | int | None):
        return list(map(plain, value))
    return value


def exact_number(value: Json, where: str) -> Fraction:
    """Read a fraction."""
    return to_fraction(as_cell(value), where)


def whole_number(value: Json, where: str) -> int:
    """Read a count or an index."""
    if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 20:
        return int(value)  # A large file has many, and fractions are slow.
    number = exact_number(value, where)
    if number < 0 or number.denominator != 1:
        raise InputError(f"{where}: expected a whole number, got {quoted(as_cell(value))}")
    return int(number)


def approximate_number(value: Json, where: str) -> float:
    """Read a float, such as a time."""
    return float(decimal_text(exact_number(value, where), 17))


def text(value: Json, where: str) -> str:
    """Read a string."""
    if not isinstance(value, str):
        raise InputError(f"{where}: expected text, got {quoted(as_cell(value))}")
    return value


def one_of(*choices: _Choice) -> Reader[_Choice]:
    """The reader of a field that has one of these values."""

    def read(value: Json, where: str) -> _Choice:
        for choice in choices:
            if value == choice:
                return choice
        allowed = ", ".join(map(as_cell, choices))
        raise InputError(f"{where}: expected one of {allowed}, got {quoted(as_cell(value))}")

    return read


def optional(read: Reader[_T]) -> Reader[_T | None]:
    """The reader of a field that may also be null."""
    return lambda value, where: None if value is None else read(value, where)


def list_of(read: Reader[_T]) -> Reader[tuple[_T, ...]]:
    """The reader of a list, which gives a tuple."""
    return lambda value, where: tuple(read(entry, where) for entry in as_sequence(value, where))


def record(**readers: Reader[object]) -> Reader[Keywords]:
    """The reader of an object that has at least these fields, which gives a dict of them."""

    def read(value: Json, where: str) -> Keywords:
        found = value if isinstance(value, dict) else {}
        for name in readers:
            if name not in found:
                place = f" in {where}" if where else ""
                raise InputError(f"the field {name!r} is missing{place}")
        return {name: reader(found[name], name) for name, reader in readers.items()}

    return read


def constraint(value: Json, where: str) -> Constraint:
    """Read a linear condition on the multipliers."""
    read = record(
        coefficients=list_of(exact_number),
        relation=one_of(">=", ">", "="),
        bound=exact_number,
        label=text,
    )
    return Constraint(**read(value, where))
