"""What ``aps faces`` saves: an arrangement's invariants and faces as JSON, and its cell graph."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from aps_geometry.io.formats import FACES, Document
from aps_geometry.text import point, signs_text
from arrangement import Arrangement, Faces, Region
from arrangement.watch import Watch

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["document", "faces_graph", "invariants", "plain_facts"]


def plain_facts(arrangement: Arrangement) -> Document:
    """What takes no counting, by its names in JSON."""
    return {
        "dimension": arrangement.dimension,
        "hyperplanes": len(arrangement),
        "rank": arrangement.rank,
        "central": arrangement.is_central,
        "essential": arrangement.is_essential,
    }


def invariants(arrangement: Arrangement, watch: Watch) -> Document:
    """What the characteristic polynomial gives, and the symmetries, by their names in JSON."""
    polynomial = arrangement.characteristic_polynomial(progress=watch)
    return plain_facts(arrangement) | {
        "simplicial": arrangement.is_simplicial(progress=watch),
        "symmetry_order": arrangement.symmetry_order(progress=watch),
        "regions": arrangement.region_count(),
        "bounded_regions": arrangement.bounded_region_count(),
        "relatively_bounded_regions": arrangement.relatively_bounded_region_count(),
        "characteristic_polynomial": polynomial,
        "poincare_polynomial": arrangement.poincare_polynomial(),
        "whitney_numbers": arrangement.whitney_numbers(),
    }


def document(facts: Document, listed: Faces | Sequence[Region] | None) -> Document:
    """The JSON of the invariants, and of any faces or regions to list."""
    saved = FACES.header() | facts
    if listed is not None:
        names = ["dimension", "signs", "point"]
        if isinstance(listed, Faces):
            names.append("bounded")
        saved["faces"] = (
            {"index": k} | {name: getattr(face, name) for name in names}
            for k, face in enumerate(listed)
        )
    return saved


def faces_graph(faces: Faces, regions: bool, watch: Watch) -> "nx.Graph":
    """The cell graph, or the graph of regions, with attributes that GraphML can hold."""
    import networkx as nx

    build = faces.region_graph if regions else faces.graph
    graph = build(progress=lambda done, total, _: watch.tick("graph", done, total))
    for done, (face, node) in enumerate(graph.nodes(data=True)):
        watch.tick("graph", done, len(graph))
        node.update(signs=signs_text(face.signs), point=point(face.point), bounded=face.bounded)
    for *_, edge in graph.edges(data=True):
        edge["hyperplanes"] = " ".join(map(str, edge["hyperplanes"]))
    return nx.relabel_nodes(graph, lambda face: face.index)
