"""What ``aps faces`` answers: an arrangement's invariants and faces, their JSON, and its graph."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, NamedTuple

from aps_geometry.io.formats import FACES, Document
from aps_geometry.text import point, signs_text
from arrangement import Algebraic, Arrangement, Faces, Freeness, Region, Supersolvability
from arrangement.watch import Watch

if TYPE_CHECKING:
    import networkx as nx

__all__ = [
    "ArrangementFacts",
    "InsideCounts",
    "Requested",
    "WallCounts",
    "WholeCounts",
    "count_whole_space",
    "document",
    "faces_graph",
]


@dataclass
class WholeCounts:
    """The invariants of an arrangement in the whole space, by their names in JSON."""

    simplicial: bool
    symmetry_order: int
    regions: int
    bounded_regions: int
    relatively_bounded_regions: int
    characteristic_polynomial: list[int]
    poincare_polynomial: list[int]
    whitney_numbers: list[int]
    face_count: int | None = None
    f_vector: list[int] | None = None
    method: str | None = None
    """How the faces were listed, if they were."""
    reason: str | None = None
    """Why the answer was cut short, if it was."""


@dataclass
class InsideCounts:
    """The same within a polyhedron, of which ``within`` is the name."""

    within: str
    regions: int
    reason: None = None


class WallCounts(NamedTuple):
    """For each number of walls, how many regions have it."""

    regions_by_walls: dict[int, int]
    bounded_regions_by_walls: dict[int, int]


@dataclass
class Requested:
    """The invariants that only a flag asks for. Each is None without its flag."""

    freeness: Freeness | None = None
    supersolvability: Supersolvability | None = None
    walls: WallCounts | None = None
    vertices: dict[int, int] | None = None
    """For each multiplicity, how many vertices have it."""
    projective_vertices: dict[int, int] | None = None
    """The same for the flats of one dimension more than the centre, if there is a centre."""


class ArrangementFacts(NamedTuple):
    """The whole answer."""

    arrangement: Arrangement
    counts: WholeCounts | InsideCounts
    requested: Requested
    listed: Faces[Arrangement] | Sequence[Region] | None


def count_whole_space(arrangement: Arrangement, watch: Watch) -> WholeCounts:
    """What the characteristic polynomial gives, and the symmetries."""
    polynomial = arrangement.characteristic_polynomial(progress=watch)
    return WholeCounts(
        simplicial=arrangement.is_simplicial(progress=watch),
        symmetry_order=arrangement.symmetry_order(progress=watch),
        regions=arrangement.region_count(),
        bounded_regions=arrangement.bounded_region_count(),
        relatively_bounded_regions=arrangement.relatively_bounded_region_count(),
        characteristic_polynomial=polynomial,
        poincare_polynomial=arrangement.poincare_polynomial(),
        whitney_numbers=arrangement.whitney_numbers(),
    )


def document(facts: ArrangementFacts) -> Document:
    """The JSON of the invariants, and of any faces or regions to list."""
    arrangement = facts.arrangement
    saved = FACES.header(2 if _has_irrational_points(facts) else 1) | {
        "dimension": arrangement.dimension,
        "hyperplanes": len(arrangement),
        "rank": arrangement.rank,
        "central": arrangement.is_central,
        "essential": arrangement.is_essential,
    }
    saved |= asdict(facts.counts) | _requested_fields(facts.requested)
    if facts.listed is not None:
        names = ["dimension", "signs", "point"]
        if isinstance(facts.listed, Faces):
            names.append("bounded")
        saved["faces"] = (
            {"index": k} | {name: getattr(face, name) for name in names}
            for k, face in enumerate(facts.listed)
        )
    return saved


def faces_graph(faces: Faces[Arrangement], regions: bool, watch: Watch) -> "nx.Graph":
    """The cell graph, or the graph of regions, with attributes that GraphML can hold."""
    import networkx as nx

    graph = faces.region_graph(progress=watch) if regions else faces.graph(progress=watch)
    for done, (face, node) in enumerate(graph.nodes(data=True)):
        watch.tick("labels", done, len(graph))
        node.update(signs=signs_text(face.signs), point=point(face.point), bounded=face.bounded)
    for *_, edge in graph.edges(data=True):
        edge["hyperplanes"] = " ".join(map(str, edge["hyperplanes"]))
    return nx.relabel_nodes(graph, lambda face: face.index)


def _has_irrational_points(facts: ArrangementFacts) -> bool:
    if facts.listed is None:
        return False
    if isinstance(facts.listed, Faces):
        return not facts.arrangement.is_rational
    # The polyhedron that these regions subdivide may be irrational too.
    return any(isinstance(x, Algebraic) for region in facts.listed for x in region.point)


def _requested_fields(requested: Requested) -> Document:
    saved: Document = {}
    if requested.freeness is not None:
        saved["free"] = bool(requested.freeness)
        saved["exponents"] = requested.freeness.exponents
        saved["freeness_reason"] = requested.freeness.reason
    if requested.supersolvability is not None:
        chain = requested.supersolvability.chain
        saved["supersolvable"] = chain is not None
        saved["modular_chain"] = None if chain is None else [sorted(flat) for flat in chain]

    tallies = {
        "vertices_by_multiplicity": requested.vertices,
        "projective_vertices_by_multiplicity": requested.projective_vertices,
    }
    if requested.walls is not None:
        tallies |= requested.walls._asdict()
    for name, tally in tallies.items():
        if tally is not None:
            saved[name] = {str(key): count for key, count in tally.items()}
    return saved
