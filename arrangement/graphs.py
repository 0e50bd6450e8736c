"""The cell graph of an arrangement, in networkx. The nodes are ``Face`` objects."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from arrangement.enumeration.stages import BUILDING_GRAPH
from arrangement.enumeration.subdivision import Subdivision
from arrangement.errors import InputError
from arrangement.exact.linalg import Integers
from arrangement.face import Face
from arrangement.watch import Watch

if TYPE_CHECKING:
    import networkx as nx

T = TypeVar("T", range, list[Face], NDArray[np.int32])

_BLOCK = 2_000

# The columns of ``Subdivision.incidences``.
_FACET = 0
_FACE = 1


def incidence_graph(source: Subdivision, watch: Watch) -> "nx.DiGraph":
    """An edge from each facet to its face."""
    import networkx as nx

    count = len(source.dimensions)
    incidences = _sorted_incidences(source, watch)
    total = count + len(incidences)

    graph = nx.DiGraph()
    nodes = []
    zeros = []
    for indices in _blocks(range(count), watch, 0, total):
        for index in indices:
            face = Face(source, index)
            nodes.append(face)
            zeros.append(face.hyperplanes)
            graph.add_node(face, dimension=face.dimension)
    for block in _blocks(incidences, watch, count, total):
        graph.add_edges_from(
            (nodes[low], nodes[high], {"hyperplanes": _without(zeros[low], zeros[high])})
            for low, high, _ in block.tolist()
        )
    return graph


def region_graph(source: Subdivision, regions: range, watch: Watch) -> "nx.Graph":
    """An edge for each wall between two regions. ``regions`` are their indices."""
    import networkx as nx

    # A wall that two regions share appears in two incidences, which are neighbours once sorted.
    incidences = _sorted_incidences(source, watch)
    incidences = incidences[incidences[:, _FACE] >= regions.start]
    shared = np.flatnonzero(incidences[1:, _FACET] == incidences[:-1, _FACET])
    walls = np.column_stack([incidences[shared], incidences[shared + 1, _FACE]])
    total = len(regions) + len(walls)

    graph = nx.Graph()
    nodes = {}
    for indices in _blocks(regions, watch, 0, total):
        for index in indices:
            nodes[index] = Face(source, index)
            graph.add_node(nodes[index], dimension=source.dimension(index))

    # All walls in one hyperplane have the same label, so it is worked out from one of them.
    wall_numbers, _, signed_rows, _ = walls.T
    some_wall = dict(zip(np.abs(signed_rows).tolist(), wall_numbers.tolist(), strict=True))

    @cache
    def hyperplanes(row: int) -> Integers:
        """In a flat polyhedron, some hyperplanes contain every face, and separate nothing."""
        return _without(Face(source, some_wall[row]).hyperplanes, nodes[regions[0]].hyperplanes)

    for block in _blocks(walls, watch, len(regions), total):
        graph.add_edges_from(
            (nodes[one], nodes[other], {"hyperplanes": hyperplanes(abs(row)), "wall": wall})
            for wall, one, row, other in block.tolist()
        )
    return graph


def region_poset(neighbours: "nx.Graph", base: Face | None, watch: Watch) -> "nx.DiGraph":
    """Direct the region graph away from a base region."""
    import networkx as nx

    if base is None and not neighbours:
        return nx.DiGraph()
    if base is None:
        base = next(iter(neighbours))
    if base not in neighbours:
        raise InputError("the base must be one of these faces' regions")
    ranks = nx.single_source_shortest_path_length(neighbours, base)
    poset = nx.DiGraph()
    poset.add_nodes_from((region, {"rank": rank}) for region, rank in ranks.items())
    for block in _blocks(list(ranks), watch, 0, len(ranks)):
        for region in block:
            for neighbour, labels in neighbours[region].items():
                if ranks[neighbour] > ranks[region]:
                    poset.add_edge(region, neighbour, **labels)
    return poset


def _sorted_incidences(source: Subdivision, watch: Watch) -> NDArray[np.int32]:
    """Sorted by facet, and then by face."""
    count = len(source.dimensions)
    watch.tick(BUILDING_GRAPH, 0, count, 0)
    incidences = source.incidences(watch)
    keys = incidences[:, _FACET].astype(np.int64) * count + incidences[:, _FACE]
    ordered: NDArray[np.int32] = incidences[np.argsort(keys)]
    return ordered


def _blocks(items: T, watch: Watch, before: int, total: int) -> Iterator[T]:
    """Slices of the items, with a tick for each. So many steps of the total came ``before``."""
    for start in range(0, len(items), _BLOCK):
        watch.tick(BUILDING_GRAPH, before + start, total, before + start)
        yield items[start : start + _BLOCK]


def _without(rows: Integers, others: Integers) -> Integers:
    return tuple(sorted(set(rows).difference(others))) if others else rows
