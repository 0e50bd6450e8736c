"""Arrays in numpy's ``.npy`` format."""

import io
import math
import warnings
from tokenize import TokenError

from aps_geometry.io.limits import MAX_CELLS, check_limit
from aps_geometry.text import quoted
from arrangement.errors import InputError

__all__ = ["read_array"]


def read_array(data: bytes) -> list[list[str]]:
    """The entries of a matrix, a float as its shortest decimal. Nothing is ever unpickled."""
    from numpy.lib import format as npy

    file = io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about headers that old versions wrote.
            first = npy.read_magic(file) == (1, 0)
            shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(
                file
            )
            if dtype.kind not in "iufU":
                raise InputError(f"expected an array of numbers, got one of {dtype.name}")
            if len(shape) != 2 or min(shape) < 1:
                raise InputError(f"expected an array with rows and columns, got the shape {shape}")
            check_limit(math.prod(shape), MAX_CELLS, "cells")
            if math.prod(shape) * dtype.itemsize > len(data):
                raise InputError("the array is cut short")
            array = npy.read_array(io.BytesIO(data), allow_pickle=False)
            return [list(map(str, row)) for row in array]
    except InputError:
        raise
    except (ValueError, TypeError, SyntaxError, TokenError, SystemError) as error:
        raise InputError(f"this is no readable .npy file ({quoted(str(error))})") from None
