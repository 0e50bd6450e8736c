"""A record as one line of a sweep's log: JSON in ASCII, with exact numbers as strings."""

import json
import re
from collections.abc import Callable
from fractions import Fraction

from aps_geometry.io.formats import SWEEP_LOG, Keywords
from aps_geometry.model.exact import Exact, fraction
from aps_geometry.sweep.record import Record
from arrangement.errors import InputError
from arrangement.exact.rationals import fraction_text

__all__ = ["from_line", "to_line"]

_Reader = Callable[[object], object]
"""Turns a JSON value into a field of the record, or raises ``ValueError``."""


def to_line(record: Record) -> bytes:
    """Only a game with budgets gets version 2, and its further fields."""
    version = 1 if record.budgets is None else 2
    entries = SWEEP_LOG.header(version)
    entries |= {name: getattr(record, name) for name in _FIELDS[version]}
    return json.dumps(entries, default=fraction_text).encode() + b"\n"


def from_line(line: bytes) -> Record:
    """The record that ``to_line`` wrote."""
    try:
        entries = json.loads(line)
    except (ValueError, RecursionError):
        raise InputError("this is not valid JSON") from None
    if not isinstance(entries, dict) or "format" not in entries:
        raise InputError("this is not a line that a sweep wrote")
    values: Keywords = {}
    for name, read in _FIELDS[SWEEP_LOG.version_of(entries)].items():
        try:
            values[name] = read(entries[name])
        except (KeyError, ValueError, ZeroDivisionError):
            raise InputError(f"the field {name!r} is missing or damaged") from None
    return Record(**values)


def _exact(value: object) -> Fraction:
    if not isinstance(value, str) or not re.fullmatch(r"\d+(/\d+)?", value, re.ASCII):
        raise ValueError
    return fraction(Exact(value))  # A result can have more digits than any input, so GMP reads it.


def _of_type(kind: type) -> _Reader:
    def read(value: object) -> object:
        if not isinstance(value, kind):
            raise ValueError
        return value

    return read


def _one_of(*choices: str) -> _Reader:
    def read(value: object) -> object:
        if value not in choices:
            raise ValueError
        return value

    return read


def _optional(read: _Reader) -> _Reader:
    return lambda value: None if value is None else read(value)


def _list_of(read_entry: _Reader) -> _Reader:
    def read(value: object) -> object:
        if not isinstance(value, list):
            raise ValueError
        return tuple(map(read_entry, value))

    return read


_VERSION_1: dict[str, _Reader] = {
    "name": _of_type(str),
    "digest": _optional(_of_type(str)),
    "distribution": _optional(_of_type(str)),
    "bidders": _of_type(int),
    "items": _of_type(int),
    "seed": _optional(_of_type(int)),
    "target": _exact,
    "equilibrium": _one_of("found", "none", "unknown"),
    "status": _one_of("optimal", "unknown"),
    "epsilon": _exact,
    "attained": _optional(_of_type(bool)),
    "alpha": _list_of(_exact),
    "regret": _exact,
    "lower_bound": _exact,
    "optimal_welfare": _exact,
    "note": _optional(_of_type(str)),
    "time_limit": _optional(_of_type(float)),
    "seconds": _of_type(float),
}
_VERSION_2: dict[str, _Reader] = _VERSION_1 | {
    "budget_share": _optional(_exact),
    "budgets": _list_of(_optional(_exact)),
    "liquid_welfare": _exact,
    "optimal_liquid_welfare": _exact,
}
_FIELDS = {1: _VERSION_1, 2: _VERSION_2}
