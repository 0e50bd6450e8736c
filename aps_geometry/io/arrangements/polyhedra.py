"""The polyhedron within which regions are counted: an ``.ine`` file, or a box."""

import re

from aps_geometry.io.arrangements.binary import binary_vector
from aps_geometry.io.arrangements.ine import read_ine
from aps_geometry.io.source import Location, opened
from aps_geometry.text import counted, quoted
from arrangement import Polyhedron
from arrangement.errors import InputError
from arrangement.exact.rows import to_vector

__all__ = ["box_between", "read_polyhedron"]

_LINEARITY = re.compile(r"^[ \t]*+(?:linearity|equality|partial_enum)\b([\s\d]*+)", re.I | re.M)


def read_polyhedron(path: Location, dimension: int) -> Polyhedron:
    """The points with ``b + a . x >= 0`` for each row, and ``= 0`` for those of "linearity"."""
    with opened(path, None) as source:
        text = source.text()
        normals, offsets, found = read_ine(text, [])
        if found != dimension:
            space = counted(found, "dimension")
            raise InputError(f"it has {space}, but the hyperplanes have {dimension}")
        rows = range(1, len(normals) + 1)
        for listed in _LINEARITY.findall(text):
            count, *equations = [int(word[:10]) for word in listed.split()] or [-1]
            if count != len(equations) or not all(k in rows for k in equations):
                raise InputError(
                    f"linearity: expected a count and so many row numbers up to {len(rows)}, "
                    f"got {quoted(listed.strip())}"
                )
            normals += [[-x for x in normals[k - 1]] for k in equations]
            offsets += [-offsets[k - 1] for k in equations]
        return Polyhedron(normals, offsets, dimension)


def box_between(*corners: list[str], dimension: int, binary: bool) -> Polyhedron:
    """The box between a low and a high corner. One number stands for every coordinate."""
    low, high = (
        to_vector(corner * (dimension if len(corner) == 1 else 1), f"--box {name}", dimension)
        for corner, name in zip(corners, ("LOW", "HIGH"), strict=True)
    )
    for k, (a, b) in enumerate(zip(low, high, strict=True), 1):
        if a > b:
            raise InputError(f"--box: LOW is above HIGH in coordinate {k}")
    if binary:
        low, high = binary_vector(low, "--box LOW"), binary_vector(high, "--box HIGH")
    return Polyhedron.box(low, high)
