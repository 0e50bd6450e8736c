"""New arrangements from old. The methods of ``Arrangement`` with these names say what each does."""

from fractions import Fraction
from numbers import Integral
from typing import TypeVar

from arrangement.errors import InputError
from arrangement.exact.linalg import essential_columns, pivot, unoriented
from arrangement.exact.rows import Numbers, Rows

R = TypeVar("R", bound=Rows)


def add(rows: R, normal: Numbers, offset: object) -> R:
    return rows._like([*rows.normals, normal], [*rows.offsets, offset], rows.dimension)


def deletion(rows: R, index: int) -> R:
    gone = unoriented(rows._rows[_checked(rows, index)])
    kept = [rows[k] for k, row in enumerate(rows._rows) if unoriented(row) != gone]
    return rows._like([row.normal for row in kept], [row.offset for row in kept], rows.dimension)


def restriction(rows: R, index: int) -> R:
    onto = rows[_checked(rows, index)]
    if not any(onto.normal):
        raise InputError(f"normal {index} is zero, so there is no hyperplane to restrict to")
    j = pivot(rows._rows[index]) - 1
    normals = []
    offsets = []
    for normal, offset in rows:
        # Subtract the multiple of the equation that cancels coordinate j.
        share = normal[j] / onto.normal[j]
        induced = [x - share * y for x, y in zip(normal, onto.normal, strict=True)]
        del induced[j]
        if any(induced):  # Otherwise the two are parallel, and do not cross.
            normals.append(induced)
            offsets.append(offset - share * onto.offset)
    return rows._like(normals, offsets, rows.dimension - 1)


def cone(rows: R) -> R:
    normals = [(-offset, *normal) for normal, offset in rows]
    normals.append((Fraction(1),) + (Fraction(0),) * rows.dimension)
    return rows._like(normals, [0] * len(normals), rows.dimension + 1)


def essentialisation(rows: R) -> R:
    columns = essential_columns(rows._rows)  # These count the offset as column 0.
    normals = [[normal[j - 1] for j in columns] for normal in rows.normals]
    return rows._like(normals, rows.offsets, len(columns))


def union(rows: R, other: Rows) -> R:
    if not isinstance(other, type(rows)):
        raise InputError(f"a union needs another arrangement, not {type(other).__name__}")
    if other.dimension != rows.dimension:
        raise InputError(f"cannot unite dimensions {rows.dimension} and {other.dimension}")
    return rows._like(rows.normals + other.normals, rows.offsets + other.offsets, rows.dimension)


def _checked(rows: Rows, index: int) -> int:
    is_whole = isinstance(index, Integral) and not isinstance(index, bool)
    if not is_whole or not -len(rows) <= index < len(rows):
        raise InputError(f"there is no row {index!r} among {len(rows)} rows, numbered from 0")
    return index
