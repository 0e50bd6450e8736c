"""What ``aps faces`` saves: an arrangement's invariants and faces as JSON, and its cell graph."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from aps_geometry.io.formats import FACES
from aps_geometry.text import point, signs_text
from arrangement import Arrangement, Faces, Region
from arrangement.interrupts import Progress

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["document", "faces_graph", "invariants", "plain_facts"]


def plain_facts(arrangement: Arrangement) -> dict[str, Any]:
    """What takes no counting, by its names in JSON."""
    return {
        "dimension": arrangement.dimension,
        "hyperplanes": len(arrangement),
        "rank": arrangement.rank,
        "central": arrangement.is_central,
        "essential": arrangement.is_essential,
    }


def invariants(arrangement: Arrangement, progress: Progress) -> dict[str, Any]:
    """What the characteristic polynomial gives, and the symmetries, by their names in JSON."""
    polynomial = arrangement.characteristic_polynomial(progress=progress)
    return plain_facts(arrangement) | {
        "simplicial": arrangement.is_simplicial(progress=progress),
        "symmetry_order": arrangement.symmetry_order(progress=progress),
        "regions": arrangement.region_count(),
        "bounded_regions": arrangement.bounded_region_count(),
        "relatively_bounded_regions": arrangement.relatively_bounded_region_count(),
        "characteristic_polynomial": polynomial,
        "poincare_polynomial": arrangement.poincare_polynomial(),
        "whitney_numbers": arrangement.whitney_numbers(),
    }


def document(facts: dict[str, Any], listed: Faces | Sequence[Region] | None) -> dict[str, Any]:
    """The JSON of the invariants, and of any faces or regions to list."""
    saved = FACES.header() | facts
    if listed is not None:
        names = ["dimension", "signs", "point", *["bounded"] * isinstance(listed, Faces)]
        saved["faces"] = (
            {"index": k} | {name: getattr(face, name) for name in names}
            for k, face in enumerate(listed)
        )
    return saved


def faces_graph(faces: Faces, regions: bool, progress: Progress) -> "nx.Graph":
    """The cell graph, or the graph of regions, with attributes that GraphML can hold."""
    import networkx as nx

    graph = (faces.region_graph if regions else faces.graph)(progress=progress)
    for done, (face, node) in enumerate(graph.nodes(data=True)):
        progress(done, len(graph), done)
        node.update(signs=signs_text(face.signs), point=point(face.point), bounded=face.bounded)
    for *_, edge in graph.edges(data=True):
        edge["hyperplanes"] = " ".join(map(str, edge["hyperplanes"]))
    return nx.relabel_nodes(graph, lambda face: face.index)
