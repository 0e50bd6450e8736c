"""The vertices of a zonotope, from the regions of its generators' arrangement."""

from collections.abc import Iterable
from itertools import chain, islice

import numpy as np

from arrangement.core import Arrangement
from arrangement.errors import TooLargeError
from arrangement.exact.algebraic import Scalar
from arrangement.exact.linalg import Vector, affine_point, is_whole, primitive
from arrangement.exact.rows import Numbers, to_count
from arrangement.exact.vectors import INT64_LIMIT
from arrangement.watch import CountCallback, Watch

_BLOCK = 1_000


def zonotope_vertices(
    generators: Iterable[Numbers],
    *,
    centred: bool = False,
    floats: str = "decimal",
    max_vertices: int = 1_000_000,
    progress: CountCallback | Watch | None = None,
) -> list[Vector]:
    """The vertices of the sum of the segments from the origin to each generator.

    A linear function is greatest at the sum of the generators on which it is positive. So there is
    one vertex for each region of ``Arrangement(generators)``, which also counts them.

    Parameters
    ----------
    generators : iterable of rows of numbers
        At least one vector. They may be zero, parallel or dependent.
    centred : bool
        Sum the segments from -g to g instead.
    floats : {"decimal", "binary"}
        Whether a float means its shortest decimal, or the number that it stores.
    max_vertices : int
        The limit.
    progress : callable, optional
        As for ``Arrangement.iter_regions``.

    Returns
    -------
    list of tuple of numbers
        Each vertex once, sorted.

    Raises
    ------
    InputError
        If an entry is not a finite number, or the lengths differ.
    TooLargeError
        If there are more than ``max_vertices``.

    Examples
    --------
    >>> [tuple(map(int, vertex)) for vertex in zonotope_vertices([[1, 0], [0, 1], [1, 1]])]
    [(0, 0), (0, 1), (1, 0), (1, 2), (2, 1), (2, 2)]
    """
    limit = to_count(max_vertices, "max_vertices", 1)
    arrangement = Arrangement(generators, floats=floats)

    # Clear the denominators, so that rational generators are added up in integers.
    entries = primitive([1, *chain(*arrangement.normals)])
    scale = entries[0]
    table = np.array(entries[1:], object).reshape(len(arrangement), arrangement.dimension)
    if is_whole(entries) and np.abs(table).sum() < INT64_LIMIT:
        table = table.astype(np.int64)

    # On its negative side a generator counts as nothing, or as its negative if it is centred.
    least_share = -1 if centred else 0
    regions = arrangement.iter_regions(progress=progress)
    sums: list[list[Scalar]] = []
    while signs := [region.signs for region in islice(regions, _BLOCK)]:
        sums += (np.maximum(signs, least_share) @ table).tolist()
        if len(sums) > limit:
            raise TooLargeError(
                f"the zonotope has more than {limit:,} vertices; raise max_vertices to list them"
            )
    return [affine_point((scale, *vertex)) for vertex in sorted(sums)]
