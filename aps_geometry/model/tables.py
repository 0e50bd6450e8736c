"""Values and names from the tables that Python users hold: lists, arrays, frames and dicts."""

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, NamedTuple

from aps_geometry.model.storage import Entry, ValueTable, from_fractions, from_sparse_fractions
from arrangement.errors import InputError
from arrangement.exact.rationals import decimal_text, to_fraction

__all__ = ["Table", "as_list", "as_table", "to_names", "to_value"]

_MANY_FLOATS = 10_000
"""Reading so many floats one by one takes as long as importing numpy."""


class Table(NamedTuple):
    """The values of a game, and the names that came with them."""

    values: ValueTable
    bidders: list[object] | None = None
    items: list[object] | None = None


def as_table(values: Any) -> Table:
    """Read nested sequences, a dense or sparse array, a data frame, or a dict of rows."""
    if isinstance(values, ValueTable):
        _require_size(values.n, values.m)
        return Table(values)
    if hasattr(values, "columns") and hasattr(values, "iloc"):
        return Table(_from_frame(values), _labels(values.index), _labels(values.columns))
    if hasattr(values, "tocsr") and _is_numeric_matrix(values):
        return Table(_from_sparse(values))
    if hasattr(values, "toarray"):
        values = values.toarray()
    elif hasattr(values, "getA"):  # The rows of a numpy matrix are matrices again.
        values = values.getA()
    if _is_numeric_matrix(values) and not hasattr(values, "mask"):
        return Table(_from_array(values))
    bidders = None
    if isinstance(values, Mapping):
        bidders = list(values)
        values = values.values()
    rows: list[Any] = as_list(values, "values", "a table with one row per bidder")
    if rows and all(isinstance(row, Mapping) for row in rows):
        items = list(dict.fromkeys(item for row in rows for item in row))
        return Table(_from_dicts(rows, items), bidders, items)
    cells = [as_list(row, f"row {i}", "a list of values") for i, row in enumerate(rows, 1)]
    return Table(_from_lists(cells), bidders)


def as_list(values: object, where: str, expected: str) -> list[object]:
    """List an ordered collection. Text, sets and dicts iterate too, but not as the user means."""
    scalar = not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0
    if scalar or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(f"{where}: expected {expected}, got {type(values).__name__}")
    assert isinstance(values, Iterable)
    return list(values)


def to_names(given: object, count: int, kind: str) -> tuple[str, ...]:
    """Parse so many distinct names of bidders or items. None stands for "item 1" and so on."""
    if given is None:
        return tuple(f"{kind} {k}" for k in range(1, count + 1))
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{kind}s: expected a list of names, got {type(given).__name__}")
    names = tuple(map(str, given))
    if len(names) != count:
        raise InputError(f"{kind}s: expected {count} names, got {len(names)}")
    if len(set(names)) < count:
        first: dict[str, int] = {}
        for k, name in enumerate(names, 1):
            if first.setdefault(name, k) != k:
                raise InputError(f"{kind}s {first[name]} and {k} have the same name, {name!r}")
    return names


def to_value(cell: object, where: str) -> Entry:
    """Parse one value, which is not negative."""
    value = to_fraction(cell, where)
    if value.numerator < 0:
        raise InputError(f"{where}: the value {decimal_text(value)} is negative")
    return value


def _value_at(cell: object, row: int, column: int) -> Entry:
    if (type(cell) is int or type(cell) is Fraction) and cell.numerator >= 0:
        return cell
    return to_value(cell, f"row {row + 1}, column {column + 1}")


def _require_size(n: int, m: int) -> None:
    if n == 0:
        raise InputError("a game needs at least one bidder")
    if m == 0:
        raise InputError("a game needs at least one item")


def _from_lists(rows: Sequence[Sequence[object]]) -> ValueTable:
    width = len(rows[0]) if rows else 0
    if len(rows) * width >= _MANY_FLOATS:
        is_rectangular = all(len(row) == width for row in rows)
        if is_rectangular and all(set(map(type, row)) == {float} for row in rows):
            return _from_array(rows)
    parsed = []
    for i, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"row {i + 1}: expected {width} values, as in row 1, got {len(row)}")
        parsed.append([_value_at(cell, i, j) for j, cell in enumerate(row)])
    _require_size(len(rows), width)
    return from_fractions(parsed)


def _from_dicts(rows: Sequence[Mapping[object, object]], items: Sequence[object]) -> ValueTable:
    _require_size(len(rows), len(items))
    column = {item: j for j, item in enumerate(items)}
    parsed = (
        {column[item]: _value_at(cell, i, column[item]) for item, cell in row.items()}
        for i, row in enumerate(rows)
    )
    return from_sparse_fractions(len(items), parsed)


def _is_numeric_matrix(values: object) -> bool:
    """Whether this is an array of two dimensions, with one of numpy's integer or float types."""
    kind = getattr(getattr(values, "dtype", None), "kind", None)
    return getattr(values, "ndim", None) == 2 and kind in ("i", "u", "f")


def _from_array(values: Any) -> ValueTable:
    import numpy as np

    from aps_geometry.model.arrays import from_integers, to_scaled

    matrix = np.asarray(values)
    _require_size(*matrix.shape)
    for i, j in np.argwhere(~np.isfinite(matrix) | (matrix < 0)):
        _value_at(matrix[i, j], i, j)  # This raises the error that a list would get.
    return from_integers(*to_scaled(matrix))


def _from_sparse(values: Any) -> ValueTable:
    import numpy as np

    from aps_geometry.model.arrays import from_bids, to_scaled

    n, m = values.shape
    _require_size(n, m)
    compressed = values.tocsr(copy=True)
    compressed.sum_duplicates()  # That is what a repeated place means to scipy.
    bids = compressed.tocoo()
    for k in np.flatnonzero(~np.isfinite(bids.data) | (bids.data < 0)):
        _value_at(bids.data[k], bids.row[k], bids.col[k])  # This raises.
    return from_bids(n, m, bids.row, bids.col, *to_scaled(bids.data))


def _from_frame(frame: Any) -> ValueTable:
    if len(set(frame.dtypes)) == 1:
        matrix = frame.to_numpy()
        if _is_numeric_matrix(matrix):
            return _from_array(matrix)
    # Column by column, since converting the whole frame would round integers to floats.
    columns = [frame.iloc[:, j].to_numpy() for j in range(frame.shape[1])]
    return _from_lists([[column[i] for column in columns] for i in range(frame.shape[0])])


def _labels(index: Any) -> list[object] | None:
    labels = list(index)
    return None if labels == list(range(len(labels))) else labels
