"""Rows and names from the tables that Python users hold: lists, arrays, frames and dicts."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, NamedTuple

from arrangement.errors import InputError

__all__ = ["Table", "as_list", "as_table"]


class Table(NamedTuple):
    """Unparsed cells, a row per bidder, and the names that came with them."""

    rows: list[list[object]]
    bidders: list[object] | None
    items: list[object] | None


def as_table(values: Any) -> Table:
    """Unpack nested sequences, an array, a data frame, or a dict with an entry per bidder."""
    if hasattr(values, "columns") and hasattr(values, "iloc"):
        return _from_frame(values)
    if hasattr(values, "toarray"):
        values = values.toarray()
    elif hasattr(values, "getA"):  # The rows of a numpy matrix are matrices again.
        values = values.getA()
    bidders = None
    if isinstance(values, Mapping):
        bidders, values = list(values), values.values()
    rows: list[Any] = as_list(values, "values", "a table with one row per bidder")
    if rows and all(isinstance(row, Mapping) for row in rows):
        items = list(dict.fromkeys(item for row in rows for item in row))
        return Table([[row.get(item, 0) for item in items] for row in rows], bidders, items)
    cells = [as_list(row, f"row {i}", "a list of values") for i, row in enumerate(rows, 1)]
    return Table(cells, bidders, None)


def as_list(values: object, where: str, expected: str) -> list[object]:
    """List an ordered collection. Text, sets and dicts iterate too, but not as the user means."""
    scalar = not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0
    if scalar or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{where}: expected {expected}, got {type(values).__name__}")
    assert isinstance(values, Iterable)
    return list(values)


def _from_frame(frame: Any) -> Table:
    # Column by column, since converting the whole frame would round integers to floats.
    columns = [frame.iloc[:, j].to_numpy() for j in range(frame.shape[1])]
    rows = [[column[i] for column in columns] for i in range(frame.shape[0])]
    return Table(rows, _labels(frame.index), _labels(frame.columns))


def _labels(index: Any) -> list[object] | None:
    labels = list(index)
    return None if labels == list(range(len(labels))) else labels
