"""Numbers that were printed from floats, at the exact values of those floats."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import SupportsFloat, TypeAlias, TypeVar

import numpy as np

from arrangement.errors import InputError
from arrangement.exact.algebraic import Number
from arrangement.exact.linalg import Vector
from arrangement.exact.rows import Rows

__all__ = ["as_binary", "binary_vector"]

_Rows = TypeVar("_Rows", bound=Rows)
_FloatType: TypeAlias = Callable[[float], SupportsFloat]


def as_binary(rows: _Rows, path: str = "") -> _Rows:
    """Replace each decimal by the nearest double. A fraction such as 1/3 is no float, and stays.

    If the rows came from a ``.npy`` file of shorter floats at ``path``, those are what is restored.
    """
    kind: _FloatType = float
    if path.lower().endswith(".npy"):
        with suppress(OSError, ValueError):
            dtype = np.load(path, mmap_mode="r").dtype
            kind = dtype.type if dtype.kind == "f" and dtype.itemsize < 8 else float
    pairs = enumerate(zip(rows.normals, rows.offsets, strict=True), 1)
    exact = [binary_vector((*normal, offset), f"row {k}", kind) for k, (normal, offset) in pairs]
    return type(rows)([row[:-1] for row in exact], [row[-1] for row in exact], rows.dimension)


def binary_vector(vector: Vector, where: str, kind: _FloatType = float) -> Vector:
    """The same for the numbers of one row or corner."""

    def exact(value: Number) -> Number:
        if not isinstance(value, Fraction) or not value:
            return value
        is_decimal = pow(10, value.denominator.bit_length(), value.denominator) == 0
        if not is_decimal:
            return value
        with suppress(OverflowError):
            nearest = float(kind(float(value)))
            if nearest:
                return Fraction(nearest)
        raise InputError(f"--floats binary: {where} has a number beyond the range of doubles")

    return tuple(map(exact, vector))
