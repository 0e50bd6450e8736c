"""The cell graph of an arrangement, in networkx. The nodes are ``Face`` objects."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from arrangement.errors import InputError
from arrangement.face import Face

if TYPE_CHECKING:
    import networkx as nx


def incidence_graph(faces: Sequence[Face]) -> "nx.DiGraph":
    import networkx as nx

    nodes = list(faces)
    zeros = [frozenset(face.hyperplanes) for face in nodes]
    graph = nx.DiGraph()
    graph.add_nodes_from((face, {"dimension": face.dimension}) for face in nodes)
    graph.add_edges_from(
        (face, nodes[above], {"hyperplanes": tuple(sorted(zeros[face] - zeros[above]))})
        for face in nodes
        for above in face.cofacets
    )
    return graph


def region_graph(regions: Sequence[Face], walls: Sequence[Face]) -> "nx.Graph":
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from((region, {"dimension": region.dimension}) for region in regions)
    for wall in walls:
        if len(sides := wall.cofacets) == 2:
            # In a flat polyhedron, some hyperplanes contain every face, and separate nothing.
            everywhere = regions[0].hyperplanes
            rows = tuple(k for k in wall.hyperplanes if k not in everywhere)
            graph.add_edge(*sides, hyperplanes=rows, wall=wall.index)
    return graph


def region_poset(neighbours: "nx.Graph", base: Face | None) -> "nx.DiGraph":
    """Direct the region graph away from a base region."""
    import networkx as nx

    if base is None and not neighbours:
        return nx.DiGraph()
    base = next(iter(neighbours)) if base is None else base
    if base not in neighbours:
        raise InputError("the base must be one of these faces' regions")
    ranks = nx.single_source_shortest_path_length(neighbours, base)
    poset = nx.DiGraph()
    poset.add_nodes_from((region, {"rank": rank}) for region, rank in ranks.items())
    for one, other, data in neighbours.edges(data=True):
        poset.add_edge(*sorted((one, other), key=ranks.get), **data)
    return poset
