"""Checked rows ``(normal, offset)``: what arrangements and polyhedra have in common."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from itertools import chain
from numbers import Integral
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, cast, overload

from arrangement.errors import InputError, TooLargeError
from arrangement.exact.algebraic import Number
from arrangement.exact.linalg import Homogeneous, Vector, primitive, to_integers
from arrangement.exact.reals import (
    common_field,
    factor_text,
    in_field,
    is_from_sympy,
    number_text,
    to_number,
)

if TYPE_CHECKING:
    from arrangement.exact.number_fields.field import NumberField

MAX_DIMENSION = 2_000
_ROWS_SHOWN = 20
_TERMS_SHOWN = 12

Numbers = Iterable[Any]
"""Entries as users pass them, before they are checked."""


class LinearRow(NamedTuple):
    """Compares ``normal . x`` with ``offset``."""

    normal: Vector
    offset: Number


class Rows:
    """Normals and offsets, exact and in input order. Instances never change."""

    _relation: ClassVar[str] = "="

    def __init__(
        self,
        normals: Iterable[Numbers],
        offsets: Numbers | None = None,
        dimension: int | None = None,
        *,
        floats: str = "decimal",
    ) -> None:
        if not isinstance(floats, str) or floats not in ("decimal", "binary"):
            raise InputError(f'floats must be "decimal" or "binary", not {floats!r}')
        self.floats: str = floats
        self.normals: tuple[Vector, ...] = tuple(
            to_vector(normal, f"normal {k}", floats=floats)
            for k, normal in enumerate(_to_normals(normals))
        )
        self.offsets: Vector = _to_offsets(offsets, len(self), floats)
        self.dimension: int = _common_dimension(self.normals, dimension)

        self._field: NumberField | None = common_field(chain(self.offsets, *self.normals))
        """One field for all entries, or None if they are rational."""
        self._rows: tuple[Homogeneous, ...] = tuple(
            map(self._homogeneous, self.normals, self.offsets)
        )
        """Each row as the primitive multiple of ``(-offset, *normal)``."""
        self._hyperplanes = tuple(row for row in self._rows if any(row[1:]))
        """The rows whose normal is not zero."""

    @property
    def is_rational(self) -> bool:
        """Whether every normal and every offset is rational."""
        return self._field is None

    def __len__(self) -> int:
        return len(self.normals)

    def __iter__(self) -> Iterator[LinearRow]:
        return map(LinearRow, self.normals, self.offsets)

    @overload
    def __getitem__(self, index: int) -> LinearRow: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: int | slice) -> LinearRow | Self:
        if isinstance(index, slice):
            return self._like(self.normals[index], self.offsets[index], self.dimension)
        try:
            return LinearRow(self.normals[index], self.offsets[index])
        except IndexError:
            raise IndexError(f"there is no row {index} among {len(self)} rows") from None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        count = f"{len(self)} row{'' if len(self) == 1 else 's'}"
        return f"<{type(self).__name__} of {count} in dimension {self.dimension}>"

    def __str__(self) -> str:
        shown = range(min(len(self), _ROWS_SHOWN))
        lines = [f"{k:>4}: {_row_text(self[k], self._relation)}" for k in shown]
        if len(self) > _ROWS_SHOWN:
            lines.append(f"      ... and {len(self) - _ROWS_SHOWN:,} more")
        return "\n".join([repr(self)[1:-1], *lines])

    def _homogeneous(self, normal: Vector, offset: Number) -> Homogeneous:
        row = (-offset, *normal)
        if self._field is None:
            return to_integers(cast("Sequence[Fraction]", row))
        return primitive(in_field(self._field, row))

    def _key(self) -> tuple[object, ...]:
        return type(self), self.dimension, self.normals, self.offsets

    def _like(self, normals: Iterable[Numbers], offsets: Numbers, dimension: int) -> Self:
        """Other rows, which read floats as these do."""
        return type(self)(normals, offsets, dimension, floats=self.floats)


def to_list(items: Any, where: str) -> list[Any]:
    """The entries of an ordered collection. A data frame gives its rows."""
    if hasattr(items, "to_numpy"):
        items = items.to_numpy()
    if not isinstance(items, str | bytes | Mapping | Set):
        try:
            entries = iter(items)
        except TypeError:
            pass
        else:
            return list(entries)
    raise InputError(f"{where}: expected a list, not {type(items).__name__}")


def to_vector(
    entries: Numbers, where: str, length: int | None = None, floats: str = "decimal"
) -> Vector:
    """Exact numbers, of which there must be ``length`` if that is given."""
    vector = tuple(
        [
            x if type(x) is Fraction else to_number(x, f"{where}, entry {j}", floats)
            for j, x in enumerate(to_list(entries, where))
        ]
    )
    if length is not None and len(vector) != length:
        raise InputError(f"{where} has {len(vector)} entries, but the dimension is {length}")
    return vector


def to_count(value: object, where: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{where} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def to_dimension(value: object) -> int:
    dimension = to_count(value, "the dimension")
    if dimension > MAX_DIMENSION:
        raise TooLargeError(f"the dimension is over the limit of {MAX_DIMENSION:,}")
    return dimension


def _to_normals(normals: Iterable[Numbers]) -> list[Numbers]:
    if is_from_sympy(normals) and hasattr(normals, "tolist"):
        normals = normals.tolist()  # Iterating over its matrices gives entries, and not rows.
    return to_list(normals, "normals")


def _to_offsets(offsets: Numbers | None, count: int, floats: str) -> Vector:
    """One number for each row. A column of shape (n, 1) will do, as network code keeps them."""
    if offsets is None:
        return (Fraction(0),) * count
    entries = to_list(offsets, "offsets")
    if all(_is_list_of_one(entry) for entry in entries):
        entries = [entry[0] for entry in entries]
    vector = to_vector(entries, "offsets", floats=floats)
    if len(vector) != count:
        raise InputError(f"there are {count} normals but {len(vector)} offsets")
    return vector


def _is_list_of_one(entry: object) -> bool:
    if isinstance(entry, list | tuple):
        return len(entry) == 1
    return getattr(entry, "shape", None) == (1,)


def _common_dimension(normals: tuple[Vector, ...], stated: int | None) -> int:
    if stated is None and not normals:
        raise InputError("without any normal, the dimension must be given")
    dimension = to_dimension(len(normals[0]) if stated is None else stated)
    for k, normal in enumerate(normals):
        if len(normal) != dimension:
            raise InputError(
                f"normal {k} has {len(normal)} entries, but the dimension is {dimension}"
            )
    return dimension


def _row_text(row: LinearRow, relation: str) -> str:
    """Such as ``x1 - 2 x3 = 1/2``. A long row loses terms from the middle."""
    terms = [_term_text(x, f"x{j}") for j, x in enumerate(row.normal, 1) if x]
    if len(terms) > _TERMS_SHOWN:
        terms[_TERMS_SHOWN - 2 : -1] = ["+ ..."]
    left = " ".join(terms) or "0"
    if left.startswith("- "):
        left = "-" + left.removeprefix("- ")
    return f"{left.removeprefix('+ ')} {relation} {number_text(row.offset)}"


def _term_text(coefficient: Number, variable: str) -> str:
    sign = "+" if coefficient > 0 else "-"
    size = abs(coefficient)
    if size == 1:
        return f"{sign} {variable}"
    return f"{sign} {factor_text(size)} {variable}"
